"""tutorlib: exact reference implementations for a course on quantum computing through formal methods.

>>> bell = Circuit(2).h(0).cnot(0, 1)
>>> probability(bell, "1*"), amplitude(bell, "11")
(1/2, √2/2)
"""

from tutorlib.checks import check, hint
from tutorlib.circuits import Circuit
from tutorlib.course.progress import progress
from tutorlib.errors import TutorlibError
from tutorlib.hooks import Drawable
from tutorlib.simulate import amplitude, explain, probability, sample
from tutorlib.verify import equivalent

__all__ = [
    "Circuit",
    "TutorlibError",
    "amplitude",
    "check",
    "equivalent",
    "explain",
    "hint",
    "probability",
    "progress",
    "sample",
]


def _paint(thing: object) -> dict[str, str]:
    from tutorlib import show  # matplotlib is slow to import, so it waits for the first picture

    return {"text/html": show.draw(thing).html}


Drawable.painter = _paint
