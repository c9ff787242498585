"""`Exact`, the number type of the course."""

from __future__ import annotations

import cmath
import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tutorlib.errors import InexactError, TutorlibError, brief
from tutorlib.exact import field, notation
from tutorlib.exact.field import Sum

MAX_DECIMAL_DIGITS = 9


def _arithmetic(operation: Callable[[Sum, Sum], Sum]) -> Callable[[Exact, Any], Exact]:
    """An operator that takes exact numbers, ints and fractions, and refuses floats."""

    def method(self: Exact, other: Any) -> Exact:
        if isinstance(other, Exact | numbers.Rational):
            return Exact._of(operation(self._sum, exact(other)._sum))
        if isinstance(other, numbers.Complex):
            raise InexactError(
                f"The exact number {self} met the float {other}, and the two do not mix. To stay exact, use "
                "whole numbers, Fraction(1, 2), sqrt(2), identity(n) and zeros(n). To round, use float(x)."
            )
        return NotImplemented

    return method


def _comparison(holds: Callable[[int, int], bool]) -> Callable[[Exact, Any], bool]:
    def method(self: Exact, other: Any) -> bool:
        if isinstance(other, float):
            if not math.isfinite(other):
                return not math.isnan(other) and holds(0, 1 if other > 0 else -1)
            other = Fraction(other)
        if not isinstance(other, Exact | numbers.Rational):
            return NotImplemented
        return holds((self - other).sign(), 0)

    return method


def _divide(a: Sum, b: Sum) -> Sum:
    if not b.terms:
        raise ZeroDivisionError("division by zero")
    return field.multiply(a, field.inverse(b))


class Exact:
    """An immutable number made of fractions, square roots of fractions, and phases such as i and e^{iπ/4}.

    Equal numbers have one representation, so `==` and `hash` need no tolerance.

    >>> sqrt(2) * sqrt(6)
    2√3
    >>> abs((1 + OMEGA) / 2) ** 2
    1/2 + √2/4
    """

    __slots__ = ("_sum",)
    _sum: Sum

    def __new__(cls, value: Any = 0) -> Exact:
        return exact(value)

    @staticmethod
    def _of(value: Sum) -> Exact:
        number = object.__new__(Exact)
        object.__setattr__(number, "_sum", value)
        return number

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("An exact number cannot be changed.")

    def __reduce__(self) -> tuple[Callable[[Sum], Exact], tuple[Sum]]:
        return Exact._of, (self._sum,)

    __add__ = __radd__ = _arithmetic(field.add)
    __sub__ = _arithmetic(lambda a, b: field.add(a, field.negate(b)))
    __rsub__ = _arithmetic(lambda a, b: field.add(b, field.negate(a)))
    __mul__ = __rmul__ = _arithmetic(field.multiply)
    __truediv__ = _arithmetic(_divide)
    __rtruediv__ = _arithmetic(lambda a, b: _divide(b, a))
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)

    def __neg__(self) -> Exact:
        return Exact._of(field.negate(self._sum))

    def __pos__(self) -> Exact:
        return self

    def __pow__(self, exponent: Any) -> Exact:
        if 2 * exponent != int(2 * exponent):
            raise InexactError(f"An exact power is whole or a half, not {exponent}. Round with float(x).")
        base, power = (self, int(exponent)) if exponent == int(exponent) else (self.sqrt(), int(2 * exponent))
        base, result = base if power >= 0 else 1 / base, ONE
        for digit in bin(abs(power))[2:]:
            result = result * result * base if digit == "1" else result * result
        return result

    def __abs__(self) -> Exact:
        if self.is_real:
            return -self if self.sign() < 0 else self
        # If the angle is one that this type can hold, turning back by it leaves a real number.
        steps = 4 * self._sum.order
        turned = self * phase(Fraction(-round(Fraction(cmath.phase(self) / math.pi) * steps), steps))
        return abs(turned) if turned.is_real else (self * self.conjugate()).sqrt()

    def sqrt(self) -> Exact:
        """The square root, of a rational number only."""
        if not self.is_rational:
            raise InexactError(
                f"Only a fraction has an exact square root here, and {self} is none. "
                "For |x|² use abs2(x). To round, use float(x) or complex(x)."
            )
        return Exact._of(field.square_root(self.as_fraction()))

    def conjugate(self) -> Exact:
        return Exact._of(field.conjugate(self._sum))

    @property
    def real(self) -> Exact:
        return Exact._of(field.real_part(self._sum))

    @property
    def imag(self) -> Exact:
        return Exact._of(field.imaginary_part(self._sum))

    @property
    def is_real(self) -> bool:
        return self._sum == field.conjugate(self._sum)

    @property
    def is_rational(self) -> bool:
        return all(key == (1, 0) for key, _ in self._sum.terms)

    @property
    def terms(self) -> list[tuple[Fraction, int, Fraction]]:
        """The canonical form: a triple (q, m, θ) for each term q·√m·e^{iπθ}."""
        terms, order, denominator = self._sum
        return [(Fraction(c, denominator), m, Fraction(k, order)) for (m, k), c in terms]

    def as_fraction(self) -> Fraction:
        if not self.is_rational:
            raise InexactError(f"{self} is not a fraction. To round it, use float(x) or complex(x).")
        return Fraction(sum(c for _, c in self._sum.terms), self._sum.denominator)

    def sign(self) -> int:
        """−1, 0 or 1. Right however close to zero the number is."""
        if self.is_rational:
            return sum(1 if c > 0 else -1 for _, c in self._sum.terms)
        return self._evaluate()[1]

    def _evaluate(self) -> tuple[float, int]:
        if not self.is_real:
            raise InexactError(f"{self} is not a real number. Use complex(x), x.real or abs2(x).")
        return field.evaluate(self._sum)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Exact):
            return self._sum == other._sum
        if isinstance(other, numbers.Complex):  # as with Fraction, a float is equal only if it is not rounded
            if other.imag:
                return self.real == other.real and self.imag == other.imag
            return self.is_rational and bool(self.as_fraction() == other.real)
        return NotImplemented

    def __hash__(self) -> int:
        terms, order, _ = self._sum
        if order > 2 or (terms and terms[-1][0][0] > 1):
            return hash(self._sum)
        if order == 1:
            return hash(self.as_fraction())
        try:
            return hash(complex(self))  # x + iy can equal a Python complex, and must then hash like it
        except OverflowError:
            return hash(self._sum)

    def __bool__(self) -> bool:
        return bool(self._sum.terms)

    def __float__(self) -> float:
        return float(self.as_fraction()) if self.is_rational else self._evaluate()[0]

    def __complex__(self) -> complex:
        return complex(float(self)) if self.is_real else complex(float(self.real), float(self.imag))

    def __int__(self) -> int:
        return int(self.as_fraction() if self.is_rational else float(self))

    def __round__(self, digits: int | None = None) -> float:
        return round(float(self), digits)

    def __format__(self, spec: str) -> str:
        if spec[-1:] in tuple("eEfFgG%"):
            return format(float(self) if self.is_real else complex(self), spec)
        return format(repr(self), spec)

    def __repr__(self) -> str:
        return notation.write(self._sum, latex=False)

    def latex(self) -> str:
        return notation.write(self._sum, latex=True)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"


