"""Set the course up and open it. All that this needs is Python 3.11 or later.

python run.py               install what is missing, then open the course in JupyterLab
python run.py --port 9000   the same; options go on to `tutorlib start` and to JupyterLab
python run.py --fresh 04    the same, with a new worksheet 04; your old one is kept
python run.py setup         only install, the test tools included
python run.py test          install likewise, then run every check; options go on to pytest
"""

from __future__ import annotations  # so that an old Python gets as far as the message about its age

import contextlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")

# Runs inside .venv. It prints each pinned package that is absent, of another version, or short of a file.
LIST_MISSING = """
import csv, importlib.metadata as metadata, os, sys
from pip._vendor.packaging.requirements import Requirement

def whole(pin):
    try:
        package = metadata.distribution(pin.name)
        files = [row[0] for row in csv.reader(package.read_text("RECORD").splitlines()) if row[1]]
        home = str(package.locate_file(""))
        return package.version in pin.specifier and all(os.path.exists(os.path.join(home, f)) for f in files)
    except Exception:
        return False

for pin in map(Requirement, sys.argv[1:]):
    if (pin.marker is None or pin.marker.evaluate()) and not whole(pin):
        print(pin.name + str(pin.specifier))
"""


def environment() -> dict[str, str]:
    """The environment that activating .venv would give."""
    kept = {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH")}
    return {**kept, "VIRTUAL_ENV": str(VENV), "PATH": str(BIN) + os.pathsep + os.environ.get("PATH", "")}


def ask(*arguments: str) -> str | None:
    """What the Python of .venv prints, or None if it fails."""
    try:
        command = [str(PYTHON), "-I", "-X", "utf8", *arguments]
        result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    except OSError:
        return None
    return result.stdout.strip() if result.returncode == 0 else None


def run(*arguments: str, folder: Path | None = ROOT) -> int:
    """Run a module in .venv, and wait for it. Ctrl+C reaches it too, so it decides when to stop."""
    with subprocess.Popen([str(PYTHON), "-m", *arguments], cwd=folder, env=environment()) as process:
        while process.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):
                process.wait()
    return process.returncode


def install(*arguments: str) -> None:
    if run("pip", "install", "--disable-pip-version-check", "--no-deps", *arguments):
        sys.exit("The install stopped; pip says why above. Check your network, then run this again to go on.")


def pins(*files: str) -> list[str]:
    lines = (line.strip() for file in files for line in (ROOT / file).read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line and not line.startswith(("#", "-"))]


def make_venv() -> None:
    if ask("-c", "import sys, pip._internal.commands.install; assert sys.version_info >= (3, 11)") is not None:
        print("[1/3] .venv is ready.", flush=True)
        return
    if Path(sys.prefix).resolve() == VENV.resolve():
        sys.exit(".venv is broken and is running this script. Type `deactivate`, and run this again.")
    print("[1/3] Making .venv, a Python environment for the course alone.", flush=True)
    shutil.rmtree(VENV, ignore_errors=True)
    if subprocess.run([sys.executable, "-m", "venv", str(VENV)]).returncode:
        sys.exit("Could not make .venv. On Debian or Ubuntu, first run: sudo apt install python3-venv")


def install_packages(wanted: list[str]) -> None:
    missing = ask("-c", LIST_MISSING, *wanted)
    if missing == "":
        print("[2/3] The packages are installed.", flush=True)
        return
    needed = wanted if missing is None else missing.split()
    print(f"[2/3] Installing {len(needed)} of {len(wanted)} packages. This can take a few minutes.", flush=True)
    install("--upgrade", *needed)
    if damaged := ask("-c", LIST_MISSING, *wanted):  # pip takes a package that lacks files for installed
        install("--ignore-installed", *damaged.split())


def install_tutorlib() -> None:
    stamp, project = VENV / "tutorlib-installed", str(ROOT).encode() + (ROOT / "pyproject.toml").read_bytes()
    found = ask("-c", "import importlib.util; print(importlib.util.find_spec('tutorlib').origin)")
    if found and Path(found).parents[1] == ROOT and stamp.exists() and stamp.read_bytes() == project:
        print("[3/3] tutorlib is installed.", flush=True)
        return
    print("[3/3] Installing tutorlib.", flush=True)
    install("--quiet", "--editable", str(ROOT))
    make_paths_relative()
    stamp.write_bytes(project)


def make_paths_relative() -> None:
    """Python before 3.13 reads a .pth file in the locale's encoding, which garbles an accent in our folder's name."""
    for file in VENV.glob("[lL]ib/**/site-packages/*tutorlib*.pth"):
        file.write_text(os.path.relpath(ROOT, file.parent) + "\n", encoding="ascii")


def test(options: list[str]) -> int:
    suites = ["tests", "tutorlib", "notebooks", "solutions", "docs", "README.md"]
    pytest = ["--doctest-modules", "--doctest-glob=*.md", "--nbval", "--nbval-current-env"]
    steps = [
        ["compileall", "-q", "tutorlib"],  # each of a hundred kernels would compile it anew where that is not cached
        ["ruff", "check"],
        ["ruff", "format", "--check"],
        ["mypy"],
        ["pytest", "-q", "-n", "2", "--dist", "loadfile", *pytest, *suites, *options],
    ]
    failed = []
    for step in steps:
        print("\n" + " ".join(step), flush=True)
        if run(*step):
            failed.append(step[0])
    if failed:
        print("Failed: " + ", ".join(failed))
    return int(bool(failed))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}. See python.org.")
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    make_venv()
    install_packages(pins("requirements.txt", *["requirements-test.txt"] * (command in ("setup", "test"))))
    install_tutorlib()
    if command == "setup":
        return 0
    if command == "test":
        return test(arguments[1:])
    folder = [] if command and not command.startswith("-") else [str(ROOT / "tutorlib-work")]
    return run("tutorlib", "start", *folder, *arguments, folder=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
