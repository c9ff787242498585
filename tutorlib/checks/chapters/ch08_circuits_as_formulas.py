"""The exercises of chapter 08."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

from tutorlib import paths, simulate, vectors
from tutorlib.bits import bit_strings
from tutorlib.checks import compare, formulas, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate, H, X
from tutorlib.circuits.families import ghz
from tutorlib.counting import WeightedCNF, count_by_dpll, count_by_elimination, count_by_enumeration, encode
from tutorlib.counting.encoding import encode_probability
from tutorlib.errors import TooLargeError
from tutorlib.exact import Matrix, Number, abs2, as_array, matrix, sqrt, vector
from tutorlib.logic import Formula, all_of, iff, variable, variables
from tutorlib.vectors import State

TITLE = "Circuits as formulas"

HALF_ROOT = 1 / sqrt(2)
MAX_ROWS = 2000
SOLVERS: list[Callable[..., Any]] = [count_by_dpll, count_by_elimination, count_by_enumeration, paths.paths]
SOLVERS += [paths.path_sum, simulate.amplitude, simulate.probability, vectors.state, vectors.apply]

x, y, z, x_, y_, z_ = variables("x y z x' y' z'")


def _count(cnf: WeightedCNF) -> Number:
    try:
        return read.number(count_by_elimination(cnf, MAX_ROWS))
    except TooLargeError:
        raise Wrong("too large", "Your formula is too tangled to count. Let each clause speak of one gate.") from None


def _counts(cnf: WeightedCNF, names: Sequence[str]) -> Matrix:
    """The count for each assignment of `names`, in the order of their bit strings."""
    cubes = product(*[(-cnf.literal(name), cnf.literal(name)) for name in names])
    return as_array([_count(cnf.condition(*cube)) for cube in cubes])


def _matrix_of(cnf: WeightedCNF) -> Matrix:
    return as_array(_counts(cnf, ["x'", "x"]).reshape(2, 2))


def _gate_clauses(answer: Any, names: list[str], wanted: Formula, mistakes: list[Mistake], most: int, tip: str) -> None:
    """Accept at most so many clauses with the models of `wanted`. `tip` says how to get down to that."""
    clauses = formulas.clauses(answer, len(names))
    advice = "Each clause should rule out only assignments that the gate cannot produce, and together all of them."
    formulas.same_models(formulas.from_clauses(clauses, names), wanted, mistakes, advice, names)
    if len(clauses) > most:
        raise Wrong("too many clauses", f"The models are right, but you have {len(clauses)} clauses. {tip}")


@exercise(
    "08.bell_state",
    "The Bell state as a formula",
    "easy",
    hints=[
        "First the formula: its models must be 00 and 11, and no others. Then the weights.",
        "The two bits agree: `iff(x, y)`. The weight of a model is the product over both of its literals.",
        'Put s on both literals of one variable, as in `{"x": s, "~x": s}`, and leave the other unbiased.',
    ],
    takeaway="Entanglement is nothing strange to a formula. It is a constraint between two variables.",
)
def bell_state(answer: Any) -> None:
    got, s = _counts(formulas.weighted(answer, ["x", "y"], only=True), ["x", "y"]).view(State), HALF_ROOT
    if got[1] != 0 or got[2] != 0:
        advice = f"Your formula has the model {'01' if got[1] != 0 else '10'}, and the Bell state has no such ket."
        raise Wrong("extra model", advice, {"Your state": got})
    one_sided = "One model weighs s, and the other 1. A literal and its negation each need a weight."
    mistakes = [
        Mistake("missing normalisation", vector([1, 0, 0, 1]), "The models are right. Now give them their weights."),
        Mistake(
            "weight counted twice",
            vector([0.5, 0, 0, 0.5]),
            "Each model weighs ½, and should weigh s. The weights of x and y multiply, so weigh only one of them.",
        ),
        Mistake("one literal weighted", vector([1, 0, 0, s]), one_sided),
        Mistake("one literal weighted", vector([s, 0, 0, 1]), one_sided),
    ]
    compare.value(got, vector([s, 0, 0, s]), mistakes, "`show.models` shows each model's weight.", phase=True)


def _cube(answer: Any) -> Any:
    """A list of literals, such as `condition` takes, as a formula. Anything else is left as it is."""
    if not isinstance(answer, list | tuple | set):
        return answer
    return all_of(
        (~variable(each[1:]) if each[0] in "~¬" else variable(each))
        if isinstance(each, str) and re.fullmatch(r"[~¬]?[a-z]\d", each)
        else read.formula(each)
        for each in answer
    )


@exercise(
    "08.outcome_01",
    "An outcome without a path",
    "easy",
    hints=[
        "A measurement speaks of the variables after the last gate. The first character belongs to x.",
        "Follow y through the circuit. It starts at 0, and the two CNOTs flip it under the same condition.",
        "The cube has one literal of x4 and one of y4. Can y4 ever be 1?",
    ],
    takeaway="A probability can be 0 because no model is left, or because the models cancel. Here none is left.",
)
def outcome_01(answer: Any) -> None:
    cube, models, chance = read.items(answer, "a triple `(cube, models, probability)`", 3)
    x0, y0, x4, y4 = variables("x0 y0 x4 y4")
    mistakes = [
        Mistake("reversed qubit order", x4 & ~y4, f"That is the outcome 10. {QUBIT_ORDER}"),
        Mistake("wrong moment", ~x0 & y0, "Those variables hold the input. The measurement comes after four gates."),
        Mistake("clause for cube", ~x4 | y4, "Both qubits must have their values, so join the literals with `&`."),
    ]
    cube = read.formula(_cube(cube), [f"{letter}{t}" for t in range(5) for letter in "xy"])
    formulas.same_models(cube, ~x4 & y4, mistakes, "Fix both qubits, after the last gate.")
    if (number := read.whole(models)) != 0:
        name, advice = {
            2: ("cancelling models", "Two models that cancel is what happens for 10. Does any path end in 01?"),
            4: ("outcome ignored", "The formula has four models before the cube is added. Which of them satisfy it?"),
        }.get(number, ("wrong value", "Look at y4 in each of the four models."))
        raise Wrong(name, f"The cube is right, but the number of models is not. {advice}")
    if not compare.same(read.number(chance), 0):
        raise Wrong("wrong value", "The cube and the models are right. Add up the weights of those models, and square.")


@exercise(
    "08.misprint",
    "Catch the misprint",
    "easy",
    hints=[
        "Only z′ can be wrong. Compare the two conditions under which z flips.",
        "The Toffoli gate flips z if x ∧ y, and the misprint flips it if y ∧ z. When does exactly one of them hold?",
    ],
    takeaway="Two formulas differ if their ⊕ has a model. That is how this checker finds faults in yours.",
)
def misprint(answer: Any) -> None:
    got = {read.bits(bits, 3) for bits in read.items(answer, 'a list of bit strings such as `["010"]`')}
    wanted = {bits for bits in bit_strings(3) if bits[1] == "1" and bits[0] != bits[2]}
    if got == {"010", "110"}:
        raise Wrong("outputs for inputs", "These are the outputs that the misprint gives. List the inputs.")
    if got == {"011", "111"}:
        raise Wrong("one gate only", "These are the inputs on which the misprint flips z. Compare with the Toffoli.")
    if extra := sorted(got - wanted):
        output = extra[0][:2] + str(int(extra[0][2]) ^ (extra[0][:2] == "11"))
        raise Wrong("no witness", f"On the input {extra[0]}, the misprint and the Toffoli gate both give {output}.")
    if wanted - got:
        raise Wrong("missing witness", "An input is missing. The misprint can flip z wrongly, or fail to flip it.")


@exercise(
    "08.toffoli",
    "Toffoli in six clauses",
    "medium",
    hints=[
        "Say it as three rules: what happens if x is 0, if y is 0, and if both are 1.",
        "“If p then z′ ⇔ z” is the two clauses ¬p ∨ z ∨ ¬z′ and ¬p ∨ ¬z ∨ z′.",
        "The rule for x = 0 is `[1, 3, -4], [1, -3, 4]`. The two clauses of the last rule start with `-1, -2`.",
    ],
    takeaway="A NOT with k controls takes 2k + 2 clauses in the same way, although its matrix grows exponentially.",
)
def toffoli(answer: Any) -> None:
    mistakes = [
        Mistake("misprint", iff(z_, z ^ (y & z)), "This is the misprinted formula. The controls are x and y."),
        Mistake("target overwritten", iff(z_, x & y), "This writes x ∧ y over the target. The gate flips the old z."),
        Mistake("either control", iff(z_, z ^ (x | y)), "Your gate fires if either control is 1. It needs both."),
        Mistake("negated controls", iff(z_, z ^ (~x & ~y)), "Your gate fires on 00. “If x” puts ¬x in a clause."),
        Mistake(
            "idle case forgotten",
            ~(x & y) | (z ^ z_),
            "The flip is right. But if a control is 0, your z′ is free, and the gate would split paths as H does.",
        ),
    ]
    tip = "If x is 0, then y does not matter, so leave it out of those clauses."
    _gate_clauses(answer, ["x", "y", "z", "z'"], iff(z_, z ^ (x & y)), mistakes, 6, tip)


@exercise(
    "08.not_then_h",
    "Two gates in one",
    "medium",
    hints=[
        "Work out the matrix H · X. For which input and which output is its entry negative?",
        "Let h be true for just that input and output. Then W(h) = −s and W(¬h) = s.",
        "h ⇔ a ∧ b is three clauses: ¬h ∨ a, ¬h ∨ b, and h ∨ ¬a ∨ ¬b. Here a is ¬x.",
    ],
    takeaway="A helper turns a fact about several variables into one literal, and a literal can carry a weight.",
)
def not_then_h(answer: Any) -> None:
    cnf, wanted = formulas.weighted(answer, ["x", "x'", "h"], only=True), as_array(H @ X)
    for (after, before), models in zip(product((0, 1), repeat=2), _matrix_of(cnf.with_weights({})).flat, strict=True):
        if models == 2:
            advice = f"For x = {before} and x′ = {after}, h can be 0 or 1. Say when h must be true, and when false."
            raise Wrong("helper not fixed", advice)
        if models == 0:
            raise Wrong("missing model", f"No model has x = {before} and x′ = {after}. H can give either output.")
    mistakes = [
        Mistake("gate ignored", H, "This is H alone. After the NOT, it sees the opposite of x."),
        Mistake("gates multiplied in the wrong order", X @ H, "This is H and then NOT. Negate the input, not x′."),
        Mistake(
            "weights exchanged", -wanted, "Three entries are negative, and only one should be. Exchange h's weights."
        ),
        Mistake(
            "one literal weighted",
            as_array([[1, 1], [-HALF_ROOT, 1]]),
            "The negative entry is right. The other three need a weight too.",
        ),
    ]
    compare.value(_matrix_of(cnf), wanted, mistakes, "The picture shows the matrix that your formula encodes.")
    if len(cnf.clauses) > 3:
        advice = (
            f"The matrix is right, but you have {len(cnf.clauses)} clauses. Two of the three need two literals only."
        )
        raise Wrong("too many clauses", advice)


@exercise(
    "08.cnot",
    "CNOT in five clauses",
    "medium",
    hints=[
        "Start from the six. Since x′ equals x, each clause about the target may use either of them as the control.",
        "Use x in the two clauses that say “flip”, and x′ in the two that say “do not flip”.",
        "With those four, can x be 1 while x′ is 0? One of the two copying clauses is no longer needed.",
    ],
    takeaway="Clauses can imply what none of them says alone. With a copied control, five is the fewest.",
)
def cnot(answer: Any) -> None:
    mistakes = [
        Mistake("control not copied", iff(y_, y ^ x), "The target is right, but nothing ties x′ to x."),
        Mistake("control not copied", iff(y_, y ^ x_), "The target is right, but nothing ties x′ to x."),
        Mistake(
            "control and target exchanged", iff(y_, y) & iff(x_, x ^ y), "Here y controls x. It is x that controls."
        ),
        Mistake(
            "negated control", iff(x_, x) & iff(y_, y ^ ~x), "Your gate fires if x is 0. “If x” puts ¬x in a clause."
        ),
        *(
            Mistake(
                "half a copy",
                half & iff(y_, y ^ control),
                "You dropped a copying clause, and now x′ can differ from x. The other four must make up for it.",
            )
            for half in (x | ~x_, ~x | x_)
            for control in (x, x_)
        ),
    ]
    tip = "Try x′ as the control in some of the clauses about the target."
    _gate_clauses(answer, ["x", "y", "x'", "y'"], iff(x_, x) & iff(y_, y ^ x), mistakes, 5, tip)


@exercise(
    "08.any_gate",
    "Encode any gate",
    "medium",
    hints=[
        "One helper was enough for H, since it has only two different entries. How many do you need now?",
        "Take a helper for each entry, true exactly when x is its column and x′ its row. A false helper weighs 1.",
        "`iff(variable(name), iff(x, column) & iff(x_, row))` defines one, and its weight is `u[row, column]`.",
    ],
    takeaway="Any matrix can be written as a weighted formula. Nothing in the encoding needs it to be unitary.",
)
def any_gate(answer: Any) -> None:
    turn, steep = matrix([[0.6, -0.8], [0.8, 0.6]]), matrix([[5, 12], [12, -5]]) / 13
    gates = [X, H, turn, steep, matrix([[1, 0], [0, -1]]), matrix([[0, -1], [1, 0]]), as_array(turn @ H)]
    mistakes = [
        Mistake("transposed matrix", lambda u: u.T, "The input x picks the column, and the output x′ picks the row."),
        Mistake(
            "zero entry allowed",
            lambda u: as_array([[entry or 1 for entry in row] for row in u]),
            "An entry 0 comes out as 1. Give it the weight 0, or forbid it with a clause.",
        ),
        Mistake("probability for amplitude", lambda u: u * u, "The weights are the entries, and not their squares."),
    ]

    formula_for = Function(answer, "u", lambda got: formulas.weighted(got, ["x", "x'"]), [encode])
    for u in gates:
        if not compare.same(got := _matrix_of(formula_for(u)), u):
            exhibits = {"Input u": u, "Your formula encodes": got}
            for mistake in mistakes:
                if all(compare.same(_matrix_of(formula_for(v)), mistake.result(v)) for v in gates):
                    raise Wrong(mistake.name, mistake.advice, exhibits)
            if max(_matrix_of(formula_for(u).with_weights({})).flat) > 1:
                advice = "One input and output have several models. Say when each helper is true, and when it is false."
                raise Wrong("helper not fixed", advice, exhibits)
            advice = "Every helper adds a factor to every model. Check that a false helper weighs 1."
            raise Wrong(*(compare.usual_mistake(got, u) or ("wrong matrix", advice)), exhibits)


@cache
def _sum_of_signs(triples: int, flipped: tuple[int, ...]) -> Fraction:
    """The amplitude of the hundred qubits, by a walk along the row that remembers the last two bits."""
    sums = {(0, 0): 1}
    for q in range(100):
        after = dict.fromkeys(product((0, 1), (0, 1)), 0)
        for ((a, b), total), c in product(sums.items(), (0, 1)):
            after[b, c] += total * (-1) ** (a * b * c * (q < triples + 2) + c * (q in flipped))
        sums = after
    return Fraction(sum(sums.values()), 2**100)


@exercise(
    "08.hundred_qubits",
    "One amplitude of a hundred qubits",
    "medium",
    hints=[
        "Build the circuit with three loops, and keep each result: `circuit = circuit.h(q)`.",
        'There are 98 sets of three neighbours. The outcome is `"1" + "0" * 99`.',
        'Count `encode(circuit, outcome, lean=True)`, or ask `amplitude` with `method="wmc"`.',
    ],
    takeaway="You have added up 2¹⁰⁰ signed numbers, exactly. No computer could store this circuit's state vector.",
)
def hundred_qubits(answer: Any) -> None:
    got, wanted = read.number(answer), _sum_of_signs(98, (0,))
    mistakes = [
        Mistake("probability for amplitude", wanted**2, "That is the probability. Give the amplitude."),
        Mistake("other outcome", _sum_of_signs(98, ()), "That is the amplitude of 00…0. Qubit 0 must be 1."),
        Mistake("other outcome", _sum_of_signs(98, (1,)), "That outcome has its 1 on qubit 1. Qubits count from 0."),
        Mistake("off by one", _sum_of_signs(97, (0,)), "The last three neighbours, 97, 98 and 99, have no gate."),
        Mistake("gate ignored", 0, "Without the signs, the Hadamards undo each other. Did you keep each new circuit?"),
        Mistake("gate ignored", Fraction(1, 2**50), "That is the amplitude before the second layer of Hadamards."),
    ]
    # The values are tiny, so they are compared in proportion.
    scaled = [mistake._replace(result=mistake.result / wanted) for mistake in mistakes]
    try:
        compare.value(got / (float(wanted) if isinstance(got, float | complex) else wanted), 1, scaled)
    except Wrong as wrong:
        raise Wrong(wrong.mistake, wrong.message, {"Your answer": got}) from None


def _encoder_cases() -> list[tuple[Circuit, str]]:
    one, two, three = Circuit(1), Circuit(2), Circuit(3).h(0).h(1)
    cases = [(one, "0"), (one, "1"), (one.x(0), "1"), (two.x(0), "10"), (one.h(0), "0"), (one.x(0).h(0), "1")]
    cases += [(one.h(0).h(0), "1"), (one.x(0).z(0), "1"), (one.x(0).z(0).z(0), "1"), (one.h(0).z(0).h(0), "1")]
    cases += [(two.cnot(0, 1), "00"), (two.h(1).cnot(1, 0), "11"), (two.h(0).z(0).cnot(0, 1).z(0).h(0), "11")]
    cases += [(three.toffoli(0, 1, 2), "100"), (three.toffoli(0, 1, 2).z(2).toffoli(1, 0, 2).h(0).h(1), "110")]
    return [*cases, (ghz(30).z(17).h(0).h(29).toffoli(3, 29, 0), "0" + "1" * 29)]


def _encoder_fault(cnf: WeightedCNF, circuit: Circuit, outcome: str) -> Wrong | None:
    """What is wrong with this formula: first its models, then their weights, then its size."""
    ways = list(paths.paths(circuit, outcome))
    wanted, models, got = sum(way.weight for way in ways), _count(cnf.with_weights({})), _count(cnf)
    if models != len(ways):
        exhibits = {"Paths": len(ways), "Your models": models}
        if outcome != outcome[::-1] and len(circuit) == 1 and models == 0:
            return Wrong("missing model", f"Check the clauses of the NOT, and the outcome's. {QUBIT_ORDER}", exhibits)
        if models < len(ways):
            advice = "A path has no model. After a gate, the qubit's new variable must take the place of the old one."
            return Wrong("missing model", advice, exhibits)
        if not circuit.gates:
            return Wrong("ends not fixed", "Add unit clauses both for the start, 0…0, and for the outcome.", exhibits)
        advice = "There are more models than paths. Only the output of an H may be free: fix every other variable."
        return Wrong("extra model", advice, exhibits)
    if not compare.same(got, wanted):
        exhibits = {"Amplitude": wanted, "Your count": got}
        names = [gate.name for gate in circuit]
        if names.count("z") == 2 and compare.same(got, -wanted):
            return Wrong("weight overwritten", "Two Z gates meet the same variable. Multiply their weights.", exhibits)
        if compare.same(got, sum(abs(way.weight) for way in ways)):
            advice = "Z weighs −1 if its qubit is 1." if "z" in names else "H weighs −s from 1 to 1."
            return Wrong("lost sign", f"The models are right, but a sign is not. {advice}", exhibits)
        if compare.same(abs2(got), abs2(wanted) * 2 ** names.count("h")) and "h" in names:
            return Wrong("missing normalisation", "Every H brings a factor s, whether its helper is 0 or 1.", exhibits)
        return Wrong("wrong weight", "The number of models is right, but their weights are not.", exhibits)
    n, m = circuit.qubits, len(circuit)
    if len(cnf.names) > n + 4 * m or len(cnf.clauses) > 2 * n + 16 * m:
        return Wrong(
            "not lean",
            f"The count is right, but your formula has {cnf.size}. The limits here are {n + 4 * m} and "
            f"{2 * n + 16 * m}. Give a new variable only to the target of a gate.",
        )
    return None


@exercise(
    "08.encoder",
    "Write a lean encoder",
    "challenge",
    hints=[
        "Keep a list with the present variable of each qubit. Start with a unit clause for each, and end with another.",
        "H and NOT make one new variable, and put it in the list. Controls are only read. Every name must be new, so "
        "put the gate's number in it.",
        "Z multiplies the weight of the present variable by −1. That variable may have a weight already.",
    ],
    takeaway='Your encoder and a counter make a quantum simulator. It is what `method="wmc"` does.',
)
def encoder(answer: Any) -> None:
    function = Function(answer, "circuit outcome", formulas.weighted, [encode, encode_probability, *SOLVERS])
    for case in _encoder_cases():
        cnf = function(*case)
        if fault := _encoder_fault(cnf, *case):
            exhibits = function.inputs(case) | {"Your formula": Code(cnf)} | fault.exhibits
            raise Wrong(fault.mistake, fault.message, exhibits)


def _passing(circuit: Circuit, clauses: Sequence[Sequence[int]], backwards: bool = False) -> list[Number]:
    """The amplitudes of the outcomes that satisfy the clauses."""
    amplitudes: dict[str, Number] = {}
    for path in paths.paths(circuit):
        bits = path.end[::-1] if backwards else path.end
        if all(any((bits[abs(k) - 1] == "1") == (k > 0) for k in clause) for clause in clauses):
            amplitudes[bits] = amplitudes.get(bits, 0) + path.weight
    return list(amplitudes.values())


@exercise(
    "08.success",
    "The chance of success, in one count",
    "challenge",
    hints=[
        "Different outcomes must not interfere, so go there and back: `circuit + circuit.inverse()`, from 0…0 to 0…0.",
        "The measurement happens in the middle, after `len(circuit)` gates. The clauses must speak of those variables.",
        "Renumber each literal, and keep its sign. Then make a `WeightedCNF` of the old clauses and the new ones.",
    ],
    takeaway="A circuit and a question about it now live in one formula. That is where verification starts.",
)
def success(answer: Any) -> None:
    def chance(circuit: Circuit, clauses: Sequence[Sequence[int]], backwards: bool = False) -> Number:
        return sum(map(abs2, _passing(circuit, clauses, backwards)))

    four, bell = Circuit(4), Circuit(4).h(0).cnot(0, 1)
    mixed = four.h(0).h(1).toffoli(0, 1, 2).z(2).h(0).cnot(0, 3)
    wide = Circuit(16, [Gate("h", (q,)) for q in (0, 5, 9)]).toffoli(0, 9, 15).cnot(5, 12).h(0)
    cases: list[tuple[Circuit, list[list[int]]]]
    cases = [(four.x(0), [[1]]), (four.x(0), [[-1]]), (bell, [[1, 2]]), (bell, []), (four.h(0).h(1), [[1, -2]])]
    cases += [(mixed, [[1, 3], [-2, -4]]), (mixed, [[-1, 2, 3]]), (wide, [[16, -13, 1], [6, -10]])]
    mistakes = [
        Mistake(
            "amplitude for probability",
            lambda circuit, clauses: sum(_passing(circuit, clauses)),
            "Your count adds the amplitudes of different outcomes. Go there and back, so that each is squared first.",
        ),
        Mistake(
            "clauses ignored", lambda circuit, clauses: 1, "The count is always 1. Add the clauses to the formula."
        ),
        Mistake(
            "wrong moment",
            lambda circuit, clauses: chance(circuit[:0], clauses),
            "Your clauses speak of the start or the end, where every qubit is 0. The outcome is in the middle.",
        ),
        Mistake(
            "lost sign",
            lambda circuit, clauses: chance(circuit, [tuple(map(abs, clause)) for clause in clauses]),
            "A negative literal must stay negative when you renumber it.",
        ),
        Mistake("reversed qubit order", lambda circuit, clauses: chance(circuit, clauses, True), QUBIT_ORDER),
    ]
    function = Function(answer, "circuit clauses", lambda got: _count(formulas.weighted(got)), SOLVERS)
    for case in cases:
        if not compare.same(got := function(*case), wanted := chance(*case)):
            exhibits = function.inputs(case) | {"Probability": wanted, "Your count": got}
            for mistake in mistakes:
                if all(compare.same(function(*other), mistake.result(*other)) for other in cases[:6]):
                    raise Wrong(mistake.name, mistake.advice, exhibits)
            advice = "Check that the way back undoes the circuit, that it ends in 0…0, and that the weights are kept."
            raise Wrong("wrong count", advice, exhibits)
