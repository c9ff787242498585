"""The numbers inside tables: exact ones, floats, and a quick form of those that most circuits need."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import reduce
from math import frexp, lcm, ldexp, log2
from operator import or_

from tutorlib.counting.tables import Table, join
from tutorlib.errors import TooLargeError
from tutorlib.exact import ONE, ZERO, Exact, Number, phase, sqrt

MAX_PACKED_DEGREE = 32
NOISE = 2.0**-48
WORD = 32
ROOT_TWO = sqrt(2)

Weights = tuple[Number, Number]
"""The weights of a variable: for 0, and for 1."""


class Arithmetic:
    """Tables that hold `Exact` numbers as they are. It suits any exact weights, and is the slowest."""

    def weight_tables(self, variables: Iterable[int], weights: Weights) -> list[Table]:
        """For each variable, the table of these two weights."""
        like = self._holding(weights)
        return [Table({variable: 1}, like.rows, 0, like.twos, like.width, like.used) for variable in variables]

    def _holding(self, weights: Weights) -> Table:
        return Table({}, {bit: weight for bit, weight in enumerate(weights) if weight})

    def join(self, large: Table, small: Table, summed: Collection[int], max_rows: int) -> Table:
        table = join(large, small, summed, max_rows)
        table.rows = {key: value for key, value in table.rows.items() if value}
        return table

    def product(self, tables: Iterable[Table], factors: dict[Number, int]) -> Number:
        """The product of tables that have no variables left, and of each factor to its power."""
        result = ONE
        for factor, power in [*factors.items(), *((self._value(table), 1) for table in tables)]:
            result *= factor**power
        return result

    def _value(self, table: Table) -> Number:
        return table.rows[0]


class Rounded(Arithmetic):
    """Tables of floats. Powers of two are kept aside, so that no value on the way overflows or vanishes."""

    def join(self, large: Table, small: Table, summed: Collection[int], max_rows: int) -> Table:
        return self._scaled(join(large, small, summed, max_rows, NOISE))

    def _holding(self, weights: Weights) -> Table:
        return self._scaled(super()._holding(weights))

    def _scaled(self, table: Table) -> Table:
        twos = max(-1000, frexp(max(map(abs, table.rows.values()), default=0))[1])
        scale = ldexp(1, -twos)
        table.rows, table.twos = {key: value * scale for key, value in table.rows.items() if value}, table.twos + twos
        return table

    def product(self, tables: Iterable[Table], factors: dict[Number, int]) -> Number:
        result, twos = 1.0, 0
        parts = [(factor, 0) for factor, power in factors.items() for _ in range(power)]
        for value, more in parts + [(table.rows[0], table.twos) for table in tables]:
            scaled = self._scaled(Table({}, {0: result * value}, twos=twos + more))
            result, twos = scaled.rows.get(0, 0.0), scaled.twos
        try:
            real, imaginary = ldexp(result.real, twos), ldexp(result.imag, twos)
        except OverflowError:
            raise TooLargeError(f"The count is about 2^{twos}, too large for a float. Use exact weights.") from None
        return complex(real, imaginary) if isinstance(result, complex) else real


class Packed(Arithmetic):
    """Tables of numbers c₀ + c₁ζ + c₂ζ² + …, with whole coefficients and ζ = e^{iπ/degree}. Each is one int.

    Write 2ʷ for ζ, where w is the table's `width`. Since ζ to the power `degree` is −1, sums and products of these
    numbers are those of ints modulo 2^(w·degree) + 1. The coefficients can be read back as long as each fits in
    w bits. So a table keeps a bound on Σ|cₖ|, and moves to a larger width before a join could pass it.
    """

    def __init__(self, degree: int) -> None:
        self.degree = degree

    def _holding(self, weights: Weights) -> Table:
        terms = [[(int(q), int(theta * self.degree)) for q, _, theta in weight.terms] for weight in weights]
        used = log2(max(sum(abs(c) for c, _ in each) for each in terms) or 1)
        width = _width_for(used)
        rows = {bit: sum(c << width * k for c, k in each) for bit, each in enumerate(terms) if each}
        return Table({}, rows, width=width, used=used)

    def join(self, large: Table, small: Table, summed: Collection[int], max_rows: int) -> Table:
        growth = min(len(summed), log2(len(large.rows) * len(small.rows)))
        width = max(large.width, small.width, WORD)
        if large.used + small.used + growth + 2 > width:
            large, small = self._measured(large), self._measured(small)
            width = _width_for(large.used + small.used + growth)
        table = join(self._widened(large, width), self._widened(small, width), summed, max_rows)
        modulus = (1 << width * self.degree) + 1
        table.rows = {key: rest for key, value in table.rows.items() if (rest := value % modulus)}
        table.width, table.used = width, large.used + small.used + growth
        return table

    def _coefficients(self, table: Table) -> dict[int, list[int]]:
        """Each distinct value of the table, unpacked."""
        width = table.width or WORD
        shifts, half, mask = range(0, width * self.degree, width), 1 << width - 1, (1 << width) - 1
        lift, modulus = sum(half << shift for shift in shifts), (1 << width * self.degree) + 1
        lifted = {value: (value + lift) % modulus for value in set(table.rows.values())}  # no coefficient is negative
        return {value: [(each >> shift & mask) - half for shift in shifts] for value, each in lifted.items()}

    def _measured(self, table: Table) -> Table:
        """The same table, with common twos taken out and the bound made tight."""
        if not table.used:
            return table
        unpacked = self._coefficients(table)
        common = reduce(or_, [c for each in unpacked.values() for c in each])
        twos = (common & -common).bit_length() - 1
        used = log2(max(sum(map(abs, each)) for each in unpacked.values())) - twos
        return self._repacked(table, unpacked, table.width, twos, used)

    def _widened(self, table: Table, width: int) -> Table:
        if table.width in (0, width):  # a table of clauses has no width: 1 is 1 in every width
            return table
        return self._repacked(table, self._coefficients(table), width, 0, table.used)

    def _repacked(self, table: Table, unpacked: dict[int, list[int]], width: int, twos: int, used: float) -> Table:
        new = {value: sum([c >> twos << width * k for k, c in enumerate(each)]) for value, each in unpacked.items()}
        rows = {key: new[value] for key, value in table.rows.items()}
        return Table(table.bits, rows, table.age, table.twos + twos, width, used)

    def _value(self, table: Table) -> Number:
        [coefficients] = self._coefficients(table).values()
        return sum((c * phase(Fraction(k, self.degree)) for k, c in enumerate(coefficients) if c), ZERO) * 2**table.twos


def _width_for(used: float) -> int:
    """Room for so many bits, and for them to grow for a while."""
    return WORD * (1 + int(used + 14) // WORD)


def take_out_factor(weights: Weights) -> tuple[Number, Weights]:
    """A common factor of two weights, and what is left of them: whole coefficients, and no √2 if it can be helped.

    >>> take_out_factor((1 / sqrt(2), -1 / sqrt(2)))
    (√2/2, (1, -1))
    """
    first = weights[0] or weights[1]
    if not isinstance(first, Exact) or not first:
        return 1, weights
    factor = first if len(first.terms) == 1 or len((first * ROOT_TWO).terms) == 1 else ONE
    low, high = weights[0] / factor, weights[1] / factor
    denominator = lcm(*(q.denominator for q, _, _ in low.terms + high.terms))
    return factor / denominator, (low * denominator, high * denominator)


def arithmetic_for(weights: Iterable[Weights]) -> Arithmetic:
    """The quickest arithmetic that holds these exact weights, whose common factors have been taken out."""
    terms = [term for pair in weights for weight in pair for term in weight.terms]
    degree = max((theta.denominator for _, _, theta in terms), default=1)
    return Packed(degree) if degree <= MAX_PACKED_DEGREE and all(m == 1 for _, m, _ in terms) else Arithmetic()
