"""The exercises of chapter 12."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from math import prod
from typing import Any

from tutorlib import simulate, vectors
from tutorlib.checks import compare, formulas, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit
from tutorlib.counting import WeightedCNF
from tutorlib.counting.sweep import sweep
from tutorlib.errors import TooLargeError, brief
from tutorlib.exact import IMAG, OMEGA, Number, close, sqrt, text, vector
from tutorlib.exact.notation import signed_sum
from tutorlib.logic import Formula, iff
from tutorlib.pauli import Pauli, conjugate, encoding, expectation, pauli_strings, rules
from tutorlib.pauli.reading import Term, images, terms
from tutorlib.pauli.rules import BITS, bit_names, r, r_, u, x, x0, x0_, x1, x1_, x_, z, z0, z0_, z1, z1_, z_

TITLE = "Counting Paulis"

S = 1 / sqrt(2)
HALF = Fraction(1, 2)
READS_ZERO: Mapping[str, Number] = {"I": HALF, "Z": HALF}
READS_ONE: Mapping[str, Number] = {"I": HALF, "Z": -HALF}
ENCODERS: list[Callable[..., Any]] = [encoding.encode, encoding.encode_expectation, encoding.encode_outcome]

Pair = tuple[str, Number]


def _pairs(found: Iterable[Term]) -> list[Pair]:
    return sorted(((term.string, term.weight) for term in found), key=_order)


def _order(pair: Pair) -> tuple[str, float]:
    return pair[0], round(complex(pair[1]).real, 6)


def _written(pairs: list[Pair]) -> Code:
    """Terms as a sum, in which equal strings are not added."""
    words = [{"1": "", "-1": "-"}.get(text(weight), f"{text(weight)} ") + string for string, weight in pairs]
    return Code(signed_sum(words) if words else "no model")


@exercise(
    "12.bits",
    "A string in bits",
    "easy",
    hints=[
        "Go letter by letter. The x bit is 1 for X and for Y, and the z bit is 1 for Z and for Y.",
        "The first letter is Y, so both strings start with a 1. And r is 1 for a minus.",
    ],
    takeaway="Five qubits take eleven bits. The matrix that they stand for has 1,024 entries.",
)
def bits(answer: Any) -> None:
    given = read.items(answer, 'three things, like `("000", "000", 0)`', 3)
    xs, zs, sign = read.bits(given[0], 5), read.bits(given[1], 5), given[2]
    sign = read.whole(int(sign) if isinstance(sign, str) and sign in ("0", "1") else sign)
    exhibits = {"Your bits spell": Code(Pauli.from_masks(5, int(xs, 2), int(zs, 2), 2 * (sign == 1)))}
    letters = Pauli.from_masks(5, int(xs, 2), int(zs, 2)).letters
    known = {
        "YXIZZ": ("x and z exchanged", "The first string marks the letters X and Y, and the second Z and Y."),
        "XXIZY": ("reversed qubit order", QUBIT_ORDER),
        **dict.fromkeys(["IZIXX", "XZIXX", "ZZIXX"], ("wrong bits for Y", "Y is iXZ, so both of its bits are 1.")),
    }
    if letters != "YZIXX":
        raise Wrong(*known.get(letters, ("wrong letters", "Look each letter up in the lesson's table.")), exhibits)
    if sign == -1:
        raise Wrong("weight for bit", "−1 is the weight of r. The bit itself is 0 or 1.")
    if sign != 1:
        raise Wrong("lost sign", "The letters are right. The bit r says whether there is a minus.", exhibits)


@exercise(
    "12.phi_five",
    "The example as a vector",
    "easy",
    hints=[
        "Follow the two kets. After H and CNOT, the state is (|00⟩ + |11⟩)/√2.",
        "T multiplies |11⟩ by ω, and the CNOT then makes it |10⟩. So the state is (|00⟩ + ω|10⟩)/√2.",
        "H sends |0⟩ to (|0⟩ + |1⟩)/√2, and |1⟩ to (|0⟩ − |1⟩)/√2. Collect |00⟩ and |10⟩.",
    ],
    takeaway="The vector needs a complex number. The formula reached the same state with real weights.",
)
def phi_five(answer: Any) -> None:
    def after(phase: Number) -> Any:
        return vector([1 + phase, 0, 1 - phase, 0]) / 2

    mistakes = [
        Mistake("T inverted", after(OMEGA.conjugate()), "T multiplies by ω. You used its conjugate, which is T†."),
        Mistake("S for T", after(IMAG), "A factor i is the gate S. T turns half as far."),
        Mistake("gate ignored", after(1), "Without the T, the other gates would undo each other like this."),
        Mistake("last gate missing", vector([1, 0, OMEGA, 0]) * S, "That is the state before the last H."),
        Mistake("lost sign", vector([1 + OMEGA, 0, 1 + OMEGA, 0]) / 2, "H sends |1⟩ to |1⟩ with a minus sign."),
        Mistake("outcomes exchanged", after(-OMEGA), "The minus of H belongs to the way from |1⟩ to |1⟩."),
    ]
    wanted = vectors.state(Circuit(2).h(0).cnot(0, 1).t(0).cnot(0, 1).h(0))
    compare.value(read.state(answer, 4), wanted, mistakes, "Write the state down after each gate.", phase=True)


def _term(answer: Any) -> Pair:
    string, weight = read.items(answer, 'a pair of a letter and a weight, like `("Z", 1)`', 2)
    if not isinstance(string, str) or string.strip("+-") not in BITS or len(string) > 2:
        read.refuse(string, 'one of the letters `"I"`, `"X"`, `"Y"` and `"Z"`', "The letter comes first in a pair.")
    return string.strip("+-"), read.number(weight) * (-1 if "-" in string else 1)


@exercise(
    "12.cancel",
    "Two T gates make an S",
    "easy",
    hints=[
        "The first T makes two branches, and the second splits each again. Multiply the weights along each path.",
        "Every arrow weighs s, except that from Y to X, which weighs −s. And s · s = ½.",
        "The paths are Y → Y → Y, Y → Y → X, Y → X → X and Y → X → Y.",
    ],
    takeaway="Four models, one term: the two Ys cancel, and −X is left. That is just what S makes of Y.",
)
def cancel(answer: Any) -> None:
    def paths(start: str, y_to_x: Number = -S, x_to_y: Number = S, stay: Number = S) -> list[Pair]:
        arrows = {"X": {"X": stay, "Y": x_to_y}, "Y": {"Y": stay, "X": y_to_x}}
        ways = [(end, a * b) for middle, a in arrows[start].items() for end, b in arrows[middle].items()]
        return sorted(ways, key=_order)

    got = sorted(map(_term, read.items(answer, "a list of pairs")), key=_order)
    if compare.same(got, paths("Y")):
        return
    mistakes = [
        Mistake("lost sign", paths("Y", y_to_x=S), "One of T's four arrows between X and Y has a minus."),
        Mistake("T inverted", paths("Y", S, -S), "The minus is on the arrow from Y to X, and not from X to Y."),
        Mistake("wrong start", paths("X"), "These are the paths from X. This task starts at Y."),
        Mistake("weight forgotten", paths("Y", -1, 1, 1), "Each of the two gates brings a factor s."),
        Mistake("one factor only", [(end, w / S) for end, w in paths("Y")], "A path passes two gates: s times s."),
        Mistake(
            "paths added", [("X", -1)], "That is their sum, and it is right. List the paths before they are added."
        ),
    ]
    unknown = Mistake("wrong terms", None, "Each T splits X and Y in two. Follow every path through both gates.")
    name, _, advice = next((mistake for mistake in mistakes if compare.same(got, mistake.result)), unknown)
    raise Wrong(name, advice, {"Your terms": _written(got)})


@exercise(
    "12.start_state",
    "Another start state",
    "medium",
    hints=[
        "|+⟩ is ½(I + X), and |1⟩ is ½(I − Z). Multiply out, and you have four signed strings.",
        "On qubit 0 the letter is I or X, and on qubit 1 it is I or Z. Which bit is fixed in each, and which is free?",
        "The sign is a minus exactly when qubit 1 has a Z. Say that with `iff`.",
    ],
    takeaway="A sign need not be fixed. Here it follows one of the letters.",
)
def start_state(answer: Any) -> None:
    names = [*bit_names(2), "r"]
    if isinstance(answer, WeightedCNF):  # the lesson shows its start state as one
        cnf = formulas.weighted(answer)
        answer = formulas.from_clauses(cnf.clauses, cnf.names)
    got, letters = read.formula(answer, names), ~z0 & ~x1
    wanted = letters & iff(r, z1)
    if formulas.difference(got, wanted) is None:
        return
    mistakes = [
        Mistake("lost sign", letters & ~r, "That is |+⟩|0⟩. In |1⟩⟨1| = ½(I − Z), the Z has a minus."),
        Mistake("sign left free", letters, "Your r is free, so each string comes with both signs, and all cancel."),
        Mistake("sign on every string", letters & r, "Only the strings with a Z get the minus. II never has one."),
        Mistake("sign negated", letters & iff(r, ~z1), "Each sign is the wrong way round: r = 1 stands for a minus."),
        Mistake("reversed qubit order", ~x0 & ~z1 & iff(r, z0), "That is |1⟩|+⟩. Qubit 0 is the left factor."),
        Mistake("identity forgotten", letters & x0 & z1 & r, "Each factor has an I in it too, so there are 4 strings."),
    ]
    unknown = Mistake("wrong state", None, "Write out ½(I + X) ⊗ ½(I − Z), and compare it with your models.")
    name, _, advice = next((m for m in mistakes if formulas.difference(got, m.result) is None), unknown)
    found = terms(WeightedCNF.from_formula(got, {"r": -1}, names), 2)
    raise Wrong(name, advice, {"Your formula": Code(got), "Its models": _written(_pairs(found))})


def _gate_formula(answer: Any, rule: rules.Rule, qubits: int, mistakes: Iterable[Mistake]) -> None:
    """Accept a formula with the models of `rule`, or show the first string that it treats otherwise."""
    primed = [*bit_names(qubits, "'"), "r'", *rule.weights]
    got = read.formula(answer, [*bit_names(qubits), "r", *primed])
    if formulas.difference(got, rule.formula) is None:
        return
    yours, right = (images(formula, qubits, rule.weights) for formula in (got, rule.formula))
    strings = [sign + string for sign in ("", "-") for string in pauli_strings(qubits)]
    string = next(each for each in strings if _pairs(yours.get(each, [])) != _pairs(right[each]))
    made, wanted = _pairs(yours.get(string, [])), _pairs(right[string])
    exhibits = {"Input": Code(string), "Wanted": _written(wanted), "Got": _written(made)}
    for mistake in mistakes:
        if formulas.difference(got, mistake.result) is None:
            raise Wrong(mistake.name, mistake.advice, exhibits)
    if made and (unused := [name for name in primed if name not in got.names]):
        name = unused[0].replace("'", "_")
        cure = "It must be 1 exactly when the string splits." if name == "u" else "A bit that stays needs an `iff` too."
        raise Wrong("free variable", f"Nothing fixes `{name}`, so it takes both values. {cure}", exhibits)
    if string.startswith("-"):
        advice = "Strings with a plus are right. But a minus must be handed on: `r_` is `r`, flipped where needed."
        raise Wrong("sign not handed on", advice, exhibits)
    if len(made) != len(wanted):
        advice = (
            f"This string needs {len(wanted)} model{'s' * (len(wanted) > 1)}, and your formula gives it {len(made)}."
        )
        raise Wrong("extra model" if len(made) > len(wanted) else "missing model", advice, exhibits)
    if [letters for letters, _ in made] != [letters for letters, _ in wanted]:
        raise Wrong("wrong letters", "Write this string's row of the table in bits, and compare.", exhibits)
    if [abs(weight) for _, weight in made] != [abs(weight) for _, weight in wanted]:
        raise Wrong("wrong weight", "The letters are right. `u` must be 1 exactly when the string splits.", exhibits)
    raise Wrong("wrong sign", "The letters are right here, and the sign is not. Look at your rule for `r_`.", exhibits)


@exercise(
    "12.s_gate",
    "The formula of S",
    "medium",
    hints=[
        "Make a table like that of H: I → I, Z → Z, X → Y and Y → −X, each letter with its bits.",
        "The column x′ copies x. The column z′ differs from z in just the rows where x is 1.",
        "To flip z where x is 1, write `z ^ x`. The sign flips in one row only, as it does for H.",
    ],
    takeaway="Apart from the sign, a Clifford gate only copies bits and takes their ⊕.",
)
def s_gate(answer: Any) -> None:
    letters = iff(x_, x) & iff(z_, z ^ x)
    mistakes = [
        Mistake("lost sign", letters & iff(r_, r), "The letters are right. But S turns Y into −X."),
        Mistake("gate inverted", rules.F_SDG.formula, "This is S†. For S, it is Y that gets the minus, and not X."),
        Mistake("formula of H", rules.F_H.formula, "This is the formula of H. S leaves Z alone."),
        Mistake(
            "or for exclusive or",
            iff(x_, x) & iff(z_, z | x) & iff(r_, r ^ (x & z)),
            "With `|`, a z that is 1 stays 1. But Y must lose its z, to become X.",
        ),
    ]
    _gate_formula(answer, rules.F_S, 1, mistakes)


@exercise(
    "12.cz_gate",
    "The formula of CZ",
    "medium",
    hints=[
        "CZ leaves a Z alone. An X on one qubit puts a Z on the other: XI → XZ and IX → ZX.",
        "So each x stays, and each z flips if the other qubit's x is 1. For the sign, print all sixteen images.",
        "Only XY and YX get a minus. In both, x0 and x1 are 1, and the two z bits differ.",
    ],
    takeaway="The formula stays the same if you exchange the qubits. CZ has no true control and target.",
)
def cz_gate(answer: Any) -> None:
    letters = iff(x0_, x0) & iff(x1_, x1) & iff(z0_, z0 ^ x1) & iff(z1_, z1 ^ x0)
    mistakes = [
        Mistake("lost sign", letters & iff(r_, r), "The letters are right. But two of the 16 strings get a minus."),
        Mistake("formula of CNOT", rules.F_CNOT.formula, "This is the formula of CNOT. CZ changes only z bits."),
        Mistake(
            "sign of CNOT",
            letters & iff(r_, r ^ (x0 & z1 & iff(x1, z0))),
            "The letters are right, but the sign is that of CNOT. CZ gives a minus to two other strings.",
        ),
        Mistake(
            "too many signs",
            letters & iff(r_, r ^ (x0 & x1)),
            "Both x bits must be 1 for a minus, but that is not enough. Compare XX with XY.",
        ),
    ]
    _gate_formula(answer, rules.F_CZ, 2, mistakes)


@exercise(
    "12.t_dagger",
    "Undo a T",
    "medium",
    hints=[
        "T† turns an eighth the other way. Its automaton is that of T, with every arrow reversed.",
        "So X → s·X − s·Y and Y → s·Y + s·X. Three of the four parts of T's formula can stay.",
        "The minus is now on the arrow from X to Y. What are x, z and z′ there?",
    ],
    takeaway="A formula has no direction: that of T†, read from the primed bits to the plain ones, is that of T.",
)
def t_dagger(answer: Any) -> None:
    branches, sign = iff(x_, x) & (x | iff(z_, z)), iff(r_, r ^ (x & ~z & z_))
    mistakes = [
        Mistake("gate not inverted", rules.F_T.formula, "This is T itself. In T†, the other crossing has the minus."),
        Mistake("lost sign", branches & iff(u, x) & iff(r_, r), "The branches are right. One of them needs a minus."),
        Mistake(
            "no branching",
            iff(x_, x) & iff(z_, z) & iff(u, x) & sign,
            "Your formula fixes `z_` for every letter. Where x is 1, it must be free.",
        ),
        Mistake(
            "weight on every string", branches & u & sign, "I and Z do not split, so they must not get the weight."
        ),
    ]
    _gate_formula(answer, rules.F_TDG, 1, mistakes)


def _worth(answer: Any, qubits: int) -> dict[str, Number]:
    """What a measurement's formula and weights make each string worth, where that is not 0."""
    formula, given = read.items(answer, "a pair of a formula and a dict of weights", 2)
    names = bit_names(qubits) if qubits > 1 else ["x0", "z0"]
    formula, weights = read.formula(formula, names), {}
    for key, weight in read.mapping(given, "a dict of weights"):
        literal = (repr(key) if isinstance(key, Formula) else str(key)).replace("¬", "~")
        if literal.removeprefix("~") not in names:
            raise Wrong("not a literal", f'`{brief(key)}` is no literal here. Write one like `"z0"` or `"~z0"`.')
        weights[literal] = complex(read.number(weight))
    worth = {}
    for string in pauli_strings(qubits):
        model = dict(zip(names, (bit for letter in string for bit in BITS[letter]), strict=True))
        weight = prod(weights.get("~" * (1 - bit) + name, 1) for name, bit in model.items())
        if formula.evaluate(model) and not close(weight, 0):
            worth[string] = weight
    return worth


