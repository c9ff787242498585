"""The exact number type: field laws, canonical form, notation, and agreement with floats and SymPy."""

import cmath
import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st

from tutorlib import TutorlibError
from tutorlib.errors import InexactError, TooLargeError
from tutorlib.exact import IMAG, OMEGA, ONE, ZERO, abs2, adjoint, equal, exact, identity, matrix, phase, sqrt, vector

terms = st.tuples(st.fractions(-5, 5, max_denominator=6), st.sampled_from([1, 2, 3, 6, 12, 15]), st.integers(-8, 8))
sums = st.lists(terms, max_size=3)


def build(parts):
    return sum((q * sqrt(m) * phase(Fraction(k, 8)) for q, m, k in parts), start=ZERO)


numbers = sums.map(build)


@given(numbers, numbers, numbers)
def test_ring_laws(a, b, c):
    assert a + b == b + a and a * b == b * a
    assert (a + b) + c == a + (b + c) and (a * b) * c == a * (b * c)
    assert a * (b + c) == a * b + a * c
    assert a + 0 == a == a * 1 and a - a == 0


@given(numbers, numbers.filter(bool))
def test_division_undoes_multiplication(a, b):
    assert a / b * b == a and b * (1 / b) == 1 and b**-2 * b * b == 1


@given(sums)
def test_value_agrees_with_floats(parts):
    wanted = sum(q * math.sqrt(m) * cmath.exp(1j * math.pi * k / 8) for q, m, k in parts)
    number = build(parts)
    assert complex(number) == pytest.approx(wanted, abs=1e-12)
    assert complex(number.conjugate()) == pytest.approx(complex(wanted).conjugate(), abs=1e-12)
    assert number.real + IMAG * number.imag == number
    assert float(abs2(number)) == pytest.approx(abs(wanted) ** 2, abs=1e-10)


@given(numbers, numbers)
def test_form_is_canonical(a, b):
    roundabout = (a + b) * sqrt(2) / sqrt(2) - b
    assert (roundabout.terms, hash(roundabout), repr(roundabout)) == (a.terms, hash(a), repr(a))
    assert (a == b) == (abs(complex(a) - complex(b)) < 1e-12)
    for q, m, theta in a.terms:
        assert q and m % 2 and set(sympy.factorint(m).values()) <= {1}
        assert 0 <= theta < 1 and theta.denominator.bit_count() == 1


@given(st.fractions())
def test_a_rational_is_interchangeable_with_its_fraction(q):
    assert exact(q) == q and hash(exact(q)) == hash(q) and exact(q).as_fraction() == q


@given(st.fractions(0, 10**4, max_denominator=10**4))
def test_square_roots(q):
    assert sqrt(q) ** 2 == q and sqrt(q) >= 0


def test_order_is_right_beyond_float_precision():
    near = Fraction(math.isqrt(2 * 10**100), 10**50)
    assert near < sqrt(2) < near + Fraction(1, 10**50)
    assert float(abs2(1 - phase(Fraction(1, 2**40)))) == pytest.approx((math.pi / 2**40) ** 2, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("number", "text", "latex"),
    [
        ((1 + 1 / sqrt(2)) / 2, "1/2 + √2/4", r"\frac{1}{2} + \frac{\sqrt{2}}{4}"),
        (-sqrt(0.75), "-√3/2", r"-\frac{\sqrt{3}}{2}"),
        (sqrt(17) / sqrt(31), "√527/31", r"\frac{\sqrt{527}}{31}"),
        (OMEGA**2, "i", "i"),
        (OMEGA, "e^(iπ/4)", r"e^{i\pi/4}"),
        (ONE / 2**100, "1/2^100", r"\frac{1}{2^{100}}"),
        (ZERO, "0", "0"),
    ],
)
def test_notation(number, text, latex):
    assert (repr(number), number.latex()) == (text, latex)


def test_numbers_are_immutable_and_survive_pickling():
    with pytest.raises(AttributeError):
        OMEGA._sum = None
    assert pickle.loads(pickle.dumps(OMEGA + sqrt(3))) == OMEGA + sqrt(3)


@pytest.mark.parametrize("mix", [lambda: ONE * 0.5, lambda: 1j + ONE, lambda: exact(1 / 3), lambda: sqrt(sqrt(2))])
def test_exact_and_rounded_never_mix(mix):
    with pytest.raises(InexactError):
        mix()


def test_division_has_a_budget():
    with pytest.raises(TooLargeError, match="fine angle"):
        1 / (1 + phase(Fraction(1, 2**40)))
    fine = phase(Fraction(1, 2**40))
    assert 1 / (fine * (1 + 2 * IMAG)) == fine.conjugate() * (1 - 2 * IMAG) / 5
    with pytest.raises(ZeroDivisionError):
        ONE / 0


def test_matrices_multiply_exactly():
    h = matrix([[1, 1], [1, -1]]) / sqrt(2)
    assert equal(adjoint(h) @ h, identity(2))
    assert list(np.array(h.tolist(), dtype=object) @ h @ vector([1, 0])) == [1, 0]
    assert r"\begin{bmatrix}" in h._repr_latex_()


@pytest.mark.parametrize("rows", [[[1, 2], [3]], [], [["a"]], [1, 2], None])
def test_what_is_no_matrix_is_refused(rows):
    with pytest.raises(TutorlibError, match="list of rows"):
        matrix(rows)
