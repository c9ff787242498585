"""From a file to a circuit, or to an error with the file, the line and the cause."""

import codecs
import os

from tutorlib.circuits.circuit import Circuit
from tutorlib.circuits.qasm.limits import MAX_BYTES, Fault, PastLimit
from tutorlib.circuits.qasm.program import Program
from tutorlib.circuits.qasm.syntax import statements
from tutorlib.errors import TooLargeError, TutorlibError, brief


def read(path: str | os.PathLike[str]) -> Circuit:
    """The circuit in the file at `path`."""
    if not isinstance(path, str | os.PathLike):
        raise TutorlibError(f'{brief(path)} is not a path. Give one like "adder.qasm".')
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        if ";" in str(path):
            raise TutorlibError("Give the path of a file. For text, use tutorlib.circuits.qasm.parse(text).") from None
        cause = getattr(error, "strerror", None) or error
        raise TutorlibError(f"{brief(os.fspath(path))} cannot be read: {cause}. Check the path.") from None
    return parse(data, os.fsdecode(path))


def parse(source: str | bytes, name: str = "The text") -> Circuit:
    """The circuit in some text, or in the bytes of a file. An error calls it `name`."""
    if not isinstance(source, str | bytes):
        raise TutorlibError(f"{brief(source)} is not text. To read a file, use Circuit.from_qasm(path).")
    if len(source) > MAX_BYTES:
        raise TooLargeError(f"{name} is past the limit of {MAX_BYTES // 2**20} MiB. Use a smaller circuit.")
    text = source if isinstance(source, str) else _decode(source)
    program = Program(text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"))
    try:
        for statement in statements(program.text):
            program.add(statement)
        return program.circuit()
    except Fault as fault:
        kind = TooLargeError if isinstance(fault, PastLimit) else TutorlibError
        raise kind(f"{name}, line {fault.line or program.line}: {fault}") from None


def _decode(data: bytes) -> str:
    """Go by the byte-order mark, or else by where the zeros of the first character are."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        first = data[:4].decode(encoding, errors="replace")[:1]
        if first == "\ufeff" or "\0" < first < "\x80":
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
