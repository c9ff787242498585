"""Wide circuits as ADDs and QMDDs: `python -m benchmarks.diagrams`.

The target is the 250-qubit GHZ state as a QMDD in about a second and under 500 MB. Each answer is checked
against a value that is known without diagrams.
"""

from collections.abc import Callable
from fractions import Fraction

from benchmarks.measure import measure, print_table
from tutorlib import Circuit
from tutorlib.circuits import Gate
from tutorlib.circuits.families import brickwork, cluster, ghz
from tutorlib.diagrams import Diagram, quotient, state_diagram
from tutorlib.exact import sqrt


def ghz_state(qubits: int, rule: str) -> Diagram:
    made = state_diagram(ghz(qubits), rule)
    assert made.amplitude("0" * qubits) == made.amplitude("1" * qubits) == 1 / sqrt(2)
    assert made.probability("*" * qubits) == 1
    return made


def cluster_state(side: int) -> Diagram:
    """The amplitude of a string is ±2^(−n/2), with one minus for each pair of neighbours that are both 1."""
    circuit = cluster(side, side)
    made, bits = state_diagram(circuit), ("110" * side**2)[: side**2]
    flips = sum(all(bits[qubit] == "1" for qubit in gate.qubits) for gate in circuit if gate.name == "z")
    assert made.amplitude(bits) == (-1) ** flips * sqrt(Fraction(1, 2**side**2))
    return made


def rewritten_brickwork(qubits: int) -> Diagram:
    """Each CNOT is rewritten as H, CZ, H, which changes nothing."""
    circuit, gates = brickwork(qubits, 10), []
    for gate in circuit:
        turn = Gate("h", gate.targets)
        gates += [turn, Gate("z", gate.targets, gate.if_one), turn] if gate.name == "x" else [gate]
    made = quotient(circuit, Circuit(qubits, gates))
    assert made.witness() is None
    return made


TASKS: dict[str, tuple[Callable[..., Diagram], tuple[object, ...]]] = {
    "GHZ, 250 qubits, QMDD": (ghz_state, (250, "qmdd")),
    "GHZ, 250 qubits, ADD": (ghz_state, (250, "add")),
    "GHZ, 2,000 qubits, QMDD": (ghz_state, (2000, "qmdd")),
    "7×7 cluster state, QMDD": (cluster_state, (7,)),
    "U·V† of two 30-qubit Clifford+T circuits, QMDD": (rewritten_brickwork, (30,)),
}


def run(name: str) -> tuple[int, int]:
    task, arguments = TASKS[name]
    made = task(*arguments)
    return made.size, made.work


def main() -> None:
    results = ((name, measure(run, name)) for name in TASKS)
    print_table(
        ["Task", "Nodes", "Steps", "Seconds", "CPU seconds", "Peak MB"],
        ([name, *found.result, found.seconds, found.cpu_seconds, found.megabytes] for name, found in results),
    )


if __name__ == "__main__":
    main()
