"""The models of a formula over Pauli bits, beside the strings that they spell."""

import re
from collections.abc import Mapping
from itertools import accumulate

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number
from tutorlib.logic import Formula, as_formula
from tutorlib.pauli.reading import Term, images, terms
from tutorlib.pauli.rules import bit_names
from tutorlib.show.branching import term_label
from tutorlib.show.canvas import Box, Canvas, text_width
from tutorlib.show.palette import FAINT, INK, MUTED, colour_of, tint
from tutorlib.show.picture import Picture

MAX_ROWS, MAX_COLUMNS = 32, 24
ROW = 23

Cell = tuple[str, str]
"""Words, and their colour."""


def pauli_models(cnf: WeightedCNF, title: str = "") -> Picture:
    """A row for each model: the bits of its final string, the variables that have weights, and its term.

    The letters are in x0, z0, x1, …, or in x and z.
    """
    cnf = as_cnf(cnf)
    letters = [name for name in cnf.names if re.fullmatch(r"[xz]\d*", name)]
    letters.sort(key=lambda name: (int(name[1:] or 0), name))
    weighted = [name for k, name in enumerate(cnf.names, 1) if k in cnf.weights or -k in cnf.weights]
    names = list(dict.fromkeys([*letters, *sorted(weighted, key=lambda name: name != "r")]))
    found = terms(cnf, max(len(letters) // 2, 1))
    rows = [[*_bits(term, names), _term(term)] for term in found]
    return _table([*names, "term"], rows, [len(letters), len(names)], title)


def pauli_rule(formula: Formula, weights: Mapping[str, Number] | None = None, title: str = "") -> Picture:
    """The models of a gate's formula in which r is 0. It is over x, z, r, x', z', r', or x0, z0, x1, z1, … likewise."""
    own = as_formula(formula).names
    qubits = max([1, *(int(found[1]) + 1 for name in own if (found := re.fullmatch(r"[xz](\d)'?", name)))])
    before, after = bit_names(qubits), [*bit_names(qubits, "'"), "r'", *(weights or {})]
    rows = [
        [(string, INK), *_bits(term, before + after), _term(term)]
        for string, image in sorted(
            images(formula, qubits, weights).items(), key=lambda pair: _bits(pair[1][0], before)
        )
        for term in image
        if not string.startswith("-")
    ]
    header = ["before", *before, *(name.replace("'", "′") for name in after), "after"]
    return _table(header, rows, [1 + len(before)], title)


def _bits(term: Term, names: list[str]) -> list[Cell]:
    return [("1", INK) if term.model[name] else ("0", MUTED) for name in names]


def _term(term: Term) -> Cell:
    return term_label(term.weight, term.string), colour_of(term.weight)


def _table(header: list[str], rows: list[list[Cell]], rules: list[int], title: str) -> Picture:
    """`rules` are the columns that have a line to their left."""
    if len(rows) > MAX_ROWS or len(header) > MAX_COLUMNS:
        raise TooLargeError(f"This table stops at {MAX_ROWS} models and {MAX_COLUMNS} columns. Use a smaller circuit.")
    canvas, lines = Canvas(), [[(name, INK) for name in header], *rows]
    widths = [max(text_width(words, 13, True) for words, _ in column) + 18 for column in zip(*lines, strict=True)]
    edges = list(accumulate(widths, initial=0.0))
    canvas.rectangle(Box(0, -ROW / 2, edges[-1], ROW / 2), tint(FAINT, 0.7))
    for at, line in enumerate(lines):
        for left, width, (words, colour) in zip(edges, widths[:-1], line, strict=False):
            canvas.text((left + width / 2, ROW * at), words, 13, colour, bold=not at or words[0] in "1IXYZ")
        canvas.text((edges[-1] - 9, ROW * at), line[-1][0], 13, line[-1][1], "right", bold=True)
        canvas.line([(0, ROW * (at + 0.5)), (edges[-1], ROW * (at + 0.5))], FAINT, 0.8)
    for column in rules:
        canvas.line([(edges[column], -ROW / 2), (edges[column], ROW * (len(rows) + 0.5))], MUTED, 1)
    written = "; ".join(" ".join(words for words, _ in row) for row in rows) or "none"
    return canvas.picture(f"Models, with the columns {' '.join(header)}: {written}.", title)
