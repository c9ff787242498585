import numpy as np

from tests.cases import Cases
from tutorlib.bits import bit_strings
from tutorlib.exact import equal, identity
from tutorlib.vectors import kron

G = np.array([[0.75, 0.25], [0.25, 0.75]])
L = np.array([[0.9, 0.4], [0.1, 0.6]])
R, X = np.array([[1, 1], [0, 0]]), np.array([[0, 1], [1, 0]])
M = np.kron(G, np.eye(2))
BIT = {"0": [1, 0], "1": [0, 1]}


def blocks(a, b):
    return np.block([[entry * b for entry in line] for line in a])


CASES = {
    "03.sequence": Cases(
        right=[[[0.1, 0.6], [0.9, 0.4]]],
        wrong=[
            ("gates multiplied in the wrong order", L @ X),
            ("entrywise product", X * L),
            ("kronecker for product", np.kron(L, X)),
        ],
    ),
    "03.basis_products": Cases(
        right=[dict(zip(bit_strings(2), np.eye(4), strict=True))],
        wrong=[
            ("vectors joined", {a + b: BIT[a] + BIT[b] for a, b in bit_strings(2)}),
            ("reversed qubit order", {a + b: np.kron(BIT[b], BIT[a]) for a, b in bit_strings(2)}),
        ],
    ),
    "03.gate_and_wire": Cases(
        right=[M],
        wrong=[("reversed qubit order", np.kron(np.eye(2), G)), ("ones for identity", np.kron(G, np.ones((2, 2))))],
    ),
    "03.square": Cases(
        right=[M @ M],
        wrong=[
            ("entrywise product", M**2),
            ("one step only", M),
            ("misprint kept", np.array([[5, 0, 3, 0], [0, 5, 0, 5], [3, 0, 3, 0], [0, 3, 0, 5]]) / 8),
        ],
    ),
    "03.kron": Cases(
        right=[blocks],
        wrong=[
            ("reversed qubit order", lambda a, b: blocks(b, a)),
            ("outer product", lambda a, b: [[x * y for y in b.flat] for x in a.flat]),
            ("wrong size", lambda a, b: a @ b),
            ("library shortcut", lambda a, b: np.kron(a, b)),
        ],
    ),
    "03.pad": Cases(
        right=[lambda gate, wire, n: np.kron(np.kron(np.eye(2**wire), gate), np.eye(2 ** (n - wire - 1)))],
        wrong=[
            (
                "reversed qubit order",
                lambda gate, wire, n: kron(identity(2 ** (n - wire - 1)), gate, identity(2**wire)),
            ),
            ("wrong size", lambda gate, wire, n: gate),
            ("gate on every wire", lambda gate, wire, n: kron(*[gate for _ in range(n)])),
        ],
    ),
    "03.mixed_product": Cases(
        right=[[2 * L @ X, L @ R / 2]],
        wrong=[
            ("gates multiplied in the wrong order", (X @ L, L @ R)),
            ("gates multiplied in the wrong order", (L @ X, R @ L)),
            ("reversed qubit order", (L @ R, L @ X)),
            ("entrywise product", (L * X, L * R)),
            ("wrong value", (L @ X, L)),
        ],
    ),
    "03.correlated": Cases(
        right=[(0.1, 0.2, 0.3, 0.4)],
        wrong=[
            ("still a product", [0.03, 0.07, 0.27, 0.63]),
            ("impossible outcome", [0.5, 0, 0, 0.5]),
            ("not a distribution", [2, 1, 1, 2]),
        ],
    ),
    "03.is_product": Cases(
        right=[lambda v: np.linalg.matrix_rank(v.astype(float).reshape(2, -1)) == 1],
        wrong=[
            ("equal halves", lambda v: equal(v[: len(v) // 2], v[len(v) // 2 :])),
            ("two bits only", lambda v: v[0] * v[3] == v[1] * v[2]),
        ],
    ),
}
