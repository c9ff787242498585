"""Reversible circuits: NOT and SWAP gates, with any controls, acting on bit strings."""

from collections.abc import Mapping

from tutorlib.bits import as_bits, bit_strings, spell
from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.circuits.gates import MAX_MATRIX_QUBITS
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import ONE, Matrix, zeros
from tutorlib.hooks import with_progress

MAX_TABLE_WIRES = 20


def is_classical(gate: Gate) -> bool:
    return gate.name in ("x", "swap")


def run(circuit: Circuit, bits: str) -> str:
    """The bit string that comes out when `bits` goes in.

    >>> run(Circuit(3).toffoli(0, 1, 2), "110")
    '111'
    """
    wires = list(as_bits(bits, check_circuit(circuit).qubits))
    for gate in circuit.gates:
        if not is_classical(gate):
            raise TutorlibError(
                f"The gate {gate!r} is not one of the classical gates x, cnot, toffoli and swap. "
                "For a quantum circuit, use tutorlib.vectors.state."
            )
        if all(wires[q] for q in gate.if_one) and not any(wires[q] for q in gate.if_zero):
            if gate.name == "x":
                wires[gate.targets[0]] ^= 1
            else:
                first, second = gate.targets
                wires[first], wires[second] = wires[second], wires[first]
    return spell(wires)


def truth_table(circuit: Circuit) -> dict[str, str]:
    """The output for every input.

    >>> truth_table(Circuit(2).cnot(0, 1))
    {'00': '00', '01': '01', '10': '11', '11': '10'}
    """
    _at_most(circuit, MAX_TABLE_WIRES, "truth table")
    return {bits: run(circuit, bits) for bits in with_progress(bit_strings(circuit.qubits), "Inputs")}


def is_reversible(table: Mapping[str, str]) -> bool:
    """Whether a truth table is a permutation: its outputs are its inputs, each once."""
    return sorted(table.values()) == sorted(table)


def permutation_matrix(circuit: Circuit) -> Matrix:
    """The matrix with a 1 in the column of each input, at the row of its output."""
    _at_most(circuit, MAX_MATRIX_QUBITS, "matrix")
    result = zeros(2**circuit.qubits, 2**circuit.qubits)
    for before, after in truth_table(circuit).items():
        result[int(after, 2), int(before, 2)] = ONE
    return result


def _at_most(circuit: Circuit, limit: int, what: str) -> None:
    if check_circuit(circuit).qubits > limit:
        raise TooLargeError(
            f"The {what} of {circuit.qubits} wires has 2^{circuit.qubits} rows, and the limit is {limit} "
            "wires. Try single inputs with run(circuit, bits)."
        )
