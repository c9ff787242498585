"""Reading a LIMDD: one amplitude, the probability of an outcome, and samples."""

import math
import random
from collections import Counter

from tutorlib.bits import bit_string
from tutorlib.diagrams.budget import Meter
from tutorlib.diagrams.limdd.nodes import Edge, Node, half, levels, plain
from tutorlib.diagrams.limdd.operations import scaled
from tutorlib.diagrams.limdd.weights import log_size, turned
from tutorlib.exact import Number, abs2
from tutorlib.hooks import with_progress

MAX_SKIPPED = 3


def entry(edge: Edge | None, bits: str) -> Number:
    """One entry of the vector: take the half that each bit names."""
    for bit in bits:
        edge = half(edge, int(bit))
    return 0 if edge is None else turned(edge.weight, edge.pauli.power)


def squared_length(root: Edge | None) -> Number:
    """The sum of the squares, from the bottom up. A Pauli string moves and negates entries, so it plays no part."""
    below: dict[Node, Number] = {}

    def of(edge: Edge | None) -> Number:
        return 0 if edge is None else abs2(edge.weight) * below.get(edge.node, 1)

    for level in reversed(levels(root)):
        below = {node: of(node.low) + of(node.high) for node in level}
    return of(root)


def squared_part(root: Edge | None, outcome: str, meter: Meter) -> Number:
    """The sum of the squares of the entries that match `outcome`: set the others to zero, and add up.

    Each * above a measured qubit can double the work of one pass. Past a few, the qubits go one at a time, which
    keeps a stabiliser state at one node per qubit.
    """
    if root is None:
        return 0
    fixed = {qubit: int(bit) for qubit, bit in enumerate(outcome) if bit != "*"}
    at_once = outcome.rstrip("*").count("*") <= MAX_SKIPPED
    one = plain(root.node).weight
    for part in with_progress([fixed] if at_once else [{qubit: bit} for qubit, bit in fixed.items()], "Qubits"):
        root = scaled(root, part, one, 0 * one, meter)
    return squared_length(root)


def sample(root: Edge, shots: int, rng: random.Random) -> Counter[str]:
    """Walk down from the root, and take each edge with its share of the squares. Each X on the way flips a bit.

    Shots that agree so far walk together.
    """
    shares = _low_shares(root)
    walks = [(root.node, root.pauli.x, shots)]
    for below in with_progress(range(root.node.qubits)[::-1], "Qubits"):
        further = []
        for node, bits, count in walks:
            share = shares[node]
            lows = count if share == 1 else sum(rng.random() < share for _ in range(count))
            if node.low and lows:
                further.append((node.low.node, bits, lows))
            if node.high and count > lows:
                further.append((node.high.node, bits ^ 1 << below ^ node.high.pauli.x, count - lows))
        walks = further
    return Counter(dict(sorted((bit_string(bits, root.node.qubits), count) for _, bits, count in walks)))


def _low_shares(root: Edge) -> dict[Node, float]:
    """The part of each node's squared length that is in its low half. Logarithms keep long diagrams in range."""
    logs: dict[Node, float] = {}
    shares = {}
    for level in reversed(levels(root)):
        for node in level:
            parts = [2 * log_size(edge.weight) + logs.get(edge.node, 0) for edge in (node.low, node.high) if edge]
            logs[node] = max(parts) + math.log(sum(math.exp(part - max(parts)) for part in parts))
            shares[node] = math.exp(parts[0] - logs[node])
    return shares
