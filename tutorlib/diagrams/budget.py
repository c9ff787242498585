"""How large a diagram may grow, and how much work it may take."""

from dataclasses import dataclass

from tutorlib.errors import TooLargeError, TutorlibError, brief, whole_number

MAX_NODES = 50_000
MAX_WORK = 2_000_000

_ADVICE = "Try another variable order, method='wmc' or method='limdd', or pass a larger Budget."


@dataclass(frozen=True)
class Budget:
    """The most interior nodes in a diagram, and the most steps in one call.

    A step is one visit to a node. A new sum or product of weights counts for more steps, the longer they are.
    """

    nodes: int = MAX_NODES
    work: int = MAX_WORK

    def __post_init__(self) -> None:
        whole_number(self.nodes, "A budget of nodes")
        whole_number(self.work, "A budget of work")


class Meter:
    """What one call has spent of its budget."""

    def __init__(self, budget: Budget) -> None:
        if not isinstance(budget, Budget):
            raise TutorlibError(f"{brief(budget)} is not a budget. Write one like Budget(nodes=1000).")
        self.budget, self.work, self.size = budget, 0, 0

    def spend(self, steps: int) -> None:
        self.work += steps
        if self.work > self.budget.work:
            size = f", with {self.size:,} nodes at the last count" if self.size else ""
            raise TooLargeError(f"The diagram is past its budget of {self.budget.work:,} steps{size}. {_ADVICE}")

    def weigh(self, size: int) -> None:
        """Note the size of the diagram so far, and refuse it if that is too large."""
        self.size = size
        if size > self.budget.nodes:
            raise TooLargeError(
                f"The diagram has reached {size:,} nodes, and its budget is {self.budget.nodes:,}. {_ADVICE}"
            )
