"""`Handle`: an edge with the settings that give it meaning, and the way from there to a `Builder` and back."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

from tutorlib.diagrams import table
from tutorlib.diagrams.budget import Budget
from tutorlib.diagrams.builder import Builder
from tutorlib.diagrams.layout import Layout
from tutorlib.diagrams.table import Edge
from tutorlib.diagrams.weights import Weight
from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import Number, exact


@dataclass(frozen=True, repr=False)
class Handle:
    """What a `Diagram` stores. Each of its operations gets a builder here, and hands the new edge back."""

    edge: Edge
    layout: Layout
    rule: str
    tolerance: float | None
    budget: Budget = field(compare=False)
    work: int = field(default=0, compare=False)

    @property
    def qubits(self) -> int:
        return len(self.layout.order)

    def builder(self, *others: Handle) -> Builder:
        """A fresh builder for work on this diagram and others like it."""
        for other in others:
            self.check_like(other)
        return Builder(self.rule, self.tolerance, self.budget, [each.edge for each in (self, *others)])

    def result(self, builder: Builder, edge: Edge, layout: Layout | None = None) -> Self:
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
        if not isinstance(other, Handle):
            raise TutorlibError(f"{brief(other)} is not a diagram. Make one with diagram(entries).")
        for what, mine, theirs in [
            ("numbers of qubits", self.qubits, other.qubits),
            ("rules", self.rule, other.rule),
            ("variable orders", self.layout.order, other.layout.order),
            ("tolerances", self.tolerance, other.tolerance),
        ]:
            if mine != theirs:
                raise TutorlibError(f"These diagrams have the {what} {brief(mine)} and {brief(theirs)}. Use just one.")

    def _calculator(self, *others: Handle) -> Builder:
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
