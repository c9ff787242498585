"""A matrix as a graph: a node for each bit string, and an arrow from each column to its non-zero rows."""

import math
from collections.abc import Callable
from typing import Any

import networkx as nx

from tutorlib.bits import bit_strings, width_of
from tutorlib.circuits import Circuit
from tutorlib.classical import stochastic
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Matrix, Number, as_array, close, text
from tutorlib.show.canvas import Canvas, Point, curve, text_width
from tutorlib.show.palette import FOCUS, INK, PANEL, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture
from tutorlib.vectors import unitary

MAX_STATES = 16
RADIUS = 21
PAGE_WIDTH = 520

PartOrder = Callable[[set[str]], Any]
"""The key by which the connected parts of an automaton are sorted."""


def automaton(gate: Any, focus: str | None = None, title: str = "") -> Picture:
    """The automaton of a circuit or a square matrix. If every weight is 1, the arrows go unlabelled."""
    square = unitary(gate) if isinstance(gate, Circuit) else as_array(gate, 2)
    plain = all(close(weight, 0) or close(weight, 1) for weight in square.flat)
    return _draw(square, (lambda _: INK) if plain else colour_of, not plain, focus, title)


def chain(transitions: Any, focus: str | None = None, title: str = "") -> Picture:
    """The Markov chain of a stochastic matrix."""
    return _draw(stochastic(transitions), lambda _: PROBABILITY, True, focus, title)


def _draw(square: Matrix, colour: Callable[[Number], str], labelled: bool, focus: str | None, title: str) -> Picture:
    if square.shape[0] != square.shape[1]:
        raise TutorlibError("An automaton needs a square matrix: give one row and one column per state.")
    if len(square) > MAX_STATES:
        raise TooLargeError(f"{len(square)} states are too many to draw. Use at most {MAX_STATES}: four wires.")
    names = bit_strings(width_of(len(square)))
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    for column, before in enumerate(names):
        for after, weight in zip(names, square[:, column], strict=True):
            if not close(weight, 0):
                graph.add_edge(before, after, weight=weight, label=text(weight) if labelled else "")
    return draw_graph(graph, colour, focus, title)


def draw_graph(
    graph: nx.DiGraph, colour: Callable[[Number], str], focus: str | None, title: str, order: PartOrder = min
) -> Picture:
    """Any automaton whose nodes are short names, and whose edges have a `weight` and a `label`."""
    canvas = Canvas()
    places, outwards = _layout(graph, order)
    for name, at in places.items():
        canvas.circle(at, RADIUS, tint(FOCUS, 0.6) if name == focus else PANEL)
        canvas.text(at, name)
    for before, after, edge in graph.edges(data=True):
        if before == after:
            points, spots = _loop(places[before], outwards[before], text_width(edge["label"], 12))
        else:
            arc = curve(places[before], places[after], 15 if graph.has_edge(after, before) else 0, steps=100)
            points = [p for p in arc if min(math.dist(p, arc[0]), math.dist(p, arc[-1])) > RADIUS + 1]
            spots = [arc[percent] for percent in (50, 36, 64, 28, 72, 43, 57, 22, 78)]
        canvas.arrow(points, colour(edge["weight"]))
        canvas.label(spots, edge["label"], colour=colour(edge["weight"]))
    arrows = (f"{a} to {b}" + (f" ({label})" if label else "") for a, b, label in graph.edges(data="label"))
    return canvas.picture("An automaton with arrows from " + ", ".join(arrows) + ".", title)


def _layout(graph: nx.DiGraph, order: PartOrder) -> tuple[dict[str, Point], dict[str, float]]:
    """Each connected part on a circle of its own, and for each node the direction away from the centre."""
    longest = max((text_width(label, 12) for *_, label in graph.edges(data="label")), default=0)
    places, outwards = {}, {}
    left = top = height = 0.0
    for part in sorted(nx.weakly_connected_components(graph), key=order):
        ring = list(nx.dfs_preorder_nodes(graph.subgraph(part).to_undirected(), min(part), sort_neighbors=sorted))
        gap = 96 + longest * (1 if len(ring) == 2 else 2)
        radius = gap / 2 / math.sin(math.pi / len(ring)) if len(ring) > 1 else 0
        first = {1: -math.pi / 2, 2: math.pi}.get(len(ring), -math.pi / 2 - math.pi / len(ring))
        angles = [first + 2 * math.pi * at / len(ring) for at in range(len(ring))]
        xs, ys = ([radius * wave(angle) for angle in angles] for wave in (math.cos, math.sin))
        loops = any(graph.has_edge(node, node) for node in ring) and len(ring) > 1
        across = max(xs) - min(xs) + 2 * RADIUS + 24 + (80 + 2 * longest if loops else 0)
        if left and left + across > PAGE_WIDTH:
            left, top, height = 0, top + height, 0
        for node, x, y, angle in zip(ring, xs, ys, angles, strict=True):
            places[node], outwards[node] = (left + across / 2 + x, top + y - min(ys)), angle
        left, height = left + across, max(height, max(ys) - min(ys) + (72 if len(ring) == 2 else 108))
    return places, outwards


def _loop(at: Point, angle: float, label_width: float) -> tuple[list[Point], list[Point]]:
    """An arrow from a node to itself, and the place for its label."""
    cos, sin = math.cos(angle), math.sin(angle)
    x, y = at[0] + (RADIUS + 9) * cos, at[1] + (RADIUS + 9) * sin
    turns = (angle + math.pi + 2 * math.pi * step / 60 for step in range(61))
    circle = [(x + 14 * math.cos(turn), y + 14 * math.sin(turn)) for turn in turns]
    spot = (x + (20 + label_width / 2) * cos, y + 25 * sin)
    return [point for point in circle if math.dist(point, at) > RADIUS], [spot]
