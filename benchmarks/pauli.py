"""One qubit's probability after dense random circuits on 100 qubits, by counting Pauli strings. Stim checks each."""

from collections import defaultdict
from collections.abc import Iterator
from math import isclose, sqrt

import stim

from benchmarks.measure import measure, print_table
from tutorlib import Circuit, probability
from tutorlib.circuits import Gate
from tutorlib.circuits.families import random_clifford
from tutorlib.counting.sweep import sweep
from tutorlib.exact import Number
from tutorlib.pauli.encoding import encode_expectation

QUBITS, SEED = 100, 1
OUTCOME, FIRST_Z = "0" + "*" * (QUBITS - 1), "Z" + "I" * (QUBITS - 1)


def instruction(gate: Gate) -> stim.CircuitInstruction:
    return stim.CircuitInstruction({"x": "CX", "sdg": "S_DAG"}.get(gate.name, gate.name.upper()), gate.qubits)


def readout(clifford: Circuit) -> Circuit:
    """Gates that move a stabiliser of the circuit's state onto qubit 0, which is then no longer a fair coin."""
    string = stim.PauliString(FIRST_Z)
    for gate in clifford:
        string = string.after(instruction(gate))
    first, *others = string.pauli_indices()
    to_z = {1: ["h"], 2: ["sdg", "h"], 3: []}
    gates = [Gate(name, (q,)) for q in (first, *others) for name in to_z[string[q]]]
    gates += [Gate("x", (first,), (q,)) for q in others]
    return Circuit(QUBITS, [*gates, Gate("swap", (0, first))] if first else gates)


def by_stim(circuit: Circuit) -> float:
    """Stim takes Z backwards through the Clifford gates. At a T, a string P with X or Y becomes (P − iPZ)/√2."""
    strings = [stim.PauliString(FIRST_Z)]
    weights = [1.0]
    for gate in reversed(circuit.gates):
        if gate.name != "t":
            strings = [string.before(instruction(gate)) for string in strings]
            continue
        z = stim.PauliString(QUBITS)
        z[gate.targets[0]] = "Z"
        total: dict[str, float] = defaultdict(float)
        for string, weight in zip(strings, weights, strict=True):
            branches = [string] if string.commutes(z) else [string, string * z * -1j]
            for branch in branches:
                total[str(branch)[1:]] += weight * branch.sign.real / sqrt(len(branches))
        strings, weights = [stim.PauliString(letters) for letters in total], list(total.values())
    counted = (w * s.sign.real for s, w in zip(strings, weights, strict=True) if not s.pauli_indices("XY"))
    return (1 + sum(counted)) / 2


def count_paulis(circuit: Circuit) -> Number:
    return probability(circuit, OUTCOME, method="pauli")


def row(name: str, circuit: Circuit) -> list[object]:
    found = measure(count_paulis, circuit)
    if not isclose(found.result, wanted := by_stim(circuit), abs_tol=1e-9):
        raise SystemExit(f"{name}: counting gives {found.result}, and Stim {wanted}.")
    branchings = sweep(encode_expectation(circuit, FIRST_Z, lean=True)).branchings
    per_gate = round(1e6 * found.cpu_seconds / len(circuit))
    times = [found.seconds, found.cpu_seconds, per_gate]
    return [name, f"{len(circuit):,}", found.result, branchings, *times, round(found.megabytes)]


def rows() -> Iterator[list[object]]:
    yield row("Clifford", random_clifford(QUBITS, 2000, SEED))
    for gates in (2000, 4000, 8000, 16000):
        clifford = random_clifford(QUBITS, gates, SEED)
        yield row("Clifford, read out", clifford + readout(clifford))
    tail = readout(random_clifford(QUBITS, 2000, SEED))
    for t_gates in (4, 8, 16):
        yield row(f"With {t_gates} T gates, read out", random_clifford(QUBITS, 2000, SEED, t_gates) + tail)


if __name__ == "__main__":
    print_table(["Circuit", "Gates", "Probability", "Branchings", "Seconds", "CPU s", "CPU µs per gate", "MB"], rows())
