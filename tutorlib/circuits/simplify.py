"""Gates that a question does not need: those that cancel, and those outside the light cone."""

from collections.abc import Iterable

from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import Gate


def cancel_inverses(circuit: Circuit) -> Circuit:
    """The same circuit, without each gate that meets its inverse with nothing between them on its wires.

    >>> cancel_inverses(Circuit(2).h(0).t(0).x(1).tdg(0).h(0))
    Circuit(2).x(1)
    """
    kept: dict[int, Gate] = {}
    on_wire: list[list[int]] = [[] for _ in range(check_circuit(circuit).qubits)]
    for position, gate in enumerate(circuit):
        before = {on_wire[q][-1] if on_wire[q] else -1 for q in gate.qubits}
        last = before.pop()
        if not before and last >= 0 and kept[last].targets == gate.targets and kept[last] == gate.inverse():
            del kept[last]
            for q in gate.qubits:
                on_wire[q].pop()
        else:
            kept[position] = gate
            for q in gate.qubits:
                on_wire[q].append(position)
    return Circuit(circuit.qubits, kept.values())


def light_cone(circuit: Circuit, qubits: Iterable[int]) -> Circuit:
    """The gates that can influence a measurement of `qubits` at the end.

    >>> light_cone(Circuit(3).h(0).cnot(0, 1).cnot(1, 2), [0])
    Circuit(3).h(0).cnot(0, 1)
    """
    reached, kept = set(qubits), []
    for gate in reversed(check_circuit(circuit).gates):
        if not reached.isdisjoint(gate.qubits):
            reached.update(gate.qubits)
            kept.append(gate)
    return Circuit(circuit.qubits, reversed(kept))
