"""Exact numbers, and vectors and matrices of them.

>>> half_root = 1 / sqrt(2)
>>> (1 + half_root) / 2
1/2 + √2/4
"""

from tutorlib.exact.matrices import (
    Matrix,
    Row,
    adjoint,
    as_array,
    equal,
    identity,
    is_exact,
    is_unitary,
    matrix,
    rounded,
    row,
    vector,
    zeros,
)
from tutorlib.exact.number import IMAG, OMEGA, ONE, ZERO, Exact, exact, phase, sqrt
from tutorlib.exact.scalars import TOLERANCE, Number, abs2, close, latex, text

__all__ = [
    "IMAG",
    "OMEGA",
    "ONE",
    "TOLERANCE",
    "ZERO",
    "Exact",
    "Matrix",
    "Number",
    "Row",
    "abs2",
    "adjoint",
    "as_array",
    "close",
    "equal",
    "exact",
    "identity",
    "is_exact",
    "is_unitary",
    "latex",
    "matrix",
    "phase",
    "rounded",
    "row",
    "sqrt",
    "text",
    "vector",
    "zeros",
]
