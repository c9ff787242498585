"""The exercises of chapter 02."""

import random
from collections import Counter
from fractions import Fraction
from typing import Any

from tutorlib import classical
from tutorlib.checks import compare, read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Wrong
from tutorlib.classical import noisy_not
from tutorlib.exact import Matrix, close, identity, matrix, rounded, row, text, vector
from tutorlib.vectors import kron

TITLE = "Markov chains"

LEAKY = matrix([[0.9, 0.4], [0.1, 0.6]])
CYCLE = matrix([[0.5, 0, 0, 0.7], [0.5, 0.2, 0, 0], [0, 0.8, 0.9, 0], [0, 0, 0.1, 0.3]])
COLUMNS = "A column is the state that you leave, and a row is the state that you reach."


@exercise(
    "02.leaky_matrix",
    "From words to a matrix",
    "easy",
    hints=[
        "Column 0 lists what happens to a 0: first the chance that it ends as 0, then the chance that it ends as 1.",
        "Each column sums to 1, so the chance to stay is 1 minus the chance to flip.",
        "The first column is 0.9 above 0.1. Remember that you type a matrix row by row.",
    ],
    takeaway="Columns are inputs, so it is the columns that sum to 1. The rows need not.",
)
def leaky_matrix(answer: Any) -> None:
    mistakes = [
        Mistake("states exchanged", LEAKY[::-1, ::-1], "The two bits have traded places. The state 0 comes first."),
        Mistake("stay and flip exchanged", LEAKY[::-1], "The diagonal holds the chances that the bit stays as it is."),
    ]
    compare.value(read.matrix(answer, (2, 2)), LEAKY, mistakes, COLUMNS)


@exercise(
    "02.one_step",
    "One step by hand",
    "easy",
    hints=[
        "There are two ways to end as 0: start as 0 and stay, or start as 1 and flip.",
        "Multiply along each way, and add the two: 0.2 · 0.75 + 0.8 · 0.25.",
    ],
    takeaway="Multiply along a way, add over the ways. That is all that a matrix product does.",
)
def one_step(answer: Any) -> None:
    start, gate = vector([0.2, 0.8]), noisy_not(0.25)
    mistakes = [
        Mistake("stay and flip exchanged", gate[::-1] @ start, "G flips with chance 1/4. You let it flip with 3/4."),
        Mistake("missed a path", gate.diagonal() * start, "You counted the bits that stay. Add those that flip."),
        Mistake("start ignored", gate[:, 0], "That is the result for a bit that is surely 0 at the start."),
    ]
    compare.value(read.vector(answer, 2), gate @ start, mistakes)


@exercise(
    "02.second_bit",
    "Noise on the other bit",
    "easy",
    hints=[
        "Rows and columns both go 00, 01, 10, 11. Fill in one column at a time.",
        "From 00 you stay with chance 3/4, or reach 01 with chance 1/4. Bit a never changes.",
        "The matrix has two copies of G's 2×2 matrix on its diagonal, and zeros elsewhere.",
    ],
    takeaway="The same gate on another wire gives another matrix. Chapter 03 finds the rule.",
)
def second_bit(answer: Any) -> None:
    gate = noisy_not(0.25)
    mistakes = [
        Mistake(
            "reversed qubit order", kron(gate, identity(2)), "This is G on bit a. Bit b is the right-hand character."
        ),
        Mistake("noise on both bits", kron(gate, gate), "Here bit a can flip too. Its wire has no gate."),
        Mistake("stay and flip exchanged", kron(identity(2), gate[::-1]), "G flips with chance 1/4, not 3/4."),
    ]
    compare.value(read.matrix(answer, (4, 4)), kron(identity(2), gate), mistakes, COLUMNS)


@exercise(
    "02.question",
    "A question as a row vector",
    "easy",
    hints=[
        "The row has one entry for each of 00, 01, 10 and 11. Its product with a distribution adds up chances.",
        "Put a 1 where the answer to the question is yes, and a 0 where it is no.",
    ],
    takeaway="A column vector says what is the case, and a row vector asks about it.",
)
def question(answer: Any) -> None:
    mistakes = [
        Mistake("question negated", row([0, 0, 0, 1]), "This asks whether both bits are 1."),
        Mistake("and for or", row([1, 0, 0, 0]), "This asks whether both bits are 0. One is enough."),
        Mistake("exclusive or", row([0, 1, 1, 0]), "This asks for exactly one 0. At least one includes both."),
        Mistake("ones for zeros", row([0, 1, 1, 1]), "This asks whether at least one bit is 1."),
        Mistake(
            "question normalised",
            row([1, 1, 1, 0]) / 3,
            "A question is no distribution, and need not sum to 1. Each chance should count in full.",
        ),
    ]
    compare.value(read.vector(answer, 4), row([1, 1, 1, 0]), mistakes, "For which bit strings is the answer yes?")


