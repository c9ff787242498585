"""Reading weighted DIMACS. A malformed file gets the line and the cause."""

import codecs
import json
import os
import re
from fractions import Fraction
from pathlib import Path

from tutorlib.counting.cnf import WeightedCNF
from tutorlib.counting.dimacs import MAX_DIGITS
from tutorlib.errors import TooLargeError, TutorlibError, brief

MAX_VARIABLES = 2_000_000

_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")
_WEIGHT = re.compile(r"[-+]?(?:[0-9]+/0*[1-9][0-9]*|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?)")
_NAME = re.compile(r'c variable ([0-9]{1,18}) ("(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})+")')


def from_dimacs(source: str | os.PathLike[str], complement: bool | None = None) -> WeightedCNF:
    r"""Read a file, or text of more than one line. Every weight is read exactly as it is written.

    If a file weighs only one literal of a variable, say what the other weighs: 1 − w with `complement=True`,
    and 1 with `complement=False`. A variable without a name is called x1, x2 and so on.

    >>> from_dimacs("p cnf 2 1 \n c p weight 1 0.3 0 \n 1 -2 0", complement=True)
    (x1 ∨ ¬x2)  with  W(x1) = 3/10, W(¬x1) = 7/10
    """
    reader = _Reader()
    for number, line in enumerate(re.split(r"\r\n|\r|\n", _text_of(source)), 1):
        if line.strip() == "%":  # some collections of benchmarks end their files with this
            break
        reader.line = number
        reader.read(line.strip())
    return reader.finish(complement)


def _text_of(source: str | os.PathLike[str]) -> str:
    if isinstance(source, str) and ("\n" in source or "\r" in source):
        return source.lstrip("\ufeff")
    if not isinstance(source, str | os.PathLike):
        raise TutorlibError(f"Give the path of a DIMACS file, or its text, not {brief(source)}.")
    try:
        data = Path(source).read_bytes()
    except (OSError, ValueError) as error:
        raise TutorlibError(f"Cannot read {brief(str(source))}: {getattr(error, 'strerror', error)}.") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Outside comments the format is ASCII, so an unknown code page can change no number.
    text = data.decode("utf-16" if wide else "utf-8", errors="replace").lstrip("\ufeff")
    if "\0" in text:
        raise TutorlibError(f"{source} is not plain text. Unpack it if it is compressed, or save it as UTF-8.")
    return text


