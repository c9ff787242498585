"""How long a learner waits: the import, the slowest check, each lesson, and its slowest redraw of a widget."""

import contextlib
import importlib
import io
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.measure import measure, print_table
from tutorlib.checks import feedback, judge
from tutorlib.checks.registry import chapters
from tutorlib.course import build
from tutorlib.course.notebooks import CHECK_CALL, load, tagged

ROOT = Path(__file__).parents[1]


def import_seconds() -> float:
    code = "import time; start = time.perf_counter(); import tutorlib; print(time.perf_counter() - start)"
    return statistics.median(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


def code_cells(folder: str, name: str) -> list[dict[str, Any]]:
    return [cell for cell in load(ROOT / folder / f"{name}.ipynb")["cells"] if cell["cell_type"] == "code"]


def slowest_check(name: str) -> tuple[float, str]:
    """Over the solution and the tests' wrong answers, with the drawing of the feedback."""
    cases_of = importlib.import_module("tests.cases").cases_of
    names: dict[str, Any] = {}
    times = []
    for cell in code_cells("solutions", name):
        if tagged(cell, "check") and (call := CHECK_CALL.search(cell["source"])):
            for answer in [names[call[2]], *(wrong for _, wrong in cases_of(call[1]).wrong)]:
                start = time.perf_counter()
                feedback.as_html(judge(call[1], answer))
                times.append((time.perf_counter() - start, call[1]))
        else:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell["source"], names)
    return max(times)


def slowest_redraw(name: str) -> float:
    """Over every value of each control, moved one at a time from the widget's default state."""
    from tutorlib import show

    explore, explorers, names, times = show.explore, list[Any](), dict[str, Any](), [0.0]
    show.explore = lambda paint, **controls: explorers.append(explore(paint, **controls))  # type: ignore[assignment]
    os.chdir(ROOT / "notebooks")
    for cell in code_cells("notebooks", name):
        with contextlib.redirect_stdout(io.StringIO()):
            exec(cell["source"], names)
        while explorers:
            for control in explorers.pop().controls.values():
                default = control.value
                values = [not default] if isinstance(default, bool) else getattr(control, "_options_values", ())
                for value in [*values, default]:
                    start = time.perf_counter()
                    control.value = value
                    times.append(time.perf_counter() - start)
    return max(times)


def row(name: str) -> list[object]:
    start = time.perf_counter()
    build.executed(ROOT / "notebooks" / f"{name}.ipynb")
    lesson = time.perf_counter() - start
    return [name, lesson, *measure(slowest_check, name).result, measure(slowest_redraw, name).result]


if __name__ == "__main__":
    print(f"import tutorlib: {import_seconds():.2f} s\n")
    chosen = [chapter.name for chapter in chapters() if chapter.name[:2] in sys.argv[1:] or not sys.argv[1:]]
    print_table(["Chapter", "Lesson, s", "Slowest check, s", "Which", "Slowest redraw, s"], map(row, chosen))
