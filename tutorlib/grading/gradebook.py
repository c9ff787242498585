"""Points, and `grades.csv`."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from tutorlib.checks import exercises
from tutorlib.errors import TutorlibError, brief, unknown
from tutorlib.grading.plan import master
from tutorlib.grading.roll import MACHINE_FAULT, Row

Points = dict[str, Decimal]


class Line(NamedTuple):
    """A row with its outcome: the status and the mistake of each exercise, if the worksheet was marked."""

    row: Row
    verdicts: dict[str, tuple[str, str]]

    @property
    def ids(self) -> list[str]:
        return list(master(self.row.worksheet).variables) if self.row.worksheet else []

    @property
    def status(self) -> str:
        return "; ".join([self.row.status, *self.row.notes])

    def earned(self, points: Points) -> Points:
        """The points for each exercise. A fault of the machine gives no mark at all, and so no zero."""
        ids = [] if self.row.status == MACHINE_FAULT else self.ids
        return {id: points[id] * (self.verdicts.get(id, ("",))[0] == "correct") for id in ids}

    def total(self, points: Points) -> tuple[str, str]:
        earned = "" if self.row.status == MACHINE_FAULT else number(sum(self.earned(points).values()))
        return earned, number(sum(points[id] for id in self.ids)) if self.ids else ""


def read_points(settings: Iterable[str]) -> Points:
    """One point per exercise, changed by settings for an exercise or for a level. One for an exercise wins.

    >>> points = read_points(["04.ghz=2.5", "medium=2"])
    >>> [number(points[id]) for id in ("04.ghz", "04.marginal", "04.normalise")]
    ['2.5', '2', '1']
    """
    known, given = exercises(), {}
    for setting in settings:
        if not (match := re.fullmatch(r"\s*(\S+?)\s*=\s*(\d{1,6}(?:\.\d{1,4})?)\s*", setting)):
            raise TutorlibError(f"{brief(setting)} sets no points. Write 04.ghz=2, or challenge=0, with 0 or more.")
        if match[1] not in (names := [*known, "easy", "medium", "challenge"]):
            raise unknown("exercise or level", match[1], names)
        given[match[1]] = Decimal(match[2])
    return {id: given.get(id, given.get(each.level, Decimal(1))) for id, each in known.items()}


def number(value: Decimal | int) -> str:
    return format(Decimal(value).normalize(), "f")


def _text(words: str) -> str:
    """A spreadsheet would run a cell that starts like a formula. Some split a line at a semicolon too."""
    return re.sub(r"(^|;)(?=\s*\"?[=+@-])", r"\1'", re.sub(r"[\x00-\x1f]", " ", words))


def as_csv(lines: Sequence[Line], points: Points) -> bytes:
    """UTF-8 with a byte order mark, by which Excel knows it."""
    used = {id for line in lines for id in line.ids}
    ids, text = [id for id in points if id in used], io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["student", "worksheet", "status", "points", "max_points", *ids])
    for line in lines:
        earned = line.earned(points)
        marks = [number(earned[id]) if id in earned else "" for id in ids]
        writer.writerow(
            [_text(line.row.owner.student), line.row.worksheet, _text(line.status), *line.total(points), *marks]
        )
    return text.getvalue().encode("utf-8-sig", "replace")
