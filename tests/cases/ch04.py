from fractions import Fraction

import numpy as np
import sympy

from tests.cases import Cases
from tutorlib import Circuit, vectors
from tutorlib.circuits import H
from tutorlib.exact import identity, sqrt
from tutorlib.vectors import kron

FLOAT_H = np.array([[1, 1], [1, -1]]) / 2**0.5
R = np.kron([[0.6, -0.8], [0.8, 0.6]], np.eye(2))
CNOT = np.eye(4)[[0, 1, 3, 2]]


def chain(n, stop=0):
    circuit = Circuit(n).h(0)
    for qubit in range(1, n - stop):
        circuit = circuit.cnot(qubit - 1, qubit)
    return circuit


def coins(n):
    return Circuit(n, [gate for qubit in range(n) for gate in Circuit(n).h(qubit)])


def half(v, qubit):
    return np.asarray(v, dtype=float).reshape(2**qubit, 2, -1)[:, 1]


def simulate(circuit, sign=-1, scale=2**-0.5):
    ways = [([0] * circuit.qubits, 1.0)]
    for gate in circuit:
        [q] = gate.targets
        if gate.name == "h":
            ways = [
                ([*bits[:q], new, *bits[q + 1 :]], weight * scale * sign ** (bits[q] * new))
                for bits, weight in ways
                for new in (0, 1)
            ]
        else:
            for bits, _ in ways:
                bits[q] ^= all(bits[control] for control in gate.if_one)
    return {tuple(end): sum(weight for bits, weight in ways if bits == end) for end, _ in ways}


CASES = {
    "04.normalise": Cases(
        right=[np.array([-1, 1, 0, -2]) / 6**0.5, sympy.Matrix([1, -1, 0, 2]) / sympy.sqrt(6)],
        wrong=[
            ("missing square root", [1 / 6, -1 / 6, 0, 1 / 3]),
            ("entries sum to one", [0.5, -0.5, 0, 1]),
            ("missing normalisation", [1, -1, 0, 2]),
            ("rounded too early", [0.408, -0.408, 0, 0.816]),
        ],
    ),
    "04.measure": Cases(
        right=[0.02, sympy.Rational(1, 50)],
        wrong=[("amplitude for probability", -1 / sqrt(50)), ("squared too early", Fraction(1, 2))],
    ),
    "04.ket_product": Cases(
        right=[lambda bits: np.eye(2 ** len(bits))[int(bits, 2)]],
        wrong=[
            ("reversed qubit order", lambda bits: np.eye(2 ** len(bits))[int(bits[::-1], 2)]),
            ("character for number", lambda bits: kron(*[[0, 1] if bit else [1, 0] for bit in bits])),
            ("library shortcut", lambda bits: vectors.ket(bits)),
        ],
    ),
    "04.padded_h": Cases(
        right=[np.kron(FLOAT_H, np.eye(4))],
        wrong=[("reversed qubit order", kron(identity(4), H)), ("wrong size", kron(H, identity(2)))],
    ),
    "04.undo": Cases(
        right=[np.linalg.inv(CNOT @ R)],
        wrong=[
            ("gates multiplied in the wrong order", CNOT @ R.T),
            ("gate not inverted", R @ CNOT),
            ("circuit not undone", CNOT @ R),
        ],
    ),
    "04.bell_state": Cases(
        right=[Circuit(2).h(1).cnot(1, 0).x(0).z(1)],
        wrong=[("lost sign", Circuit(2).h(0).cnot(0, 1).x(1)), ("bits agree", Circuit(2).h(0).cnot(0, 1))],
    ),
    "04.ghz": Cases(
        right=[chain],
        wrong=[
            ("independent coins", coins),
            ("off by one", lambda n: chain(n, stop=1)),
            ("result not kept", lambda n: Circuit(n).h(0)),
        ],
    ),
    "04.is_unitary": Cases(
        right=[lambda u: np.allclose(u @ u.T, np.eye(len(u)))],
        wrong=[
            ("orthogonality forgotten", lambda u: all(sum(column**2) == 1 for column in u.T)),
            ("transpose forgotten", lambda u: (u @ u == identity(len(u))).all()),
        ],
    ),
    "04.marginal": Cases(
        right=[lambda v, qubit: (half(v, qubit) ** 2).sum()],
        wrong=[
            ("amplitude for probability", lambda v, qubit: half(v, qubit).sum()),
            ("squared too late", lambda v, qubit: half(v, qubit).sum() ** 2),
            ("character for number", lambda v, qubit: sum(a * a for i, a in enumerate(v) if f"{i:09b}"[qubit] == 1)),
        ],
    ),
    "04.simulator": Cases(
        right=[simulate],
        wrong=[
            ("lost sign", lambda circuit: simulate(circuit, sign=1)),
            ("missing normalisation", lambda circuit: simulate(circuit, scale=1)),
        ],
    ),
}
