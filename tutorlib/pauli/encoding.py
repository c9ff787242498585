"""A circuit as a weighted formula whose models are Pauli strings. Every weight is real."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from tutorlib.bits import check_outcome
from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.circuits.decompose import decompose
from tutorlib.circuits.simplify import cancel_inverses
from tutorlib.counting.cnf import Clause, WeightedCNF
from tutorlib.errors import TutorlibError
from tutorlib.exact import Number
from tutorlib.hooks import with_progress
from tutorlib.logic import Formula, all_of
from tutorlib.pauli.rules import BITS, bit_names, rule_of
from tutorlib.pauli.strings import Pauli

__all__ = ["encode", "encode_expectation", "encode_outcome"]

HALF = Fraction(1, 2)


def encode(circuit: Circuit) -> WeightedCNF:
    """The formula of the state that `circuit` makes from |0…0⟩.

    In a model, x0, z0, x1, z1, … spell a Pauli string, and the model's weight is what it adds to that string's
    coefficient in 2ⁿρ. The sign r weighs −1. A name such as x1_3 is x1 after three gates, before it changes again.

    >>> encode(Circuit(1))
    ¬x0 ∧ ¬r  with  W(r) = -1
    """
    return _Encoder(circuit, lean=False).finish()


def encode_expectation(circuit: Circuit, string: str | Pauli, lean: bool = False) -> WeightedCNF:
    """The formula whose count is 2ⁿ times the coefficient of `string` in the circuit's density matrix.

    In the `lean` form, a bit that a gate only copies keeps its variable, gates that cancel are left out, and each
    gate has a sign of its own, of weight −1, in place of the running sign r. The count is the same.

    >>> encode_expectation(Circuit(1), "Z")
    ¬x0 ∧ ¬r ∧ ¬x0 ∧ z0  with  W(r) = -1
    """
    pauli = Pauli(string)
    if pauli.qubits != check_circuit(circuit).qubits or pauli.power:
        raise TutorlibError(
            f"Give one letter for each of the circuit's {circuit.qubits} qubits, and no sign. {pauli} does not fit."
        )
    encoder = _Encoder(circuit, lean)
    for qubit, letter in enumerate(pauli.letters):
        encoder.fix(qubit, letter)
    return encoder.finish()


def encode_outcome(circuit: Circuit, outcome: str, lean: bool = False) -> WeightedCNF:
    """The formula whose count is the probability of `outcome`. A * leaves a qubit unmeasured.

    The outcome 0 is the matrix ½(I + Z), and 1 is ½(I − Z). So a measured qubit ends in I or Z, with these weights.

    >>> encode_outcome(Circuit(1), "1")
    ¬x0 ∧ ¬r ∧ ¬x0  with  W(z0) = -1/2, W(¬z0) = 1/2, W(r) = -1
    """
    check_outcome(outcome, check_circuit(circuit).qubits)
    encoder = _Encoder(circuit, lean)
    for qubit, bit in enumerate(outcome):
        if bit == "*":
            encoder.fix(qubit, "I")
        else:
            x, z = encoder.letter(qubit)
            encoder.clauses.append((-x,))
            encoder.weights |= {-z: HALF, z: HALF if bit == "0" else -HALF}
    return encoder.finish()


class _Encoder:
    """The initial state and the gates of a circuit, to which a measurement can be added."""

    def __init__(self, circuit: Circuit, lean: bool) -> None:
        self.is_exact, self.lean = check_circuit(circuit).is_exact, lean
        plain = cancel_inverses(decompose(circuit)) if lean else decompose(circuit)
        self.names: list[str] = []
        self.weights: dict[int, Number] = {}
        # The variable that holds each bit at the moment. The initial state is ¬r and every ¬x: all strings of I and Z.
        self.now = {bit: self.new(f"{bit}_0") for bit in [*_bits(range(plain.qubits)), *["r"] * (not lean)]}
        self.clauses: list[Clause] = [(-k,) for bit, k in self.now.items() if not bit.startswith("z")]
        for step, gate in enumerate(with_progress(plain.gates, "Encoding gates"), 1):
            self.apply(gate, step)
        for ancilla in range(circuit.qubits, plain.qubits):
            self.fix(ancilla, "I")

    def new(self, name: str) -> int:
        self.names.append(name)
        return len(self.names)

    def letter(self, qubit: int) -> tuple[int, int]:
        return self.now[f"x{qubit}"], self.now[f"z{qubit}"]

    def fix(self, qubit: int, letter: str) -> None:
        self.clauses += [(k if bit else -k,) for k, bit in zip(self.letter(qubit), BITS[letter], strict=True)]

    def apply(self, gate: Gate, step: int) -> None:
        """Add the gate's rule, with this circuit's variables in the place of its own."""
        rule = rule_of(gate)
        template = _template(rule.parts, len(gate.qubits), self.lean)
        wires = dict(zip(bit_names(len(gate.qubits)), _bits(gate.qubits), strict=True)) | {"r": "r"}
        number: dict[str, int] = {}
        for name in template.names:
            own = name.rstrip("'")
            number[name] = self.now[wires[name]] if name in wires else self.new(f"{wires.get(own, own)}_{step}")
        literal = [0, *number.values(), *(-k for k in reversed(number.values()))]  # so literal[-k] is -literal[k]
        self.clauses += [tuple(literal[k] for k in clause) for clause in template.clauses]
        self.weights |= {number[name]: weight for name, weight in rule.weights.items()}
        if self.lean:
            self.weights[number["r'"]] = -1
            del wires["r"]
        self.now |= {wire: number[template.copies.get(f"{own}'", f"{own}'")] for own, wire in wires.items()}

    def finish(self) -> WeightedCNF:
        for bit, k in self.now.items():
            self.names[k - 1] = bit
        weights = self.weights if self.lean else self.weights | {self.now["r"]: -1}
        if not self.is_exact:
            weights = {literal: float(weight) for literal, weight in weights.items()}
        return WeightedCNF(self.names, self.clauses, weights)


def _bits(qubits: Iterable[int]) -> list[str]:
    return [f"{bit}{qubit}" for qubit in qubits for bit in "xz"]


class _Template(NamedTuple):
    names: tuple[str, ...]
    clauses: list[Clause]
    copies: dict[str, str]  # the primed bits that need no variable, each with the bit that it equals


@lru_cache(maxsize=128)
def _template(parts: tuple[Formula, ...], qubits: int, lean: bool) -> _Template:
    """A rule's clauses, made once for all gates of its kind. The last come first, since counting starts at the end."""
    before, after = bit_names(qubits), bit_names(qubits, "'")
    copying = [p for p in parts if lean and p.op == "iff" and p.parts[0].name in after and p.parts[1].name in before]
    copies = {part.parts[0].name: part.parts[1].name for part in copying}
    formula = all_of(part for part in reversed(parts) if part not in copying)
    names = [name for name in dict.fromkeys([*before, *after, *formula.names]) if name not in (*copies, "r")]
    cnf = WeightedCNF.from_formula(formula, names=[*names, "r"])
    if not lean:
        return _Template(cnf.names, list(cnf.clauses), copies)
    r = len(cnf.names)  # with r = 0, what is left of r′ is this gate's own sign
    return _Template(cnf.names[:-1], [tuple(k for k in c if k != r) for c in cnf.clauses if -r not in c], copies)
