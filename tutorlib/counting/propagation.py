"""Unit propagation: a clause with one literal left forces that literal."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from tutorlib.counting.cnf import Clause

__all__ = ["propagate"]


class Propagated(NamedTuple):
    forced: set[int]  # the literals that are true in every model
    clauses: list[Clause]  # what is left to satisfy; no forced variable occurs in it


def propagate(clauses: Iterable[Clause]) -> Propagated | None:
    """Make forced literals true until no more are forced. None if that leaves a clause with no way to be true.

    It takes linear time: each clause counts its literals that may still be true, and is read when one is left.

    >>> propagate([(1,), (-1, -2), (2, 3, 4), (1, 4)])
    Propagated(forced={1, -2}, clauses=[(3, 4)])
    >>> propagate([(1,), (-1, 2), (-2,)]) is None
    True
    """
    listed = [clause if len(set(clause)) == len(clause) else tuple(dict.fromkeys(clause)) for clause in clauses]
    open_literals = [len(clause) for clause in listed]
    if 0 in open_literals:
        return None
    holding = defaultdict(list)
    for position, clause in enumerate(listed):
        for literal in clause:
            holding[literal].append(position)

    forced: set[int] = set()
    waiting = [clause[0] for clause in listed if len(clause) == 1]
    while waiting:
        literal = waiting.pop()
        if literal in forced:
            continue
        forced.add(literal)
        for position in holding.get(-literal, ()):
            open_literals[position] -= 1
            if open_literals[position] == 0:
                return None
            if open_literals[position] == 1:
                waiting += [last for last in listed[position] if -last not in forced]
    left = [
        clause if count == len(clause) else tuple([literal for literal in clause if -literal not in forced])
        for clause, count in zip(listed, open_literals, strict=True)
        if forced.isdisjoint(clause)
    ]
    return Propagated(forced, left)
