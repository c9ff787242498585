"""The exercises of chapter 07."""

import random
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from math import prod
from typing import Any

from tutorlib import counting
from tutorlib.checks import compare, formulas, read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.functions import Budget, Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Wrong
from tutorlib.counting import WeightedCNF, count_by_dpll, models
from tutorlib.counting.propagation import propagate
from tutorlib.counting.search_tree import search_tree
from tutorlib.exact import Number, close, text
from tutorlib.logic import iff, variables

TITLE = "Model counting"

Clauses = list[list[int]]
Weights = dict[int, int]
Table = tuple[list[str], dict[tuple[int, ...], Number]]

COUNTERS: list[Callable[..., Any]] = [
    counting.count,
    count_by_dpll,
    counting.count_by_elimination,
    counting.count_by_enumeration,
    models,
    search_tree,
]


def _cnf(clauses: Clauses, n: int, weights: Weights | None = None) -> WeightedCNF:
    return WeightedCNF([f"x{k}" for k in range(1, n + 1)], clauses, weights)


def _count(clauses: Clauses, n: int, weights: Weights) -> Number:
    return count_by_dpll(_cnf(clauses, n, weights))


def _random_clauses(rng: random.Random, n: int, lengths: list[int]) -> Clauses:
    return [[rng.choice([k, -k]) for k in sorted(rng.sample(range(1, n + 1), length))] for length in lengths]


def _weighted_cases() -> list[tuple[Clauses, int, Weights]]:
    rng = random.Random(7)
    cases: list[tuple[Clauses, int, Weights]] = [
        ([[1]], 1, {1: 2, -1: 3}),
        ([[-1]], 1, {1: 2, -1: 3}),
        ([[1], [-1]], 1, {1: 2, -1: 3}),
        ([[1, 2]], 2, {}),
        ([[1, 2]], 2, {1: 2, -1: 3, 2: 5, -2: 7}),
        ([[1]], 2, {1: 2, -1: 3, 2: 5, -2: 7}),
        ([[1, -2]], 2, {1: 0, -2: -4}),
        ([[1, 2], []], 2, {}),
        ([], 2, {1: 4}),
        ([[1, 2], [1, 3], [-1, 2, 3]], 3, {2: 3, -3: 5}),
    ]
    for n in (3, 4, 4, 5, 5, 6, 6, 6):
        weights = {k: rng.choice([-3, -2, 2, 3, 5]) for k in range(-n, n + 1) if k and rng.random() < 0.7}
        cases.append((_random_clauses(rng, n, [rng.choice([2, 3, 3]) for _ in range(n)]), n, weights))
    return cases


WEIGHT_MISTAKES = [
    Mistake("weights ignored", lambda c, n, w: _count(c, n, {}), "That is the number of models. Add up their weights."),
    Mistake(
        "negative literals unweighted",
        lambda c, n, w: _count(c, n, {k: weight for k, weight in w.items() if k > 0}),
        "A variable k that is 0 has a weight too: that of the literal `-k`.",
    ),
    Mistake(
        "missing weight taken for 0",
        lambda c, n, w: _count(c, n, {k: w.get(k, 0) for k in range(-n, n + 1) if k}),
        "A literal that is not in `weights` weighs 1: `weights.get(literal, 1)`.",
    ),
    Mistake(
        "weights exchanged",
        lambda c, n, w: _count(c, n, {-k: weight for k, weight in w.items()}),
        "The literal `k` says that variable k is 1, and `-k` that it is 0. Your clauses and weights disagree on that.",
    ),
]


