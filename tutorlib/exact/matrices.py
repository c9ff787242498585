"""Vectors and matrices of exact numbers. They are NumPy arrays, so `@`, `.T` and slices work as usual."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np

from tutorlib.errors import TutorlibError, brief, whole_number
from tutorlib.exact.number import ONE, ZERO, Exact, exact
from tutorlib.exact.scalars import close, is_exact_number, latex, text

MAX_TYPESET_SIDE = 16


class Matrix(np.ndarray):
    """An array that a notebook typesets. With one axis, it is a column vector."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        if array.ndim == 0:
            return array[()]
        return array.view(np.ndarray if array.dtype == bool else type(self))

    def _rows(self) -> list[list[Any]]:
        return self.reshape(len(self), -1).tolist()

    def _repr_latex_(self) -> str | None:
        if self.ndim not in (1, 2) or not self.size or max(self.shape) > MAX_TYPESET_SIDE:
            return None
        rows = r" \\[3pt] ".join(" & ".join(map(latex, entries)) for entries in self._rows())
        return rf"$\begin{{bmatrix}} {rows} \end{{bmatrix}}$"

    def __repr__(self) -> str:
        return np.array2string(np.asarray(self), separator=", ", formatter={"all": text}, max_line_width=110)

    __str__ = __repr__


class Row(Matrix):
    """A vector that is typeset lying down."""

    def _rows(self) -> list[list[Any]]:
        return np.atleast_2d(self).tolist()


def as_array(entries: Any, axes: int | None = None) -> Matrix:
    """Nested lists or an array, as a `Matrix`: of exact numbers if all entries are exact, else of floats."""
    try:
        array = np.array(entries, dtype=object)
    except ValueError:
        array = np.array(None)
    wanted = {1: "a vector: a list of numbers", 2: "a matrix: a list of rows of numbers, all of one length"}
    numeric = all(isinstance(entry, Exact | numbers.Number | np.bool_) for entry in array.flat)
    if not numeric or not array.size or array.ndim not in ((axes,) if axes else (1, 2)):
        raise TutorlibError(f"{brief(entries)} is not {wanted.get(axes or 0, 'a vector or a matrix')}.")
    return _each_exact(array) if is_exact(array) else rounded(array)


def _each_exact(array: np.ndarray) -> Matrix:
    return np.frompyfunc(exact, 1, 1)(array).view(Matrix)


def _typed_in(entries: Any, axes: int) -> Matrix:
    as_array(entries, axes)  # refuses what has the wrong shape
    return _each_exact(np.array(entries, dtype=object))


def matrix(rows: Any) -> Matrix:
    """An exact matrix, from a list of rows. Short decimals are read exactly.

    >>> matrix([[0.75, 0.25], [0.25, 0.75]]) @ vector([1, 0])
    [3/4, 1/4]
    """
    return _typed_in(rows, 2)


def vector(entries: Any) -> Matrix:
    """An exact column vector."""
    return _typed_in(entries, 1)


def row(entries: Any) -> Row:
    """An exact row vector.

    >>> row([1, 2]) @ vector([3, 4])
    11
    """
    return vector(entries).view(Row)


def zeros(*shape: int) -> Matrix:
    """`zeros(4)` is an exact zero vector, and `zeros(4, 4)` an exact zero matrix."""
    return np.full([whole_number(side, "A size", 1) for side in shape], ZERO, dtype=object).view(Matrix)


def identity(size: int) -> Matrix:
    """The size × size matrix that changes nothing."""
    result = zeros(size, size)
    np.fill_diagonal(result, ONE)
    return result


def is_exact(array: np.ndarray) -> bool:
    return all(map(is_exact_number, array.flat))


def rounded(array: Any) -> Matrix:
    """The same entries as floats, or as complex numbers if any needs it."""
    result = np.asarray(array).astype(complex)
    return (result if result.imag.any() else result.real.copy()).view(Matrix)


def adjoint(square: Any) -> Matrix:
    """U†: the transpose, with every entry conjugated. For real entries it is just the transpose."""
    return as_array(square, 2).conjugate().T.view(Matrix)


def equal(a: Any, b: Any) -> bool:
    """Whether two vectors or matrices have the same shape and entries. Floats count to within 10⁻⁹."""
    a, b = as_array(a), as_array(b)
    return a.shape == b.shape and all(map(close, a.flat, b.flat))


def is_unitary(square: Any) -> bool:
    """Whether U†U = I: each column has length 1, and is orthogonal to the others.

    >>> is_unitary([[1, 1], [0, 0]])
    False
    """
    square = as_array(square, 2)
    return square.shape[0] == square.shape[1] and equal(adjoint(square) @ square, identity(len(square)))
