"""The Kronecker product: parts side by side."""

import math
from functools import reduce
from typing import Any

import numpy as np

from tutorlib.bits import width_of
from tutorlib.errors import TooLargeError, TutorlibError, whole_number
from tutorlib.exact import Matrix, as_array, identity, is_exact, rounded

MAX_ENTRIES = 2**20


def kron(*factors: Any) -> Matrix:
    """A ⊗ B ⊗ …, of vectors or of matrices. The first factor is the top wire.

    >>> kron([1, 2], [10, 20])
    [10, 20, 20, 40]
    """
    arrays: list[np.ndarray] = [as_array(factor) for factor in factors]
    if len({array.ndim for array in arrays}) != 1:
        raise TutorlibError("Give kron some vectors or some matrices, like kron(A, B), and not a mixture.")
    _refuse_past_limit(math.prod(array.size for array in arrays))
    if not all(map(is_exact, arrays)):
        arrays = [rounded(array) for array in arrays]
    kind = type(factors[0]) if isinstance(factors[0], Matrix) else Matrix
    return np.asarray(reduce(np.kron, arrays)).view(kind)


def pad(gate: Any, wire: int, wires: int) -> Matrix:
    """I ⊗ gate ⊗ I: the matrix on all `wires` of a gate whose top wire is `wire`.

    >>> pad([[0, 1], [1, 0]], 1, 2)
    [[0, 1, 0, 0],
     [1, 0, 0, 0],
     [0, 0, 0, 1],
     [0, 0, 1, 0]]
    """
    gate = as_array(gate, 2)
    below = whole_number(wires, "The number of wires") - whole_number(wire, "The wire") - width_of(len(gate))
    if below < 0:
        raise TutorlibError(f"From wire {wire} down, this gate does not fit on {wires} wires. The top wire is 0.")
    _refuse_past_limit(4 ** min(wires, 10_000))
    return kron(identity(2**wire), gate, identity(2**below))


def _refuse_past_limit(entries: int) -> None:
    if entries > MAX_ENTRIES:
        raise TooLargeError(
            f"This Kronecker product has at least 2^{entries.bit_length() - 1} entries, and the limit is "
            f"2^{width_of(MAX_ENTRIES)}. Build a Circuit, and ask for its probability or amplitude."
        )
