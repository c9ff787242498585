"""Circuits and the vector method, against Qiskit and against the values of chapters 01 to 04."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

from tests.support import qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, check, hint, probability, sample
from tutorlib.bits import bit_strings
from tutorlib.circuits import Angle, H
from tutorlib.classical import compile_formula, evolve, noisy_not, permutation_matrix, run, stochastic, walk
from tutorlib.exact import equal, identity, matrix, rounded, sqrt, vector
from tutorlib.logic import FALSE, TRUE, iff, variables
from tutorlib.vectors import ket, kron, marginal, norm, pad, state, unitary


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("seed", range(20))
def test_unitary_agrees_with_qiskit(seed, exact):
    circuit = random_circuit(seed, qubits=1 + seed % 3, exact=exact)
    assert np.allclose(rounded(unitary(circuit)), qiskit_unitary(circuit), atol=1e-12)
    assert equal(unitary(circuit + circuit.inverse()), identity(2**circuit.qubits))


def test_qubit_zero_is_leftmost_unlike_in_qiskit():
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Statevector

    theirs = QuantumCircuit(3)
    theirs.x(0)
    theirs.h(1)
    theirs.cx(1, 2)
    for bits, chance in Statevector(theirs).probabilities_dict().items():
        assert float(probability(Circuit(3).x(0).h(1).cnot(1, 2), bits[::-1])) == pytest.approx(chance)


@pytest.mark.parametrize("seed", range(5))
def test_composition_is_the_two_products(seed):
    a, b, c = random_circuit(seed, 2), random_circuit(seed + 10, 2), random_circuit(seed, 1)
    assert equal(unitary(a + b), unitary(b) @ unitary(a))
    assert equal(unitary(a.beside(c)), kron(unitary(a), unitary(c)))


def test_a_circuit_never_changes():
    empty = Circuit(2)
    assert empty.h(0) != empty == Circuit(2) and hash(empty.h(0)) == hash(Circuit(2).h(0))
    with pytest.raises(AttributeError):
        empty.qubits = 3


@pytest.mark.parametrize(
    ("radians", "multiple"),
    [(0.7853981633974483, Fraction(1, 4)), (math.pi / 2**40, Fraction(1, 2**40)), (1e-20, None), (math.pi / 3, None)],
)
def test_which_angles_are_exact(radians, multiple):
    assert Angle.of(radians).multiple == multiple


def random_formula(rng, depth):
    if not depth:
        return rng.choice([*variables("a b c") * 3, TRUE, FALSE])
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice([~a, a & b, a | b, a ^ b, iff(a, b), a & a])


@pytest.mark.parametrize("seed", range(30))
def test_a_compiled_formula_is_right_and_clean(seed):
    formula = random_formula(random.Random(seed), seed % 5)
    circuit = compile_formula(formula, "abc")
    ancillas = "0" * (circuit.qubits - 4)
    for bits in bit_strings(3):
        value = formula.evaluate(dict(zip("abc", map(int, bits), strict=True)))
        assert run(circuit, f"{bits}1{ancillas}") == f"{bits}{1 - value}{ancillas}"


def test_a_reversible_circuit_is_a_permutation():
    circuit = Circuit(3).toffoli(0, 1, 2).swap(0, 2, if_zero=1).x(1)
    assert np.array_equal(rounded(permutation_matrix(circuit)), qiskit_unitary(circuit))


def test_values_of_the_first_chapters():
    m = pad(noisy_not(0.25), 0, 2)
    assert equal(evolve(m, vector([0.4, 0, 0.6, 0])), vector([0.45, 0, 0.55, 0]))
    assert equal((m @ m)[1:3], matrix([[0, 0.625, 0, 0.375], [0.375, 0, 0.625, 0]]))
    product = kron(matrix([[0.1, 0.2], [0.9, 0.8]]), matrix([[0.3, 0.4], [0.7, 0.6]]))
    assert equal(100 * product, [[3, 4, 6, 8], [7, 6, 14, 12], [27, 36, 24, 32], [63, 54, 56, 48]])
    assert norm([1, 2, -3, sqrt(17)]) == sqrt(31)
    assert marginal(pad(H, 0, 2) @ ket("11"), "1*") == Fraction(1, 2)
    assert walk(m, "00", steps=2, shots=4000, seed=1)["00"] == pytest.approx(2500, abs=120)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Circuit(2).h(2), "no qubit 2.*from 0 to 1"),
        (lambda: Circuit(2).h(-1), "no qubit -1"),
        (lambda: Circuit(2).h("0"), "no qubit '0'"),
        (lambda: Circuit(2).cnot(1, 1), "Qubit 1 is used twice"),
        (lambda: Circuit(0), "1 or more"),
        (lambda: Circuit(2).x(0, if_ones=[1]), "Did you mean 'if_one'"),
        (lambda: Circuit(1).p(math.nan, 0), "finite number of radians"),
        (lambda: Circuit(1) + Circuit(2), "Widen"),
        (lambda: Circuit(1).unitary([[1, 1], [0, 0]], 0), "not unitary"),
        (lambda: Circuit(2).unitary(H, 0, 1), "does not fit"),
        (lambda: probability(Circuit(2), "0"), "length 1.*width 2"),
        (lambda: probability(Circuit(2), 11), "string of 0, 1"),
        (lambda: probability("bell", "00"), "not a circuit"),
        (lambda: probability(Circuit(1), "0", method="vektor"), "Did you mean 'vector'"),
        (lambda: probability(Circuit(60), "0" * 60, method="vector"), r"2\^60.*method="),
        (lambda: state(Circuit(60)), r"2\^60.*method="),
        (lambda: amplitude(Circuit(1), "*"), "use probability"),
        (lambda: sample(Circuit(1), shots=-1), "whole number"),
        (lambda: stochastic([[0.9, 0.1], [0.4, 0.6]]), "not stochastic.*transpose it"),
        (lambda: evolve(noisy_not(0.5), [1, 1]), "sums to 2"),
        (lambda: run(Circuit(1).h(0), "0"), "not one of the classical gates"),
        (lambda: kron(*[H] * 30), "limit"),
        (lambda: check("04.bel_state", 0), "Did you mean '04.bell_state'"),
        (lambda: hint(4), "no exercise 4"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(TutorlibError, match=cause):
        call()
