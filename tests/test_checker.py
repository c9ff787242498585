"""What holds for every check: how it fails, what it shows, and what it accepts."""

import pytest

from tutorlib import Circuit, check, hint
from tutorlib.checks import CheckFailed, feedback, judge


def test_check_prints_a_verdict_and_raises_only_when_it_fails(capsys):
    check("00.bit_strings", 32)
    assert "✓ Correct" in capsys.readouterr().out
    with pytest.raises(CheckFailed) as caught:
        check("00.bit_strings", 10)
    assert caught.value._render_traceback_() == ["00.bit_strings is wrong (doubled once)."]
    assert "32" not in capsys.readouterr().out


def test_hints_come_in_order(capsys):
    hint("00.bit_strings")
    assert [line[:6] for line in capsys.readouterr().out.splitlines()] == ["Hint 1", "Hint 2", "Hint 3"]


def test_an_error_shows_the_learners_own_line():
    def position(bits):
        return 1 // int(bits)

    verdict = judge("00.position", position)
    assert "ZeroDivisionError" in verdict.message and verdict.exhibits["Input bits"] == "0"
    assert verdict.exhibits["Your line"].endswith("return 1 // int(bits)")
    assert "tutorlib" not in feedback.as_text(verdict)


def test_a_function_that_exits_or_recurses_gets_feedback():
    def leave(bits):
        raise SystemExit

    def forever(bits):
        return forever(bits)

    assert judge("00.position", leave).mistake == judge("00.position", forever).mistake == "error in your code"


def test_a_wrong_function_gets_its_smallest_failing_input():
    verdict = judge("00.position", lambda bits: min(int(bits, 2), 4))
    assert verdict.exhibits == {"Input bits": "101", "Wanted": 5, "Got": 4}


def test_a_wrong_state_is_drawn_beside_the_wanted_one():
    html = feedback.as_html(judge("04.bell_state", Circuit(2).h(0)))
    assert html.count("<img") == 3 and html.index("Wanted") < html.index("Got")


def test_the_learners_text_stays_text():
    assert "<i>" not in feedback.as_html(judge("00.bit_strings", "<i>`<i>`"))
