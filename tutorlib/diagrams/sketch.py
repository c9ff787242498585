"""What a picture of a diagram shows, in words that fit every kind of diagram: levels, nodes and labelled edges.

`show.diagram` draws a `Sketch`, and any object that `sketch` has been taught with `sketch.register`.
"""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import singledispatch
from typing import Any, NamedTuple

from tutorlib.bits import as_bits, spell
from tutorlib.diagrams import table
from tutorlib.diagrams.construct import diagram
from tutorlib.diagrams.core import Diagram
from tutorlib.diagrams.rules import RULES
from tutorlib.diagrams.table import NOTHING, Edge, Node
from tutorlib.diagrams.weights import ONE, ZERO
from tutorlib.errors import TooLargeError, TutorlibError, brief
from tutorlib.exact import text
from tutorlib.exact.notation import signed_sum

MAX_DRAWN_WIDTH = 16
MAX_DRAWN_LEVELS = 12


class Link(NamedTuple):
    """An edge to a node on the next level. The edge into the root has the source None. A node is any hashable."""

    source: Hashable
    target: Hashable
    high: bool
    label: str = ""
    focus: bool = False


@dataclass(frozen=True)
class Sketch:
    """`levels` holds each level's variable and its nodes from left to right. `leaves` gives each leaf's text.

    Nodes with the same number in `groups` are marked alike. A sketch that is not `is_small` is drawn as a count
    per level, and needs no links. One without links or nodes is the zero vector.
    """

    title: str
    levels: Sequence[tuple[str, Sequence[Hashable]]]
    leaves: Mapping[Hashable, str]
    links: Sequence[Link] = ()
    groups: Mapping[Hashable, int] = field(default_factory=dict)

    @property
    def is_small(self) -> bool:
        widest = max([len(self.leaves), *(len(nodes) for _, nodes in self.levels)])
        return widest <= MAX_DRAWN_WIDTH and len(self.levels) <= MAX_DRAWN_LEVELS


@singledispatch
def sketch(thing: object, path: str | None = None) -> Sketch:
    """The sketch of a diagram, with the path of one bit string in focus. For a matrix: the row, then the column."""
    if isinstance(thing, Sketch):
        return thing
    raise TutorlibError(f"{brief(thing)} is not a diagram. Make one with diagram(entries).")


@sketch.register
def _of_diagram(thing: Diagram, path: str | None = None) -> Sketch:
    result = _under(thing, [thing.edge], thing.layout.names)
    if not result.is_small or _is_left_out(thing, thing.edge):
        return result
    links = [Link(None, thing.root, True, _label(thing, thing.edge)), *result.links]
    if path is not None:
        at: Hashable = None
        for bit in "1" + thing.layout.path(spell(as_bits(path, thing.layout.height))):
            taken = next((link for link in links if link.source is at and link.high == (bit == "1")), None)
            if taken is None:
                break
            links[links.index(taken)], at = taken._replace(focus=True), taken.target
    return replace(result, links=links)


def _is_left_out(like: Diagram, edge: Edge) -> bool:
    return edge == NOTHING and like.rule in ("add", "qmdd")


def _label(like: Diagram, edge: Edge) -> str:
    """Such as 2 in a QMDD, +3 in an EVBDD, and ×2 + 3 in an AADD. A weight 1 and an offset 0 go unwritten."""
    weight, offset = (
        "" if part in skip else text(like.number(part)) for part, skip in [(edge[0], (ZERO, ONE)), (edge[2], (ZERO,))]
    )
    if like.rule == "qmdd":
        return weight
    weight, offset = (f"({part})" if " " in part else part for part in (weight, offset))
    if weight:
        weight = f"({weight})" if weight[0] == "-" else weight
        return signed_sum(["×" + weight, offset] if offset else ["×" + weight])
    return offset if offset[:1] in ("", "-") else "+" + offset


def _under(like: Diagram, edges: list[Edge], names: Sequence[str]) -> Sketch:
    """The nodes under some edges, and the links among them."""
    found = [level for level in table.levels(edges) if level[0].height]
    ends = [edge for node in found[-1] for edge in (node.low, node.high)] if found else edges
    leaves: dict[Node, str] = {edge[1]: "" for edge in ends if not _is_left_out(like, edge)}
    levels = list(zip(names, found or [[] for _ in names], strict=True))
    result = Sketch(RULES[like.rule].title, levels, dict.fromkeys(leaves, ""))
    if not result.is_small:
        return result
    links = [
        Link(node, edge[1], bool(bit), _label(like, edge))
        for level in found
        for node in level
        for bit, edge in enumerate((node.low, node.high))
        if not _is_left_out(like, edge)
    ]
    return replace(result, leaves={leaf: text(like.number(leaf.value)) for leaf in leaves}, links=links)


def merge_steps(entries: Any, rule: str = "qmdd", order: Sequence[int] | None = None) -> list[Sketch]:
    """The decision tree; then the diagram with its leaves merged, with one level merged, and so on up to the root.

    In each step, the nodes that the next step merges form a group.
    """
    tree, final = diagram(entries, "tree", order), diagram(entries, rule, order)
    names, first = final.layout.names, sketch(tree)
    if not first.is_small:
        raise TooLargeError(f"{len(first.leaves)} entries are too many to watch. Give at most {MAX_DRAWN_WIDTH}.")
    rows = list(final.builder().rows(final.layout.flatten(tree.entries())))
    unmerged = [list(first.leaves), *(nodes for _, nodes in reversed(first.levels))]  # by height, as the rows are
    places = [[("tree", node) for node in nodes] for nodes in unmerged]

    def groups(height: int, nodes: Sequence[Hashable]) -> dict[Hashable, int]:
        fate = {node: edge[1] for node, edge in zip(nodes, rows[height], strict=True) if not _is_left_out(final, edge)}
        shared = [target for target, count in Counter(fate.values()).items() if count > 1]
        return {node: shared.index(target) for node, target in fate.items() if target in shared}

    steps = [replace(first, groups=groups(0, unmerged[0]))]
    for height, row in enumerate(rows[:-1]):
        below = _under(final, row, names[len(names) - height :])
        links = [Link(None, places[-1][0], True)]
        for above in range(len(names), height + 1, -1):
            links += [Link(places[above][at // 2], to, at % 2 == 1) for at, to in enumerate(places[above - 1])]
        links += [
            Link(places[height + 1][at // 2], edge[1], at % 2 == 1, _label(final, edge))
            for at, edge in enumerate(row)
            if not _is_left_out(final, edge)
        ]
        levels = [*zip(names[: len(names) - height], reversed(places), strict=False), *below.levels]
        title = f"level {names[-height]} merged" if height else "leaves merged"
        steps.append(
            Sketch(title, levels, below.leaves, [*links, *below.links], groups(height + 1, places[height + 1]))
        )
    return [*steps, sketch(final)]
