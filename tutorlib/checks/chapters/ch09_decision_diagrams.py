"""The exercises of chapter 09."""

import random
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import Any

from tutorlib.bits import bit_strings
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Budget, Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate
from tutorlib.diagrams import Diagram, diagram, state_diagram
from tutorlib.diagrams.builder import Builder
from tutorlib.errors import brief
from tutorlib.exact import Number, close, is_exact, text

TITLE = "Decision diagrams"

Edge = tuple[Number, Any]
Nodes = Mapping[Any, tuple[Edge, Edge]]

LEAVES_COUNTED = "Count only the interior nodes, the circles. The leaves are not among them."


def _parts(answer: Any, reader: Callable[[Any], Any], parts: Mapping[str, tuple[Any, list[Mistake], str]]) -> None:
    """Check a list of answers, each with its own value, mistakes and advice, and say which one is wrong."""
    given = [reader(item) for item in read.items(answer, f"a list of {len(parts)} answers", len(parts))]
    for got, (name, (wanted, mistakes, otherwise)) in zip(given, parts.items(), strict=True):
        try:
            compare.value(got, wanted, mistakes, otherwise)
        except Wrong as wrong:
            raise Wrong(wrong.mistake, f"{name}: {wrong.message}", wrong.exhibits) from None


READ_ME: Nodes = {
    "A": ((1, "B"), (-3, "C")),
    "B": ((1, "D"), (5, "E")),
    "C": ((0, None), (1, "D")),
    "D": ((1, "leaf"), (7, "leaf")),
    "E": ((1, "leaf"), (Fraction(-1, 2), "leaf")),
}


def _weights(edge: Edge, nodes: Nodes, bits: str) -> list[Number]:
    """The weights along a path, as far as it goes."""
    passed = [edge]
    for bit in bits:
        if passed[-1][1] is not None:
            passed.append(nodes[passed[-1][1]][int(bit)])
    return [weight for weight, _ in passed]


@exercise(
    "09.read",
    "Read three entries",
    "easy",
    hints=[
        "Start on the edge into A. Each bit picks an edge: 0 the low one, and 1 the high one.",
        "Multiply all weights that you pass, the first one too. The path of 011 goes through A, B and E.",
    ],
    takeaway="One entry costs one step per qubit, however many entries there are.",
)
def read_entries(answer: Any) -> None:
    def part(bits: str) -> tuple[Number, list[Mistake], str]:
        along, backwards = (_weights((2, "A"), READ_ME, path) for path in (bits, bits[::-1]))
        flipped = _weights((2, "A"), READ_ME, bits.translate(str.maketrans("01", "10")))
        mistakes = [
            Mistake("root weight forgotten", prod(along[1:]), "The edge into the root has a weight too."),
            Mistake("weights added", sum(along), "In a QMDD, the weights along a path are multiplied."),
            Mistake("low and high exchanged", prod(flipped), "A 0 takes the low edge, and a 1 the high edge."),
            Mistake("reversed qubit order", prod(backwards), f"The root reads the first bit. {QUBIT_ORDER}"),
        ]
        if 0 in along:
            advice = "This path needs an edge that is left out. What does such an edge stand for?"
            mistakes = [Mistake("missing edge ignored", value, advice) for value in (prod(along[:-1]), -42)]
        return prod(along), mistakes, "Follow one edge per bit, and multiply the weights."

    _parts(answer, read.number, {f"For {bits}": part(bits) for bits in ("011", "111", "101")})


