"""Trying the methods of a plan in turn, until one stays within its budget."""

import importlib
import random
from collections.abc import Callable
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from tutorlib.choose.features import narrowed, needed, structure
from tutorlib.choose.plans import Attempt, plan
from tutorlib.circuits import Circuit
from tutorlib.errors import TooLargeError, unknown
from tutorlib.exact import Number, abs2

# Each module has amplitude(circuit, outcome), probability(circuit, outcome) and sample(circuit, shots, rng).
# It is imported when it is first asked, which keeps `import tutorlib` quick.
METHODS = {
    "vector": "tutorlib.vectors.method",
    "paths": "tutorlib.paths.method",
    "wmc": "tutorlib.counting.method",
    "add": "tutorlib.diagrams.add_method",
    "qmdd": "tutorlib.diagrams.qmdd_method",
    "limdd": "tutorlib.diagrams.limdd.method",
    "pauli": "tutorlib.pauli.method",
}


@dataclass(frozen=True)
class Answer:
    """A result, the method that gave it, and the attempts that ran past their budgets before that."""

    value: Any
    method: str
    failed: tuple[Attempt, ...] = ()

    @property
    def history(self) -> list[str]:
        """A sentence for each attempt that failed."""
        return [f"{attempt.method!r} ran past {_budget(attempt)}." for attempt in self.failed]

    def __repr__(self) -> str:
        return "\n".join([*self.history, f"{self.method!r} answered: {self.value}"])


def _budget(attempt: Attempt) -> str:
    unit = "steps" if attempt.method == "qmdd" else "rows"
    return "its limit" if attempt.budget is None else f"a budget of {attempt.budget:,} {unit}"


def module(method: str) -> ModuleType:
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, METHODS)
    return importlib.import_module(METHODS[method])


def number(question: str, circuit: Circuit, outcome: str) -> Answer:
    """A "probability" or an "amplitude", by whichever method can give it."""
    circuit = needed(circuit, outcome)
    measured = len(outcome) - outcome.count("*")
    return _first(circuit, question, measured, lambda attempt: _number(attempt, question, circuit, outcome))


def samples(circuit: Circuit, shots: int, rng: random.Random) -> Answer:
    def draw(attempt: Attempt) -> Any:
        if attempt.budget:
            return _diagram(circuit, attempt.budget).sample(shots, rng)
        return module(attempt.method).sample(circuit, shots, rng)

    return _first(circuit, "sample", circuit.qubits, draw)


def _first(circuit: Circuit, question: str, measured: int, run: Callable[[Attempt], Any]) -> Answer:
    failed: list[Attempt] = []
    for attempt in plan(circuit, question, measured):
        if attempt not in failed:
            try:
                return Answer(run(attempt), attempt.method, tuple(failed))
            except TooLargeError:
                failed.append(attempt)
    qubits, gates, splitting, non_clifford = structure(circuit)
    raise TooLargeError(
        f"Each of {', '.join(dict.fromkeys(attempt.method for attempt in failed))} ran past its budget. The question "
        f"needs {qubits:,} qubits and {gates:,} gates, of which {splitting:,} split paths and {non_clifford:,} are not "
        "Clifford. Ask for the probability of fewer qubits, or try the first gates alone: circuit[:100]."
    )


def _number(attempt: Attempt, question: str, circuit: Circuit, outcome: str) -> Number:
    method, budget = attempt
    if budget is None:
        return getattr(module(method), question)(*narrowed(circuit, outcome))
    if method == "pauli":
        return module(method).probability(circuit, outcome, budget)
    if method == "qmdd":
        return getattr(_diagram(circuit, budget), question)(outcome)
    from tutorlib.counting.elimination import count_by_elimination
    from tutorlib.counting.encoding import encode, encode_probability

    if "*" in outcome:
        return count_by_elimination(encode_probability(circuit, outcome), budget)
    count = count_by_elimination(encode(circuit, outcome, lean=True), budget)
    return count if question == "amplitude" else abs2(count)


def _diagram(circuit: Circuit, steps: int) -> Any:
    from tutorlib.diagrams import Budget, state_diagram

    return state_diagram(circuit, budget=Budget(work=steps))
