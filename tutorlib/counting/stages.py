"""The plan of a sweep: a formula cut into stages, from its last clause to its first.

An assignment is an int with one bit for each variable in play. A bit is handed on to another variable when its
own is done with, so the ints stay short however long the formula is. Bit 0 is always 1.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import NamedTuple

from tutorlib.counting.cnf import Clause

MAX_READ = 8
MAX_DECIDED = 12
"""A stage looks at so many older variables and decides so many new ones, unless one variable needs more."""


class Decision(NamedTuple):
    """A variable, its bit, and the clauses of which it is the last variable to be decided."""

    variable: int
    bit: int
    against: list[tuple[int, int]]  # a clause fails where assignment & first == second
    parities: list[int]  # those of the clauses that together say: an even number of these bits is 1


@dataclass
class Stage:
    decisions: list[Decision] = field(default_factory=list)
    read: int = 0  # the older bits that its clauses mention
    done: int = 0  # the bits that no later stage needs
    foreseen: list[int] = field(default_factory=list)  # parities that later stages will insist on


def plan(clauses: Sequence[Clause]) -> list[Stage]:
    """Variables are decided in the order in which they appear when the clauses are read backwards."""
    order = list(dict.fromkeys(map(abs, chain.from_iterable(reversed(clauses)))))
    place = {variable: at for at, variable in enumerate(order)}
    closing: dict[int, dict[frozenset[int], list[Clause]]] = {variable: {} for variable in order}
    for clause in clauses:
        own = frozenset(map(abs, clause))
        closing[max(own, key=place.__getitem__)].setdefault(own, []).append(clause)
    groups = _groups(order, closing)
    last_needed = {k: at for at, (new, read) in enumerate(groups) for k in (*new, *read)}

    stages, bits, spare, unused = [], dict[int, int](), list[int](), count(1)
    for at, (new, read) in enumerate(groups):
        bits |= {variable: spare.pop() if spare else 1 << next(unused) for variable in new}
        done = [bits[k] for k in (*new, *read) if last_needed[k] == at]
        decisions = [_decision(variable, closing[variable], bits) for variable in new]
        stages.append(Stage(decisions, sum(bits[k] for k in read), sum(done)))
        spare += done
    _foresee(stages)
    return stages


def _groups(
    order: list[int], closing: dict[int, dict[frozenset[int], list[Clause]]]
) -> list[tuple[list[int], set[int]]]:
    """For each stage, the variables that it decides and the older ones that it reads."""
    groups: list[tuple[list[int], set[int]]] = []
    for variable in order:
        needed = set().union(*closing[variable]) - {variable}
        new, read = groups[-1] if groups else ([], set())
        more = needed.difference(new, read)
        if not groups or len(new) == MAX_DECIDED or (more and len(read) + len(more) > MAX_READ):
            groups.append(([variable], needed))
        else:
            new.append(variable)
            read |= more
    return groups


def _decision(variable: int, clauses: dict[frozenset[int], list[Clause]], bits: dict[int, int]) -> Decision:
    against, parities = [], []
    for own, group in clauses.items():
        mask = sum(bits[k] for k in own)
        failing: dict[int, set[int]] = defaultdict(set)
        for clause in group:
            if len(literals := set(clause)) == len(own):  # otherwise it holds k and ¬k, and never fails
                row = sum(bits[-k] for k in literals if k < 0)
                failing[row.bit_count() % 2].add(row)
        against += [(mask, row) for rows in failing.values() for row in rows]
        parities += [mask | (1 - odd) for odd, rows in failing.items() if len(rows) == 2 ** (len(own) - 1)]
    return Decision(variable, bits[variable], against, parities)


def _foresee(stages: list[Stage]) -> None:
    """Gaussian elimination on the parities, from the far end, so that a doomed assignment is dropped at once."""
    pending: list[int] = []
    for stage in reversed(stages):
        for _, bit, _, parities in reversed(stage.decisions):
            if involved := parities + [parity for parity in pending if parity & bit]:
                pivot, *others = involved
                pending = [parity for parity in pending if not parity & bit]
                pending += {parity ^ pivot for parity in others} - {0}
                if not parities:
                    stage.foreseen.append(pivot)
    if pending:  # all that can be left is bit 0 by itself, which says that 1 is even
        stages[0].foreseen.append(1)
