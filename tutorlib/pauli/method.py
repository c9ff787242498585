"""`method="pauli"`: write the circuit as a formula over Pauli strings, and count its models."""

import random
from collections import Counter
from contextlib import suppress
from functools import partial
from typing import NoReturn

from tutorlib.bits import check_outcome
from tutorlib.circuits import Circuit, check_circuit
from tutorlib.circuits.simplify import drop_unseen
from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.elimination import count_by_elimination
from tutorlib.counting.sweep import MAX_ROWS, sweep
from tutorlib.errors import TooLargeError, TutorlibError, whole_number
from tutorlib.exact import Number
from tutorlib.pauli.encoding import encode_expectation, encode_outcome
from tutorlib.sampling import sample_by_marginals

FIRST_TRY = 32
"""With several measured qubits, the sweep first gets the budget divided by this, before elimination has its turn."""


def amplitude(circuit: Circuit, outcome: str) -> NoReturn:
    raise TutorlibError(
        "The Pauli method has no amplitudes. It works on the density matrix, whose Pauli strings carry no global "
        "phase, so it cannot tell an amplitude from its negative. Ask for the probability, or use method='wmc'."
    )


def probability(circuit: Circuit, outcome: str, budget: int = MAX_ROWS) -> Number:
    """`budget` limits the rows that a counter may make. Lower it to get an answer or a refusal sooner.

    >>> probability(Circuit(2).h(0).t(0).h(0), "0*", budget=10)
    1/2 + √2/4
    """
    budget = whole_number(budget, "The budget")
    measured = [qubit for qubit, bit in enumerate(check_outcome(outcome, check_circuit(circuit).qubits)) if bit != "*"]
    seen = drop_unseen(circuit, measured)
    if single := len(measured) == 1:  # the I of ½(I ± Z) always counts 1, so only the Z needs counting
        cnf = encode_expectation(seen, "".join("I" if bit == "*" else "Z" for bit in outcome), lean=True)
    else:
        cnf = encode_outcome(seen, outcome, lean=True)
    try:
        total = sweep(cnf, budget).total if single else _count(cnf, budget)
    except TooLargeError:
        raise TooLargeError(
            f"Counting Pauli strings is past its budget of {budget:,} rows. Each T, Toffoli or rotation can multiply "
            f"the strings, and each measured qubit ({len(measured)} here) doubles them. Measure fewer qubits, or try "
            "method='wmc', 'qmdd' or, up to about 20 qubits, 'vector'."
        ) from None
    result = (1 + total if "0" in outcome else 1 - total) / 2 if single else total
    return result if circuit.is_exact else min(max(float(result), 0.0), 1.0)


def _count(cnf: WeightedCNF, budget: int) -> Number:
    """The sweep suits deep circuits with few strings in play, and elimination suits wide and shallow ones."""
    with suppress(TooLargeError):
        return sweep(cnf, budget // FIRST_TRY).total
    with suppress(TooLargeError):
        return count_by_elimination(cnf, max(budget, 1))
    return sweep(cnf, budget).total


def sample(circuit: Circuit, shots: int, rng: random.Random) -> Counter[str]:
    return sample_by_marginals(partial(probability, circuit), circuit.qubits, shots, rng)