@exercise(
    "07.by_hand",
    "A weighted count by hand",
    "easy",
    hints=[
        "List the models first. Try b = 1, and then b = 0.",
        "With b = 1, the first clause forces a, and c may be either. With b = 0, the second forces c.",
        "There are four models. The weight of each is a product of three numbers, and the one for c is 1.",
    ],
    takeaway="Multiply within a model, and add over the models: just as along a path, and over the paths.",
)
def by_hand(answer: Any) -> None:
    clauses, weights = [[1, -2], [2, 3]], {1: 3, -1: -5, 2: 2, -2: 7}
    mistakes = [
        Mistake("weights ignored", 4, "That is the number of models. Add up their weights."),
        Mistake("lost sign", 68, "The weight of ¬a is negative, and so is that of a model with ¬a."),
        Mistake("negative literals unweighted", 16, "A variable that is 0 has a weight too, such as W(¬b)."),
        Mistake("model missed", -8, "With a and b both 1, c may be 0 or 1. Those are two models."),
        Mistake("model missed", 33, "One model has a = 0, and you have left it out."),
        Mistake("clauses ignored", -36, "That is the sum over all eight assignments. Only the models count."),
    ]
    compare.value(read.number(answer), _count(clauses, 3, weights), mistakes, "Start from a list of the models.")


@exercise(
    "07.free_variables",
    "Eight variables that are free",
    "easy",
    hints=[
        "Count over x₁ and x₂ first. Each of their three models goes with every assignment of the rest.",
        "One more free variable turns a model of weight w into two models, of weights 3w and 2w.",
    ],
    takeaway="A free variable multiplies the count by W(x) + W(¬x). That is 2 only if it is unbiased.",
)
def free_variables(answer: Any) -> None:
    mistakes = [
        Mistake("free variables ignored", 21, "That is the count over x₁ and x₂. A model gives all ten a value."),
        Mistake("free variables unweighted", 21 * 2**8, "A free variable doubles the models. But it has weights too."),
        Mistake("weights multiplied", 21 * 6**8, "x and ¬x are in different models, so their weights are added."),
        Mistake("weights ignored", 3 * 2**8, "That is the number of models. Add up their weights."),
        Mistake("clause unweighted", 3 * 5**8, "The free variables are right. But x₁ and x₂ have weights too."),
        Mistake("clauses ignored", 5**10, "That is the sum over all assignments. Those with ¬x₁¬x₂ are no models."),
        Mistake("counted twice", 21 * 5**10, "x₁ and x₂ are in the clause, so they are not free."),
        Mistake("counted twice", 30 * 5**8, "The model with both x₁ and x₂ counts only once."),
    ]
    weights = {k: 3 if k > 0 else 2 for k in range(-10, 11) if k}
    compare.value(read.number(answer), _count([[1, 2]], 10, weights), mistakes, "Try it with three variables first.")


@exercise(
    "07.nand",
    "NAND in clauses",
    "easy",
    hints=[
        "Say what the gate does as rules: if a is 0, then c is 1. Two more rules cover the rest.",
        "The rule 'if p then q' is the clause ¬p ∨ q. So the first rule is a ∨ c, or `[1, 3]`.",
        "The last rule is: if a and b are 1, then c is 0. It needs all three variables.",
    ],
    takeaway="Three clauses for each gate, and NAND is universal: so any circuit has a CNF in proportion to its size.",
)
def nand(answer: Any) -> None:
    a, b, c = variables("a b c")
    clauses, wanted = formulas.clauses(answer, 3), iff(c, ~(a & b))
    if {frozenset(clause) for clause in clauses} == set(
        map(frozenset, [(-1, -2, 3), (-1, 2, 3), (1, -2, 3), (1, 2, -3)])
    ):
        raise Wrong("cubes for clauses", "These are the four models. But a clause is an OR: it says what is forbidden.")
    mistakes = [
        Mistake("negation forgotten", iff(c, a & b), "These are the clauses of AND. Its output must be negated."),
        Mistake("wrong gate", iff(c, a | b), "These are the clauses of OR."),
        Mistake("wrong gate", iff(c, ~(a | b)), "This is NOR. For NAND, one input at 0 is enough to make c = 1."),
        Mistake("one direction only", ~(a & b & c), "You say when c must be 0. Say too when it must be 1."),
        Mistake("one direction only", c | (a & b), "You say when c must be 1. Say too when it must be 0."),
        Mistake("output left out", ~(a & b), "This says that the output is 1. Say that c equals it, whatever it is."),
    ]
    advice = "Each clause forbids the assignments that make all of its literals false."
    formulas.same_models(formulas.from_clauses(clauses, "abc"), wanted, mistakes, advice, names="abc")
    if len(clauses) > 3:
        advice = "Two clauses that differ only in the sign of one literal merge into one without it."
        raise Wrong("too many clauses", f"The models are right, but three clauses are enough. {advice}")


