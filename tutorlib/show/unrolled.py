"""A circuit's automata, unrolled: a column of nodes for each moment, and paths that run from left to right."""

import math
from collections import Counter
from itertools import accumulate, pairwise

from tutorlib.bits import bit_strings, check_outcome, matches
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, TutorlibError, brief
from tutorlib.exact import Number, close
from tutorlib.exact.notation import signed_sum
from tutorlib.paths import Path, count_paths, listing
from tutorlib.paths.automaton import automata
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, Point, curve, text_width
from tutorlib.show.palette import COMPLEX, FAINT, FOCUS, INK, MUTED, PANEL, PAPER, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture

MAX_GATES, MAX_ROWS, MAX_PATHS = 16, 16, 2**10
MAX_LISTED = 8  # more paths than this are drawn, but not written out one by one
MAX_TERMS = 4
LINE = 24


def paths(
    circuit: Circuit, outcome: str | None = None, focus: Path | None = None, coin: bool = False, title: str = ""
) -> Picture:
    """The paths from |0…0⟩, with the sum of their weights beside each end. An edge without a label weighs 1.

    With an `outcome`, only the paths to it light up, and their weights are laid end to end below.
    `focus` highlights one `Path`. With `coin`, each weight is squared, so that H is a fair coin.
    """
    if len(check_circuit(circuit)) > MAX_GATES or count_paths(circuit) > MAX_PATHS:
        raise TooLargeError(
            f"A picture of paths stops at {MAX_GATES} gates and {MAX_PATHS:,} paths, and this circuit of "
            f"{len(circuit)} gates is past that. Draw its beginning, like circuit[:6]."
        )
    pattern = "*" * circuit.qubits if outcome is None else check_outcome(outcome, circuit.qubits)
    every = list(listing.paths(circuit, coin=coin))
    if focus is not None and not (isinstance(focus, Path) and any(focus.states == path.states for path in every)):
        raise TutorlibError(f"{brief(focus)} is not a path of this circuit. Take one from paths(circuit).")
    lit = [path for path in every if matches(path.end, pattern)]
    ends = {path.end for path in lit} if "*" in pattern else {pattern}

    sheet = _Sheet(circuit, every, ends, coin)
    if focus is not None:
        sheet.canvas.line([sheet.place(*node) for node in enumerate(focus.states)], tint(FOCUS, 0.6), 13)
    sheet.draw_edges(every, lit)
    sheet.draw_nodes(every, lit, focus)
    sums = {end: [path.weight for path in lit if path.end == end] for end in sorted(ends)}
    for end, weights in sums.items():
        sheet.draw_sum(end, weights)
    if "*" not in pattern and 0 < len(lit) <= MAX_LISTED:
        sheet.draw_ledger(lit, focus)

    alt = f"The paths of {circuit!r}{', with each weight squared' if coin else ''}. "
    alt += "; ".join(f"To {end}: {_addition(weights)}" for end, weights in sums.items()) + "."
    return sheet.canvas.picture(alt + (f" Highlighted: {' → '.join(focus.states)}." if focus else ""), title)


def _addition(weights: list[Number]) -> str:
    """A sum written out, such as "1/2 - 1/2 = 0". In a long one, equal terms are counted."""
    if len(weights) < 2:
        return short(weights[0]) if weights else "no path"
    terms = [f"({label})" if " " in label else label for label in map(short, weights)]
    if len(terms) > MAX_TERMS:
        counted = sorted(Counter(terms).items(), key=lambda pair: pair[0][0] == "-")
        terms = [f"{'-' * (term[0] == '-')}{count} × {term.lstrip('-')}" for term, count in counted]
    total = short(sum(weights[1:], start=weights[0]))
    return f"{signed_sum(terms)} = {total}" if len(terms) <= MAX_TERMS else f"{len(weights)} paths sum to {total}"


def _edges_of(found: list[Path]) -> set[tuple[int, str, str]]:
    return {(time, *edge) for path in found for time, edge in enumerate(pairwise(path.states))}


