"""Pictures of a search: what each clause rules out, amplitudes about their mean, and Grover's rotation."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from tutorlib.bits import bit_strings, width_of
from tutorlib.circuits.oracles import Clauses, read_clauses
from tutorlib.errors import TooLargeError, TutorlibError, whole_number
from tutorlib.exact import close
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, Point, text_width
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, NEGATIVE, POSITIVE, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture
from tutorlib.vectors import as_state

MAX_VARIABLES = 4
MAX_CLAUSES = 20
MAX_TURNS = 50


def clause_table(clauses: Clauses, names: Sequence[str], title: str = "") -> Picture:
    """A row per clause and a column per assignment, with a cross where the clause fails. Solutions are marked."""
    listed, variables = read_clauses(clauses, len(names))
    if variables > MAX_VARIABLES or len(listed) > MAX_CLAUSES:
        raise TooLargeError(
            f"A table of {variables} variables and {len(listed)} clauses is too large to draw. The limits are "
            f"{MAX_VARIABLES} and {MAX_CLAUSES}. Use python-sat to list the solutions."
        )
    canvas, pitch, line = Canvas(), 46, 28
    last, solutions = line * (len(listed) + 1), []
    for place, bits in enumerate(bit_strings(variables)):
        x = pitch * (place + 0.5)
        holds = [any((bits[abs(k) - 1] == "1") == (k > 0) for k in clause) for clause in listed]
        if all(holds):
            solutions.append(bits)
            canvas.rectangle(Box(x - pitch / 2, -line / 2, x + pitch / 2, last + line / 2), tint(FOCUS, 0.3))
        canvas.text((x, 0), bits)
        for row, true in enumerate(holds, 1):
            if not true:
                canvas.rectangle(Box(x - 20, line * row - 11, x + 20, line * row + 11), FAINT)
            canvas.text((x, line * row), "✓" if true else "✗", 14, MUTED if true else INK, bold=not true)
        canvas.text((x, last), str(int(all(holds))), bold=all(holds))
    written = [" ∨ ".join("¬" * (k < 0) + str(names[abs(k) - 1]) for k in clause) or "(empty)" for clause in listed]
    for row, words in enumerate(["".join(map(str, names)), *written, "formula"]):
        canvas.text((-12, line * row), words, colour=INK if 0 < row <= len(listed) else MUTED, align="right")
    for y in (line / 2, last - line / 2):
        canvas.line([(0, y), (pitch * 2**variables, y)], FAINT)
    found = ", ".join(solutions) or "none"
    return canvas.picture(f"The clauses {'; '.join(written)} on every assignment. Solutions: {found}.", title)


def about_the_mean(state: Any, solutions: Collection[str] = (), title: str = "") -> Picture:
    """Real amplitudes as bars, with a dashed line at their mean. The bit strings in `solutions` are marked."""
    state = as_state(state)
    if len(state) > 2**MAX_VARIABLES:
        raise TooLargeError(f"{len(state)} bars are too many to draw. Use at most {MAX_VARIABLES} qubits.")
    if not all(close(value, value.real) for value in state):
        raise TutorlibError("A mean can be drawn only for real amplitudes. Use show.amplitudes.")
    values = dict(zip(bit_strings(width_of(len(state))), (value.real for value in state), strict=True))
    mean = sum(values.values()) / len(values)
    canvas, reach = Canvas(), 76
    pitch = max([52.0, *(text_width(short(value), 12) + 8 for value in values.values())])
    right, level = pitch * len(values), -reach * float(mean)
    canvas.include([(0, -reach - 18), (right + 80, 0)])
    for place, (bits, value) in enumerate(values.items()):
        x, top, colour = pitch * (place + 0.5), -reach * float(value), colour_of(value)
        if bits in solutions:
            canvas.rectangle(Box(x - pitch / 2, -reach - 18, x + pitch / 2, reach + 40), tint(FOCUS, 0.3))
        fill = tint(colour, 0.25 if colour == NEGATIVE else 0.8)
        canvas.rectangle(Box(x - 13, min(top, 0), x + 13, max(top, 0)), fill, colour, 1, colour == NEGATIVE)
        # A label that the mean's line would cross moves to the far side of that line.
        away = 1 if (top or -level) > 0 else -1
        y = (level if 0 < away * (level - top) < 20 else top) + 11 * away
        canvas.text((x, y), short(value), 12, MUTED if close(value, 0) else colour)
        canvas.text((x, reach + 30), bits, 12)
    canvas.line([(0, 0), (right, 0)], MUTED, 1)
    canvas.line([(0, level), (right + 4, level)], INK, 1.3, dashed=True)
    canvas.text((right + 8, level - 8), "mean", 12, align="left")
    canvas.text((right + 8, level + 8), short(mean), 12, align="left")
    bars = ", ".join(f"{bits} has {short(value)}" for bits, value in values.items())
    return canvas.picture(f"Amplitudes: {bars}. Their mean is {short(mean)}.", title)


def grover_plane(solutions: int, strings: int, iterations: int, title: str = "") -> Picture:
    """The state of a search among so many `strings`, as an arrow that each iteration turns by the same angle."""
    if whole_number(solutions, "The number of solutions") > whole_number(strings, "The number of strings", 1):
        raise TutorlibError(f"There cannot be {solutions} solutions among {strings} strings. Give the solutions first.")
    if whole_number(iterations, "The number of iterations") > MAX_TURNS:
        raise TooLargeError(f"{iterations} arrows are too many to draw. Take at most {MAX_TURNS} iterations.")
    canvas, radius = Canvas(), 84
    angles = [(2 * done + 1) * math.asin(math.sqrt(solutions / strings)) for done in range(iterations + 1)]

    def at(angle: float, length: float = radius) -> Point:
        return length * math.cos(angle), -length * math.sin(angle)

    canvas.include([(-radius - 22, radius + 22)])
    canvas.circle((0, 0), radius, edge=FAINT)
    canvas.line([(-radius, 0), (radius, 0)], MUTED, 1)
    canvas.line([(0, radius), (0, -radius)], MUTED, 1)
    canvas.text((radius + 24, 0), "others", 12, MUTED, align="left")
    canvas.text((0, -radius - 30), "solutions", 12, MUTED)
    if angles[0] > 0.3:  # a narrower angle has no room for its name
        canvas.line([at(angles[0] * step / 12, 44) for step in range(13)], MUTED, 1)
        canvas.text(at(angles[0] / 2, 56), "θ", 12, MUTED)
    for angle in angles[:-1]:
        canvas.arrow([(0, 0), at(angle)], tint(POSITIVE, 0.3))
    tip = at(angles[-1])
    canvas.line([tip, (0, tip[1])], PROBABILITY, 1.2, dashed=True)
    canvas.line([(0, 0), (0, tip[1])], PROBABILITY, 4)
    canvas.arrow([(0, 0), tip], POSITIVE, 2.6)
    numbered: list[Point] = []
    for done, angle in reversed(list(enumerate(angles))):  # where arrows meet, the latest keeps its number
        place, is_last = at(angle, radius + 12), done == iterations
        if all(math.dist(place, other) > 24 for other in numbered):
            numbered.append(place)
            canvas.text(place, str(done), 12, POSITIVE if is_last else MUTED, bold=is_last)
    degrees = ", ".join(f"{math.degrees(angle):.0f}°" for angle in angles)
    return canvas.picture(f"Arrows at {degrees} from the axis of the others. The solutions lie at 90°.", title)
