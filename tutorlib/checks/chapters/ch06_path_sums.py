"""The exercises of chapter 06."""

import math
import random
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from typing import Any

from tutorlib import simulate, vectors
from tutorlib.bits import bit_strings, check_outcome, matches
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Budget, Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate
from tutorlib.exact import Number, abs2, close, matrix, sqrt
from tutorlib.paths import count_paths, edges, path_sum, paths
from tutorlib.sampling import sample_by_marginals

TITLE = "Path sums"

HALF_ROOT = 1 / sqrt(2)
TURN = matrix([[0.6, -0.8], [0.8, 0.6]])  # not symmetric, so the direction of an edge matters
MAX_CALLS, MAX_STEPS = 1000, 600_000
SHORTCUTS: list[Callable[..., Any]] = [paths, path_sum, count_paths, vectors.state, vectors.unitary, vectors.apply]
SHORTCUTS += [simulate.amplitude, simulate.probability]


@exercise(
    "06.weigh",
    "Weigh a path",
    "easy",
    hints=[
        "There are five gates, so there are five edges. Write down the weight of each, and multiply.",
        "An edge of H weighs 1/√2, but −1/√2 if its qubit goes from 1 to 1. An edge of Z weighs −1 if its qubit is 1.",
    ],
    takeaway="The number of H gates fixes the size of a weight. The path itself decides only the sign.",
)
def weigh(answer: Any) -> None:
    weights: list[Number] = [HALF_ROOT, 1, -HALF_ROOT, -1, -HALF_ROOT]
    weight = math.prod(weights)
    mistakes = [
        Mistake("lost sign", -weight, "The size is right. Count the minus signs: both H and Z can bring one."),
        Mistake("weights added", sum(weights), "Along a path, weights multiply. Only different paths add."),
        Mistake("probability for amplitude", weight**2, "That is the square. A path's weight is not squared."),
        Mistake("all paths summed", 0, "That is the sum over all paths to 11. Here we ask about just one."),
        *(
            Mistake("wrong size of weight", sign * Fraction(1, size), "Each of the three H gates brings 1/√2.")
            for sign, size in [(-1, 8), (1, 2), (-1, 2), (1, 1), (-1, 1)]
        ),
    ]
    compare.value(read.number(answer), weight, mistakes, "Write down the five edge weights first.")


def _states(answer: Any) -> tuple[str, ...]:
    wanted = 'a path: a list of bit strings, such as `["00", "10", …]`'
    if isinstance(answer, str) and len(parts := answer.replace("→", " ").replace("->", " ").split()) > 1:
        answer = parts
    return tuple(read.bits(bits, 2) for bits in read.items(getattr(answer, "states", answer), wanted))


@exercise(
    "06.list_paths",
    "List the paths",
    "easy",
    hints=[
        "Draw a tree from 00. It forks at each H, and a CNOT only moves you on. Keep the branches that end in 11.",
        "The last gate cannot change qubit 1, and nor can the one before. So `h(1)` must leave a 1 there.",
        "One path begins 00, 00, 00, 01. Another begins 00, 10, 11, 11.",
    ],
    takeaway="Three H gates make eight paths, and two of them reach each outcome.",
)
def list_paths(answer: Any) -> None:
    circuit = Circuit(2).h(0).cnot(0, 1).h(1).cnot(1, 0).h(0)
    listed = [_states(path) for path in read.items(answer, "a list of paths")]
    for states in listed:
        exhibits = {"Your path": Code(" → ".join(states)), "The circuit": circuit}
        if len(states) != len(circuit) + 1:
            advice = f"A path has six strings: the start, and one after each gate. This one has {len(states)}."
            raise Wrong("wrong length", advice, exhibits)
        if states[0] != "00":
            raise Wrong("wrong start", "Every path starts in 00.", exhibits)
        for number, (gate, (before, after)) in enumerate(zip(circuit, pairwise(states), strict=True), 1):
            if after not in edges(gate, before):
                advice = f"Gate number {number}, `{gate!r}`, has no edge from {before} to {after}."
                if gate.name == "h":
                    advice += f" It can change only its own qubit. {QUBIT_ORDER}"
                else:
                    advice += f" It flips qubit {gate.targets[0]} exactly when qubit {gate.if_one[0]} is 1."
                raise Wrong("no such edge", advice, exhibits)
        if states[-1] != "11":
            raise Wrong("wrong end", "This is a path of the circuit. But list only those that end in 11.", exhibits)
        if listed.count(states) > 1:
            raise Wrong("path repeated", "This path is in your list more than once.", exhibits)
    if not listed:
        raise Wrong("path missing", "Your list is empty, but there are paths to 11. Try both edges at each H.")
    if len(listed) < count_paths(circuit, "11"):
        raise Wrong("path missing", "Nothing in your list is wrong, but it is not complete. Try both edges at each H.")


