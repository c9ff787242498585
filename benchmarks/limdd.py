"""Clifford circuits on a LIMDD, checked against Stim: `python -m benchmarks.limdd`."""

import random
from collections.abc import Iterator
from fractions import Fraction

import stim

from benchmarks.measure import measure, print_table
from tutorlib.circuits import Circuit
from tutorlib.circuits.families import cluster, random_clifford
from tutorlib.diagrams.limdd import Limdd

STIM_GATES = {("h", 0): "H", ("s", 0): "S", ("x", 1): "CX", ("z", 1): "CZ"}


def stim_state(circuit: Circuit) -> stim.TableauSimulator:
    """The state of a circuit of H, S, CNOT and CZ gates."""
    simulator = stim.TableauSimulator()
    simulator.set_num_qubits(circuit.qubits)
    for gate in circuit:
        simulator.do(stim.CircuitInstruction(STIM_GATES[gate.name, len(gate.if_one)], list(gate.qubits)))
    return simulator


def stim_probability(state: stim.TableauSimulator, outcome: str) -> Fraction:
    """Given the qubits before it, each measured qubit is a fair coin, certain, or impossible."""
    state, chance = state.copy(), Fraction(1)
    for qubit, bit in enumerate(outcome):
        if bit != "*":
            chance *= Fraction(1 + state.peek_z(qubit) * (-1) ** int(bit), 2)
            if not chance:
                break
            state.postselect_z(qubit, desired_value=bit == "1")
    return chance


def simulate(circuit: Circuit) -> tuple[int, list[str], dict[str, Fraction]]:
    """The size, five samples, and the probabilities of each: as it is, with one bit flipped, and half measured."""
    state, rng = Limdd.from_circuit(circuit), random.Random(0)
    samples, outcomes = list(state.sample(5, seed=0)), []
    for bits in samples:
        at = rng.randrange(len(bits))
        outcomes += [bits, f"{bits[:at]}{1 - int(bits[at])}{bits[at + 1 :]}"]
        outcomes.append("".join(rng.choice([bit, "*"]) for bit in bits))
    return state.size, samples, {outcome: state.probability(outcome).as_fraction() for outcome in outcomes}


def rows() -> Iterator[list[object]]:
    circuits = {f"Random Clifford, seed {seed}": random_clifford(36, 500, seed) for seed in range(3)}
    for name, circuit in (circuits | {"8×8 cluster state": cluster(8, 8)}).items():
        run, oracle = measure(simulate, circuit), stim_state(circuit)
        size, samples, chances = run.result
        assert all(chances[bits] for bits in samples), "a sample is impossible"
        assert chances == {outcome: stim_probability(oracle, outcome) for outcome in chances}, "Stim disagrees"
        agreed = f"{len(chances)}, of which {sum(not chance for chance in chances.values())} are 0"
        yield [name, circuit.qubits, len(circuit), size, agreed, run.seconds, run.cpu_seconds, round(run.megabytes)]


if __name__ == "__main__":
    header = ["Circuit", "Qubits", "Gates", "Nodes", "Probabilities equal to Stim's", "Seconds", "CPU seconds", "MB"]
    print_table(header, rows())
