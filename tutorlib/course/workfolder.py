"""The learner's own copy of the course. Nothing here ever overwrites a file."""

import os
import tempfile
from itertools import count
from pathlib import Path

from tutorlib.course.notebooks import DamagedNotebook, checked_ids, load, material, tagged
from tutorlib.errors import TutorlibError, unknown

DEFAULT_FOLDER = "tutorlib-work"
PARTS = ("notebooks", "exercises")
KEPT = "kept"


def course_files() -> list[Path]:
    """Each lesson, page and worksheet, as a path inside the course."""
    found = (path for part in PARTS for path in sorted((material() / part).glob("[!.]*")))
    return [path.relative_to(material()) for path in found if path.suffix in (".ipynb", ".md", ".qasm")]


def update(folder: Path) -> list[str]:
    """Copy in what `folder` lacks. Returns lines that say what was added and what differs."""
    _check_place(folder)
    added, lines = [], []
    for name in course_files():
        if not os.path.lexists(folder / name):
            _copy(material() / name, folder / name)
            added.append(name.as_posix())
        elif difference := _difference(material() / name, folder / name):
            lines.append(f"Kept your {name.as_posix()}: {difference}.")
    if lines:
        lines.append("To get the course's version and keep yours as well, add --fresh and the file's name.")
    if len(added) == len(course_files()):
        return [f"Copied the course to {folder}."]
    return [f"Added {name}." for name in added] + lines or [f"{folder} is up to date."]


def fresh(folder: Path, which: str) -> str:
    """Put a new copy of one file in place, and move the old one to `kept/`.

    `which` is a worksheet ("04", "04_qubits") or a path in the course ("notebooks/04_qubits.ipynb").
    """
    _check_place(folder)
    names: dict[str, Path] = {}
    for name in course_files():
        names |= {name.as_posix(): name, name.with_suffix("").as_posix(): name}
        if name.parent.name == "exercises":
            names |= dict.fromkeys([name.name, name.stem, name.stem[:2], str(int(name.stem[:2]))], name)
    if (chosen := names.get(which.replace("\\", "/"))) is None:
        raise unknown("worksheet", which, [name.stem for name in course_files() if name.parent.name == "exercises"])
    line = f"{chosen.as_posix()} is fresh."
    if os.path.lexists(folder / chosen):
        numbered = (folder / KEPT / f"{chosen.stem}-{chosen.parent.name}-{n}{chosen.suffix}" for n in count(1))
        kept = next(path for path in numbered if not os.path.lexists(path))
        kept.parent.mkdir(exist_ok=True)
        (folder / chosen).rename(kept)
        line += f" Your old one is now {KEPT}/{kept.name}."
    _copy(material() / chosen, folder / chosen)
    return line


def _check_place(folder: Path) -> None:
    if folder.resolve() == material().resolve():
        raise TutorlibError(f"{folder} holds the course's own files. Name another folder, such as {DEFAULT_FOLDER}.")
    if folder.exists() and not folder.is_dir():
        raise TutorlibError(f"{folder} is a file. Name a folder, new or existing.")


def _copy(source: Path, target: Path) -> None:
    """Copy in one step, so that an interrupted run leaves no half of a file to be taken for the learner's."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as scratch:
        draft = Path(scratch) / target.name
        draft.write_bytes(source.read_bytes())
        draft.rename(target)


def _difference(original: Path, copy: Path) -> str | None:
    """What the course's file has that the learner's lacks. Their answers, outputs and new cells are no difference."""
    if original.suffix != ".ipynb":
        return None if copy.is_file() and original.read_bytes().split() == copy.read_bytes().split() else "it differs"
    try:
        theirs = load(copy)
    except DamagedNotebook as error:
        return f"it is damaged, as {error}"
    ours = load(original)
    if new := [id for id in checked_ids(ours) if id not in checked_ids(theirs)]:
        return f"it lacks the course's {', '.join(new)}"
    sources = {cell["source"].strip() for cell in theirs["cells"]}
    changed = sum(cell["source"].strip() not in sources for cell in ours["cells"] if not tagged(cell, "answer"))
    return f"it differs from the course in {changed} cell{'s' * (changed > 1)}" if changed else None
