# SPDX-License-Identifier: GPL-2.0
"""Debian packages of any suite and architecture, fetched without root into the cache."""
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .host import CACHE, LINUX, LabError, cached, installed, locked, run

STABLE = "bookworm"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# Where Ubuntu and its relatives record the addresses of other distributions
DEBIAN_TEMPLATE = Path("/usr/share/python-apt/templates/Debian.info")


def _mirror(name: str) -> str:
    """The address of the archive "debian" or "debian-security" that this machine uses."""
    if "TVCHIPS_MIRROR" in os.environ:
        return f"{os.environ['TVCHIPS_MIRROR']}/{name}"
    targets = run("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)")
    for uri in targets.split():
        if uri.rstrip("/").endswith((f"/{name}", f"/{name}.list")):
            return uri
    if DEBIAN_TEMPLATE.exists():
        server = re.search(r"^BaseURI: (\S+)/debian/?$", DEBIAN_TEMPLATE.read_text(), re.M)
        if server:
            return f"{server[1]}/{name}"
    raise LabError(f"apt's sources name no mirror of {name}; set TVCHIPS_MIRROR to the address "
                   "of a server that has debian/ and debian-security/")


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
        if not installed("apt-get"):
            raise LabError("this needs Debian's packages, and apt is not installed; without apt "
                           "the lab runs User-Mode Linux from the kernel source in TVCHIPS_LINUX")
        for name in ("lists/partial", "archives/partial"):
            (self.home / name).mkdir(parents=True, exist_ok=True)
        (self.home / "status").touch()
        sources = [("debian", self.suite)]
        if self.suite == STABLE:
            sources.append(("debian-security", f"{self.suite}-security"))
        (self.home / "sources.list").write_text("".join(
            f"deb [signed-by={KEYRING}] {_mirror(name)} {suite} main\n" for name, suite in sources))
        self._apt("apt-get", "update", "--error-on=any")

    def newest(self, pattern: str) -> tuple[str, str]:
        """Name and version of the highest package that matches; * stands for a version number.

        The answer is kept in the cache, so that a warm lab needs no network.
        """
        def ask(path: Path) -> None:
            regex = pattern.replace(".", r"\.").replace("*", "[0-9][0-9.+deb-]*")
            with locked(self.home):
                self._update()
                found = self._apt("apt-cache", "search", "--full", "--names-only", f"^{regex}$")
            pairs = re.findall(rf"^Package: ({regex})\n(?:.+\n)*?Version: (.+)", found, re.M)
            if not pairs:
                raise LabError(f"Debian {self.suite} for {self.arch} has no package {pattern}")
            pairs.sort(key=lambda pair: [int(n) for n in re.findall(r"\d+", pair[1])])
            (path / "answer").write_text(" ".join(pairs[-1]))

        path = cached(f"newest/{self.home.name}-{pattern.replace('*', 'x')}", ask)
        name, version = (path / "answer").read_text().split()
        return name, version

    def download(self, into: Path, *packages: str, depends: bool = False) -> list[Path]:
        """Fetch packages, and with `depends` all that they need."""
        with locked(self.home):
            self._update()
            self._apt("apt-get", *(["install", "-dy"] if depends else ["download"]), *packages,
                      doing=f"fetching {' '.join(packages)} ({self.suite}, {self.arch})")
            return [deb.rename(into / deb.name)
                    for deb in sorted((self.home / "archives").glob("*.deb"))]

    def unpack(self, into: Path, *packages: str, depends: bool = False) -> None:
        """Unpack packages as on a system where /bin, /lib and /sbin are links into /usr."""
        for name in ("bin", "lib", "sbin"):
            if not (into / name).exists():
                (into / "usr" / name).mkdir(parents=True)
                (into / name).symlink_to(f"usr/{name}")
        for deb in self.download(into, *packages, depends=depends):
            run("bash", "-o", "pipefail", "-c", 'dpkg-deb --fsys-tarfile "$0" | '
                'tar -x --no-same-owner --keep-directory-symlink -C "$1"', deb, into)
            deb.unlink()


def native_arch() -> str:
    machine = os.uname().machine
    return {"x86_64": "amd64", "aarch64": "arm64"}.get(machine, machine)


def linux_source(package: str, version: str, suite: str = STABLE) -> Path:
    """The tarball in a linux-source package: the installed one, if that is the same."""
    tarball = f"usr/src/{package}.tar.xz"
    if installed_version(package) == version:
        return Path("/", tarball)
    archive = Archive(suite, native_arch())
    return cached(f"{package}-{version}",
                  lambda path: archive.unpack(path, f"{package}={version}")) / tarball


def installed_version(package: str) -> str:
    """The version of a package on this machine, or "" if it is not there."""
    try:
        state = run("dpkg-query", "-Wf${db:Status-Status} ${Version}", package)
    except LabError:
        return ""
    return state.split()[1] if state.startswith("installed ") else ""


def v4l_utils(arch: str) -> list[Path]:
    """The directories to put on PATH for v4l-utils 1.30 or later: none to use the host's own."""
    def fill(path: Path) -> None:
        Archive("trixie", arch).unpack(path, "v4l-utils", depends=True)
        loader = next(path.glob("usr/lib/*-linux-gnu/ld-linux-*.so.*"))
        (path / "wrappers").mkdir()
        for name in ("v4l2-compliance", "v4l2-ctl", "v4l2-dbg", "media-ctl"):
            program = next(path.glob(f"usr/*bin/{name}"))
            wrapper = path / "wrappers" / name
            wrapper.write_text(f"#!/bin/sh\nexec '{loader}' --library-path '{loader.parent}' "
                               f"'{program}' \"$@\"\n")
            wrapper.chmod(0o755)

    if arch == native_arch() and (LINUX or not installed("apt-get")):
        return []
    return [cached(f"v4l-utils-trixie-{arch}", fill) / "wrappers"]
