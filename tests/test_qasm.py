"""OpenQASM 2: every gate against Qiskit, exact angles, encodings, refusals, limits, and writing back."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.circuit.random import random_circuit as qiskit_random_circuit
from qiskit.quantum_info import Operator

from tests.support import TURN, qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError
from tutorlib.circuits import CNOT, GATES, Angle, Gate, X, Y
from tutorlib.circuits.qasm import limits, parse
from tutorlib.circuits.qasm.definitions import BUILT_IN
from tutorlib.errors import TooLargeError

CLEAN = """OPENQASM 2.0;
include "qelib1.inc";
// café, 90° – a comment
gate turn(a, b) u, v { rz(a/2 - b) v; barrier u, v; cx u, v; }
qreg top[2]; qreg low[2]; creg c[2];
h top;
cx top, low;
turn(pi, -pi/4) top[1], low[0];
barrier top, low[0];
measure low -> c;
x top[0];
"""
MEANT = Circuit(4).h(0).h(1).cnot(0, 2).cnot(1, 3).rz(3 * math.pi / 4, 2).cnot(1, 2).x(0)
QISKIT = {each.name: each.constructor for each in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
QISKIT |= {name: gate.base_class for name, gate in get_standard_gate_name_mapping().items()}
QISKIT |= {"U": QISKIT["u"], "CX": QISKIT["cx"]}


def matrix_of(theirs):
    return Operator(theirs).reverse_qargs().data


def angle_of(expression):
    return parse(f"qreg q[1]; p({expression}) q[0];")[0].angle


def test_every_gate_that_qiskit_takes_for_granted_is_built_in():
    assert {each.name for each in qasm2.LEGACY_CUSTOM_INSTRUCTIONS} - {"delay"} <= BUILT_IN.keys()


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_gate_has_qiskits_matrix_with_its_phase(name):
    angles = [3, -1.1, 0.7, 2.3][: len(BUILT_IN[name].parameters)]
    width = BUILT_IN[name].wires
    ours = parse(f"qreg q[{width}]; {name}({str(angles)[1:-1]}) {','.join(f'q[{q}]' for q in range(width))};")
    theirs = QISKIT[name](*angles) if name in QISKIT else QISKIT[name[1:]](*angles).control()
    assert np.allclose(qiskit_unitary(ours), matrix_of(theirs))


@pytest.mark.parametrize("seed", range(8))
def test_what_qiskit_writes_is_read(seed):
    theirs = qiskit_random_circuit(5, 5, seed=seed)
    assert Operator(qiskit_unitary(parse(qasm2.dumps(theirs)))).equiv(Operator(matrix_of(theirs)))


def test_registers_broadcasts_definitions_barriers_and_final_measurements():
    assert parse(CLEAN) == MEANT
    assert parse("qreg a[1]; qreg b[2]; cx a[0], b;") == Circuit(3).cnot(0, 1).cnot(0, 2)
    assert parse("qreg q [ 2 ] ;; cx\tq[0] , // and\n q[1];h()q[0];// end") == Circuit(2).cnot(0, 1).h(0)
    assert parse("qreg iffy[1]; gate gated measured { x measured; } gated iffy[0];") == Circuit(1).x(0)


def test_a_files_own_definition_wins_whatever_its_name():
    assert parse("qreg q[1]; x q[0]; gate x a { h a; x a; } x q[0];") == Circuit(1).x(0).h(0).x(0)
    assert parse("qreg q[2]; gate x_if_0 a0,a1 {\n  h a0;\n}\nx_if_0 q[0],q[1];") == Circuit(2).h(0)


@pytest.mark.parametrize(
    ("expression", "multiple"),
    [
        ("pi/4 + pi/2^40", Fraction(1, 4) + Fraction(1, 2**40)),
        ("pi/3 - pi/12", Fraction(1, 4)),
        ("pi*-0.125", Fraction(-1, 8)),
        ("0.7853981633974483", Fraction(1, 4)),
        ("-2^2*pi", -4),
        ("2^3^2*pi", 512),
        ("2^-1*pi", Fraction(1, 2)),
        ("pi/2/2", Fraction(1, 4)),
        ("1 - 1 - pi", -1),
        ("pi^2/pi", 1),
        ("pi/2^2000", Fraction(1, 2**2000)),
        ("2*asin(sqrt(.5))", Fraction(1, 2)),
        ("0", 0),
    ],
)
def test_an_angle_stays_exact(expression, multiple):
    assert angle_of(expression).multiple == multiple
    circuit = Circuit(1).p(angle_of(expression), 0)
    assert parse(circuit.to_qasm()) == circuit


@pytest.mark.parametrize(
    ("expression", "radians"),
    [("pi/3", math.pi / 3), ("0.7854", 0.7854), ("1e-20", 1e-20), ("pi+1", math.pi + 1), ("ln(exp(2))*cos(0)", 2)],
)
def test_any_other_angle_is_a_float(expression, radians):
    assert angle_of(expression) == Angle(radians)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "saved.qasm"
    for text in (CLEAN, CLEAN.partition("\n")[2]):
        path.write_bytes(text.replace("\n", newline).encode(encoding))
        assert Circuit.from_qasm(path) == Circuit.from_qasm(str(path)) == MEANT
    path.write_bytes((CLEAN + "w top;").replace("\n", newline).encode(encoding))
    with pytest.raises(TutorlibError, match=r"saved\.qasm, line 12: the gate w"):
        Circuit.from_qasm(path)


@pytest.mark.parametrize(
    ("last_line", "cause"),
    [
        ("measure q[0] -> c[0]; h q;", "used after it was measured, on line 2"),
        ("if (c == 1) x q[0];", "depends on a measured bit"),
        ("reset q[0];", "reset"),
        ("opaque magic(a) b, c;", "opaque"),
        ("qubit[2] r;", "OpenQASM 3"),
        ("c = measure q;", "OpenQASM 3"),
        ('include "stdgates.inc";', "OpenQASM 3"),
        ('include "mine.inc";', "reads no other file"),
        ("OPENQASM 2.0;", "only once"),
        ("H q[0];", "case-sensitive"),
        ("h r[0];", "register r is not declared"),
        ("h q[2];", r"no q\[2\]"),
        ("h q[0.5];", "whole number"),
        ("h c[0];", "c is a creg"),
        ("cx q[0];", "takes 2 qubits, and is given 1"),
        ("rz q[0];", "takes 1 angle, and is given 0"),
        ("cx q, q[1];", "used twice"),
        ("qreg r[3]; cx q, r;", "of one size"),
        ("creg q[1];", "declared twice"),
        ("measure q -> c[0];", "one bit for each qubit"),
        ("gate g a { g a; }", "gate g is not defined"),
        ("gate g a { } gate g a { }", "defined twice"),
        ("gate g(a) a { }", "one name"),
        ("gate g a { h q; }", "must be one of the qubits"),
        ("gate g a, b { cx a, a; }", "used twice"),
        ("gate g a { measure a -> c; }", "cannot measure"),
        ("gate g a { reset a; }", "reset"),
        ("gate g a { h a;", "ends in the middle"),
        ("h q[0]", "needs a semicolon"),
        ("cx q[0] q[1];", "syntax error at 'q.*a comma"),
        ("$", "Expected a statement"),
        ("rz(theta) q[0];", "theta is not defined"),
        ("rz(eval(1)) q[0];", "no function 'eval'"),
        ("rz(2**3) q[0];", "syntax error"),
        ("rz(1/0) q[0];", "divides by zero"),
        ("rz(sqrt(-1)) q[0];", "no real value"),
        ("rz((-8)^0.5) q[0];", "no real value"),
    ],
)
def test_a_refusal_names_the_file_the_line_and_the_cause(last_line, cause):
    with pytest.raises(TutorlibError, match=f"^bad.qasm, line 2: .*{cause}"):
        parse(f"qreg q[2]; creg c[2];\n{last_line}", "bad.qasm")


def test_other_refusals(tmp_path):
    for source, cause in [("OPENQASM 3;\n$", "line 1: this is OpenQASM 3"), ("", "no qubits"), (5, "not text")]:
        with pytest.raises(TutorlibError, match=cause):
            parse(source)
    for path, cause in [(tmp_path / "no.qasm", "No such"), (tmp_path, "cannot be read"), (CLEAN, "parse"), (0, "path")]:
        with pytest.raises(TutorlibError, match=cause):
            Circuit.from_qasm(path)


def tower(base, floor, height):
    floors = [f"gate g{k + 1}(t) a {{ {floor.replace('g', f'g{k}')} }}" for k in range(height)]
    return f"gate g0(t) a {{ {base} }} {' '.join(floors)} g{height}(3) q[0];"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param(" " * limits.MAX_BYTES, "MiB", id="size"),
        ("qreg r[100000];", "qubits"),
        ("qreg r[" + "9" * 30 + "];", "digits"),
        pytest.param(tower("x a;", "g(t) a; g(t) a;", 60), "gates", id="doubling"),
        pytest.param(tower("", "g(t) a; g(t) a;", 60), "steps", id="doubling nothing"),
        pytest.param(tower("x a;", "g(t) a;", 300), "nested", id="deep"),
        pytest.param(tower("p(t) a;", "g(t*t) a;", 60), "1e300", id="squaring"),
        ("p(9^9^9) q[0];", "1e300"),
        ("p(pi*10^400) q[0];", "1e300"),
        ("p(1e999999999) q[0];", "exponent"),
        ("p(1e-400) q[0];", "too small"),
        pytest.param("p(" + "1" * 5000 + ") q[0];", "digits", id="long number"),
        pytest.param("p(" + "-" * 5000 + "1) q[0];", "operators", id="long angle"),
    ],
)
def test_past_a_limit(text, cause):
    with pytest.raises(TooLargeError, match=cause):
        parse("qreg q[1];" + text)


def test_depth_never_meets_the_recursion_limit():
    assert angle_of("(" * 3000 + "-" * 998 + "pi" + ")" * 3000).multiple == 1
    assert parse("qreg q[1];" + tower("x a;", "g(t) a;", limits.MAX_NESTING - 1)) == Circuit(1).x(0)


@pytest.mark.parametrize("seed", range(30))
def test_writing_and_reading_back_keeps_every_gate(seed):
    circuit = Circuit(5, [gate for gate in random_circuit(seed, 5, 25, exact=seed % 2) if gate.rows is None])
    assert parse(circuit.to_qasm()) == circuit


@pytest.mark.parametrize("name", GATES)
@pytest.mark.parametrize(("ones", "zeros"), [(0, 0), (1, 0), (0, 1), (2, 0), (2, 2)])
def test_qiskit_reads_every_gate_with_any_controls(name, ones, zeros):
    wires = tuple(reversed(range(ones + zeros + 1 + (name == "swap"))))
    angle = Angle.of(-1.25) if callable(GATES[name].rows) else None
    circuit = Circuit(len(wires), [Gate(name, wires[ones + zeros :], wires[:ones], wires[ones : ones + zeros], angle)])
    for theirs in (qasm2.loads(circuit.to_qasm(), strict=True), QuantumCircuit.from_qasm_str(circuit.to_qasm())):
        assert np.allclose(matrix_of(theirs), qiskit_unitary(circuit))


def test_many_controls_need_no_ancilla():
    from qiskit.quantum_info import random_statevector

    theirs = qasm2.loads(Circuit(10).z(9, if_one=range(9)).to_qasm()).decompose()
    start = random_statevector(2**10, seed=0)
    assert np.allclose(start.evolve(theirs).data, start.data * np.where(np.arange(2**10) == 1023, -1, 1))


@pytest.mark.parametrize("rows", [TURN, X, Y, [[1j, 0], [0, -1]], np.array([[1, 1j], [1j, 1]]) * 0.5 * (1 + 1j)])
def test_a_custom_matrix_on_one_qubit_is_written_with_its_phase(rows):
    circuit = Circuit(2).unitary(rows, 1, if_one=[0])
    assert np.allclose(matrix_of(qasm2.loads(circuit.to_qasm())), qiskit_unitary(circuit))


def test_what_cannot_be_written():
    with pytest.raises(TutorlibError, match="2-qubit gate"):
        Circuit(2).unitary(CNOT, 0, 1).to_qasm()
    with pytest.raises(TooLargeError, match="299 controls"):
        Circuit(300).x(0, if_one=range(1, 300)).to_qasm()


def test_a_damaged_file_gives_a_circuit_or_a_tutorlib_error():
    rng, results = random.Random(0), set()
    scraps = [
        *(bytes([byte]) for byte in b'\0\xff\n ;,()[]{}^-/*"09.e'),
        b"pi",
        b"gate ",
        b"if",
        b"1e400",
        b"\xd9\xa3",
        b"",
    ]
    for _ in range(1500):
        data = bytearray(CLEAN.encode(rng.choice(["utf-8"] * 9 + ["utf-16"])))
        for _ in range(rng.randint(1, 3)):
            at, other = rng.randrange(len(data)), rng.randrange(len(data))
            data[at : at + rng.choice([0, 1, 1, 8])] = rng.choice([*scraps, data[other : other + 12]])
        try:
            results.add(type(parse(bytes(data), "damaged")))
        except TutorlibError as error:
            assert str(error).startswith("damaged, line ")
            results.add(TutorlibError)
    assert results == {Circuit, TutorlibError}


@pytest.mark.parametrize("seed", range(10))
def test_the_quick_token_means_what_the_grammar_means(seed):
    """A tab before each semicolon sends a line through the full rules. Results and errors must be the same."""
    rng = random.Random(seed)
    usual = ["h q[0];", "cx q[0],q[1];", "cz q[2], q[0]; ", "", "// x q[0];", "barrier q[1],q[1];", "x q[1]; y q[2];"]
    rare = ["measure q[1] -> c[0];", "measure q[2]->c[1];", "t q[3];", "measure c[0] -> c[0];", "reset q[0];"]
    text = "\n".join(["qreg q[3];", "creg c[2];", *rng.choices(usual * 6 + rare, k=15), ""])

    def reading(source):
        try:
            return parse(source)
        except TutorlibError as error:
            return str(error)

    assert reading(text) == reading(text.replace(";", "\t;"))
