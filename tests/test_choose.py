"""The choice of method, the families and pictures that compare the methods, and the race."""

import json
import math
import random
from datetime import UTC, datetime
from fractions import Fraction

import numpy as np
import pytest
from traitlets import Bunch

from benchmarks import race
from benchmarks.racing import by_tutorlib, tasks
from tests.support import qiskit_unitary, random_circuit
from tutorlib import Circuit, TutorlibError, amplitude, probability, sample, show
from tutorlib.choose import UNITS, attempts, plans, structure, work
from tutorlib.choose.plans import Attempt
from tutorlib.circuits import qasm
from tutorlib.circuits.families import adder, brickwork, fourier, ghz, grover_search, random_clifford, spread
from tutorlib.classical import run
from tutorlib.errors import TooLargeError
from tutorlib.exact import Exact
from tutorlib.pauli import is_clifford
from tutorlib.simulate import METHODS, explain


@pytest.mark.parametrize(
    ("circuit", "outcome", "method"),
    [
        (Circuit(1).h(0), "0", "vector"),
        (brickwork(10, 30), "*****1****", "vector"),
        (brickwork(200, 4), "*" * 99 + "1" + "*" * 100, "vector"),
        (brickwork(60, 6), "0" * 60, "wmc"),
        (Circuit(61).x(0) + adder(30), "1" + "0" * 29 + "1" + "0" * 30, "wmc"),
        (random_clifford(40, 600), "1" + "*" * 39, "pauli"),
    ],
)
def test_structure_picks_the_method_at_the_first_try(circuit, outcome, method):
    answer = explain(probability, circuit, outcome)
    assert (answer.method, answer.failed) == (method, ())
    assert repr(answer) == f"{method!r} answered: {probability(circuit, outcome)}"


def test_another_method_takes_over():
    answer = explain(probability, grover_search(26, 2), "1" * 26)
    assert answer.method == "qmdd" and repr(answer).startswith("'wmc' ran past a budget of 4,096 rows.\n")
    assert float(answer.value) == pytest.approx(math.sin(5 * math.asin(2**-13)) ** 2, rel=1e-12)


def test_amplitudes_and_samples_of_wide_circuits():
    assert amplitude(ghz(200).s(0), "1" * 200) == amplitude(ghz(2).s(0), "11", method="vector")
    answer = explain(sample, ghz(100), 40, seed=1)
    assert answer.method == "qmdd" and set(answer.value) == {"0" * 100, "1" * 100}
    assert answer.value == sample(ghz(100), shots=40, seed=1)


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("method", ["vector", "wmc", "pauli", "qmdd", "limdd"])
def test_every_attempt_of_a_plan_gives_the_same_answer(monkeypatch, method, exact):
    for seed in range(6):
        rng, circuit = random.Random(seed), Circuit(6, random_circuit(seed, 4, 10, exact))
        outcome = "".join(rng.choice("01*" if seed % 2 else "01") for _ in range(4)) + rng.choice(["00", "0*", "*1"])
        budget = 10**5 if seed % 3 and method in ("wmc", "pauli", "qmdd") else None
        monkeypatch.setattr(attempts, "plan", lambda *_, budget=budget: [Attempt("qmdd", 1), Attempt(method, budget)])
        answer, wanted = explain(probability, circuit, outcome), probability(circuit, outcome, method="vector")
        assert type(answer.value) is (Exact if circuit.is_exact else float)
        assert answer.value == (wanted if circuit.is_exact else pytest.approx(wanted, abs=1e-12))


def test_a_float_gate_that_is_dropped_still_makes_the_result_a_float():
    circuit = Circuit(2).h(0).rx(0.3, 1).rx(-0.3, 1)
    assert type(probability(circuit, "0*")) is float and type(amplitude(circuit, "00")) is complex


def test_budgets_grow_and_every_method_is_tried_in_full_at_last():
    assert "limdd" not in dict(plans.plan(brickwork(24, 40), "probability", 1))  # it has far too many T gates
    tried = list(plans.plan(brickwork(24, 12), "probability", 1))
    assert [budget for method, budget in tried if method == "wmc"][:3] == [2**12, 2**15, None]
    assert {method for method, budget in tried if budget is None} == {"vector", "wmc", "pauli", "qmdd", "limdd"}
    assert "pauli" not in dict(plans.plan(brickwork(24, 40), "amplitude", 24))


