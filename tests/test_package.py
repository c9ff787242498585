"""The course outside the checkout: as a wheel, and as a hand-out."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.grading.submissions import CLEAN, gradebook
from tutorlib.checks import exercises
from tutorlib.course.workfolder import course_files

ROOT = Path(__file__).parents[1]


def python(package, *arguments, cwd):
    """Run Python with the tutorlib in `package`, which comes before the checkout's."""
    env = os.environ | {"PYTHONPATH": str(package), "PYTHONUTF8": "1"}
    result = subprocess.run([sys.executable, *arguments], cwd=cwd, env=env, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a café")
    python(ROOT, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    [wheel] = folder.glob("*.whl")
    assert not any("solutions" in name for name in zipfile.ZipFile(wheel).namelist())
    python("", "-m", "pip", "install", "--no-index", "--no-deps", "--target", folder / "site", wheel, cwd=folder)
    assert str(folder) in python(folder / "site", "-c", "import tutorlib; print(tutorlib.__file__)", cwd=folder)
    return folder / "site"


def test_the_wheel_starts_the_whole_course_and_grades(installed, tmp_path):
    python(installed, installed / "bin/tutorlib", "start", "--no-launch", cwd=tmp_path)
    assert all(
        (tmp_path / "tutorlib-work" / name).read_bytes() == (ROOT / name).read_bytes() for name in course_files()
    )
    assert f"0 of {len(exercises())} exercises" in python(installed, "-m", "tutorlib", "progress", cwd=tmp_path)
    (tmp_path / "s01.ipynb").write_bytes(CLEAN)
    python(installed, "-m", "tutorlib", "grade", "s01.ipynb", "--out", "marks", cwd=tmp_path)
    assert gradebook(tmp_path / "marks")[1][:5] == ["s01", "00_welcome", "graded", "3", "4"]


def test_a_handout_builds_and_runs_with_its_chapters_alone(installed, tmp_path):
    python(installed, "-m", "tutorlib", "handout", "04", "12", "--out", "week.zip", cwd=tmp_path)
    with zipfile.ZipFile(tmp_path / "week.zip") as archive:
        archive.extractall(tmp_path)
    course = tmp_path / "tutorlib-course"
    assert (course / "run.py").read_bytes() == (ROOT / "run.py").read_bytes()
    assert not any(b"**Why.**" in path.read_bytes() for path in course.rglob("*.ipynb"))
    python(course, "-m", "hatchling", "build", "-t", "wheel", cwd=course)
    python(course, "-m", "tutorlib", "start", "--no-launch", cwd=tmp_path)
    report = python(course, "-m", "tutorlib", "progress", cwd=tmp_path)
    assert [line[:2] for line in report.splitlines() if "○" in line] == ["00", "04", "12"]
    assert "05_oracles.ipynb" not in (course / "notebooks/04_qubits.ipynb").read_text(encoding="utf-8")