@exercise(
    "09.normalise",
    "Normalise three nodes",
    "easy",
    hints=[
        "The factor is the first weight that is not 0, with its sign. Divide both weights by it.",
        "Check each answer: the factor times each new weight must give the old weight back.",
    ],
    takeaway="After this step, all multiples of a vector have the same two edges, so the table finds their node.",
)
def normalise(answer: Any) -> None:
    given = read.items(answer, "a list of three triples", 3)
    for (low, high), triple in zip([(4, 6), (-2, 8), (0, -5)], given, strict=True):
        factor, new_low, new_high = got = read.vector(triple, 3)
        first = new_low if low else new_high
        if not (close(factor * new_low, low) and close(factor * new_high, high)):
            name, advice = "vector changed", "The factor times each new weight must give the old weight back."
            if close(factor, low or high) and close(new_high, high):
                name, advice = "high edge not divided", "What you take out must come out of both weights."
            elif not low and close(factor, 0):
                name, advice = (
                    "factor zero",
                    "A factor 0 would wipe out the high half. Take the first weight that is not 0.",
                )
        elif close(first, 1):
            continue
        elif close(first, -1):
            name, advice = "sign left behind", "Take the sign out too. Otherwise f and −f would get two nodes."
        else:
            name, advice = "not normalised", "The vector is right, but the first weight that is not 0 must become 1."
        raise Wrong(name, f"For the weights {low} and {high}: {advice}", {"Your answer": Code(repr(got))})


@exercise(
    "09.add_counts",
    "Count the nodes of an ADD",
    "easy",
    hints=[
        "A tree has 1, 2, 4, … nodes on its levels, whatever the entries are.",
        "An ADD has one node for each different part on a level, unless that part is all zeros.",
        "Cut the uniform vector into parts of any one length. How many different parts do you get?",
    ],
    takeaway="A billion nodes against thirty: merging can make a diagram exponentially smaller.",
)
def add_counts(answer: Any) -> None:
    skipped = "In this course no level is skipped: a node stays even if both its edges lead to the same place."
    unmerged = "That is the tree. Nodes that stand for equal vectors merge."

    def tree(n: int) -> tuple[int, list[Mistake], str]:
        mistakes = [Mistake("leaves counted", count, LEAVES_COUNTED) for count in (2**n, 2 ** (n + 1) - 1)]
        mistakes += [
            Mistake("one level only", 2 ** (n - 1), "A tree keeps every node, zero or not. Add up all its levels."),
            Mistake("off by one", 2 ** (n - 1) - 1, "There is one level of interior nodes for each qubit."),
        ]
        return 2**n - 1, mistakes, "Add up the nodes of the levels."

    def add(n: int, *more: Mistake) -> tuple[int, list[Mistake], str]:
        mistakes = [Mistake("leaves counted", n + 1, LEAVES_COUNTED), Mistake("nothing merged", 2**n - 1, unmerged)]
        mistakes += [Mistake("levels skipped", count, skipped) for count in (0, 1)]
        return n, [*mistakes, *more], "On each level, count the different parts."

    zeros = Mistake("zero nodes counted", 5, "An edge to an all-zero vector is left out, and so are its nodes.")
    parts = {
        "The tree of u": tree(3),
        "The ADD of u": add(3, zeros),
        "The tree of w": tree(30),
        "The ADD of w": add(30),
    }
    _parts(answer, read.whole, parts)


@exercise(
    "09.qmdd_counts",
    "Count the nodes of a QMDD",
    "easy",
    hints=[
        "Write down the halves of u, and then its quarters. Which are equal? Which are multiples of each other?",
        "Fix the first k bits of f. What is left is the product of the primes so far, times one function of the rest.",
        "Two different sets of primes never have the same product. So no two parts on a level are equal.",
    ],
    takeaway="Any Kronecker product of one-qubit vectors has one QMDD node per qubit.",
)
def qmdd_counts(answer: Any) -> None:
    def add(n: int, *more: Mistake) -> tuple[int, list[Mistake], str]:
        mistakes = [Mistake("multiples merged", n, "An ADD merges equal parts only, and not multiples."), *more]
        mistakes += [Mistake("leaves counted", count, LEAVES_COUNTED) for count in (2**n, 2 ** (n + 1) - 1)]
        return 2**n - 1, mistakes, "On each level, count the different parts."

    def qmdd(n: int) -> tuple[int, list[Mistake], str]:
        mistakes = [
            Mistake("leaves counted", n + 1, f"{LEAVES_COUNTED} The tutorial does count the leaf here."),
            Mistake("nothing merged", 2**n - 1, "Parts that are multiples of each other share a node."),
        ]
        return n, mistakes, "On each level, count the parts, and take multiples of one part as one."

    entries = Mistake("parts merged wrongly", 6, "Some entries repeat. But are any two of the four pairs equal?")
    leaves = Mistake("leaves counted", 12, LEAVES_COUNTED)
    parts = {"The ADD of u": add(3, entries, leaves), "The QMDD of u": qmdd(3)}
    _parts(answer, read.whole, parts | {"The ADD of f": add(30), "The QMDD of f": qmdd(30)})


