"""The exercises of chapter 00."""

from fractions import Fraction
from typing import Any

from tutorlib.bits import bit_strings
from tutorlib.checks import compare, read
from tutorlib.checks.compare import Mistake
from tutorlib.checks.functions import Function
from tutorlib.checks.registry import exercise
from tutorlib.exact import matrix, sqrt, vector

TITLE = "Welcome"


@exercise(
    "00.bit_strings",
    "Your first check",
    "easy",
    hints=[
        "There are 2 strings of one bit, and 4 of two bits. List those of three bits.",
        "Each string can be continued with a 0 or with a 1, so one more bit doubles the count.",
        "Start from 1 and double it five times: `2**5`.",
    ],
    takeaway="Each new bit doubles the count. That doubling is the obstacle that this whole course is about.",
)
def count_bit_strings(answer: Any) -> None:
    mistakes = [
        Mistake("doubled once", 10, "That is 2 × 5. But each of the five bits doubles the count again."),
        Mistake("base and exponent exchanged", 25, "That is 5². There are 2 choices, and you make them 5 times."),
        Mistake("off by one", 31, "That is the largest number that fits in five bits. Count `00000` too."),
        Mistake("caret for power", 7, "In Python, `^` is exclusive or. A power is written `**`."),
    ]
    compare.value(read.number(answer), 2**5, mistakes, "Count the strings of 1, 2 and 3 bits first.")


@exercise(
    "00.matrix_vector",
    "A matrix times a vector",
    "easy",
    hints=[
        "The result is a mix of the matrix's columns. The vector says how much of each to take.",
        "Take 3 times the column (1, 0), and add 2 times the column (4, 5).",
    ],
    takeaway="A column says where one input goes. Every matrix in this course is read that way.",
)
def matrix_vector(answer: Any) -> None:
    square, given = matrix([[1, 4], [0, 5]]), vector([3, 2])
    mistakes = [
        Mistake(
            "transposed matrix", square.T @ given, "You mixed the rows. A matrix times a vector mixes the columns."
        ),
        Mistake("missing sum", square.diagonal() * given, "Each entry of the result uses a whole row of the matrix."),
    ]
    compare.value(read.vector(answer, 2), square @ given, mistakes)


@exercise(
    "00.length",
    "An exact length",
    "easy",
    hints=[
        "The length of a vector is the square root of the sum of the squares of its entries.",
        "The squares are 1/4 and 1/4. Write their sum with `Fraction`, and pass it to `sqrt`.",
    ],
    takeaway="√2/2 is the same number as 1/√2, and you will meet it in every quantum chapter.",
)
def length(answer: Any) -> None:
    mistakes = [
        Mistake("missing square root", Fraction(1, 2), "That is the sum of the squares. One step is left."),
        Mistake("entries not squared", 1, "That is the sum of the entries. Square each one before you add."),
    ]
    compare.value(read.number(answer), sqrt(Fraction(1, 2)), mistakes, "Square, add, and take the root.")


@exercise(
    "00.position",
    "From bits to a position",
    "easy",
    hints=[
        "The position is the bit string read as a binary number. The leftmost bit is worth the most.",
        "Go through the bits from the left. At each one, double what you have and add the bit.",
        "Python can do it in one call: `int(text, base)`.",
    ],
    takeaway="The leftmost bit is the most significant one, in every chapter.",
)
def position(answer: Any) -> None:
    mistakes = [
        Mistake("reversed qubit order", lambda bits: int(bits[::-1], 2), "The leftmost bit is worth the most."),
        Mistake("off by one", lambda bits: int(bits, 2) + 1, "Positions count from 0, as in a Python list."),
        Mistake("read as decimal", int, "`int(bits)` reads the string in base ten. Here the base is two."),
    ]
    cases = [(bits,) for length in range(1, 7) for bits in bit_strings(length)]
    Function(answer, "bits", read.whole).agrees(lambda bits: int(bits, 2), cases, mistakes)
