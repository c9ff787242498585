"""Weights as floats, with a tolerance that says which of them count as equal."""

import cmath
import math
from collections.abc import Iterable

from tutorlib.diagrams.budget import Meter
from tutorlib.diagrams.weights import ONE, ZERO, Numbers, Weight, intern
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number

DEFAULT_TOLERANCE = 1e-13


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

    def _sum(self, a: Weight, b: Weight) -> Weight:
        return ZERO if self._close(a.value, -b.value) else self.of(a.value + b.value)

    def _product(self, a: Weight, b: Weight) -> Weight:
        if not a.value * b.value:
            raise _out_of_range()
        return self.of(a.value * b.value)

    def _inverse(self, weight: Weight) -> Weight:
        return intern(1 / weight.value)


def _out_of_range() -> TutorlibError:
    return TooLargeError(
        "A weight is not a number of size 10⁻³⁰⁰ to 10³⁰⁰, so floats cannot hold this diagram. Use exact numbers."
    )