def test_errors(monkeypatch):
    for call, cause in [
        (lambda: explain(ghz(2), "00"), "Name the question first"),
        (lambda: explain(probability, ghz(2), "00", method="fast"), "no method 'fast'"),
        (lambda: work(ghz(2), "00", "fast"), "no method 'fast'"),
        (lambda: work(ghz(2), "0", "wmc"), "length 1"),
        (lambda: work(ghz(2), "00", "wmc", limit=0), "limit"),
        (lambda: show.growth([1], {"wmc": [1]}), "two or more"),
    ]:
        with pytest.raises(TutorlibError, match=cause):
            call()
    monkeypatch.setattr(attempts, "plan", lambda *_: [Attempt("wmc", 2), Attempt("vector")])
    with pytest.raises(TooLargeError, match=r"Each of wmc, vector ran past its budget.*30 qubits"):
        probability(brickwork(30, 20), "0" * 30)


def test_structure_calls_no_gate_clifford_that_is_not():
    for gate in random_circuit(0, qubits=3, gates=150):
        assert structure(Circuit(3, [gate])).non_clifford or is_clifford(gate), gate
    assert structure(Circuit(2).rz(math.pi / 2, 0).p(math.pi, 1, if_one=[0])).non_clifford == 0


def test_work_is_the_peak_and_stops_at_the_limit():
    assert UNITS.keys() == METHODS.keys()
    there_and_back = ghz(6) + ghz(6).inverse()
    assert [work(there_and_back, "0" * 6, "qmdd", limit) for limit in (11, 10)] == [11, None]
    assert all(work(Circuit(2).h(0).rx(0.3, 1), "0*", method) for method in UNITS)


def test_the_families_do_what_they_say():
    for a, b, carry in np.ndindex(8, 8, 2):
        assert run(adder(3), f"{a:03b}{b:03b}{carry}") == f"{a:03b}{(a + b + carry) % 8:03b}{carry}"
    assert np.allclose(qiskit_unitary(fourier(4)), np.fft.ifft(np.eye(16), norm="ortho"))
    assert fourier(60).is_exact and probability(spread(3), "101") == Fraction(1, 8)
    assert probability(grover_search(3, 2), "111") == Fraction(121, 128)


def test_pictures():
    results = {"vector": [16, 256, None], "paths": [None], "qmdd": [4, 8, 12]}
    growth, board = show.growth([4, 8, 12], results, "A family"), show.scoreboard({"A family": results})
    assert "vector 16, 256, gives up" in growth.alt and "A family: qmdd." in board.alt
    assert not growth.collisions and not board.collisions


def test_the_widget_follows_an_upload():
    def ask(file, outcome):
        circuit = qasm.parse(bytes(file[0].content), file[0].name) if file else ghz(2)
        return show.answer_card(circuit, outcome, explain(probability, circuit, outcome))

    widget = show.explore(ask, file=show.upload(".qasm"), outcome=show.text_box("1*"))
    assert "P(1*) = 1/2 ≈ 0.5" in widget.picture.alt
    for text, shown in [(b"qreg q[2]; rx(1) q[0];", "P(1*) ≈ 0.229849"), (b"<b>", "mine.qasm, line 1: syntax error")]:
        file = {"name": "mine.qasm", "type": "", "size": len(text), "last_modified": datetime.now(UTC)}
        widget.controls["file"].value = (Bunch(file, content=memoryview(text)),)
        assert shown in widget.picture.alt


def test_the_generated_race_has_the_right_answers(tmp_path):
    for task in tasks.generated(tmp_path):
        value, _ = (
            by_tutorlib.probability(*task.files, task.outcome) if task.outcome else by_tutorlib.equivalence(*task.files)
        )
        assert task.accepts(value) and not task.accepts(value * 1.000001 if task.outcome else not value), task.name


def test_the_race_reports_a_wrong_answer_and_merges_its_results(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    (tmp_path / "bell.qasm").write_text(ghz(2).to_qasm(), encoding="utf-8")
    (tmp_path / "probabilities.tsv").write_text("set\tfile\toutcome\tprobability\nspeed\tbell.qasm\t1*\t0.25\n")
    (tmp_path / "equivalences.tsv").write_text("first\tsecond\tequivalent\nbell.qasm\tbell.qasm\tyes\n")
    stored = tmp_path / "results.json"
    stored.write_text(json.dumps({"tutorlib": {"bell.qasm pair": {"status": "right", "seconds": 1}}}))
    assert race.main([str(tmp_path), "--tools", "tutorlib", "--only", "partial", "--results", str(stored)]) == 1
    assert "| tutorlib | 0 of 1 | 0 of 0 | 1 |" in capsys.readouterr().out
    race.main([str(tmp_path), "--tools", "--results", str(stored)])
    assert "| tutorlib | 0 of 1 | 1 of 1 | 1 |" in capsys.readouterr().out