class _Sheet:
    """The grid of nodes, and the parts of the picture that stand on it."""

    def __init__(self, circuit: Circuit, every: list[Path], ends: set[str], coin: bool) -> None:
        visited = {bits for path in every for bits in path.states}
        self.rows = bit_strings(circuit.qubits) if circuit.qubits <= 3 else sorted(visited | ends)
        if len(self.rows) > MAX_ROWS:
            raise TooLargeError(f"The paths visit {len(self.rows)} bit strings. Use at most {MAX_ROWS}: four qubits.")
        self.canvas, self.coin, self.machines = Canvas(), coin, automata(circuit, coin)
        self.half = max(15.0, text_width("0" * circuit.qubits, 12) / 2 + 7)
        self.spacing = {2: 72, 4: 50}.get(len(self.rows), 40)
        names = [repr(gate).replace("h(", "coin(") if coin and gate.name == "h" else repr(gate) for gate in circuit]
        widths = []
        for name, machine in zip(names, self.machines, strict=True):
            weights = [weight for column in machine.columns.values() for weight in column.values() if weight != 1]
            label = max((text_width(short(weight), 11) for weight in weights), default=0)
            room = 36 + label * (1 if machine.degrees == {1} else 2)
            widths.append(max(2 * self.half + room, text_width(name, 12) + 18))
        self.xs = list(accumulate(widths, initial=0.0))
        for name, (left, right) in zip(names, pairwise(self.xs), strict=True):
            self.canvas.rectangle(Box(left + 4, -50, right - 4, -28), tint(MUTED, 0.15))
            self.canvas.text(((left + right) / 2, -39), name, 12)

    def place(self, time: int, bits: str) -> Point:
        return self.xs[time], self.spacing * self.rows.index(bits)

    def colour(self, weight: Number) -> str:
        return PROBABILITY if self.coin else colour_of(weight)

    def draw_edges(self, every: list[Path], lit: list[Path]) -> None:
        """Lit edges in colour, those of other paths in grey, and those that no path takes faintly."""
        taken, bright = _edges_of(every), _edges_of(lit)
        edges = [
            ((time, before, after), weight)
            for time, machine in enumerate(self.machines)
            for before in self.rows
            for after, weight in machine.edges(before).items()
            if after in self.rows
        ]
        for edge, weight in sorted(edges, key=lambda pair: (pair[0] in bright, pair[0] in taken)):
            time, before, after = edge
            (x0, y0), (x1, y1) = self.place(time, before), self.place(time + 1, after)
            lean = math.copysign(6, y1 - y0) if before != after else 0
            line = curve((x0 + self.half, y0 + lean), (x1 - self.half, y1 - lean), steps=20)
            if edge not in bright:
                self.canvas.line(line[::20], tint(MUTED, 0.65) if edge in taken else tint(FAINT, 0.7), 1.1)
                continue
            self.canvas.arrow(line[::20], self.colour(weight), 2)
            if weight != 1:
                crossed = any(when == time and min(a, b) < before < max(a, b) for when, a, b in bright)
                spots = (5, 14, 4, 15, 7, 12, 10) if before != after else (14, 5, 9) if crossed else (9, 7, 12)
                self.canvas.label([line[spot] for spot in spots], short(weight), 11, self.colour(weight))

    def draw_nodes(self, every: list[Path], lit: list[Path], focus: Path | None) -> None:
        reached, bright = ({node for path in found for node in enumerate(path.states)} for found in (every, lit))
        for time in range(len(self.xs)):
            for bits in self.rows:
                (x, y), node = self.place(time, bits), (time, bits)
                edge = INK if node in bright else MUTED if node in reached else FAINT
                fill = PANEL if node in bright else PAPER
                if focus is not None and focus.states[time] == bits:
                    fill = tint(FOCUS, 0.6)
                if self.half < 20:
                    self.canvas.circle((x, y), self.half, fill, edge)
                else:
                    self.canvas.rectangle(Box(x - self.half, y - 12, x + self.half, y + 12), fill, edge)
                self.canvas.text(
                    (x, y), bits, 12, INK if node in bright else tint(MUTED, 1 if node in reached else 0.6)
                )

    def draw_sum(self, end: str, weights: list[Number]) -> None:
        x, y = self.place(-1, end)
        total = sum(map(complex, weights))
        colour = INK if abs(total) < 1e-12 else self.colour(total)
        self.canvas.text((x + self.half + 10, y), _addition(weights), 13, colour, "left", bold=True)

    def draw_ledger(self, lit: list[Path], focus: Path | None) -> None:
        """A line for each path, under the nodes that it visits. Real weights are arrows, laid end to end."""
        top, right = self.spacing * (len(self.rows) - 1) + 48, self.xs[-1] + self.half + 10
        bottom = top + LINE * len(lit)
        total = sum((path.weight for path in lit[1:]), start=lit[0].weight)
        labels = [short(path.weight) for path in lit]
        figures = right + max(text_width(label, 12, True) for label in [*labels, short(total)])
        for y, path, label in zip(range(top, bottom, LINE), lit, labels, strict=True):
            if focus is not None and focus.states == path.states:
                self.canvas.rectangle(Box(-self.half, y - 11, figures + 6, y + 11), tint(FOCUS, 0.4))
            for x, bits in zip(self.xs, path.states, strict=True):
                self.canvas.text((x, y), bits, 12)
            for left, after in pairwise(self.xs):
                self.canvas.line([(left + self.half, y), (after - self.half, y)], FAINT)
            self.canvas.text((figures, y), label, 12, self.colour(path.weight), "right")
        self.canvas.line([(right - 4, bottom - 11), (figures + 2, bottom - 11)], INK, 1)
        self.canvas.text(
            (self.xs[-1] + self.half, bottom), "probability" if self.coin else "amplitude", 12, MUTED, "right"
        )
        self.canvas.text((figures, bottom), short(total), 12, INK, "right", bold=True)
        if all(colour_of(path.weight) != COMPLEX for path in lit):
            self._draw_arrows([complex(path.weight).real for path in lit], figures + 18, top)

    def _draw_arrows(self, weights: list[float], left: float, top: float) -> None:
        stops = list(accumulate(weights, initial=0.0))
        scale = 110 / (max(stops) - min(stops) or 1)
        xs = [left + scale * (stop - min(stops)) for stop in stops]
        bottom = top + LINE * len(weights)
        self.canvas.line([(xs[0], top - 12), (xs[0], bottom + 10)], MUTED, 1)
        for step, (weight, (tail, tip)) in enumerate(zip(weights, pairwise(xs), strict=True)):
            y = top + LINE * step
            self.canvas.line([(tip, y), (tip, y + LINE)], FAINT, 1)
            self.canvas.arrow([(tail, y), (tip, y)], self.colour(weight), 3)
        if close(stops[-1], 0):
            self.canvas.circle((xs[0], bottom), 3.5, INK)
        else:
            self.canvas.arrow([(xs[0], bottom), (xs[-1], bottom)], INK, 3)
