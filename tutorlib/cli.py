"""The `tutorlib` command."""

import argparse
import contextlib
import io
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tutorlib.checks.registry import chapters
from tutorlib.course import build, workfolder
from tutorlib.course.handout import handout
from tutorlib.course.notebooks import serialise
from tutorlib.course.progress import progress
from tutorlib.errors import TutorlibError, unknown

WELCOME = "notebooks/00_welcome.ipynb"


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 10**9:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number, 1 or more")
    return int(text)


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

    grade = commands.add_parser("grade", help="mark a class's worksheets, and write a gradebook and feedback")
    grade.add_argument("submissions", type=Path, metavar="SUBMISSIONS", help="a notebook, a folder or a zip")
    grade.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for the results")
    listed: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    grade.add_argument("--worksheets", metavar="NN", help="the worksheets that were due, such as 03 04", **listed)
    grade.add_argument("--points", metavar="ID=N", help="such as 04.ghz=2 or challenge=0; the default is 1", **listed)
    grade.add_argument("--jobs", type=_positive, metavar="N", help="worksheets to run at once (default: one per core)")
    grade.add_argument("--time-limit", type=_positive, default=30, metavar="SECONDS", help="per cell (default: 30)")
    grade.add_argument(
        "--memory-limit", type=_positive, default=2048, metavar="MB", help="per worksheet (default: 2048)"
    )
    grade.add_argument(
        "--output-limit", type=_positive, default=10_000, metavar="N", help="characters kept per cell (default: 10000)"
    )
    grade.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")

    pack = commands.add_parser("handout", help="make a zip of some chapters, without solutions, for students")
    pack.add_argument("chapters", nargs="*", metavar="NN", help="the chapters, such as 01 02 or 01-04 (default: all)")
    pack.add_argument("--out", type=Path, required=True, metavar="ZIP", help="the file to write")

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
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in rest:
        print("You are root, as is usual in a container. Notebooks will run as root too.", flush=True)
        rest.append("--allow-root")
    given = {argument.partition("=")[0] for argument in rest}
    settings = [f"{name}={value}" for name, value in defaults.items() if name not in given]
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *settings, *rest], cwd=folder) as lab:
        while lab.returncode is None:
            with contextlib.suppress(KeyboardInterrupt):  # Ctrl+C reaches JupyterLab too, which asks first
                lab.wait()
    return lab.returncode


def _chapters(words: Sequence[str]) -> list[str]:
    """The chapters that words such as 4, 04_qubits, 01-03 or 01,02 name."""
    names = [chapter.name for chapter in chapters()]
    spellings = {each: name for name in names for each in (name, f"{name}.ipynb", name[:2], str(int(name[:2])))}
    chosen = set()
    for word in " ".join(words).replace(",", " ").split():
        for end in (ends := word.split("-", 1)):
            if end not in spellings:
                raise unknown("chapter", end, names)
        first, last = sorted([spellings[ends[0]], spellings[ends[-1]]])
        chosen |= {name for name in names if first <= name <= last}
    return sorted(chosen)


def _grade(options: argparse.Namespace) -> int:
    from tutorlib.grading import batch, gradebook, watch

    limits = watch.Limits(options.time_limit, options.memory_limit, options.output_limit)
    worksheets, points = _chapters(options.worksheets), gradebook.read_points(options.points)
    try:
        lines = batch.grade(
            options.submissions, options.out, worksheets, points, limits, options.jobs, options.scheduler
        )
    except KeyboardInterrupt:
        print("Stopped. Run the same command again to go on from here.", file=sys.stderr)
        return 130
    print(batch.summary(lines, options.out))
    return 0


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
        if options.command == "grade":
            return _grade(options)
        if options.command == "handout":
            packed = handout(_chapters(options.chapters or [chapter.name for chapter in chapters()]), options.out)
            print(f"{options.out} holds {', '.join(packed)}. A student unpacks it and runs `python run.py`.")
        else:
            print(progress(options.folder))
    except (TutorlibError, OSError) as error:
        print(f"tutorlib: {error}", file=sys.stderr)
        return 1
    return 0
