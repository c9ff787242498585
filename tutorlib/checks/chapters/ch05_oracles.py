"""The exercises of chapter 05."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np

from tutorlib import classical
from tutorlib.bits import bit_strings
from tutorlib.checks import compare, read
from tutorlib.checks.compare import QUBIT_ORDER, Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.checks.verdict import Code, Wrong
from tutorlib.circuits import Circuit, Gate, oracles
from tutorlib.errors import TutorlibError
from tutorlib.exact import Matrix, close, sqrt
from tutorlib.vectors import apply, ket, kron, marginal, normalise, state

TITLE = "Oracles and search"

Clauses = list[list[int]]

FORMULA = [[1], [-1, 2], [-1, -2, 3]]
UNIFORM = normalise([1] * 8)


def _holds(clause: list[int], bits: str) -> bool:
    return any((bits[abs(literal) - 1] == "1") == (literal > 0) for literal in clause)


def _satisfies(clauses: Clauses, bits: str) -> bool:
    return all(_holds(clause, bits) for clause in clauses)


@contextmanager
def _about(exhibits: dict[str, object], part: str = "") -> Iterator[None]:
    """Add to any feedback which input, or which part of the answer, it is about."""
    try:
        yield
    except Wrong as wrong:
        raise Wrong(wrong.mistake, f"{part} {wrong.message}".strip(), exhibits | wrong.exhibits) from None


def _clauses(answer: Any, variables: int) -> Clauses:
    wanted = "a list of clauses, each a list of literals, such as `[[1], [-1, 2]]`"
    listed = read.items(getattr(answer, "clauses", answer), wanted)
    if any(isinstance(clause, int) for clause in listed):
        read.refuse(answer, wanted, "Each clause needs brackets of its own.")
    clauses = [[read.whole(literal) for literal in read.items(clause, wanted)] for clause in listed]
    if any(0 in clause for clause in clauses):
        raise Wrong("counted from zero", "Variables are numbered from 1, because −0 could not be told from 0.")
    try:
        return oracles.read_clauses(clauses, variables)[0]
    except TutorlibError:
        raise Wrong("extra variable", f"Use only the variables 1 to {variables}.") from None


@exercise(
    "05.write_cnf",
    "Say it in clauses",
    "easy",
    hints=[
        "Each clause rules something out. Ask what must not happen, and forbid it.",
        '"At least two are true" forbids any two being false together. "If x then z" forbids x true with z false.',
        "The clause x ∨ y, or `[1, 2]`, forbids x and y being false together. You need three like it, and one more.",
    ],
    takeaway="To write a CNF, list what must not happen. Each item becomes a clause, with every sign turned round.",
)
def write_cnf(answer: Any) -> None:
    def solutions(clauses: Clauses) -> list[str]:
        return [bits for bits in bit_strings(3) if _satisfies(clauses, bits)]

    clauses, two = _clauses(answer, 3), [[1, 2], [1, 3], [2, 3]]
    got, wanted = solutions(clauses), solutions([*two, [-1, 3]])
    if got == wanted:
        return
    bits = min(set(got) ^ set(wanted))
    exhibits: dict[str, object] = {"Assignment xyz": Code(bits)}
    if bits in wanted:
        exhibits["Your clause that fails"] = next(clause for clause in clauses if not _holds(clause, bits))
        fault = Mistake("solution ruled out", None, "This assignment meets both conditions, but fails your formula.")
    else:
        fault = Mistake("too many solutions", None, "This assignment breaks a condition, but no clause rules it out.")
    mistakes = [
        Mistake("implication reversed", [*two, [1, -3]], 'You wrote "if z then x". Which case does the task forbid?'),
        Mistake("condition missing", two, 'That is "at least two". Now add "if x then z".'),
        Mistake("at least one", [[1, 2, 3], [-1, 3]], "One true literal is enough for x ∨ y ∨ z. The task wants two."),
        Mistake(
            "signs exchanged",
            [[-literal for literal in clause] for clause in [*two, [-1, 3]]],
            "Every sign is the wrong way round. To forbid x and y being false together, ask for x ∨ y.",
        ),
        Mistake(
            "solutions for clauses",
            [[-1, 2, 3], [1, -2, 3], [1, 2, 3]],
            "These lists look like the solutions. But a clause is an OR of its literals, and all clauses must hold.",
        ),
    ]
    fault = next((mistake for mistake in mistakes if solutions(mistake.result) == got), fault)
    raise Wrong(fault.name, fault.advice, exhibits)


def _pair(answer: Any, what: str) -> list[Any]:
    return read.items(answer, f"a pair of {what}", 2)


@exercise(
    "05.superposition",
    "The oracle's input",
    "easy",
    hints=[
        "Each H turns its |0⟩ into (|0⟩ + |1⟩)/√2. Multiply out the product of three of those.",
        "The three new wires lie below the inputs, so they are the right-hand factor of the Kronecker product.",
        '(a) has eight equal entries, whose squares sum to 1. For (b), use `kron` with `ket("000")`.',
    ],
    takeaway="n Hadamard gates make 2ⁿ kets. Wires that stay at 0 make the vector longer, and add no kets.",
)
def superposition(answer: Any) -> None:
    first, second = _pair(answer, "states")
    with _about({}, "Step (a):"):
        mistakes = [
            Mistake("probability for amplitude", UNIFORM * UNIFORM, "These are probabilities. Give the amplitudes."),
            Mistake("missing normalisation", UNIFORM * sqrt(8), "Each H brings a factor 1/√2."),
            Mistake("all or nothing", normalise(ket("000") + ket("111")), "Each qubit splits by itself: 2 · 2 · 2."),
        ]
        compare.value(read.state(first, 8), UNIFORM, mistakes, phase=True)
    with _about({}, "Step (a) is right. Step (b):"):
        mistakes = [
            Mistake("reversed qubit order", kron(ket("000"), UNIFORM), f"The new wires come last. {QUBIT_ORDER}"),
            Mistake("gate on every wire", kron(UNIFORM, UNIFORM), "The three new wires get no H. They stay at 0."),
        ]
        compare.value(read.state(second, 64), kron(UNIFORM, ket("000")), mistakes, phase=True)


@exercise(
    "05.oracle_state",
    "Through the oracle",
    "easy",
    hints=[
        "The oracle only moves amplitudes. So follow each of the eight kets by itself, as in chapter 01.",
        "The first gate fires on xy = 10, whatever z is. The second fires on xyz = 110. The third needs x = 1 and "
        "both ancillas at 0.",
        'The four kets with x = 0 never change. Halfway, `"100000"` has become `"100010"`. Three more to go.',
    ],
    takeaway="Halfway, the ancillas record why an input fails. Uncomputing wipes that record, and keeps the result.",
)
def oracle_state(answer: Any) -> None:
    def even(strings: list[str]) -> Matrix:
        return normalise(sum(map(ket, strings)))

    def after(circuit: Circuit) -> list[str]:
        return [classical.run(circuit, bits + "000") for bits in bit_strings(3)]

    def judge(given: Any, wanted: list[str], mistakes: list[Mistake]) -> None:
        got = read.state(given, 64)
        present = [bits for bits, value in zip(bit_strings(6), got, strict=True) if not close(value, 0)]
        if present != wanted:
            bits = min(set(present) ^ set(wanted))[:3]
            unknown = Mistake("wrong ket", None, f"Follow the input xyz = {bits} through the gates once more.")
            fault = next((mistake for mistake in mistakes if mistake.result == present), unknown)
            raise Wrong(fault.name, fault.advice, {"Your kets": Code(" ".join(present))})
        bare = Mistake("missing normalisation", even(wanted) * sqrt(8), "The kets are right. Each keeps its amplitude.")
        compare.value(got, even(wanted), [bare], "The kets are right, and their amplitudes are not.", phase=True)

    oracle, (first, second) = oracles.bit_oracle(FORMULA), _pair(answer, "states")
    halfway, final = after(oracle[:3]), after(oracle)
    with _about({}, "Halfway:"):
        mistakes = [
            Mistake(
                "ancillas hold the clauses",
                after(oracle[:3].x(4).x(5)),
                "Your ancillas hold the clauses. These gates fire when a clause fails.",
            ),
            Mistake("uncomputed too early", final, "The ancillas are cleared only by the last two gates."),
            Mistake("off by one", after(oracle[:2]), "That is after two gates. The third writes the result."),
            Mistake(
                "result wire last",
                [bits[:3] + bits[4:] + bits[3] for bits in halfway],
                "Here the result is wire 3, and the ancillas come after it.",
            ),
        ]
        judge(first, halfway, mistakes)
    with _about({}, "The state halfway is right. At the end:"):
        mistakes = [
            Mistake("ancilla left dirty", halfway, "The last two gates fire on the same inputs as the first two."),
            Mistake("result uncomputed", after(oracle[:0]), "No later gate touches the result wire."),
            Mistake("only the solution", final[-1:], "An oracle removes no ket. It only labels each one."),
        ]
        judge(second, final, mistakes)


@exercise(
    "05.one_iteration",
    "One iteration by hand",
    "easy",
    hints=[
        "Every amplitude starts at 1/4. Flip the sign of five of them, and only then take the mean.",
        "The mean is (11 − 5) · (1/4) / 16. A solution's amplitude goes from −1/4 to 2 · mean + 1/4.",
        "Square that amplitude, and remember that there are five solutions.",
    ],
    takeaway="From 31% to 96% with one use of the oracle. Two numbers were enough to follow all sixteen amplitudes.",
)
def one_iteration(answer: Any) -> None:
    start = Fraction(1, 4)
    mean = (11 - 5) * start / 16
    after = 2 * mean + start
    mistakes = [
        compare.amplitude_for_probability(after),
        compare.amplitude_for_probability(5 * after),
        Mistake("one solution only", after**2, "That is the chance of one particular solution. Any of five will do."),
        Mistake("squared too late", (5 * after) ** 2, "The solutions are different outcomes: square, then add."),
        Mistake("mean taken too early", 5 * (3 * start) ** 2, "Take the mean after the signs have been flipped."),
        Mistake("factor two forgotten", 5 * (mean + start) ** 2, "To reflect is to go to 2 · mean − a, not mean − a."),
        Mistake("diffuser forgotten", 5 * start**2, "That is the chance of a guess. Now reflect about the mean."),
        Mistake("lost sign", 5 * (2 * mean - start) ** 2, "A solution enters the diffuser with a negative amplitude."),
        Mistake("other outcome", 1 - 5 * after**2, "That is the chance of measuring no solution."),
    ]
    compare.value(read.number(answer), 5 * after**2, mistakes, "Flip, take the mean, reflect, square, and add.")


@exercise(
    "05.dirty_ancilla",
    "Forget to uncompute",
    "medium",
    hints=[
        "Before the diffuser the state is (|000⟩ + |010⟩ + |100⟩ − |111⟩)/2. Sort its kets by the ancilla.",
        "The diffuser reflects two lists of four amplitudes, each about its own mean: (½, ½, ½, 0) where the ancilla "
        "is 0, and (0, 0, 0, −½) where it is 1.",
        "Find the new last entry of each list. They belong to the outcomes 110 and 111, so square them and then add.",
    ],
    takeaway="Nobody looked at the ancilla, yet it spoilt the search. Kets that differ anywhere do not interfere.",
)
def dirty_ancilla(answer: Any) -> None:
    half = Fraction(1, 2)
    at_zero, at_one = 2 * (3 * half / 4) - 0, 2 * (-half / 4) + half
    one_branch = "That is the chance of 11 with one value of the ancilla. It can end as 0 or as 1."
    mistakes = [
        Mistake(
            "ancilla ignored",
            (at_zero + at_one) ** 2,
            "That is the chance with a clean ancilla. Here, kets that differ in the ancilla cannot be added.",
        ),
        Mistake("no interference", half**2, "That is a guess. The three kets whose ancilla is 0 do still interfere."),
        Mistake("one branch only", at_zero**2, one_branch),
        Mistake("one branch only", at_one**2, one_branch),
        compare.amplitude_for_probability(at_zero),
    ]
    compare.value(read.number(answer), at_zero**2 + at_one**2, mistakes, "Treat each value of the ancilla by itself.")


@exercise(
    "05.kickback",
    "Read a secret with one question",
    "medium",
    hints=[
        "Put the inputs in superposition, and the result wire in |−⟩. What does one CNOT then do to its control?",
        "A CNOT onto |−⟩ acts as a Z on its control. So an input wire ends in |−⟩ where the secret has a 1, and "
        "stays in |+⟩ where it has a 0.",
        "Before: X on wire 3, and then H on all four. After: the gate that turns |+⟩ into |0⟩ and |−⟩ into |1⟩.",
    ],
    takeaway="This is the Bernstein–Vazirani algorithm. On ordinary bits, a secret of n bits takes n questions.",
)
def kickback(answer: Any) -> None:
    before, after = (read.circuit(part, 4, ["x", "h", "z"], may_be_empty=True) for part in _pair(answer, "circuits"))
    start = state(before)
    for secret in sorted(bit_strings(3), key=lambda bits: bits.count("1")):
        oracle = Circuit(4, [Gate("x", (3,), (wire,)) for wire in range(3) if secret[wire] == "1"])
        end = state(oracle + after, start)
        if close(chance := marginal(end, secret + "*"), 1):
            continue
        minus = marginal(state(Circuit(4).h(3), start), "***1")
        if close(minus, 0):
            fault = "result wire in plus", "Your result wire is in |+⟩, which a NOT leaves as it is. You need |−⟩."
        elif not close(minus, 1):
            fault = "no kickback", "Your result wire is not in |−⟩ when the oracle runs, so a flip is not just a sign."
        elif not all(close(marginal(start, bits + "*"), Fraction(1, 8)) for bits in bit_strings(3)):
            fault = "no superposition", "The result wire is right. Now ask about all eight inputs at once."
        elif not any(gate.name == "h" and gate.targets[0] < 3 for gate in after):
            fault = "signs not read", "The secret is in the signs, which no measurement sees. Let them interfere."
        else:
            fault = "wrong outcome", "The secret is in the signs, but `after` does not turn them into its bits."
        exhibits = {"Secret": Code(secret), "Whole circuit": before + oracle + after, "Chance of the secret": chance}
        raise Wrong(*fault, exhibits)


ORACLE_CASES: list[tuple[Clauses, int]] = [
    ([[1]], 1),
    ([[-1]], 1),
    ([[1, 2]], 2),
    ([[1, -2]], 2),
    ([[1], [-2]], 2),
    ([[1, 2], [-1, -2]], 2),
    (FORMULA, 3),
    ([[2]], 3),
    ([[1], [-1]], 1),
    ([], 1),
    ([[]], 1),
    ([[1, 1, -2]], 2),
    ([[1, -1], [2]], 2),
    ([[-3, 1, 4], [2, -2, 3], [4, -1, 4], [-2, -4]], 4),
    ([[1, -5], [-2, 9, 7]], 9),
]


def _oracle_fault(wanted: str, got: str, n: int) -> tuple[str, str]:
    if got[:n] != wanted[:n]:
        return "input changed", "An input wire ends changed. Variable k is on wire k − 1, and the result on wire n."
    if got[n] == wanted[n]:
        return "ancilla left dirty", "The result is right, but an ancilla ends as 1. Run the clause gates again."
    return "wrong result", "The result wire is wrong for this input."


def _check_oracle(circuit: Circuit, clauses: Clauses, n: int) -> None:
    if circuit.qubits <= n:
        raise Wrong("wrong size", f"You need {n + 1} wires or more: one per variable, and one for the result.")
    if len(circuit) > (limit := 10 * (1 + len(clauses) + sum(map(len, clauses)))):
        advice = f"Yours has {len(circuit)} gates, and the limit here is {limit}. Work by clauses, not by assignments."
        raise Wrong("too many gates", advice)

    def flips_if(value: Callable[[str], bool]) -> Callable[[str], str]:
        return lambda bits: f"{bits[:n]}{int(bits[n]) ^ value(bits)}{bits[n + 1 :]}"

    negated = [[-literal for literal in clause] for clause in clauses]
    mistakes = [
        Mistake(
            "result negated",
            flips_if(lambda bits: not _satisfies(clauses, bits)),
            "Your result flips exactly when it should not. An ancilla is 1 if its clause fails, and none may fail.",
        ),
        Mistake(
            "signs ignored",
            flips_if(lambda bits: _satisfies([[abs(literal) for literal in clause] for clause in clauses], bits)),
            "Your circuit treats a negative literal as a positive one. ¬x is false when its wire is 1.",
        ),
        Mistake(
            "controls exchanged",
            flips_if(lambda bits: _satisfies(negated, bits)),
            "A clause fails when all its literals are false. So a positive literal needs `if_zero`.",
        ),
        Mistake(
            "and for or",
            flips_if(lambda bits: all(_holds([literal], bits) for clause in clauses for literal in clause)),
            "Your circuit wants every literal of a clause to be true. One is enough: detect that all are false.",
        ),
    ]
    if clauses == [[1]]:  # here a negated result and exchanged controls look alike
        advice = (
            "Your result flips exactly when it should not. Check each `if_one` and `if_zero`: a clause fails if all "
            "its literals are false, and the result flips if no clause fails."
        )
        mistakes = [Mistake("controls exchanged", mistakes[0].result, advice)]
    elif clauses == [[-1]]:
        mistakes = mistakes[1:2]
    elif not clauses or not all(clauses):
        advice = "With no clauses, nothing can fail. An empty clause has no true literal, so it always fails."
        mistakes = [Mistake("empty case", mistakes[0].result, advice)]
    inputs = [bits + result + "0" * (circuit.qubits - n - 1) for result in "01" for bits in bit_strings(n)]
    wanted = flips_if(lambda bits: _satisfies(clauses, bits))
    compare.truth_table(circuit, inputs, wanted, mistakes, lambda right, got: _oracle_fault(right, got, n))


@exercise(
    "05.cnf_oracle",
    "An oracle for any CNF",
    "medium",
    hints=[
        "Give each clause an ancilla, and one gate that flips it if all the clause's literals are false.",
        "The literal k is false if wire k − 1 is 0, and −k if it is 1. Then flip wire n with `if_zero` on all "
        "ancillas, and uncompute.",
        "A gate cannot use a wire twice. Collect the controls in sets, and skip a clause whose two sets meet: it "
        "cannot fail. The empty cases then need no code of their own.",
    ],
    takeaway="Two gates per clause and one more. You can build the oracle without knowing a single solution.",
)
def cnf_oracle(answer: Any) -> None:
    forbidden: list[Callable[..., Any]] = [oracles.bit_oracle, classical.compile_formula, classical.compute_formula]
    function = Function(answer, "clauses n", lambda got: read.circuit(got, gates=["x"], may_be_empty=True), forbidden)
    for clauses, n in ORACLE_CASES:
        try:
            circuit = function(clauses, n)
        except Wrong as wrong:
            repeats = any(len({abs(literal) for literal in clause}) < len(clause) for clause in clauses)
            if repeats and "used twice" in wrong.message:
                advice = "A clause names a variable twice, and a gate cannot. x ∨ x is just x, and x ∨ ¬x never fails."
                raise Wrong("variable twice in a clause", advice, wrong.exhibits) from None
            raise
        with _about(function.inputs((clauses, n))):
            if _satisfies(clauses, "1" * n):
                read.circuit(circuit)  # it must have gates
            _check_oracle(circuit, clauses, n)


def _matrix(circuit: Circuit) -> Any:
    """The matrix of a circuit in floats, which is quicker than `unitary`."""
    result = np.eye(2**circuit.qubits, dtype=complex)
    for gate in circuit:
        result = apply(gate, result)
    return result


@exercise(
    "05.diffuser",
    "A diffuser with no spare wire",
    "medium",
    hints=[
        "Keep the two layers of H. Between them, flipping every sign but that of 0…0 is the same, up to a global "
        "phase, as flipping that sign alone.",
        "A Z with controls flips the sign of one string: the one in which the controls agree and the target is 1.",
        "Put a Z on wire 0, with `if_zero` on all other wires. An X on each side makes it act when wire 0 is 0.",
    ],
    takeaway="One sign or all the others: that is only a global phase. And Z = H·X·H leads back to Toffoli + H.",
)
def diffuser(answer: Any) -> None:
    def alike(got: Any, wanted: Any) -> bool:
        return math.isclose(abs(np.vdot(got, wanted)), len(wanted))  # for unitaries: equal up to a global phase

    function = Function(answer, "n", lambda got: read.circuit(got, gates=["x", "h", "z"]), [oracles.diffuser])
    for n in (2, 3, 1, 4, 5):  # on one qubit, different mistakes look alike
        circuit, size = function(n), 2**n
        exhibits: dict[str, object] = {"Input n": n, "Your circuit": circuit}
        if circuit.qubits != n:
            raise Wrong("wrong size", f"Your circuit has {circuit.qubits} wires. Use just the {n}.", exhibits)
        got, spread = _matrix(circuit), _matrix(Circuit(n, [Gate("h", (wire,)) for wire in range(n)]))
        if alike(got, np.full((size, size), 2 / size) - np.eye(size)):
            continue
        flips = [np.diag([-1 if at == flipped else 1 for at in range(size)]) for flipped in range(size)]
        mistakes = [
            Mistake("Hadamards missing", flips[0], "That flips the right sign. Now put H on every wire, on each side."),
            Mistake("Hadamards missing", flips[0] @ spread, "The layer of H must come after the sign flip as well."),
            Mistake("Hadamards missing", spread @ flips[0], "The layer of H must come before the sign flip as well."),
            *(
                Mistake(
                    "wrong string flipped",
                    spread @ flip @ spread,
                    f"Between the layers of H you flip the sign of {bits}. It must be that of {'0' * n}. A Z acts "
                    "when its target is 1.",
                )
                for bits, flip in zip(bit_strings(n), flips, strict=True)
            ),
            Mistake("controls missing", np.eye(size)[::-1], "A Z on each wire flips many signs. Use controls."),
        ]
        unknown = Mistake("wrong matrix", None, "Your circuit does not reflect about the mean. Look at its `unitary`.")
        fault = next((mistake for mistake in mistakes if alike(got, mistake.result)), unknown)
        raise Wrong(fault.name, fault.advice, exhibits)


def _first_peak(n: int, m: int) -> int:
    """Follow a solution's amplitude and another string's, in whole numbers, while the first one grows."""
    size, solution, other, done = 2**n, 1, 1, 0
    while True:
        twice_total = 2 * ((size - m) * other - m * solution)
        if abs(twice_total + size * solution) <= abs(size * solution):
            return done
        solution, other, done = twice_total + size * solution, twice_total - size * other, done + 1


@exercise(
    "05.best_iterations",
    "When to stop",
    "medium",
    hints=[
        "After k iterations the arrow stands at the angle (2k + 1)θ, where sin θ = √(m/2ⁿ).",
        "You want the whole number k that brings (2k + 1)θ nearest to π/2. `math.asin` gives θ.",
        "Solve (2k + 1)θ = π/2 for k, and round to the nearest whole number.",
    ],
    takeaway="The best count depends on the number of solutions. Counting them is the subject of chapter 07.",
)
def best_iterations(answer: Any) -> None:
    def turns(n: int, m: int) -> float:
        return math.pi / (4 * math.asin(math.sqrt(m / 2**n)))

    def estimate(n: int, m: int) -> float:
        return math.pi / 4 * math.sqrt(2**n / m)

    cases = [(2, 1), (2, 3), (3, 1), (3, 2), (3, 3), (4, 1), (4, 2), (4, 3), (4, 9), (5, 1), (6, 1), (7, 1), (7, 19)]
    cases += [(8, 3), (10, 1), (12, 5), (16, 3), (20, 7)]
    rough = "The estimate (π/4)·√(2ⁿ/m) is good only when solutions are rare. Work with the angle θ itself."
    mistakes = [
        Mistake("start angle forgotten", lambda n, m: round(turns(n, m)), "You go too far: the arrow starts at θ."),
        Mistake("rounded down", lambda n, m: int(turns(n, m) - 0.5), "Going a little past the top may be nearer."),
        Mistake("off by one", lambda n, m: _first_peak(n, m) + 1, "You count the iteration that makes it worse."),
        Mistake("solutions ignored", lambda n, m: _first_peak(n, 1), "With more solutions, the angle θ is larger."),
        Mistake("estimate for exact value", lambda n, m: round(estimate(n, m)), rough),
        Mistake("estimate for exact value", lambda n, m: int(estimate(n, m)), rough),
        Mistake("estimate for exact value", lambda n, m: round(estimate(n, m) - 0.5), rough),
    ]
    Function(answer, "n m", read.whole).agrees(_first_peak, cases, mistakes)


def _check_borrowed(circuit: Circuit, k: int) -> None:
    def wanted(bits: str) -> str:
        return f"{bits[:k]}{int(bits[k]) ^ (bits[:k] == '1' * k)}{bits[k + 1 :]}"

    def fault(right: str, got: str) -> tuple[str, str]:
        if got[:k] != right[:k]:
            return "input changed", "A control wire ends changed."
        if got[k] == right[k]:
            return "borrowed wire changed", "The target is right here, but a borrowed wire does not end as it began."
        if "1" in right[k + 1 :]:
            return "ancilla assumed clean", "This works while the borrowed wires are 0. A 1 there reaches the target."
        return "wrong result", "The target must flip if all controls are 1, and only then."

    read.circuit(circuit, 2 * k - 1, controls=2)
    if len(circuit) > 8 * k:
        raise Wrong("too many gates", f"Your circuit has {len(circuit)} gates, and the limit here is {8 * k}.")
    inputs = [bits + borrowed for borrowed in bit_strings(k - 2) for bits in bit_strings(k + 1)]
    compare.truth_table(circuit, inputs, wanted, otherwise=fault)


@exercise(
    "05.borrowed_wires",
    "Borrow the ancillas",
    "challenge",
    hints=[
        "Start with k = 3, and a borrowed wire that holds b. The lesson's ladder flips the target by "
        "(b ⊕ c₀c₁) ∧ c₂. How can you take the unwanted b ∧ c₂ away?",
        "Flip the target by b ∧ c₂ once more: run the target's Toffoli both before and after the borrowed wire "
        "changes. Four gates do it for k = 3.",
        "Let V(j) flip the j-th wire of the ladder by the AND of its controls. Then V(j) is: rung j, V(j − 1), rung j "
        "again. It leaves the wires before it changed, and one more V(j − 1), at the very end, restores them.",
    ],
    takeaway="4(k − 2) Toffoli gates are enough, on wires that were busy with something else. Clean qubits are scarce.",
)
def borrowed_wires(answer: Any) -> None:
    function = Function(answer, "k", lambda got: read.circuit(got, gates=["x"]))
    for k in range(3, 7):
        circuit = function(k)
        with _about({"Input k": k}):
            _check_borrowed(circuit, k)
