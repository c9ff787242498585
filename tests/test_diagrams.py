"""Decision diagrams against dense vectors, Qiskit and a count from the definitions, and their pictures."""

import copy
import gc
import math
import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest

from tests.support import qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, probability, show
from tutorlib.bits import bit_strings, matches
from tutorlib.circuits import Gate, H
from tutorlib.circuits.families import brickwork, cluster, ghz
from tutorlib.diagrams import (
    RULES,
    Budget,
    arithmetic,
    diagram,
    join,
    matrix_diagram,
    omega,
    quotient,
    state_diagram,
    table,
    weights,
)
from tutorlib.diagrams.sketch import merge_steps, sketch
from tutorlib.errors import InexactError, TooLargeError
from tutorlib.exact import IMAG, OMEGA, Exact, abs2, adjoint, equal, phase, rounded, sqrt, vector
from tutorlib.vectors import kron, state, unitary

EXAMPLE = [1, 0, 2, 0, 1, 0, -2, 0]
PRIMES = kron(*[[1, p] for p in (2, 3, 5, 7, 11, 13)])
POOL = [0, 0, 0, 1, 1, -1, 2, Fraction(1, 2), sqrt(2), IMAG, 1 + OMEGA, sqrt(3), phase(Fraction(1, 8))]
MERGING = ["add", "qmdd", "evbdd", "aadd"]

every_rule = pytest.mark.parametrize("rule", RULES)
merging_rules = pytest.mark.parametrize("rule", MERGING)


def random_vector(rng, qubits, pool=POOL):
    """A vector in which parts often repeat, up to a factor or an offset."""
    if not qubits:
        return vector([rng.choice(pool)])
    low = random_vector(rng, qubits - 1, pool)
    related = low * rng.choice(pool) + rng.choice([0, 0, 1])
    return vector([*low, *(related if rng.random() < 0.6 else random_vector(rng, qubits - 1, pool))])


def shuffled(rng, qubits):
    return rng.sample(range(qubits), qubits)


@pytest.mark.parametrize(
    ("entries", "sizes"),
    [
        (EXAMPLE, {"tree": 7, "add": 6, "qmdd": 4}),
        (vector([1, 1, 1, 1, 0, 0, 0, 0]) / 2, {"tree": 7, "add": 3}),
        (vector([1] * 32) / sqrt(32), {"tree": 31, "add": 5}),
        ([1, 2, 2, 4, 4, 8, 8, 16], {"add": 7, "qmdd": 3}),
        (PRIMES, {"add": 63, "qmdd": 6}),
        (H, {"add": 3}),
        (range(16), {"qmdd": 15, "evbdd": 4, "aadd": 4}),
        ([0] * 8, {"tree": 7, "add": 0, "qmdd": 0, "evbdd": 3, "aadd": 3}),
    ],
)
def test_known_sizes(entries, sizes):
    assert {rule: diagram(entries, rule).size for rule in sizes} == sizes


def test_known_sizes_without_the_vector():
    assert state_diagram(Circuit(30, [Gate("h", (q,)) for q in range(30)]), "add").size == 30
    primes = [p for p in range(2, 114) if all(p % d for d in range(2, p))]
    assert reduce(lambda f, p: join(f, p * f), primes, diagram([1])).size == len(primes) == 30


def merges(rule, f, g):
    """The tutorial's table, by linear algebra: is f = p·g + a, for the p and a that the rule allows?"""
    if rule in ("evbdd", "aadd"):
        f, g = f - f.mean(), g - g.mean()
    if rule in ("add", "evbdd") or np.allclose(f, 0) or np.allclose(g, 0):
        return np.allclose(f, g)
    return np.linalg.matrix_rank([f, g], tol=1e-9) == 1


@merging_rules
def test_each_level_has_one_node_per_class(rule):
    rng = random.Random(1)
    for _ in range(20):
        entries, widths = random_vector(rng, 4, POOL[:8]), []
        for level in range(4):
            classes = []
            for part in np.split(np.asarray(rounded(entries)), 2**level):
                if (part.any() or rule in ("evbdd", "aadd")) and not any(merges(rule, part, c) for c in classes):
                    classes.append(part)
            widths.append(len(classes))
        assert diagram(entries, rule).widths == widths


