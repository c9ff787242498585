"""The exercises of chapter 13."""

import math
import random
from collections.abc import Callable, Iterable
from functools import cache
from itertools import permutations, product
from typing import Any

from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate
from tutorlib.errors import TutorlibError
from tutorlib.exact import IMAG, OMEGA, ONE, Exact, abs2, equal, sqrt
from tutorlib.pauli import Pauli
from tutorlib.vectors import state
from tutorlib.verify import equivalent
from tutorlib.verify.hoare import holds, strongest_postcondition
from tutorlib.verify.routing import route
from tutorlib.verify.synthesis import shortest_clifford, shortest_cnot

TITLE = "Verification"

TOFFOLI = Circuit(3).toffoli(0, 1, 2)


def _cnot_circuit(answer: Any, qubits: int | range, gates: list[str], may_be_empty: bool = False) -> Circuit:
    """A circuit of these gates without controls, and of CNOTs."""
    circuit = read.circuit(answer, qubits, [*gates, "x"], 1, may_be_empty)
    for gate in circuit:
        if gate.if_zero or (gate.name != "x" if gate.if_one else gate.name not in gates):
            raise Wrong("gate not allowed", f"`{gate!r}` is not one of the gates that this task allows.")
    return circuit


def _is_equivalent(circuit: Circuit, wanted: Circuit, mistakes: Iterable[Mistake] = ()) -> None:
    """Accept a circuit that is equivalent to `wanted`. Otherwise show a witness, and what each makes of it."""
    result = equivalent(circuit, wanted)
    if result.witness is None:
        return
    exhibits: dict[str, object] = {"Your circuit": circuit, "Witness": Code(result.input or repr(result.witness))}
    if circuit.qubits <= 4:
        exhibits |= {"Wanted": state(result.witness + wanted), "Got": state(result.witness + circuit)}
    for mistake in mistakes:
        if equivalent(circuit, mistake.result):
            raise Wrong(mistake.name, mistake.advice, exhibits)
    if "+" in (result.input or ""):
        advice = "The bits come out right on this input, but a relative phase does not. "
        advice += "Check each phase gate, and each CNOT between Hadamards."
        raise Wrong("wrong phase", advice, exhibits)
    raise Wrong("not equivalent", "Follow this input gate by gate, with `state(circuit[:k], bits)`.", exhibits)


@exercise(
    "13.trace",
    "A trace by hand",
    "easy",
    hints=[
        "All these gates are diagonal. Write down the four diagonal entries of U, and those of V.",
        "U has 1, 1, i, −i. V† has the complex conjugates of V's entries. Multiply place by place, and add.",
    ],
    takeaway="Four entries of size 1 reach the size 4 only if they all point the same way.",
)
def trace(answer: Any) -> None:
    mistakes = [
        Mistake("gate not inverted", 3 + IMAG, "That is the trace of V·U. In V†, the entry i becomes −i."),
        Mistake("circuits exchanged", 1 - IMAG, "That is the trace of U†·V. It is V that runs backwards."),
        Mistake("second circuit ignored", 2, "That is the trace of U alone, or a squared size. Give the sum itself."),
        Mistake("size for trace", sqrt(2), "That is the size of the trace. Give the complex number itself."),
        Mistake("average for sum", (1 + IMAG) / 4, "That is the average of the diagonal. The trace is its sum."),
        Mistake("traces multiplied", 6 - 2 * IMAG, "Multiply the matrices first, and take the trace last."),
    ]
    compare.value(read.number(answer), 1 + IMAG, mistakes, "List the diagonals of U and V† first.")


