"""From any formula to clauses, without changing the number of models."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count, product

from tutorlib.errors import TutorlibError
from tutorlib.logic import MEANING, Formula

Clause = tuple[int, ...]
MAX_TABLE_VARIABLES = 6
"""A conjunct with more variables than this gets helper variables, because its truth table doubles with each."""


def to_clauses(formula: Formula, names: Sequence[str]) -> tuple[list[str], list[Clause]]:
    """The names, with those of any helper variables after them, and the clauses.

    Each conjunct is converted by itself: a clause stays as it is, a small one is read off its truth table,
    and a large one gets a helper variable h for each operator, with the clauses of h ⇔ (a op b).
    That is Tseitin's method. The other variables fix each helper, so every model extends in exactly one way.

    >>> from tutorlib.logic import iff, variables
    >>> a, b, c = variables("a b c")
    >>> to_clauses(iff(c, a | b), ["a", "b", "c"])
    (['a', 'b', 'c'], [(1, 2, -3), (-2, 3), (-1, 3)])
    """
    number = {name: k for k, name in enumerate(names, 1)}
    if missing := [name for name in formula.names if name not in number]:
        raise TutorlibError(f"The formula uses {missing[0]}, which is not among the names. Add it to them.")
    unused = (name for k in count(1) if (name := f"_{k}") not in number)
    clauses: list[Clause] = []
    literal_of: dict[Formula, int] = {}

    def define(node: Formula, parts: list[int]) -> int:
        """A literal that is true exactly when `node` is."""
        if node.op in ("var", "not"):
            return number[node.name] if node.op == "var" else -parts[0]
        if node not in literal_of:
            number[next(unused)] = literal_of[node] = len(number) + 1
            clauses.extend(_from_table([literal_of[node], *parts], lambda h, *bits: h == MEANING[node.op](*bits)))
        return literal_of[node]

    for conjunct in _operands(formula, "and"):
        literals = [_as_literal(part, number) for part in _operands(conjunct, "or")]
        if all(literals):
            clauses.append(tuple(literals))
        elif len(own := sorted(conjunct.names, key=number.__getitem__)) <= MAX_TABLE_VARIABLES:
            clauses += _from_table([number[name] for name in own], partial(_value, conjunct, own))
        else:
            clauses.append((conjunct.fold(define),))
    return list(number), clauses


def _value(formula: Formula, names: list[str], *bits: int) -> int:
    return formula.evaluate(dict(zip(names, bits, strict=True)))


def _operands(formula: Formula, op: str) -> Iterator[Formula]:
    """a, b and c, for (a op b) op c. A part that is shared comes once."""
    stack, seen = [formula], set()
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if node.op == op:
                stack += reversed(node.parts)
            else:
                yield node


def _as_literal(formula: Formula, number: dict[str, int]) -> int:
    """The literal that `formula` is, or 0 if it is none."""
    sign = 1
    while formula.op == "not":
        formula, sign = formula.parts[0], -sign
    return sign * number[formula.name] if formula.op == "var" else 0


def _from_table(literals: list[int], holds: Callable[..., int]) -> list[Clause]:
    """Clauses that say `holds(*values)` of the values of `literals`."""
    bad = tuple(row for row in product((0, 1), repeat=len(literals)) if not holds(*row))
    return [tuple(-literals[at] if bit else literals[at] for at, bit in cube) for cube in _cover(bad)]


@cache
def _cover(bad: tuple[tuple[int, ...], ...]) -> list[list[tuple[int, int]]]:
    """Cubes, as pairs of a column and a bit, that match the `bad` rows and no others. Each is as short as can be."""
    cubes: list[list[tuple[int, int]]] = []
    for row in bad:
        if not any(all(row[at] == bit for at, bit in cube) for cube in cubes):
            cube = list(enumerate(row))
            for pair in enumerate(row):
                shorter = [other for other in cube if other != pair]
                if sum(all(other[at] == bit for at, bit in shorter) for other in bad) == 2 ** (len(row) - len(shorter)):
                    cube = shorter
            cubes.append(cube)
    return cubes