@exercise(
    "07.brute_force",
    "Count by brute force",
    "medium",
    hints=[
        "Write an assignment as a cube, such as `(1, -2, 3)`. Then a literal is true if it is in the cube.",
        "`product(*[(-k, k) for k in range(1, n + 1)])` gives every cube.",
        "A cube is a model if every clause has some literal in it. Its weight is a `prod` of `weights.get(k, 1)`.",
    ],
    takeaway="This is the definition, and the counter to test all others against. It is good for about 20 variables.",
)
def brute_force(answer: Any) -> None:
    def variant(outer: Any = all, inner: Any = any, combine: Any = prod) -> Callable[..., int]:
        return lambda clauses, n, weights: sum(
            combine(weights.get(k, 1) for k in cube)
            for cube in product(*[(-k, k) for k in range(1, n + 1)])
            if outer(inner(k in cube for k in clause) for clause in clauses)
        )

    mistakes = [
        *WEIGHT_MISTAKES,
        Mistake("and for or", variant(any, all), "Every clause must hold, and one true literal is enough for it."),
        Mistake("and for or", variant(all, all), "One true literal is enough for a clause."),
        Mistake("weights added", variant(combine=sum), "Within a model, weights are multiplied. Models are added."),
        Mistake(
            "free variables ignored",
            lambda c, n, w: variant()(c, max((abs(k) for clause in c for k in clause), default=0), w),
            "There are `n` variables, even if the clauses mention fewer.",
        ),
    ]
    Function(answer, "clauses n weights", read.number, COUNTERS).agrees(_count, _weighted_cases(), mistakes)


def _two_tests(hit: Fraction, alarm: Fraction, shared: bool = False) -> list[Fraction]:
    """The chance of each row of ill, first, second. With `shared`, the second test repeats the first."""
    chances = []
    for ill, first, second in product((0, 1), repeat=3):
        prior, rate = (Fraction(1, 100), hit) if ill else (Fraction(99, 100), alarm)
        chances.append(prior * (1 - rate, rate)[first] * (first == second if shared else (1 - rate, rate)[second]))
    return chances


@exercise(
    "07.second_opinion",
    "A second opinion",
    "medium",
    hints=[
        "Add a weighted variable, a coin, for each row of each table. `ill` has no parents, so it is its own coin.",
        "A test has two coins: `iff(first, (ill & hit1) | (~ill & alarm1))`. The other test has two of its own.",
        'Every coin needs both its weights: `"hit1": Fraction(9, 10), "~hit1": Fraction(1, 10)`.',
    ],
    takeaway="Now condition on the tests, and divide. One positive test gives 2/13 for ill, and two give 36/47.",
)
def second_opinion(answer: Any) -> None:
    names = ["ill", "first", "second"]
    cnf = formulas.weighted(answer, names)
    if len(cnf.names) > 60:
        raise Wrong("too many variables", f"Your formula has {len(cnf.names)} variables. Seven are enough.")
    rows = [dict(zip(names, bits, strict=True)) for bits in product((0, 1), repeat=3)]
    got = [count_by_dpll(cnf.condition(*["~" * (not bit) + name for name, bit in row.items()])) for row in rows]
    hit, alarm = Fraction(9, 10), Fraction(1, 20)
    for row, yours, wanted in zip(rows, got, _two_tests(hit, alarm), strict=True):
        if compare.same(yours, wanted):
            continue
        exhibits = {"Conditioned on": formulas.spell(row), "Wanted": read.number(wanted), "Got": yours}
        if not close(sum(got), 1):
            advice = "The two weights of a coin must sum to 1, and the coins must fix every other variable."
            raise Wrong("count is not 1", f"Without any condition, your count is {text(sum(got))}. {advice}", exhibits)
        if compare.same(got, _two_tests(hit, alarm, shared=True)):
            raise Wrong("shared coins", "Your two tests always agree. Give each test coins of its own.", exhibits)
        if compare.same(got, _two_tests(alarm, hit)):
            raise Wrong("rows exchanged", "Your tests use the coin for the healthy on the ill, and back.", exhibits)
        raise Wrong("wrong probability", "Multiply this row out by hand, and compare it with your weights.", exhibits)


