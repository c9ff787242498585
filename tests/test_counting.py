"""Weighted CNF, the conversion of formulas, the three counters, comparing formulas, and the pictures."""

import _thread
import inspect
import pickle
import random
import sys
from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
from pysat.solvers import Solver

from tutorlib import show
from tutorlib.checks import formulas
from tutorlib.checks.verdict import Wrong
from tutorlib.counting import WeightedCNF, count, count_by_dpll, dpll, effort, enumeration, model_weight, models
from tutorlib.counting.counters import COUNTERS
from tutorlib.counting.search_tree import search_tree
from tutorlib.errors import InexactError, TooLargeError, TutorlibError
from tutorlib.exact import IMAG, OMEGA, Exact, sqrt
from tutorlib.logic import FALSE, TRUE, all_of, any_of, iff, variable, variables

each_counter = pytest.mark.parametrize("counter", COUNTERS)
a, b, c, d = variables("a b c d")

EXACT = [0, 1, -1, 2, Fraction(-1, 3), 1 / sqrt(2), -1 / sqrt(2), sqrt(3), IMAG, OMEGA]
FLOATS = [0.0, 1.0, -1.0, 0.3, -0.7, 2.5]
EXAMPLE = WeightedCNF(
    ["v1", "v2", "v3"],
    [[1, 2], [-1, 2], [3]],
    {1: Fraction(-1, 2), -1: Fraction(1, 3), 2: Fraction(1, 4), -2: Fraction(3, 4)},
)


def numbered(n, clauses, weights=None):
    return WeightedCNF([f"x{k}" for k in range(1, n + 1)], clauses, weights)


def chain(n):
    return numbered(n, [[k, k + 1] for k in range(1, n)])


def random_cnf(seed, pool, most=7):
    """Literals are drawn with replacement, so some clauses repeat one or hold both signs."""
    rng = random.Random(seed)
    n = rng.randint(1, most)
    literals = [k for k in range(-n, n + 1) if k]
    clauses = [rng.choices(literals, k=rng.choice([1, 2, 2, 3, 3, 3, 4, 8])) for _ in range(rng.randint(0, 2 * n))]
    return numbered(n, clauses, {k: rng.choice(pool) for k in literals if rng.random() < 0.6})


def brute_force(cnf):
    cubes = product(*[(-k, k) for k in range(1, len(cnf.names) + 1)])
    found = (cube for cube in cubes if all(set(clause) & set(cube) for clause in cnf.clauses))
    return sum(prod(cnf.weights.get(k, 1) for k in cube) for cube in found)


def random_formula(rng, names, size):
    parts = [*map(variable, names), TRUE, FALSE]
    formula = rng.choice(parts)
    for _ in range(size):
        other = rng.choice(parts)
        formula = rng.choice([~formula, formula & other, formula | other, formula ^ other, iff(other, formula)])
        parts.append(formula)
    return formula


def assignments(names):
    return [dict(zip(names, bits, strict=True)) for bits in product((0, 1), repeat=len(names))]


@each_counter
def test_the_tutorials_example(counter):
    result = count(EXAMPLE, counter)
    assert isinstance(result, Exact) and result == Fraction(-1, 24)


@each_counter
def test_exact_counts_agree_with_brute_force(counter):
    for seed in range(100):
        cnf = random_cnf(seed, EXACT)
        assert count(cnf, counter) == brute_force(cnf), seed


@each_counter
@pytest.mark.parametrize("pool", [FLOATS, [*FLOATS, 0.5 - 2j]])
def test_float_counts_agree_with_brute_force(counter, pool):
    for seed in range(40):
        cnf = random_cnf(seed, pool)
        result = count(cnf, counter)
        assert type(result) is type(cnf.one)
        assert complex(result) == pytest.approx(brute_force(cnf), abs=1e-9), seed


def test_counters_agree_with_ganak():
    pyganak = pytest.importorskip("pyganak")
    for seed in range(40):
        cnf = random_cnf(seed, FLOATS, most=10 if seed < 30 else 28)
        ganak = pyganak.WeightedCounter()
        ganak.new_vars(len(cnf.names))
        ganak.add_clauses(cnf.clauses)
        for k in range(1, len(cnf.names) + 1):
            ganak.set_lit_weight(k, float(cnf.weight(k)))
            ganak.set_lit_weight(-k, float(cnf.weight(-k)))
        wanted = ganak.count()
        for counter in COUNTERS if len(cnf.names) <= 10 else ["dpll", "elimination"]:
            assert float(count(cnf, counter)) == pytest.approx(wanted, abs=1e-9), (seed, counter)


