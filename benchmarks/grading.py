"""`tutorlib grade` against a plain loop of `pytest --nbval-lax`, on the same files. Arguments are class sizes."""

import csv
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.measure import print_table
from tutorlib.course.notebooks import load, serialise, tagged

ROOT = Path(__file__).parents[1]
WORKSHEET = "02_markov.ipynb"


def make_class(folder: Path, size: int) -> list[int]:
    """Each answer is right, blank or wrong, at odds of 7 to 2 to 1. Returns the points that each student must get."""
    rng, expected = random.Random(size), []
    solved = [cell["source"] for cell in load(ROOT / "solutions" / WORKSHEET)["cells"] if tagged(cell, "answer")]
    for student in range(size):
        notebook = load(ROOT / "exercises" / WORKSHEET)
        answers = [cell for cell in notebook["cells"] if tagged(cell, "answer")]
        kinds = rng.choices(["right", "blank", "wrong"], [7, 2, 1], k=len(answers))
        for cell, solution, kind in zip(answers, solved, kinds, strict=True):
            forms = {"right": solution, "blank": cell["source"], "wrong": cell["source"].replace("...", "[0, 1]")}
            cell["source"] = f"# student {student}\n{forms[kind]}"  # no two files are alike, so none shares a result
        (folder / f"s{student:03}.ipynb").write_text(serialise(notebook), encoding="utf-8")
        expected.append(kinds.count("right"))
    return expected


def grader(submissions: Path, out: Path) -> tuple[float, float, float]:
    """Seconds, and the peak megabytes of the grader alone and of all its processes together."""
    command = [sys.executable, "-m", "tutorlib", "grade", str(submissions), "--out", str(out)]
    start, alone, together = time.perf_counter(), 0, 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            try:
                sizes = [each.memory_info().rss for each in [process, *process.children(recursive=True)]]
                alone, together = max(alone, sizes[0]), max(together, sum(sizes))
            except psutil.Error:  # one of them has just ended
                pass
            time.sleep(0.5)
    return time.perf_counter() - start, alone / 2**20, together / 2**20


def plain_loop(submissions: Path) -> float:
    """With nbval as pytest's only plugin, so that the test tools installed beside it do not slow it down."""
    pytest = [
        sys.executable,
        "-m",
        "pytest",
        "--disable-plugin-autoload",
        "-p",
        "nbval.plugin",
        "-p",
        "no:cacheprovider",
    ]
    start = time.perf_counter()
    for path in sorted(submissions.iterdir()):
        result = subprocess.run([*pytest, "--nbval-lax", path.name], cwd=submissions, capture_output=True)
        assert b" passed" in result.stdout, result.stdout
    return time.perf_counter() - start


def row(size: int) -> list[object]:
    with tempfile.TemporaryDirectory() as scratch:
        submissions, out = Path(scratch, "in"), Path(scratch, "out")
        submissions.mkdir()
        expected = make_class(submissions, size)
        seconds, alone, together = grader(submissions, out)
        with (out / "grades.csv").open(encoding="utf-8-sig") as file:
            assert [int(line["points"]) for line in csv.DictReader(file)] == expected
        plain = plain_loop(submissions)
    return [size, round(seconds), round(plain), seconds / plain, seconds / size, round(alone), round(together)]


if __name__ == "__main__":
    header = ["Submissions", "Grader, s", "Plain loop, s", "Ratio", "Seconds each", "Grader, MB", "With its jobs, MB"]
    print_table(header, map(row, map(int, sys.argv[1:] or ["30", "300"])))
