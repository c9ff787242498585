"""The exercises of chapter 04."""

import random
from fractions import Fraction
from typing import Any

from tutorlib import classical, simulate, vectors
from tutorlib.bits import bit_strings, matches, width_of
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Wrong
from tutorlib.circuits import CNOT, Circuit, Gate, H, X
from tutorlib.exact import Matrix, Number, close, equal, identity, is_unitary, matrix, sqrt, vector
from tutorlib.vectors import ket, kron, normalise
from tutorlib.vectors.states import squared_part

TITLE = "Qubits"

HALF_ROOT = 1 / sqrt(2)
TURN = matrix([[0.6, -0.8], [0.8, 0.6]])


@exercise(
    "04.normalise",
    "Make it a state",
    "easy",
    hints=[
        "Divide each entry by the vector's length, so that the squares come to sum to 1.",
        "The squares sum to 1 + 1 + 0 + 4. The length is the square root of that.",
    ],
    takeaway="A distribution's entries sum to 1. A state's squares do.",
)
def make_state(answer: Any) -> None:
    given = vector([1, -1, 0, 2])
    mistakes = [
        Mistake("missing normalisation", given, "This is the vector as given. Divide it by its length."),
        Mistake("missing square root", given / 6, "You divided by the sum of the squares. The length is its root."),
        Mistake("entries sum to one", given / 2, "Your entries sum to 1. For a state, their squares must."),
        Mistake(
            "entries sum to one", given / 4, "The sizes of your entries sum to 1. For a state, their squares must."
        ),
        Mistake("probability for amplitude", given * given / 6, "These are the probabilities. Give the amplitudes."),
    ]
    compare.value(read.state(answer, 4), normalise(given), mistakes, phase=True)


@exercise(
    "04.measure",
    "Measure by hand",
    "easy",
    hints=[
        "First find the new state: H acts on the vector (3/5, 4/5). Only then square.",
        "The amplitude of 1 is the second row of H times the vector: (3/5 − 4/5)/√2.",
    ],
    takeaway="Add the amplitudes first, and square last. The other order would lose the interference.",
)
def measure(answer: Any) -> None:
    after = H @ vector([0.6, 0.8])
    mistakes = [
        compare.amplitude_for_probability(after[1]),
        compare.amplitude_for_probability(-after[1]),
        Mistake("squared too early", Fraction(1, 2), "You treated H as a fair coin. Add amplitudes, and then square."),
        Mistake("lost sign", after[0] ** 2, "That is the chance of 0. The row of H for outcome 1 has a minus sign."),
        Mistake("gate ignored", Fraction(16, 25), "That is the chance of 1 before the H gate."),
        Mistake("missing normalisation", Fraction(1, 25), "Remember the factor 1/√2 in front of H."),
    ]
    compare.value(read.number(answer), after[1] ** 2, mistakes, "Work out H times the state first.")


@exercise(
    "04.ket_product",
    "A basis state is a product",
    "easy",
    hints=[
        "Turn each character into `zero` or `one`, and take the Kronecker product of them all, in order.",
        "`kron` takes any number of factors: `kron(*factors)`.",
    ],
    takeaway="Each factor picks one half of what is left, just as each binary digit does.",
)
def ket_product(answer: Any) -> None:
    mistakes = [
        Mistake("reversed qubit order", lambda bits: ket(bits[::-1]), QUBIT_ORDER),
        Mistake(
            "character for number",
            lambda bits: ket("1" * len(bits)),
            'Every bit is taken for a 1. The characters are `"0"` and `"1"`, and `"0"` is neither 0 nor false.',
        ),
        Mistake("character for number", lambda bits: ket("0" * len(bits)), 'Compare each character with `"1"`, not 1.'),
    ]
    cases = [(bits,) for length in range(1, 5) for bits in bit_strings(length)]
    Function(answer, "bits", read.state, forbidden=[ket, vectors.bra, classical.basis]).agrees(ket, cases, mistakes)


