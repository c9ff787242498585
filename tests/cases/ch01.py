from tests.cases import Cases
from tutorlib import Circuit
from tutorlib.bits import bit_strings
from tutorlib.classical import compile_formula

COMPUTE = Circuit(7).toffoli(0, 1, 5).cnot(5, 6).cnot(2, 6).toffoli(2, 5, 6)
LOW_BIT = Circuit(5).cnot(0, 4).cnot(1, 4).cnot(2, 4)


def by_table(formula, names, clean=True, negate=False):
    """One product of literals for each row of the truth table in which the formula is true."""
    n = len(names)
    circuit = Circuit(2 * n + 2)
    for bits in bit_strings(n):
        if formula.evaluate(dict(zip(names, map(int, bits), strict=True))) != negate:
            ladder = Circuit(2 * n + 2).x(n + 1)
            for wire, bit in enumerate(bits):
                controls = {"if_one": [n + 1 + wire] + [wire] * (bit == "1"), "if_zero": [wire] * (bit == "0")}
                ladder = ladder.x(n + 2 + wire, **controls)
            circuit += ladder.cnot(2 * n + 1, n) + ladder.inverse()
    return circuit if clean else circuit.cnot(0, n + 1)


CASES = {
    "01.trace": Cases(
        right=[(0, 1, 1), "0 1 1"],
        wrong=[("reversed qubit order", "110"), ("stopped early", "010"), ("negated control misread", "111")],
    ),
    "01.or_gate": Cases(
        right=[Circuit(3).cnot(0, 2).cnot(1, 2).toffoli(0, 1, 2)],
        wrong=[
            ("exclusive or", Circuit(3).cnot(0, 2).cnot(1, 2)),
            ("result negated", Circuit(3).x(2, if_zero=[0, 1])),
            ("input changed", Circuit(3).x(0).x(1).toffoli(0, 1, 2).x(2)),
        ],
    ),
    "01.swap": Cases(
        right=[Circuit(2).cnot(1, 0).cnot(0, 1).cnot(1, 0)],
        wrong=[("one gate short", Circuit(2).cnot(0, 1).cnot(1, 0)), ("gate not allowed", Circuit(2).swap(0, 1))],
    ),
    "01.formula": Cases(
        right=[COMPUTE.toffoli(6, 3, 4)],
        wrong=[
            ("exclusive or", COMPUTE[:3].toffoli(6, 3, 4)),
            ("result negated", COMPUTE[:1].x(6, if_zero=[2, 5]).toffoli(6, 3, 4)),
            ("too many controls", Circuit(5).x(4, if_one=[0, 1, 3])),
        ],
    ),
    "01.uncompute": Cases(
        right=[COMPUTE.toffoli(6, 3, 4) + COMPUTE.inverse()],
        wrong=[
            ("ancilla left dirty", COMPUTE.toffoli(6, 3, 4) + COMPUTE),
            ("result erased", COMPUTE.toffoli(6, 3, 4) + COMPUTE.toffoli(6, 3, 4).inverse()),
        ],
    ),
    "01.is_reversible": Cases(
        right=[lambda table: int(all(bits in table.values() for bits in table))],
        wrong=[
            ("inputs for outputs", lambda table: len(set(table)) == len(table)),
            ("self-inverse for reversible", lambda table: all(table[out] == bits for bits, out in table.items())),
        ],
    ),
    "01.invert": Cases(
        right=[lambda circuit: circuit[::-1].x(0).x(0)],
        wrong=[
            ("gates in the wrong order", lambda circuit: Circuit(circuit.qubits, circuit.gates)),
            ("wrong type", lambda circuit: circuit.gates[::-1]),
            ("gate missing", lambda circuit: circuit[:0:-1]),
            ("library shortcut", lambda circuit: circuit.inverse()),
        ],
    ),
    "01.full_adder": Cases(
        right=[Circuit(5).toffoli(0, 1, 3).cnot(0, 4).cnot(1, 4).toffoli(4, 2, 3).cnot(2, 4)],
        wrong=[("carry misses a pair", LOW_BIT.toffoli(0, 1, 3)), ("wrong result", LOW_BIT)],
    ),
    "01.compile": Cases(
        right=[by_table],
        wrong=[
            ("ancilla left dirty", lambda formula, names: by_table(formula, names, clean=False)),
            ("wrong result", lambda formula, names: by_table(formula, names, negate=True)),
            ("library shortcut", compile_formula),
        ],
    ),
}
