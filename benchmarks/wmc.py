"""Exact amplitudes and marginals of wide brickwork Clifford+T circuits, by weighted model counting.

Each answer is checked against a matrix product state in floats, which also picks a likely outcome to ask for.
"""

import cmath
from collections.abc import Iterator

import numpy as np

from benchmarks.measure import measure, print_table
from tutorlib import Circuit, amplitude, probability
from tutorlib.circuits.families import brickwork
from tutorlib.exact import rounded

LAYERS, SEED = 7, 1


def matrix_product_state(circuit: Circuit) -> list[np.ndarray]:
    """One array per qubit, indexed (left bond, bit, right bond). A CNOT sends its control's bit along the bond."""
    sites = [np.array([1, 0], dtype=complex).reshape(1, 2, 1) for _ in range(circuit.qubits)]
    for gate in circuit:
        [q] = gate.targets
        if gate.controls:
            control, target = sites[q - 1], sites[q]
            sites[q - 1] = np.einsum("lbr,bk->lbrk", control, np.eye(2)).reshape(len(control), 2, -1)
            sites[q] = np.stack([target, target[:, ::-1]], axis=1).reshape(2 * len(target), 2, -1)
        else:
            sites[q] = np.einsum("ab,lbr->lar", np.asarray(rounded(gate.matrix)), sites[q])
    return sites


def chances_from_the_right(sites: list[np.ndarray], outcome: str) -> list[np.ndarray]:
    """Entry q is what the qubits from q on contribute to the probability of `outcome`, as a matrix over the bond."""
    parts = [np.ones((1, 1))]
    for site, bit in zip(sites[::-1], outcome[::-1], strict=True):
        parts.append(np.sum([site[:, b] @ parts[-1] @ site[:, b].conj().T for b in (0, 1) if bit in f"*{b}"], axis=0))
    return parts[::-1]


def likely_outcome(sites: list[np.ndarray]) -> tuple[str, complex]:
    """The likelier bit for each qubit in turn, and the amplitude of that outcome."""
    outcome, left = "", np.ones(1, dtype=complex)
    for site, right in zip(sites, chances_from_the_right(sites, "*" * len(sites))[1:], strict=True):
        options = [left @ site[:, bit] for bit in (0, 1)]
        zero, one = ((option @ right @ option.conj()).real for option in options)
        bit = int(one > zero * (1 + 1e-9))
        outcome, left = outcome + str(bit), options[bit]
    return outcome, complex(left[0])


def rows(qubits: int) -> Iterator[list[object]]:
    circuit = brickwork(qubits, LAYERS, SEED)
    sites = matrix_product_state(circuit)
    questions = [("amplitude", amplitude, *likely_outcome(sites))]
    outcome = questions[0][2]
    for name, partial in [
        ("marginal of two qubits", ("*" * (qubits // 2) + outcome[qubits // 2 :][:2]).ljust(qubits, "*")),
        ("marginal of every other qubit", "".join(bit + "*" for bit in outcome[::2])),
    ]:
        questions.append((name, probability, partial, chances_from_the_right(sites, partial)[0].item()))
    for name, ask, asked, wanted in questions:
        found = measure(ask, circuit, asked, "wmc")
        assert found.result != 0 and cmath.isclose(complex(found.result), wanted, rel_tol=1e-9), (name, qubits)
        yield [qubits, len(circuit), name, abs(wanted), found.seconds, found.cpu_seconds, found.megabytes]


if __name__ == "__main__":
    header = ["Qubits", "Gates", "Question", "Size of the answer", "Seconds", "CPU seconds", "MB"]
    print_table(header, [*rows(100), *rows(1000)])
