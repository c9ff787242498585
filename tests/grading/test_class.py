"""The synthetic class gets exactly its expected gradebook, in every layout of names."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.grading.submissions import CASES, CLEAN, IDS, NAME, gradebook, laid_out, saved, sheet, usual, zipped
from tests.lab import chromium
from tutorlib.cli import main

LIMITS = ["--time-limit", "3", "--memory-limit", "600"]
LAYOUTS = {
    "folders": ("{name}/{file}", "{name}"),
    "wrapped": ("class of 26/{name}/{file}", "{name}"),
    "flat": ("{name}{suffix}", "{name}"),
    "flat with worksheet": ("{name}_00_welcome{suffix}", "{name}"),
    "moodle": ("Mx {name}_{id}_assignsubmission_file/{file}", "Mx {name} ({id})"),
    "moodle with _": ("Mx {name}_{id}_assignsubmission_file_/{file}", "Mx {name} ({id})"),
    "moodle flat": ("Mx {name}_{id}_assignsubmission_file_{file}", "Mx {name} ({id})"),
    "moodle blind": ("Participant_{id}_assignsubmission_file/{file}", "Participant {id}"),
    "canvas": ("{name}_{id}_9{id}_{file}", "{name} ({id})"),
    "canvas late": ("{name}_LATE_{id}_9{id}_{file}", "{name} ({id})"),
    "canvas anonymous": ("anon_{id}_9{id}_{file}", "anon {id}"),
    "canvas anonymous late": ("LATE_anon_{id}_9{id}_{file}", "anon {id}"),
}


def the_class(layout):
    """The files, and the rows that they must get."""
    (path, student), files, rows = LAYOUTS[layout], {}, []
    for id, (name, case) in enumerate(CASES.items(), 100):
        for file, data in case.files.items():
            files[path.format(name=name, id=id, file=file, suffix=file[file.index(".") :])] = data
        status = case.status.split("; ")
        if "late" in layout:  # it stands after what reading the file found, and before what running it did
            ran = [note for note in status if note.startswith(("00.", "an extra", "review: the code replaces"))]
            status = [*status[: len(status) - len(ran)], "LATE", *ran]
        points = str(case.marks.count("1"))
        rows.append([student.format(name=name, id=id), "00_welcome", "; ".join(status), points, "4", *case.marks])
    return files, sorted(rows)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """The whole class, from the command line, under an ASCII locale."""
    folder = tmp_path_factory.mktemp("class")
    files, _ = the_class("folders")
    laid_out(folder / "in", files)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    if not sys.prefix.isascii():  # under that locale, Python 3.13 cannot load NumPy from a folder with an accent
        ascii_only = {}
    command = [sys.executable, "-m", "tutorlib", "grade", folder / "in", "--out", folder / "out", *LIMITS]
    result = subprocess.run(command, env=os.environ | ascii_only, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert all((folder / "in" / name).read_bytes() == data for name, data in files.items())
    return folder / "out", result


@pytest.fixture
def regrade(first_run, tmp_path):
    """Grade other files, with the results of the first run at hand."""
    shutil.copytree(first_run[0] / "results", tmp_path / "out/results")

    def run(files, *options):
        (tmp_path / "in.zip").write_bytes(zipped(files))
        assert main(["grade", str(tmp_path / "in.zip"), "--out", str(tmp_path / "out"), *LIMITS, *options]) == 0
        return gradebook(tmp_path / "out")

    return run


def test_every_case_gets_its_row(first_run):
    header, *rows = gradebook(first_run[0])
    assert header == ["student", "worksheet", "status", "points", "max_points", *IDS]
    assert sorted(rows) == the_class("folders")[1]
    assert len(list((first_run[0] / "feedback").iterdir())) == len(CASES)


def test_the_summary_lists_what_needs_a_look(first_run):
    listed = {line.split(",")[0].strip() for line in first_run[1].stdout.splitlines() if line.startswith("  ")}
    assert listed == {name for name, case in CASES.items() if case.status != "graded"}
    assert "Marking: 100%" in first_run[1].stderr


def test_output_is_capped(first_run):
    assert max(path.stat().st_size for path in first_run[0].rglob("*.*")) < 100_000


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_names(regrade, layout, capsys):
    files, rows = the_class(layout)
    assert sorted(regrade(files)[1:]) == rows
    assert capsys.readouterr().out.startswith("0 to run")


def test_two_students_with_one_name_and_two_files_from_one(regrade):
    perfect, blank = saved(sheet()), CASES["blank"].files[NAME]
    rows = regrade(
        {
            f"Same Name_1_assignsubmission_file/{NAME}": perfect,
            f"Same Name_2_assignsubmission_file/{NAME}": CLEAN,
            "Same Name_2_assignsubmission_file/z.ipynb": blank,
            f"twice_3_77_{NAME}": perfect,
            "twice_3_78_00_welcome-1.ipynb": CLEAN,
            f"unlucky_4_79_{NAME}": CLEAN,
            "unlucky_4_80_00_welcome-1.ipynb": CLEAN[:-50],
        }
    )
    assert [(row[0], row[2], row[3]) for row in rows[1:]] == [
        ("Same Name (1)", "graded", "4"),
        ("Same Name (2)", f"graded; of 2 files, {NAME} was chosen as the one with the most answers", "3"),
        ("twice (3)", "graded; of 2 files, twice_3_78_00_welcome-1.ipynb was chosen as the latest upload", "3"),
        ("unlucky (4)", f"graded; of 2 files, unlucky_4_79_{NAME} was chosen as the one that can be marked", "3"),
    ]


def test_chosen_worksheets_and_points(regrade, tmp_path):
    before = regrade({f"s01/{NAME}": CLEAN})
    _, done, missing = regrade({f"s01/{NAME}": CLEAN}, "--worksheets", "00-01", "--points", "easy=2", "00.position=0.5")
    assert done[:10] == ["s01", "00_welcome", "graded", "4.5", "6.5", "2", "2", "0", "0.5", ""]
    assert missing[:4] == ["s01", "01_reversible", "missing", "0"]
    assert (tmp_path / "out/grades-1.csv").read_text(encoding="utf-8-sig").splitlines()[1] == ",".join(before[1])


def test_names_and_outputs_stay_text(regrade, tmp_path):
    markup = "<img src=x onerror=\"document.title='ran'\"><b id=mine>"
    count = f"print({markup!r})\ncount = {markup!r}"
    names = [f"=1+1,{markup}", "-2;@A1"]
    rows = regrade({f"{name}/{NAME}": saved(usual(count=count, product="product = [3, 22]")) for name in names})
    assert [row[0] for row in rows[1:]] == ["'-2;'@A1", "'" + names[0]]
    assert (tmp_path / "out/grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,")
    with chromium() as page:
        page.goto((tmp_path / "out/class.html").as_uri())
        assert page.locator("table").first.locator("tr").nth(2).inner_text().split("\t")[:2] == [
            "2",
            "transposed matrix",
        ]
        assert page.locator("#mine, img").count() == 0
        page.get_by_role("link", name=names[0]).click()
        assert page.title() == page.locator("h1").inner_text() == f"Feedback for {names[0]}"
        assert markup in page.locator("pre").all_inner_texts() and page.locator("#mine").count() == 0
        assert "Not yet: transposed matrix" in page.inner_text("body")
        assert page.locator("img").evaluate_all("all => all.map(img => img.naturalWidth > 0)") == [True]
