"""Which exercises there are."""

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from tutorlib.errors import unknown

Level = Literal["easy", "medium", "challenge"]


@dataclass(frozen=True)
class Exercise:
    """`test` returns if an answer is right, and raises `Wrong` if not. A right answer earns the `takeaway`."""

    id: str
    title: str
    level: Level
    hints: Sequence[str]
    takeaway: str
    test: Callable[[Any], None]


class Chapter(NamedTuple):
    name: str  # "04_qubits": the notebooks' file name
    title: str
    exercises: list[Exercise]


def exercise(
    id: str, title: str, level: Level, *, hints: Sequence[str], takeaway: str
) -> Callable[[Callable[[Any], None]], Exercise]:
    """Turn a function that tests an answer into an exercise. Hints go from a nudge to nearly the answer."""
    return lambda test: Exercise(id, title, level, tuple(hints), takeaway, test)


def _modules() -> dict[str, str]:
    """The module of each chapter number."""
    found = pkgutil.iter_modules([str(Path(__file__).with_name("chapters"))])
    return {module.name[2:4]: module.name for module in found if module.name.startswith("ch")}


@cache
def _chapter(module_name: str) -> Chapter:
    module = importlib.import_module(f"tutorlib.checks.chapters.{module_name}")
    defined = [value for value in vars(module).values() if isinstance(value, Exercise)]
    return Chapter(module_name[2:], module.TITLE, defined)


def chapters() -> list[Chapter]:
    return [_chapter(name) for _, name in sorted(_modules().items())]


def exercises() -> dict[str, Exercise]:
    """Every exercise by its id, in the order of the course."""
    return {each.id: each for chapter in chapters() for each in chapter.exercises}


def find(id: object) -> Exercise:
    """The exercise with this id. Only its own chapter is loaded."""
    if isinstance(id, str) and (module := _modules().get(id[:2])):
        for each in _chapter(module).exercises:
            if each.id == id:
                return each
    raise unknown("exercise", id, exercises())
