"""`Layout`: which bit of an index each level of a diagram asks about."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tutorlib.circuits import Gate
from tutorlib.errors import TutorlibError, brief, whole_number

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


@dataclass(frozen=True)
class Layout:
    """`order` lists the qubits from the root down. A matrix has two levels per qubit: the row, then the column."""

    order: tuple[int, ...]
    is_matrix: bool

    @staticmethod
    def of(order: Any, qubits: int, is_matrix: bool) -> "Layout":
        """The layout for an order that a user gave. None stands for 0, 1, 2, …"""
        if order is None:
            return Layout(tuple(range(qubits)), is_matrix)
        listed = (
            [whole_number(qubit, "A qubit of an order") for qubit in order] if isinstance(order, Iterable) else [-1]
        )
        if sorted(listed) != list(range(qubits)):
            raise TutorlibError(
                f"{brief(order)} is not a variable order. List each qubit from 0 to {qubits - 1} once, root first."
            )
        return Layout(tuple(listed), is_matrix)

    @property
    def height(self) -> int:
        return len(self.order) * (2 if self.is_matrix else 1)

    @property
    def names(self) -> list[str]:
        """The variable of each level."""
        primes = ["", "′"] if self.is_matrix else [""]
        return [f"x{subscript(qubit)}{prime}" for qubit in self.order for prime in primes]

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {qubit: position for position, qubit in enumerate(self.order)}

    @property
    def _axes(self) -> list[int]:
        """For each level, its place in the row's bits followed by the column's."""
        shifts = [0, len(self.order)] if self.is_matrix else [0]
        return [qubit + shift for qubit in self.order for shift in shifts]

    def rest(self) -> "Layout":
        """The layout without the root's qubit. The others are numbered again, from 0."""
        return Layout(tuple(qubit - (qubit > self.order[0]) for qubit in self.order[1:]), self.is_matrix)

    def place(self, gate: Gate) -> Gate:
        """A gate with each qubit replaced by its position in the order."""
        return gate.moved(self._positions.__getitem__)

    def path(self, bits: str) -> str:
        """The bits of an index (for a matrix: the row's, then the column's) in the order of the levels."""
        return "".join(bits[axis] for axis in self._axes)

    def index(self, path: Sequence[str]) -> str:
        """The opposite of `path`."""
        return "".join(bit for _, bit in sorted(zip(self._axes, path, strict=True)))

    def flatten(self, array: np.ndarray) -> list[Any]:
        """The entries of a vector or a matrix, as the leaves of its tree from left to right."""
        return np.asarray(array).reshape((2,) * self.height).transpose(self._axes).ravel().tolist()

    def unflatten(self, leaves: Sequence[Any]) -> np.ndarray:
        """The opposite of `flatten`."""
        cube = np.array(leaves, dtype=object).reshape((2,) * self.height)
        shape = (2 ** len(self.order),) * (2 if self.is_matrix else 1)
        return cube.transpose(sorted(range(self.height), key=self._axes.__getitem__)).reshape(shape)
