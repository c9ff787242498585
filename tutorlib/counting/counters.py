"""One question, asked of any of the three counters."""

import importlib

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.errors import unknown
from tutorlib.exact import Number

COUNTERS = ("enumeration", "dpll", "elimination")


def count(cnf: WeightedCNF, counter: str = "elimination") -> Number:
    """The sum, over the models of `cnf`, of the product of their literals' weights. Exact if the weights are.

    >>> count(WeightedCNF(["a", "b"], [[1, 2]], {1: -1}), counter="dpll")
    -1
    """
    if not isinstance(counter, str) or counter not in COUNTERS:
        raise unknown("counter", counter, COUNTERS)
    return getattr(importlib.import_module(f"tutorlib.counting.{counter}"), f"count_by_{counter}")(as_cnf(cnf))
