"""What a file may ask for, and the fault that it gets for asking more, or for making no sense."""

MAX_BYTES = 16 * 2**20
MAX_QUBITS = 100_000
MAX_GATES = 1_000_000  # after every definition and register is expanded
MAX_STEPS = 10_000_000  # the calls, arguments and arithmetic of that expansion, which need not end in any gate
MAX_NESTING = 200  # definitions within definitions
MAX_EXPRESSION = 1000  # numbers and operators in one angle
MAX_DIGITS = 1000  # in one number
MAX_EXACT_BITS = 4096  # a longer fraction is rounded
MAX_WRITTEN_CONTROLS = 200


class Fault(Exception):
    """A cause for refusing a file. The reader adds the file's name, and the line if that is not known yet."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class PastLimit(Fault):
    """The cause is one of the limits above."""
