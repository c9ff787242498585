"""Oracles for formulas in conjunctive normal form, and Grover's search (chapter 05).

A formula is a list of clauses, as python-sat takes it. The literal 3 is the third variable, and -3 is its negation.
The wires are the variables (variable k on wire k − 1), then the result wire, and then the ancillas.
"""

import numbers
from collections.abc import Iterable

from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import Gate
from tutorlib.errors import TooLargeError, TutorlibError, brief, whole_number

__all__ = ["bit_oracle", "diffuser", "grover", "grover_iteration", "phase_oracle", "to_toffoli"]

Clauses = Iterable[Iterable[int]]

MAX_VARIABLES = 10_000
MAX_GATES = 200_000


def bit_oracle(clauses: Clauses, variables: int | None = None) -> Circuit:
    """Flips the result wire if the inputs satisfy every clause. The ancillas start and end at 0.

    `variables` is needed only if the last variables appear in no clause.

    >>> bit_oracle([[1], [-1, 2]])
    Circuit(4).x(3, if_one=[0], if_zero=[1]).x(2, if_one=[0], if_zero=[3]).x(3, if_one=[0], if_zero=[1])
    """
    listed, result = read_clauses(clauses, variables)
    can_fail = [clause for clause in map(set, listed) if not _has_opposites(clause)]
    units = {literal for clause in can_fail if len(clause) == 1 for literal in clause}
    longer = [clause for clause in can_fail if len(clause) > 1]
    if not all(can_fail) or _has_opposites(units):  # an empty clause, or x ∧ ¬x: the result never flips
        return Circuit(result + 1)
    _within_budget(2 * len(longer) + 1, "This oracle", "Use fewer clauses, or hand the formula to python-sat.")
    # An ancilla becomes 1 if its clause fails. A clause of one literal needs none: it is a control by itself.
    failed = range(result + 1, result + 1 + len(longer))
    detect = [_flip(wire, [-literal for literal in clause]) for wire, clause in zip(failed, longer, strict=True)]
    none_failed = _flip(result, [*units, *(-(wire + 1) for wire in failed)])
    return Circuit(failed.stop, [*detect, none_failed, *reversed(detect)])


def phase_oracle(clauses: Clauses, variables: int | None = None) -> Circuit:
    """Flips the sign of every solution. The result wire and the ancillas start and end at 0.

    >>> phase_oracle([[1], [2]])
    Circuit(3).x(2).h(2).toffoli(0, 1, 2).h(2).x(2)
    """
    listed, variables = read_clauses(clauses, variables)
    return _kick_back(bit_oracle(listed, variables), variables)


def diffuser(variables: int) -> Circuit:
    """Sends each amplitude a to 2·mean − a. It has one more wire, which starts and ends at 0.

    Between two layers of H, it flips the sign of every string but 0…0.
    """
    spread = _spread(_count(variables), variables + 1)
    any_one = Circuit(variables + 1).x(variables, if_zero=range(variables)).x(variables)
    return spread + _kick_back(any_one, variables) + spread


def grover_iteration(clauses: Clauses, variables: int | None = None) -> Circuit:
    """The phase oracle, and then the diffuser."""
    listed, variables = read_clauses(clauses, variables)
    mark = phase_oracle(listed, variables)
    return mark + Circuit(mark.qubits, diffuser(variables))


def grover(clauses: Clauses, iterations: int, variables: int | None = None) -> Circuit:
    """H on each variable's wire, and then so many of Grover's iterations.

    >>> from tutorlib import probability
    >>> probability(grover([[1], [-1, 2], [-1, -2, 3]], iterations=2), "111***")
    121/128
    """
    listed, variables = read_clauses(clauses, variables)
    iteration, iterations = grover_iteration(listed, variables), whole_number(iterations, "The number of iterations")
    advice = "Take fewer iterations, or find a solution with python-sat."
    _within_budget(variables + iterations * len(iteration), "This search", advice)
    return _spread(variables, iteration.qubits) + Circuit(iteration.qubits, iteration.gates * iterations)


