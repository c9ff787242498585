"""Markov chains. Entry (row, column) of a transition matrix is the chance to go from column to row."""

import random
from collections import Counter
from typing import Any

from tutorlib.bits import as_bits, bit_strings, spell, width_of
from tutorlib.circuits.gates import MAX_MATRIX_QUBITS
from tutorlib.errors import TooLargeError, TutorlibError, whole_number
from tutorlib.exact import ONE, Matrix, Number, as_array, close, exact, is_exact, matrix, rounded, text, zeros
from tutorlib.hooks import with_progress

MAX_VECTOR_BITS = 2 * MAX_MATRIX_QUBITS


def basis(bits: str) -> Matrix:
    """The vector that is certain of one bit string: a 1 at its position, and 0 elsewhere.

    >>> basis("10")
    [0, 0, 1, 0]
    """
    bits = spell(as_bits(bits))
    if len(bits) > MAX_VECTOR_BITS:
        raise TooLargeError(f"A vector for {len(bits)} bits is past the limit of {MAX_VECTOR_BITS} bits.")
    result = zeros(2 ** len(bits))
    result[int(bits or "0", 2)] = ONE
    return result


def noisy_not(flip: Number) -> Matrix:
    """The one-bit gate that flips its bit with probability `flip`.

    >>> noisy_not(0.25)
    [[3/4, 1/4],
     [1/4, 3/4]]
    """
    flip = exact(flip)
    return stochastic(matrix([[1 - flip, flip], [flip, 1 - flip]]))


def _fault(chances: Matrix) -> str | None:
    """Why a vector is no probability distribution, if it is none."""
    for chance in chances:
        if not close(chance.imag, 0) or not (chance.real >= 0 or close(chance, 0)):
            return f"has the entry {text(chance)}, which is no probability"
    total = sum(chances)
    return None if close(total, 1) else f"sums to {text(total)}, not 1"


def distribution(chances: Any) -> Matrix:
    """`chances` as a vector, provided that none is negative and that they sum to 1."""
    chances = as_array(chances, 1)
    if fault := _fault(chances):
        raise TutorlibError(f"This vector {fault}. A distribution has no negative entry, and sums to 1.")
    return chances


def is_stochastic(square: Any) -> bool:
    """Whether a matrix is square and each of its columns is a distribution."""
    square = as_array(square, 2)
    return square.shape[0] == square.shape[1] and not any(map(_fault, square.T))


def stochastic(square: Any) -> Matrix:
    """`square` as a matrix, provided that it is stochastic."""
    square = as_array(square, 2)
    if square.shape[0] != square.shape[1]:
        raise TutorlibError("A stochastic matrix is square: give one row and one column per state.")
    for number, column in enumerate(square.T):
        if fault := _fault(column):
            advice = "Its rows do sum to 1, so transpose it. " if is_stochastic(square.T) else ""
            raise TutorlibError(
                f"This matrix is not stochastic: column {number} {fault}. {advice}"
                "Each column must list the chances of going from one state to every state."
            )
    return square


def _chain(transitions: Any, start: Any) -> tuple[Matrix, Matrix]:
    """A matrix and a distribution that fit each other, both exact or both rounded."""
    transitions = stochastic(transitions)
    start = basis(start) if isinstance(start, str) else distribution(start)
    if len(start) != len(transitions):
        raise TutorlibError(f"The chain has {len(transitions)} states. Give a start for as many, not {len(start)}.")
    if is_exact(transitions) and is_exact(start):
        return transitions, start
    return rounded(transitions), rounded(start)


def evolve(transitions: Any, start: Any, steps: int = 1) -> Matrix:
    """The distribution after some steps, from a start that is a distribution or a bit string.

    >>> evolve(noisy_not(0.25), "0", steps=2)
    [5/8, 3/8]
    """
    transitions, chances = _chain(transitions, start)
    for _ in with_progress(range(whole_number(steps, "The number of steps")), "Steps"):
        chances = transitions @ chances
    return chances


def walk(transitions: Any, start: Any, steps: int, shots: int, seed: int | None = None) -> Counter[str]:
    """Where `shots` random walks through the chain end.

    >>> walk(noisy_not(1), "0", steps=3, shots=10)
    Counter({'1': 10})
    """
    transitions, start = map(rounded, _chain(transitions, start))
    rng, states, columns = random.Random(seed), range(len(start)), transitions.T.tolist()
    walkers = rng.choices(states, start.tolist(), k=whole_number(shots, "The number of shots"))
    for _ in with_progress(range(whole_number(steps, "The number of steps")), "Steps"):
        walkers = [rng.choices(states, columns[state])[0] for state in walkers]
    names = bit_strings(width_of(len(start)))
    return Counter(names[state] for state in sorted(walkers))
