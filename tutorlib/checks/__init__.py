"""The checker. `chapters/` defines the exercises, with the help of `read`, `compare` and `functions`."""

from tutorlib.checks.checker import CheckFailed, check, hint, judge
from tutorlib.checks.registry import Exercise as Exercise, exercises, find as find
from tutorlib.checks.verdict import VERDICT_TYPE as VERDICT_TYPE, Verdict

__all__ = [
    "CheckFailed",
    "Verdict",
    "check",
    "exercises",
    "hint",
    "judge",
]
