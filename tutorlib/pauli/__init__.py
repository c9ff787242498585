"""States and gates in the Pauli basis (chapters 11 and 12).

>>> from tutorlib.circuits import H
>>> conjugate(pauli_state("0"), H)
1/2 I + 1/2 X
"""

from tutorlib.pauli.conjugation import conjugate, is_clifford, pauli_automaton
from tutorlib.pauli.decomposition import decompose
from tutorlib.pauli.density import bloch_vector, density_matrix, expectation, pauli_state, stabilisers
from tutorlib.pauli.strings import Pauli, pauli_strings
from tutorlib.pauli.sums import PauliSum

__all__ = [
    "Pauli",
    "PauliSum",
    "bloch_vector",
    "conjugate",
    "decompose",
    "density_matrix",
    "expectation",
    "is_clifford",
    "pauli_automaton",
    "pauli_state",
    "pauli_strings",
    "stabilisers",
]
