"""Counting by cases: DPLL, with unit propagation, components and a cache."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable
from itertools import chain, repeat
from math import prod
from typing import TypeAlias

from tutorlib.counting.cnf import Clause, WeightedCNF, as_cnf, finite
from tutorlib.counting.effort import Effort
from tutorlib.counting.propagation import propagate
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact, Number
from tutorlib.hooks import with_progress

Clauses = tuple[Clause, ...]
Call: TypeAlias = Generator["Call", Number, Number]
"""A recursive function that writes `yield f(x)` for `f(x)`, so that `_run` can keep the stack in a list."""

MAX_WORK = 1_500_000
"""The number of literals that the search may read in its branches. It bounds the cache as well."""


def variables_of(clauses: Iterable[Clause]) -> set[int]:
    return set(map(abs, chain.from_iterable(clauses)))


def tidy(clauses: Iterable[Clause]) -> Clauses:
    """The same formula without repeated literals, and without clauses such as x ∨ ¬x, which always hold."""
    sets = (set(clause) for clause in clauses)
    return tuple(tuple(sorted(clause, key=abs)) for clause in sets if not any(-k in clause for k in clause))


def components(clauses: Iterable[Clause]) -> list[Clauses]:
    """The smallest groups of clauses that share no variable, each sorted, so that equal groups look alike.

    >>> components(((2, 5), (3, 4), (1, -2)))
    [((1, -2), (2, 5)), ((3, 4),)]
    """
    unvisited = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            unvisited[abs(literal)].append(clause)
    groups = []
    while unvisited:
        group: set[Clause] = set()
        reached = unvisited.popitem()[1]
        for clause in reached:
            if clause not in group:
                group.add(clause)
                for literal in clause:
                    reached += unvisited.pop(abs(literal), ())
        groups.append(tuple(sorted(group)))
    return sorted(groups)


def _branch_variable(clauses: Clauses) -> int:
    """A variable in the most clauses. Of several it is the middle one, which cuts a chain in half."""
    uses = Counter(map(abs, chain.from_iterable(clauses)))
    most = max(uses.values())
    best = sorted(variable for variable, times in uses.items() if times == most)
    return best[len(best) // 2]


def count_by_dpll(cnf: WeightedCNF) -> Number:
    """The weighted count, by trying both values of one variable after another.

    Forced literals need no second case, components are counted apart, and no component is counted twice.

    >>> count_by_dpll(WeightedCNF([f"x{k}" for k in range(1, 61)], [[k, k + 1] for k in range(1, 60)]))
    4052739537881
    """
    cnf = as_cnf(cnf)
    cache: dict[Clauses, Number] = {}
    zero, effort = 0 * cnf.one, Effort(MAX_WORK)
    biased = set(map(abs, cnf.weights))

    def product(literals: Iterable[int], free: set[int]) -> Number:
        factors = [cnf.weights[k] for k in sorted(literals) if k in cnf.weights]
        factors += [cnf.weight(k) + cnf.weight(-k) for k in sorted(free & biased)]
        doublings = len(free - biased)
        # One power is much quicker than many exact products. A float overflows more gracefully step by step.
        factors += [2**doublings] if isinstance(zero, Exact) else [2] * doublings
        return prod(factors, start=cnf.one)

    def formula(clauses: Clauses, variables: set[int]) -> Call:
        if (propagated := propagate(clauses)) is None:
            return zero
        true, left = propagated
        total = product(true, free=variables - set(map(abs, true)) - variables_of(left))
        for part in components(left):
            if total == 0:
                break
            if part not in cache:
                cache[part] = yield component(part)
            total *= cache[part]
        return total

    def component(clauses: Clauses) -> Call:
        effort.first_case(2 * sum(map(len, clauses)))
        if effort.is_hopeless():
            raise _too_much(cnf, effort)
        k, variables = _branch_variable(clauses), variables_of(clauses)
        low = yield formula((*clauses, (-k,)), variables)
        effort.second_case()
        high = yield formula((*clauses, (k,)), variables)
        effort.done()
        return low + high

    return finite(_run(formula(tidy(cnf.clauses), set(range(1, len(cnf.names) + 1)))))


def _too_much(cnf: WeightedCNF, effort: Effort) -> TooLargeError:
    verdict = "needs" if effort.work > effort.budget else "is on course to need far"
    return TooLargeError(
        f"DPLL may read {effort.budget:,} literals, and its search of this formula ({cnf.size}) {verdict} more. "
        'Try counter="elimination", or give to_dimacs(cnf) to a native counter.'
    )


def _run(first: Call) -> Number:
    """The result of a recursive call, however deep it goes."""
    stack, result = [first], None
    for _ in with_progress(repeat(None), "DPLL"):
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
            if not stack:
                break
    return result
