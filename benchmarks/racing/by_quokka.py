"""Quokka# writes the formula, and Ganak counts it. Ganak's Python binding takes real weights only.

That is every circuit in the Pauli basis, and circuits of real gates in the computational basis.
"""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pyganak
from quokka_sharp import eq
from quokka_sharp.encoding import QASM2CNF, QASMparser

REAL_GATES = {"h", "x", "z", "cx", "cz", "ccx", "swap"}


def probability(path: Path, outcome: str, computational: bool = False) -> tuple[float, str]:
    circuit = QASMparser(path)
    measured: Any = {qubit: int(bit) for qubit, bit in enumerate(outcome) if bit != "*"}
    if len(measured) == circuit.n:  # its quickest question is "allzero", which needs no inverse circuit
        for qubit in (qubit for qubit, bit in measured.items() if bit):
            circuit.add_single("x", qubit)
        measured = "allzero"
    cnf = _encode(circuit, computational)
    cnf.leftProjectAllZero()
    cnf.add_measurement(measured)
    with TemporaryDirectory(dir=path.parent) as folder:
        cnf.write_to_file(Path(folder, "formula.cnf"))
        total = _count(Path(folder, "formula.cnf"))
    return math.ldexp(total**2 if cnf.square_result else total, -cnf.power_two_normalisation), ""


def equivalence(first: Path, second: Path, computational: bool = False) -> tuple[bool, str]:
    """In the Pauli basis its linear check, which stops at the first X or Z that moves. Otherwise the trace."""
    miter, other = QASMparser(first), QASMparser(second)
    other.dagger()
    miter.append(other)
    cnf = _encode(miter, computational)
    with TemporaryDirectory(dir=first.parent) as folder:
        if computational:
            return math.isclose(abs(_count(Path(eq.identity_check(cnf, folder)))), 2**cnf.n), ""
        files = (eq.basis(qubit, is_z, cnf, folder) for qubit in range(cnf.n) for is_z in (True, False))
        return all(math.isclose(_count(Path(file)), 1) for file in files), ""


def _encode(circuit: Any, computational: bool) -> Any:
    if computational and not {gate[0] for gate in circuit.circ} <= REAL_GATES:
        raise NotImplementedError("complex weights")
    return QASM2CNF(circuit, computational_basis=computational)


def _count(path: Path) -> float:
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    clauses = [[int(word) for word in line[:-1]] for line in lines if line[0] not in ("p", "c")]
    counter = pyganak.WeightedCounter()
    # The header leaves out the variables that a measured 1 adds.
    counter.new_vars(max(int(lines[0][2]), max(abs(literal) for clause in clauses for literal in clause)))
    counter.add_clauses(clauses)
    for line in lines:
        if line[:3] == ["c", "p", "weight"]:
            counter.set_lit_weight(int(line[3]), float(line[4]))
    return counter.count()
