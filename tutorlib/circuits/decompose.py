"""Any circuit, rewritten in a few kinds of gate, so that a formalism needs only a few rules."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import Gate

_EIGHTH = Angle.of(math.pi / 4)
_PHASES = {"s": Angle.of(math.pi / 2), "sdg": Angle.of(-math.pi / 2), "t": _EIGHTH, "tdg": -_EIGHTH}
_BY_EIGHTHS: list[list[str]] = [[], ["t"], ["s"], ["s", "t"], ["z"], ["z", "t"], ["sdg"], ["tdg"]]

# A gate is its core between a change of basis and the way back. Only the core needs the controls.
_CORES: dict[str, tuple[list[tuple[str, Angle | None]], str]] = {
    "x": ([("h", None)], "z"),
    "y": ([("sdg", None)], "x"),
    "h": ([("ry", -_EIGHTH)], "z"),
    "rx": ([("h", None)], "rz"),
    "ry": ([("sdg", None), ("h", None)], "rz"),
}


def decompose(circuit: Circuit) -> Circuit:
    """The same circuit up to a global phase, in which only three kinds of gate have controls.

    They are CNOT, Z with one or two controls, and a custom unitary with one. No rx, ry or rz is left, and no p
    that Z, S and T can spell. A gate with more controls gets ancillas of its own, on new wires below the others.
    They start and end in 0.

    >>> decompose(Circuit(2).s(1, if_one=[0]))
    Circuit(2).t(0).t(1).cnot(0, 1).tdg(1).cnot(0, 1)
    >>> decompose(Circuit(4).z(3, if_one=[0, 1, 2]))
    Circuit(5).h(4).z(4, if_one=[0, 1]).h(4).z(3, if_one=[2, 4]).h(4).z(4, if_one=[0, 1]).h(4)
    """
    spare = count(check_circuit(circuit).qubits)
    gates, waiting = [], list(reversed(circuit.gates))
    while waiting:
        gate = waiting.pop()
        if (parts := _parts(gate, spare)) is None:
            gates.append(gate)
        else:
            waiting += reversed(parts)
    return Circuit(next(spare), gates)


def _parts(gate: Gate, spare: Iterator[int]) -> list[Gate] | None:
    """One step towards the few kinds, or None if `gate` is one of them."""
    name, controls, target = gate.name, gate.if_one, gate.targets[0]
    if gate.if_zero:
        flips = [Gate("x", (qubit,)) for qubit in gate.if_zero]
        return _between(flips, replace(gate, if_one=controls + gate.if_zero, if_zero=()))
    if name == "swap" and controls:
        other = gate.targets[1]
        return _between([Gate("x", (other,), (target,))], Gate("x", (target,), (*controls, other)))
    if name in ("rx", "ry") or (name in _CORES and len(controls) > (name == "x")):
        change, core = _CORES[name]
        return _between([Gate(each, (target,), angle=angle) for each, angle in change], replace(gate, name=core))
    if name == "p" and (names := _spelling(gate.angle)) is not None and (not controls or names in ([], ["z"])):
        return [Gate(each, (target,), controls) for each in names]
    if len(controls) > (room := 2 if name == "z" else 1):
        wires, ands = list(controls), []
        for at in range(0, 2 * (len(controls) - room), 2):  # each ancilla takes the AND of two wires
            wires.append(next(spare))
            ands.append(Gate("x", (wires[-1],), (wires[at], wires[at + 1])))
        return _between(ands, replace(gate, if_one=tuple(wires[-room:])))
    if controls and (angle := _PHASES.get(name, gate.angle)):
        half = Gate("p", (target,), angle=angle.half())
        on_control = [] if name == "rz" else [replace(half, targets=controls)]
        return [*on_control, half, *_between([Gate("x", (target,), controls)], half.inverse())]
    return [replace(gate, name="p")] if name == "rz" else None


def _between(before: list[Gate], middle: Gate) -> list[Gate]:
    return [*before, middle, *(gate.inverse() for gate in reversed(before))]


def _spelling(angle: Angle | None) -> list[str] | None:
    """The gates that make the phase gate of this angle, if it is a multiple of π/4."""
    if angle is None or angle.multiple is None or angle.multiple.denominator > 4:
        return None
    return _BY_EIGHTHS[int(4 * angle.multiple) % 8]
