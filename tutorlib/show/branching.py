"""Pauli terms on their way through a circuit: one stays one at a Clifford gate, and can branch at a T gate."""

from collections import Counter
from itertools import accumulate, groupby
from typing import Any, NamedTuple

from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number
from tutorlib.pauli import PauliSum, conjugate, is_clifford
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, curve, text_width
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, PAPER, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture

MAX_STEPS, MAX_TERMS = 12, 16
MAX_SINGLE_GATES = 6  # in a longer circuit, Clifford gates in a row share one step
MAX_NAMED = 3


class _Column(NamedTuple):
    """The terms at one moment, and the arrows that lead to them from the moment before."""

    total: PauliSum
    arrows: list[tuple[str, str, Number]]
    lanes: dict[str, int]  # a string that has just cancelled has a lane too


def pauli_branches(start: Any, circuit: Circuit, backwards: bool = False, title: str = "") -> Picture:
    """What each gate makes of a Pauli string or a sum. An arrow without a label weighs 1, and a 0 is a cancellation.

    With `backwards`, `start` stands at the end of the circuit, and each gate is undone. The strings that
    reach |0…0⟩ as only I and Z are marked: those are the ones that count.
    """
    steps = _steps(check_circuit(circuit))[:: -1 if backwards else 1]
    columns, order = _follow(PauliSum(start), [step.inverse() if backwards else step for step in steps])
    halves = [max([0.0, *(text_width(_label(c, string), 12) for string in c.lanes)]) / 2 + 8 for c in columns]
    gaps = [_gap(column, step) for column, step in zip(columns[1:], steps, strict=True)]
    way = -1 if backwards else 1
    xs = list(accumulate((way * (a + gap + b) for a, gap, b in zip(halves, gaps, halves[1:], strict=False)), initial=0))
    pitch = 58 if any(len(column.arrows) > len(column.lanes) for column in columns) else 42
    ys = [{string: pitch * order.index(lane) for string, lane in column.lanes.items()} for column in columns]

    canvas = Canvas()
    for at, column in enumerate(columns):
        for string, y in ys[at].items():
            counts = backwards and at == len(steps) and not set(string) & set("XY")
            _node(canvas, Box(xs[at] - halves[at], y - 12, xs[at] + halves[at], y + 12), column, string, counts)
    for at, (step, column) in enumerate(zip(steps, columns[1:], strict=True)):
        tail, tip = xs[at] + way * halves[at], xs[at + 1] - way * halves[at + 1]
        _heading(canvas, (tail + tip) / 2, step)
        for before, after, weight in column.arrows:
            lean = 7 * ((ys[at + 1][after] > ys[at][before]) - (ys[at + 1][after] < ys[at][before]))
            line = curve((tail, ys[at][before] + lean), (tip, ys[at + 1][after] - lean), steps=20)
            canvas.arrow(line[::20], colour_of(weight), 1.6)
            if weight != 1:
                merging = sum(arrow[1] == after for arrow in column.arrows) > 1
                spots = (9, 7, 11) if not lean else (6, 13, 5, 14, 9) if merging else (12, 14, 9, 6)
                canvas.label([line[spot] for spot in spots], short(weight), 11, colour_of(weight))
    story = [f"{columns[0].total}"]
    for step, column in zip(steps, columns[1:], strict=True):
        gone = [string for string in column.lanes if string not in column.total]
        story.append(f"{', '.join(_names(step))}: {column.total}" + (f" ({', '.join(gone)} cancelled)" if gone else ""))
    return canvas.picture(f"Pauli terms, {'backwards' if backwards else 'forwards'} from {'; '.join(story)}.", title)


def _steps(circuit: Circuit) -> list[Circuit]:
    groups: list[list[Gate]] = []
    for together, run in groupby(circuit, lambda gate: len(circuit) > MAX_SINGLE_GATES and is_clifford(gate)):
        gates = list(run)
        groups += [gates] if together else [[gate] for gate in gates]
        if len(groups) > MAX_STEPS:
            raise TooLargeError(f"This picture stops at {MAX_STEPS} steps. Draw a part, like circuit[:{MAX_STEPS}].")
    return [Circuit(circuit.qubits, group) for group in groups]


def _follow(start: PauliSum, steps: list[Circuit]) -> tuple[list[_Column], list[int]]:
    """The columns, and the lanes from top to bottom. A term keeps its lane, and a new branch takes the next."""
    order = list(range(len(start)))
    columns = [_Column(start, [], dict(zip(start, order, strict=True)))]
    for step in steps:
        total, _, old = columns[-1]
        arrows = [(before, *arrow) for before in total for arrow in conjugate(before, step).items()]
        lanes = {after: old[before] for before, after, _ in arrows if before == after}
        for before, after, _ in arrows:
            if after not in lanes:
                place = order.index(old[before])
                free = [lane for lane in order[max(place - 1, 0) : place + 2] if lane not in lanes.values()]
                free = [lane for lane in free if lane == old[before] or lane not in map(old.get, total)]
                if not free:
                    free = [len(order)]
                    order.insert(place + 1, len(order))
                lanes[after] = old[before] if old[before] in free else free[0]
        columns.append(_Column(conjugate(total, step), arrows, lanes))
        if len(order) > MAX_TERMS:
            break
    if len(order) > MAX_TERMS:
        raise TooLargeError(f"More than {MAX_TERMS} terms are too many to draw. Use fewer T gates, or fewer strings.")
    return columns, order


def term_label(weight: Number, string: str) -> str:
    """A term such as "-Y" or "√2/2 XZ"."""
    factor = short(weight)
    return {"1": "", "-1": "-"}.get(factor, f"({factor}) " if " " in factor else f"{factor} ") + string


def _label(column: _Column, string: str) -> str:
    return term_label(column.total[string], string)


def _names(step: Circuit) -> list[str]:
    return [*map(repr, step)] if len(step) <= MAX_NAMED else [f"{len(step)} gates"]


def _gap(column: _Column, step: Circuit) -> float:
    label = max([0.0, *(text_width(short(weight), 11) for *_, weight in column.arrows if weight != 1)])
    degree = max(Counter(before for before, *_ in column.arrows).values(), default=1)
    return max(28 + label * min(degree, 4), *(text_width(name, 12) - 4 for name in _names(step)))


def _heading(canvas: Canvas, x: float, step: Circuit) -> None:
    names = _names(step)
    half = max(text_width(name, 12) for name in names) / 2 + 6
    canvas.rectangle(Box(x - half, -30 - 16 * len(names), x + half, -24), tint(FAINT, 0.7))
    for line, name in enumerate(reversed(names)):
        canvas.text((x, -35 - 16 * line), name, 12)


def _node(canvas: Canvas, box: Box, column: _Column, string: str, counts: bool) -> None:
    y = (box.top + box.bottom) / 2
    if string not in column.total:
        canvas.rectangle(box, tint(FOCUS, 0.45), FOCUS)
    else:
        canvas.rectangle(box, tint(PROBABILITY, 0.18) if counts else PAPER, PROBABILITY if counts else MUTED)
        if counts:
            canvas.text((box.left - 6, y), "counts", 12, PROBABILITY, "right", bold=True)
    canvas.text(((box.left + box.right) / 2, y), _label(column, string), 12, INK)
