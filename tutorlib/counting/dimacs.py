"""Weighted DIMACS, the text format of the Model Counting Competition, which real counters read.

    c t wmc                  the task: weighted model counting
    p cnf 2 1                2 variables and 1 clause
    c p weight 1 0.25 0      the literal 1 weighs 0.25
    c p weight -1 2/3 0
    1 -2 0                   a clause, ended by 0

Any other line that starts with c is a comment. A weight is a decimal or a fraction, so the format cannot hold
an irrational weight such as 1/√2 without rounding, nor a complex weight at all. It has no names for variables.
"""

import json
from decimal import Decimal
from fractions import Fraction

from tutorlib.counting.cnf import WeightedCNF, as_cnf
from tutorlib.errors import InexactError, TooLargeError, TutorlibError
from tutorlib.exact import Exact

MAX_DIGITS = 4_000


def to_dimacs(cnf: WeightedCNF, rounded: bool = False) -> str:
    """The text of a file for a model counter. The names go in comments, from which `from_dimacs` gets them back.

    An irrational weight is refused, unless `rounded` asks for every weight as the nearest float. A complex weight
    is always refused. Counters differ over a literal without a weight, so both literals of a variable get one.

    >>> print(to_dimacs(WeightedCNF(["a"], [[1]], {-1: Fraction(1, 4)})), end="")
    c t wmc
    p cnf 1 1
    c variable 1 "a"
    c p weight 1 1 0
    c p weight -1 0.25 0
    1 0
    """
    cnf = as_cnf(cnf)
    lines = ["c t wmc" if cnf.weights else "c t mc", f"p cnf {len(cnf.names)} {len(cnf.clauses)}"]
    lines += [f"c variable {k} {json.dumps(name)}" for k, name in enumerate(cnf.names, 1)]
    for k in sorted(set(map(abs, cnf.weights))):
        lines += [f"c p weight {literal} {_write_weight(cnf, literal, rounded)} 0" for literal in (k, -k)]
    lines += [" ".join(map(str, (*clause, 0))) for clause in cnf.clauses]
    return "\n".join(lines) + "\n"


def _write_weight(cnf: WeightedCNF, literal: int, rounded: bool) -> str:
    weight, name = cnf.weight(literal), cnf.spell(literal)
    if weight.imag:
        raise TutorlibError(
            f"W({name}) = {weight} is complex, and DIMACS holds only real weights. Count this formula with "
            "tutorlib's count. For a circuit, the Pauli encoding of chapter 12 has real weights."
        )
    if isinstance(weight, Exact) and not rounded:
        if not weight.is_rational:
            raise InexactError(
                f"W({name}) = {weight} is irrational, and DIMACS holds only decimals and fractions. "
                "Write to_dimacs(cnf, rounded=True) to round the weights to about 16 digits."
            )
        fraction = weight.as_fraction()
        if max(abs(fraction.numerator), fraction.denominator) < 10 ** (MAX_DIGITS // 2 - 1):
            return _decimal(fraction) if 10**20 % fraction.denominator == 0 else str(fraction)
    elif not weight or Fraction(1, 2**1074) <= abs(weight) < 2**1024 - 2**970:  # the range of a float
        return _decimal(Fraction(repr(float(weight.real))))
    raise TooLargeError(f"W({name}) has too many digits to write. Divide both weights of its variable by one factor.")


def _decimal(fraction: Fraction) -> str:
    """Every digit of a fraction whose decimal ends."""
    places = next(k for k in range(fraction.denominator.bit_length()) if 10**k % fraction.denominator == 0)
    return format(Decimal(f"{fraction * 10**places}e-{places}"), "f")