@exercise(
    "06.marginal",
    "From paths to a probability",
    "easy",
    hints=[
        "Keep the paths whose end begins with 1. Then sort them by their end: only paths with the same end interfere.",
        "Find the amplitudes of 100, 110 and 111. Square each, and add the squares.",
    ],
    takeaway="Add the paths to one string, then square, then add over the strings.",
)
def marginal(answer: Any) -> None:
    circuit = Circuit(3).h(0).h(1).toffoli(0, 1, 2).h(0)
    found = list(paths(circuit, "1**"))
    unsigned = sum(sum(abs(path.weight) for path in found if path.end == end) ** 2 for end in bit_strings(3))
    mistakes = [
        Mistake(
            "squared too early",
            sum(path.weight**2 for path in found),
            "You squared each path, as if H were a coin. Two of these paths share an end: add them first.",
        ),
        Mistake(
            "squared too late",
            sum(path.weight for path in found) ** 2,
            "You let paths with different ends cancel. Only paths to the same bit string interfere.",
        ),
        Mistake("lost sign", unsigned, "Either you dropped the minus signs, or you kept the wrong paths."),
    ]
    compare.value(read.number(answer), simulate.probability(circuit, "1**"), mistakes, "Sort the paths by their end.")


@exercise(
    "06.cancel",
    "Design a cancellation",
    "medium",
    hints=[
        "Start with one qubit. Which outcome survives H, H? Which survives H, Z, H?",
        "The path through the string xyz to 110 gets the sign (−1)^(x + y) from the last three gates. Your gates must "
        "make that up, so that all eight paths agree.",
        "Each qubit can be treated on its own. Two gates without controls are enough.",
    ],
    takeaway="Eight paths reach each outcome. At seven outcomes they cancel, and the signs alone decide where not.",
)
def cancel(answer: Any) -> None:
    spread = Circuit(3).h(0).h(1).h(2)
    middle = read.circuit(answer, 3, gates=["x", "z"])
    got = vectors.state(spread + middle + spread)
    certain = [bits for bits, amplitude in zip(bit_strings(3), got, strict=True) if close(abs2(amplitude), 1)]
    if certain == ["110"]:
        return
    exhibits = {"Your middle": middle, "The final state": got}
    if all(gate.name == "x" for gate in middle):
        advice = "NOT gates only shuffle eight equal amplitudes, which changes nothing. Some paths need a minus sign."
        raise Wrong("no signs", advice, exhibits)
    if certain == ["011"]:
        raise Wrong("reversed qubit order", f"The paths add up at 011. {QUBIT_ORDER}", exhibits)
    if certain:
        raise Wrong("wrong outcome", f"Seven outcomes do cancel. But the one that is left is {certain[0]}.", exhibits)
    negative = sum(path.weight < 0 for path in paths(spread + middle + spread, "110"))
    advice = f"Of the eight paths to 110, {negative} are negative and {8 - negative} positive. All must have one sign."
    raise Wrong("partly cancelled", advice, exhibits)


