"""What the statements of a file mean. All of them are checked and sized before any is expanded."""

from itertools import zip_longest
from typing import Any, NamedTuple

from tutorlib.circuits.circuit import Circuit
from tutorlib.circuits.gates import Gate
from tutorlib.circuits.qasm import controls
from tutorlib.circuits.qasm.definitions import (
    BUILT_IN,
    Definition,
    callee_of,
    define,
    distinct,
    expand,
    primitive,
    short,
)
from tutorlib.circuits.qasm.expressions import evaluate
from tutorlib.circuits.qasm.limits import MAX_GATES, MAX_QUBITS, MAX_STEPS, Fault, PastLimit
from tutorlib.circuits.qasm.names import form_of
from tutorlib.circuits.qasm.syntax import Argument, Call, Define, Measure, Register, Statement

Wires = int | range
"""One qubit, or a whole register."""


class Use(NamedTuple):
    """A call, the gate that it means, and the qubits of each place where that acts."""

    call: Call
    callee: Definition
    places: list[tuple[int, ...]]


class Program:
    """The registers, definitions and calls so far. `line` is the line in hand, for whoever reports a fault."""

    def __init__(self, text: str) -> None:
        self.text, self.line = text, 1
        self.known = dict(BUILT_IN)
        self.registers: dict[str, tuple[str, range]] = {}
        self.qubits = self.gates = self.steps = 0
        self.uses: list[Use] = []
        self.seen: dict[object, Use] = {}
        self.measured: dict[int, int] = {}

    def add(self, statement: Statement) -> None:
        self.line = statement.line
        if isinstance(statement, Call):
            self._call(statement)
        elif isinstance(statement, Register):
            self._declare(statement)
        elif isinstance(statement, Define):
            self._define(statement)
        elif isinstance(statement, Measure):
            self._measure(statement)
        else:
            raise Fault(statement.cause)

    def circuit(self) -> Circuit:
        if not self.qubits:
            raise Fault("the file declares no qubits. It needs a line like qreg q[2];")
        return Circuit(self.qubits, self._expanded())

    def _declare(self, register: Register) -> None:
        _, kind, name, size = register
        if name in self.registers:
            raise Fault(f"the register {short(name)} is declared twice. Rename one of them.")
        start = self.qubits if kind == "qreg" else 0
        self.registers[name] = kind, range(start, start + size)
        self.qubits += size * (kind == "qreg")
        if self.qubits > MAX_QUBITS:
            raise PastLimit(f"the registers hold {self.qubits:,} qubits, and the limit is {MAX_QUBITS:,}.")

    def _define(self, source: Define) -> None:
        """A file's own definition wins over a built-in one. One that `write` made is read as the gate that it was."""
        if source.name == "barrier" or self.known.get(source.name) is not BUILT_IN.get(source.name):
            raise Fault(f"the gate {short(source.name)} is defined twice. Rename one of them.")
        self.seen = {}  # a name may mean something else from here on
        form, lines = form_of(source.name), self.text[source.span].split("\n")
        if form and all(ours == theirs for ours, theirs in zip_longest(controls.definition(form), lines)):
            self.known[source.name] = primitive(form)
        else:
            self.known[source.name] = define(source, self.known)

    def _call(self, call: Call) -> None:
        """Circuits repeat themselves, so each different call is checked once, and later expanded once."""
        if call.name == "barrier":
            for argument in call.arguments:
                self._wires(argument, "qreg")
            return
        key = call[1:]
        use = self.seen.get(key)
        if use is None:
            use = self.seen[key] = self._use(call)
        self._charge(len(use.places) * use.callee.gates, len(use.places) * (use.callee.steps + use.callee.wires))
        self.uses.append(use)
        for qubits in use.places if self.measured else ():
            for qubit in self.measured.keys() & qubits:
                raise Fault(
                    f"a qubit is used after it was measured, on line {self.measured[qubit]}. Only final "
                    "measurements are read: move that one to the end, or copy the qubit with a CNOT."
                )

    def _use(self, call: Call) -> Use:
        """A gate on whole registers stands for one gate at each index."""
        callee = callee_of(call, self.known, {})
        wires: list[Any] = [self._wires(argument, "qreg") for argument in call.arguments]
        if range not in map(type, wires):
            return Use(call, callee, [distinct(tuple(wires), call)])
        size, *others = sorted({len(wire) for wire in wires if isinstance(wire, range)})
        if others:
            raise Fault(f"the registers of one gate must be of one size, not {size} and {others[-1]}.")
        self._charge(0, size * len(wires))
        columns = [wire if isinstance(wire, range) else [wire] * size for wire in wires]
        return Use(call, callee, [distinct(qubits, call) for qubits in zip(*columns, strict=True)])

    def _measure(self, measure: Measure) -> None:
        qubits, bits = (
            wires if isinstance(wires, range) else [wires]
            for wires in (self._wires(measure.qubits, "qreg"), self._wires(measure.bits, "creg"))
        )
        if len(qubits) != len(bits):
            raise Fault(f"measure needs one bit for each qubit, and has {len(bits):,} for {len(qubits):,}.")
        self._charge(0, len(qubits))
        self.measured |= dict.fromkeys(qubits, measure.line)

    def _wires(self, argument: Argument, kind: str) -> Wires:
        name, index = argument
        if name not in self.registers:
            raise Fault(f"the register {short(name)} is not declared. Declare it with {kind} before this line.")
        declared, wires = self.registers[name]
        if declared != kind:
            raise Fault(f"{short(name)} is a {declared}, and a {kind} is needed here.")
        if index is not None and index >= len(wires):
            raise Fault(f"there is no {short(name)}[{index}]. The register has size {len(wires)}, and starts at 0.")
        return wires if index is None else wires[index]

    def _charge(self, gates: int, steps: int) -> None:
        self.gates, self.steps = self.gates + gates, self.steps + steps
        if self.gates > MAX_GATES:
            raise PastLimit(f"the circuit expands past the limit of {MAX_GATES:,} gates. Use a smaller one.")
        if self.steps > MAX_STEPS:
            raise PastLimit(f"expanding the circuit is past the limit of {MAX_STEPS:,} steps. Use a smaller one.")

    def _expanded(self) -> list[Gate]:
        gates: list[Gate] = []
        made: dict[int, list[Gate]] = {}
        for use in self.uses:
            if id(use) not in made:
                self.line = use.call.line
                values = [evaluate(angle, {}) for angle in use.call.angles]
                made[id(use)] = [gate for qubits in use.places for gate in expand(use.callee, values, qubits)]
            gates += made[id(use)]
        return gates