@exercise(
    "13.witness",
    "Catch a cheap Toffoli",
    "easy",
    hints=[
        "Print `state(cheap, bits)` for all eight bit strings, and look at the signs.",
        "One string gets a minus sign. On its own that is a global phase, so it needs company.",
        "Prepare a superposition of 101 and a string that differs from it in one bit.",
    ],
    takeaway="A truth table cannot see phases. One qubit in superposition is always enough to show them.",
)
def witness(answer: Any) -> None:
    circuit = _cnot_circuit(answer, 3, ["x", "h"])
    if any(gate.controls for gate in circuit) or sum(gate.name == "h" for gate in circuit) > 1:
        raise Wrong("gate not allowed", "Use only `x` gates without controls, and at most one `h`.")
    cheap = TOFFOLI.z(2, if_one=[0], if_zero=[1])
    right, got = state(circuit + TOFFOLI), state(circuit + cheap)
    if not compare.same_state(got, right):
        return
    exhibits = {"Your input": state(circuit), "After Toffoli": right, "After cheap": got}
    if not equal(got, right):
        advice = "You have found the string. But a sign on the whole state is a global phase. Add a second string."
        raise Wrong("global phase", advice, exhibits)
    if all(gate.name == "x" for gate in circuit):
        raise Wrong("basis state", "The truth tables agree, so no bit string is a witness. Use the `h`.", exhibits)
    raise Wrong("fault not reached", "Both circuits treat these two strings alike. Try all eight.", exhibits)


def _condition(answer: Any) -> list[Pauli]:
    wanted, strings = 'a list of Pauli strings such as `["XYZ", "-ZZI"]`', []
    for item in read.items(answer, wanted):
        try:
            strings.append(Pauli(item))
        except TutorlibError:
            read.refuse(item, 'a Pauli string such as `"-ZZI"`')
        if strings[-1].qubits != 3:
            raise Wrong("wrong size", f"`{strings[-1]}` does not have three letters. Write I for an idle qubit.")
        if strings[-1].power % 2:
            raise Wrong("imaginary factor", f"`{strings[-1]}` leaves no state unchanged. Factors i come in pairs.")
    return strings


@exercise(
    "13.postcondition",
    "The strongest postcondition",
    "medium",
    hints=[
        "Take each string on its own through the four gates, from left to right. Its sign travels with it.",
        "After the H, the first string is XZI. The CNOT turns XZ into XX·ZZ = (X·Z)⊗(X·Z), and X·Z is −iY.",
        "In the last CNOT, qubit 2 is the control. A Y there puts an X on qubit 1, and a Y on qubit 1 puts a Z on 2.",
    ],
    takeaway="Two short strings describe infinitely many states, and a Clifford gate keeps them short.",
)
def postcondition(answer: Any) -> None:
    got, nothing = _condition(answer), Circuit(3)
    pre, circuit = ["ZZI", "-IIX"], Circuit(3).h(0).cnot(0, 1).s(2).cnot(2, 1)
    wanted, exhibits = strongest_postcondition(pre, circuit), {"Your answer": Code(", ".join(map(str, got)))}

    def means(other: Iterable[Pauli]) -> bool:
        return holds(other, nothing, got) and holds(got, nothing, other)

    if means(wanted):
        return
    if holds(wanted, nothing, got):
        raise Wrong("too weak", "All of this is true afterwards, but more is. Follow both strings.", exhibits)
    slips = [
        Mistake("gates in the wrong order", Circuit(3, circuit.gates[::-1]), "Start with the leftmost gate."),
        Mistake("circuit run backwards", circuit.inverse(), "That is U†·P·U. Go forwards, from the first gate."),
        Mistake("control and target exchanged", circuit[:3].cnot(1, 2), "In `cnot(2, 1)`, qubit 2 is the control."),
        Mistake("circuit ignored", nothing, "That is the precondition. Take it through the gates."),
    ]
    for slip in slips:
        if means(strongest_postcondition(pre, slip.result)):
            raise Wrong(slip.name, slip.advice, exhibits)
    if any(map(means, product(*((string, -string) for string in wanted)))):
        raise Wrong("lost sign", "The letters are right, but a sign is not. Remember that (−i)·(−i) = −1.", exhibits)
    false = next(string for string in got if not holds(wanted, nothing, [string]))
    raise Wrong("does not hold", f"The precondition does not guarantee `{false}` after the circuit.", exhibits)


