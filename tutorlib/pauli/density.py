"""Density matrices: a state as a matrix, and that matrix in the Pauli basis."""

from typing import Any

import numpy as np

from tutorlib.bits import width_of
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import ONE, TOLERANCE, ZERO, Matrix, Number, adjoint, as_array, close, equal, rounded, text
from tutorlib.pauli.conjugation import conjugate, conjugate_each
from tutorlib.pauli.decomposition import decompose
from tutorlib.pauli.strings import Pauli
from tutorlib.pauli.sums import PauliSum, within_budget
from tutorlib.vectors import as_state

MAX_DENSITY_QUBITS = 7


def density_matrix(state: Any) -> Matrix:
    """|ψ⟩⟨ψ| for a state ψ or a bit string. A matrix comes back as it is, provided that it is a density matrix.

    >>> density_matrix("1")
    [[0, 0],
     [0, 1]]
    """
    if not isinstance(state, str) and as_array(state).ndim == 2:
        return _checked(as_array(state))
    amplitudes = as_state(state)
    if len(amplitudes) > 2**MAX_DENSITY_QUBITS:
        raise TooLargeError(
            f"This density matrix has 4^{width_of(len(amplitudes))} entries, and the limit is {MAX_DENSITY_QUBITS} "
            "qubits. Keep the state as a vector, or ask for one expectation(string, circuit)."
        )
    return np.outer(amplitudes, amplitudes.conjugate()).view(Matrix)


def _checked(rho: Matrix) -> Matrix:
    """`rho`, provided that it describes a state, or a random choice among states."""
    if rho.shape[0] != rho.shape[1] or len(rho) < 2 or len(rho) & (len(rho) - 1):
        fault = f"it is {len(rho)}×{rho.shape[1]}, and must be square, of size 2, 4, 8, …"
    elif not equal(rho, adjoint(rho)):
        fault = "it differs from its adjoint. Entry (r, c) must be the complex conjugate of entry (c, r)."
    elif not close(rho.trace(), 1):
        fault = f"its diagonal holds the probabilities of the outcomes, and they sum to {text(rho.trace())}, not 1."
    elif np.linalg.eigvalsh(rounded(rho))[0] < -TOLERANCE:
        fault = "after a suitable gate, an outcome would have a negative probability."
    else:
        return rho
    raise TutorlibError(f"This is no density matrix: {fault} Make one from a state with density_matrix(vector).")


def pauli_state(state: Any) -> PauliSum:
    """A state in the Pauli basis. Give a vector, a bit string, a density matrix, or a circuit to run on |0…0⟩.

    >>> pauli_state(Circuit(2).h(0).cnot(0, 1))
    1/4 II + 1/4 XX - 1/4 YY + 1/4 ZZ
    """
    if not isinstance(state, Circuit):
        return decompose(density_matrix(state.matrix if isinstance(state, PauliSum) else state))
    size = 2**state.qubits
    within_budget(size, f"A state of {state.qubits} qubits")
    return conjugate(PauliSum.from_masks(state.qubits, (((0, z), ONE / size) for z in range(size))), state)


def bloch_vector(state: Any) -> tuple[Number, Number, Number]:
    """The point (x, y, z) of a one-qubit state ½(I + xX + yY + zZ).

    >>> bloch_vector(Circuit(1).h(0).t(0))
    (√2/2, √2/2, 0)
    """
    rho = pauli_state(state)
    if rho.qubits != 1:
        raise TutorlibError(f"A Bloch vector describes one qubit, and this state has {rho.qubits}. Use pauli_state.")
    return 2 * rho["X"], 2 * rho["Y"], 2 * rho["Z"]


def expectation(operator: Any, circuit: Circuit) -> Number:
    """trace(P·ρ) for the state ρ that a circuit makes from |0…0⟩: the coefficient of P in ρ, times 2ⁿ.

    It takes P backwards through the circuit, so ρ's 2ⁿ or more terms are never written down. At the start,
    a string of only I and Z counts 1, and any other 0.

    >>> expectation("YY", Circuit(2).h(0).cnot(0, 1))
    -1
    """
    before = conjugate(operator, check_circuit(circuit).inverse())
    return sum((c for (x, _), c in before.terms.items() if not x), start=ZERO if before.is_exact else 0.0)


def stabilisers(circuit: Circuit) -> list[Pauli]:
    """For a Clifford circuit, n strings S with S|ψ⟩ = |ψ⟩. Its density matrix is the product of all (I + S)/2.

    >>> stabilisers(Circuit(2).h(0).cnot(0, 1))
    [Pauli('XX'), Pauli('ZZ')]
    """
    qubits = check_circuit(circuit).qubits
    zs = [Pauli.from_masks(qubits, z=1 << bit) for bit in reversed(range(qubits))]
    return [image.as_pauli() for image in conjugate_each(zs, circuit)]
