"""From a matrix to its Pauli coefficients."""

from typing import Any

import numpy as np

from tutorlib.bits import width_of
from tutorlib.errors import TutorlibError
from tutorlib.exact import IMAG, as_array
from tutorlib.pauli.sums import NOISE, PauliSum, within_budget


def decompose(square: Any) -> PauliSum:
    """The Pauli decomposition of any 2ⁿ × 2ⁿ matrix. The coefficient of P is trace(P · square) / 2ⁿ.

    It takes off one qubit at a time, as if the matrix were 2×2 with blocks for entries, and skips blocks of
    zeros. That is at most n·4ⁿ steps, where a trace for each string would take 8ⁿ.

    >>> decompose([[1, 0], [0, 0]])
    1/2 I + 1/2 Z
    """
    square = as_array(square, 2)
    if square.shape[0] != square.shape[1] or len(square) < 2:
        raise TutorlibError(f"Give a square matrix of size 2, 4, 8, …, not {len(square)}×{square.shape[1]}.")
    qubits, is_exact = width_of(len(square)), square.dtype == object
    within_budget(square.size, f"A matrix on {qubits} qubits")
    if not is_exact and not np.isfinite(square).all():
        raise TutorlibError("This matrix has an entry that is not finite. Look for a division by zero.")
    i, noise = (IMAG, 0) if is_exact else (1j, NOISE * abs(square).max() * len(square))
    blocks = {(0, 0): np.asarray(square)}
    for _ in range(qubits):
        whole, blocks = blocks, {}
        for (x, z), block in whole.items():
            (a, b), (c, d) = (np.hsplit(half, 2) for half in np.vsplit(block, 2))
            parts = {(0, 0): a + d, (1, 0): b + c, (1, 1): (b - c) * i, (0, 1): a - d}  # twice I, X, Y and Z
            blocks |= {(2 * x + dx, 2 * z + dz): part for (dx, dz), part in parts.items() if part.any()}
    sums = ((masks, block.item()) for masks, block in blocks.items())
    return PauliSum.from_masks(qubits, ((m, c / 2**qubits) for m, c in sums if is_exact or abs(c) > noise))
