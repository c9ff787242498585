"""The errors that a user can cause. Each says what to do about it."""

import difflib
import linecache
import operator
import re
import reprlib
import sysconfig
import traceback
from collections.abc import Iterable
from pathlib import Path
from typing import Any

__all__ = ["InexactError", "TooLargeError", "TutorlibError"]

_LIBRARIES = (str(Path(__file__).parent), *(sysconfig.get_path(kind) for kind in ("stdlib", "purelib")))


class TutorlibError(Exception):
    """Something is wrong with the input. The message says what, and how to put it right."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows these lines in place of a traceback: the user's own code, then the message."""
        return [*own_lines(self), f"{type(self).__name__}: {self}"]


class TooLargeError(TutorlibError):
    """The work would not fit in time or memory, so it was refused."""


class InexactError(TutorlibError, TypeError):
    """An exact number and a rounded one met."""


def own_lines(error: BaseException) -> list[str]:
    """The last few lines of the user's own code that led to `error`."""
    lines = []
    for frame, number in traceback.walk_tb(error.__traceback__):
        file, name = frame.f_code.co_filename, frame.f_code.co_name
        if not file.startswith(_LIBRARIES):
            place = f"line {number}" if name.startswith("<") else f"line {number}, in {name}"
            lines.append(f"{place}:  {linecache.getline(file, number).strip()}")
    return list(dict.fromkeys(lines))[-3:]


def brief(value: object) -> str:
    """A short repr that is the same on every run, and safe to take of anything."""
    short = reprlib.Repr()
    short.maxlist = short.maxtuple = short.maxdict = short.maxset = 16
    short.maxstring = short.maxother = 120
    try:
        return re.sub(r" at 0x[0-9a-fA-F]+", "", short.repr(value))
    except Exception:
        return f"<{type(value).__name__}>"


def unknown(kind: str, name: object, known: Iterable[str]) -> TutorlibError:
    """The error for a name that is not among `known`, with the nearest one that is.

    >>> print(unknown("method", "vektor", ["vector", "paths"]))
    There is no method 'vektor'. Did you mean 'vector'? The choices are: vector, paths.
    """
    known = list(known)
    message = f"There is no {kind} {brief(name)}."
    for nearest in difflib.get_close_matches(str(name)[:100].lower(), known, n=1, cutoff=0.3):
        message += f" Did you mean {nearest!r}?"
    if len(known) <= 20:
        message += f" The choices are: {', '.join(known)}."
    return TutorlibError(message)


def whole_number(value: Any, what: str, least: int = 0) -> int:
    """`value` as an int, provided that it is a whole number and no less than `least`."""
    if hasattr(value, "__index__") and getattr(value, "ndim", 0) == 0:
        try:
            if operator.index(value) >= least:
                return operator.index(value)
        except TypeError:
            pass
    raise TutorlibError(f"{what} must be a whole number, {least} or more, not {brief(value)}.")
