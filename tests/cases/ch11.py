import math
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np
import stim
import sympy

from tests.cases import Cases
from tutorlib import Circuit, pauli, probability
from tutorlib.circuits import CNOT, SWAP, S
from tutorlib.pauli import Pauli, conjugate, pauli_automaton, pauli_strings

LETTERS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}
CNOT_ARROWS = {string: str(image) for string, image in pauli_automaton(CNOT).items()}


def matrices(size):
    strings = product("IXYZ", repeat=size.bit_length() - 1)
    return {"".join(string): reduce(np.kron, map(LETTERS.get, string)) for string in strings}


def traces(m, times=np.matmul, divisor=None):
    m = np.array(m, dtype=complex)
    return {string: np.trace(times(p, m)) / (divisor or len(m)) for string, p in matrices(len(m)).items()}


def clifford(u, letters="IXYZ", right=lambda u: u.conj().T, kinds=2):
    u = np.array(u, dtype=complex)
    images = (
        u @ p @ right(u)
        for string, p in matrices(len(u)).items()
        if set(string) <= set(letters) and len(set(string)) <= kinds
    )
    return all(sum(abs(value) > 1e-9 for value in traces(image).values()) == 1 for image in images)


def by_stim(string, circuit, order=tuple):
    result = stim.PauliString(string)
    for gate in circuit:
        name = {"h": "H", "s": "S", "x": "CX"}[gate.name]
        result = result.after(stim.CircuitInstruction(name, order(gate.qubits)))
    return str(result).replace("_", "I")


def chance(circuit, outcome, minus=-1):
    """The average, over all subsets of the measured qubits, of the signed expectation of Z on that subset."""
    subsets = ["".join(string) for string in product(*("I" if bit == "*" else "IZ" for bit in outcome))]
    total = 0.0
    for string in subsets:
        sign = minus ** list(zip(string, outcome, strict=True)).count(("Z", "1"))
        origins = conjugate(string, circuit.inverse())
        total += sign * sum(float(weight) for origin, weight in origins.items() if not Pauli(origin).x)
    return total / len(subsets)


def independent(circuit, outcome):
    n = len(outcome)
    return math.prod(chance(circuit, "*" * q + bit + "*" * (n - q - 1)) for q, bit in enumerate(outcome) if bit != "*")


