"""Whether two circuits are the same, asked of any method."""

import contextlib
import importlib
from collections.abc import Iterator
from types import ModuleType

from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, TutorlibError, unknown
from tutorlib.exact import TOLERANCE
from tutorlib.verify.result import Equivalence, input_circuit

# Each module has difference(a, b), which returns a witness or None. It is imported when it is first asked.
METHODS = {"vector": "by_vector", "wmc": "by_counting", "qmdd": "by_diagram", "pauli": "by_pauli"}

FEW_QUBITS = 3
QUICK_WORK = 300_000

Found = str | Circuit | None


def equivalent(a: Circuit, b: Circuit, method: str | None = None) -> Equivalence:
    """Whether two circuits have the same matrix, up to a global phase. If not, the result holds a witness.

    The methods are "wmc", "qmdd", "pauli" and "vector". Without one, they are tried in an order that suits the
    circuits, and the result says which answered. The verdict is exact if the circuits are.

    >>> equivalent(Circuit(1).h(0).z(0).h(0), Circuit(1).x(0), method="wmc")
    Equivalent, up to a global phase. Decided exactly by 'wmc'.
    >>> result = equivalent(Circuit(2).cz(0, 1), Circuit(2), method="qmdd")
    >>> bool(result), result.input, result.witness
    (False, '+1', Circuit(2).h(0).x(1))
    """
    if check_circuit(a).qubits != check_circuit(b).qubits:
        raise TutorlibError(
            f"Circuits of width {a.qubits} and {b.qubits} cannot be compared. Widen the narrower one with "
            f"Circuit({max(a.qubits, b.qubits)}, narrower.gates)."
        )
    if method is not None and (not isinstance(method, str) or method not in METHODS):
        raise unknown("method for equivalence", method, METHODS)
    method, found = (method, _module(method).difference(a, b)) if method else _by_any_method(a, b)
    tolerance = None if a.is_exact and b.is_exact else TOLERANCE
    if isinstance(found, str):
        return Equivalence(method, tolerance, input_circuit(found), found)
    return Equivalence(method, tolerance, found)


def _module(method: str) -> ModuleType:
    return importlib.import_module(f"tutorlib.verify.{METHODS[method]}")


def _by_any_method(a: Circuit, b: Circuit) -> tuple[str, Found]:
    """First merge rotations, then test a few inputs, and only then try the methods that may take long."""
    pauli, found = _module("pauli"), None
    if all(map(pauli.has_rotations, a + b)):
        with contextlib.suppress(TooLargeError):
            found = pauli.difference(a, b, pauli.QUICK_STEPS)
            if not isinstance(found, Circuit):
                return "pauli", found
    for method in ("vector", "wmc"):
        with contextlib.suppress(TooLargeError):
            if letters := _module(method).refute(a, b):
                return method, letters
            break
    if found is not None:  # a long witness, since the tests found no short one
        return "pauli", found
    for method, budget in _attempts(a, b):
        with contextlib.suppress(TooLargeError):
            return method, _module(method).difference(a, b, *budget)
    raise TooLargeError(
        f"Every method ran past its budget on these circuits of {a.qubits} qubits, with {len(a):,} and {len(b):,} "
        "gates. If one was made from the other in steps, check each step, or each part that changed, on its own."
    )


def _attempts(a: Circuit, b: Circuit) -> Iterator[tuple[str, tuple[int, ...]]]:
    """The complete methods with their budgets: small ones first, since a method that suits needs little."""
    if a.is_exact and b.is_exact:
        if a.qubits <= FEW_QUBITS:
            yield "vector", ()
        yield from [("qmdd", (QUICK_WORK,)), ("wmc", (_module("wmc").QUICK_ROWS,))]
        yield from [("qmdd", ()), ("pauli", ()), ("wmc", ()), ("vector", ())]
    else:  # a matrix of floats is quick, and a count comes last, since its average hides a fault that few inputs meet
        yield from [("vector", ()), ("qmdd", ()), ("pauli", ()), ("wmc", ())]
