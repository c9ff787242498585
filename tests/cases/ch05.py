import math
from fractions import Fraction

import numpy as np
import sympy
from pysat.formula import CNF

from tests.cases import Cases
from tutorlib import Circuit
from tutorlib.bits import bit_strings
from tutorlib.circuits import oracles
from tutorlib.vectors import ket, state

EVEN, ZEROS = np.ones(8) / 8**0.5, np.eye(8)[0]
START = Circuit(6).h(0).h(1).h(2)
ORACLE = oracles.bit_oracle([[1], [-1, 2], [-1, -2, 3]])
HALFWAY, FINAL = state(START + ORACLE[:3]), state(START + ORACLE)
INPUTS = Circuit(4).h(0).h(1).h(2)


def oracle(clauses, n, *, uncompute=True, tidy=True, sign=1, empty_is_true=False, absolute=False, every=False):
    """Each ancilla holds its clause, and not the negation. The keywords put the usual mistakes in."""
    if tidy:
        clauses = [set(clause) for clause in clauses if not any(-k in clause for k in clause)]
    if every:
        clauses = [[k] for clause in clauses for k in clause]
    compute = Circuit(n + 1 + len(clauses))
    for ancilla, clause in enumerate(clauses, n + 1):
        ones, zeros = ([abs(k) - 1 for k in clause if (absolute or sign * k > 0) == side] for side in (False, True))
        if clause or not empty_is_true:
            compute = compute.x(ancilla, if_one=ones, if_zero=zeros)
        compute = compute.x(ancilla)
    circuit = compute.x(n, if_one=range(n + 1, compute.qubits))
    return circuit + compute.inverse() if uncompute else circuit


def gate_per_solution(clauses, n):
    circuit = Circuit(n + 1)
    for bits in bit_strings(n):
        if all(any((bits[abs(k) - 1] == "1") == (k > 0) for k in clause) for clause in clauses):
            ones, zeros = ([wire for wire in range(n) if bits[wire] == bit] for bit in "10")
            circuit = circuit.x(n, if_one=ones, if_zero=zeros)
    return circuit


def layer(name, n):
    return Circuit(n, [gate for wire in range(n) for gate in getattr(Circuit(n), name)(wire)])


def flip_ones(n):
    return Circuit(n).h(n - 1).x(n - 1, if_one=range(n - 1)).h(n - 1)


def between(name, middle):
    return layer(name, middle.qubits) + middle + layer(name, middle.qubits)


def climb(n, m):
    def chance(k):
        return math.sin((2 * k + 1) * math.asin((m / 2**n) ** 0.5)) ** 2

    return next(k for k in range(2**n) if chance(k + 1) < chance(k))


def peak(n, m):
    return math.pi / 4 / math.asin(math.sqrt(m / 2**n))


def rungs(k):
    """The rung at the target, and the ladder that leads up to it."""
    ladder = Circuit(2 * k - 1).toffoli(0, 1, k + 1)
    for j in range(2, k - 1):
        ladder = ladder.toffoli(j, k + j - 1, k + j)
    return Circuit(2 * k - 1).toffoli(k - 1, 2 * k - 2, k), ladder


def down_and_up(k, restore=True):
    top, ladder = rungs(k)
    sweep = ladder[1:].inverse() + ladder
    return top + sweep + top + sweep if restore else top + sweep + top


def clean_ladder(k):
    top, ladder = rungs(k)
    return ladder + top + ladder.inverse()


