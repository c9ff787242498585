"""How large a LIMDD may grow, and how much work it may take. A step costs far more than one on a QMDD does."""

from tutorlib.diagrams.budget import Budget
from tutorlib.diagrams.limdd.nodes import Edge, levels
from tutorlib.diagrams.limdd.weights import cost
from tutorlib.errors import TooLargeError, TutorlibError, brief

BUDGET = Budget(nodes=10_000, work=150_000)

_ADVICE = (
    "A LIMDD can grow with each gate such as T or Toffoli. Try method='wmc', or method='vector' on few qubits, or "
    "pass Limdd a larger Budget."
)


class Tally:
    """What one call has spent of its budget. A step makes at most one node."""

    def __init__(self, budget: Budget, start: Edge | None = None) -> None:
        if not isinstance(budget, Budget):
            raise TutorlibError(f"{brief(budget)} is not a budget. Write one like Budget(nodes=1000).")
        self.budget, self.work = budget, 0
        self.weigh(start)

    def step(self, made: Edge | None) -> None:
        self.work += 1 + (cost(made.node.high.weight) if made and made.node.high else 0)
        if self.work > self.budget.work:
            raise TooLargeError(
                f"The LIMDD is past its budget of {self.budget.work:,} steps, with {self.size:,} nodes at the last "
                f"count. {_ADVICE}"
            )

    def weigh(self, root: Edge | None) -> None:
        """Count the nodes of a diagram, and refuse it if they are too many."""
        self.size, self._work_at_count = sum(map(len, levels(root))), self.work
        if self.size > self.budget.nodes:
            raise TooLargeError(
                f"The LIMDD has reached {self.size:,} nodes, and its budget is {self.budget.nodes:,}. {_ADVICE}"
            )

    def settle(self, root: Edge | None) -> None:
        """After a gate: count the nodes, if the steps since the last count could have doubled them or made too many."""
        if self.work - self._work_at_count > min(self.size, self.budget.nodes - self.size):
            self.weigh(root)
