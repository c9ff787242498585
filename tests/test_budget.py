"""The limit on the work of a learner's function."""

import sys

import pytest

from tutorlib.checks.functions import Budget, Function
from tutorlib.checks.verdict import Wrong


def limited(answer, steps, calls=None):
    return Function(answer, "n", int, budget=Budget(steps, "Think again.", calls))


def costly(n):
    return sum(k for k in range(n))


@pytest.mark.parametrize("steps", range(100, 120))
def test_a_loop_is_stopped_wherever_the_budget_ends(steps):
    """`any` leaves a generator to be closed, and Python swallows an exception that is raised in there."""

    def searching(n):
        for _ in range(n):
            try:
                any(k for k in (1, 2))
            except Exception:
                continue
        return 0

    before = sys.gettrace()
    with pytest.raises(Wrong, match=f"after {steps} steps. Think again"):
        limited(searching, steps)(10_000)
    assert sys.gettrace() is before


def test_each_call_has_the_whole_budget():
    function = limited(costly, 100)
    assert [function(10) for _ in range(20)] == [45] * 20


def test_a_metered_function_costs_calls_and_no_steps():
    function = limited(lambda n: sum(map(costly, [1000] * n)), 50, (costly, 3))
    assert function(3) == 3 * costly(1000)
    with pytest.raises(Wrong, match="`costly` over 3 times"):
        function(4)


def test_a_budget_that_just_suffices_gives_a_result_and_none_leaks_an_error():
    def verdict(steps):
        try:
            return limited(costly, steps)(3)
        except Wrong as wrong:
            return wrong.mistake

    assert {verdict(steps) for steps in range(40)} == {"too much work", 3}