@every_rule
def test_vector_to_diagram_and_back_in_any_order(rule):
    rng = random.Random(2)
    for qubits in [0, 1, 2, 3, 3, 4, 4]:
        entries, order = random_vector(rng, qubits), shuffled(rng, qubits)
        made = diagram(entries, rule, order)
        assert equal(made.entries(), entries) and made.is_zero == (not any(entries))
        assert [made.amplitude(bits) for bits in bit_strings(qubits)] == list(entries)
        outcome = "".join(rng.choice("01*") for _ in order)
        chosen = [abs2(x) for bits, x in zip(bit_strings(qubits), entries, strict=True) if matches(bits, outcome)]
        assert made.probability(outcome) == sum(chosen)


@every_rule
def test_equal_vectors_give_the_same_root(rule):
    rng = random.Random(3)
    for _ in range(8):
        entries = random_vector(rng, 3)
        made, low, high = (diagram(part, rule) for part in (entries, entries[:4], entries[4:]))
        assert made.root is diagram(list(entries), rule).root is join(low, high).root
        assert (made.low, made.high) == (low, high) and len({made, join(low, high), copy.deepcopy(made)}) == 1
        assert made != diagram([*entries[:7], entries[7] + 1], rule)


@pytest.mark.parametrize(("rule", "p", "a"), [("qmdd", 1 + OMEGA, 0), ("evbdd", 1, sqrt(3)), ("aadd", -2, IMAG)])
def test_a_scaled_or_shifted_vector_shares_its_nodes(rule, p, a):
    rng = random.Random(4)
    for _ in range(10):
        entries = random_vector(rng, 3)
        made, moved = diagram(entries, rule), diagram(entries * p + a, rule)
        assert moved.root is made.root and moved.offset == p * made.offset + a


@merging_rules
def test_sums_and_products_are_those_of_the_entries(rule):
    rng = random.Random(5)
    for qubits in [0, 1, 2, 2, 3]:
        order, pool = shuffled(rng, qubits), POOL[:11]
        u, v = (random_vector(rng, qubits, pool) for _ in "uv")
        a, b = (random_vector(rng, 2 * qubits, pool).reshape(2**qubits, -1) for _ in "ab")
        du, dv, da, db = (diagram(x, rule, order) for x in (u, v, a, b))
        results = [du + dv, du - dv, OMEGA * du, du * 0, da + db, da @ du, da @ db]
        assert results == [diagram(x, rule, order) for x in (u + v, u - v, u * OMEGA, u * 0, a + b, a @ u, a @ b)]


def test_entries_and_quadrants_of_a_matrix():
    entries = np.arange(16).reshape(4, 4)
    assert diagram(entries, order=[1, 0]).entry("01", "10") == 6
    assert equal(diagram(entries).quadrant(0, 1).entries(), entries[:2, 2:])


def test_the_cache_makes_a_sum_cost_nodes_and_not_paths():
    plus = state_diagram(Circuit(60, [Gate("h", (q,)) for q in range(60)]))
    total = plus + plus.apply(Circuit(60, [Gate("z", (q,)) for q in range(60)]))
    assert total.size == 119 and total.work < 2000 and total.amplitude("1" * 60) == Fraction(2, 2**30)


@merging_rules
@pytest.mark.parametrize("exact", [True, False])
def test_circuits_agree_with_qiskit(rule, exact):
    for seed in range(4):
        circuit, order = random_circuit(seed, 3, 7, exact), shuffled(random.Random(seed), 3)
        wanted, made = qiskit_unitary(circuit), matrix_diagram(circuit, rule, order)
        assert np.allclose(rounded(made.entries()), wanted)
        assert np.allclose(rounded(state_diagram(circuit, rule, order).entries()), wanted[:, 0])
        assert np.allclose(rounded(made.apply(circuit[:3], right=True).entries()), wanted @ qiskit_unitary(circuit[:3]))


def test_a_gate_of_several_targets_between_controls():
    block = unitary(Circuit(2).h(0).cnot(0, 1).t(1))
    circuit = Circuit(6).unitary(block, 4, 1, if_one=[5], if_zero=[2])
    assert matrix_diagram(circuit) == diagram(unitary(circuit))


