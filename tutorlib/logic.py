"""Boolean formulas, written with Python's operators: `~` not, `&` and, `|` or, `^` exclusive or."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeVar

from tutorlib.errors import TutorlibError, brief

__all__ = ["FALSE", "TRUE", "Formula", "all_of", "any_of", "iff", "variable", "variables"]

T = TypeVar("T")

MEANING: dict[str, Callable[..., int]] = {
    "true": lambda: 1,
    "false": lambda: 0,
    "not": lambda a: 1 - a,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "iff": lambda a, b: int(a == b),
}
_TEXT = {"true": "⊤", "false": "⊥", "not": "¬", "and": " ∧ ", "or": " ∨ ", "xor": " ⊕ ", "iff": " ⇔ "}
_LATEX = {
    "true": r"\top",
    "false": r"\bot",
    "not": r"\neg ",
    "and": r" \wedge ",
    "or": r" \vee ",
    "xor": r" \oplus ",
    "iff": r" \Leftrightarrow ",
}


@dataclass(frozen=True, eq=False)
class Formula:
    """A tree. `op` is "var", with the variable's `name`, or a key of `MEANING`, applied to `parts`.

    >>> a, b, c = variables("a b c")
    >>> formula = (a & b) | ~c
    >>> formula, formula.op, formula.parts
    ((a ∧ b) ∨ ¬c, 'or', (a ∧ b, ¬c))
    >>> formula.evaluate({"a": 1, "b": 0, "c": 0})
    1
    """

    op: str
    parts: tuple[Formula, ...] = ()
    name: str = ""

    def __invert__(self) -> Formula:
        return Formula("not", (self,))

    def __and__(self, other: Formula | int) -> Formula:
        return Formula("and", (self, as_formula(other)))

    def __or__(self, other: Formula | int) -> Formula:
        return Formula("or", (self, as_formula(other)))

    def __xor__(self, other: Formula | int) -> Formula:
        return Formula("xor", (self, as_formula(other)))

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __bool__(self) -> bool:
        raise TutorlibError("A formula is neither true nor false yet. For and, or, not, write &, |, ~.")

    def subformulas(self) -> Iterator[Formula]:
        """Each node of the tree once, parts before the whole. A loop, so that depth is no problem."""
        seen: set[Formula] = set()
        stack = [(self, False)]
        while stack:
            node, parts_done = stack.pop()
            if parts_done:
                yield node
            elif node not in seen:
                seen.add(node)
                stack += [(node, True), *((part, False) for part in reversed(node.parts))]

    def fold(self, combine: Callable[[Formula, list[T]], T]) -> T:
        """Work a value out from the leaves up: `combine` gets a node and the values of its parts."""
        values: dict[Formula, T] = {}
        for node in self.subformulas():
            values[node] = combine(node, [values[part] for part in node.parts])
        return values[self]

    @property
    def names(self) -> list[str]:
        """The names of the variables, in alphabetical order, with x2 before x10."""
        return sorted({node.name for node in self.subformulas() if node.op == "var"}, key=natural_order)

    def evaluate(self, assignment: Mapping[str, int]) -> int:
        """0 or 1, when each variable has the value that `assignment` gives to its name."""

        def value(node: Formula, parts: list[int]) -> int:
            if node.op != "var":
                return MEANING[node.op](*parts)
            if assignment.get(node.name) not in (0, 1):
                raise TutorlibError(f"Give the variable {node.name} a value, 0 or 1: {{{node.name!r}: 1}}.")
            return int(assignment[node.name])

        return self.fold(value)

    def _write(self, symbols: dict[str, str], variable: Callable[[str], str]) -> str:
        words: list[str] = []
        stack: list[Formula | str] = [self]
        while stack and len(words) < 5000:
            node = stack.pop()
            if isinstance(node, str):
                words.append(node)
            elif node.op == "var":
                words.append(variable(node.name))
            else:
                # A run of the same ∧, ∨ or ⊕ needs no brackets; every other binary part gets them.
                parts: list[list[Formula | str]] = [
                    ["(", p, ")"] if len(p.parts) == 2 and (p.op != node.op or p.op == "iff") else [p]
                    for p in node.parts
                ]
                left = parts.pop(0) if len(parts) == 2 else []
                stack += reversed([*left, symbols[node.op], *(parts[0] if parts else [])])
        return "".join(words) + (" …" if stack else "")

    def __repr__(self) -> str:
        return self._write(_TEXT, str)

    def latex(self) -> str:
        return self._write(_LATEX, latex_name)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


TRUE, FALSE = Formula("true"), Formula("false")


def variable(name: str) -> Formula:
    """A variable. Its name is a letter, then letters, digits, _ or a prime: x, x1, q0_2, x'."""
    if not isinstance(name, str) or not re.fullmatch(r"[^\W\d_][\w']*", name):
        raise TutorlibError(f"{brief(name)} cannot name a variable. Use a letter, then letters, digits, _ or '.")
    return Formula("var", name=name)


def variables(names: str) -> tuple[Formula, ...]:
    """One variable for each word in `names`."""
    return tuple(map(variable, str(names).replace(",", " ").split()))


def as_formula(value: Any) -> Formula:
    """A formula as it is; 0, 1, False and True as constants."""
    if isinstance(value, Formula):
        return value
    if isinstance(value, int) and value in (0, 1):
        return TRUE if value else FALSE
    raise TutorlibError(f'{brief(value)} is not a formula. Start from a, b = variables("a b"), and write a & ~b.')


def iff(a: Formula | int, b: Formula | int) -> Formula:
    """a ⇔ b: true when the two agree."""
    return Formula("iff", (as_formula(a), as_formula(b)))


def all_of(formulas: Iterable[Formula]) -> Formula:
    """The ∧ of any number of formulas."""
    return reduce(operator.and_, [*map(as_formula, formulas)] or [TRUE])


def any_of(formulas: Iterable[Formula]) -> Formula:
    """The ∨ of any number of formulas."""
    return reduce(operator.or_, [*map(as_formula, formulas)] or [FALSE])


def natural_order(name: str) -> tuple[list[int | str], str]:
    """A sort key that reads the digits in a name as numbers."""
    return [int(piece) if at % 2 else piece for at, piece in enumerate(re.split(r"(\d+)", name))], name


def latex_name(name: str) -> str:
    if match := re.fullmatch(r"([A-Za-z])_?(\d+(?:_\d+)*)?('*)", name):
        letter, index, primes = match.groups()
        return letter + (f"_{{{index.replace('_', ',')}}}" if index else "") + primes
    return r"\mathit{" + name.replace("_", r"\_") + "}"
