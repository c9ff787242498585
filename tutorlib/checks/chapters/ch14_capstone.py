"""The exercises of chapter 14."""

import random
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Wrong
from tutorlib.choose import work
from tutorlib.circuits import Circuit, Gate
from tutorlib.circuits.families import adder, brickwork, ghz, spread
from tutorlib.diagrams import state_diagram
from tutorlib.errors import TooLargeError, TutorlibError, brief
from tutorlib.pauli import pauli_state
from tutorlib.vectors import state
from tutorlib.verify import equivalent

TITLE = "Which method wins?"


@exercise(
    "14.memory",
    "How far does a vector go?",
    "easy",
    hints=[
        "First find how many amplitudes fit. Then ask how many qubits have no more amplitudes than that.",
        "Find the largest n with 16·2ⁿ ≤ 10¹¹. It helps that 2¹⁰ is about a thousand.",
    ],
    takeaway="Each qubit doubles the vector, so no computer takes it much past 50 qubits.",
)
def memory(answer: Any) -> None:
    mistakes = [
        Mistake("rounded up", 33, "That vector is a little too large. Round down."),
        Mistake("one byte each", 36, "That would fit if an amplitude took one byte. It takes 16."),
        Mistake("bits for bytes", 35, "An amplitude takes 16 bytes, not 16 bits."),
        Mistake("matrix for vector", 16, "That is the limit for a matrix, with 4ⁿ entries. A state has 2ⁿ."),
        Mistake("amplitudes for qubits", 10**11 // 16, "So many amplitudes fit. How many qubits is that?"),
    ]
    compare.value(read.whole(answer), 32, mistakes, "The vector of n qubits takes 16·2ⁿ bytes.")


@exercise(
    "14.read_file",
    "Read a file by hand",
    "easy",
    hints=[
        "List the five qubits in the order in which they are declared, and update that string line by line.",
        "`x a;` flips both qubits of `a`. `cx b, a;` is two gates: from `b[0]` to `a[0]`, and from `b[1]` to `a[1]`.",
        "In `mix`, u is `a[0]`, v is `b[1]` and w is `spare[0]`. The last qubit of a gate is its target.",
    ],
    takeaway="Registers, broadcasts and definitions are only shorthand. Underneath is a plain list of gates.",
)
def read_file(answer: Any) -> None:
    mistakes = {
        "10010": ("reversed qubit order", QUBIT_ORDER),
        "00011": ("registers out of order", "Registers go in the order of their declarations, and `b` comes first."),
        "01101": ("half a definition", "`mix` has two gates. Its CNOT runs after the Toffoli has changed w."),
        "01100": ("definition not applied", "That is the string before the last line. Now apply the body of `mix`."),
        "10110": ("control and target exchanged", "In `cx b, a;` the controls are in `b`, and the targets in `a`."),
        "01011": ("broadcast missed", "`cx b, a;` is one CNOT for each index. The one from `b[1]` fires."),
    }
    if (bits := read.bits(answer, 5)) != "01001":
        advice = "Start from 00000, for `b[0]`, `b[1]`, `a[0]`, `a[1]` and `spare[0]`. Update it line by line."
        raise Wrong(*mistakes.get(bits, ("wrong value", advice)), {"Your answer": bits})


@exercise(
    "14.mend_file",
    "Mend a file",
    "easy",
    hints=[
        "Paste the file into `qasm.parse`, mend the line that it names, and repeat.",
        "Indices start at 0, and a qubit may be measured only after its last gate.",
        "Once it reads, look at the picture. Which end of each CNOT is the control?",
    ],
    takeaway="A file that reads without an error can still be the wrong circuit.",
)
def mend_file(answer: Any) -> None:
    from tutorlib.circuits import qasm

    if not isinstance(answer, str):
        read.refuse(answer, "the text of a file", "Hand in the string itself, between triple quotes.")
    try:
        circuit = read.circuit(qasm.parse(str(answer), "Your file"), 4, may_be_empty=True)
    except TutorlibError as error:
        raise Wrong("file refused", str(error)) from None
    if not compare.same_state(got := state(circuit), wanted := state(ghz(4))):
        exhibits = {"Your circuit": circuit, "Wanted": wanted, "Got": got}
        if any(gate.if_one for gate in circuit) and compare.same_state(got, state(Circuit(4).h(0))):
            raise Wrong("control and target exchanged", "The file reads, but none of its CNOTs ever fires.", exhibits)
        raise Wrong("wrong state", "The file reads, but it prepares another state.", exhibits)


_WINNERS = {"A": "wmc", "B": "vector", "C": "pauli", "D": "qmdd"}
_OBJECTIONS = {
    ("A", "vector"): ("too wide for a vector", "A has 500 qubits, so its vector has 2⁵⁰⁰ amplitudes."),
    ("C", "vector"): ("too wide for a vector", "C has 80 qubits, so its vector has 2⁸⁰ amplitudes."),
    ("D", "vector"): ("too wide for a vector", "D has 40 qubits, so its vector would fill 16,000 GB."),
    ("A", "pauli"): ("too many strings", "A has hundreds of T gates, and measures every qubit."),
    ("B", "pauli"): ("too many strings", "B has thousands of T gates, and each can double the strings."),
    ("D", "pauli"): (
        "too many strings",
        "A Z with 39 controls is far from Clifford: it splits a string into very many.",
    ),
    ("B", "wmc"): ("not thin", "B is deep, so its tables grow as large as a vector, and each row costs far more."),
    ("C", "wmc"): ("not thin", "In C, thousands of gates cross every cut. What is special about nearly all of them?"),
    ("D", "wmc"): ("not thin", "In D, each Z ties all 40 qubits together, and tables do not merge equal rows."),
    ("B", "qmdd"): ("nothing to merge", "The states of B are random, so a diagram finds nothing to merge."),
    ("C", "qmdd"): ("nothing to merge", "Random Clifford gates entangle the top with the bottom, as a cluster does."),
}


def _letter(answer: Any) -> str:
    if not isinstance(answer, str) or answer.strip().upper() not in _WINNERS:
        read.refuse(answer, 'one of the letters "A", "B", "C" and "D"')
    return str(answer).strip().upper()


@exercise(
    "14.predict",
    "Predict the winner",
    "medium",
    hints=[
        "Start with the method that is easiest to rule out. For which circuit would a vector fit in memory?",
        "Which has few gates that are not Clifford? Which is thin? Which is like one of the lesson's families?",
    ],
    takeaway="Look at the width, the depth and the gates that are not Clifford. The number of gates says little.",
)
def predict(answer: Any) -> None:
    given = {}
    for letter, method in read.mapping(answer, "a dict from letters to methods"):
        if not isinstance(method, str) or method.strip().lower() not in _WINNERS.values():
            read.refuse(method, 'one of "vector", "wmc", "qmdd" and "pauli"')
        given[_letter(letter)] = str(method).strip().lower()
    if missing := sorted(_WINNERS.keys() - given.keys()):
        raise Wrong("wrong size", f"Give a method for each of the four circuits. {missing[0]} has none.")
    for pair, objection in _OBJECTIONS.items():
        if pair in given.items():
            raise Wrong(*objection)
    if given != _WINNERS:
        raise Wrong("method used twice", "A QMDD might cope with A, but another method suits it. Use each one once.")


def _short_circuit(answer: Any, qubits: int, gates: list[str]) -> Circuit:
    circuit = read.circuit(answer, qubits, gates, controls=1)
    for gate in circuit:
        if gate.if_zero or bool(gate.if_one) != (gate.name == "x"):
            raise Wrong("gate not allowed", f"`{gate!r}` is not one of the gates that this task allows.")
    if len(circuit) > 12:
        raise Wrong("too many gates", f"The task allows 12 gates, and your circuit has {len(circuit)}.")
    return circuit


@exercise(
    "14.defeat_qmdd",
    "Defeat the QMDD",
    "medium",
    hints=[
        "A level is wide if the diagram must remember many of the bits above it. Make the bottom depend on the top.",
        "One Bell pair costs two gates, and doubles every level between its two qubits.",
        "Make six Bell pairs that all cross the middle of the circuit.",
    ],
    takeaway="Twelve Clifford gates are enough. A QMDD pays for all the entanglement that crosses a level.",
)
def defeat_qmdd(answer: Any) -> None:
    circuit = _short_circuit(answer, 12, ["h", "x"])
    if (size := state_diagram(circuit).size) > 150:
        return
    found, exhibits = f"Your state's QMDD has {size} nodes.", {"Your circuit": circuit}
    if size == 12:
        advice = "It is a product state. A CNOT entangles if its control is in superposition and its target is 0."
        raise Wrong("no entanglement", f"{found} {advice}", exhibits)
    if sum(gate.name == "h" for gate in circuit) < 6:
        advice = "Each H can at most double the strings in the state, and so the width of a level. You need more."
        raise Wrong("too few strings", f"{found} {advice}", exhibits)
    advice = "No level has to remember much. Let more of the pairs cross one and the same level."
    raise Wrong("too little crosses", f"{found} {advice}", exhibits)


@exercise(
    "14.defeat_pauli",
    "Defeat the Pauli basis",
    "medium",
    hints=[
        "A QMDD with one node per qubit is a product state. So find one qubit with many strings, and repeat it.",
        "T leaves I and Z alone. It splits X and Y, so the qubit must hold one of those first.",
    ],
    takeaway="What is hard depends on the description: this state is not even entangled.",
)
def defeat_pauli(answer: Any) -> None:
    circuit = _short_circuit(answer, 6, ["h", "s", "t", "x"])
    strings, nodes, exhibits = len(pauli_state(circuit)), state_diagram(circuit).size, {"Your circuit": circuit}
    if strings == 2**6 and not any(gate.name == "t" for gate in circuit):
        raise Wrong("only Clifford gates", "Clifford gates keep the 64 strings of |000000⟩ at 64.", exhibits)
    if strings == 2**6:
        raise Wrong("T has no effect", "There are still 64 strings. A T splits only an X or a Y on its wire.", exhibits)
    if nodes > 6:
        raise Wrong("entangled", f"Your state's QMDD has {nodes} nodes. For 6, it must be a product state.", exhibits)
    if strings <= 500:
        raise Wrong("too few strings", f"Your state has {strings} strings. Make every qubit contribute.", exhibits)


@exercise(
    "14.rescue_adder",
    "Rescue the adder",
    "medium",
    hints=[
        "Wires that share gates should be close in the order. Draw `adder(2)`, and see which wires those are.",
        "Column k of the addition is on wires k and k + 5. Its carry comes from wire k + 1, or for the last from 10.",
        "Alternate the bits of a and b. Then try both ways round: which column goes first, and which bit in it?",
    ],
    takeaway="The same circuit is exponential in one order and linear in another. A counter finds its own order.",
)
def rescue_adder(answer: Any) -> None:
    order = [read.whole(wire) for wire in read.items(answer, "a list of 11 wires", 11)]
    if sorted(order) != list(range(11)):
        raise Wrong("not an order", f"List each of the wires 0 to 10 once. `{brief(order)}` does not.")

    def peak(place: Callable[[int], int]) -> int:
        moved = [gate.moved(place) for gate in (*spread(10), *adder(5))]
        return work(Circuit(11, moved), "*" * 11, "qmdd", limit=2**11) or 2**11

    if (nodes := peak(order.index)) <= 40:
        return
    found = f"In your order the diagram reaches {nodes} nodes."
    if peak(order.__getitem__) <= 40:
        raise Wrong("places for wires", f"{found} You gave each wire's place. Give the wire at each place instead.")
    if any(abs(order.index(k) - order.index(k + 5)) > 1 for k in range(5)):
        raise Wrong("columns apart", f"{found} Some bit of a is still far from the bit of b that it is added to.")
    raise Wrong("carries apart", f"{found} The columns are together. Now follow the carries: try other ways round.")


def _busiest(circuit: Circuit, cuts: Callable[[Gate], Iterable[int]]) -> int:
    crossed = [cut for gate in circuit for cut in cuts(gate)]
    return max(map(crossed.count, crossed), default=0)


def _crossed(gate: Gate) -> range:
    return range(min(gate.qubits), max(gate.qubits))


@exercise(
    "14.busiest_cut",
    "The busiest cut",
    "medium",
    hints=[
        "Keep one counter for each cut. Which cuts does a single gate cross?",
        "A gate crosses the cut below wire k if `min(gate.qubits) <= k < max(gate.qubits)`.",
    ],
    takeaway="A small cut promises an easy circuit. A large one promises nothing, which is why methods are tried.",
)
def busiest_cut(answer: Any) -> None:
    circuits = [Circuit(2).cnot(0, 1), Circuit(1).h(0), Circuit(3), Circuit(2).h(0).cnot(1, 0).cnot(0, 1), ghz(4)]
    circuits += [Circuit(4).cnot(0, 3).cnot(1, 2), Circuit(4).toffoli(1, 3, 0).cz(2, 3).swap(3, 2), adder(3)]
    circuits += [Circuit(3).cnot(0, 1).x(0, if_zero=[2]), brickwork(7, 9), Circuit(5).toffoli(0, 4, 2).cnot(3, 4)]

    def counting(cuts: Callable[[Gate], Iterable[int]]) -> Callable[[Circuit], int]:
        return lambda circuit: _busiest(circuit, cuts)

    mistakes = [
        Mistake(
            "wires for cuts",
            counting(lambda gate: range(min(gate.qubits), max(gate.qubits) + 1)),
            "You count the gates that touch or pass a wire. A gate does not cross the cut below its bottom wire.",
        ),
        Mistake(
            "qubits not sorted",
            counting(lambda gate: range(gate.qubits[0], gate.qubits[-1])),
            "A control may lie below its target. Take the `min` and the `max` of `gate.qubits`.",
        ),
        Mistake(
            "long gates missed",
            counting(lambda gate: [k for k in gate.qubits if k + 1 in gate.qubits]),
            "A gate between distant wires crosses every cut between them, though it touches no wire there.",
        ),
        Mistake(
            "all cuts together",
            lambda circuit: sum(len(_crossed(gate)) for gate in circuit),
            "You add up all the cuts. Give the count of the busiest one.",
        ),
        Mistake(
            "all gates counted",
            lambda circuit: sum(len(gate.qubits) > 1 for gate in circuit),
            "You count every gate on several qubits, but they need not all cross the same cut.",
        ),
    ]
    Function(answer, "circuit", read.whole).agrees(counting(_crossed), [(each,) for each in circuits], mistakes)


@exercise(
    "14.audit",
    "Audit four optimisers",
    "medium",
    hints=[
        "Probabilities test only the input |0…0⟩. Chapter 13 has a function that covers every input.",
        "Print `equivalent(original, claim)` for each claim, and read what it says.",
    ],
    takeaway="Testing one input misses B, and floats miss D. An exact proof at 50 qubits misses neither.",
)
def audit(answer: Any) -> None:
    letters = [*answer.replace(",", "").replace(" ", "")] if isinstance(answer, str) else read.items(answer, "a set")
    named = set(map(_letter, letters))
    if "B" in named:
        raise Wrong("one input only", "One of yours is right on |0…0⟩ alone. Equivalent circuits agree on every input.")
    if "D" in named:
        raise Wrong("nearly equal", "One of yours is very close to the original, and yet not equal. Check it exactly.")
    if named == {"A"}:
        raise Wrong("global phase", "You left out one whose matrix differs from the original only by a global phase.")
    if named != {"A", "C"}:
        raise Wrong("claim missed", "You left out a true claim. Different gates can still make the same matrix.")


def _turned(cnot: Gate, rng: random.Random) -> list[Gate]:
    """The same CNOT as five gates."""
    before, after = ([Gate("h", (q,)) for q in rng.sample(cnot.qubits, 2)] for _ in range(2))
    return [*before, Gate("x", cnot.if_one, cnot.targets), *after]


@cache
def _compiled() -> list[tuple[Circuit, int]]:
    """Circuits, each with the number of fives in it. Some hold only a near miss."""
    two, three, rng = Circuit(2).h(0).h(1), Circuit(3).h(0).h(1), random.Random(14)
    cases = [
        (two.cnot(0, 1) + two, 1),
        (Circuit(2).h(1).h(0).cnot(0, 1).h(0).h(1).t(0), 1),
        (Circuit(2).t(1).h(0).h(1).cnot(1, 0).h(1).h(0), 1),
        (Circuit(2).t(0).cnot(0, 1), 0),
        (two.cnot(0, 1).h(0), 0),
        (two.cnot(0, 1).h(0).t(1), 0),
        (two.cz(0, 1) + two, 0),
        (two.x(1) + two, 0),
        (three.cnot(0, 2) + three, 0),
        (three.cnot(0, 1).h(0).h(2), 0),
        (Circuit(2).h(0).h(0).cnot(0, 1).h(1).h(1), 0),
        (three.toffoli(0, 2, 1) + three, 0),
        (two.cnot(0, 1).h(0).h(1).cnot(0, 1) + two, 1),
    ]
    for qubits, layers in ((4, 3), (50, 2)):
        plain = brickwork(qubits, layers, seed=14)
        gates = [part for gate in plain for part in (_turned(gate, rng) if gate.if_one else [gate])]
        cases.append((Circuit(qubits, gates), sum(bool(gate.if_one) for gate in plain)))
    return cases


@exercise(
    "14.shrink",
    "Your own optimiser, proved",
    "challenge",
    hints=[
        "Walk along the gates with an index. If five gates from there fit, emit one and skip five. If not, copy one.",
        "The middle gate names the two qubits. Compare the gates on either side with `{H on one, H on the other}`.",
        "Gates can be put in a set: `set(Circuit(n).h(a).h(b))`. The new CNOT points the other way.",
    ],
    takeaway="You wrote a compiler pass, and a formal method proved its work right on all 2⁵⁰ inputs.",
)
def shrink(answer: Any) -> None:
    function = Function(answer, "circuit", lambda result: read.circuit(result, may_be_empty=True))
    for circuit, fives in _compiled():
        result = function(circuit)
        exhibits = function.inputs((circuit,)) | {"Got": result}
        if result.qubits != circuit.qubits:
            raise Wrong("wrong size", f"The result must keep all {circuit.qubits} wires.", exhibits)
        try:
            verdict = equivalent(circuit, result)
        except TooLargeError:
            raise Wrong("too different", "The result is too far from the input to be proved equal.", exhibits) from None
        if not verdict:
            raise Wrong(
                *_diagnosis(circuit, result, fives), exhibits | {"They differ on the state from": verdict.witness}
            )
        if len(result) > len(circuit) - 4 * fives:
            counts = f"It has {len(result)} gates, and the rule leaves {len(circuit) - 4 * fives}."
            advice = "Allow both orders of each pair of H, and look right up to the last gate."
            raise Wrong("pattern missed", f"Your result is equivalent, but too long. {counts} {advice}", exhibits)


def _diagnosis(circuit: Circuit, result: Circuit, fives: int) -> tuple[str, str]:
    """Why the result of `shrink` is not equivalent to its input."""
    if fives and result.gates == circuit.gates[2:3]:
        return "CNOT not turned", "Without the Hadamards, the control and the target must change places."
    if len(result) < len(circuit) and result.gates == circuit.gates[: len(result)] and len(circuit) < 5:
        return "gates lost", "The last gates are missing. Copy them too, when fewer than five are left."
    if not fives:
        return "rule does not fit", "This circuit only looks like the pattern. Check each gate's name and qubits."
    return "not equivalent", "Your result is another circuit. Use each gate once, and copy all that are in no five."
