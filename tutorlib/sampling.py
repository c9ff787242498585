"""Weak simulation from strong: drawing outcomes with nothing but their probabilities."""

import random
from collections import Counter
from collections.abc import Callable

from tutorlib.errors import whole_number
from tutorlib.exact import Number
from tutorlib.hooks import with_progress

__all__ = ["sample_by_marginals"]


def sample_by_marginals(chance: Callable[[str], Number], qubits: int, shots: int, rng: random.Random) -> Counter[str]:
    """Draw one qubit at a time, given those before it. `chance` is the probability of an outcome such as "01*".

    Shots that agree so far share their questions, so there are at most `qubits` per distinct outcome.

    >>> sample_by_marginals(lambda outcome: int(outcome[0] == "0"), 1, 5, random.Random(0))
    Counter({'0': 5})
    """
    qubits, shots = whole_number(qubits, "The number of qubits"), whole_number(shots, "The number of shots")
    groups: dict[str, tuple[int, Number]] = {"": (shots, 1)} if shots else {}
    for _ in with_progress(range(qubits), "Qubits"):
        longer: dict[str, tuple[int, Number]] = {}
        for prefix, (count, total) in groups.items():
            zero = chance((prefix + "0").ljust(qubits, "*"))
            share = _ratio(zero, total)
            zeros = sum(rng.random() < share for _ in range(count))
            longer |= {prefix + "0": (zeros, zero), prefix + "1": (count - zeros, total - zero)}
        groups = {prefix: group for prefix, group in longer.items() if group[0]}
    return Counter({bits: count for bits, (count, _) in groups.items()})


def _ratio(part: Number, total: Number) -> float:
    """part / total, without an exact division, and even where both are too small for a float."""
    while total and abs(float(total.real)) < 2.0**-500:
        part, total = part * 2**500, total * 2**500
    return float(part.real) / float(total.real)
