"""The Pauli encoding against matrices, Stim and Ganak; its counter against enumeration; and its pictures."""

import math
import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest

from tests.support import TURN, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, probability, sample, show
from tutorlib.circuits import CNOT, GATES, Gate, H, T
from tutorlib.circuits.decompose import decompose
from tutorlib.circuits.families import brickwork, ghz, random_clifford
from tutorlib.counting import WeightedCNF, count, count_by_enumeration, to_dimacs
from tutorlib.counting.propagation import propagate
from tutorlib.counting.sweep import sweep
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact, rounded, sqrt
from tutorlib.logic import iff
from tutorlib.pauli import Pauli, method, pauli_strings
from tutorlib.pauli.encoding import encode, encode_expectation, encode_outcome
from tutorlib.pauli.reading import images, terms
from tutorlib.pauli.rules import F_CNOT, F_S, F_T, RULES, bit_names, r, r_, rule_of, x, x_, z, z_
from tutorlib.vectors import kron, state

S = 1 / sqrt(2)
EXAMPLE = Circuit(2).h(0).cnot(0, 1).t(0).cnot(0, 1).h(0)
PAULIS = {"I": np.eye(2), "X": np.array([[0, 1], [1, 0]]), "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}


def matrix_of(string):
    return reduce(np.kron, map(PAULIS.get, string))


def floats(circuit):
    """The circuit's matrix, in floats, from the table of gates alone."""
    n = circuit.qubits
    total = np.eye(2**n, dtype=complex).reshape([2] * n + [-1])
    for gate in circuit:
        k = len(gate.qubits)
        block = np.asarray(rounded(gate.full_matrix)).reshape([2] * 2 * k)
        total = np.moveaxis(np.tensordot(block, total, (range(k, 2 * k), gate.qubits)), range(k), gate.qubits)
    return total.reshape(2**n, -1)


def table_gate(name, if_one=(), if_zero=(), angle=0.7):
    first = len(if_one) + len(if_zero)
    targets = range(first, first + 1 + (name == "swap"))
    given = [TURN] if name == "unitary" else [angle] if callable(GATES[name].rows) else []
    return getattr(Circuit(targets.stop), name)(*given, *targets, if_one=if_one, if_zero=if_zero)


RULED = [table_gate(name, range(controls))[0] for name, controls in RULES]
RULED += [table_gate("p", angle=angle)[0] for angle in (math.pi / 8, -2.5)]
RULED += [table_gate("unitary")[0], table_gate("unitary", [0])[0], Circuit(2).unitary(CNOT @ kron(T, H), 0, 1)[0]]


@pytest.mark.parametrize("gate", RULED, ids=repr)
def test_each_rule_is_conjugation_by_the_matrix_on_every_string(gate):
    qubits, rule, u = len(gate.qubits), rule_of(gate), np.asarray(rounded(gate.full_matrix))
    found = images(rule.formula, qubits, rule.weights)
    assert len(found) == 2 * 4**qubits
    for string, image in found.items():
        before = matrix_of(string.lstrip("-")) * (-1 if "-" in string else 1)
        assert np.allclose(sum(float(term.weight) * matrix_of(term.string) for term in image), u @ before @ u.conj().T)
        assert len({term.string for term in image}) == len(image)


@pytest.mark.parametrize("name", [*GATES, "unitary"])
def test_decomposing_keeps_each_gate_with_any_controls(name):
    for if_one, if_zero in [((), ()), ((0,), ()), ((), (0,)), ((1,), (0,)), ((0, 2), (1,)), ((0, 1, 2, 3), ())]:
        for angle in (0.7, math.pi, 2 * math.pi, -3 * math.pi / 4) if name in ("p", "rz") else (0.7,):
            circuit = table_gate(name, if_one, if_zero, angle)
            plain = decompose(circuit)
            assert all(rule_of(gate) for gate in plain) and plain.is_exact == circuit.is_exact
            if plain.qubits <= 7:
                clean = 2 ** (plain.qubits - circuit.qubits)  # every ancilla is 0
                overlap = np.vdot(floats(circuit), floats(plain)[::clean, ::clean])
                assert abs(overlap) == pytest.approx(2**circuit.qubits)


@pytest.mark.parametrize("seed", range(8))
def test_every_expectation_agrees_with_the_vector_in_both_forms(seed):
    circuit = random_circuit(seed, qubits=2, gates=6, exact=seed % 2)
    psi = floats(circuit)[:, 0]
    for at, string in enumerate(pauli_strings(2)):
        cnf = encode_expectation(circuit, string, lean=(at + seed // 2) % 2)
        assert all(isinstance(w, float) or (isinstance(w, Exact) and w.is_real) for w in cnf.weights.values())
        assert float(sweep(cnf).total) == pytest.approx(np.vdot(psi, matrix_of(string) @ psi).real, abs=1e-9)


def test_the_start_state_is_every_string_of_i_and_z():
    assert [term[:2] for term in terms(encode(Circuit(2)), 2)] == [("II", 1), ("IZ", 1), ("ZI", 1), ("ZZ", 1)]
    assert [len(clause) for clause in encode(Circuit(100)).clauses] == [1] * 101


def test_the_formula_of_s():
    assert images(F_S.formula, 1) == images(iff(x_, x) & iff(z_, z ^ x) & iff(r_, r ^ (x & z)), 1)


def test_t_on_the_state_i_has_three_models():
    assert [term[:2] for term in terms(encode(Circuit(1).h(0).s(0).t(0)), 1)] == [("I", 1), ("X", -S), ("Y", S)]


def test_two_t_gates_make_s_by_cancelling():
    found = [(term.string, term.weight) for term in terms(encode(Circuit(1).h(0).t(0).t(0)), 1)]
    assert sorted(found) == [("I", 1), ("X", -0.5), ("X", 0.5), ("Y", 0.5), ("Y", 0.5)]


def test_six_models_give_a_half_plus_a_quarter_of_root_two():
    cnf = encode(EXAMPLE)
    found = [term[:2] for term in terms(cnf, 2)]
    assert found == [("II", 1), ("IZ", 1), ("YI", -S), ("YZ", -S), ("ZI", S), ("ZZ", S)]
    assert cnf.weights == {cnf.literal("r"): -1, cnf.literal("u_3"): S}
    z = count_by_enumeration(cnf.condition("~x0", "z0", "~x1", "~z1"))
    assert (1 + z) / 2 == count(encode_outcome(EXAMPLE, "0*")) == Fraction(1, 2) + sqrt(2) / 4


def test_ancillas_do_not_show_in_the_state():
    circuit = Circuit(3).h(0).h(1).h(2).s(2, if_one=[0, 1])
    psi = np.asarray(rounded(state(circuit)))
    for string in ("XII", "IIY", "XZY"):
        letters = zip(bit_names(3), [b for p in string for b in (p in "XY", p in "ZY")], strict=True)
        total = sweep(encode(circuit).condition(*("~" * (not bit) + name for name, bit in letters))).total
        assert float(total) == pytest.approx(np.vdot(psi, matrix_of(string) @ psi).real)


def test_the_formula_is_linear_in_gates_and_in_controls():
    sizes = [len(encode(Circuit(2, EXAMPLE.gates * k)).clauses) for k in (1, 2, 3)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0]
    sizes = [len(encode(Circuit(k + 1).x(k, if_one=range(k))).clauses) for k in (5, 10, 15)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0]


def test_a_gate_with_many_controls():
    spread = Circuit(13, [Gate("h", (q,)) for q in range(12)]).x(12, if_one=range(12))
    assert probability(spread, "*" * 12 + "1", method="pauli") == Fraction(1, 2**12)


@pytest.mark.parametrize("seed", range(3))
def test_clifford_circuits_agree_with_stim_and_need_only_propagation(seed):
    stim = pytest.importorskip("stim")
    circuit, simulator = random_clifford(20, 200, seed), stim.TableauSimulator()
    for gate in circuit:
        getattr(simulator, {"x": "cx"}.get(gate.name, gate.name))(*gate.qubits)
    strings = [str(each)[1:].replace("_", "I") for each in simulator.canonical_stabilizers()[:3]] + ["Z" + "I" * 19]
    for at, string in enumerate(strings):
        cnf = encode_expectation(circuit, string, lean=at % 2)
        assert sweep(cnf).total == simulator.peek_observable_expectation(stim.PauliString(string))
        assert (result := propagate(cnf.clauses)) is None or len(result.forced) == len(cnf.names)


def test_a_few_t_gates_cost_a_few_branchings():
    for t_gates in (1, 4, 8):
        cnf = encode_expectation(random_clifford(4, 80, 2, t_gates), "ZIII", lean=True)
        assert sweep(cnf).branchings <= 2 * t_gates and sweep(cnf).total == count(cnf)


def test_wide_outcomes_and_samples():
    assert probability(ghz(60), "1" * 60, method="pauli") == Fraction(1, 2)
    assert set(sample(ghz(12), shots=20, seed=1, method="pauli")) == {"0" * 12, "1" * 12}
    shallow, outcome = brickwork(24, 3, seed=1), "0" * 24
    assert method.probability(shallow, outcome, budget=2000) == probability(shallow, outcome, method="wmc")


@pytest.mark.parametrize("lean", [False, True])
@pytest.mark.parametrize(
    ("circuit", "outcome"), [(EXAMPLE, "0*"), (EXAMPLE, "10"), (Circuit(3).h(0).ry(1, 1).toffoli(0, 1, 2).h(0), "0*1")]
)
def test_ganak_counts_the_exported_file_to_the_same_probability(circuit, outcome, lean):
    counter = pytest.importorskip("pyganak").WeightedCounter()
    for words in map(str.split, to_dimacs(encode_outcome(circuit, outcome, lean), rounded=True).splitlines()):
        if words[0] == "p":
            counter.new_vars(int(words[2]))
        elif words[:3] == ["c", "p", "weight"]:
            counter.set_lit_weight(int(words[3]), float(words[4]))
        elif words[0] != "c":
            counter.add_clause([*map(int, words[:-1])])
    assert float(counter.count()) == pytest.approx(float(probability(circuit, outcome, method="vector")))


@pytest.mark.parametrize("seed", range(6))
def test_the_sweep_counts_any_formula(seed):
    rng = random.Random(seed)
    for _ in range(25):
        n = rng.choice([1, 4, 16])
        clauses = []
        for _ in range(rng.randrange(n + 2) + (n > 4) * 8):
            own = rng.sample(range(1, n + 1), min(n, 3))
            if rng.random() < 0.7:  # an exclusive or
                odd = rng.randrange(2)
                rows = [row for row in range(2 ** len(own)) if row.bit_count() % 2 == odd]
                clauses += [[-k if row >> at & 1 else k for at, k in enumerate(own)] for row in rows]
            else:  # a literal may come twice, or with its negation
                clauses.append([rng.choice(own) * rng.choice([-1, 1]) for _ in range(rng.randint(1, 4))])
        weights = {k: rng.randint(-2, 3) for k in range(-n, n + 1) if k and rng.random() < 0.3}
        cnf = WeightedCNF([f"v{k}" for k in range(n)], clauses, weights)
        assert sweep(cnf).total == count_by_enumeration(cnf)
    assert sweep(WeightedCNF(["a"], [[]])).total == 0


def test_an_amplitude_is_refused_with_the_reason():
    with pytest.raises(TutorlibError, match="no global phase"):
        amplitude(EXAMPLE, "00", method="pauli")


@pytest.mark.parametrize("outcome", ["****0*****", "0" * 10])
def test_work_past_the_budget_is_refused(outcome):
    with pytest.raises(TooLargeError, match=r"budget of 100 rows.*'wmc'"):
        method.probability(brickwork(10, 30), outcome, budget=100)


def test_long_exact_weights_use_the_budget_up_sooner():
    def turns(angles):
        gates = [gate for angle in angles for gate in Circuit(1).h(0).p(angle, 0)]
        return sweep(encode_expectation(Circuit(1, gates), "X", lean=True))

    long, short = turns(math.pi / 2**k for k in range(3, 13)), turns(3 / 2**k for k in range(3, 13))
    assert long.branchings == short.branchings and long.rows > 2 * short.rows


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: encode("h 0"), "not a circuit"),
        (lambda: encode_expectation(EXAMPLE, "ZQ"), "not a Pauli string"),
        (lambda: encode_expectation(EXAMPLE, "Z"), "one letter for each"),
        (lambda: encode_expectation(EXAMPLE, Pauli("-ZI")), "no sign"),
        (lambda: encode_outcome(EXAMPLE, "0"), "one character per qubit"),
        (lambda: method.probability(EXAMPLE, "00", budget=-1), "budget must be a whole number"),
        (lambda: probability(Circuit(4).unitary(np.eye(16), 0, 1, 2, 3), "0000", method="pauli"), "may act on 3"),
        (lambda: terms(WeightedCNF(["a"], []), 1), "no variable x"),
        (lambda: terms(WeightedCNF(["x", "z", *"abcdefghijk"], []), 1), "terms to list"),
        (lambda: show.pauli_branches("X", Circuit(1, [Gate("t", (0,))] * 13)), "stops at 12 steps"),
        (lambda: show.pauli_branches("XXXXX", Circuit(5, [Gate("t", (q,)) for q in range(5)])), "too many to draw"),
        (lambda: show.pauli_branches("X", EXAMPLE), "one letter per qubit"),
        (lambda: show.pauli_models(encode(Circuit(6))), "stops at 32 models"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(TutorlibError, match=message):
        call()


@pytest.mark.parametrize(
    ("picture", "words"),
    [
        (lambda: show.pauli_branches("X", Circuit(1).t(0).t(0)), "t(0): Y (X cancelled)"),
        (lambda: show.pauli_branches("ZI", EXAMPLE, backwards=True), "h(0): √2/2 YI + √2/2 ZI."),
        (lambda: show.pauli_branches("XI", Circuit(2, Circuit(2).t(0).cnot(0, 1).h(0).gates * 4)), "cnot(0, 1), h(0)"),
        (lambda: show.pauli_branches("IIZ", Circuit(3).toffoli(0, 1, 2)), "- 1/2 ZZZ"),
        (lambda: show.pauli_branches("X", Circuit(1)), "from X."),
        (lambda: show.pauli_models(encode(EXAMPLE)), "1 1 0 1 1 1 -√2/2 YZ"),
        (lambda: show.pauli_models(encode(EXAMPLE).condition("x1")), "none"),
        (lambda: show.pauli_rule(F_T.formula, F_T.weights), "Y 1 1 1 0 1 1 -√2/2 X"),
        (lambda: show.pauli_rule(F_CNOT.formula), "XZ 1 0 0 1 1 1 1 1 1 -YY"),
    ],
)
def test_pictures_are_described_and_their_labels_are_apart(picture, words):
    drawn = picture()
    assert words in drawn.alt and not drawn.collisions
