"""Gates, and the circuits that are made of them."""

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import CNOT, CZ, GATES, SWAP, TOFFOLI, Gate, H, S, T, X, Y, Z

__all__ = [
    "CNOT",
    "CZ",
    "GATES",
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
    "check_circuit",
]
