"""A circuit as OpenQASM 2."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.circuit import Circuit, check_circuit
from tutorlib.circuits.gates import Gate
from tutorlib.circuits.qasm.controls import definition
from tutorlib.circuits.qasm.limits import MAX_WRITTEN_CONTROLS
from tutorlib.circuits.qasm.names import STANDARD, Form, name_of
from tutorlib.errors import TooLargeError, TutorlibError


def write(circuit: Circuit) -> str:
    """The text of a file. A gate that the first qelib1.inc lacks gets a definition, so any reader can follow."""
    forms, calls = {}, []
    for gate in (part for whole in check_circuit(circuit) for part in _from_the_table(whole)):
        if len(gate.controls) > MAX_WRITTEN_CONTROLS:
            raise TooLargeError(
                f"A gate has {len(gate.controls)} controls, and the limit for OpenQASM 2 is {MAX_WRITTEN_CONTROLS}. "
                "Gather them on ancillas first, with tutorlib.circuits.decompose.decompose(circuit)."
            )
        form = Form(gate.name, len(gate.if_one), len(gate.if_zero))
        name, angle = name_of(form), f"({_spelt(gate.angle)})" if gate.angle else ""
        forms[name] = form
        calls.append(f"{name}{angle} {','.join(f'q[{qubit}]' for qubit in gate.qubits)};")
    definitions = [line for name, form in forms.items() if name not in STANDARD for line in definition(form)]
    return "\n".join(["OPENQASM 2.0;", 'include "qelib1.inc";', *definitions, f"qreg q[{circuit.qubits}];", *calls, ""])


def _spelt(angle: Angle) -> str:
    if angle.multiple is None:
        digits = repr(angle.radians)
        return digits if "." in digits else digits.replace("e", ".0e")
    top, bottom = angle.multiple.as_integer_ratio()
    text = {0: "0", 1: "pi", -1: "-pi"}.get(top, f"{top}*pi")
    return text if bottom == 1 else f"{text}/{bottom}" if bottom <= 1024 else f"{text}/2^{bottom.bit_length() - 1}"


def _from_the_table(gate: Gate) -> Iterator[Gate]:
    """The gate itself, or for a custom 2×2 matrix its rounded angles: e^{iγ}·P(φ)·Ry(θ)·P(λ)."""
    if gate.rows is None:
        yield gate
        return
    if len(gate.targets) > 1:
        raise TutorlibError(
            f"OpenQASM 2 has no way to give the matrix of the {len(gate.targets)}-qubit gate {gate.title}. "
            "Build it from the named gates and one-qubit matrices."
        )
    (a, b), (c, d) = ([complex(entry) for entry in row] for row in gate.rows)
    gamma = cmath.phase(a)
    phi = cmath.phase(c) - gamma
    lam = cmath.phase(d) - gamma - phi if abs(a) > abs(c) else cmath.phase(-b) - gamma
    theta = 2 * math.atan2(abs(c), abs(a))
    for name, radians in (("p", lam), ("ry", theta), ("p", phi + 2 * gamma), ("rz", -2 * gamma)):
        if radians:
            yield replace(gate, name=name, angle=Angle.of(radians), rows=None, title="U")
