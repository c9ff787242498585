"""Bit strings. Bit 0 is the leftmost character and the most significant bit."""

from collections.abc import Iterable
from typing import Any

from tutorlib.errors import TutorlibError, brief

__all__ = ["bit_strings"]

Bits = tuple[int, ...]


def bit_strings(length: int) -> list[str]:
    """All bit strings of this length, in the order that vectors and matrices use.

    >>> bit_strings(2)
    ['00', '01', '10', '11']
    """
    return [bit_string(index, length) for index in range(2**length)]


def bit_string(index: int, length: int) -> str:
    """The bit string that position `index` of a vector stands for.

    >>> bit_string(6, 4)
    '0110'
    """
    return format(index, f"0{length}b") if length else ""


def spell(bits: Iterable[object]) -> str:
    """Bits as a string.

    >>> spell((1, 0, 1))
    '101'
    """
    return "".join(map(str, bits))


def as_bits(bits: Any, length: int | None = None) -> Bits:
    """A string such as "101", or a sequence of zeros and ones, as a tuple of ints."""
    digits = {0: 0, 1: 1, "0": 0, "1": 1}
    try:
        result = tuple(digits[bit] for bit in bits)
    except (TypeError, KeyError):
        raise TutorlibError(f'{brief(bits)} is not a bit string. Write one in quotes, like "010".') from None
    if length is not None and len(result) != length:
        raise TutorlibError(
            f"{brief(bits)} has length {len(result)}, and the circuit has width {length}. Give one bit per wire."
        )
    return result


def check_outcome(outcome: object, qubits: int) -> str:
    """`outcome`, provided that it has a 0, a 1 or a * (not measured) for each qubit."""
    if not isinstance(outcome, str) or set(outcome) - set("01*"):
        raise TutorlibError(
            f'An outcome is a string of 0, 1 and * (not measured), like "01*". {brief(outcome)} is not.'
        )
    if len(outcome) != qubits:
        raise TutorlibError(
            f"The outcome {brief(outcome)} has length {len(outcome)}, and the circuit has width {qubits}. "
            "Give one character per qubit, with * for a qubit that is not measured."
        )
    return outcome


def matches(bits: str, outcome: str) -> bool:
    """Whether `bits` agrees with `outcome` wherever that is not a *.

    >>> matches("101", "1*1")
    True
    """
    return all(wanted in ("*", bit) for bit, wanted in zip(bits, outcome, strict=True))


def width_of(size: int) -> int:
    """The n for which size = 2ⁿ."""
    if size < 1 or size & (size - 1):
        raise TutorlibError(
            f"The size is {size}, which is not a power of two. Give one entry per bit string: 2, 4, 8, …"
        )
    return size.bit_length() - 1
