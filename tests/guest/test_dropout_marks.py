# SPDX-License-Identifier: GPL-2.0
"""A capture's list of dropouts reaches the TC90A11's DOC pin in the kernel too."""
import pytest

import captures
import tool

pytestmark = pytest.mark.board("vcr")


def test_both_engines_conceal_the_same_samples(tmp_path):
    words = captures.write_listed_dropouts(tmp_path, "ntsc", False), "--doc", "-b", "vcr"
    kernel, embedded = (tool.convert(*words, "--engine", name)[0].frames
                        for name in ("kernel", "embedded"))
    unwired = tool.convert(*words, "--engine", "kernel", "--set", "board_dropout_marks=0")[0].frames
    assert kernel == embedded and not kernel == unwired
