"""`tutorlib start` and `tutorlib progress`: the learner's work is never lost, and is counted however it was saved."""

import json

import pytest

from tutorlib import TutorlibError, progress
from tutorlib.checks import VERDICT_TYPE, exercises, judge
from tutorlib.cli import main

SHEET = "exercises/00_welcome.ipynb"


@pytest.fixture
def work(tmp_path):
    folder = tmp_path / "my café"
    assert main(["start", str(folder), "--no-launch"]) == 0
    return folder


def save_verdict(path, id, answer):
    notebook = json.loads(path.read_bytes())
    cell = next(cell for cell in notebook["cells"] if f'check("{id}"' in "".join(cell["source"]))
    cell["outputs"] = [
        {"output_type": "display_data", "metadata": {}, "data": {VERDICT_TYPE: judge(id, answer).record}}
    ]
    path.write_text(json.dumps(notebook, indent=1, ensure_ascii=False), encoding="utf-8")


def test_start_gives_lessons_and_worksheets_and_no_solutions(work):
    assert sorted(path.name for path in work.iterdir()) == ["exercises", "notebooks"]
    assert (progress(work).solved, progress(work).total) == (0, len(exercises()))


def test_start_again_adds_what_is_new_and_overwrites_nothing(work, capsys):
    save_verdict(work / SHEET, "00.bit_strings", 32)
    (work / "notebooks/01_reversible.ipynb").unlink()
    older = work / "exercises/01_reversible.ipynb"
    older.write_bytes(older.read_bytes().replace(b"01.swap", b"01.gone"))
    (work / "exercises/02_markov.ipynb").write_text("{")
    before = {path: path.read_bytes() for path in work.glob("*/*")}
    capsys.readouterr()
    main(["start", str(work), "--no-launch"])
    said = capsys.readouterr().out
    assert all(path.read_bytes() == data for path, data in before.items())
    assert "Added notebooks/01_reversible.ipynb" in said and "lacks the course's 01.swap" in said
    assert "02_markov.ipynb: it is damaged" in said and "00_welcome" not in said


def test_a_fresh_worksheet_keeps_every_old_one(work):
    blank, old = (work / SHEET).read_bytes(), []
    for answer in (32, 10):
        save_verdict(work / SHEET, "00.bit_strings", answer)
        old.append((work / SHEET).read_bytes())
        assert main(["start", str(work), "--no-launch", "--fresh", "00"]) == 0
    assert (work / SHEET).read_bytes() == blank
    assert [path.read_bytes() for path in sorted((work / "kept").iterdir())] == old


def test_bad_commands_say_why(work, capsys):
    assert main(["start", str(work), "--no-launch", "--fresh", "04_qbits"]) == 1
    assert main(["start", str(work / SHEET), "--no-launch"]) == 1
    said = capsys.readouterr().err
    assert "Did you mean '04_qubits'" in said and "is a file" in said
    with pytest.raises(TutorlibError, match="no worksheets"):
        progress(work / "nowhere")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_progress_counts_saved_verdicts(work, monkeypatch, encoding):
    save_verdict(work / SHEET, "00.bit_strings", 32)
    save_verdict(work / SHEET, "00.length", 1)
    (work / SHEET).write_text((work / SHEET).read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    monkeypatch.chdir(work / "notebooks")
    report = progress()
    assert (report.solved, report.status["00.length"]) == (1, "wrong")
    assert "Next: 00.matrix_vector" in repr(report)


@pytest.mark.parametrize(
    "damage", [b"", b'{"cells": [', b"[]", b'{"cells": [1]}', b"\xff\xfe\x00", b"[" * 10**5], ids=len
)
def test_a_damaged_worksheet_is_named_and_the_others_count(work, damage):
    save_verdict(work / SHEET, "00.bit_strings", 32)
    (work / "exercises/a&b.ipynb").write_bytes(damage)
    report = progress(work)
    assert report.solved == 1 and "a&b.ipynb is damaged" in repr(report) and "a&amp;b" in report._repr_html_()
