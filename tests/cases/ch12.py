import cmath
from fractions import Fraction

import numpy as np

from tests.cases import Cases
from tutorlib.counting import WeightedCNF
from tutorlib.exact import OMEGA, sqrt
from tutorlib.logic import all_of, iff, variable, variables
from tutorlib.pauli.encoding import encode_expectation

x, z, r, x_, z_, r_, u = variables("x z r x' z' r' u")
x0, z0, x1, z1, x0_, z0_, x1_, z1_ = variables("x0 z0 x1 z1 x0' z0' x1' z1'")
W = cmath.exp(0.25j * cmath.pi)
S_LETTERS = iff(x_, x) & iff(z_, z ^ x)
CZ_LETTERS = iff(x0_, x0) & iff(x1_, x1) & iff(z0_, z0 ^ x1) & iff(z1_, z1 ^ x0)
BRANCHES = iff(x_, x) & (x | iff(z_, z))
DAGGER_SIGN = iff(r_, r ^ (x & ~z & z_))


def measurement(low=0.5, high=0.5, one=-1, fix_star=True, fix_x=True, fix_z=False):
    def answer(outcome):
        parts, weights = [], {}
        for j, bit in enumerate(outcome):
            x, z = variables(f"x{j} z{j}")
            parts += [~x] * fix_x + ([~z] * fix_star if bit == "*" else [z] * fix_z)
            if bit != "*":
                weights |= {f"¬z{j}": low, z: high * (one if bit == "1" else 1)}
        return [all_of(parts), weights]

    return answer


def encoder(sign="each", root=0.5**0.5, start=True, fix=True, same_u=False, factor=1):
    """With sign="each", every gate has a sign of its own, and bits that are copied keep their variable."""

    def answer(circuit, string):
        xs, zs = ([variable(f"{bit}{q}") for q in range(circuit.qubits)] for bit in "xz")
        parts, weights, last = [~x for x in xs] * start + [~r], {}, r
        for t, gate in enumerate(circuit):
            a, b = gate.qubits[0], gate.qubits[-1]
            new, other, minus, u = variables(f"a{t} b{t} m{t} u{t * (not same_u)}")
            if gate.name == "h":
                flip, xs[a], zs[a] = xs[a] & zs[a], zs[a], xs[a]
            elif gate.name == "t":
                parts += [xs[a] | iff(new, zs[a]), iff(u, xs[a])]
                flip, zs[a], weights[u.name] = xs[a] & zs[a] & ~new, new, root
            else:
                parts += [iff(new, xs[a] ^ xs[b]), iff(other, zs[a] ^ zs[b])]
                flip, xs[b], zs[a] = xs[a] & zs[b] & iff(xs[b], zs[a]), new, other
            parts.append(iff(minus, flip if sign == "each" else last ^ flip))
            last, weights[minus.name] = minus, 1 if sign == "none" else -1
        for q, letter in enumerate(string):
            parts += [iff(xs[q], letter in "XY"), iff(zs[q], letter in "ZY") if fix else zs[q] | ~zs[q]]
        return WeightedCNF.from_formula(all_of(parts), weights | {"~r": factor})

    return answer


