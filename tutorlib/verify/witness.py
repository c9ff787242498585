"""Witnesses from the diagonal of the miter M = V†·U, which is one circuit followed by the inverse of the other.

The circuits agree on |b⟩ up to a phase just when the entry ⟨b|M|b⟩ has size 1, and that entry is then the phase.
"""

import random
from collections.abc import Callable
from functools import cache

from tutorlib.bits import bit_string
from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import cancel_inverses
from tutorlib.exact import TOLERANCE, Number, abs2
from tutorlib.exact.scalars import is_exact_number

Diagonal = Callable[[str], Number]

RANDOM_PROBES = 4


def miter(a: Circuit, b: Circuit) -> Circuit:
    """a, then b backwards, without the gates that cancel at once. It does nothing just when a and b agree.

    >>> miter(Circuit(1).t(0).h(0), Circuit(1).s(0).h(0))
    Circuit(1).t(0).sdg(0)
    """
    return cancel_inverses(a + b.inverse())


def _distance(a: Number, b: Number) -> float:
    return float(a != b) if is_exact_number(a) and is_exact_number(b) else abs(complex(a) - complex(b))


def gap(a: Number, b: Number) -> float:
    """0 for equal numbers. Exact ones that differ at all count 1, and floats their distance, if past the tolerance."""
    return distance if (distance := _distance(a, b)) > TOLERANCE else 0


def between(diagonal: Diagonal, first: str, second: str) -> str:
    """A witness, given two bit strings whose entries differ.

    Halve the way from one to the other, until an entry is too small or the two differ in a single bit.
    """
    diagonal = cache(diagonal)
    while True:
        for bits in (first, second):
            if gap(abs2(diagonal(bits)), 1):
                return bits
        apart = [q for q, bit in enumerate(first) if bit != second[q]]
        cut = apart[len(apart) // 2]
        if len(apart) == 1:
            return first[:cut] + "+" + first[cut + 1 :]
        middle = first[:cut] + second[cut:]
        before, after = (_distance(diagonal(middle), diagonal(end)) for end in (first, second))
        first, second = (first, middle) if before >= after else (middle, second)


def probe(diagonal: Diagonal, qubits: int) -> str | None:
    """A witness from a few seeded inputs. None proves nothing: this is a test."""
    diagonal, rng, zeros = cache(diagonal), random.Random(0), "0" * qubits
    for bits in [zeros, "1" * qubits, *(bit_string(rng.getrandbits(qubits), qubits) for _ in range(RANDOM_PROBES))]:
        if gap(abs2(diagonal(bits)), 1):
            return bits
        if gap(diagonal(bits), diagonal(zeros)):
            return between(diagonal, zeros, bits)
    return None
