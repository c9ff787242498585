"""The nodes and edges of a LIMDD, and `join`, which keeps one node for all vectors that are equal up to a label.

A label is a number times a Pauli string. An edge stands for its label times the vector of its node, and None
stands for a vector of zeros.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import count
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from tutorlib.diagrams.limdd import stabilisers, weights
from tutorlib.diagrams.limdd.stabilisers import Group, Span, padded
from tutorlib.exact import ONE, Number
from tutorlib.pauli.strings import Pauli

_serials = count()


class Edge(NamedTuple):
    """The vector weight · pauli · node."""

    weight: Number
    pauli: Pauli
    node: Node


@dataclass(frozen=True, eq=False, repr=False, slots=True, weakref_slot=True)
class Node:
    """The vector |0⟩·low + |1⟩·high, or the number 1 if `qubits` is 0.

    The low edge has the string I…I. Its weight is 1 if the diagram is exact. With floats, it is the positive
    number that gives the node the length 1, so that nothing overflows however many qubits there are.
    `rank` orders nodes by a hash of their vector, so that the order does not depend on what was built before.
    """

    qubits: int
    low: Edge | None
    high: Edge | None
    group: Group
    is_exact: bool
    rank: tuple[int, int]

    def __repr__(self) -> str:
        return f"<a LIMDD node of height {self.qubits}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.low, self.high, self.is_exact)


_ENDS = {is_exact: Node(0, None, None, (), is_exact, (0, next(_serials))) for is_exact in (False, True)}

# The unique table forgets a node as soon as no diagram uses it.
TABLE: WeakValueDictionary[tuple[object, ...], Node] = WeakValueDictionary()


def scalar(value: Number, is_exact: bool) -> Edge | None:
    """The edge of a vector with one entry."""
    return Edge(value, Pauli.from_masks(0), _ENDS[is_exact]) if value else None


def plain(node: Node) -> Edge:
    """The edge that leaves a node's vector as it is."""
    return Edge(ONE if node.is_exact else 1.0, Pauli.from_masks(node.qubits), node)


def mapped(weight: Number, pauli: Pauli, edge: Edge | None) -> Edge | None:
    """weight · pauli · edge. Only the label changes."""
    if edge is None or not (product := weights.times(weight, edge.weight)):
        return None
    return Edge(product, pauli * edge.pauli, edge.node)


def canonical(edge: Edge) -> Edge:
    """The one edge that all edges for this vector share. Its string has no factor."""
    pauli = stabilisers.reduced(edge.pauli, edge.node.group)
    return Edge(weights.turned(edge.weight, pauli.power), pauli.unsigned, edge.node)


def half(edge: Edge | None, bit: int) -> Edge | None:
    """The half of a vector in which the top qubit is `bit`. An X on top swaps the halves, and a Z negates one."""
    if edge is None:
        return None
    weight, pauli, node = edge
    below = node.qubits - 1
    x, z = pauli.x >> below, pauli.z >> below
    power = pauli.power + (x & z) + 2 * (z & (bit ^ x))
    rest = Pauli.from_masks(below, pauli.x ^ x << below, pauli.z ^ z << below, power)
    return mapped(weight, rest, node.high if bit ^ x else node.low)


def join(low: Edge | None, high: Edge | None) -> Edge | None:
    """The edge for |0⟩·low + |1⟩·high. Whatever a label can express moves out of the node, on to that edge."""
    if low is not None and high is not None:
        if weights.negligible(low.weight, high.weight):
            low = None
        elif weights.negligible(high.weight, low.weight):
            high = None
    swap = low is None or (high is not None and high.node.rank < low.node.rank)
    if swap:
        low, high = high, low
    if low is None:
        return None
    if high is None:
        inner = plain(_lone_node(low.node))
    else:
        label = Edge(weights.ratio(high.weight, low.weight), low.pauli.inverse() * high.pauli, high.node)
        inner = _pair(low.node, label)
    return mapped(low.weight, padded(low.pauli, low.node.qubits + 1, x=swap), inner)


