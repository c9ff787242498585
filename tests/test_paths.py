"""Paths against Qiskit, matrix products and Markov chains; their budgets; sampling; the unrolled picture."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from tests.support import TURN, qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, probability, sample, show
from tutorlib.bits import bit_strings
from tutorlib.circuits import Gate
from tutorlib.circuits.families import ghz
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact, sqrt
from tutorlib.paths import Path, count_paths, edges, path_sum, paths
from tutorlib.sampling import sample_by_marginals
from tutorlib.vectors import state

RUNNING = Circuit(2).h(0).cnot(0, 1).cnot(0, 1).h(0)
HALF = Fraction(1, 2)


def hadamards(count, qubits=1, if_one=()):
    return Circuit(qubits + len(if_one), [Gate("h", (k % qubits,), if_one) for k in range(count)])


def gate_matrices(circuit):
    return [qiskit_unitary(Circuit(circuit.qubits, [gate])) for gate in circuit]


def test_the_running_example_has_four_paths():
    assert list(paths(RUNNING)) == [
        Path(("00", "00", "00", "00", "00"), HALF),
        Path(("00", "00", "00", "00", "10"), HALF),
        Path(("00", "10", "11", "10", "00"), HALF),
        Path(("00", "10", "11", "10", "10"), -HALF),
    ]
    assert [path_sum(RUNNING, end) for end in bit_strings(2)] == [1, 0, 0, 0]
    assert [path_sum(RUNNING, end, coin=True) for end in bit_strings(2)] == [HALF, 0, HALF, 0]


def test_no_gates_leave_one_path():
    assert list(paths(Circuit(2))) == [Path(("00",), 1)]
    assert (count_paths(Circuit(2), "00"), count_paths(Circuit(2), "*1")) == (1, 0)


def test_an_edge_runs_from_column_to_row():
    assert edges(Circuit(2).unitary(TURN, 1)[0], "11") == {"10": Fraction(-4, 5), "11": Fraction(3, 5)}
    assert edges(Circuit(3).swap(0, 2, if_zero=[1])[0], (1, 0, 0)) == {"001": 1}


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_path_sums_are_qiskits_entries(seed, exact):
    circuit = random_circuit(seed, gates=7, exact=exact)
    wanted, start = qiskit_unitary(circuit), seed % 8
    for row, end in enumerate(bit_strings(3)):
        result = path_sum(circuit, end, start=bit_strings(3)[start])
        assert isinstance(result, Exact) == circuit.is_exact
        assert complex(result) == pytest.approx(wanted[row, start], abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_weights_counts_and_coins_follow_qiskits_gates(seed):
    circuit = random_circuit(seed, gates=7)
    matrices, found = gate_matrices(circuit), list(paths(circuit))
    for path in found:
        steps = zip(matrices, pairwise(path.states), strict=True)
        assert complex(path.weight) == pytest.approx(math.prod(m[int(b, 2), int(a, 2)] for m, (a, b) in steps))
    counts = chances = np.eye(8)[0]
    for each in matrices:
        counts, chances = (abs(each) > 1e-12) @ counts, abs(each) ** 2 @ chances
    assert [count_paths(circuit, end) for end in bit_strings(3)] == counts.tolist()
    assert count_paths(circuit) == len({path.states for path in found}) == len(found) == counts.sum()
    assert [float(path_sum(circuit, end, coin=True)) for end in bit_strings(3)] == pytest.approx(chances)


@pytest.mark.parametrize("seed", range(10))
def test_meeting_in_the_middle_is_the_path_sum(seed):
    circuit = random_circuit(seed, gates=9)
    for end in bit_strings(3):
        assert amplitude(circuit, end, method="paths") == path_sum(circuit, end)


def test_one_rounded_gate_rounds_every_weight():
    circuit = Circuit(2).h(0).h(0).ry(1e-20, 1)
    assert not any(isinstance(path.weight, Exact) for path in paths(circuit))
    assert amplitude(circuit, "01", method="paths") == pytest.approx(5e-21, rel=1e-9, abs=0)
    assert probability(circuit, "0*", method="paths") == 1.0


def test_wide_and_long_circuits():
    assert amplitude(ghz(500), "1" * 500, method="paths") == 1 / sqrt(2)
    assert set(sample(ghz(500), shots=50, seed=1, method="paths")) == {"0" * 500, "1" * 500}
    long = Circuit(1).h(0) + Circuit(1, [Gate("x", (0,))] * 5001)
    assert [(len(path.states), path.end) for path in paths(long)] == [(5003, "1"), (5003, "0")]
    assert count_paths(hadamards(200, 200)) == 2**200 and count_paths(hadamards(200), "1") == 2**199


def test_a_marginal_ignores_gates_outside_its_light_cone():
    assert probability(hadamards(60, 60), "1" + "*" * 59, method="paths") == HALF


def test_controls_that_never_fire_split_nothing():
    assert [path.end for path in paths(hadamards(100, if_one=(1,)))] == ["00"]


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: paths(hadamards(19)), r"has 2\^19 paths.*stops at 2\^18.*wmc"),
        (lambda: paths(Circuit(1, [Gate("h", (0,))] * 15_000)), r"has 2\^15000 paths"),
        (lambda: paths(Circuit(41).h(40) + hadamards(40, 40, (40,))), r"up to about 2\^40 paths"),
        (lambda: paths(hadamards(16) + Circuit(1, [Gate("x", (0,))] * 100)), "116 gates.*steps"),
        (lambda: amplitude(hadamards(40, 40), "0" * 40, method="paths"), r"2\^40 paths.*wmc"),
        (lambda: sample(hadamards(40), method="paths"), r"2\^40 paths"),
        (lambda: count_paths(hadamards(30, 30), "0" * 30), "65,536 bit strings"),
        (lambda: show.paths(hadamards(11)), "1,024 paths"),
        (lambda: show.paths(ghz(17)), "16 gates"),
        (lambda: show.paths(hadamards(5, 5)), "32 bit strings"),
    ],
)
def test_too_much_is_refused_before_any_listing(ask, words):
    with pytest.raises(TooLargeError, match=words):
        ask()


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: paths("h"), "not a circuit"),
        (lambda: paths(RUNNING, "0"), "has length 1"),
        (lambda: paths(RUNNING, start="0*"), "not a bit string"),
        (lambda: paths(RUNNING, start="000"), "has length 3"),
        (lambda: path_sum(RUNNING, "0*"), "whole bit string"),
        (lambda: count_paths(RUNNING, 10), "An outcome is a string"),
        (lambda: edges(RUNNING, "00"), "not a gate"),
        (lambda: edges(RUNNING[1], "0"), "needs qubit 1"),
        (lambda: show.paths(RUNNING, "2"), "An outcome is a string"),
        (lambda: show.paths(RUNNING, focus="00"), "not a path of this circuit"),
        (lambda: show.paths(RUNNING, focus=next(paths(RUNNING[:2]))), "not a path of this circuit"),
        (lambda: sample_by_marginals(lambda _: 1, 2, -1, random.Random(0)), "number of shots"),
        (lambda: sample_by_marginals(lambda _: 1, 1.5, 1, random.Random(0)), "number of qubits"),
    ],
)
def test_bad_input_is_explained(ask, words):
    with pytest.raises(TutorlibError, match=words):
        ask()


@pytest.mark.parametrize("seed", range(4))
def test_sampling_by_marginals_follows_the_state(seed):
    circuit, asked = random_circuit(seed, exact=seed % 2 == 0), []

    def chance(outcome):
        asked.append(outcome)
        return probability(circuit, outcome, method="vector")

    counts = sample_by_marginals(chance, 3, 3000, random.Random(seed))
    assert counts.total() == 3000 and len(asked) == len(set(asked)) <= 7
    for bits, value in zip(bit_strings(3), state(circuit), strict=True):
        assert counts[bits] / 3000 == pytest.approx(abs(complex(value)) ** 2, abs=0.035 if value else 0)


def test_sampling_survives_chances_too_small_for_a_float():
    [bits] = sample_by_marginals(lambda outcome: HALF ** len(outcome.rstrip("*")), 1400, 1, random.Random(0))
    assert 100 < bits[-300:].count("1") < 200


@pytest.mark.parametrize(
    ("circuit", "options", "words"),
    [
        (RUNNING, {}, "To 00: 1/2 + 1/2 = 1; To 10: 1/2 - 1/2 = 0."),
        (RUNNING, {"outcome": "10", "coin": True}, "To 10: 1/4 + 1/4 = 1/2."),
        (RUNNING, {"outcome": "01"}, "To 01: no path."),
        (RUNNING, {"outcome": "1*", "focus": next(paths(RUNNING))}, "0. Highlighted: 00 → 00 → 00 → 00 → 00."),
        (Circuit(2).h(0).h(1).cz(0, 1).h(0).h(1), {"outcome": "11"}, "1/4 - 1/4 - 1/4 - 1/4 = -1/2"),
        (Circuit(3).h(0).h(1).toffoli(0, 1, 2).h(0).h(1), {}, "To 000: 1/4 + 1/4 + 1/4 = 3/4"),
        (hadamards(6), {"outcome": "1"}, "16 × 1/8 - 16 × 1/8 = 0"),
        (Circuit(5).h(0).t(0).cnot(0, 4).h(0), {"outcome": "10001"}, "-e^(iπ/4)/2"),
        (Circuit(1).ry(1, 0).ry(2, 0), {"outcome": "1"}, f"= {math.sin(1.5):.4g}"),
        (Circuit(1), {"outcome": "0"}, "To 0: 1."),
    ],
)
def test_pictures_say_what_they_show(circuit, options, words):
    picture = show.paths(circuit, **options)
    assert words in picture.alt and not picture.collisions