def _hasty(circuit: Circuit) -> Circuit:
    """The worksheet's faulty optimiser."""
    kept: list[Gate] = []
    for gate in circuit:
        last = max((at for at, earlier in enumerate(kept) if earlier.targets[0] in gate.qubits), default=None)
        if last is not None and kept[last] == gate.inverse():
            del kept[last]
        else:
            kept.append(gate)
    return Circuit(circuit.qubits, kept)


@exercise(
    "13.find_bug",
    "Find the bug in an optimiser",
    "medium",
    hints=[
        "Which earlier gates does `in_the_way` overlook, although they share a qubit with `gate`?",
        "It looks only at their targets. So it lets a gate pass the control of a CNOT. Which gates may not do that?",
        "Three gates are enough: a gate that changes a bit, a CNOT that reads this bit, and the first gate again.",
    ],
    takeaway="A rule can be right on most circuits and wrong on three gates. So check every run.",
)
def find_bug(answer: Any) -> None:
    circuit = _cnot_circuit(answer, range(1, 4), ["h", "x", "z", "s", "sdg", "t", "tdg"])
    if len(circuit) > 6:
        raise Wrong("too many gates", f"Use at most six gates, and not {len(circuit)}. A small example explains more.")
    output = _hasty(circuit)
    exhibits = {"Your circuit": circuit, "After hasty": output}
    if len(output) == len(circuit):
        advice = "`hasty` leaves this circuit as it is. Tempt it with a gate and its inverse."
        raise Wrong("nothing removed", advice, exhibits)
    if equivalent(circuit, output):
        advice = "`hasty` removes gates here, and is right to. Put a gate between them that they do not commute with."
        raise Wrong("removal is sound", advice, exhibits)


@exercise(
    "13.minimal",
    "A minimal circuit",
    "medium",
    hints=[
        "There are four parts: four CNOTs, a CNOT among four Hadamards, a swap, and the last gate.",
        "The first part is one CNOT from qubit 0 to 2. The second is a CNOT upside down. A swap is three CNOTs.",
        "Write the swap so that it starts with `cnot(2, 0)`. Then four gates cancel.",
    ],
    takeaway="Sometimes a circuit must grow before it can shrink. A peephole optimiser never tries that.",
)
def minimal(answer: Any) -> None:
    circuit, wanted = _cnot_circuit(answer, 3, ["h", "s"]), Circuit(3).cnot(2, 0).cnot(0, 1)
    mistakes = [
        Mistake("gates in the wrong order", wanted.inverse(), "These gates do not commute. Try the other order."),
        Mistake("control and target exchanged", Circuit(3).cnot(0, 2).cnot(0, 1), "One CNOT is upside down."),
        Mistake("swap forgotten", Circuit(3).cnot(0, 2).cnot(2, 0).cnot(0, 1), "This leaves out the swap."),
    ]
    _is_equivalent(circuit, wanted, mistakes)
    if len(circuit) > len(wanted):
        advice = f"This is equivalent, with {len(circuit)} gates. Fewer will do."
        raise Wrong("not minimal", advice, {"Your circuit": circuit})


@exercise(
    "13.phase_code",
    "Decode the phase-flip code",
    "medium",
    hints=[
        "First make it work without an error: undo the encoder.",
        "H·Z·H = X. What has the error become once the Hadamards are undone?",
        "Three Hadamards, and then the lesson's decoder.",
    ],
    takeaway="A phase flip is a bit flip, seen through Hadamards. Four Hoare triples prove your decoder right.",
)
def phase_code(answer: Any) -> None:
    decoder = read.circuit(answer, 3, ["h", "x", "z"], 2)
    if len(decoder) > 40:
        raise Wrong("too many gates", f"The checker reads up to 40 gates here, and yours has {len(decoder)}.")
    encode, bell = Circuit(3).cnot(0, 1).cnot(0, 2).h(0).h(1).h(2), ["XIIX", "ZIIZ"]
    for qubit in (None, 0, 1, 2):
        whole = (encode if qubit is None else encode.z(qubit)) + decoder
        if holds([*bell, "IZII", "IIZI"], whole.beside(Circuit(1)), bell):
            continue
        exhibits = {"Encoder, error and decoder": whole}
        if qubit is not None:
            advice = f"A Z on qubit {qubit} spoils the data. Work out its syndrome, and repair on just that one."
            raise Wrong("error not corrected", advice, exhibits)
        if all(gate.name != "h" for gate in decoder):
            raise Wrong("Hadamards not undone", "The encoder ends with Hadamards. Undo them first.", exhibits)
        advice = "Even without an error, qubit 0 does not come back. Undo the encoder's gates, last gate first."
        raise Wrong("encoder not undone", advice, exhibits)


