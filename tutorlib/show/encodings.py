"""A circuit with its formula: variables on the wires, and each gate's clauses below it."""

from itertools import accumulate

from tutorlib.circuits import Circuit, check_circuit
from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.encoding import encode, wire_name
from tutorlib.errors import TooLargeError, whole_number
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.circuits import SPACING, box_width, draw_gate
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, PAPER, colour_of, tint
from tutorlib.show.picture import Picture

MAX_GATES, MAX_QUBITS, MAX_CLAUSES = 8, 5, 120
LINE = 19

Line = tuple[str, str]  # words, and their colour


def encoding(circuit: Circuit, step: int | None = None, lean: bool = False, title: str = "") -> Picture:
    """The formula of a circuit, gate by gate. With `step`, it stops after so many gates, and marks the last."""
    small = len(check_circuit(circuit)) <= MAX_GATES and circuit.qubits <= MAX_QUBITS
    if not small or len(encode(circuit, lean=lean).clauses) > MAX_CLAUSES:
        raise TooLargeError(
            f"A picture of a formula stops at {MAX_QUBITS} qubits, {MAX_GATES} gates and {MAX_CLAUSES} clauses. "
            "Draw the beginning of the circuit, like circuit[:4]."
        )
    last = len(circuit) if step is None else min(whole_number(step, "The step"), len(circuit))
    formulas = [WeightedCNF([], []), *(encode(circuit[:k], lean=lean) for k in range(len(circuit) + 1))]
    columns = [_added(formulas[k], formulas[k + 1]) for k in range(len(circuit) + 1)]
    widths = [max([60, *(text_width(words, 12) for words, _ in lines)]) + 26 for lines in columns]
    widths[1:] = [max(width, box_width(gate) + 60) for width, gate in zip(widths[1:], circuit, strict=True)]
    edges, below = list(accumulate(widths, initial=0.0)), SPACING * circuit.qubits
    bottom = below + LINE * max(map(len, columns)) - 4

    canvas = Canvas()
    canvas.include([(edges[-1] + 24, bottom), (0, -24)])
    if step is not None:
        canvas.rectangle(Box(edges[last] + 3, -24, edges[last + 1] - 3, bottom), tint(FOCUS, 0.22))
    for qubit in range(circuit.qubits):
        canvas.line([(widths[0] / 2 + 14, qubit * SPACING), (edges[-1] + 24, qubit * SPACING)], MUTED)
        canvas.text((widths[0] / 2 - 2, qubit * SPACING), "|0⟩")
    for k, lines in enumerate(columns):
        x = edges[k] + widths[k] / 2
        if k:
            draw_gate(canvas, circuit[k - 1], x)
            canvas.line([(edges[k], below - 8), (edges[k], bottom)], FAINT, 1)
        if k <= last:
            for qubit in range(circuit.qubits):
                if (name := wire_name(qubit, k, circuit.qubits)) in formulas[k + 1].names:
                    canvas.text((edges[k + 1], qubit * SPACING), name, bold=True, backdrop=PAPER)
            for row, (words, colour) in enumerate(lines):
                canvas.text((x, below + row * LINE), words, 12, colour)
    said = [f"{circuit[k - 1] if k else 'The start'}: {', '.join(w for w, _ in columns[k])}" for k in range(last + 1)]
    return canvas.picture(f"The formula of {circuit!r}. " + ". ".join(said) + ".", title)


def _added(before: WeightedCNF, after: WeightedCNF) -> list[Line]:
    """The clauses and the weights that one gate brings."""
    clauses = [(" ∨ ".join(map(after.spell, clause)), INK) for clause in after.clauses[len(before.clauses) :]]
    changed = [
        (k, w) for k, w in after.weights.items() if k not in before.weights or short(before.weight(k)) != short(w)
    ]
    return clauses + [(f"W({after.spell(k)}) = {short(w).replace('-', '−')}", colour_of(w)) for k, w in changed]
