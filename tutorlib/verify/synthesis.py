"""Shortest CNOT and Clifford circuits, by asking a SAT solver: do k gates suffice? for k = 0, 1, 2, …

A Clifford circuit is fixed by what it makes of a single X or Z on each qubit. The formula follows those strings
through k steps, in the bits of chapter 12. At each step, one variable per allowed gate says that it is the one.
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, count, permutations, product

from pysat.solvers import Solver

from tutorlib.circuits import Circuit, Gate, check_circuit
from tutorlib.counting.enumeration import CONFLICTS_PER_TURN
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.hooks import with_progress
from tutorlib.pauli import Pauli
from tutorlib.pauli.conjugation import conjugate_each
from tutorlib.pauli.rules import rule_of
from tutorlib.verify.rotations import single

MAX_QUBITS = 8
MAX_CONFLICTS = 60_000

Bit = tuple[str, int]  # ("x", qubit), ("z", qubit), or the sign ("r", 0)
Row = dict[Bit, int]  # the bits of one string


def shortest_cnot(circuit: Circuit, line: bool = False) -> Circuit:
    """An equivalent circuit of as few CNOTs as possible. With `line`, only neighbours may share a gate.

    >>> len(shortest_cnot(Circuit(2).swap(0, 1)))
    3
    """
    rows, n = _rows(circuit), circuit.qubits
    for (start, end), own in zip(rows, "x" * n + "z" * n, strict=True):
        if any(value for (kind, _), value in end.items() if kind != own):
            raise TutorlibError("No circuit of CNOT gates alone does what this one does. Try shortest_clifford.")
        for bit in [bit for bit in start if bit[0] != "x"]:  # for CNOTs, the x bits say it all
            del start[bit], end[bit]
    return _search(n, rows[:n], _cnots(n, line))


def shortest_clifford(circuit: Circuit, line: bool = False) -> Circuit:
    """An equivalent circuit of as few H, S and CNOT gates as possible, up to a global phase.

    >>> shortest_clifford(Circuit(2).cz(0, 1).h(1))
    Circuit(2).h(1).cnot(0, 1)
    """
    rows, n = _rows(circuit), circuit.qubits
    return _search(n, rows, [Gate(name, (q,)) for name in "hs" for q in range(n)] + _cnots(n, line))


def _cnots(qubits: int, line: bool) -> list[Gate]:
    return [Gate("x", (t,), (c,)) for c, t in permutations(range(qubits), 2) if not line or abs(c - t) == 1]


def _rows(circuit: Circuit) -> list[tuple[Row, Row]]:
    """Each single X, then each single Z, before and after the circuit."""
    n = check_circuit(circuit).qubits
    if n > MAX_QUBITS:
        raise TooLargeError(f"{n} qubits are past the limit of {MAX_QUBITS} for a shortest circuit. Try optimise.")
    starts = [single(letter, q, n) for letter in "XZ" for q in range(n)]
    images = conjugate_each(starts, circuit)
    if any(len(image) > 1 for image in images):
        raise TutorlibError("This is no Clifford circuit, so H, S and CNOT cannot make it. Try optimise.")

    def row(string: Pauli) -> Row:
        masks = {"x": string.x, "z": string.z}
        return {(k, q): masks[k] >> (n - 1 - q) & 1 for k in masks for q in range(n)} | {("r", 0): string.power // 2}

    return [(row(start), row(image.as_pauli())) for start, image in zip(starts, images, strict=True)]


@cache
def _updates(gate: Gate) -> dict[Bit, list[tuple[Row, int]]]:
    """For each bit that a gate can change, a truth table: from the bits that it depends on to its new value."""

    def bit(name: str) -> Bit:
        return (name[0], 0 if name[0] == "r" else gate.qubits[int(name[1:].strip("'") or 0)])

    updates = {}
    for new, formula in (part.parts for part in rule_of(gate).parts):  # each part is new ⇔ formula
        cases = [dict(zip(formula.names, v, strict=True)) for v in product((0, 1), repeat=len(formula.names))]
        if list(map(bit, formula.names)) != [bit(new.name)]:
            updates[bit(new.name)] = [({bit(k): v for k, v in c.items()}, formula.evaluate(c)) for c in cases]
    return updates


def _step(before: Row, after: Row, choices: dict[Gate, int]) -> Iterator[list[int]]:
    """The clauses that take one string through the chosen gate. Here a row holds the variable of each bit."""
    for bit in before:
        changers = {gate: chosen for gate, chosen in choices.items() if bit in _updates(gate)}
        yield [*changers.values(), before[bit], -after[bit]]
        yield [*changers.values(), -before[bit], after[bit]]
        for gate, chosen in changers.items():
            for case, value in _updates(gate)[bit]:
                yield [-chosen, *(-each for each in _literals(before, case)), *_literals(after, {bit: value})]


def _literals(variables: Row, values: Row) -> list[int]:
    return [variables[bit] if value else -variables[bit] for bit, value in values.items()]


def _search(qubits: int, rows: list[tuple[Row, Row]], moves: list[Gate]) -> Circuit:
    fresh = count(1).__next__
    now = [{bit: fresh() for bit in start} for start, _ in rows]
    steps: list[dict[Gate, int]] = []
    with Solver(name="glucose4") as solver:
        for variables, (start, _) in zip(now, rows, strict=True):
            solver.append_formula([[literal] for literal in _literals(variables, start)])
        for _ in with_progress(range(MAX_CONFLICTS // CONFLICTS_PER_TURN), "Solving"):
            while True:
                goal = [each for row, (_, end) in zip(now, rows, strict=True) for each in _literals(row, end)]
                solver.conf_budget(CONFLICTS_PER_TURN)
                if (found := solver.solve_limited(goal)) is None:
                    break
                if found:
                    true = set(solver.get_model())
                    return Circuit(qubits, [gate for step in steps for gate in step if step[gate] in true])
                steps.append({gate: fresh() for gate in moves})
                solver.append_formula(_one_gate(steps))
                for at, before in enumerate(now):
                    now[at] = {bit: fresh() for bit in before}
                    solver.append_formula(_step(before, now[at], steps[-1]))
    raise TooLargeError(
        f"The shortest circuit has {len(steps)} gates or more, and the solver has spent its budget of "
        f"{MAX_CONFLICTS:,} conflicts. Shorten one small part of the circuit at a time, or use optimise."
    )


def _one_gate(steps: list[dict[Gate, int]]) -> Iterator[list[int]]:
    """The last step has exactly one gate. Of two gates in a row that share no qubit, only one order is tried."""
    yield list(steps[-1].values())
    for first, second in combinations(steps[-1], 2):
        yield [-steps[-1][first], -steps[-1][second]]
        if len(steps) > 1 and set(first.qubits).isdisjoint(second.qubits):
            yield [-steps[-2][second], -steps[-1][first]]
