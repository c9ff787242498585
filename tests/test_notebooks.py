"""The shape of the course: lessons, worksheets, links, and marking with plain nbval."""

import ast
import importlib
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from tutorlib import TutorlibError
from tutorlib.checks.registry import chapters, exercises
from tutorlib.course import build
from tutorlib.course.notebooks import checked_ids, load, tagged

ROOT = Path(__file__).parents[1]
each_chapter = pytest.mark.parametrize("chapter", chapters(), ids=lambda chapter: chapter.name)


def cells(folder, chapter):
    return load(ROOT / folder / f"{chapter.name}.ipynb")["cells"]


@pytest.mark.parametrize("folder", ["notebooks", "solutions", "exercises"])
def test_each_chapter_has_its_valid_notebook(folder):
    paths = sorted((ROOT / folder).glob("*.ipynb"))
    assert [path.stem for path in paths] == [chapter.name for chapter in chapters()]
    for path in paths:
        nbformat.validate(nbformat.read(path, nbformat.NO_CONVERT))


def test_worksheets_are_in_step_with_solutions():
    assert build.build(ROOT, write=False) == []


@each_chapter
def test_worksheet_has_task_answer_check_and_explanation(chapter):
    solved = cells("solutions", chapter)
    assert checked_ids({"cells": solved}) == [each.id for each in chapter.exercises]
    assert len(chapter.exercises) >= (4 if chapter.name == "00_welcome" else 8)
    answers = [at for at, cell in enumerate(solved) if tagged(cell, "answer")]
    text = "\n".join(cell["source"] for cell in solved)
    for number, (each, at) in enumerate(zip(chapter.exercises, answers, strict=True), 1):
        assert tagged(solved[at + 1], "check") and tagged(solved[at + 2], "explanation")
        assert re.search(rf"## {number}\. {re.escape(each.title)}( ★)?\n\n\*{each.level}\* · `{each.id}`", text)
    assert not any(cell.get("outputs") for cell in solved)


@each_chapter
def test_worksheet_leaks_no_answer(chapter):
    blank = cells("exercises", chapter)
    text = "\n".join(cell["source"] for cell in blank)
    assert "SOLUTION" not in text and "**Why.**" not in text
    for cell in cells("solutions", chapter):
        for solution in build.SOLUTION.finditer(cell["source"]):
            assert "\n".join(solution[0].splitlines()[1:-1]).strip() not in text
    assert all(cell["metadata"]["editable"] is False for cell in blank if tagged(cell, "check"))


@pytest.mark.parametrize("source", ["x = 1", "### BEGIN SOLUTION\nx = 1", "### END SOLUTION\n### BEGIN SOLUTION"])
def test_build_refuses_an_answer_that_it_cannot_blank(source):
    with pytest.raises(TutorlibError, match="in pairs"):
        build.stub(source, "x")


@each_chapter
def test_lesson_has_the_course_shape(chapter):
    lesson = cells("notebooks", chapter)
    text = "\n".join(cell["source"] for cell in lesson)
    assert text.startswith(f"# {chapter.name[:2]} · {chapter.title}\n\n**")
    for part in ("minutes, worksheet included", "**Predict", "## Key points", f"../exercises/{chapter.name}.ipynb"):
        assert part in text
    assert all(cell["execution_count"] for cell in lesson if cell["cell_type"] == "code")
    outputs = ["".join(out.get("data", {}).get("text/html", "")) for cell in lesson for out in cell.get("outputs", [])]
    assert not any(re.search(r'<img(?! alt="[^"])', html) for html in outputs)
    if chapter.name != "00_welcome":
        assert sum("<img" in html for html in outputs) >= 3 and "show.explore(" in text


@each_chapter
@pytest.mark.parametrize("folder", ["notebooks", "exercises"])
def test_glossary_and_sheet_are_one_click_away(folder, chapter):
    assert all(page in cells(folder, chapter)[0]["source"] for page in ("glossary.md)", "sheet.md)"))


@pytest.mark.parametrize("page", ["README.md", "notebooks/00_welcome.ipynb"])
def test_the_list_of_chapters_is_whole_and_has_the_lessons_times(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    for chapter in chapters()[1:]:
        question, minutes = re.search(
            r"(?s)\*\*(.*?)\*\*.*About (\d+) min", cells("notebooks", chapter)[0]["source"]
        ).groups()
        assert f"{chapter.name}.ipynb) | {question} | {minutes} min |" in text


@each_chapter
def test_notebooks_import_only_public_names(chapter):
    code = [
        cell["source"]
        for folder in ("notebooks", "solutions")
        for cell in cells(folder, chapter)
        if cell["cell_type"] == "code"
    ]
    for node in ast.walk(ast.parse("\n".join(code))):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("tutorlib"):
            public = importlib.import_module(node.module).__all__
            assert {alias.name for alias in node.names} <= {*public, "show", "qasm"}, node.module


def test_the_docs_name_real_exercises_and_limits():
    text = "\n".join(path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md"))
    assert set(re.findall(r"`(\d\d\.[a-z]\w*)`", text)) <= set(exercises())
    for module, constant in re.findall(r"`([a-z_.]+)\.([A-Z_]{3,})`", text):
        assert hasattr(importlib.import_module(f"tutorlib.{module}"), constant), (module, constant)


def test_the_coverage_page_names_real_headings():
    headings = "\n".join(
        line
        for chapter in chapters()
        for cell in cells("notebooks", chapter)
        for line in cell["source"].splitlines()
        if line.startswith("#")
    )
    rows = (ROOT / "docs/coverage.md").read_text(encoding="utf-8").splitlines()
    named = {name for row in rows if row.startswith("|") for name in re.findall(r'"(.*?)"', row.split(" | ")[-1])}
    assert len(named) > 50 and [name for name in named if f"# {name}" not in headings] == []


def test_every_link_leads_somewhere():
    pages = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("[dn]*s/*.md")]}
    for path in ROOT.glob("*s/*.ipynb"):
        pages[path] = "\n".join(cell["source"] for cell in load(path)["cells"] if cell["cell_type"] == "markdown")
    links = [
        (path, link)
        for path, text in pages.items()
        for link in re.findall(
            r"\]\(([^)#\s]+)[^)]*\)", re.sub(r"(?s)```.*?```|`.*?`|\$\$.*?\$\$|\$[^$\n]*\$", "", text)
        )
        if not link.startswith("https://")
    ]
    assert len(links) > 3 * len(chapters())
    assert [(path.name, link) for path, link in links if not (path.parent / unquote(link)).exists()] == []


def test_plain_nbval_fails_each_check_of_a_blank_worksheet_and_nothing_else():
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "-v", "--tb=no", "exercises"]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8").stdout
    for chapter in chapters():
        code = [cell for cell in cells("exercises", chapter) if cell["cell_type"] == "code"]
        found = re.findall(rf"(?m)^exercises/{chapter.name}\S*Cell \d+ ([A-Z]+)", report)
        assert found == ["FAILED" if tagged(cell, "check") else "PASSED" for cell in code], chapter.name
