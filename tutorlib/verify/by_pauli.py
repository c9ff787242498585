"""`method="pauli"`: the miter M is a multiple of I just when M†·P·M = P for a single Z or X on each qubit."""

from collections.abc import Callable, Iterator
from functools import partial

from tutorlib.circuits import Circuit
from tutorlib.errors import TooLargeError
from tutorlib.exact import ONE, Number, abs2
from tutorlib.pauli import Pauli, PauliSum, conjugate
from tutorlib.pauli.strings import POWERS_OF_I
from tutorlib.pauli.sums import Masks, Term, collect
from tutorlib.verify.result import input_circuit
from tutorlib.verify.rotations import Rotation, RotationForm, has_rotations, single
from tutorlib.verify.turns import angle_of
from tutorlib.verify.witness import gap, miter

MAX_STEPS = 400_000
QUICK_STEPS = 10_000

Image = Callable[[int, Pauli], PauliSum]
"""From a qubit, and the string with a single X or Z on it, to M†·P·M."""


def difference(a: Circuit, b: Circuit, steps: int = MAX_STEPS) -> str | Circuit | None:
    """An input on which the circuits differ, or None. Deep inside a circuit, a fault may need a circuit to reach it.

    >>> difference(Circuit(2).t(0).cnot(0, 1), Circuit(2).cnot(0, 1).t(0)) is None
    True
    """
    both = miter(a, b)
    if not all(map(has_rotations, both)):
        backwards = both.inverse()
        return _first_moved(both.qubits, lambda _, string: conjugate(string, backwards))
    form = RotationForm(both)
    try:
        return _first_moved(both.qubits, partial(_image, form, _Meter(min(steps, QUICK_STEPS)), both.is_exact))
    except TooLargeError:
        peeled = form.peel()
    letters = _first_moved(both.qubits, partial(_image, form, _Meter(steps), both.is_exact))
    if letters is None or not peeled:
        return letters
    return input_circuit(letters) + Circuit(both.qubits, [gate for each in peeled for gate in each.gates()]).inverse()


def _first_moved(qubits: int, image: Image) -> str | None:
    """A witness from the first string that M changes. If it keeps every Z, it is diagonal, and the Xs see phases."""
    for letter in "ZX":
        for q in range(qubits):
            string = single(letter, q, qubits)
            after = image(q, string)
            change = after - (PauliSum(string) if after.is_exact else PauliSum(string).rounded())
            if any(gap(coefficient, 0) for coefficient in change.terms.values()):
                bits = _column(change)
                return bits if letter == "Z" else bits[:q] + "+" + bits[q + 1 :]
    return None


def _column(matrix: PauliSum) -> str:
    """A bit string whose column is not zero. To fix a bit turns each Z on its qubit into a sign."""
    powers = POWERS_OF_I if matrix.is_exact else (1, 1j, -1, -1j)
    terms = {(x, z): c * powers[(x & z).bit_count() % 4] for (x, z), c in matrix.terms.items()}
    size = bool if matrix.is_exact else lambda half: sum(map(abs2, half.values()))
    bits = ""
    for bit in (1 << place for place in reversed(range(matrix.qubits))):
        low = collect(((x, z & ~bit), c) for (x, z), c in terms.items())
        high = collect(((x, z & ~bit), -c if z & bit else c) for (x, z), c in terms.items())
        bits, terms = (bits + "0", low) if size(low) >= size(high) else (bits + "1", high)
    return bits


class _Meter:
    def __init__(self, limit: int) -> None:
        self.limit, self.steps = limit, 0.0

    def spend(self, steps: float) -> None:
        self.steps += steps
        if self.steps > self.limit:
            raise TooLargeError(
                f"The Pauli strings have branched past the budget of {self.limit:,} steps. "
                "Try method='wmc' or method='qmdd'."
            )


def _image(form: RotationForm, meter: _Meter, is_exact: bool, qubit: int, string: Pauli) -> PauliSum:
    """Take a string back through the Clifford part at once, and then through each rotation that it does not pass."""
    start = (form.xs if string.x else form.zs)[qubit]
    terms: dict[Masks, Number] = {(start.x, start.z): (ONE if is_exact else 1.0) * (-1 if start.power else 1)}
    for rotation in reversed(form.rotations):
        ax, az = rotation.axis.x, rotation.axis.z
        moving = [((x, z), c) for (x, z), c in terms.items() if ((x & az) ^ (z & ax)).bit_count() & 1]
        meter.spend(len(terms) / 50 + sum(len(c.terms) if is_exact else 1 for _, c in moving))
        if moving:
            for masks, _ in moving:
                del terms[masks]
            terms |= collect(_turned(moving, rotation, is_exact))
    return PauliSum.from_masks(form.qubits, terms.items())


def _turned(terms: list[Term], rotation: Rotation, is_exact: bool) -> Iterator[Term]:
    """A string Q that anticommutes with the axis P becomes cos θ·Q + sin θ·iPQ."""
    angle = angle_of(rotation.turn)
    cos, sin = (value if is_exact else float(value) for value in (angle.cos(), angle.sin()))
    for masks, coefficient in terms:
        other = rotation.axis * Pauli.from_masks(rotation.axis.qubits, *masks, power=1)
        yield masks, cos * coefficient
        yield (other.x, other.z), (-sin if other.power else sin) * coefficient
