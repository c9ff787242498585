"""`method="vector"`: compute the whole state, and read the answer off it."""

import random
from collections import Counter

from tutorlib.bits import bit_string
from tutorlib.circuits import Circuit
from tutorlib.exact import Number, rounded
from tutorlib.vectors.simulator import state
from tutorlib.vectors.states import squared_part


def amplitude(circuit: Circuit, outcome: str) -> Number:
    return state(circuit)[int(outcome, 2)]


def probability(circuit: Circuit, outcome: str) -> Number:
    return squared_part(state(circuit), outcome)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    chances = abs(rounded(state(circuit))) ** 2
    drawn = Counter(rng.choices(range(len(chances)), chances.tolist(), k=shots))
    return Counter({bit_string(index, circuit.qubits): count for index, count in drawn.items()})
