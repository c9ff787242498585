"""The exercises of chapter 01."""

import random
from collections.abc import Callable
from itertools import product
from typing import Any

from tutorlib import classical
from tutorlib.bits import as_bits, bit_strings, spell
from tutorlib.checks import compare, read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate
from tutorlib.classical import run
from tutorlib.logic import Formula, variables

TITLE = "Reversible circuits"


def _on_bits(function: Callable[..., tuple[object, ...]]) -> Callable[[str], str]:
    """A function of single bits, as a function from bit string to bit string."""
    return lambda bits: spell(function(*as_bits(bits)))


def _toffolis(answer: Any, qubits: int | range) -> Circuit:
    return read.circuit(answer, qubits, gates=["x"], controls=2)


def _fault(inputs: int, results: int = 1) -> Callable[[str, str], tuple[str, str]]:
    """Name a wrong output by the part that is wrong, when the wires are inputs, results, then ancillas."""

    def name(wanted: str, got: str) -> tuple[str, str]:
        wrong = [wire for wire, bit in enumerate(wanted) if bit not in ("*", got[wire])]
        if bad := [wire for wire in wrong if inputs <= wire < inputs + results]:
            return "wrong result", f"Wire {bad[0]} ends with the wrong value."
        if wrong[0] < inputs:
            return "input changed", f"The result is right here, but wire {wrong[0]} must end as it began."
        return "ancilla left dirty", (
            f"The result is right here, but the ancilla on wire {wrong[0]} does not return to 0. "
            "Repeat the gates that wrote to the ancillas, last gate first."
        )

    return name


@exercise(
    "01.trace",
    "Follow the bits",
    "easy",
    hints=[
        "Take one gate at a time from the left, and write down all three bits after each.",
        "A filled dot needs a 1, and a hollow dot needs a 0. Look at the bits as they are when they reach the gate.",
        "The first gate fires, and gives 110. Does the second one fire on that?",
    ],
    takeaway="A gate sees the bits as the gates before it left them.",
)
def trace(answer: Any) -> None:
    circuit = Circuit(3).cnot(0, 1).x(0, if_one=[1], if_zero=[2]).x(2, if_zero=[0])
    wanted = run(circuit, "100")
    mistakes = [
        Mistake("reversed qubit order", wanted[::-1], "You wrote the bits from the bottom up. Wire 0 comes first."),
        Mistake("gates in the wrong order", run(circuit.inverse(), "100"), "A circuit runs from left to right."),
        Mistake(
            "negated control misread",
            run(Circuit(3).cnot(0, 1).toffoli(1, 2, 0).cnot(0, 2), "100"),
            "A hollow dot is a negated control: it lets the gate fire when its wire is 0.",
        ),
        Mistake("stopped early", run(circuit[:2], "100"), "That is how the bits reach the last gate. Does it fire?"),
    ]
    compare.value(read.bits(answer, 3), wanted, mistakes, "Write down all three bits after each gate.")


@exercise(
    "01.or_gate",
    "OR from Toffoli",
    "easy",
    hints=[
        "a ∨ b is false in just one case. Which one?",
        "One gate with two negated controls flips wire 2 in exactly that case. That computes ¬(a ∨ b).",
        "Start with `Circuit(3).x(2, if_zero=[0, 1])`, and then negate the result.",
    ],
    takeaway="De Morgan's law at work: a ∨ b is ¬(¬a ∧ ¬b).",
)
def or_gate(answer: Any) -> None:
    def flips(when: Callable[[int, int], int]) -> Callable[[str], str]:
        return _on_bits(lambda a, b, c: (a, b, c ^ when(a, b)))

    mistakes = [
        Mistake("exclusive or", flips(lambda a, b: a ^ b), "When a and b are both 1, your two flips cancel."),
        Mistake("result negated", flips(lambda a, b: 1 - (a | b)), "This is ¬(a ∨ b). One more gate will do it."),
        Mistake("and for or", flips(lambda a, b: a & b), "A Toffoli alone fires only when both controls are 1."),
    ]
    compare.truth_table(_toffolis(answer, 3), bit_strings(3), flips(lambda a, b: a | b), mistakes, _fault(2))


@exercise(
    "01.swap",
    "Swap without a spare wire",
    "easy",
    hints=[
        "After `cnot(0, 1)` the wires hold a and a ⊕ b. What is a ⊕ (a ⊕ b)?",
        "A second CNOT in the other direction puts b on wire 0. Wire 1 still holds a ⊕ b.",
        "Three CNOTs, with the middle one upside down.",
    ],
    takeaway="Three CNOTs make a swap, and no shorter circuit of CNOTs does.",
)
def swap(answer: Any) -> None:
    advice = "One wire is right, and the other still holds a ⊕ b. One more CNOT cleans it."
    mistakes = [
        Mistake("one gate short", _on_bits(lambda a, b: (b, a ^ b)), advice),
        Mistake("one gate short", _on_bits(lambda a, b: (a ^ b, a)), advice),
        Mistake("gates cancel", lambda bits: bits, "Two equal CNOTs in a row cancel. Turn one upside down."),
        Mistake("cnot does not copy", _on_bits(lambda a, b: (a, a ^ b)), "This puts a ⊕ b on wire 1, and not a."),
    ]
    circuit = read.circuit(answer, 2, gates=["x"])
    compare.truth_table(circuit, bit_strings(2), lambda bits: bits[::-1], mistakes)


