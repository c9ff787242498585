"""Matrices as grids of exact entries. Columns are inputs and rows are outputs."""

from collections.abc import Collection
from typing import Any

from tutorlib.bits import bit_strings, width_of
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Matrix, Row, as_array, close
from tutorlib.show.bars import short
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import FAINT, FOCUS, INK, MUTED, NEGATIVE, PAPER, PROBABILITY, colour_of, tint
from tutorlib.show.picture import Picture, draw, note, row
from tutorlib.vectors import kron

MAX_SIDE = 16
HEIGHT = 30


def matrix(
    entries: Any,
    focus: Collection[tuple[int, int]] = (),
    blocks: int | None = None,
    chances: bool = False,
    title: str = "",
) -> Picture:
    """A matrix or a vector, shaded by the size of its entries.

    `focus` lists (row, column) pairs to frame, and `blocks` is the side of the blocks to rule off.
    With `chances`, the entries have the colour of probabilities and not that of amplitudes.
    """
    array = as_array(entries)
    grid = array.reshape(1, -1) if isinstance(entries, Row) else array.reshape(len(array), -1)
    if max(grid.shape) > MAX_SIDE:
        raise TooLargeError(f"This matrix is too large to draw. Take at most {MAX_SIDE} rows and columns: m[:8, :8].")
    canvas, (rows, columns) = Canvas(), grid.shape
    labels = [[short(entry) for entry in line] for line in grid]
    width = max([36.0, *(text_width(label, 12) + 12 for line in labels for label in line)])
    largest = max([1.0, *(abs(complex(entry)) for entry in grid.flat)])

    def cell(r: int, c: int) -> Box:
        return Box(c * width, r * HEIGHT, (c + 1) * width, (r + 1) * HEIGHT)

    for r in range(rows):
        for c, entry in enumerate(grid[r]):
            colour = PROBABILITY if chances and colour_of(entry) != NEGATIVE else colour_of(entry)
            zero = close(entry, 0)
            if not zero:
                canvas.rectangle(cell(r, c), tint(colour, 0.1 + 0.4 * abs(complex(entry)) / largest), PAPER, 1)
            canvas.text(((c + 0.5) * width, (r + 0.5) * HEIGHT), labels[r][c], 12, MUTED if zero else INK)
    canvas.rectangle(Box(0, 0, columns * width, rows * HEIGHT), edge=FAINT)
    if blocks:
        for at in range(blocks, columns, blocks):
            canvas.line([(at * width, 0), (at * width, rows * HEIGHT)])
        for at in range(blocks, rows, blocks):
            canvas.line([(0, at * HEIGHT), (columns * width, at * HEIGHT)])
    for r, c in focus:
        canvas.rectangle(cell(r, c), edge=FOCUS, width=3.5)
    for r, name in enumerate(_names(rows)):
        canvas.text((-7, (r + 0.5) * HEIGHT), name, 11, MUTED, "right")
    for c, name in enumerate(_names(columns)):
        canvas.text(((c + 0.5) * width, -11), name, 11, MUTED)
    alt = f"A {rows} by {columns} matrix with rows " + "; ".join(", ".join(line) for line in labels) + "."
    return canvas.picture(alt + "".join(f" Row {r}, column {c} is framed." for r, c in focus), title)


draw.register(Matrix, matrix)


def _names(size: int) -> list[str]:
    return bit_strings(width_of(size)) if size & (size - 1) == 0 else list(map(str, range(size)))


def kronecker(a: Any, b: Any, entry: tuple[int, int] | None = None, chances: bool = False) -> Picture:
    """A, B and A ⊗ B. With `entry`, that (row, column) is framed, and so are the two entries that made it."""
    a, b = as_array(a, 2), as_array(b, 2)
    product = kron(a, b)
    frames: list[list[tuple[int, int]]] = [[], [], []]
    if entry is not None:
        if not all(0 <= at < side for at, side in zip(entry, product.shape, strict=True)):
            raise TutorlibError(f"A ⊗ B has no entry {entry}. Its shape is {product.shape}, counted from 0.")
        (row_a, row_b), (column_a, column_b) = divmod(entry[0], len(b)), divmod(entry[1], b.shape[1])
        frames = [[(row_a, column_a)], [(row_b, column_b)], [entry]]
    return row(
        matrix(a, frames[0], chances=chances, title="A"),
        note("⊗"),
        matrix(b, frames[1], chances=chances, title="B"),
        note("="),
        matrix(product, frames[2], len(b), chances, title="A ⊗ B"),
    )
