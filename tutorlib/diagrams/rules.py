"""The kinds of diagram. They differ only in what they take out of a node before they look it up.

| rule  | f and g share a node if | the vector of a node                             |
|-------|-------------------------|--------------------------------------------------|
| tree  | never                   | is any vector                                    |
| add   | f = g                   | is any vector but zero                           |
| qmdd  | f = p·g                 | has 1 as its first entry that is not 0           |
| evbdd | f = g + a               | starts with 0                                    |
| aadd  | f = p·g + a             | starts with 0, and its first other value is 1    |

No level is skipped. In an ADD and a QMDD, an edge to an all-zero vector is left out. Under the two rules that
add, zero is one more constant vector, and shares the node of the others. An edge to that node has weight 0.
"""

from collections.abc import Callable
from typing import NamedTuple

from tutorlib.diagrams.table import NOTHING, Edge, unique, unique_leaf
from tutorlib.diagrams.weights import ONE, ZERO, Numbers, Weight
from tutorlib.errors import unknown

_LEAF_ONE = unique_leaf(ONE)


class Rule(NamedTuple):
    """`leaf` makes the edge of one number. `join` makes the edge of a vector from those of its two halves."""

    title: str
    leaf: Callable[[Weight], Edge]
    join: Callable[[Numbers, Edge, Edge], Edge]


def _number_in_leaf(value: Weight) -> Edge:
    return NOTHING if value is ZERO else (ONE, unique_leaf(value), ZERO)


def _number_as_weight(value: Weight) -> Edge:
    return NOTHING if value is ZERO else (value, _LEAF_ONE, ZERO)


def _number_as_offset(value: Weight) -> Edge:
    return ZERO, NOTHING[1], value


def _take_nothing(numbers: Numbers, low: Edge, high: Edge) -> Edge:
    return NOTHING if low[0] is ZERO and high[0] is ZERO else (ONE, unique(low, high), ZERO)


def _take_factor(numbers: Numbers, low: Edge, high: Edge) -> Edge:
    if low[0] is ZERO:
        return NOTHING if high[0] is ZERO else (high[0], unique(NOTHING, (ONE, high[1], ZERO)), ZERO)
    if low[0] is ONE:
        return ONE, unique(low, high), ZERO
    return low[0], unique((ONE, low[1], ZERO), (numbers.over(high[0], low[0]), high[1], ZERO)), ZERO


def _take_offset(numbers: Numbers, low: Edge, high: Edge) -> Edge:
    step = numbers.minus(high[2], low[2])
    constant = low[0] is step is high[0] is ZERO
    return ZERO if constant else ONE, unique((low[0], low[1], ZERO), (high[0], high[1], step)), low[2]


def _take_both(numbers: Numbers, low: Edge, high: Edge) -> Edge:
    step = numbers.minus(high[2], low[2])
    factor = next((weight for weight in (low[0], step, high[0]) if weight is not ZERO), ZERO)
    p, a, q = (numbers.over(weight, ONE if factor is ZERO else factor) for weight in (low[0], step, high[0]))
    return factor, unique((p, low[1], ZERO), (q, high[1], a)), low[2]


RULES = {
    "tree": Rule("decision tree", _number_in_leaf, _take_nothing),
    "add": Rule("ADD", _number_in_leaf, _take_nothing),
    "qmdd": Rule("QMDD", _number_as_weight, _take_factor),
    "evbdd": Rule("EVBDD", _number_as_offset, _take_offset),
    "aadd": Rule("AADD", _number_as_offset, _take_both),
}


def check_rule(name: object) -> str:
    """The key of a rule in `RULES`. Capitals do not matter."""
    if not isinstance(name, str) or name.lower() not in RULES:
        raise unknown("rule", name, RULES)
    return name.lower()
