"""The picture of a LIMDD: that of any diagram, with Pauli strings on the edges."""

from dataclasses import replace

from tutorlib.bits import as_bits
from tutorlib.diagrams.layout import subscript
from tutorlib.diagrams.limdd import Limdd
from tutorlib.diagrams.limdd.nodes import Edge, Node, levels
from tutorlib.diagrams.limdd.weights import turned
from tutorlib.diagrams.sketch import Link, Sketch, sketch
from tutorlib.exact import text
from tutorlib.show.diagram_pictures import diagram
from tutorlib.show.picture import draw


@sketch.register
def _of_limdd(thing: Limdd, path: str | None = None) -> Sketch:
    found = levels(thing.edge) or [[] for _ in range(thing.qubits)]
    named = [(f"x{subscript(qubit)}", nodes) for qubit, nodes in enumerate(found)]
    if thing.edge is None:
        return Sketch("LIMDD", named, {})
    marked: set[tuple[Node | None, bool]] = set()
    edge: Edge | None = thing.edge
    if path is not None:
        marked, flips = {(None, True)}, 0
        for bit in as_bits(path, thing.qubits):
            if edge is not None:  # each X so far sends the path along the other edge of its qubit
                node, flips = edge.node, flips ^ edge.pauli.x
                high = bit != flips >> (node.qubits - 1) & 1
                marked.add((node, high))
                edge = node.high if high else node.low
    arrows: list[tuple[Node | None, bool, Edge | None]] = [(None, True, thing.edge)]
    arrows += [(n, high, n.high if high else n.low) for nodes in found for n in nodes for high in (False, True)]
    result = Sketch("LIMDD", named, {to.node: "1" for _, _, to in arrows if to and not to.node.qubits})
    if not result.is_small:
        return result
    links = [Link(at, to.node, high, _label(to, thing.qubits), (at, high) in marked) for at, high, to in arrows if to]
    return replace(result, links=links)


def _label(edge: Edge, qubits: int) -> str:
    """Such as 2·X₁Z₂. Each Y is written as i·XZ, so a real vector has real weights. A weight 1 goes unwritten."""
    weight, pauli, _ = edge
    letters = "".join(
        letter + subscript(qubits - 1 - place)
        for place in reversed(range(pauli.qubits))
        for letter, mask in (("X", pauli.x), ("Z", pauli.z))
        if mask >> place & 1
    )
    number = text(turned(weight, (pauli.x & pauli.z).bit_count() % 4))
    if not letters:
        return "" if number == "1" else number
    return {"1": "", "-1": "-"}.get(number, f"({number})·" if " " in number else f"{number}·") + letters


draw.register(Limdd, diagram)
