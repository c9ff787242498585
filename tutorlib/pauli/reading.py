"""From models back to Pauli strings."""

from collections.abc import Mapping
from typing import NamedTuple

from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.enumeration import Model, model_weight, models
from tutorlib.errors import TooLargeError, TutorlibError
from tutorlib.exact import Number
from tutorlib.logic import Formula, as_formula
from tutorlib.pauli.rules import BITS, bit_names

MAX_MODELS = 2**12
LETTERS = {bits: letter for letter, bits in BITS.items()}


class Term(NamedTuple):
    """A model, the string that it spells, and its weight, in which the sign is included."""

    string: str
    weight: Number
    model: Model


def terms(cnf: WeightedCNF, qubits: int, prime: str = "") -> list[Term]:
    """Each model as a term, in alphabetical order. The letters are read from x0, z0, x1, …, or from x and z.

    >>> from tutorlib import Circuit
    >>> from tutorlib.pauli.encoding import encode
    >>> [term[:2] for term in terms(encode(Circuit(1).x(0)), 1)]
    [('I', 1), ('Z', -1)]
    """
    names = bit_names(qubits, prime) if "x0" not in cnf.names or qubits > 1 else [f"x0{prime}", f"z0{prime}"]
    if missing := [name for name in names if name not in cnf.names]:
        raise TutorlibError(f"This formula has no variable {missing[0]}, so its models spell no Pauli string.")
    found = []
    for model in models(cnf):
        found.append(Term(string_of(model, names), model_weight(cnf, model), model))
        if len(found) > MAX_MODELS:
            raise TooLargeError(f"There are more than {MAX_MODELS:,} terms to list. Fix some variables, or count.")
    return sorted(found, key=lambda term: (term.string, *term.model.values()))


def string_of(model: Model, names: list[str]) -> str:
    """The letters that a model gives to `names`, which are the x and z of each qubit in turn."""
    return "".join(LETTERS[model[x], model[z]] for x, z in zip(names[::2], names[1::2], strict=True))


def images(formula: Formula, qubits: int, weights: Mapping[str, Number] | None = None) -> dict[str, list[Term]]:
    """What a gate's formula makes of each string, such as "X" or "-X". A string without a model is left out.

    >>> from tutorlib.pauli.rules import F_H
    >>> [term[:2] for term in images(F_H.formula, 1)["Y"]]
    [('Y', -1)]
    """
    before = bit_names(qubits)
    names = dict.fromkeys([*before, "r", *bit_names(qubits, "'"), "r'", *as_formula(formula).names, *(weights or {})])
    cnf = WeightedCNF.from_formula(formula, {"r'": -1, **(weights or {})}, list(names))
    found: dict[str, list[Term]] = {}
    for term in terms(cnf, qubits, "'"):
        found.setdefault("-" * term.model["r"] + string_of(term.model, before), []).append(term)
    return found
