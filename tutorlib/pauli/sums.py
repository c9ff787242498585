"""`PauliSum`: a matrix written in the Pauli basis."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from tutorlib.errors import InexactError, TooLargeError, TutorlibError, brief
from tutorlib.exact import ONE, ZERO, Exact, Matrix, Number, as_array, close, latex, rounded, text, zeros
from tutorlib.exact.notation import signed_sum
from tutorlib.pauli.strings import POWERS_OF_I, Pauli, matrix_side

MAX_TERMS = 4**7
MAX_WRITTEN_TERMS = 16
NOISE = 1e-13  # a float that is this much smaller than what it was computed from is a rounded zero

Masks = tuple[int, int]
"""The `x` and `z` of a string."""

Term = tuple[Masks, Number]


class PauliSum(Mapping[str, Number]):
    """A weighted sum of Pauli strings. It reads like a dict from strings to coefficients, and never changes.

    Only strings with a non-zero coefficient are listed. Sums can be added, scaled, and multiplied with `@`.

    >>> rho = PauliSum({"I": 1, "-Z": 1}) / 2
    >>> rho, len(rho), rho["Z"], rho["X"]
    (1/2 I - 1/2 Z, 2, -1/2, 0)
    >>> rho @ rho == rho
    True
    """

    __array_ufunc__ = None  # NumPy's scalars leave `number * sum` to this class

    qubits: int
    terms: dict[Masks, Number]

    def __init__(self, terms: Mapping[Any, Number] | Pauli | str) -> None:
        if isinstance(terms, PauliSum):
            self.qubits, self.terms = terms.qubits, terms.terms
            return
        given = terms if isinstance(terms, Mapping) else {Pauli(terms): ONE}
        strings = [Pauli(string) for string in given]
        if len({string.qubits for string in strings}) != 1:
            raise TutorlibError(f'Give one or more strings of one length, like {{"XI": 1}}, not {brief(terms)}.')
        coefficients = as_array(list(given.values()), 1).tolist()
        self.qubits = strings[0].qubits
        self.terms = collect(_term(string, c) for string, c in zip(strings, coefficients, strict=True))

    @staticmethod
    def from_masks(qubits: int, terms: Iterable[Term]) -> PauliSum:
        """The quick way to build a sum, from pairs ((x, z), coefficient) that are all exact or all floats."""
        result = object.__new__(PauliSum)
        result.qubits, result.terms = qubits, collect(terms)
        return result

    def __getitem__(self, string: str | Pauli) -> Number:
        string = Pauli(string)
        self._check_width(string)
        coefficient = self.terms.get((string.x, string.z), ZERO if self.is_exact else 0.0)
        return _plain(_term(string.inverse(), coefficient)[1])

    def __contains__(self, string: Any) -> bool:
        return bool(self[string])

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(Pauli.from_masks(self.qubits, *masks).letters for masks in self.terms))

    def __len__(self) -> int:
        return len(self.terms)

    @property
    def is_exact(self) -> bool:
        return isinstance(next(iter(self.terms.values()), ZERO), Exact)

    def rounded(self) -> PauliSum:
        """The same sum with floats for coefficients."""
        return self._each(complex)

    def as_pauli(self) -> Pauli:
        """The one signed string that this sum is, as it is after a Clifford gate."""
        for masks, coefficient in self.terms.items():
            for power, factor in enumerate(POWERS_OF_I):
                if len(self) == 1 and close(coefficient, factor):
                    return Pauli.from_masks(self.qubits, *masks, power)
        raise TutorlibError(f"{self} is not a single Pauli string. Keep it as a sum, or use only Clifford gates.")

    @property
    def matrix(self) -> Matrix:
        """The 2ⁿ × 2ⁿ matrix that the sum stands for."""
        side = matrix_side(self.qubits)
        result: Any = zeros(side, side) if self.is_exact else np.zeros((side, side), dtype=complex)
        for masks, coefficient in self.terms.items():
            string = Pauli.from_masks(self.qubits, *masks)
            for column in range(side):
                factor, row = string.on_basis(column)
                result[row, column] += coefficient * (factor if self.is_exact else complex(factor))
        return result if self.is_exact else rounded(result)

    def __add__(self, other: PauliSum) -> PauliSum:
        if not isinstance(other, PauliSum):
            return NotImplemented
        if self and other and self.is_exact != other.is_exact:
            raise InexactError("An exact sum met one with floats, and the two do not mix. Use .rounded() on it.")
        self._check_width(other)
        return PauliSum.from_masks(self.qubits, [*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: PauliSum) -> PauliSum:
        return self + -other

    def __neg__(self) -> PauliSum:
        return self._each(lambda coefficient: -coefficient)

    def __mul__(self, number: Number) -> PauliSum:
        return self._each(lambda c: c * number) if isinstance(number, Exact | numbers.Number) else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, number: Number) -> PauliSum:
        return self._each(lambda coefficient: coefficient / number)

    def __matmul__(self, other: PauliSum) -> PauliSum:
        if not isinstance(other, PauliSum):
            return NotImplemented
        self._check_width(other)
        within_budget(len(self) * len(other), "This product")
        left, right = ([(Pauli.from_masks(s.qubits, *m), c) for m, c in s.terms.items()] for s in (self, other))
        return PauliSum.from_masks(self.qubits, (_term(p * q, a * b) for p, a in left for q, b in right))

    def __repr__(self) -> str:
        return self._written(text, "(%s)", " ")

    def _repr_latex_(self) -> str:
        return r"$\displaystyle " + self._written(latex, r"\left(%s\right)", r"\,") + "$"

    def _written(self, number: Callable[[Number], str], brackets: str, space: str) -> str:
        terms = []
        for string in islice(self, MAX_WRITTEN_TERMS):
            factor = number(self[string])
            factor = brackets % factor if " + " in factor or " - " in factor else factor
            terms.append({"1": "", "-1": "-"}.get(factor, factor + space) + string)
        return signed_sum(terms + ["…"] * (len(self) > MAX_WRITTEN_TERMS))

    def _each(self, change: Callable[[Number], Number]) -> PauliSum:
        return PauliSum.from_masks(self.qubits, ((masks, change(c)) for masks, c in self.terms.items()))

    def _check_width(self, other: PauliSum | Pauli) -> None:
        if other.qubits != self.qubits:
            raise TutorlibError(f"This sum is on {self.qubits} qubits, and {other} is not. Give one letter per qubit.")


def _plain(z: Number) -> Number:
    """A complex number that is real but for rounding, as a float."""
    return z if isinstance(z, Exact) or abs(z.imag) > NOISE * abs(z) else z.real


def _term(string: Pauli, coefficient: Number) -> Term:
    """A string's own factor, moved into its coefficient."""
    if string.power:
        coefficient *= string.factor if isinstance(coefficient, Exact) else 1j**string.power
    return (string.x, string.z), coefficient


def collect(terms: Iterable[Term]) -> dict[Masks, Number]:
    """Add the coefficients of equal strings, and drop those that cancel."""
    totals: dict[Masks, Number] = {}
    for masks, coefficient in terms:
        if masks in totals:
            total = totals[masks] + coefficient
            coefficient = total if isinstance(total, Exact) or abs(total) > NOISE * abs(coefficient) else 0.0
        totals[masks] = coefficient
    return {masks: _plain(c) for masks, c in totals.items() if c}


def within_budget(terms: int, what: str) -> None:
    if terms > MAX_TERMS:
        size = f"{terms:,}" if terms < 10**9 else f"2^{terms.bit_length() - 1} or more"
        raise TooLargeError(
            f"{what} needs {size} Pauli strings, and the limit is {MAX_TERMS:,}. For one probability, try "
            "probability(circuit, outcome) with method='pauli', 'wmc' or 'qmdd'."
        )
