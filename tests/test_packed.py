"""The quick state vector, against the plain one and against Qiskit."""

import math

import numpy as np
import pytest

from tests.support import TURN, qiskit_unitary, random_circuit
from tutorlib import Circuit, amplitude, probability, sample
from tutorlib.circuits import CNOT, Gate
from tutorlib.circuits.families import brickwork, ghz
from tutorlib.errors import TooLargeError
from tutorlib.exact import matrix, sqrt
from tutorlib.vectors import blocks, marginal, packed, state
from tutorlib.vectors.packed import Packed, order_of


@pytest.fixture(params=["gate by gate", "in blocks"])
def run(request, monkeypatch):
    if request.param == "in blocks":
        monkeypatch.setattr(blocks, "LONG_VECTOR", 0)
    return lambda circuit: Packed(circuit, order_of(circuit))


@pytest.mark.parametrize("seed", range(4))
def test_it_equals_the_plain_vector_exactly(run, seed):
    circuit = random_circuit(seed, qubits=6, gates=40).unitary(CNOT, 4, 1, if_zero=[0]).h(2, if_one=[0, 1, 3, 4, 5])
    quick, plain = run(circuit), state(circuit)
    assert [quick.amplitude(f"{index:06b}") for index in range(0, 64, 5)] == list(plain[::5])
    assert quick.probability("*1**0*") == marginal(plain, "*1**0*") and quick.probability("******") == 1


def test_floats_agree_with_qiskit(run):
    circuit = random_circuit(0, qubits=6, gates=60, exact=False)
    quick, wanted = run(circuit), qiskit_unitary(circuit)[:, 0]
    assert quick.amplitude("010110") == pytest.approx(wanted[22])
    assert quick.probability("1*****") == pytest.approx(sum(abs(wanted[32:]) ** 2))
    assert np.allclose(quick.chances(), abs(wanted) ** 2)


def test_numbers_far_past_a_float_stay_exact(run):
    circuit = Circuit(5, Circuit(5).h(0).t(0).cnot(0, 4).h(4).t(4).cnot(4, 2).gates * 200)
    quick = run(circuit)
    assert len(quick.digits) >= 3 and quick.probability("*****") == 1
    back = run(circuit + circuit.inverse().x(1))
    assert back.amplitude("01000") == 1 and back.chances().tolist() == [index == 8 for index in range(32)]


def test_a_denominator_that_is_no_power_of_two():
    circuit = Circuit(2, Circuit(2).unitary(TURN, 0).cnot(0, 1).unitary(TURN, 1, if_one=[0]).gates * 30)
    quick = Packed(circuit, order_of(circuit))
    assert len(quick.digits) > 2 and quick.amplitude("10") == state(circuit)[2]


def test_full_blocks_on_a_long_vector():
    circuit = brickwork(13, 8, seed=3) + Circuit(13, [Gate("h", (0,), tuple(range(1, 8)))])
    [bits] = sample(circuit, seed=1, method="vector")
    assert amplitude(circuit, bits, method="vector") == amplitude(circuit, bits, method="wmc") != 0
    assert set(sample(ghz(13), 50, seed=1, method="vector")) == {"0" * 13, "1" * 13}


def test_gates_that_do_not_fit_go_to_the_plain_vector():
    third = matrix([[sqrt(0.75), 0.5], [0.5, -sqrt(0.75)]])
    for circuit in (ghz(7).unitary(third, 0), ghz(7).p(math.pi / 2**40, 0).h(0)):
        assert order_of(circuit) is None
        assert probability(circuit, "1" * 7, method="vector") == probability(circuit, "1" * 7, method="wmc")


def test_limits(monkeypatch):
    with pytest.raises(TooLargeError, match=r"2\^24 amplitudes.*method='wmc'"):
        probability(ghz(24), "0" * 24, method="vector")
    monkeypatch.setattr(packed, "MAX_ENTRIES", 2**7)
    with pytest.raises(TooLargeError, match="each held in 8 floats"):
        Packed(brickwork(5, 500), 4)
