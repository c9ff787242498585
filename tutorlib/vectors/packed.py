"""A quick state vector: whole numbers over one denominator, held in floats so that NumPy multiplies them fast.

Floats add and multiply whole numbers without rounding, as long as all stay below 2⁵³. Before a block could take one
past that, the numbers are split into digits. Gates are linear, so each digit is a vector that they act on separately.
"""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from tutorlib.circuits import Circuit
from tutorlib.errors import TooLargeError
from tutorlib.exact import ZERO, Number, phase
from tutorlib.hooks import with_progress
from tutorlib.vectors.blocks import MAX_GROWTH, blocks, common_twos, kind, lone_block

MAX_ENTRIES = 2**25  # amplitudes × coefficients × digits: 23 qubits of Clifford+T, or 24 on floats
MAX_ORDER = 64
MAX_TARGETS = 4
DIGIT_BITS = 34  # which leaves room below 2⁵³ for any block's growth
_PIECE_BITS, _CHUNK = 18, 2**16  # a chunk of products of two pieces adds up to less than 2⁵³


def order_of(circuit: Circuit) -> int | None:
    """How many coefficients an amplitude needs. None if a gate's entries do not fit: a fine angle, say, or √3."""
    if any(len(gate.targets) > MAX_TARGETS for gate in circuit):
        return None
    if not circuit.is_exact:
        return 2
    kinds = {kind(gate): gate for gate in circuit}
    terms = [term for gate in kinds.values() for entry in gate.matrix.flat for term in entry.terms]
    order = max((theta.denominator for _, _, theta in terms), default=1)
    if order > MAX_ORDER or any(root > 1 or q.denominator > MAX_GROWTH for q, root, _ in terms):
        return None
    return order if all(lone_block(*each, order, True).growth <= MAX_GROWTH for each in kinds) else None


class Packed:
    """The state that a circuit makes from |0…0⟩, where `order` is `order_of(circuit)`.

    >>> Packed(Circuit(2).h(0).t(0).h(0), order=4).probability("0*")
    1/2 + √2/4
    """

    def __init__(self, circuit: Circuit, order: int) -> None:
        self.qubits, self.order, self.is_exact, self.denominator = circuit.qubits, order, circuit.is_exact, 1
        self._check_size(1)
        self.digits = np.zeros((1, *[2] * self.qubits, order))
        self.digits.flat[0] = bound = 1.0
        steps, is_long = blocks(circuit, order), len(circuit) * (self.digits.size + 2**14) > 2**26
        for block in with_progress(steps, "Blocks of gates") if is_long else steps:
            if self.is_exact:
                if bound * block.growth >= 2**53:  # the bound assumes the worst, so look before acting on it
                    bound = self._largest()
                if bound * block.growth >= 2**53:
                    self._carry(2**52 // block.growth)
                    bound = self._largest()
                bound *= block.growth
            self.digits, self.denominator = block.act(self.digits), self.denominator * block.denominator

    def amplitude(self, outcome: str) -> Number:
        part = self._part(outcome)[:, :, 0]
        if not self.is_exact:
            return complex(*part[0])
        terms = (int(x) * 2 ** (DIGIT_BITS * digit) * self._power(k) for (digit, k), x in np.ndenumerate(part))
        return sum(terms, start=ZERO) / self.denominator

    def probability(self, outcome: str) -> Number:
        """Σ|amplitude|², from the inner products of the coefficients, in pieces too short to be rounded."""
        part = self._part(outcome)
        if not self.is_exact:
            return float(np.vdot(part, part))
        sums = [0] * self.order
        places = [(DIGIT_BITS * d + _PIECE_BITS * p, k) for p, d, k in np.ndindex(3, len(part), self.order)]
        products = np.zeros((len(places), len(places)), dtype=np.int64)
        for start in range(0, part.shape[2], _CHUNK):
            whole, mask = part[:, :, start : start + _CHUNK].astype(np.int64), 2**_PIECE_BITS - 1
            pieces = np.array([whole & mask, whole >> _PIECE_BITS & mask, whole >> 2 * _PIECE_BITS], dtype=float)
            rows = pieces.reshape(len(places), -1)
            products += (rows @ rows.T).astype(np.int64)
        for (shift, j), row in zip(places, products.tolist(), strict=True):
            for (other, k), product in zip(places, row, strict=True):
                sums[(j - k) % self.order] += (product if j >= k else -product) << shift + other
        return sum((total * self._power(k) for k, total in enumerate(sums)), start=ZERO) / self.denominator**2

    def chances(self) -> np.ndarray:
        """The rounded probability of every bit string, for drawing samples."""
        if len(self.digits) > 1:  # or large digits might cancel, and be rounded first
            self._carry(2**52)
        powers = np.exp(1j * np.pi * np.arange(self.order) / self.order)
        scales = [2 ** (DIGIT_BITS * at) / self.denominator for at in range(len(self.digits))]
        return abs(np.tensordot(scales, self.digits, 1) @ powers).ravel() ** 2

    def _part(self, outcome: str) -> np.ndarray:
        """The amplitudes that match, by digit, coefficient and bit string."""
        part = self.digits[:, *(slice(2) if bit == "*" else int(bit) for bit in outcome)]
        return np.moveaxis(part, -1, 1).reshape(len(part), self.order, -1)

    def _power(self, k: int) -> Number:
        return phase(Fraction(k, self.order))

    def _largest(self) -> float:
        return max(self.digits.max(), -self.digits.min())

    def _carry(self, room: float) -> None:
        """Cancel twos against the denominator, and pass what a digit cannot hold on to the next one."""
        digits = [digit.astype(np.int64) for digit in self.digits]
        _pass_on(digits)
        while shift := min(self.denominator & -self.denominator, common_twos(digits[0]), 2**24).bit_length() - 1:
            for low, high in pairwise(digits):
                low += (high & 2**shift - 1) << DIGIT_BITS
            for digit in digits:
                digit >>= shift
            self.denominator >>= shift
        _pass_on(digits)
        while len(digits) > 1 and not digits[-1].any():
            digits.pop()
        if abs(digits[-1]).max() > room:
            self._check_size(len(digits) + 1)
            digits.append(np.zeros_like(digits[0]))
            _pass_on(digits)
        self.digits = np.stack(digits, dtype=float)

    def _check_size(self, digits: int) -> None:
        if (digits * self.order) << self.qubits > MAX_ENTRIES:
            raise TooLargeError(
                f"The state vector of {self.qubits} qubits has 2^{self.qubits} amplitudes, each held in "
                f"{digits * self.order} floats, and the limit is 2^{MAX_ENTRIES.bit_length() - 1} floats. Ask for one "
                "probability with method='wmc' or method='qmdd'."
            )


def _pass_on(digits: list[np.ndarray]) -> None:
    """Digits may be negative, so that a small number of either sign needs only the first."""
    for low, high in pairwise(digits):
        carry = low + 2 ** (DIGIT_BITS - 1) >> DIGIT_BITS
        high += carry
        low -= carry << DIGIT_BITS
