"""Comparing an answer with the right one, and naming the mistake."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tutorlib.bits import bit_string, bit_strings, width_of
from tutorlib.checks.read import describe
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit
from tutorlib.classical import run
from tutorlib.exact import TOLERANCE, Exact, Matrix, Number, close, rounded
from tutorlib.vectors import State, state


class Mistake(NamedTuple):
    """A known mistake, what a learner who makes it arrives at, and what to tell them.

    For a function, `result` is a function with that mistake in it.
    """

    name: str
    result: Any
    advice: str


QUBIT_ORDER = "Wire 0 is the top wire, the leftmost character of a bit string, and the first factor of ⊗."


def same(got: Any, wanted: Any) -> bool:
    """Equality of values that `read` has made: exact where both are exact, and otherwise to within 10⁻⁹."""
    if isinstance(wanted, np.ndarray | list | tuple):
        sized = isinstance(got, np.ndarray | list | tuple) and len(got) == len(wanted)
        return sized and all(map(same, got, wanted))
    if isinstance(wanted, Mapping):
        return isinstance(got, Mapping) and got.keys() == wanted.keys() and all(same(got[k], wanted[k]) for k in got)
    if _is_number(got) and _is_number(wanted):
        tiny = wanted != 0 and abs(complex(wanted)) < 1000 * TOLERANCE  # 2⁻⁵⁰ must not pass for 0
        return close(got, wanted) and (not tiny or abs(complex(got) / complex(wanted) - 1) < 1000 * TOLERANCE)
    return not isinstance(got, np.ndarray) and bool(got == wanted)


def _is_number(value: Any) -> bool:
    return isinstance(value, Exact) or (hasattr(value, "imag") and not isinstance(value, np.ndarray))


def same_state(got: Matrix, wanted: Matrix) -> bool:
    """Equality up to a global phase, which no measurement can see."""
    if got.shape != wanted.shape:
        return False
    overlap = np.vdot(rounded(wanted), rounded(got))
    return bool(abs(overlap) > TOLERANCE) and same(rounded(got), rounded(wanted) * overlap / abs(overlap))


def reverse_qubits(array: Matrix) -> Matrix:
    """A vector or a matrix as it would be if each bit string were read from the right."""
    order = [int(bits[::-1], 2) for bits in bit_strings(width_of(len(array)))]
    return (array[order] if array.ndim == 1 else array[np.ix_(order, order)]).view(type(array))


def usual_mistake(got: Any, wanted: Any) -> tuple[str, str] | None:
    """The name of a slip that can be made in any exercise, and advice that does not give `wanted` away."""
    if _is_number(got) and _is_number(wanted):
        got, wanted = np.array([got], dtype=object), np.array([wanted], dtype=object)
    if not (isinstance(got, np.ndarray) and isinstance(wanted, np.ndarray)):
        return None
    if got.shape != wanted.shape:
        return "wrong size", f"Expected {describe(wanted.shape)}, and got {describe(got.shape)}."
    yours, right = rounded(got), rounded(wanted)
    if right.ndim == 2 and same(yours, right.T):
        return ("transposed matrix", "Rows and columns are exchanged. A column is an input, and a row an output.")
    if len(set(right.shape)) == 1 and len(right) in (4, 8, 16, 32) and same(yours, reverse_qubits(right)):
        return ("reversed qubit order", f"The entries are right if bit strings are read backwards. {QUBIT_ORDER}")
    if same(abs(yours), abs(right)):
        culprit = "a sign or a phase" if np.iscomplex([yours, right]).any() else "a sign"
        return "lost sign", f"The size is right throughout, but {culprit} is not."
    inexact = got.dtype != object or any(isinstance(entry, float) for entry in got.flat)
    if inexact and (abs(yours - right) <= 0.015 * abs(right)).all():
        return "rounded too early", "That is close, but rounded. Write it with fractions and `sqrt`."
    factor = np.vdot(right, yours) / (np.vdot(right, right) or 1)
    if np.count_nonzero(right) > 1 and abs(factor) > TOLERANCE and same(yours, factor * right):
        return ("missing normalisation", "The proportions are right, but every entry is off by one common factor.")
    return None


def value(got: Any, wanted: Any, mistakes: Iterable[Mistake] = (), otherwise: str = "", phase: bool = False) -> None:
    """Accept `got`, or say what is wrong without showing `wanted`. With `phase`, a global phase is ignored."""
    agree = same_state if phase else same
    if agree(got, wanted):
        return
    exhibits = {"Your answer": got}
    for mistake in mistakes:
        if agree(got, mistake.result):
            raise Wrong(mistake.name, mistake.advice, exhibits)
    if usual := usual_mistake(got, wanted):
        raise Wrong(*usual, exhibits)
    raise Wrong("wrong value", f"{_first_difference(got, wanted)} {otherwise}".strip(), exhibits)


def _first_difference(got: Any, wanted: Any) -> str:
    if not isinstance(wanted, np.ndarray) or np.shape(got) != wanted.shape:
        return "That is not the right answer."
    at = next(at for at in np.ndindex(wanted.shape) if not same(got[at], wanted[at]))
    if wanted.ndim == 1 and not isinstance(got, State):
        return f"The first wrong entry is at position {at[0]}, counted from 0."
    names = [
        bit_string(i, width_of(n)) if n & (n - 1) == 0 < n - 1 else i for i, n in zip(at, wanted.shape, strict=True)
    ]
    if wanted.ndim == 1:
        return f"The first wrong amplitude is that of |{names[0]}⟩."
    return f"The first wrong entry is in row {names[0]}, column {names[1]}."


def truth_table(
    circuit: Circuit,
    inputs: Sequence[str],
    wanted: Callable[[str], str],
    mistakes: Iterable[Mistake] = (),
    otherwise: Callable[[str, str], tuple[str, str]] | None = None,
) -> None:
    """Accept a classical circuit that gives `wanted(bits)` on all inputs. There, a * allows either bit.

    A mistake's `result` is such a function too. `otherwise` names a fault from what was wanted and got.
    """

    def fits(got: str, pattern: str) -> bool:
        return all(want in ("*", bit) for bit, want in zip(got, pattern, strict=True))

    table = {bits: run(circuit, bits) for bits in inputs}
    for bits, got in table.items():
        if fits(got, wanted(bits)):
            continue
        caption = "Wanted (* is either bit)" if "*" in wanted(bits) else "Wanted"
        exhibits = {"Input": Code(bits), caption: Code(wanted(bits)), "Got": Code(got), "Your circuit": circuit}
        for mistake in mistakes:
            if all(fits(output, mistake.result(given)) for given, output in table.items()):
                raise Wrong(mistake.name, mistake.advice, exhibits)
        name, advice = otherwise(wanted(bits), got) if otherwise else ("wrong output", "")
        follow = f'To follow this input along the wires, use `show.circuit(your_circuit, bits="{bits}")`.'
        raise Wrong(name, f"{advice} {follow}".strip(), exhibits)


def prepares(circuit: Circuit, wanted: Matrix, mistakes: Iterable[Mistake] = ()) -> None:
    """Accept a circuit that turns |0…0⟩ into `wanted`, up to a global phase."""
    got = state(circuit)
    if same_state(got, wanted):
        return
    exhibits = {"Your circuit": circuit, "Wanted": wanted.view(State), "Got": got}
    for mistake in mistakes:
        if same_state(got, mistake.result):
            raise Wrong(mistake.name, mistake.advice, exhibits)
    if same_state(state(Circuit(circuit.qubits, reversed(circuit.gates))), wanted):
        advice = "These gates work in the opposite order. A circuit runs from left to right, as you chain the calls."
        raise Wrong("gates in the wrong order", advice, exhibits)
    unknown = ("wrong state", "Your circuit makes another state. Follow it gate by gate with `state(circuit[:k])`.")
    raise Wrong(*(usual_mistake(got, wanted) or unknown), exhibits)


def amplitude_for_probability(amplitude: Number) -> Mistake:
    advice = "That is an amplitude. A probability is the square of an amplitude's size."
    return Mistake("amplitude for probability", amplitude, advice)
