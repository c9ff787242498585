"""What the shared readers and comparisons say about an answer that is nearly of the right kind."""

import pytest

from tutorlib import Circuit
from tutorlib.checks import feedback, judge


@pytest.mark.parametrize(
    ("id", "answer", "words"),
    [
        ("00.bit_strings", [32], "with `[0]`"),
        ("01.invert", lambda circuit: circuit.gates[::-1], "`Circuit(wires, gates)`"),
        ("01.formula", Circuit(5).x(4), "* is either bit"),
        ("02.one_step", {"0": 0.35, "1": 0.65}, "leave out the keys"),
        ("02.question", [1, 1, 1, 1], "at position 3"),
        ("03.pad", lambda gate, wire, wires: gate, "Expected a 4×4 matrix, and got a 2×2 matrix"),
        ("04.normalise", [1, 0, 0, 0], "amplitude is that of |00⟩"),
        ("04.normalise", [6**-0.5, 6**-0.5, 0, 2 * 6**-0.5], "but a sign is not"),
        ("04.padded_h", [[1]], "an 8×8 matrix"),
    ],
)
def test_feedback_says_what_to_change(id, answer, words):
    verdict = judge(id, answer)
    assert verdict.status == "wrong"
    assert words in feedback.as_text(verdict)
