"""The exercises of chapter 11."""

import math
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import product
from typing import Any

from tutorlib import simulate
from tutorlib.bits import width_of
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import CNOT, CZ, SWAP, Circuit, Gate, H, S, T, X
from tutorlib.circuits.families import ghz, random_clifford
from tutorlib.errors import TutorlibError
from tutorlib.exact import IMAG, OMEGA, Matrix, Number, adjoint, close, identity, matrix, vector
from tutorlib.pauli import (
    Pauli,
    PauliSum,
    conjugate,
    decompose,
    density_matrix,
    expectation,
    is_clifford,
    pauli_automaton,
    pauli_state,
    pauli_strings,
)
from tutorlib.pauli.conjugation import PauliAutomaton
from tutorlib.vectors import kron

TITLE = "The Pauli basis"

TILTED = vector([2 + IMAG, 2]) / 3


def _string(answer: Any, qubits: int | None = None) -> Pauli:
    """A Pauli string with its factor: text, a `Pauli`, or a sum with one term."""
    wanted = 'a Pauli string such as `"XZ"` or `"-XZ"`'
    if not isinstance(answer, str | Pauli | Mapping):
        read.refuse(answer, wanted, "Put it in quotes." if isinstance(answer, Matrix) else "")
    try:
        if isinstance(answer, Mapping):
            string = PauliSum(_coefficients(answer)).as_pauli()
        else:
            string = Pauli(re.sub(r"[\s⊗]", "", str(answer)))
    except TutorlibError:
        read.refuse(answer, wanted, "Write one capital I, X, Y or Z per qubit, and at most one sign, in front.")
    if qubits not in (None, string.qubits):
        raise Wrong("wrong size", f"`{string}` should have one letter per qubit, which makes {qubits}.")
    return string


def _coefficients(answer: Any) -> dict[str, Number]:
    """A dict from Pauli strings to numbers, without its zeros."""
    coefficients: dict[str, Number] = {}
    for key, value in read.mapping(answer, "a dict from Pauli strings to numbers"):
        string, number = _string("".join(map(str, key)) if isinstance(key, tuple) else key), read.number(value)
        if string.power:
            raise Wrong("sign in key", f"Keep only the letters of `{string}` as the key. Its factor joins the number.")
        if not close(number, 0):
            coefficients[string.letters] = number
    return dict(sorted(coefficients.items()))


@exercise(
    "11.complex_chance",
    "A chance from complex amplitudes",
    "easy",
    hints=[
        "S multiplies the second amplitude by i. Then H adds the two amplitudes, and divides by √2.",
        "The amplitude of 0 is (2 + 3i)/(3√2). The squared size of a + bi is a² + b².",
    ],
    takeaway="Add complex amplitudes part by part. Only at the very end take a² + b².",
)
def complex_chance(answer: Any) -> None:
    zero = (H @ S @ TILTED)[0]
    mistakes = [
        compare.amplitude_for_probability(zero),
        Mistake("conjugate forgotten", zero * zero, "You squared the amplitude. Multiply it by its conjugate instead."),
        Mistake("conjugate forgotten", Fraction(-5, 18), "A chance is never negative. |a + bi|² is a² + b²."),
        Mistake("parts added", Fraction(25, 18), "The parts of a + bi are at right angles: square each, then add."),
        Mistake("gate ignored", Fraction(17, 18), "That is the chance without S, or with S after H. S comes first."),
        Mistake("lost sign", Fraction(5, 18), "That is the chance of 1, or the result with −i in place of S's i."),
        Mistake("gate ignored", Fraction(5, 9), "That is the chance of 0 before the H gate."),
        Mistake("missing normalisation", Fraction(13, 9), "Remember the factor 1/√2 in front of H."),
    ]
    compare.value(read.number(answer), Fraction(13, 18), mistakes, "Work out the amplitude of 0 first.")