@each_counter
@pytest.mark.parametrize(
    ("cnf", "wanted"),
    [
        (numbered(0, []), 1),
        (numbered(0, [[]]), 0),
        (numbered(3, []), 8),
        (numbered(3, [[1, 2], []]), 0),
        (numbered(1, [[1], [-1]]), 0),
        (numbered(3, [[2]], {1: 3, -1: 4, 3: 5}), 42),
        (numbered(2, [[1, -1]], {1: 3}), 8),
        (numbered(2, [[1, 1], [2, 2, -1]], {2: 7}), 7),
        (numbered(2, [[1, 2]], {1: 0}), 1),
        (numbered(2, [[1]], {2: 0, -2: 0}), 0),
        (numbered(2, [[1]], {2: -1}), 0),
        (numbered(2, [[1], [2]], {1: IMAG, 2: IMAG}), -1),
        (iff(c, ~(a & b)), 4),
    ],
)
def test_corner_cases(counter, cnf, wanted):
    assert count(cnf, counter) == wanted


def test_models_come_once_each_and_lazily():
    for seed in range(30):
        cnf = random_cnf(seed, [1])
        formula = formulas.from_clauses(cnf.clauses, cnf.names)
        assert sorted(models(cnf), key=str) == [row for row in assignments(cnf.names) if formula.evaluate(row)]
    assert len(next(models(chain(500)))) == 500


def test_conversion_extends_each_model_in_one_way():
    rng, helped = random.Random(1), 0
    for _ in range(40):
        names = list("abcdefg"[: rng.choice([2, 4, 7, 7])])
        formula = random_formula(rng, names, 8) ^ (any_of(map(variable, names)) if rng.random() < 0.5 else FALSE)
        cnf = WeightedCNF.from_formula(formula, names=names)
        helped += len(cnf.names) > len(names)
        found = sorted(({name: model[name] for name in names} for model in models(cnf)), key=str)
        assert found == [row for row in assignments(names) if formula.evaluate(row)]
    assert 5 < helped < 35


def test_small_gates_need_no_helpers():
    for formula, clauses in [(iff(b, ~a), 2), (iff(c, ~(a & b)), 3), (iff(c, a ^ b), 4), (iff(d, c ^ (a & b)), 6)]:
        cnf = WeightedCNF.from_formula(formula)
        assert (list(cnf.names), len(cnf.clauses)) == (formula.names, clauses)


def test_a_deep_formula_converts_to_linear_size():
    parity = FALSE
    for k in range(1100):
        parity ^= variable(f"x{k}")
    cnf = WeightedCNF.from_formula(parity)
    assert len(cnf.clauses) <= 4 * 1100 + 2 and count(cnf) == 2**1099
    assert count_by_dpll(all_of(variable(f"x{k}") for k in range(3000))) == 1


def test_dpll_goes_deeper_than_the_recursion_limit():
    limit = sys.getrecursionlimit()
    assert count_by_dpll(chain(3)) == 5  # imports come first: they need more room than the search
    sys.setrecursionlimit(len(inspect.stack(0)) + 60)
    try:
        result = count_by_dpll(numbered(150, [range(1, 151)]))
    finally:
        sys.setrecursionlimit(limit)
    assert result == 2**150 - 1


def test_dpll_counts_a_long_chain():
    low, high = 1, 1
    for _ in range(300):
        low, high = high, low + high
    assert count_by_dpll(chain(300)) == high


def test_work_past_a_budget_is_refused(monkeypatch):
    with pytest.raises(TooLargeError, match=r"16,384 models.*dpll"):
        count(numbered(40, []), "enumeration")
    monkeypatch.setattr(enumeration, "MAX_VALUES", 1000)
    with pytest.raises(TooLargeError, match="11 models"):
        count(chain(100), "enumeration")
    monkeypatch.setattr(dpll, "MAX_WORK", 1000)
    with pytest.raises(TooLargeError, match=r"100 variables.*elimination"):
        count(chain(100), "dpll")


def random_3cnf(n, clauses):
    rng = random.Random(1)
    return numbered(n, [[rng.choice([k, -k]) for k in rng.sample(range(1, n + 1), 3)] for _ in range(clauses)])


def test_a_hopeless_search_is_refused_long_before_its_budget_is_spent(monkeypatch):
    monkeypatch.setattr(dpll, "MAX_WORK", 400_000)
    with pytest.raises(TooLargeError, match=r"100 variables.*on course.*elimination"):
        count(random_3cnf(100, 200), "dpll")