@exercise(
    "13.toffoli",
    "Toffoli from seven T gates",
    "medium",
    hints=[
        "A Toffoli is a Z with two controls, between two Hadamards on the target. That Z multiplies by ω^(4abc).",
        "For each of the seven terms: put its XOR on a wire with CNOTs, apply `t` for a plus or `tdg` for a minus, "
        "and undo the CNOTs.",
        "The term −(a ⊕ c) is `.cnot(0, 2).tdg(2).cnot(0, 2)`. The last term needs two CNOTs on each side.",
    ],
    takeaway="Clifford gates and T can do all that Toffoli and H can, at seven T gates for each Toffoli.",
)
def toffoli(answer: Any) -> None:
    circuit = _cnot_circuit(answer, 3, ["h", "s", "sdg", "t", "tdg"])
    core = Circuit(3).z(2, if_one=[0, 1])
    mistakes = [
        Mistake("Hadamards forgotten", core, "The phases are right: this is Z with two controls. Turn Z into X."),
        Mistake("Hadamards forgotten", Circuit(3).h(2) + core, "The target needs an H at the end too."),
        Mistake("Hadamards forgotten", core.h(2), "The target needs an H at the start too."),
        Mistake("reversed qubit order", Circuit(3).toffoli(1, 2, 0), f"The target is qubit 2. {QUBIT_ORDER}"),
    ]
    for control, target in permutations(range(3), 2):
        result = Circuit(3).h(2) + core.cnot(control, target).h(2)
        advice = f"After the last T gate, wire {target} still holds an XOR with wire {control}. Undo that CNOT."
        mistakes.append(Mistake("wire not restored", result, advice))
    _is_equivalent(circuit, TOFFOLI, mistakes)
    if (count := sum(gate.name in ("t", "tdg") for gate in circuit)) > 7:
        advice = f"This is a Toffoli, with a T-count of {count}. Use one T gate for each term, and `s` for two."
        raise Wrong("too many T gates", advice, {"Your circuit": circuit})


def _is_shuffled(got: Circuit, wanted: Circuit) -> bool:
    """Whether `got` is `wanted`, followed by a change in the order of the wires."""
    n, rest = got.qubits, wanted.inverse() + got
    singles = {letter: ["I" * q + letter + "I" * (n - 1 - q) for q in range(n)] for letter in "XZ"}
    try:
        return all(set(map(str, strongest_postcondition(each, rest))) == set(each) for each in singles.values())
    except TutorlibError:
        return False


@exercise(
    "13.route",
    "Route onto a line",
    "medium",
    hints=[
        "Only a CNOT between distant wires needs work. Walk its control towards the target, one swap at a time.",
        "A swap of a and b is `cnot(a, b).cnot(b, a).cnot(a, b)`. The control may be above or below the target.",
        "Collect the swaps in a circuit `walk`. Then add `walk`, the CNOT between neighbours, and `walk.inverse()`.",
    ],
    takeaway="A line can run any circuit. The price is extra gates, in proportion to the distance.",
)
def on_a_line(answer: Any) -> None:
    rng = random.Random(13)
    circuits = [Circuit(2).h(0).t(1), Circuit(2).cnot(1, 0), Circuit(3).cnot(0, 2), Circuit(3).cnot(2, 0)]
    circuits += [Circuit(4).cnot(0, 3), Circuit(4).cnot(3, 0), Circuit(3).h(0).cnot(0, 2).t(1).t(0).cnot(1, 2)]
    for n in (4, 5, 6):
        pairs = [rng.sample(range(n), 2) for _ in range(3)]
        circuits.append(Circuit(n, [gate for c, t in pairs for gate in Circuit(n).h(c).cnot(c, t).t(t)]))
    function = Function(answer, "circuit", read.circuit, [route, shortest_cnot, shortest_clifford])
    for circuit in circuits:
        got = function(circuit)
        try:
            _cnot_circuit(got, circuit.qubits, ["h", "t"])
            for gate in got:
                if max(gate.qubits) - min(gate.qubits) > 1:
                    raise Wrong("not neighbours", f"`{gate!r}` joins distant wires.", {"Your circuit": got})
            if not equivalent(got, circuit) and _is_shuffled(got, circuit):
                advice = "The gates are right, but the qubits end on other wires. Undo the swaps, last swap first."
                raise Wrong("qubits left swapped", advice, {"Your circuit": got})
            _is_equivalent(got, circuit)
        except Wrong as wrong:
            raise Wrong(wrong.mistake, wrong.message, {"Input circuit": circuit} | wrong.exhibits) from None


