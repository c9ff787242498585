"""The Pauli basis, against matrices, Qiskit and Stim."""

import copy
import math
import pickle
import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import stim
from qiskit.quantum_info import SparsePauliOp

from tests.support import TURN, qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, probability, show
from tutorlib.circuits import CNOT, CZ, SWAP, TOFFOLI, Gate, H, S, T, X, Y, Z
from tutorlib.circuits.families import ghz, random_clifford
from tutorlib.errors import InexactError, TooLargeError
from tutorlib.exact import IMAG, OMEGA, Exact, equal, identity, matrix, sqrt, vector
from tutorlib.pauli import (
    Pauli,
    PauliSum,
    bloch_vector,
    conjugate,
    decompose,
    density_matrix,
    expectation,
    is_clifford,
    pauli_automaton,
    pauli_state,
    pauli_strings,
    stabilisers,
)
from tutorlib.vectors import ket, kron, state

HALF, ROOT = Fraction(1, 2), 1 / sqrt(2)
PLUS_I = vector([1, IMAG]) * ROOT
LETTERS = {"I": identity(2), "X": X, "Y": Y, "Z": Z}


def random_string(rng, qubits, factors=("", "-", "i", "-i")):
    return rng.choice(factors) + "".join(rng.choices("IXYZ", k=qubits))


def from_stim(string):
    return Pauli(str(string).replace("_", "I"))


def stim_circuit(circuit):
    lines = (" ".join([{"x": "CX"}.get(gate.name, gate.name), *map(str, gate.qubits)]) for gate in circuit)
    return stim.Circuit("\n".join([f"I {circuit.qubits - 1}", *lines]))


def floats(array):
    return np.array(array, dtype=complex)


def test_matrix_of_a_string_is_the_kronecker_product():
    for string in pauli_strings(2):
        assert equal(Pauli("-i" + string).matrix, kron(*map(LETTERS.get, string)) * -IMAG)


def test_masks_follow_the_index_of_a_vector():
    assert (Pauli("XIZ").x, Pauli("XIZ").z) == (0b100, 0b001)
    assert Pauli("XIZ").on_basis(0b001) == (-1, 0b101)


@pytest.mark.parametrize("qubits", [1, 2, 5, 130])
def test_products_and_commutation_agree_with_stim(qubits):
    rng = random.Random(qubits)
    for _ in range(60):
        a, b = random_string(rng, qubits), random_string(rng, qubits)
        assert str(Pauli(a)) == a
        assert Pauli(a) * Pauli(b) == from_stim(stim.PauliString(a) * stim.PauliString(b))
        assert Pauli(a).commutes(b) == stim.PauliString(a).commutes(stim.PauliString(b))
        assert Pauli(a) * Pauli(a).inverse() == Pauli("I" * qubits)


def test_a_string_is_an_immutable_value():
    string = Pauli("-XY")
    assert {string, -Pauli("+XY"), Pauli("−XY"), Pauli.from_masks(2, 3, 1, 6), copy.deepcopy(string)} == {string}
    assert pickle.loads(pickle.dumps(string)) == string != Pauli("-IXY")
    with pytest.raises(AttributeError):
        string.x = 0


@pytest.mark.parametrize("text", ["", "xz", "X Z", "XA", "--X", "X-", "i", "X\n", "2X", 3, None, ["X"]])
def test_a_malformed_string_is_refused(text):
    with pytest.raises(TutorlibError, match="is not a Pauli string"):
        Pauli(text)


