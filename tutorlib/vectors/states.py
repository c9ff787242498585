"""Quantum states: vectors of amplitudes, written in Dirac notation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from tutorlib.bits import bit_string, check_outcome, width_of
from tutorlib.classical import basis
from tutorlib.errors import TutorlibError
from tutorlib.exact import Exact, Matrix, Number, Row, abs2, as_array, close, latex, text
from tutorlib.exact.notation import signed_sum

MAX_WRITTEN_TERMS = 16


class State(Matrix):
    """A vector that shows itself as a sum of kets. `vector(state)` shows the same entries as a column."""

    def _dirac(self, number: Callable[[Number], str], brackets: str, ket: str) -> str | None:
        if self.ndim != 1 or len(self) < 2 or len(self) & (len(self) - 1):
            return None
        present = np.flatnonzero(self if self.dtype == object else abs(self) > 1e-12)
        terms = []
        for index in present[:MAX_WRITTEN_TERMS]:
            factor = number(self[index])
            if " + " in factor or " - " in factor:
                factor = brackets % factor
            factor = {"1": "", "-1": "-"}.get(factor, factor + " ")
            terms.append(factor + ket % bit_string(index, width_of(len(self))))
        return signed_sum(terms + ["…"] * (len(present) > MAX_WRITTEN_TERMS))

    def __repr__(self) -> str:
        return self._dirac(text, "(%s)", "|%s⟩") or super().__repr__()

    __str__ = __repr__

    def _repr_latex_(self) -> str | None:
        written = self._dirac(latex, r"\left(%s\right)", r"|%s\rangle")
        return rf"$\displaystyle {written}$" if written else super()._repr_latex_()


def ket(bits: str) -> State:
    """|bits⟩, the state that is certain to be measured as `bits`.

    >>> ket("01") - ket("10")
    |01⟩ - |10⟩
    """
    return basis(bits).view(State)


def bra(bits: str) -> Row:
    """⟨bits|, the row vector that picks out the amplitude of `bits`."""
    return basis(bits).view(Row)


def norm(amplitudes: Any) -> Number:
    """The length of a vector: the root of the sum of its squares."""
    total = sum(map(abs2, as_array(amplitudes, 1)))
    return total.sqrt() if isinstance(total, Exact) else math.sqrt(total)


def normalise(amplitudes: Any) -> State:
    """The state that points the same way as a vector.

    >>> normalise([3, -4])
    3/5 |0⟩ - 4/5 |1⟩
    """
    length = norm(amplitudes)
    if not length:
        raise TutorlibError("The zero vector cannot be normalised. Give at least one entry that is not 0.")
    return (as_array(amplitudes, 1) / length).view(State)


def as_state(amplitudes: Any) -> State:
    """A bit string as its ket, and a vector as it is, provided that it is a state."""
    if isinstance(amplitudes, str):
        return ket(amplitudes)
    amplitudes = as_array(amplitudes, 1)
    width_of(len(amplitudes))
    total = sum(map(abs2, amplitudes))
    if not close(total, 1):
        raise TutorlibError(f"The squares of this vector sum to {text(total)}, not 1. Use normalise(vector).")
    return amplitudes.view(State)


def probabilities(amplitudes: Any) -> Matrix:
    """The chance of each outcome when all qubits are measured.

    >>> probabilities(normalise([3, -4]))
    [9/25, 16/25]
    """
    return as_array([abs2(amplitude) for amplitude in as_state(amplitudes)])


def marginal(amplitudes: Any, outcome: str) -> Number:
    """The chance of an outcome in which * stands for a qubit that is not measured."""
    return squared_part(as_state(amplitudes), outcome)


def squared_part(amplitudes: np.ndarray, outcome: str) -> Number:
    """The sum of |amplitude|² over the bit strings that match `outcome`."""
    qubits = width_of(len(amplitudes))
    where = tuple(slice(2) if c == "*" else slice(int(c), int(c) + 1) for c in check_outcome(outcome, qubits))
    part = np.asarray(amplitudes).reshape((2,) * qubits)[where].ravel()
    if part.dtype != object:
        return float(np.vdot(part, part).real)
    return sum((abs2(amplitude) for amplitude in part if amplitude), start=Exact(0))
