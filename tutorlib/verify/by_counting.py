"""`method="wmc"`: count the trace of the miter. Its size is 2ⁿ just when the circuits are equivalent."""

from tutorlib.circuits import Circuit
from tutorlib.counting.elimination import MAX_ROWS, count_by_elimination
from tutorlib.counting.encoding import encode_trace
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number, abs2
from tutorlib.hooks import with_progress
from tutorlib.verify.witness import gap, miter, probe

QUICK_ROWS = 2**12


def _mean(circuit: Circuit, inputs: str, max_rows: int) -> Number:
    """The average of the diagonal entries ⟨b|C|b⟩ over the b that match `inputs`."""
    return count_by_elimination(encode_trace(circuit, inputs), max_rows) / 2 ** inputs.count("*")


def difference(a: Circuit, b: Circuit, max_rows: int = MAX_ROWS) -> str | None:
    """An input on which the circuits differ, or None.

    An average of entries has size 1 only if they are all the same phase. So fix one qubit after another, and keep
    a half whose average falls short. If neither does, the halves have two different phases. Where the
    trace needs large tables, a few single inputs are tried before it.

    >>> difference(Circuit(2).cz(0, 1), Circuit(2))
    '1+'
    """
    both = miter(a, b)
    used = {q for gate in both for q in gate.qubits}
    inputs = "".join("*" if q in used else "0" for q in range(both.qubits))
    try:
        mean = _mean(both, inputs, min(max_rows, QUICK_ROWS))
    except TooLargeError:
        if max_rows <= QUICK_ROWS:
            raise
        if letters := refute(a, b, max_rows):
            return letters
        mean = _mean(both, inputs, max_rows)
    if not gap(abs2(mean), 1):
        return None
    if gap(abs2(_mean(both, zeros := "0" * both.qubits, max_rows)), 1):  # most faults show on any input
        return zeros
    for _ in with_progress(used, "Finding a witness"):
        low = _mean(both, inputs.replace("*", "0", 1), max_rows)
        means = {"0": low, "1": 2 * mean - low}
        shortfalls = {bit: gap(abs2(half), 1) for bit, half in means.items()}
        if not any(shortfalls.values()):
            return inputs.replace("*", "+", 1).replace("*", "0")
        bit = max(shortfalls, key=shortfalls.__getitem__)
        inputs, mean = inputs.replace("*", bit, 1), means[bit]
    return inputs


def refute(a: Circuit, b: Circuit, max_rows: int = QUICK_ROWS) -> str | None:
    """Count a few single entries of the diagonal. With the input fixed, the tables are far smaller."""
    both = miter(a, b)
    return probe(lambda bits: _mean(both, bits, max_rows), both.qubits)
