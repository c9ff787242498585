"""The Pauli basis: coefficients as bars, and gates as automata whose nodes are Pauli strings."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import networkx as nx

from tutorlib import pauli
from tutorlib.errors import TooLargeError
from tutorlib.pauli import Pauli, PauliSum, pauli_state, pauli_strings
from tutorlib.pauli.conjugation import PauliAutomaton, as_circuit
from tutorlib.show.automata import MAX_STATES, draw_graph
from tutorlib.show.bars import bar_chart, short
from tutorlib.show.palette import colour_of
from tutorlib.show.picture import Picture, draw


def pauli_coefficients(state: Any, focus: str | None = None, title: str = "") -> Picture:
    """A sum of Pauli strings, or anything that `pauli_state` takes. Past two qubits, zeros are left out."""
    total = PauliSum(state) if isinstance(state, Mapping | Pauli) else pauli_state(state)
    strings = pauli_strings(total.qubits) if total.qubits <= 2 else list(total) or ["I" * total.qubits]
    coefficients = {string: total[string] for string in strings}
    return bar_chart(coefficients, Fraction(1, 2**total.qubits), True, focus, title, "Pauli coefficients")


def pauli_automaton(gate: Any, focus: str | None = None, title: str = "") -> Picture:
    """The Pauli automaton of a gate, a circuit or a matrix, or one of your own, like {"X": "Z", "Y": "-Y"}."""
    if isinstance(gate, Mapping):
        images = {str(Pauli(string)): PauliSum(image) for string, image in gate.items()}
    else:
        _check_size(4 ** min(as_circuit(gate).qubits, 3))
        images = pauli.pauli_automaton(gate)
    graph = nx.DiGraph()
    graph.add_nodes_from(images)
    for before, image in images.items():
        for after, weight in image.items():
            graph.add_edge(before, after, weight=weight, label=short(weight))
    _check_size(len(graph))
    # In a single row, the part that moves comes first. In several, lone nodes go on top, where their loops have room.
    direction = -1 if len(graph) <= 4 else 1
    return draw_graph(graph, colour_of, focus, title, lambda part: (direction * len(part), min(part)))


draw.register(PauliAutomaton, pauli_automaton)
draw.register(PauliSum, pauli_coefficients)


def _check_size(nodes: int) -> None:
    if nodes > MAX_STATES:
        raise TooLargeError(f"More than {MAX_STATES} Pauli strings are too many to draw. Use one or two qubits.")