def _patterns(clauses: Clauses, shown: list[int]) -> list[list[int]]:
    cnf = _cnf(clauses, max(abs(k) for clause in clauses for k in clause))
    cubes = product(*[(-k, k) for k in shown])
    return [list(cube) for cube in cubes if next(models(cnf.condition(*cube)), None) is not None]


def _cubes(answer: Any) -> list[list[int]]:
    cubes = [sorted(formulas.literals(cube), key=abs) for cube in read.items(answer, "a list of cubes")]
    return sorted(cubes)


@exercise(
    "07.patterns",
    "Enumerate what matters",
    "medium",
    hints=[
        "Start from the lesson's loop. Of each model, keep only the literals whose variable is in `shown`.",
        "The blocking clause decides what comes next. Block the pattern, and every model with that pattern goes.",
        "`solver.add_clause([-k for k in pattern])`",
    ],
    takeaway="A short blocking clause removes many models at once. One call of the solver for each answer is enough.",
)
def patterns(answer: Any) -> None:
    advice = "Each turn of your loop must forbid the pattern that it found: negate its literals, and add no others."
    function = Function(answer, "clauses shown", _cubes, COUNTERS, Budget(40_000, advice))
    rng = random.Random(7)
    cases = [([[1, 2]], [1, 2]), ([[1, 2]], [1]), ([[1], [-1]], [1]), ([[-1, 2], [-2, 3]], [1, 3])]
    cases += [([[1, 2, -3], [-1, 3], [-2, 3]], [2, 3])]
    cases += [([*_random_clauses(rng, 6, [2, 2, 3, 3]), [2, -4, 6]], [2, 4, 6]) for _ in range(3)]
    cases += [([[1, 2], [-2, -3], [*range(3, 41)]], [1, 2, 3])]
    for clauses, shown in cases[:2]:
        got = function(clauses, shown)
        exhibits = function.inputs((clauses, shown)) | {"Got": got}
        if any(abs(k) not in shown for cube in got for k in cube):
            raise Wrong("whole models", "Keep only the literals whose variable is in `shown`.", exhibits)
        if any(one == other for one, other in pairwise(got)):
            raise Wrong(
                "pattern repeated", "Two models share this pattern. Block the pattern, not the model.", exhibits
            )
        if len(got) == 1 and got[0] in _patterns(clauses, shown):
            raise Wrong("first model only", "After each model, add a blocking clause and solve again.", exhibits)
    mistakes = [
        Mistake(
            "blocking clauses returned",
            lambda c, s: [[-k for k in cube] for cube in _patterns(c, s)],
            "Every sign is the wrong way round. Negate a pattern to block it, but return it as it is.",
        )
    ]
    function.agrees(_patterns, cases, mistakes)


def _forced(clauses: Clauses) -> set[int] | None:
    return None if (result := propagate(map(tuple, clauses))) is None else result.forced


def _literal_set(answer: Any) -> set[int] | None:
    return None if answer is None else set(formulas.literals(answer))


@exercise(
    "07.propagate",
    "Unit propagation",
    "medium",
    hints=[
        "Look for a clause with one literal. Note the literal, `assign` it, and look again.",
        "`assign` can make new unit clauses, and it can make an empty clause. Test for both on every turn.",
    ],
    takeaway="On the clauses of a circuit with all its inputs given, unit propagation runs the circuit.",
)
def unit_propagation(answer: Any) -> None:
    advice = "Does each turn of your loop `assign` the literal, and keep the result?"
    function = Function(answer, "clauses", _literal_set, COUNTERS, Budget(100_000, advice))
    rng = random.Random(7)
    small: list[Clauses] = [
        [[1]],
        [[1, 2]],
        [[-1], [2]],
        [[1], [-1, 2]],
        [[1], [-1]],
        [[]],
        [],
        [[-2, 3], [-1, 2], [1], [3, 4]],
    ]
    small += [[[1], [-1, 2], [-1, -2]], [[1, 2], [1, -2]], [[3, 4, -5], [-3, 2], [5, 1], [-2], [-1]]]
    small += [_random_clauses(rng, 7, [3, 2, 2, 3, 2, 1, 2, 2, 1]) for _ in range(6)]

    for clauses in small:
        got, wanted = function(clauses), _forced(clauses)
        if got == wanted:
            continue
        exhibits = function.inputs((clauses,)) | {"Wanted": wanted, "Got": got}
        if wanted is None:
            raise Wrong("conflict missed", "An empty clause is there or arises, so the result is `None`.", exhibits)
        if got is None:
            advice = "No clause becomes empty here, and `None` means that one does. Is a `return` missing?"
            raise Wrong("false conflict", advice, exhibits)
        if got == set(map(abs, wanted)):
            raise Wrong("lost sign", "Return literals, with their signs, and not variables.", exhibits)
        if got < wanted:
            advice = "Assigning one literal can leave a new unit clause, anywhere. Go on until there is none."
            raise Wrong("stopped too early", advice, exhibits)
        raise Wrong("literal not forced", "Take a literal only if it is the last one left in its clause.", exhibits)


