"""Gates as matrix diagrams, and their action on a diagram. No padded matrix is ever built."""

from collections.abc import Sequence
from functools import partial

from tutorlib.circuits import Gate
from tutorlib.diagrams.arithmetic import multiply, run
from tutorlib.diagrams.builder import Builder
from tutorlib.diagrams.table import Edge
from tutorlib.hooks import with_progress

BATCH = 32


def gate_edge(builder: Builder, gate: Gate, qubits: int) -> Edge:
    """The matrix of a gate on the qubits from its own first one down to the last of the circuit.

    It grows upwards. `blocks[row, column]` is the matrix on the qubits so far, provided that the controls
    still to come agree, and the targets still to come have this row and column.
    """
    below, controls = qubits - 1 - max(gate.qubits), gate.controls
    blocks = {
        (row, column): builder.scale(builder.numbers.of(entry), builder.identity(below))
        for row, entries in enumerate(gate.matrix.tolist())
        for column, entry in enumerate(entries)
    }
    for qubit in range(max(gate.qubits), min(gate.qubits) - 1, -1):
        zero, identity = builder.zero(2 * below), builder.identity(below)
        if qubit in gate.targets:
            bit = 1 << gate.targets[::-1].index(qubit)
            blocks = {
                (row, column): builder.square(*[blocks[row | r, column | c] for r in (0, bit) for c in (0, bit)])
                for row, column in blocks
                if not (row | column) & bit
            }
        elif qubit in controls:
            for (row, column), block in blocks.items():
                idle = identity if row == column else zero
                first, last = (idle, block) if controls[qubit] else (block, idle)
                blocks[row, column] = builder.square(first, zero, zero, last)
        else:
            padded = {block: builder.square(block, zero, zero, block) for block in dict.fromkeys(blocks.values())}
            blocks = {at: padded[block] for at, block in blocks.items()}
        below += 1
    return blocks[0, 0]


def apply(
    builder: Builder, edge: Edge, gates: Sequence[Gate], qubits: int, is_matrix: bool = False, right: bool = False
) -> Edge:
    """Multiply by each gate in turn, from the left or the right. A gate's qubits are positions in the order.

    Above its first qubit a gate does nothing, so those levels are only walked through. A batch of gates shares
    that walk down to the first qubit of any of them.
    """

    def height(gate: Gate) -> int:
        return (qubits - min(gate.qubits)) * (2 if is_matrix else 1)

    def times(matrix: Edge, parts: list[Edge]) -> list[Edge]:
        return [run(multiply(builder, part, matrix) if right else multiply(builder, matrix, part)) for part in parts]

    def each(batch: Sequence[Gate], parts: list[Edge]) -> list[Edge]:
        for gate in batch:
            parts = builder.under(parts, height(gate), partial(times, gate_edge(builder, gate, qubits)))
            builder.settle(parts)
        return parts

    batches = [gates[start : start + BATCH] for start in range(0, len(gates), BATCH)]
    for batch in with_progress(batches, "Batches of gates") if len(batches) > 1 else batches:
        [edge] = builder.under([edge], max(map(height, batch)), partial(each, batch))
    return edge
