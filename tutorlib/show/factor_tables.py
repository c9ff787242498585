"""Tables with a number for each row of bits: those of variable elimination, and those of a Bayesian network."""

from collections.abc import Mapping, Sequence

from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import FAINT, INK, MUTED, PANEL, PROBABILITY, colour_of
from tutorlib.show.picture import Picture

Table = tuple[Sequence[str], Mapping[tuple[int, ...], Number]]
"""The names of some variables, and a number for some rows of their bits."""

MAX_ROWS = 32
ROW, RADIUS = 20, 28


def factor_table(table: Table, title: str = "") -> Picture:
    """A pair of variables and rows, such as `(["a"], {(0,): 1, (1,): 2})`."""
    canvas = Canvas()
    _draw(canvas, 0, 0, table, "value")
    return canvas.picture(f"A table over {', '.join(table[0]) or 'no variables'}: {_in_words(table)}.", title)


def bayesian_network(network: Mapping[str, Table], title: str = "") -> Picture:
    """For each variable, its parents and its chance of being 1 for each row of their bits. Parents come first."""
    canvas, x = Canvas(), 0.0
    centres: dict[str, float] = {}
    radius = max([RADIUS, *(text_width(name) / 2 + 8 for name in network)])
    for name, table in network.items():
        if late := [parent for parent in table[0] if parent not in centres]:
            raise TutorlibError(f"{late[0]} is a parent of {name}, so it must come before it in the network.")
        right = _draw(canvas, x, radius + 22, table, f"P({name})", PROBABILITY)
        centre = (x + right) / 2
        for parent in table[0]:
            start, between = centres[parent], list(centres.values())[-1] != centres[parent]
            # An arrow to the next node is straight. Any other is an arch over the nodes between.
            (dx, dy), lift = ((0.6, -0.8), 36) if between else ((1, 0), 0)
            x0, x1, y = start + dx * radius, centre - dx * radius, dy * radius
            canvas.arrow([(x0 + t / 24 * (x1 - x0), y - lift * t * (24 - t) / 144) for t in range(25)])
        canvas.circle((centre, 0), radius, PANEL)
        canvas.text((centre, 0), name)
        centres[name], x = centre, max(right, centre + radius) + 50
    parts = [f"{name}, given {', '.join(t[0]) or 'nothing'}: {_in_words(t)}" for name, t in network.items()]
    return canvas.picture(f"A Bayesian network. The chance of {'; of '.join(parts)}.", title)


def _in_words(table: Table) -> str:
    rows = sorted(table[1].items())
    return ", ".join(f"{''.join(map(str, bits))} has " * bool(bits) + short(value) for bits, value in rows) or "no rows"


def _draw(canvas: Canvas, left: float, top: float, table: Table, heading: str, colour: str = "") -> float:
    """Draw a table, and return its right edge."""
    names, rows = [*map(str, table[0])], sorted(table[1].items())
    if len(rows) > MAX_ROWS:
        raise TooLargeError(f"{len(rows):,} rows are too many to draw. The limit is {MAX_ROWS}.")
    if any(len(bits) != len(names) for bits, _ in rows):
        raise TutorlibError(f"Each row of this table needs one bit for each of its {len(names)} variables.")
    cells = [[*names, heading], *([*map(str, bits), short(value)] for bits, value in rows)]
    widths = [max(text_width(words, 12) for words in column) + 16 for column in zip(*cells, strict=True)]
    right, bottom = left + sum(widths), top + ROW * (len(rows) + 0.5)
    canvas.rectangle(Box(left, top - ROW / 2, right, top + ROW / 2), PANEL)
    canvas.rectangle(Box(left, top - ROW / 2, right, bottom), edge=FAINT, width=1)
    canvas.line([(right - widths[-1], top - ROW / 2), (right - widths[-1], bottom)], FAINT, 1)
    for row, line in enumerate(cells):
        for at, words in enumerate(line):
            ink = INK
            if row and at == len(names):
                ink = MUTED if words == "0" else colour or colour_of(rows[row - 1][1])
            canvas.text((left + sum(widths[:at]) + widths[at] / 2, top + ROW * row), words, 12, ink)
    return right
