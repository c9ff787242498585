"""The exercises of chapter 03."""

import random
from collections.abc import Callable
from typing import Any

import numpy as np

from tutorlib import vectors
from tutorlib.bits import bit_strings
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Wrong
from tutorlib.circuits import X
from tutorlib.classical import basis, distribution, noisy_not
from tutorlib.errors import TutorlibError
from tutorlib.exact import Matrix, identity, matrix, vector
from tutorlib.vectors import kron

TITLE = "Composing circuits"

G = noisy_not(0.25)
LEAKY = matrix([[0.9, 0.4], [0.1, 0.6]])
RESET = matrix([[1, 1], [0, 0]])
RIGHT_TO_LEFT = "The gate that acts first stands nearest to the vector, which is on the right."


@exercise(
    "03.sequence",
    "One after the other",
    "easy",
    hints=[
        "Follow a 0: L leaves it 0 with chance 0.9, and then NOT makes that a 1. That gives you the first column.",
        f"{RIGHT_TO_LEFT} So the product is NOT · L.",
    ],
    takeaway="A circuit reads from left to right, and its product from right to left.",
)
def sequence(answer: Any) -> None:
    mistakes = [
        Mistake("gates multiplied in the wrong order", LEAKY @ X, f"This is NOT first and then L. {RIGHT_TO_LEFT}"),
        Mistake("entrywise product", X * LEAKY, "`*` multiplies entry by entry. The matrix product is `@`."),
    ]
    if len(read.matrix(answer)) == 4:
        advice = "A 4×4 matrix acts on two bits. ⊗ puts gates side by side, and these come one after the other."
        raise Wrong("kronecker for product", advice)
    compare.value(read.matrix(answer, (2, 2)), X @ LEAKY, mistakes)


@exercise(
    "03.basis_products",
    "The four products of basis vectors",
    "easy",
    hints=[
        "(x, y) ⊗ (z, w) is (x·z, x·w, y·z, y·w).",
        "For 01 that is (1, 0) ⊗ (0, 1) = (1·0, 1·1, 0·0, 0·1). Do the other three in the same way.",
    ],
    takeaway="Writing bits next to each other is the Kronecker product of their vectors.",
)
def basis_products(answer: Any) -> None:
    pairs = {read.bits(key, 2): value for key, value in read.mapping(answer)}
    for bits in bit_strings(2):
        if bits not in pairs:
            raise Wrong("entry missing", f'Your dict has no entry for `"{bits}"`.')
    for bits in bit_strings(2):
        joined = np.concatenate([basis(bits[0]), basis(bits[1])])
        mistakes = [
            Mistake("vectors joined", joined, "You wrote one vector after the other. ⊗ multiplies their entries."),
            Mistake("reversed qubit order", basis(bits[::-1]), f"Your product for {bits} has its factors exchanged."),
        ]
        compare.value(read.vector(pairs[bits], 4), basis(bits), mistakes, f"Look again at your product for {bits}.")


@exercise(
    "03.gate_and_wire",
    "A gate beside a bare wire",
    "easy",
    hints=[
        "Replace each entry of G by that entry times the whole of I. You get four blocks of 2×2.",
        "The top left block is 3/4 · I, and the block to its right is 1/4 · I.",
    ],
    takeaway="That is the M of chapter 02, found without listing any transition.",
)
def gate_and_wire(answer: Any) -> None:
    mistakes = [
        Mistake("reversed qubit order", kron(identity(2), G), "This is I ⊗ G. The left factor picks the block."),
        Mistake("ones for identity", kron(G, [[1, 1], [1, 1]]), "I has ones on its diagonal only, and zeros off it."),
    ]
    compare.value(read.matrix(answer, (4, 4)), kron(G, identity(2)), mistakes)


