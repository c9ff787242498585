from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import numpy as np
from pysat.solvers import Solver

from tests.cases import Cases
from tutorlib.counting import WeightedCNF, count
from tutorlib.logic import iff, variables


def by_bits(clauses, n, weights, test=any, combine=prod):
    total = 0.0
    for bits in product((False, True), repeat=n):
        if all(test(bits[abs(k) - 1] == (k > 0) for k in clause) for clause in clauses):
            total += combine(weights.get(k if bit else -k, 1) for k, bit in enumerate(bits, 1))
    return total


def by_library(clauses, n, weights):
    return count(WeightedCNF([f"x{k}" for k in range(n)], clauses, weights))


def network(shared=False, complements=True, hit=0.9, alarm=0.05):
    ill, first, second, h, a, i, b = variables("ill first second h a i b")
    i, b = (h, a) if shared else (i, b)
    rules = (~ill | (iff(first, h) & iff(second, i))) & (ill | (iff(first, a) & iff(second, b)))
    coins = {"ill": 0.01, h.name: hit, i.name: hit, a.name: alarm, b.name: alarm}
    return WeightedCNF.from_formula(rules, coins | {"¬" + name: 1 - p for name, p in coins.items() if complements})


def by_assumptions(clauses, shown):
    with Solver(bootstrap_with=clauses) as solver:
        return {frozenset(cube) for cube in product(*[(k, -k) for k in shown]) if solver.solve(cube)}


def every_model(clauses, shown):
    with Solver(bootstrap_with=clauses) as solver:
        return [tuple(k for k in model if abs(k) in shown) for model in solver.enum_models()]


def never_blocks(clauses, _shown):
    with Solver(bootstrap_with=clauses) as solver:
        while solver.solve():
            yield solver.get_model()


def in_rounds(clauses, rounds=10, conflicts=True):
    true = []
    for _ in range(rounds):
        for clause in clauses:
            left = [k for k in clause if -k not in true]
            if not left and conflicts:
                return None
            if len(left) == 1 and left[0] not in true:
                true.append(left[0])
    return true


def densely(left, right, name, zeros=False):
    kept, rows = sorted({*left[0], *right[0]} - {name}), defaultdict(int)
    for bits in product((0, 1), repeat=len(kept) + 1):
        bit = dict(zip([name, *kept], bits, strict=True))
        rows[bits[1:]] += prod(values.get(tuple(bit[each] for each in own), 0) for own, values in (left, right))
    return kept, {bits: value for bits, value in rows.items() if zeros or value}


def sparsely(left, right, name, add=True):
    kept, rows = sorted({*left[0], *right[0]} - {name}, reverse=True), defaultdict(float)
    for these, those in product(left[1], right[1]):
        pairs = {*zip(left[0], these, strict=True), *zip(right[0], those, strict=True)}
        if len(pairs) == len(kept) + 1:
            bits = tuple(dict(pairs)[each] for each in kept)
            rows[bits] = add * rows[bits] + left[1][these] * right[1][those]
    return tuple(kept), {bits: value for bits, value in rows.items() if value}


def on_one_variable(left, right, name):
    kept, rows = sorted({*left[0], *right[0]} - {name}), defaultdict(int)
    for these, those in product(left[1], right[1]):
        one, other = dict(zip(left[0], these, strict=True)), dict(zip(right[0], those, strict=True))
        if one[name] == other[name]:
            rows[tuple((other | one)[each] for each in kept)] += left[1][these] * right[1][those]
    return kept, {bits: value for bits, value in rows.items() if value}


def first(clauses):
    return abs(clauses[0][0])


def smallest(clauses):
    return min(abs(k) for clause in clauses for k in clause)


def counter(pick=first, remember=cache, free=lambda high, low: high + low):
    """DPLL without components. It is fast enough if it finishes one clause before it starts on the next."""

    def my_count(clauses, n, weights):
        @remember
        def search(clauses):
            """The count over the variables that `clauses` mention."""
            if not all(clauses):
                return 0.0
            if not clauses:
                return 1.0
            v, total = pick(clauses), 0
            for k in (v, -v):
                rest = tuple(tuple(j for j in clause if j != -k) for clause in clauses if k not in clause)
                total += weights.get(k, 1) * search(rest) * freed(mentioned(clauses) - {v}, rest)
            return total

        def mentioned(clauses):
            return {abs(k) for clause in clauses for k in clause}

        def freed(before, rest):
            return prod(free(weights.get(k, 1), weights.get(-k, 1)) for k in before - mentioned(rest))

        return search(tuple(map(tuple, clauses))) * freed(set(range(1, n + 1)), clauses)

    return my_count


