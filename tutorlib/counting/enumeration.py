"""Counting by the definition: list the models with a SAT solver, and add up their weights."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, product
from math import prod

from pysat.solvers import Solver

from tutorlib.counting.cnf import WeightedCNF, as_cnf, finite
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number
from tutorlib.hooks import with_progress

Model = dict[str, int]
MAX_MODELS = 2**14
MAX_VALUES = 2**21
"""The limit on models × variables, which makes the limit on models lower for a large formula."""
CONFLICTS_PER_TURN = 2_000
DIVES, SPARE_FORKS = 10, 3


def solve(solver: Solver, assumptions: Sequence[int] = ()) -> bool:
    """`solver.solve()`, in short turns, so that a hard formula shows progress and can be interrupted."""

    def turn() -> bool | None:
        solver.conf_budget(CONFLICTS_PER_TURN)
        answer: bool | None = solver.solve_limited(list(assumptions))
        return answer

    if (answer := turn()) is None:
        answer = next(found for found in with_progress(iter(turn, "never"), "Solving") if found is not None)
    return answer


def models(cnf: WeightedCNF) -> Iterator[Model]:
    """Each model once, as a dict from name to 0 or 1. They are found one at a time, as they are asked for.

    After each solution, the solver gets a clause that forbids it. A variable that is in no clause takes both values.

    >>> list(models(WeightedCNF(["a", "b"], [[-1]])))
    [{'a': 0, 'b': 0}, {'a': 0, 'b': 1}]
    """
    cnf = as_cnf(cnf)
    mentioned = sorted(set(map(abs, chain.from_iterable(cnf.clauses))))
    with Solver(name="minisat22") as solver:
        for clause in cnf.clauses:
            solver.add_clause(clause)
        while solve(solver):
            true = set(solver.get_model())
            fixed = {k: (int(k in true),) for k in mentioned}
            for bits in product(*(fixed.get(k, (0, 1)) for k in range(1, len(cnf.names) + 1))):
                yield dict(zip(cnf.names, bits, strict=True))
            solver.add_clause([-k if k in true else k for k in mentioned])


def model_weight(cnf: WeightedCNF, model: Mapping[str, int]) -> Number:
    """The product of the weights of the literals that `model` makes true.

    >>> model_weight(WeightedCNF(["a", "b"], [], {1: 2, -2: 5}), {"a": 1, "b": 0})
    10
    """
    if missing := [name for name in cnf.names if model.get(name) not in (0, 1)]:
        raise TutorlibError(f"Give the variable {missing[0]} a value, 0 or 1: {{{missing[0]!r}: 1}}.")
    return prod((w for k, w in cnf.weights.items() if model[cnf.names[abs(k) - 1]] == (k > 0)), start=cnf.one)


def has_far_more_models(cnf: WeightedCNF, limit: int) -> bool:
    """Whether random dives show that there are over `limit` models. The chance of a false yes is at most 2⁻³⁰.

    A dive fixes one variable after another, and tosses a coin at each fork, where both values leave a model.
    2^forks is on average the number of models, so it is eight times that or more in at most one dive of eight.
    """
    rng, needed = random.Random(0), (limit - 1).bit_length() + SPARE_FORKS

    def dive() -> bool:
        with Solver(name="minisat22") as solver:
            solver.append_formula(cnf.clauses)
            if not solve(solver):
                return False
            forks, true = 0, set(solver.get_model())
            for k in range(1, len(cnf.names) + 1):
                literal = k if k in true else -k
                if solve(solver, [-literal]):
                    if (forks := forks + 1) == needed:
                        return True
                    if rng.random() < 0.5:
                        literal, true = -literal, set(solver.get_model())
                solver.add_clause([literal])
        return False

    return all(dive() for _ in range(DIVES))


def count_by_enumeration(cnf: WeightedCNF) -> Number:
    """The sum, over all models, of their weights.

    >>> count_by_enumeration(WeightedCNF(["a", "b"], [[1, 2]], {1: 5}))
    11
    """
    cnf = as_cnf(cnf)
    # All the models are found before any is weighed, so that too many are refused before the costly arithmetic.
    found: list[bytes] = []
    limit = min(MAX_MODELS, 1 + MAX_VALUES // max(len(cnf.names), 1))
    for model in with_progress(models(cnf), "Listing models"):
        found.append(bytes(model.values()))
        if len(found) > limit or (len(found) == limit // 16 and has_far_more_models(cnf, limit)):
            raise TooLargeError(
                f"This formula has more than {limit:,} models, too many to list with {len(cnf.names):,} variables. "
                'Try counter="dpll" or counter="elimination", which do not list them.'
            )
    weights = (model_weight(cnf, dict(zip(cnf.names, bits, strict=True))) for bits in found)
    return finite(sum(with_progress(weights, "Weighing models", len(found)), start=0 * cnf.one))
