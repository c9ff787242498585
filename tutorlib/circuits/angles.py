"""Angles, which stay exact when they are a multiple of π/2ᵏ."""

from __future__ import annotations

import cmath
import math
import numbers
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import Exact, Number, phase
from tutorlib.exact.notation import times_pi

NUMERATOR_BITS = 20


@dataclass(frozen=True)
class Angle:
    """An angle in radians. `multiple` is the same angle divided by π, if that is exact."""

    radians: float
    multiple: Fraction | None = None

    @staticmethod
    def of(value: Any) -> Angle:
        """Read radians as j·π/2ᵏ, if they match that to two units in the last place for some |j| ≤ 2²⁰.

        The test is relative, so no small angle becomes zero, and π/2⁴⁰ is as exact as π/4.

        >>> Angle.of(0.7853981633974483), Angle.of(0.7854), Angle.of(1e-20)
        (π/4, 0.7854, 1e-20)
        """
        if isinstance(value, Angle):
            return value
        is_real = isinstance(value, numbers.Real | Exact)
        if not (is_real and abs(value) < 1e300):
            raise TutorlibError(f"An angle is a finite number of radians, like math.pi / 4, not {brief(value)}.")
        radians = float(value)
        mantissa, exponent = math.frexp(radians / math.pi)
        multiple = round(mantissa * 2**NUMERATOR_BITS) * Fraction(2) ** (exponent - NUMERATOR_BITS)
        near = abs(float(multiple) * math.pi - radians) <= 2 * math.ulp(radians)
        if radians == 0 or (near and abs(multiple) <= 2**NUMERATOR_BITS and abs(radians) > 1e-300):
            return Angle(float(multiple) * math.pi, multiple)
        return Angle(radians)

    def __neg__(self) -> Angle:
        return Angle(-self.radians, None if self.multiple is None else -self.multiple)

    def half(self) -> Angle:
        return Angle(self.radians / 2, None if self.multiple is None else self.multiple / 2)

    def phase(self) -> Number:
        """e^{i·angle}."""
        return cmath.exp(1j * self.radians) if self.multiple is None else phase(self.multiple)

    def cos(self) -> Number:
        return self.phase().real

    def sin(self) -> Number:
        return self.phase().imag

    def __repr__(self) -> str:
        return f"{self.radians:.4g}" if self.multiple is None else times_pi(self.multiple)
