"""Answers to try on each checker. A module `chNN.py` has `CASES`, a dict from exercise id to `Cases`."""

import importlib
from typing import NamedTuple


class Cases(NamedTuple):
    """`right` holds right answers that differ in form from the solution. `wrong` holds (mistake, answer)."""

    right: list
    wrong: list


def cases_of(id):
    return importlib.import_module(f"tests.cases.ch{id[:2]}").CASES[id]
