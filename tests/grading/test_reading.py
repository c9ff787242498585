"""Finding the submissions: zips and their limits, names, worksheets by content, and bad options."""

import zipfile

import pytest

from tests.grading.submissions import CLEAN, NAME, ROOT, code, laid_out, saved, zipped
from tutorlib import TutorlibError
from tutorlib.checks.registry import chapters
from tutorlib.cli import main
from tutorlib.course.notebooks import load, tagged
from tutorlib.grading import files, pages, plan
from tutorlib.grading.roll import roll


def rows(source, chosen=()):
    return [(row.owner.student, row.worksheet, row.status, *row.notes) for row in roll(source, None, chosen, repr)]


@pytest.mark.parametrize("name", [chapter.name for chapter in chapters()])
def test_a_notebook_is_known_by_its_content(name):
    solved, lesson = load(ROOT / "solutions" / f"{name}.ipynb"), load(ROOT / "notebooks" / f"{name}.ipynb")
    answers = [cell for cell in solved["cells"] if tagged(cell, "answer")]
    assert plan.worksheets_in(solved) == plan.worksheets_in({"cells": answers}) == [name]
    assert (plan.lesson_in(lesson), plan.lesson_in(solved)) == (name, None)
    steps = plan.plan(solved, name)
    assert plan.answered(steps) == len(answers) and plan.suspicions(steps) == []
    assert plan.answered(plan.plan(load(ROOT / "exercises" / f"{name}.ipynb"), name)) == 0


@pytest.mark.parametrize(
    ("names", "students"),
    [
        ([f"s01/{NAME}"], ["s01"]),
        ([f"s01/tutorlib-work/exercises/{NAME}"], ["s01"]),
        ([NAME], ["in"]),
        (["all/s2.ipynb", "all/s10.ipynb", "all/s2_report.pdf"], ["s2", "s10"]),
        ([f"group_7_{NAME}", "00_welcome_s02.ipynb", "Copy of s03 (1).ipynb"], ["group_7", "s02", "s03"]),
        (["a.b.ipynb", "a.c.ipynb"], ["a.b", "a.c"]),
        ([f"Zoe\u0308/{NAME}", f"back\\{NAME}"], ["back", "Zoë"]),
    ],
)
def test_students_of_unusual_layouts(tmp_path, names, students):
    (tmp_path / "in.zip").write_bytes(zipped({name: b"%PDF" if name.endswith("pdf") else CLEAN for name in names}))
    assert rows(tmp_path / "in.zip") == [(student, "00_welcome", "graded") for student in students]


def test_one_notebook_is_a_class(tmp_path):
    assert rows(laid_out(tmp_path, {"s01.ipynb": CLEAN}) / "s01.ipynb") == [("s01", "00_welcome", "graded")]


def test_a_worksheet_that_was_not_asked_for_is_named(tmp_path):
    [row] = rows(laid_out(tmp_path, {"s01.ipynb": CLEAN}), ["04_qubits"])
    assert row == ("s01", "04_qubits", "missing", "handed in 00_welcome, which was not asked for")


def test_no_entry_leaves_the_zip_and_no_link_is_followed(tmp_path):
    source = laid_out(tmp_path / "a/in", {"s1.zip": zipped({f"../../{NAME}": CLEAN}), "s2/x.pdf": b""})
    (source / "s2" / NAME).symlink_to(ROOT / "solutions" / NAME)
    before = set(tmp_path.rglob("*"))
    assert [row[:3] for row in rows(source)] == [("s1", "00_welcome", "graded"), ("s2", "00_welcome", "refused")]
    assert set(tmp_path.rglob("*")) == before


def test_a_students_zip_past_a_limit_gets_a_row(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_OWN_UNPACKED", 2**20)
    deep = CLEAN
    for name in [NAME, *["again.zip"] * files.MAX_NESTING]:
        deep = zipped({name: deep})
    many = zipped({f"{n}.txt": b"" for n in range(files.MAX_OWN_ENTRIES + 1)})
    long = saved({"cells": [code('check("00.length", x)')] * (plan.MAX_CELLS + 1)})
    given = {"big.zip": zipped({NAME: bytes(2**21)}), "deep.zip": deep, "long.ipynb": long, "many.zip": many}
    big, deep, long, many, ok = rows(laid_out(tmp_path, given | {"ok.ipynb": CLEAN}))
    assert {big[2], deep[2], long[2], many[2]} == {"refused"} and ok[2] == "graded"
    assert "1 MB" in big[3] and "nested" in deep[3] and "1000 cells" in long[3] and "5,000 entries" in many[3]


def test_a_class_zip_past_a_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_ENTRIES", 1)
    with pytest.raises(TutorlibError, match="more than 1 entries"):
        rows(laid_out(tmp_path, {"in.zip": zipped({"a": b"", "b": b""})}) / "in.zip")


def test_utf8_names_in_a_zip_that_does_not_say_so(tmp_path):
    data = zipped({f"XXXX/{NAME}": CLEAN}).replace(b"XXXX", "Zoë".encode())
    assert zipfile.ZipFile(laid_out(tmp_path, {"in.zip": data}) / "in.zip").namelist()[0][:3] != "Zoë"
    assert rows(tmp_path / "in.zip")[0][0] == "Zoë"


def test_feedback_from_a_kernel_is_cleaned():
    html = '</div><script>1</script><img src="other.png" onerror="1"><a href="x">y</a><b>kept</b>'
    cleaned = pages._cleaned(html)
    assert "<b>kept</b>" in cleaned and not any(
        part in cleaned for part in ("script", "onerror", "href", "</div", "png")
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere", "--out", "out"], "There is no"),
        (["cut.zip", "--out", "out"], "cut off"),
        (["none", "--out", "out"], "no submissions"),
        (["in", "--out", "in"], "never changed"),
        (["in", "--out", "cut.zip"], "is a file"),
        (["in", "--out", "out", "--points", "00.lenght=2"], "Did you mean '00.length'"),
        (["in", "--out", "out", "--points", "00.length=-1"], "sets no points"),
        (["in", "--out", "out", "--worksheets", "04_qbits"], "Did you mean '04_qubits'"),
    ],
)
def test_a_bad_command_names_its_cause(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(laid_out(tmp_path, {"in/s01.ipynb": CLEAN, "cut.zip": b"PK", "none/.DS_Store": b""}))
    assert main(["grade", *arguments]) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / "out").exists()
