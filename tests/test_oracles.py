"""Oracles against python-sat, Grover's search against its closed form and Qiskit, and the pictures of a search."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from tests.support import qiskit_unitary
from tutorlib import Circuit, TutorlibError, probability
from tutorlib.bits import bit_strings
from tutorlib.circuits import oracles
from tutorlib.circuits.oracles import bit_oracle, diffuser, grover, grover_iteration, phase_oracle, to_toffoli
from tutorlib.classical import run
from tutorlib.errors import TooLargeError
from tutorlib.exact import equal, sqrt
from tutorlib.show.search import about_the_mean, clause_table, grover_plane
from tutorlib.vectors import ket, marginal, normalise, state

FORMULA = [[1], [-1, 2], [-1, -2, 3]]
EDGES = [[], [[]], [[1], []], [[1], [-1]], [[1, 1]], [[2], [2]], [[1, -1]], [[1, -1, 2], [-3, -3, 1]], [[-2]]]


def random_cnf(seed, variables, clauses):
    """Literals are drawn with replacement, so repeated and opposite ones are common."""
    rng = random.Random(seed)
    literals = [sign * k for k in range(1, variables + 1) for sign in (1, -1)]
    return [rng.choices(literals, k=rng.randint(1, 4)) for _ in range(rng.randint(1, clauses))]


def solutions(clauses, variables):
    with Solver() as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return [
            bits
            for bits in bit_strings(variables)
            if solver.solve([k if bit == "1" else -k for k, bit in enumerate(bits, 1)])
        ]


def padded(bits, circuit):
    return bits.ljust(circuit.qubits, "0")


def is_plain(circuit):
    return all(gate.name in ("h", "x") and len(gate.if_one) <= 2 and not gate.if_zero for gate in circuit)


@pytest.mark.parametrize("clauses", EDGES + [random_cnf(seed, 5, 8) for seed in range(40)])
def test_oracle_flips_on_the_solutions_and_cleans_up(clauses):
    oracle, good = bit_oracle(clauses, 5), solutions(clauses, 5)
    assert len(oracle) <= 2 * len(clauses) + 1
    assert is_plain(to_toffoli(oracle))
    for circuit in (oracle, to_toffoli(oracle)):
        for bits in bit_strings(5):
            for result in (0, 1):
                wanted = f"{bits}{result ^ (bits in good)}"
                assert run(circuit, padded(f"{bits}{result}", circuit)) == padded(wanted, circuit)


@pytest.mark.parametrize("clauses", EDGES + [random_cnf(seed, 3, 3) for seed in range(10)])
def test_phase_oracle_flips_the_signs_of_the_solutions(clauses):
    oracle, good = phase_oracle(clauses, 3), solutions(clauses, 3)
    got = state(Circuit(oracle.qubits).h(0).h(1).h(2) + oracle)
    wanted = sum((-1) ** (bits in good) * ket(padded(bits, oracle)) for bits in bit_strings(3)) / sqrt(8)
    assert equal(got, wanted)


@pytest.mark.parametrize("variables", range(4))
def test_diffuser_reflects_about_the_mean_with_the_right_sign(variables):
    size = 2**variables
    assert np.allclose(qiskit_unitary(diffuser(variables))[::2, ::2], np.full((size, size), 2 / size) - np.eye(size))


def test_the_tutorials_oracle_and_state():
    oracle = bit_oracle(FORMULA)
    assert (oracle.qubits, len(oracle)) == (6, 5)
    strings = ["0000", "0010", "0100", "0110", "1000", "1010", "1100", "1111"]
    assert equal(state(Circuit(6).h(0).h(1).h(2) + oracle), sum(ket(bits + "00") for bits in strings) / sqrt(8))


@pytest.mark.parametrize(("iterations", "chance"), list(enumerate(["1/8", "25/32", "121/128", "169/512"])))
def test_the_chances_of_the_curriculum(iterations, chance):
    plain = to_toffoli(grover(FORMULA, iterations))
    assert is_plain(plain)
    for circuit in (grover(FORMULA, iterations), plain):
        assert probability(circuit, padded("111", circuit), method="vector") == Fraction(chance)


@pytest.mark.parametrize("clauses", EDGES[:2] + [random_cnf(seed, 4, 3) for seed in range(6)])
def test_search_follows_the_closed_form(clauses):
    good, iteration = solutions(clauses, 4), grover_iteration(clauses, 4)
    now, theta = state(grover(clauses, 0, 4)), math.asin(math.sqrt(len(good) / 16))
    for done in (1, 2):
        now = state(iteration, now)
        chance = sum(marginal(now, padded(bits, iteration)) for bits in good)
        assert float(chance) == pytest.approx(math.sin((2 * done + 1) * theta) ** 2, abs=1e-12)
    assert equal(now, state(grover(clauses, 2, 4)))


def test_a_dirty_ancilla_spoils_the_search():
    mark = Circuit(4).h(0).h(1).toffoli(0, 1, 3).z(3)
    assert probability(mark + Circuit(4, diffuser(2)), "11**") == Fraction(5, 8)
    assert probability(mark.toffoli(0, 1, 3) + Circuit(4, diffuser(2)), "11**") == 1


@pytest.mark.parametrize("seed", range(6))
def test_rewriting_keeps_the_matrix(seed):
    rng, circuit = random.Random(seed), Circuit(5)
    for controls in range(5):
        target, *others = rng.sample(range(5), controls + 1)
        cut = rng.randint(0, controls)
        circuit = getattr(circuit.h(target), rng.choice("xz"))(target, if_one=others[:cut], if_zero=others[cut:])
    plain = to_toffoli(circuit)
    assert is_plain(plain) and plain.qubits == 7
    assert np.allclose(qiskit_unitary(plain)[::4, ::4], qiskit_unitary(circuit))


def test_a_large_formula_gives_a_small_circuit():
    rng = random.Random(5)
    clauses = [[rng.choice([k, -k]) for k in rng.sample(range(1, 501), 3)] for _ in range(1200)]
    plain = to_toffoli(bit_oracle(clauses, 500))
    with Solver(bootstrap_with=clauses) as solver:
        assert solver.solve()
        bits = "".join("1" if literal > 0 else "0" for literal in solver.get_model()).ljust(500, "0")
    assert len(plain) <= 22 * len(clauses)
    assert run(plain, padded(bits, plain)) == padded(bits + "1", plain)


def test_clauses_may_come_in_any_container():
    for clauses in (CNF(from_clauses=FORMULA), map(np.array, FORMULA), (iter(clause) for clause in FORMULA)):
        assert grover(clauses, 1) == grover(FORMULA, 1)
    assert bit_oracle([]) == Circuit(1).x(0)
    assert to_toffoli(Circuit(2)) == Circuit(2)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: bit_oracle(None), "not a formula"),
        (lambda: bit_oracle("1 2 0"), "not a formula"),
        (lambda: bit_oracle([1, 2]), "not a clause"),
        *((lambda item=item: bit_oracle([[item]]), "not a literal") for item in (0, True, 1.0, "x")),
        (lambda: phase_oracle([[3]], 2), "mentions variable 3"),
        (lambda: diffuser(-1), "number of variables"),
        (lambda: grover(FORMULA, 1.5), "number of iterations"),
        (lambda: to_toffoli(FORMULA), "not a circuit"),
        (lambda: to_toffoli(Circuit(1).t(0)), "cannot rewrite t"),
        (lambda: to_toffoli(Circuit(2).h(0, if_one=1)), "cannot rewrite h"),
        (lambda: about_the_mean(state(Circuit(1).h(0).s(0))), "real amplitudes"),
        (lambda: clause_table(FORMULA, "xy"), "mentions variable 3"),
        (lambda: grover_plane(8, 1, 0), "solutions first"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(TutorlibError, match=words):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: bit_oracle([[10**9]]),
        lambda: bit_oracle([[1, 2]] * 50),
        lambda: grover(FORMULA, 10**12),
        lambda: to_toffoli(Circuit(60).x(0, if_one=range(1, 60))),
        lambda: clause_table(FORMULA, "abcde"),
        lambda: about_the_mean(ket("00000")),
        lambda: grover_plane(1, 8, 10**9),
    ],
)
def test_work_past_a_budget_is_refused(call, monkeypatch):
    monkeypatch.setattr(oracles, "MAX_GATES", 100)
    with pytest.raises(TooLargeError):
        call()


@pytest.mark.parametrize("count", [1, 2, 4])
def test_pictures_of_a_search_are_legible(count):
    good, now = bit_strings(3)[-count:], normalise([1] * 8)
    for done in range(7):
        if done % 3 == 0:
            bars, plane = about_the_mean(now, good), grover_plane(count, 8, done)
            assert not bars.collisions and not plane.collisions
            assert f"111 has {now[-1]}" in bars.alt and plane.alt.count("°") == done + 2
        now = now * ([1] * (8 - count) + [-1] * count)
        now = sum(now) / 4 - now


def test_clause_table_names_the_solutions():
    for clauses, found in ((FORMULA, "111"), ([[1, 2], []], "none")):
        picture = clause_table(clauses, "xyz")
        assert not picture.collisions and picture.alt.endswith(f"Solutions: {found}.")