@exercise(
    "03.square",
    "Repair a misprint",
    "easy",
    hints=[
        "Every column of a transition matrix sums to 1. Which columns here do not?",
        "After two noisy gates, bit a is unchanged if it flipped twice or never: (3/4)² + (1/4)².",
        "That chance belongs on the whole diagonal. Two entries need to change.",
    ],
    takeaway="Column sums are a cheap test of any transition matrix, in print or in code.",
)
def square(answer: Any) -> None:
    once = kron(G, identity(2))
    printed = matrix([[0.625, 0, 0.375, 0], [0, 0.625, 0, 0.625], [0.375, 0, 0.375, 0], [0, 0.375, 0, 0.625]])
    mistakes = [
        Mistake("misprint kept", printed, "This is the matrix as printed. Add up each of its columns."),
        Mistake("entrywise product", once * once, "You squared each entry. That misses the way that flips twice."),
        Mistake("one step only", once, "This is M, the matrix of one noisy gate. The circuit has two."),
    ]
    compare.value(
        read.matrix(answer, (4, 4)), once @ once, mistakes, "Bit a ends as it began after no flip, and also after two."
    )


@exercise(
    "03.kron",
    "Write the Kronecker product",
    "medium",
    hints=[
        "A row of the result is a pair: a row of `a` and a row of `b`, with the row of `b` changing fastest.",
        "For one such pair, the entries are `x * y` for each `x` in the row of `a` and each `y` in the row of `b`.",
        "`[[x * y for x in row_a for y in row_b] for ... for ...]`",
    ],
    takeaway="Each entry of one, times each entry of the other. So sizes multiply.",
)
def own_kron(answer: Any) -> None:
    rng = random.Random(3)

    def some(rows: int, columns: int) -> Matrix:
        return matrix([rng.sample(range(1, 10), columns) for _ in range(rows)])

    shapes = [(2, 2, 2, 2), (1, 1, 2, 2), (2, 1, 2, 1), (1, 2, 2, 1), (2, 2, 4, 4), (2, 3, 3, 2), (4, 4, 2, 2)]
    cases = [(some(r, c), some(s, d)) for r, c, s, d in shapes]
    mistakes = [
        Mistake("reversed qubit order", lambda a, b: kron(b, a), "This is B ⊗ A. Each block is a multiple of `b`."),
        Mistake("transposed matrix", lambda a, b: kron(a, b).T, "Your rows are the columns of the product."),
        Mistake(
            "outer product",
            lambda a, b: np.outer(a, b),
            "All the products are there, in the wrong places. A row of the result uses one row of each factor.",
        ),
    ]
    Function(answer, "a b", read.matrix, forbidden=[kron, np.kron]).agrees(kron, cases, mistakes)


@exercise(
    "03.pad",
    "Pad a gate",
    "medium",
    hints=[
        "There is one factor per wire: the gate on its own wire, and `identity(2)` on each of the others.",
        "There are `wire` wires above the gate, and `wires - wire - 1` below it.",
        "k bare wires together are `identity(2**k)`, and that is right for k = 0 too.",
    ],
    takeaway="A 2×2 gate becomes a 2ⁿ×2ⁿ matrix that is almost all zeros. Later chapters avoid building it.",
)
def pad(answer: Any) -> None:
    cases = [(gate, wire, wires) for wires in (1, 2, 3, 4) for wire in range(wires) for gate in (LEAKY, RESET)]
    mistakes = [
        Mistake("reversed qubit order", lambda gate, wire, n: vectors.pad(gate, n - 1 - wire, n), QUBIT_ORDER),
        Mistake("gate on every wire", lambda gate, _, n: kron(*[gate] * n), "The other wires get `identity(2)`."),
        Mistake("wire ignored", lambda gate, _, n: vectors.pad(gate, 0, n), "Your gate is always on the top wire."),
    ]
    Function(answer, "gate wire wires", read.matrix, forbidden=[vectors.pad]).agrees(vectors.pad, cases, mistakes)


