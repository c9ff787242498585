"""Gates that a question does not need: those that cancel, and those outside the light cone."""

from collections.abc import Iterable

from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import Gate

__all__ = ["cancel_inverses", "drop_unseen", "light_cone"]

_MADE_OF = {name: {"z"} for name in ("z", "s", "sdg", "t", "tdg", "p", "rz")} | {"x": {"x"}, "rx": {"x"}}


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


def drop_unseen(circuit: Circuit, qubits: Iterable[int]) -> Circuit:
    """The light cone, without the gates in it that cannot change the chances of the bits of `qubits` either.

    Going backwards, each wire remembers whether a Z on it, or an X, would go unseen by the measurement. A control or
    a diagonal gate is made of I and Z, and a NOT of I and X. A gate is dropped if each of its wires hides its part.

    >>> drop_unseen(Circuit(3).h(0).t(0).cnot(0, 1).cnot(1, 2), [0])
    Circuit(3).h(0)
    """
    unseen = [{"x", "z"} for _ in range(check_circuit(circuit).qubits)]
    for q in qubits:
        unseen[q] = {"z"}
    kept = []
    for gate in reversed(circuit.gates):
        parts = {q: {"z"} for q in gate.controls} | dict.fromkeys(gate.targets, _MADE_OF.get(gate.name, {"x", "z"}))
        if all(part <= unseen[q] for q, part in parts.items()):
            continue
        kept.append(gate)
        only_bits_matter = gate.name in ("x", "swap") and all("z" in unseen[q] for q in parts)
        for q, part in parts.items():
            if gate.name == "h" and not gate.controls:
                unseen[q] = {"x" if kind == "z" else "z" for kind in unseen[q]}
            else:
                unseen[q] = (unseen[q] & part if len(part) == 1 else set()) | ({"z"} if only_bits_matter else set())
    return Circuit(circuit.qubits, reversed(kept))