@pytest.mark.parametrize("rule", ["add", "qmdd"])
def test_a_circuit_of_several_batches(rule):
    circuit = Circuit(5).h(0).cnot(0, 3) + Circuit(1).beside(brickwork(4, 14))
    assert state_diagram(circuit, rule) == diagram(state(circuit), rule)


@pytest.mark.parametrize("rule", ["add", "qmdd"])
def test_the_quotient_of_two_circuits_and_its_witness(rule):
    for seed in range(4):
        circuit, order = brickwork(3, 3, seed), shuffled(random.Random(seed), 3)
        assert quotient(circuit, circuit.x(1).z(1).x(1).z(1), rule, order).witness() is None
        for broken in (circuit.t(2), circuit[1:]):
            made, wanted = quotient(circuit, broken, rule, order), unitary(circuit) @ adjoint(unitary(broken))
            row, column = (int(bits, 2) for bits in made.witness())
            assert equal(made.entries(), wanted) and wanted[row, column] != wanted[0, 0] * (row == column)


@every_rule
def test_samples_follow_the_squares(rule):
    made = diagram([1, 0, -2, 0, 0, 0, 2 * IMAG, 4], rule, [2, 0, 1])
    counts = made.sample(2500, seed=1)
    assert counts == made.sample(2500, seed=1) and not made.sample(0)
    assert dict(counts) == pytest.approx({"000": 100, "010": 400, "110": 400, "111": 1600}, abs=60)


def test_the_quick_arithmetic_is_that_of_exact():
    rng = random.Random(6)
    for _ in range(40):
        x, y = (sum(rng.randint(-3, 3) * OMEGA**k for k in range(4)) / rng.randint(1, 6) for _ in "xy")
        a, b = omega.from_exact(x), omega.from_exact(y)
        assert omega.to_exact(a) == x and omega.plus(a, b) == omega.from_exact(x + y)
        assert omega.times(a, b) == omega.from_exact(x * y)
        assert not x or omega.inverse(a) == omega.from_exact(1 / x)
    assert omega.from_exact(sqrt(3)) is omega.from_exact(phase(Fraction(1, 8))) is None


def test_floats_blow_up_without_a_tolerance_and_go_wrong_with_one():
    circuit = brickwork(6, 8, seed=1)
    there_and_back = circuit + circuit.inverse()
    sizes = [state_diagram(there_and_back, tolerance=tolerance).size for tolerance in (None, 1e-13, 0)]
    assert sizes[:2] == [6, 6] and sizes[2] > 12
    nudge = Circuit(1).h(0).p(0.001, 0).h(0)
    assert state_diagram(nudge).probability("1") == pytest.approx(math.sin(0.0005) ** 2)
    assert state_diagram(nudge, tolerance=0.01).probability("1") == 0


@pytest.mark.parametrize("rule", ["add", "qmdd"])
def test_a_small_amplitude_is_not_taken_for_zero(rule):
    spread = Circuit(90, [Gate("h", (q,)) for q in range(90)]).p(0.3, 0)
    assert probability(spread, "1" * 90, method=rule) == pytest.approx(2**-90, rel=1e-9, abs=0)


@pytest.mark.parametrize("rule", ["add", "qmdd"])
@pytest.mark.parametrize("bits", [4, 7, 10, 40])
def test_a_fine_angle_gets_its_exact_answer(rule, bits):
    circuit = Circuit(2).h(0).p(math.pi / 2**bits, 0).h(0).cnot(0, 1).h(1)
    assert amplitude(circuit, "10", method=rule) == (1 - phase(Fraction(1, 2**bits))) / sqrt(8)


def test_a_fine_angle_is_refused_only_where_it_must_be_divided_by():
    fine = phase(Fraction(1, 2**40))
    assert diagram([fine * (1 + IMAG), 1]).amplitude("1") == 1
    with pytest.raises(TooLargeError, match="rule 'add'"):
        diagram([1 + fine, 1])


def test_two_thousand_qubits_need_no_recursion():
    circuit = Circuit(2000).h(0).cnot(0, 1999)
    made, bits = state_diagram(circuit), "1" + "0" * 1998 + "1"
    assert made.size == 3999 and made.amplitude(bits) == 1 / sqrt(2)
    assert set(made.sample(20, seed=1)) == {"0" * 2000, bits}
    assert (made - made.apply(Gate("z", (1999,)))).probability("*" * 1999 + "1") == 2
    assert matrix_diagram(Circuit(2000).z(1999)).witness() == ("0" * 1999 + "1",) * 2
    assert "x₁ … x₁₉₉₉: 2 each" in show.diagram(made).alt


