"""Angles as multiples of π, in which form they can be added and stay exact."""

import math
from fractions import Fraction

from tutorlib.circuits import Angle, Gate

Turn = Fraction | float

PHASES = {"z": Fraction(1), "s": Fraction(1, 2), "sdg": Fraction(-1, 2), "t": Fraction(1, 4), "tdg": Fraction(-1, 4)}


def turn_of(gate: Gate) -> Turn | None:
    """The angle of a phase gate or a rotation, divided by π. Other gates have none."""
    if gate.angle is None:
        return PHASES.get(gate.name)
    return gate.angle.radians / math.pi if gate.angle.multiple is None else gate.angle.multiple


def angle_of(turn: Turn) -> Angle:
    return Angle(turn * math.pi, turn if isinstance(turn, Fraction) else None)
