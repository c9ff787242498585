"""Decision diagrams: levels aligned, low edges dashed, and a count per level where there are too many nodes."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import ipywidgets

from tutorlib import diagrams
from tutorlib.diagrams.layout import subscript
from tutorlib.diagrams.sketch import Link, Sketch, merge_steps, sketch
from tutorlib.errors import TutorlibError, brief, whole_number
from tutorlib.exact import Matrix, exact, vector
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.diagram_layout import LABEL_SIZE, RADIUS, arrange, half_width
from tutorlib.show.palette import COMPLEX, FAINT, FOCUS, INK, MUTED, NEGATIVE, PANEL, PAPER, POSITIVE, PROBABILITY, tint
from tutorlib.show.picture import Picture, draw, row

MAX_LABEL = 22
MAX_FOOTNOTE = 90
MAX_BARS = 24
GROUP_COLOURS = (FOCUS, PROBABILITY, COMPLEX, MUTED)


def diagram(thing: object, path: str | None = None, title: str | None = None) -> Picture:
    """A decision diagram, with the path of one bit string marked. A large one is drawn as a count per level."""
    plan = sketch(thing, path)
    size = sum(len(nodes) for _, nodes in plan.levels)
    if title is None:
        title = f"{plan.title[:1].upper()}{plan.title[1:]}: {size:,} node{'s' * (size != 1)}"
    if not size and not plan.leaves:
        canvas = Canvas()
        canvas.text((0, 0), "0", 15)
        return canvas.picture("Every entry is zero, so every edge is left out.", title)
    return _graph(plan, title) if plan.is_small else _summary(plan, title)


draw.register(diagrams.Diagram, diagram)
draw.register(Sketch, diagram)


def halves(entries: Any) -> Picture:
    """One node, whose edges lead to the two halves of a vector."""
    whole = diagrams.diagram(entries)
    leaves = {False: repr(whole.low.entries()), True: repr(whole.high.entries())}
    links = [Link(None, "root", True), *(Link("root", high, high) for high in leaves)]
    return diagram(Sketch("", [(whole.layout.names[0], ["root"])], dict(leaves.items()), links), title="")


def merging(entries: Any, rule: str = "qmdd", step: int | None = None, order: Sequence[int] | None = None) -> Picture:
    """A decision tree turning into a diagram, from the leaves up: every step side by side, or just one.

    Step 0 is the tree, and a step past the last is the finished diagram. Nodes that the next step merges share
    a colour and a letter.
    """
    steps = merge_steps(entries, rule, order)
    if step is None:
        return row(*steps)
    return diagram(steps[min(whole_number(step, "A step"), len(steps) - 1)])


def vector_box(value: str) -> ipywidgets.Text:
    """A box in which to type a vector. `typed_vector` reads what it holds."""
    return ipywidgets.Text(value=value, continuous_update=False, layout={"width": "340px"})


def typed_vector(words: str) -> Matrix:
    """Whole numbers, fractions and decimals, with commas or spaces between them, as an exact vector.

    >>> typed_vector("[1, -1/2 0.25, 0]")
    [1, -1/2, 1/4, 0]
    """
    parts = re.findall(r"[^\s,\[\]()]+", str(words).replace("−", "-"))
    if not parts or not all(re.fullmatch(r"[-+]?[\d./]{1,30}", part) for part in parts):
        raise TutorlibError(f"{brief(words)} is not a vector. Type numbers with commas between, like 1, -2, 1/2, 0.")
    return vector([exact(part) for part in parts])


def _with_footnotes(plan: Sketch) -> tuple[Sketch, list[str]]:
    """The sketch with a short name for each long label, and lines that say what the names stand for."""
    labels = dict.fromkeys([*(link.label for link in plan.links), *plan.leaves.values()])
    long = [label for label in labels if len(label) > MAX_LABEL]
    names = {label: "w" + subscript(number) for number, label in enumerate(long, 1)}
    links = [link._replace(label=names.get(link.label, link.label)) for link in plan.links]
    leaves = {leaf: names.get(label, label) for leaf, label in plan.leaves.items()}
    lines = [f"{name} = {label[:MAX_FOOTNOTE]}{'…' * (len(label) > MAX_FOOTNOTE)}" for label, name in names.items()]
    return replace(plan, links=links, leaves=leaves), lines


def _ink(label: str) -> str:
    if label == "0":
        return MUTED
    return NEGATIVE if re.fullmatch(r"-[\d./√]+", label) else POSITIVE if re.fullmatch(r"\+?[\d./√]+", label) else INK


def _graph(full: Sketch, title: str) -> Picture:
    plan, footnotes = _with_footnotes(full)
    places, routes, spots = arrange(plan)
    canvas = Canvas()
    for link, points in zip(plan.links, routes, strict=True):
        if link.focus:
            canvas.line(points, tint(FOCUS, 0.7), 7)
    for link, points in zip(plan.links, routes, strict=True):
        canvas.arrow(points, INK, 1.2, dashed=not link.high)

    def mark(node: Hashable, plain: str) -> str:
        """The fill of a node. One in a group gets its letter too, so that colour is not the only sign."""
        if node not in plan.groups:
            return plain
        (x, y), group = places[node], plan.groups[node]
        at = (x, y + RADIUS + 7) if node in plan.leaves else (x - RADIUS - 5, y - RADIUS + 3)
        canvas.text(at, chr(ord("a") + group), 11, MUTED, bold=True)
        return tint(GROUP_COLOURS[group % len(GROUP_COLOURS)], 0.4)

    for name, nodes in plan.levels:
        for node in nodes:
            canvas.circle(places[node], RADIUS, mark(node, PANEL))
            canvas.text(places[node], name, 13 if len(name) < 4 else 11)
    for leaf, label in plan.leaves.items():
        (x, y), half = places[leaf], half_width(label)
        canvas.rectangle(Box(x - half, y - 12, x + half, y + 12), mark(leaf, PAPER), INK)
        canvas.text((x, y), label, colour=_ink(label))
    for link, spot in zip(plan.links, spots, strict=True):
        canvas.text(spot, link.label, LABEL_SIZE, _ink(link.label), backdrop=PAPER)
    xs, ys = zip(*places.values(), strict=True)
    left = (min(xs) + max(xs) - max((text_width(line, LABEL_SIZE) for line in footnotes), default=0)) / 2
    for number, line in enumerate(footnotes):
        canvas.text((left, max(ys) + 40 + 18 * number), line, LABEL_SIZE, align="left")
    canvas.include([(xs[0], max(ys) + RADIUS + 13)])
    return canvas.picture(_describe(full), title)


def _describe(plan: Sketch) -> str:
    """Every edge in words. The nodes of a level are called a, b, c, … from the left."""
    names: dict[Hashable, str] = {leaf: f"leaf {label}" for leaf, label in plan.leaves.items()}
    for name, nodes in plan.levels:
        names |= {node: name + chr(ord("a") + at) * (len(nodes) > 1) for at, node in enumerate(nodes)}
    edges = [
        ("into" if link.source is None else f"{names[link.source]} {'high' if link.high else 'low'} to")
        + f" {names[link.target]}"
        + f" ({link.label})" * bool(link.label)
        + ", marked" * link.focus
        for link in plan.links
    ]
    return "Edges: " + "; ".join(edges) + "."


def _summary(plan: Sketch, title: str) -> Picture:
    """One bar per level. Where the levels are many, neighbours share a bar."""
    counts = [(name, len(nodes)) for name, nodes in plan.levels]
    bands = [[level] for level in counts]
    if len(bands) > MAX_BARS:
        bands = [list(run) for _, run in groupby(counts, lambda level: level[1])]
    if len(bands) > MAX_BARS:
        each = math.ceil(len(counts) / MAX_BARS)
        bands = [counts[start : start + each] for start in range(0, len(counts), each)]
    canvas, lines = Canvas(), []
    most = max(len(plan.leaves), *(count for _, count in counts))
    for at, band in enumerate([*bands, [("leaves", len(plan.leaves))]]):
        name = band[0][0] + f" … {band[-1][0]}" * (len(band) > 1)
        least, widest = min(count for _, count in band), max(count for _, count in band)
        words = f"{least:,} to " * (least < widest) + f"{widest:,}" + " each" * (len(band) > 1)
        y, length = 18 * at, max(2, 180 * widest / most)
        canvas.text((-8, y), name, 12, align="right")
        canvas.rectangle(Box(0, y - 6, length, y + 6), MUTED if at < len(bands) else FAINT)
        canvas.text((length + 6, y), words, 12, align="left")
        lines.append(f"{name}: {words}")
    return canvas.picture("Nodes per level. " + "; ".join(lines) + ".", title)
