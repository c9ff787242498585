"""The LIMDD, against the vector method, Stim, and a search through all Pauli strings."""

import gc
import math
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import stim

from benchmarks.limdd import stim_probability, stim_state
from tests.support import random_circuit
from tutorlib import Circuit, amplitude, probability, sample, show
from tutorlib.bits import bit_strings
from tutorlib.circuits import Gate, H
from tutorlib.circuits.families import brickwork, cluster, ghz, random_clifford
from tutorlib.diagrams import Budget, diagram, state_diagram
from tutorlib.diagrams.limdd import Limdd
from tutorlib.diagrams.limdd.nodes import TABLE
from tutorlib.errors import InexactError, TooLargeError, TutorlibError
from tutorlib.exact import IMAG, OMEGA, Exact, equal, identity, rounded, sqrt, vector
from tutorlib.pauli import Pauli, pauli_strings
from tutorlib.vectors import kron, state
from tutorlib.vectors.states import squared_part

seeds = pytest.mark.parametrize("seed", range(8))


def random_vector(seed, qubits):
    """Few different entries, so that parts of the vector merge and have stabilisers."""
    rng = random.Random(seed)
    values = rng.choice([[0, 1], [1, -1], [0, 0, 1, -1], [1, IMAG, -1], [0, 1, 2, -1, OMEGA], [1, 2]])
    return vector([rng.choice(values) for _ in range(2**qubits - 1)] + [1])


def all_matrices(qubits):
    return np.array([rounded(Pauli(letters).matrix) for letters in pauli_strings(qubits)] if qubits else [[[1]]])


MATRICES = {qubits: all_matrices(qubits) for qubits in range(4)}


def related(u, v):
    """Whether some Pauli string takes u to a multiple of v."""
    images = MATRICES[len(u).bit_length() - 1] @ u
    return np.isclose(abs(images @ v.conj()), np.linalg.norm(u) * np.linalg.norm(v)).any()


@seeds
def test_a_vector_comes_back(seed):
    v = random_vector(seed, seed % 6)
    limdd = Limdd.from_vector(v)
    assert equal(limdd.entries(), v) and limdd.entries().dtype == object
    assert [limdd.amplitude(bits) for bits in bit_strings(limdd.qubits)] == list(v)
    floats = Limdd.from_vector(rounded(v))
    assert equal(floats.entries(), v) and floats.widths == limdd.widths and not floats.is_exact


@pytest.mark.parametrize("seed", range(24))
def test_a_vector_under_a_pauli_string_shares_its_nodes(seed):
    rng, qubits = random.Random(seed), 1 + seed % 4
    v = random_vector(seed, qubits) if seed % 3 else state(random_clifford(qubits + 1, 20, seed, t_gates=seed % 2))
    pauli = Pauli(rng.choice(pauli_strings(len(v).bit_length() - 1)))
    moved = pauli.matrix @ v * rng.choice([1, -3, OMEGA, sqrt(5)])
    first, second = Limdd.from_vector(v), Limdd.from_vector(moved)
    assert first.root is second.root
    assert (first == second) == equal(v, moved)
    assert Limdd.from_vector(rounded(v)).root is Limdd.from_vector(rounded(moved)).root


@seeds
def test_each_level_has_one_node_per_class_of_parts(seed):
    v, widths = random_vector(seed, 4), [1]
    for level in range(1, 4):
        classes = []
        for part in np.asarray(rounded(v)).reshape(2**level, -1):
            if part.any() and not any(related(part, other) for other in classes):
                classes.append(part)
        widths.append(len(classes))
    assert Limdd.from_vector(v).widths == widths