@pytest.mark.parametrize("cnf", [chain(100), random_3cnf(24, 48), numbered(60, [range(1, 61)])])
def test_a_search_that_just_fits_its_budget_is_not_refused(cnf, monkeypatch):
    efforts = []
    monkeypatch.setattr(dpll, "Effort", lambda budget: efforts.append(effort.Effort(budget)) or efforts[-1])
    wanted = count(cnf, "dpll")
    monkeypatch.setattr(dpll, "MAX_WORK", efforts[0].work)
    assert count(cnf, "dpll") == wanted
    monkeypatch.setattr(dpll, "MAX_WORK", efforts[0].work - 1)
    with pytest.raises(TooLargeError, match="needs more"):
        count(cnf, "dpll")


def test_far_too_many_models_are_refused_after_a_few(monkeypatch):
    listed = []
    monkeypatch.setattr(enumeration, "models", lambda cnf: (listed.append(1) or model for model in models(cnf)))
    with pytest.raises(TooLargeError, match="16,384 models"):
        count(chain(60), "enumeration")
    assert len(listed) <= enumeration.MAX_MODELS / 16


def test_dives_never_overrate_a_formula():
    lopsided = numbered(12, [[-k, k + 1] for k in range(1, 12)])  # 13 models, and one dive has 12 forks
    for cnf in [lopsided, chain(12), numbered(9, []), *(random_cnf(seed, [1], most=10) for seed in range(30))]:
        assert not enumeration.has_far_more_models(cnf, max(1, int(count(cnf))))


@each_counter
def test_an_overflow_is_not_a_count(counter):
    with pytest.raises(TooLargeError, match="too large for a float"):
        count(numbered(2, [], {1: 1e200, 2: 1e200}), counter)


def pigeons(holes):
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return seats + [[-x, -y] for hole in zip(*seats, strict=True) for x, y in combinations(hole, 2)]


def test_a_hard_formula_is_solved_in_turns_that_an_interrupt_ends(monkeypatch):
    monkeypatch.setattr(enumeration, "CONFLICTS_PER_TURN", 10)
    assert list(models(numbered(30, pigeons(5)))) == []

    class Interrupted(Solver):
        def conf_budget(self, budget):
            if self.accum_stats()["conflicts"] > 100:
                _thread.interrupt_main()
            super().conf_budget(budget)

    with Interrupted(name="minisat22", bootstrap_with=pigeons(20)) as solver, pytest.raises(KeyboardInterrupt):
        enumeration.solve(solver)


def test_a_cnf_is_a_value():
    clauses, weights = [np.array([1, -2])], {np.int64(1): 2}
    cnf = WeightedCNF(["a", "b"], clauses, weights)
    clauses.clear(), weights.clear()
    assert cnf == WeightedCNF.from_formula(a | ~b, {"a": 2}) == pickle.loads(pickle.dumps(cnf)) != cnf.with_weights({})
    assert len({cnf, cnf.condition()}) == 1 and type(cnf.clauses[0][0]) is int
    with pytest.raises(AttributeError):
        cnf.clauses = ()
    with pytest.raises(TypeError):
        cnf.weights[1] = 3


def test_conditioning_keeps_the_weight_of_the_literal():
    assert count(EXAMPLE.condition("v1")) == Fraction(-1, 8)
    assert count(EXAMPLE.condition("~v1", 2)) == count(EXAMPLE.condition("¬v1")) == Fraction(1, 12)


def test_a_cnf_shows_itself():
    assert r"(\neg v_{1} \vee v_{2}) \wedge v_{3}" in EXAMPLE._repr_latex_()
    assert r"W(v_{1}) = -\frac{1}{2}" in EXAMPLE._repr_latex_()
    assert (repr(numbered(1, [])), repr(numbered(1, [[]]))) == ("⊤", "⊥")
    assert "4,999 clauses" in repr(chain(5000)) and len(chain(5000).latex()) < 1000


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: WeightedCNF("ab", []), "names of the variables as a list"),
        (lambda: WeightedCNF([a], []), "names of the variables as a list"),
        (lambda: WeightedCNF(["a", "a"], []), "Two variables are called a"),
        (lambda: numbered(2, [1, 2]), "list of lists"),
        (lambda: numbered(2, [[0]]), "0 is not a literal"),
        (lambda: numbered(2, [[-3]]), "-3 is not a literal"),
        (lambda: numbered(2, [[1.0]]), "1.0 is not a literal"),
        (lambda: numbered(2, [], {3: 1}), "3 is not a literal"),
        (lambda: numbered(2, [], [1]), "weights as a dict"),
        (lambda: numbered(2, [], {1: "half"}), "cannot be a weight"),
        (lambda: numbered(2, [], {1: float("nan")}), "cannot be a weight"),
        (lambda: numbered(2, [], {1: 0.5, 2: 10**400}), "too large for a float"),
        (lambda: EXAMPLE.with_weights([1]), "weights as a dict"),
        (lambda: EXAMPLE.with_weights({"~v1": 2, -1: 3}), "two weights"),
        (lambda: EXAMPLE.condition("~v4"), "no variable 'v4'"),
        (lambda: WeightedCNF.from_formula(a & b, names=["a"]), "uses b"),
        (lambda: WeightedCNF.from_formula("a & b"), "not a formula"),
        (lambda: count([[1, 2]]), "not a WeightedCNF"),
        (lambda: count(EXAMPLE, "dpl"), "Did you mean 'dpll'"),
        (lambda: model_weight(EXAMPLE, {"v1": 1}), "v2 a value"),
        (lambda: show.models(chain(12)), "holds 32 models"),
        (lambda: show.dpll_tree(chain(12)), "too many to draw"),
        (lambda: show.dpll_tree(chain(50)), "too large to draw"),
        (lambda: show.gate_diagram(all_of([a] * 30)), "too many operators"),
        (lambda: show.factor_table((["a"], {(0, 1): 1})), "one bit for each"),
        (lambda: show.factor_table(([*"abcdef"], dict.fromkeys(product((0, 1), repeat=6), 1))), "64 rows"),
        (lambda: show.bayesian_network({"b": (["a"], {(0,): 1, (1,): 0})}), "come before"),
    ],
)
def test_bad_input_gets_its_cause(call, cause):
    with pytest.raises(TutorlibError, match=cause):
        call()


