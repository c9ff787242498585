"""The one table of gates, and `Gate`: an entry of that table placed on qubits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from tutorlib.circuits.angles import Angle
from tutorlib.errors import TooLargeError, TutorlibError, unknown
from tutorlib.exact import IMAG, OMEGA, Matrix, Number, adjoint, as_array, identity, is_exact, rounded, sqrt

MAX_MATRIX_QUBITS = 10


class Kind(NamedTuple):
    """A row of the table. `rows` is the matrix, or a function from an angle to it."""

    label: str
    inverse: str
    rows: Any


def _rx(angle: Angle) -> list[list[Number]]:
    cos, i_sin = angle.half().cos(), angle.half().phase() - angle.half().cos()
    return [[cos, -i_sin], [-i_sin, cos]]


def _ry(angle: Angle) -> list[list[Number]]:
    cos, sin = angle.half().cos(), angle.half().sin()
    return [[cos, -sin], [sin, cos]]


def _rz(angle: Angle) -> list[list[Number]]:
    return [[(-angle).half().phase(), 0], [0, angle.half().phase()]]


_s = 1 / sqrt(2)

# CNOT, CZ and Toffoli are not rows of their own: any gate can have controls.
GATES = {
    "x": Kind("X", "x", [[0, 1], [1, 0]]),
    "y": Kind("Y", "y", [[0, -IMAG], [IMAG, 0]]),
    "z": Kind("Z", "z", [[1, 0], [0, -1]]),
    "h": Kind("H", "h", [[_s, _s], [_s, -_s]]),
    "s": Kind("S", "sdg", [[1, 0], [0, IMAG]]),
    "sdg": Kind("S†", "s", [[1, 0], [0, -IMAG]]),
    "t": Kind("T", "tdg", [[1, 0], [0, OMEGA]]),
    "tdg": Kind("T†", "t", [[1, 0], [0, OMEGA.conjugate()]]),
    "swap": Kind("SWAP", "swap", [[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]),
    "p": Kind("P", "p", lambda angle: [[1, 0], [0, angle.phase()]]),
    "rx": Kind("Rx", "rx", _rx),
    "ry": Kind("Ry", "ry", _ry),
    "rz": Kind("Rz", "rz", _rz),
}
_USUAL = {(name, 2 if name == "swap" else 1, callable(kind.rows)) for name, kind in GATES.items()}


def _frozen(array: Matrix) -> Matrix:
    array.flags.writeable = False
    return array


@lru_cache(maxsize=512)
def _table_matrix(name: str, angle: Angle | None) -> Matrix:
    if name not in GATES:
        raise unknown("gate", name, GATES)
    rows: Callable[[Angle], Any] | Any = GATES[name].rows
    if callable(rows) != (angle is not None):
        raise TutorlibError(f"The gate {name} takes {'an' if callable(rows) else 'no'} angle.")
    return _frozen(as_array(rows if angle is None else rows(angle)))


@dataclass(frozen=True)
class Gate:
    """A matrix that acts on `targets` when the qubits `if_one` are all 1 and the qubits `if_zero` all 0.

    `name` is a key of `GATES`, or "unitary" for a gate that brings its own `rows` and `title`.
    """

    name: str
    targets: tuple[int, ...]
    if_one: tuple[int, ...] = ()
    if_zero: tuple[int, ...] = ()
    angle: Angle | None = None
    rows: tuple[tuple[Number, ...], ...] | None = None
    title: str = "U"

    def __post_init__(self) -> None:
        # Files hold many thousands of gates, so the usual kinds are let through without building their matrix.
        is_usual = self.rows is None and (self.name, len(self.targets), self.angle is not None) in _USUAL
        if not is_usual and len(self.matrix) != 2 ** len(self.targets):
            raise TutorlibError(
                f"{self.label} is a {len(self.matrix)}×{len(self.matrix)} matrix, which does not fit the "
                f"qubits {list(self.targets)}. A gate on k qubits has 2ᵏ rows."
            )
        if len(qubits := self.qubits) > 1 and len(set(qubits)) < len(qubits):
            twice = next(qubit for qubit in qubits if qubits.count(qubit) > 1)
            raise TutorlibError(
                f"Qubit {twice} is used twice in one gate. Give each control and each target its own qubit."
            )

    @property
    def controls(self) -> dict[int, int]:
        """Each control qubit, with the value that it must have."""
        return dict.fromkeys(self.if_one, 1) | dict.fromkeys(self.if_zero, 0)

    @property
    def qubits(self) -> tuple[int, ...]:
        """The controls, then the targets."""
        return self.if_one + self.if_zero + self.targets

    @property
    def matrix(self) -> Matrix:
        """What the gate does to its targets when the controls agree."""
        return _table_matrix(self.name, self.angle) if self.rows is None else as_array(self.rows)

    @property
    def full_matrix(self) -> Matrix:
        """What the gate does to all of `qubits`, in that order: the identity, except for one block."""
        if len(self.qubits) > MAX_MATRIX_QUBITS:
            raise TooLargeError(
                f"The matrix of a gate on {len(self.qubits)} qubits is past the limit of "
                f"{MAX_MATRIX_QUBITS} qubits. Use gate.matrix and gate.controls."
            )
        block = self.matrix
        result = identity(2 ** len(self.qubits))
        start = (2 ** len(self.if_one) - 1) * 2 ** len(self.if_zero) * len(block)
        result[start : start + len(block), start : start + len(block)] = block
        return result if self.is_exact else rounded(result)

    @property
    def is_exact(self) -> bool:
        if self.rows is None:
            return self.angle is None or self.angle.multiple is not None
        return is_exact(np.array(self.rows, dtype=object))

    @property
    def label(self) -> str:
        """The text in the gate's box."""
        label = GATES[self.name].label if self.rows is None else self.title
        return label if self.angle is None else f"{label}({self.angle})"

    def inverse(self) -> Gate:
        if self.rows is None:
            name = GATES[self.name].inverse
            if name == self.name and self.angle is None:
                return self
            return Gate(name, self.targets, self.if_one, self.if_zero, self.angle and -self.angle)
        title = self.title[:-1] if self.title.endswith("†") else self.title + "†"
        return replace(self, rows=tuple(map(tuple, adjoint(self.rows).tolist())), title=title)

    def moved(self, place: Callable[[int], int]) -> Gate:
        """The same gate, with each qubit q replaced by place(q)."""
        targets, if_one, if_zero = (tuple(map(place, q)) for q in (self.targets, self.if_one, self.if_zero))
        return replace(self, targets=targets, if_one=if_one, if_zero=if_zero)

    def __repr__(self) -> str:
        """The call that adds this gate to a circuit."""
        short = {("x", 1): "cnot", ("x", 2): "toffoli", ("z", 1): "cz"}.get((self.name, len(self.if_one)))
        if short and not self.if_zero:
            return f"{short}({', '.join(map(str, self.qubits))})"
        first = [self.title] if self.rows else [self.angle] if self.angle else []
        controls = [f"{key}={list(q)}" for key, q in (("if_one", self.if_one), ("if_zero", self.if_zero)) if q]
        return f"{self.name}({', '.join(map(str, [*first, *self.targets, *controls]))})"


X, Y, Z, H, S, T, SWAP = (_table_matrix(name, None) for name in ("x", "y", "z", "h", "s", "t", "swap"))
CNOT = _frozen(Gate("x", (1,), if_one=(0,)).full_matrix)
CZ = _frozen(Gate("z", (1,), if_one=(0,)).full_matrix)
TOFFOLI = _frozen(Gate("x", (2,), if_one=(0, 1)).full_matrix)
