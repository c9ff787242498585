"""The one algorithm: join halves from the leaves up, under a rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

from tutorlib.diagrams import table
from tutorlib.diagrams.budget import Budget, Meter
from tutorlib.diagrams.floats import Floats
from tutorlib.diagrams.rules import RULES
from tutorlib.diagrams.table import NOTHING, Edge, is_zero, unique_leaf
from tutorlib.diagrams.weights import ONE, ZERO, Numbers, Weight
from tutorlib.exact import Number
from tutorlib.hooks import with_progress


class Builder:
    """The rule, numbers, budget and cache of one call. No diagram keeps its builder, so all this is freed after."""

    def __init__(self, rule: str, tolerance: float | None, budget: Budget, given: Sequence[Edge] = ()) -> None:
        self.rule, self.meter = rule, Meter(budget, size=table.size(given))
        _, self.leaf, self._join = RULES[rule]
        self.numbers = Numbers(self.meter) if tolerance is None else Floats(self.meter, tolerance)
        self.numbers.restart(weight for edge in given for weight in table.weights([edge]))
        self.cache: dict[tuple[object, ...], Edge] = {}
        self._zeros, self._identities = [NOTHING], [self.leaf(ONE)]

    def join(self, low: Edge, high: Edge) -> Edge:
        """The edge of the vector that has these two halves."""
        self.meter.spend(1)
        return self._join(self.numbers, low, high)

    def split(self, edge: Edge) -> tuple[Edge, Edge]:
        """The edges of the two halves of a vector: the opposite of `join`."""
        weight, node, offset = edge
        if not node.height:
            return NOTHING, NOTHING
        if weight is ONE and offset is ZERO:
            return node.low, node.high
        times, plus = self.numbers.times, self.numbers.plus
        (p, low, a), (q, high, b) = node.low, node.high
        if a is b is ZERO:
            return (times(weight, p), low, offset), (times(weight, q), high, offset)
        low_offset, high_offset = plus(times(weight, a), offset), plus(times(weight, b), offset)
        return (times(weight, p), low, low_offset), (times(weight, q), high, high_offset)

    def value(self, edge: Edge) -> Weight:
        """The number that an edge to a leaf stands for."""
        return self.numbers.plus(self.numbers.times(edge[0], edge[1].value), edge[2])

    def rows(self, entries: Iterable[Number]) -> Iterator[list[Edge]]:
        """The edges of all single entries, then of all pairs, and so on up to the one edge of the whole vector."""
        values = [self.numbers.of(entry) for entry in entries]
        if self.rule == "tree":
            row = [(ONE, unique_leaf(value, place), ZERO) for place, value in enumerate(values, 1)]
        else:
            row = [self.leaf(value) for value in values]
        yield row
        size = 0
        while len(row) > 1:
            pairs = with_progress(zip(row[::2], row[1::2], strict=True), "Nodes", len(row) // 2)
            row = [self.join(low, high) for low, high in pairs]
            size += len({edge[1] for edge in row if edge[1].height})
            self.meter.weigh(size)
            yield row

    def square(self, top_left: Edge, top_right: Edge, bottom_left: Edge, bottom_right: Edge) -> Edge:
        """The matrix with these quadrants. It takes two levels: a bit of the row, then a bit of the column."""
        return self.join(self.join(top_left, top_right), self.join(bottom_left, bottom_right))

    def zero(self, height: int) -> Edge:
        while len(self._zeros) <= height:
            self._zeros.append(self.join(self._zeros[-1], self._zeros[-1]))
        return self._zeros[height]

    def identity(self, qubits: int) -> Edge:
        while len(self._identities) <= qubits:
            block, zero = self._identities[-1], self.zero(2 * len(self._identities) - 2)
            self._identities.append(self.square(block, zero, zero, block))
        return self._identities[qubits]

    def factor(self, edge: Edge) -> tuple[Weight, Edge]:
        """A weight and an edge whose product is `edge`. In a QMDD, all multiples of a vector give the same edge."""
        if self.rule == "qmdd" and edge[0] is not ZERO:
            return edge[0], (ONE, edge[1], ZERO)
        return ONE, edge

    def scale(self, weight: Weight, edge: Edge) -> Edge:
        """A multiple of a vector. In a QMDD that changes one weight; otherwise it changes every leaf."""
        if weight is ONE or weight is ZERO:
            return edge if weight is ONE else self.zero(edge[1].height)
        times = self.numbers.times
        if self.rule == "qmdd":
            return times(weight, edge[0]), edge[1], ZERO
        return self.under([edge], 0, lambda ends: [self.leaf(times(weight, self.value(end))) for end in ends])[0]

    def under(self, edges: list[Edge], height: int, change: Callable[[list[Edge]], list[Edge]]) -> list[Edge]:
        """The same vectors, with a linear map applied to each part of this height. `change` maps the distinct parts."""
        layers, parts = [], self.distinct(edges)
        while parts and parts[0][1].height > height:
            layers.append({part: self.split(part) for part in parts})
            self.meter.spend(len(parts))
            parts = self.distinct(half for halves in layers[-1].values() for half in halves)
        new = dict(zip(parts, change(parts), strict=True))

        def renewed(edge: Edge) -> Edge:
            weight, part = self.factor(edge)
            return edge if is_zero(edge) else self.scale(weight, new[part])

        for layer in reversed(layers):
            new = {part: self.join(renewed(low), renewed(high)) for part, (low, high) in layer.items()}
        return [renewed(edge) for edge in edges]

    def distinct(self, edges: Iterable[Edge]) -> list[Edge]:
        """The edges that are not zero, once each, without their factors."""
        return list({self.factor(edge)[1]: None for edge in edges if not is_zero(edge)})

    def values(self, edge: Edge, height: int) -> list[Weight]:
        """Every entry of a vector of this height, from low to high: the opposite of `rows`."""
        edges = [edge]
        for _ in range(height):
            edges = [half for edge in edges for half in self.split(edge)]
        return [self.value(edge) for edge in edges]

    def follow(self, edge: Edge, bits: Iterable[int]) -> Edge:
        """The edge at the end of a path."""
        return reduce(lambda at, bit: self.split(at)[bit], bits, edge)

    def settle(self, edges: list[Edge]) -> None:
        """After an operation: drop the cache, and hold the result to the budget."""
        self.cache.clear()
        if self.numbers.is_crowded:
            self.numbers.restart(table.weights(edges))
        self.meter.settle(lambda: table.size(edges), edges[0][1].height if edges else 0)
