"""The arithmetic under `Exact`: sums of terms q·√m·e^{iπθ}, kept in one canonical form.

q is rational, m is odd and squarefree, and θ in [0, 1) has a power of two as its denominator. Such
terms are linearly independent, so two sums are equal exactly when their coefficients are.
√2 needs no m of its own, since it is e^{iπ/4} − e^{3iπ/4}.
"""

from fractions import Fraction
from functools import lru_cache
from math import gcd, isqrt, lcm
from typing import NamedTuple

from tutorlib.errors import TooLargeError

MAX_INVERSE_TERMS = 1024
MAX_INVERSE_PRODUCTS = 2**17
MAX_TRIAL_DIVISOR = 10**6


class Sum(NamedTuple):
    """Σ c·√m·e^{iπk/order} / denominator, over the terms ((m, k), c). Whole numbers throughout, for speed."""

    terms: tuple[tuple[tuple[int, int], int], ...]
    order: int
    denominator: int


def canonical(terms: dict[tuple[int, int], int], order: int, denominator: int) -> Sum:
    """Drop zeros, sort, and make the order and the denominator as small as they can be."""
    common, step = denominator, order
    for (_, k), c in terms.items():
        if c:
            common, step = gcd(common, c), gcd(step, k)
    reduced = sorted([((m, k // step), c // common) for (m, k), c in terms.items() if c])
    return Sum(tuple(reduced), order // step, denominator // common)


def term(q: Fraction | int, m: int = 1, theta: Fraction | int = 0) -> Sum:
    """q·√m·e^{iπθ}."""
    half_turns, k = divmod(theta.numerator, theta.denominator)
    return canonical({(m, k): -q.numerator if half_turns % 2 else q.numerator}, theta.denominator, q.denominator)


def add(a: Sum, b: Sum) -> Sum:
    order, denominator = max(a.order, b.order), lcm(a.denominator, b.denominator)
    terms: dict[tuple[int, int], int] = {}
    for part in (a, b):
        stretch, scale = order // part.order, denominator // part.denominator
        for (m, k), c in part.terms:
            key = (m, k * stretch)
            terms[key] = terms.get(key, 0) + c * scale
    return canonical(terms, order, denominator)


def multiply(a: Sum, b: Sum) -> Sum:
    order = max(a.order, b.order)
    stretch_a, stretch_b = order // a.order, order // b.order
    terms: dict[tuple[int, int], int] = {}
    for (m, j), c in a.terms:
        for (n, k), d in b.terms:
            square = gcd(m, n)  # √m·√n = square·√(mn/square²)
            angle, coefficient = j * stretch_a + k * stretch_b, c * d * square
            if angle >= order:  # e^{iπ} = −1
                angle, coefficient = angle - order, -coefficient
            key = (m * n // (square * square), angle)
            terms[key] = terms.get(key, 0) + coefficient
    return canonical(terms, order, a.denominator * b.denominator)


def negate(a: Sum) -> Sum:
    return Sum(tuple([(key, -c) for key, c in a.terms]), a.order, a.denominator)


def conjugate(a: Sum) -> Sum:
    """e^{−iπθ} = −e^{iπ(1−θ)}."""
    terms = [((m, a.order - k), -c) if k else ((m, k), c) for (m, k), c in a.terms]
    return Sum(tuple(sorted(terms)), a.order, a.denominator)


def real_part(a: Sum) -> Sum:
    return multiply(add(a, conjugate(a)), term(Fraction(1, 2)))


def imaginary_part(a: Sum) -> Sum:
    return real_part(multiply(a, term(-1, 1, Fraction(1, 2))))


@lru_cache(maxsize=1024)
def inverse(a: Sum) -> Sum:
    """1/a, by the school trick 1/(x + y) = (x − y)/(x² − y²), until one term is left below the line."""
    above, below = term(1), a
    while len(below.terms) > 1:
        unturn = term(1, 1, Fraction(-below.terms[0][0][1], below.order))  # a phase that all terms share is no obstacle
        above, below = multiply(above, unturn), multiply(below, unturn)
        partner = _partner(below)
        if len(partner.terms) * max(len(above.terms), len(below.terms)) > MAX_INVERSE_PRODUCTS:
            raise _too_fine()
        above, below = multiply(above, partner), multiply(below, partner)
        if len(above.terms) > MAX_INVERSE_TERMS:
            raise _too_fine()
    [((m, k), c)] = below.terms
    return multiply(above, term(Fraction(below.denominator, c * m), m, Fraction(-k, below.order)))


def _partner(a: Sum) -> Sum:
    """For a = x + y, the number x − y, where y holds the finest angles or else one of the square roots."""
    root = max(m for (m, _), _ in a.terms)
    for (m, _), _ in a.terms:  # shrink the root until each m is a multiple of it or shares no factor with it
        root = gcd(root, m) if gcd(root, m) > 1 else root
    flip = [k % 2 == 1 if a.order > 1 else m % root == 0 for (m, k), _ in a.terms]
    terms = [(key, -c if flipped else c) for (key, c), flipped in zip(a.terms, flip, strict=True)]
    return Sum(tuple(terms), a.order, a.denominator)


def _too_fine() -> TooLargeError:
    return TooLargeError(
        f"Dividing exactly by this number is past the budget of {MAX_INVERSE_TERMS} terms: it holds a very "
        "fine angle or many different roots. Round it with complex(x), and divide by that."
    )


ROOT_TWO = add(term(1, 1, Fraction(1, 4)), term(-1, 1, Fraction(3, 4)))


def square_root(q: Fraction) -> Sum:
    """√q, from √(n/d) = √(nd)/d."""
    if q == 0:
        return term(0)
    (top, m), (bottom, n) = _split_square(abs(q.numerator)), _split_square(q.denominator)
    inside = m * n
    root = term(Fraction(top, bottom * n), inside if inside % 2 else inside // 2, Fraction(q < 0, 2))
    return root if inside % 2 else multiply(root, ROOT_TWO)


def _split_square(n: int) -> tuple[int, int]:
    """The pair (s, m) for which n = s²·m and m is squarefree."""
    s, m, p = 1, 1, 2
    while p**3 <= n and isqrt(n) ** 2 != n:
        while n % p and p**3 <= n:
            p += 1
            if p > MAX_TRIAL_DIVISOR:
                raise TooLargeError("This number is too hard to factor for an exact root. Use math.sqrt.")
        while n % p == 0:
            n //= p
            s, m = (s * p, m // p) if m % p == 0 else (s, m * p)
    # What is left is a square, or has at most two prime factors.
    return (s * isqrt(n), m) if isqrt(n) ** 2 == n else (s, m * n)


@lru_cache(maxsize=1024)
def evaluate(a: Sum) -> tuple[float, int]:
    """The nearest float to a real sum, and its sign. Precision grows until cancellation cannot matter."""
    import mpmath

    if not a.terms:
        return 0.0, 0
    precision = 128
    while True:
        with mpmath.workprec(precision):
            sizes = [c * mpmath.sqrt(m) / a.denominator for (m, _), c in a.terms]
            cosines = [mpmath.cospi(mpmath.mpf(k) / a.order) for (_, k), _ in a.terms]
            total = mpmath.fdot(sizes, cosines)
            if abs(total) > mpmath.ldexp(mpmath.fsum(sizes, absolute=True), 80 - precision):
                return float(total), 1 if total > 0 else -1
        precision *= 2
