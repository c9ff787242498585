"""Diagrams from entries, from parts and from circuits.

Each function takes the same settings:

- `rule`: a key of `RULES`.
- `order`: the qubits from the root down. It changes the diagram, but not the meaning of a bit string.
- `tolerance`: with a number, the diagram holds floats, and merges weights whose relative difference is at most
  that. With 0 it merges only equal floats. With None it is exact if its input is, and otherwise uses 10⁻¹³.
- `budget`: a `Budget` of nodes and of work. The default one also gives up early on a diagram that has blown up.
"""

import numbers
from collections.abc import Sequence
from typing import Any

from tutorlib.bits import width_of
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.diagrams import gates, table
from tutorlib.diagrams.budget import BUDGET, Budget
from tutorlib.diagrams.core import Diagram
from tutorlib.diagrams.floats import DEFAULT_TOLERANCE
from tutorlib.diagrams.layout import Layout
from tutorlib.diagrams.rules import check_rule
from tutorlib.diagrams.table import NOTHING
from tutorlib.diagrams.weights import ONE
from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import Exact, as_array
from tutorlib.hooks import with_progress

Order = Sequence[int] | None


def _blank(rule: str, layout: Layout, tolerance: Any, is_exact: bool, budget: Budget) -> Diagram:
    """A diagram that holds only the settings, once they are checked."""
    if tolerance is None:
        tolerance = None if is_exact else DEFAULT_TOLERANCE
    elif isinstance(tolerance, numbers.Real | Exact) and 0 <= float(tolerance) < 1:
        tolerance = float(tolerance)
    else:
        raise TutorlibError(f"A tolerance is a number from 0 to below 1, like 1e-9, not {brief(tolerance)}.")
    return Diagram(NOTHING, layout, check_rule(rule), tolerance, budget)


def diagram(
    entries: Any, rule: str = "qmdd", order: Order = None, tolerance: float | None = None, budget: Budget = BUDGET
) -> Diagram:
    """The diagram of a vector or a square matrix.

    >>> diagram([1, 2, 2, 4, 4, 8, 8, 16], "add").widths
    [1, 2, 4]
    >>> diagram([[1, 1], [1, -1]]) @ diagram([3, 4]) == diagram([7, -1])
    True
    """
    array = as_array(entries)
    if array.ndim == 2 and len(array) != array.shape[1]:
        raise TutorlibError(f"This matrix is {len(array)}×{array.shape[1]}. Give a square one, or a flat vector.")
    layout = Layout.of(order, width_of(len(array)), array.ndim == 2)
    blank = _blank(rule, layout, tolerance, array.dtype == object, budget)
    builder = blank.builder()
    *_, [edge] = builder.rows(layout.flatten(array))
    return blank.result(builder, edge)


def join(low: Diagram, high: Diagram) -> Diagram:
    """The vector with these two halves: |0⟩ ⊗ low + |1⟩ ⊗ high. The new qubit is number 0, at the root.

    >>> join(diagram([1, 2]), diagram([3, 6])) == diagram([1, 2, 3, 6])
    True
    """
    if not all(isinstance(half, Diagram) and not half.layout.is_matrix for half in (low, high)):
        raise TutorlibError(f"join takes the diagrams of two vectors, not {brief(low)} and {brief(high)}.")
    builder, order = low.builder(high), (0, *(qubit + 1 for qubit in low.layout.order))
    if low.rule == "tree":
        return diagram([*low.entries(), *high.entries()], "tree", order, low.tolerance, low.budget)
    return low.result(builder, builder.join(low.edge, high.edge), Layout(order, False))


def _start(circuit: Circuit, is_matrix: bool, rule: str, order: Order, tolerance: Any, budget: Budget) -> Diagram:
    """|0…0⟩ or the identity, as wide as a circuit."""
    layout = Layout.of(order, check_circuit(circuit).qubits, is_matrix)
    blank = _blank(rule, layout, tolerance, circuit.is_exact, budget)
    if blank.rule == "tree":
        raise TutorlibError("A decision tree is as large as its vector. Make it with diagram(state(circuit), 'tree').")
    builder = blank.builder()
    if is_matrix:
        return blank.result(builder, builder.identity(circuit.qubits))
    edge = builder.leaf(ONE)
    for height in range(circuit.qubits):
        edge = builder.join(edge, builder.zero(height))
    return blank.result(builder, edge)


def state_diagram(
    circuit: Circuit, rule: str = "qmdd", order: Order = None, tolerance: float | None = None, budget: Budget = BUDGET
) -> Diagram:
    """The state that a circuit makes from |0…0⟩. The gates act on the diagram: no vector is built.

    >>> state_diagram(Circuit(2).h(0).cnot(0, 1)).amplitude("11")
    √2/2
    """
    return _start(circuit, False, rule, order, tolerance, budget).apply(circuit)


def matrix_diagram(
    circuit: Circuit, rule: str = "qmdd", order: Order = None, tolerance: float | None = None, budget: Budget = BUDGET
) -> Diagram:
    """The matrix of a circuit. For that of one gate, give a circuit of one gate.

    >>> matrix_diagram(Circuit(1).h(0), "add").size
    3
    """
    return _start(circuit, True, rule, order, tolerance, budget).apply(circuit)


def quotient(
    first: Circuit,
    second: Circuit,
    rule: str = "qmdd",
    order: Order = None,
    tolerance: float | None = None,
    budget: Budget = BUDGET,
) -> Diagram:
    """U·V†, for the matrices U and V of two circuits. They are equivalent if its `witness()` is None.

    The product grows outwards from the identity, U to the left and V† to the right, each time by whichever next
    gate leaves the smaller diagram. For two circuits that are much alike, it stays close to the identity.

    >>> quotient(Circuit(1).h(0).z(0).h(0), Circuit(1).x(0)).witness() is None
    True
    >>> quotient(Circuit(2).cnot(0, 1), Circuit(2).cnot(1, 0)).witness()
    ('01', '01')
    """
    start = _start(check_circuit(first) + second, True, rule, order, tolerance, budget)
    builder = start.builder()
    edge, place = start.edge, start.layout.place
    waiting = {False: [place(gate) for gate in first][::-1], True: [place(gate) for gate in second.inverse()]}
    for _ in with_progress(range(len(first) + len(second)), "Gates"):
        tried = {
            right: gates.apply(builder, edge, queue[-1:], first.qubits, True, right)
            for right, queue in waiting.items()
            if queue
        }
        right = min(tried, key=lambda side: table.size([tried[side]]))
        edge = tried[right]
        waiting[right].pop()
    return start.result(builder, edge)
