"""What a gate of the table, with its controls, is called in a file."""

import re
from typing import NamedTuple

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.gates import GATES, Gate


class Form(NamedTuple):
    """A row of the gate table, and how many of its controls ask for 1 and for 0."""

    name: str
    ones: int = 0
    zeros: int = 0

    @property
    def targets(self) -> int:
        return 2 if self.name == "swap" else 1

    def gate(self, qubits: tuple[int, ...], angle: Angle | None) -> Gate:
        controls = self.ones + self.zeros
        return Gate(self.name, qubits[controls:], qubits[: self.ones], qubits[self.ones : controls], angle)


# The first qelib1.inc has these, so every reader knows them.
STANDARD = {name: Form(name) for name in GATES if name not in ("p", "swap")}
STANDARD |= {"c" + name: Form(name, 1) for name in ("x", "y", "z", "h", "rz")}
STANDARD |= {"u1": Form("p"), "cu1": Form("p", 1), "ccx": Form("x", 2)}
_STANDARD_NAMES = {form: name for name, form in STANDARD.items()}


def name_of(form: Form) -> str:
    """The standard name if there is one, and else a name that spells the controls.

    >>> name_of(Form("x", 2)), name_of(Form("h", 2, 1))
    ('ccx', 'h_if_110')
    """
    spelt = f"{form.name}_if_{'1' * form.ones}{'0' * form.zeros}".removesuffix("_if_")
    return _STANDARD_NAMES.get(form, spelt)


def form_of(name: str) -> Form | None:
    """The form that a name like h_if_110 spells."""
    match = re.fullmatch(r"([a-z]+)(?:_if_(1*)(0*))?", name)
    return Form(match[1], len(match[2] or ""), len(match[3] or "")) if match and match[1] in GATES else None
