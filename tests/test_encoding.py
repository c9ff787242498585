"""Circuits as formulas: the models are the paths, the size is linear, and the counts are right."""

import random
from collections import Counter
from functools import reduce
from itertools import combinations, product
from operator import or_

import numpy as np
import pytest

from tests.support import TURN, qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, probability, show
from tutorlib.bits import bit_strings, matches
from tutorlib.circuits import CNOT, Gate, H
from tutorlib.circuits.families import brickwork, ghz
from tutorlib.circuits.simplify import drop_unseen, light_cone
from tutorlib.counting import count, encode, model_weight, models, to_dimacs
from tutorlib.counting.encoding import encode_probability, encode_trace, wire_name
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact, abs2, sqrt
from tutorlib.paths import paths
from tutorlib.vectors import kron

RUNNING = Circuit(2).h(0).cnot(0, 1).cnot(0, 1).h(0)
both_forms = pytest.mark.parametrize("lean", [False, True])


def states(model, circuit):
    """The bit strings that a model spells. A qubit without a new variable keeps its bit."""
    bits, found = [None] * circuit.qubits, []
    for step in range(len(circuit) + 1):
        bits = [model.get(wire_name(q, step, circuit.qubits), bit) for q, bit in enumerate(bits)]
        found.append("".join(map(str, bits)))
    return tuple(found)


@both_forms
@pytest.mark.parametrize("seed", range(16))
def test_models_are_the_paths_one_to_one(seed, lean):
    circuit = random_circuit(seed, qubits=1 + seed % 4, gates=7)
    cnf = encode(circuit, lean=lean)
    as_paths = Counter((states(model, circuit), model_weight(cnf, model)) for model in models(cnf))
    assert as_paths == Counter(map(tuple, paths(circuit)))


def test_the_running_example():
    ends = [encode(RUNNING, bits) for bits in bit_strings(2)]
    assert [len(list(models(cnf))) for cnf in ends] == [2, 0, 2, 0]
    assert [count(cnf) for cnf in ends] == [1, 0, 0, 0]


@both_forms
def test_a_custom_gate_on_two_qubits_with_controls(lean):
    block = CNOT @ kron(TURN, H)
    circuit = Circuit(4).h(0).h(1).h(2).h(3).unitary(block, 3, 1, if_one=[0], if_zero=[2]).unitary(CNOT, 2, 0)
    got = [complex(count(encode(circuit, bits, lean=lean))) for bits in bit_strings(4)]
    assert got == pytest.approx(list(qiskit_unitary(circuit)[:, 0]))


def test_many_controls_take_few_clauses():
    spread = Circuit(41, [Gate("h", (q,)) for q in range(40)])
    flip = Circuit(41).x(40, if_one=range(20), if_zero=range(20, 40))
    assert len(encode(flip, lean=True).clauses) == 41 + 2 * 40 + 2
    assert probability(spread + flip, "*" * 40 + "1", method="wmc") * 2**40 == 1


def test_the_size_is_linear():
    layer = Circuit(5).h(0).t(1).cnot(0, 1).toffoli(0, 1, 2).swap(3, 4).ry(1.0, 2, if_zero=[4])
    for lean in (False, True):
        formulas = [encode(Circuit(5, layer.gates * k), lean=lean) for k in range(6)]
        assert len({tuple(step) for step in np.diff([[len(f.names), len(f.clauses)] for f in formulas], axis=0)}) == 1
    assert [len(encode(ghz(n), lean=True).clauses) for n in (10, 1000)] == [5 * 10 - 1, 5 * 1000 - 1]


def fewest_clauses(n, holds):
    """The size of a smallest CNF. Only clauses from which no literal can be dropped need be tried."""
    rows = list(product((0, 1), repeat=n))
    false = {row for row in rows if not holds(*row)}
    cubes = [frozenset(product(*sides)) for sides in product([(0,), (1,), (0, 1)], repeat=n)]
    allowed = [cube for cube in cubes if cube <= false]
    widest = [cube for cube in allowed if not any(cube < other for other in allowed)]
    masks, everything = (
        [sum(1 << rows.index(row) for row in cube) for cube in widest],
        sum(1 << rows.index(r) for r in false),
    )
    return next(k for k in range(1, 12) if any(reduce(or_, some) == everything for some in combinations(masks, k)))


