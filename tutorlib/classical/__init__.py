"""Circuits on ordinary bits: reversible ones (chapter 01) and noisy ones (chapter 02)."""

from tutorlib.classical.compiler import compile_formula, compute_formula as compute_formula
from tutorlib.classical.markov import basis, distribution, evolve, is_stochastic, noisy_not, stochastic, walk
from tutorlib.classical.reversible import (
    is_classical as is_classical,
    is_reversible,
    permutation_matrix,
    run,
    truth_table,
)

__all__ = [
    "basis",
    "compile_formula",
    "distribution",
    "evolve",
    "is_reversible",
    "is_stochastic",
    "noisy_not",
    "permutation_matrix",
    "run",
    "stochastic",
    "truth_table",
    "walk",
]
