"""Adding and multiplying diagrams, by recursion on their halves, with a cache.

Each recursive function is a generator. Where it would call itself, it yields the call, and `run` sends back the
result. So the calls wait in a list, and a diagram may be deeper than Python's own stack.
"""

from collections.abc import Generator
from typing import Any

from tutorlib.diagrams.budget import MAX_NODES
from tutorlib.diagrams.builder import Builder
from tutorlib.diagrams.table import Edge, is_zero
from tutorlib.diagrams.weights import ONE, ZERO
from tutorlib.errors import TooLargeError

Call = Generator[Any, Edge, Edge]

CACHE_PER_NODE = 5


def run(call: Call) -> Edge:
    """The result of a recursive call."""
    waiting = [call]
    result: Any = None
    while waiting:
        try:
            waiting.append(waiting[-1].send(result))
            result = None
        except StopIteration as finished:
            waiting.pop()
            result = finished.value
    return result


def add(builder: Builder, a: Edge, b: Edge) -> Call:
    """a + b = (a₀ + b₀, a₁ + b₁)."""
    if is_zero(a) or is_zero(b):
        return b if is_zero(a) else a
    numbers = builder.numbers
    if not a[1].height:
        return builder.leaf(numbers.plus(builder.value(a), builder.value(b)))
    factor = ONE
    if builder.rule == "qmdd":
        if a[1] is b[1]:
            return builder.scale(numbers.plus(a[0], b[0]), (ONE, a[1], ZERO))
        # p·f + q·g = p·(f + (q/p)·g), so one entry of the cache serves all multiples of a sum.
        factor, a, b = a[0], (ONE, a[1], ZERO), (numbers.over(b[0], a[0]), b[1], ZERO)
    key = ("+", a, b)
    result = builder.cache.get(key)
    if result is None:
        (a0, a1), (b0, b1) = builder.split(a), builder.split(b)
        result = builder.join((yield add(builder, a0, b0)), (yield add(builder, a1, b1)))
        _remember(builder, key, result)
    return builder.scale(factor, result)


def multiply(builder: Builder, a: Edge, b: Edge) -> Call:
    """A matrix times a vector or a matrix: block (i, k) of the result is aᵢ₀·b₀ₖ + aᵢ₁·b₁ₖ."""
    if is_zero(a) or is_zero(b):
        return builder.zero(b[1].height)
    if not a[1].height:
        return builder.leaf(builder.numbers.times(builder.value(a), builder.value(b)))
    (p, a), (q, b) = builder.factor(a), builder.factor(b)
    identity, key = builder.identity(a[1].height // 2), ("·", a, b)
    result = b if a == identity else a if b == identity else builder.cache.get(key)
    if result is None:
        split, square = builder.split, a[1].height == b[1].height
        b0, b1 = split(b)
        columns = list(zip(split(b0), split(b1), strict=True)) if square else [(b0, b1)]
        blocks = []
        for left, right in map(split, split(a)):
            for top, bottom in columns:
                block = builder.zero(top[1].height)
                if not (is_zero(left) or is_zero(top)):  # most blocks of a gate are zero
                    block = yield multiply(builder, left, top)
                if not (is_zero(right) or is_zero(bottom)):
                    block = yield add(builder, block, (yield multiply(builder, right, bottom)))
                blocks.append(block)
        result = builder.square(*blocks) if square else builder.join(*blocks)
        _remember(builder, key, result)
    return builder.scale(builder.numbers.times(p, q), result)


def path_off_identity(builder: Builder, matrix: Edge, qubits: int) -> str | None:
    """The path to the first entry of M − M₀₀·I that is not 0, or None if there is none."""
    corner = builder.value(builder.follow(matrix, [0] * 2 * qubits))
    edge = run(add(builder, matrix, builder.scale(builder.numbers.of(-corner.value), builder.identity(qubits))))
    if is_zero(edge):
        return None
    path = ""
    for _ in range(2 * qubits):
        low, high = builder.split(edge)
        path, edge = (path + "1", high) if is_zero(low) else (path + "0", low)
    return path


def _remember(builder: Builder, key: tuple[object, ...], result: Edge) -> None:
    builder.cache[key] = result
    if len(builder.cache) > CACHE_PER_NODE * max(builder.meter.budget.nodes, MAX_NODES):
        raise TooLargeError(
            f"One sum or product of diagrams has reached {len(builder.cache):,} partial results, and the budget is "
            f"{builder.meter.budget.nodes:,} nodes. Try another variable order, or method='wmc'."
        )