@pytest.mark.parametrize("seed", range(16))
def test_the_stabilisers_generate_the_whole_group(seed):
    v = random_vector(seed, 3) if seed % 2 else state(random_clifford(3, 15, seed, t_gates=seed % 3))
    generators, floats = Limdd.from_vector(v).stabilisers, np.asarray(rounded(v))
    assert all(equal(generator.matrix @ v, v) for generator in generators)
    group = {Pauli("III")}
    for generator in generators:
        group |= {member * generator for member in group}
    assert len(group) == sum(np.allclose(image, s * floats) for image in MATRICES[3] @ floats for s in (1, -1))
    assert len(group) == 2 ** len(generators)


@seeds
def test_gates_give_the_canonical_diagram_of_the_state(seed):
    for circuit in (random_circuit(seed, 1 + seed % 4, 10), random_clifford(5, 30, seed, t_gates=3)):
        limdd, v = Limdd.from_circuit(circuit), state(circuit)
        assert equal(limdd.entries(), v)
        assert limdd == Limdd.from_vector(v) and hash(limdd) == hash(Limdd.from_vector(v))
    assert limdd.apply(circuit.inverse()) == Limdd.from_circuit(Circuit(5))


@seeds
def test_rounded_gates(seed):
    circuit = Circuit(4).rx(0.3, 2) + random_circuit(seed, 4, 15, exact=False)
    limdd = Limdd.from_circuit(circuit)
    assert equal(limdd.entries(), state(circuit)) and type(limdd.amplitude("0000")) is complex
    assert limdd.probability("*1*0") == pytest.approx(probability(circuit, "*1*0", method="vector"))


def test_gates_with_many_targets_and_controls():
    start = random_clifford(6, 40, seed=1, t_gates=2)
    mixer = kron(H, identity(4)) @ Circuit(3).toffoli(0, 1, 2).gates[0].full_matrix
    signs = np.diag([1, -1, 1, 1])
    gates = Circuit(6).unitary(mixer, 4, 0, 2, if_zero=[3]).unitary(signs, 5, 1).swap(5, 0, if_one=[2])
    gates = gates.x(0, if_one=[1, 2, 5], if_zero=[3, 4]).h(5, if_zero=[0, 1]).unitary(identity(2), 1)
    assert equal(Limdd.from_circuit(start).apply(gates).entries(), state(start + gates))


@pytest.mark.parametrize("seed", range(3))
def test_marginals(seed):
    circuit, rng = random_clifford(7, 40, seed, t_gates=4), random.Random(seed)
    limdd, v = Limdd.from_circuit(circuit), state(circuit)
    for outcome in ["*******", "*****01", "*0***1*", *("".join(rng.choices("01*", k=7)) for _ in range(5))]:
        assert limdd.probability(outcome) == squared_part(v, outcome)


@pytest.mark.parametrize("exact", [True, False])
def test_samples_follow_the_squares(exact):
    v = vector([1, 0, -2, 3, 0, 2, 6, 4])
    counts = Limdd.from_vector(v if exact else rounded(v)).sample(7000, seed=1)
    assert counts.total() == 7000 and set(counts) == {"000", "010", "011", "101", "110", "111"}
    for bits, count in counts.items():
        assert count == pytest.approx(100 * int(v[int(bits, 2)]) ** 2, rel=0.25)
    assert not Limdd.from_vector(v).sample(0)


@pytest.mark.parametrize("seed", range(3))
def test_a_stabiliser_state_takes_one_node_per_qubit_and_stim_agrees(seed):
    circuit, rng = random_clifford(14, 100, seed), random.Random(seed)
    limdd = Limdd.from_circuit(Circuit(14))
    for gate in circuit:
        limdd = limdd.apply(Circuit(14, [gate]))
        assert limdd.widths == [1] * 14
    oracle = stim_state(circuit)
    for generator in limdd.stabilisers:
        assert oracle.peek_observable_expectation(stim.PauliString(str(generator))) == 1
    for bits in limdd.sample(3, seed):
        assert limdd.probability(bits) == stim_probability(oracle, bits) > 0
        for outcome in (bits[::-1], "".join(rng.choice([bit, bit, "0", "*", "*"]) for bit in bits)):
            assert limdd.probability(outcome) == stim_probability(oracle, outcome)


