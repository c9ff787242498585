"""`Limdd`: a vector as a diagram whose nodes merge up to a number and a Pauli string."""

from __future__ import annotations

import cmath
import random
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tutorlib.bits import as_bits, check_outcome, spell, width_of
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.diagrams.budget import LIMDD, LIMDD_BUDGET, Budget, Meter
from tutorlib.diagrams.limdd import measuring, nodes, operations, weights
from tutorlib.diagrams.limdd.nodes import Edge, Node
from tutorlib.diagrams.limdd.stabilisers import padded
from tutorlib.errors import InexactError, TooLargeError, TutorlibError, brief, whole_number
from tutorlib.exact import ONE, Matrix, Number, as_array, exact, rounded
from tutorlib.hooks import Drawable, with_progress
from tutorlib.pauli.strings import Pauli

MAX_DENSE_QUBITS = 16


@dataclass(frozen=True, eq=False, repr=False)
class Limdd(Drawable):
    """An immutable Pauli-LIMDD. `edge` is its top edge, or None for the zero vector.

    It is canonical, so `==` compares one edge. `work` counts the steps of the call that made it.

    >>> bell = Limdd.from_circuit(Circuit(2).h(0).cnot(0, 1))
    >>> bell.size, bell.probability("1*")
    (2, 1/2)
    >>> other = Limdd.from_vector([0, 3, 3, 0])
    >>> other.root is bell.root, other.edge.weight, other.edge.pauli
    (True, 3, Pauli('XI'))
    """

    qubits: int
    edge: Edge | None
    is_exact: bool
    budget: Budget
    work: int = 0

    @staticmethod
    def from_vector(entries: Any, budget: Budget = LIMDD_BUDGET) -> Limdd:
        """The diagram of a vector of 2ⁿ numbers. It is exact if they all are."""
        array, meter = as_array(entries, 1), Meter(budget, LIMDD)
        qubits, is_exact = width_of(len(array)), array.dtype == object
        if not is_exact and not all(map(cmath.isfinite, array)):
            raise TutorlibError(f"{brief(entries)} has an entry that is infinite or not a number. Give finite ones.")
        edges = [nodes.scalar(value if is_exact else complex(value), is_exact) for value in array]
        while len(edges) > 1:
            lows, highs, edges = edges[::2], edges[1::2], []
            for low, high in zip(with_progress(lows, "Nodes"), highs, strict=True):
                edges.append(nodes.join(low, high))
                meter.spend(nodes.steps(edges[-1]))
        return Limdd(qubits, None, is_exact, budget)._with(edges[0], meter)

    @staticmethod
    def from_circuit(circuit: Circuit, exact: bool = True, budget: Budget = LIMDD_BUDGET) -> Limdd:
        """The state that a circuit makes from |0…0⟩. It has floats if the circuit has, or if `exact` is false."""
        is_exact, meter = check_circuit(circuit).is_exact and bool(exact), Meter(budget, LIMDD)
        edge = nodes.scalar(ONE if is_exact else 1.0, is_exact)
        for height in range(circuit.qubits):
            edge = nodes.join(edge, None)
            meter.spend(nodes.steps(edge))
            meter.weigh(height + 1)
        return Limdd(circuit.qubits, edge, is_exact, budget).apply(circuit)

    def apply(self, circuit: Circuit) -> Limdd:
        """The diagram after a circuit. Each gate works on the diagram itself."""
        if check_circuit(circuit).qubits != self.qubits:
            raise TutorlibError(f"Give a circuit of width {self.qubits}, like the diagram, not {circuit.qubits}.")
        if self.is_exact and not circuit.is_exact:
            raise InexactError("A rounded gate met an exact diagram. Build it from floats, or with exact=False.")
        edge, meter = self.edge, self._meter()
        for gate in with_progress(circuit.gates, "Gates"):
            edge = operations.apply(gate, edge, meter)
            meter.settle(partial(nodes.size, edge), self.qubits)
        return self._with(edge, meter)

    def _meter(self) -> Meter:
        return Meter(self.budget, LIMDD, self.size)

    def _with(self, edge: Edge | None, meter: Meter) -> Limdd:
        meter.weigh(nodes.size(edge))
        return replace(self, edge=edge and nodes.canonical(edge), work=meter.work)

    @property
    def root(self) -> Node | None:
        """The top node, which all vectors share that differ from this one by a factor and a Pauli string."""
        return self.edge.node if self.edge else None

    @property
    def widths(self) -> list[int]:
        """The number of nodes on each level, from the root down, without the leaf."""
        return [len(level) for level in nodes.levels(self.edge)] or [0] * self.qubits

    @property
    def size(self) -> int:
        """The number of interior nodes."""
        return nodes.size(self.edge)

    @property
    def stabilisers(self) -> list[Pauli]:
        """Generators of the group of Pauli strings that leave the vector as it is.

        >>> Limdd.from_vector([1, 0, 0, -1]).stabilisers
        [Pauli('-XX'), Pauli('ZZ')]
        """
        _, label, node = self._not_zero()
        return [label * padded(row.pauli, self.qubits) * label for row in node.group]

    def entries(self) -> Matrix:
        """The whole vector."""
        if self.qubits > MAX_DENSE_QUBITS:
            raise TooLargeError(
                f"This diagram has 2^{self.qubits} entries, and the limit is 2^{MAX_DENSE_QUBITS}. "
                "Read them one at a time, with amplitude."
            )
        edges = [self.edge]
        for _ in range(self.qubits):
            edges = [nodes.half(edge, bit) for edge in edges for bit in (0, 1)]
        values = [measuring.entry(edge, "") for edge in edges]
        return as_array(values) if self.is_exact else rounded(values)

    def amplitude(self, bits: str) -> Number:
        """One entry, read along one path."""
        value = measuring.entry(self.edge, spell(as_bits(bits, self.qubits)))
        return exact(value) if self.is_exact else complex(value)

    def probability(self, outcome: str) -> Number:
        """The sum of the squares of the entries that match `outcome`. A * leaves a qubit unmeasured."""
        value = measuring.squared_part(self.edge, check_outcome(outcome, self.qubits), self._meter())
        return exact(value) if self.is_exact else float(value)

    def sample(self, shots: int = 1, seed: int | None = None) -> Counter[str]:
        """Outcomes, drawn in proportion to the squares of the entries."""
        rng = random.Random(None if seed is None else whole_number(seed, "A seed"))
        return measuring.sample(self._not_zero(), whole_number(shots, "The number of shots"), rng)

    def _not_zero(self) -> Edge:
        if self.edge is None:
            raise TutorlibError("This is the zero vector, which is no state. Give it an entry that is not 0.")
        return self.edge

    def _identity(self) -> tuple[object, ...]:
        return self.qubits, self.is_exact, self.edge and (weights.key(self.edge.weight), *self.edge[1:])

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Limdd) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"<LIMDD of a {self.qubits}-qubit vector, size {self.size}>"