@exercise(
    "04.padded_h",
    "H on the first of three qubits",
    "easy",
    hints=[
        "I ⊗ I is the 4×4 identity. So the result has four blocks, each a multiple of that.",
        "The blocks are I, I, I and −I, all over √2. In code, `kron` takes three factors at once.",
    ],
    takeaway="Only two entries of a column are not 0: H splits a ket in two, however many qubits stand by.",
)
def padded_h(answer: Any) -> None:
    mistakes = [
        Mistake("reversed qubit order", kron(identity(4), H), f"This is H on the last qubit. {QUBIT_ORDER}"),
        Mistake("gate on every wire", kron(H, H, H), "This is H on all three qubits. Two of them get I."),
    ]
    compare.value(read.matrix(answer, (8, 8)), kron(H, identity(4)), mistakes)


@exercise(
    "04.undo",
    "Undo two gates",
    "easy",
    hints=[
        "The circuit's matrix is CNOT · (V ⊗ I). The inverse of a real unitary matrix is its transpose.",
        "Undo the last gate first. CNOT undoes itself, and V does not.",
        "The transpose of the product is (Vᵀ ⊗ I) · CNOT. In code, Vᵀ is `V.T`.",
    ],
    takeaway="Every quantum circuit can be undone, and for real entries a transpose is all that it takes.",
)
def undo(answer: Any) -> None:
    turn = kron(TURN, identity(2))
    mistakes = [
        Mistake("gates multiplied in the wrong order", CNOT @ turn.T, "CNOT came last, so it must be undone first."),
        Mistake("gate not inverted", turn @ CNOT, "The order is right. But V, unlike CNOT, is not its own inverse."),
        Mistake("circuit not undone", CNOT @ turn, "This is the matrix of the circuit itself. One step is left."),
        Mistake("reversed qubit order", kron(identity(2), TURN.T) @ CNOT, f"V is on qubit 0. {QUBIT_ORDER}"),
    ]
    advice = "Its product with the circuit's matrix should be I."
    compare.value(read.matrix(answer, (4, 4)), turn.T @ CNOT, mistakes, advice)


@exercise(
    "04.bell_state",
    "A Bell state with a sign",
    "medium",
    hints=[
        "The lesson's circuit, H and then CNOT, makes (|00⟩ + |11⟩)/√2. What would it make from other inputs?",
        "H turns |1⟩ into (|0⟩ − |1⟩)/√2, which gives the sign. An X on qubit 1 makes the bits differ.",
        "Put an X on both qubits in front of the lesson's circuit.",
    ],
    takeaway="The four basis states give four Bell states, and all of them are entangled.",
)
def bell_state(answer: Any) -> None:
    mistakes = [
        Mistake(
            "lost sign", normalise([0, 1, 1, 0]), "The outcomes are right, but the signs must differ. Try H on |1⟩."
        ),
        Mistake("bits agree", normalise([1, 0, 0, -1]), "The sign is right. Now make the two qubits differ."),
        Mistake("bits agree", normalise([1, 0, 0, 1]), "This is the lesson's state. Here the bits and signs differ."),
    ]
    compare.prepares(read.circuit(answer, 2, gates=["x", "h", "z"]), normalise([0, 1, -1, 0]), mistakes)