Wires = tuple[frozenset[int], ...]


@cache
def _distances(n: int, line: bool = False) -> dict[Wires, int]:
    """All that CNOTs can leave on n wires, nearest first, with the number of gates."""
    queue = [tuple(frozenset([wire]) for wire in range(n))]
    distances = {queue[0]: 0}
    for wires in queue:
        for control, target in permutations(range(n), 2):
            after = (*wires[:target], wires[target] ^ wires[control], *wires[target + 1 :])
            if after not in distances and (not line or abs(control - target) == 1):
                distances[after] = distances[wires] + 1
                queue.append(after)
    return distances


@exercise(
    "13.fewest",
    "A swap needs three CNOTs",
    "medium",
    hints=[
        "Keep the set of all that k gates can reach. Start from each wire holding its own input, with k = 0.",
        "A CNOT replaces the target's set by `wires[target] ^ wires[control]`. To go into a set, the wires must be a "
        "tuple of `frozenset`s.",
        "While the goal is not in your set, replace the set by all results of one more CNOT, and add 1 to k.",
    ],
    takeaway="A search that misses nothing is a proof: no circuit of two CNOTs is a swap.",
)
def fewest(answer: Any) -> None:
    def least(wanted: list[set[int]], line: bool = False) -> int:
        return _distances(len(wanted), line)[tuple(map(frozenset, wanted))]

    goals = [*_distances(2), *list(_distances(3))[2::11], list(_distances(3))[-1]]
    mistakes = [
        Mistake("off by one", lambda wanted: least(wanted) + 1, "Wires that stay as they are need 0 gates."),
        Mistake("neighbours only", lambda wanted: least(wanted, True), "Here a CNOT may join any two wires."),
        Mistake(
            "inputs counted",
            lambda wanted: sum(len(inputs ^ {wire}) for wire, inputs in enumerate(wanted)),
            "A CNOT adds all that its control holds by then, and not one input. Search through the circuits.",
        ),
    ]
    function = Function(answer, "wanted", read.whole, [shortest_cnot, shortest_clifford])
    function.agrees(least, [([set(inputs) for inputs in goal],) for goal in goals], mistakes)


class _Total:
    """The sums of the diagonal of a miter that is one gate, times a global phase. It counts its calls."""

    def __init__(self, miter: Circuit, phase: Exact = ONE) -> None:
        self.miter, self.phase, self.calls, self.limit = miter, phase, 0, 3 * miter.qubits + 3

    def __call__(self, pattern: str) -> Exact:
        self.calls += 1
        if self.calls > self.limit:
            raise TutorlibError(f"total may be called at most {self.limit} times.")
        if not isinstance(pattern, str) or len(pattern) != self.miter.qubits or set(pattern) - set("01*"):
            raise TutorlibError(f"A pattern here is a string of {self.miter.qubits} characters, each 0, 1 or *.")
        return self.sum(pattern)

    def sum(self, pattern: str) -> Exact:
        result = ONE * 2 ** pattern.count("*")
        for gate, bit in product(self.miter, (0, 1)):
            fixed = gate.controls | {gate.targets[0]: bit}
            if all(pattern[q] in ("*", str(value)) for q, value in fixed.items()):
                strings = math.prod(2 for q, letter in enumerate(pattern) if letter == "*" and q not in fixed)
                result += strings * (gate.matrix[bit, bit] - 1)
        return self.phase * result

    def __repr__(self) -> str:
        small = repr(self.miter) if self.miter.qubits < 10 else f"one gate on {self.miter.qubits} qubits"
        return f"the sums of {small}" + (f", times {self.phase}" if self.phase != 1 else "")


