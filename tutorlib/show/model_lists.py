"""The models of a weighted formula, each with its weight and its share of the count."""

from itertools import islice

from tutorlib import counting
from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number, close
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import FAINT, INK, MUTED, NEGATIVE, colour_of, tint
from tutorlib.show.picture import Picture

MAX_ROWS = 32
MAX_COLUMNS = 24
ROW, REACH = 26, 70


def models(cnf: WeightedCNF, title: str = "", shares: bool = False) -> Picture:
    """One row for each model: its literals with their weights, the product of those, and a bar.

    `shares` adds each model's weight over the count. With negative weights, that can be below 0 or above 100%.
    """
    cnf = as_cnf(cnf)
    found = sorted(islice(counting.models(cnf), MAX_ROWS + 1), key=lambda model: list(model.values()))
    if len(found) > MAX_ROWS or len(cnf.names) > MAX_COLUMNS:
        raise TooLargeError(
            f"A picture holds {MAX_ROWS} models of {MAX_COLUMNS} variables, and this formula has more. "
            "Fix some variables with cnf.condition, or ask for count(cnf)."
        )
    cubes = [[k if bit else -k for k, bit in enumerate(model.values(), 1)] for model in found]
    weights = [counting.model_weight(cnf, model) for model in found]
    total = sum(weights, start=0 * cnf.one)
    canvas, bottom = Canvas(), ROW * (len(found) + 1)
    columns = [[cnf.spell(cube[at]) for cube in cubes] for at in range(len(cnf.names))]
    x = _columns(canvas, 0, "model", columns, [[cube[at] > 0 for cube in cubes] for at in range(len(cnf.names))])
    if len(weighted := sorted({abs(literal) - 1 for literal in cnf.weights})) > 1:
        products = [" × ".join(_factor(cnf.weight(cube[at])) for at in weighted) for cube in cubes]
        x = _columns(canvas, x + 16, "product", [products])
    end = _columns(canvas, x + 16, "weight", [[*map(short, weights), short(total)]])
    canvas.text((x, bottom), "count" if found else "no models, so the count is", 13, align="right", bold=True)
    axis = end + 12 + REACH * any(colour_of(weight) == NEGATIVE for weight in weights)
    longest = max(abs(complex(weight)) for weight in [*weights, total]) or 1
    for place, weight in enumerate([*weights, total], 1):
        _bar(canvas, axis, ROW * place, weight, longest)
    canvas.line([(axis, ROW / 2), (axis, bottom + ROW / 2)], MUTED, 1)
    right = axis + REACH + 8
    if shares and (largest := max((abs(complex(weight)) for weight in weights), default=0)):
        ratios = [complex(weight) / complex(total) for weight in weights if not close(complex(total) / largest, 0)]
        if ratios and all(close(ratio.imag, 0) for ratio in ratios):
            right = _columns(canvas, right, "share", [[f"{ratio.real + 0:.0%}" for ratio in ratios]])
    for y in (ROW / 2, bottom - ROW / 2):
        canvas.line([(0, y), (right, y)], FAINT, 1)
    rows = [f"{' '.join(map(cnf.spell, cube))} weighs {short(w)}" for cube, w in zip(cubes, weights, strict=True)]
    return canvas.picture(f"Models: {'; '.join(rows) or 'none'}. The count is {short(total)}.", title)


def _factor(weight: Number) -> str:
    return f"({short(weight)})" if " " in short(weight) or short(weight)[0] in "-−" else short(weight)


def _columns(
    canvas: Canvas, left: float, heading: str, columns: list[list[str]], true: list[list[bool]] | None = None
) -> float:
    """Draw columns of words under one heading, shaded where `true`, and return their right edge."""
    x = left
    for at, column in enumerate(columns):
        width = max(text_width(words) + 14 for words in [*column, heading if len(columns) == 1 else ""])
        for row, words in enumerate(column):
            y = ROW * (row + 1)
            if true and true[at][row]:
                canvas.rectangle(Box(x + 1, y - 10, x + width - 1, y + 10), FAINT)
            canvas.text((x + width / 2, y), words, 13, INK)
        x += width
    x = max(x, left + text_width(heading))
    canvas.text(((left + x) / 2, 0), heading, 12, MUTED)
    return x


def _bar(canvas: Canvas, axis: float, y: float, weight: Number, longest: float) -> None:
    if weight != 0:
        colour = colour_of(weight)
        end = axis + REACH * abs(complex(weight)) / longest * (-1 if colour == NEGATIVE else 1)
        fill = tint(colour, 0.25 if colour == NEGATIVE else 0.8)
        canvas.rectangle(Box(min(axis, end), y - 8, max(axis, end), y + 8), fill, colour, 1, colour == NEGATIVE)