def exact(value: Any) -> Exact:
    """An int, a fraction or a short decimal as an exact number.

    A float is read as the decimal that was typed. One with more than nine digits has surely been rounded,
    and is refused.

    >>> exact(0.1) + exact("2/5")
    1/2
    """
    if isinstance(value, Exact):
        return value
    if isinstance(value, numbers.Rational):
        return Exact._of(field.term(Fraction(int(value.numerator), int(value.denominator))))
    if isinstance(value, numbers.Real):
        decimal = Decimal(str(value)).normalize()
        if not decimal.is_finite() or len(decimal.as_tuple().digits) > MAX_DECIMAL_DIGITS:
            raise InexactError(
                f"{value} is rounded, so it has no exact value. Write it like Fraction(1, 3) or 1 / sqrt(2), "
                "with the sqrt of tutorlib.exact."
            )
        return exact(Fraction(decimal))
    if isinstance(value, numbers.Complex):
        return exact(value.real) + IMAG * exact(value.imag)
    try:
        return exact(Fraction(value))
    except (TypeError, ValueError, ArithmeticError):
        raise TutorlibError(f"{brief(value)} is not a number. Give an int, a Fraction or a decimal.") from None


def sqrt(value: Any) -> Exact:
    """The exact square root of a fraction.

    >>> sqrt(0.75)
    √3/2
    """
    return exact(value).sqrt()


def phase(theta: Fraction | int) -> Exact:
    """e^{iπθ}, for a θ whose denominator is a power of two.

    >>> phase(Fraction(1, 2))
    i
    """
    theta = exact(theta).as_fraction()
    if theta.denominator & (theta.denominator - 1):
        raise InexactError(f"e^(iπ·{theta}) is not exact here: the denominator must be a power of two.")
    return Exact._of(field.term(1, 1, theta))


ZERO, ONE = exact(0), exact(1)
IMAG = phase(Fraction(1, 2))
OMEGA = phase(Fraction(1, 4))
