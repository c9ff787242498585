"""Tables that share variables. The count is the sum, over all assignments, of the product of the tables."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from tutorlib.counting.arithmetic import Arithmetic
from tutorlib.counting.tables import Table, ties

ONLY_ONE = Table({}, {0: 1})


class NoModels(Exception):
    """A table has lost its last row, so the count is zero."""

    def __init__(self, largest: int) -> None:
        self.largest = largest


class Network:
    """Tables that are joined two at a time, until none has a variable left. No step changes the count."""

    def __init__(self, tables: Iterable[Table], arithmetic: Arithmetic, max_rows: int) -> None:
        self.arithmetic, self.max_rows = arithmetic, max_rows
        self.tables: dict[Table, None] = {}  # dicts serve as sets that keep their order, so each run is the same
        self.holding: dict[int, dict[Table, None]] = {}  # the tables that mention each variable
        self.finished: list[Table] = []  # those without variables
        self._fresh: list[Table] = []
        self.rows = self.largest = 0  # in all tables at present, and in the largest that there has been
        for table in tables:
            self._add(table)

    def copy(self) -> Network:
        copy = Network([*self.tables, *self.finished], self.arithmetic, self.max_rows)
        copy.largest = self.largest
        return copy

    def take_fresh(self) -> list[Table]:
        """The tables that have come since the last call, and are still there."""
        fresh, self._fresh = self._fresh, []
        return [table for table in fresh if table in self.tables]

    def tidy(self, weight_tables: Iterable[Table]) -> None:
        """The joins that need no thought: take in the weights, sum out what one table has alone, and use ties."""
        for table in weight_tables:
            [variable] = table.bits
            self._join(next(other for other in self.holding[variable] if other is not table), table)
        for table in list(self.tables):
            if table in self.tables and any(len(self.holding[variable]) == 1 for variable in table.bits):
                self.merge(table, ONLY_ONE)
            elif table in self.tables:
                self._untie(table)

    def merge(self, a: Table, b: Table) -> None:
        """Replace two tables by their join, with every variable summed out that no other table mentions."""
        self._untie(self._join(a, b))

    def _join(self, a: Table, b: Table, also_summed: Collection[int] = ()) -> Table:
        self._remove(a)
        self._remove(b)
        summed = {variable for variable in a.bits | b.bits if not self.holding[variable]}.union(also_summed)
        large, small = (a, b) if len(a.rows) >= len(b.rows) else (b, a)
        return self._add(self.arithmetic.join(large, small, summed, self.max_rows))

    def _untie(self, table: Table) -> None:
        """If the table shows that v is constant, or always u, or always ¬u, then write that for v everywhere.

        This is how the counter notices that a gate undoes another, or that interference has settled a qubit.
        """
        waiting = [table]
        while waiting:
            shown = waiting.pop()
            for group in list(ties(shown)) if shown in self.tables else ():
                (stays, value), *others = sorted(group, key=self._staying_power, reverse=True)
                for goes, other_value in others:
                    if stays:
                        tie = Table({goes: 1, stays: 2}, {other_value ^ value: 1, other_value ^ value ^ 3: 1})
                    else:
                        tie = Table({goes: 1}, {other_value: 1})
                    waiting += [self._join(old, tie, [goes]) for old in list(self.holding[goes])]

    def _staying_power(self, member: tuple[int, int]) -> float:
        """A constant stays. Otherwise it is the variable in most tables, which would be dearest to replace."""
        return len(self.holding[member[0]]) if member[0] else float("inf")

    def _add(self, table: Table) -> Table:
        if not table.rows:
            raise NoModels(self.largest)
        self.largest = max(self.largest, len(table.rows))
        if not table.bits:
            self.finished.append(table)
            return table
        self.tables[table] = None
        self._fresh.append(table)
        self.rows += len(table.rows)
        for variable in table.bits:
            self.holding.setdefault(variable, {})[table] = None
        return table

    def _remove(self, table: Table) -> None:
        if table in self.tables:
            del self.tables[table]
            self.rows -= len(table.rows)
            for variable in table.bits:
                del self.holding[variable][table]
