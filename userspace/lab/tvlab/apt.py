# SPDX-License-Identifier: GPL-2.0
"""Debian packages of any suite and architecture, fetched without root into the cache."""
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .host import CACHE, LabError, cached, locked, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def mirror() -> str:
    """The Debian mirror that this machine uses."""
    if "TVCHIPS_MIRROR" in os.environ:
        return os.environ["TVCHIPS_MIRROR"]
    targets = run("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)")
    for uri in targets.split():
        if uri.rstrip("/").endswith("/debian") or uri.endswith("/debian.list/"):
            return uri
    raise LabError("apt's sources name no Debian mirror; set TVCHIPS_MIRROR to the address of one")


@dataclass(frozen=True)
class Archive:
    """One Debian suite, seen by an apt that has its own state and nothing installed."""

    suite: str
    arch: str

    @property
    def home(self) -> Path:
        return CACHE / "apt" / f"{self.suite}-{self.arch}"

    def _apt(self, program: str, *args: str, doing: str = "") -> str:
        options = {
            "Dir::State": self.home, "Dir::State::status": self.home / "status",
            "Dir::Cache": self.home, "Dir::Etc::SourceList": self.home / "sources.list",
            "Dir::Etc::SourceParts": "-", "Dir::Etc::Preferences": "-",
            "Dir::Etc::PreferencesParts": "-", "APT::Architecture": self.arch,
            "APT::Architectures": self.arch, "APT::Install-Recommends": "false",
            "APT::Sandbox::User": "root", "Acquire::Languages": "none", "Acquire::Retries": 3,
        }
        argv = [f"-o{key}={value}" for key, value in options.items()]
        return run(program, "-q", *argv, *args, cwd=self.home / "archives", doing=doing)

    def _update(self) -> None:
        """Read the package lists anew: a mirror drops the versions that it has replaced."""
        for name in ("lists/partial", "archives/partial"):
            (self.home / name).mkdir(parents=True, exist_ok=True)
        (self.home / "status").touch()
        (self.home / "sources.list").write_text(
            f"deb [signed-by={KEYRING}] {mirror()} {self.suite} main\n")
        self._apt("apt-get", "update", "--error-on=any")

    def newest(self, pattern: str) -> str:
        """The package with the highest number among those whose names match; asked only once."""
        def ask(path: Path) -> None:
            with locked(self.home):
                self._update()
                found = self._apt("apt-cache", "search", "--names-only", f"^{pattern}$")
            names = [name for name in re.findall(r"^(\S+) - ", found, re.M)
                     if re.fullmatch(pattern, name)]
            if not names:
                raise LabError(f"Debian {self.suite} for {self.arch} has no package {pattern}")
            (path / "name").write_text(
                max(names, key=lambda name: [int(n) for n in re.findall(r"\d+", name)]))

        words = "-".join(re.findall(r"\w+", re.sub(r"\[.*?\]", "", pattern)))
        return (cached(f"names/{self.suite}-{self.arch}-{words}", ask) / "name").read_text()

    def download(self, into: Path, *packages: str, depends: bool = False) -> list[Path]:
        """Fetch packages, and with `depends` all that they need."""
        with locked(self.home):
            self._update()
            self._apt("apt-get", *(["install", "-dy"] if depends else ["download"]), *packages,
                      doing=f"fetching {' '.join(packages)} ({self.suite}, {self.arch})")
            return [deb.rename(into / deb.name)
                    for deb in sorted((self.home / "archives").glob("*.deb"))]

    def unpack(self, into: Path, *packages: str, depends: bool = False) -> None:
        for deb in self.download(into, *packages, depends=depends):
            run("dpkg-deb", "-x", deb, into)
            deb.unlink()


def native_arch() -> str:
    machine = os.uname().machine
    return {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)


def v4l_utils() -> Path:
    """A directory with v4l2-compliance and its companions in version 1.30 or later."""
    def fill(path: Path) -> None:
        Archive("trixie", native_arch()).unpack(path, "v4l-utils", depends=True)
        loader = next(path.glob("usr/lib/*-linux-gnu/ld-linux-*.so.*"))
        (path / "wrappers").mkdir()
        for name in ("v4l2-compliance", "v4l2-ctl", "v4l2-dbg", "media-ctl"):
            program = next(path.glob(f"usr/*bin/{name}"))
            wrapper = path / "wrappers" / name
            wrapper.write_text(f"#!/bin/sh\nexec '{loader}' --library-path '{loader.parent}' "
                               f"'{program}' \"$@\"\n")
            wrapper.chmod(0o755)

    return cached("v4l-utils-trixie", fill) / "wrappers"
