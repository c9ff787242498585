"""Unit propagation and variable elimination, against enumeration, closed forms and each other."""

import random
from fractions import Fraction

import pytest

from tutorlib import Circuit, TutorlibError, amplitude
from tutorlib.circuits.families import brickwork
from tutorlib.counting import WeightedCNF, count_by_elimination, count_by_enumeration, elimination, encode, forecast
from tutorlib.counting.orders import ORDERS
from tutorlib.counting.propagation import propagate
from tutorlib.errors import TooLargeError
from tutorlib.exact import IMAG, OMEGA, close, phase, sqrt

WEIGHTS = {
    "whole": [1, -1, 2, 0, 3],
    "fractions": [Fraction(1, 3), Fraction(-2, 7), 0, 10**30],
    "clifford+t": [OMEGA, 1 / sqrt(2), -1 / sqrt(2), IMAG, 1 + OMEGA, 0, -1],
    "sixteenths": [phase(Fraction(1, 16)), 1 + phase(Fraction(3, 8)), -1],
    "any exact": [sqrt(3), phase(Fraction(1, 1024)), -1, 0],
    "floats": [0.5, -1.25, 0.0, 3.0],
    "complex": [1j, 0.3, -1.0],
}


def formula(n, clauses, weights=None):
    return WeightedCNF([f"v{k}" for k in range(n)], clauses, weights)


def random_formula(seed, weights=(1,)):
    """With units, long clauses, repeated and opposite literals, equivalences and free variables."""
    rng = random.Random(seed)
    n = rng.randint(1, 8)
    literals = [k for k in range(-n, n + 1) if k]
    lengths = rng.choices([1, 2, 2, 2, 3, 3, 3, 3, 4, 12], k=rng.randint(0, 2 * n))
    clauses = [rng.choices(literals, k=length) for length in lengths]
    for _ in range(rng.randint(0, 2)):
        a, b = rng.choices(literals, k=2)
        clauses += [[a, b], [-a, -b]]
    return formula(n, clauses, {literal: rng.choice(weights) for literal in literals if rng.random() < 0.6})


def test_propagation_keeps_the_models_and_leaves_no_unit():
    conflicts = 0
    for seed in range(150):
        cnf = random_formula(seed)
        n, result = len(cnf.names), propagate(cnf.clauses)
        if result is None:
            conflicts += 1
            assert count_by_enumeration(cnf) == 0
            continue
        assert all(len(c) > 1 and not {*c, *(-k for k in c)} & result.forced for c in result.clauses)
        after = [*result.clauses, *([literal] for literal in result.forced)]
        both = count_by_enumeration(formula(n, [*cnf.clauses, *after]))
        assert count_by_enumeration(cnf) == count_by_enumeration(formula(n, after)) == both
    assert 10 < conflicts < 100


def test_propagation_follows_a_long_chain():
    chain = [(-k, k + 1) for k in range(20_000, 0, -1)]
    assert propagate([*chain, (1,)]) == (set(range(1, 20_002)), [])


@pytest.mark.parametrize("order", range(len(ORDERS)))
@pytest.mark.parametrize("kind", WEIGHTS)
def test_each_order_agrees_with_enumeration(kind, order, monkeypatch):
    monkeypatch.setattr(elimination, "ORDERS", [ORDERS[order]])
    for seed in range(20 * order, 20 * order + 20):
        cnf = random_formula(seed, WEIGHTS[kind])
        got, wanted = count_by_elimination(cnf), count_by_enumeration(cnf)
        assert close(got, wanted) and type(got) is type(wanted), seed


@pytest.mark.parametrize(
    ("cnf", "wanted"),
    [
        (formula(0, []), 1),
        (formula(2, [[]]), 0),
        (formula(3, [], {1: 5}), 24),
        (formula(2, [[1, -1]]), 4),
        (formula(2, [[1, 2]], {1: 0, -1: 0}), 0),
        (formula(2, [[1, 2], [1, -2], [-1, 2], [-1, -2]]), 0),
        (formula(300, [range(1, 301)]), 2**300 - 1),
        (formula(1201, [[1, k] for k in range(2, 1202)]), 2**1200 + 1),
    ],
    ids=["nothing", "empty clause", "free", "tautology", "zero weights", "no models", "long clause", "star"],
)
def test_corner_cases(cnf, wanted):
    assert count_by_elimination(cnf) == wanted


