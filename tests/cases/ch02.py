import random
from fractions import Fraction

import numpy as np

from tests.cases import Cases

G = np.array([[0.75, 0.25], [0.25, 0.75]])


def walk(m, state, steps, rng):
    for _ in range(steps):
        state = np.searchsorted(np.cumsum(m[:, state]), rng.random())
    return state


CASES = {
    "02.leaky_matrix": Cases(
        right=[((1 - 0.1, 0.4), (0.1, 1 - 0.4))],
        wrong=[("transposed matrix", [[0.9, 0.1], [0.4, 0.6]]), ("stay and flip exchanged", [[0.1, 0.6], [0.9, 0.4]])],
    ),
    "02.one_step": Cases(
        right=[(Fraction(7, 20), Fraction(13, 20))],
        wrong=[("missed a path", [0.15, 0.6]), ("stay and flip exchanged", [0.65, 0.35])],
    ),
    "02.second_bit": Cases(
        right=[np.kron(np.eye(2), G)],
        wrong=[("reversed qubit order", np.kron(G, np.eye(2))), ("noise on both bits", np.kron(G, G))],
    ),
    "02.question": Cases(
        right=[np.array([[1.0, 1, 1, 0]])],
        wrong=[("exclusive or", [0, 1, 1, 0]), ("question normalised", [1 / 3, 1 / 3, 1 / 3, 0])],
    ),
    "02.is_stochastic": Cases(
        right=[lambda m: np.allclose(m.sum(axis=0), 1) and (m >= 0).all()],
        wrong=[
            ("transposed matrix", lambda m: all(sum(line) == 1 and min(line) >= 0 for line in m)),
            ("negative entry allowed", lambda m: all(sum(line) == 1 for line in m.T)),
            ("zero refused", lambda m: all(sum(line) == 1 and min(line) > 0 for line in m.T)),
        ],
    ),
    "02.evolve": Cases(
        right=[lambda m, v, steps: np.linalg.matrix_power(m.astype(float), steps) @ v.astype(float)],
        wrong=[("entries powered", lambda m, v, steps: m**steps @ v), ("one step only", lambda m, v, steps: m @ v)],
    ),
    "02.walk": Cases(
        right=[walk],
        wrong=[
            ("transposed matrix", lambda m, *rest: walk((m / m.sum(axis=1, keepdims=True)).T, *rest)),
            ("one step only", lambda m, state, steps, rng: walk(m, state, min(steps, 1), rng)),
            ("off by one", lambda m, state, steps, rng: walk(m, state, steps + 1, rng)),
            ("off by one", lambda m, state, steps, rng: walk(m, state, steps - 1, rng)),
            ("own randomness", lambda m, state, steps, rng, own=random.Random(1): walk(m, state, steps, own)),  # noqa: B008
        ],
    ),
    "02.stationary": Cases(
        right=[(4 / 5, 1 / 5)],
        wrong=[("states exchanged", [0.2, 0.8]), ("missing normalisation", [4, 1]), ("missing normalisation", [0, 0])],
    ),
    "02.undo_noise": Cases(
        right=[np.linalg.inv(G)],
        wrong=[("more noise", G[::-1]), ("entries inverted", 1 / G), ("missing normalisation", [[3, -1], [-1, 3]])],
    ),
}