def test_values_of_the_chapter():
    assert equal(density_matrix(PLUS_I), matrix([[1, -IMAG], [IMAG, 1]]) / 2)
    assert pauli_state(PLUS_I) == {"I": HALF, "Y": HALF}
    assert pauli_state("0") == {"I": HALF, "Z": HALF}
    assert equal(conjugate(pauli_state("0"), H).matrix, matrix([[1, 1], [1, 1]]) / 2)
    assert pauli_automaton(H) == {"I": {"I": 1}, "X": {"Z": 1}, "Y": {"Y": -1}, "Z": {"X": 1}}
    assert pauli_automaton(S) == {"I": {"I": 1}, "X": {"Y": 1}, "Y": {"X": -1}, "Z": {"Z": 1}}
    assert conjugate("Y", T) == {"X": -ROOT, "Y": ROOT}
    assert conjugate("XZ", CNOT) == {"YY": -1}
    table = {"IX": "IX", "XI": "XX", "IY": "ZY", "YI": "YX", "IZ": "ZZ", "ZI": "ZI"}
    assert {string: str(conjugate(string, CNOT)) for string in table} == table


def test_running_example():
    circuit = Circuit(2).h(0).cnot(0, 1).t(0).cnot(0, 1).h(0)
    assert 4 * pauli_state(circuit) == {"II": 1, "IZ": 1, "ZI": ROOT, "ZZ": ROOT, "YI": -ROOT, "YZ": -ROOT}
    assert (1 + expectation("ZI", circuit)) / 2 == HALF + sqrt(2) / 4


@pytest.mark.parametrize("qubits", [1, 2, 3])
def test_decomposition_agrees_with_qiskit(qubits):
    square = np.random.default_rng(qubits).integers(-3, 4, (2**qubits, 2**qubits, 2)) @ [1, 1j]
    wanted = dict(SparsePauliOp.from_operator(square).to_list())  # its leftmost letter is the first factor too
    for given in (square, matrix(square)):
        total = decompose(given)
        assert {string: complex(value) for string, value in total.items()} == pytest.approx(wanted)
        assert equal(total.matrix, given) and total.is_exact == (given.dtype == object)


def test_arithmetic_of_sums_is_that_of_their_matrices():
    a, b = PauliSum({"XY": 2, "-iZI": HALF, "ZI": 1}), PauliSum({"YY": OMEGA, "XY": -2})
    assert equal((a @ b - 3 * a + b / 2).matrix, a.matrix @ b.matrix - a.matrix * 3 + b.matrix / 2)
    assert equal((a.rounded() @ b.rounded()).matrix, a.matrix @ b.matrix)
    assert list(a + b) == ["YY", "ZI"] and "XY" not in a + b and not a - a
    assert (a["XY"], a["-XY"], a["iXY"], a["ZZ"]) == (2, -2, -2 * IMAG, 0)
    assert repr(a) == "2 XY + (1 - i/2) ZI" and repr(a - a) == "0"
    assert r"\,XY" in a._repr_latex_()


def test_exact_and_rounded_sums_do_not_mix():
    with pytest.raises(InexactError):
        PauliSum("X") + PauliSum({"Z": 0.3})
    with pytest.raises(InexactError):
        PauliSum("X") * 0.3


def test_floats_that_cancel_leave_no_term_and_small_ones_stay():
    assert list(conjugate("X", Circuit(1).rz(0.3, 0).rz(0.4, 0).rz(-0.7, 0))) == ["X"]
    assert list(conjugate("IZ", Circuit(2).rz(0.3, 1, if_one=[0]))) == ["IZ"]
    assert conjugate({"X": 2.0**-100}, Circuit(1).rz(1e-6, 0))["Y"] == pytest.approx(2.0**-100 * 1e-6, rel=1e-6, abs=0)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("seed", range(20))
def test_conjugation_agrees_with_qiskit(seed, exact):
    circuit, rng = random_circuit(seed, qubits=4, gates=4, exact=exact), random.Random(seed)
    u = qiskit_unitary(circuit)
    for _ in range(3):
        string = random_string(rng, 4, factors=("", "-"))
        image = conjugate(string, circuit)
        assert np.allclose(floats(image.matrix), u @ floats(Pauli(string).matrix) @ u.conj().T)
        assert all(value.is_real if circuit.is_exact else type(value) is float for value in image.values())


