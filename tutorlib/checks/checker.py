"""`check` and `hint`: what a learner calls."""

import sys

from tutorlib.checks import feedback
from tutorlib.checks.registry import find
from tutorlib.checks.verdict import VERDICT_TYPE, Unanswered, Verdict, Wrong
from tutorlib.errors import TutorlibError, brief

UNREADABLE = "unreadable answer"


class CheckFailed(TutorlibError):
    """The answer is wrong or missing. It has to be an exception, because that is all that nbval sees."""

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(f"{verdict.exercise.id} is {verdict.status}. {verdict.message}")
        self.verdict = verdict

    def _render_traceback_(self) -> list[str]:
        cause = f" ({self.verdict.mistake})" if self.verdict.mistake else ""
        return [f"{self.verdict.exercise.id} is {self.verdict.status}{cause}."]


def judge(id: str, answer: object) -> Verdict:
    """The verdict on an answer, without showing or raising it.

    >>> judge("00.bit_strings", 10).mistake
    'doubled once'
    """
    exercise = find(id)
    try:
        if answer is ...:
            raise Unanswered
        exercise.test(answer)
    except Unanswered:
        advice = "Replace the `...` in the answer cell, run that cell, and then run this check again."
        return Verdict(exercise, "unanswered", advice)
    except Wrong as wrong:
        return Verdict(exercise, "wrong", wrong.message, wrong.mistake, wrong.exhibits)
    except Exception as error:  # an answer can be any object at all, and it still gets feedback
        message = f"The checker could not work with `{brief(answer)}`: {brief(error)}. Compare it with the task."
        return Verdict(exercise, "wrong", message, UNREADABLE)
    return Verdict(exercise, "correct", exercise.takeaway)


def check(id: str, answer: object) -> None:
    """Show whether `answer` solves an exercise. If it does not, say why and raise `CheckFailed`."""
    verdict = judge(id, answer)
    if _in_notebook():
        record = {VERDICT_TYPE: verdict.record}
        _display({"text/plain": feedback.as_text(verdict), "text/html": feedback.as_html(verdict), **record})
    else:
        _print(feedback.as_text(verdict))
    if verdict.status != "correct":
        raise CheckFailed(verdict)


def hint(id: str) -> None:
    """Show an exercise's hints, folded, from a nudge to nearly the answer."""
    hints = find(id).hints
    plain = "\n".join(f"Hint {number}: {words}" for number, words in enumerate(hints, 1))
    if _in_notebook():
        _display({"text/plain": plain, "text/html": feedback.folded(hints)})
    else:
        _print(plain)


def _in_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def _display(bundle: dict[str, object]) -> None:
    from IPython.display import display

    display(bundle, raw=True)


def _print(words: str) -> None:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(words.encode(encoding, "replace").decode(encoding))
