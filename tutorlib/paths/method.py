"""`method="paths"`: list paths, and add the weights of those that end alike."""

import random
from collections import Counter
from collections.abc import Iterable

from tutorlib.circuits import Circuit
from tutorlib.circuits.simplify import light_cone
from tutorlib.errors import TooLargeError
from tutorlib.exact import ZERO, Number, abs2
from tutorlib.paths.automaton import automata
from tutorlib.paths.listing import Path, paths, walk
from tutorlib.paths.size import check_size


def amplitude(circuit: Circuit, outcome: str) -> Number:
    """The path sum, from both ends. Each path is a first half and a second half that meet in some node.

    So 2ʰ paths take two listings of about 2^(h/2) halves. The second runs backwards, through the inverse.
    """
    forwards, backwards = automata(circuit), automata(circuit.inverse())
    splits = [at for at, machine in enumerate(forwards) if max(machine.degrees) > 1]
    cut = splits[len(splits) // 2] if splits else len(circuit)
    halves = [(forwards[:cut], "0" * circuit.qubits), (backwards[: len(circuit) - cut], outcome)]
    try:
        sizes = [check_size(*half) for half in halves]
    except TooLargeError:
        check_size(forwards, "0" * circuit.qubits)  # the size of the whole says more than that of a half
        raise
    first, second = (_by_end(walk(*half, size)) for half, size in zip(halves, sizes, strict=True))
    if not circuit.is_exact:
        return sum(complex(first[bits]) * complex(second[bits]).conjugate() for bits in first if bits in second)
    return sum((first[bits] * second[bits].conjugate() for bits in first if bits in second), start=ZERO)


def probability(circuit: Circuit, outcome: str) -> Number:
    """Add within each bit string, square, and add again. Gates outside the light cone change nothing."""
    if "*" not in outcome:
        return abs2(amplitude(circuit, outcome))
    cone = light_cone(circuit, [qubit for qubit, bit in enumerate(outcome) if bit != "*"])
    return sum(map(abs2, _by_end(paths(cone, outcome)).values()), start=ZERO if cone.is_exact else 0.0)


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    """One listing gives the chance of every outcome that a path reaches."""
    amplitudes = _by_end(paths(circuit))
    return Counter(rng.choices(list(amplitudes), [float(abs2(value)) for value in amplitudes.values()], k=shots))


def _by_end(found: Iterable[Path]) -> dict[str, Number]:
    sums: dict[str, Number] = {}
    for path in found:
        sums[path.end] = sums[path.end] + path.weight if path.end in sums else path.weight
    return sums