@pytest.mark.parametrize("gate", [Gate("y", (0,), (2,), (1,)), Gate("swap", (2, 0), (), (1,)), Gate("h", (1,), (0, 2))])
def test_controlled_gates_on_every_string(gate):
    u = qiskit_unitary(Circuit(3, [gate]))
    for string in pauli_strings(3):
        assert np.allclose(floats(conjugate(string, gate).matrix), u @ floats(Pauli(string).matrix) @ u.conj().T)


def test_an_exact_gate_stays_exact_after_its_rounded_twin():
    assert not conjugate("Z", np.array([[0.0, 1.0], [1.0, 0.0]])).is_exact
    assert isinstance(conjugate("Z", [[0, 1], [1, 0]])["Z"], Exact)


@pytest.mark.parametrize(("qubits", "gates"), [(2, 15), (3, 40), (10, 200), (100, 2000)])
def test_clifford_conjugation_agrees_with_stim(qubits, gates):
    circuit, rng = random_clifford(qubits, gates, seed=qubits), random.Random(qubits)
    tableau = stim.Tableau.from_circuit(stim_circuit(circuit))
    for _ in range(4):
        string = random_string(rng, qubits)
        assert conjugate(string, circuit).as_pauli() == from_stim(tableau(stim.PauliString(string)))


def test_stabilisers_and_expectations_agree_with_stim():
    circuit, simulator = random_clifford(20, 300, seed=3), stim.TableauSimulator()
    simulator.do(stim_circuit(circuit))
    found = stabilisers(circuit)
    assert found == list(map(from_stim, stim.Tableau.from_circuit(stim_circuit(circuit)).to_stabilizers()))
    strings = [found[0] * found[7], -found[3], Pauli("Z" * 20)]
    wanted = [simulator.peek_observable_expectation(stim.PauliString(str(string))) for string in strings]
    assert [expectation(string, circuit) for string in strings] == wanted == [1, -1, 0]


def test_stabilisers_multiply_to_the_state():
    halves = (PauliSum({"III": HALF, string: HALF}) for string in stabilisers(ghz(3).s(1)))
    assert reduce(PauliSum.__matmul__, halves) == pauli_state(state(ghz(3).s(1)))


@pytest.mark.parametrize("seed", range(8))
def test_states_agree_with_the_vector_method(seed):
    circuit = random_circuit(seed, qubits=3, gates=7)
    assert pauli_state(circuit) == pauli_state(state(circuit))
    assert (1 + expectation("IZI", circuit)) / 2 == probability(circuit, "*0*", method="vector")


def test_a_gate_with_many_controls_is_quick_where_it_changes_nothing():
    assert conjugate("Z" * 59 + "X", Gate("x", (59,), tuple(range(59)))) == {"Z" * 59 + "X": 1}


def test_which_gates_are_clifford():
    wide = random_clifford(100, 500)
    yes = [X, Y, Z, H, S, CNOT, CZ, SWAP, OMEGA * H, floats(H), Circuit(1).t(0).t(0), Circuit(1).rx(math.pi / 2, 0)]
    no = [T, H @ T @ H, TURN, TOFFOLI, kron(H, T), Gate("s", (7,), (3,)), Circuit(1).rz(1e-6, 0), wide.t(5)]
    assert all(map(is_clifford, [*yes, wide])) and not any(map(is_clifford, no))