def _eliminate(left: Table, right: Table, name: str, add: bool = True, shared: bool = True) -> Table:
    """The step that the exercise asks for. Without `add` or `shared`, it makes a usual mistake."""
    kept = sorted({*left[0], *right[0]} - {name})
    rows: dict[tuple[int, ...], Number] = {}
    for (these, x), (those, y) in product(left[1].items(), right[1].items()):
        one, other = dict(zip(left[0], these, strict=True)), dict(zip(right[0], those, strict=True))
        if one | other == other | one if shared else one[name] == other[name]:
            bits = tuple((one | other)[each] for each in kept)
            rows[bits] = (rows.get(bits, 0) if add else 0) + x * y
    return kept, {bits: value for bits, value in rows.items() if value != 0}


def _table(answer: Any) -> Table:
    """A table, with its variables in alphabetical order."""
    given, rows = read.items(answer, "a pair `(names, rows)`", 2)
    names = read.items(given, "a list of names")
    if not all(isinstance(name, str) for name in names):
        read.refuse(given, "a list of names")
    order = sorted(range(len(names)), key=lambda at: str(names[at]))
    table = {}
    for key, value in read.mapping(rows, "a dict of rows"):
        bits = read.items(key, f"a row of {len(names)} bits, one for each name", len(names))
        table[tuple(read.whole(bits[at]) for at in order)] = read.number(value)
    if any(close(value, 0) for value in table.values()):
        raise Wrong("zero rows kept", "Your table has a row whose value is 0. Leave such rows out.", {"Got": answer})
    return [str(names[at]) for at in order], dict(sorted(table.items()))


@exercise(
    "07.eliminate",
    "Eliminate a variable, sparsely",
    "medium",
    hints=[
        "Loop over the pairs of a row of `left` and a row of `right`, and never over all assignments.",
        "`dict(zip(names, bits))` turns a row into an assignment. Skip a pair that disagrees on a shared variable.",
        "Add each product to its row of the result. Drop the zeros only at the end, when every sum is complete.",
    ],
    takeaway="The work follows the rows that are there, and rows that cancel are gone. Interference makes it cheaper.",
)
def eliminate(answer: Any) -> None:
    advice = "A table over 31 variables has 2³¹ possible rows. Visit only the rows that are there."
    function = Function(answer, "left right name", _table, COUNTERS, Budget(200_000, advice))
    rng = random.Random(7)

    def table(names: list[str], rows: int) -> Table:
        return names, {tuple(rng.choices((0, 1), k=len(names))): rng.choice([-2, -1, 1, 2, 3]) for _ in range(rows)}

    signs = {(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): -1}
    cases = [
        ((["a"], {(0,): 2, (1,): 3}), (["a", "b"], {(0, 0): 1, (0, 1): 5, (1, 0): 7, (1, 1): 4}), "a"),
        ((["a"], {(0,): 1, (1,): 1}), (["a", "b"], signs), "a"),
        ((["a"], {(1,): 3}), (["a", "b"], {(0, 0): 2, (1, 1): 5}), "a"),
        ((["a"], {(0,): 2, (1,): 3}), (["a"], {(0,): 5, (1,): 7}), "a"),
        ((["a"], {(0,): 2}), (["a", "b"], {(1, 0): 5}), "a"),
        ((["a", "b"], signs), (["b", "c"], signs), "b"),
        ((["a", "b"], {(0, 1): 2, (1, 1): 3}), (["b", "a"], {(0, 1): 5, (1, 0): 7}), "b"),
        *((table([*"cab"], 8), table([*"bdc"], 8), name) for name in "bcb"),
    ]
    wide = [["a", *(f"{letter}{k}" for k in range(15))] for letter in "xy"]
    mistakes = [
        Mistake("rows overwritten", partial(_eliminate, add=False), "When two rows meet, add them."),
        *(
            Mistake("rows disagree", loose, "Two rows join only if they agree on every shared variable, not just one.")
            for loose in (partial(_eliminate, shared=False), lambda t, u, v: _eliminate(u, t, v, shared=False))
        ),
        Mistake("variable kept", lambda t, u, _: _eliminate(t, u, ""), "That is the join. Now sum the variable out."),
    ]
    function.agrees(_eliminate, cases, mistakes)
    function.agrees(_eliminate, [(table(wide[0], 4), table(wide[1], 4), "a")])


