"""Vectors and matrices as decision diagrams (chapters 09 and 10).

>>> [diagram([1, 0, 2, 0, 1, 0, -2, 0], rule).size for rule in ("tree", "add", "qmdd")]
[7, 6, 4]
>>> from tutorlib.circuits.families import ghz
>>> wide = state_diagram(ghz(100))
>>> wide.size, wide.probability("1" + "*" * 99)
(199, 1/2)

To read the code, start with `table` and `rules`, then `builder`, then `arithmetic`.
"""

from tutorlib.diagrams.budget import Budget
from tutorlib.diagrams.construct import diagram, join, matrix_diagram, quotient, state_diagram
from tutorlib.diagrams.core import Diagram
from tutorlib.diagrams.rules import RULES

__all__ = ["RULES", "Budget", "Diagram", "diagram", "join", "matrix_diagram", "quotient", "state_diagram"]
