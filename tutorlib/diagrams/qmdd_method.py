"""`method="qmdd"`: apply the gates to a QMDD, and read the answer off it.

A QMDD divides by its weights, and the exact inverse of 1 + e^{iπ/2⁴⁰} has 2⁴⁰ terms. A circuit that needs such
a division is run on an ADD, which never divides. The answer is the same, and as exact.
"""

import random
from collections import Counter

from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import light_cone
from tutorlib.diagrams.construct import state_diagram
from tutorlib.diagrams.core import Diagram
from tutorlib.diagrams.weights import DivisionTooLargeError
from tutorlib.exact import Number


def _state(circuit: Circuit) -> Diagram:
    try:
        return state_diagram(circuit, "qmdd")
    except DivisionTooLargeError:
        return state_diagram(circuit, "add")


def amplitude(circuit: Circuit, outcome: str) -> Number:
    return _state(circuit).amplitude(outcome)


def probability(circuit: Circuit, outcome: str) -> Number:
    measured = [qubit for qubit, bit in enumerate(outcome) if bit != "*"]
    return _state(light_cone(circuit, measured)).probability(outcome)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    return _state(circuit).sample(shots, rng)
