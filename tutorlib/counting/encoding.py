"""From circuits to weighted formulas. Each model is a path, and its weight is the path's weight."""

from functools import lru_cache
from typing import NamedTuple

from tutorlib.bits import as_bits, bit_strings, check_outcome
from tutorlib.circuits import Angle, Circuit, Gate, check_circuit
from tutorlib.circuits.simplify import cancel_inverses, drop_unseen
from tutorlib.counting.cnf import Clause, WeightedCNF
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number

__all__ = ["encode", "encode_probability", "encode_trace"]

MAX_WIRE_VARIABLES = 500_000


def encode(circuit: Circuit, outcome: str | None = None, *, lean: bool = False) -> WeightedCNF:
    """A formula whose models are the paths from |0…0⟩. With an outcome, its count is that amplitude.

    The tutorial's form has a variable for each qubit after each gate: x0, y0, z0, x1, …, or q0_0, q1_0, … if there
    are more than three qubits. In the `lean` form a qubit keeps its variable unless the gate can change its bit.
    Variables that start with h or w carry weights, and are numbered by their gate too.

    >>> encode(Circuit(1).h(0), "1")
    ¬x0 ∧ (¬h1 ∨ x0) ∧ (¬h1 ∨ x1) ∧ (h1 ∨ ¬x0 ∨ ¬x1) ∧ x1  with  W(h1) = -√2/2, W(¬h1) = √2/2
    """
    if outcome is not None and "*" in check_outcome(outcome, check_circuit(circuit).qubits):
        raise TutorlibError("An amplitude belongs to one whole bit string. Replace each *, or use encode_probability.")
    encoder = _Encoder(circuit, lean)
    encoder.fix("0" * circuit.qubits)
    encoder.run(circuit)
    encoder.fix(outcome or "*" * circuit.qubits)
    return encoder.formula()


def encode_probability(circuit: Circuit, outcome: str, *, lean: bool = True) -> WeightedCNF:
    """A formula whose count is the probability of `outcome`, in which a * leaves a qubit unmeasured.

    That is Σ ⟨0…0|C†|b⟩⟨b|C|0…0⟩ over the matching b: run the circuit, fix the measured qubits, and run it
    backwards. A gate that the measurement cannot see would cancel against its inverse, so it is left out.

    >>> encode_probability(Circuit(2).x(0).h(1), "1*").names
    ('x0', 'y0', 'x1', 'x2')
    """
    measured = [q for q, bit in enumerate(check_outcome(outcome, check_circuit(circuit).qubits)) if bit != "*"]
    needed = cancel_inverses(drop_unseen(cancel_inverses(circuit), measured))
    encoder = _Encoder(needed + needed, lean, circuit.is_exact)
    encoder.fix("0" * circuit.qubits)
    encoder.run(needed)
    encoder.fix(outcome)
    encoder.run(needed.inverse())
    encoder.fix("0" * circuit.qubits)
    return encoder.formula()


def encode_trace(circuit: Circuit, inputs: str | None = None, *, lean: bool = True) -> WeightedCNF:
    """A formula whose count is the trace Σ ⟨b|C|b⟩: the inputs are free, and each output is tied to its input.

    With `inputs` such as "0**", the sum is over the matching b only. Variable q + 1 is the input of qubit q.

    >>> encode_trace(Circuit(1).z(0))
    ⊤  with  W(x0) = -1
    """
    encoder = _Encoder(circuit, lean)
    first = list(encoder.wires)
    encoder.fix(check_outcome("*" * circuit.qubits if inputs is None else inputs, circuit.qubits))
    encoder.run(circuit)
    for before, after in zip(first, encoder.wires, strict=True):
        encoder.keep(before, after)
    return encoder.formula()


class _Entries(NamedTuple):
    """What the clauses need from a gate's matrix. An entry is named by its input bits, then its output bits."""

    is_diagonal: bool
    zeros: list[tuple[int, ...]]
    weights: dict[tuple[int, ...], Number]  # the entries that are neither 0 nor 1


@lru_cache(maxsize=1024)
def _entries(name: str, angle: Angle | None, rows: tuple | None, targets: int, is_exact: bool) -> _Entries:
    matrix, strings = Gate(name, tuple(range(targets)), angle=angle, rows=rows).matrix, bit_strings(targets)
    entries = {as_bits(a + b): matrix[row, column] for column, a in enumerate(strings) for row, b in enumerate(strings)}
    weights = {bits: w if is_exact else complex(w) for bits, w in entries.items() if w not in (0, 1)}
    is_diagonal = all(bits[:targets] == bits[targets:] for bits, w in entries.items() if w)
    return _Entries(is_diagonal, [bits for bits, w in entries.items() if not w], weights)


