"""Whose file is this? The names that Moodle and Canvas give, a folder per student, or a file per student."""

import re
from collections.abc import Collection
from typing import NamedTuple

from tutorlib.checks.registry import chapters
from tutorlib.course.workfolder import DEFAULT_FOLDER, KEPT, PARTS
from tutorlib.grading.files import Parts

MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_.*)?", re.DOTALL)
CANVAS = re.compile(
    r"(?P<early>LATE_)?(?P<name>.+?)(?P<late>_(?:LATE|late))?_(?P<id>\d+)_(?P<file>(?P<upload>\d+)_.+)", re.DOTALL
)
WORK_FOLDERS = {DEFAULT_FOLDER, KEPT, *PARTS}


class Owner(NamedTuple):
    student: str
    late: bool = False
    upload: tuple[int, int] = (0, 0)  # of two files on Canvas, the later has the larger one


def owners(notebooks: Collection[Parts], others: Collection[Parts], source_name: str) -> dict[Parts, Owner]:
    """The owner of each file. Only the notebooks say how the folder is laid out."""
    wrapper = _wrapper([parts for parts in notebooks or others if not _from_platform(parts)])

    def owner(parts: Parts) -> Owner:
        inside = parts[len(wrapper) :] if parts[: len(wrapper)] == wrapper else parts
        name = _without_worksheet(inside[0]) or inside[0] if len(inside) > 1 else _in_file_name(inside[0])
        return _from_platform(parts) or Owner(source_name if not name or name in WORK_FOLDERS else name)

    found = {parts: owner(parts) for parts in notebooks}
    students = sorted({each.student for each in found.values()}, key=len, reverse=True)
    for parts in others:
        found[parts] = owner(parts)
        if parts[:-1] == wrapper and not _from_platform(parts):  # s01_report.pdf, beside s01.ipynb
            known = (name for name in students if re.match(re.escape(name) + r"[\W_]", parts[-1]))
            found[parts] = Owner(next(known, found[parts].student))
    return found


def _from_platform(parts: Parts) -> Owner | None:
    for part in parts:
        if match := MOODLE.fullmatch(part):
            blind = match["name"] == "Participant"
            return Owner(f"Participant {match['id']}" if blind else f"{match['name']} ({match['id']})")
    for part in parts:
        # In group_7_04_qubits.ipynb, 04 is a chapter and no upload.
        if (match := CANVAS.fullmatch(part)) and not match["file"].startswith(_worksheets()):
            student = f"anon {match['id']}" if match["name"] == "anon" else f"{match['name']} ({match['id']})"
            again = re.search(r"-(\d+)(\.\w+)?$", part)
            return Owner(
                student, bool(match["early"] or match["late"]), (int(match["upload"]), int(again[1]) if again else 0)
            )
    return None


def _worksheets() -> tuple[str, ...]:
    return tuple(chapter.name for chapter in chapters())


def _in_file_name(name: str) -> str:
    """What is left of a file's name without the worksheet's, and without the marks of a copy."""
    stem = re.sub(r"(?i)^Copy of |( ?\(\d+\)|-Copy\d+| - Copy| copy)*(\.ipynb)?(\.[a-z]\w{0,5})?$", "", name)
    return _without_worksheet(stem)


def _without_worksheet(name: str) -> str:
    pieces = re.split(f"(?i)[_. -]*(?:{'|'.join(_worksheets())})[_. -]*", name)
    return next(filter(None, pieces), "")


def _wrapper(paths: list[Parts]) -> Parts:
    """The folders around the whole class, as when a folder is zipped. One student's own folder is not among them."""
    common: Parts = ()
    while paths and all(
        len(parts) > len(common) + 1 and parts[len(common)] == paths[0][len(common)] for parts in paths
    ):
        common += (paths[0][len(common)],)
    below = {parts[len(common)] if parts[len(common) + 1 :] else _in_file_name(parts[-1]) for parts in paths}
    return common if len(below - WORK_FOLDERS - {""}) > 1 else ()