@exercise(
    "02.is_stochastic",
    "Is this a transition matrix?",
    "medium",
    hints=[
        "Each column must be a probability distribution. That is two conditions.",
        "The columns of `m` are the rows of `m.T`, so `for column in m.T` visits them.",
        "For each column, test `sum(column) == 1` and `min(column) >= 0`.",
    ],
    takeaway="Allow negative entries, ask that their squares sum to 1, and you are close to chapter 04.",
)
def is_stochastic(answer: Any) -> None:
    def sums_to_one(square: Matrix) -> bool:
        return all(sum(column) == 1 for column in square.T)

    squares = [
        identity(2),
        matrix([[0.5, 0.25], [0.5, 0.75]]),
        matrix([[0.5, 0.5], [0.25, 0.75]]),
        matrix([[1.5, 0], [-0.5, 1]]),
        matrix([[1, 0.25], [0, 0.25]]),
        matrix([[0.25, 0], [0.25, 1]]),
        matrix([[1, 1], [0, 0]]),
        matrix([[1, 1], [1, 0]]),
        matrix([[1, 0, 0.75], [0, 1, 0.75], [0, 0, -0.5]]),
        kron(noisy_not(0.25), identity(2)),
        matrix([[0.5, 0, 0, 1], [0.5, 0.25, 0, 0], [0, 0.75, 1, 0], [0, 0, 0, 0]]),
        matrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0.5]]),
    ]
    mistakes = [
        Mistake("transposed matrix", lambda m: classical.is_stochastic(m.T), f"You test the rows. {COLUMNS}"),
        Mistake("transposed matrix", lambda m: sums_to_one(m.T), f"You add up the rows. {COLUMNS}"),
        Mistake("negative entry allowed", sums_to_one, "These columns do sum to 1, but a chance is never negative."),
        Mistake(
            "zero refused",
            lambda m: sums_to_one(m) and min(m.flat) > 0,
            "A chance may be 0. Only negative entries are ruled out.",
        ),
        Mistake(
            "rows tested too",
            lambda m: classical.is_stochastic(m) and classical.is_stochastic(m.T),
            "Only the columns have to sum to 1. Several states may lead to the same one.",
        ),
        Mistake(
            "first column only",
            lambda m: sum(m[:, 0]) == 1 and min(m[:, 0]) >= 0,
            "You return after the first column. Say yes only once all of them have passed.",
        ),
    ]
    function = Function(answer, "m", read.boolean, forbidden=[classical.is_stochastic, classical.stochastic])
    function.agrees(classical.is_stochastic, [(square,) for square in squares], mistakes)


@exercise(
    "02.evolve",
    "Many steps",
    "medium",
    hints=[
        "One step is `m @ v`. The result of one step is the input of the next.",
        "Repeat `v = m @ v` in a loop that runs `steps` times, and return `v` after it.",
    ],
    takeaway="This loop is a whole simulator. With other matrices, it simulates a quantum computer.",
)
def evolve(answer: Any) -> None:
    starts = [(LEAKY, vector([1, 0])), (LEAKY, vector([0.25, 0.75])), (CYCLE, vector([0.5, 0, 0.25, 0.25]))]
    cases = [(square, start, steps) for square, start in starts for steps in (1, 2, 0, 3, 6)]

    def power(square: Matrix, start: Any, steps: int) -> Matrix:
        return power(square, square @ start, steps - 1) if steps > 0 else start

    mistakes = [
        Mistake("transposed matrix", lambda m, v, steps: power(m.T, v, steps), "The matrix goes on the left: `m @ v`."),
        Mistake("entries powered", lambda m, v, steps: m**steps @ v, "`m ** steps` is the power of each entry alone."),
        Mistake("off by one", lambda m, v, steps: power(m, v, steps + 1), "You take one step too many."),
        Mistake("off by one", lambda m, v, steps: power(m, v, steps - 1), "You take one step too few."),
        Mistake(
            "one step only", lambda m, v, steps: power(m, v, min(steps, 1)), "Feed each result into the next step."
        ),
        Mistake("one step only", lambda m, v, steps: m @ v, "You always take one step, whatever `steps` is."),
    ]
    Function(answer, "m v steps", read.vector, forbidden=[classical.evolve]).agrees(power, cases, mistakes)


