"""`method="wmc"`: write the circuit as a weighted formula, and count its models."""

import random
from collections import Counter
from functools import partial

from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import cancel_inverses
from tutorlib.counting.elimination import count_by_elimination
from tutorlib.counting.encoding import encode, encode_probability
from tutorlib.exact import Number, abs2
from tutorlib.sampling import sample_by_marginals


def amplitude(circuit: Circuit, outcome: str) -> Number:
    count = count_by_elimination(encode(cancel_inverses(circuit), outcome, lean=True))
    return count if circuit.is_exact else complex(count)


def probability(circuit: Circuit, outcome: str) -> Number:
    if "*" not in outcome:
        return abs2(amplitude(circuit, outcome))
    count = count_by_elimination(encode_probability(circuit, outcome))
    return count if circuit.is_exact else max(0.0, complex(count).real)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    return sample_by_marginals(partial(probability, circuit), circuit.qubits, shots, rng)