def one_cache_for_all_calls():
    results = {}
    return lambda clauses, n, weights: results.setdefault((str(clauses), n), by_bits(clauses, n, weights))


CASES = {
    "07.by_hand": Cases(
        right=[-2.0, Fraction(-4, 2)],
        wrong=[
            ("weights ignored", 4),
            ("lost sign", 6 + 6 + 21 + 35),
            ("negative literals unweighted", 6 + 6 + 3 + 1),
            ("model missed", 6 + 21 - 35),
            ("clauses ignored", (3 - 5) * (2 + 7) * 2),
        ],
    ),
    "07.free_variables": Cases(
        right=[5.0**10 - 4 * 5.0**8],
        wrong=[("free variables ignored", 21), ("free variables unweighted", 5376), ("weights multiplied", 21 * 6**8)],
    ),
    "07.nand": Cases(
        right=[
            {frozenset({3, 2}), frozenset({-3, -1, -2}), frozenset({3, 1})},
            [np.array([3, 1]), (2, 3), [-3, -2, -1]],
        ],
        wrong=[
            ("negation forgotten", [[1, -3], [2, -3], [-1, -2, 3]]),
            ("one direction only", [[1, 3], [2, 3]]),
            ("output left out", [[-1, -2]]),
            ("cubes for clauses", [[-1, -2, 3], [-1, 2, 3], [1, -2, 3], [1, 2, -3]]),
            ("too many clauses", [[1, 2, 3], [1, -2, 3], [-1, 2, 3], [-1, -2, -3]]),
            ("extra model", [[1, 3], [-1, -2, -3]]),
            ("missing model", [[1], [2, 3], [-1, -2, -3]]),
            ("not a literal", [[0, 2], [1, 2]]),
            ("extra variable", [[1, 4]]),
            ("wrong type", [1, 2, 3]),
        ],
    ),
    "07.brute_force": Cases(
        right=[by_bits],
        wrong=[
            ("weights ignored", lambda clauses, n, weights: by_bits(clauses, n, {})),
            ("and for or", lambda *given: by_bits(*given, test=all)),
            ("weights added", lambda *given: by_bits(*given, combine=sum)),
            ("missing weight taken for 0", lambda c, n, w: by_bits(c, n, dict.fromkeys(range(-n, n + 1), 0) | w)),
            ("library shortcut", by_library),
        ],
    ),
    "07.second_opinion": Cases(
        right=[network()],
        wrong=[
            ("shared coins", network(shared=True)),
            ("count is not 1", network(complements=False)),
            ("rows exchanged", network(hit=0.05, alarm=0.9)),
            ("wrong probability", network(alarm=0.2)),
            ("missing variable", WeightedCNF(["ill", "first"], [])),
        ],
    ),
    "07.patterns": Cases(
        right=[by_assumptions],
        wrong=[
            ("pattern repeated", every_model),
            ("too much work", lambda clauses, shown: set(every_model(clauses, shown))),
            ("too much work", never_blocks),
            ("whole models", lambda clauses, shown: every_model(clauses, range(99))),
            ("first model only", lambda clauses, shown: every_model(clauses, shown)[:1]),
            ("blocking clauses returned", lambda *given: [[-k for k in cube] for cube in by_assumptions(*given)]),
        ],
    ),
    "07.propagate": Cases(
        right=[in_rounds],
        wrong=[
            ("stopped too early", lambda clauses: in_rounds(clauses, rounds=1)),
            ("conflict missed", lambda clauses: in_rounds(clauses, conflicts=False)),
            ("lost sign", lambda clauses: set(map(abs, in_rounds(clauses)))),
            ("false conflict", lambda clauses: None),
            ("literal not forced", lambda clauses: {clause[0] for clause in clauses}),
        ],
    ),
    "07.eliminate": Cases(
        right=[sparsely],
        wrong=[
            ("too much work", densely),
            ("zero rows kept", lambda *given: densely(*given, zeros=True)),
            ("rows disagree", on_one_variable),
            ("rows overwritten", lambda *given: sparsely(*given, add=False)),
        ],
    ),
    "07.dpll": Cases(
        right=[counter()],
        wrong=[
            ("free variables unweighted", counter(free=lambda high, low: 2)),
            ("free variables ignored", counter(free=lambda high, low: 1)),
            ("stale cache", one_cache_for_all_calls()),
            ("too much work", counter(pick=smallest)),
            ("library shortcut", by_library),
        ],
    ),
}