def test_rounding_errors_do_not_split_a_stabiliser_state():
    assert Limdd.from_circuit(random_clifford(12, 150, seed=5), exact=False).size == 12


def test_a_marginal_below_many_unmeasured_qubits_takes_few_steps():
    pairs = Circuit(40, [Gate("h", (q,)) for q in range(20)] + [Gate("x", (q + 20,), (q,)) for q in range(20)])
    limdd = Limdd.from_circuit(pairs, budget=Budget(work=3000))
    assert limdd.probability("*" * 20 + "10" * 10) == Fraction(1, 2**20)


def test_a_swap_keeps_every_step_small():
    swaps = Circuit(12, [Gate("swap", (q, 11 - q)) for q in range(6)])
    assert Limdd.from_circuit(cluster(3, 4)).apply(swaps).work < 6 * 3 * 4 * 12


def test_the_cluster_state_is_wide_as_a_qmdd_and_thin_as_a_limdd():
    for side in range(1, 5):
        assert Limdd.from_circuit(cluster(side, side)).size == side**2
        assert max(state_diagram(cluster(side, side)).widths) >= 2 ** (side - 1)


def test_the_tutorial_vector():
    v = [1, 0, 2, 0, 1, 0, -2, 0]
    assert (diagram(v).size, Limdd.from_vector(v).size) == (4, 3)


@pytest.mark.parametrize("exact", [True, False])
def test_two_thousand_qubits(exact):
    limdd = Limdd.from_circuit(Circuit(2000).h(0).cnot(0, 1999).t(1999), exact)
    ends = "1" + "0" * 1998 + "1"
    assert limdd.size == 2000 and complex(limdd.amplitude(ends)) == pytest.approx(0.5 + 0.5j)
    assert float(limdd.probability("*" * 1999 + "1")) == pytest.approx(0.5)
    assert set(limdd.sample(20, seed=1)) == {"0" * 2000, ends}
    assert "2,000 nodes" in show.draw(limdd).alt


def test_weights_outside_the_range_of_floats_are_sampled():
    assert Limdd.from_vector([1, 0, 10**400, 0]).sample(5, seed=0) == {"10": 5}
    assert Limdd.from_vector([1e-200, 1e200]).sample(5, seed=0) == {"1": 5}


def test_a_tiny_rounded_angle_is_not_lost():
    assert amplitude(Circuit(1).ry(1e-9, 0), "1", method="limdd") == pytest.approx(5e-10, rel=1e-9)


def test_a_fine_angle_is_exact_or_refused():
    fine = Circuit(2).h(0).h(1).p(math.pi / 2**40, 1, if_one=[0])
    assert amplitude(fine, "11", method="limdd") == amplitude(fine, "11", method="vector")
    for bits in (9, 40):
        circuit = Circuit(1).h(0).p(math.pi / 2**bits, 0).h(0)
        with pytest.raises(TooLargeError, match="fine angles"):
            probability(circuit, "0", method="limdd")
        assert equal(Limdd.from_circuit(circuit, exact=False).entries(), state(circuit))


def test_budgets():
    with pytest.raises(TooLargeError, match=r"reached \d+ nodes, and its budget is 12"):
        Limdd.from_circuit(brickwork(10, 30), budget=Budget(nodes=12))
    with pytest.raises(TooLargeError, match=r"budget of 300 steps, with \d+ nodes"):
        Limdd.from_circuit(brickwork(10, 30), budget=Budget(work=300))
    with pytest.raises(TooLargeError, match=r"LIMDD has \d+ nodes, and is past the 100 steps"):
        Limdd.from_circuit(brickwork(12, 30), exact=False, budget=Budget(patience=100))
    with pytest.raises(TooLargeError, match="budget is 5"):
        Limdd.from_vector(range(1, 33), Budget(nodes=5))
    with pytest.raises(TooLargeError, match="budget is 50"):
        Limdd.from_circuit(Circuit(10**9), budget=Budget(nodes=50))
    with pytest.raises(TooLargeError, match=r"2\^17 entries"):
        Limdd.from_circuit(Circuit(17)).entries()
    with pytest.raises(TooLargeError, match="5 targets"):
        Limdd.from_circuit(Circuit(5).unitary(np.eye(32), *range(5)))


