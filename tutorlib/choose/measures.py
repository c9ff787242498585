"""How much each method has to hold in order to answer, in its own unit. The same on every computer."""

from typing import Any

from tutorlib.bits import check_outcome
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.circuits.simplify import drop_unseen
from tutorlib.errors import TooLargeError, unknown, whole_number

UNITS = {
    "vector": "amplitudes",
    "paths": "paths",
    "wmc": "rows",
    "add": "nodes",
    "qmdd": "nodes",
    "limdd": "nodes",
    "pauli": "rows",
}
LIMIT = 256


def work(circuit: Circuit, outcome: str, method: str, limit: int = LIMIT) -> int | None:
    """The largest thing that `method` builds on its way to the probability of `outcome`, or None past `limit`.

    That is the vector, the list of all paths, a counter's largest table, or the largest diagram after any gate.
    Only the two counters, "wmc" and "pauli", make use of the outcome.

    >>> [work(Circuit(12).h(0).h(1), "0" * 12, method) for method in ("vector", "paths", "qmdd")]
    [None, 4, 12]
    """
    check_outcome(outcome, check_circuit(circuit).qubits)
    if not isinstance(method, str) or method not in UNITS:
        raise unknown("method", method, UNITS)
    limit = whole_number(limit, "The limit", 1)
    try:
        size = (
            _most_nodes(circuit, method, limit) if UNITS[method] == "nodes" else _size(circuit, outcome, method, limit)
        )
    except TooLargeError:
        return None
    return max(size, 1) if size <= limit else None


def _size(circuit: Circuit, outcome: str, method: str, limit: int) -> int:
    from tutorlib.counting.elimination import eliminate
    from tutorlib.counting.encoding import encode, encode_probability
    from tutorlib.counting.sweep import sweep
    from tutorlib.paths import count_paths
    from tutorlib.pauli.encoding import encode_outcome

    if method == "vector":
        return 2**circuit.qubits
    if method == "paths":
        return count_paths(circuit)
    if method == "wmc":
        cnf = encode_probability(circuit, outcome) if "*" in outcome else encode(circuit, outcome, lean=True)
        return eliminate(cnf, limit)[1]
    seen = drop_unseen(circuit, [qubit for qubit, bit in enumerate(outcome) if bit != "*"])
    return sweep(encode_outcome(seen, outcome, lean=True), limit * (len(seen) + circuit.qubits)).widest


def _most_nodes(circuit: Circuit, method: str, limit: int) -> int:
    from tutorlib.diagrams import state_diagram
    from tutorlib.diagrams.limdd import Limdd

    start = circuit[:0] if circuit.is_exact else Circuit(circuit.qubits).p(1.0, 0)  # |0…0⟩, on floats if need be
    state: Any = Limdd.from_circuit(start) if method == "limdd" else state_diagram(start, method)
    most = state.size
    for at in range(len(circuit)):
        if most > limit:
            break
        state = state.apply(circuit[at : at + 1])
        most = max(most, state.size)
    return most
