"""Routing onto a line: a chip on which only neighbouring qubits can share a gate."""

from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.errors import TooLargeError
from tutorlib.hooks import with_progress

MAX_GATES = 200_000


def route(circuit: Circuit) -> Circuit:
    """An equivalent circuit in which each gate acts on adjacent wires.

    Before a gate, swaps bring its qubits together. They stay there, and are sorted back only at the very end.
    That is simple, and does not always give the fewest swaps.

    >>> route(Circuit(3).cnot(0, 2).cz(0, 2))
    Circuit(3).swap(1, 2).cnot(0, 1).cz(0, 1).swap(1, 2)
    """
    line = list(range(check_circuit(circuit).qubits))  # the qubit that each wire holds at present
    gates: list[Gate] = []

    def lift(qubit: int, wire: int) -> None:
        """Move a qubit up to a wire."""
        for at in range(line.index(qubit), wire, -1):
            line[at - 1], line[at] = line[at], line[at - 1]
            gates.append(Gate("swap", (at - 1, at)))
        if len(gates) > len(circuit) + MAX_GATES:
            raise TooLargeError(
                f"Routing needs more than {MAX_GATES:,} swaps. Number the qubits so that those which meet are close."
            )

    for gate in with_progress(circuit.gates, "Gates"):
        top, *others = sorted(gate.qubits, key=line.index)
        for wire, qubit in enumerate(others, line.index(top) + 1):
            lift(qubit, wire)
        gates.append(gate.moved(line.index))
    for qubit in range(circuit.qubits):
        lift(qubit, qubit)
    return Circuit(circuit.qubits, gates)