def _along(circuit: Circuit, states: Sequence[str], missing: int = 0) -> list[Number]:
    """The weight of each edge on the way."""
    return [edges(gate, a).get(b, missing) for gate, (a, b) in zip(circuit, pairwise(states), strict=False)]


def _mixed(rng: random.Random, qubits: int, gates: int) -> Circuit:
    """A circuit of H, Z, CNOT and a gate whose matrix is not symmetric."""
    circuit = Circuit(qubits)
    for _ in range(gates):
        a, b = rng.sample(range(qubits), 2)
        circuit = rng.choice([circuit.h(a), circuit.h(a), circuit.z(a), circuit.cnot(a, b), circuit.unitary(TURN, a)])
    return circuit


@exercise(
    "06.path_weight",
    "Weigh any path",
    "easy",
    hints=[
        "Gate number k takes you from `states[k]` to `states[k + 1]`. Start from 1, and multiply.",
        "`edges(gate, before)` is a dict. Its method `get(after, 0)` gives 0 where there is no edge.",
    ],
    takeaway="One path is cheap: one look-up for each gate, however many qubits there are.",
)
def path_weight(answer: Any) -> None:
    rng, twice = random.Random(6), Circuit(1).h(0).h(0)
    cases = [(Circuit(1).h(0), ["0", "1"]), (twice, ["0", "1", "1"]), (twice, ["1", "1", "1"])]
    cases += [(Circuit(1).x(0), ["0", "0"]), (Circuit(1).unitary(TURN, 0), ["0", "1"]), (Circuit(2), ["01"])]
    cases += [(Circuit(2).h(0).cnot(0, 1).h(1), ["00", "10", "10", "11"])]
    for gates in range(3, 8):
        circuit = _mixed(rng, 3, gates)
        cases.append((circuit, list(rng.choice(list(paths(circuit, start="101"))).states)))
    mistakes = [
        Mistake("weights added", lambda c, s: sum(_along(c, s)), "Along a path, weights multiply."),
        Mistake(
            "missing edge skipped",
            lambda c, s: math.prod(_along(c, s, missing=1)),
            "Where there is no edge, the entry of the matrix is 0. So is the whole product.",
        ),
        Mistake("off by one", lambda c, s: math.prod(_along(c, s)[:-1]), "The last gate's edge is left out."),
        Mistake(
            "transposed matrix",
            lambda c, s: math.prod(_along(c[::-1], s[::-1])),
            "You follow each edge backwards. `edges` takes the string before the gate.",
        ),
    ]
    function = Function(answer, "circuit states", read.number, SHORTCUTS)
    function.agrees(lambda circuit, states: math.prod(_along(circuit, states)), cases, mistakes)


def _push(
    circuit: Circuit, start: str, weigh: Callable[[Number], Number] = lambda weight: weight, add: bool = True
) -> Counter[str]:
    """The path sum from `start` to each end. The other arguments change what is summed, or put a mistake in."""
    sums = Counter({start: 1})
    for gate in circuit:
        later = Counter[str]()
        for bits, total in sums.items():
            for after, weight in edges(gate, bits).items():
                later[after] = (later[after] if add else 0) + total * weigh(weight)
        sums = later
    return sums


