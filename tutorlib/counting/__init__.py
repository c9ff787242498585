"""Weighted model counting: formulas with weights, and three ways to count them."""

from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.enumeration import count_by_enumeration, model_weight, models

__all__ = ["WeightedCNF", "count_by_enumeration", "model_weight", "models"]
