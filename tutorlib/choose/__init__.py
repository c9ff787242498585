"""Which method suits a circuit (chapter 14). `tutorlib.simulate.explain` shows the choice in action.

>>> from tutorlib.circuits.families import ghz
>>> structure(ghz(100))
Structure(qubits=100, gates=100, splitting=1, non_clifford=0)
>>> work(ghz(100), "1" * 100, "paths"), work(ghz(100), "1" * 100, "qmdd")
(2, 199)
"""

from tutorlib.choose.attempts import Answer
from tutorlib.choose.features import Structure, structure
from tutorlib.choose.measures import UNITS, work

__all__ = ["UNITS", "Answer", "Structure", "structure", "work"]
