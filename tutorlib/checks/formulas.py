"""Reading formulas, and comparing them by their models. A SAT solver looks for an assignment on which they differ."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from pysat.solvers import Solver

from tutorlib.checks import read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.counting.cnf import Clause, WeightedCNF
from tutorlib.counting.enumeration import Model, solve
from tutorlib.errors import brief
from tutorlib.logic import Formula, all_of, any_of, variable

MAX_SIZE = 5000


def clauses(answer: Any, variables: int | None = None) -> list[Clause]:
    """Read a list of clauses, each a list of literals over the variables 1 to `variables`."""
    wanted = "a list of clauses such as `[[1, -2], [2]]`"
    result = []
    for clause in read.items(answer, wanted):
        if hasattr(clause, "__index__") and not hasattr(clause, "__len__"):
            read.refuse(answer, wanted, "Each clause is a list, even if it has only one literal.")
        result.append(literals(clause, variables))
    return result


def literals(answer: Any, variables: int | None = None) -> Clause:
    """Read a list of literals over the variables 1 to `variables`."""
    result = tuple(map(read.whole, read.items(answer, "a list of literals such as `[1, -2]`")))
    if 0 in result:
        raise Wrong("not a literal", f"`{brief(list(result))}` has a 0, which is no literal. Variables count from 1.")
    if variables is not None and (extra := [abs(k) for k in result if abs(k) > variables]):
        raise Wrong("extra variable", f"There is no variable {brief(extra[0])}. Use only 1 to {variables}.")
    return result


def weighted(answer: Any, needed: Sequence[str] = (), only: bool = False) -> WeightedCNF:
    """Read a `WeightedCNF` that has the `needed` variables, and with `only` no others."""
    if not isinstance(answer, WeightedCNF):
        read.refuse(answer, "a `WeightedCNF`", "Make one with `WeightedCNF.from_formula(formula, weights)`.")
    cnf = WeightedCNF(answer.names, answer.clauses, answer.weights)
    if max(len(cnf.names), len(cnf.clauses)) > MAX_SIZE:
        raise Wrong("too large", f"Your formula has {cnf.size}. The checker reads up to {MAX_SIZE:,} of each.")
    if missing := [name for name in needed if name not in cnf.names]:
        raise Wrong("missing variable", f"Your formula has no variable called `{missing[0]}`.")
    if only and (extra := [name for name in cnf.names if name not in needed]):
        raise Wrong("extra variable", f"Your formula has the variable `{extra[0]}`. Use only {', '.join(needed)}.")
    return cnf


def from_clauses(cnf: Iterable[Iterable[int]], names: Sequence[str]) -> Formula:
    """Clauses as a formula, in which variable k is `names[k - 1]`."""
    atoms = [variable(name) for name in names]
    return all_of(any_of(atoms[k - 1] if k > 0 else ~atoms[-k - 1] for k in clause) for clause in cnf)


def difference(one: Formula, other: Formula, names: Sequence[str] = ()) -> Model | None:
    """The first assignment, counting up from all zeros, on which two formulas differ. None if there is none.

    It covers `names`, in that order, and then any other variable of the two.

    >>> a, b = variable("a"), variable("b")
    >>> difference(a | b, a ^ b), difference(~(a & b), ~a | ~b)
    ({'a': 1, 'b': 1}, None)
    """
    differ = one ^ other
    names = list(dict.fromkeys([*names, *differ.names]))
    with Solver(name="minisat22") as solver:
        solver.append_formula(WeightedCNF.from_formula(differ, names=names).clauses)
        if not solve(solver):
            return None
        chosen: list[int] = []
        for k in range(1, len(names) + 1):
            chosen.append(-k if solve(solver, [*chosen, -k]) else k)
    return {name: int(literal > 0) for name, literal in zip(names, chosen, strict=True)}


def spell(assignment: Mapping[str, int]) -> Code:
    """An assignment as an exhibit."""
    return Code(", ".join(f"{name} = {bit}" for name, bit in assignment.items()) or "no variables")


def same_models(
    got: Formula, wanted: Formula, mistakes: Iterable[Mistake] = (), otherwise: str = "", names: Sequence[str] = ()
) -> None:
    """Accept a formula with the models of `wanted`, or show an assignment on which the two differ.

    A mistake's `result` is a formula too. `names` gives the order in which the variables are shown.
    """
    assignment = difference(got, wanted, names)
    if assignment is None:
        return
    allowed = got.evaluate(assignment)
    exhibits = {
        "Your formula": Code(got),
        "Assignment": spell(assignment),
        "Wanted": Code("false" if allowed else "true"),
        "Got": Code("true" if allowed else "false"),
    }
    for mistake in mistakes:
        if difference(got, mistake.result) is None:
            raise Wrong(mistake.name, mistake.advice, exhibits)
    if difference(got, ~wanted) is None:
        raise Wrong("negated formula", "Your formula is true exactly where it should be false.", exhibits)
    if allowed:
        raise Wrong(
            "extra model", f"Your formula allows an assignment that it must forbid. {otherwise}".strip(), exhibits
        )
    raise Wrong(
        "missing model", f"Your formula forbids an assignment that it must allow. {otherwise}".strip(), exhibits
    )
