"""Gates on a LIMDD. A Pauli string only changes a label, so two operations do the rest: `add` and `scaled`."""

from collections.abc import Generator
from functools import lru_cache
from typing import Any

from tutorlib.circuits import Gate
from tutorlib.diagrams import arithmetic
from tutorlib.diagrams.budget import Meter
from tutorlib.diagrams.limdd import stabilisers, weights
from tutorlib.diagrams.limdd.nodes import Edge, Node, half, join, mapped, plain, steps
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number
from tutorlib.pauli.decomposition import decompose
from tutorlib.pauli.strings import Pauli

MAX_TARGETS = 4

# As in `arithmetic`, a recursive function yields its calls, so that no diagram is too deep for Python's stack.
Call = Generator[Any, Edge | None, Edge | None]


def _run(call: Any, cache: dict[Any, Edge | None]) -> Any:
    """The result of a call. A recursive closure is a cycle, so its cache is emptied to free the nodes at once."""
    try:
        return arithmetic.run(call)
    finally:
        cache.clear()


def add(first: Edge | None, second: Edge | None, meter: Meter) -> Edge | None:
    """The sum of two vectors: add the low halves, add the high halves, and join the results.

    Since A·u + B·w = A·(u + A⁻¹B·w), the cache needs only the two nodes and the canonical form of A⁻¹B.
    """
    cache: dict[object, Edge | None] = {}

    def visit(a: Edge | None, b: Edge | None) -> Call:
        if a is None or b is None:
            return a or b
        if b.node.rank < a.node.rank:
            a, b = b, a
        pauli = stabilisers.reduced(a.pauli.inverse() * b.pauli, b.node.group)
        weight = weights.turned(b.weight, pauli.power)
        if a.node is b.node and not (pauli.x or pauli.z):
            total = weights.plus(a.weight, weight)
            return a._replace(weight=total) if total else None
        if weights.negligible(a.weight, weight) or weights.negligible(weight, a.weight):
            return a if abs(a.weight) > abs(weight) else b
        u, w = plain(a.node), Edge(weights.ratio(weight, a.weight), pauli.unsigned, b.node)
        key = (u.node, w.node, pauli.x, pauli.z, weights.key(w.weight))
        if key not in cache:
            cache[key] = join((yield visit(half(u, 0), half(w, 0))), (yield visit(half(u, 1), half(w, 1))))
            meter.spend(steps(cache[key]))
        return mapped(a.weight, a.pauli, cache[key])

    return _run(visit(first, second), cache)


def scaled(root: Edge | None, fixed: dict[int, int], inside: Number, outside: Number, meter: Meter) -> Edge | None:
    """Multiply by `inside` the entries in which each qubit of `fixed` has its value, and the rest by `outside`.

    That is a diagonal matrix, so it passes through a label. An X on the way flips the value that is asked for.
    """
    if root is None:
        return None
    mask = _mask(dict.fromkeys(fixed, 1), root.node.qubits)
    cache: dict[tuple[Node, int], Edge | None] = {}

    def everywhere(factor: Number, edge: Edge | None) -> Edge | None:
        return edge and mapped(factor, Pauli.from_masks(edge.node.qubits), edge)

    def visit(edge: Edge | None, bits: int) -> Call:
        if edge is None or not (ahead := mask & ((1 << edge.node.qubits) - 1)):
            return everywhere(inside, edge)
        node, top = edge.node, edge.node.qubits - 1
        bits = (bits ^ edge.pauli.x) & ahead
        if (node, bits) not in cache:
            halves = []
            for bit, child in enumerate((node.low, node.high)):
                missed = ahead >> top and bit != bits >> top
                halves.append(everywhere(outside, child) if missed else (yield visit(child, bits)))
            cache[node, bits] = join(*halves)
            meter.spend(steps(cache[node, bits]))
        return mapped(edge.weight, edge.pauli, cache[node, bits])

    return _run(visit(root, _mask(fixed, root.node.qubits)), cache)


def _mask(bits: dict[int, int], qubits: int) -> int:
    return sum(bit << (qubits - 1 - qubit) for qubit, bit in bits.items())


def apply(gate: Gate, root: Edge | None, meter: Meter) -> Edge | None:
    """The vector after a gate. A diagonal gate scales entries, and any other is a sum of Pauli strings.

    For instance, H·v = (X·v + Z·v)/√2. Controls split the vector into the part where they agree, and the rest.
    """
    if root is None:
        return None
    qubits, one = root.node.qubits, plain(root.node).weight
    if len(gate.targets) > MAX_TARGETS:
        raise TooLargeError(
            f"{gate.label} has {len(gate.targets)} targets, and a LIMDD takes gates on up to {MAX_TARGETS}, with any "
            "number of controls. Split it into smaller gates, or use method='qmdd'."
        )

    def on_targets(index: int) -> dict[int, int]:
        return {qubit: index >> at & 1 for at, qubit in enumerate(reversed(gate.targets))}

    rows = tuple(tuple(entry if root.node.is_exact else complex(entry) for entry in row) for row in gate.matrix)
    if not any(entry for r, row in enumerate(rows) for c, entry in enumerate(row) if r != c):
        for index, row in enumerate(rows):
            if row[index] != one:
                root = scaled(root, gate.controls | on_targets(index), row[index], one, meter)
        return root
    active: Edge | None = root
    idle = None
    if gate.controls:
        active = scaled(root, gate.controls, one, 0 * one, meter)
        idle = scaled(root, gate.controls, 0 * one, one, meter)
    terms = [
        mapped(weight, Pauli.from_masks(qubits, _mask(on_targets(x), qubits), _mask(on_targets(z), qubits)), active)
        for x, z, weight in _pauli_terms(rows, root.node.is_exact)
    ]
    return add(idle, _total(terms, meter), meter)


def _total(terms: list[Edge | None], meter: Meter) -> Edge | None:
    """Add in pairs. For SWAP = ((II + ZZ) + (XX + YY))/2, that keeps each partial sum a stabiliser state."""
    middle = len(terms) // 2
    return add(_total(terms[:middle], meter), _total(terms[middle:], meter), meter) if middle else terms[0]


@lru_cache(maxsize=64)
def _pauli_terms(rows: tuple[tuple[Number, ...], ...], is_exact: bool) -> list[tuple[int, int, Number]]:
    """The masks and the weight of each Pauli string in a matrix."""
    return [(x, z, c if is_exact else complex(c)) for (x, z), c in sorted(decompose(rows).terms.items())]