def test_sampling_where_masses_overflow_a_float():
    likely = reduce(lambda f, _: join(f * 2.0**-20, f), range(40), diagram([1.0]))  # the root's mass is 2^1600
    assert likely.sample(5, seed=1) == {"1" * 40: 5} and likely.probability("1" + "*" * 39) == pytest.approx(1)


def test_budgets_are_kept(monkeypatch):
    assert diagram(range(8), budget=Budget(nodes=7)).size == state_diagram(ghz(4), budget=Budget(nodes=7)).size
    with pytest.raises(TooLargeError, match="reached 7 nodes, and its budget is 6"):
        diagram(range(8), budget=Budget(nodes=6))
    with pytest.raises(TooLargeError, match=r"reached \d+ nodes, and its budget is 500"):
        state_diagram(cluster(12, 12), budget=Budget(nodes=500))
    with pytest.raises(TooLargeError, match="1,000 steps"):
        state_diagram(brickwork(8, 20), budget=Budget(work=1000))
    monkeypatch.setattr(arithmetic, "CACHE_PER_NODE", 0)
    with pytest.raises(TooLargeError, match="partial results"):
        state_diagram(ghz(2))


def test_patience_runs_out_only_on_a_wide_diagram():
    impatient = Budget(patience=2000)
    assert state_diagram(ghz(200), budget=impatient).work > 5 * impatient.patience
    with pytest.raises(TooLargeError, match=r"has [\d,]+ nodes, and is past the 2,000 steps"):
        state_diagram(cluster(6, 6), budget=impatient)
    assert state_diagram(ghz(2)).budget.patience < Budget().work and Budget().patience is None


def test_dividing_by_a_number():
    assert diagram([2, 6]) / 4 == diagram([Fraction(1, 2), Fraction(3, 2)])
    assert (diagram([1.0, 3.0]) / 0.5).amplitude("1") == 6
    with pytest.raises(InexactError):
        diagram([2, 6]) / 0.5
    with pytest.raises(TutorlibError, match="divides a diagram by a number"):
        diagram([2, 6]) / diagram([1, 1])


def test_a_dropped_diagram_is_freed_at_once():
    gc.disable()
    try:
        before = len(table.TABLE), len(weights._WEIGHTS)
        made = [state_diagram(brickwork(5, 10, seed=7), rule, tolerance=t) for rule in MERGING[:2] for t in (None, 0)]
        assert made[0].sample(3).total() == 3 and made[2].probability("*****") == 1
        assert len(table.TABLE) > before[0]
        del made
        assert (len(table.TABLE), len(weights._WEIGHTS)) == before
    finally:
        gc.enable()


def test_the_kind_of_number_follows_the_input():
    kinds = [type(diagram(entries).amplitude("0")) for entries in ([1, 2], [1.0, 2.0], [1j, 2])]
    assert kinds == [Exact, float, complex] and diagram([1, 1]) != diagram([1.0, 1.0])