def test_bloch_vectors():
    assert [bloch_vector(each) for each in ("1", H @ ket("0"), PLUS_I)] == [(0, 0, -1), (1, 0, 0), (0, 1, 0)]
    assert bloch_vector(OMEGA * PLUS_I) == bloch_vector(PauliSum({"I": HALF, "Y": HALF})) == (0, 1, 0)
    assert bloch_vector(identity(2) / 2) == (0, 0, 0)
    assert bloch_vector(Circuit(1).ry(0.3, 0)) == pytest.approx((math.sin(0.3), 0, math.cos(0.3)))


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([[1, 0, 0], [0, 0, 0]], "must be square"),
        (identity(3) / 3, "of size 2, 4, 8"),
        ([[0.5, 0.5j], [0.5j, 0.5]], "differs from its adjoint"),
        ([[1, 0], [0, 1]], "sum to 2, not 1"),
        ([[2, 0], [0, -1]], "negative probability"),
        ([[HALF, 1], [1, HALF]], "negative probability"),
    ],
)
def test_a_matrix_that_is_no_density_matrix_is_refused(rows, reason):
    for function in (density_matrix, pauli_state, show.pauli_coefficients):
        with pytest.raises(TutorlibError, match=f"no density matrix.*{reason}"):
            function(rows)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Pauli("X") * Pauli("XX"), "do not combine"),
        (lambda: Pauli("X").commutes("XX"), "do not combine"),
        (lambda: Pauli.from_masks(2, x=4), "do not fit"),
        (lambda: Pauli("X").on_basis(2), "no basis state"),
        (lambda: PauliSum({"X": 1, "XX": 1}), "of one length"),
        (lambda: PauliSum({}), "one or more strings"),
        (lambda: PauliSum("X") + PauliSum("XX"), "one letter per qubit"),
        (lambda: PauliSum("X")["XX"], "one letter per qubit"),
        (lambda: conjugate("X", CNOT), "one letter per qubit"),
        (lambda: conjugate("X", [[1, 1], [0, 0]]), "not unitary"),
        (lambda: decompose([[1, 2, 3], [4, 5, 6]]), "square"),
        (lambda: decompose(identity(3)), "power of two"),
        (lambda: decompose([[math.nan, 0], [0, 1]]), "not finite"),
        (lambda: density_matrix([1, 1]), "normalise"),
        (lambda: bloch_vector("00"), "one qubit"),
        (lambda: stabilisers(Circuit(1).h(0).t(0)), "only Clifford gates"),
        (lambda: show.complex_plane([1, 2]), "a name"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(TutorlibError, match=words):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: conjugate({"X" * 60: 1.0}, Circuit(60, [Gate("t", (qubit,)) for qubit in range(60)])),
        lambda: conjugate("Z" * 60, Gate("x", (59,), tuple(range(59)))),
        lambda: pauli_state(ghz(60)),
        lambda: pauli_state(Circuit(8)) @ pauli_state(Circuit(8)),
        lambda: density_matrix("0" * 8),
        lambda: decompose(np.eye(256)),
        lambda: pauli_automaton(ghz(8)),
        lambda: pauli_strings(11),
        lambda: Pauli("X" * 11).matrix,
        lambda: PauliSum("X" * 11).matrix,
        lambda: show.pauli_automaton(TOFFOLI),
        lambda: show.pauli_coefficients(ghz(6)),
    ],
)
def test_work_past_the_budget_is_refused(call):
    with pytest.raises(TooLargeError):
        call()


@pytest.mark.parametrize(
    ("paint", "words"),
    [
        (lambda: show.pauli_automaton(T), "Y to X (-√2/2)"),
        (lambda: show.draw(pauli_automaton(CNOT)), "XZ to YY (-1)"),
        (lambda: show.pauli_automaton(CZ @ kron(H, S), focus="XI"), "II to II (1)"),
        (lambda: show.pauli_automaton({"X": "Y", "Y": "-X"}), "Y to X (-1)"),
        (lambda: show.pauli_coefficients(ghz(2)), "YY has -1/4"),
        (lambda: show.pauli_coefficients(ghz(3)), "III has 1/8, IZZ has 1/8"),
        (lambda: show.bloch(Circuit(1).h(0).t(0).h(0), earlier=["0", PLUS_I]), "(0, -√2/2, √2/2)"),
        (lambda: show.bloch(identity(2) / 2), "(0, 0, 0)"),
        (lambda: show.complex_plane({f"ω^{k}": OMEGA**k for k in range(8)}), "ω^2 at i"),
    ],
)
def test_pictures_are_described_and_legible(paint, words):
    picture = paint()
    assert words in picture.alt and not picture.collisions
