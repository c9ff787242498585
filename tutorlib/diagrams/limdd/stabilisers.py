"""The stabiliser group of a vector: the Pauli strings that leave it as it is.

Two labels that differ by such a string mean the same. So a LIMDD needs the group of each node to pick one label.
A group is kept as a basis in echelon form: no two rows have the same pivot, which is a row's first bit that is
set, counted from the last qubit upwards. New qubits arrive on top and disturb no pivot, so a node shares rows
with its children.
"""

from bisect import insort
from typing import NamedTuple

from tutorlib.pauli.strings import Pauli


class Row(NamedTuple):
    """A generator. Its pivot is a bit of `pauli.x` or of `pauli.z`, and the other of the two masks is 0.

    `pauli` may be shorter than the vector. It is I on the qubits above it.
    """

    place: int
    x_pivot: int
    z_pivot: int
    pauli: Pauli


Group = tuple[Row, ...]


def padded(pauli: Pauli, qubits: int, x: int = 0, z: int = 0) -> Pauli:
    """`pauli` on the last of `qubits` qubits. The first gets the letter with the bits x and z, and the rest get I."""
    if pauli.qubits == qubits:
        return pauli
    return Pauli.from_masks(qubits, pauli.x | x << (qubits - 1), pauli.z | z << (qubits - 1), pauli.power)


def row_of(pauli: Pauli) -> Row:
    used = pauli.x | pauli.z
    last = used & -used
    if pauli.x & last:
        return Row(2 * last.bit_length(), last, 0, pauli)
    return Row(2 * last.bit_length() + 1, 0, last, pauli)


def reduced(pauli: Pauli, group: Group) -> Pauli:
    """The one product pauli·g, for g in the group, that has no pivot set. It acts on the vector as `pauli` does."""
    if pauli.x or pauli.z:
        for _, x_pivot, z_pivot, generator in group:
            if pauli.x & x_pivot or pauli.z & z_pivot:
                pauli *= padded(generator, pauli.qubits)
    return pauli


class Span:
    """The products g·h of a stabiliser g of a node's low child and a stabiliser h of its high child.

    `common` generates those g that stabilise the high child too, or negate it. Each comes with its h = ±g.
    """

    def __init__(self, low: Group, high: Group, qubits: int) -> None:
        self._nothing = Pauli.from_masks(qubits)
        self._rows = [(row, self._nothing, padded(row.pauli, qubits)) for row in high]
        self.common: list[tuple[Pauli, Pauli]] = []
        for row in reversed(low):  # last pivot first, which leaves `common` in echelon form
            left, right = self.split(row.pauli)
            left *= padded(row.pauli, qubits)
            product = left * right
            if product.x or product.z:
                insort(self._rows, (row_of(product), left, right), key=lambda entry: entry[0].place)
            else:
                self.common.append((left, right))

    def split(self, pauli: Pauli) -> tuple[Pauli, Pauli]:
        """The g and h for which g·pauli·h has no pivot set."""
        x, z, left, right = pauli.x, pauli.z, self._nothing, self._nothing
        for row, g, h in self._rows:
            if x & row.x_pivot or z & row.z_pivot:
                x, z, left, right = x ^ row.pauli.x, z ^ row.pauli.z, left * g, right * h
        return left, right


def shared_by_twins(group: Group, label: Pauli) -> Group:
    """The stabilisers of |0⟩u + |1⟩·label·u that do not flip the top qubit, from the group of u.

    A stabiliser that anticommutes with the label negates the high half. A Z on top puts that right.
    """
    x, z, qubits = label.x, label.z, label.qubits + 1
    if not (x or z):
        return group
    return tuple(
        Row(*row[:3], padded(row.pauli, qubits, z=1)) if (x & row.pauli.z ^ z & row.pauli.x).bit_count() & 1 else row
        for row in group
    )


def shared_by_both(span: Span, label: Pauli) -> Group:
    """The stabilisers of |0⟩u + |1⟩·label·w, for two different nodes u and w."""
    return tuple(row_of(padded(g, label.qubits + 1, z=(g == h) != g.commutes(label))) for g, h in reversed(span.common))


def extended(group: Group, generator: Pauli) -> Group:
    """The group with one more generator, in which no pivot may be set."""
    rows = list(group)
    insort(rows, row_of(generator))
    return tuple(rows)
