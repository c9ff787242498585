"""One question, asked of any of the three counters."""

from collections.abc import Callable

from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.dpll import count_by_dpll
from tutorlib.counting.elimination import count_by_elimination
from tutorlib.counting.enumeration import count_by_enumeration
from tutorlib.errors import unknown
from tutorlib.exact import Number

COUNTERS: dict[str, Callable[[WeightedCNF], Number]] = {
    "enumeration": count_by_enumeration,
    "dpll": count_by_dpll,
    "elimination": count_by_elimination,
}


def count(cnf: WeightedCNF, counter: str = "elimination") -> Number:
    """The sum, over the models of `cnf`, of the product of their literals' weights. Exact if the weights are.

    >>> count(WeightedCNF(["a", "b"], [[1, 2]], {1: -1}), counter="dpll")
    -1
    """
    if not isinstance(counter, str) or counter not in COUNTERS:
        raise unknown("counter", counter, COUNTERS)
    return COUNTERS[counter](cnf)
