"""The numbers on a diagram, and exact arithmetic on them.

Each value is stored once, as a `Weight`. So comparing or hashing a weight costs no more than an address does,
and a product that comes up again is looked up and not worked out.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

from tutorlib.diagrams import omega
from tutorlib.diagrams.budget import Meter
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact, Number, exact, field, phase

MAX_INVERSE_BITS = 2**16
MAX_REMEMBERED = 100_000


class DivisionTooLargeError(TooLargeError):
    """An exact quotient would be too long to write down. A rule that never divides may still do."""


class Weight:
    """A number. `five` is its quick form, if it has one. `terms` and `bits` tell what it costs to calculate with."""

    __slots__ = ("__weakref__", "_value", "bits", "five", "terms")

    def __init__(self, value: Number, five: omega.Five | None = None) -> None:
        self._value, self.five, self.terms, self.bits = value, five, 1, 1
        if five:
            self.bits = max(max(five), -min(five)).bit_length()
        elif isinstance(value, Exact):
            terms, _, denominator = value._sum
            self.terms, self.bits = len(terms), max(denominator, *[abs(c) for _, c in terms]).bit_length()

    @property
    def value(self) -> Number:
        if self._value is None and self.five:
            self._value = omega.to_exact(self.five)
        return self._value

    def __reduce__(self) -> tuple[Any, ...]:
        return intern, (self.value,)


# Their values are ints, which mix with exact and rounded numbers alike.
ZERO, ONE = Weight(0, (0, 0, 0, 0, 1)), Weight(1, (1, 0, 0, 0, 1))

_WEIGHTS: WeakValueDictionary[object, Weight] = WeakValueDictionary()
_WEIGHTS[ZERO.five] = _WEIGHTS[0j] = ZERO
_WEIGHTS[ONE.five] = _WEIGHTS[1 + 0j] = ONE


def intern(value: Exact | complex) -> Weight:
    """The one weight with this value."""
    if not isinstance(value, Exact):
        return _stored(value, value, None)
    five = omega.from_exact(value)
    return _stored(five or value._sum, value, five)


def _quick(five: omega.Five) -> Weight:
    return _stored(five, None, five)


def _stored(key: object, value: Number, five: omega.Five | None) -> Weight:
    weight = _WEIGHTS.get(key)
    if weight is None:
        weight = _WEIGHTS[key] = Weight(value, five)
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
            total = self.sums[a, b] = self._sum(a, b)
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
            product = self.products[a, b] = self._product(a, b)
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
        self.meter.spend(2 + (terms + 4) * (1 + bits * bits // 2**19) // 6)

    def _sum(self, a: Weight, b: Weight) -> Weight:
        return _quick(omega.plus(a.five, b.five)) if a.five and b.five else self.of(a.value + b.value)

    def _product(self, a: Weight, b: Weight) -> Weight:
        return _quick(omega.times(a.five, b.five)) if a.five and b.five else self.of(a.value * b.value)

    def _inverse(self, weight: Weight) -> Weight:
        """1/weight. A sum whose angles differ by multiples of π/d has an inverse of d terms, each d times as long."""
        if weight.five:
            self._pay(4, 4 * weight.bits)
            return _quick(omega.inverse(weight.five))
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
