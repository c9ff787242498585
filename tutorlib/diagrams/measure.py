"""Probabilities and samples, in one pass over a diagram."""

import random
from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from tutorlib.diagrams.builder import Builder
from tutorlib.diagrams.table import Edge, is_zero
from tutorlib.diagrams.weights import ZERO, Weight
from tutorlib.errors import TutorlibError
from tutorlib.exact import Exact, Number, abs2, exact
from tutorlib.hooks import with_progress


def _masses(
    builder: Builder,
    root: Edge,
    outcome: str,
    square: Callable[[Weight], Any],
    plus: Callable[[Any, Any], Any] = Decimal.__add__,
    times: Callable[[Any, Any], Any] = Decimal.__mul__,
) -> Callable[[Edge], Any]:
    """The *mass* of each edge: the sum of the squares of its entries that match the rest of `outcome`.

    A node's mass is that of the edges which the outcome allows, and a weight multiplies it by its square.
    """
    layers: list[dict[Edge, list[Edge]]] = []
    edges, square = [root], cache(square)
    for wanted in outcome:
        parts, side = builder.distinct(edges), {"0": slice(1), "1": slice(1, 2), "*": slice(2)}[wanted]
        layers.append({part: list(builder.split(part))[side] for part in parts})
        builder.meter.spend(len(parts))
        edges = [half for halves in layers[-1].values() for half in halves]
    known = {part: square(builder.value(part)) for part in builder.distinct(edges)}

    def mass(edge: Edge) -> Any:
        weight, part = builder.factor(edge)
        return square(ZERO) if is_zero(edge) else times(square(weight), known[part])

    for layer in reversed(layers):
        for part, halves in layer.items():
            known[part] = plus(*map(mass, halves)) if len(halves) == 2 else mass(halves[0])
    return mass


def _rounded_square(weight: Weight) -> Decimal:
    """|weight|² as a decimal, since the mass of a node over 2,000 qubits can be too large for a float."""
    if not isinstance(weight.value, Exact):
        return Decimal(abs(weight.value)) ** 2
    square = abs2(weight.value)
    shift = max(q.numerator.bit_length() - q.denominator.bit_length() for q, _, _ in square.terms)
    return Decimal(float(square / Fraction(2) ** shift)) * Decimal(2) ** shift


def probability(builder: Builder, root: Edge, outcome: str, is_exact: bool) -> Number:
    """The sum of the squares of the entries that match `outcome`, which is written in the order of the levels."""
    if not is_exact:
        return float(_masses(builder, root, outcome, _rounded_square)(root))
    numbers = builder.numbers

    def square(weight: Weight) -> Weight:
        return numbers.times(weight, numbers.of(weight.value.conjugate()))

    return exact(_masses(builder, root, outcome, square, numbers.plus, numbers.times)(root).value)


def sample(builder: Builder, root: Edge, qubits: int, shots: int, rng: random.Random) -> Counter[str]:
    """Walk down from the root, and take each edge in proportion to its mass. Shots that agree walk together."""
    mass = _masses(builder, root, "*" * qubits, _rounded_square)
    if not mass(root):
        raise TutorlibError("The zero vector has no outcomes to sample. Give at least one entry that is not 0.")

    @cache
    def fork(edge: Edge) -> tuple[float, Edge, Edge]:
        low, high = builder.split(edge)
        return float(mass(low) / (mass(low) + mass(high))), builder.factor(low)[1], builder.factor(high)[1]

    groups = [("", builder.factor(root)[1], shots)] if shots else []
    for _ in with_progress(range(qubits), "Qubits"):
        longer = []
        for bits, edge, count in groups:
            share, low, high = fork(edge)
            zeros = sum(rng.random() < share for _ in range(count))
            longer += [(bits + "0", low, zeros), (bits + "1", high, count - zeros)]
        groups = [group for group in longer if group[2]]
    return Counter({bits: count for bits, _, count in groups})