def test_memory_is_freed_without_the_garbage_collector():
    gc.disable()
    before = len(TABLE)
    try:
        limdd = Limdd.from_circuit(random_clifford(9, 60, seed=77, t_gates=5))
        assert before < len(TABLE) <= before + limdd.size
        limdd.probability("******0*1"), limdd.sample(3)
        del limdd
        assert len(TABLE) == before
    finally:
        gc.enable()


def test_the_zero_vector():
    zero = Limdd.from_vector([0, 0, 0, 0])
    assert (zero.size, zero.root, zero.widths) == (0, None, [0, 0])
    assert zero.apply(ghz(2)) == zero != Limdd.from_vector([0, 0])
    assert equal(zero.entries(), [0] * 4) and zero.amplitude("01") == zero.probability("*1") == 0
    assert isinstance(zero.probability("**"), Exact) and "zero" in show.draw(zero).alt
    with pytest.raises(TutorlibError, match="zero vector"):
        zero.sample()


def test_a_copy_is_the_same_diagram():
    limdd = Limdd.from_circuit(random_clifford(5, 30, seed=2, t_gates=3))
    assert pickle.loads(pickle.dumps(limdd)) == limdd


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Limdd.from_vector([1, 2, 3]), TutorlibError, "power of two"),
        (lambda: Limdd.from_vector("0110"), TutorlibError, "not a vector"),
        (lambda: Limdd.from_vector([1.0, math.nan]), TutorlibError, "finite"),
        (lambda: Limdd.from_vector([1, 2], budget=9), TutorlibError, "not a budget"),
        (lambda: Limdd.from_circuit([1, 0]), TutorlibError, "not a circuit"),
        (lambda: Limdd.from_vector([1, 2]).apply(ghz(2)), TutorlibError, "width 1"),
        (lambda: Limdd.from_vector([1, 2]).apply(Circuit(1).rx(0.3, 0)), InexactError, "exact=False"),
        (lambda: Limdd.from_vector([1, 2]).amplitude("00"), TutorlibError, "length 2"),
        (lambda: Limdd.from_vector([1, 2]).probability("?"), TutorlibError, "outcome"),
        (lambda: Limdd.from_vector([1, 2]).sample(-1), TutorlibError, "shots"),
        (lambda: Limdd.from_vector([1, 2]).sample(1, "seed"), TutorlibError, "seed"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_method_runs_toffoli_on_many_qubits():
    circuit = ghz(30).h(29).toffoli(0, 29, 15).t(15)
    assert probability(circuit, "*" * 15 + "1" + "*" * 14, method="limdd") == Fraction(1, 4)
    assert all(bits[0] == bits[28] for bits in sample(circuit, 20, seed=0, method="limdd"))


def test_pictures():
    real = Limdd.from_vector([1, 0, 2, 0, 1, 0, -2, 0])
    for limdd in (real, Limdd.from_circuit(cluster(2, 3)), Limdd.from_circuit(random_clifford(4, 30, 3, t_gates=4))):
        picture = show.draw(limdd)
        assert not picture.collisions and f"LIMDD: {limdd.size} nodes" in picture.alt
    assert "into x₀ (3·X₀Z₀)" in show.draw(Limdd.from_vector([0, -3, 3, 0])).alt  # Z, then X, on |00⟩ + |11⟩


def test_the_marked_path_follows_each_x():
    flipped = Limdd.from_vector([0, 0, 1, 0])
    for bits, marks in [("10", 3), ("11", 2), ("00", 1)]:
        assert show.diagram(flipped, path=bits).alt.count("marked") == marks
