"""A gate as a weighted automaton: a node for each bit string, and an edge for each entry that is not 0."""

from functools import lru_cache

from tutorlib.bits import as_bits, bit_strings, spell
from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import ONE, Number, abs2, rounded


class Automaton:
    """The automaton of one gate. It has 2ⁿ nodes, so it makes a node's edges only when they are asked for.

    With `coin`, each weight is squared. That gives a Markov chain, in which H is a fair coin.
    """

    def __init__(self, gate: Gate, exact: bool, coin: bool = False) -> None:
        self.targets = gate.targets
        self.controls = [(qubit, str(bit)) for qubit, bit in gate.controls.items()]
        self.one: Number = ONE if exact else 1.0
        names = bit_strings(len(gate.targets))
        self.columns: dict[str, dict[str, Number]] = {}
        for name, column in zip(names, (gate.matrix if exact else rounded(gate.matrix)).T.tolist(), strict=True):
            weights = zip(names, map(abs2, column) if coin else column, strict=True)
            self.columns[name] = {row: self.one if weight == 1 else weight for row, weight in weights if weight}

    def edges(self, bits: str) -> dict[str, Number]:
        """Each node that `bits` leads to, with the weight of that edge."""
        for qubit, bit in self.controls:
            if bits[qubit] != bit:
                return {bits: self.one}
        found = {}
        for row, weight in self.columns["".join([bits[qubit] for qubit in self.targets])].items():
            after = bits
            for qubit, bit in zip(self.targets, row, strict=True):
                after = after[:qubit] + bit + after[qubit + 1 :]
            found[after] = weight
        return found

    @property
    def degrees(self) -> set[int]:
        """The numbers of edges that can leave a node."""
        return {len(column) for column in self.columns.values()} | ({1} if self.controls else set())


_automaton = lru_cache(maxsize=1024)(Automaton)


def automata(circuit: Circuit, coin: bool = False) -> list[Automaton]:
    """The automaton of each gate. One rounded gate makes the weights of them all rounded."""
    exact = check_circuit(circuit).is_exact
    return [_automaton(gate, exact, bool(coin)) for gate in circuit]


def edges(gate: Gate, bits: str) -> dict[str, Number]:
    """The edges that leave the node `bits` in a gate's automaton: where each leads, and its weight.

    >>> edges(Circuit(2).h(0)[0], "10")
    {'00': √2/2, '10': -√2/2}
    """
    if not isinstance(gate, Gate):
        raise TutorlibError(f"{brief(gate)} is not a gate. Take one from a circuit, like circuit[0].")
    bits = spell(as_bits(bits))
    if len(bits) <= max(gate.qubits):
        raise TutorlibError(f"{gate!r} needs qubit {max(gate.qubits)}, and {brief(bits)} ends before it. Add bits.")
    return _automaton(gate, gate.is_exact).edges(bits)