@exercise(
    "06.path_sum",
    "The path sum",
    "medium",
    hints=[
        "A path is a first edge, followed by a path through the rest of the circuit, `circuit[1:]`. Use recursion.",
        "With no gates left, the sum is 1 if `start == end`, and 0 if not.",
        "Otherwise add up `weight * path_sum(circuit[1:], after, end)` over `edges(circuit[0], start).items()`.",
    ],
    takeaway="The recursion holds one path at a time. It needs little memory, and pays for that with time.",
)
def own_path_sum(answer: Any) -> None:
    rng, once = random.Random(6), Circuit(1).h(0)
    cases = [(once, "0", "1"), (once, "1", "1"), (once + once, "0", "0"), (once + once, "0", "1")]
    cases += [(Circuit(1).x(0), "0", "0"), (Circuit(1).unitary(TURN, 0), "0", "1"), (Circuit(1).x(0).h(0), "0", "1")]
    cases += [(Circuit(2), "01", "01"), (Circuit(2), "01", "10")]
    for gates in range(3, 9):
        circuit, start = _mixed(rng, 3, gates), rng.choice(bit_strings(3))
        cases.append((circuit, start, rng.choice(sorted(_push(circuit, start)))))
    wide = Circuit(40).h(0).cnot(0, 39).h(39).z(0).h(0).h(39).cnot(0, 7)
    cases.append((wide, "0" * 40, "0" * 39 + "1"))
    mistakes = [
        Mistake("start ignored", lambda c, s, e: _push(c, "0" * len(s))[e], "Your paths leave 0…0, not `start`."),
        Mistake("end ignored", lambda c, s, e: _push(c, s).total(), "Add only the paths that arrive in `end`."),
        Mistake("transposed matrix", lambda c, s, e: _push(c, e)[s], "Your paths run from `end` to `start`."),
        Mistake("paths overwritten", lambda c, s, e: _push(c, s, add=False)[e], "When two paths meet, add them."),
        Mistake("weights ignored", lambda c, s, e: _push(c, s, lambda _: 1)[e], "You count the paths. Weigh them."),
        Mistake("probability for amplitude", lambda c, s, e: _push(c, s)[e] ** 2, "Do not square the sum."),
        Mistake(
            "gates in the wrong order",
            lambda c, s, e: _push(c[::-1], s)[e],
            "The edge that leaves `start` belongs to the first gate.",
        ),
    ]
    budget = Budget(MAX_STEPS, "Visit only the strings that `edges` leads to, and not all strings.")
    function = Function(answer, "circuit start end", read.number, SHORTCUTS, budget)
    function.agrees(lambda circuit, start, end: _push(circuit, start)[end], cases, mistakes)


def _thrifty(answer: Any, advice: str) -> Function:
    return Function(answer, "circuit end", read.number, SHORTCUTS, Budget(MAX_STEPS, advice, (edges, MAX_CALLS)))


@exercise(
    "06.count_paths",
    "Count without listing",
    "medium",
    hints=[
        "Paths that meet in a node go on in the same ways. So remember only how many paths reach each node.",
        "Keep a dict from bit strings to counts, and build a new one for each gate.",
        "For each edge from `bits` to `after`, add `counts[bits]` to the new count of `after`. Ignore its weight.",
    ],
    takeaway="Put the weights back in, and this is the vector method: a state vector is paths merged at every gate.",
)
def own_count(answer: Any) -> None:
    rng, twice = random.Random(6), Circuit(1).h(0).h(0)
    cases = [(Circuit(1).h(0), "1"), (twice, "0"), (twice, "1"), (Circuit(1).x(0), "0"), (Circuit(2), "00")]
    cases += [(Circuit(2).h(0).h(0).h(0), "10"), (Circuit(2).h(0).h(1, if_one=[0]).h(0), "11")]
    cases += [(Circuit(3).h(0).h(1).toffoli(0, 1, 2).h(0).h(1), end) for end in ("000", "001")]
    cases += [(_mixed(rng, 3, 8).h(2, if_one=[1]).h(1), "011")]
    cases += [(sum([Circuit(2).h(0).h(1, if_one=[0]).cnot(1, 0)] * 30, start=Circuit(2)), "10")]

    def from_zero(circuit: Circuit, **how: Any) -> Counter[str]:
        return _push(circuit, "0" * circuit.qubits, **how)

    mistakes = [
        Mistake("end ignored", lambda c, e: count_paths(c), "That is the number of all paths. Count those to `end`."),
        Mistake(
            "end ignored",
            lambda c, e: 2 ** sum(gate.name == "h" for gate in c),
            "Each H doubles the number of all paths. Count only those that arrive in `end`.",
        ),
        Mistake(
            "paths overwritten",
            lambda c, e: from_zero(c, weigh=lambda _: 1, add=False)[e],
            "You find whether there is a path. When paths meet in a node, add their counts.",
        ),
        Mistake("weights kept", lambda c, e: from_zero(c)[e], "That is the amplitude. Here every edge counts as 1."),
    ]
    advice = "It seems to follow paths one by one. Keep one count for each node instead."
    _thrifty(answer, advice).agrees(count_paths, cases, mistakes)


