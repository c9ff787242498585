"""What can be told about a circuit and a question in one pass over the gates."""

from typing import NamedTuple

from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.circuits.simplify import cancel_inverses, drop_unseen


class Structure(NamedTuple):
    qubits: int  # those that some gate touches
    gates: int
    splitting: int  # gates that can turn one bit string into several
    non_clifford: int  # gates that can turn one Pauli string into several


def structure(circuit: Circuit) -> Structure:
    """The counts that the choice of method goes by. A custom matrix is taken to split both paths and Pauli strings.

    >>> structure(Circuit(9).h(0).t(0).toffoli(0, 1, 2))
    Structure(qubits=3, gates=3, splitting=1, non_clifford=2)
    """
    gates = check_circuit(circuit).gates
    splitting = sum(gate.name in ("h", "rx", "ry", "unitary") for gate in gates)
    return Structure(len(_touched(circuit)), len(gates), splitting, len(gates) - sum(map(_is_clifford, gates)))


def _is_clifford(gate: Gate) -> bool:
    controls = len(gate.if_one) + len(gate.if_zero)
    if gate.angle is None:
        return (
            controls <= 1 if gate.name in ("x", "y", "z") else not controls and gate.name in ("h", "s", "sdg", "swap")
        )
    turn = gate.angle.multiple
    return turn is not None and controls <= 1 and turn.denominator <= 2 - controls


def _touched(circuit: Circuit) -> set[int]:
    return {qubit for gate in circuit for qubit in gate.qubits}


def needed(circuit: Circuit, outcome: str) -> Circuit:
    """The circuit without the gates that cancel, and those that a partial outcome cannot see."""
    circuit = cancel_inverses(circuit)
    if "*" not in outcome:
        return circuit
    return cancel_inverses(drop_unseen(circuit, [qubit for qubit, bit in enumerate(outcome) if bit != "*"]))


def narrowed(circuit: Circuit, outcome: str) -> tuple[Circuit, str]:
    """The same question without the idle qubits. If it asks for an idle qubit to be 1, that one stays, to say no.

    >>> narrowed(Circuit(4).h(2), "0*1*")
    (Circuit(1).h(0), '1')
    """
    touched = _touched(circuit)
    if any(bit == "1" and qubit not in touched for qubit, bit in enumerate(outcome)):
        return Circuit(1), "1"
    if len(touched) == circuit.qubits:
        return circuit, outcome
    place = {qubit: at for at, qubit in enumerate(sorted(touched) or [0])}
    return Circuit(len(place), [gate.moved(place.__getitem__) for gate in circuit]), "".join(outcome[q] for q in place)
