import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import count, pairwise

import sympy

from tests.cases import Cases
from tutorlib import Circuit, amplitude
from tutorlib.bits import bit_strings
from tutorlib.exact import sqrt
from tutorlib.paths import count_paths, edges, paths

UPPER, LOWER = ["00", "00", "00", "01", "11", "11"], ["00", "10", "11", "11", "01", "11"]
FRESH_SEEDS = count()


def weights(circuit, states, missing=0):
    return [float(edges(gate, a).get(b, missing)) for gate, (a, b) in zip(circuit, pairwise(states), strict=True)]


def listed(circuit, start):
    found = [(start, 1)]
    for gate in circuit:
        found = [(after, weight * edge) for bits, weight in found for after, edge in edges(gate, bits).items()]
    return found


def total(circuit, start, end):
    return sum(weight for bits, weight in listed(circuit, start) if bits == end)


def zeros(circuit):
    return "0" * circuit.qubits


def count_backwards(circuit, end):
    counts = Counter([end])
    for gate in circuit.inverse():
        counts = sum((Counter(dict.fromkeys(edges(gate, bits), n)) for bits, n in counts.items()), Counter())
    return counts[zeros(circuit)]


def count_one_by_one(circuit, end):
    """It calls `edges` seldom, and still follows every path."""
    leaving, gates = cache(lambda k, bits: edges(circuit[k], bits)), len(circuit)

    def onwards(k, bits):
        return int(bits == end) if k == gates else sum(onwards(k + 1, after) for after in leaving(k, bits))

    return onwards(0, zeros(circuit))


def over_all_strings(circuit, start, end):
    if not circuit.gates:
        return int(start == end)
    leaving, strings = edges(circuit[0], start), (f"{k:0{len(start)}b}" for k in range(2 ** len(start)))
    return sum(leaving[bits] * total(circuit[1:], bits, end) for bits in strings if bits in leaving)


def draw(chance, n, rng, divide=True):
    bits = ""
    for _ in range(n):
        given = chance(bits.ljust(n, "*")) if divide else 1
        bits += "1" if rng.random() * given < chance((bits + "1").ljust(n, "*")) else "0"
    return bits


def draw_independently(chance, n, rng):
    return [int(rng.random() < chance("*" * k + "1" + "*" * (n - k - 1))) for k in range(n)]


def draw_from_all(chance, n, rng):
    strings = (format(k, f"0{n}b") for k in range(2**n))
    return rng.choices(bit_strings(3), [chance(bits) for bits in strings])[0]


def meet(circuit, end, back=Circuit.inverse):
    half = (len(circuit) + 1) // 2
    second = listed(back(circuit[half:]), end)
    return sum(a * b for here, a in listed(circuit[:half], zeros(circuit)) for there, b in second if here == there)


CASES = {
    "06.weigh": Cases(
        right=[-(2**-1.5), -sympy.sqrt(2) / 4],
        wrong=[
            ("lost sign", sqrt(2) / 4),
            ("weights added", -1 / sqrt(2)),
            ("probability for amplitude", 0.125),
            ("all paths summed", amplitude(Circuit(2).h(0).cnot(0, 1).h(1).z(0).h(0), "11")),
            ("wrong size of weight", -0.125),
        ],
    ),
    "06.list_paths": Cases(
        right=[
            {tuple(LOWER), tuple(UPPER)},
            [" → ".join(UPPER), " ".join(LOWER)],
            list(paths(Circuit(2).h(0).cnot(0, 1).h(1).cnot(1, 0).h(0), "11")),
        ],
        wrong=[
            ("no such edge", [UPPER, ["00", "10", "11", "11", "10", "11"]]),
            ("no such edge", [["00", "01", "01", "01", "11", "11"]]),
            ("path missing", [UPPER]),
            ("path missing", []),
            ("path repeated", [UPPER, UPPER]),
            ("wrong length", [UPPER[1:], LOWER[1:]]),
            ("wrong start", [["10", *UPPER[1:]]]),
            ("wrong end", [UPPER, LOWER, [*UPPER[:-1], "01"]]),
        ],
    ),
    "06.marginal": Cases(
        right=[0.25],
        wrong=[("squared too early", Fraction(1, 2)), ("squared too late", 0), ("lost sign", 0.75)],
    ),
    "06.cancel": Cases(
        right=[Circuit(3).cnot(0, 1).z(1).cnot(0, 1).x(2), Circuit(3).z(0, if_zero=[1]).z(1, if_zero=[0])],
        wrong=[
            ("partly cancelled", Circuit(3).cz(0, 1)),
            ("no signs", Circuit(3).x(0).x(1)),
            ("reversed qubit order", Circuit(3).z(1).z(2)),
            ("wrong outcome", Circuit(3).z(2)),
            ("gate not allowed", Circuit(3).h(0).x(0).h(0).z(1)),
        ],
    ),
    "06.path_weight": Cases(
        right=[lambda circuit, states: math.prod(weights(circuit, states))],
        wrong=[
            ("weights added", lambda circuit, states: sum(weights(circuit, states))),
            ("missing edge skipped", lambda circuit, states: math.prod(weights(circuit, states, 1))),
            ("off by one", lambda circuit, states: math.prod(weights(circuit, states)[:-1])),
            ("transposed matrix", lambda circuit, states: math.prod(weights(circuit[::-1], states[::-1]))),
        ],
    ),
    "06.path_sum": Cases(
        right=[total],
        wrong=[
            ("start ignored", lambda circuit, start, end: total(circuit, zeros(circuit), end)),
            ("transposed matrix", lambda circuit, start, end: total(circuit, end, start)),
            ("paths overwritten", lambda circuit, start, end: dict(listed(circuit, start)).get(end, 0)),
            ("end ignored", lambda circuit, start, end: sum(weight for _, weight in listed(circuit, start))),
            ("too much work", over_all_strings),
            ("library shortcut", lambda circuit, start, end: sum(p.weight for p in paths(circuit, end, start=start))),
        ],
    ),
    "06.count_paths": Cases(
        right=[count_backwards],
        wrong=[
            ("too much work", lambda circuit, end: sum(bits == end for bits, _ in listed(circuit, zeros(circuit)))),
            ("too much work", count_one_by_one),
            ("end ignored", lambda circuit, end: 2 ** sum(gate.name == "h" for gate in circuit)),
            ("paths overwritten", lambda circuit, end: min(count_backwards(circuit, end), 1)),
            ("library shortcut", count_paths),
        ],
    ),
    "06.sample": Cases(
        right=[draw],
        wrong=[
            ("independent bits", draw_independently),
            ("not conditioned", lambda chance, n, rng: draw(chance, n, rng, divide=False)),
            ("reversed qubit order", lambda chance, n, rng: draw(chance, n, rng)[::-1]),
            ("own randomness", lambda chance, n, rng: draw(chance, n, random.Random(next(FRESH_SEEDS)))),
            ("too much work", draw_from_all),
        ],
    ),
    "06.both_ends": Cases(
        right=[meet],
        wrong=[
            ("too much work", lambda circuit, end: total(circuit, zeros(circuit), end)),
            ("gate not inverted", lambda c, end: meet(c, end, lambda part: part[::-1])),
            ("probability for amplitude", lambda circuit, end: meet(circuit, end) ** 2),
        ],
    ),
}
