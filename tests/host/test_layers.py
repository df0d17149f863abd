# SPDX-License-Identifier: GPL-2.0
"""Every #include points the way that Documentation/architecture.rst draws."""
import graphlib
import re
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
TREES = ["drivers/media/test-drivers/vicvbs", "userspace/tvchips"]
ON_TOP = "*.c"


def depths(tree):
    """The row of each folder in a tree's drawing."""
    page = (TOP / "Documentation/architecture.rst").read_text()
    drawing = re.search(rf"^``{tree}``::\n\n((?:    .*\n)+)", page, re.M)[1]
    rows = re.findall(r"^ +((?:(?:\w+/|\*\.c) +)+)", drawing, re.M)
    return {name.rstrip("/"): depth for depth, row in enumerate(rows) for name in row.split()}


def includes(root):
    """Pairs of a source and a file that it includes in quotes. Generated files are not found."""
    for source in sorted(root.rglob("*.[ch]")):
        for name in re.findall(r'^\s*#\s*include\s+"(.+)"', source.read_text(), re.M):
            found = [path for path in (source.parent / name, root / name) if path.exists()]
            if found:
                yield source, found[0].resolve()


def wrong_way(root, depth):
    def folder(path):
        parts = path.relative_to(root).parts
        return parts[0] if len(parts) > 1 else ON_TOP

    def allowed(source, header):
        return header.is_relative_to(root) and (
            folder(source) == folder(header) or depth[folder(source)] < depth[folder(header)])

    return [pair for pair in includes(root) if not allowed(*pair)]


@pytest.mark.parametrize("tree", TREES)
def test_includes_point_down(tree):
    root, depth = TOP / tree, depths(tree)
    folders = {path.relative_to(root).parts[0] for path in root.glob("*/**/*.[ch]")}
    assert set(depth) == folders | {ON_TOP}, "the drawing and the tree have different folders"
    assert not wrong_way(root, depth)


def test_the_nodes_do_not_call_in_circles():
    graph = graphlib.TopologicalSorter()
    for source, header in includes(TOP / TREES[0] / "nodes"):
        if source.with_suffix(".h") != header:
            graph.add(source.with_suffix(""), header.with_suffix(""))
    assert len(list(graph.static_order())) > 1


@pytest.mark.parametrize("header, wrong", [
    ("util/a.h", False), ("a.h", False), ("output/a.h", True), ("../i2c/a.h", True),
    ("../a.h", True), ("../../a.h", True)])
def test_a_wrong_include_is_found(tmp_path, header, wrong):
    root = tmp_path.resolve() / "tool"
    for folder in ".", "..", "util", "board", "output", "i2c":
        (root / folder).mkdir(exist_ok=True)
        (root / folder / "a.h").touch()
    (root / "board/a.c").write_text(f'#include "{header}"\n')
    assert bool(wrong_way(root, depths(TREES[1]))) == wrong