@pytest.mark.parametrize(
    ("circuit", "n", "holds", "fewest"),
    [
        (Circuit(1).x(0), 2, lambda x, new: new != x, 2),
        (Circuit(1).h(0), 3, lambda x, new, h: h == x & new, 3),
        (Circuit(2).cnot(0, 1), 3, lambda x, y, new: new == y ^ x, 4),
        (Circuit(3).toffoli(0, 1, 2), 4, lambda x, y, z, new: new == z ^ x & y, 6),
    ],
)
def test_the_lean_form_has_the_fewest_clauses(circuit, n, holds, fewest):
    assert len(encode(circuit, lean=True).clauses) - circuit.qubits == fewest_clauses(n, holds) == fewest


def test_fewest_clauses_with_copied_controls():
    assert fewest_clauses(4, lambda x, y, a, b: (a, b) == (x, y ^ x)) == 5
    assert fewest_clauses(6, lambda x, y, z, a, b, c: (a, b, c) == (x, y, z ^ x & y)) == 10


@both_forms
@pytest.mark.parametrize("seed", range(12))
def test_marginals_and_traces_agree_with_qiskit(seed, lean):
    circuit, rng = random_circuit(seed, qubits=4, gates=10, exact=seed % 3 > 0), random.Random(seed)
    wanted, pattern = qiskit_unitary(circuit), "".join(rng.sample("01***", 4))
    chosen = [matches(bits, pattern) for bits in bit_strings(4)]
    chance = count(encode_probability(circuit, pattern, lean=lean))
    assert complex(chance) == pytest.approx(sum(abs(wanted[chosen, 0]) ** 2), abs=1e-12)
    assert isinstance(chance, Exact) or not circuit.is_exact
    assert complex(count(encode_trace(circuit, lean=lean))) == pytest.approx(wanted.trace(), abs=1e-12)
    part = count(encode_trace(circuit, pattern, lean=lean))
    assert complex(part) == pytest.approx(wanted.diagonal()[chosen].sum(), abs=1e-12)


def test_the_trace_of_a_wide_identity():
    circuit = brickwork(40, 6)
    assert count(encode_trace(circuit + circuit.inverse())) == 2**40


def test_unseen_gates_change_no_chance_from_any_input():
    dropped = 0
    for seed in range(60):
        circuit, measured = random_circuit(seed, qubits=3, gates=7), [[0], [1], [0, 2]][seed % 3]
        needed = drop_unseen(circuit, measured)
        dropped += len(light_cone(circuit, measured)) - len(needed)
        u, v = qiskit_unitary(circuit), qiskit_unitary(needed)
        for q in measured:
            z = np.diag([1 - 2 * int(bits[q]) for bits in bit_strings(3)])
            assert np.allclose(u.conj().T @ z @ u, v.conj().T @ z @ v), seed
    assert dropped > 30


def test_a_marginal_does_not_grow_with_the_width():
    cnf = encode_probability(brickwork(300, 7), "*" * 150 + "1" + "*" * 149)
    assert len(cnf.names) < 300 + 200


def test_a_hundred_qubits():
    circuit = brickwork(100, 7)
    assert probability(circuit, "0" * 100, method="wmc") == (594 - 405 * sqrt(2)) / 2**108
    assert abs2(amplitude(circuit.inverse(), "0" * 100, method="wmc")) == (594 - 405 * sqrt(2)) / 2**108


def test_a_real_circuit_can_be_exported():
    assert "c p weight" in to_dimacs(encode(Circuit(1).ry(0.3, 0).h(0), "1"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: encode("h 0"), "not a circuit"),
        (lambda: encode_trace(None), "not a circuit"),
        (lambda: encode(RUNNING, "0"), "length 1"),
        (lambda: encode(RUNNING, "0*"), "encode_probability"),
        (lambda: encode_probability(RUNNING, "2*"), "An outcome is"),
        (lambda: encode_trace(RUNNING, "***"), "length 3"),
        (lambda: encode(ghz(1000)), "lean=True"),
        (lambda: show.encoding(RUNNING, step=-1), "whole number"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(TutorlibError, match=message):
        call()


@both_forms
@pytest.mark.parametrize("circuit", [RUNNING, Circuit(1), Circuit(4).h(0).z(0).z(0).toffoli(0, 1, 3).ry(1.0, 2)])
def test_pictures(circuit, lean):
    picture = show.encoding(circuit, None if lean else 2, lean)
    assert not picture.collisions and "The start: ¬" in picture.alt


def test_a_picture_has_limits():
    with pytest.raises(TooLargeError, match="8 gates"):
        show.encoding(brickwork(4, 3))