CASES = {
    "11.complex_chance": Cases(
        right=[abs((2 + 3j) / 18**0.5) ** 2, sympy.Rational(13, 18)],
        wrong=[
            ("conjugate forgotten", (2 + 3j) ** 2 / 18),
            ("amplitude for probability", (2 + 3j) / 18**0.5),
            ("gate ignored", Fraction(17, 18)),
        ],
    ),
    "11.density": Cases(
        right=[np.outer([0.6, 0.8j], [0.6, -0.8j]), sympy.Matrix([[9, -12 * sympy.I], [12 * sympy.I, 16]]) / 25],
        wrong=[
            ("conjugate forgotten", np.outer([0.6, 0.8j], [0.6, 0.8j])),
            ("ket conjugated", np.outer([0.6, -0.8j], [0.6, 0.8j])),
            ("diagonal only", [[0.36, 0], [0, 0.64]]),
            ("missing normalisation", [[9, -12j], [12j, 16]]),
        ],
    ),
    "11.coefficients": Cases(
        right=[traces(np.array([[5, 4 + 2j], [4 - 2j, 4]]) / 9)],
        wrong=[
            ("wrong value", {"I": 1 / 2, "X": 4 / 9, "Y": -2 / 9, "Z": 1 / 9}),
            ("sign of Y", {"I": 1 / 2, "X": 4 / 9, "Y": 2 / 9, "Z": 1 / 18}),
            ("complex coefficient", {"I": 1 / 2, "X": 4 / 9, "Y": 2j / 9, "Z": 1 / 18}),
            ("missing normalisation", {"I": 1, "X": 8 / 9, "Y": -4 / 9, "Z": 1 / 9}),
            ("rounded too early", {"I": 0.5, "X": 0.444, "Y": -0.222, "Z": 0.0556}),
            ("wrong size", {"II": 1}),
        ],
    ),
    "11.s_automaton": Cases(
        right=[pauli_automaton(S), {"Z": "+Z", "Y": "− X", "X": Pauli("Y"), "I": {"I": 1.0}}],
        wrong=[
            ("adjoint on the wrong side", {"I": "I", "X": "-Y", "Y": "X", "Z": "Z"}),
            ("lost sign", {"I": "I", "X": "Y", "Y": "X", "Z": "Z"}),
            ("wrong arrow", {"I": "Z", "X": "iX", "Y": "iY", "Z": "I"}),
            ("complex weight", {"I": "I", "X": "iY", "Y": "-X", "Z": "Z"}),
            ("wrong nodes", {"X": "Y", "Y": "-X", "Z": "Z"}),
        ],
    ),
    "11.cnot_automaton": Cases(
        right=[{string: by_stim(string, Circuit(2).cnot(0, 1)) for string in pauli_strings(2)}],
        wrong=[
            ("lost sign", {string: image.lstrip("-") for string, image in CNOT_ARROWS.items()}),
            ("reversed qubit order", pauli_automaton(SWAP @ CNOT @ SWAP)),
            ("wrong arrow", CNOT_ARROWS | {"IY": "IY"}),
            ("wrong nodes", {"II": "II", "XI": "XX", "IX": "IX", "ZI": "ZI", "IZ": "ZZ", "XX": "XI"}),
        ],
    ),
    "11.prepare": Cases(
        right=[Circuit(2).x(0).h(1).s(1).cnot(1, 0)],
        wrong=[
            ("lost sign", Circuit(2).h(0).cnot(0, 1).s(1)),
            ("wrong letters", Circuit(2).h(0).cnot(0, 1)),
            ("not entangled", Circuit(2).h(0).h(1).s(1)),
        ],
    ),
    "11.decompose": Cases(
        right=[traces],
        wrong=[
            ("halved only", lambda m: traces(m, divisor=2)),
            ("missing normalisation", lambda m: traces(m, divisor=1)),
            ("entrywise product", lambda m: traces(m, times=np.multiply)),
            ("sign of Y", lambda m: traces(m.T)),
            ("reversed qubit order", lambda m: {string[::-1]: value for string, value in traces(m).items()}),
            ("imaginary part dropped", lambda m: {string: value.real for string, value in traces(m).items()}),
            ("library shortcut", pauli.pauli_state),
        ],
    ),
    "11.is_clifford": Cases(
        right=[clifford, lambda u: clifford(u, "IXZ")],
        wrong=[
            ("Z only", lambda u: clifford(u, "IZ")),
            ("X only", lambda u: clifford(u, "IX")),
            ("equal letters only", lambda u: clifford(u, "XZ", kinds=1)),
            ("gate decomposed", lambda u: len(pauli.decompose(u)) == 1),
            ("adjoint forgotten", lambda u: clifford(u, right=lambda u: u)),
            ("library shortcut", pauli.is_clifford),
        ],
    ),
    "11.push": Cases(
        right=[by_stim, lambda string, circuit: Pauli(by_stim(string, circuit))],
        wrong=[
            ("lost sign", lambda string, circuit: by_stim(string, circuit)[1:]),
            ("lost sign", lambda string, circuit: by_stim(string.lstrip("-"), circuit)),
            ("gates in the wrong order", lambda string, circuit: by_stim(string, circuit[::-1])),
            ("control and target exchanged", lambda string, circuit: by_stim(string, circuit, sorted)),
            ("library shortcut", conjugate),
        ],
    ),
    "11.outcome": Cases(
        right=[chance],
        wrong=[
            ("independent qubits", independent),
            ("forwards", lambda circuit, outcome: chance(circuit.inverse(), outcome)),
            ("lost sign", lambda circuit, outcome: chance(circuit, outcome, minus=1)),
            ("library shortcut", probability),
        ],
    ),
}
