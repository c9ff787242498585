"""`method="qmdd"`: build the diagram of the miter, and compare it with that of the identity."""

from tutorlib.circuits import Circuit
from tutorlib.diagrams import Budget, Diagram, matrix_diagram, quotient, table
from tutorlib.diagrams.budget import MAX_WORK
from tutorlib.diagrams.weights import DivisionTooLargeError
from tutorlib.verify.witness import between, gap


def difference(a: Circuit, b: Circuit, work: int = MAX_WORK) -> str | None:
    """An input on which the circuits differ, or None.

    >>> difference(Circuit(2).cnot(0, 1), Circuit(2))
    '10'
    """
    try:
        product = quotient(b.inverse(), a.inverse(), budget=Budget(work=work))
    except DivisionTooLargeError:  # a very fine angle has no short inverse, and an ADD never divides
        product = quotient(b.inverse(), a.inverse(), "add", budget=Budget(work=work))
    place = product.witness() if product.tolerance is None else _worst_entry(product)
    if place is None:
        return None
    row, column = place
    return column if row != column else between(lambda bits: product.entry(bits, bits), "0" * a.qubits, column)


def _worst_entry(product: Diagram) -> tuple[str, str] | None:
    """The row and the column at which a QMDD of floats is furthest from a multiple of I, if that is too far."""
    zeros = "0" * product.qubits
    unit = matrix_diagram(Circuit(product.qubits), tolerance=product.tolerance)
    rest = product - product.entry(zeros, zeros) * unit
    largest: dict[table.Node, tuple[float, str]] = {table.NOTHING[1]: (0, "")}

    def through(edge: table.Edge, bit: str) -> tuple[float, str]:
        size, path = largest[edge[1]]
        return abs(complex(edge[0].value)) * size, bit + path

    for level in reversed(list(table.levels([rest.edge]))):
        for node in level:
            largest[node] = max(through(node.low, "0"), through(node.high, "1")) if node.height else (1, "")
    size, path = through(rest.edge, "")
    if not gap(float(size), 0):
        return None
    bits = rest.layout.index(path)
    return bits[: product.qubits], bits[product.qubits :]