@exercise(
    "02.walk",
    "Sample, and compare",
    "medium",
    hints=[
        "Keep the current state in a variable. The chances of the next state are the column `m[:, state]`.",
        "`rng.choices(range(len(m)), weights=chances)` returns a list with one state in it.",
        "Repeat `state = rng.choices(...)[0]` in a loop that runs `steps` times, and return `state` after it.",
    ],
    takeaway="A walk needs memory for one state only, but it gives one sample. The vector gives exact chances.",
)
def walk(answer: Any) -> None:
    function, shots = Function(answer, "m state steps rng", read.whole, forbidden=[classical.walk]), 600
    for square, start, steps in [(LEAKY, 1, 0), (LEAKY, 0, 1), (CYCLE, 3, 1), (CYCLE, 0, 3)]:
        # Floats, since random numbers are floats, and a seed per shot, so that the verdict never changes.
        chances = rounded(square)
        ends = [function(chances, start, steps, random.Random(seed)) for seed in range(shots)]
        exhibits: dict[str, object] = {"Input m": square, "Input state": start, "Input steps": steps}
        if ends[:60] != [function(chances, start, steps, random.Random(seed)) for seed in range(60)]:
            raise Wrong("own randomness", "Take all random numbers from `rng`, so that a seed fixes the walk.")
        if stray := [end for end in ends if end not in range(len(square))]:
            raise Wrong("no such state", f"You returned {stray[0]}. States go from 0 to {len(square) - 1}.", exhibits)
        counts = Counter(ends)
        got = vector([Fraction(counts[state], shots) for state in range(len(square))])

        def fits(moves: Any, taken: int, got: Matrix = got, start: int = start) -> bool:
            expected: Any = rounded(identity(len(moves))[start])
            for _ in range(taken):
                expected = moves @ expected
            spread = 4.5 * (expected * (1 - expected) / shots) ** 0.5  # 4.5 standard deviations
            return bool((abs(rounded(got) - expected) <= spread + 1e-9).all())

        if fits(chances, steps):
            continue
        wanted = classical.evolve(square, identity(len(square))[start], steps)
        exhibits |= {"Exact chances": wanted, f"Share of your {shots} walks": rounded(got)}
        if fits((chances / chances.sum(axis=1, keepdims=True)).T, steps):
            raise Wrong("transposed matrix", f"You draw from a row. {COLUMNS}", exhibits)
        if steps > 1 and fits(chances, 1):
            raise Wrong("one step only", "Each step must start from where the last one ended.", exhibits)
        if fits(chances, steps + 1):
            raise Wrong("off by one", "You take one step too many.", exhibits)
        if steps and fits(chances, steps - 1):
            raise Wrong("off by one", "You take one step too few, or you do not keep the new state.", exhibits)
        raise Wrong("wrong distribution", "Your walks end too far from the exact chances for it to be luck.", exhibits)


@exercise(
    "02.stationary",
    "Where the chain settles",
    "medium",
    hints=[
        "Call the distribution (p, 1 − p). It stays the same when as much flows from 0 to 1 as flows back.",
        "The flow from 0 to 1 is p · 0.1, and the flow back is (1 − p) · 0.4. Set them equal.",
    ],
    takeaway="This chain ends up here from every start. It forgets its input, which a reversible circuit never does.",
)
def stationary(answer: Any) -> None:
    got = read.vector(answer, 2)
    if not compare.same(sum(got), 1) and compare.same(rounded(LEAKY) @ rounded(got), rounded(got)):
        advice = "A step does leave this vector as it is. But a distribution must also sum to 1."
        raise Wrong("missing normalisation", advice, {"Your answer": got})
    mistakes = [
        Mistake("states exchanged", vector([0.2, 0.8]), "The bit leaves 1 more readily than 0, so 0 is the likelier."),
        Mistake("transposed matrix", vector([0.5, 0.5]), "That solves v · L = v. With L on the left, it moves."),
    ]
    compare.value(got, vector([0.8, 0.2]), mistakes, "As much must flow from 0 to 1 as flows back.")


@exercise(
    "02.undo_noise",
    "Undo the noise",
    "challenge",
    hints=[
        "G treats 0 and 1 alike, so try a matrix that does too: x on the diagonal, and y off it.",
        "The product with G is the identity when 3x/4 + y/4 = 1 and x/4 + 3y/4 = 0.",
        "The second equation says that x = −3y. Do not be put off by the sign.",
    ],
    takeaway="To undo noise takes negative entries, so no probabilistic gate can. Quantum gates have them.",
)
def undo_noise(answer: Any) -> None:
    got, gate = read.matrix(answer, (2, 2)), noisy_not(0.25)
    product = got @ (gate if got.dtype == object else rounded(gate))
    if compare.same(product, identity(2)):
        return
    exhibits = {"Your answer": got, "Your answer times G": product}
    if classical.is_stochastic(got):
        advice = "No stochastic matrix can undo noise. But the task does not ask for a stochastic one."
        raise Wrong("more noise", advice, exhibits)
    if compare.same(got, 1 / gate):
        raise Wrong("entries inverted", "The inverse of a matrix is not the inverse of each entry.", exhibits)
    if not close(product[0, 0], 0) and compare.same(product / product[0, 0], identity(2)):
        advice = f"The product is {text(product[0, 0])} times the identity. Scale your matrix."
        raise Wrong("missing normalisation", advice, exhibits)
    raise Wrong("wrong value", "The product with G should be the identity.", exhibits)
