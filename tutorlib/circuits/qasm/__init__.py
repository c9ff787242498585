"""OpenQASM 2, the text format in which circuits are published (chapter 14).

`Circuit.from_qasm(path)` reads a file, and `circuit.to_qasm()` gives the text. `parse` reads text that you have.

>>> parse("qreg q[2]; h q[0]; cu1(pi/4) q[0], q[1];")
Circuit(2).h(0).p(π/4, 1, if_one=[0])
"""

from tutorlib.circuits.qasm.reader import parse, read
from tutorlib.circuits.qasm.writer import write

__all__ = ["parse", "read", "write"]
