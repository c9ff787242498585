"""`method="vector"`: compute the whole state, and read the answer off it."""

import random
from collections import Counter

from tutorlib.bits import bit_string
from tutorlib.circuits import Circuit
from tutorlib.exact import Number, rounded
from tutorlib.vectors.packed import Packed, order_of
from tutorlib.vectors.simulator import state
from tutorlib.vectors.states import squared_part

LITTLE_WORK = 2**8  # gates × amplitudes


def amplitude(circuit: Circuit, outcome: str) -> Number:
    packed = _packed(circuit)
    return packed.amplitude(outcome) if packed else state(circuit)[int(outcome, 2)]


def probability(circuit: Circuit, outcome: str) -> Number:
    packed = _packed(circuit)
    return packed.probability(outcome) if packed else squared_part(state(circuit), outcome)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    packed = _packed(circuit)
    chances = packed.chances() if packed else abs(rounded(state(circuit))) ** 2
    totals = chances.cumsum()
    drawn = Counter(totals[:-1].searchsorted([rng.random() * totals[-1] for _ in range(shots)], "right").tolist())
    return Counter({bit_string(index, circuit.qubits): count for index, count in drawn.items()})


def _packed(circuit: Circuit) -> Packed | None:
    """The quick form of the state, if the gates fit it and there is enough work to gain by it."""
    order = order_of(circuit) if len(circuit) << circuit.qubits > LITTLE_WORK else None
    return Packed(circuit, order) if order else None
