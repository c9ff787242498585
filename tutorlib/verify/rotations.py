"""A circuit as Pauli rotations e^{−iθP/2}, followed by one Clifford circuit.

Every gate of the table is a product of rotations. Those by a multiple of π/2 are Clifford gates, and move to the
end, which only changes the strings P of the others. Two rotations about the same string merge if all between them
commute with it. That undoes most of what optimisers do, in polynomial time. Global phases are dropped throughout.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

from tutorlib.circuits import Angle, Circuit, Gate
from tutorlib.exact import TOLERANCE
from tutorlib.hooks import with_progress
from tutorlib.pauli import Pauli
from tutorlib.verify.turns import Turn, angle_of, turn_of

MAX_CONTROLS = 8

_FIXED = {"x": "X", "y": "Y"}


def single(letter: str, qubit: int, qubits: int) -> Pauli:
    """The string with this letter on one qubit, and I on all others."""
    return Pauli("I" * qubit + letter + "I" * (qubits - 1 - qubit))


class Rotation(NamedTuple):
    axis: Pauli
    turn: Turn

    def gates(self) -> list[Gate]:
        """Turn each letter into Z, gather their parity on one qubit, give it the phase, and undo the rest."""
        letters = {q: letter for q, letter in enumerate(self.axis.letters) if letter != "I"}
        *others, last = letters
        into_z = {"X": ["h"], "Y": ["sdg", "h"], "Z": []}
        change = [Gate(name, (q,)) for q, letter in letters.items() for name in into_z[letter]]
        change += [Gate("x", (last,), (q,)) for q in others]
        return [*change, Gate("p", (last,), angle=angle_of(self.turn)), *(gate.inverse() for gate in reversed(change))]


def has_rotations(gate: Gate) -> bool:
    """A gate with k controls is 2ᵏ rotations or more, and a gate of the learner's own is not taken apart."""
    return gate.rows is None and len(gate.controls) <= MAX_CONTROLS


@lru_cache(maxsize=4096)
def _rotations(gate: Gate, qubits: int) -> tuple[Rotation, ...]:
    return tuple(_expand(gate, qubits))


def _expand(gate: Gate, qubits: int) -> Iterator[Rotation]:
    target = gate.targets[0]
    if gate.name == "swap":
        around = Gate("x", gate.targets[1:], (target,))
        middle = Gate("x", (target,), gate.if_one + gate.targets[1:], gate.if_zero)
    elif gate.name == "h" and gate.controls:
        around = Gate("ry", (target,), angle=Angle.of(-math.pi / 4))
        middle = Gate("z", (target,), gate.if_one, gate.if_zero)
    else:
        yield from _controlled(gate, qubits)
        return
    for part in (around, middle, around.inverse()):
        yield from _controlled(part, qubits)


def _controlled(gate: Gate, qubits: int) -> Iterator[Rotation]:
    """The gate is e^{−iθG/2}, where G has a factor (I ± Z)/2 for each control. Multiply that product out."""
    on = partial(single, qubits=qubits)
    [target], one = gate.targets, Pauli.from_masks(qubits)
    if gate.name == "h":
        yield from (Rotation(on("Z", target), Fraction(1)), Rotation(on("Y", target), Fraction(1, 2)))
        return
    turn = Fraction(1) if (own := turn_of(gate)) is None else own  # X and Y are phases of π about their own axes
    is_rotation = gate.name in ("rx", "ry", "rz")
    factors = [[on(gate.name[1].upper(), target)] if is_rotation else [on(_FIXED.get(gate.name, "Z"), target), -one]]
    factors += [[one, -on("Z", q) if value else on("Z", q)] for q, value in gate.controls.items()]
    for chosen in product(*factors):
        axis = math.prod(chosen, start=one)
        if axis.x or axis.z:
            yield Rotation(axis, turn / 2 ** len(gate.controls))


class RotationForm:
    """The `rotations`, first to last, and then a Clifford circuit C. `xs[q]` is C†·X·C for X on qubit q; so is `zs`."""

    def __init__(self, circuit: Circuit) -> None:
        self.qubits = n = circuit.qubits
        self.xs = [single("X", q, n) for q in range(n)]
        self.zs = [single("Z", q, n) for q in range(n)]
        self.rotations: list[Rotation] = []
        self._one = Pauli.from_masks(n)
        self._axes: Counter[Pauli] = Counter()
        for gate in with_progress(circuit.gates, "Gates"):
            for rotation in _rotations(gate, n):
                self._append(rotation, gate.qubits)

    def peel(self) -> list[Rotation]:
        """Move rotations from the front to the very end, as long as that makes some merge. Returns those moved.

        With R for their product, the matrix M becomes R·M·R†, which is a multiple of I just when M is.
        """
        moved: list[Rotation] = []
        useful, best = 0, (list(self.rotations), list(self.xs), list(self.zs))
        while len(moved) - useful < len(self.rotations) - 1:
            moved.append(self.rotations.pop(0))
            self._axes[moved[-1].axis] -= 1
            self._append(moved[-1], range(self.qubits))
            if len(self.rotations) < len(best[0]):
                useful, best = len(moved), (list(self.rotations), list(self.xs), list(self.zs))
        self.rotations, self.xs, self.zs = best
        self._axes = Counter(axis for axis, _ in self.rotations)
        return moved[:useful]

    def _append(self, rotation: Rotation, qubits: Iterable[int]) -> None:
        """One more rotation after C. Its letters are all on these qubits."""
        x, z, turn = rotation.axis.x, rotation.axis.z, rotation.turn
        axis = Pauli.from_masks(self.qubits, power=rotation.axis.power + (x & z).bit_count())  # Y = i·X·Z
        for q in qubits:
            bit = 1 << (self.qubits - 1 - q)
            axis = axis * self.xs[q] if x & bit else axis
            axis = axis * self.zs[q] if z & bit else axis
        axis, turn = axis.unsigned, -turn if axis.power else turn
        quarters = _quarters(turn)
        if quarters is None and (at := self._partner(axis)) is not None:
            turn += self.rotations.pop(at).turn
            self._axes[axis] -= 1
            quarters, qubits = _quarters(turn), range(self.qubits)
        if quarters is None:
            self.rotations.append(Rotation(axis, turn))
            self._axes[axis] += 1
        elif quarters:
            # A quarter turn about P takes each string Q that anticommutes with it back to i·P·Q.
            factor = math.prod([Pauli.from_masks(self.qubits, axis.x, axis.z, 1)] * quarters, start=self._one)
            for images, q in product((self.xs, self.zs), qubits):
                if not images[q].commutes(axis):
                    images[q] = factor * images[q]

    def _partner(self, axis: Pauli) -> int | None:
        """The place of a rotation about the same string, with nothing in the way."""
        for at in reversed(range(len(self.rotations) if self._axes[axis] else 0)):
            other = self.rotations[at].axis
            if other.x == axis.x and other.z == axis.z:
                return at
            if not other.commutes(axis):
                break
        return None


def _quarters(turn: Turn) -> int | None:
    """The number of quarter turns, from 0 to 3, if it is whole."""
    if isinstance(turn, Fraction):
        return 2 * turn.numerator // turn.denominator % 4 if turn.denominator <= 2 else None
    return round(2 * turn) % 4 if abs(turn - round(2 * turn) / 2) * math.pi <= TOLERANCE else None
