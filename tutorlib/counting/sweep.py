"""Counting in one sweep from the last clause to the first, for formulas in which each step fixes most of the next."""

from collections.abc import Callable
from itertools import islice
from math import prod
from operator import add, mul
from typing import NamedTuple

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.counting.propagation import propagate
from tutorlib.counting.stages import Stage, plan
from tutorlib.errors import TooLargeError, whole_number
from tutorlib.exact import Exact, Number
from tutorlib.hooks import with_progress

__all__ = ["sweep"]

MAX_ROWS = 250_000
TERMS_PER_ROW = 4
"""Fine angles make exact weights into long sums. A row counts once more for each so many terms of those."""

Operation = Callable[[Number, Number], Number]


class Sweep(NamedTuple):
    """A count, and the work that it took after unit propagation."""

    total: Number
    branchings: int  # how often a row became one more
    widest: int  # the most rows at one time
    rows: int  # the rows made in all, beyond one in each stage. The budget is on this.


def sweep(cnf: WeightedCNF, budget: int = MAX_ROWS) -> Sweep:
    """The weighted count, by unit propagation and then one pass over the clauses that are left, last one first.

    It keeps a table. A row assigns the variables that the clauses still to come mention, and has a weight.
    Rows that become equal are added, and dropped if they cancel.

    >>> sweep(WeightedCNF(["a", "b"], [[1, 2]], {1: 5}))
    Sweep(total=11, branchings=2, widest=1, rows=2)
    """
    cnf, budget = as_cnf(cnf), whole_number(budget, "The budget")
    zero = 0 * cnf.one
    if (propagated := propagate(cnf.clauses)) is None:
        return Sweep(zero, 0, 0, 0)
    forced, clauses = propagated
    stages = plan(clauses)
    known = {*map(abs, forced), *(decision.variable for stage in stages for decision in stage.decisions)}
    free = [cnf.weight(k) + cnf.weight(-k) for k in range(1, len(cnf.names) + 1) if k not in known]
    outside = prod([*free, *(weight for literal, weight in cnf.weights.items() if literal in forced)], start=cnf.one)

    table, branchings, widest, rows = {1: cnf.one} if outside else {}, 0, 1, 0
    for stage in with_progress(stages, "Sweeping"):
        if not table:
            break
        some = [len(weight.terms) for weight in islice(table.values(), 8) if isinstance(weight, Exact)]
        price = 1 + max(some, default=0) // TERMS_PER_ROW
        table, extra, made = _advance(table, stage, cnf, (budget - rows) // price)
        branchings, widest, rows = branchings + extra, max(widest, len(table)), rows + price * max(made - 1, 0)
        if rows > budget:
            raise TooLargeError(
                f"The sweep is past its budget of {budget:,} rows. Try count_by_elimination, or a larger budget."
            )
    return Sweep(outside * table.get(1, zero), branchings, widest, rows)


def _advance(table: dict[int, Number], stage: Stage, cnf: WeightedCNF, room: int) -> tuple[dict[int, Number], int, int]:
    """The table after one stage, its branchings, and the rows made. It gives up when those exceed `room`."""
    times, plus = (_remembering(mul), _remembering(add)) if isinstance(cnf.one, Exact) else (mul, add)
    after: dict[int, Number] = {}
    known: dict[int, list[tuple[int, Number]]] = {}
    read, kept, foreseen, one = stage.read, ~stage.done, stage.foreseen, cnf.one
    branchings = made = 0
    for row, weight in table.items():
        if (ways := known.get(row & read)) is None:
            ways = known[row & read] = _ways(row & read, stage, cnf, times)
        made += len(ways)
        if made - 1 > room:
            break
        for parity in foreseen:
            ways = [way for way in ways if not ((row | way[0]) & parity).bit_count() & 1]
        if len(ways) > 1:
            branchings += len(ways) - 1
        for bits, factor in ways:
            new, term = (row | bits) & kept, weight if factor is one else times(weight, factor)
            after[new] = plus(after[new], term) if new in after else term
    return {row: weight for row, weight in after.items() if weight}, branchings, made


def _ways(row: int, stage: Stage, cnf: WeightedCNF, times: Operation) -> list[tuple[int, Number]]:
    """Each way to give the stage's variables values that its clauses allow, with the weight of those values."""
    ways = [(row, cnf.one)]
    for variable, bit, against, _ in stage.decisions:
        ways = [
            (new, times(weight, cnf.weights[literal]) if literal in cnf.weights else weight)
            for old, weight in ways
            for new, literal in ((old, -variable), (old | bit, variable))
            if not any(new & mask == failing for mask, failing in against)
        ]
    return ways


def _remembering(operation: Operation) -> Operation:
    """A large table has few distinct weights. Equal results become one object, so `id` can look them up quickly."""
    known: dict[tuple[int, int], tuple[Number, Number, Number]] = {}
    distinct: dict[Number, Number] = {}

    def remembered(a: Number, b: Number) -> Number:
        if (key := (id(a), id(b))) not in known:
            result = operation(a, b)
            known[key] = distinct.setdefault(result, result), a, b  # holding a and b keeps their ids from reuse
        return known[key][0]

    return remembered
