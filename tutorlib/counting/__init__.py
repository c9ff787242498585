"""Weighted model counting: formulas with weights, three ways to count them, and files for other counters."""

from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.counters import count
from tutorlib.counting.dimacs import to_dimacs
from tutorlib.counting.dimacs_reader import from_dimacs
from tutorlib.counting.dpll import count_by_dpll
from tutorlib.counting.elimination import count_by_elimination
from tutorlib.counting.encoding import encode
from tutorlib.counting.enumeration import count_by_enumeration, model_weight, models

__all__ = [
    "WeightedCNF",
    "count",
    "count_by_dpll",
    "count_by_elimination",
    "count_by_enumeration",
    "encode",
    "from_dimacs",
    "model_weight",
    "models",
    "to_dimacs",
]