@exercise(
    "09.affine",
    "Only the AADD helps",
    "medium",
    hints=[
        "Work upwards. Start from a pair g, and make a vector of four entries: g, followed by p·g + a.",
        "If p is 1, an EVBDD can merge the two halves. If a is 0, a QMDD can. Avoid both.",
        "Do the same once more, with another p and a. Then check that no two pairs merge by accident.",
    ],
    takeaway="A rule that merges more can give a smaller diagram, and pays with more work at each node.",
)
def affine(answer: Any) -> None:
    entries = read.vector(answer, 8)
    for rule, wanted, name, advice in [
        ("aadd", 3, "AADD too large", "On each level, every part must be p·g + a for one part g, with p not 0."),
        ("qmdd", 7, "QMDD merges", "Some part is all zeros, or a multiple of another. Add something to it."),
        ("evbdd", 7, "EVBDD merges", "Two parts differ by a constant. Multiply one of them as well."),
    ]:
        found = diagram(entries, rule, tolerance=None if is_exact(entries) else 1e-9)
        if found.size != wanted:
            message = f"Your {rule.upper()} has {found.size} interior nodes, and it needs {wanted}. {advice}"
            raise Wrong(name, message, {"Your diagram": found})


CHAIN = (3, 6, 0, 5, 2, 7, 4, 1)


@exercise(
    "09.order",
    "Find a good order",
    "medium",
    hints=[
        "Draw a dot for each qubit, and a line for each CZ. What shape do you get?",
        "A level must remember each bit above it that still has a partner below it. Keep those bits few.",
        "The lines form one chain. Start at one of its ends.",
    ],
    takeaway="Along the chain, a level remembers one bit. In general, the best order is hard to find.",
)
def order(answer: Any) -> None:
    listed = [read.whole(qubit) for qubit in read.items(answer, "a list of the 8 qubits", 8)]
    if sorted(listed) != list(range(8)):
        raise Wrong("not an order", "An order lists each of the qubits 0 to 7 exactly once.")
    circuit = Circuit(8, [Gate("h", (q,)) for q in range(8)] + [Gate("z", (b,), (a,)) for a, b in pairwise(CHAIN)])
    found = state_diagram(circuit, order=listed)
    if found.size <= 15:
        return
    if state_diagram(circuit, order=[listed.index(qubit) for qubit in range(8)]).size <= 15:
        raise Wrong("levels for qubits", "You gave the level of each qubit. Give the qubit of each level, root first.")
    level = next(at for at, width in enumerate(found.widths) if width > 2)
    raise Wrong(
        "diagram too large",
        f"Your order gives {found.size} nodes. The first level with more than two is that of qubit {listed[level]}: "
        f"too many of the qubits {listed[:level]} above it still wait for a partner.",
        {"Nodes per level": found.widths},
    )


def _edge(answer: Any) -> Edge:
    number, name = read.items(answer, "an edge: a pair (offset, name)", 2)
    if type(name) not in (str, int):
        read.refuse(name, 'the name of a node, such as `"n0"` or `"leaf"`', "An edge is (offset, name).")
    return read.number(number), name


