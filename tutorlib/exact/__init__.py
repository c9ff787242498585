"""Exact numbers, and vectors and matrices of them.

>>> half_root = 1 / sqrt(2)
>>> (1 + half_root) / 2
1/2 + √2/4
"""

from tutorlib.exact.matrices import (
    Matrix,
    Row as Row,
    adjoint,
    as_array as as_array,
    equal,
    identity,
    is_exact as is_exact,
    is_unitary,
    matrix,
    rounded,
    row,
    vector,
    zeros,
)
from tutorlib.exact.number import IMAG, OMEGA, ONE, ZERO, Exact, exact, phase, sqrt
from tutorlib.exact.scalars import (
    TOLERANCE as TOLERANCE,
    Number as Number,
    abs2,
    close as close,
    latex as latex,
    text as text,
)

__all__ = [
    "IMAG",
    "OMEGA",
    "ONE",
    "ZERO",
    "Exact",
    "Matrix",
    "abs2",
    "adjoint",
    "equal",
    "exact",
    "identity",
    "is_unitary",
    "matrix",
    "phase",
    "rounded",
    "row",
    "sqrt",
    "vector",
    "zeros",
]
