"""Checking an answer that is a function: call it on inputs from small to large, beside a reference."""

import contextlib
import copy
import inspect
import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from tutorlib.checks import compare, read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.verdict import Code, Unanswered, Wrong
from tutorlib.errors import InexactError, brief, own_lines
from tutorlib.exact import Exact, Matrix, rounded

Arguments = tuple[Any, ...]


class _Shortcut(BaseException):
    """A forbidden function was called. It is no `Exception`, so that the learner's `except` lets it by."""


class _Spent(BaseException):
    """A budget is used up. Like `_Shortcut`, it is no `Exception`."""


class Budget(NamedTuple):
    """The work that one call of a learner's function may do. Unlike a time limit, it is the same on any machine.

    A step is about one line of Python. `calls` is a function and how often it may be called: its own lines are
    no steps. `advice` is for the learner who goes past either limit.
    """

    steps: int
    advice: str
    calls: tuple[Callable[..., Any], int] | None = None

    def run(self, work: Callable[[], Any]) -> Any:
        metered, most = (self.calls[0].__code__, self.calls[1]) if self.calls else (None, 0)
        steps, calls, inside, previous = 0, 0, False, sys.gettrace()

        def leave(_frame: FrameType, event: str, _: object) -> Any:
            nonlocal inside
            inside = event != "return"
            return leave

        def step(frame: FrameType, event: str, _: object) -> Any:
            nonlocal steps, calls, inside
            if inside:
                return None
            if frame.f_code is metered:
                calls, inside = calls + 1, True
                if calls > most:
                    raise _Spent(f"Your function called `{frame.f_code.co_name}` over {most:,} times. {self.advice}")
                return leave
            steps += 1
            # A generator that is being closed gets no "line" event unless it has a `finally`. An exception
            # raised while it closes is swallowed, and tracing would be over for good.
            if steps > self.steps and event == "line":
                raise _Spent(f"The checker stopped your function after {self.steps:,} steps. {self.advice}")
            return step

        sys.settrace(step)
        try:
            return work()
        finally:
            sys.settrace(previous)


