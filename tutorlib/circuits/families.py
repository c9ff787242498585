"""Circuits that come in every size."""

import random

from tutorlib.circuits.circuit import Circuit
from tutorlib.circuits.gates import Gate
from tutorlib.errors import whole_number

__all__ = ["brickwork", "cluster", "ghz", "random_clifford"]


def ghz(qubits: int) -> Circuit:
    """Prepares (|0…0⟩ + |1…1⟩)/√2.

    >>> ghz(3)
    Circuit(3).h(0).cnot(0, 1).cnot(1, 2)
    """
    return Circuit(qubits).h(0) + Circuit(qubits, [Gate("x", (q + 1,), (q,)) for q in range(qubits - 1)])


def cluster(rows: int, columns: int) -> Circuit:
    """The grid cluster state, numbered row by row: H on each qubit, then CZ between neighbours."""
    qubits = whole_number(rows, "The number of rows", 1) * whole_number(columns, "The number of columns", 1)
    pairs = [(q, q + 1) for q in range(qubits) if (q + 1) % columns]
    pairs += [(q, q + columns) for q in range(qubits - columns)]
    return Circuit(qubits, [Gate("h", (q,)) for q in range(qubits)] + [Gate("z", (b,), (a,)) for a, b in sorted(pairs)])


def brickwork(qubits: int, layers: int, seed: int = 0) -> Circuit:
    """Each layer is H, S or T on every qubit, then CNOTs between neighbours, staggered like bricks."""
    rng, gates = random.Random(seed), []
    for layer in range(whole_number(layers, "The number of layers")):
        gates += [Gate(rng.choice(["h", "h", "s", "t"]), (q,)) for q in range(Circuit(qubits).qubits)]
        gates += [Gate("x", (q + 1,), (q,)) for q in range(layer % 2, qubits - 1, 2)]
    return Circuit(qubits, gates)


def random_clifford(qubits: int, gates: int, seed: int = 0, t_gates: int = 0) -> Circuit:
    """So many H, S and CNOT gates on any qubits, with `t_gates` T gates put in at random places."""
    rng, chosen = random.Random(seed), []
    wires = range(whole_number(qubits, "The number of qubits", 2))
    for _ in range(whole_number(gates, "The number of gates")):
        name, (control, target) = rng.choice(["h", "s", "x"]), rng.sample(wires, 2)
        chosen.append(Gate(name, (target,), (control,) if name == "x" else ()))
    for _ in range(whole_number(t_gates, "The number of T gates")):
        chosen.insert(rng.randint(0, len(chosen)), Gate("t", (rng.choice(wires),)))
    return Circuit(qubits, chosen)
