"""One suite for every method: the same exact value from each, and Qiskit agrees."""

import math
import random
from fractions import Fraction

import pytest

from tests.support import qiskit_unitary, random_circuit
from tutorlib import Circuit, amplitude, probability, sample
from tutorlib.bits import bit_strings, matches
from tutorlib.exact import OMEGA, Exact, matrix, sqrt
from tutorlib.simulate import METHODS

every_method = pytest.mark.parametrize("method", [*METHODS, None])
with_amplitudes = pytest.mark.parametrize("method", [*(name for name in METHODS if name != "pauli"), None])

U = matrix([[sqrt(0.75), 0.5], [0.5, -sqrt(0.75)]])
RUNNING = Circuit(2).h(0).cnot(0, 1).cnot(0, 1).h(0)
WITH_T = Circuit(2).h(0).cnot(0, 1).t(0).cnot(0, 1).h(0)


def grover(iterations):
    """The search for 111, the one solution of x ∧ (¬x ∨ y) ∧ (¬x ∨ ¬y ∨ z)."""
    spread = Circuit(3).h(0).h(1).h(2)
    step = Circuit(3).z(2, if_one=[0, 1]) + spread + Circuit(3).x(2).z(2, if_zero=[0, 1]).x(2) + spread
    return sum([step] * iterations, start=spread)


@every_method
@pytest.mark.parametrize(
    ("circuit", "outcome", "value"),
    [
        (Circuit(3).h(0).h(1).toffoli(0, 1, 2), "000", Fraction(1, 4)),
        (Circuit(3).h(0).h(1).toffoli(0, 1, 2), "001", 0),
        (Circuit(2).x(0).x(1).unitary(U, 0), "11", Fraction(3, 4)),
        (Circuit(2).h(0).cnot(0, 1), "1*", Fraction(1, 2)),
        (RUNNING, "00", 1),
        (RUNNING, "10", 0),
        (RUNNING, "01", 0),
        (WITH_T, "0*", Fraction(1, 2) + sqrt(2) / 4),
        (grover(0), "111", Fraction(1, 8)),
        (grover(1), "111", Fraction(25, 32)),
        (grover(2), "111", Fraction(121, 128)),
        (grover(3), "111", Fraction(169, 512)),
        (Circuit(2), "00", 1),
        (Circuit(2), "*1", 0),
        (Circuit(2).h(1), "**", 1),
    ],
)
def test_known_probabilities(method, circuit, outcome, value):
    result = probability(circuit, outcome, method=method)
    assert isinstance(result, Exact) and result == value


@with_amplitudes
def test_known_amplitudes(method):
    found = [amplitude(WITH_T, bits, method=method) for bits in bit_strings(2)]
    assert found == [(1 + OMEGA) / 2, 0, (1 - OMEGA) / 2, 0]
    assert amplitude(Circuit(2).x(0).x(1).unitary(U, 0), "11", method=method) == -sqrt(3) / 2


def problem(seed, exact=True):
    circuit = random_circuit(seed, qubits=1 + seed % 4, gates=8, exact=exact)
    return circuit, dict(zip(bit_strings(circuit.qubits), qiskit_unitary(circuit)[:, 0], strict=True))


@with_amplitudes
@pytest.mark.parametrize("seed", range(20))
def test_amplitudes_are_exact_and_qiskit_agrees(method, seed):
    circuit, wanted = problem(seed)
    for bits in sorted(wanted, key=lambda bits: -abs(wanted[bits]))[:3]:
        result = amplitude(circuit, bits, method=method)
        assert isinstance(result, Exact) and result == amplitude(circuit, bits, method="vector")
        assert complex(result) == pytest.approx(wanted[bits], abs=1e-12)


@every_method
@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("seed", range(20, 36))
def test_full_and_partial_outcomes(method, exact, seed):
    (circuit, wanted), rng = problem(seed, exact), random.Random(seed)
    likely = max(wanted, key=lambda bits: abs(wanted[bits]))
    for outcome in (likely, "".join(rng.choice("01**") for _ in likely)):
        result = probability(circuit, outcome, method=method)
        total = sum(abs(value) ** 2 for bits, value in wanted.items() if matches(bits, outcome))
        assert float(result) == pytest.approx(total, abs=1e-9)
        assert type(result) is (Exact if circuit.is_exact else float)
        assert not circuit.is_exact or result == probability(circuit, outcome, method="vector")


@every_method
def test_a_fine_angle_is_not_lost(method):
    circuit = Circuit(1).h(0).p(math.pi / 2**5, 0).h(0)
    assert probability(circuit, "1", method=method) == probability(circuit, "1", method="vector") > 0


@every_method
def test_samples_follow_the_probabilities(method):
    circuit = Circuit(3).h(0).t(0).h(0).cnot(0, 2).h(1)
    counts = sample(circuit, shots=2000, seed=1, method=method)
    assert counts == sample(circuit, shots=2000, seed=1, method=method)
    assert set(counts) == {"000", "010", "101", "111"} and counts.total() == 2000
    for bits, count in counts.items():
        assert count / 2000 == pytest.approx(float(probability(circuit, bits)), abs=0.04)
