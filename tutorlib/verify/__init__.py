"""Verifying, optimising and synthesising circuits (chapter 13)."""

from tutorlib.verify.equivalence import equivalent
from tutorlib.verify.result import Equivalence

__all__ = ["Equivalence", "equivalent"]
