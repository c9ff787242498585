"""The exercises of chapter 10."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from tutorlib.bits import bit_strings
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import CNOT, CZ, Circuit, Gate, H, X, Z
from tutorlib.diagrams import Diagram, arithmetic, diagram, join, matrix_diagram, measure
from tutorlib.errors import brief
from tutorlib.exact import Matrix, Number, equal, identity, matrix, vector
from tutorlib.vectors import kron, unitary

TITLE = "Simulating with diagrams"

MAX_LOOKS = 300
PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)


class _Tired(BaseException):
    """A function has looked into a diagram too often."""


@dataclass(frozen=True, repr=False, eq=False)
class _Watched(Diagram):
    """A diagram that counts how often it and its parts are looked into, so that slow code is told without a clock."""

    looks: list[int] = field(default_factory=list)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Diagram) and (self.edge, self.layout) == (other.edge, other.layout)

    def __hash__(self) -> int:
        """New for each count, so that a cache left from an earlier check cannot change the verdict."""
        return hash((self.edge, id(self.looks)))

    def _look(self) -> None:
        self.looks[0] += 1
        if self.looks[0] > MAX_LOOKS:
            raise _Tired

    @property
    def low(self) -> Diagram:
        self._look()
        return super().low

    @property
    def high(self) -> Diagram:
        self._look()
        return super().high

    def quadrant(self, row: int, column: int) -> Diagram:
        self._look()
        return super().quadrant(row, column)

    def amplitude(self, bits: str = "") -> Number:
        self._look()
        return super().amplitude(bits)

    def entry(self, row: str = "", column: str = "") -> Number:
        self._look()
        return super().entry(row, column)


class _Arithmetic(Function):
    """A function whose forbidden short cuts include operators, which are named as the learner wrote them."""

    def __call__(self, *arguments: Any) -> Any:
        try:
            return super().__call__(*arguments)
        except Wrong as wrong:
            message = wrong.message.replace("`__add__`", "`+` or `-` on diagrams").replace("`__matmul__`", "`@`")
            raise Wrong(wrong.mistake, message, wrong.exhibits) from None


def _quickly(function: Function, given: Sequence[Diagram], words: str, wanted: Any, mistake: str, advice: str) -> None:
    """Accept a function that gets a wide case right within `MAX_LOOKS` looks at parts. `words` describe the case."""
    looks = [0]
    copies = [_Watched(**{f.name: getattr(each, f.name) for f in fields(Diagram)}, looks=looks) for each in given]
    exhibits = {"Input": Code(words)}
    try:
        got = function(*copies)
    except Wrong:
        if looks[0] <= MAX_LOOKS:
            raise
    if looks[0] > MAX_LOOKS:
        stopped = f"Your results are right, but on this input the checker stopped you after {MAX_LOOKS} looks at parts."
        raise Wrong(mistake, f"{stopped} {advice}", exhibits)
    if got != wanted:
        raise Wrong("wrong result", "Your function is right on small inputs, but not on this one.", exhibits)


def _vector_diagram(answer: Any) -> Diagram:
    """A plain copy of the exact QMDD of a vector."""
    if not isinstance(answer, Diagram):
        read.refuse(answer, "a diagram", "One number `x` becomes a diagram with `diagram([x])`.")
    if answer.layout.is_matrix or answer.rule != "qmdd" or answer.tolerance is not None:
        raise Wrong("wrong type", f"Expected the exact QMDD of a vector, and got `{brief(answer)}`.")
    return Diagram(**{each.name: getattr(answer, each.name) for each in fields(Diagram)})


def _product(weights: Sequence[int], last: Sequence[int]) -> Diagram:
    """The QMDD of (1, w₀) ⊗ (1, w₁) ⊗ … ⊗ last."""
    return reduce(lambda below, weight: join(below, weight * below), reversed(weights), diagram(last))


@exercise(
    "10.matrix_nodes",
    "The diagram of a gate",
    "easy",
    hints=[
        "Write down the four quadrants. Which of them are zero, and which of the others are equal?",
        "A node on the level x₁ is a quadrant. A node on the level x₁′ is one row of a quadrant.",
        "The quadrants that are not zero are I and Z. Count their different rows. In an ADD, a sign matters.",
    ],
    takeaway="A control costs little: one quadrant is the identity, one is the gate, and two are left out.",
)
def matrix_nodes(answer: Any) -> None:
    got = [read.whole(count) for count in read.items(answer, "a list of four counts", 4)]
    mistakes = [
        Mistake("other rule", diagram(CZ).widths, "That is the QMDD. In an ADD, a row and its negative stay apart."),
        Mistake("zero nodes counted", [1, 2, 3, 4], "An edge to a part that is all zero is left out, with its nodes."),
        Mistake("nothing merged", [1, 2, 4, 8], "That is the decision tree. Leave out zeros, and merge equal parts."),
        Mistake("rows not merged", [1, 2, 2, 4], "Two of the rows on the last level are equal, so they share a node."),
        Mistake("row bits first", [1, 2, 4, 3], "The levels alternate: after x₀ comes x₀′, a bit of the column."),
    ]
    compare.value(got, diagram(CZ, "add").widths, mistakes, "Draw it level by level, from the four quadrants.")


@exercise(
    "10.block_formula",
    "Derive the block formula",
    "easy",
    hints=[
        "By the mixed-product rule, the term is (|a⟩⟨b|c⟩) ⊗ (u_ab |ψ_c⟩), and ⟨b|c⟩ is just a number.",
        "That number is 1 if b = c, and 0 otherwise. What is left in front of the ⊗ is the ket |a⟩.",
    ],
    takeaway="The column must match the half that goes in, and the row names the half that comes out.",
)
def block_formula(answer: Any) -> None:
    got = {read.bits(key, 3): value for key, value in read.mapping(answer, 'a dict such as `{"000": 0}`')}
    halves = {
        key: int(read.bits(value, 1)) if isinstance(value, str) else read.whole(value)
        for key, value in got.items()
        if value is not None
    }

    def terms(survives: Callable[[str, str, str], bool], place: int) -> dict[str, int]:
        return {abc: int(abc[place]) for abc in bit_strings(3) if survives(*abc)}

    row = "The bra ⟨b| meets the ket |c⟩. The ket |a⟩ in front takes no part in that product."
    mistakes = [
        Mistake("row for column", terms(lambda a, b, c: a == c, 1), row),
        Mistake("row for column", terms(lambda a, b, c: a == c, 0), row),
        Mistake("wrong half", terms(lambda a, b, c: b == c, 2), "The right terms survive. But ⟨b| uses up |c⟩."),
        Mistake("nothing vanishes", terms(lambda a, b, c: True, 0), "⟨b|c⟩ is 0 where the two bits differ."),
        Mistake("diagonal only", terms(lambda a, b, c: a == b == c, 0), "A term survives whatever its a is."),
    ]
    compare.value(halves, terms(lambda a, b, c: b == c, 0), mistakes, "Work out ⟨b|c⟩ for each of the eight terms.")


@exercise(
    "10.mass",
    "Measure a QMDD by hand",
    "easy",
    hints=[
        "Work upwards. The leaf has mass 1. An edge has the mass of its node times the square of its weight.",
        "Node a has mass 1 + 9. Find the mass of b, and then that of each edge of the root.",
        "Divide the mass of the root's high edge by the sum of the masses of both its edges.",
    ],
    takeaway="The weights on a node's edges do not give its odds. The masses below them count too.",
)
def mass(answer: Any) -> None:
    mistakes = [
        Mistake("masses ignored", Fraction(4, 5), "You used only the root's weights. Nodes a and b differ in mass."),
        Mistake("masses ignored", Fraction(1, 6), "You left out the weight on the root's high edge."),
        Mistake("weight not squared", Fraction(2, 7), "A weight multiplies a mass by its square."),
        Mistake("amplitude for probability", Fraction(1, 2), "Square each entry before you add."),
        Mistake("missing normalisation", 8, "That is the mass of the high half. Divide by the mass of the whole."),
        Mistake("other outcome", Fraction(5, 9), "That is the chance of 0. The high edge stands for 1."),
        Mistake("reversed qubit order", Fraction(13, 18), "That is for qubit 1. Qubit 0 is at the root."),
    ]
    compare.value(read.number(answer), Fraction(4, 9), mistakes, "Find the masses of a and b first.")


@exercise(
    "10.pauli_map",
    "Find the Pauli string",
    "medium",
    hints=[
        "Ignore the signs at first. The sizes show the factor, and where each entry has moved.",
        "An X on a qubit flips that bit of every position. The entry 1 was at 000. Where is it now?",
        "Apply your X gates to u, and compare signs with v. A Z on a qubit negates the entries where its bit is 1.",
    ],
    takeaway="These two vectors share all their LIMDD nodes. Your string and the factor are the label between them.",
)
def pauli_map(answer: Any) -> None:
    u, v = vector([1, 2, 0, 3, 4, 0, 5, 6]), vector([10, -12, -8, 0, 0, -6, -2, 4])
    circuit = read.circuit(answer, 3, gates=["x", "z"], controls=0)

    def fits(image: Any, target: Any = v) -> bool:
        return equal(2 * image, target) or equal(-2 * image, target)

    got = unitary(circuit) @ u
    if fits(got):
        return
    exhibits = {"Your circuit": circuit, "It turns u into": Code(vector(got)), "v": Code(v)}
    if fits(compare.reverse_qubits(unitary(circuit)) @ u):
        raise Wrong("reversed qubit order", QUBIT_ORDER, exhibits)
    if fits(abs(got), abs(v)):
        advice = "Each entry is in its place. Now mend the signs with Z gates: all must agree with v, or none."
        raise Wrong("lost sign", advice, exhibits)
    raise Wrong("entries misplaced", "The sizes are not yet in the order of v. Only X gates move entries.", exhibits)


@exercise(
    "10.break_floats",
    "Break a float diagram",
    "medium",
    hints=[
        "A QMDD with one node per level is a product such as `kron([1, a], [1, b], [1, c])`.",
        "Each node divides its high weight by its low one. Ask Python for `0.1 / 0.3`, and for `1 / 3`.",
        "Start with two pairs whose quotients should agree and do not. Let the high half be twice the low half.",
    ],
    takeaway="One quotient that is off in its last digit splits a node, and the nodes above it may split in turn.",
)
def break_floats(answer: Any) -> None:
    given = read.vector(answer, 8)
    entries = [Fraction(round(100 * complex(entry).real), 100) for entry in given]
    if not (compare.same(given, entries) and all(0 < entry <= 10_000 for entry in entries)):
        raise Wrong("out of range", "Use numbers from 0.01 to 10,000, with at most two decimals.")
    exactly, with_floats = diagram(entries), diagram(entries, tolerance=0)
    if exactly.size != 3:
        advice = "The exact QMDD must have 3 nodes. On each level, all parts must be multiples of each other."
        raise Wrong("exact diagram too large", advice, {"Exact": exactly})
    if with_floats.size == 3:
        advice = "Here the floats happen to round alike. Try other factors, and tenths, which floats cannot hold."
        raise Wrong("floats still merge", advice, {"With floats": with_floats})


@exercise(
    "10.is_identity",
    "Recognise the identity",
    "medium",
    hints=[
        "What are the four quadrants of c·I?",
        "Two quadrants are zero, and the other two are equal. Compare them with `==`, which takes one step.",
        "If they are equal, only one of them needs the recursive call. On no qubits, any number but 0 will do.",
    ],
    takeaway="Once U·V† is built, equivalence takes n steps. That is what a canonical form buys.",
)
def is_identity(answer: Any) -> None:
    def model(u: Diagram, upper: bool = True, lower: bool = True, alike: bool = True, deep: bool = True) -> bool:
        if not u.qubits:
            return not u.is_zero
        first, last = u.quadrant(0, 0), u.quadrant(1, 1)
        clean = (u.quadrant(0, 1).is_zero or not upper) and (u.quadrant(1, 0).is_zero or not lower)
        parts = [first] if alike else [first, last]
        inner = all(model(part, upper, lower, alike) if deep else not part.is_zero for part in parts)
        return clean and (first == last or not alike) and inner

    def first_only(u: Diagram) -> bool:
        if not u.qubits:
            return not u.is_zero
        return u.quadrant(0, 1).is_zero and u.quadrant(1, 0).is_zero and first_only(u.quadrant(0, 0))

    wire = identity(2)
    squares = [wire, X, Z, -wire, matrix([[1, 1], [0, 1]]), matrix([[1, 0], [1, 1]]), H, 3 * identity(4)]
    squares += [CNOT, CZ, kron(wire, X), kron(Z, wire), kron(wire, wire, Z), -identity(8)]
    corner = "Both quadrants off the diagonal must be zero."
    mistakes = [
        Mistake("global phase", lambda u: model(u) and u.weight == 1, "Any multiple of I counts, and not only I."),
        Mistake("diagonal is not enough", lambda u: model(u, alike=False), "The two diagonal quadrants must be equal."),
        Mistake("diagonal is not enough", first_only, "Compare the last quadrant with the first: they must be equal."),
        Mistake("top level only", lambda u: model(u, deep=False), "The diagonal quadrant must be a multiple of I too."),
        Mistake("quadrant forgotten", lambda u: model(u, upper=False), corner),
        Mistake("quadrant forgotten", lambda u: model(u, lower=False), corner),
    ]
    zero = Mistake("zero matrix", lambda u: True, "The factor c must not be 0.")
    function = Function(answer, "u", read.boolean, [Diagram.witness, Diagram.entries, matrix_diagram])
    function.agrees(model, [(diagram(square),) for square in squares], mistakes)
    function.agrees(model, [(diagram(0 * wire),)], [zero])
    advice = "Once you know that two quadrants are equal, look into only one of them."
    for circuit, wanted in [(Circuit(20), True), (Circuit(20).z(19), False)]:
        _quickly(function, [matrix_diagram(circuit)], f"u = the matrix of {circuit!r}", wanted, "repeated work", advice)


@exercise(
    "10.multiply",
    "Multiply on diagrams",
    "medium",
    hints=[
        "Follow the lesson's `times`. A block is `u.quadrant(row, column)`, and the halves are `f.low` and `f.high`.",
        "On no qubits, return `diagram([u.entry() * f.amplitude()])`. Otherwise `join` two sums of two products.",
        "Put `@cache` above the function, so that each pair of parts is multiplied once.",
    ],
    takeaway="With `join`, a sum and this product, you have written a simulator that never builds a vector.",
)
def multiply(answer: Any) -> None:
    pairs = [([[3]], [2]), ([[1, 2], [3, 4]], [5, -1]), (H, [1, 1]), (X, [0, 1])]
    pairs += [(CNOT @ kron(matrix([[1, 2], [0, 1]]), X), [1, 2, 0, -3]), (kron(Z, H), [0, 0, 1, 2])]

    def diagonal(u: Diagram, f: Diagram) -> Diagram:
        return diagram(u.entries().diagonal() * f.entries())

    mistakes = [
        Mistake(
            "transposed matrix",
            lambda u, f: diagram(u.entries().T) @ f,
            "`quadrant` takes the row first. The low half of the result needs the quadrants (0, 0) and (0, 1).",
        ),
        Mistake("quadrant forgotten", diagonal, "Each half of the result is a sum of two products. You have one."),
    ]
    forbidden: list[Any] = [Diagram.__matmul__, Diagram.apply, Diagram.entries, arithmetic.multiply]
    function = _Arithmetic(answer, "u f", _vector_diagram, forbidden)
    function.agrees(Diagram.__matmul__, [(diagram(u), diagram(f)) for u, f in pairs], mistakes)
    u, f = matrix_diagram(Circuit(6, [Gate("h", (q,)) for q in range(6)])), _product([1] * 5, [1, 1])
    advice = "The same pairs of parts come up again and again. Remember their products."
    _quickly(function, [u, f], "u = H on each of 6 qubits\nf = (1, 1, …, 1)", u @ f, "no cache", advice)


@exercise(
    "10.add",
    "Add up to a factor",
    "medium",
    hints=[
        "Write two functions. The outer one takes out the factor. The inner one has the `@cache`, and recurses.",
        "With `p = f.weight`, the sum is `p * inner(f / p, g / p)`. If f is zero, just return g.",
        "The inner function is the lesson's `add`, but its two recursive calls go to the outer function.",
    ],
    takeaway="Only the ratio of the two weights is in the key. Where even the ratios differ, a sum can blow up.",
)
def add(answer: Any) -> None:
    pairs = [([2], [3]), ([1, 2], [3, -2]), ([2, 6], [1, 1]), ([0, 0], [1, 2]), ([3, 1], [0, 0]), ([2, 1], [-2, -1])]
    pairs += [([0, 3, 2, 4], [1, 0, -2, 5]), ([0, 0, 2, 1], [3, 1, 0, 0])]

    def forgetful(f: Diagram, g: Diagram, lowest: int) -> Diagram:
        if f.is_zero or g.is_zero or f.qubits < lowest:
            return f + g
        f, g = f / f.weight, g / f.weight
        return join(forgetful(f.low, g.low, lowest), forgetful(f.high, g.high, lowest)) if f.qubits else f + g

    function = _Arithmetic(answer, "f g", _vector_diagram, [Diagram.__add__, Diagram.entries, arithmetic.add])
    cases = [(diagram(f), diagram(g)) for f, g in pairs]
    lost = "You divide both vectors by the weight of f. Multiply the sum by it again."
    for f, g in cases:
        try:
            got = function(f, g)
        except Wrong as wrong:
            if "ZeroDivisionError" not in wrong.message:
                raise
            advice = "A zero vector has the weight 0, and so may a half of your input. Deal with it before you divide."
            raise Wrong("zero vector", advice, wrong.exhibits) from None
        if got != f + g:
            unknown = ("wrong result", "This is the smallest input that the checker found to fail. Try it by hand.")
            name, advice = ("factor lost", lost) if got in (forgetful(f, g, 0), forgetful(f, g, 1)) else unknown
            raise Wrong(name, advice, function.inputs((f, g)) | {"Wanted": f + g, "Got": got})
    f, g = _product(PRIMES, [1, 2]), _product(PRIMES, [3, -1])
    advice = "Its pairs of parts differ only by a common factor. Take that out before you look in the cache."
    words = "f = (1, 2) ⊗ (1, 3) ⊗ (1, 5) ⊗ … ⊗ (1, 23) ⊗ (1, 2)\ng = the same, with (3, −1) as its last factor"
    _quickly(function, [f, g], words, f + g, "factor in the key", advice)


def _walk(
    entries: Matrix, coins: Sequence[float], size: Callable[[Matrix], Number], relative: bool = True, high: bool = False
) -> str:
    """The walk that the next exercise asks for. The other arguments put its usual mistakes in."""
    bits, whole = "", size(entries)
    for coin in coins:
        halves = entries.reshape(2, -1)
        share = size(halves[int(high)]) / (size(halves[0]) + size(halves[1]) if relative else whole)
        bit = int((coin < share) == high) if any(halves[0]) and any(halves[1]) else int(any(halves[1]))
        bits, entries = bits + str(bit), halves[bit]
    return bits


@exercise(
    "10.sample",
    "Draw one shot",
    "medium",
    hints=[
        "Keep the current diagram in a variable. For each coin, choose a half, note its bit, and move into it.",
        'The mass of a diagram g is `g.probability("*" * g.qubits)`, or use the `mass` of the lesson.',
        "Go low if `coin < mass(f.low) / mass(f)`, where f is the current part and not the whole vector.",
    ],
    takeaway="The shares along the path multiply to the outcome's probability: all the masses in between cancel.",
)
def sample(answer: Any) -> None:
    def model(size: Callable[[Matrix], Number], **how: bool) -> Callable[[Diagram, Sequence[float]], str]:
        return lambda f, coins: _walk(f.entries(), coins, size, **how)

    def squares(part: Matrix) -> Number:
        return sum(part * part)

    rng = random.Random(10)
    cases = [(diagram([1, -2]), [coin]) for coin in (0.1, 0.25, 0.9)]
    cases += [(diagram([1, -3, 2, 2]), coins) for coins in ([0.4, 0.08], [0.53, 0.2], [0.6, 0.4], [0.7, 0.6])]
    wide = diagram([0, 1, 0, 0, 2, -1, 0, 3])
    with_zeros = [(wide, [round(rng.random(), 3) for _ in range(3)]) for _ in range(4)] + [(wide, [0.01, 0.99, 0.0])]
    mistakes = [
        Mistake("amplitude for probability", model(lambda part: sum(abs(part))), "A mass is a sum of squares."),
        Mistake(
            "masses ignored",
            model(lambda part: next((entry * entry for entry in part if entry), 0)),
            "You compare the weights of the two edges. The nodes below them have masses too.",
        ),
        Mistake(
            "share of the whole",
            model(squares, relative=False),
            "Divide by the mass of the part that you are in, and not by that of the whole vector.",
        ),
        Mistake("other half", model(squares, high=True), "A coin below the share of the low half means 0."),
        Mistake("reversed qubit order", lambda f, coins: model(squares)(f, coins)[::-1], "The root's bit comes first."),
    ]
    function = Function(answer, "f coins", read.bits, [Diagram.sample, Diagram.entries, measure.sample])
    for group in (cases, with_zeros):  # apart, since one mistake can go wrong in many ways where a half is zero
        function.agrees(model(squares), group, mistakes)


Label = tuple[int, list[int], list[int], str]
Nodes = dict[str, tuple[Label | None, Label | None]]


def _entry(nodes: Nodes, edge: Label | None, bits: str, flip: bool = True, sign: bool = True, late: bool = True) -> int:
    """The entry that the last exercise asks for. The other arguments put its usual mistakes in."""
    wanted, result = [int(bit) for bit in bits], 1
    for qubit in range(len(bits) + 1):
        if edge is None:
            return 0
        weight, xs, zs, name = edge
        flipped = [bit ^ (flip and q in xs) for q, bit in enumerate(wanted)]
        result *= weight * (-1) ** (sign * sum((flipped if late else wanted)[q] for q in zs))
        wanted = flipped
        if qubit < len(bits):
            edge = nodes[name][wanted[qubit]]
    return result


def _random_limdd(qubits: int, rng: random.Random) -> tuple[Nodes, Label]:
    """Two nodes on each level, with any labels on their edges."""

    def edge(level: int) -> Label:
        xs, zs = ([q for q in range(level, qubits) if rng.random() < 0.5] for _ in "xz")
        return rng.choice([1, 1, -1, 2]), xs, zs, f"{rng.choice('ab')}{level}" if level < qubits else "leaf"

    return {f"{name}{q}": (edge(q + 1), edge(q + 1)) for q in range(qubits) for name in "ab"}, edge(0)


@exercise(
    "10.read_limdd",
    "Read a LIMDD",
    "challenge",
    hints=[
        "Do not build vectors. Ask what entry of the node's vector the label moves to the place `bits`.",
        "The X gates act last, so undo them first: flip the bits in `xs`. Then each qubit in `zs` whose bit is now 1 "
        "gives a factor −1.",
        "Keep one list of bits for the whole walk. At each edge, flip, take the signs and the weight, and then follow "
        "the edge that the bit of the node's qubit names.",
    ],
    takeaway="One node per level can hold 2ⁿ different signs, because the labels above change the question below.",
)
def read_limdd(answer: Any) -> None:
    one: Label = (1, [], [], "leaf")
    single: Nodes = {"a": (one, (2, [], [], "leaf"))}
    small: list[tuple[Nodes, Label]] = [(single, (3, xs, zs, "a")) for xs in ([], [0]) for zs in ([], [0])]
    small.append(({"a": ((1, [], [], "b"), (1, [1], [], "b")), "b": (one, None)}, (1, [], [1], "a")))
    cases = [(nodes, edge, bits) for nodes, edge in small for bits in bit_strings(len(nodes))]
    rng = random.Random(10)
    for qubits in (2, 3, 3, 40):
        nodes, edge = _random_limdd(qubits, rng)
        cases += [(nodes, edge, "".join(rng.choices("01", k=qubits))) for _ in range(4)]
    mistakes = [
        Mistake("X ignored", partial(_entry, flip=False), "An X flips the bit that you look for."),
        Mistake("lost sign", partial(_entry, sign=False), "A Z negates the entries where its bit is 1."),
        Mistake(
            "X and Z in the wrong order",
            partial(_entry, late=False),
            "Z acts on the node's vector before X moves it. So take the sign from the bit after you have flipped it.",
        ),
    ]
    Function(answer, "nodes edge bits", read.number).agrees(_entry, cases, mistakes)