class Function:
    """A learner's function, made safe to call: whatever goes wrong in it becomes feedback.

    `parameters` are the names that the task uses. `forbidden` are functions that would do the exercise.
    With a `budget`, a function that is too slow, or never ends, is stopped.
    """

    def __init__(
        self,
        answer: Any,
        parameters: str,
        reader: Callable[[Any], Any],
        forbidden: Iterable[Callable[..., Any]] = (),
        budget: Budget | None = None,
    ) -> None:
        if not callable(answer):
            read.refuse(answer, "a function", "Hand in the function itself, without brackets after its name.")
        self.answer, self.parameters, self.reader = answer, parameters.split(), reader
        self.forbidden = {inspect.unwrap(function).__code__ for function in forbidden}
        self.budget = budget

    def inputs(self, arguments: Arguments) -> dict[str, object]:
        """The arguments as exhibits."""
        return {f"Input {name}": value for name, value in zip(self.parameters, arguments, strict=True)}

    def __call__(self, *arguments: Any) -> Any:
        try:
            return self.reader(self._result(arguments))
        except Wrong as wrong:
            raise Wrong(wrong.mistake, wrong.message, self.inputs(arguments) | wrong.exhibits) from None

    def _result(self, arguments: Arguments) -> Any:
        try:
            try:
                return self._watched(arguments)
            except TypeError as first:
                # Code that is written for floats is right too, so it gets a second go on floats.
                floats = tuple(map(_as_floats, arguments))
                if all(old is new for old, new in zip(arguments, floats, strict=True)):
                    raise
                try:
                    return self._watched(floats)
                except InexactError:
                    raise first from None
        except NotImplementedError:
            raise Unanswered from None
        except _Shortcut as shortcut:
            advice = f"`{shortcut}` would do this exercise for you. Use it anywhere else, but here write the steps."
            raise Wrong("library shortcut", advice) from None
        except _Spent as spent:
            raise Wrong("too much work", str(spent)) from None
        except KeyboardInterrupt as error:
            advice = "You stopped your function here. If it never ends, check the condition of its loop."
            raise Wrong("interrupted", advice, _where(error)) from None
        except BaseException as error:
            raise Wrong("error in your code", self._explain(error), _where(error)) from None

    def _watched(self, arguments: Arguments) -> Any:
        def watch(frame: FrameType, event: str, _: object) -> None:
            if event == "call" and frame.f_code in self.forbidden:
                raise _Shortcut(frame.f_code.co_name)

        def call() -> Any:
            result = self.answer(*fresh)  # a generator's code runs only when it is read
            return list(islice(result, read.MAX_ITEMS + 1)) if isinstance(result, Iterator) else result

        fresh, previous = [_copy(argument) for argument in arguments], sys.getprofile()
        with contextlib.redirect_stdout(_Discard()):  # a print in the function would appear once per input
            sys.setprofile(watch if self.forbidden else previous)
            try:
                return self.budget.run(call) if self.budget else call()
            finally:
                sys.setprofile(previous)

    def _explain(self, error: BaseException) -> str:
        try:
            message = f"Your function raised `{type(error).__name__}: {str(error)[:400]}`"
        except Exception:
            message = f"Your function raised `{brief(error)}`"
        if isinstance(error, TypeError) and not own_lines(error):
            return f"{message}. It must take the arguments `({', '.join(self.parameters)})`."
        if isinstance(error, KeyError):
            return f"{message}. A dict has no such key. If that can happen, use its `get(key, default)`."
        return message

    def agrees(
        self,
        reference: Callable[..., Any],
        cases: Iterable[Arguments],
        mistakes: Iterable[Mistake] = (),
        same: Callable[[Any, Any], bool] = compare.same,
    ) -> None:
        """Accept the function if it agrees with `reference` on all cases. Otherwise show the first that fails.

        A mistake is named only if the function behaves like that mistake on every case.
        """
        cases = list(cases)
        for arguments in cases:
            got, wanted = self(*arguments), self.reader(reference(*arguments))
            if same(got, wanted):
                continue
            exhibits = self.inputs(arguments) | {"Wanted": wanted, "Got": got}
            for mistake in mistakes:
                if self.behaves_like(mistake.result, cases, same):
                    raise Wrong(mistake.name, mistake.advice, exhibits)
            unknown = ("wrong result", "This is the smallest input that the checker found to fail. Try it by hand.")
            raise Wrong(*(compare.usual_mistake(got, wanted) or unknown), exhibits)

    def behaves_like(
        self, model: Callable[..., Any], cases: Sequence[Arguments], same: Callable[[Any, Any], bool] = compare.same
    ) -> bool:
        try:
            return all(same(self(*arguments), self.reader(model(*arguments))) for arguments in cases)
        except (Wrong, Unanswered):
            return False


class _Discard(io.TextIOBase):
    def write(self, words: str) -> int:
        return len(words)


def _copy(argument: Any) -> Any:
    """A copy that the function may change. Everything but a container is immutable already."""
    if isinstance(argument, list):
        return [_copy(item) for item in argument]
    if isinstance(argument, dict):
        return {key: _copy(item) for key, item in argument.items()}
    return copy.copy(argument) if isinstance(argument, np.ndarray | set) or hasattr(argument, "random") else argument


def _as_floats(argument: Any) -> Any:
    if isinstance(argument, Matrix):
        return rounded(argument)
    if isinstance(argument, Exact):
        return float(argument) if argument.is_real else complex(argument)
    if isinstance(argument, dict) and any(isinstance(item, Exact | Matrix) for item in argument.values()):
        return {key: _as_floats(item) for key, item in argument.items()}
    return argument


def _where(error: BaseException) -> dict[str, object]:
    return {"Your line": Code("\n".join(lines))} if (lines := own_lines(error)) else {}
