"""`method="vector"`: write out the matrix of the miter, and look at it."""

import numpy as np

from tutorlib.bits import bit_string
from tutorlib.circuits import Circuit
from tutorlib.errors import TooLargeError
from tutorlib.vectors import apply, unitary
from tutorlib.verify.witness import between, gap, miter, probe

MAX_FLOAT_UPDATES = 2**29
MAX_EXACT_UPDATES = 2**24
MAX_PROBE_UPDATES = 2**26
MAX_PROBE_GATES = 100_000


def _within(updates: int, limit: int, circuit: Circuit) -> None:
    if updates > limit:
        raise TooLargeError(
            f"{len(circuit):,} gates on {circuit.qubits} qubits need more than the {limit:,} updates of an entry "
            "that method='vector' allows itself. Try method='wmc' or method='qmdd'."
        )


def difference(a: Circuit, b: Circuit) -> str | None:
    """An input on which the circuits differ, or None.

    >>> difference(Circuit(1).t(0), Circuit(1))
    '+'
    """
    both, n = miter(a, b), a.qubits
    _within(4**n * (len(both) + 1), MAX_EXACT_UPDATES if both.is_exact else MAX_FLOAT_UPDATES, both)
    product = unitary(both)
    for column, entries in enumerate(product.T.tolist()):
        if any(entry and gap(entry, 0) for row, entry in enumerate(entries) if row != column):
            return bit_string(column, n)
    for index in range(2**n):
        if gap(product[index, index], product[0, 0]):
            return between(lambda bits: product[int(bits, 2), int(bits, 2)], "0" * n, bit_string(index, n))
    return None


def refute(a: Circuit, b: Circuit) -> str | None:
    """Run a few inputs through the miter, on floats.

    A unitary gate does not amplify earlier errors, and adds about 10⁻¹⁵ of its own. So with this few gates, a gap
    of 10⁻⁹ is no rounding error, and a witness holds for exact circuits too.
    """
    both = miter(a, b)
    _within(2**both.qubits * (len(both) + 1), min(MAX_PROBE_UPDATES, MAX_PROBE_GATES << both.qubits), both)

    def diagonal(bits: str) -> complex:
        amplitudes = np.zeros(2**both.qubits, dtype=complex)
        amplitudes[int(bits, 2)] = 1
        for gate in both:
            amplitudes = apply(gate, amplitudes)
        return complex(amplitudes[int(bits, 2)])

    return probe(diagonal, both.qubits)