def _same_count(got: Number, wanted: Number) -> bool:
    """A float cannot hold a large count in full, so it need only have the leading digits."""
    return compare.same(got, wanted) or (isinstance(got, float) and wanted != 0 and close(got / float(wanted), 1))


@exercise(
    "07.dpll",
    "Write a model counter",
    "challenge",
    hints=[
        "Get the weights right first. A branch is multiplied by the weight of its literal. When no clause is left, "
        "each variable that is still unset gives W(k) + W(¬k).",
        "For the chain, add a cache. Define the cached function inside `my_count`, so that each call gets a new one.",
        "For the scattered clauses, find a component: start from one clause, and keep adding those that share a "
        "variable with it. Count it over its own variables and the rest over the others, and multiply.",
    ],
    takeaway="Branching, components and a cache: the counters that win competitions are built on these three.",
)
def dpll(answer: Any) -> None:
    advice = "Does it meet the same clauses again and again? Keep a cache, and count components apart."
    function = Function(answer, "clauses n weights", read.number, COUNTERS, Budget(800_000, advice))
    no_clauses: list[tuple[Clauses, int, Weights]] = [([], 1, {1: 2, -1: 3}), ([], 2, {1: 4, -1: 3, 2: 5})]
    free = "With no clause left, each unset variable is free, and gives the factor W(k) + W(¬k)."
    first, second = ([[1, 2]], 2, {1: 2}), ([[1, 2]], 2, {1: 3})
    if compare.same([function(*first), function(*second)], [_count(*first)] * 2):
        advice = "Your function gave the count for the weights of an earlier call. Start a new cache in each call."
        raise Wrong("stale cache", advice, function.inputs(second) | {"Wanted": _count(*second), "Got": _count(*first)})
    mistakes = [
        Mistake("free variables ignored", lambda c, n, w: 1, free),
        Mistake("free variables unweighted", lambda c, n, w: 2**n, free),
        Mistake("weights multiplied", lambda c, n, w: prod(w.values()), free),
    ]
    function.agrees(_count, no_clauses, mistakes + WEIGHT_MISTAKES)
    advice = "A literal that you set, by a branch or by propagation, multiplies the count by its weight."
    units = [([[1]], 1, {1: 2, -1: 3}), ([[-1]], 1, {1: 2, -1: 3})]
    function.agrees(_count, units, [Mistake("literal unweighted", lambda c, n, w: 1, advice), *WEIGHT_MISTAKES])
    function.agrees(_count, _weighted_cases(), WEIGHT_MISTAKES)
    weights = {k: 2 if k > 0 else -1 for k in range(-48, 49, 5) if k}
    chain = [[k, k + 1] for k in range(1, 36)]
    scattered = [[k, -(k + 16), k + 32] for k in range(1, 17)]
    large = [(chain, 36, {k: w for k, w in weights.items() if abs(k) <= 36}), (scattered, 48, weights)]
    function.agrees(_count, large, same=_same_count)