def _check_formula(answer: Any, clean: bool) -> None:
    circuit = _toffolis(answer, range(5, 13))
    spare = circuit.qubits - 5

    def computes(formula: Callable[..., int]) -> Callable[[str], str]:
        def output(bits: str) -> str:
            result = str(formula(*as_bits(bits[:4])))
            return bits[:4] + result + "0" * spare if clean else "****" + result + "*" * spare

        return output

    mistakes = [
        Mistake(
            "exclusive or",
            computes(lambda a, b, c, d: ((a & b) ^ c) & d),
            "Your OR is an exclusive or: when a ∧ b and c are both 1, two flips cancel.",
        ),
        Mistake(
            "result negated",
            computes(lambda a, b, c, d: (1 - ((a & b) | c)) & d),
            "Two negated controls give the negation of an OR. Flip that ancilla once more.",
        ),
        Mistake(
            "result erased", computes(lambda *_: 0), "Wire 4 always ends as 0. Write the result there, and leave it."
        ),
    ]
    inputs = [bits + "0" * (1 + spare) for bits in bit_strings(4)]
    compare.truth_table(circuit, inputs, computes(lambda a, b, c, d: ((a & b) | c) & d), mistakes, _fault(4))


@exercise(
    "01.formula",
    "A circuit for a formula",
    "medium",
    hints=[
        "Work from the inside out, and give each intermediate value an ancilla: `Circuit(7)` has two.",
        "Put a ∧ b on wire 5. Then put (wire 5) ∨ c on wire 6, with two negated controls and a NOT.",
        "The last gate is `toffoli(6, 3, 4)`.",
    ],
    takeaway="One ancilla per intermediate value turns any formula into a reversible circuit.",
)
def formula(answer: Any) -> None:
    _check_formula(answer, clean=False)


@exercise(
    "01.uncompute",
    "Clean up after it",
    "medium",
    hints=[
        "Each of these gates undoes itself, provided that its controls still hold what they held.",
        "Keep the gate that writes wire 4. Undo all the others, the last one first.",
        "If `compute` fills the ancillas, the answer is `compute.toffoli(6, 3, 4) + compute.inverse()`.",
    ],
    takeaway="Compute, use, uncompute. In a quantum circuit, a dirty ancilla would change the answer.",
)
def uncompute(answer: Any) -> None:
    _check_formula(answer, clean=True)


@exercise(
    "01.is_reversible",
    "Is this table reversible?",
    "medium",
    hints=[
        "You can undo a table if each output tells you which input it came from.",
        "So no output may appear twice. A `set` drops repeats.",
        "Compare `len(set(table.values()))` with `len(table)`.",
    ],
    takeaway="Reversible means a permutation: each bit string comes out exactly once.",
)
def is_reversible(answer: Any) -> None:
    rng = random.Random(1)
    tables = [
        dict(zip(bit_strings(n), outputs, strict=True))
        for n in (1, 2)
        for outputs in product(bit_strings(n), repeat=2**n)
    ]
    for _ in range(10):
        table = dict(zip(bit_strings(3), rng.sample(bit_strings(3), 8), strict=True))
        source, target = rng.sample(bit_strings(3), 2)
        tables += [table, table | {target: table[source]}]
    mistakes = [
        Mistake(
            "self-inverse for reversible",
            lambda table: all(table[table[bits]] == bits for bits in table),
            "You test whether the table undoes itself. It is enough that some table undoes it.",
        ),
        Mistake(
            "inputs for outputs",
            lambda table: True,
            "You say yes to every table. The inputs always differ, so look for repeats among the outputs.",
        ),
        Mistake(
            "order matters",
            lambda table: list(table) == list(table.values()),
            "The outputs must be the same strings as the inputs, but they may come in any order.",
        ),
    ]
    function = Function(answer, "table", read.boolean, forbidden=[classical.is_reversible])
    function.agrees(classical.is_reversible, [(table,) for table in tables], mistakes)


