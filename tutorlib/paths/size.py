"""How many paths there are, found without listing them."""

import math
from collections import Counter

from tutorlib.bits import check_outcome, matches
from tutorlib.circuits import Circuit
from tutorlib.errors import TooLargeError
from tutorlib.hooks import with_progress
from tutorlib.paths.automaton import Automaton, automata

MAX_PATHS = 2**18
MAX_STEPS = 2**22  # edges followed in one listing: paths that start alike share theirs
MAX_NODES = 2**15  # bit strings in play at once while counting
PROBE = 2**14  # nodes that are visited to size up a listing, before a bound takes over

ADVICE = "Ask for one probability with method='wmc' or method='qmdd'."


def count_paths(circuit: Circuit, outcome: str | None = None) -> int:
    """The number of paths from |0…0⟩: all of them, or those that end in `outcome`, where a * is either bit.

    Paths that meet in a node go on alike, so one count per node is enough.

    >>> count_paths(Circuit(2).h(0).cnot(0, 1).cnot(0, 1).h(0), "10")
    2
    """
    machines = automata(circuit)
    outcome = "*" * circuit.qubits if outcome is None else check_outcome(outcome, circuit.qubits)
    if set(outcome) == {"*"} and all(len(machine.degrees) == 1 for machine in machines):
        return math.prod(max(machine.degrees) for machine in machines)
    counts = Counter({"0" * circuit.qubits: 1})
    for done, machine in enumerate(with_progress(machines, "Gates"), 1):
        counts = _advance(counts, machine)
        if len(counts) > MAX_NODES:
            raise TooLargeError(
                f"After {done} gates the paths are spread over {len(counts):,} bit strings, and counting them "
                f"stops at {MAX_NODES:,}. Use fewer qubits. {ADVICE}"
            )
    return sum(count for bits, count in counts.items() if matches(bits, outcome))


def _advance(counts: Counter[str], machine: Automaton) -> Counter[str]:
    after = Counter[str]()
    for bits, count in counts.items():
        for node in machine.edges(bits):
            after[node] += count
    return after


def check_size(machines: list[Automaton], start: str) -> int:
    """The number of paths from `start`, or an upper bound on it, provided that listing them is within budget.

    A controlled gate splits only some paths. So this counts while that is cheap, and then assumes the worst.
    """
    counts, total, steps, visited, bound = Counter({start: 1}), 1, 0, 0, ""
    for machine in machines:
        visited += len(counts)
        if visited <= PROBE:
            counts = _advance(counts, machine)
            total = counts.total()
        else:
            total *= max(machine.degrees)
            bound = bound if len(machine.degrees) == 1 else "up to "
        steps += total
    if total > MAX_PATHS:
        raise TooLargeError(
            f"This circuit has {bound}{_written(total)} paths, and a listing stops at {_written(MAX_PATHS)}. {ADVICE}"
        )
    if steps > MAX_STEPS:
        raise TooLargeError(
            f"This circuit has {bound}{_written(total)} paths through {len(machines):,} gates. Listing them takes "
            f"{bound}{steps:,} steps, and the limit is {MAX_STEPS:,}. {ADVICE}"
        )
    return total


def _written(count: int) -> str:
    if count > 2**10 and count.bit_count() == 1:
        return f"2^{count.bit_length() - 1}"
    return f"{count:,}" if count < 10**12 else f"about 2^{round(math.log2(count))}"
