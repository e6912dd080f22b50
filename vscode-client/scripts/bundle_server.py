"""Usage: bundle_server.py PROJECT FOLDER. Installs cfgls into FOLDER so that it runs on any supported Python."""

import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
PURE_PYTHON = ("--only-binary=:all:", "--platform=any", "--implementation=py", "--python-version=3.11")
SYSTEMS = (("linux", "Linux", "posix"), ("darwin", "Darwin", "posix"), ("win32", "Windows", "nt"))
TARGETS = tuple(
    {
        "python_version": f"3.{minor}",
        "python_full_version": f"3.{minor}.0",
        "sys_platform": platform,
        "platform_system": system,
        "os_name": os_name,
    }
    for minor in range(11, 20)
    for platform, system, os_name in SYSTEMS
)


def missing_elsewhere(folder: Path) -> list[str]:
    """What pip left out because only another Python version or operating system needs it."""
    installed = list(distributions(path=[str(folder)]))
    names = {canonicalize_name(distribution.name) for distribution in installed}
    requirements = (Requirement(line) for distribution in installed for line in distribution.requires or ())
    return sorted(
        f"{requirement.name}{requirement.specifier}"
        for requirement in requirements
        if canonicalize_name(requirement.name) not in names
        and requirement.marker is not None
        and any(requirement.marker.evaluate(target) for target in TARGETS)
    )


def install(requirements: list[str], folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)
    subprocess.run([*PIP, "install", "--no-compile", *PURE_PYTHON, "--target", folder, *requirements], check=True)


def bundle(project: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as wheels:
        subprocess.run([*PIP, "wheel", "--no-deps", "--wheel-dir", wheels, project.resolve()], check=True)
        wanted = [str(wheel) for wheel in Path(wheels).glob("*.whl")]
        install(wanted, folder)
        while missing := missing_elsewhere(folder):
            wanted += missing
            install(wanted, folder)
    # These name paths of the machine that built them.
    shutil.rmtree(folder / "bin")
    for record in folder.glob("*.dist-info/direct_url.json"):
        record.unlink()


if __name__ == "__main__":
    bundle(Path(sys.argv[1]), Path(sys.argv[2]))
