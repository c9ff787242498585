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

from tutorlib.circuits import Angle, Circuit, Gate

BLOCK_ROWS = 128
LONG_VECTOR = BLOCK_ROWS**2
MAX_GROWTH = 2**18  # by which a block may multiply the largest whole number


class Block(NamedTuple):
    """`matrix / denominator` acts on the targets and the coefficients, where the controls agree."""

    matrix: np.ndarray
    denominator: int
    growth: float  # the most by which it multiplies the largest entry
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
        return product.reshape(front.shape).transpose(sorted(range(array.ndim), key=axes.__getitem__))


def kind(gate: Gate) -> tuple[str, int, Angle | None, tuple | None]:
    """What fixes a gate's matrix."""
    return gate.name, len(gate.targets), gate.angle, gate.rows


@lru_cache(maxsize=256)
def lone_block(name: str, targets: int, angle: Angle | None, rows: tuple | None, order: int, is_exact: bool) -> Block:
    """The block of one kind of gate, without controls."""
    gate = Gate(name, tuple(range(targets)), angle=angle, rows=rows)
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
    return _block(matrix.reshape(size * order, -1), denominator, gate.targets)


def _block(matrix: np.ndarray, denominator: int, targets: tuple[int, ...]) -> Block:
    return Block(matrix, denominator, max(float(abs(matrix).sum(axis=1).max()), denominator), targets, {})


def blocks(circuit: Circuit, order: int) -> Iterator[Block]:
    """The gates one by one for a short vector, and in blocks for one that is longer than a block's matrix."""
    is_exact = circuit.is_exact
    lone = (
        lone_block(*kind(gate), order, is_exact)._replace(targets=gate.targets, controls=gate.controls)
        for gate in circuit
    )
    return lone if order << circuit.qubits <= LONG_VECTOR else _fused(lone, circuit.qubits, order, is_exact)


def _fused(lone: Iterator[Block], qubits: int, order: int, is_exact: bool) -> Iterator[Block]:
    """Each gate joins the latest block on any of its wires, if that stays small. A wide gate stays by itself."""
    width = max(2, (BLOCK_ROWS // order).bit_length() - 1)
    groups: list[list[Block]] = []
    wires: list[set[int]] = []
    growths: list[float] = []
    latest = [-1] * qubits
    for block in lone:
        own = (*block.targets, *block.controls)
        at, growth = max(latest[q] for q in own), block.growth if is_exact else 1
        if at < 0 or len(wires[at].union(own)) > width or growths[at] * growth > MAX_GROWTH:
            at = len(groups)
            groups.append([])
            wires.append(set())
            growths.append(1)
        groups[at].append(block)
        wires[at].update(own)
        growths[at] *= growth
        for q in own:
            latest[q] = at
    for group, used in zip(groups, wires, strict=True):
        yield group[0] if len(group) == 1 else _product(group, sorted(used), order, is_exact)


def _product(group: list[Block], qubits: list[int], order: int, is_exact: bool) -> Block:
    """Run the blocks on each column of the identity."""
    size, place = order << len(qubits), qubits.index
    columns = np.eye(size).reshape(size, *[2] * len(qubits), order)
    for block in group:
        controls = {place(q): bit for q, bit in block.controls.items()}
        columns = block._replace(targets=tuple(map(place, block.targets)), controls=controls).act(columns)
    denominator = math.prod(block.denominator for block in group)
    common = min(denominator & -denominator, common_twos(columns)) if is_exact else 1
    return _block(columns.reshape(size, size).T / common, denominator // common, tuple(qubits))


def common_twos(array: np.ndarray) -> int:
    """The largest power of two, up to 2⁶², that divides every entry."""
    bits = int(np.bitwise_or.reduce(array.astype(np.int64, copy=False), axis=None)) | 2**62
    return bits & -bits