CHANCES = {"000": 0.05, "001": 0.1, "011": 0.4, "100": 0.3, "110": 0.15}
SHOTS = 600


@cache
def _chance(outcome: str) -> float:
    return sum(chance for bits, chance in CHANCES.items() if matches(bits, outcome))


def _law(share: Callable[[str], float]) -> dict[str, float]:
    """The distribution of a sampler that follows a prefix with the next bit with probability `share(longer)`."""
    return {bits: math.prod(share(bits[:length]) for length in (1, 2, 3)) for bits in bit_strings(3)}


def _fits(counts: Counter[str], law: dict[str, float]) -> bool:
    """Whether each count is within five standard deviations of its mean."""
    return all(abs(counts[b] - SHOTS * p) <= 5 * math.sqrt(SHOTS * p * abs(1 - p)) + 1e-6 for b, p in law.items())


def _sampling_mistakes() -> list[Mistake]:
    def joint(prefix: str) -> float:
        return _chance(prefix.ljust(3, "*"))

    def undivided(bit: str) -> dict[str, float]:
        return _law(lambda prefix: joint(prefix) if prefix[-1] == bit else 1 - joint(prefix[:-1] + bit))

    divide = "Divide by the chance of the bits that you already have. Given them, the two choices must sum to 1."
    return [
        Mistake(
            "independent bits",
            _law(lambda prefix: _chance(prefix[-1].rjust(len(prefix), "*").ljust(3, "*"))),
            "You draw each bit on its own. Put the bits that you already have into the next question.",
        ),
        *(Mistake("not conditioned", undivided(bit), divide) for bit in "01"),
        Mistake("reversed qubit order", {bits: _chance(bits[::-1]) for bits in bit_strings(3)}, QUBIT_ORDER),
    ]


@exercise(
    "06.sample",
    "Weak from strong",
    "medium",
    hints=[
        'Grow a prefix, one bit at a time. `prefix.ljust(n, "*")` turns it into a question.',
        'Ask for the chances of `prefix + "0"` and of `prefix + "1"`. They sum to the chance of the prefix, not to 1.',
        '`rng.choices("01", weights=[zero, one])[0]` divides by that sum for you.',
    ],
    takeaway="A few questions for each qubit make one shot. So a strong simulator that takes * is a weak one too.",
)
def sample(answer: Any) -> None:
    def shot(law: Callable[[str], float], n: int, seed: int) -> str:
        def chance(outcome: str) -> float:
            return law(check_outcome(outcome, n))

        budget = Budget(MAX_STEPS, "Draw one bit at a time. A `*` asks about many strings at once.", (chance, 3 * n))
        function = Function(answer, "chance n rng", read.bits, [sample_by_marginals, simulate.sample], budget)
        try:
            return read.bits(function(chance, n, random.Random(seed)), n)
        except Wrong as wrong:
            exhibits = {"Input n": n} | {key: value for key, value in wrong.exhibits.items() if "Input" not in key}
            raise Wrong(wrong.mistake, wrong.message, exhibits) from None

    drawn = [shot(_chance, 3, seed) for seed in range(SHOTS)]
    counts, wanted = Counter(drawn), {bits: _chance(bits) for bits in bit_strings(3)}
    exhibits = {
        f"Wanted in {SHOTS} shots, roughly": Code("\n".join(f"{b}: {SHOTS * p:.0f}" for b, p in wanted.items())),
        "Got": Code("\n".join(f"{bits}: {counts[bits]}" for bits in wanted)),
    }
    if len(counts) == 1:
        raise Wrong("not random", "You always return the same string. Let `rng` choose each bit.", exhibits)
    if drawn[:30] != [shot(_chance, 3, seed) for seed in range(30)]:
        raise Wrong("own randomness", "The same `rng` gave different strings. Take every random number from it.")
    if not _fits(counts, wanted):
        for mistake in _sampling_mistakes():
            if _fits(counts, mistake.result):
                raise Wrong(mistake.name, mistake.advice, exhibits)
        raise Wrong("wrong distribution", "Your strings do not come with the chances that `chance` gives.", exhibits)
    possible = ("01" * 20, "10" * 20)
    for seed in range(4):
        bits = shot(lambda outcome: sum(matches(each, outcome) for each in possible) / 2, 40, seed)
        if bits not in possible:
            raise Wrong("impossible outcome", "For n = 40, you drew a string whose chance is 0.", {"Got": Code(bits)})


