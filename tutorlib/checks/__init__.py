"""The checker. `chapters/` defines the exercises, with the help of `read`, `compare` and `functions`."""

from tutorlib.checks.checker import CheckFailed, check, hint, judge
from tutorlib.checks.registry import Exercise, exercises, find
from tutorlib.checks.verdict import VERDICT_TYPE, Verdict

__all__ = [
    "VERDICT_TYPE",
    "CheckFailed",
    "Exercise",
    "Verdict",
    "check",
    "exercises",
    "find",
    "hint",
    "judge",
]
