"""Equivalence, Hoare triples, optimising, routing, synthesis and state preparation, against Qiskit and by search."""

import csv
import math
import os
import random
from itertools import permutations

import numpy as np
import pytest

from tests.support import TURN, corpus, qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, equivalent, show, verify
from tutorlib.circuits import Gate
from tutorlib.circuits.decompose import decompose
from tutorlib.circuits.families import brickwork, ghz, random_clifford
from tutorlib.diagrams import diagram, matrix_diagram, state_diagram
from tutorlib.errors import TooLargeError
from tutorlib.exact import IMAG, OMEGA, abs2, equal, rounded
from tutorlib.pauli import Pauli, pauli_strings, stabilisers
from tutorlib.vectors import normalise, state
from tutorlib.verify import (
    by_counting,
    by_pauli,
    equivalence,
    holds,
    optimise,
    prepare,
    route,
    routing,
    shortest_clifford,
    shortest_cnot,
    strongest_postcondition,
    synthesis,
)

each_method = pytest.mark.parametrize("method", [None, *equivalence.METHODS])


def overlap(a, b):
    """1 just when two matrices or vectors are equal up to a phase."""
    a, b = rounded(a), rounded(b)
    return abs(np.vdot(a, b)) / np.linalg.norm(a) / np.linalg.norm(b)


def agrees_with_qiskit(a, b, result):
    u, v = qiskit_unitary(a), qiskit_unitary(b)
    if result:
        return overlap(u, v) == pytest.approx(1)
    start = qiskit_unitary(result.witness)[:, 0]
    return overlap(u @ start, v @ start) < 1 - 1e-9


def without(circuit, at):
    return circuit[:at] + circuit[at + 1 :]


def table_gates(seed, gates=6, exact=True):
    return Circuit(3, [gate for gate in random_circuit(seed, 3, gates, exact) if gate.rows is None])


