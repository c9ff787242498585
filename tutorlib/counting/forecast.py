"""A rehearsal of elimination with sizes in place of rows, so that a hopeless count is refused before it is tried."""

from collections.abc import Collection

from tutorlib.counting.arithmetic import Arithmetic
from tutorlib.counting.network import Network
from tutorlib.counting.orders import Order
from tutorlib.counting.tables import Overflow, Table, likely_pairs

TELLING_ROWS = 2**11
MARGIN = 2


def is_telling(table: Table) -> bool:
    """Whether a table is large and has few zeros. A forecast cannot foresee zeros, so it waits for such a sign."""
    return len(table.rows) >= TELLING_ROWS and 4 * len(table.rows) >= 1 << len(table.bits)


def rehearse(network: Network, order: Order) -> None:
    """Raise `Overflow` if the rest of the work looks set to need more than `MARGIN` times the budget."""
    rehearsal = _Rehearsal(network.tables, _Sizes(), MARGIN * network.max_rows)
    for a, b in order(rehearsal):
        rehearsal.merge(a, b)


class _Rehearsal(Network):
    def _untie(self, table: Table) -> None:
        """Without rows there are no ties to find."""


class _Sizes(Arithmetic):
    def join(self, large: Table, small: Table, summed: Collection[int], max_rows: int) -> Table:
        bits = {variable: 0 for variable in large.bits | small.bits if variable not in summed}
        size = min(likely_pairs(large, small), 1 << len(bits))
        if size > max_rows:
            raise Overflow(size)
        return Table(bits, range(size), max(large.age, small.age))  # type: ignore[arg-type]  # only its length is read