def _outcome_in_paulis(outcome: str, **changes: Mapping[str, Number]) -> dict[str, Number]:
    """The Kronecker product of one factor for each character. `changes` put the usual mistakes in."""
    factors = {"zero": READS_ZERO, "one": READS_ONE, "star": {"I": 1}, **changes}
    total: dict[str, Number] = {"": 1}
    for bit in outcome:
        factor = factors[{"0": "zero", "1": "one", "*": "star"}[bit]]
        total = {string + letter: a * b for string, a in total.items() for letter, b in factor.items()}
    return total


@exercise(
    "12.measurement",
    "Measure several qubits",
    "medium",
    hints=[
        "Treat each qubit by itself. Which letters may it end in, and with what weights? Compare the start state.",
        "No qubit may end in X or Y. One that is not measured must end in I. A measured one has a free z bit.",
        'For a measured qubit j, `"~zj"` weighs ½. And `"zj"` weighs ½ for the outcome 0, and −½ for 1.',
    ],
    takeaway="At most two clauses for each qubit stand for a sum of 2ᵏ strings.",
)
def measurement(answer: Any) -> None:
    outcomes = ["0", "1", "*", "0*", "*1", "10", "11", "1*0", "*01"]
    mistakes = [
        Mistake("lost sign", {"one": READS_ZERO}, "The outcome 1 is ½(I − Z), so its Z has a minus."),
        Mistake("outcomes exchanged", {"zero": READS_ONE, "one": READS_ZERO}, "The minus belongs to the outcome 1."),
        Mistake(
            "missing normalisation",
            {"zero": {"I": 1, "Z": 1}, "one": {"I": 1, "Z": -1}},
            "Each measured qubit brings a factor ½, whether its letter is I or Z.",
        ),
        Mistake(
            "one literal unweighted",
            {"zero": {"I": 1, "Z": HALF}, "one": {"I": 1, "Z": -HALF}},
            'The letter I has the factor ½ as well. It goes on the literal `"~z0"`.',
        ),
        Mistake("unmeasured qubit left free", {"star": {"I": 1, "Z": 1}}, "A `*` allows only I. Fix its z bit too."),
    ]
    worth = cache(lambda outcome: Function(answer, "outcome", lambda got: _worth(got, len(outcome)), ENCODERS)(outcome))
    for outcome in outcomes:
        got, wanted = worth(outcome), _outcome_in_paulis(outcome)
        if compare.same(got, wanted):
            continue
        exhibits = {"Input outcome": outcome, "Wanted": _written([*wanted.items()]), "Got": _written([*got.items()])}
        for name, changes, advice in mistakes:
            if all(compare.same(worth(each), _outcome_in_paulis(each, **changes)) for each in outcomes):
                raise Wrong(name, advice, exhibits)
        if any(set(string) & set("XY") for string in got):
            raise Wrong("x left free", "An outcome has no X or Y in it. Every x bit must be 0.", exhibits)
        if compare.same(got, _outcome_in_paulis(outcome[::-1])):
            raise Wrong("reversed qubit order", QUBIT_ORDER, exhibits)
        if all(string.count("Z") == len(outcome) - outcome.count("*") for string in got) and set(wanted) > set(got):
            advice = "A measured qubit may end in I as well as in Z. Leave its z bit free, and weigh both literals."
            raise Wrong("identity forgotten", advice, exhibits)
        raise Wrong("wrong result", "Multiply the outcome out by hand, and compare it term by term.", exhibits)


