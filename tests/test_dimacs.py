"""Weighted DIMACS, out and in."""

import gzip
from fractions import Fraction

import pytest
from pysat.formula import CNF

from tests.test_counting import EXAMPLE, numbered, random_cnf
from tutorlib.counting import WeightedCNF, count, from_dimacs, to_dimacs
from tutorlib.errors import InexactError, TooLargeError, TutorlibError
from tutorlib.exact import OMEGA, exact, sqrt

CLEAN = "c t wmc\np cnf 3 2\nc p weight 1 0.25 0\nc p weight -1 -2/3 0\n1 -2 0\n2 3 0\n"
WANTED = numbered(3, [[1, -2], [2, 3]], {1: Fraction(1, 4), -1: Fraction(-2, 3)})


def test_what_is_written_reads_back():
    for seed in range(40):
        cnf = random_cnf(seed, [0, -3, Fraction(1, 3), Fraction(-7, 1024), 10**30, Fraction(1, 2**100)])
        text = to_dimacs(cnf)
        back = from_dimacs(text)
        assert (back.names, back.clauses) == (cnf.names, cnf.clauses)
        assert all(back.weight(k) == cnf.weight(k) for k in {*back.weights, *cnf.weights})
        assert CNF(from_string=text).clauses == [list(clause) for clause in cnf.clauses]


@pytest.mark.parametrize(
    "cnf", [numbered(0, []), numbered(2, [[]]), WeightedCNF(['a  "b"\n1 0', "π'"], [[2]]), EXAMPLE]
)
def test_odd_formulas_read_back(cnf):
    assert from_dimacs(to_dimacs(cnf)) == cnf


def test_floats_keep_every_digit():
    for weight in (0.1, -1 / 3, 1e-300, 5e-324, 1.7976931348623157e308, 0.0, 2 + 0j):
        assert float(from_dimacs(to_dimacs(numbered(1, [], {1: weight}))).weight(1)) == weight


def test_ganak_counts_what_is_written():
    pyganak = pytest.importorskip("pyganak")
    cnf = numbered(4, [[1, 2], [-2, 3]], {1: 1 / sqrt(2), -2: -sqrt(3), 4: Fraction(1, 3)})
    text, ganak = to_dimacs(cnf, rounded=True), pyganak.WeightedCounter()
    ganak.new_vars(4)
    ganak.add_clauses(CNF(from_string=text).clauses)
    for words in (line.split() for line in text.splitlines() if line.startswith("c p weight")):
        ganak.set_lit_weight(int(words[3]), float(words[4]))
    assert ganak.count() == pytest.approx(float(count(cnf)))


