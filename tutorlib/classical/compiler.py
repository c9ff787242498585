"""From a Boolean formula to a reversible circuit."""

from collections.abc import Sequence

from tutorlib.circuits import Circuit, Gate
from tutorlib.errors import TutorlibError
from tutorlib.logic import Formula, as_formula


def compute_formula(formula: Formula, names: Sequence[str], first_ancilla: int) -> tuple[list[Gate], int]:
    """Gates that put the value of each operator on an ancilla of its own, and the wire of the last value."""
    inputs = {name: wire for wire, name in enumerate(names)}
    gates: list[Gate] = []
    free = first_ancilla

    def wire_of(node: Formula, parts: list[int]) -> int:
        nonlocal free
        if node.op == "var":
            return inputs[node.name]
        target, free = (free,), free + 1
        distinct = tuple(dict.fromkeys(parts))
        if node.op == "and":
            gates.append(Gate("x", target, if_one=distinct))
        elif node.op in ("or", "not"):  # ¬(a ∨ b) is true when all parts are 0
            gates.append(Gate("x", target, if_zero=distinct))
        else:
            gates.extend(Gate("x", target, if_one=(part,)) for part in parts)
        if node.op in ("or", "iff", "true"):
            gates.append(Gate("x", target))
        return target[0]

    return gates, formula.fold(wire_of)


def compile_formula(formula: Formula, names: Sequence[str] | None = None) -> Circuit:
    """A circuit that flips its result wire when the formula is true, and leaves all else as it was.

    The wires are the variables (`names`, or else alphabetical order), the result, and then the ancillas.

    >>> from tutorlib.logic import variables
    >>> a, b = variables("a b")
    >>> compile_formula(a & b)
    Circuit(4).toffoli(0, 1, 3).cnot(3, 2).toffoli(0, 1, 3)
    """
    formula = as_formula(formula)
    names = formula.names if names is None else list(names)
    if len(set(names)) < len(names) or not set(formula.names) <= set(names):
        raise TutorlibError(f"`names` must list each of {formula.names} once, as strings. It is {names}.")
    result = len(names)
    gates, value = compute_formula(formula, names, first_ancilla=result + 1)
    compute = Circuit(max(result, value) + 1, gates)
    return compute.cnot(value, result) + compute.inverse()
