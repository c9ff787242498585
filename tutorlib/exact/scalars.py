"""What the algorithms need from a number, whether it is exact or rounded."""

import numbers
from typing import Any

from tutorlib.exact.number import Exact, exact

Number = Any
"""An `Exact`, an int or a `Fraction`; or, where a circuit has no exact form, a float or a complex."""

TOLERANCE = 1e-9


def is_exact_number(value: Number) -> bool:
    return isinstance(value, Exact | numbers.Rational)


def abs2(value: Number) -> Number:
    """|value|², which turns an amplitude into a probability.

    >>> abs2(exact(-0.5))
    1/4
    """
    square = value * value.conjugate()
    return square if is_exact_number(square) else float(square.real)


def close(a: Number, b: Number) -> bool:
    """Equality: strict for two exact numbers, and to within 10⁻⁹ as soon as one is rounded."""
    if is_exact_number(a) and is_exact_number(b):
        return bool(a == b)
    return abs(complex(a) - complex(b)) <= TOLERANCE


def text(value: Number) -> str:
    """A number in plain text: in full if it is exact, and to four digits if not."""
    if is_exact_number(value):
        return repr(exact(value))
    z = complex(value)
    real, imaginary = (0.0 if abs(part) <= 1e-12 * abs(z) < float("inf") else part for part in (z.real, z.imag))
    if not imaginary:
        return f"{real:.4g}"
    return f"{real:.4g} {'-' if imaginary < 0 else '+'} {abs(imaginary):.4g}i" if real else f"{imaginary:.4g}i"


def latex(value: Number) -> str:
    return exact(value).latex() if is_exact_number(value) else text(value)
