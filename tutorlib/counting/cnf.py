"""`WeightedCNF`: named variables, clauses and literal weights. It is all that a counter sees."""

from __future__ import annotations

import cmath
import numbers
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from types import MappingProxyType
from typing import Any

from tutorlib.counting.conversion import Clause, to_clauses
from tutorlib.errors import InexactError, TooLargeError, TutorlibError, brief, unknown
from tutorlib.exact import ONE, Exact, Number, exact, latex, text
from tutorlib.logic import Formula, as_formula, latex_name

SHOWN = 24
"""How many clauses, and how many weights, a formula shows of itself."""


@dataclass(frozen=True, init=False, repr=False)
class WeightedCNF:
    """A formula in conjunctive normal form, with a weight for each literal.

    Variable k is `names[k - 1]`. The literal k says that it is 1, and -k that it is 0.
    A literal without a weight weighs 1. The weights are all exact or all floats, and whole numbers go with either.
    A variable counts whether or not a clause mentions it.

    >>> cnf = WeightedCNF(["a", "b"], [[1, -2], [2]], {-1: 3})
    >>> cnf
    (a ∨ ¬b) ∧ b  with  W(¬a) = 3
    >>> cnf.weight(-1), cnf.weight(1)
    (3, 1)
    """

    names: tuple[str, ...]
    clauses: tuple[Clause, ...]
    weights: Mapping[int, Number] = field(hash=False)

    def __init__(
        self, names: Iterable[str], clauses: Iterable[Iterable[int]], weights: Mapping[int, Number] | None = None
    ) -> None:
        object.__setattr__(self, "names", _read_names(names))
        object.__setattr__(self, "clauses", _read_clauses(clauses, len(self.names)))
        object.__setattr__(self, "weights", MappingProxyType(_read_weights(weights, len(self.names))))

    def __reduce__(self) -> tuple[type[WeightedCNF], tuple[Any, ...]]:
        return WeightedCNF, (self.names, self.clauses, dict(self.weights))

    @staticmethod
    def from_formula(
        formula: Formula, weights: Mapping[str, Number] | None = None, names: Sequence[str] | None = None
    ) -> WeightedCNF:
        """A CNF with the same weighted count as `formula`. The keys of `weights` are like "x" and "~x".

        `names` fixes the order of the variables, and may add some that the formula does not mention.
        A large formula gains helper variables _1, _2, …, whose values follow from those of the others.

        >>> from tutorlib.logic import iff, variables
        >>> x, y = variables("x y")
        >>> WeightedCNF.from_formula(iff(y, ~x), {"~x": 2})
        (x ∨ y) ∧ (¬x ∨ ¬y)  with  W(¬x) = 2
        """
        formula = as_formula(formula)
        cnf = WeightedCNF(*to_clauses(formula, formula.names if names is None else _read_names(names)))
        return cnf if weights is None else cnf.with_weights(weights)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.names, 1)}

    def literal(self, literal: str | int) -> int:
        """The number of a literal that is written "x", "~x" or "¬x". A number stands for itself."""
        if not isinstance(literal, str):
            return _read_literal(literal, len(self.names))
        negated = literal not in self._numbers and literal.startswith(("~", "¬"))
        name = literal[negated:]
        if name not in self._numbers:
            raise unknown("variable", name, self.names)
        return -self._numbers[name] if negated else self._numbers[name]

    @cached_property
    def one(self) -> Number:
        """1, as the kind of number that the count is: exact, float or complex."""
        weight = next(iter(self.weights.values()), ONE)
        return ONE if isinstance(weight, Exact) else type(weight)(1)

    def spell(self, literal: int) -> str:
        """A literal by its name: x or ¬x."""
        return "¬" * (literal < 0) + self.names[abs(literal) - 1]

    def weight(self, literal: int) -> Number:
        return self.weights.get(literal, self.one)

    def with_weights(self, weights: Mapping[Any, Number]) -> WeightedCNF:
        """The same clauses, with these weights in place of the old ones. A key is like "x", "~x" or -1."""
        if not isinstance(weights, Mapping):
            raise TutorlibError(f'Give the weights as a dict, like {{"x": 2, "~x": 3}}, not {brief(weights)}.')
        literals = [*map(self.literal, weights)]
        if twice := [literal for literal, times in Counter(literals).items() if times > 1]:
            raise TutorlibError(f"The literal {self.spell(twice[0])} has two weights. Keep only one.")
        return WeightedCNF(self.names, self.clauses, dict(zip(literals, weights.values(), strict=True)))

    def condition(self, *literals: str | int) -> WeightedCNF:
        """Keep only the models in which every one of `literals` is true. Each becomes a clause of its own.

        >>> WeightedCNF(["a", "b"], [[1, 2]]).condition("~a", 2)
        (a ∨ b) ∧ ¬a ∧ b
        """
        units = tuple((self.literal(literal),) for literal in literals)
        return WeightedCNF(self.names, self.clauses + units, self.weights)

    def _write(self, in_latex: bool) -> tuple[list[str], list[str]]:
        """The first clauses and the first weights, written out."""
        no, either, false, dots = (r"\neg ", r" \vee ", r"\bot", r"\dots") if in_latex else ("¬", " ∨ ", "⊥", "…")

        def name(literal: int) -> str:
            return no * (literal < 0) + (latex_name if in_latex else str)(self.names[abs(literal) - 1])

        def cut(words: list[str], total: int) -> list[str]:
            return words + [dots] * (total > SHOWN)

        insides = [either.join(cut([*map(name, c[:SHOWN])], len(c))) or false for c in self.clauses[:SHOWN]]
        clauses = [f"({inside})" if either in inside else inside for inside in insides]
        weighted = sorted(self.weights, key=lambda literal: (abs(literal), -literal))[:SHOWN]
        weights = [f"W({name(k)}) = {(latex if in_latex else text)(self.weights[k])}" for k in weighted]
        return cut(clauses, len(self.clauses)), cut(weights, len(self.weights))

    @property
    def size(self) -> str:
        return f"{len(self.names):,} variables, {len(self.clauses):,} clauses"

    def __repr__(self) -> str:
        clauses, weights = self._write(in_latex=False)
        written = (" ∧ ".join(clauses) or "⊤") + ("  with  " + ", ".join(weights) if weights else "")
        return written + (f"  ({self.size})" if len(self.clauses) > SHOWN else "")

    def latex(self) -> str:
        clauses, weights = self._write(in_latex=True)
        lines = [r" \wedge ".join(clauses[k : k + 4]) for k in range(0, len(clauses), 4)] or [r"\top"]
        lines[1:] = [r"{} \wedge " + line for line in lines[1:]]
        lines += [r",\quad ".join(weights[k : k + 4]) for k in range(0, len(weights), 4)]
        if len(self.clauses) > SHOWN:
            lines.append(rf"\text{{({self.size})}}")
        return r"\begin{aligned}&" + r" \\ &".join(lines) + r"\end{aligned}"

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"


