# SPDX-License-Identifier: GPL-2.0
"""The archive of "make dist", and the manual's recipe for a shelf of tapes, which uses it."""
import csv
import os
import re
import shutil
import subprocess

import pytest

import signals
import tool

NOBODY = 65534
COLOURS = {"red tape": (.75, 0, 0), "green": (0, .75, 0), "blue": (0, 0, .75)}
# Notes the host, and runs the command on this machine, from another folder as a login would.
SSH = """#!/bin/sh
echo "$1" >>"$(dirname "$0")/logins"
shift
[ "$1" != -- ] || shift
cd / && exec sh -c "$*"
"""


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([signals.ROOT / "scripts/dist", folder], check=True)
    [path] = folder.glob("tvchips-*.tar.xz")
    return path


@pytest.fixture
def root(archive, tmp_path):
    subprocess.run(["tar", "-xf", archive, "-C", tmp_path, "--strip-components=1"], check=True)
    return tmp_path


def as_nobody_in_chroot(root, *words):
    if not os.geteuid():
        enter = ["/usr/sbin/chroot", f"--userspec={NOBODY}:{NOBODY}", root]
    elif not subprocess.run(["unshare", "-r", "true"]).returncode:
        enter = ["unshare", f"--map-user={NOBODY}", f"--root={root}"]
    else:
        pytest.skip("needs root or a user namespace for the chroot")
    subprocess.run(["chmod", "-R", "a+rwX", root], check=True)
    return subprocess.check_output([*enter, "/bin/tvchips", *words])


def test_converts_as_nobody_in_an_empty_chroot(root):
    capture = signals.write(root / "in.tbc", frames=2)
    as_nobody_in_chroot(root, "convert", "/in.tbc", "-o", "/out.y4m")
    video = (root / "out.y4m").read_bytes()
    tool.assert_bars(tool.parse_y4m(video).frames[1])
    assert video == tool.call("convert", capture, "-o", "-").stdout


def test_reads_captions_in_an_empty_chroot(root):
    """In CEA-608, the code of ASCII's * stands for an accented a."""
    signals.write(root / "in.tbc", frames=30, caption="Hello *")
    assert "CC1 Hello \u00e1\n" in as_nobody_in_chroot(root, "captions", "/in.tbc").decode()


def test_checks_a_compiled_board_in_an_empty_chroot(root):
    text = (root / "share/tvchips/boards/tv.dts").read_bytes()
    for name, address in ("good", b"0x44"), ("bad", b"0x88"):
        subprocess.run(["dtc", "-o", root / f"{name}.dtb"], check=True,
                       input=text.replace(b"<0x44>", b"<%s>" % address))
    assert not as_nobody_in_chroot(root, "check", "/good.dtb")
    with pytest.raises(subprocess.CalledProcessError) as refusal:
        as_nobody_in_chroot(root, "check", "/bad.dtb")
    assert b"decoder@44: 0x88 is the 8-bit form" in refusal.value.output


def test_holds_the_manual_page_the_boards_and_the_licences(root):
    assert (root / "share/man/man1/tvchips.1").exists()
    assert (sorted(os.listdir(root / "share/tvchips/boards")) ==
            sorted(os.listdir(signals.ROOT / "dt-bindings/boards")))
    licences = root / "share/doc/tvchips/licences"
    assert {"tvchips", "libc6-dev", "libzvbi-dev", "libflac-dev"} <= set(os.listdir(licences))
    assert (licences / "common-licenses/LGPL-2.1").exists()
    assert re.search(r"glibc \d", (root / "share/doc/tvchips/SOURCES").read_text())


class Shelf:
    """Three tapes of one colour each, the last in Y/C, and the blocks of commands on the page."""

    def __init__(self, folder):
        page = (signals.ROOT / "Documentation/shelf.rst").read_text()
        self.prepare, self.convert, self.on_hosts = re.findall(r"::\n\n((?:    .*\n)+)", page)
        self.folder = folder
        for name in "shelf", "bin":
            (folder / name).mkdir()
        (folder / "bin/tvchips").symlink_to(signals.tool())
        (folder / "bin/ssh").write_text(SSH)
        (folder / "bin/ssh").chmod(0o755)
        for name, colour in COLOURS.items():
            signals.write(folder / f"shelf/{name}.tbc", frames=2, pattern="flat", colour=colour,
                          svideo=name == "blue")

    def run(self, commands):
        env = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "HOME": self.folder,
               "SHELL": "/bin/bash", "PARALLEL_SSH": self.folder / "bin/ssh"}
        return subprocess.run(["bash", "-ec", commands], cwd=self.folder, env=env,
                              stdin=subprocess.DEVNULL, timeout=300).returncode

    def jobs(self):
        with open(self.folder / "tapes.log") as log:
            return list(csv.DictReader(log, delimiter="\t"))

    def assert_converted(self):
        assert len(os.listdir(self.folder / "video")) == len(COLOURS)
        for name, colour in COLOURS.items():
            video = tool.parse_y4m((self.folder / f"video/{name}.y4m").read_bytes())
            assert tool.share_of(video.frames[1], colour) > .9, name


def test_a_shelf_is_resumed_from_its_job_log(tmp_path):
    shelf = Shelf(tmp_path)
    assert (tmp_path / "shelf/blue_chroma.tbc").exists()
    assert shelf.run(shelf.prepare) == 0
    (tmp_path / "shelf/green.tbc").rename(tmp_path / "mislaid")
    assert shelf.run(shelf.convert) == 1
    (tmp_path / "mislaid").rename(tmp_path / "shelf/green.tbc")
    assert shelf.run(shelf.convert) == 0
    assert ["green" in job["Command"] for job in shelf.jobs()[3:]] == [True]
    shelf.assert_converted()


def test_a_shelf_is_shared_among_hosts(archive, tmp_path):
    shelf = Shelf(tmp_path)
    shutil.copy(archive, tmp_path)
    (tmp_path / "bin/tvchips").unlink()
    # With one job for each machine, every machine gets a tape.
    commands, count = re.subn(r"(?<= )(\d+/|(?=: ))", "1/", shelf.on_hosts)
    assert count == 3 and shelf.run(shelf.prepare + commands) == 0
    assert {"attic.example", "cellar.example"} <= set((tmp_path / "bin/logins").read_text().split())
    shelf.assert_converted()
