"""Simulation with the whole state vector: `method="vector"`."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from tutorlib.bits import width_of
from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.circuits.gates import MAX_MATRIX_QUBITS
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import ZERO, Exact, Matrix, identity, rounded
from tutorlib.hooks import with_progress
from tutorlib.vectors.states import State, as_state, ket

MAX_QUBITS = 20


def state(circuit: Circuit, start: Any = None) -> State:
    """The state that a circuit makes from |0…0⟩, or from `start`: a bit string or a state.

    >>> state(Circuit(2).h(0).cnot(0, 1))
    √2/2 |00⟩ + √2/2 |11⟩
    """
    if check_circuit(circuit).qubits > MAX_QUBITS:
        raise TooLargeError(
            f"The state vector of {circuit.qubits} qubits has 2^{circuit.qubits} amplitudes, and the limit is "
            f"{MAX_QUBITS} qubits. Ask for one probability with method='wmc' or method='qmdd'."
        )
    start = ket("0" * circuit.qubits) if start is None else as_state(start)
    if len(start) != 2**circuit.qubits:
        raise TutorlibError(f"Give a start state of width {circuit.qubits}, not {width_of(len(start))}.")
    return _run(circuit, start).view(State)


def unitary(circuit: Circuit) -> Matrix:
    """The matrix of a whole circuit. Column b is the state that it makes from |b⟩."""
    if check_circuit(circuit).qubits > MAX_MATRIX_QUBITS:
        raise TooLargeError(
            f"The matrix of {circuit.qubits} qubits has 4^{circuit.qubits} entries, and the limit is "
            f"{MAX_MATRIX_QUBITS} qubits. Get one column with state(circuit, start)."
        )
    return _run(circuit, identity(2**circuit.qubits)).view(Matrix)


def _run(circuit: Circuit, start: np.ndarray) -> np.ndarray:
    amplitudes = np.asarray(start)
    if not circuit.is_exact or amplitudes.dtype != object:
        amplitudes = np.asarray(rounded(amplitudes), dtype=complex)
    for gate in with_progress(circuit.gates, "Gates"):
        amplitudes = apply(gate, amplitudes)
    return amplitudes


def apply(gate: Gate, amplitudes: np.ndarray) -> np.ndarray:
    """The vector after one gate, without building the gate's padded matrix.

    With one axis per qubit, the amplitudes in which the controls agree and the targets spell a given bit
    string form a slice. The gate's small matrix mixes those slices.
    """
    qubits, targets = width_of(len(amplitudes)), len(gate.targets)
    before = amplitudes.reshape((2,) * qubits + (-1,))

    def part(index: int) -> tuple[Any, ...]:
        fixed = gate.controls | {q: index >> (targets - 1 - at) & 1 for at, q in enumerate(gate.targets)}
        return tuple(fixed.get(qubit, slice(2)) for qubit in range(qubits))

    after, is_exact = before.copy(), amplitudes.dtype == object
    for index, row in enumerate((gate.matrix if is_exact else rounded(gate.matrix)).tolist()):
        weights = [weight for weight in row if weight]
        slices = [before[part(column)] for column, weight in enumerate(row) if weight]
        if weights == [1]:
            after[part(index)] = slices[0]
        elif is_exact:
            after[part(index)] = np.frompyfunc(_mixer(weights), len(weights), 1)(*slices)
        else:
            after[part(index)] = sum(weight * piece for weight, piece in zip(weights, slices, strict=True))
    return after.reshape(amplitudes.shape)


def _mixer(weights: list[Exact]) -> Callable[..., Exact]:
    """The weighted sum, with a memory: most states hold the same few amplitudes many times over."""
    return cache(lambda *values: sum((w * v for w, v in zip(weights, values, strict=True) if v), start=ZERO))
