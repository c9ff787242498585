"""A circuit that prepares a state, read off its QMDD from the root down."""

from tutorlib.circuits import GATES, Circuit, Gate
from tutorlib.diagrams import Diagram, table
from tutorlib.errors import TooLargeError, TutorlibError, brief
from tutorlib.exact import Exact, Number, abs2, as_array, equal

MAX_STEPS = 5_000


def prepare(diagram: Diagram) -> Circuit:
    """A circuit that turns |0…0⟩ into the diagram's vector, normalised, up to a global phase.

    Each node becomes a gate that shares the amplitude between its two edges, controlled by the way to the node.
    A qubit joins the controls only where the ways part. The circuit is exact if each share is a fraction.

    >>> from tutorlib.diagrams import diagram
    >>> prepare(diagram([1, 0, 0, 0, 0, 0, 0, 1]))
    Circuit(3).h(0).cnot(0, 1).cnot(0, 2)
    """
    if not isinstance(diagram, Diagram) or diagram.rule != "qmdd" or diagram.layout.is_matrix or diagram.is_zero:
        raise TutorlibError(f"Give the QMDD of a vector that is not zero, like diagram([1, 2]), not {brief(diagram)}.")
    shares, gates, steps = _shares(diagram), [], 0
    ways: list[tuple[table.Node, dict[int, int]]] = [(diagram.root, {})]
    for qubit in diagram.layout.order:
        if (steps := steps + len(ways)) > MAX_STEPS:
            raise TooLargeError(
                f"The ways through this diagram visit more than {MAX_STEPS:,} nodes, and each visit may need a gate. "
                "Try another variable order."
            )
        longer = []
        for node, controls in ways:
            gates += _splitter(shares[node], qubit, controls)
            ends = {bit: edge[1] for bit, edge in enumerate((node.low, node.high)) if not table.is_zero(edge)}
            if len(set(ends.values())) == 1:
                longer.append((ends.popitem()[1], controls))
            else:
                longer += [(end, controls | {qubit: bit}) for bit, end in ends.items()]
        ways = longer
    return Circuit(diagram.qubits, gates)


def _shares(diagram: Diagram) -> dict[table.Node, list[Number]]:
    """For each node, the amplitudes of its two edges, if all that lies below them is normalised."""
    mass: dict[table.Node, Number] = {table.NOTHING[1]: 0}
    shares = {}
    for level in reversed(list(table.levels([diagram.edge]))):
        for node in level:
            if not node.height:
                mass[node] = 1
                continue
            edges = [(diagram.number(weight), mass[below]) for weight, below, _ in (node.low, node.high)]
            mass[node] = sum(abs2(weight) * below for weight, below in edges)
            shares[node] = [_times_root(weight, below / mass[node]) for weight, below in edges]
        if diagram.tolerance is not None:  # only ratios matter, and a float cannot double a thousand times
            largest = max(mass[node] for node in level)
            mass |= {node: mass[node] / largest for node in level}
    return shares


def _times_root(weight: Number, square: Number) -> Number:
    if isinstance(square, Exact) and square.is_rational:
        return weight * square.sqrt()
    return complex(weight) * float(square) ** 0.5


def _splitter(shares: list[Number], qubit: int, controls: dict[int, int]) -> list[Gate]:
    """The gate, if one is needed, that turns |0⟩ into low·|0⟩ + high·|1⟩."""
    low, high = shares
    if not high:
        return []
    if_one, if_zero = (tuple(q for q, bit in controls.items() if bit == value) for value in (1, 0))
    square = as_array([[low, high.conjugate()], [high, -low.conjugate()]])
    for name in ("x", "h"):
        if square.dtype == object and equal(square, GATES[name].rows):
            return [Gate(name, (qubit,), if_one, if_zero)]
    return [Gate("unitary", (qubit,), if_one, if_zero, rows=tuple(map(tuple, square.tolist())))]
