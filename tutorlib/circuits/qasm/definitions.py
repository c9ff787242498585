"""Gates as a file knows them: built in, or defined by a body of other gates."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tutorlib.circuits.gates import GATES, Gate
from tutorlib.circuits.qasm.expressions import Expression, Value, as_angle, evaluate
from tutorlib.circuits.qasm.limits import MAX_NESTING, Fault, PastLimit
from tutorlib.circuits.qasm.names import STANDARD, Form
from tutorlib.circuits.qasm.syntax import Call, Define, Refuse, statements
from tutorlib.errors import brief

# The rest of qelib1.inc, and what Qiskit and Cirq add. Each has Qiskit's matrix, global phase and all.
_COMPOSITE = """
gate U(theta, phi, lam) a { p(lam) a; ry(theta) a; p(phi) a; }
gate u3(theta, phi, lam) a { U(theta, phi, lam) a; }
gate u(theta, phi, lam) a { U(theta, phi, lam) a; }
gate u2(phi, lam) a { U(pi/2, phi, lam) a; }
gate u0(duration) a { }
gate id a { }
gate r(theta, phi) a { p(-phi) a; rx(theta) a; p(phi) a; }
gate sx a { h a; s a; h a; }
gate sxdg a { h a; sdg a; h a; }
gate csx a, b { h b; cs a, b; h b; }
gate c3sqrtx a, b, c, d { h d; c3s a, b, c, d; h d; }
gate cu3(theta, phi, lam) a, b { cp(lam) a, b; cry(theta) a, b; cp(phi) a, b; }
gate cu(theta, phi, lam, gamma) a, b { p(gamma) a; cu3(theta, phi, lam) a, b; }
gate rzz(theta) a, b { cx a, b; rz(theta) b; cx a, b; }
gate rzx(theta) a, b { h b; rzz(theta) a, b; h b; }
gate rxx(theta) a, b { h a; rzx(theta) a, b; h a; }
gate ryy(theta) a, b { sdg a; sdg b; rxx(theta) a, b; s a; s b; }
gate iswap a, b { s a; s b; cz a, b; swap a, b; }
gate dcx a, b { cx a, b; cx b, a; }
gate ecr a, b { rzx(pi/4) a, b; x a; rzx(-pi/4) a, b; }
gate rccx a, b, c { cz a, c; ccx a, b, c; cs a, b; }
gate rc3x a, b, c, d { ccz a, b, d; c3x a, b, c, d; cs a, b; ccs a, b, c; }
"""


class Step(NamedTuple):
    """A call in a body. Its wires are positions among the wires of the definition."""

    callee: "Definition"
    angles: tuple[Expression, ...]
    wires: tuple[int, ...]


class Definition(NamedTuple):
    """A row of the gate table if it has a `form`, and else a body. It knows its size before it is expanded."""

    parameters: tuple[str, ...]
    wires: int
    form: Form | None = None
    body: tuple[Step, ...] = ()
    gates: int = 1
    steps: int = 1
    depth: int = 0
    built_in: bool = False


def primitive(form: Form) -> Definition:
    parameters = ("theta",) if callable(GATES[form.name].rows) else ()
    return Definition(parameters, form.ones + form.zeros + form.targets, form)


def callee_of(call: Call, known: Mapping[str, Definition], parameters: Mapping[str, object]) -> Definition:
    """The gate that `call` names, provided that the call fits it and uses no name but `parameters`."""
    if call.name not in known:
        hint = "Names are case-sensitive." if call.name.lower() in known else "Define it with `gate` before this line."
        raise Fault(f"the gate {short(call.name)} is not defined. {hint}", call.line)
    callee = known[call.name]
    if len(call.angles) != len(callee.parameters):
        raise _miscount(call, "angle", len(callee.parameters), len(call.angles))
    if len(call.arguments) != callee.wires:
        raise _miscount(call, "qubit", callee.wires, len(call.arguments))
    for angle in call.angles:
        for item in angle:
            if isinstance(item, str) and item not in parameters:
                raise Fault(f"{short(item)} is not defined. An angle holds numbers, pi and parameters.", call.line)
    return callee


def _miscount(call: Call, what: str, wanted: int, got: int) -> Fault:
    takes = f"{wanted} {what}{'s' * (wanted != 1)}"
    return Fault(f"the gate {short(call.name)} takes {takes}, and is given {got}.", call.line)


def define(source: Define, known: Mapping[str, Definition]) -> Definition:
    """Each call is tied to the gate that its name means now, so no definition can reach itself."""
    names = (*source.parameters, *source.wires, "pi")
    if len(set(names)) < len(names):
        raise Fault(f"the gate {short(source.name)} gives two things one name, or calls one pi. Rename one.")
    position, parameters = {wire: at for at, wire in enumerate(source.wires)}, dict.fromkeys(source.parameters)
    body = []
    for call in source.body:
        if not isinstance(call, Call):
            raise Fault(call.cause if isinstance(call, Refuse) else "a gate cannot measure. Do so last.", call.line)
        for name, index in call.arguments:
            if name not in position or index is not None:
                cause = f"{short(name)} must be one of the qubits of the gate {short(source.name)}, with no index."
                raise Fault(cause, call.line)
        if call.name != "barrier":
            wires = tuple(position[name] for name, _ in call.arguments)
            body.append(Step(callee_of(call, known, parameters), call.angles, distinct(wires, call)))
    depth = 1 + max((step.callee.depth for step in body), default=0)
    if depth > MAX_NESTING:
        raise PastLimit(f"definitions are nested past the limit of {MAX_NESTING} deep. Write some of them out.")
    gates = sum(step.callee.gates for step in body)
    steps = 1 + sum(step.callee.steps + len(step.wires) + sum(map(len, step.angles)) for step in body)
    return Definition(source.parameters, len(source.wires), None, tuple(body), gates, steps, depth)


def distinct(wires: tuple[int, ...], call: Call) -> tuple[int, ...]:
    if len(set(wires)) < len(wires):
        cause = f"one qubit is used twice in a gate. Give {short(call.name)} {len(wires)} different qubits."
        raise Fault(cause, call.line)
    return wires


def expand(definition: Definition, values: list[Value], qubits: tuple[int, ...]) -> Iterator[Gate]:
    """The gates of one call. A built-in gate leaves out its turns by 0, so that u3(0, 0, pi) is one gate."""
    waiting = [(definition, values, qubits, False)]
    while waiting:
        definition, values, qubits, may_skip = waiting.pop()
        if definition.form:
            angle = as_angle(values[0]) if values else None
            if not (may_skip and angle and angle.multiple == 0):
                yield definition.form.gate(qubits, angle)
            continue
        parameters = dict(zip(definition.parameters, values, strict=True))
        for callee, angles, wires in reversed(definition.body):
            values = [evaluate(angle, parameters) for angle in angles]
            waiting.append((callee, values, tuple(qubits[wire] for wire in wires), definition.built_in))


def short(name: str) -> str:
    return name if len(name) <= 60 else brief(name)


def _built_in() -> dict[str, Definition]:
    forms = {"c" * ones + name: Form(name, ones) for name in GATES for ones in (0, 1)} | STANDARD
    forms |= {"CX": Form("x", 1), "ccz": Form("z", 2), "c3x": Form("x", 3), "c4x": Form("x", 4)}
    known = {name: primitive(form) for name, form in forms.items()}
    helpers = {"ccs": primitive(Form("s", 2)), "c3s": primitive(Form("s", 3))}
    for source in statements(_COMPOSITE):
        assert isinstance(source, Define)
        known[source.name] = define(source, known | helpers)._replace(built_in=True)
    return known


BUILT_IN = _built_in()
