"""The numbers on a LIMDD's edges: exact, or complex floats that count as equal when they round alike."""

import cmath
import math
from typing import Any

from tutorlib.errors import TooLargeError
from tutorlib.exact import ONE, Exact, Number
from tutorlib.pauli.strings import POWERS_OF_I

GRID = 2**38  # floats that agree to about one part in this many are the same weight
MAX_WEIGHT_TERMS = 128
MAX_WEIGHT_BITS = 2**15

Key = tuple[Any, ...]


def key(weight: Number) -> Key:
    """What equal weights share. It hashes quickly, and of w and −w, the one that looks positive has the larger."""
    if isinstance(weight, Exact):
        return weight._sum
    angle = round(cmath.phase(weight) / math.pi * GRID)
    return -round(math.log(abs(weight)) * GRID), -abs(angle), angle if angle > -GRID else GRID


def times(a: Number, b: Number) -> Number:
    """a·b. Most weights are 1, and an exact product takes time even then."""
    return b if a is ONE else a if b is ONE else a * b


def turned(weight: Number, power: int) -> Number:
    """weight·i^power."""
    if not power:
        return weight
    if power == 2:
        return -weight
    return times(weight, POWERS_OF_I[power]) if isinstance(weight, Exact) else weight * 1j**power


def plus(a: Number, b: Number) -> Number:
    """a + b. Where floats cancel, what is left is rounding error, and counts as 0."""
    total = a + b
    return total if isinstance(total, Exact) or abs(total) * GRID > abs(a) else 0


def negligible(a: Number, b: Number) -> bool:
    """Whether a is a float so much smaller than b that the square of their ratio would overflow."""
    return not isinstance(a, Exact) and abs(a) <= 1e-150 * abs(b)


def ratio(a: Number, b: Number) -> Number:
    """a/b. Exact quotients can grow without end, so one past the budget is refused."""
    if not isinstance(a, Exact):
        return a / b
    if a == b:
        return ONE
    try:
        quotient = a if b is ONE else a / b
    except TooLargeError:
        raise _too_long() from None
    terms = quotient._sum.terms
    if len(terms) > MAX_WEIGHT_TERMS or (len(terms) > 4 and sum(c.bit_length() for _, c in terms) > MAX_WEIGHT_BITS):
        raise _too_long()
    return quotient


def _too_long() -> TooLargeError:
    return TooLargeError(
        f"An exact weight of this LIMDD is past the budget of {MAX_WEIGHT_TERMS} terms and {MAX_WEIGHT_BITS:,} bits: "
        "dividing makes fine angles grow. Use method='vector' or method='wmc', which never divide, or round "
        "with Limdd.from_circuit(circuit, exact=False)."
    )


def cost(weight: Number) -> int:
    """The time that arithmetic with this weight adds to a step, in steps. One short term adds nothing."""
    if not isinstance(weight, Exact):
        return 0
    terms, _, denominator = weight._sum
    return len(terms) - 1 + len(terms) ** 2 * (1 + denominator.bit_length() ** 2 // 2**15) // 16


def log_size(weight: Number) -> float:
    """log |weight|, even for an exact weight outside the range of floats."""
    if not isinstance(weight, Exact):
        return math.log(abs(weight))
    scale = max(abs(q) for q, _, _ in weight.terms)
    return math.log(abs(complex(weight / scale))) + math.log(scale.numerator) - math.log(scale.denominator)
