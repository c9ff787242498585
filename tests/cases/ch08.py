from functools import partial
from itertools import product

from tests.cases import Cases
from tutorlib import Circuit, amplitude, probability
from tutorlib.circuits import Gate
from tutorlib.counting import WeightedCNF, encode
from tutorlib.exact import sqrt
from tutorlib.logic import iff, variables

s = 1 / sqrt(2)
x, y, z, x_, y_, z_, h, x0, y0, x4, y4 = variables("x y z x' y' z' h x0 y0 x4 y4")
weighted = WeightedCNF.from_formula
H_WEIGHTS = {"h": -s, "~h": s}


def rows_ruled_out(formula, names):
    """One full clause for each assignment that is no model."""
    rows = product((0, 1), repeat=len(names))
    false = [bits for bits in rows if not formula.evaluate(dict(zip(names, bits, strict=True)))]
    return [[-k if bit else k for k, bit in enumerate(bits, 1)] for bits in false]


toffoli = partial(rows_ruled_out, names=["x", "y", "z", "z'"])
cnot = partial(rows_ruled_out, names=["x", "y", "x'", "y'"])


def gate_formula(u, zeros=True, defined=True):
    """Floats, clauses by hand, and no helper for an entry 0."""
    names, clauses, weights = ["x'", "x"], [], {}
    for row, column in product((0, 1), repeat=2):
        a, b = (1 if row else -1), (2 if column else -2)
        if u[row, column] == 0:
            clauses += [[-a, -b]] * zeros
            continue
        names.append(f"w{row}{column}")
        clauses += [[-len(names), a], [-len(names), b]] + [[len(names), -a, -b]] * defined
        weights[len(names)] = float(u[row, column])
    return WeightedCNF(names, clauses, weights)


def wide(outcome="1" + "0" * 99, triples=98):
    spread = Circuit(100, [Gate("h", (q,)) for q in range(100)])
    signs = Circuit(100, [Gate("z", (q,), (q + 1, q + 2)) for q in range(triples)])
    return amplitude(spread + signs + spread, outcome, method="wmc")


def my_encode(circuit, outcome, minus=-1, scale=2**-0.5, multiply=True, start=True, copies=False, idle=True):
    n = circuit.qubits
    now, weights = list(range(1, n + 1)), {}
    clauses = [[-wire] for wire in now] * start
    for gate in circuit:
        [q], old = gate.targets, now[gate.targets[0]]
        if gate.name == "z":
            weights[old] = -weights.get(old, 1) if multiply else -1
            continue
        n = now[q] = new = n + 1
        if gate.name == "h":
            n += 1
            clauses += [[-n, old], [-n, new], [n, -old, -new]]
            weights |= {n: minus * scale, -n: scale}
        else:
            off = [-now[control] for control in gate.if_one]
            clauses += [[*off, old, new], [*off, -old, -new]]
            clauses += [[-c, sign * old, -sign * new] for c in off for sign in (1, -1)] * idle
        for other in range(circuit.qubits * copies):
            n += 1
            clauses += [[now[other], -n], [-now[other], n]]
            now[other] = n
    clauses += [[wire if bit == "1" else -wire] for wire, bit in zip(now, outcome, strict=True)]
    return WeightedCNF([f"v{k}" for k in range(n)], clauses, weights)


def success(circuit, clauses, back=True, moment=None, signs=True, end=True):
    whole = circuit + circuit.inverse() if back else circuit
    cnf = encode(whole, "0" * circuit.qubits if back and end else None)
    t = len(circuit) if moment is None else moment
    moved = [[cnf.literal("~" * (k < 0 and signs) + f"q{abs(k) - 1}_{t}") for k in clause] for clause in clauses]
    return WeightedCNF(cnf.names, moved + list(cnf.clauses), {k: float(w) for k, w in cnf.weights.items()})


WIDE = wide()

