"""How much each method has to hold in order to answer, in its own unit. The same on every computer."""

from tutorlib.bits import check_outcome
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TooLargeError, unknown, whole_number

UNITS = {
    "vector": "amplitudes",
    "paths": "paths",
    "wmc": "rows in the largest table",
    "add": "nodes",
    "qmdd": "nodes",
    "limdd": "nodes",
    "pauli": "rows in the widest table of the sweep",
}
LIMIT = 1000
STEPS = 20  # a diagram may take so many steps for each node of the limit, and for each gate and qubit


def work(circuit: Circuit, outcome: str, method: str, limit: int = LIMIT) -> int | None:
    """The size of what `method` builds for the probability of `outcome`, or None if it gives up.

    It gives up when that size is past `limit`, or when the way there takes far more steps than such a size should.
    The vector, the paths and the diagrams are those of the whole circuit's final state, whatever the outcome.

    >>> [work(Circuit(12).h(0).h(1), "0" * 12, method) for method in ("vector", "paths", "qmdd")]
    [None, 4, 12]
    """
    check_outcome(outcome, check_circuit(circuit).qubits)
    if not isinstance(method, str) or method not in UNITS:
        raise unknown("method", method, UNITS)
    limit = whole_number(limit, "The limit", 1)
    try:
        size = max(1, _size(circuit, outcome, method, limit))
    except TooLargeError:
        return None
    return size if size <= limit else None


def _size(circuit: Circuit, outcome: str, method: str, limit: int) -> int:
    from tutorlib.circuits.simplify import drop_unseen
    from tutorlib.counting.elimination import eliminate
    from tutorlib.counting.encoding import encode, encode_probability
    from tutorlib.counting.sweep import sweep
    from tutorlib.diagrams import Budget, state_diagram
    from tutorlib.diagrams.limdd import Limdd
    from tutorlib.paths import count_paths
    from tutorlib.pauli.encoding import encode_outcome

    steps = STEPS * (limit + len(circuit) * circuit.qubits)
    if method == "vector":
        return 2**circuit.qubits
    if method == "paths":
        return count_paths(circuit)
    if method == "wmc":
        cnf = encode_probability(circuit, outcome) if "*" in outcome else encode(circuit, outcome, lean=True)
        return eliminate(cnf, limit)[1]
    if method == "pauli":
        seen = drop_unseen(circuit, [qubit for qubit, bit in enumerate(outcome) if bit != "*"])
        return sweep(encode_outcome(seen, outcome, lean=True), steps).widest
    if method == "limdd":
        return Limdd.from_circuit(circuit, budget=Budget(limit, steps)).size
    return state_diagram(circuit, method, budget=Budget(limit, steps)).size