@exercise(
    "01.invert",
    "Run it backwards",
    "medium",
    hints=[
        "You put on socks and then shoes. In which order do they come off?",
        "Each gate here is its own inverse, so only the order has to change.",
        "`Circuit(circuit.qubits, gates)` takes any list of gates, and `circuit.gates[::-1]` is such a list.",
    ],
    takeaway="To undo a sequence, undo each step, last step first. That holds for quantum circuits too.",
)
def invert(answer: Any) -> None:
    function = Function(
        answer, "circuit", lambda got: read.circuit(got, gates=["x", "swap"], may_be_empty=True), [Circuit.inverse]
    )
    rng = random.Random(1)
    circuits = [Circuit(1).x(0), Circuit(2).x(0).cnot(0, 1), Circuit(2).cnot(0, 1).cnot(1, 0), Circuit(2)]
    for length in range(3, 12):
        picks = (rng.sample(range(4), 3) for _ in range(length))
        circuits.append(Circuit(4, [Gate("x", (t,), (c,), (z,)[: rng.randrange(2)]) for t, c, z in picks]))
    for circuit in circuits:
        got = function(circuit)
        exhibits: dict[str, object] = {"Input circuit": circuit, "Got": got}
        if got.qubits != circuit.qubits:
            raise Wrong("wrong size", "The inverse must have as many wires as the circuit.", exhibits)
        for bits in bit_strings(circuit.qubits):
            if (back := run(circuit + got, bits)) != bits:
                story = f"The circuit turns {bits} into {run(circuit, bits)}, and yours turns that into {back}."
                if got == circuit:
                    raise Wrong("gates in the wrong order", f"{story} The last gate must be undone first.", exhibits)
                if len(got) < len(circuit):
                    raise Wrong("gate missing", f"{story} Every gate has to be undone.", exhibits)
                raise Wrong("wrong output", story, exhibits)


@exercise(
    "01.full_adder",
    "A full adder",
    "medium",
    hints=[
        "The low bit of a + b + c is 1 when an odd number of them are 1. Each CNOT adds one bit, modulo 2.",
        "The high bit is 1 when at least two of them are 1. There are three pairs to look at.",
        "Use one Toffoli per pair. If all three bits are 1, three flips still leave a 1.",
    ],
    takeaway="A chain of these adds numbers of any length, reversibly.",
)
def full_adder(answer: Any) -> None:
    def adder(results: Callable[[int, int, int], tuple[int, int]]) -> Callable[[str], str]:
        return lambda bits: bits[:3] + spell(results(*as_bits(bits[:3])))

    mistakes = [
        Mistake("results exchanged", adder(lambda *bits: divmod(sum(bits), 2)[::-1]), "The carry goes on wire 3."),
        Mistake(
            "carry misses a pair",
            adder(lambda a, b, c: (a & b, a ^ b ^ c)),
            "Your carry looks at a and b alone. Any two of the three bits make a carry.",
        ),
    ]
    inputs = [bits + "00" for bits in bit_strings(3)]
    compare.truth_table(_toffolis(answer, 5), inputs, adder(lambda *bits: divmod(sum(bits), 2)), mistakes, _fault(3, 2))


def _formulas() -> list[tuple[Formula, list[str]]]:
    a, b, c, d = variables("a b c d")
    small = [a, ~a, a & b, a | b, a ^ b, ~(a & b), a & ~b, (a & b) | c, (a | b) & (~a | c), ~(a ^ b) | ~~c]
    large = [((a & b) | c) & d, ((a | ~b) ^ (c & d)) & ~((b ^ d) | (a & ~c)), a & a, (b | b) ^ a]
    return [(each, each.names) for each in small + large] + [(a & ~c, ["c", "b", "a"])]


@exercise(
    "01.compile",
    "Compile any formula",
    "challenge",
    hints=[
        "Write an inner function that takes a formula, adds the gates for it, and returns the wire with its value.",
        "A variable needs no gate: its wire is `names.index(formula.name)`. Any other node takes a new ancilla. "
        "Collect the gates in a circuit that is wide enough: one ancilla per node of `formula.subformulas()`.",
        "Finish with `compute.cnot(value, len(names)) + compute.inverse()`. For a ∧ a, a `set` of controls "
        "keeps you from using one wire twice.",
    ],
    takeaway="Whatever a formula can compute, a reversible circuit of proportional size can too.",
)
def compile_formula(answer: Any) -> None:
    forbidden: list[Callable[..., Any]] = [classical.compile_formula, classical.compute_formula]
    function = Function(answer, "formula names", lambda got: _toffolis(got, range(1, 201)), forbidden)
    for given, names in _formulas():
        circuit, inputs = function(given, names), len(names)
        exhibits = function.inputs((given, names))
        if circuit.qubits <= inputs:
            raise Wrong("wrong size", f"The result belongs on wire {inputs}, which your circuit lacks.", exhibits)
        spare = "0" * (circuit.qubits - inputs - 1)
        for bits in bit_strings(inputs):
            value = given.evaluate(dict(zip(names, as_bits(bits), strict=True)))
            wanted, got = f"{bits}{value}{spare}", run(circuit, f"{bits}0{spare}")
            if got != wanted:
                exhibits |= {"Bits in": Code(f"{bits}0{spare}"), "Wanted": Code(wanted), "Got": Code(got)}
                raise Wrong(*_fault(inputs)(wanted, got), exhibits | {"Your circuit": circuit})
