"""Seeded random circuits, Qiskit as an independent oracle, and the corpus of published circuits."""

import math
import os
import random
from pathlib import Path

import numpy as np
import pytest

from tutorlib import Circuit
from tutorlib.circuits import GATES
from tutorlib.exact import matrix

TURN = matrix([[0.6, -0.8], [0.8, 0.6]])


def corpus():
    """The folder of OpenQASM files with known results. A test that asks for it skips if there is none."""
    if not os.environ.get("TUTORLIB_CORPUS"):
        pytest.skip("TUTORLIB_CORPUS does not name a folder of circuits", allow_module_level=True)
    return Path(os.environ["TUTORLIB_CORPUS"])


def random_circuit(seed, qubits=3, gates=10, exact=True):
    """Gates from the whole table and one custom unitary, with up to two controls of either kind."""
    rng, circuit = random.Random(seed), Circuit(qubits)
    while len(circuit) < gates:
        name = rng.choice([*GATES, "h", "h", "h", "x", "unitary"])
        wires = rng.sample(range(qubits), qubits)
        if name == "swap" and qubits == 1:
            continue
        arguments = [wires.pop() for _ in range(1 + (name == "swap"))]
        if name == "unitary":
            arguments.insert(0, TURN)
        elif callable(GATES[name].rows):
            arguments.insert(0, rng.randrange(-7, 8) * math.pi / 4 if exact else rng.uniform(-4, 4))
        controls = wires[: rng.choice([0, 0, 0, 1, 1, 2])]
        if_zero = [wire for wire in controls if rng.random() < 0.25]
        if_one = [wire for wire in controls if wire not in if_zero]
        circuit = getattr(circuit, name)(*arguments, if_one=if_one, if_zero=if_zero)
    return circuit


def qiskit_unitary(circuit):
    """The circuit's matrix by Qiskit, from Qiskit's own gates, turned to this course's qubit order."""
    from qiskit.circuit.library import get_standard_gate_name_mapping
    from qiskit.quantum_info import Operator

    total = Operator(np.eye(2**circuit.qubits))
    for gate in circuit:
        if gate.name == "unitary":
            block = np.array(gate.rows, dtype=complex)
        else:
            kind = get_standard_gate_name_mapping()[gate.name].base_class
            block = kind(*[gate.angle.radians] if gate.angle else []).to_matrix()
        agree = np.eye(1)
        for value in gate.controls.values():
            agree = np.kron(agree, np.diag([1 - value, value]))
        full = np.kron(agree, block) + np.kron(np.eye(len(agree)) - agree, np.eye(len(block)))
        total = total.compose(Operator(full), [circuit.qubits - 1 - q for q in reversed(gate.qubits)])
    return total.data
