"""A formula as an ordinary circuit of logic gates."""

from tutorlib.errors import TooLargeError
from tutorlib.logic import Formula, as_formula
from tutorlib.show.canvas import Box, Canvas, Point
from tutorlib.show.palette import INK, PANEL
from tutorlib.show.picture import Picture

MAX_GATES = 24
ROW, STEP, HALF = 34, 84, 25


def gate_diagram(formula: Formula, output: str = "", title: str = "") -> Picture:
    """One box for each operator, with the variables on the left and `output` on the right."""
    formula = as_formula(formula)
    if formula.fold(lambda node, parts: (node.op != "var") + sum(parts)) > MAX_GATES:
        raise TooLargeError(f"This formula has too many operators to draw. The limit is {MAX_GATES}.")
    canvas, leaves = Canvas(), 0

    def place(node: Formula) -> Point:
        """Draw a part of the formula, and return where its wire starts."""
        nonlocal leaves
        if not node.parts:
            leaves += 1
            canvas.text((-6, ROW * leaves), node.name or node.op, align="right")
            return 0, ROW * leaves
        starts = [place(part) for part in node.parts]
        left, y = max(x for x, _ in starts) + STEP - 2 * HALF, (starts[0][1] + starts[-1][1]) / 2
        for start, pin in zip(starts, (y - 7, y + 7) if len(starts) == 2 else (y,), strict=True):
            canvas.line([start, (left - 14, start[1]), (left - 14, pin), (left, pin)])
        canvas.rectangle(Box(left, y - 14, left + 2 * HALF, y + 14), PANEL, INK)
        canvas.text((left + HALF, y), node.op.upper(), 12)
        return left + 2 * HALF, y

    x, y = place(formula)
    canvas.line([(x, y), (x + 28, y)])
    canvas.text((x + 34, y), output, align="left")
    return canvas.picture(f"Logic gates that compute {formula!r}.", title)
