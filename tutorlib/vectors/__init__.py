"""States as vectors and circuits as matrices (chapters 03 and 04)."""

from tutorlib.vectors.kronecker import kron, pad
from tutorlib.vectors.simulator import apply as apply, state, unitary
from tutorlib.vectors.states import State, as_state as as_state, bra, ket, marginal, norm, normalise, probabilities

__all__ = [
    "State",
    "bra",
    "ket",
    "kron",
    "marginal",
    "norm",
    "normalise",
    "pad",
    "probabilities",
    "state",
    "unitary",
]
