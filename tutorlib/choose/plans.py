"""The order in which to try the methods, and with what budgets. It depends on the circuit's structure alone.

A method that suits a circuit needs little work, and one that does not needs exponentially much. So each gets a small
budget before any gets a large one. The vector needs no budget, since its cost is known beforehand.
"""

from collections.abc import Iterator
from typing import NamedTuple

from tutorlib.choose.features import structure
from tutorlib.circuits import Circuit

FEW_QUBITS = 4
FEW_DOUBLINGS = 12  # of the Pauli strings, by controls, measured qubits or gates that are not Clifford
NON_CLIFFORD_PER_QUBIT = 4
MAX_VECTOR_QUBITS = 24
GATE_COST = 2**14  # the vector's work is counted in floats, and to set up a gate costs about so many
EXACT_COST = 2**10  # and so does an amplitude that is kept as an `Exact`


class Attempt(NamedTuple):
    """A method, and its budget in rows or steps. None stands for the method's own limit."""

    method: str
    budget: int | None = None


class Round(NamedTuple):
    """A budget for each method, and the work per gate at which a vector is quicker than to try them all."""

    wmc: int | None
    pauli: int | None
    qmdd: int | None
    vector: int


ROUNDS = [
    Round(wmc=2**12, pauli=2**12, qmdd=2**14, vector=2**17),
    Round(wmc=2**15, pauli=2**15, qmdd=2**17, vector=2**20),
    Round(wmc=None, pauli=None, qmdd=None, vector=2**25),
]


def plan(circuit: Circuit, question: str, measured: int) -> Iterator[Attempt]:
    """The attempts at a "probability", an "amplitude" or a "sample". Each is worked out when the last has failed."""
    qubits, gates, splitting, non_clifford = structure(circuit)
    if question == "sample":
        qubits = circuit.qubits
    if qubits <= FEW_QUBITS:
        yield Attempt("vector")
    if question != "sample" and not splitting:  # there is one path, and unit propagation follows it
        yield Attempt("wmc")
    if not non_clifford and question == "probability" and measured <= FEW_DOUBLINGS:
        yield Attempt("pauli", ROUNDS[0].pauli)
    vector = _vector_work(circuit, qubits)
    controls = max((len(gate.if_one + gate.if_zero) for gate in circuit), default=0)
    has_paulis = question == "probability" and max(controls, min(measured, non_clifford)) <= FEW_DOUBLINGS
    # Even a small diagram takes some steps per gate. For samples it has no rival but the vector, so it gets more.
    steps = (64 if question == "sample" else 8) * (gates + circuit.qubits)
    for budgets in ROUNDS:
        if vector <= budgets.vector:
            yield Attempt("vector")
        if question != "sample":
            yield Attempt("wmc", budgets.wmc)
        if has_paulis:
            yield Attempt("pauli", budgets.pauli and budgets.pauli + gates)
        yield Attempt("qmdd", budgets.qmdd and budgets.qmdd + steps)
        if not non_clifford:  # a stabiliser state has a LIMDD of one node per qubit
            yield Attempt("limdd")
    if qubits <= MAX_VECTOR_QUBITS:
        yield Attempt("vector")
    yield Attempt("wmc")
    if non_clifford <= NON_CLIFFORD_PER_QUBIT * qubits:  # past that, these two would only delay the refusal
        yield Attempt("limdd")
        if question == "probability":
            yield Attempt("pauli")


def _vector_work(circuit: Circuit, qubits: int) -> float:
    """For each gate."""
    from tutorlib.vectors.packed import order_of

    if qubits > MAX_VECTOR_QUBITS:
        return float("inf")
    return GATE_COST + (order_of(circuit) or EXACT_COST) * 2**qubits
