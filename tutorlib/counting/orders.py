"""Which two tables to join next. The count is the same in any order, but the size of the tables is not."""

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from math import inf, log2

from tutorlib.counting.network import Network
from tutorlib.counting.tables import Table

Joins = Iterator[tuple[Table, Table]]
"""Pairs of tables. The network is to merge each pair before it asks for the next."""

Order = Callable[[Network], Joins]
Cost = tuple[float, float]
CROWD = 24  # a variable in more tables than this waits, since it is slow to price and never the cheapest


def cheapest_first(network: Network, cost: Callable[[float, int, int], Cost]) -> Joins:
    """Join the tables of the cheapest variable, then price again the variables whose tables have changed."""
    heap: list[tuple[Cost, int]] = []
    prices: dict[int, Cost] = {}
    while True:
        for variable in {variable for table in network.take_fresh() for variable in table.bits}:
            crowded = len(network.holding[variable]) > CROWD
            prices[variable] = (inf, inf) if crowded else cost(*_outlook(network, variable))
            heapq.heappush(heap, (prices[variable], variable))
        if not heap:
            return
        price, variable = heapq.heappop(heap)
        while price == prices[variable] and len(network.holding[variable]) > 1:
            a, b, *_ = sorted(islice(network.holding[variable], CROWD), key=_size)
            yield a, b


def _outlook(network: Network, variable: int) -> tuple[float, int, int]:
    """For the join of a variable's tables: log₂ of its likely rows, its variables, and those of its widest table.

    The rows are estimated as if each table ruled out its share of the assignments independently.
    """
    mentions: dict[int, int] = {}
    density, largest, widest = 0.0, 0.0, 0
    for table in network.holding[variable]:
        for other in table.bits:
            mentions[other] = mentions.get(other, 0) + 1
        size = log2(len(table.rows))
        density, largest, widest = density + size - len(table.bits), max(largest, size), max(widest, len(table.bits))
    left = sum([len(network.holding[other]) > times for other, times in mentions.items()])
    return max(largest, len(mentions) + density), left, widest


def fewest_rows(rows: float, variables: int, widest: int) -> Cost:
    """Keep all tables small, for as long as that is possible."""
    return min(rows, variables), variables


def least_growth(rows: float, variables: int, widest: int) -> Cost:
    """Let a large table swallow its neighbours, if it gains no variables by that."""
    return variables - widest, rows


def oldest_first(network: Network) -> Joins:
    """Follow the numbering of the variables. For a circuit that is time, and the one large table is the state."""
    heap: list[tuple[int, int, Table]] = []
    arrivals = count()
    while True:
        for table in network.take_fresh():
            heapq.heappush(heap, (table.age, next(arrivals), table))
        if not heap:
            return
        age, _, a = heapq.heappop(heap)
        if a in network.tables:
            older = [b for variable in a.bits for b in network.holding[variable] if b is not a and b.age <= age]
            if older:
                yield a, min(older, key=_size)


def _size(table: Table) -> int:
    return len(table.rows)


ORDERS: list[Order] = [
    partial(cheapest_first, cost=fewest_rows),
    partial(cheapest_first, cost=least_growth),
    oldest_first,
]
