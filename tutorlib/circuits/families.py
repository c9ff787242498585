"""Circuits that come in every size."""

import math
import random
from fractions import Fraction

from tutorlib.circuits.angles import Angle
from tutorlib.circuits.circuit import Circuit
from tutorlib.circuits.gates import Gate
from tutorlib.errors import whole_number

__all__ = ["adder", "brickwork", "cluster", "fourier", "ghz", "grover_search", "random_clifford", "spread"]


def ghz(qubits: int) -> Circuit:
    """Prepares (|0…0⟩ + |1…1⟩)/√2.

    >>> ghz(3)
    Circuit(3).h(0).cnot(0, 1).cnot(1, 2)
    """
    return Circuit(qubits).h(0) + Circuit(qubits, [Gate("x", (q + 1,), (q,)) for q in range(qubits - 1)])


def cluster(rows: int, columns: int) -> Circuit:
    """The grid cluster state, numbered row by row: H on each qubit, then CZ between neighbours."""
    qubits = whole_number(rows, "The number of rows", 1) * whole_number(columns, "The number of columns", 1)
    pairs = [(q, q + 1) for q in range(qubits) if (q + 1) % columns]
    pairs += [(q, q + columns) for q in range(qubits - columns)]
    return Circuit(qubits, [Gate("h", (q,)) for q in range(qubits)] + [Gate("z", (b,), (a,)) for a, b in sorted(pairs)])


def brickwork(qubits: int, layers: int, seed: int = 0) -> Circuit:
    """Each layer is H, S or T on every qubit, then CNOTs between neighbours, staggered like bricks."""
    rng, gates = random.Random(seed), []
    for layer in range(whole_number(layers, "The number of layers")):
        gates += [Gate(rng.choice(["h", "h", "s", "t"]), (q,)) for q in range(Circuit(qubits).qubits)]
        gates += [Gate("x", (q + 1,), (q,)) for q in range(layer % 2, qubits - 1, 2)]
    return Circuit(qubits, gates)


def random_clifford(qubits: int, gates: int, seed: int = 0, t_gates: int = 0) -> Circuit:
    """So many H, S and CNOT gates on any qubits, with `t_gates` T gates put in at random places."""
    rng, chosen = random.Random(seed), []
    wires = range(whole_number(qubits, "The number of qubits", 2))
    for _ in range(whole_number(gates, "The number of gates")):
        name, (control, target) = rng.choice(["h", "s", "x"]), rng.sample(wires, 2)
        chosen.append(Gate(name, (target,), (control,) if name == "x" else ()))
    for _ in range(whole_number(t_gates, "The number of T gates")):
        chosen.insert(rng.randint(0, len(chosen)), Gate("t", (rng.choice(wires),)))
    return Circuit(qubits, chosen)


def spread(qubits: int) -> Circuit:
    """H on every qubit, which prepares the even superposition of all bit strings."""
    return Circuit(qubits, [Gate("h", (q,)) for q in range(Circuit(qubits).qubits)])


def adder(bits: int) -> Circuit:
    """Adds a to b in place, modulo 2^bits. The wires are a, then b, each with its highest bit first, then a carry in.

    The carry ripples up through the wires of a, and on the way back each wire is restored.

    >>> from tutorlib.classical import run
    >>> run(adder(3), "011" + "010" + "0")
    '0111010'
    """
    carry = 2 * whole_number(bits, "The number of bits", 1)
    columns = [(a, a + bits, a + 1 if a + 1 < bits else carry) for a in range(bits)]
    gates = []
    for a, b, c in reversed(columns):  # a becomes the majority of the three, which is the next carry
        gates += [Gate("x", (b,), (a,)), Gate("x", (c,), (a,)), Gate("x", (a,), (c, b))]
    for a, b, c in columns:
        gates += [Gate("x", (a,), (c, b)), Gate("x", (c,), (a,)), Gate("x", (b,), (c,))]
    return Circuit(carry + 1, gates)


def grover_search(qubits: int, iterations: int) -> Circuit:
    """Grover's search for the one string 1…1, up to a global phase, with many controls in place of ancillas."""
    layer, last, others = spread(qubits), qubits - 1, range(qubits - 1)
    step = Circuit(qubits).z(last, if_one=others) + layer.x(last).z(last, if_zero=others).x(last) + layer
    return Circuit(qubits, layer.gates + step.gates * whole_number(iterations, "The number of iterations"))


def fourier(qubits: int) -> Circuit:
    """The quantum Fourier transform. It sends |x⟩ to Σ e^{2πi·xy/N} |y⟩ / √N, where N = 2^qubits.

    >>> fourier(2)
    Circuit(2).h(0).p(π/2, 0, if_one=[1]).h(1).swap(0, 1)
    """
    turns = [Angle(math.ldexp(math.pi, -k), Fraction(1, 2**k)) for k in range(Circuit(qubits).qubits)]
    gates = []
    for q in range(qubits):
        gates += [Gate("h", (q,)), *(Gate("p", (q,), (c,), angle=turns[c - q]) for c in range(q + 1, qubits))]
    return Circuit(qubits, gates + [Gate("swap", (q, qubits - 1 - q)) for q in range(qubits // 2)])
