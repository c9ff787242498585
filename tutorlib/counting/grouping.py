"""From clauses to tables: clauses on the same few variables become one table of the rows that satisfy them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from tutorlib.counting.cnf import Clause
from tutorlib.counting.tables import Rows, Table

MAX_CLAUSE_LENGTH = 6


def clause_tables(clauses: Iterable[Clause], variables: int) -> list[Table]:
    """Tables whose product is 1 on the models of the clauses, and 0 elsewhere. `variables` is how many there are.

    >>> [table] = clause_tables([(1, 2), (-1, -2)], 2)
    >>> table.bits, table.rows
    ({1: 1, 2: 2}, {1: 1, 2: 1})
    """
    by_scope = defaultdict(list)
    for clause in _shortened(clauses, variables):
        by_scope[frozenset(map(abs, clause))].append(clause)

    groups: dict[frozenset[int], list[Clause]] = {}
    scopes_with: dict[int, list[frozenset[int]]] = defaultdict(list)
    for scope in sorted(by_scope, key=len, reverse=True):
        candidates = min([scopes_with[variable] for variable in scope], key=len)
        wider = next(filter(scope.issubset, candidates[-64:]), scope)
        groups.setdefault(wider, []).extend(by_scope[scope])
        if wider is scope:
            for variable in scope:
                scopes_with[variable].append(scope)

    tables = []
    for scope, group in groups.items():
        order = sorted(scope)
        place = {sign * variable: sign * k for k, variable in enumerate(order, 1) for sign in (1, -1)}
        rows = _satisfying(len(order), tuple([tuple(map(place.__getitem__, clause)) for clause in group]))
        age = max((variable for variable in order if variable <= variables), default=0)
        tables.append(Table({variable: 1 << k for k, variable in enumerate(order)}, rows, age))
    return tables


@lru_cache(maxsize=4096)
def _satisfying(variables: int, clauses: tuple[Clause, ...]) -> Rows:
    """The rows for clauses on the variables 1, 2, …. Every CNOT of a circuit asks for the same ones."""
    keys = list(range(2**variables))
    for clause in clauses:
        ones, zeros = (sum({1 << abs(literal) - 1 for literal in clause if literal * sign > 0}) for sign in (1, -1))
        keys = [key for key in keys if key & ones or ~key & zeros]
    return dict.fromkeys(keys, 1)


def _shortened(clauses: Iterable[Clause], variables: int) -> Iterator[Clause]:
    """A clause of k literals has 2ᵏ − 1 rows. So a long one trades two literals at a time for a helper, t ⇔ a ∨ b.

    The helper's value follows from the others, which keeps the count.
    """
    helpers: dict[tuple[int, int], int] = {}
    for clause in clauses:
        if len(clause) <= MAX_CLAUSE_LENGTH:
            yield clause
            continue
        first, *middle, before_last, last = sorted(clause, key=abs)
        for second in middle:
            if (first, second) not in helpers:
                helper = helpers[first, second] = variables + len(helpers) + 1
                yield from [(-helper, first, second), (helper, -first), (helper, -second)]
            first = helpers[first, second]
        yield (first, before_last, last)
