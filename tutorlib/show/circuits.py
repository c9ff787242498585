"""Pictures of circuits: wires from left to right, with wire 0 on top."""

from collections.abc import Sequence
from itertools import accumulate

from tutorlib.bits import as_bits, spell
from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.classical import run
from tutorlib.errors import TutorlibError
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import FOCUS, INK, MUTED, PANEL, PAPER, POSITIVE, tint
from tutorlib.show.picture import Picture, draw, note

SPACING = 38
MAX_WIRES, MAX_GATES = 24, 120


def circuit(
    circuit: Circuit,
    names: Sequence[str] | None = None,
    bits: str | None = None,
    step: int | None = None,
    title: str = "",
) -> Picture:
    """A circuit.

    `names` label the wires. With `bits`, a classical circuit shows that input travelling along its wires.
    With `step`, a marker stands after that many gates.
    """
    if check_circuit(circuit).qubits > MAX_WIRES or len(circuit) > MAX_GATES:
        size = f"{circuit.qubits} qubits and {len(circuit)} gates"
        return note(f"A circuit of {size}. Pictures stop at {MAX_WIRES} qubits and {MAX_GATES} gates.")
    if names is not None and len(names) != circuit.qubits:
        raise TutorlibError(f"Give one name for each of the {circuit.qubits} wires, not {len(names)}.")
    canvas = Canvas()
    columns = _pack(circuit) if bits is None and step is None else list(range(len(circuit)))
    widths = [44.0] * (max(columns, default=0) + 1)
    for gate, column in zip(circuit, columns, strict=True):
        widths[column] = max(widths[column], box_width(gate) + 14)
    edges = list(accumulate(widths, initial=10.0))
    centres = [edges[column] + widths[column] / 2 for column in columns]
    stops = [0, *centres, edges[-1] + 10]

    alt = f"The circuit {circuit!r}."
    if step is not None:
        x = edges[min(max(step, 0), len(circuit))]
        canvas.rectangle(Box(x - 4, -22, x + 4, SPACING * (circuit.qubits - 1) + 22), tint(FOCUS, 0.8))
        alt += f" A marker stands after {step} of its gates."
    if bits is None:
        for wire in range(circuit.qubits):
            canvas.line([(0, wire * SPACING), (stops[-1], wire * SPACING)], MUTED)
    else:
        alt += " The bits become " + ", ".join(_carry(canvas, circuit, spell(as_bits(bits)), stops)) + "."
    numbers = [str(wire) if bits is None else f"wire {wire}" for wire in range(circuit.qubits)]
    for wire, name in enumerate(names or numbers):
        canvas.text((-8 if bits is None else -28, wire * SPACING), str(name), colour=MUTED, align="right")
    for gate, x in zip(circuit, centres, strict=True):
        draw_gate(canvas, gate, x)
    return canvas.picture(alt, title)


draw.register(Circuit, circuit)


def _pack(circuit: Circuit) -> list[int]:
    """The leftmost column in which each gate has room."""
    free, columns = [0] * circuit.qubits, []
    for gate in circuit:
        top, bottom = min(gate.qubits), max(gate.qubits) + 1
        columns.append(max(free[top:bottom]))
        free[top:bottom] = [columns[-1] + 1] * (bottom - top)
    return columns


def _carry(canvas: Canvas, circuit: Circuit, bits: str, stops: list[float]) -> list[str]:
    """Draw each stretch of wire solid if it carries 1 and dashed if 0. Returns the bits on each stretch."""
    stages = [run(circuit[:done], bits) for done in range(len(circuit) + 1)]
    for wire in range(circuit.qubits):
        y = wire * SPACING
        for stage, left, right in zip(stages, stops, stops[1:], strict=False):
            one = stage[wire] == "1"
            canvas.line([(left, y), (right, y)], POSITIVE if one else MUTED, 3.5 if one else 1.2, dashed=not one)
        for x, bit in ((-12, stages[0][wire]), (stops[-1] + 12, stages[-1][wire])):
            canvas.text((x, y), bit, 15, POSITIVE if bit == "1" else INK, bold=True)
    return stages


def box_width(gate: Gate) -> float:
    return 0 if gate.name in ("x", "swap") else text_width(gate.label) + (14 if len(gate.targets) == 1 else 40)


def draw_gate(canvas: Canvas, gate: Gate, x: float) -> None:
    canvas.line([(x, min(gate.qubits) * SPACING), (x, max(gate.qubits) * SPACING)], width=1.5)
    for wire, value in gate.controls.items():
        canvas.circle((x, wire * SPACING), 5, INK if value else PAPER, width=1.5)
    for number, wire in enumerate(gate.targets):
        y = wire * SPACING
        if gate.name == "x":
            canvas.circle((x, y), 10, width=1.5)
            canvas.line([(x - 10, y), (x + 10, y)], width=1.5)
            canvas.line([(x, y - 10), (x, y + 10)], width=1.5)
        elif gate.name == "swap":
            canvas.line([(x - 7, y - 7), (x + 7, y + 7)], width=2)
            canvas.line([(x - 7, y + 7), (x + 7, y - 7)], width=2)
        else:
            _box(canvas, x, wire, wire, gate.label if len(gate.targets) == 1 else f"{gate.label} [{number}]")


def _box(canvas: Canvas, x: float, first: int, last: int, label: str) -> None:
    half = max(14, text_width(label) / 2 + 7)
    canvas.rectangle(Box(x - half, first * SPACING - 14, x + half, last * SPACING + 14), PANEL, INK)
    canvas.text((x, (first + last) * SPACING / 2), label)


def boxes(*wires: str, title: str = "") -> Picture:
    """A sketch of named boxes, for gates that no `Circuit` holds.

    Each string is a wire, such as "a: G G". A dash leaves a place empty.
    """
    canvas = Canvas()
    lines = [(name, rest.split()) for name, _, rest in (wire.rpartition(":") for wire in wires)]
    pitch = max([48.0] + [text_width(label) + 28 for _, labels in lines for label in labels])
    length = 20 + pitch * max([1] + [len(labels) for _, labels in lines])
    for wire, (name, labels) in enumerate(lines):
        canvas.text((-8, wire * SPACING), name, colour=MUTED, align="right")
        canvas.line([(0, wire * SPACING), (length, wire * SPACING)], MUTED)
        for place, label in enumerate(labels):
            if label != "-":
                _box(canvas, 10 + pitch * (place + 0.5), wire, wire, label)
    return canvas.picture("A circuit with these gates on its wires. " + "; ".join(wires) + ".", title)
