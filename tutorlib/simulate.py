"""The one question of the course, asked of any method."""

import importlib
import random
from collections import Counter
from types import ModuleType

from tutorlib.bits import check_outcome
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, TutorlibError, brief, unknown, whole_number
from tutorlib.exact import Number

MAX_SHOTS = 10**7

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


def _method(name: str | None) -> ModuleType:
    if name is not None and (not isinstance(name, str) or name not in METHODS):
        raise unknown("method", name, METHODS)
    return importlib.import_module(METHODS[name or "vector"])


def probability(circuit: Circuit, outcome: str, method: str | None = None) -> Number:
    """The chance of measuring `outcome` after running `circuit` on |0…0⟩. A * leaves a qubit unmeasured.

    The result is exact if the circuit is, and a float otherwise.

    >>> probability(Circuit(1).h(0).t(0).h(0), "0")
    1/2 + √2/4
    >>> probability(Circuit(2).h(0).cnot(0, 1), "1*", method="vector")
    1/2
    """
    result = _method(method).probability(circuit, check_outcome(outcome, check_circuit(circuit).qubits))
    return result if circuit.is_exact else float(result.real)


def amplitude(circuit: Circuit, outcome: str, method: str | None = None) -> Number:
    """⟨outcome|circuit|0…0⟩: exact if the circuit is, and a complex otherwise.

    >>> amplitude(Circuit(1).x(0).h(0), "1")
    -√2/2
    """
    if "*" in check_outcome(outcome, check_circuit(circuit).qubits):
        raise TutorlibError("An amplitude belongs to one whole bit string. Replace each *, or use probability.")
    result = _method(method).amplitude(circuit, outcome)
    return result if circuit.is_exact else complex(result)


def sample(circuit: Circuit, shots: int = 1, seed: int | None = None, method: str | None = None) -> Counter[str]:
    """Run and measure a circuit `shots` times, and count the outcomes. The same seed gives the same counts.

    >>> sample(Circuit(2).x(0), shots=5)
    Counter({'10': 5})
    """
    if whole_number(shots, "The number of shots") > MAX_SHOTS:
        raise TooLargeError(f"{shots:,} shots are past the limit of {MAX_SHOTS:,}. Ask for the probability.")
    if seed is not None and not hasattr(seed, "__index__"):
        raise TutorlibError(f"A seed is a whole number, not {brief(seed)}.")
    rng = random.Random(None if seed is None else int(seed))
    return Counter(dict(sorted(_method(method).sample(check_circuit(circuit), int(shots), rng).items())))