CASES = {
    "08.bell_state": Cases(
        right=[
            WeightedCNF(["y", "x"], [[1, -2], [-1, 2]], {1: 0.5**0.5, -2: 0.5**0.5}),
            weighted(iff(x, y), {"y": -s, "~y": -s}),
        ],
        wrong=[
            ("weight counted twice", weighted(iff(x, y), {"x": s, "~x": s, "y": s, "~y": s})),
            ("missing normalisation", weighted(iff(x, y))),
            ("one literal weighted", weighted(iff(x, y), {"x": s})),
            ("extra model", weighted(x ^ y, {"x": s, "~x": s})),
            ("lost sign", weighted(iff(x, y), {"x": -s, "~x": s})),
            ("extra variable", weighted(iff(x, y) & h, {"h": s})),
            ("wrong type", iff(x, y)),
        ],
    ),
    "08.outcome_01": Cases(
        right=[[~(x4 | ~y4), 0, 0.0], (["~x4", "y4"], 0, 0), ((~x4, y4), 0, 0)],
        wrong=[
            ("reversed qubit order", (x4 & ~y4, 2, 0)),
            ("wrong moment", (~x0 & y0, 0, 0)),
            ("clause for cube", (~x4 | y4, 0, 0)),
            ("cancelling models", (~x4 & y4, 2, 0)),
            ("outcome ignored", (~x4 & y4, 4, 0)),
            ("wrong value", (~x4 & y4, 0, 1)),
        ],
    ),
    "08.misprint": Cases(
        right=[{(1, 1, 0), (0, 1, 1)}],
        wrong=[
            ("missing witness", ["110"]),
            ("no witness", ["011", "110", "111"]),
            ("one gate only", ["011", "111"]),
            ("outputs for inputs", ["010", "110"]),
        ],
    ),
    "08.toffoli": Cases(
        right=[{(-4, -3, -2, -1), (4, 3, -2, -1), (-4, 3, 2), (4, -3, 2), (-4, 3, 1), (4, -3, 1)}],
        wrong=[
            ("too many clauses", toffoli(iff(z_, z ^ (x & y)))),
            ("misprint", toffoli(iff(z_, z ^ (y & z)))),
            ("target overwritten", [[-4, 1], [-4, 2], [4, -1, -2]]),
            ("either control", toffoli(iff(z_, z ^ (x | y)))),
            ("negated controls", toffoli(iff(z_, z ^ ~(x | y)))),
            ("idle case forgotten", [[-1, -2, 3, 4], [-1, -2, -3, -4]]),
        ],
    ),
    "08.not_then_h": Cases(
        right=[weighted(iff(h, x | ~x_), {"h": 0.5**0.5, "~h": -(0.5**0.5)}), weighted(iff(h, ~x & x_), H_WEIGHTS)],
        wrong=[
            ("gate ignored", weighted(iff(h, x & x_), H_WEIGHTS)),
            ("gates multiplied in the wrong order", weighted(iff(h, x & ~x_), H_WEIGHTS)),
            ("weights exchanged", weighted(iff(h, ~x & x_), {"h": s, "~h": -s})),
            ("one literal weighted", weighted(iff(h, ~x & x_), {"h": -s})),
            ("helper not fixed", weighted(~h | (~x & x_), H_WEIGHTS)),
            ("missing model", weighted(iff(x_, ~x) & iff(h, x_), H_WEIGHTS)),
            (
                "too many clauses",
                WeightedCNF(["x", "x'", "h"], rows_ruled_out(iff(h, ~x & x_), ["x", "x'", "h"]), {3: -s, -3: s}),
            ),
        ],
    ),
    "08.cnot": Cases(
        right=[[(2, -3, 4), (-2, -3, -4), (1, 2, -4), (1, -2, 4), (-1, 3)]],
        wrong=[
            ("too many clauses", [[1, -3], [-1, 3], [1, 2, -4], [1, -2, 4], [-1, 2, 4], [-1, -2, -4]]),
            ("half a copy", [[1, -3], [1, 2, -4], [1, -2, 4], [-1, 2, 4], [-1, -2, -4]]),
            ("control not copied", cnot(iff(y_, y ^ x))),
            ("control and target exchanged", cnot(iff(y_, y) & iff(x_, x ^ y))),
            ("negated control", cnot(iff(x_, x) & (y_ ^ y ^ x))),
        ],
    ),
    "08.any_gate": Cases(
        right=[gate_formula],
        wrong=[
            ("transposed matrix", lambda u: gate_formula(u.T)),
            ("zero entry allowed", partial(gate_formula, zeros=False)),
            ("probability for amplitude", lambda u: gate_formula(u * u)),
            ("helper not fixed", partial(gate_formula, defined=False)),
            ("library shortcut", lambda u: encode(Circuit(1).unitary(u, 0))),
        ],
    ),
    "08.hundred_qubits": Cases(
        right=[float(WIDE), WIDE.as_fraction()],
        wrong=[
            ("probability for amplitude", WIDE**2),
            ("other outcome", wide("0" * 100)),
            ("off by one", wide(triples=97)),
            ("gate ignored", 0),
            ("gate ignored", 2.0**-50),
            ("lost sign", -WIDE),
        ],
    ),
    "08.encoder": Cases(
        right=[my_encode],
        wrong=[
            ("lost sign", partial(my_encode, minus=1)),
            ("missing normalisation", partial(my_encode, scale=1)),
            ("weight overwritten", partial(my_encode, multiply=False)),
            ("ends not fixed", partial(my_encode, start=False)),
            ("not lean", partial(my_encode, copies=True)),
            ("extra model", partial(my_encode, idle=False)),
            ("missing model", lambda circuit, outcome: my_encode(circuit, outcome[::-1])),
            ("library shortcut", partial(encode, lean=True)),
        ],
    ),
    "08.success": Cases(
        right=[success],
        wrong=[
            ("amplitude for probability", partial(success, back=False)),
            ("wrong moment", partial(success, moment=0)),
            ("lost sign", partial(success, signs=False)),
            ("clauses ignored", lambda circuit, clauses: success(circuit, [])),
            ("wrong count", partial(success, end=False)),
            ("library shortcut", lambda circuit, clauses: WeightedCNF(["p"], [[1]], {1: probability(circuit, "1***")})),
        ],
    ),
}