@exercise(
    "11.density",
    "A density matrix",
    "easy",
    hints=[
        "The entry in row r and column c is amplitude r times the complex conjugate of amplitude c.",
        "The bra is the row (3/5, −4i/5). So the upper right entry is 3/5 times −4i/5.",
    ],
    takeaway="The diagonal holds the probabilities. The other two entries are conjugates, and hold the phase.",
)
def density(answer: Any) -> None:
    rho = density_matrix(vector([3, 4 * IMAG]) / 5)
    mistakes = [
        Mistake(
            "conjugate forgotten",
            matrix([[9, 12 * IMAG], [12 * IMAG, -16]]) / 25,
            "Your diagonal has a negative probability. The bra conjugates each amplitude: i becomes −i.",
        ),
        Mistake("ket conjugated", rho.T, "The conjugate is on the wrong side. It belongs to the column's amplitude."),
        Mistake(
            "diagonal only",
            matrix([[9, 0], [0, 16]]) / 25,
            "The diagonal is right. But a column times a row fills the other two entries as well.",
        ),
        Mistake(
            "phase dropped", abs(rho), "The sizes are right. Keep the i: the entries off the diagonal are complex."
        ),
    ]
    compare.value(read.matrix(answer, (2, 2)), rho, mistakes)


@exercise(
    "11.coefficients",
    "Pauli coefficients by hand",
    "easy",
    hints=[
        "Write out aI + bX + cY + dZ as one 2×2 matrix, and compare it with ρ entry by entry.",
        "The diagonal is a + d and a − d. The upper right entry is b − ci, because Y has −i there.",
    ],
    takeaway="I and Z share out the diagonal. X takes the real part of the other entries, and Y the imaginary part.",
)
def coefficients(answer: Any) -> None:
    got, rho = _coefficients(answer), dict(pauli_state(TILTED))
    for string in got:
        _string(string, 1)
    mistakes = [
        Mistake("sign of Y", rho | {"Y": -rho["Y"]}, "Only Y is wrong. Look again at which of its entries is −i."),
        Mistake("lost sign", rho | {"Z": -rho["Z"]}, "Only Z is wrong. Its +1 is the upper left entry."),
        Mistake(
            "missing normalisation",
            {string: 2 * value for string, value in rho.items()},
            "These are the traces. I has trace 2, so each coefficient is half of its trace.",
        ),
    ]
    for mistake in mistakes:
        if compare.same(got, mistake.result):
            raise Wrong(mistake.name, mistake.advice, {"Your answer": got})
    if any(not close(value.imag, 0) for value in got.values()):
        advice = "The coefficients of a state are real. The matrix Y brings its own i."
        raise Wrong("complex coefficient", advice, {"Your answer": got})
    for string, value in rho.items():
        if not compare.same(got.get(string, 0), value):
            name, advice = compare.usual_mistake(got.get(string, 0), value) or ("wrong value", "Compare it with ρ.")
            exhibits = {"Your sum, as a matrix": PauliSum(got).matrix} if got else {}
            raise Wrong(name, f"The coefficient of {string} is not right. {advice}", exhibits)


def _automaton(answer: Any, gate: Matrix, mistakes: list[Mistake], advice: Callable[[str], str]) -> None:
    """Accept the gate's Pauli automaton, as a dict. The `result` of a mistake is the gate that it describes."""
    wanted = _arrows(gate)
    qubits = len(next(iter(wanted)))
    got = {str(_string(key, qubits)): _string(image, qubits) for key, image in read.mapping(answer)}
    if got.keys() != wanted.keys():
        odd = min(got.keys() ^ wanted.keys())
        fault = f"has no arrow from `{odd}`" if odd in wanted else f"has the key `{odd}`"
        raise Wrong("wrong nodes", f"Your automaton {fault}. The keys are the {len(wanted)} strings without a sign.")
    wrong = [string for string in wanted if got[string] != wanted[string]]
    if not wrong:
        return
    exhibits = {"Your automaton": PauliAutomaton({string: PauliSum(got[string]) for string in wanted})}
    for mistake in mistakes:
        if got == _arrows(mistake.result):
            raise Wrong(mistake.name, mistake.advice, exhibits)
    for string in wrong:
        if got[string].unsigned != wanted[string].unsigned:
            raise Wrong("wrong arrow", f"The arrow from {string} leads to the wrong node. {advice(string)}", exhibits)
    if imaginary := [string for string in wrong if got[string].power % 2]:
        fault = f"Every weight is +1 or −1, but an i is left on your arrow from {imaginary[0]}."
        raise Wrong("complex weight", f"{fault} {advice(imaginary[0])}", exhibits)
    fault = f"All arrows lead to the right nodes, but the one from {wrong[0]} has the wrong sign."
    raise Wrong("lost sign", f"{fault} {advice(wrong[0])}", exhibits)


