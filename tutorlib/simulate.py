"""The one question of the course, asked of any method."""

import random
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from tutorlib.bits import check_outcome
from tutorlib.choose.attempts import METHODS, Answer, module, number, samples
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, TutorlibError, brief, whole_number
from tutorlib.exact import Number

__all__ = ["METHODS", "amplitude", "explain", "probability", "sample"]

MAX_SHOTS = 10**7


def probability(circuit: Circuit, outcome: str, method: str | None = None) -> Number:
    """The chance of measuring `outcome` after running `circuit` on |0…0⟩. A * leaves a qubit unmeasured.

    The result is exact if the circuit is, and a float otherwise. Without a method, one is chosen: see `explain`.

    >>> probability(Circuit(1).h(0).t(0).h(0), "0")
    1/2 + √2/4
    >>> probability(Circuit(2).h(0).cnot(0, 1), "1*", method="vector")
    1/2
    """
    return _probability(circuit, outcome, method).value


def amplitude(circuit: Circuit, outcome: str, method: str | None = None) -> Number:
    """⟨outcome|circuit|0…0⟩: exact if the circuit is, and a complex otherwise.

    >>> amplitude(Circuit(1).x(0).h(0), "1")
    -√2/2
    """
    return _amplitude(circuit, outcome, method).value


def sample(circuit: Circuit, shots: int = 1, seed: int | None = None, method: str | None = None) -> Counter[str]:
    """Run and measure a circuit `shots` times, and count the outcomes. The same seed gives the same counts.

    >>> sample(Circuit(2).x(0), shots=5)
    Counter({'10': 5})
    """
    return _sample(circuit, shots, seed, method).value


def explain(question: Callable[..., Any], *arguments: Any, **options: Any) -> Answer:
    """Ask `probability`, `amplitude` or `sample`, and learn which method answered and which gave up first.

    >>> explain(probability, Circuit(1).h(0).t(0).h(0), "0")
    'vector' answered: 1/2 + √2/4
    """
    for public, private in ((probability, _probability), (amplitude, _amplitude), (sample, _sample)):
        if question is public:
            return private(*arguments, **options)
    raise TutorlibError('Name the question first, and do not call it: explain(probability, circuit, "01").')


def _probability(circuit: Circuit, outcome: str, method: str | None = None) -> Answer:
    answer = _number("probability", circuit, check_outcome(outcome, check_circuit(circuit).qubits), method)
    return answer if circuit.is_exact else replace(answer, value=max(0.0, float(answer.value.real)))


def _amplitude(circuit: Circuit, outcome: str, method: str | None = None) -> Answer:
    if "*" in check_outcome(outcome, check_circuit(circuit).qubits):
        raise TutorlibError("An amplitude belongs to one whole bit string. Replace each *, or use probability.")
    answer = _number("amplitude", circuit, outcome, method)
    return answer if circuit.is_exact else replace(answer, value=complex(answer.value))


def _number(question: str, circuit: Circuit, outcome: str, method: str | None) -> Answer:
    if method is None:
        return number(question, circuit, outcome)
    return Answer(getattr(module(method), question)(circuit, outcome), method)


def _sample(circuit: Circuit, shots: int = 1, seed: int | None = None, method: str | None = None) -> Answer:
    if whole_number(shots, "The number of shots") > MAX_SHOTS:
        raise TooLargeError(f"{shots:,} shots are past the limit of {MAX_SHOTS:,}. Ask for the probability.")
    if seed is not None and not hasattr(seed, "__index__"):
        raise TutorlibError(f"A seed is a whole number, not {brief(seed)}.")
    rng = random.Random(None if seed is None else int(seed))
    if method is None:
        answer = samples(check_circuit(circuit), int(shots), rng)
    else:
        answer = Answer(module(method).sample(check_circuit(circuit), int(shots), rng), method)
    return replace(answer, value=Counter(dict(sorted(answer.value.items()))))
