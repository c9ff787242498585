"""From whatever a learner hands in to plain values. Each reader accepts every reasonable spelling.

Nothing that a reader returns is the learner's own object, so no `__eq__` of theirs takes part in a verdict.
"""

import cmath
import numbers
from collections.abc import Collection, Iterable, Iterator, Mapping, MappingView
from fractions import Fraction
from itertools import islice
from typing import Any, NoReturn, cast

import numpy as np

from tutorlib.bits import as_bits, spell
from tutorlib.checks.verdict import Unanswered, Wrong
from tutorlib.circuits import Circuit, Gate
from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import Exact, Matrix, Number, as_array, close, exact
from tutorlib.logic import Formula, as_formula
from tutorlib.vectors import State

MAX_ITEMS = 5000
MAX_GATES = 1000


def refuse(answer: Any, wanted: str, advice: str = "") -> NoReturn:
    """Say that `answer` is not the kind of thing that was asked for."""
    if answer is ...:
        raise Unanswered
    if answer is None:
        raise Wrong("no value", f"Expected {wanted}, and got `None`. Is a `return` missing, or is it a `print`?")
    if callable(answer) and not advice:
        advice = "Did you forget the brackets that call it?"
    raise Wrong("wrong type", f"Expected {wanted}, and got `{brief(answer)}`. {advice}".strip())


def number(answer: Any) -> Number:
    """An exact number if the answer is one, and otherwise a float or a complex."""
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    if isinstance(answer, str):
        refuse(answer, "a number", "Leave out the quotes.")
    if isinstance(answer, list | tuple) and len(answer) == 1 and isinstance(answer[0], numbers.Number | Exact):
        refuse(answer, "a number", "Take it out of its brackets, with `[0]`.")
    if type(answer) is Exact:
        value = answer
    elif isinstance(answer, np.bool_):
        value = exact(int(answer))
    elif isinstance(answer, numbers.Rational):
        value = exact(Fraction(int(answer.numerator), int(answer.denominator)))
    else:
        value = None
    try:
        z = complex(answer if value is None else value)
    except (TypeError, ValueError):
        refuse(answer, "a number")
    except OverflowError:
        z = complex("inf")
    if not cmath.isfinite(z) or max(abs(z.real), abs(z.imag)) > 1e150:
        raise Wrong("not finite", f"`{brief(answer)}` is not a usable number. Look for a division by zero.")
    return value if value is not None else z if z.imag else z.real


def whole(answer: Any) -> int:
    value = number(answer)
    nearest = int(value.real) if isinstance(value, Exact) else round(value.real)
    if not close(value, nearest):
        refuse(answer, "a whole number")
    return nearest


def boolean(answer: Any) -> bool:
    if isinstance(answer, bool | np.bool_ | numbers.Integral) and int(answer) in (0, 1):
        return bool(int(answer))
    if type(answer).__name__ in ("BooleanTrue", "BooleanFalse"):  # SymPy's
        return bool(answer)
    refuse(answer, "`True` or `False`", "Reduce an array with `.all()`." if isinstance(answer, np.ndarray) else "")


def items(answer: Any, wanted: str = "a list", count: int | None = None) -> list[Any]:
    """The items of a list, a tuple, a set, an array or a generator."""
    if not isinstance(answer, list | tuple | range | set | frozenset | np.ndarray | Iterator | MappingView):
        refuse(answer, wanted)
    if isinstance(answer, np.ndarray) and answer.ndim == 0:
        refuse(answer, wanted)
    listed: list[Any] = list(islice(cast(Iterable[Any], answer), MAX_ITEMS + 1))
    if any(item is ... for item in listed):
        raise Unanswered
    if len(listed) > MAX_ITEMS or count not in (None, len(listed)):
        found = f"over {MAX_ITEMS}" if len(listed) > MAX_ITEMS else len(listed)
        raise Wrong("wrong size", f"Expected {wanted}, and the length of yours is {found}.")
    return listed


def mapping(answer: Any, wanted: str = "a dict") -> list[tuple[Any, Any]]:
    """The pairs of a dict."""
    if not isinstance(answer, Mapping):
        refuse(answer, wanted)
    return items(iter(answer.items()), wanted)


def describe(shape: tuple[int, ...]) -> str:
    """A vector or a matrix of this shape, in words.

    >>> describe((8, 8)), describe((4,))
    ('an 8×8 matrix', 'a vector of 4 entries')
    """
    if len(shape) == 1:
        return f"a vector of {shape[0]} {'entry' if shape[0] == 1 else 'entries'}"
    article = "an" if str(shape[0])[0] == "8" or shape[0] in (11, 18) else "a"
    return f"{article} {'×'.join(map(str, shape))} matrix"


