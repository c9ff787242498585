"""Counting by variable elimination over sparse tables.

Unit propagation goes first. The clauses that are left become tables, which are joined two at a time. A variable is
summed out as soon as only one table mentions it. A row whose number is zero is dropped, so interference saves work.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterator
from itertools import islice

from tutorlib.counting.arithmetic import Rounded, Weights, arithmetic_for, take_out_factor
from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.counting.forecast import is_telling, rehearse
from tutorlib.counting.grouping import clause_tables
from tutorlib.counting.network import Network, NoModels
from tutorlib.counting.orders import ORDERS, Order
from tutorlib.counting.propagation import propagate
from tutorlib.counting.tables import Overflow, likely_pairs
from tutorlib.errors import TooLargeError, whole_number
from tutorlib.exact import Exact, Number
from tutorlib.hooks import with_progress

MAX_ROWS = 2**18
MAX_PAIRS_PER_ROW = 64
JOIN_COST = 100  # work is measured in pairs of rows, and to set up a join costs about so many
TURN = 50_000


def count_by_elimination(cnf: WeightedCNF, max_rows: int = MAX_ROWS) -> Number:
    """The weighted count. It is refused if it needs a table of more than `max_rows` rows.

    The time depends on how tangled the clauses are, and not on the number of models.

    >>> count_by_elimination(WeightedCNF(["a", "b", "c"], [[1, 2], [-2, 3]], {1: -3}))
    -8
    """
    return eliminate(cnf, max_rows)[0]


def eliminate(cnf: WeightedCNF, max_rows: int = MAX_ROWS) -> tuple[Number, int]:
    """The weighted count, and the rows of the largest table on the way to it."""
    cnf, max_rows = as_cnf(cnf), min(whole_number(max_rows, "max_rows", 1), 2**50)
    factors: Counter[Number] = Counter()
    try:
        network = _first_to_finish(_network(cnf, factors, max_rows))
    except NoModels as found:
        return cnf.one - cnf.one, found.largest
    except Overflow as overflow:
        raise TooLargeError(
            f"Counting this formula of {len(cnf.names):,} variables needs tables of {overflow.rows:,} rows or more, "
            f'past the budget of {max_rows:,}. For a circuit, method="vector" may do if it has few qubits, '
            'method="pauli" if it has few T gates, and method="qmdd" if its states are regular.'
        ) from None
    return cnf.one * network.arithmetic.product(network.finished, factors), network.largest


def _network(cnf: WeightedCNF, factors: Counter[Number], max_rows: int) -> Network:
    """The tables of a formula. Whatever multiplies every model alike goes into `factors`, with its power."""
    propagated = propagate(cnf.clauses)
    if propagated is None:
        raise NoModels(0)
    forced, tables = propagated.forced, clause_tables(propagated.clauses, len(cnf.names))
    mentioned = {variable for table in tables for variable in table.bits}
    factors.update(weight for literal, weight in cnf.weights.items() if literal in forced)
    weighted: dict[Weights, list[int]] = defaultdict(list)
    for variable in range(1, len(cnf.names) + 1):
        if variable in mentioned:
            if variable in cnf.weights or -variable in cnf.weights:
                weighted[cnf.weight(-variable), cnf.weight(variable)].append(variable)
        elif variable not in forced and -variable not in forced:
            factors[cnf.weight(-variable) + cnf.weight(variable)] += 1

    split = [(*take_out_factor(weights), variables) for weights, variables in weighted.items()]
    arithmetic = arithmetic_for(rest for _, rest, _ in split) if isinstance(cnf.one, Exact) else Rounded()
    weight_tables = []
    for factor, rest, variables in split:
        factors[factor] += len(variables)
        weight_tables += arithmetic.weight_tables(variables, rest)
    network = Network(tables + weight_tables, arithmetic, max_rows)
    network.tidy(weight_tables)
    return network


def _first_to_finish(start: Network) -> Network:
    turns = _turns(start)
    finished = next(filter(None, islice(turns, 8)), None)  # a short count is not worth a progress bar
    return finished or next(filter(None, with_progress(turns, "Joining tables")))


def _turns(start: Network) -> Iterator[Network | None]:
    """No order suits every formula, so they take turns, each on a network of its own. Most counts need just one.

    The order that will have done least work goes next. Each turn yields None, and the last one a finished network.
    """
    head_start = TURN + 2 * JOIN_COST * len(start.tables)
    attempts = {_attempt(start, order): head_start * (k > 0) for k, order in enumerate(ORDERS)}
    refused = []
    while attempts:
        attempt = min(attempts, key=attempts.__getitem__)
        try:
            attempts[attempt] += next(attempt)
            yield None
        except Overflow as overflow:
            del attempts[attempt]
            refused.append(overflow.rows)
        except StopIteration as stop:
            yield stop.value
            return
    raise Overflow(min(refused))


def _attempt(start: Network, order: Order) -> Generator[int, None, Network]:
    """Eliminate in one order. It pauses now and then to report its work, and before a large join, not after."""
    network, work, rehearsed = start.copy(), 0, 0
    for a, b in order(network):
        if max(len(a.rows), len(b.rows)) > 8 * rehearsed and (is_telling(a) or is_telling(b)):
            rehearse(network, order)
            rehearsed = max(len(a.rows), len(b.rows))
        pairs = likely_pairs(a, b)
        if pairs > MAX_PAIRS_PER_ROW * network.max_rows:
            raise Overflow(pairs)
        work += JOIN_COST + pairs
        if work > TURN:
            yield work
            work = 0
        network.merge(a, b)
        if network.rows > start.rows + 2 * network.max_rows:  # many large tables fill the memory as well as one
            raise Overflow(network.rows)
    return network
