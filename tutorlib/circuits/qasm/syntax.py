"""From text to statements, by the grammar next to this file. What the statements mean is left to `program`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from tutorlib.circuits.qasm.expressions import FUNCTIONS, PI, Expression, Operation, literal
from tutorlib.circuits.qasm.limits import MAX_EXPRESSION, Fault, PastLimit
from tutorlib.errors import brief

Argument = tuple[str, int | None]
"""A register and an index into it, or None for all of it."""


class Call(NamedTuple):
    line: int
    name: str
    angles: tuple[Expression, ...]
    arguments: tuple[Argument, ...]


class Register(NamedTuple):
    line: int
    kind: str
    name: str
    size: int


class Measure(NamedTuple):
    line: int
    qubits: Argument
    bits: Argument


class Define(NamedTuple):
    line: int
    name: str
    parameters: tuple[str, ...]
    wires: tuple[str, ...]
    body: list["Statement"]
    span: slice


class Refuse(NamedTuple):
    line: int
    cause: str


Statement = Call | Register | Measure | Define | Refuse

_VERSION_3 = "this is OpenQASM 3, and only OpenQASM 2 is read. Export the circuit again, as with qiskit.qasm2.dump."
_WORDS = re.compile(r"\w+")
_WORDS_OF_3 = re.compile(r"\s*((qubit|bit|ctrl|negctrl|inv|def|for|while|input|const|gphase)\b|.*= *measure\b)")
_UNSUPPORTED = {
    "if": "a gate depends on a measured bit, through `if`. Use a controlled gate, and measure at the end.",
    "reset": "reset is not a gate, because it cannot be undone. Use a fresh qubit in its place.",
    "opaque": "an opaque gate has no definition, so it cannot be simulated. Define it with `gate`.",
}
_TERMINALS = {"NAME": "a name", "NUMBER": "a number", "STRING": "a file name in straight quotes", "CLOSE": "'}'"}
_TERMINALS |= {"SEMICOLON": "a semicolon", "COMMA": "a comma", "LBRACE": "'{'", "RPAR": "')'", "RSQB": "']'"}
_TERMINALS |= {"LSQB": "'['"}


@v_args(inline=True)
class _Statements(Transformer):
    """One method for each rule of the grammar. The parser calls them as it goes, and builds no tree."""

    def body(self, *parts: Statement | list[Statement] | None) -> list[Statement]:
        return [each for part in parts if part for each in (part if isinstance(part, list) else [part])]

    start = body

    def version(self, word: Any, number: Token) -> None:
        if not 2 <= float(number) < 3:
            other = f"the version is {brief(str(number))}, and only OpenQASM 2 is read. Write OPENQASM 2.0;"
            raise Fault(_VERSION_3 if 3 <= float(number) < 4 else other, word.line)

    def include(self, word: Any, name: Token) -> Refuse | None:
        if name == '"qelib1.inc"':
            return None
        if name == '"stdgates.inc"':
            raise Fault(_VERSION_3, word.line)
        cause = f"include reads no other file, and only qelib1.inc is built in. Paste in {brief(name[1:-1])} instead."
        return Refuse(word.line, cause)

    def register(self, kind: Any, name: Token, size: Token) -> Register:
        return Register(kind.line, str(kind), str(name), _whole(size))

    def definition(self, word: Any, name: Token, parameters: Any, wires: Any, body: Any, close: Token) -> Define:
        return Define(word.line, str(name), parameters, wires, body, slice(word.start_pos, close.end_pos))

    def measure(self, word: Any, qubits: Argument, bits: Argument) -> Measure:
        return Measure(word.line, qubits, bits)

    def call(self, name: Any, angles: tuple[Expression, ...], arguments: tuple[Argument, ...]) -> Call:
        return Call(name.line, str(name), angles, arguments)

    def plain(self, text: Any) -> list[Statement]:
        lines = enumerate(map(_split, text.split("\n")), text.line)
        return [
            Measure(line, *arguments) if name == "measure" else Call(line, name, (), arguments)
            for line, (name, arguments) in lines
            if name
        ]

    def unsupported(self, word: Any, *_: object) -> Refuse:
        return Refuse(word.line, _UNSUPPORTED[word])

    def arguments(self, *arguments: Argument) -> tuple[Argument, ...]:
        return arguments

    def angles(self, *expressions: Expression) -> tuple[Expression, ...]:
        return tuple(map(tuple, expressions))

    def parameters(self, names: tuple[str, ...] = ()) -> tuple[str, ...]:
        return names

    def names(self, *names: Token) -> tuple[str, ...]:
        return tuple(map(str, names))

    def argument(self, name: Token, index: Token | None = None) -> Argument:
        return str(name), None if index is None else _whole(index)

    def number(self, digits: Token) -> Expression:
        try:
            return [literal(str(digits))]
        except Fault as fault:
            fault.line = digits.line
            raise

    def name(self, name: Token) -> Expression:
        return [PI if name in ("pi", "π") else str(name)]

    def binary(self, left: list[Any], symbol: Token, right: Expression) -> Expression:
        return _extended(left, [*right, Operation(str(symbol), 2)], symbol)

    def unary(self, symbol: Token, operand: list[Any]) -> Expression:
        return operand if symbol == "+" else _extended(operand, [Operation(str(symbol), 1)], symbol)

    def function(self, name: Token, operand: list[Any]) -> Expression:
        if name not in FUNCTIONS:
            raise Fault(f"there is no function {brief(str(name))}. Use one of {', '.join(FUNCTIONS)}.", name.line)
        return self.unary(name, operand)


def _extended(expression: list[Any], more: list[Any], where: Token) -> Expression:
    expression += more
    if len(expression) > MAX_EXPRESSION:
        raise PastLimit(f"an angle is past the limit of {MAX_EXPRESSION:,} numbers and operators.", where.line)
    return expression


def _whole(digits: Token) -> int:
    if not digits.isdigit():
        raise Fault(f"a size or an index is a whole number, not {brief(str(digits))}.", digits.line)
    if len(digits) > 18:
        raise PastLimit(f"a size or an index has {len(digits):,} digits, and the limit is 18.", digits.line)
    return int(digits)


@lru_cache(maxsize=4096)
def _split(plain: str) -> tuple[str, tuple[Argument, ...]]:
    name, *parts = _WORDS.findall(plain) or [""]
    return name, tuple(zip(parts[::2], map(int, parts[1::2]), strict=True))


_GRAMMAR = files("tutorlib.circuits.qasm").joinpath("grammar.lark").read_text(encoding="utf-8")
_PARSER = Lark(_GRAMMAR, parser="lalr", transformer=_Statements(), maybe_placeholders=False)


def statements(text: str) -> list[Statement]:
    try:
        return _PARSER.parse(text)  # type: ignore[return-value]
    except UnexpectedInput as error:
        raise Fault(_cause(error, text), error.line) from None


def _cause(error: UnexpectedInput, text: str) -> str:
    """A syntax error, in the words of the file and not of the grammar."""
    line = text.split("\n")[error.line - 1]
    before, rest = line[: error.column - 1], line[error.column - 1 :]
    expected: Iterable[str] = error.interactive_parser.accepts() if error.interactive_parser else ()
    wanted = " or ".join(words for name, words in _TERMINALS.items() if name in expected) or "something else"
    if _WORDS_OF_3.match(line[:200]):
        return _VERSION_3
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        return f"the file ends in the middle of a statement. It needs {wanted} next."
    if before.rstrip().endswith("OPENQASM") and "NAME" in expected:
        return "OPENQASM may stand only once, before every other statement. Move or remove this line."
    if "SEMICOLON" in expected and "INCLUDE" not in expected and not before.strip():
        return "a semicolon is missing before this line. End the statement above with one."
    return f"syntax error at {brief(rest[:30])}. Expected {'a statement' if 'INCLUDE' in expected else wanted}."
