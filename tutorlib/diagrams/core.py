"""`Diagram`: a vector or a matrix, held as one edge into the unique table."""

from __future__ import annotations

import numbers
import random
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from tutorlib.bits import as_bits, check_outcome, spell
from tutorlib.circuits import Circuit, Gate
from tutorlib.diagrams import arithmetic, gates, measure, table
from tutorlib.diagrams.budget import Budget
from tutorlib.diagrams.builder import Builder
from tutorlib.diagrams.layout import Layout
from tutorlib.diagrams.rules import RULES
from tutorlib.diagrams.table import Edge, Node
from tutorlib.diagrams.weights import Weight
from tutorlib.errors import InexactError, TooLargeError, TutorlibError, brief, whole_number
from tutorlib.exact import Exact, Matrix, Number, as_array, exact
from tutorlib.exact.scalars import is_exact_number
from tutorlib.hooks import Drawable

MAX_DENSE_LEVELS = 20


@dataclass(frozen=True, repr=False)
class Diagram(Drawable):
    """An immutable decision diagram. Make one with `diagram`, `state_diagram` or `matrix_diagram`.

    Exact diagrams are canonical, so `==` and `hash` compare one edge. `+`, `-`, `@` and multiples by `*` work
    on the diagrams themselves. `tolerance` is None if the numbers are exact, and `work` counts the steps of the
    call that made the diagram.

    >>> from tutorlib.diagrams import diagram
    >>> f = diagram([2, 4, 6, 12])
    >>> f.weight, f.high.entries(), f.low.root is f.high.root
    (2, [6, 12], True)
    >>> f.high - f.low == 2 * f.low
    True
    """

    edge: Edge
    layout: Layout
    rule: str
    tolerance: float | None
    budget: Budget = field(compare=False)
    work: int = field(default=0, compare=False)

    __array_ufunc__ = None  # NumPy must not take a diagram for one entry of an array

    @property
    def qubits(self) -> int:
        return len(self.layout.order)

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
        builder, edges = self.builder(), [self.edge]
        for _ in range(self.layout.height):
            edges = [half for edge in edges for half in builder.split(edge)]
        return as_array(self.layout.unflatten([self.number(builder.value(edge)) for edge in edges]))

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
        builder, path = self._calculator(), []
        corner = builder.value(builder.follow(self.edge, [0] * self.layout.height))
        minus_corner = builder.scale(builder.numbers.of(-corner.value), builder.identity(self.qubits))
        edge = arithmetic.run(arithmetic.add(builder, self.edge, minus_corner))
        if table.is_zero(edge):
            return None
        for _ in range(self.layout.height):
            low, high = builder.split(edge)
            path.append("1" if table.is_zero(low) else "0")
            edge = high if table.is_zero(low) else low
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

    def __neg__(self) -> Diagram:
        return self * -1

    def __sub__(self, other: Diagram) -> Diagram:
        self.check_like(other)
        return self + -other

    def __repr__(self) -> str:
        kind = "matrix" if self.layout.is_matrix else "vector"
        return f"<{RULES[self.rule].title} of a {self.qubits}-qubit {kind}, size {self.size}>"

    def builder(self, *others: Diagram) -> Builder:
        """A fresh builder for work on this diagram and others like it."""
        for other in others:
            self.check_like(other)
        return Builder(self.rule, self.tolerance, self.budget, [each.edge for each in (self, *others)])

    def result(self, builder: Builder, edge: Edge, layout: Layout | None = None) -> Diagram:
        """A diagram like this one for an edge that `builder` has made, provided that it is within the budget."""
        builder.meter.weigh(table.size([edge]))
        return replace(self, edge=edge, layout=layout or self.layout, work=builder.meter.work)

    def number(self, weight: Weight) -> Number:
        """A weight of this diagram as an exact number, a float or a complex."""
        if self.tolerance is None:
            return exact(weight.value)
        return weight.value if weight.value.imag else float(weight.value.real)

    def check_like(self, other: object) -> None:
        """Refuse anything that cannot be combined with this diagram."""
        if not isinstance(other, Diagram):
            raise TutorlibError(f"{brief(other)} is not a diagram. Make one with diagram(entries).")
        for what, mine, theirs in [
            ("numbers of qubits", self.qubits, other.qubits),
            ("rules", self.rule, other.rule),
            ("variable orders", self.layout.order, other.layout.order),
            ("tolerances", self.tolerance, other.tolerance),
        ]:
            if mine != theirs:
                raise TutorlibError(f"These diagrams have the {what} {brief(mine)} and {brief(theirs)}. Use just one.")

    def _calculator(self, *others: Diagram) -> Builder:
        if self.rule == "tree":
            raise TutorlibError(
                "A decision tree is as large as its vector, and only for looking at. Use the rule 'add'."
            )
        return self.builder(*others)

    def _needs(self, is_matrix: bool, what: str) -> None:
        if self.layout.is_matrix != is_matrix:
            kinds = ("matrix", "vector") if is_matrix else ("vector", "matrix")
            raise TutorlibError(f"For {what}, give the diagram of a {kinds[0]}. This is that of a {kinds[1]}.")

    def _follow(self, path: Iterable[str]) -> tuple[Builder, Edge]:
        builder = Builder(self.rule, None if self.tolerance is None else 0, self.budget)  # reading merges nothing
        return builder, builder.follow(self.edge, map(int, path))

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
