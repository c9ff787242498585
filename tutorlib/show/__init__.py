"""Pictures and widgets. A function here returns a `Picture`, which a notebook displays."""

from tutorlib.show.automata import automaton, chain
from tutorlib.show.bars import amplitudes, distribution
from tutorlib.show.circuits import boxes, circuit
from tutorlib.show.matrices import kronecker, matrix
from tutorlib.show.picture import Picture, column, draw, note, row
from tutorlib.show.plots import plot
from tutorlib.show.widgets import choice, explore, slider, switch

__all__ = [
    "Picture",
    "amplitudes",
    "automaton",
    "boxes",
    "chain",
    "choice",
    "circuit",
    "column",
    "distribution",
    "draw",
    "explore",
    "kronecker",
    "matrix",
    "note",
    "plot",
    "row",
    "slider",
    "switch",
]
