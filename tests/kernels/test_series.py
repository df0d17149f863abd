# SPDX-License-Identifier: GPL-2.0
"""What `make patches` writes, by the newest kernel's own checks."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from chipdriver import CHIPS
from tvlab import apt, host, source

BINDINGS = ":".join(f"toshiba,{chip}.yaml" for chip in CHIPS)
SCHEMA_SUITE = "forky"
FOLDER = "drivers/media/i2c/tvchip"
MEDIA = "I2C MEDIA_SUPPORT MEDIA_ANALOG_TV_SUPPORT VIDEO_DEV EXPERT 64BIT".split()


def write_series(folder, **identity):
    """As a user whose git configuration has only these keys."""
    home = folder / "home"
    home.mkdir()
    lines = "".join(f"{key} = {value}\n" for key, value in identity.items())
    (home / "config").write_text("[user]\n" + lines)
    subprocess.run([host.TOP / "scripts/patches", folder], cwd=home, check=True,
                   env=os.environ | {"GIT_CONFIG_GLOBAL": str(home / "config"),
                                     "GIT_CONFIG_NOSYSTEM": "1"})
    return sorted(folder.glob("*.patch"))


@pytest.fixture(scope="module")
def series(tmp_path_factory):
    return write_series(tmp_path_factory.mktemp("series"), name="A Poster", email="a@example.org")


@pytest.fixture(scope="module")
def tree(series):
    """The kernel with the series applied. git replaces files, so links to the cache will do."""
    with tempfile.TemporaryDirectory(dir=host.CACHE) as name:
        host.run("cp", "-al", f"{source.newest().tree()}/.", name)
        for patch in series[1:]:
            host.run("git", f"--git-dir={name}/none", "apply", "--whitespace=error", patch,
                     cwd=Path(name))
        yield Path(name)


def make(tree, *args):
    return host.run("make", "-s", f"-j{host.CPUS}", "-C", tree, "O=out", *args)


def test_author_and_cover_letter(series, tmp_path):
    text = "".join(patch.read_text() for patch in series)
    assert "No silicon was used" in series[0].read_text() and "***" not in series[0].read_text()
    assert text.count("From: A Poster <a@example.org>") == len(series) == 12
    assert "+M:\tA Poster <a@example.org>" in text and text.count("+  - A Poster <") == 5
    assert not re.search("(?i)vicvbs|tvboard|emulated|compat\\.h|LINUX_VERSION|TVCHIPS_", text)
    assert "From: Your Name <you@example.com>" in write_series(tmp_path)[1].read_text()


def test_checkpatch(series, tree):
    """Signing off is the poster's part."""
    assert not host.run(tree / "scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
                        "--no-signoff", *series[1:], cwd=tree)


@pytest.mark.parametrize("state, options", [
    ("m", "MODULES OF GPIOLIB REGULATOR COMMON_CLK SUSPEND VIDEO_ADV_DEBUG"), ("y", "")],
    ids=["modules", "built-in"])
def test_builds_without_warnings(tree, state, options):
    wanted = [f"CONFIG_{name}=y" for name in MEDIA + options.split()]
    wanted += [f"CONFIG_VIDEO_{chip.upper()}={state}" for chip in CHIPS]
    (tree / "fragment").write_text("\n".join(wanted) + "\n")
    shutil.rmtree(tree / "out" / FOLDER, ignore_errors=True)
    make(tree, f"KCONFIG_ALLCONFIG={tree}/fragment", "allnoconfig")
    assert f"CONFIG_VIDEO_TVCHIP={state}" in (tree / "out/.config").read_text()
    make(tree, "prepare")
    assert not make(tree, "W=1", "KCFLAGS=-Werror", f"{FOLDER}/")
    assert all((tree / "out" / path.relative_to(tree)).with_suffix(".o").exists()
               for path in (tree / FOLDER).glob("*.c"))


def dt_schema():
    """A folder with the programs of a dt-schema that is new enough for that kernel."""
    def fill(path):
        apt.Archive(SCHEMA_SUITE, apt.native_arch()).unpack(path, "dt-schema", depends=True)
        loader = next(path.glob("usr/lib/*-linux-gnu/ld-linux-*.so.*"))
        python = min(path.glob("usr/bin/python3.*"))
        (path / "wrappers").mkdir()
        for program in path.glob("usr/bin/dt-*"):
            wrapper = path / "wrappers" / program.name
            wrapper.write_text(f"#!/bin/sh\nPYTHONHOME='{path}/usr' "
                               f"PYTHONPATH='{path}/usr/lib/python3/dist-packages' exec '{loader}' "
                               f"--library-path '{loader.parent}' '{python}' '{program}' \"$@\"\n")
            wrapper.chmod(0o755)

    return host.cached(f"dt-schema-{SCHEMA_SUITE}-{apt.native_arch()}", fill) / "wrappers"


def test_dt_binding_check(tree):
    text = host.run("env", f"PATH={dt_schema()}:{host.PATH}", "make", "-s", "-C", tree, "O=dt",
                    "PYTHON3=/usr/bin/python3", "dt_binding_check", f"DT_SCHEMA_FILES={BINDINGS}")
    assert not text
    assert len(list((tree / "dt").rglob("toshiba,*.example.dtb"))) == len(CHIPS)
