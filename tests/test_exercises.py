"""Every checker, on the solution, the stub, other right answers, plausible wrong ones, and nonsense."""

import contextlib
import io
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests.cases import cases_of
from tutorlib import Circuit
from tutorlib.checks import feedback, find, judge
from tutorlib.checks.checker import UNREADABLE
from tutorlib.course.notebooks import CHECK_CALL, checked_ids, load, tagged
from tutorlib.logic import FALSE, TRUE

ROOT = Path(__file__).parents[1]
SHEETS = {id: path.name for path in sorted(ROOT.glob("solutions/*.ipynb")) for id in checked_ids(load(path))}

each_exercise = pytest.mark.parametrize("id", SHEETS)


def answer_in(folder, id):
    """Run the set-up cells and this exercise's answer cell alone: no exercise needs an earlier answer."""
    cells, names = code_cells(folder, SHEETS[id]), {}
    with contextlib.redirect_stdout(io.StringIO()):
        for cell, following in pairwise(cells):
            if tagged(cell, "answer"):
                call = CHECK_CALL.search(following["source"])
                if call[1] == id:
                    exec(cell["source"], names)
                    return names[call[2]]
            elif not tagged(cell, "check"):
                exec(cell["source"], names)
    raise AssertionError(f"{id} has no answer cell")


@cache
def code_cells(folder, name):
    return [cell for cell in load(ROOT / folder / name)["cells"] if cell["cell_type"] == "code"]


@each_exercise
def test_solution_is_correct(id):
    verdict = judge(id, answer_in("solutions", id))
    assert verdict.status == "correct", feedback.as_text(verdict)


@each_exercise
def test_stub_is_unanswered(id):
    assert judge(id, answer_in("exercises", id)).status == "unanswered"


@each_exercise
def test_other_right_answers_pass(id):
    assert cases_of(id).right
    for answer in cases_of(id).right:
        verdict = judge(id, answer)
        assert verdict.status == "correct", feedback.as_text(verdict)


@each_exercise
def test_wrong_answers_get_their_diagnosis(id):
    assert len(cases_of(id).wrong) >= 2
    for mistake, answer in cases_of(id).wrong:
        verdict = judge(id, answer)
        assert (verdict.status, verdict.mistake) == ("wrong", mistake), feedback.as_text(verdict)


@each_exercise
def test_feedback_renders_with_hints(id):
    html = feedback.as_html(judge(id, cases_of(id).wrong[0][1]))
    assert html.count("<details") == len(find(id).hints) >= 2


class Agreeable:
    def __eq__(self, other):
        return True

    __hash__ = object.__hash__


def raising(*_):
    raise ValueError("<b>no</b>")


def empty_circuit(*given):
    sizes = [each.qubits if isinstance(each, Circuit) else each for each in given]
    return Circuit(next((size for size in sizes if isinstance(size, int) and size > 0), 1))


NONSENSE = [None, "", "<b>", [], [[]], [None], {}, {1: None}, np.zeros((2, 2, 2)), float("nan"), object]
LAZY = [Agreeable(), [Agreeable()] * 4, TRUE, FALSE, *map(Circuit, range(1, 9))]
CONSTANTS = [0, 1, True, False, "0", [], {}, None, Agreeable(), TRUE, Circuit(1)]
LAZY_FUNCTIONS = [
    *(lambda *_, constant=constant: constant for constant in CONSTANTS),
    lambda *given: given[0],
    lambda *given: given[-1],
    lambda *given: given,
    empty_circuit,
    raising,
]


@each_exercise
def test_nonsense_and_lazy_answers_get_feedback(id):
    for answer in [*NONSENSE, *LAZY, *LAZY_FUNCTIONS]:
        verdict = judge(id, answer)
        assert verdict.status == "wrong", answer
        assert verdict.mistake != UNREADABLE, verdict.message
