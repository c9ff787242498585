"""How far a learner has come, read from the verdicts that are saved in their worksheets."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path

from tutorlib.checks import VERDICT_TYPE, exercises
from tutorlib.checks.feedback import COLOURS
from tutorlib.checks.registry import chapters
from tutorlib.course.notebooks import DamagedNotebook, Notebook, load
from tutorlib.course.workfolder import DEFAULT_FOLDER
from tutorlib.errors import TutorlibError

MARKS = {"correct": "✓", "wrong": "✗", "unanswered": "○"}


@dataclass(frozen=True)
class Progress:
    """The status of each exercise by its id, and the reason why each damaged file could not be read."""

    status: dict[str, str]
    damaged: dict[str, str]

    @property
    def solved(self) -> int:
        return list(self.status.values()).count("correct")

    @property
    def total(self) -> int:
        return len(self.status)

    def _closing(self) -> list[str]:
        lines = [f"{self.solved} of {self.total} exercises solved. Only saved worksheets count."]
        unsolved = [each for each in exercises().values() if self.status[each.id] != "correct"]
        for each in sorted(unsolved, key=lambda each: each.level == "challenge")[:1]:
            lines.append(f"Next: {each.id}, “{each.title}”.")
        return lines + [
            f"{name} is damaged and was not counted: {why}. Restore it, or get a new one with --fresh."
            for name, why in self.damaged.items()
        ]

    def _rows(self) -> Iterator[tuple[str, dict[str, str], str]]:
        for chapter in chapters():
            status = {each.id: self.status[each.id] for each in chapter.exercises}
            solved = list(status.values()).count("correct")
            yield f"{chapter.name[:2]} {chapter.title}", status, f"{solved}/{len(status)}"

    def __repr__(self) -> str:
        rows = [
            f"{title:<36}{score:>6}  {''.join(map(MARKS.__getitem__, s.values()))}" for title, s, score in self._rows()
        ]
        return "\n".join(rows + self._closing())

    def _repr_html_(self) -> str:
        rows = ""
        for title, status, score in self._rows():
            marks = " ".join(
                f'<b title="{id}: {each}" style="color:rgb({COLOURS[each]})">{MARKS[each]}</b>'
                for id, each in status.items()
            )
            rows += (
                "<tr>"
                + "".join(f'<td style="text-align:left">{x}</td>' for x in (escape(title), score, marks))
                + "</tr>"
            )
        closing = "".join(f"<div>{escape(line)}</div>" for line in self._closing())
        return f'<table style="margin-left:0">{rows}</table>{closing}'


def progress(folder: str | Path | None = None) -> Progress:
    """The saved verdicts in a work folder. Without `folder`, the one that you are in.

    A worksheet counts under any file name. Where copies or checks disagree, a correct verdict wins.
    """
    status = dict.fromkeys(exercises(), "unanswered")
    damaged = {}
    for path in sorted(_worksheets(folder).glob("[!.]*.ipynb")):
        try:
            saved = list(_verdicts(load(path)))
        except DamagedNotebook as error:
            damaged[path.name] = str(error)
            continue
        for id, verdict in saved:
            if status.get(id, "correct") != "correct" and verdict != "unanswered":
                status[id] = verdict
    return Progress(status, damaged)


def _worksheets(folder: str | Path | None) -> Path:
    here = Path.cwd() if folder is None else Path(folder).expanduser().resolve()
    places = [here / DEFAULT_FOLDER, here, here.parent] if here.is_dir() else []
    for place in places:
        if (place / "exercises").is_dir() and (
            place != here.parent or here.name in ("notebooks", "exercises", "solutions")
        ):
            return place / "exercises"
    if places and any(here.glob("*.ipynb")):
        return here
    raise TutorlibError(f"There are no worksheets in {here}. Name your work folder, or make one with `tutorlib start`.")


def _verdicts(notebook: Notebook) -> Iterator[tuple[str, str]]:
    for cell in notebook["cells"]:
        outputs = cell.get("outputs")
        for output in outputs if isinstance(outputs, list) else []:
            match output:
                case {"data": dict(data)}:
                    match data.get(VERDICT_TYPE):
                        case {"id": str(id), "status": str(status)} if status in MARKS:
                            yield id, status
