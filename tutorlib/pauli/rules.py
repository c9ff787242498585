"""Each gate as a formula that relates the Pauli string before it to the strings after it.

A letter is two bits (x, z): I is 00, Z is 01, X is 10 and Y is 11. The bit r says that the string has a minus
sign. A prime marks a bit after the gate. In a gate on several qubits, x0 and z0 belong to the first.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

from tutorlib.circuits import Gate
from tutorlib.errors import TooLargeError
from tutorlib.exact import Number, sqrt
from tutorlib.logic import Formula, all_of, any_of, iff, variable, variables
from tutorlib.pauli.conjugation import pauli_automaton

MAX_UNITARY_QUBITS = 3
BITS = {"I": (0, 0), "Z": (0, 1), "X": (1, 0), "Y": (1, 1)}


@dataclass(frozen=True)
class Rule:
    """A conjunction of `parts`, and the weights of the variables that the gate brings with it.

    A counter works through the parts in the order given, so a variable is decided before others depend on it.
    """

    parts: tuple[Formula, ...]
    weights: Mapping[str, Number] = field(default_factory=dict)

    @property
    def formula(self) -> Formula:
        return all_of(self.parts)


x, z, r, x_, z_, r_, u, c, s = variables("x z r x' z' r' u c s")
x0, z0, x1, z1, x2, z2, d0, d1, d2 = variables("x0 z0 x1 z1 x2 z2 d0 d1 d2")
x0_, z0_, x1_, z1_, x2_, z2_ = variables("x0' z0' x1' z1' x2' z2'")

F_X = Rule((iff(x_, x), iff(z_, z), iff(r_, r ^ z)))
F_Y = Rule((iff(x_, x), iff(z_, z), iff(r_, r ^ x ^ z)))
F_Z = Rule((iff(x_, x), iff(z_, z), iff(r_, r ^ x)))
F_H = Rule((iff(x_, z), iff(z_, x), iff(r_, r ^ (x & z))))
F_S = Rule((iff(x_, x), iff(z_, z ^ x), iff(r_, r ^ (x & z))))
F_SDG = Rule((iff(x_, x), iff(z_, z ^ x), iff(r_, r ^ (x & ~z))))
F_SWAP = Rule((iff(x0_, x1), iff(z0_, z1), iff(x1_, x0), iff(z1_, z0), iff(r_, r)))
F_CNOT = Rule(
    (iff(x0_, x0), iff(z1_, z1), iff(x1_, x1 ^ x0), iff(z0_, z0 ^ z1), iff(r_, r ^ (x0 & z1 & (x1 ^ ~z0)))),
)
F_CZ = Rule((iff(x0_, x0), iff(x1_, x1), iff(z0_, z0 ^ x1), iff(z1_, z1 ^ x0), iff(r_, r ^ (x0 & x1 & (z0 ^ z1)))))

# Where x is 1, these leave z′ free: X and Y each branch into both.
_TURN = (iff(x_, x), x | iff(z_, z))
F_T = Rule((*_TURN, iff(u, x), iff(r_, r ^ (x & z & ~z_))), {"u": 1 / sqrt(2)})
F_TDG = Rule((*_TURN, iff(u, x), iff(r_, r ^ (x & ~z & z_))), {"u": 1 / sqrt(2)})
_PHASE = (*_TURN, iff(c, x & iff(z_, z)), iff(s, z_ ^ z), iff(r_, r ^ (x & z & ~z_)))

# Z with two controls. Unless x is 000, a string becomes four, of weight ±½. They differ from it in the z bits
# that d marks, for each d that shares an even number of ones with x. The variables m each carry a further sign.
_m0, _m1, _m2, _m = variables("m0 m1 m2 m")
F_CCZ = Rule(
    (
        *(iff(x0_, x0), iff(x1_, x1), iff(x2_, x2), iff(u, x0 | x1 | x2)),
        *(u | ~d0, u | ~d1, u | ~d2, ~((x0 & d0) ^ (x1 & d1) ^ (x2 & d2))),
        *(iff(z0_, z0 ^ d0), iff(z1_, z1 ^ d1), iff(z2_, z2 ^ d2)),
        *(iff(_m0, x0 & d0 & z0_), iff(_m1, x1 & d1 & z1_), iff(_m2, x2 & d2 & z2_), iff(_m, (x0 & d0) | (x1 & d1))),
        iff(r_, r ^ ((d0 | d1 | d2) & ~(d0 ^ d1 ^ d2))),
    ),
    {"u": Fraction(1, 2), "m0": -1, "m1": -1, "m2": -1, "m": -1},
)

RULES = {  # by name and number of controls
    ("x", 0): F_X,
    ("y", 0): F_Y,
    ("z", 0): F_Z,
    ("h", 0): F_H,
    ("s", 0): F_S,
    ("sdg", 0): F_SDG,
    ("t", 0): F_T,
    ("tdg", 0): F_TDG,
    ("swap", 0): F_SWAP,
    ("x", 1): F_CNOT,
    ("z", 1): F_CZ,
    ("z", 2): F_CCZ,
}


def rule_of(gate: Gate) -> Rule:
    """The rule of a gate of the kinds that `tutorlib.circuits.decompose.decompose` leaves."""
    if gate.angle is not None:  # X becomes cos·X + sin·Y, and Y becomes cos·Y − sin·X
        return Rule(_PHASE, {"c": gate.angle.cos(), "s": gate.angle.sin()})
    if gate.rows is not None:
        return _from_automaton(gate.moved(gate.qubits.index), gate.is_exact)
    return RULES[gate.name, len(gate.if_one)]


def bit_names(qubits: int, prime: str = "") -> list[str]:
    """The variables of a rule's letters: x and z of its first qubit, then of its second, and so on."""
    return [f"{bit}{at if qubits > 1 else ''}{prime}" for at in range(qubits) for bit in "xz"]


@lru_cache(maxsize=64)
def _from_automaton(gate: Gate, is_exact: bool) -> Rule:
    """A clause against each arrow that the gate's Pauli automaton lacks, and a weight for each that it has.

    `is_exact` keeps two gates apart in the cache that differ only in that, as 0.5 and ½ do.
    """
    qubits = len(gate.qubits)
    if qubits > MAX_UNITARY_QUBITS:
        raise TooLargeError(
            f"The Pauli formula of the gate {gate.label} would need 16^{qubits} cases. A gate of your own may act on "
            f"{MAX_UNITARY_QUBITS} qubits, where all its controls count as one. Split it up, or try method='wmc'."
        )
    atoms = [variable(name) for name in bit_names(qubits, "'") + bit_names(qubits)]
    automaton = {string: dict(image) for string, image in pauli_automaton(gate).items()}
    forbidden, weighing, weights = [], [], {}
    for before, image in automaton.items():
        for after in automaton:
            bits = [bit for letter in after + before for bit in BITS[letter]]
            cube = [atom if bit else ~atom for atom, bit in zip(atoms, bits, strict=True)]
            elsewhere = any_of(~atom if bit else atom for atom, bit in zip(atoms, bits, strict=True))
            if after not in image:
                forbidden.append(elsewhere)
            elif image[after] != 1:
                taken = variable(before + after)
                weights[taken.name] = image[after].real
                weighing += [~taken | literal for literal in cube] + [taken | elsewhere]
    return Rule((*forbidden, *weighing, iff(r_, r)), weights)