def _array(answer: Any, wanted: str) -> Matrix:
    def nested(part: Any, depth: int) -> Any:
        if isinstance(part, np.ndarray):
            if part.size > MAX_ITEMS:
                raise Wrong("wrong size", f"Expected {wanted}, and yours has {part.size} entries.")
            part = part.tolist()
        elif hasattr(part, "tolist") and hasattr(part, "rows"):  # a SymPy matrix
            part = part.tolist()
        if depth < 2 and isinstance(part, list | tuple | range | Iterator):
            return [nested(each, depth + 1) for each in items(part, wanted)]
        if depth == 0 or isinstance(part, list | tuple):
            refuse(answer, wanted)
        return number(part)

    if isinstance(answer, Mapping):
        refuse(answer, wanted, "List the entries in order, zeros included, and leave out the keys.")
    try:
        return as_array(nested(answer, 0))
    except TutorlibError:
        raise Wrong("wrong size", f"Expected {wanted}. Yours is empty, or its rows differ in length.") from None


def vector(answer: Any, length: int | None = None) -> Matrix:
    """A flat list, a column or a row."""
    wanted = "a vector" if length is None else describe((length,))
    array = _array(answer, wanted)
    if array.ndim == 2 and 1 not in array.shape:
        raise Wrong("wrong size", f"Expected {wanted}, and got {describe(array.shape)}.")
    if length not in (None, array.size):
        raise Wrong("wrong size", f"Expected {wanted}, and yours has {array.size}.")
    return array.reshape(-1).view(Matrix)


def state(answer: Any, length: int | None = None) -> State:
    """A vector, to be drawn as amplitudes. It need not have length 1."""
    return vector(answer, length).view(State)


def matrix(answer: Any, shape: tuple[int, int] | None = None) -> Matrix:
    wanted = "a matrix" if shape is None else describe(shape)
    array = _array(answer, wanted)
    if array.ndim != 2:
        raise Wrong("wrong size", f"Expected {wanted}, and got a flat list. Write each row as a list of its own.")
    if shape not in (None, array.shape):
        raise Wrong("wrong size", f"Expected {wanted}, and yours is {len(array)}×{array.shape[1]}.")
    return array


def bits(answer: Any, length: int | None = None) -> str:
    """A bit string, or a sequence of zeros and ones."""
    wanted = 'a bit string such as `"010"`'
    if isinstance(answer, numbers.Number):
        refuse(answer, wanted, "Put it in quotes.")
    try:
        result = spell(as_bits(answer.replace(" ", "") if isinstance(answer, str) else items(answer, wanted)))
    except TutorlibError:
        refuse(answer, wanted)
    if length not in (None, len(result)):
        raise Wrong("wrong size", f"Expected {length} bits, and `{brief(result)}` has {len(result)}.")
    return result


def formula(answer: Any, names: Collection[str] | None = None) -> Formula:
    """A formula over no variables but `names`."""
    try:
        result = as_formula(answer)
    except TutorlibError:
        refuse(answer, "a formula, written with variables and `&`, `|`, `~`, `^`, `iff`")
    if names is not None and (extra := [name for name in result.names if name not in names]):
        raise Wrong("extra variable", f"Your formula mentions `{extra[0]}`. Use only {', '.join(names)}.")
    return result


def circuit(
    answer: Any,
    qubits: int | range | None = None,
    gates: Collection[str] | None = None,
    controls: int | None = None,
    may_be_empty: bool = False,
) -> Circuit:
    """A circuit of the right width, made of the allowed `gates` with at most so many `controls`."""
    if not isinstance(answer, Circuit):
        loose = isinstance(answer, list | tuple) and answer and all(isinstance(gate, Gate) for gate in answer)
        refuse(answer, "a `Circuit`", "Put these gates on their wires, with `Circuit(wires, gates)`." if loose else "")
    result = Circuit(answer.qubits, answer.gates)
    widths = range(qubits, qubits + 1) if isinstance(qubits, int) else qubits
    if widths is not None and result.qubits not in widths:
        wanted = qubits if isinstance(qubits, int) else f"{widths[0]} to {widths[-1]}"
        raise Wrong("wrong size", f"The task needs {wanted} wires, and your circuit has {result.qubits}.")
    if not result.gates and not may_be_empty:
        raise Wrong(
            "empty circuit",
            "Your circuit has no gates. A circuit never changes: `c.x(0)` returns a new one, which is lost "
            "unless you keep it. Write `c = c.x(0)`, or chain the calls.",
        )
    if len(result) > MAX_GATES:
        raise Wrong("too many gates", f"The checker reads up to {MAX_GATES} gates, and yours has {len(result)}.")
    for gate in result:
        if gates is not None and gate.name not in gates:
            raise Wrong("gate not allowed", f"`{gate!r}` is not one of the gates that this task allows.")
        if controls is not None and len(gate.controls) > controls:
            raise Wrong("too many controls", f"`{gate!r}` has too many controls: this task allows {controls}.")
    return result