def _pauli_cnf(answer: Any) -> WeightedCNF:
    """A CNF that leaves the simulation to the counter: it has no weights but those of the encoding."""
    cnf = formulas.weighted(answer)
    for weight in cnf.weights.values():
        if not any(close(weight, allowed) for allowed in (1, -1, S)):
            advice = "The count is 2ⁿ times the coefficient, so it needs no further factor."
            raise Wrong("weight not allowed", f"Use only the weights −1 and s, and not {text(weight)}. {advice}")
    return cnf


def _count(cnf: WeightedCNF) -> Number:
    try:
        return sweep(cnf, budget=20_000).total
    except TooLargeError:
        advice = "This formula has too many models to count. Fix every letter at the end, and join the gates in order."
        raise Wrong("too many models", advice) from None


def _encoder_mistake(cnf: WeightedCNF, circuit: Circuit, string: str, got: Number) -> tuple[str, str]:
    """Why the count of `cnf` may be `got`, and not the expectation of `string`."""
    wanted, t_gates = expectation(string, circuit), sum(gate.name == "t" for gate in circuit)
    signs, roots = (sum(close(weight, value) for weight in cnf.weights.values()) for value in (-1, S))
    backwards = Circuit(circuit.qubits, reversed(circuit.gates))
    if not circuit.gates and close(got, 1) and close(wanted, 0):
        return "start state missing", "No string with an X or a Y is in the start state. Every first x must be 0."
    if not circuit.gates and not close(got, 0):
        return "string not fixed", "With no gates, there must be just one model. Fix r, and both bits of each letter."
    if not circuit.gates:
        return "wrong start state", "This string is in the start state, with a plus. Fix the first r and each first x."
    if 0 < roots < t_gates:
        return "weight shared", "Two T gates share one `u`, so its weight counts only once. Give each gate its own."
    if roots < t_gates:
        return "weight forgotten", "Each T gate needs a variable `u` of its own, with the weight s."
    if not signs:
        return "lost sign", "No literal weighs −1. The last r must, so that the count sees the sign."
    if signs > 1 and close(abs(got), abs(wanted)):
        return "sign counted twice", "Each gate hands the sign on, so only the last r may weigh −1."
    if close(got, expectation(string, backwards)) and len(circuit) > 1 and not close(got, 0):
        return "gates in the wrong order", "The bits after one gate are the bits before the next one."
    return (
        "wrong result",
        "Check which variables each gate gets, and that a qubit which it does not touch keeps its own.",
    )


