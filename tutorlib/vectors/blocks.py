"""Gates as real matrices, multiplied together in blocks, so that a long vector is gone through fewer times.

With ζ = e^{iπ/order}, a number is a list of coefficients of 1, ζ, ζ², … For Clifford+T the order is 4, and ζ is ω.
Multiplying by a number is then a small real matrix. Floats are the case of order 2: a real and an imaginary part.
An array has one axis for a batch of vectors, one for each qubit, and a last one for the coefficients.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tutorlib.circuits import Circuit, Gate

BLOCK_ROWS = 128
MAX_GROWTH = 2**18  # by which a block may multiply the largest whole number


class Block(NamedTuple):
    """`matrix / denominator` acts on the targets and the coefficients, where the controls agree."""

    matrix: np.ndarray
    denominator: int
    targets: tuple[int, ...]
    controls: dict[int, int]

    def act(self, array: np.ndarray) -> np.ndarray:
        """The array after this block, times the denominator."""
        if self.controls:
            wanted = {q: slice(bit, bit + 1) for q, bit in self.controls.items()}
            where = (slice(None), *(wanted.get(q, slice(2)) for q in range(array.ndim - 2)))
            result = array * self.denominator
            result[where] = self._replace(controls={}).act(array[where])
            return result
        axes = [0, *(1 + q for q in self.targets), array.ndim - 1]
        axes += [axis for axis in range(array.ndim) if axis not in axes]
        front = array.transpose(axes)
        product = self.matrix @ front.reshape(len(array), len(self.matrix), -1)
        return product.reshape(front.shape).transpose(np.argsort(axes))

    @property
    def growth(self) -> float:
        return max(float(abs(self.matrix).sum(axis=1).max()), self.denominator)


def kind(gate: Gate) -> Gate:
    """The gate without its place and its controls."""
    return Gate(gate.name, tuple(range(len(gate.targets))), angle=gate.angle, rows=gate.rows)


@lru_cache(maxsize=256)
def lone_block(gate: Gate, order: int, is_exact: bool) -> Block:
    """The block of one gate without controls."""
    entries, size = gate.matrix, len(gate.matrix)
    denominator = math.lcm(*(q.denominator for x in entries.flat for q, _, _ in x.terms)) if is_exact else 1
    matrix, powers = np.zeros((size, order, size, order)), np.arange(order)
    for (row, column), x in np.ndenumerate(entries):
        if is_exact:
            terms = [(float(q * denominator), int(theta * order)) for q, _, theta in x.terms]
        else:
            terms = [(complex(x).real, 0), (complex(x).imag, 1)]
        for factor, k in terms:  # ζ^order = −1
            matrix[row, (powers + k) % order, column, powers] += np.where(powers + k < order, factor, -factor)
    return Block(matrix.reshape(size * order, -1), denominator, gate.targets, {})


def blocks(circuit: Circuit, order: int) -> Iterator[Block]:
    """Each gate joins the latest block on any of its wires, if that stays small. A wide gate stays by itself."""
    width, is_exact = max(2, (BLOCK_ROWS // order).bit_length() - 1), circuit.is_exact
    groups: list[list[Block]] = []
    wires: list[set[int]] = []
    growths: list[float] = []
    latest = [-1] * circuit.qubits
    for gate in circuit:
        block = lone_block(kind(gate), order, is_exact)._replace(targets=gate.targets, controls=gate.controls)
        at, growth = max(latest[q] for q in gate.qubits), block.growth if is_exact else 1
        if at < 0 or len(wires[at].union(gate.qubits)) > width or growths[at] * growth > MAX_GROWTH:
            at = len(groups)
            groups.append([])
            wires.append(set())
            growths.append(1)
        groups[at].append(block)
        wires[at].update(gate.qubits)
        growths[at] *= growth
        for q in gate.qubits:
            latest[q] = at
    for group, qubits in zip(groups, wires, strict=True):
        yield group[0] if len(group) == 1 else _product(group, sorted(qubits), order, is_exact)


def _product(group: list[Block], qubits: list[int], order: int, is_exact: bool) -> Block:
    """Run the blocks on each column of the identity."""
    size, place = order << len(qubits), qubits.index
    columns = np.eye(size).reshape(size, *[2] * len(qubits), order)
    for matrix, denominator, targets, controls in group:
        moved = Block(matrix, denominator, tuple(map(place, targets)), {place(q): bit for q, bit in controls.items()})
        columns = moved.act(columns)
    denominator = math.prod(block.denominator for block in group)
    common = min(denominator & -denominator, common_twos(columns)) if is_exact else 1
    return Block(columns.reshape(size, size).T / common, denominator // common, tuple(qubits), {})


def common_twos(array: np.ndarray) -> int:
    """The largest power of two, up to 2⁶², that divides every entry."""
    bits = int(np.bitwise_or.reduce(array.astype(np.int64, copy=False), axis=None)) | 2**62
    return bits & -bits
