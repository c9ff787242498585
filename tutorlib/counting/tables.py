"""Sparse tables, and the one operation on them: multiply two, and sum some variables out."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

Rows = dict[int, Any]


@dataclass(eq=False, slots=True)
class Table:
    """A number for each assignment of some variables. Assignments whose number is zero have no row.

    A row's key is an int, in which `bits[variable]` is the bit that holds that variable's value.
    A table is never changed once it is in use, so two attempts at a count can share it.
    """

    bits: dict[int, int]
    rows: Rows
    age: int = 0  # the highest variable of any clause that went into it
    twos: int = 0  # every number is to be multiplied by 2 to this power
    width: int = 0  # for packed numbers: the bits per coefficient,
    used: float = 0  # and at most how many of them are in use


class Overflow(Exception):
    """A table has grown past the rows that it was allowed."""

    def __init__(self, rows: int) -> None:
        self.rows = rows


def join(large: Table, small: Table, summed: Collection[int], max_rows: int, noise: float = 0) -> Table:
    """Multiply each pair of rows that agree, and add the products that differ only in the variables `summed`.

    The result keeps the bit positions of `large`, so only the keys of `small` need to be rearranged.
    A sum that is smaller than `noise` times its last term is taken to have cancelled.

    >>> hadamard = Table({1: 0b10, 2: 0b01}, {0b00: 1, 0b01: 1, 0b10: 1, 0b11: -1})
    >>> plus = Table({1: 0b1}, {0: 1, 1: 1})
    >>> join(hadamard, plus, summed=[1], max_rows=4).rows
    {0: 2, 1: 0}
    """
    bits = {variable: bit for variable, bit in large.bits.items() if variable not in summed}
    kept = taken = sum(bits.values())
    to_shared, to_new = {}, {}
    for variable, bit in small.bits.items():
        if variable in large.bits:
            to_shared[bit] = large.bits[variable]
        elif variable not in summed:
            bits[variable] = to_new[bit] = ~taken & (taken + 1)  # the lowest free bit
            taken |= to_new[bit]
    shared = sum(to_shared.values())
    partners: dict[int, list[tuple[int, Any]]] = {}
    for common, new, value in zip(
        _moved(small.rows, to_shared), _moved(small.rows, to_new), small.rows.values(), strict=True
    ):
        partners.setdefault(common, []).append((new, value))

    rows: Rows = {}
    for key, value in large.rows.items():
        base = key & kept
        for new, other in partners.get(key & shared, ()):
            new |= base
            if new not in rows:
                rows[new] = value * other
            elif noise:
                total = rows[new] + value * other
                rows[new] = total if abs(total) > noise * abs(rows[new]) else 0
            else:
                rows[new] += value * other
        if len(rows) > max_rows:
            raise Overflow(len(rows))
    return Table(bits, rows, max(large.age, small.age), large.twos + small.twos)


def likely_pairs(a: Table, b: Table) -> int:
    """How many pairs of rows agree, if the rows are spread evenly over the values of the shared variables."""
    return max(len(a.rows) * len(b.rows) >> len(a.bits.keys() & b.bits.keys()), len(a.rows), len(b.rows))


def _moved(keys: Collection[int], moves: dict[int, int]) -> list[int]:
    """The keys, with each bit of `moves` in its new place and the other bits cleared. Eight bits go at a time."""
    result, pairs = [0] * len(keys), list(moves.items())
    for start in range(0, len(pairs), 8):
        lookup, mask = {0: 0}, 0
        for old, new in pairs[start : start + 8]:
            lookup |= {before | old: after | new for before, after in lookup.items()}
            mask |= old
        result = [so_far | lookup[key & mask] for so_far, key in zip(result, keys, strict=True)]
    return result


def ties(table: Table) -> Iterator[list[tuple[int, int]]]:
    """Groups of variables of which each fixes the others, as pairs (variable, its value in the first row).

    A group that starts with (0, 0) holds variables that have one value throughout.

    >>> list(ties(Table({1: 0b100, 2: 0b010, 3: 0b001}, {0b011: 5, 0b101: 7})))
    [[(1, 0), (2, 1)], [(0, 0), (3, 1)]]
    """
    if not table.rows or 2 * len(table.rows) > 1 << len(table.bits):
        return
    keys, everything = list(table.rows), sum(table.bits.values())
    bits = {0: 1 << everything.bit_length()} | table.bits  # variable 0 stands for a bit that never changes
    groups = [everything | bits[0]]
    # Rows that lie far apart tell most variables apart at once, so they go first.
    for key in chain(keys[:: 1 + len(keys) // 23] if len(keys) > 46 else (), keys):
        changed = key ^ keys[0]
        for group in groups:
            if 0 != group & changed != group:
                parts = [part for group in groups for part in (group & changed, group & ~changed)]
                groups = [part for part in parts if part & (part - 1)]
                break
        if not groups:
            return
    for group in groups:
        yield [(variable, int(keys[0] & bit > 0)) for variable, bit in bits.items() if bit & group]
