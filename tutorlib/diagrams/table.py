"""Nodes, edges and the one unique table.

A node stands for a vector: that of its low edge, followed by that of its high edge. A leaf stands for one number.
An edge (weight, node, offset) stands for the vector weight · node + offset.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakValueDictionary

from tutorlib.diagrams.weights import ZERO, Weight


class Node:
    """A node whose vector has 2^height entries. Only `unique` and `unique_leaf` make nodes."""

    __slots__ = ("__weakref__", "height", "high", "low", "place", "value")
    height: int
    low: Edge
    high: Edge
    value: Weight  # of a leaf
    place: int  # in a tree, where no two nodes merge; otherwise 0

    def __repr__(self) -> str:
        return f"<a node of height {self.height}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return (unique, (self.low, self.high)) if self.height else (unique_leaf, (self.value, self.place))


Edge = tuple[Weight, Node, Weight]

# The table holds its nodes weakly: a node leaves it as soon as no diagram uses it.
TABLE: WeakValueDictionary[tuple[object, object], Node] = WeakValueDictionary()


def unique(low: Edge, high: Edge) -> Node:
    """The one node with these two edges."""
    node = TABLE.get((low, high))
    if node is None:
        node = Node()
        node.low, node.high, node.height = low, high, 1 + (low[1].height or high[1].height)
        TABLE[low, high] = node
    return node


def unique_leaf(value: Weight, place: int = 0) -> Node:
    """The one leaf with this value. The leaves of a tree differ in `place`, and so all nodes above them differ."""
    node = TABLE.get((value, place))
    if node is None:
        node = Node()
        node.value, node.place, node.height = value, place, 0
        TABLE[value, place] = node
    return node


NOTHING: Edge = (ZERO, unique_leaf(ZERO), ZERO)
"""An edge that is left out: the zero vector, of any length."""


def is_zero(edge: Edge) -> bool:
    return edge[0] is ZERO and edge[2] is ZERO


def levels(edges: Iterable[Edge]) -> Iterator[list[Node]]:
    """The nodes under some edges of one height, level by level, each level from low to high. The last is leaves."""
    while level := list({edge[1]: None for edge in edges if edge != NOTHING}):
        yield level
        edges = [edge for node in level if node.height for edge in (node.low, node.high)]


def size(edges: Iterable[Edge]) -> int:
    """The number of interior nodes under some edges of one height."""
    return sum(len(level) for level in levels(edges) if level[0].height)


def weights(edges: Iterable[Edge]) -> Iterator[Weight]:
    """Every number in the diagram of each edge."""
    for edge in edges:
        yield from (edge[0], edge[2])
    for level in levels(edges):
        for node in level:
            yield from (*node.low[::2], *node.high[::2]) if node.height else (node.value,)
