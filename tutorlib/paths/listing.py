"""Listing the paths of a circuit, and adding up their weights."""

from collections.abc import Iterator
from typing import NamedTuple

from tutorlib.bits import as_bits, check_outcome, matches, spell
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TutorlibError
from tutorlib.exact import ONE, ZERO, Number, text
from tutorlib.hooks import with_progress
from tutorlib.paths.automaton import Automaton, automata
from tutorlib.paths.size import check_size


class Path(NamedTuple):
    """The bit string at the start and after each gate, and the product of the weights of the edges between."""

    states: tuple[str, ...]
    weight: Number

    @property
    def end(self) -> str:
        return self.states[-1]

    def __repr__(self) -> str:
        return f"{' → '.join(self.states)} weighs {text(self.weight)}"


def paths(
    circuit: Circuit, outcome: str | None = None, *, start: str | None = None, coin: bool = False
) -> Iterator[Path]:
    """Each path from |0…0⟩, or from `start`. With an `outcome`, only those that end there; a * is either bit.

    Paths come in the order of their choices, 0 before 1. With `coin`, each edge's weight is squared, which
    puts a fair coin in place of H.

    >>> list(paths(Circuit(2).h(0).cnot(0, 1)))
    [00 → 00 → 00 weighs √2/2, 00 → 10 → 11 weighs √2/2]
    """
    machines = automata(circuit, coin)
    if outcome is not None:
        check_outcome(outcome, circuit.qubits)
    start = "0" * circuit.qubits if start is None else spell(as_bits(start, circuit.qubits))
    total = check_size(machines, start)
    return (path for path in walk(machines, start, total) if outcome is None or matches(path.end, outcome))


def walk(machines: list[Automaton], start: str, total: int) -> Iterator[Path]:
    """Each path through these automata, with a progress bar that runs up to `total`."""
    yield from with_progress(_depth_first(machines, start), "Paths", total)


def _depth_first(machines: list[Automaton], start: str) -> Iterator[Path]:
    """Holds one path and its untaken turnings, however many paths there are."""
    one = machines[0].one if machines else ONE
    trail: list[str] = []
    turnings = [(0, start, one)]
    while turnings:
        depth, bits, weight = turnings.pop()
        trail[depth:] = [bits]
        if depth == len(machines):
            yield Path(tuple(trail), weight)
        else:
            for after, edge in reversed(machines[depth].edges(bits).items()):
                turnings.append((depth + 1, after, weight if edge is one else weight * edge))


def path_sum(circuit: Circuit, end: str, *, start: str | None = None, coin: bool = False) -> Number:
    """The sum of the weights of all paths to `end`. It is the amplitude ⟨end|circuit|start⟩.

    >>> twice = Circuit(1).h(0).h(0)
    >>> path_sum(twice, "1"), path_sum(twice, "1", coin=True)
    (0, 1/2)
    """
    if "*" in check_outcome(end, check_circuit(circuit).qubits):
        raise TutorlibError("Only paths to one whole bit string add up. Replace each *, or use probability.")
    zero = ZERO if circuit.is_exact else 0.0
    return sum((path.weight for path in paths(circuit, end, start=start, coin=coin)), start=zero)
