"""What a check finds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from tutorlib.checks.registry import Exercise

VERDICT_TYPE = "application/vnd.tutorlib.verdict+json"
VERDICT_FORMAT = 1

Status = Literal["correct", "wrong", "unanswered"]


class Wrong(Exception):
    """Raised by an exercise's test.

    `mistake` is a short name, the same wherever that mistake is made. `message` speaks to the learner, with
    `code` in backticks. `exhibits` are shown under their captions: circuits and states drawn, the rest as text.
    """

    def __init__(self, mistake: str, message: str, exhibits: Mapping[str, object] | None = None) -> None:
        super().__init__(message)
        self.mistake, self.message, self.exhibits = mistake, message, dict(exhibits or {})


class Unanswered(Exception):
    """The answer still holds the stub's `...`."""


class Code(str):
    """An exhibit that is shown as it is, without quotes."""


@dataclass(frozen=True)
class Verdict:
    exercise: Exercise
    status: Status
    message: str
    mistake: str | None = None
    exhibits: dict[str, object] = field(default_factory=dict)

    @property
    def headline(self) -> str:
        words = {"correct": "✓ Correct", "wrong": "✗ Not yet", "unanswered": "○ Unanswered"}[self.status]
        return f"{words}: {self.mistake or self.exercise.title}"

    @property
    def record(self) -> dict[str, object]:
        """What a worksheet stores of this verdict, under `VERDICT_TYPE`."""
        return {"format": VERDICT_FORMAT, "id": self.exercise.id, "status": self.status, "mistake": self.mistake}
