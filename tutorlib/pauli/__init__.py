"""The Pauli basis."""

from tutorlib.pauli.strings import Pauli, pauli_strings

__all__ = ["Pauli", "pauli_strings"]
