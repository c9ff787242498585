"""`method="add"`: apply the gates to an ADD, and read the answer off it."""

import random
from collections import Counter

from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import light_cone
from tutorlib.diagrams.construct import state_diagram
from tutorlib.exact import Number


def amplitude(circuit: Circuit, outcome: str) -> Number:
    return state_diagram(circuit, "add").amplitude(outcome)


def probability(circuit: Circuit, outcome: str) -> Number:
    measured = [qubit for qubit, bit in enumerate(outcome) if bit != "*"]
    return state_diagram(light_cone(circuit, measured), "add").probability(outcome)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    return state_diagram(circuit, "add").sample(shots, rng)
