# SPDX-License-Identifier: GPL-2.0
"""scripts/setup and the lab, on hosts that are made to look like other distributions."""
import os
import shutil
import subprocess
import tarfile
from pathlib import Path

import pytest

import lab
import signals
import tool
from tvlab import apt, host, kinds, source


def stand_ins(folder, **programs):
    for name, body in programs.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{body}\n")
        path.chmod(0o755)


def run_setup(folder, release, *groups):
    """Returns what scripts/setup says to a user, and the commands that it gives to sudo."""
    (folder / "os-release").write_text(release)
    (folder / "calls").touch()
    stand_ins(folder, id="echo 1000", dpkg_query="echo installed git",
              sudo=f'echo "$@" >>{folder}/calls', rpm='[ "$3" = gcc ]', pacman='[ "$2" = gcc ]')
    env = {"OS_RELEASE": folder / "os-release", "PATH": f"{folder}:{host.PATH}"}
    done = subprocess.run([host.TOP / "scripts/setup", *groups], check=True, text=True,
                          stderr=subprocess.PIPE, env=env)
    return done.stderr, (folder / "calls").read_text().splitlines()


def test_setup_installs_only_what_is_missing_through_sudo(tmp_path):
    update, install = run_setup(tmp_path, "ID=debian\n", "install")[1]
    assert update.endswith(" update")
    assert install.endswith("install -y --no-install-recommends mmdebstrap")


@pytest.mark.parametrize("release", ["ID=ubuntu\nID_LIKE=debian\n",
                                     'ID=linuxmint\nID_LIKE="ubuntu debian"\n'])
def test_setup_installs_on_ubuntu(release, tmp_path):
    packages = run_setup(tmp_path, release, "tool", "lab")[1][1].split()
    assert {"libzvbi-dev", "debian-archive-keyring", "python-apt-common"} <= set(packages)
    assert "linux-source-6.12" not in packages


@pytest.mark.parametrize("release, command, package", [
    ("ID=fedora\n", "dnf install", "zvbi-devel"),
    ("ID=manjaro\nID_LIKE=arch\n", "pacman -S", "zvbi"),
    ("ID=void\n", "equivalents", "libzvbi-dev"),
])
def test_setup_names_the_missing_packages_elsewhere(release, command, package, tmp_path):
    said, calls = run_setup(tmp_path, release, "tool", "lab")
    assert command in said and package in said.split() and "TVCHIPS_LINUX" in said
    assert "gcc" not in said.split() and not calls


def test_debian_s_mirror_is_found_with_ubuntu_s_sources(tmp_path, monkeypatch):
    (tmp_path / "Debian.info").write_text(
        "Suite: trixie-security\nBaseURI: https://security.example/\n\n"
        "Suite: trixie\nRepositoryType: deb\nBaseURI: https://mirror.example/debian/\n")
    monkeypatch.delenv("TVCHIPS_MIRROR", raising=False)
    monkeypatch.setattr(apt, "DEBIAN_TEMPLATE", tmp_path / "Debian.info")
    monkeypatch.setattr(apt, "run", lambda *_: "http://archive.example/ubuntu/\n")
    assert apt._mirror("debian-security") == "https://mirror.example/debian-security"


@pytest.fixture
def without_apt(tmp_path):
    """An environment whose PATH has all of this machine's programs but apt's and dpkg's."""
    folder = tmp_path / "bin"
    folder.mkdir()
    for program in Path("/usr/bin").iterdir():
        if not program.name.startswith(("apt", "dpkg", "v4l2-ctl")):
            (folder / program.name).symlink_to(program)
    own = shutil.which("v4l2-ctl", path=":".join(map(str, [*apt.v4l_utils("amd64"), host.PATH])))
    (folder / "v4l2-ctl").symlink_to(own)
    env = {name: value for name, value in os.environ.items() if name != "TVCHIPS_LINUX"}
    return dict(env, PATH=str(folder))


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="needs User-Mode Linux")
def test_the_lab_runs_without_apt_and_dpkg(without_apt, tmp_path):
    """The source is the one that Debian's route has unpacked, so no kernel is built."""
    kind = kinds.default()
    tree = (kinds.KINDS[kind]().headers / "source").resolve()
    signals.write(tmp_path / "in.tbc", frames=1)
    script = "command -v v4l2-ctl; v4l2-ctl --info; tvchips convert in.tbc -o out.y4m"
    done = lab.run("sh", "-ec", script, board="ntsc", cwd=tmp_path,
                   env=dict(without_apt, TVCHIPS_LINUX=str(tree)))
    assert done.returncode == 0 and b"done once" not in done.stderr, done.stderr.decode()
    assert done.stdout.decode().startswith(f"{tmp_path}/bin/v4l2-ctl\n")
    assert b"vicvbs" in done.stdout
    tool.assert_bars(tool.parse_y4m((tmp_path / "out.y4m").read_bytes()).frames[0])


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="needs User-Mode Linux")
@pytest.mark.parametrize("linux, reason", [
    ("", b"the kernel source in TVCHIPS_LINUX"),
    ("/usr", b"/usr is not the source of Linux"),
])
def test_without_apt_the_lab_asks_for_a_source(linux, reason, without_apt, tmp_path):
    done = lab.run("true", env=dict(without_apt, TVCHIPS_LINUX=linux,
                                    TVCHIPS_CACHE=str(tmp_path / "cache")))
    assert done.returncode == 125 and reason in done.stderr


def test_a_tarball_is_unpacked_and_its_version_read(tmp_path, monkeypatch):
    (tmp_path / "linux/arch/um").mkdir(parents=True)
    (tmp_path / "linux/arch/um/Kconfig").touch()
    (tmp_path / "linux/Makefile").write_text(
        "VERSION = 7\nPATCHLEVEL = 4\nSUBLEVEL = 0\nEXTRAVERSION = -rc1\n")
    with tarfile.open(tmp_path / "linux.tar.xz", "w:xz") as tarball:
        tarball.add(tmp_path / "linux", "linux")
    monkeypatch.setattr(host, "CACHE", tmp_path / "cache")
    monkeypatch.setattr(source, "LINUX", str(tmp_path / "linux.tar.xz"))
    found = source.newest()
    assert found.version.startswith("7.4.0~rc1-") and (found.tree() / "arch/um/Kconfig").exists()
