"""What each release promised still holds: its exercise ids, its public names, and the files that users stored."""

import importlib
import inspect
import json
import shutil
from pathlib import Path

import pytest

from tests.grading.submissions import gradebook
from tutorlib import progress
from tutorlib.checks import exercises
from tutorlib.cli import main

each_release = pytest.mark.parametrize(
    "release", sorted(Path(__file__).with_name("releases").iterdir()), ids=lambda path: path.name
)


def parameters(thing):
    try:
        return list(inspect.signature(thing).parameters)
    except (TypeError, ValueError):
        return []


@each_release
def test_exercise_ids_are_kept(release):
    assert set((release / "exercises.txt").read_text().split()) <= set(exercises())


@each_release
def test_public_names_and_their_arguments_are_kept(release):
    for path, promised in json.loads((release / "public.json").read_text()).items():
        module, name, *member = path.replace(":", " ").split()
        assert name in importlib.import_module(module).__all__, path
        thing = getattr(importlib.import_module(module), name)
        assert parameters(getattr(thing, *member) if member else thing)[: len(promised.split())] == promised.split(), (
            path
        )


@each_release
def test_a_stored_worksheet_keeps_its_progress_and_its_marks(release, tmp_path):
    header, row = gradebook(release)
    marks = dict(zip(header[5:], row[5:], strict=True))
    saved = progress(release).status
    assert {id: str(int(saved[id] == "correct")) for id in marks} == marks and set(marks.values()) == {"0", "1"}

    shutil.copy(release / "grades.csv", tmp_path)
    assert main(["grade", str(release / "s01.ipynb"), "--out", str(tmp_path)]) == 0
    assert marks.items() <= dict(zip(*gradebook(tmp_path), strict=True)).items()
    assert (release / "grades.csv").read_bytes() in [path.read_bytes() for path in tmp_path.glob("grades*.csv")]