CASES = {
    "12.bits": Cases(
        right=[[[1, 0, 0, 1, 1], (1, 1, 0, 0, 0), True], ("10011", "11000", "1")],
        wrong=[
            ("x and z exchanged", ("11000", "10011", 1)),
            ("reversed qubit order", ("11001", "00011", 1)),
            ("wrong bits for Y", ("00011", "01000", 1)),
            ("wrong letters", ("10010", "11000", 1)),
            ("weight for bit", ("10011", "11000", -1)),
            ("lost sign", ("10011", "11000", 0)),
        ],
    ),
    "12.phi_five": Cases(
        right=[[np.cos(np.pi / 8), 0, -1j * np.sin(np.pi / 8), 0], np.array([1 + W, 0, 1 - W, 0]) / 2],
        wrong=[
            ("T inverted", np.array([1 + 1 / W, 0, 1 - 1 / W, 0]) / 2),
            ("S for T", np.array([1 + 1j, 0, 1 - 1j, 0]) / 2),
            ("last gate missing", [1 / sqrt(2), 0, OMEGA / sqrt(2), 0]),
            ("outcomes exchanged", np.array([1 - W, 0, 1 + W, 0]) / 2),
            ("reversed qubit order", np.array([1 + W, 1 - W, 0, 0]) / 2),
            ("missing normalisation", [1 + W, 0, 1 - W, 0]),
        ],
    ),
    "12.cancel": Cases(
        right=[[["-X", 0.5], ["Y", 0.5], ["X", -(0.5**0.5) * 0.5**0.5], ["Y", Fraction(-1, 2)]]],
        wrong=[
            ("lost sign", [(letter, 0.5) for letter in "XXYY"]),
            ("T inverted", [("X", 0.5), ("X", 0.5), ("Y", 0.5), ("Y", -0.5)]),
            ("wrong start", [("X", 0.5), ("X", -0.5), ("Y", 0.5), ("Y", 0.5)]),
            ("weight forgotten", [("X", -1), ("X", -1), ("Y", 1), ("Y", -1)]),
            ("paths added", [("X", -1)]),
            ("wrong terms", [("X", -0.5), ("Y", 0.5)]),
        ],
    ),
    "12.start_state": Cases(
        right=[~(z0 | x1) & ((r & z1) | (~r & ~z1)), WeightedCNF.from_formula(~z0 & ~x1 & iff(r, z1), {"r": -1})],
        wrong=[
            ("lost sign", ~z0 & ~x1 & ~r),
            ("sign left free", ~z0 & ~x1),
            ("sign on every string", ~z0 & ~x1 & r),
            ("reversed qubit order", ~x0 & ~z1 & iff(r, z0)),
            ("identity forgotten", x0 & ~z0 & ~x1 & z1 & r),
            ("wrong state", ~x0 & ~x1 & ~r),
        ],
    ),
    "12.s_gate": Cases(
        right=[~(x ^ x_) & ~(z_ ^ z ^ x) & iff(r ^ r_, x & ~z_)],
        wrong=[
            ("lost sign", S_LETTERS & iff(r_, r)),
            ("gate inverted", S_LETTERS & iff(r_, r ^ (x & z_))),
            ("sign not handed on", S_LETTERS & iff(r_, x & z)),
            ("sign not handed on", S_LETTERS & iff(r_, r | (x & z))),
            ("free variable", iff(z_, z ^ x) & iff(r_, r ^ (x & z))),
            ("wrong letters", iff(x_, x ^ z) & iff(z_, z) & iff(r_, r)),
            ("missing model", x),
            ("missing model", x & x_ & iff(z_, ~z) & iff(r_, r ^ z)),
        ],
    ),
    "12.cz_gate": Cases(
        right=[CZ_LETTERS & iff(r_ ^ r, (x0 & ~z0 & x1 & z1) | (x0 & z0 & x1 & ~z1))],
        wrong=[
            ("lost sign", CZ_LETTERS & iff(r_, r)),
            ("sign of CNOT", CZ_LETTERS & iff(r_, r ^ (x0 & z1 & (x1 ^ ~z0)))),
            ("too many signs", CZ_LETTERS & iff(r_, r ^ (x0 & x1))),
            ("wrong sign", CZ_LETTERS & iff(r_, r ^ (x0 & x1 & iff(z0, z1)))),
        ],
    ),
    "12.t_dagger": Cases(
        right=[iff(x, x_) & (x_ | iff(z, z_)) & iff(u, x_) & iff(r, r_ ^ (x_ & z_ & ~z))],
        wrong=[
            ("gate not inverted", BRANCHES & iff(u, x) & iff(r_, r ^ (x & z & ~z_))),
            ("lost sign", BRANCHES & iff(u, x) & iff(r_, r)),
            ("weight on every string", BRANCHES & u & DAGGER_SIGN),
            ("free variable", BRANCHES & DAGGER_SIGN),
            ("wrong weight", BRANCHES & iff(u, z ^ z_) & DAGGER_SIGN),
            ("extra model", iff(x_, x) & iff(u, x) & DAGGER_SIGN),
        ],
    ),
    "12.measurement": Cases(
        right=[measurement()],
        wrong=[
            ("lost sign", measurement(one=1)),
            ("outcomes exchanged", measurement(high=-0.5)),
            ("missing normalisation", measurement(low=1, high=1)),
            ("one literal unweighted", measurement(low=1)),
            ("unmeasured qubit left free", measurement(fix_star=False)),
            ("x left free", measurement(fix_x=False)),
            ("identity forgotten", measurement(fix_z=True)),
            ("reversed qubit order", lambda outcome: measurement()(outcome[::-1])),
        ],
    ),
    "12.encoder": Cases(
        right=[encoder()],
        wrong=[
            ("lost sign", encoder(sign="none")),
            ("sign counted twice", encoder(sign="running")),
            ("weight forgotten", encoder(root=1)),
            ("weight shared", encoder(same_u=True)),
            ("start state missing", encoder(start=False)),
            ("string not fixed", encoder(fix=False)),
            ("weight not allowed", encoder(factor=0.5)),
            ("library shortcut", encode_expectation),
        ],
    ),
}
