"""MQT Core's decision diagrams, and MQT QCEC. Level i of a diagram is qubit i, so qubit 0 is at the bottom."""

from pathlib import Path

import numpy as np
from mqt import qcec
from mqt.core import dd
from mqt.core.ir import QuantumComputation


def probability(path: Path, outcome: str) -> tuple[float, str]:
    circuit = QuantumComputation.from_qasm(str(path))
    package = dd.DDPackage(circuit.num_qubits)
    state = dd.simulate(circuit, package.zero_state(circuit.num_qubits), package)
    if "*" not in outcome:
        return abs(state.get_amplitude(circuit.num_qubits, outcome)) ** 2, ""
    part = state
    for qubit, bit in enumerate(outcome):
        if bit != "*":
            projector = np.diag([bit == "0", bit == "1"]).astype(complex)
            part = package.matrix_vector_multiply(package.single_qubit_gate(projector, qubit), part)
    return package.inner_product(state, part).real, ""


def equivalence(first: Path, second: Path) -> tuple[bool, str]:
    verdict = qcec.verify(str(first), str(second)).equivalence.name
    if verdict not in ("equivalent", "equivalent_up_to_global_phase", "not_equivalent"):
        raise ValueError(f"no firm verdict: {verdict}")
    return verdict != "not_equivalent", ""
