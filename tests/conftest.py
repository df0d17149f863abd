# SPDX-License-Identifier: GPL-2.0
"""Keeps each guest test in a guest with its board, and reports to tests/run."""
import json
import os
from pathlib import Path

import pytest

from tvlab.build import find_board

TOP = Path(__file__).resolve().parents[1]


def pytest_addoption(parser):
    parser.addoption("--plan", help="write each test's name and board to this file")
    parser.addoption("--results", help="append each outcome to this file")
    parser.addoption("--only", help="run only the tests that this file lists")


def pytest_generate_tests(metafunc):
    mark = metafunc.definition.get_closest_marker("board")
    if mark and len(mark.args) > 1:
        metafunc.parametrize("lab_board", mark.args, indirect=True)


def board_of(item):
    """The board that a test needs, or None for a test that runs on the host."""
    if TOP / "tests/guest" not in item.path.parents:
        return None
    if "lab_board" in getattr(getattr(item, "callspec", None), "params", {}):
        return item.callspec.params["lab_board"]
    mark = item.get_closest_marker("board")
    return str(mark.args[0]) if mark else "ntsc"


@pytest.fixture(autouse=True)
def lab_board(request):
    """The name of the board in this guest. Skips a test that is in the wrong place."""
    board = board_of(request.node)
    if board is None:
        return None
    kernel = os.environ.get("TVCHIPS_LAB_KERNEL")
    if not kernel:
        pytest.skip("needs a guest: start it with tests/run")
    wanted = board if board == "none" else str(find_board(
        str(TOP / board) if board.endswith(".dts") else board))
    if wanted != os.environ["TVCHIPS_LAB_BOARD"]:
        pytest.skip(f"needs the board {board}")
    mark = request.node.get_closest_marker("kernel")
    if mark and kernel not in mark.args:
        pytest.skip(f"needs --kernel {' or '.join(mark.args)}")
    return board


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.option.only:
        names = set(json.loads(Path(config.option.only).read_text()))
        items[:] = [item for item in items if item.nodeid in names]
    if config.option.plan:
        Path(config.option.plan).write_text(
            json.dumps([(item.nodeid, board_of(item)) for item in items]))


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item):
    report = (yield).get_result()
    if item.config.option.results and (report.when == "call" or not report.passed):
        reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else ""
        if hasattr(report, "wasxfail"):
            reason = f"known to fail: {report.wasxfail}"
        with open(item.config.option.results, "a") as file:
            print(json.dumps([item.nodeid, report.outcome, reason]), file=file)
