"""Definitions for gates with any controls, in the first qelib1.inc and with no ancilla."""

from collections.abc import Iterator

from tutorlib.circuits.gates import GATES
from tutorlib.circuits.qasm.names import Form, name_of

Wires = list[str]

_PHASES = {"s": "pi/2", "sdg": "-pi/2", "t": "pi/4", "tdg": "-pi/4", "p": "theta", "rx": "theta", "ry": "theta"}
_PHASES |= {"rz": "theta"}

# Each gate is a phase between a change of basis and the way back. Only the phase needs the controls.
_BASES = {
    "x": (["h"], ["h"]),
    "y": (["sdg", "h"], ["h", "s"]),
    "h": (["ry(-pi/4)"], ["ry(pi/4)"]),
    "rx": (["h"], ["h"]),
    "ry": (["sdg", "h"], ["h", "s"]),
}


def definition(form: Form) -> Iterator[str]:
    """The lines that define this form. For n controls there are about 8n² of them.

    >>> print(*definition(Form("s", 0, 1)))
    gate s_if_0 a0,a1 {   x a0;   cu1(pi/2) a0,a1;   x a0; }
    """
    wires = [f"a{at}" for at in range(form.ones + form.zeros + form.targets)]
    flips = [f"  x {wire};" for wire in wires[form.ones : form.ones + form.zeros]]
    yield f"gate {name_of(form)}{'(theta)' * callable(GATES[form.name].rows)} {','.join(wires)} {{"
    yield from flips
    yield from (f"  {call};" for call in _controlled(form.name, wires))
    yield from flips
    yield "}"


def _controlled(name: str, wires: Wires) -> Iterator[str]:
    """The gate on the last wire, or the last two, if all the others are 1."""
    *controls, target = wires
    if name == "swap":
        yield f"cx {target},{controls[-1]}"
        yield from _controlled("x", wires)
        yield f"cx {target},{controls[-1]}"
    elif name == "x" and len(controls) <= 2:
        yield from _flip(controls, target, [])
    else:
        before, after = _BASES.get(name, ([], []))
        yield from (f"{gate} {target}" for gate in before)
        yield from _phase(_PHASES.get(name, "pi"), wires)
        if name in ("rx", "ry", "rz") and controls:  # Rz(θ) is P(θ) times e^{−iθ/2}, which the controls can see
            yield from _phase("-theta/2", controls)
        yield from (f"{gate} {target}" for gate in after)


def _phase(angle: str, wires: Wires) -> Iterator[str]:
    """A phase if all wires are 1. It sheds one control c at a time, by 2·c·rest = c − (c ⊕ rest) + rest."""
    *controls, target = wires
    part = angle
    for halvings in range(1, len(controls)):
        last, part = controls.pop(), f"{angle}/2^{halvings}"
        for turn in (part, f"-({part})"):
            yield f"cu1({turn}) {last},{target}"
            yield from _flip(controls, last, [target])
    yield f"cu1({part}) {controls[0]},{target}" if controls else f"u1({part}) {target}"


def _flip(controls: Wires, target: str, borrowed: Wires) -> Iterator[str]:
    """NOT if all controls are 1. The borrowed wires may hold anything, and get it back."""
    if len(controls) <= 2:
        yield f"{'c' * len(controls)}x {','.join([*controls, target])}"
    elif len(borrowed) >= len(controls) - 2:  # a ladder of Toffolis, run twice so that what was borrowed cancels
        rungs = [*borrowed[: len(controls) - 2], target]
        up = [f"ccx {control},{rungs[at]},{rungs[at + 1]}" for at, control in enumerate(controls[2:])]
        for ladder in (up, up[:-1]):
            yield from (*reversed(ladder), f"ccx {controls[0]},{controls[1]},{rungs[0]}", *ladder)
    else:  # each half of the controls borrows the other half
        half = (len(controls) + 1) // 2
        first, second = controls[:half], controls[half:]
        for _ in range(2):
            yield from _flip(first, borrowed[0], [*second, target])
            yield from _flip([*second, borrowed[0]], target, first)