def _built(answer: Any) -> tuple[Edge, list[tuple[Any, Edge, Edge]]]:
    """The root edge, and a row (name, low, high) for each node."""
    root, table = read.items(answer, "a pair (edge, table)", 2)
    rows = []
    for edges, name in read.mapping(table, "a table: a dict from (low, high) to a name"):
        low, high = read.items(edges, "a key of the table: a pair of edges (low, high)", 2)
        rows.append((_edge((0, name))[1], _edge(low), _edge(high)))
    return _edge(root), rows


def _spelled(edge: Edge, nodes: Nodes, height: int) -> list[Number]:
    """The vector of an edge in an EVBDD."""
    offset, name = edge
    if name != "leaf" and name not in nodes:
        raise Wrong("unknown node", f"An edge leads to `{brief(name)}`, which is no name in your table.")
    if (name == "leaf") != (height == 0):
        raise Wrong("levels skipped", 'Every path must pass one node per qubit, and then reach `"leaf"`.')
    below = [entry for half in nodes[name] for entry in _spelled(half, nodes, height - 1)] if height else [0]
    return [complex(offset) + entry for entry in below]


def _judge_evbdd(entries: list[int], root: Edge, rows: list[tuple[Any, Edge, Edge]]) -> None:
    nodes = {name: (low, high) for name, low, high in rows}
    if len(nodes) < len(rows):
        raise Wrong("name used twice", "Two nodes have one name. Number each new node by the size of the table.")
    got = _spelled(root, nodes, len(entries).bit_length() - 1)
    if not compare.same(got, entries):
        exhibits = {"Your diagram stands for": Code("[" + ", ".join(map(text, got)) + "]")}
        if compare.same([entry - got[0] + entries[0] for entry in got], entries):
            raise Wrong("offset lost", "What you take out of a node must go on the edge into it.", exhibits)
        advice = "The offset that you take out must be subtracted from both edges: the high one too."
        raise Wrong("vector changed", f"Adding the offsets along each path gives other entries. {advice}", exhibits)
    if not all(close(low[0], 0) for _, low, _ in rows):
        raise Wrong("not normalised", "A low edge has an offset that is not 0. Move it up before you look the node up.")
    if len(rows) != (size := diagram(entries, "evbdd").size):
        advice = "Start each call with an empty table, and give a node a new name only if it is not there yet."
        raise Wrong("spare nodes", f"Your table has more nodes than it needs: {len(rows)}, for {size}. {advice}")


@exercise(
    "09.unique_table",
    "Build an EVBDD",
    "medium",
    hints=[
        'Write an inner function that returns the edge of a part. One entry x is the edge `(x, "leaf")`.',
        "Get the edges `(a, low)` and `(b, high)` of the two halves. Take out a, so that the low offset becomes 0.",
        "The key is `((0, low), (b - a, high))`. Look it up or add it, and return `(a, name)`.",
    ],
    takeaway="Normalise, and then look up. Every kind of diagram is built like this.",
)
def unique_table(answer: Any) -> None:
    function, rng = Function(answer, "entries", _built, [diagram]), random.Random(9)
    cases = [[0, 4], [3, 5], [1, 2, 6, 7], [0, 0, 5, 5], [2, -1, 4, -2], [7], [3, 5, 4, 6, 3, 5, 9, 11], [0] * 8]
    for entries in [*cases, list(range(32)), [rng.randrange(3) for _ in range(32)]]:
        root, rows = function(entries)
        try:
            _judge_evbdd(entries, root, rows)
        except Wrong as wrong:
            table = Code("\n".join(f"{name}: low {low}, high {high}" for name, low, high in rows) or "{}")
            exhibits = {"Input entries": entries, "Your edge": root, "Your table": table}
            raise Wrong(wrong.mistake, wrong.message, exhibits | wrong.exhibits) from None


