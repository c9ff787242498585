"""`Pauli`: a Kronecker product of I, X, Y and Z, times a power of i, kept in two bits per qubit."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

from tutorlib.bits import bit_string
from tutorlib.circuits.gates import MAX_MATRIX_QUBITS
from tutorlib.errors import TooLargeError, TutorlibError, brief, whole_number
from tutorlib.exact import IMAG, ONE, Exact, Matrix, zeros

POWERS_OF_I = (ONE, IMAG, -ONE, -IMAG)

_TEXT = re.compile(r"([+\-−]?)(i?)([IXYZ]+)")
_X_BITS, _Z_BITS = str.maketrans("IXYZ", "0110"), str.maketrans("IXYZ", "0011")
_LETTER = {("0", "0"): "I", ("1", "0"): "X", ("1", "1"): "Y", ("0", "1"): "Z"}


@dataclass(frozen=True, init=False, repr=False, slots=True)
class Pauli:
    """The matrix i^power · P₀ ⊗ P₁ ⊗ …, with one letter per qubit.

    The mask `x` marks the letters that flip their bit (X and Y), and `z` those that give it a sign (Z and Y).
    Qubit 0 is the leftmost letter and the most significant bit of both.

    >>> p = Pauli("-XYZ")
    >>> p.qubits, bin(p.x), bin(p.z), p.power
    (3, '0b110', '0b11', 2)
    >>> Pauli("XI") * Pauli("ZZ")
    Pauli('-iYZ')
    """

    qubits: int
    x: int
    z: int
    power: int

    def __new__(cls, text: str | Pauli) -> Pauli:
        if isinstance(text, Pauli):
            return text
        if not (match := isinstance(text, str) and _TEXT.fullmatch(text)):
            raise TutorlibError(
                f"{brief(text)} is not a Pauli string. Write one capital I, X, Y or Z per qubit, in quotes and "
                'without spaces, like "XIZ". In front of them may stand -, i or -i.'
            )
        sign, imaginary, letters = match.groups()
        x, z = (int(letters.translate(bits), 2) for bits in (_X_BITS, _Z_BITS))
        return Pauli.from_masks(len(letters), x, z, 2 * (sign in ("-", "−")) + len(imaginary))

    @staticmethod
    def from_masks(qubits: int, x: int = 0, z: int = 0, power: int = 0) -> Pauli:
        """The quick way to build a string. Where both masks have a 1, the letter is Y.

        >>> Pauli.from_masks(3, x=0b110, z=0b011)
        Pauli('XYZ')
        """
        if (x | z) >> qubits:
            raise TutorlibError(f"The masks {x} and {z} do not fit {qubits} qubits. Give each one bit per qubit.")
        pauli = object.__new__(Pauli)
        _set_qubits(pauli, qubits)
        _set_x(pauli, x)
        _set_z(pauli, z)
        _set_power(pauli, power & 3)
        return pauli

    @property
    def letters(self) -> str:
        """The string without its factor."""
        bits = zip(bit_string(self.x, self.qubits), bit_string(self.z, self.qubits), strict=True)
        return "".join(map(_LETTER.__getitem__, bits))

    @property
    def factor(self) -> Exact:
        """The number in front of the letters: 1, i, −1 or −i."""
        return POWERS_OF_I[self.power]

    @property
    def unsigned(self) -> Pauli:
        """The same letters, with the factor 1."""
        return Pauli.from_masks(self.qubits, self.x, self.z) if self.power else self

    def __mul__(self, other: Pauli) -> Pauli:
        """The matrix product. Write each Y as iXZ, and move every X to the left: passing a Z costs a sign."""
        if not isinstance(other, Pauli):
            return NotImplemented
        if other.qubits != self.qubits:
            raise self._misfit(other)
        x, z = self.x ^ other.x, self.z ^ other.z
        ys = (self.x & self.z).bit_count() + (other.x & other.z).bit_count() - (x & z).bit_count()
        return Pauli.from_masks(self.qubits, x, z, self.power + other.power + ys + 2 * (self.z & other.x).bit_count())

    __matmul__ = __mul__

    def __neg__(self) -> Pauli:
        return Pauli.from_masks(self.qubits, self.x, self.z, self.power + 2)

    def inverse(self) -> Pauli:
        """The inverse, which is also the adjoint. Each letter undoes itself, so only the factor changes."""
        return Pauli.from_masks(self.qubits, self.x, self.z, -self.power)

    def commutes(self, other: Pauli | str) -> bool:
        """Whether PQ = QP. If not, PQ = −QP.

        >>> Pauli("XI").commutes("ZZ"), Pauli("XX").commutes("ZZ")
        (False, True)
        """
        other = Pauli(other)
        if other.qubits != self.qubits:
            raise self._misfit(other)
        return ((self.x & other.z) ^ (self.z & other.x)).bit_count() % 2 == 0

    def on_basis(self, index: int) -> tuple[Exact, int]:
        """The factor c and the index j for which P|index⟩ = c|j⟩.

        >>> Pauli("YZ").on_basis(0b01)
        (-i, 3)
        """
        if index >> self.qubits:
            raise TutorlibError(f"{self.qubits} qubits have no basis state {index}. Count from 0 to 2ⁿ − 1.")
        power = self.power + (self.x & self.z).bit_count() + 2 * (self.z & index).bit_count()
        return POWERS_OF_I[power & 3], index ^ self.x

    @property
    def matrix(self) -> Matrix:
        """The 2ⁿ × 2ⁿ matrix, which has one non-zero entry in each column."""
        side = matrix_side(self.qubits)
        result = zeros(side, side)
        for column in range(side):
            factor, row = self.on_basis(column)
            result[row, column] = factor
        return result

    def __str__(self) -> str:
        return ("", "i", "-", "-i")[self.power] + self.letters

    def __repr__(self) -> str:
        return f"Pauli('{self}')"

    def __reduce__(self) -> tuple[Callable[..., Pauli], tuple[Any, ...]]:
        return Pauli.from_masks, (self.qubits, self.x, self.z, self.power)

    def _misfit(self, other: Pauli) -> TutorlibError:
        return TutorlibError(
            f"Pauli strings on {self.qubits} and {other.qubits} qubits do not combine. Pad the shorter one with I."
        )


# The slots' own setters get past `frozen`, in half the time of object.__setattr__.
_set_qubits, _set_x, _set_z, _set_power = (vars(Pauli)[name].__set__ for name in ("qubits", "x", "z", "power"))


def matrix_side(qubits: int) -> int:
    """2ⁿ, provided that a matrix of that size fits."""
    if qubits > MAX_MATRIX_QUBITS:
        raise TooLargeError(
            f"The matrix of {qubits} qubits has 4^{qubits} entries, and the limit is {MAX_MATRIX_QUBITS} qubits. "
            "Work with Pauli strings: they can be multiplied and conjugated at any size."
        )
    return 2**qubits


def pauli_strings(qubits: int) -> list[str]:
    """All 4ⁿ strings on this many qubits, in alphabetical order.

    >>> pauli_strings(2)[:6]
    ['II', 'IX', 'IY', 'IZ', 'XI', 'XX']
    """
    if whole_number(qubits, "The number of qubits", 1) > MAX_MATRIX_QUBITS:
        raise TooLargeError(
            f"There are 4^{qubits} Pauli strings on {qubits} qubits, too many to list past {MAX_MATRIX_QUBITS} "
            "qubits. Build only those that you need."
        )
    return ["".join(letters) for letters in product("IXYZ", repeat=qubits)]