def test_exact_and_float_weights_do_not_mix():
    with pytest.raises(InexactError, match="do not mix"):
        numbered(1, [], {1: Fraction(1, 2), -1: 0.5})
    assert dict(numbered(1, [], {1: 2, -1: 0.5}).weights) == {1: 2.0, -1: 0.5}


def test_every_search_tree_has_the_right_count():
    for seed in range(25):
        cnf = random_cnf(seed, [-2, 0, 3, Fraction(1, 2)], most=5)
        assert {search_tree(cnf, *switches).count for switches in product((0, 1), repeat=3)} == {brute_force(cnf)}


def test_each_short_cut_shrinks_a_tree():
    for switch, cnf in [("propagate", chain(4)), ("cache", chain(4)), ("split", numbered(5, [[1, 2, 3], [4, 5]]))]:
        assert search_tree(cnf, **{switch: True}).size < search_tree(cnf).size


def test_difference_is_the_first_assignment_that_differs():
    rng, names = random.Random(2), list("abcd")
    for _ in range(40):
        one, other = random_formula(rng, names, 5), random_formula(rng, names, 5)
        differing = (row for row in assignments(names) if one.evaluate(row) != other.evaluate(row))
        assert formulas.difference(one, other, names) == next(differing, None)


def test_a_wrong_formula_is_shown_an_assignment_among_many():
    xs = [variable(f"x{k}") for k in range(60)]
    formulas.same_models(~any_of(~x for x in xs), all_of(xs))
    for got, mistake in [(FALSE, "missing model"), (~all_of(xs), "negated formula"), (all_of(xs[1:]), "extra model")]:
        with pytest.raises(Wrong) as raised:
            formulas.same_models(got, all_of(xs))
        assert raised.value.mistake == mistake
    assert raised.value.exhibits["Assignment"].startswith("x0 = 0, x1 = 1, x2 = 1")


@pytest.mark.parametrize(
    ("paint", "words"),
    [
        (lambda: show.models(EXAMPLE, shares=True), "v1 v2 v3 weighs -1/8. The count is -1/24"),
        (lambda: show.models(EXAMPLE.with_weights({"v1": -1}), shares=True), "The count is 0"),
        (lambda: show.models(EXAMPLE.with_weights({"v1": OMEGA, "v2": 1 + sqrt(2)})), "Models: ¬v1 v2 v3"),
        (lambda: show.models(a & ~a), "Models: none"),
        (lambda: show.models(TRUE), "The count is 1"),
        (lambda: show.dpll_tree(chain(4)), "17 nodes"),
        (lambda: show.dpll_tree(chain(5), True, True, True), "The count is 13"),
        (lambda: show.dpll_tree(numbered(5, [[1, 2], [3, 4]], {1: -3}), split=True), "The count is -30"),
        (lambda: show.dpll_tree(EXAMPLE), "The count is -1/24"),
        (lambda: show.gate_diagram(~(a & b) ^ c, "d"), "¬(a ∧ b) ⊕ c"),
        (lambda: show.factor_table((["a"], {(1,): -2})), "1 has -2"),
        (lambda: show.bayesian_network({"a": ([], {(): 0.5}), "b": (["a"], {(0,): 0, (1,): 1})}), "b, given a"),
    ],
)
def test_pictures_are_described_and_their_labels_do_not_collide(paint, words):
    picture = paint()
    assert words in picture.alt and not picture.collisions