@each_method
@pytest.mark.parametrize("seed", range(4))
def test_verdicts_and_witnesses_agree_with_qiskit(method, seed):
    a = table_gates(seed, 4, seed % 2) if seed % 3 else random_circuit(seed, 3, 3, seed % 2).unitary(TURN, 0)
    b = a if decompose(a).qubits > 3 else decompose(a)
    assert equivalent(a, b, method)
    for other in (b, without(b, len(b) // 2)):
        assert agrees_with_qiskit(a, other, equivalent(a, other, method))


@pytest.mark.parametrize("seed", range(16))
def test_rotations_of_every_gate_agree_with_its_matrix(seed):
    a = table_gates(seed, 5, seed % 2)
    form = by_pauli.RotationForm(a)
    rotated = qiskit_unitary(Circuit(3, [gate for each in form.rotations for gate in each.gates()]))
    clifford = qiskit_unitary(a) @ rotated.conj().T
    for string, image in zip(["XII", "IXI", "IIX", "ZII", "IZI", "IIZ"], form.xs + form.zs, strict=True):
        assert np.allclose(clifford.conj().T @ rounded(Pauli(string).matrix) @ clifford, rounded(image.matrix))


@each_method
@pytest.mark.parametrize("at", [0, 3, 6])
def test_a_very_fine_phase_is_caught(method, at):
    a = Circuit(3).h(0).t(0).cnot(0, 1).h(1).toffoli(0, 1, 2).h(0)
    b = a[:at].p(math.pi / 2**40, 1) + a[at:]
    result = equivalent(a, b, method)
    assert not result and result.tolerance is None and "exactly" in repr(result)
    assert abs2(amplitude(result.witness + a + b.inverse() + result.witness.inverse(), "000", "vector")) != 1


@each_method
def test_a_global_phase_is_ignored_and_a_relative_one_needs_a_superposition(method):
    assert equivalent(Circuit(2).x(0).z(0).t(1), Circuit(2).y(0).rz(math.pi / 4, 1), method)
    a, b = Circuit(4).h(3), Circuit(4).t(1, if_one=[0], if_zero=[2]).h(3)
    result = equivalent(a, b, method)
    assert result.input.count("+") == 1 and agrees_with_qiskit(a, b, result)
    assert result.method == (method or "pauli") and "relative phase" in repr(result)


@each_method
def test_a_verdict_on_floats_says_so(method):
    a = Circuit(2).rx(0.3, 0).cnot(0, 1).rz(0.7, 1)
    result = equivalent(a, Circuit(2).h(0).rz(0.1, 0).rz(0.2, 0).h(0).cnot(0, 1).p(0.7, 1), method)
    assert result and result.tolerance == 1e-9 and "floats" in repr(result) and "1e-09" in repr(result)
    assert not equivalent(a, a.rx(1e-3 if method == "wmc" else 1e-7, 0), method)


@pytest.mark.parametrize("method", [None, "wmc", "qmdd"])
def test_a_fault_on_one_input_of_many_is_found(method):
    result = equivalent(Circuit(40), Circuit(40).z(39, if_one=range(0, 39, 2), if_zero=range(1, 39, 2)), method)
    assert result.input.count("+") == 1
    assert all(letter in ("+", bit) for letter, bit in zip(result.input, "10" * 19 + "11", strict=True))


def test_the_default_does_not_average_a_rare_fault_away_on_floats():
    assert not equivalent(Circuit(40), Circuit(40).p(0.3, 39, if_one=range(39)))


@pytest.mark.parametrize("seed", range(4))
def test_a_deep_fault_gets_a_circuit_as_its_witness(seed, monkeypatch):
    monkeypatch.setattr(by_pauli, "QUICK_STEPS", 0)
    a = brickwork(3, 8, seed).t(0).h(0)
    b = a.t(0) + Circuit(3).h(0).t(0).h(0)
    result = equivalent(b, without(b, len(a)), "pauli")
    assert result.input is None and "witness" in repr(result) and agrees_with_qiskit(b, without(b, len(a)), result)


def test_the_default_moves_on_when_a_budget_runs_out(monkeypatch):
    a, b = Circuit(12).x(11, if_one=range(11)), Circuit(12).h(11).z(0, if_one=range(1, 12)).h(11)
    assert equivalent(a, b).method == "qmdd"
    monkeypatch.setattr(equivalence, "QUICK_WORK", 1)
    assert equivalent(a, b).method == "wmc"
    monkeypatch.setattr(by_counting, "QUICK_ROWS", 1)
    result = equivalent(a, b)
    assert result and result.method == "qmdd"
    assert equivalent(a, b, "wmc") and not equivalent(a, b.x(3), "wmc")
    monkeypatch.setattr(equivalence, "_attempts", lambda a, b: [("vector", ()), ("qmdd", (10,))])
    with pytest.raises(TooLargeError, match="Every method"):
        equivalent(a, b)


def test_the_published_pairs():
    if not os.environ.get("TUTORLIB_CORPUS"):
        pytest.skip("TUTORLIB_CORPUS does not name a folder of circuits")
    with (corpus() / "equivalences.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            a, b = (Circuit.from_qasm(corpus() / row[which]) for which in ("first", "second"))
            assert bool(equivalent(a, b)) == (row["equivalent"] == "yes"), row


@pytest.mark.parametrize("seed", range(12))
def test_triples_agree_with_projectors(seed):
    rng = random.Random(seed)
    pre = stabilisers(random_clifford(3, 12, seed))[: seed % 4]
    circuit = random_clifford(3, 8, seed + 50, t_gates=seed % 3)
    allowed = qiskit_unitary(circuit)
    for string in pre:
        allowed = allowed @ (np.eye(8) + rounded(string.matrix))
    strings = [sign + letters for letters in pauli_strings(3) for sign in "+-"]
    true = [each for each in strings if np.allclose(rounded(Pauli(each).matrix) @ allowed, allowed)]
    assert holds(pre, circuit, true)
    assert not any(holds(pre, circuit, [each]) for each in rng.sample(strings, 8) if each not in true)
    if not seed % 3:
        post = strongest_postcondition(pre, circuit)
        assert holds(pre, circuit, post) and holds(post, Circuit(3), true)


def test_the_bit_flip_code_corrects_one_flip():
    encode = Circuit(4).cnot(0, 1).cnot(0, 2)
    errors = [Circuit(4), *map(Circuit(4).x, range(3)), Circuit(4).rx(0.3, 1), Circuit(4).x(0).x(2), Circuit(4).z(0)]
    pre, post = ["XIIX", "ZIIZ", "IZII", "IIZI"], ["XIIX", "ZIIZ"]
    assert [holds(pre, encode + e + encode.toffoli(1, 2, 0), post) for e in errors] == [True] * 5 + [False] * 2


@pytest.mark.parametrize("seed", range(12))
def test_optimising_keeps_the_matrix(seed):
    pool = random_circuit(seed, 3, 5, seed % 2).rz(math.pi, 0, if_one=1).t(1).cnot(1, 2)
    circuit = Circuit(3, random.Random(seed).choices((pool + pool.inverse()).gates, k=40))
    shorter = optimise(circuit)
    assert len(shorter) < 40 and shorter.is_exact >= circuit.is_exact and optimise(shorter) == shorter
    assert np.allclose(qiskit_unitary(shorter), qiskit_unitary(circuit))


@pytest.mark.parametrize("seed", range(10))
def test_routing_keeps_the_matrix_and_uses_neighbours(seed):
    circuit = random_circuit(seed, 5, 8)
    routed = route(circuit)
    assert all(max(gate.qubits) - min(gate.qubits) == len(gate.qubits) - 1 for gate in routed)
    assert np.allclose(qiskit_unitary(routed), qiskit_unitary(circuit))


def by_search(qubits, moves, depth):
    """A shortest circuit for every matrix that so many moves reach, up to a phase."""

    def key(u):
        return (np.round(u / u.flat[np.flatnonzero(abs(u) > 1e-6)[0]], 6) + 0).tobytes()

    matrices = {gate: qiskit_unitary(Circuit(qubits, [gate])) for gate in moves}
    queue = [([], np.eye(2**qubits, dtype=complex))]
    seen = {key(queue[0][1])}
    for gates, u in queue:
        for gate, matrix in matrices.items() if len(gates) < depth else ():
            if key(after := matrix @ u) not in seen:
                seen.add(key(after))
                queue.append(([*gates, gate], after))
    return [Circuit(qubits, gates) for gates, _ in queue]


@pytest.mark.parametrize("line", [False, True])
def test_shortest_cnot_circuits_are_as_short_as_a_full_search_finds(line):
    moves = [Gate("x", (t,), (c,)) for c, t in permutations(range(3), 2) if not line or abs(c - t) == 1]
    for circuit in by_search(3, moves, 9)[::-21]:
        found = shortest_cnot(circuit.swap(0, 2).swap(0, 2), line)
        assert len(found) == len(circuit) and set(found) <= set(moves) and equivalent(found, circuit)
    assert len(shortest_cnot(Circuit(2).swap(0, 1))) == 3 and not shortest_cnot(Circuit(1)).gates


def test_shortest_clifford_circuits_are_as_short_as_a_full_search_finds():
    for circuit in by_search(2, Circuit(2).h(0).h(1).s(0).s(1).cnot(0, 1).cnot(1, 0).gates, 4)[::-40]:
        found = shortest_clifford(circuit.t(0).tdg(0))
        assert len(found) == len(circuit)
        assert overlap(qiskit_unitary(found), qiskit_unitary(circuit)) == pytest.approx(1)


@pytest.mark.parametrize("seed", range(12))
def test_a_prepared_state_is_the_vector(seed):
    rng = random.Random(seed)
    choices = [[0, 0, 1, -2, IMAG, 3 * OMEGA], [0, 1, 1 + OMEGA], [0, 0.3, -1.7j]][seed % 3]
    entries = rng.sample([1, *rng.choices(choices, k=7)], 8)
    circuit = prepare(diagram(entries, order=rng.sample(range(3), 3)))
    assert overlap(qiskit_unitary(circuit)[:, 0], entries) == pytest.approx(1)
    assert circuit.is_exact or seed % 3


def test_a_small_diagram_gives_a_short_exact_circuit():
    circuit = prepare(state_diagram(ghz(100)))
    assert len(circuit) == 100 and state_diagram(circuit) == state_diagram(ghz(100))
    assert equal(state(prepare(diagram([3, 4, 12, 0]))), normalise([3, 4, 12, 0]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: equivalent(Circuit(1), Circuit(2)), "width 1 and 2"),
        (lambda: equivalent(Circuit(1), "h"), "not a circuit"),
        (lambda: equivalent(Circuit(1), Circuit(1), "qmd"), "Did you mean 'qmdd'"),
        (lambda: equivalent(Circuit(1), Circuit(1), []), "no method"),
        (lambda: equivalent(Circuit(30), Circuit(30), "vector"), "updates"),
        (lambda: by_pauli.difference(random_clifford(6, 300, t_gates=60), Circuit(6), 100), "budget"),
        (lambda: holds("ZZ", Circuit(2), []), "list of Pauli strings"),
        (lambda: holds(["Z"], Circuit(2), []), "2 letters"),
        (lambda: holds([], Circuit(1), ["iZ"]), "no factor"),
        (lambda: holds(["X", "Z"], Circuit(1), []), "No state"),
        (lambda: holds(["XX", "ZZ", "YY"], Circuit(2), []), "No state"),
        (lambda: strongest_postcondition(["X"], Circuit(1).t(0)), "no single Pauli"),
        (lambda: optimise(None), "not a circuit"),
        (lambda: route(None), "not a circuit"),
        (lambda: shortest_cnot(Circuit(2).x(0)), "CNOT gates alone"),
        (lambda: shortest_cnot(Circuit(2).cz(0, 1)), "CNOT gates alone"),
        (lambda: shortest_clifford(Circuit(1).t(0)), "no Clifford"),
        (lambda: shortest_clifford(Circuit(9)), "limit of 8"),
        (lambda: prepare([1, 0]), "QMDD of a vector"),
        (lambda: prepare(diagram([0, 0])), "not zero"),
        (lambda: prepare(diagram([1, 2], "add")), "QMDD of a vector"),
        (lambda: prepare(matrix_diagram(Circuit(1))), "QMDD of a vector"),
    ],
)
def test_errors_name_their_cause(call, words):
    with pytest.raises(TutorlibError, match=words):
        call()


def test_budgets_stop_the_work(monkeypatch):
    monkeypatch.setattr(routing, "MAX_GATES", 3)
    monkeypatch.setattr(synthesis, "MAX_CONFLICTS", 2_000)
    monkeypatch.setattr("tutorlib.verify.preparation.MAX_STEPS", 3)
    for call, given in [
        (route, Circuit(9).cnot(0, 8)),
        (shortest_clifford, random_clifford(3, 60)),
        (prepare, state_diagram(ghz(3))),
    ]:
        with pytest.raises(TooLargeError):
            call(given)
    assert not hasattr(verify, "nothing")


def test_the_worksheet_describes_its_circuits_truly():
    turn = math.pi / 4
    cheap = Circuit(3).ry(turn, 2).cnot(1, 2).ry(turn, 2).cnot(0, 2).ry(-turn, 2).cnot(1, 2).ry(-turn, 2)
    assert equal(state(cheap, "101"), -state(Circuit(3), "101"))
    assert equivalent(cheap, Circuit(3).toffoli(0, 1, 2).z(2, if_one=0, if_zero=1))
    long = Circuit(3).cnot(0, 1).cnot(1, 2).cnot(0, 1).cnot(1, 2).h(0).h(2).cnot(0, 2).h(0).h(2).swap(0, 2).cnot(0, 1)
    assert optimise(long) == long and shortest_clifford(long) == Circuit(3).cnot(2, 0).cnot(0, 1)


def test_pictures_have_words_and_no_collisions():
    for picture, words in [
        (show.complexity_map(), "QMA"),
        (show.witness(Circuit(2).t(0), Circuit(2)), "The second on |+0⟩"),
        (show.witness(Circuit(2), Circuit(2)), "Equivalent"),
        (show.witness(ghz(30), Circuit(30)), "Not equivalent"),
    ]:
        assert words in picture.alt and not picture.collisions
