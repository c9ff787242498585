"""How large a diagram may grow, and how much work it may take."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from tutorlib.errors import TooLargeError, TutorlibError, brief, whole_number

MAX_NODES = 50_000
MAX_WORK = 2_000_000

THIN_NODES, THIN_PER_LEVEL = 256, 4


@dataclass(frozen=True)
class Budget:
    """The most interior nodes in a diagram, and the most steps in one call.

    A step is one visit to a node. A new sum or product of weights counts for more steps, the longer they are.

    `patience` limits the steps that gates spend on a *wide* diagram: one of more than 256 nodes plus 4 per level.
    A long circuit on a thin diagram ends in good time, while one that blows up is best refused early. Only the
    default budgets set it, so `Budget()` already allows more than they do.
    """

    nodes: int = MAX_NODES
    work: int = MAX_WORK
    patience: int | None = None

    def __post_init__(self) -> None:
        whole_number(self.nodes, "A budget of nodes")
        whole_number(self.work, "A budget of work")
        if self.patience is not None:
            whole_number(self.patience, "A budget's patience")


BUDGET = Budget(patience=250_000)
LIMDD_BUDGET = Budget(nodes=10_000, work=150_000, patience=12_000)  # a step costs about ten times as much


class Subject(NamedTuple):
    """What a refusal calls the diagram, and what it suggests."""

    name: str
    advice: str


DIAGRAM = Subject("diagram", "Try another variable order, method='wmc' or method='limdd', or pass a larger Budget.")
LIMDD = Subject(
    "LIMDD",
    "Its work grows with the width, and its size with each T or Toffoli. Try method='wmc', or method='vector' on few "
    "qubits, or pass Limdd a larger Budget.",
)


class Meter:
    """What one call has spent of its budget. `size` is that of the diagram which the call starts from."""

    def __init__(self, budget: Budget, subject: Subject = DIAGRAM, size: int = 0) -> None:
        if not isinstance(budget, Budget):
            raise TutorlibError(f"{brief(budget)} is not a budget. Write one like Budget(nodes=1000).")
        self.budget, self.subject, self.work, self.size = budget, subject, 0, size
        self._work_at_count, self._wide_work, self._is_wide = 0, 0, False

    def spend(self, steps: int) -> None:
        self.work += steps
        if self._is_wide:
            self._wide_work += steps
            if (most := self.budget.patience) is not None and self._wide_work > most:
                raise self._refusal(f"has {self.size:,} nodes, and is past the {most:,} steps that a wide one may take")
        if self.work > self.budget.work:
            size = f", with {self.size:,} nodes at the last count" if self.size else ""
            raise self._refusal(f"is past its budget of {self.budget.work:,} steps{size}")

    def weigh(self, size: int) -> None:
        """Note the size of the diagram so far, and refuse it if that is too large."""
        self.size, self._work_at_count = size, self.work
        if size > self.budget.nodes:
            raise self._refusal(f"has reached {size:,} nodes, and its budget is {self.budget.nodes:,}")

    def settle(self, count: Callable[[], int], levels: int) -> None:
        """After a gate: hold a diagram of so many levels to the budget.

        A step makes at most one node. So `count` is called only if the steps since the last count could have
        doubled the nodes, or made too many.
        """
        if self.work - self._work_at_count > min(self.size, self.budget.nodes - self.size):
            self.weigh(count())
            self._is_wide = self.size > THIN_NODES + THIN_PER_LEVEL * levels

    def _refusal(self, what: str) -> TooLargeError:
        return TooLargeError(f"The {self.subject.name} {what}. {self.subject.advice}")