@exercise(
    "12.encoder",
    "Write the encoder",
    "challenge",
    hints=[
        "Keep the current x and z of each qubit in a list, and the current r. Collect the formulas in another list.",
        "For gate number t, make fresh variables for its qubits and for r, add its formula, and make them current.",
        "At the end, fix each current x and z to its letter, and give the current r the weight −1: `{r.name: -1}`.",
    ],
    takeaway="Your formula grows by a few clauses a gate, and any weighted model counter can take it from there.",
)
def encoder(answer: Any) -> None:
    plus, bell = Circuit(1).h(0), Circuit(2).h(0).cnot(0, 1)
    cases = [(Circuit(1), letter) for letter in "IZXY"] + [(plus, "X"), (plus, "Z"), (plus.t(0), "Y")]
    cases += [(plus.t(0).h(0), "Y"), (plus.t(0).t(0), "X"), (plus.t(0).t(0).t(0).h(0), "Z"), (Circuit(2).h(1), "ZX")]
    cases += [(bell, "YY"), (bell.h(0), "YY"), (bell.t(1).cnot(1, 0).h(1), "IY"), (bell.t(0).cnot(0, 1).h(0), "ZI")]
    cases.append((Circuit(40).h(39).cnot(39, 3).t(3).cnot(3, 20).t(20).t(39), "IIIX" + "I" * 16 + "X" + "I" * 18 + "X"))
    function = Function(
        answer, "circuit string", _pauli_cnf, [*ENCODERS, conjugate, expectation, simulate.probability, vectors.state]
    )
    for circuit, string in cases:
        cnf, wanted = function(circuit, string), expectation(string, circuit)
        if not compare.same(got := _count(cnf), wanted):
            exhibits = {"Wanted count": Code(text(wanted)), "Your count": Code(text(got))}
            raise Wrong(*_encoder_mistake(cnf, circuit, string, got), function.inputs((circuit, string)) | exhibits)
