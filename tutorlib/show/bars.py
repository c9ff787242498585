"""Bar charts with one bar per bit string: probabilities, and amplitudes with their signs."""

import cmath
import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from tutorlib.bits import bit_strings, width_of
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number, as_array, close, text
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import COMPLEX, FOCUS, MUTED, NEGATIVE, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture, draw
from tutorlib.vectors import State

MAX_BARS = 32
MAX_EXACT_LABEL = 22


def distribution(chances: Any, focus: str | None = None, title: str = "") -> Picture:
    """A vector of probabilities, or the counts that `sample` returns."""
    if isinstance(chances, Mapping):
        if not sum(chances.values()):
            raise TutorlibError("There is nothing to draw. Take at least one shot.")
        width = len(next(iter(chances)))
        names = bit_strings(width) if 2**width <= MAX_BARS // 2 else sorted(chances)
        counts = {name: chances.get(name, 0) for name in names}
        return bar_chart(counts, Fraction(sum(counts.values())), False, focus, title, "Counts")
    return bar_chart(_by_name(chances), 1, False, focus, title, "Probabilities")


def amplitudes(state: Any, focus: str | None = None, title: str = "") -> Picture:
    """A state. A negative amplitude hangs down, hatched. A complex one carries a dial with its angle."""
    return bar_chart(_by_name(state), 1, True, focus, title, "Amplitudes")


draw.register(State, amplitudes)


def _by_name(entries: Any) -> dict[str, Number]:
    """Each entry under its bit string. Of a long vector, only those that are not 0."""
    entries = as_array(entries, 1)
    named = zip(bit_strings(width_of(len(entries))), entries, strict=True)
    return {name: entry for name, entry in named if len(entries) <= MAX_BARS // 2 or not close(entry, 0)}


def short(value: Number) -> str:
    """A number as a label: exact, unless that would be too long to read."""
    return text(value) if len(text(value)) <= MAX_EXACT_LABEL else "≈" + text(complex(value))


def bar_chart(
    values: dict[str, Number], full: Number, signed: bool, focus: str | None, title: str, what: str
) -> Picture:
    """One bar per name. `full` is the value of a bar of full height, and `what` begins the alt text."""
    if len(values) > MAX_BARS:
        raise TooLargeError(f"{len(values)} bars are too many to draw. The limit is {MAX_BARS}: use fewer qubits.")
    canvas, reach = Canvas(), 64 if signed else 110
    scale = reach / max([float(full), *(abs(complex(value)) for value in values.values())])
    labels = {name: short(value) for name, value in values.items()}
    pitch = max([38.0, *(text_width(words, 12) + 12 for words in [*labels, *labels.values()])])
    floor = reach + 32 if signed else 14
    canvas.include([(0, -reach - 18)])
    for place, (name, value) in enumerate(values.items()):
        x, colour = pitch * (place + 0.5), colour_of(value) if signed else PROBABILITY
        top = abs(complex(value)) * (scale if colour == NEGATIVE else -scale)
        if name == focus:
            canvas.rectangle(Box(x - pitch / 2, -reach - 18, x + pitch / 2, floor + 10), tint(FOCUS, 0.3))
        if not close(value, 0):
            fill = tint(colour, 0.25 if colour == NEGATIVE else 0.8)
            canvas.rectangle(Box(x - 13, min(top, 0), x + 13, max(top, 0)), fill, colour, 1, colour == NEGATIVE)
        if colour == COMPLEX:
            angle = cmath.phase(complex(value))
            canvas.circle((x, 20), 12, edge=COMPLEX)
            canvas.line([(x, 20), (x + 12 * math.cos(angle), 20 - 12 * math.sin(angle))], COMPLEX, 2.2)
        canvas.text((x, top + (11 if top > 0 else -10)), labels[name], 12, MUTED if close(value, 0) else colour)
        canvas.text((x, floor), name, 12)
    canvas.line([(0, 0), (pitch * len(values), 0)], MUTED, 1)
    return canvas.picture(f"{what}: " + ", ".join(f"{name} has {labels[name]}" for name in labels) + ".", title)
