"""`method="limdd"`: apply each gate to a LIMDD, and read the answer off the last one."""

import random
from collections import Counter

from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import cancel_inverses, light_cone
from tutorlib.diagrams.limdd.diagram import Limdd
from tutorlib.exact import Number


def amplitude(circuit: Circuit, outcome: str) -> Number:
    return _final(circuit, circuit.is_exact).amplitude(outcome)


def probability(circuit: Circuit, outcome: str) -> Number:
    measured = [qubit for qubit, bit in enumerate(outcome) if bit != "*"]
    return _final(light_cone(circuit, measured), circuit.is_exact).probability(outcome)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    return _final(circuit, circuit.is_exact).sample(shots, rng.getrandbits(64))


def _final(circuit: Circuit, exact: bool) -> Limdd:
    return Limdd.from_circuit(cancel_inverses(circuit), exact)
