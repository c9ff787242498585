"""Pictures and widgets. A function here returns a `Picture`, which a notebook displays."""

from tutorlib.show import limdds as limdds  # it teaches `diagram` and `draw` about LIMDDs
from tutorlib.show.automata import automaton, chain
from tutorlib.show.bars import amplitudes, distribution
from tutorlib.show.branching import pauli_branches
from tutorlib.show.circuits import boxes, circuit
from tutorlib.show.comparison import answer_card, growth, scoreboard
from tutorlib.show.diagram_pictures import diagram, halves, merging, typed_vector, vector_box
from tutorlib.show.encodings import encoding
from tutorlib.show.factor_tables import bayesian_network, factor_table
from tutorlib.show.logic_gates import gate_diagram
from tutorlib.show.matrices import kronecker, matrix
from tutorlib.show.model_lists import models
from tutorlib.show.pauli_tables import pauli_models, pauli_rule
from tutorlib.show.paulis import pauli_automaton, pauli_coefficients
from tutorlib.show.picture import Picture, column, draw, note, row
from tutorlib.show.plots import plot
from tutorlib.show.search import about_the_mean, clause_table, grover_plane
from tutorlib.show.search_trees import dpll_tree
from tutorlib.show.spheres import bloch, complex_plane
from tutorlib.show.unrolled import paths
from tutorlib.show.verification import complexity_map, witness
from tutorlib.show.widgets import choice, explore, slider, switch, text_box, upload

__all__ = [
    "Picture",
    "about_the_mean",
    "amplitudes",
    "answer_card",
    "automaton",
    "bayesian_network",
    "bloch",
    "boxes",
    "chain",
    "choice",
    "circuit",
    "clause_table",
    "column",
    "complex_plane",
    "complexity_map",
    "diagram",
    "distribution",
    "dpll_tree",
    "draw",
    "encoding",
    "explore",
    "factor_table",
    "gate_diagram",
    "grover_plane",
    "growth",
    "halves",
    "kronecker",
    "matrix",
    "merging",
    "models",
    "note",
    "paths",
    "pauli_automaton",
    "pauli_branches",
    "pauli_coefficients",
    "pauli_models",
    "pauli_rule",
    "plot",
    "row",
    "scoreboard",
    "slider",
    "switch",
    "text_box",
    "typed_vector",
    "upload",
    "vector_box",
    "witness",
]