CASES = {
    "05.write_cnf": Cases(
        right=[[[3], [1, 2]], CNF(from_clauses=[[3], [2, 1]]), ({3, -1}, (1, 2), (1, 3), np.array([3, 2]))],
        wrong=[
            ("implication reversed", [[1, 2], [1, 3], [2, 3], [1, -3]]),
            ("condition missing", [[1, 2], [1, 3], [2, 3]]),
            ("at least one", [[1, 2, 3], [-1, 3]]),
            ("signs exchanged", [[-3], [-1, -2]]),
            ("solutions for clauses", [[-1, 2, 3], [1, -2, 3], [1, 2, 3]]),
            ("solution ruled out", [[3], [1]]),
            ("too many solutions", [[3]]),
            ("counted from zero", [[2], [0, 1]]),
            ("extra variable", [[4]]),
            ("wrong type", [1, 2, 3]),
        ],
    ),
    "05.superposition": Cases(
        right=[[list(EVEN), -np.kron(EVEN, ZEROS)]],
        wrong=[
            ("reversed qubit order", (EVEN, np.kron(ZEROS, EVEN))),
            ("gate on every wire", (EVEN, np.kron(EVEN, EVEN))),
            ("probability for amplitude", (EVEN**2, ZEROS)),
            ("missing normalisation", ([1] * 8, ZEROS)),
            ("wrong size", (EVEN, EVEN)),
        ],
    ),
    "05.oracle_state": Cases(
        right=[[np.array(HALFWAY, dtype=float), np.array(FINAL, dtype=float)]],
        wrong=[
            ("ancillas hold the clauses", (state(START + ORACLE[:3].x(4).x(5)), FINAL)),
            ("uncomputed too early", (FINAL, FINAL)),
            ("off by one", (state(START + ORACLE[:2]), FINAL)),
            ("result wire last", (state(START + ORACLE[:3].swap(3, 4).swap(4, 5)), FINAL)),
            ("ancilla left dirty", (HALFWAY, HALFWAY)),
            ("result uncomputed", (HALFWAY, state(START))),
            ("only the solution", (HALFWAY, ket("111100"))),
            ("missing normalisation", (HALFWAY * 4, FINAL)),
            ("wrong ket", (state(START + ORACLE[1:3]), FINAL)),
        ],
    ),
    "05.one_iteration": Cases(
        right=[math.sin(3 * math.asin((5 / 16) ** 0.5)) ** 2, sympy.Rational(245, 256)],
        wrong=[
            ("one solution only", Fraction(49, 256)),
            ("amplitude for probability", 7 / 16),
            ("squared too late", (35 / 16) ** 2),
            ("mean taken too early", 45 / 16),
            ("factor two forgotten", 605 / 1024),
            ("diffuser forgotten", 5 / 16),
            ("lost sign", 5 / 256),
            ("other outcome", 11 / 256),
        ],
    ),
    "05.dirty_ancilla": Cases(
        right=[0.625],
        wrong=[
            ("ancilla ignored", 1),
            ("no interference", 0.25),
            ("one branch only", Fraction(9, 16)),
            ("one branch only", Fraction(1, 16)),
            ("amplitude for probability", 0.75),
        ],
    ),
    "05.kickback": Cases(
        right=[[INPUTS.h(3).z(3), INPUTS.h(3)], (INPUTS.z(0).x(3).h(3), INPUTS.x(0))],
        wrong=[
            ("no kickback", (INPUTS, INPUTS)),
            ("result wire in plus", (INPUTS.h(3), INPUTS)),
            ("no superposition", (Circuit(4).x(3).h(3), INPUTS)),
            ("signs not read", (INPUTS.x(3).h(3), Circuit(4))),
            ("wrong outcome", (INPUTS.x(3).h(3), INPUTS.x(1))),
        ],
    ),
    "05.cnf_oracle": Cases(
        right=[oracle],
        wrong=[
            ("ancilla left dirty", lambda clauses, n: oracle(clauses, n, uncompute=False)),
            ("controls exchanged", lambda clauses, n: oracle(clauses, n, sign=-1)),
            ("signs ignored", lambda clauses, n: oracle(clauses, n, absolute=True)),
            ("and for or", lambda clauses, n: oracle(clauses, n, every=True)),
            ("variable twice in a clause", lambda clauses, n: oracle(clauses, n, tidy=False)),
            ("empty case", lambda clauses, n: oracle(clauses, n, empty_is_true=True)),
            ("too many gates", gate_per_solution),
            ("library shortcut", lambda clauses, n: oracles.bit_oracle(clauses, n)),
        ],
    ),
    "05.diffuser": Cases(
        right=[lambda n: between("h", between("x", flip_ones(n)))],
        wrong=[
            ("wrong string flipped", lambda n: between("h", flip_ones(n))),
            ("Hadamards missing", lambda n: between("x", flip_ones(n))),
            ("Hadamards missing", lambda n: layer("h", n) + between("x", flip_ones(n))),
            ("controls missing", lambda n: between("h", layer("z", n))),
            ("wrong matrix", lambda n: layer("h", n)),
            ("wrong size", lambda n: layer("h", n + 1)),
            ("library shortcut", lambda n: oracles.diffuser(n)),
        ],
    ),
    "05.best_iterations": Cases(
        right=[climb, lambda n, m: np.floor(peak(n, m))],
        wrong=[
            ("estimate for exact value", lambda n, m: round(math.pi / 4 * math.sqrt(2**n / m))),
            ("estimate for exact value", lambda n, m: int(math.pi / 4 * math.sqrt(2**n / m))),
            ("start angle forgotten", lambda n, m: round(peak(n, m))),
            ("rounded down", lambda n, m: int(peak(n, m) - 0.5)),
            ("off by one", lambda n, m: climb(n, m) + 1),
            ("solutions ignored", lambda n, m: climb(n, 1)),
        ],
    ),
    "05.borrowed_wires": Cases(
        right=[down_and_up],
        wrong=[
            ("ancilla assumed clean", clean_ladder),
            ("borrowed wire changed", lambda k: down_and_up(k, restore=False)),
            ("too many controls", lambda k: Circuit(2 * k - 1).x(k, if_one=range(k))),
            ("wrong result", lambda k: Circuit(2 * k - 1).toffoli(0, 1, k)),
        ],
    ),
}
