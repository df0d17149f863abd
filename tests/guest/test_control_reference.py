# SPDX-License-Identifier: GPL-2.0
"""The manual's control reference is what the drivers offer."""
import pytest

import control_reference as reference


@pytest.mark.board("full")
def test_the_reference_is_current():
    written = {path.name: path.read_text() for path in reference.FOLDER.glob("*.rst")}
    assert written == reference.pages(), f"stale; run: {reference.COMMAND}"
