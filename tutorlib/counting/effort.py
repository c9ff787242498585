"""Seeing early that a search will not end within its budget."""

import math

MARGIN = 8
"""A search is given up early only if it is forecast to need this many budgets."""


class Effort:
    """The work of a search that splits into two cases, again and again, and a forecast of all that it needs."""

    def __init__(self, budget: int) -> None:
        self.budget, self.work, self._next_look = budget, 0, budget // 10
        self._open: list[list[int]] = []  # for each split under way, the work done when each of its cases began
        self._costs: list[tuple[int, int]] = []  # of the two cases of each large split that is done

    def first_case(self, work: int) -> None:
        self._open.append([self.work])
        self.work += work

    def second_case(self) -> None:
        self._open[-1].append(self.work)

    def done(self) -> None:
        first, second = self._open.pop()
        if self.work - first > self.budget / 300:
            self._costs.append((second - first, self.work - second))

    def doublings(self) -> float:
        """How often the work so far will double, if the second cases that wait cost what second cases have cost."""
        large = [costs for costs in self._costs if sum(costs) > self.work / 30]
        if len(large) < 10:
            return 0
        firsts, seconds = map(sum, zip(*large, strict=True))
        waiting = sum(len(began) == 1 and began[0] < self.work / 2 for began in self._open)
        return waiting * math.log2(1 + min(1, seconds / firsts))

    def is_hopeless(self) -> bool:
        """Whether the budget is spent, or far too small. The forecast is made after each tenth of it."""
        if self.work <= self._next_look:
            return False
        self._next_look = min(self.budget, self.work + self.budget // 10)
        return self.work > self.budget or self.doublings() > math.log2(MARGIN * self.budget / self.work)