def _letters(answer: Any) -> str | None:
    if answer is not None and (not isinstance(answer, str) or set(answer) - set("01+")):
        read.refuse(answer, "`None` or a string of 0, 1 and +", "Replace each * that is left by a bit.")
    return None if answer is None else "".join(answer)


def _fault(got: str | None, total: Callable[[str], Exact], n: int) -> tuple[str, str] | None:
    """What is wrong with the result of a search, if anything."""
    if abs2(total("*" * n)) == 4**n:
        if got is None:
            return None
        if total("0" * n) != 1:
            return "global phase", "This miter is I times a phase. Compare the size of a sum, and not the sum."
        return "false alarm", "This miter is I, so return `None`. With k stars, a full sum has `abs2` equal to 4ᵏ."
    if got is None:
        if n > 50:
            return "rounded too early", "One entry in 2⁶⁰ is wrong, and floats cannot see that. Compare with `abs2`."
        return "difference missed", "The trace of this miter is short, so there is a witness."
    if len(got) != n or got.count("+") > 1:
        return "wrong size", f"Give {n} characters, with at most one +. Fill up with zeros."
    low, high = (total(got.replace("+", bit)) for bit in "01")
    if "+" not in got:
        advice = "This string comes back with a phase at most. If neither half is short, put a + there."
        return ("basis state", advice) if abs2(low) == 1 else None
    if abs2(low) != 1 or abs2(high) != 1:
        return "stopped too early", "An entry here has a size below 1. Use a + only if neither half is short."
    return ("same phase", "Both entries are the same. Put the + where the halves differ.") if low == high else None


@exercise(
    "13.find_witness",
    "Find a witness by counting",
    "challenge",
    hints=[
        "Write a helper that says whether a pattern with k stars is short: `abs2(total(pattern)) != 4**k`.",
        "If the pattern of n stars is not short, return `None`. Otherwise fix the bits from left to right, so that "
        "the pattern stays short.",
        "If neither 0 nor 1 keeps it short, put a + there, and fill up with zeros.",
    ],
    takeaway="About 2n counts found one input among 2⁶⁰. A method that decides can nearly always be made to explain.",
)
def find_witness(answer: Any) -> None:
    rng = random.Random(13)
    ones = [q for q in range(59) if rng.random() < 0.5]
    wide = {"if_one": ones, "if_zero": [q for q in range(59) if q not in ones]}
    totals = [_Total(Circuit(1)), _Total(Circuit(1), OMEGA), _Total(Circuit(1).x(0)), _Total(Circuit(1).z(0))]
    miters = [Circuit(2).cnot(0, 1), Circuit(2).t(0), Circuit(2).s(1), Circuit(2).cz(0, 1), Circuit(3).h(1, if_one=2)]
    miters += [Circuit(4).x(0, if_one=[1, 3], if_zero=2), Circuit(4).t(2, if_one=1, if_zero=0), Circuit(60)]
    miters += [Circuit(60).t(59, **wide), Circuit(60).x(59, **wide)]
    totals += [_Total(miter, (ONE, IMAG, -ONE)[at % 3]) for at, miter in enumerate(miters)]
    function = Function(answer, "total n", _letters)
    for total in totals:
        n = total.miter.qubits
        try:
            got = function(total, n)
        except Wrong as wrong:
            if total.calls <= total.limit:
                raise
            advice = f"You may call `total` {total.limit} times here. Fix one bit after another, and never go back."
            raise Wrong("too many counts", advice, wrong.exhibits) from None
        if fault := _fault(got, total.sum, n):
            raise Wrong(*fault, function.inputs((total, n)) | {"Got": got})
