"""Methods side by side: how their work grows, which cope with what, and which one answered."""

import math
from collections.abc import Mapping, Sequence

from tutorlib.choose import UNITS, Answer, structure
from tutorlib.choose.measures import LIMIT
from tutorlib.circuits import Circuit
from tutorlib.errors import TutorlibError, unknown
from tutorlib.exact import Exact
from tutorlib.show.canvas import Box, Canvas, Point
from tutorlib.show.circuits import circuit as draw_circuit
from tutorlib.show.palette import FAINT, MUTED, NEGATIVE, PANEL, POSITIVE, tint
from tutorlib.show.picture import Picture, column, note

Work = Mapping[str, Sequence[int | None]]
"""For each method, its work at each size. None says that it gave up, and ends the list."""

WIDTH, HEIGHT, GAP = 88, 112, 22
CELL_WIDTH, CELL_HEIGHT = 66, 28
MAX_EXACT_CHARACTERS = 200


def growth(qubits: Sequence[int], work: Work, title: str = "", limit: int = LIMIT) -> Picture:
    """One small plot per method, on a logarithmic scale. A cross above the limit marks where the method gave up."""
    if len(set(qubits)) < 2 or not all(0 < len(values) <= len(qubits) for values in work.values()):
        raise TutorlibError("Give two or more different sizes, and for each method up to one value per size.")
    canvas, top, first, span = Canvas(), math.log(max(limit, 2)), min(qubits), max(qubits) - min(qubits)
    ticks = sorted({1, round(limit**0.25), round(limit**0.5), round(limit**0.75), limit})
    for tick in ticks:
        canvas.text((-8, -HEIGHT * math.log(tick) / top), f"{tick:,}", 11, MUTED, "right")
    for place, (method, values) in enumerate(work.items()):
        if method not in UNITS:
            raise unknown("method", method, UNITS)
        left = place * (WIDTH + GAP)
        xs = [left + 7 + (WIDTH - 14) * (size - first) / span for size in qubits]
        for tick in ticks:
            y = -HEIGHT * math.log(tick) / top
            canvas.line([(left, y), (left + WIDTH, y)], MUTED if tick == limit else FAINT, 1, dashed=tick == limit)
        for x, size in zip(xs, qubits, strict=True):
            canvas.text((x, 14), str(size), 10, MUTED)
        canvas.text((left + WIDTH / 2, -HEIGHT - 46), method, bold=True)
        canvas.text((left + WIDTH / 2, -HEIGHT - 30), UNITS[method], 11, MUTED)
        points = [(x, -HEIGHT * math.log(value) / top) for x, value in zip(xs, values, strict=False) if value]
        colour = POSITIVE if all(values) else NEGATIVE
        if points:
            canvas.line(points, colour, 1.8)
        if not all(values):
            beyond = (xs[len(points)], -HEIGHT - 12)
            canvas.line([*points[-1:], beyond], colour, 1.2, dashed=True)
            _cross(canvas, beyond)
        for point in points:
            canvas.circle(point, 2.8, colour, colour)
    canvas.text(((len(work) * (WIDTH + GAP) - GAP) / 2, 32), "qubits", 12)
    canvas.include([(0, -HEIGHT - 60)])
    told = (f"{method} {', '.join(str(value or 'gives up') for value in values)}" for method, values in work.items())
    return canvas.picture(f"Work at {', '.join(map(str, qubits))} qubits: {'; '.join(told)}.", title)


def scoreboard(results: Mapping[str, Work]) -> Picture:
    """For each family and method, the work at the largest size, or a cross if the method gave up."""
    canvas = Canvas()
    methods = [method for method in UNITS if all(method in work for work in results.values())]
    for place, method in enumerate(methods):
        canvas.text(((place + 0.5) * CELL_WIDTH, -14), method, bold=True)
    for row, (family, work) in enumerate(results.items()):
        canvas.text((-10, (row + 0.5) * CELL_HEIGHT), family, align="right")
        for place, method in enumerate(methods):
            x, y, last = place * CELL_WIDTH, row * CELL_HEIGHT, work[method][-1]
            box = Box(x + 2, y + 2, x + CELL_WIDTH - 2, y + CELL_HEIGHT - 2)
            canvas.rectangle(box, tint(POSITIVE, 0.25) if last else PANEL)
            if last:
                canvas.text((x + CELL_WIDTH / 2, y + CELL_HEIGHT / 2), f"{last:,}")
            else:
                _cross(canvas, (x + CELL_WIDTH / 2, y + CELL_HEIGHT / 2))
    coping = {family: ", ".join(m for m in methods if work[m][-1]) or "none" for family, work in results.items()}
    return canvas.picture("The methods that cope. " + " ".join(f"{name}: {who}." for name, who in coping.items()))


def answer_card(circuit: Circuit, outcome: str, answer: Answer) -> Picture:
    """A circuit, its structure, and how the probability of an outcome was found."""
    qubits, gates, splitting, non_clifford = structure(circuit)
    value = f"≈ {float(answer.value):.6g}"
    if isinstance(answer.value, Exact) and len(exactly := repr(answer.value)) <= MAX_EXACT_CHARACTERS:
        value = f"= {exactly}" if exactly in ("0", "1") else f"= {exactly} {value}"
    return column(
        draw_circuit(circuit),
        note(f"Qubits in use: {qubits}. Gates: {gates}."),
        note(f"Gates that can split a path: {splitting}. Gates that are not Clifford: {non_clifford}."),
        *map(note, answer.history),
        note(f"By {answer.method!r}:  P({outcome}) {value}"),
    )


def _cross(canvas: Canvas, at: Point) -> None:
    for slope in (1, -1):
        canvas.line([(at[0] - 4.5, at[1] - 4.5 * slope), (at[0] + 4.5, at[1] + 4.5 * slope)], NEGATIVE, 2)
