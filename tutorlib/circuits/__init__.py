"""Gates, and the circuits that are made of them."""

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.circuit import Circuit, check_circuit as check_circuit
from tutorlib.circuits.gates import CNOT, CZ, GATES as GATES, SWAP, TOFFOLI, Gate, H, S, T, X, Y, Z

__all__ = [
    "CNOT",
    "CZ",
    "SWAP",
    "TOFFOLI",
    "Angle",
    "Circuit",
    "Gate",
    "H",
    "S",
    "T",
    "X",
    "Y",
    "Z",
]
