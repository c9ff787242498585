from functools import partial

import numpy as np

from tests.cases import Cases
from tutorlib import Circuit
from tutorlib.circuits import Gate
from tutorlib.circuits.families import ghz, spread
from tutorlib.verify import optimise

FILE = "qreg q[4]; creg c[4]; h q[0]; cx q[0], q[1]; cx q[1], q[2]; cx q[2], q[3];"
WINNERS = {"A": "wmc", "B": "vector", "C": "pauli", "D": "qmdd"}


def pairs(partners):
    return Circuit(12, [gate for a, b in partners for gate in Circuit(12).h(a).cnot(a, b)])


def layer(name, qubits=6):
    return Circuit(6, [Gate(name, (q,)) for q in range(qubits)])


def busiest(circuit, crosses):
    return max(sum(crosses(gate.qubits, k) for gate in circuit) for k in range(circuit.qubits))


def shrink(circuit, turn=True, arrange=sorted, names=("x",), tail=True):
    waiting, done = list(circuit), []
    while len(waiting) >= (1 if tail else 5):
        five = waiting[:5]
        fits = len(five) == 5 and five[2].name in names and len(five[2].qubits) == 2
        sides = [arrange(gate.targets[0] for gate in side if gate.name == "h") for side in (five[:2], five[3:])]
        if fits and sides[0] == sides[1] == arrange(five[2].qubits):
            done.append(Gate("x", five[2].if_one, five[2].targets) if turn else five[2])
            del waiting[:5]
        else:
            done.append(waiting.pop(0))
    return Circuit(circuit.qubits, done)


CASES = {
    "14.memory": Cases(
        [np.floor(np.log2(1e11 / 16))],
        [("rounded up", 33), ("one byte each", 36), ("amplitudes for qubits", 6.25e9), ("wrong value", 40)],
    ),
    "14.read_file": Cases(
        [[0, 1, 0, 0, 1], "01 00 1"],
        [
            ("reversed qubit order", "10010"),
            ("registers out of order", "00011"),
            ("half a definition", "01101"),
            ("wrong value", "00000"),
        ],
    ),
    "14.mend_file": Cases(
        [FILE, ghz(4).to_qasm()],
        [
            ("file refused", FILE.replace("q[3]", "q[4]")),
            ("control and target exchanged", "qreg q[4]; h q[0]; cx q[1], q[0]; cx q[2], q[1]; cx q[3], q[2];"),
            ("wrong state", FILE.replace("cx q[2], q[3];", "")),
            ("wrong size", FILE.replace("q[4]", "q[5]")),
            ("wrong type", ghz(4)),
        ],
    ),
    "14.predict": Cases(
        [{letter.lower(): method.upper() for letter, method in WINNERS.items()}],
        [
            ("not thin", WINNERS | {"A": "qmdd", "D": "wmc"}),
            ("too wide for a vector", WINNERS | {"B": "qmdd", "D": "vector"}),
            ("too many strings", WINNERS | {"A": "pauli", "C": "wmc"}),
            ("method used twice", WINNERS | {"A": "qmdd"}),
            ("wrong size", {"A": "wmc"}),
        ],
    ),
    "14.defeat_qmdd": Cases(
        [pairs((11 - q, q) for q in range(6))],
        [
            ("too little crosses", pairs((q, q + 1) for q in range(0, 12, 2))),
            ("too few strings", ghz(12)),
            ("no entanglement", spread(12)),
            ("too many gates", spread(12).cnot(0, 1)),
            ("gate not allowed", Circuit(12).h(0, if_one=[1])),
        ],
    ),
    "14.defeat_pauli": Cases(
        [Circuit(6, [gate for q in range(6) for gate in Circuit(6).h(q).t(q)])],
        [
            ("T has no effect", layer("t") + layer("h")),
            ("only Clifford gates", layer("h") + layer("s")),
            ("too few strings", layer("h") + layer("t", 5)),
            ("entangled", ghz(6) + layer("t", 1)),
        ],
    ),
    "14.rescue_adder": Cases(
        [np.array([0, 5, 1, 6, 2, 7, 3, 8, 4, 10, 9])],
        [
            ("columns apart", list(range(11))),
            ("carries apart", [10, 4, 9, 3, 8, 2, 7, 1, 6, 0, 5]),
            ("places for wires", [0, 2, 4, 6, 8, 1, 3, 5, 7, 9, 10]),
            ("not an order", list(range(1, 12))),
        ],
    ),
    "14.busiest_cut": Cases(
        [partial(busiest, crosses=lambda qubits, k: len({q <= k for q in qubits}) == 2)],
        [
            ("wires for cuts", partial(busiest, crosses=lambda qubits, k: min(qubits) <= k <= max(qubits))),
            ("qubits not sorted", partial(busiest, crosses=lambda qubits, k: qubits[0] <= k < qubits[-1])),
            ("long gates missed", partial(busiest, crosses=lambda qubits, k: {k, k + 1} <= set(qubits))),
            ("all gates counted", lambda circuit: sum(len(gate.qubits) > 1 for gate in circuit)),
        ],
    ),
    "14.audit": Cases(
        [["c", "a"], "A, C"],
        [("one input only", {"A", "B", "C"}), ("nearly equal", "ACD"), ("global phase", {"A"}), ("claim missed", "C")],
    ),
    "14.shrink": Cases(
        [shrink, lambda circuit: optimise(shrink(circuit))],
        [
            ("CNOT not turned", partial(shrink, turn=False)),
            ("pattern missed", partial(shrink, arrange=list)),
            ("pattern missed", optimise),
            ("rule does not fit", partial(shrink, names=("x", "z"))),
            ("not equivalent", partial(shrink, tail=False)),
        ],
    ),
}