def test_what_the_format_cannot_hold_is_refused():
    with pytest.raises(InexactError, match=r"W\(¬x1\) = √2/2 is irrational.*rounded=True"):
        to_dimacs(numbered(1, [], {-1: 1 / sqrt(2)}))
    for weight in (OMEGA, 1j):
        with pytest.raises(TutorlibError, match="is complex"):
            to_dimacs(numbered(1, [], {1: weight}), rounded=True)
    for weight, rounded in [(exact(2) ** 9000, False), (sqrt(2) ** 2501, True), (sqrt(2) ** -2501, True)]:
        with pytest.raises(TooLargeError, match="too many digits"):
            to_dimacs(numbered(1, [], {1: weight}), rounded)


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        ("c café\n" + CLEAN).encode("cp1252"),
        ("c a page\x0c1 0 and a line\u20282 0\n" + CLEAN).encode(),
        CLEAN.strip().encode(),
        CLEAN.upper().encode(),
        CLEAN.replace(" ", " \t").replace("\n", "  \n\n ").encode(),
        CLEAN.replace("1 -2 0\n2 3 0", "1\nc weights are above\n-2 0 2\n3\n0").encode(),
        CLEAN.replace("0.25", "+2.5E-1").replace("/3 0", "/3").encode(),
        CLEAN.replace("p cnf 3 2\n", "").replace("1 -2 0", "p cnf 3 2\n1 -2 0").encode(),
        (CLEAN + "c p show 1 2 3 0\nc p weight 1 1/4 0\n%\n0\n").encode(),
    ],
)
def test_other_spellings_read_as_the_clean_file_does(data, tmp_path):
    path = tmp_path / "formula.cnf"
    path.write_bytes(data)
    assert from_dimacs(path) == from_dimacs(str(path)) == WANTED


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("p cnf 3 2\n", "", "Line 4: expected the header"),
        (CLEAN, "c nothing\nc here", "Line 2: the file ends without a header"),
        ("p cnf 3 2", "p cnf 3", "Line 2: the header must be"),
        ("p cnf 3 2", "p wcnf 3 2", "Line 2: the header must be"),
        ("p cnf 3 2", "p cnf -3 2", "Line 2: the header must be"),
        ("p cnf 3 2", "p cnf three 2", "Line 2: expected a whole number, and found 'three'"),
        ("p cnf 3 2", "p cnf 3 3", "Line 2: the header declares 3 clauses, and there are 2"),
        ("p cnf 3 2", "p cnf 99999999999 2", "Line 2: 99,999,999,999 variables are past the limit"),
        ("2 3 0", "p cnf 3 2", "Line 6: this is a second header"),
        ("2 3 0", "2\n3", "Line 6: the clause that starts here has no 0"),
        ("2 3 0", "2 -4 0", "Line 6: there is no variable 4"),
        ("2 3 0", "2 3.0 0", "Line 6: expected a whole number"),
        ("2 3 0", "2 " + "9" * 5000, "Line 6: expected a whole number"),
        ("2 3 0", "2 3 0 c why", "Line 6: .* A comment is a line"),
        ("0.25", "0,25", "Line 3: '0,25' is not a weight"),
        ("0.25", "nan", "Line 3: 'nan' is not a weight"),
        ("0.25", "1/0", "Line 3: '1/0' is not a weight"),
        ("0.25", "1e999999999", "Line 3: .* is not a weight"),
        ("0.25", "0.25 0.5", "Line 3: .* one real number"),
        ("0.25 ", "", "Line 3: the weight or the final 0 is missing"),
        ("weight 1 ", "weight 7 ", "Line 3: there is no variable 7"),
        ("weight 1 ", "weight 0 ", "Line 3: there is no variable 0"),
        ("weight 1 ", "weight 2 ", "Line 3: the literal 2 has a weight, and -2 has none"),
        ("weight -1", "weight 1", "Line 4: the literal 1 has another weight on line 3"),
        ("c p weight 1", "c p weights 1", "Line 3: .* another dialect"),
        ("c p weight 1 0.25 0", "w 1 0.25", "Line 3: .* another dialect"),
        ("c t wmc", "c weights 0.5 0.5 1 1 1 1", "Line 1: .* another dialect"),
        ("c t wmc", "c p show 1 0", "Line 1: .* only some of the variables"),
        ("c t wmc", "c ind 1 2 0", "Line 1: .* only some of the variables"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_file_gets_the_line_and_the_cause(old, new, message):
    for line_end in ("\n", "\r\n"):
        with pytest.raises(TutorlibError, match=message):
            from_dimacs(CLEAN.replace(old, new).replace("\n", line_end))


def test_the_caller_says_what_a_lone_weight_means():
    text = "p cnf 1 0\nc p weight -1 0.3 0\n"
    assert from_dimacs(text, complement=True).weight(1) == Fraction(7, 10)
    assert from_dimacs(text, complement=False).weight(1) == 1


def test_names_that_clash_give_way_to_numbers():
    assert from_dimacs('p cnf 2 0\nc variable 1 "x2"\n').names == ("x1", "x2")


def test_a_file_that_cannot_be_read(tmp_path):
    (tmp_path / "packed.gz").write_bytes(gzip.compress(CLEAN.encode(), mtime=0))
    for source, message in [("packed.gz", "Unpack"), ("absent.cnf", "Cannot read"), (".", "Cannot read")]:
        with pytest.raises(TutorlibError, match=message):
            from_dimacs(tmp_path / source)
    with pytest.raises(TutorlibError, match="Give the path"):
        from_dimacs(3)
