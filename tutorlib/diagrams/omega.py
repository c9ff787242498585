"""Quick arithmetic for the numbers of Clifford+T circuits: (a + bω + cω² + dω³)/n, for ω = e^{iπ/4}.

Such a number is five ints without a common factor, with n > 0. Since ω⁴ = −1, each operation is one formula,
where `Exact` has to loop over terms of any kind.
"""

from math import gcd

from tutorlib.exact import Exact, field

Five = tuple[int, int, int, int, int]


def from_exact(value: Exact) -> Five | None:
    """The five ints of a number, or None if it holds a finer angle or another root than √2."""
    terms, order, n = value._sum
    if order > 4 or any(root > 1 for (root, _), _ in terms):
        return None
    parts = [0, 0, 0, 0]
    for (_, k), coefficient in terms:
        parts[k * 4 // order] = coefficient
    return parts[0], parts[1], parts[2], parts[3], n


def to_exact(x: Five) -> Exact:
    return Exact._of(field.canonical({(1, k): x[k] for k in range(4)}, 4, x[4]))


def _reduced(a: int, b: int, c: int, d: int, n: int) -> Five:
    common = gcd(n, a, b, c, d)
    return (a, b, c, d, n) if common == 1 else (a // common, b // common, c // common, d // common, n // common)


def plus(x: Five, y: Five) -> Five:
    (a, b, c, d, n), (e, f, g, h, m) = x, y
    return _reduced(a * m + e * n, b * m + f * n, c * m + g * n, d * m + h * n, n * m)


def times(x: Five, y: Five) -> Five:
    (a, b, c, d, n), (e, f, g, h, m) = x, y
    return _reduced(
        a * e - b * h - c * g - d * f,
        a * f + b * e - c * h - d * g,
        a * g + b * f + c * e - d * h,
        a * h + b * g + c * f + d * e,
        n * m,
    )


def inverse(x: Five) -> Five:
    """(a + bω + cω² + dω³)(a − bω + cω² − dω³) is p + qi, and that times p − qi is a whole number."""
    a, b, c, d, n = x
    p, q = a * a - c * c + 2 * b * d, 2 * a * c - b * b + d * d
    return times((a, -b, c, -d, 1), (n * p, 0, -n * q, 0, p * p + q * q))
