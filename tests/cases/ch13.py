from itertools import permutations, product

import sympy

from tests.cases import Cases
from tutorlib import Circuit
from tutorlib.circuits import Gate
from tutorlib.exact import abs2
from tutorlib.pauli import Pauli
from tutorlib.verify import route

HADAMARDS = Circuit(3).h(0).h(1).h(2)
UNDO = Circuit(3).cnot(0, 1).cnot(0, 2)


def phases(terms=((0,), (1,), (2,), (0, 1), (0, 2), (1, 2), (0, 1, 2))):
    circuit = Circuit(3)
    for *others, last in terms:
        gather = Circuit(3, [Gate("x", (last,), (q,)) for q in others])
        circuit += (gather.tdg(last) if len(others) == 1 else gather.t(last)) + gather
    return circuit


def around(circuit):
    return Circuit(3).h(2) + circuit.h(2)


def bridges(circuit, swap_back=True):
    """A distant CNOT is four nearer ones. Without `swap_back`, it is a swap and one nearer CNOT."""
    result = Circuit(circuit.qubits)
    for gate in circuit:
        c, t = gate.qubits[0], gate.qubits[-1]
        m, empty = c + (1 if t > c else -1), Circuit(circuit.qubits)
        if abs(c - t) < 2:
            result += Circuit(circuit.qubits, [gate])
        elif swap_back:
            result += bridges(empty.cnot(c, m).cnot(m, t).cnot(c, m).cnot(m, t))
        else:
            result += bridges(empty.cnot(c, m).cnot(m, c).cnot(c, m).cnot(m, t), False)
    return result


def by_masks(wanted, line=False):
    n, goal = len(wanted), tuple(sum(1 << j for j in inputs) for inputs in wanted)
    pairs = [(c, t) for c, t in permutations(range(n), 2) if not line or abs(c - t) == 1]
    level, gates = {tuple(1 << j for j in range(n))}, 0
    while goal not in level:
        level = {tuple(m ^ w[c] if j == t else m for j, m in enumerate(w)) for w in level for c, t in pairs}
        gates += 1
    return gates


def search(total, n, size=abs2, plus="+"):
    def short(pattern):
        return size(total(pattern)) != size(2 ** pattern.count("*"))

    pattern = "*" * n
    if not short(pattern):
        return None
    for q in reversed(range(n)):
        halves = [half for bit in "10" if short(half := pattern[:q] + bit + pattern[q + 1 :])]
        if not halves:
            return "1" * q + plus + pattern[q + 1 :]
        pattern = halves[0]
    return pattern


def every_string(total, n):
    for bits in product("01", repeat=n):
        total("".join(bits))
    return search(total, n)


CASES = {
    "13.trace": Cases(
        right=[1 + 1j, 1 + sympy.I],
        wrong=[("gate not inverted", 3 + 1j), ("circuits exchanged", 1 - 1j), ("size for trace", 2**0.5)],
    ),
    "13.witness": Cases(
        right=[Circuit(3).h(0).x(2), Circuit(3).x(0).x(1).x(2).h(1)],
        wrong=[
            ("global phase", Circuit(3).x(0).x(2)),
            ("basis state", Circuit(3).x(0).x(1)),
            ("fault not reached", Circuit(3).h(0)),
            ("gate not allowed", HADAMARDS),
        ],
    ),
    "13.postcondition": Cases(
        right=[(Pauli("-YYZ") * Pauli("-IXY"), "-IXY"), ["-IXY", "III", "-YYZ"]],
        wrong=[
            ("lost sign", ["YYZ", "-IXY"]),
            ("too weak", ["-IXY"]),
            ("circuit ignored", ["ZZI", "-IIX"]),
            ("does not hold", ["-YYZ", "-IXY", "ZII", "XII"]),
            ("imaginary factor", ["iYYZ"]),
        ],
    ),
    "13.find_bug": Cases(
        right=[Circuit(3).cnot(0, 1).cnot(1, 2).cnot(0, 1), Circuit(2).h(1).cnot(1, 0).h(1)],
        wrong=[
            ("nothing removed", Circuit(2).h(1).cnot(0, 1).h(1)),
            ("removal is sound", Circuit(2).t(0).cnot(0, 1).tdg(0)),
        ],
    ),
    "13.minimal": Cases(
        right=[Circuit(3).x(0, if_one=2).x(1, if_one=0)],
        wrong=[
            ("gates in the wrong order", Circuit(3).cnot(0, 1).cnot(2, 0)),
            ("not minimal", Circuit(3).cnot(0, 1).cnot(2, 0).cnot(2, 1)),
            ("gate not allowed", Circuit(3).cz(0, 1)),
        ],
    ),
    "13.phase_code": Cases(
        right=[(HADAMARDS + UNDO).h(0).z(0, if_one=[1, 2]).h(0).x(1)],
        wrong=[
            ("Hadamards not undone", UNDO.toffoli(1, 2, 0)),
            ("encoder not undone", HADAMARDS),
            ("error not corrected", HADAMARDS + UNDO),
        ],
    ),
    "13.toffoli": Cases(
        right=[around(phases()), around(phases().inverse())],
        wrong=[
            ("Hadamards forgotten", phases()),
            ("Hadamards forgotten", phases().h(2)),
            *[("wire not restored", around(phases().cnot(*pair))) for pair in permutations(range(3), 2)],
            ("wrong phase", around(phases().t(0))),
            ("too many T gates", around(phases()).t(0).tdg(0)),
            ("gate not allowed", Circuit(3).h(2).cz(0, 2)),
        ],
    ),
    "13.route": Cases(
        right=[bridges],
        wrong=[
            ("not neighbours", lambda circuit: circuit),
            ("qubits left swapped", lambda circuit: bridges(circuit, swap_back=False)),
            ("library shortcut", route),
        ],
    ),
    "13.fewest": Cases(
        right=[by_masks],
        wrong=[
            ("off by one", lambda wanted: by_masks(wanted) + 1),
            ("neighbours only", lambda wanted: by_masks(wanted, line=True)),
        ],
    ),
    "13.find_witness": Cases(
        right=[search],
        wrong=[
            ("global phase", lambda total, n: search(total, n, size=lambda z: z)),
            ("rounded too early", lambda total, n: search(total, n, size=lambda z: round(abs(complex(z)), 9))),
            ("basis state", lambda total, n: search(total, n, plus="1")),
            ("too many counts", every_string),
        ],
    ),
}