@exercise(
    "04.ghz",
    "All or nothing",
    "medium",
    hints=[
        "For two qubits this is the lesson's Bell circuit. How could a third qubit join in?",
        "One H makes the two branches. After that, a CNOT from qubit 0 to each other qubit.",
        "In the loop, keep the result: `circuit = circuit.cnot(0, k)`.",
    ],
    takeaway="Only 2 of the 2ⁿ amplitudes are not zero. A whole vector is a wasteful way to store this state.",
)
def ghz(answer: Any) -> None:
    function = Function(answer, "n", lambda got: read.circuit(got, gates=["x", "h", "z"]))
    circuits = {n: function(n) for n in range(1, 8)}
    if all(circuit == Circuit(n).h(0) for n, circuit in circuits.items()):
        advice = "Your circuit has no CNOT. `c.cnot(0, 1)` returns a new circuit, so keep it: `c = c.cnot(0, 1)`."
        raise Wrong("result not kept", advice, {"Input n": 3, "Your circuit": circuits[3]})
    for n, circuit in circuits.items():
        if circuit.qubits != n:
            raise Wrong("wrong size", f"For n = {n}, your circuit has {circuit.qubits} qubits.")
        mistakes = [
            Mistake("independent coins", normalise([1] * 2**n), "An H on each qubit makes them independent. Use one."),
            Mistake("off by one", normalise(ket("0" * n) + ket("1" * (n - 1) + "0")), "The last qubit never joins."),
        ]
        try:
            compare.prepares(circuit, normalise(ket("0" * n) + ket("1" * n)), mistakes)
        except Wrong as wrong:
            raise Wrong(wrong.mistake, wrong.message, {"Input n": n} | wrong.exhibits) from None


@exercise(
    "04.is_unitary",
    "Is this a gate?",
    "medium",
    hints=[
        "Columns of length 1 are not enough. The definition is one matrix equation.",
        "For real entries, U† is `u.T`. The identity of the right size is `identity(len(u))`.",
        "`==` on matrices compares entry by entry. `equal(a, b)` gives one answer.",
    ],
    takeaway="The diagonal of U†U says that the columns have length 1. The rest says that they are orthogonal.",
)
def own_is_unitary(answer: Any) -> None:
    squares = [X, matrix([[1, 1], [0, 0]]), TURN, matrix([[1, 1], [1, -1]]), H, abs(H), classical.noisy_not(0.25)]
    squares += [matrix([[2, 0], [0, 0.5]]), CNOT, kron(TURN, H), kron(X, abs(H)), kron(abs(H), X), CNOT @ kron(H, X)]
    mistakes = [
        Mistake(
            "orthogonality forgotten",
            lambda u: all(sum(column * column) == 1 for column in u.T),
            "These columns do have length 1. They must be orthogonal as well.",
        ),
        Mistake(
            "transpose forgotten", lambda u: equal(u @ u, identity(len(u))), "A gate need not undo itself: use U†U."
        ),
        Mistake("entrywise product", lambda u: equal(u.T * u, identity(len(u))), "The matrix product is `@`, not `*`."),
        Mistake("two by two only", lambda u: len(u) == 2 and is_unitary(u), "The identity must be as large as `u`."),
    ]
    Function(answer, "u", read.boolean, [is_unitary]).agrees(is_unitary, [(u,) for u in squares], mistakes)


@exercise(
    "04.marginal",
    "Measure one qubit",
    "medium",
    hints=[
        "Add up the probabilities of all bit strings that have a 1 at that place.",
        "`bit_strings(n)` lists the strings in the order of the vector, and n is `len(v).bit_length() - 1`.",
        'Sum `a * a` over `zip(bit_strings(n), v)`, for the strings with `bits[qubit] == "1"`.',
    ],
    takeaway="Different outcomes never interfere: square each amplitude first, and then add.",
)
def marginal(answer: Any) -> None:
    def chosen(state: Matrix, qubit: int, bit: str = "1") -> Any:
        n = width_of(len(state))
        pattern = "*" * qubit + bit + "*" * (n - qubit - 1)
        return state[[matches(bits, pattern) for bits in bit_strings(n)]]

    def chance(state: Matrix, qubit: int, bit: str = "1") -> Number:
        return sum(chosen(state, qubit, bit) ** 2)

    states = [normalise(v) for v in ([3, -4], [1, 2, -2, 4], [0, 3, 0, -4], [1, -1, 3, 0, 2, -2, 1, 4], range(16))]
    cases = [(state, qubit) for state in states for qubit in range(width_of(len(state)))]
    mistakes = [
        Mistake("amplitude for probability", lambda v, q: sum(chosen(v, q)), "You add amplitudes. Square each one."),
        Mistake(
            "squared too late", lambda v, q: sum(chosen(v, q)) ** 2, "These are different outcomes: square, then add."
        ),
        Mistake("reversed qubit order", lambda v, q: chance(compare.reverse_qubits(v), q), QUBIT_ORDER),
        Mistake("other outcome", lambda v, q: chance(v, q, "0"), "That is the chance that the qubit is 0."),
        Mistake("character for number", lambda v, q: 0, 'You always get 0. Compare a character with `"1"`, not 1.'),
    ]
    Function(answer, "v qubit", read.number, [vectors.marginal, squared_part]).agrees(chance, cases, mistakes)