class _Reader:
    """What has been read so far. A weight or a projection may come before the header, so each keeps its line."""

    def __init__(self) -> None:
        self.line = self.header_line = self.clause_line = self.variables = self.promised = 0
        self.clauses: list[list[int]] = []
        self.clause: list[int] = []
        self.weights: dict[int, tuple[Fraction, int]] = {}
        self.shown: list[tuple[list[int], int]] = []
        self.names: dict[int, str] = {}

    def error(self, cause: str, line: int = 0) -> TutorlibError:
        return TutorlibError(f"Line {line or self.line}: {cause}")

    def whole(self, word: str) -> int:
        if not _WHOLE.fullmatch(word):
            raise self.error(
                f"expected a whole number, and found {brief(word)}. A comment is a line that starts with c."
            )
        return int(word)

    def check_literal(self, literal: int, line: int = 0) -> None:
        if not 0 < abs(literal) <= self.variables:
            raise self.error(f"there is no variable {abs(literal)}. The header declares {self.variables}.", line)

    def read(self, line: str) -> None:
        words = line.split()
        lower = [word.lower() for word in words[:3]]
        if lower == ["c", "p", "weight"]:
            self.read_weight(words[3:])
        elif lower == ["c", "p", "show"]:
            self.shown.append(([*map(self.whole, words[3:])], self.line))
        elif lower[:2] == ["c", "ind"] and words[-1] == "0":  # an older spelling of c p show
            self.shown.append(([*map(self.whole, words[2:])], self.line))
        elif (
            lower[:1] == ["w"]
            or lower == ["c", "p", "weights"]
            or (lower[:2] == ["c", "weights"] and words[2:] and all(map(_WEIGHT.fullmatch, words[2:])))
        ):
            raise self.error("these weights are in another dialect. Write each one as 'c p weight LITERAL WEIGHT 0'.")
        elif named := _NAME.fullmatch(" ".join(line.split(None, 3))):
            self.names[int(named[1])] = json.loads(named[2])
        elif lower[:1] == ["p"]:
            self.read_header(words)
        elif words and line[0] not in "cC":
            self.read_literals(words)

    def read_header(self, words: list[str]) -> None:
        if self.header_line:
            raise self.error(f"this is a second header, after the one on line {self.header_line}. Keep only one.")
        if len(words) != 4 or words[1].lower() != "cnf" or min(map(self.whole, words[2:])) < 0:
            raise self.error(f"the header must be 'p cnf VARIABLES CLAUSES', not {brief(' '.join(words))}.")
        self.header_line, self.variables, self.promised = self.line, int(words[2]), int(words[3])
        if self.variables > MAX_VARIABLES:
            raise TooLargeError(
                f"Line {self.line}: {self.variables:,} variables are past the limit of {MAX_VARIABLES:,}. "
                "Give this file to a native counter such as Ganak."
            )

    def read_weight(self, words: list[str]) -> None:
        if len(words) < 2 or words[2:] not in ([], ["0"]):
            raise self.error("a weight is written 'c p weight LITERAL WEIGHT 0', with one real number as the weight.")
        literal = self.whole(words[0])
        if len(words[1]) > MAX_DIGITS or not _WEIGHT.fullmatch(words[1]):
            raise self.error(f"{brief(words[1])} is not a weight. Write it like 0.25, -1.5e-3 or 1/3.")
        if words[1:] == ["0"]:
            raise self.error(f"the weight or the final 0 is missing. A weight of zero is 'c p weight {literal} 0 0'.")
        weight, line = self.weights.setdefault(literal, (Fraction(words[1]), self.line))
        if weight != Fraction(words[1]):
            raise self.error(f"the literal {literal} has another weight on line {line}. Keep only one.")

    def read_literals(self, words: list[str]) -> None:
        if not self.header_line:
            raise self.error(f"expected the header 'p cnf VARIABLES CLAUSES', and found {brief(' '.join(words))}.")
        for literal in map(self.whole, words):
            if literal:
                self.check_literal(literal)
                self.clause_line = self.clause_line if self.clause else self.line
                self.clause.append(literal)
            else:
                self.clauses.append(self.clause)
                self.clause = []

    def finish(self, complement: bool | None) -> WeightedCNF:
        if not self.header_line:
            raise self.error("the file ends without a header, 'p cnf VARIABLES CLAUSES'.")
        if self.clause:
            raise self.error(
                "the clause that starts here has no 0 at its end. Is the file cut short?", self.clause_line
            )
        if len(self.clauses) != self.promised:
            cause = f"the header declares {self.promised} clauses, and there are {len(self.clauses)}."
            raise self.error(f"{cause} Look for a missing or an extra 0, or correct the header.", self.header_line)
        everything = range(1, self.variables + 1)
        if self.shown and {k for shown, _ in self.shown for k in shown if k} != set(everything):
            cause = "this asks for a count over only some of the variables, which tutorlib does not do."
            raise self.error(f"{cause} Remove such lines to count over all of them.", self.shown[0][1])
        weights = {literal: weight for literal, (weight, _) in self.weights.items()}
        for literal, (weight, line) in self.weights.items():
            self.check_literal(literal, line)
            if -literal not in weights and complement is None:
                cause = f"the literal {literal} has a weight, and {-literal} has none. Counters differ over that."
                raise self.error(
                    f"{cause} Add one, or pass complement=True for 1 − w, or complement=False for 1.", line
                )
            weights.setdefault(-literal, 1 - weight if complement else Fraction(1))
        names = [self.names.get(k, f"x{k}") for k in everything]
        return WeightedCNF(
            names if len(set(names)) == len(names) else [f"x{k}" for k in everything], self.clauses, weights
        )