PAIR, SQUARE = diagram([1, 2]), diagram([[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: diagram([1, 2, 3]), TutorlibError, "not a power of two"),
        (lambda: diagram([]), TutorlibError, "not a vector"),
        (lambda: diagram([[1], [2]]), TutorlibError, "square"),
        (lambda: diagram([1, 2], "qmd"), TutorlibError, "Did you mean 'qmdd'"),
        (lambda: diagram(EXAMPLE, order=[0, 1, 1]), TutorlibError, "variable order"),
        (lambda: diagram(EXAMPLE, order=3), TutorlibError, "variable order"),
        (lambda: diagram([1, 2], tolerance=-1), TutorlibError, "tolerance"),
        (lambda: diagram([1, 2], budget=10), TutorlibError, "not a budget"),
        (lambda: diagram([1, float("nan")]), TooLargeError, "floats cannot hold"),
        (lambda: diagram([1e-200, 0]) * 1e-200, TooLargeError, "floats cannot hold"),
        (lambda: Budget(nodes=-1), TutorlibError, "whole number"),
        (lambda: state_diagram("h"), TutorlibError, "not a circuit"),
        (lambda: state_diagram(ghz(2), "tree"), TutorlibError, "as large as its vector"),
        (lambda: state_diagram(ghz(21)).entries(), TooLargeError, "2.21 entries"),
        (lambda: quotient(ghz(2), ghz(3)), TutorlibError, "width"),
        (lambda: -diagram([1, 2], "tree"), TutorlibError, "only for looking"),
        (lambda: diagram([0, 0]).sample(), TutorlibError, "zero vector"),
        (lambda: diagram([1]).low, TutorlibError, "no parts"),
        (lambda: join([1], [2]), TutorlibError, "diagrams of two vectors"),
        (lambda: join(PAIR, diagram([1])), TutorlibError, "numbers of qubits 1 and 0"),
        (lambda: PAIR + diagram([1, 2], "add"), TutorlibError, "rules"),
        (lambda: PAIR + diagram([1.0, 2.0]), TutorlibError, "tolerances"),
        (lambda: PAIR - 1, TutorlibError, "not a diagram"),
        (lambda: PAIR + SQUARE, TutorlibError, "cannot be added"),
        (lambda: PAIR @ SQUARE, TutorlibError, "diagram of a matrix"),
        (lambda: SQUARE * PAIR, TutorlibError, "use @"),
        (lambda: SQUARE.amplitude("0"), TutorlibError, "diagram of a vector"),
        (lambda: PAIR * 0.5, InexactError, "float"),
        (lambda: PAIR.apply(Circuit(1).p(0.3, 0)), InexactError, "rounded gate"),
        (lambda: PAIR.apply(ghz(2)), TutorlibError, "width 1"),
        (lambda: PAIR.amplitude("01"), TutorlibError, "length 2"),
        (lambda: show.diagram([1, 2]), TutorlibError, "not a diagram"),
        (lambda: show.merging(range(32)), TooLargeError, "too many to watch"),
        (lambda: show.typed_vector("1, two"), TutorlibError, "Type numbers"),
        (lambda: show.typed_vector("1, 1/0"), TutorlibError, "not a number"),
    ],
)
def test_errors_name_their_cause(call, kind, words):
    with pytest.raises(kind, match=words):
        call()


@every_rule
def test_merge_steps_lead_from_the_tree_to_the_diagram(rule):
    entries = [1, 2, 3, 6, 0, 0, 2, 4]
    steps, widths = merge_steps(entries, rule), diagram(entries, rule).widths
    found = [[len(nodes) for _, nodes in step.levels] for step in steps]
    assert found == [[1, 2, 4], [1, 2, 4], [1, 2, widths[2]], [1, *widths[1:]], widths]
    assert len(steps[1].groups) == {"tree": 0, "add": 0, "qmdd": 3, "evbdd": 0, "aadd": 3}[rule]


def test_a_sketch_marks_a_path_as_far_as_it_goes():
    def marked(path):
        return [(link.high, link.label) for link in sketch(diagram(EXAMPLE), path).links if link.focus]

    assert marked("110") == [(True, ""), (True, ""), (True, "-2"), (False, "")] and marked("111") == marked("110")[:3]


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda: show.draw(diagram(EXAMPLE)), "x₁b high to x₂ (-2)"),
        (lambda: show.diagram(diagram(EXAMPLE, "add"), "110"), "leaf -2, marked"),
        (lambda: show.draw(diagram(random_vector(random.Random(1), 3, POOL[3:]), "aadd")), "AADD"),
        (lambda: show.draw(diagram([k**3 - 99 for k in range(16)])), "15 nodes"),
        (lambda: show.draw(diagram(H, "add")), "x₀′b high to leaf -√2/2"),
        (lambda: show.draw(diagram([0, 0])), "Every entry is zero"),
        (lambda: show.draw(state_diagram(cluster(4, 4))), "x₄: 16"),
        (lambda: show.merging([1, 2, 5, 8], "evbdd"), "Leaves merged"),
        (lambda: show.merging([0, 0], "qmdd", 1), "1 node"),
        (lambda: show.halves(EXAMPLE), "high to leaf [1, 0, -2, 0]"),
    ],
)
def test_pictures_are_described_and_have_no_collisions(draw, words):
    picture = draw()
    assert words in picture.alt and not picture.collisions
