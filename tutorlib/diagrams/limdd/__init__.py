"""The Pauli-LIMDD of Vinkhuijzen, Coopmans, Elkouss, Dunjko and Laarman: nodes merge up to a Pauli string."""

from tutorlib.diagrams.limdd.diagram import Limdd

__all__ = ["Limdd"]
