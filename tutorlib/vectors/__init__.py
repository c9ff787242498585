"""States as vectors and circuits as matrices (chapters 03 and 04)."""

from tutorlib.vectors.kronecker import kron, pad
from tutorlib.vectors.simulator import apply, state, unitary
from tutorlib.vectors.states import State, as_state, bra, ket, marginal, norm, normalise, probabilities

__all__ = [
    "State",
    "apply",
    "as_state",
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
