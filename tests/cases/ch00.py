import numpy as np
import sympy

from tests.cases import Cases

CASES = {
    "00.bit_strings": Cases(
        right=[32.0, np.int64(32)],
        wrong=[("doubled once", 2 * 5), ("caret for power", 2 ^ 5), ("wrong type", "32")],
    ),
    "00.matrix_vector": Cases(
        right=[(11, 10), np.array([[11.0], [10.0]])],
        wrong=[("transposed matrix", [3, 22]), ("missing sum", [3, 10]), ("wrong size", [11, 10, 0])],
    ),
    "00.length": Cases(
        right=[0.5**0.5, 1 / sympy.sqrt(2)],
        wrong=[("missing square root", 0.5), ("entries not squared", 1), ("rounded too early", 0.707)],
    ),
    "00.position": Cases(
        right=[lambda bits: sum(2.0**place for place, bit in enumerate(bits[::-1]) if bit == "1")],
        wrong=[
            ("reversed qubit order", lambda bits: sum(2**place * int(bit) for place, bit in enumerate(bits))),
            ("read as decimal", lambda bits: int(bits)),
            ("no value", lambda bits: print(int(bits, 2))),
            ("error in your code", lambda bits: bits[7]),
        ],
    ),
}
