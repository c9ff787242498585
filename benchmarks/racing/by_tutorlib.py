"""tutorlib's default method. What it would import on the way is imported here, before the clock starts."""

import importlib
import pkgutil
from pathlib import Path

import tutorlib
from tutorlib import Circuit
from tutorlib.choose.attempts import METHODS
from tutorlib.simulate import explain
from tutorlib.verify import equivalent

_VERIFIERS = [found.name for found in pkgutil.iter_modules(tutorlib.verify.__path__, "tutorlib.verify.")]
for _name in ("mpmath", "tqdm", "tutorlib.circuits.qasm", *METHODS.values(), *_VERIFIERS):
    importlib.import_module(_name)


def probability(path: Path, outcome: str) -> tuple[float, str]:
    answer = explain(tutorlib.probability, Circuit.from_qasm(path), outcome)
    return float(answer.value), answer.method


def equivalence(first: Path, second: Path) -> tuple[bool, str]:
    verdict = equivalent(Circuit.from_qasm(first), Circuit.from_qasm(second))
    return bool(verdict), verdict.method