def _sparse(circuit: Circuit, sign: int = -1, add: bool = True, scale: Number = HALF_ROOT) -> dict[str, Number]:
    """The simulator that the last exercise asks for. The other arguments put its usual mistakes in."""
    amplitudes: dict[str, Number] = {"0" * circuit.qubits: 1}
    for gate in circuit:
        [q], after = gate.targets, dict[str, Number]()
        for bits, amplitude in amplitudes.items():
            if gate.name == "h":
                weights = {"0": scale, "1": sign * scale if bits[q] == "1" else scale}
                edges = {bits[:q] + bit + bits[q + 1 :]: weight for bit, weight in weights.items()}
            else:
                edges = {classical.run(Circuit(circuit.qubits, [gate]), bits): 1}
            for end, weight in edges.items():
                after[end] = (after.get(end, 0) if add else 0) + weight * amplitude
        amplitudes = after
    return amplitudes


def _amplitudes(answer: Any) -> dict[str, Number]:
    pairs = [(read.bits(key), read.number(value)) for key, value in read.mapping(answer)]
    return {bits: amplitude for bits, amplitude in sorted(pairs, key=lambda pair: pair[0]) if not close(amplitude, 0)}


@exercise(
    "04.simulator",
    "Write a simulator",
    "challenge",
    hints=[
        'Start from `{"0" * circuit.qubits: 1}`. For each gate, build a new dict from the old one.',
        "An `x` gate moves each amplitude to one string: the same one, or the one with the target flipped. An `h` "
        "gate sends it to two strings, times 1/√2, with a minus sign only from 1 to 1.",
        "Two strings can send to the same string. Add: `new[end] = new.get(end, 0) + weight * amplitude`.",
    ],
    takeaway="Your simulator handles 40 qubits while few strings are in play. Forty H gates would still defeat it.",
)
def simulator(answer: Any) -> None:
    rng = random.Random(4)
    circuits = [Circuit(1).x(0), Circuit(1).h(0), Circuit(1).x(0).h(0), Circuit(1).h(0).h(0), Circuit(2).x(0)]
    circuits += [Circuit(2).h(0).cnot(0, 1), Circuit(3).h(0).h(1).toffoli(0, 1, 2), Circuit(2)]
    for length in range(4, 16, 2):
        picks = ((rng.sample(range(4), 3), rng.randrange(4)) for _ in range(length))
        gates = [Gate("h", (t,)) if kind == 3 else Gate("x", (t,), (a, b)[:kind]) for (t, a, b), kind in picks]
        circuits.append(Circuit(4).h(0).h(2) + Circuit(4, gates))
    circuits.append(Circuit(40).h(0).cnot(0, 39).h(20).toffoli(20, 39, 7).h(0))
    mistakes = [
        Mistake("lost sign", lambda c: _sparse(c, sign=1), "H sends 1 to 1 with the weight −1/√2."),
        Mistake("amplitudes overwritten", lambda c: _sparse(c, add=False), "When two amplitudes meet, add them."),
        Mistake("missing normalisation", lambda c: _sparse(c, scale=1), "Each H brings a factor 1/√2."),
        Mistake("reversed qubit order", lambda c: {b[::-1]: a for b, a in _sparse(c).items()}, QUBIT_ORDER),
    ]
    function = Function(answer, "circuit", _amplitudes, [vectors.state, vectors.apply, simulate.amplitude])
    function.agrees(_sparse, [(circuit,) for circuit in circuits], mistakes)
