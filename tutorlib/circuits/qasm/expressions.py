"""The arithmetic in an angle. Fractions and multiples of π stay exact, and nothing is run as Python."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.qasm.limits import MAX_DIGITS, MAX_EXACT_BITS, Fault, PastLimit


class Multiple(NamedTuple):
    """factor · π^power, exactly."""

    factor: Fraction
    power: int = 0

    def __float__(self) -> float:
        return _not_lost(float(self.factor) * math.pi**self.power, bool(self.factor))


class Operation(NamedTuple):
    symbol: str
    operands: int


Value = Multiple | float
Expression = Sequence[Value | str | Operation]
"""Numbers, names and operations, with each operation after its operands. So evaluation needs no recursion."""

PI = Multiple(Fraction(1), 1)
FUNCTIONS: dict[str, Callable[[float], float]] = {
    name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "exp", "sqrt")
} | {"ln": math.log}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}


def literal(digits: str) -> Value:
    """A number as it was typed."""
    if len(digits) > MAX_DIGITS:
        raise PastLimit(f"a number has {len(digits):,} digits, and the limit is {MAX_DIGITS:,}. Round it.")
    if abs(int(digits.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise PastLimit(f"the exponent of a number is past the limit of {MAX_DIGITS:,}. Use a smaller one.")
    return Multiple(Fraction(digits))


def evaluate(expression: Expression, parameters: Mapping[str, Value]) -> Value:
    stack: list[Value] = []
    try:
        for item in expression:
            if not isinstance(item, Operation):
                stack.append(parameters[item] if isinstance(item, str) else item)
            elif item.operands == 1:
                stack.append(_unary(item.symbol, stack.pop()))
            else:
                right = stack.pop()
                stack.append(_binary(item.symbol, stack.pop(), right))
    except ZeroDivisionError:
        raise Fault("an angle divides by zero. Correct the expression.") from None
    except ValueError:
        raise Fault("an angle has no real value, like sqrt(-1) or ln(0). Correct the expression.") from None
    except OverflowError:
        raise _too_large() from None
    return stack.pop()


def as_angle(value: Value) -> Angle:
    """Exact for j·π/2ᵏ, whether it is written with pi or as a decimal that `Angle.of` recognises."""
    try:
        if isinstance(value, Multiple) and value.power == 1 and value.factor.denominator.bit_count() == 1:
            angle = Angle(float(value.factor) * math.pi, value.factor)
            if abs(angle.radians) < 1e300:
                return angle
        elif abs(float(value)) < 1e300:
            return Angle.of(float(value))
    except OverflowError:
        pass
    raise _too_large()


def _unary(symbol: str, value: Value) -> Value:
    if symbol in FUNCTIONS:
        return _not_lost(FUNCTIONS[symbol](float(value)), symbol == "exp")
    return Multiple(-value.factor, value.power) if isinstance(value, Multiple) else -value


def _binary(symbol: str, left: Value, right: Value) -> Value:
    if isinstance(left, Multiple) and isinstance(right, Multiple):
        result = _exactly(symbol, left, right)
        if result is not None and _bits(result) <= MAX_EXACT_BITS:
            return result
    a, b = float(left), float(right)
    return _not_lost(_OPERATORS[symbol](a, b), symbol in "*/^" and bool(a and b))


def _exactly(symbol: str, left: Multiple, right: Multiple) -> Multiple | None:
    (a, m), (b, n) = left, right
    if symbol in "+-":
        return Multiple(_OPERATORS[symbol](a, b), m if a else n) if m == n or not (a and b) else None
    if symbol in "*/":
        return Multiple(a * b, m + n) if symbol == "*" else Multiple(a / b, m - n)
    if n == 0 and b.denominator == 1 and abs(b) * max(1, _bits(left) - 1) <= MAX_EXACT_BITS:
        return Multiple(a ** int(b), m * int(b))
    return None


def _bits(value: Multiple) -> int:
    return max(value.factor.numerator.bit_length(), value.factor.denominator.bit_length(), abs(value.power))


def _not_lost(rounded: float, is_nonzero: bool) -> float:
    if not math.isfinite(rounded):
        raise _too_large()
    if is_nonzero and not rounded:
        raise PastLimit("a number in an angle is too small for a float, and would become 0. Remove the gate.")
    return rounded


def _too_large() -> PastLimit:
    return PastLimit("a number in an angle is past the limit of 1e300. Write the angle between -2*pi and 2*pi.")
