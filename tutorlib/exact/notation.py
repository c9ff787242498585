"""Exact numbers written as a person would write them, in plain text and in LaTeX."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tutorlib.exact import field
from tutorlib.exact.field import Sum

QUARTER, HALF = Fraction(1, 4), Fraction(1, 2)


class Piece(NamedTuple):
    """q·√root·cos(π·cosine)·e^{iπ·angle}."""

    q: Fraction
    root: int
    cosine: Fraction = Fraction(0)
    angle: Fraction = Fraction(0)


@lru_cache(maxsize=1024)
def write(a: Sum, latex: bool) -> str:
    """The shortest of three spellings: x + iy, a sum of phases, or √2 times a sum of phases."""
    pieces = _cosines(field.real_part(a))
    if imaginary := _cosines(field.imaginary_part(a)):
        pieces += [piece._replace(angle=HALF) for piece in imaginary]
        over_root_two = field.multiply(a, field.inverse(field.ROOT_TWO))
        pieces = min(pieces, _phases(a, 1), _phases(over_root_two, 2), key=len)
    return signed_sum([_write_piece(piece, latex) for piece in pieces])


def signed_sum(parts: list[str]) -> str:
    """Join terms, each with its own sign, into a sum.

    >>> signed_sum(["1", "-x", "y"])
    '1 - x + y'
    """
    if not parts:
        return "0"
    return parts[0] + "".join(f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in parts[1:])


def _cosines(real: Sum) -> list[Piece]:
    """In a real sum, the terms at θ and 1 − θ pair up into 2·cos(πθ); and 2·cos(π/4) is √2."""
    pieces = []
    for (m, k), c in real.terms:
        q, theta = Fraction(c, real.denominator), Fraction(k, real.order)
        if theta in (0, QUARTER):
            pieces.append(Piece(q, 2 * m if theta else m))
        elif theta < HALF:
            pieces.append(Piece(2 * q, m, cosine=theta))
    return sorted(pieces, key=lambda piece: (piece.cosine, piece.root))


def _phases(a: Sum, extra_root: int) -> list[Piece]:
    pieces = []
    for (m, k), c in a.terms:
        q, theta = Fraction(c, a.denominator), Fraction(k, a.order)
        if q < 0 and theta > HALF:  # e^{−iπ/4} reads better than −e^{3iπ/4}
            q, theta = -q, theta - 1
        pieces.append(Piece(q, m * extra_root, angle=theta))
    return pieces


def times_pi(multiple: Fraction, symbol: str = "π") -> str:
    """A multiple of π.

    >>> times_pi(Fraction(-3, 4))
    '-3π/4'
    """
    if multiple == 0:
        return "0"
    factor = {1: "", -1: "-"}.get(multiple.numerator, str(multiple.numerator))
    return factor + symbol + (f"/{multiple.denominator}" if multiple.denominator > 1 else "")


def _whole(n: int, latex: bool) -> str:
    """Digits, except for a large power of two, and for a number too long for anyone to read."""
    if n > 2**20 and n & (n - 1) == 0:
        return f"2^{{{n.bit_length() - 1}}}" if latex else f"2^{n.bit_length() - 1}"
    return str(n) if n.bit_length() < 10_000 else f"[{n.bit_length()} bits]"


def _write_piece(piece: Piece, latex: bool) -> str:
    pi = r"\pi" if latex else "π"
    factors = []
    if piece.root > 1:
        factors.append(rf"\sqrt{{{piece.root}}}" if latex else f"√{piece.root}")
    if piece.cosine:
        factors.append((r"\cos" if latex else "cos") + f"({times_pi(piece.cosine, pi)})")
    if piece.angle == HALF:
        factors.append("i")
    elif piece.angle:
        exponent = times_pi(piece.angle, "i" + pi)
        factors.append(f"e^{{{exponent}}}" if latex else f"e^({exponent})")
    top = (r"\," if latex else "·").join(factors)
    if abs(piece.q.numerator) != 1 or not top:
        top = _whole(abs(piece.q.numerator), latex) + top
    if piece.q.denominator > 1:
        bottom = _whole(piece.q.denominator, latex)
        top = rf"\frac{{{top}}}{{{bottom}}}" if latex else f"{top}/{bottom}"
    return "-" + top if piece.q < 0 else top