class _Counted(Mapping[str, tuple[Edge, Edge]]):
    """Nodes that count how often they are looked up, and stop a function that looks too often."""

    def __init__(self, nodes: Nodes) -> None:
        self.nodes, self.visits = nodes, 0

    @property
    def is_worn_out(self) -> bool:
        return self.visits > 30 * len(self.nodes)

    def __getitem__(self, name: str) -> tuple[Edge, Edge]:
        self.visits += 1
        if self.is_worn_out:
            raise RuntimeError("too many look-ups")
        return self.nodes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return repr(self.nodes)


def _ladder(qubits: int, rng: random.Random) -> Nodes:
    """A QMDD with at most two nodes on each level, under the root n0."""
    nodes, names = {}, ["n0"]
    for level in range(1, qubits + 1):
        below = [f"n{2 * level - 1}", f"n{2 * level}"] if level < qubits else ["leaf", "leaf"]
        for name, weight in zip(names, rng.sample([-5, -3, 2, 4, Fraction(1, 2), Fraction(-1, 3)], 2), strict=False):
            low, high = rng.sample(below, 2)
            nodes[name] = ((1, low), (weight, high))
        names = below
    return nodes


def _likeliest(nodes: Nodes, size: Callable[[Number], Number] = abs, look_ahead: bool = True) -> str:
    """The best path from n0, for nodes that are listed from the root down. The options put mistakes in."""
    best: dict[Any, tuple[Number, str]] = {"leaf": (1, ""), None: (0, "")}
    for name, edges in reversed(list(nodes.items())):
        ways = [
            (size(weight) * (best[to][0] if look_ahead else 1), str(bit) + best[to][1])
            for bit, (weight, to) in enumerate(edges)
            if to is not None
        ]
        best[name] = max(ways, key=lambda way: way[0])
    return best["n0"][1]


@exercise(
    "09.likeliest",
    "The likeliest outcome",
    "medium",
    hints=[
        "The heavier edge may lead to a light node. For each node, find the size of its largest entry, and its bits.",
        'For the leaf that is `(1, "")`. For a node, try each edge that is there: `abs(weight)` times the best below.',
        "Many paths lead to the same node. Keep each node's result in a dict, or put `@cache` on an inner function.",
    ],
    takeaway="One visit per node, and not one per path. Every algorithm on diagrams gets its speed this way.",
)
def likeliest(answer: Any) -> None:
    function, rng = Function(answer, "root nodes", read.bits), random.Random(9)
    cases: list[Nodes] = [{"n0": ((1, "leaf"), (weight, "leaf"))} for weight in (2, Fraction(1, 2), -3)]
    cases.append({"n0": ((0, None), (1, "n1")), "n1": ((1, "leaf"), (0, None))})
    cases.append({"n0": ((1, "n1"), (2, "n2")), "n1": ((1, "leaf"), (5, "leaf")), "n2": ((1, "leaf"), (0, None))})
    cases += [_ladder(qubits, rng) for qubits in (3, 4, 5, 6)]
    mistakes = [
        Mistake(
            "greedy choice",
            lambda n: _likeliest(n, look_ahead=False),
            "The heavier edge need not lead to the largest entry. What lies below it counts too.",
        ),
        Mistake(
            "lost sign",
            lambda n: _likeliest(n, size=lambda w: w),
            "A large negative amplitude is likely too. Compare sizes, with `abs`.",
        ),
        Mistake("reversed qubit order", lambda n: _likeliest(n)[::-1], "The root's bit comes first in the string."),
    ]

    def judge(nodes: Nodes, given: Nodes) -> None:
        got, wanted = function("n0", given), _likeliest(nodes)
        sizes = [abs(prod(_weights((1, "n0"), nodes, bits[: len(wanted)]))) for bits in (got, wanted)]
        if len(got) == len(wanted) and sizes[0] == sizes[1]:
            return
        listing = Code(
            "\n".join(f"{name}: low ({a}, {to!r}), high ({b}, {up!r})" for name, ((a, to), (b, up)) in nodes.items())
        )
        exhibits = {"Input nodes": listing, "Wanted": Code(wanted), "Got": Code(got)}
        for mistake in mistakes:
            if function.behaves_like(lambda _, n, m=mistake: m.result(n), [("n0", case) for case in cases[:5]]):
                raise Wrong(mistake.name, mistake.advice, exhibits)
        raise Wrong("wrong result", "Give one bit per level, for the path whose product is largest in size.", exhibits)

    for nodes in cases:
        judge(nodes, nodes)
    counted = _Counted(_ladder(11, rng))
    try:
        judge(counted.nodes, counted)
    except Wrong:
        if not counted.is_worn_out:
            raise
    if counted.is_worn_out:
        raise Wrong(
            "no cache",
            f"Your answers are right, but the checker stopped you after 30 look-ups for each of {len(counted)} nodes. "
            "You walk every path, and they double with each qubit. Work out each node's result once, and keep it.",
        )
    wide = _ladder(60, rng)
    judge(wide, wide)


