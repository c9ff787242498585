"""Numbers and states as arrows: in the complex plane, and in the Bloch sphere."""

import cmath
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import Number, as_array
from tutorlib.pauli import bloch_vector
from tutorlib.show.bars import short
from tutorlib.show.canvas import Canvas, Point, text_width
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, PANEL, PAPER, colour_of
from tutorlib.show.picture import Picture

RADIUS = 92
AZIMUTH, ELEVATION = math.radians(24), math.radians(20)  # where the viewer stands
POLES = {
    (1, 0, 0): "X  |+⟩",
    (-1, 0, 0): "|−⟩",
    (0, 1, 0): "Y  |i⟩",
    (0, -1, 0): "|−i⟩",
    (0, 0, 1): "Z  |0⟩",
    (0, 0, -1): "|1⟩",
}


def complex_plane(numbers: Mapping[str, Number], title: str = "") -> Picture:
    """Each named number as an arrow from 0, over the circle of the numbers of size 1."""
    if not isinstance(numbers, Mapping) or not numbers:
        raise TutorlibError(f'Give each number a name, like {{"z": 2 + IMAG}}, not {brief(numbers)}.')
    values = dict(zip(map(str, numbers), as_array(list(numbers.values()), 1), strict=True))
    unit = RADIUS / max(1, *(abs(complex(value)) for value in values.values()))
    canvas, edge = Canvas(), RADIUS + 4
    canvas.circle((0, 0), unit, PANEL, FAINT)
    canvas.line([(-edge, 0), (edge, 0)], MUTED, 0.8)
    canvas.line([(0, -edge), (0, edge)], MUTED, 0.8)
    canvas.include([(-edge, -edge - 20), (edge, edge + 20)])
    for step in range(-int(edge / unit), int(edge / unit) + 1) if unit > 8 else ():
        canvas.line([(step * unit, -3), (step * unit, 3)], MUTED, 0.8)
        canvas.line([(-3, step * unit), (3, step * unit)], MUTED, 0.8)
    for name, value in values.items():
        tip, angle = complex(value).conjugate() * unit, cmath.phase(complex(value))
        canvas.arrow([(0, 0), (tip.real, tip.imag)], colour_of(value), 1.8)
        across, up = (9 + text_width(name) / 2) * math.cos(angle), 15 * math.sin(angle)
        canvas.label([(tip.real + across, tip.imag - up - shift) for shift in (0, 16, -16)], name, 13, colour_of(value))
    listed = ", ".join(f"{name} at {short(value)}" for name, value in values.items())
    return canvas.picture(f"The complex plane, with {listed}.", title)


def bloch(state: Any, earlier: Iterable[Any] = (), title: str = "") -> Picture:
    """One qubit as an arrow in the Bloch sphere. Each of the `earlier` states leaves a hollow dot."""
    coordinates = bloch_vector(state)
    x, y, z = map(float, coordinates)
    canvas = Canvas()
    canvas.circle((0, 0), RADIUS, PANEL, MUTED, 1)
    for half, hidden in ((0, False), (1, True)):
        turns = (AZIMUTH + math.pi * (half - 0.5 + step / 40) for step in range(41))
        canvas.line([_project((math.cos(turn), math.sin(turn), 0)) for turn in turns], MUTED, 0.9, hidden)
    for pole, name in POLES.items():
        end = _project(pole)
        stretch = (RADIUS + 8) / math.hypot(*end)  # each axis runs on to a label outside the sphere
        across, down = end[0] * stretch, end[1] * stretch
        canvas.line([(0, 0), (across, down)], MUTED, 0.7, sum(pole) < 0)
        canvas.circle(end, 2.2, MUTED, MUTED)
        at = (across * (1 + (4 + text_width(name) / 2) / RADIUS), down * (1 + 10 / RADIUS))
        canvas.text(at, name, colour=INK if sum(pole) > 0 else MUTED)
    for each in earlier:
        canvas.circle(_project([float(part) for part in bloch_vector(each)]), 4.5, PAPER, INK)
    tip = _project((x, y, z))
    if abs(z) > 1e-9 and math.hypot(x, y) > 1e-9:  # its shadow on the equator's plane shows the depth
        canvas.line([(0, 0), _project((x, y, 0)), tip], INK, 0.9, dashed=True)
    canvas.circle(tip, 6.5, FOCUS, FOCUS)
    canvas.arrow([(0, 0), tip], INK, 2.2)
    point = f"({', '.join(map(short, coordinates))})"
    canvas.text((0, RADIUS + 42), f"(x, y, z) = {point}".replace("-", "−"), 12)
    return canvas.picture(f"The Bloch sphere, with an arrow to {point}.", title)


def _project(point: Sequence[float]) -> Point:
    x, y, z = point
    towards_viewer = x * math.cos(AZIMUTH) + y * math.sin(AZIMUTH)
    right = y * math.cos(AZIMUTH) - x * math.sin(AZIMUTH)
    return RADIUS * right, RADIUS * (towards_viewer * math.sin(ELEVATION) - z * math.cos(ELEVATION))
