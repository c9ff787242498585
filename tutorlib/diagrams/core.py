"""`Diagram`: what can be done with a vector or a matrix that is held as one edge into the unique table."""

from __future__ import annotations

import numbers
import random
from collections import Counter
from dataclasses import dataclass, replace

from tutorlib.bits import as_bits, check_outcome, spell
from tutorlib.circuits import Circuit, Gate
from tutorlib.diagrams import arithmetic, gates, measure, table
from tutorlib.diagrams.handle import Handle
from tutorlib.diagrams.rules import RULES
from tutorlib.diagrams.table import Node
from tutorlib.errors import InexactError, TooLargeError, TutorlibError, brief, whole_number
from tutorlib.exact import Exact, Matrix, Number, as_array, exact
from tutorlib.exact.scalars import is_exact_number
from tutorlib.hooks import Drawable

MAX_DENSE_LEVELS = 20


@dataclass(frozen=True, repr=False)
class Diagram(Handle, Drawable):
    """An immutable decision diagram. Make one with `diagram`, `state_diagram` or `matrix_diagram`.

    Exact diagrams are canonical, so `==` and `hash` compare one edge. `+`, `-`, `@`, and `*` or `/` with a number,
    work on the diagrams themselves. `tolerance` is None if the numbers are exact, and `work` counts the steps of
    the call that made the diagram.

    >>> from tutorlib.diagrams import diagram
    >>> f = diagram([2, 4, 6, 12])
    >>> f.weight, f.high.entries(), f.low.root is f.high.root
    (2, [6, 12], True)
    >>> f.high - f.low == 2 * f.low
    True
    """

    __array_ufunc__ = None  # NumPy must not take a diagram for one entry of an array

    @property
    def root(self) -> Node:
        """The top node. The diagram stands for weight · root + offset."""
        return self.edge[1]

    @property
    def weight(self) -> Number:
        return self.number(self.edge[0])

    @property
    def offset(self) -> Number:
        return self.number(self.edge[2])

    @property
    def widths(self) -> list[int]:
        """The number of nodes on each level, from the root down, without the leaves."""
        return [len(level) for level in table.levels([self.edge]) if level[0].height] or [0] * self.layout.height

    @property
    def size(self) -> int:
        """The number of interior nodes."""
        return table.size([self.edge])

    @property
    def is_zero(self) -> bool:
        return not any(self.entries().flat) if self.rule == "tree" else table.is_zero(self.edge)

    @property
    def low(self) -> Diagram:
        """The part of a vector in which the root's qubit is 0."""
        return self._part("0", "low")

    @property
    def high(self) -> Diagram:
        """The part of a vector in which the root's qubit is 1."""
        return self._part("1", "high")

    def quadrant(self, row: int, column: int) -> Diagram:
        """The block of a matrix in which the root's qubit has these two bits."""
        return self._part(spell(as_bits([row, column])), "quadrant")

    def amplitude(self, bits: str = "") -> Number:
        """One entry of a vector, read along one path. A diagram on no qubits has just one."""
        self._needs(False, "amplitude")
        return self._read(spell(as_bits(bits, self.qubits)))

    def entry(self, row: str = "", column: str = "") -> Number:
        """One entry of a matrix, by two bit strings."""
        self._needs(True, "entry")
        return self._read(spell(as_bits(row, self.qubits) + as_bits(column, self.qubits)))

    def entries(self) -> Matrix:
        """The whole vector or matrix."""
        if self.layout.height > MAX_DENSE_LEVELS:
            raise TooLargeError(
                f"This diagram has 2^{self.layout.height} entries, and the limit is 2^{MAX_DENSE_LEVELS}. "
                "Read them one at a time, with amplitude or entry."
            )
        values = self.builder().values(self.edge, self.layout.height)
        return as_array(self.layout.unflatten([self.number(value) for value in values]))

    def probability(self, outcome: str) -> Number:
        """The sum of the squares of the entries that match `outcome`. A * leaves a qubit unmeasured."""
        self._needs(False, "probability")
        path = self.layout.path(check_outcome(outcome, self.qubits))
        return measure.probability(self.builder(), self.edge, path, self.tolerance is None)

    def sample(self, shots: int = 1, seed: int | random.Random | None = None) -> Counter[str]:
        """Outcomes, drawn in proportion to the squares of the entries."""
        self._needs(False, "sample")
        if not isinstance(seed, random.Random):
            seed = random.Random(None if seed is None else whole_number(seed, "A seed"))
        drawn = measure.sample(self.builder(), self.edge, self.qubits, whole_number(shots, "The number of shots"), seed)
        return Counter(dict(sorted((self.layout.index(path), count) for path, count in drawn.items())))

    def apply(self, circuit: Circuit | Gate, right: bool = False) -> Diagram:
        """The matrix of a gate or a circuit, times this diagram. With `right`, this matrix times that one."""
        if not (isinstance(circuit, Circuit) and circuit.qubits == self.qubits):
            if not isinstance(circuit, Gate):
                raise TutorlibError(f"Apply a gate or a circuit of width {self.qubits}, not {brief(circuit)}.")
            circuit = Circuit(self.qubits, [circuit])
        if right:
            self._needs(True, "apply from the right")
        if self.tolerance is None and not circuit.is_exact:
            raise InexactError("A rounded gate met an exact diagram. Build the diagram with tolerance=1e-13.")
        builder = self._calculator()
        placed = [self.layout.place(gate) for gate in circuit][:: -1 if right else 1]
        return self.result(builder, gates.apply(builder, self.edge, placed, self.qubits, self.layout.is_matrix, right))

    def witness(self) -> tuple[str, str] | None:
        """None if this matrix is a multiple of the identity. Otherwise the row and the column of an entry that
        shows it: one off the diagonal that is not 0, or one on the diagonal that differs from the first.
        """
        self._needs(True, "witness")
        path = arithmetic.path_off_identity(self._calculator(), self.edge, self.qubits)
        if path is None:
            return None
        bits = self.layout.index(path)
        return bits[: self.qubits], bits[self.qubits :]

    def __add__(self, other: Diagram) -> Diagram:
        builder = self._calculator(other)
        if self.layout.is_matrix != other.layout.is_matrix:
            raise TutorlibError("A matrix and a vector cannot be added. To multiply them, use @.")
        return self.result(builder, arithmetic.run(arithmetic.add(builder, self.edge, other.edge)))

    def __matmul__(self, other: Diagram) -> Diagram:
        self._needs(True, "the left of @")
        builder = self._calculator(other)
        return other.result(builder, arithmetic.run(arithmetic.multiply(builder, self.edge, other.edge)))

    def __mul__(self, factor: Number) -> Diagram:
        if not isinstance(factor, Exact | numbers.Complex):
            raise TutorlibError(f"* multiplies a diagram by a number, not by {brief(factor)}. For matrices, use @.")
        if self.tolerance is None and not is_exact_number(factor):
            raise InexactError(f"The float {factor} met an exact diagram. Write it like Fraction(1, 2) or sqrt(2).")
        builder = self._calculator()
        return self.result(builder, builder.scale(builder.numbers.of(factor), self.edge))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> Diagram:
        if not isinstance(divisor, Exact | numbers.Complex):
            raise TutorlibError(f"/ divides a diagram by a number, not by {brief(divisor)}.")
        return self * (1 / (exact(divisor) if is_exact_number(divisor) else divisor))

    def __neg__(self) -> Diagram:
        return self * -1

    def __sub__(self, other: Diagram) -> Diagram:
        self.check_like(other)
        return self + -other

    def __repr__(self) -> str:
        kind = "matrix" if self.layout.is_matrix else "vector"
        return f"<{RULES[self.rule].title} of a {self.qubits}-qubit {kind}, size {self.size}>"

    def _read(self, bits: str) -> Number:
        builder, end = self._follow(self.layout.path(bits))
        return self.number(builder.value(end))

    def _part(self, path: str, what: str) -> Diagram:
        self._needs(len(path) == 2, what)
        if not self.qubits:
            raise TutorlibError("A diagram on no qubits is one number, and has no parts. Read it with entries().")
        builder, edge = self._follow(path)
        if self.rule == "tree":  # the leaves of a tree are numbered from its own left end
            *_, leaves = table.levels([edge])
            *_, [edge] = builder.rows(leaf.value.value for leaf in leaves)
        return replace(self, edge=edge, layout=self.layout.rest(), work=0)