def to_toffoli(circuit: Circuit) -> Circuit:
    """The same circuit in H, Toffoli, CNOT and NOT, without negated controls.

    It takes H without controls, and X and Z with any. For a gate with k > 2 controls it adds k − 2 ancillas below
    the other wires. They start and end at 0, so all gates share them.

    >>> to_toffoli(Circuit(4).x(3, if_one=[0, 1, 2]))
    Circuit(5).toffoli(0, 1, 4).toffoli(4, 2, 3).toffoli(0, 1, 4)
    """
    for gate in check_circuit(circuit):
        if gate.name not in ("x", "z") and (gate.name != "h" or gate.controls):
            raise TutorlibError(f"to_toffoli cannot rewrite {gate!r}. Use x and z with any controls, and h with none.")
    size = sum(max(2 * len(gate.controls) - 3, 1) + 2 * len(gate.if_zero) + 2 * (gate.name == "z") for gate in circuit)
    _within_budget(size, "In Toffoli + H, this circuit", "Every method takes many controls, so simulate it as it is.")
    rewritten = {gate: _rewrite(gate, circuit.qubits) for gate in set(circuit)}
    ancillas = max([0, *(len(gate.controls) - 2 for gate in rewritten)])
    return Circuit(circuit.qubits + ancillas, [part for gate in circuit for part in rewritten[gate]])


def _rewrite(gate: Gate, first_ancilla: int) -> list[Gate]:
    """A ladder: each Toffoli gate ANDs one more control onto a fresh ancilla, until two controls are left."""
    if gate.name == "h":
        return [gate]
    before = [Gate("x", (wire,)) for wire in gate.if_zero]
    if gate.name == "z":  # Z = H·X·H
        before.append(Gate("h", gate.targets))
    controls = list(gate.controls)
    so_far = controls[:1]
    for ancilla, control in enumerate(controls[1:-1], first_ancilla):
        before.append(Gate("x", (ancilla,), (*so_far, control)))
        so_far = [ancilla]
    return [*before, Gate("x", gate.targets, (*so_far, *controls[1:][-1:])), *reversed(before)]


def read_clauses(clauses: Clauses, variables: int | None = None) -> tuple[list[list[int]], int]:
    """The clauses as lists of ints, and the number of variables."""
    listed = [[_literal(item) for item in _items(clause, "a clause")] for clause in _items(clauses, "a formula")]
    highest = max((abs(literal) for clause in listed for literal in clause), default=0)
    variables = _count(highest if variables is None else variables)
    if variables < highest:
        raise TutorlibError(f"A clause mentions variable {highest}, but there are only {variables}. Give more.")
    return listed, variables


def _items(value: object, what: str) -> Iterable[object]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise TutorlibError(f"{brief(value)} is not {what}. Write a list of lists of literals, like [[1], [-1, 2]].")
    return value


def _literal(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value == 0:
        raise TutorlibError(
            f"{brief(value)} is not a literal. Number the variables from 1, and write -2 for the negation of 2."
        )
    return int(value)


def _count(variables: int) -> int:
    if whole_number(variables, "The number of variables") > MAX_VARIABLES:
        raise TooLargeError(
            f"{variables:,} variables are past the limit of {MAX_VARIABLES:,}. Each number up to the highest gets a "
            "wire, so number the variables 1, 2, 3, … without gaps, or hand the formula to python-sat."
        )
    return int(variables)


def _within_budget(gates: int, what: str, advice: str) -> None:
    if gates > MAX_GATES:
        raise TooLargeError(f"{what} has {gates:,} gates, and the limit is {MAX_GATES:,}. {advice}")


def _has_opposites(literals: set[int]) -> bool:
    return any(-literal in literals for literal in literals)


def _flip(target: int, literals: Iterable[int]) -> Gate:
    """A NOT that fires if all the literals are true."""
    ordered = sorted(literals, key=abs)
    return Gate("x", (target,), tuple(k - 1 for k in ordered if k > 0), tuple(-k - 1 for k in ordered if k < 0))


def _spread(variables: int, qubits: int) -> Circuit:
    return Circuit(qubits, [Gate("h", (wire,)) for wire in range(variables)])


def _kick_back(oracle: Circuit, result: int) -> Circuit:
    """With the result wire in (|0⟩ − |1⟩)/√2, to flip it is to flip the sign."""
    minus = Circuit(oracle.qubits).x(result).h(result)
    return minus + oracle + minus.inverse()
