"""Where the nodes, edges and labels of a decision diagram go."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

import numpy as np

from tutorlib.diagrams.sketch import Link, Sketch
from tutorlib.show.canvas import Box, Point, curve, text_width

RADIUS = 15
LABEL_SIZE = 12
STEPS = 40
ALONG = (18, 15, 21, 12, 24, 10, 27, 8, 30)  # where a label may sit on its edge, in steps, the best place first

Places = dict[Hashable, Point]


def half_width(leaf: str) -> float:
    return max(12, text_width(leaf) / 2 + 5)


def arrange(plan: Sketch) -> tuple[Places, list[list[Point]], list[Point]]:
    """The place of each node, and the route and the label's place of each link.

    The diagram is spread out until every label has a place of its own, and a little more if one hides an edge.
    """
    longest = max((text_width(link.label, LABEL_SIZE) for link in plan.links if link.source is not None), default=0)
    pairs = Counter((link.source, link.target) for link in plan.links)
    for spread in (1, 1.2, 1.5, 2, 2.7, 3.6, 5):
        gap, drop = (14 + (20 + longest if longest else 0)) * spread, (76 if longest else 60) * spread**0.4
        places = _places(plan, gap, drop)
        arcs = [_arc(link, places, pairs[link.source, link.target] > 1) for link in plan.links]
        spots, fits, hides_edges = _spots(plan, places, arcs, pairs)
        if fits and (not hides_edges or spread >= 1.5):
            break
    return places, [_trimmed(plan, link, arc) for link, arc in zip(plan.links, arcs, strict=True)], spots


def _places(plan: Sketch, gap: float, drop: float) -> Places:
    """The widest level is spaced evenly. Every other node sits as near as it can to the middle of its neighbours."""
    rows = [*(list(nodes) for _, nodes in plan.levels), list(plan.leaves)]
    xs: dict[Hashable, float] = {}
    widest = max(range(len(rows)), key=lambda at: (len(rows[at]), at))
    for at in [*range(widest, -1, -1), *range(widest + 1, len(rows))]:
        wishes = {}
        for node in rows[at]:
            near = [link.target for link in plan.links if link.source == node]
            near += [link.source for link in plan.links if link.target == node]
            wishes[node] = fmean([xs[other] for other in near if other in xs] or [0])
        nodes = sorted(rows[at], key=wishes.__getitem__) if at > widest else rows[at]
        halves = [half_width(plan.leaves[node]) if node in plan.leaves else RADIUS for node in nodes]
        gaps = [a + b + (gap if len(rows[widest]) > 4 else gap + 14) for a, b in pairwise(halves)]
        xs |= zip(nodes, _apart([wishes[node] for node in nodes], gaps), strict=True)
    ys = [0.0]
    for nodes in rows[:-1]:  # long edges get more height, so that they do not graze the nodes beside them
        runs = [abs(xs[link.target] - xs[link.source]) for link in plan.links if link.source in nodes]
        ys.append(ys[-1] + max(drop, 0.5 * max(runs, default=0)))
    return {node: (xs[node], y) for y, nodes in zip(ys, rows, strict=True) for node in nodes}


def _apart(wishes: Sequence[float], gaps: Sequence[float]) -> list[float]:
    """The positions nearest to `wishes` that keep these gaps. Neighbours that would crowd move as one block."""
    shifts = [0, *accumulate(gaps)]
    blocks: list[list[float]] = []
    for wish, shift in zip(wishes, shifts, strict=False):
        blocks.append([wish - shift])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    starts = [fmean(block) for block in blocks for _ in block]
    return [start + shift for start, shift in zip(starts, shifts, strict=False)]


def _arc(link: Link, places: Places, is_twin: bool) -> list[Point]:
    x, y = end = places[link.target]
    if link.source is None:
        return curve((x, y - 44), end, 0, STEPS)
    return curve(places[link.source], end, (14 if link.high else -14) * is_twin, STEPS)


def _trimmed(plan: Sketch, link: Link, arc: list[Point]) -> list[Point]:
    """The part of an arc between the rims of its two nodes."""
    fine = [(x0 + (x1 - x0) * t / 4, y0 + (y1 - y0) * t / 4) for (x0, y0), (x1, y1) in pairwise(arc) for t in range(4)]
    (x, y), outside = arc[-1], [p for p in fine if link.source is None or math.dist(p, arc[0]) > RADIUS]
    if link.target in plan.leaves:
        return [p for p in outside if p[1] < y - 13 or abs(p[0] - x) > half_width(plan.leaves[link.target]) + 1]
    return [p for p in outside if math.dist(p, (x, y)) > RADIUS + 1]


def _box(at: Point, half: float, height: float) -> Box:
    return Box(at[0] - half, at[1] - height, at[0] + half, at[1] + height)


def _spots(
    plan: Sketch, places: Places, arcs: list[list[Point]], pairs: Counter[tuple[Hashable, Hashable]]
) -> tuple[list[Point], bool, bool]:
    """A place for each label, where it covers no node or label, and as little of other edges as it can.

    Also whether all labels found such a place, and whether any hides another edge.
    """
    taken = [_box(at, half_width(plan.leaves[n]) if n in plan.leaves else RADIUS, RADIUS) for n, at in places.items()]
    taken += [_box((places[n][0] - RADIUS - 5, places[n][1] - RADIUS + 3), 6, 7) for n in plan.groups]
    points, spots, fits, hides_edges = np.array(arcs), [], True, False
    for number, (link, arc) in enumerate(zip(plan.links, arcs, strict=True)):
        if not link.label:
            spots.append(arc[0])
            continue
        half, others = text_width(link.label, LABEL_SIZE) / 2 + 3, np.delete(points, number, 0).reshape(-1, 2)
        options = [arc[step] for step in ALONG]
        if link.source is None:
            options = [(arc[8][0] + half + 4, arc[8][1])]
        elif pairs[link.source, link.target] > 1 and half > 14:  # a long label would hide both of two twin edges
            options = [(x + (half + 1) * (1 if link.high else -1), y) for x, y in options] + options
        (x, y), (left, top, right, bottom) = np.array(options).T[:, :, None], np.array(taken).T
        blocked = ((x - half < right) & (left < x + half) & (y - 8 < bottom) & (top < y + 8)).any(axis=1)
        free = [at for at, is_blocked in zip(options, blocked, strict=True) if not is_blocked]
        near = (abs(others[:, 0] - x[~blocked]) < half + 2) & (abs(others[:, 1] - y[~blocked]) < 10)
        covered = near.sum(axis=1).tolist()
        fits, hides_edges = fits and bool(free), hides_edges or min(covered, default=0) > 0
        spots.append(free[covered.index(min(covered))] if free else options[0])
        taken.append(_box(spots[-1], half, 8))
    return spots, fits, hides_edges