def as_cnf(cnf: Any) -> WeightedCNF:
    """A `WeightedCNF` as it is, and a `Formula` as one without weights."""
    if isinstance(cnf, WeightedCNF):
        return cnf
    if isinstance(cnf, Formula):
        return WeightedCNF.from_formula(cnf)
    raise TutorlibError(f"{brief(cnf)} is not a WeightedCNF. Make one with WeightedCNF(names, clauses, weights).")


def finite(total: Number) -> Number:
    """A count, unless its floats have overflowed on the way."""
    if isinstance(total, Exact) or cmath.isfinite(total):
        return total
    raise TooLargeError("This count is too large for a float. Give the weights as ints or Fractions.")


def _read_names(names: Any) -> tuple[str, ...]:
    read = tuple(names) if isinstance(names, Iterable) and not isinstance(names, str) else (None,)
    if not all(isinstance(name, str) and name for name in read):
        raise TutorlibError(f'Give the names of the variables as a list, like ["a", "b"], not {brief(names)}.')
    if len(set(read)) < len(read):
        raise TutorlibError(f"Two variables are called {Counter(read).most_common(1)[0][0]}. Give each its own name.")
    return read


def _read_literal(literal: Any, n: int) -> int:
    if isinstance(literal, numbers.Integral) and not isinstance(literal, bool) and 0 < abs(int(literal)) <= n:
        return int(literal)
    raise TutorlibError(
        f"{brief(literal)} is not a literal of this formula. Write k for variable number k and -k for its negation, "
        f"with k from 1 to the number of names, which is {n}."
    )


def _read_clauses(clauses: Any, n: int) -> tuple[Clause, ...]:
    try:
        read = tuple(map(tuple, clauses))
    except TypeError:
        raise TutorlibError(
            f"Give the clauses as a list of lists, like [[1, -2], [2]], not {brief(clauses)}."
        ) from None
    if all(type(literal) is int and 0 < abs(literal) <= n for literal in chain.from_iterable(read)):
        return read
    return tuple(tuple(_read_literal(literal, n) for literal in clause) for clause in read)


def _read_weights(weights: Any, n: int) -> dict[int, Number]:
    if not isinstance(weights, Mapping | None):
        raise TutorlibError(f"Give the weights as a dict, like {{1: 2, -1: 3}}, not {brief(weights)}.")
    read = {k if type(k) is int and 0 < abs(k) <= n else _read_literal(k, n): w for k, w in (weights or {}).items()}
    rounded = [w for w in read.values() if not isinstance(w, Exact | numbers.Rational)]
    if not rounded:
        return {literal: exact(weight) for literal, weight in read.items()}
    for weight in rounded:
        if not isinstance(weight, numbers.Complex) or not cmath.isfinite(weight):
            raise TutorlibError(f"{brief(weight)} cannot be a weight. Give a finite number.")
    for weight in read.values():
        if isinstance(weight, Exact | numbers.Rational) and not isinstance(weight, numbers.Integral):
            raise InexactError(
                f"The weight {weight} is exact and the weight {rounded[0]} is a float, and the two do not mix. "
                "Write them all like Fraction(1, 4), or round them all with float(x)."
            )
    kind = float if all(isinstance(weight, numbers.Real) for weight in rounded) else complex
    try:
        return {literal: kind(weight) for literal, weight in read.items()}
    except OverflowError:
        raise TooLargeError("One weight is too large for a float. Give them all as ints or Fractions.") from None