@exercise(
    "03.mixed_product",
    "Wire by wire",
    "medium",
    hints=[
        "No gate joins the two wires, so treat each wire as a circuit of its own.",
        f"The top wire has NOT and then L. The bottom wire has R and then L. {RIGHT_TO_LEFT}",
        "The answer has the form `(L @ X, ...)`.",
    ],
    takeaway="While no gate joins two wires, two small matrices say all that the large one does.",
)
def mixed_product(answer: Any) -> None:
    top, bottom = (read.matrix(part, (2, 2)) for part in read.items(answer, "a pair of matrices", 2))
    wanted = kron(LEAKY, LEAKY) @ kron(X, RESET)
    if compare.same(kron(top, bottom), wanted):  # a factor may move from one matrix to the other
        return
    if compare.same(kron(bottom, top), wanted):
        raise Wrong("reversed qubit order", "The top wire's matrix comes first.", {"Top": top, "Bottom": bottom})
    order = f"You multiplied from left to right. {RIGHT_TO_LEFT}"
    for wire, got, first in [("top", top, X), ("bottom", bottom, RESET)]:
        mistakes = [
            Mistake("gates multiplied in the wrong order", first @ LEAKY, order),
            Mistake("entrywise product", first * LEAKY, "`*` multiplies entry by entry. The matrix product is `@`."),
        ]
        try:
            compare.value(got, LEAKY @ first, mistakes)
        except Wrong as wrong:
            raise Wrong(wrong.mistake, f"Look at the {wire} wire. {wrong.message}", wrong.exhibits) from None


def _independent(chances: Matrix) -> bool:
    return compare.same(chances[0] * chances[3], chances[1] * chances[2])


def _parts(chances: Matrix) -> list[np.ndarray]:
    """The distribution of the first bit, and that of the others."""
    table = chances.reshape(2, -1)
    return [table.sum(axis=1), table.sum(axis=0)]


@exercise(
    "03.correlated",
    "A distribution that is no product",
    "medium",
    hints=[
        "In a product, one bit tells you nothing about the other. Make one bit a good guess for the other.",
        "A product (xz, xw, yz, yw) always has first · last = second · third. Break that equation.",
        "Start from four equal chances. Move a little from 01 and 10 to 00 and 11.",
    ],
    takeaway="Most distributions are no products, which is why n bits need 2ⁿ numbers and not 2n.",
)
def correlated(answer: Any) -> None:
    got = read.vector(answer, 4)
    try:
        distribution(got)
    except TutorlibError as error:
        raise Wrong("not a distribution", str(error), {"Your answer": got}) from None
    if _independent(got):
        exhibits = dict(zip(["First bit", "Second bit"], _parts(got), strict=True))
        raise Wrong("still a product", "Your vector is the Kronecker product of these two.", exhibits)
    if any(compare.same(chance, 0) for chance in got):
        raise Wrong("impossible outcome", "That is no product. Now give each of the four strings a chance above 0.")


@exercise(
    "03.is_product",
    "Does the first bit split off?",
    "challenge",
    hints=[
        "If v = first ⊗ rest, then you can find both factors by adding up entries of v.",
        "The top half of v has the first bit 0. So `first` is the sums of the two halves, and `rest` is the two "
        "halves added entry by entry.",
        "Build `first` and `rest` in that way whatever v is, and return `equal(kron(first, rest), v)`.",
    ],
    takeaway="A vector splits when its halves are multiples of each other. Decision diagrams grow from this idea.",
)
def is_product(answer: Any) -> None:
    def splits(chances: Matrix) -> bool:
        return compare.same(kron(*_parts(chances)), chances)

    coin, bent, twins = vector([0.5, 0.5]), vector([0.25, 0.75]), vector([0.5, 0, 0, 0.5])
    lopsided = vector([0.125, 0.375, 0.25, 0.25])
    given = [kron(coin, coin), twins, kron(bent, coin), lopsided, basis("10"), basis("01"), kron(coin, bent)]
    given += [kron(bent, twins), kron(twins, bent), kron(coin, lopsided), kron(lopsided, basis("1"))]
    given += [vector([0.125, 0.125, 0.25, 0, 0.125, 0.125, 0, 0.25]), kron(bent, twins, coin), kron(twins, twins)]
    given += [vector([0.125, 0.125, 0.125, 0.125, 0.25, 0, 0, 0.25])]
    models: list[tuple[str, Callable[[Matrix], bool], str]] = [
        (
            "equal halves",
            lambda v: compare.same(*v.reshape(2, -1)),
            "Equal halves mean that the first bit is a fair coin. It is enough that they are in proportion.",
        ),
        ("reversed qubit order", lambda v: splits(compare.reverse_qubits(v)), "You split off the last bit."),
        ("two bits only", _independent, "That test is right for two bits. The vector can be longer."),
    ]
    mistakes = [Mistake(*model) for model in models]
    Function(answer, "v", read.boolean).agrees(splits, [(chances,) for chances in given], mistakes)
