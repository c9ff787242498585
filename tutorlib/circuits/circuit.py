"""`Circuit`: a number of qubits and a sequence of gates."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.gates import Gate
from tutorlib.errors import TutorlibError, brief, unknown, whole_number
from tutorlib.exact import as_array, is_unitary
from tutorlib.hooks import Drawable

Qubits = int | Iterable[int]


@dataclass(frozen=True, init=False)
class Circuit(Drawable):
    """An immutable circuit. Each gate method returns a new circuit, and leaves this one as it is.

    Qubit 0 is the top wire, the leftmost character of a bit string and the most significant bit.

    >>> bell = Circuit(2).h(0).cnot(0, 1)
    >>> bell.inverse()
    Circuit(2).cnot(0, 1).h(0)

    A gate takes controls: it acts only if the qubits `if_one` are all 1 and the qubits `if_zero` all 0.

    >>> Circuit(4).x(3, if_one=[0, 1], if_zero=[2]).gates[0].controls
    {0: 1, 1: 1, 2: 0}
    """

    qubits: int
    gates: tuple[Gate, ...]

    def __init__(self, qubits: int, gates: Iterable[Gate] = ()) -> None:
        object.__setattr__(self, "qubits", whole_number(qubits, "The number of qubits", 1))
        if not isinstance(gates, Iterable):
            raise TutorlibError(f"Give the gates as a list, like Circuit(2, other.gates), not {brief(gates)}.")
        object.__setattr__(self, "gates", tuple(map(self._fitting, gates)))

    @staticmethod
    def from_qasm(path: str | os.PathLike[str]) -> Circuit:
        """The circuit in an OpenQASM 2 file. Qubit 0 is the first qubit of the first register."""
        from tutorlib.circuits import qasm  # its parser is slow to import, so it waits for the first file

        return qasm.read(path)

    def to_qasm(self) -> str:
        """The text of an OpenQASM 2 file that holds this circuit.

        >>> Circuit(2).h(0).cnot(0, 1).to_qasm().splitlines()
        ['OPENQASM 2.0;', 'include "qelib1.inc";', 'qreg q[2];', 'h q[0];', 'cx q[0],q[1];']
        """
        from tutorlib.circuits import qasm

        return qasm.write(self)

    def x(self, qubit: int, **controls: Qubits) -> Circuit:
        """NOT: swaps 0 and 1."""
        return self._add("x", [qubit], controls)

    def y(self, qubit: int, **controls: Qubits) -> Circuit:
        """The Pauli Y gate."""
        return self._add("y", [qubit], controls)

    def z(self, qubit: int, **controls: Qubits) -> Circuit:
        """Multiplies the amplitude of 1 by −1."""
        return self._add("z", [qubit], controls)

    def h(self, qubit: int, **controls: Qubits) -> Circuit:
        """The Hadamard gate."""
        return self._add("h", [qubit], controls)

    def s(self, qubit: int, **controls: Qubits) -> Circuit:
        """Multiplies the amplitude of 1 by i."""
        return self._add("s", [qubit], controls)

    def sdg(self, qubit: int, **controls: Qubits) -> Circuit:
        """S†, the inverse of S."""
        return self._add("sdg", [qubit], controls)

    def t(self, qubit: int, **controls: Qubits) -> Circuit:
        """Multiplies the amplitude of 1 by e^{iπ/4}."""
        return self._add("t", [qubit], controls)

    def tdg(self, qubit: int, **controls: Qubits) -> Circuit:
        """T†, the inverse of T."""
        return self._add("tdg", [qubit], controls)

    def p(self, angle: float | Angle, qubit: int, **controls: Qubits) -> Circuit:
        """The phase gate: multiplies the amplitude of 1 by e^{i·angle}. Angles are in radians."""
        return self._add("p", [qubit], controls, angle=Angle.of(angle))

    def rx(self, angle: float | Angle, qubit: int, **controls: Qubits) -> Circuit:
        """The rotation e^{−i·angle·X/2}."""
        return self._add("rx", [qubit], controls, angle=Angle.of(angle))

    def ry(self, angle: float | Angle, qubit: int, **controls: Qubits) -> Circuit:
        """The rotation e^{−i·angle·Y/2}."""
        return self._add("ry", [qubit], controls, angle=Angle.of(angle))

    def rz(self, angle: float | Angle, qubit: int, **controls: Qubits) -> Circuit:
        """The rotation e^{−i·angle·Z/2}."""
        return self._add("rz", [qubit], controls, angle=Angle.of(angle))

    def cnot(self, control: int, target: int) -> Circuit:
        """Flips `target` if `control` is 1."""
        return self.x(target, if_one=[control])

    def cz(self, control: int, target: int) -> Circuit:
        """Multiplies the amplitude by −1 if both qubits are 1."""
        return self.z(target, if_one=[control])

    def toffoli(self, first: int, second: int, target: int) -> Circuit:
        """Flips `target` if both `first` and `second` are 1."""
        return self.x(target, if_one=[first, second])

    def swap(self, first: int, second: int, **controls: Qubits) -> Circuit:
        """Exchanges two qubits."""
        return self._add("swap", [first, second], controls)

    def unitary(self, matrix: Any, *qubits: int, label: str = "U", **controls: Qubits) -> Circuit:
        """A gate of your own. The first qubit that you name is the most significant one of `matrix`."""
        square = as_array(matrix, 2)
        if not is_unitary(square):
            raise TutorlibError(
                "This matrix is not unitary, so it is no gate. It must be square, each column must have "
                "length 1, and every two columns must be orthogonal. Check that adjoint(U) @ U is the identity."
            )
        rows = tuple(map(tuple, square.tolist()))
        return self._add("unitary", qubits, controls, rows=rows, title=str(label))

    def then(self, other: Circuit) -> Circuit:
        """This circuit, followed by `other`. Also written `self + other`."""
        if check_circuit(other).qubits != self.qubits:
            raise TutorlibError(
                f"Circuits of width {self.qubits} and {other.qubits} cannot follow each other. Widen the "
                f"narrower one with Circuit({max(self.qubits, other.qubits)}, narrower.gates)."
            )
        return self._with(self.gates + other.gates)

    __add__ = then

    def beside(self, other: Circuit) -> Circuit:
        """This circuit on the top wires, and `other` on new wires below."""
        below = [gate.moved(lambda qubit: qubit + self.qubits) for gate in check_circuit(other)]
        return Circuit(self.qubits + other.qubits, [*self.gates, *below])

    def inverse(self) -> Circuit:
        """The circuit that undoes this one: the inverse of each gate, last gate first."""
        return self._with(tuple(gate.inverse() for gate in reversed(self.gates)))

    @property
    def is_exact(self) -> bool:
        """Whether results are exact numbers. One gate with a rounded entry makes them all floats."""
        return all(gate.is_exact for gate in self.gates)

    def __len__(self) -> int:
        return len(self.gates)

    def __iter__(self) -> Iterator[Gate]:
        return iter(self.gates)

    def __getitem__(self, part: int | slice) -> Any:
        """`circuit[2]` is a gate, and `circuit[:2]` is the circuit of the first two gates."""
        return self._with(self.gates[part]) if isinstance(part, slice) else self.gates[part]

    def __repr__(self) -> str:
        more = f" and {len(self) - 40} more gates" if len(self) > 40 else ""
        return f"Circuit({self.qubits})" + "".join(f".{gate!r}" for gate in self.gates[:40]) + more

    def _add(self, name: str, targets: Sequence[int], controls: dict[str, Qubits], **details: Any) -> Circuit:
        for key in controls.keys() - {"if_one", "if_zero"}:
            raise unknown("kind of control", key, ["if_one", "if_zero"])
        if_one, if_zero = (self._qubits(controls.get(key, ())) for key in ("if_one", "if_zero"))
        return self._with((*self.gates, Gate(name, self._qubits(targets), if_one, if_zero, **details)))

    def _with(self, gates: tuple[Gate, ...]) -> Circuit:
        """The same qubits under other gates, which are known to fit them."""
        result = Circuit(self.qubits)
        object.__setattr__(result, "gates", gates)
        return result

    def _fitting(self, gate: Gate) -> Gate:
        if not isinstance(gate, Gate):
            raise TutorlibError(f"{brief(gate)} is not a gate. Take gates from a circuit: circuit.gates.")
        for qubit in gate.qubits:
            if type(qubit) is not int or not 0 <= qubit < self.qubits:  # a quick test, before the thorough one
                self._qubits(gate.qubits)
        return gate

    def _qubits(self, qubits: Qubits) -> tuple[int, ...]:
        listed = tuple(qubits) if isinstance(qubits, Iterable) else (qubits,)
        for qubit in listed:
            if not isinstance(qubit, numbers.Integral) or not 0 <= qubit < self.qubits:
                raise TutorlibError(
                    f"There is no qubit {brief(qubit)} in Circuit({self.qubits}). Use a whole number from 0 "
                    f"to {self.qubits - 1}, or start from a wider circuit."
                )
        return tuple(map(int, listed))


def check_circuit(value: object) -> Circuit:
    """`value`, provided that it is a circuit."""
    if not isinstance(value, Circuit):
        raise TutorlibError(f"{brief(value)} is not a circuit. Build one like Circuit(2).h(0).cnot(0, 1).")
    return value
