# SPDX-License-Identifier: MIT
"""Debian's packages through a private apt state, which leaves the host's own as it is."""

import functools
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import ParamSpec, TypeVar

from .host import CACHE, RigError, cached, digest, locked, run

SUITES = ("bookworm", "bookworm-updates", "bookworm-security")
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
CONFIG = """\
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Architectures;
#clear APT::Default-Release;
APT::Architecture "{arch}";
APT::Architectures {{ "{arch}"; }};
APT::Install-Recommends "false";
Acquire::Languages "none";
Acquire::Retries "3";
Dir::State "{state}";
Dir::State::status "{state}/status";
Dir::Cache "{state}";
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Etc::sourcelist "{state}/sources.list";
Dir::Etc::sourceparts "{state}/empty";
Dir::Etc::preferencesparts "{state}/empty";
"""

Args = ParamSpec("Args")
Result = TypeVar("Result")


class DownloadError(RigError):
    """A package could not be fetched. Its index is dropped, as it may be out of date."""


def retrying(function: Callable[Args, Result]) -> Callable[Args, Result]:
    """Resolve versions once more after a failed download: Debian removes superseded files."""

    @functools.wraps(function)
    def wrapper(*args: Args.args, **kwargs: Args.kwargs) -> Result:
        try:
            return function(*args, **kwargs)
        except DownloadError:
            return function(*args, **kwargs)

    return wrapper


def _sources(component: str) -> str:
    form = "$(REPO_URI) $(RELEASE)"
    targets = run(
        "apt-get", "indextargets", "--no-release-info", "--format", form, "Component: main"
    )
    ours = sorted({line for line in targets.splitlines() if line.split()[-1] in SUITES})
    if not ours:
        raise RigError("apt has no Debian 12 (bookworm) source, which the guests are made from")
    return "".join(
        f"{kind} [signed-by={KEYRING}] {line} {component}\n"
        for line in ours
        for kind in ("deb", "deb-src")
    )


class Archive:
    """The packages of one architecture, in one of Debian's components."""

    def __init__(self, arch: str, component: str = "main") -> None:
        self.arch = arch
        self.component = component
        self.state = CACHE / f"apt-{arch}-{component}".removesuffix("-main")

    def _create(self, state: Path) -> None:
        for name in ("lists/partial", "archives/partial", "empty", "answers"):
            (state / name).mkdir(parents=True)
        (state / "status").touch()
        (state / "sources.list").write_text(_sources(self.component))
        (state / "apt.conf").write_text(CONFIG.format(arch=self.arch, state=state))
        run("apt-get", "-c", state / "apt.conf", "update", "--error-on=any")

    def _apt(self, tool: str, *args: str, cwd: Path | None = None) -> str:
        with locked(CACHE / f"apt-{self.arch}-use"):
            cached(self.state.name, self._create)
            return run(tool, "-c", self.state / "apt.conf", *args, cwd=cwd)

    def _ask(self, tool: str, *args: str) -> str:
        """Answers are kept with the index, because apt takes longer to start than a guest."""
        answer = self.state / "answers" / digest(tool, *args)
        if not answer.exists():
            text = self._apt(tool, *args)
            with tempfile.NamedTemporaryFile("w", dir=answer.parent, delete=False) as file:
                file.write(text)
            Path(file.name).replace(answer)
        return answer.read_text()

    def _download(self, folder: Path, *args: str) -> None:
        try:
            self._apt("apt-get", *args, cwd=folder)
        except RigError as error:
            with locked(CACHE / f"apt-{self.arch}-use"):
                shutil.rmtree(self.state, ignore_errors=True)
            raise DownloadError(str(error)) from error

    def field(self, package: str, name: str) -> str:
        """A control field of the newest version."""
        record = self._ask("apt-cache", "show", "--no-all-versions", package)
        found = re.search(f"^{name}: (.*)$", record, re.MULTILINE)
        if not found:
            raise RigError(f"{package}:{self.arch} has no {name} field")
        return found[1]

    def dependency(self, package: str, prefix: str) -> str:
        """The one package starting with prefix that another depends on."""
        for choice in re.split(r"[,|] *", self.field(package, "Depends")):
            if choice.startswith(prefix):
                return choice.split()[0]
        raise RigError(f"{package}:{self.arch} depends on no {prefix}*")

    def closure(self, packages: Iterable[str]) -> list[str]:
        """The packages and all that they depend on, each as NAME=VERSION."""
        plan = self._ask("apt-get", "install", "--simulate", *packages)
        found = re.findall(r"^Inst (\S+) \((\S+)", plan, re.MULTILINE)
        return sorted(f"{name}={version}" for name, version in found)

    def download(self, packages: Iterable[str], folder: Path) -> None:
        self._download(folder, "download", *packages)

    def unpack(self, packages: Iterable[str], folder: Path) -> None:
        """Extract packages, without their dependencies and without running their scripts."""
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            self.download(packages, Path(scratch))
            for deb in sorted(Path(scratch).glob("*.deb")):
                run("dpkg-deb", "--extract", deb, folder)

    def unpack_some(self, package: str, members: Iterable[str], folder: Path) -> None:
        """Extract the files of one package that match tar's patterns."""
        script = 'dpkg-deb --fsys-tarfile "$0" | tar --extract --wildcards "$@"'
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            self.download([package], Path(scratch))
            run("sh", "-c", script, *Path(scratch).glob("*.deb"), *members, cwd=folder)

    def unpack_source(self, package: str, folder: Path) -> None:
        """Extract a source package, with Debian's patches applied, as a new folder."""
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            self._download(Path(scratch), "source", "--download-only", package)
            run("dpkg-source", "--no-copy", "--extract", *Path(scratch).glob("*.dsc"), folder)


@retrying
def unpacked(arch: str, package: str, component: str = "main") -> Path:
    """The files of one package."""
    archive = Archive(arch, component)
    version = archive.field(package, "Version")
    return cached(f"{package}-{version}-{arch}", lambda folder: archive.unpack([package], folder))
