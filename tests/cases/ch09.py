from fractions import Fraction
from functools import cache
from itertools import count, product

import numpy as np

from tests.cases import Cases
from tutorlib.diagrams import diagram, join

BIG = 2**30 - 1
KEPT = {}


def evbdd(entries, take=lambda a: a, subtract=True, table=None, root_offset=True, skip=False):
    table, row, names = {} if table is None else table, [(entry, "leaf") for entry in entries], count(len(table or ()))
    while len(row) > 1:
        pairs, row = zip(row[::2], row[1::2], strict=True), []
        for (a, low), (b, high) in pairs:
            key = ((a - take(a), low), (b - take(a) * subtract, high))
            row.append((a, low) if skip and key[0] == key[1] else (take(a), table.setdefault(key, next(names))))
    return [row[0][0] * root_offset, row[0][1]], table


def likeliest(root, nodes, size=abs):
    best = {root: (1.0, ())}
    while "leaf" not in best:
        ways = [
            (to, (value * size(weight), (*bits, bit)))
            for name, (value, bits) in best.items()
            for bit, (weight, to) in enumerate(nodes[name])
            if to
        ]
        best = dict(sorted(ways, key=lambda way: way[1]))
    return best["leaf"][1]


def greedy(root, nodes):
    if root == "leaf":
        return ""
    low, high = nodes[root]
    return "1" + greedy(high[1], nodes) if abs(high[0]) > abs(low[0]) else "0" + greedy(low[1], nodes)


def every_path(root, nodes):
    def ways(name):
        if name == "leaf":
            return [(1, "")]
        edges = zip("01", nodes[name], strict=True)
        return [(abs(float(w)) * v, bit + bits) for bit, (w, to) in edges if to for v, bits in ways(to)]

    return max(ways(root))[1]


def by_rows(n, k):
    zero, row = diagram([0.0]), [diagram([float(ones == 0)]) for ones in range(k + 1)]
    for _ in range(n):
        zero, row = join(zero, zero), [join(low, high) for low, high in zip(row, [zero, *row], strict=False)]
    return row[k]


@cache
def at_least(n, k):
    return join(at_least(n - 1, k), at_least(n - 1, k - 1)) if n else diagram([int(k <= 0)])


CASES = {
    "09.read": Cases(
        right=[np.array([-5.0, -42.0, 0.0])],
        wrong=[
            ("root weight forgotten", [-2.5, -21, 0]),
            ("weights added", [7.5, 7, 0]),
            ("reversed qubit order", [-6, -42, 0]),
            ("missing edge ignored", [-5, -42, -6]),
            ("lost sign", [5, -42, 0]),
        ],
    ),
    "09.normalise": Cases(
        right=[np.array([[4, 1, 1.5], [-2, 1, -4], [-5, 0, 1]])],
        wrong=[
            ("not normalised", [(2, 2, 3), (-2, 1, -4), (-5, 0, 1)]),
            ("high edge not divided", [(4, 1, 6), (-2, 1, 8), (-5, 0, 1)]),
            ("sign left behind", [(4, 1, 1.5), (2, -1, 4), (5, 0, -1)]),
            ("factor zero", [(4, 1, 1.5), (-2, 1, -4), (0, 1, -5)]),
            ("vector changed", [(4, 1, Fraction(2, 3)), (-2, 1, -4), (-5, 0, 1)]),
        ],
    ),
    "09.add_counts": Cases(
        right=[(7.0, 3, 1073741823, 30)],
        wrong=[
            ("leaves counted", [15, 4, 2**31 - 1, 31]),
            ("zero nodes counted", [7, 5, BIG, 30]),
            ("levels skipped", [7, 1, BIG, 0]),
            ("one level only", [7, 3, 2**29, 30]),
        ],
    ),
    "09.qmdd_counts": Cases(
        right=[np.array([7, 3, BIG, 30])],
        wrong=[
            ("leaves counted", [7, 4, BIG, 31]),
            ("multiples merged", [7, 3, 30, 30]),
            ("nothing merged", [7, 3, BIG, BIG]),
        ],
    ),
    "09.affine": Cases(
        right=[[2**k + 1 for k in range(8)], 0.1 * 3.0 ** np.arange(8) + 0.7],
        wrong=[
            ("AADD too large", [k**3 + 1 for k in range(8)]),
            ("QMDD merges", [2**k for k in range(8)]),
            ("EVBDD merges", range(8)),
        ],
    ),
    "09.order": Cases(
        right=[(1, 4, 7, 2, 5, 0, 6, 3), [6, 3, 0, 5, 2, 7, 1, 4]],
        wrong=[
            ("diagram too large", range(8)),
            ("levels for qubits", [2, 7, 4, 0, 6, 3, 1, 5]),
            ("not an order", range(1, 9)),
        ],
    ),
    "09.unique_table": Cases(
        right=[evbdd],
        wrong=[
            ("not normalised", lambda entries: evbdd(entries, take=lambda a: 0)),
            ("vector changed", lambda entries: evbdd(entries, subtract=False)),
            ("offset lost", lambda entries: evbdd(entries, root_offset=False)),
            ("levels skipped", lambda entries: evbdd(entries, skip=True)),
            ("spare nodes", lambda entries: evbdd(entries, table=KEPT)),
            ("library shortcut", lambda entries: diagram(entries, "evbdd")),
        ],
    ),
    "09.likeliest": Cases(
        right=[likeliest],
        wrong=[
            ("greedy choice", greedy),
            ("lost sign", lambda root, nodes: likeliest(root, nodes, size=float)),
            ("reversed qubit order", lambda root, nodes: likeliest(root, nodes)[::-1]),
            ("no cache", every_path),
        ],
    ),
    "09.exactly": Cases(
        right=[by_rows],
        wrong=[
            ("low and high exchanged", lambda n, k: by_rows(n, n - k)),
            ("at least k", at_least),
            ("too much work", lambda n, k: diagram([int(sum(bits) == k) for bits in product((0, 1), repeat=n)])),
            ("other rule", lambda n, k: diagram([1, 0], "add")),
        ],
    ),
}
