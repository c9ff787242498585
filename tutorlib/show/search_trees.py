"""The search tree of DPLL."""

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.counting.dpll import variables_of
from tutorlib.counting.search_tree import Node, search_tree
from tutorlib.errors import TooLargeError
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, Point, text_width
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, PAPER, POSITIVE, colour_of, tint
from tutorlib.show.picture import Picture

MAX_LITERALS = 40
LINE, GAP, DROP, SIZE = 15, 10, 46, 12
FILL = {"conflict": FAINT, "solved": tint(POSITIVE, 0.12), "cached": tint(FOCUS, 0.35)}


def dpll_tree(
    cnf: WeightedCNF, propagate: bool = False, split: bool = False, cache: bool = False, title: str = ""
) -> Picture:
    """Each box holds the clauses that are left, and their count. A dashed edge sets a variable to 0, a solid one to 1.

    The switches turn on unit propagation, splitting into components, and the cache.
    """
    cnf = as_cnf(cnf)
    if max(len(cnf.names), len(cnf.clauses), sum(map(len, cnf.clauses))) > MAX_LITERALS:
        raise TooLargeError(f"A formula of {cnf.size} is too large to draw. The limit is {MAX_LITERALS} literals.")
    root, canvas = search_tree(cnf, propagate, split, cache), Canvas()

    def lines(node: Node) -> list[str]:
        if node.kind == "conflict":
            return ["conflict"]
        clauses = [" ∨ ".join(map(cnf.spell, clause)) for clause in node.clauses]
        free = [f"{cnf.spell(k)} free" for k in sorted(node.variables - variables_of(node.clauses))]
        return clauses + free + ["cached"] * (node.kind == "cached") or ["model"]

    def edge_label(node: Node, literal: int) -> str:
        weight = f" ({short(cnf.weight(literal))})".replace("-", "−") if literal in cnf.weights else ""
        return cnf.spell(literal) + " forced" * (node.kind == "forced") + weight

    def width(node: Node) -> float:
        return max(24, *(text_width(words, SIZE, bold=True) for words in [*lines(node), short(node.count)])) + 8

    def span(node: Node, label: str = "") -> float:
        below = sum(span(child, edge_label(node, k) if k else "") for k, child in node.children)
        return max(max(width(node), text_width(label, SIZE)) + GAP, below)

    def place(node: Node, left: float, room: float, top: float) -> Point:
        """Draw a subtree within `room`, and return the middle of the top of its root."""
        words = lines(node)
        rule = top + LINE * len(words) + 6
        bottom = rule + LINE + 4
        labels = [edge_label(node, k) if k else "" for k, _ in node.children]
        spans = [span(child, label) for (_, child), label in zip(node.children, labels, strict=True)]
        start = left + (room - sum(spans)) / 2
        ends = [
            place(child, start + sum(spans[:at]), spans[at], bottom + DROP)
            for at, (_, child) in enumerate(node.children)
        ]
        half = width(node) / 2
        x = (ends[0][0] + ends[-1][0]) / 2 if ends else left + room / 2
        x = min(max(x, left + half + GAP / 2), left + room - half - GAP / 2)
        for (literal, _), label, (end_x, end_y) in zip(node.children, labels, ends, strict=True):
            canvas.line(
                [(x, bottom), (end_x, end_y - (21 if literal else 0))], INK if literal else MUTED, 1.3, literal < 0
            )
            canvas.text((end_x, end_y - 10), label, SIZE)
        canvas.rectangle(Box(x - half, top, x + half, bottom), FILL.get(node.kind, PAPER), MUTED, 1)
        canvas.line([(x - half, rule), (x + half, rule)], FAINT, 1)
        for row, line in enumerate(words):
            canvas.text((x, top + 3 + LINE * (row + 0.5)), line, SIZE)
        colour = colour_of(node.count) if node.count != 0 else MUTED
        canvas.text((x, rule + 2 + LINE / 2), short(node.count), SIZE, colour, bold=True)
        if node.kind == "split":
            canvas.circle((x, bottom + 9), 9)
            canvas.text((x, bottom + 9), "×", SIZE, bold=True)
        return x, top

    place(root, 0, span(root), 0)
    return canvas.picture(f"A search tree of {root.size} nodes for {cnf!r}. The count is {short(root.count)}.", title)