def _two_fans(rng: random.Random) -> Circuit:
    """Twelve H gates on twelve qubits. No two paths from one end meet, so merging them saves nothing."""
    halves = []
    for wires in (range(6), range(6, 12)):
        links = [Gate("x", (rng.randrange(6, 12),), (rng.randrange(6),)), Gate("z", (rng.choice(wires),))]
        halves.append([*(Gate("h", (qubit,)) for qubit in wires), *links])
    return Circuit(12, halves[0] + halves[1][::-1])


@exercise(
    "06.both_ends",
    "Dig from both ends",
    "challenge",
    hints=[
        "Every path passes through some node in the middle. For each such node, multiply the sum of the paths into it "
        "by the sum of the paths from it to `end`.",
        "Find all the second sums at once, by walking backwards from `end`. The inverse of a real gate is its "
        "transpose, which has the same edges, turned round.",
        "Write `spread(circuit, start)`, which returns a dict from each end to its path sum. Use it on "
        "`circuit[:half]` from 0…0, and on `circuit[half:].inverse()` from `end`.",
    ],
    takeaway='Two listings of 2⁶ halves replace one of 2¹² paths. This is what `method="paths"` does.',
)
def both_ends(answer: Any) -> None:
    rng, turn = random.Random(6), Circuit(1).unitary(TURN, 0)
    cases = [(Circuit(1).h(0).h(0), "0"), (Circuit(1).h(0).h(0), "1"), (Circuit(1).x(0).h(0), "1")]
    cases += [(Circuit(1).x(0), "0"), (turn + turn, "1"), (Circuit(2).h(0).z(0).cnot(0, 1).h(0), "11")]
    for gates in range(4, 9):
        circuit = _mixed(rng, 3, gates)
        cases.append((circuit, rng.choice(sorted(_push(circuit, "000")))))
    cases += [(_two_fans(rng), "101101110011")]

    def meet(circuit: Circuit, end: str, back: Callable[[Circuit], Circuit] = Circuit.inverse, odd: int = 0) -> Number:
        half = (len(circuit) + odd) // 2
        first, second = _push(circuit[:half], "0" * circuit.qubits), _push(back(circuit[half:]), end)
        return sum(first[bits] * second[bits] for bits in first)

    mistakes = [Mistake("probability for amplitude", lambda c, e: meet(c, e) ** 2, "Do not square the sum.")]
    for odd in (0, 1):  # the middle gate may go to either half
        mistakes += [
            Mistake(
                "gate not inverted",
                partial(meet, back=lambda part: part[::-1], odd=odd),
                "Walking backwards needs the edges into a node. Those are the edges of the gate's inverse.",
            ),
            Mistake(
                "gates in the wrong order",
                partial(meet, back=lambda part: part, odd=odd),
                "From `end`, the last gate comes first, and each gate is inverted.",
            ),
        ]
    advice = "Walk from each end only as far as the middle, and only once."
    _thrifty(answer, advice).agrees(meet, cases, mistakes)
