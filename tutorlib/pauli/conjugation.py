"""What gates do in the Pauli basis: P becomes U·P·U†. Every rule is derived from the gate's matrix."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from tutorlib.bits import width_of
from tutorlib.circuits import Angle, Circuit, Gate
from tutorlib.errors import TutorlibError
from tutorlib.exact import ONE, adjoint, as_array, rounded
from tutorlib.hooks import Drawable, with_progress
from tutorlib.pauli.decomposition import decompose
from tutorlib.pauli.strings import Pauli, pauli_strings
from tutorlib.pauli.sums import MAX_TERMS, Masks, PauliSum, Term, within_budget

MAX_BRANCHING = 16  # so many budgets may be in use before equal strings are added, or by several sums together


def conjugate(operator: Any, by: Any) -> PauliSum:
    """U·P·U†, where P is a Pauli string or a sum of them, and U a circuit, a gate or a unitary matrix.

    A gate changes only the letters on its own qubits, so no large matrix is ever built.

    >>> conjugate("XZ", Circuit(2).cnot(0, 1))
    -YY
    >>> conjugate("X", Circuit(1).t(0))
    √2/2 X + √2/2 Y
    """
    return conjugate_each([operator], by)[0]


def conjugate_each(operators: Iterable[Any], by: Any) -> list[PauliSum]:
    """`conjugate` for several strings or sums at once, which share the work of looking up each gate."""
    sums = [PauliSum(operator) for operator in operators]
    circuit = Circuit(sums[0].qubits, [by]) if isinstance(by, Gate) and sums else as_circuit(by)
    for total in sums:
        if circuit.qubits != total.qubits:
            raise TutorlibError(
                f"The Pauli string has length {total.qubits}, and the circuit has width {circuit.qubits}. "
                "Give one letter per qubit, with I for a qubit that plays no part."
            )
    is_exact = circuit.is_exact and all(total.is_exact for total in sums)
    sums = sums if is_exact else [total.rounded() for total in sums]
    for number, gate in enumerate(with_progress(circuit.gates, "Gates"), 1):
        rule = _Rule(gate, circuit.qubits, is_exact)
        terms = 0
        for place, total in enumerate(sums):
            sums[place] = rule.apply(total, f"At gate {number}, the sum")
            terms += len(sums[place].terms)
            if terms > MAX_BRANCHING * MAX_TERMS:
                within_budget(terms, f"At gate {number}, the list of all images")
    return sums


class PauliAutomaton(dict[str, PauliSum], Drawable):
    """For each Pauli string, the strings that its arrows lead to, with their weights. A notebook draws it."""


def pauli_automaton(gate: Any) -> PauliAutomaton:
    """What a gate, a circuit or a unitary matrix does to each string on its qubits.

    >>> pauli_automaton(Circuit(1).h(0))
    {'I': I, 'X': Z, 'Y': -Y, 'Z': X}
    """
    circuit = as_circuit(gate)
    within_budget(4**circuit.qubits, f"The automaton of {circuit.qubits} qubits")
    strings = pauli_strings(circuit.qubits)
    return PauliAutomaton(zip(strings, conjugate_each(strings, circuit), strict=True))


def is_clifford(gate: Any) -> bool:
    """Whether a gate, a circuit as a whole or a matrix turns every Pauli string into a single one.

    Every string is a product of strings with a single X or Z, so those 2n are enough to try.

    >>> is_clifford(Circuit(1).t(0)), is_clifford(Circuit(1).t(0).t(0))
    (False, True)
    """
    circuit = as_circuit(gate)
    # Clifford gates make a Clifford circuit, however long. But so may others: T·T is S.
    return all(map(_keeps_strings, dict.fromkeys(map(as_circuit, circuit)))) or _keeps_strings(circuit)


def _keeps_strings(circuit: Circuit) -> bool:
    singles = (masks for bit in range(circuit.qubits) for masks in ((1 << bit, 0), (0, 1 << bit)))
    return all(len(conjugate(Pauli.from_masks(circuit.qubits, *masks), circuit)) == 1 for masks in singles)


def as_circuit(gate: Any) -> Circuit:
    """A circuit as it is. A matrix or a gate becomes a circuit on just its own qubits, controls first."""
    if isinstance(gate, Circuit):
        return gate
    if isinstance(gate, Gate):
        return Circuit(len(gate.qubits), [gate.moved(gate.qubits.index)])
    qubits = width_of(len(as_array(gate, 2)))
    return Circuit(qubits).unitary(gate, *range(qubits))


class _Rule:
    """One gate on wide strings: cut out the letters on its qubits, look up their image, and paste that in."""

    def __init__(self, gate: Gate, qubits: int, is_exact: bool) -> None:
        self.places = [qubits - 1 - qubit for qubit in reversed(gate.qubits)]
        self.own = sum(1 << place for place in self.places)
        self.kind = gate.name, gate.angle, gate.rows, len(gate.if_one), len(gate.if_zero), len(gate.targets), is_exact
        self.images: dict[Masks, list[Term]] = {(0, 0): [((0, 0), ONE)]}

    def apply(self, total: PauliSum, what: str) -> PauliSum:
        own, terms = self.own, []
        for (x, z), coefficient in total.terms.items():
            for (new_x, new_z), weight in self._arrows(x & own, z & own):
                terms.append(
                    ((x & ~own | new_x, z & ~own | new_z), coefficient if weight is ONE else coefficient * weight)
                )
            if len(terms) > MAX_BRANCHING * MAX_TERMS:
                within_budget(len(terms), what)
        result = PauliSum.from_masks(total.qubits, terms)
        within_budget(len(result), what)
        return result

    def _arrows(self, x: int, z: int) -> list[Term]:
        if (x, z) not in self.images:
            image = _image(*self.kind, self._cut(x), self._cut(z))
            self.images[x, z] = [((self._paste(a), self._paste(b)), weight) for (a, b), weight in image]
        return self.images[x, z]

    def _cut(self, mask: int) -> int:
        return sum((mask >> place & 1) << bit for bit, place in enumerate(self.places))

    def _paste(self, mask: int) -> int:
        return sum((mask >> bit & 1) << place for bit, place in enumerate(self.places))


@lru_cache(maxsize=4096)
def _image(
    name: str, angle: Angle | None, rows: Any, ones: int, zeros: int, targets: int, is_exact: bool, x: int, z: int
) -> list[Term]:
    """The image of the string (x, z) under a gate, both on the gate's own qubits: controls, then targets.

    With controls, the gate is I + Π ⊗ (V − I), where Π keeps the one bit string on which it fires. So only
    the small matrix V is ever multiplied out, and the work follows the number of terms in the result.
    """
    within_budget(4**targets, f"A matrix on {targets} qubits")
    v = Gate(name, tuple(range(targets)), angle=angle, rows=rows).matrix
    q = Pauli.from_masks(targets, x % 2**targets, z % 2**targets).matrix
    v, q = (v, q) if is_exact else (rounded(v), rounded(q))
    image = decompose(v @ q @ adjoint(v))
    if ones + zeros:
        width, one, before = ones + zeros + targets, ONE if is_exact else 1.0, decompose(q)
        c = PauliSum.from_masks(width, [((x >> targets << targets, z >> targets << targets), one)])
        if x >> targets:  # the letters C on the controls flip one of them, so that Π·C·Π = 0
            left, right = (_fired(decompose(part) - before, ones, zeros) for part in (v @ q, q @ adjoint(v)))
            change = left @ c + c @ right
        else:
            change = c @ _fired(image - before, ones, zeros)
        image = PauliSum.from_masks(width, [((x, z), one)]) + change
    if not is_exact:
        return [(masks, weight.real) for masks, weight in image.terms.items()]
    return [(masks, ONE if weight == 1 else weight) for masks, weight in image.terms.items()]


def _fired(change: PauliSum, ones: int, zeros: int) -> PauliSum:
    """Π ⊗ change, where Π is the product of (I − Z)/2 for `ones` controls and (I + Z)/2 for `zeros` more."""
    controls = ones + zeros
    within_budget(len(change) << controls, f"A gate with {controls} controls")
    terms = (
        ((x, z | zs << change.qubits), coefficient * (-1) ** (zs >> zeros).bit_count() / 2**controls)
        for (x, z), coefficient in change.terms.items()
        for zs in range(2**controls)
    )
    return PauliSum.from_masks(controls + change.qubits, terms)
