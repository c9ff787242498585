"""A peephole optimiser: each gate looks back, past those that it commutes with, for one to cancel or merge with."""

from dataclasses import replace
from fractions import Fraction

from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.hooks import with_progress
from tutorlib.verify.turns import PHASES, angle_of, turn_of

WINDOW = 400

_NAMES = {turn % 2: name for name, turn in PHASES.items()}
_AXES = dict.fromkeys([*PHASES, "p", "rz"], "Z") | {"x": "X", "rx": "X", "y": "Y", "ry": "Y"}


def optimise(circuit: Circuit) -> Circuit:
    """An equivalent circuit with no more gates. It need not be the shortest.

    >>> optimise(Circuit(2).t(0).cnot(0, 1).t(0).x(1).cnot(0, 1))
    Circuit(2).s(0).x(1)
    """
    gates = list(check_circuit(circuit))
    while len(shorter := _one_pass(gates)) < len(gates):
        gates = shorter
    return Circuit(circuit.qubits, gates)


def _one_pass(gates: list[Gate]) -> list[Gate]:
    kept: list[Gate] = []
    for gate in with_progress(gates, "Gates"):
        kept.append(gate)
        wires = set(gate.qubits)
        for at in reversed(range(max(0, len(kept) - 1 - WINDOW), len(kept) - 1)):
            if wires.isdisjoint(kept[at].qubits):
                continue
            if (merged := merge(kept[at], gate)) is not None:
                kept.pop()
                kept[at : at + 1] = merged
                break
            if not commute(kept[at], gate):
                break
    return kept


def commute(a: Gate, b: Gate) -> bool:
    """True if, on each shared qubit, both gates are made of I and the same Pauli. A control is made of I and Z.

    >>> commute(Gate("t", (0,)), Gate("x", (1,), (0,))), commute(Gate("t", (1,)), Gate("x", (1,), (0,)))
    (True, False)
    """

    def axis(gate: Gate, qubit: int) -> str | None:
        return _AXES.get(gate.name) if qubit in gate.targets else "Z"

    return all(axis(a, q) is not None and axis(a, q) == axis(b, q) for q in set(a.qubits) & set(b.qubits))


def merge(a: Gate, b: Gate) -> list[Gate] | None:
    """No gate or one gate that does what a and then b do, or None if no rule fits."""
    if a.targets != b.targets or a.controls != b.controls:
        return None
    if replace(b, if_one=a.if_one, if_zero=a.if_zero) == a.inverse():
        return []
    name, other = ("p" if gate.name in PHASES else gate.name for gate in (a, b))
    first, second = turn_of(a), turn_of(b)
    if name != other or first is None or second is None:
        return None
    turn = (first + second) % (2 if name == "p" else 4)  # a rotation by 2π is −I, which a control would show
    if not turn:
        return []
    if name == "p" and isinstance(turn, Fraction) and turn in _NAMES:
        return [replace(a, name=_NAMES[turn], angle=None)]
    return [replace(a, name=name, angle=angle_of(turn))]