class _Encoder:
    """A formula under construction. `wires[q]` is the variable that holds qubit q at present."""

    def __init__(self, circuit: Circuit, lean: bool, is_exact: bool = True) -> None:
        size = check_circuit(circuit).qubits * (len(circuit) + 1)
        if not lean and size > MAX_WIRE_VARIABLES:
            raise TooLargeError(
                f"A variable for each qubit after each gate makes {size:,}, past the limit of "
                f"{MAX_WIRE_VARIABLES:,}. Use lean=True."
            )
        self.lean, self.is_exact, self.qubits, self.step = lean, is_exact and circuit.is_exact, circuit.qubits, 0
        self.names: list[str] = []
        self.clauses: list[Clause] = []
        self.weights: dict[int, Number] = {}
        self.wires = [self._wire(q) for q in range(circuit.qubits)]

    def formula(self) -> WeightedCNF:
        return WeightedCNF(self.names, self.clauses, self.weights)

    def fix(self, outcome: str) -> None:
        """One unit clause for each qubit whose bit is given."""
        pairs = zip(self.wires, outcome, strict=True)
        self.clauses += [(wire if bit == "1" else -wire,) for wire, bit in pairs if bit != "*"]

    def keep(self, before: int, after: int, *unless: int) -> None:
        """after ⇔ before, unless one of the other literals is true."""
        if before != after:
            self.clauses += [(*unless, before, -after), (*unless, -before, after)]

    def run(self, circuit: Circuit) -> None:
        for gate in circuit:
            self.step += 1
            self._gate(gate)

    def _gate(self, gate: Gate) -> None:
        entries = _entries(gate.name, gate.angle, gate.rows, len(gate.targets), self.is_exact)
        controls = [self.wires[q] for q in gate.if_one] + [-self.wires[q] for q in gate.if_zero]
        inputs = [self.wires[q] for q in gate.targets]
        changing = () if entries.is_diagonal else gate.targets
        for q in changing if self.lean else range(self.qubits):
            before, self.wires[q] = self.wires[q], self._wire(q)
            if q not in changing:
                self.keep(before, self.wires[q])
            else:
                for control in controls:  # one control that disagrees is enough to leave the target alone
                    self.keep(before, self.wires[q], control)
        ends = inputs + [self.wires[q] for q in changing]

        def taking(entry: tuple[int, ...]) -> list[int]:
            """The literals which say that a path takes this entry. On a diagonal, the inputs say it all."""
            return controls + [end if bit else -end for end, bit in zip(ends, entry, strict=False)]

        if changing:
            self.clauses += [tuple([-literal for literal in taking(entry)]) for entry in entries.zeros]
        if gate.name == "h" and not controls:  # three entries of four are alike, so one variable does for all
            h = self._conjunction(f"h{self.step}", taking((1, 1)))
            self.weights |= {h: entries.weights[1, 1], -h: entries.weights[0, 0]}
            return
        for k, (entry, weight) in enumerate(entries.weights.items(), 1):
            literal, *more = taking(entry)
            if more:
                literal = self._conjunction(f"w{self.step}" + f"_{k}" * (len(entries.weights) > 1), [literal, *more])
            self.weights[literal] = self.weights[literal] * weight if literal in self.weights else weight

    def _conjunction(self, name: str, literals: list[int]) -> int:
        """A new variable that is true exactly when all the literals are."""
        variable = self._variable(name)
        self.clauses += [(-variable, literal) for literal in literals]
        self.clauses.append((variable, *[-literal for literal in literals]))
        return variable

    def _wire(self, qubit: int) -> int:
        return self._variable(wire_name(qubit, self.step, self.qubits))

    def _variable(self, name: str) -> int:
        self.names.append(name)
        return len(self.names)


def wire_name(qubit: int, step: int, qubits: int) -> str:
    """The name of the variable that a qubit gets after so many gates.

    >>> wire_name(1, 4, qubits=2), wire_name(1, 4, qubits=9)
    ('y4', 'q1_4')
    """
    return f"{'xyz'[qubit]}{step}" if qubits <= 3 else f"q{qubit}_{step}"