def _arrows(gate: Matrix) -> dict[str, Pauli]:
    return {string: image.as_pauli() for string, image in pauli_automaton(gate).items()}


@exercise(
    "11.s_automaton",
    "The automaton of S",
    "easy",
    hints=[
        "For each Pauli matrix P, multiply out S · P · S†. The adjoint S† has −i where S has i.",
        "S is T twice, so you can also follow two arrows in the lesson's automaton of T, and add up the paths.",
        "S is a quarter turn about the Z axis, which takes |+⟩ to |i⟩. Where does it take |i⟩?",
    ],
    takeaway="S is a quarter turn of the Bloch sphere. Two T gates split a path, and the split heals by interference.",
)
def s_automaton(answer: Any) -> None:
    mistakes = [
        Mistake("adjoint on the wrong side", adjoint(S), "This is the automaton of S†. Conjugation is S · P · S†."),
        Mistake("other gate", H, "This is the automaton of H, from the lesson. S leaves Z alone."),
    ]
    _automaton(answer, S, mistakes, lambda string: f"Multiply out S · {string} · S†, with −i in S†.")


@exercise(
    "11.cnot_automaton",
    "The automaton of CNOT",
    "medium",
    hints=[
        "Conjugation keeps products. First find the images of YI and IY, from Y = i·X·Z.",
        "YI = i·XI·ZI goes to i·XX·ZI = YX. Any other string is a product, such as XY = XI·IY.",
        "CNOT undoes itself, so each arrow has one back with the same sign. Only two arrows have a minus.",
    ],
    takeaway="Four arrows fixed all sixteen. On n qubits, 2n arrows describe a whole Clifford circuit.",
)
def cnot_automaton(answer: Any) -> None:
    def advice(string: str) -> str:
        if "I" not in string:
            return f"Write it as {string[0]}I · I{string[1]}, and multiply the two images letter by letter."
        return "Use Y = i·X·Z, and the lesson's table of products." if "Y" in string else "It is in the task."

    swapped = Mistake("reversed qubit order", SWAP @ CNOT @ SWAP, "Your control is the right letter. It is the left.")
    _automaton(answer, CNOT, [swapped], advice)


@exercise(
    "11.prepare",
    "Prepare a state from its strings",
    "medium",
    hints=[
        "−ZZ says that the two bits differ. Start from the Bell circuit, and see what one more gate does to its terms.",
        "S turns an X on its qubit into Y. The gates X and Z change only signs: each negates the other two letters.",
        "After the Bell circuit, X on one qubit gives the −ZZ. Then try S on either qubit.",
    ],
    takeaway="Clifford gates move the terms and change their signs. There are always four of them.",
)
def prepare(answer: Any) -> None:
    wanted = PauliSum({"II": 1, "XY": 1, "YX": -1, "ZZ": -1}) / 4
    circuit = read.circuit(answer, 2, gates=["h", "s", "sdg", "x", "y", "z"])
    got = pauli_state(circuit)
    if got == wanted:
        return
    exhibits = {"Your circuit": circuit, "Wanted": Code(repr(wanted)), "Got": Code(repr(got))}
    if got.keys() == wanted.keys():
        strings = " and ".join(string for string in wanted if got[string] != wanted[string])
        advice = f"The strings are right, but the signs of {strings} are not. An X or a Z gate changes only signs."
        raise Wrong("lost sign", advice, exhibits)
    if any(string.count("I") == 1 for string in got):
        advice = "A term with a single letter shows that a qubit has a state of its own. Entangle the two with a CNOT."
        raise Wrong("not entangled", advice, exhibits)
    advice = "Your qubits are entangled, but the letters differ. H and S change the letters on their own qubit."
    raise Wrong("wrong letters", advice, exhibits)


