"""Hoare triples {pre} circuit {post} over stabiliser conditions.

A condition is a list of signed Pauli strings. A state meets it if each of them leaves the state as it is.
"""

from collections.abc import Iterable

from tutorlib.circuits import Circuit, check_circuit
from tutorlib.errors import TutorlibError, brief
from tutorlib.exact import close
from tutorlib.pauli import Pauli
from tutorlib.pauli.conjugation import conjugate_each

Condition = Iterable[str | Pauli]


def strongest_postcondition(pre: Condition, circuit: Circuit) -> list[Pauli]:
    """All that is known after a Clifford circuit: if P fixes |ψ⟩, then U·P·U† fixes U|ψ⟩.

    >>> strongest_postcondition(["ZI", "IZ"], Circuit(2).h(0).cnot(0, 1))
    [Pauli('XX'), Pauli('ZZ')]
    """
    strings = _strings(pre, circuit)
    _echelon(strings)
    images = conjugate_each(strings, circuit)
    for string, image in zip(strings, images, strict=True):
        if len(image) > 1:
            raise TutorlibError(
                f"The circuit turns {string} into {image}, which is no single Pauli string. Use only Clifford gates, "
                "or propose a postcondition and test it with holds(pre, circuit, post)."
            )
    return [image.as_pauli() for image in images]


def holds(pre: Condition, circuit: Circuit, post: Condition) -> bool:
    """Whether every state that meets `pre` meets `post` after the circuit, which may have any gates.

    Take each string of `post` back through the circuit, which gives a sum. Over the states that meet `pre`, a term
    averages ±1 if `pre` forces that sign, and 0 otherwise. The sum must average 1, the most that it can. If the
    circuit has floats, that is judged to within 10⁻⁹.

    >>> holds(["-ZII", "-IZI", "IIZ"], Circuit(3).toffoli(0, 1, 2), ["-IIZ"])
    True
    >>> holds(["-ZII", "IIZ"], Circuit(3).toffoli(0, 1, 2), ["-IIZ"])
    False
    """
    rows = _echelon(_strings(pre, circuit))
    for before in conjugate_each(_strings(post, circuit), circuit.inverse()):
        average = sum(c * _sign(_reduce(Pauli.from_masks(circuit.qubits, *m), rows)) for m, c in before.terms.items())
        if not close(average, 1):
            return False
    return True


def _strings(condition: Condition, circuit: Circuit) -> list[Pauli]:
    if isinstance(condition, str) or not isinstance(condition, Iterable):
        raise TutorlibError(f'A condition is a list of Pauli strings, like ["ZZ", "-XX"], not {brief(condition)}.')
    qubits, strings = check_circuit(circuit).qubits, [Pauli(string) for string in condition]
    for string in strings:
        if string.qubits != qubits or string.power % 2:
            raise TutorlibError(f"{string} does not fit. Give {qubits} letters, one per qubit, and no factor but -.")
    return strings


def _bits(string: Pauli) -> int:
    return string.x << string.qubits | string.z


def _sign(rest: Pauli) -> int:
    """1 for I, −1 for −I, and 0 for a string with other letters."""
    return 0 if _bits(rest) else 1 - rest.power


def _reduce(string: Pauli, rows: dict[int, Pauli]) -> Pauli:
    """Gaussian elimination: multiply by the row that clears the leading bit, as long as there is one."""
    while row := rows.get(_bits(string).bit_length()):
        string *= row
    return string


def _echelon(strings: list[Pauli]) -> dict[int, Pauli]:
    """The same condition, in strings whose leading bits differ. A condition that no state meets is refused."""
    rows: dict[int, Pauli] = {}
    for string in strings:
        rest = _reduce(string, rows)
        if _sign(rest) == -1 or not all(map(string.commutes, rows.values())):
            raise TutorlibError(
                f"No state meets this precondition: {string} contradicts the strings before it. They must all "
                "commute, and no product of them may be -I."
            )
        if _bits(rest):
            rows[_bits(rest).bit_length()] = rest
    return rows
