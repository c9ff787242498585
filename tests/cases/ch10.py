from fractions import Fraction
from functools import cache

import numpy as np

from tests.cases import Cases
from tutorlib import Circuit
from tutorlib.diagrams import diagram, join


def identity_test(alike=True, twice=False, one=False):
    def test(u):
        if not u.qubits:
            return u.entry() == 1 if one else u.entry() != 0
        a, b, c, d = (u.quadrant(row, column) for row in (0, 1) for column in (0, 1))
        return b.is_zero and c.is_zero and (a == d or not alike) and test(d) and (not twice or test(a))

    return test


def first_quadrant_only(u):
    return not u.qubits or (
        u.quadrant(0, 1).is_zero and u.quadrant(1, 0).is_zero and first_quadrant_only(u.quadrant(0, 0))
    )


def multiplier(remember=cache, transposed=False):
    @remember
    def multiply(u, f):
        if not u.qubits:
            return u.entry() * f
        halves = [f.low, f.high]
        parts = [[multiply(u.quadrant(*(c, r) if transposed else (r, c)), halves[c]) for c in (0, 1)] for r in (0, 1)]
        return join(*(first + second for first, second in parts))

    return multiply


def adder(factor=True, restore=True, zeros=True):
    known = {}

    def add(f, g):
        if zeros and g.is_zero:
            return f
        if zeros and f.is_zero:
            return g
        p = f.weight if factor else Fraction(1)
        f, g = f / p, g * (1 / p)
        if (f, g) not in known:
            known[f, g] = join(add(f.low, g.low), add(f.high, g.high)) if f.qubits else diagram([f.weight + g.weight])
        return known[f, g] * (p if restore else 1)

    return add


def shot(f, coins):
    bits = ""
    for coin in coins:
        part, low = (float(f.probability(start.ljust(f.qubits, "*"))) for start in (bits, bits + "0"))
        bits += str(int(coin >= low / part))
    return [int(bit) for bit in bits]


def shot_by_weights(f, coins):
    if not coins:
        return ""
    low, high = f.low.weight**2, f.high.weight**2
    bit = int(coins[0] >= low / (low + high))
    return str(bit) + shot_by_weights((f.low, f.high)[bit], coins[1:])


def shot_of_the_whole(f, coins, careful=True):
    bits = ""
    for coin in coins:
        low, high = (f.probability((bits + bit).ljust(f.qubits, "*")) for bit in "01")
        bits += "0" if (careful and not high) or coin < low / f.probability("*" * f.qubits) else "1"
    return bits


def reader(flip=True, late=True):
    def entry(nodes, edge, bits, level=0):
        if edge is None:
            return 0
        weight, xs, zs, name = edge
        after = [str(1 - int(bit)) if flip and q in xs else bit for q, bit in enumerate(bits)]
        sign = (-1) ** [(after if late else bits)[q] for q in zs].count("1")
        below = 1 if name == "leaf" else entry(nodes, nodes[name][int(after[level])], after, level + 1)
        return weight * sign * below

    return entry


CASES = {
    "10.matrix_nodes": Cases(
        right=[np.array([1, 2, 2, 3])],
        wrong=[("other rule", [1, 2, 2, 2]), ("zero nodes counted", (1, 2, 3, 4)), ("wrong size", [8])],
    ),
    "10.block_formula": Cases(
        right=[{(a, b, c): str(a) if b == c else None for a in (0, 1) for b in (0, 1) for c in (0, 1)}],
        wrong=[
            ("row for column", {"000": 0, "010": 1, "101": 0, "111": 1}),
            ("wrong half", {"000": 0, "011": 1, "100": 0, "111": 1}),
            ("diagonal only", {"000": 0, "111": 1}),
        ],
    ),
    "10.mass": Cases(
        right=[8 / 18],
        wrong=[("masses ignored", 0.8), ("weight not squared", Fraction(4, 14)), ("missing normalisation", 8)],
    ),
    "10.pauli_map": Cases(
        right=[Circuit(3).z(2).z(1).x(1).x(0)],
        wrong=[
            ("lost sign", Circuit(3).x(0).x(1)),
            ("reversed qubit order", Circuit(3).x(2).x(1).z(1).z(0)),
            ("entries misplaced", Circuit(3).x(0).z(2)),
            ("too many controls", Circuit(3).cnot(0, 1)),
        ],
    ),
    "10.break_floats": Cases(
        right=[np.kron(np.kron([0.1, 1], [1, 2]), [7, 1])],
        wrong=[
            ("floats still merge", [1, 2, 2, 4, 4, 8, 8, 16]),
            ("exact diagram too large", [1, 2, 3, 4, 5, 6, 7, 8]),
            ("out of range", [0] * 8),
            ("out of range", [1 / 3] * 8),
        ],
    ),
    "10.is_identity": Cases(
        right=[identity_test(), cache(lambda u: identity_test()(u))],
        wrong=[
            ("diagonal is not enough", identity_test(alike=False, twice=True)),
            ("diagonal is not enough", first_quadrant_only),
            ("zero matrix", lambda u: u.is_zero or identity_test()(u)),
            ("global phase", identity_test(one=True)),
            ("repeated work", identity_test(twice=True)),
            ("library shortcut", lambda u: u.witness() is None),
        ],
    ),
    "10.multiply": Cases(
        right=[multiplier()],
        wrong=[
            ("transposed matrix", multiplier(transposed=True)),
            ("no cache", multiplier(remember=lambda function: function)),
            ("library shortcut", lambda u, f: u @ f),
        ],
    ),
    "10.add": Cases(
        right=[adder()],
        wrong=[
            ("factor lost", adder(restore=False)),
            ("factor in the key", adder(factor=False)),
            ("zero vector", adder(zeros=False)),
            ("library shortcut", lambda f, g: f - (-g)),
        ],
    ),
    "10.sample": Cases(
        right=[shot],
        wrong=[
            ("masses ignored", shot_by_weights),
            ("share of the whole", shot_of_the_whole),
            ("share of the whole", lambda f, coins: shot_of_the_whole(f, coins, careful=False)),
        ],
    ),
    "10.read_limdd": Cases(
        right=[reader()],
        wrong=[("X ignored", reader(flip=False)), ("X and Z in the wrong order", reader(late=False))],
    ),
}
