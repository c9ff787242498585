"""The `tutorlib` command."""

import argparse
import contextlib
import io
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from tutorlib.course import build, workfolder
from tutorlib.course.notebooks import serialise
from tutorlib.course.progress import progress
from tutorlib.errors import TutorlibError

WELCOME = "notebooks/00_welcome.ipynb"


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tutorlib", description="Quantum computing through formal methods.")
    commands = parser.add_subparsers(dest="command", required=True)

    start = commands.add_parser(
        "start",
        help="copy the course to your own folder, and open it",
        usage="tutorlib start [DIR] [--no-launch] [--fresh NAME] [JupyterLab options]",
        epilog="Other options, such as --no-browser or --port 9000, go to JupyterLab. DIR comes before them.",
        allow_abbrev=False,
    )
    start.add_argument("--no-launch", action="store_true", help="copy the files, and do not open JupyterLab")
    start.add_argument(
        "--fresh", metavar="NAME", help="get a new copy of one worksheet (04) or lesson (notebooks/04_qubits)"
    )

    report = commands.add_parser("progress", help="show which exercises are solved")
    report.add_argument("folder", nargs="?", metavar="DIR", help="the work folder")

    make = commands.add_parser("build", help="for maintainers: make exercises/ from solutions/")
    only = make.add_mutually_exclusive_group()
    only.add_argument("--check", action="store_true", help="change nothing, and fail if a worksheet is out of step")
    only.add_argument(
        "--lessons", nargs="*", metavar="NN", help="also run these lessons (or all), and store their outputs"
    )
    return parser


def _start(options: argparse.Namespace, rest: list[str]) -> int:
    # Only a leading word is the folder: in `--port 9000`, the 9000 belongs to JupyterLab.
    named = bool(rest) and not rest[0].startswith("-")
    folder = Path(rest.pop(0) if named else workfolder.DEFAULT_FOLDER).expanduser().resolve()
    if options.fresh:
        print(workfolder.fresh(folder, options.fresh))
    print("\n".join(workfolder.update(folder)))
    if options.no_launch:
        return 0
    print("Starting JupyterLab. Keep this window open while you work; Ctrl+C stops it.", flush=True)
    defaults = {"--ip": "127.0.0.1", "--LabApp.default_url": f"/lab/tree/{WELCOME}"}
    given = {argument.partition("=")[0] for argument in rest}
    settings = [f"{name}={value}" for name, value in defaults.items() if name not in given]
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *settings, *rest], cwd=folder) as lab:
        while lab.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):  # Ctrl+C reaches JupyterLab too, which asks first
                lab.wait()
    return lab.returncode


def _build(options: argparse.Namespace) -> int:
    stale = build.build(Path.cwd(), write=not options.check)
    for path in stale:
        print(f"exercises/{path.name} " + ("is out of step. Run `tutorlib build`." if options.check else "written."))
    if options.lessons is not None:
        for number in options.lessons or ["[0-9]"]:
            if not (lessons := sorted(Path("notebooks").glob(f"{number}*.ipynb"))):
                raise TutorlibError(f"There is no lesson {number}. Give two digits, such as 04.")
            for lesson in lessons:
                lesson.write_text(serialise(build.executed(lesson)), encoding="utf-8", newline="\n")
                print(f"{lesson.as_posix()} run and stored.")
    return int(options.check and bool(stale))


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # not every terminal has a ✓
    parser = _parser()
    options, rest = parser.parse_known_args(arguments)
    if rest and options.command != "start":
        parser.error(f"unrecognised arguments: {' '.join(rest)}")
    try:
        if options.command == "start":
            return _start(options, rest)
        if options.command == "build":
            return _build(options)
        print(progress(options.folder))
    except (TutorlibError, OSError) as error:
        print(f"tutorlib: {error}", file=sys.stderr)
        return 1
    return 0
