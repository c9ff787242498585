"""Pictures have alt text and labels that do not overlap, and widgets follow their controls."""

import pytest

from tests.support import random_circuit
from tutorlib import Circuit, TutorlibError, sample, show
from tutorlib.circuits import TOFFOLI, H
from tutorlib.classical import noisy_not
from tutorlib.show.canvas import Canvas
from tutorlib.vectors import kron, state

PICTURES = {
    "Circuit(4)": lambda: show.circuit(random_circuit(1, qubits=4, gates=14)),
    "110, 111": lambda: show.circuit(Circuit(3).toffoli(0, 1, 2), bits="110"),
    "1 to 1 (-√2/2)": lambda: show.automaton(H),
    "110 to 111": lambda: show.automaton(TOFFOLI),
    "00 to 11 (1/16)": lambda: show.chain(kron(noisy_not(0.25), noisy_not(0.25))),
    "Row 1, column 2 is framed": lambda: show.kronecker(H, noisy_not(0.1), entry=(1, 2)),
    "1 has -√2/2": lambda: show.amplitudes(state(Circuit(1).x(0).h(0))),
    "Amplitudes": lambda: show.draw(state(random_circuit(3))),
    "10 has 7": lambda: show.distribution(sample(Circuit(2).x(0), shots=7)),
    "goes from 1 to 4": lambda: show.plot([1, 2], {"squares": [1, 4]}, "n", "size"),
}


@pytest.mark.parametrize("words", PICTURES)
def test_picture_is_described_and_legible(words):
    picture = PICTURES[words]()
    assert words in picture.alt and '<img alt="' in picture.html
    assert not picture.collisions


def test_overlapping_labels_are_noticed():
    canvas = Canvas()
    canvas.text((0, 0), "one")
    canvas.text((5, 5), "two")
    assert canvas.picture("Two labels.").collisions == (("one", "two"),)


def test_text_stays_text():
    picture = show.row(show.note("<b>"), show.circuit(Circuit(1).unitary(H, 0, label='"><b>$x'), title="<b>"))
    assert "<b>" not in picture.html


def test_a_widget_redraws_and_shows_errors():
    explorer = show.explore(lambda wire: Circuit(2).h(wire), wire=show.slider(range(3)))
    explorer.controls["wire"].value = 1
    assert "h(1)" in explorer.view.value
    explorer.controls["wire"].value = 2
    assert "There is no qubit 2" in explorer.view.value


def test_what_is_too_large_to_draw_is_said():
    assert "Pictures stop at" in show.circuit(Circuit(500).h(0)).alt
    with pytest.raises(TutorlibError, match="too large to draw"):
        show.matrix(kron(*[H] * 5))