@exercise(
    "11.decompose",
    "Decompose a matrix",
    "medium",
    hints=[
        "Use the lesson's formula with the trace. `pauli_strings(n)` lists the strings, and 2ⁿ is `len(m)`.",
        "The matrix of a string is `kron(*[paulis[letter] for letter in string])`, or `Pauli(string).matrix`.",
        "n is `len(m).bit_length() - 1`, and the coefficient is `(p @ m).trace() / len(m)`.",
    ],
    takeaway="Every matrix has a Pauli decomposition. The coefficients are real if the matrix is its own adjoint.",
)
def own_decompose(answer: Any) -> None:
    squares = [density_matrix("0"), density_matrix(TILTED), S, matrix([[0, 1], [0, 0]]), CNOT]
    squares += [density_matrix(vector([1, 2 * IMAG, 0, -2]) / 3), kron(S, density_matrix("1"))]

    def scaled(factor: Callable[[int], Number]) -> Callable[[Matrix], PauliSum]:
        return lambda m: decompose(m) * factor(len(m))

    mistakes = [
        Mistake("missing normalisation", scaled(lambda size: size), "These are the traces. Divide each by 2ⁿ."),
        Mistake("halved only", scaled(lambda size: size // 2), "The factor ½ is for one qubit. For n it is 1/2ⁿ."),
        Mistake("reversed qubit order", lambda m: decompose(compare.reverse_qubits(m)), QUBIT_ORDER),
        Mistake(
            "sign of Y",
            lambda m: decompose(m.T),
            "Each Y has the wrong sign. Y has −i at the upper right, and the trace pairs entry (r, c) with (c, r).",
        ),
        Mistake(
            "entrywise product",
            lambda m: decompose(m * identity(len(m))),
            "You see only the diagonal. The matrix product is `@`, not `*`.",
        ),
        Mistake(
            "imaginary part dropped",
            lambda m: {string: value.real for string, value in decompose(m).items()},
            "This matrix is not its own adjoint, so its coefficients can be complex. Keep them so.",
        ),
    ]
    Function(answer, "m", _coefficients, [decompose]).agrees(decompose, [(m,) for m in squares], mistakes)


@exercise(
    "11.is_clifford",
    "Is this gate Clifford?",
    "medium",
    hints=[
        "Conjugate Pauli strings by the gate, and decompose each result. How many terms may it have?",
        "`decompose(u @ Pauli(string).matrix @ adjoint(u))` lists only the non-zero terms, so take its `len`.",
        "The answer is True if that length is 1 for all of `pauli_strings(n)`, where n is `len(u).bit_length() - 1`.",
    ],
    takeaway="Conjugation keeps products, so the 2n strings with a single X or Z would have been enough to try.",
)
def own_is_clifford(answer: Any) -> None:
    wire = identity(2)
    gates = [H, T, S, H @ T @ H, OMEGA * H @ S, matrix([[0.6, -0.8], [0.8, 0.6]]), CNOT, kron(wire, T), kron(T, wire)]
    gates += [CZ @ kron(H, S), Circuit(2).s(1, if_one=[0]).gates[0].full_matrix, X, SWAP]
    gates.append(CNOT @ kron(wire, T) @ CNOT)  # it keeps XX, YY and ZZ whole

    def trying(chosen: Callable[[str], bool], verdict: Callable[..., bool] = all) -> Callable[[Matrix], bool]:
        return lambda u: verdict(len(image) == 1 for string, image in pauli_automaton(u).items() if chosen(string))

    def without_adjoint(u: Matrix) -> bool:
        return all(len(decompose(u @ Pauli(s).matrix @ u)) == 1 for s in pauli_strings(width_of(len(u))))

    mistakes = [
        Mistake("Z only", trying(lambda s: set(s) <= set("IZ")), "This gate keeps Z whole, but it splits X. Try both."),
        Mistake("X only", trying(lambda s: set(s) <= set("IX")), "This gate keeps X whole, but it splits Z. Try both."),
        Mistake("one qubit only", trying(lambda s: s[1:] in ("", "I")), "This gate splits a letter on qubit 1."),
        Mistake(
            "any for all", trying(bool, any), "No gate splits I. For a Clifford gate, every string must stay whole."
        ),
        Mistake("equal letters only", trying(lambda s: len(set(s)) == 1), "This gate keeps XX whole, but splits XI."),
        Mistake(
            "gate decomposed",
            lambda u: len(decompose(u)) == 1,
            "That tests whether U is a Pauli string itself. Decompose U · P · U†, for each string P.",
        ),
        Mistake("adjoint forgotten", without_adjoint, "The last factor of U · P · U† is `adjoint(u)`."),
        Mistake(
            "minus refused",
            lambda u: all(list(image.values()) == [1] for image in pauli_automaton(u).values()),
            "A Clifford gate may give a string a minus sign, as H does to Y.",
        ),
    ]
    function = Function(answer, "u", read.boolean, [is_clifford, pauli_automaton])
    function.agrees(is_clifford, [(u,) for u in gates], mistakes)


def _pushed(string: str, circuit: Circuit, sign: Callable[[int, int], int] = int.__xor__) -> Pauli:
    """The image of a string. `sign` makes the new sign bit from the old one and the gate's."""
    letters, minus = Pauli(string).unsigned, int(string.startswith("-"))
    for gate in circuit:
        image = conjugate(letters, gate).as_pauli()
        letters, minus = image.unsigned, sign(minus, image.power // 2)
    return -letters if minus else letters


def _changed(circuit: Circuit, change: Callable[[Gate], Gate]) -> Circuit:
    return Circuit(circuit.qubits, map(change, circuit))


@exercise(
    "11.push",
    "Push a string through a circuit",
    "medium",
    hints=[
        "Keep a list of letters and a sign. For each gate, cut out the letters on `gate.qubits`, in that order.",
        "`RULES[gate.name][those letters]` is the image. Paste its letters back on the same qubits.",
        "If the image starts with a minus, flip your sign. `image[-len(gate.qubits):]` is its letters.",
    ],
    takeaway="One look-up for each gate, at any width. That is the heart of a Clifford simulator.",
)
def push(answer: Any) -> None:
    one, two = Circuit(1), Circuit(2)
    cases = [(letter, circuit) for circuit in (one.h(0), one.s(0)) for letter in "XYZ"]
    cases += [("Y", one.h(0).h(0)), ("Y", one.s(0).h(0)), ("-X", one.h(0)), ("-Y", one.h(0)), ("-Z", one)]
    cases += [("XZ", two.h(0)), ("XI", two.cnot(0, 1)), ("XZ", two.cnot(0, 1)), ("IX", two.cnot(1, 0))]
    cases += [(string, random_clifford(4, 12, seed)) for seed, string in enumerate(["XYZI", "-ZZYX", "YIIY", "-IXZY"])]
    cases += [("XYZIY" * 12, random_clifford(60, 150, seed)) for seed in (1, 2)]

    def turned_round(gate: Gate) -> Gate:
        return Gate("x", (max(gate.qubits),), (min(gate.qubits),)) if gate.if_one else gate

    mistakes = [
        Mistake(
            "lost sign", lambda s, c: _pushed(s, c).unsigned, "The letters are right. Keep track of the sign as well."
        ),
        Mistake("lost sign", lambda s, c: _pushed(s.lstrip("-"), c), "The string that you get may have a minus too."),
        Mistake("signs do not cancel", lambda s, c: _pushed(s, c, int.__or__), "Two minus signs make a plus."),
        Mistake(
            "sign overwritten",
            lambda s, c: _pushed(s, c, lambda _, new: new),
            "Only the last gate's sign survives. Multiply each new sign into the one that you have.",
        ),
        Mistake("gates in the wrong order", lambda s, c: _pushed(s, c[::-1]), "Take the gates from first to last."),
        Mistake(
            "control and target exchanged",
            lambda s, c: _pushed(s, _changed(c, turned_round)),
            "The control can be the later qubit. Take the letters in the order of `gate.qubits`.",
        ),
    ]
    function = Function(answer, "string circuit", lambda got: Code(_string(got)), [conjugate])
    function.agrees(conjugate, cases, mistakes)


def _projector(outcome: str, minus: int = -1) -> PauliSum:
    """The Kronecker product of (I + Z)/2 for a 0, (I − Z)/2 for a 1, and I for a *."""
    choices = {"0": [("I", 1), ("Z", 1)], "1": [("I", 1), ("Z", minus)], "*": [("I", 1)]}
    terms = (zip(*picks, strict=True) for picks in product(*map(choices.__getitem__, outcome)))
    total = PauliSum({"".join(letters): math.prod(signs) for letters, signs in terms})
    return total / len(total)


def _chance(circuit: Circuit, outcome: str, minus: int = -1) -> Number:
    return expectation(_projector(outcome, minus), circuit)


def _questions() -> list[tuple[Circuit, str]]:
    bell = Circuit(2).h(0).cnot(0, 1)
    cases = [(Circuit(1).h(0), "0"), (Circuit(1).x(0), "1"), (Circuit(1).h(0).t(0).h(0), "1"), (Circuit(2).x(0), "1*")]
    cases += [(bell, outcome) for outcome in ("**", "00", "01", "11")]
    cases += [(bell.t(0).h(0).h(1), "10"), (ghz(3).x(1), "101"), (ghz(3).h(2).t(2).h(2).t(1), "1*0")]
    wide = ghz(60).t(17).h(59).t(59).h(59).x(30)
    return [*cases, (wide, "0" + "*" * 29 + "1" + "*" * 28 + "1")]


@exercise(
    "11.outcome",
    "Any outcome, on sixty qubits",
    "challenge",
    hints=[
        "For one qubit, the chance of 0 is the expectation of ½(I + Z), and that of 1 the expectation of ½(I − Z). "
        "Measured qubits are not independent, so take the Kronecker product of these sums, not of the chances.",
        'For "1*0" that is ½(I − Z) ⊗ I ⊗ ½(I + Z) = ¼(III + IIZ − ZII − ZIZ). Build it as a dict, letter by letter.',
        "Take the dict through `circuit.inverse()` with `conjugate`. Add the coefficients of the strings of I and Z.",
    ],
    takeaway="k measured qubits and t T gates cost at most 2^(k+t) strings, however wide the circuit is.",
)
def outcome(answer: Any) -> None:
    def independent(circuit: Circuit, outcome: str) -> Number:
        alone = ("*" * at + bit + "*" * (len(outcome) - at - 1) for at, bit in enumerate(outcome) if bit != "*")
        return math.prod(_chance(circuit, each) for each in alone)

    def origins(circuit: Circuit, outcome: str) -> PauliSum:
        return conjugate(_projector(outcome), circuit.inverse())

    mistakes = [
        Mistake("independent qubits", independent, "You multiply the qubits' own chances. But they can be entangled."),
        Mistake("forwards", lambda c, o: _chance(c.inverse(), o), "Go from the outcome back to the start: invert."),
        Mistake("lost sign", lambda c, o: _chance(c, o, minus=1), "A measured 1 is ½(I − Z), with a minus sign."),
        Mistake(
            "missing normalisation", lambda c, o: _chance(c, o) * len(_projector(o)), "Each measured qubit brings a ½."
        ),
        Mistake(
            "every origin counted",
            lambda c, o: sum(origins(c, o).values()),
            "Only strings of I and Z are terms of the start state. Leave the others out.",
        ),
        Mistake("reversed qubit order", lambda c, o: _chance(c, o[::-1]), QUBIT_ORDER),
    ]
    function = Function(answer, "circuit outcome", read.number, [simulate.probability, expectation])
    function.agrees(_chance, _questions(), mistakes)
