"""Grading a class."""

import os
import re
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from tqdm import tqdm

from tutorlib.errors import TutorlibError
from tutorlib.grading import job, pages, workers
from tutorlib.grading.gradebook import Line, Points, as_csv, read_points
from tutorlib.grading.roll import GRADED, MACHINE_FAULT, Row, roll
from tutorlib.grading.store import Store, write
from tutorlib.grading.watch import Limits

NO_ISOLATION = (
    "Warning: bubblewrap does not work here, so submissions run WITHOUT isolation. Their code can read and change "
    "your files, and use the network. Ctrl+C stops this. See docs/teaching.md."
)


def grade(
    source: Path,
    out: Path,
    worksheets: Sequence[str] = (),
    points: Points | None = None,
    limits: Limits | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> list[Line]:
    """Mark all submissions in `source`, and write the gradebook and the pages to `out`."""
    source, out, points = source.resolve(), out.resolve(), points or read_points([])
    if out == source or (out in source.parents and source.relative_to(out).parts[0] in ("feedback", "results")):
        raise TutorlibError(f"The submissions are in {source}, and are never changed. Give --out another folder.")
    if out.exists() and not out.is_dir():
        raise TutorlibError(f"{out} is a file. Give --out a folder, new or existing.")
    with tempfile.TemporaryDirectory(prefix="tutorlib-") as plans:
        store = Store(out / "results", Path(plans), limits or Limits())
        rows = roll(source, out, worksheets, store.put_plan)
        out.mkdir(parents=True, exist_ok=True)
        keys = list(dict.fromkeys(row.key for row in rows if row.status == GRADED))
        todo = [key for key in keys if store.result(key) is None]
        print(f"{len(todo)} to run, and {len(keys) - len(todo)} finished earlier.", flush=True)
        with workers.cluster(scheduler) if scheduler else workers.local(jobs or _cores()) as crew:
            if not crew.isolated:
                print(NO_ISOLATION, file=sys.stderr, flush=True)
            failed = _run(todo, store, crew, hidden=[str(source), str(out)])
    lines = [_line(row, store, failed) for row in rows]
    _write(out, lines, store, points)
    return lines


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _run(keys: list[str], store: Store, crew: workers.Workers, hidden: list[str]) -> dict[str, str]:
    """Store each result as it comes, with few jobs under way at once. Returns the faults of the machine."""
    waiting, failed = keys[::-1], {}
    running: dict[Future[job.Result], str] = {}
    with tqdm(total=len(keys), desc="Marking", unit="worksheet", disable=not keys) as bar:
        while waiting or running:
            while waiting and len(running) < 2 * crew.size:
                key = waiting.pop()
                running[crew.executor.submit(job.mark, store.plan(key), store.limits, hidden)] = key
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                key = running.pop(future)
                try:
                    result = future.result()
                except Exception as error:  # whatever it was, the student's code did not raise it here
                    failed[key] = str(error)[:200] or type(error).__name__
                else:
                    store.put_result(key, result)
                bar.update()
    return failed


def _line(row: Row, store: Store, failed: dict[str, str]) -> Line:
    if row.status != GRADED:
        return Line(row, {})
    if (result := store.result(row.key)) is None:
        return Line(replace(row, status=MACHINE_FAULT).noting(failed.get(row.key, "no result"), "run again"), {})
    verdicts = {id: (mark["status"], mark["mistake"]) for id, mark in result["marks"].items()}
    return Line(row.noting(*result["notes"]), verdicts)


def _write(out: Path, lines: list[Line], store: Store, points: Points) -> None:
    current = set()
    for student, own in groupby(lines, lambda line: line.row.owner.student):
        sheets = ((line, store.result(line.row.key) if line.verdicts else None) for line in own)
        current.add(path := out / "feedback" / pages.file_name(student))
        write(path, pages.student_page(student, sheets, points))
    for stale in set((out / "feedback").glob("*.html")) - current:
        if pages.SIGNATURE.encode() in stale.read_bytes()[:200]:
            stale.unlink()
    write(out / "class.html", pages.class_page(lines, points))
    book, new = out / "grades.csv", as_csv(lines, points)
    if book.exists() and (old := book.read_bytes()) != new:  # it may hold the instructor's own corrections
        kept = [out / f"grades-{number}.csv" for number in range(1, len(list(out.glob("grades-*.csv"))) + 2)]
        write(next(path for path in kept if not path.exists()), old)
    try:
        write(book, new)
    except PermissionError:
        raise TutorlibError(f"{book} cannot be replaced. Close it in your spreadsheet, and run this again.") from None


def summary(lines: Sequence[Line], out: Path) -> str:
    """What was done, and what needs a human look."""
    students, marked = len({line.row.owner.student for line in lines}), sum(bool(line.verdicts) for line in lines)
    report = [f"Students: {students}. Worksheets marked: {marked}. See {out / 'grades.csv'} and {out / 'class.html'}."]
    looks = [
        f"  {line.row.owner.student}, {line.row.worksheet or '?'}: {line.status}"
        for line in lines
        if pages.needs_a_look(line)
    ]
    report += [f"To look at ({len(looks)}):", *looks] if looks else ["Nothing needs a look."]
    return "\n".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line) for line in report)
