"""The numbers on a diagram, exact or rounded.

Each value is stored once, as a `Weight`. So comparing or hashing a weight costs no more than an address does,
and a product that comes up again is looked up and not worked out.
"""

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

from tutorlib.diagrams.budget import Meter
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Exact, Number, exact, field, phase

DEFAULT_TOLERANCE = 1e-13
MAX_INVERSE_BITS = 2**16
MAX_REMEMBERED = 100_000


class DivisionTooLargeError(TooLargeError):
    """An exact quotient would be too long to write down. A rule that never divides may still do."""


class Weight:
    """A number, with the count of its terms and of the bits in its longest part, which tell what it costs."""

    __slots__ = ("__weakref__", "bits", "terms", "value")

    def __init__(self, value: Number) -> None:
        self.value, self.terms, self.bits = value, 1, 1
        if isinstance(value, Exact):
            terms, _, denominator = value._sum
            self.terms, self.bits = len(terms), max(denominator, *[abs(c) for _, c in terms]).bit_length()

    def __reduce__(self) -> tuple[Any, ...]:
        return intern, (self.value,)


ZERO, ONE = Weight(0), Weight(1)  # ints, which mix with exact and rounded numbers alike

_WEIGHTS: WeakValueDictionary[object, Weight] = WeakValueDictionary(
    {exact(0)._sum: ZERO, exact(1)._sum: ONE, 0j: ZERO, 1 + 0j: ONE}
)


def intern(value: Exact | complex) -> Weight:
    """The one weight with this value."""
    key = value._sum if isinstance(value, Exact) else value
    weight = _WEIGHTS.get(key)
    if weight is None:
        weight = _WEIGHTS[key] = Weight(value)
    return weight


class Numbers:
    """Exact arithmetic on weights. It remembers its results for as long as one call lasts."""

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.sums: dict[tuple[Weight, Weight], Weight] = {}
        self.products: dict[tuple[Weight, Weight], Weight] = {}
        self.inverses: dict[Weight, Weight] = {}

    def of(self, value: Number) -> Weight:
        return intern(exact(value))

    def plus(self, a: Weight, b: Weight) -> Weight:
        if a is ZERO or b is ZERO:
            return b if a is ZERO else a
        total = self.sums.get((a, b))
        if total is None:
            self._pay(a.terms + b.terms, a.bits + b.bits)
            total = self.sums[a, b] = self._sum(a.value, b.value)
        return total

    def minus(self, a: Weight, b: Weight) -> Weight:
        return ZERO if a is b else self.plus(a, self.of(-b.value))

    def times(self, a: Weight, b: Weight) -> Weight:
        if a is ONE or b is ZERO:
            return b
        if b is ONE or a is ZERO:
            return a
        product = self.products.get((a, b))
        if product is None:
            self._pay(a.terms * b.terms, a.bits + b.bits)
            product = self.products[a, b] = self._product(a.value, b.value)
        return product

    def over(self, a: Weight, b: Weight) -> Weight:
        if a is b:
            return ONE
        if a is ZERO or b is ONE:
            return a
        if b not in self.inverses:
            self.inverses[b] = self._inverse(b)
        return self.times(a, self.inverses[b])

    def restart(self, in_use: Iterable[Weight]) -> None:
        """Forget all results, so that weights which no diagram uses are freed."""
        self.sums, self.products, self.inverses = {}, {}, {}

    @property
    def is_crowded(self) -> bool:
        return len(self.sums) + len(self.products) > MAX_REMEMBERED

    def _pay(self, terms: int, bits: int) -> None:
        self.meter.spend(3 + terms * (1 + bits * bits // 2**18) // 4)

    def _sum(self, a: Number, b: Number) -> Weight:
        return self.of(a + b)

    def _product(self, a: Number, b: Number) -> Weight:
        return self.of(a * b)

    def _inverse(self, weight: Weight) -> Weight:
        """1/weight. A sum whose angles differ by multiples of π/d has an inverse of d terms, each d times as long."""
        terms, order, _ = weight.value._sum
        turn = phase(Fraction(-terms[0][0][1], order))  # a fine angle that all terms share does no harm
        turned = (weight.value * turn)._sum
        if weight.terms == 1 or turned.order**2 * weight.bits <= MAX_INVERSE_BITS:
            self._pay(2 * turned.order**2 + 16, turned.order * weight.bits)
            try:
                return self.of(Exact._of(field.inverse(turned)) * turn)
            except TooLargeError:
                pass
        raise DivisionTooLargeError(
            "This diagram must divide by a weight whose exact inverse is too long, as happens with very fine angles. "
            "Use the rule 'add', which never divides, or floats: tolerance=1e-13."
        )


class Floats(Numbers):
    """Rounded arithmetic. A new value is replaced by an earlier one that is within `tolerance` of it.

    The tolerance is relative, so that 2⁻¹⁰⁰, an amplitude of 200 Hadamards, is not taken for zero. A sum is zero
    if one term is within the tolerance of minus the other. With tolerance 0, only equal floats are equal.
    """

    def __init__(self, meter: Meter, tolerance: float) -> None:
        self.meter, self.tolerance = meter, tolerance
        self.restart(())

    def restart(self, in_use: Iterable[Weight]) -> None:
        super().restart(in_use)
        self.cells: dict[tuple[int, int], list[Weight]] = {}
        for weight in dict.fromkeys([ONE, intern(-1 + 0j), *in_use] if self.tolerance else []):
            if weight is not ZERO:
                self.cells.setdefault(self._cells_near(weight.value)[0], []).append(weight)

    def of(self, value: Number) -> Weight:
        try:
            z = complex(value)
        except OverflowError:
            z = complex("inf")
        if z and not 1e-300 < math.hypot(z.real, z.imag) < 1e300:
            raise _out_of_range()
        if not z or not self.tolerance:
            return intern(z)
        near = self._cells_near(z)
        for cell in near:
            for weight in self.cells.get(cell, ()):
                if self._close(z, weight.value):
                    return weight
        self.cells.setdefault(near[0], []).append(weight := intern(z))
        return weight

    def _close(self, a: complex, b: complex) -> bool:
        return abs(a - b) <= self.tolerance * min(abs(a), abs(b))

    def _cells_near(self, z: complex) -> list[tuple[int, int]]:
        """The cell of log z in a grid, then the three others that can hold a value close to z."""
        at = cmath.log(z * (0.6 + 0.8j)) / (4 * max(self.tolerance, 1e-13))  # turned: log jumps at negative numbers
        x, y = round(at.real), round(at.imag)
        across, up = x + (1 if at.real > x else -1), y + (1 if at.imag > y else -1)
        return [(x, y), (across, y), (x, up), (across, up)]

    def _sum(self, a: Number, b: Number) -> Weight:
        return ZERO if self._close(a, -b) else self.of(a + b)

    def _product(self, a: Number, b: Number) -> Weight:
        if not a * b:
            raise _out_of_range()
        return self.of(a * b)

    def _inverse(self, weight: Weight) -> Weight:
        return intern(1 / weight.value)


def _out_of_range() -> TutorlibError:
    return TooLargeError(
        "A weight is not a number of size 10⁻³⁰⁰ to 10³⁰⁰, so floats cannot hold this diagram. Use exact numbers."
    )