def _lone_node(low: Node) -> Node:
    """The node for |0⟩·low, which a Z on top leaves alone."""
    node = TABLE.get(key := (low.rank,))
    if node is None:
        group = stabilisers.extended(low.group, Pauli.from_masks(low.qubits + 1, z=1 << low.qubits))
        rank = (hash((low.rank[0], 0)), next(_serials))
        node = TABLE[key] = Node(low.qubits + 1, plain(low), None, group, low.is_exact, rank)
    return node


def _pair(low: Node, high: Edge) -> Edge:
    """The edge for |0⟩·low + |1⟩·high. Of all the high labels that would do, its node has the canonical one."""
    qubits, factor = low.qubits + 1, plain(low).weight
    # Multiplying by stabilisers of either child changes the string. That of the low child must be made up for.
    if high.node is low:
        span, pauli = None, stabilisers.reduced(high.pauli, low.group)
        outer = Pauli.from_masks(qubits)
    else:
        span = Span(low.group, high.node.group, low.qubits)
        left, right = span.split(high.pauli)
        pauli, outer = left * high.pauli * right, padded(left, qubits)
    weight, pauli = weights.turned(high.weight, pauli.power), pauli.unsigned
    # A Z on top negates the weight w. Between twins, w·(X ⊗ pauli) swaps the halves and turns w into 1/w.
    choices = [weight, -weight]
    if high.node is low:
        inverse = weights.ratio(factor, weight)
        choices += [inverse, -inverse]
    keys = [weights.key(choice) for choice in choices]
    best = keys.index(max(keys))
    if best >= 2:
        factor, outer = weight, padded(pauli, qubits, x=1)
    if best % 2:
        outer *= Pauli.from_masks(qubits, z=1 << low.qubits)

    node = TABLE.get(key := (low.rank, high.node.rank, pauli.x, pauli.z, keys[best]))
    if node is None:
        if span is not None:
            group = stabilisers.shared_by_both(span, pauli)
        else:
            group = stabilisers.shared_by_twins(low.group, pauli)
            if keys[0] in keys[2:]:  # w is ±1 or ±i, so swapping the halves can change nothing
                group = stabilisers.extended(group, padded(pauli, qubits, x=1, z=keys[0] == keys[3]))
        rank = (hash((low.rank[0], high.node.rank[0], *key[2:])), next(_serials))
        edges = _balanced(plain(low), Edge(choices[best], pauli, high.node))
        node = TABLE[key] = Node(qubits, *edges, group, low.is_exact, rank)
    return Edge(factor if low.is_exact else factor * math.hypot(1, abs(choices[best])), outer, node)


def _balanced(low: Edge, high: Edge) -> tuple[Edge, Edge]:
    """The two edges, scaled to a total length of 1 if their weights are floats."""
    if low.node.is_exact:
        return low, high._replace(weight=ONE) if high.weight == ONE else high
    length = math.hypot(1, abs(high.weight))
    return low._replace(weight=1 / length), high._replace(weight=high.weight / length)


def _restored(low: Edge | None, high: Edge | None, is_exact: bool) -> Node:
    """A copy of a node must be that node, or equal vectors would have two."""
    edge = join(low, high)
    return edge.node if edge else _ENDS[is_exact]


def steps(made: Edge | None) -> int:
    """What one `join` counts for in a budget."""
    return 1 + (weights.cost(made.node.high.weight) if made and made.node.high else 0)


def size(root: Edge | None) -> int:
    """The number of interior nodes under an edge."""
    return sum(map(len, levels(root)))


def levels(root: Edge | None) -> list[list[Node]]:
    """The nodes under an edge, level by level from the top, without the terminal."""
    found, level = [], [root.node] if root else []
    while level and level[0].qubits:
        found.append(level)
        level = list(dict.fromkeys(edge.node for node in level for edge in (node.low, node.high) if edge))
    return found