def _vector_diagram(answer: Any) -> Diagram:
    if not isinstance(answer, Diagram) or answer.layout.is_matrix:
        read.refuse(answer, "the diagram of a vector")
    if answer.rule != "qmdd":
        raise Wrong("other rule", "Return a QMDD. That is what `diagram` makes if you name no rule.")
    return answer


@exercise(
    "09.exactly",
    "A diagram without its vector",
    "challenge",
    hints=[
        "Shannon's decomposition: if the first bit is 0, how many ones must the rest have? And if it is 1?",
        "With no bits left, the vector has one entry: `diagram([1])` if k is 0, and `diagram([0])` if not.",
        "`join(part(n - 1, k), part(n - 1, k - 1))`, with `@cache` on `part`. A negative k needs no case of its own.",
    ],
    takeaway="Each level only counts the ones so far. Normalised, this is a Dicke state, and for k = 1 the W state.",
)
def exactly(answer: Any) -> None:
    def indicator(n: int, holds: Callable[[int], bool]) -> Diagram:
        return diagram([int(holds(bits.count("1"))) for bits in bit_strings(n)])

    def same(got: Diagram, wanted: Diagram) -> bool:
        return got.qubits == wanted.qubits and compare.same(got.entries(), wanted.entries())

    function = Function(answer, "n k", _vector_diagram)
    mistakes = [
        Mistake(
            "low and high exchanged",
            lambda n, k: indicator(n, lambda ones: ones == n - k),
            "You count zeros. `join` takes the low half first.",
        ),
        Mistake(
            "at least k", lambda n, k: indicator(n, lambda ones: ones >= k), "Strings with too many ones must get 0."
        ),
        Mistake(
            "at most k", lambda n, k: indicator(n, lambda ones: ones <= k), "Strings with too few ones must get 0."
        ),
    ]
    cases = [(n, k) for n in range(1, 5) for k in range(n + 1)]
    function.agrees(lambda n, k: indicator(n, lambda ones: ones == k), cases, mistakes, same)
    advice = (
        "For n = 10 and k = 5 there are only 35 nodes. List no long vector, not even of zeros, and make each part "
        "only once."
    )
    Function(answer, "n k", _vector_diagram, budget=Budget(1_000_000, advice, (Builder.join, 350)))(10, 5)
    wide, rng = function(32, 3), random.Random(9)
    strings = ["".join(rng.sample("1" * ones + "0" * (32 - ones), 32)) for ones in (0, 2, 3, 3, 3, 4, 29)]
    right = wide.qubits == 32 and all(close(wide.amplitude(bits), int(bits.count("1") == 3)) for bits in strings)
    if not right or not close(wide.probability("*" * 32), 32 * 31 * 30 // 6):
        raise Wrong("wrong result", "Small inputs work, but the diagram for n = 32 and k = 3 is wrong.", {"Got": wide})