@pytest.mark.parametrize("weight", [1, -3, 5 + 7 * OMEGA - IMAG, Fraction(2, 3) + 1 / sqrt(2)])
def test_coefficients_outgrow_many_widths(weight):
    """The chain's count obeys a recurrence like Fibonacci's."""
    n, ends_in_0, ends_in_1 = 400, 1, weight
    for _ in range(n - 1):
        ends_in_0, ends_in_1 = ends_in_1, (ends_in_0 + ends_in_1) * weight
    chain = formula(n, [[k, k + 1] for k in range(1, n)], dict.fromkeys(range(1, n + 1), weight))
    assert count_by_elimination(chain) == ends_in_0 + ends_in_1


def test_floats_survive_extreme_values_on_the_way():
    weights = {k: 1e-200 if abs(k) <= 10 else 1e200 for k in range(-20, 21) if k}
    chain = [[k, k + 1] for k in range(1, 20)]
    assert count_by_elimination(formula(20, chain, weights)) == pytest.approx(17711)
    assert count_by_elimination(formula(20, [], weights)) == pytest.approx(2**20)
    with pytest.raises(TooLargeError, match="too large for a float"):
        count_by_elimination(formula(2, [[1, 2]], {1: 1e200, 2: 1e200}))


def test_a_small_float_is_not_taken_for_noise():
    circuit = Circuit(2).ry(1e-30, 0).cnot(0, 1).ry(1e-30, 0)
    assert amplitude(circuit, "11", method="wmc") / 5e-31 == pytest.approx(1)


def test_interference_keeps_the_tables_small():
    there = brickwork(8, 10)
    cnf = encode(there + there.inverse(), "0" * 8, lean=True)
    (total, largest), (_, without_signs) = elimination.eliminate(cnf), elimination.eliminate(cnf.with_weights({}))
    assert total == 1 and 2 * largest <= without_signs


def test_the_budget_can_be_lowered():
    circuit = brickwork(6, 20)
    cnf = encode(circuit, "0" * 6, lean=True)
    total, largest = elimination.eliminate(cnf)
    assert total == amplitude(circuit, "0" * 6, method="vector") != 0 and 16 < largest < 4096
    with pytest.raises(TooLargeError, match=r'rows or more, past the budget of 16\..*method="vector"'):
        count_by_elimination(cnf, max_rows=16)


def test_another_order_takes_over(monkeypatch):
    def all_at_once(network):
        """Two tables that share nothing, again and again."""
        while True:
            tables = sorted(network.tables, key=lambda table: -len(table.rows))
            yield tables[0], next(table for table in tables if not table.bits.keys() & tables[0].bits.keys())

    cnf = formula(60, [[k, k + 1] for k in range(1, 60)])
    monkeypatch.setattr(elimination, "ORDERS", [all_at_once, ORDERS[0]])
    assert count_by_elimination(cnf, max_rows=100) == 4_052_739_537_881


def test_a_hopeless_count_is_refused_before_its_tables_grow(monkeypatch):
    sizes, is_telling = [], forecast.is_telling
    monkeypatch.setattr(elimination, "is_telling", lambda table: sizes.append(len(table.rows)) or is_telling(table))
    with pytest.raises(TooLargeError, match="past the budget of 262,144"):
        amplitude(brickwork(24, 70), "0" * 24, method="wmc")
    assert max(sizes) <= elimination.MAX_ROWS // 8


@pytest.mark.parametrize(("arguments", "message"), [(([[1]],), "not a WeightedCNF"), ((formula(0, []), 0), "max_rows")])
def test_bad_input(arguments, message):
    with pytest.raises(TutorlibError, match=message):
        count_by_elimination(*arguments)
