"""The course as a learner meets it: in JupyterLab, in Chromium."""

import re
import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from tests.grading.submissions import gradebook, laid_out, saved, sheet
from tests.lab import PATIENCE_MS, Lab, chromium, server
from tutorlib import progress
from tutorlib.checks.registry import chapters
from tutorlib.cli import main

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("learner")


@pytest.fixture(scope="module")
def lab(home):
    with chromium() as page, server(home) as address:
        yield Lab(page, address)


def test_the_course_opens_on_the_welcome_chapter_behind_a_token(lab):
    expect(lab.notebook.locator("h1")).to_contain_text("00 · Welcome")
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.open(lab.page.url.split("/lab")[0] + "/api/contents")


def test_a_wrong_answer_then_a_right_one_then_progress(lab, home):
    lab.open("exercises/00_welcome.ipynb")
    check = lab.cell('check("00.bit_strings"')
    lab.run("from tutorlib import")
    lab.run("count =")
    lab.run('check("00.bit_strings"')
    expect(check).to_contain_text("Unanswered")

    lab.run("count =", typed="count = 2 * 5")
    lab.run('check("00.bit_strings"')
    expect(check).to_contain_text("Not yet: doubled once")
    expect(check).not_to_contain_text("Traceback")
    expect(check.get_by_text("There are 2 strings of one bit")).to_be_hidden()
    check.get_by_text("Hint 1 of 3").click()
    expect(check.get_by_text("There are 2 strings of one bit")).to_be_visible()

    lab.run("count =", typed="count = 2**5")
    lab.run('check("00.bit_strings"')
    expect(check).to_contain_text("✓ Correct")
    assert progress(home / "tutorlib-work").solved == 0
    lab.command("docmanager:save")
    lab.run("progress()")
    expect(lab.cell("progress()")).to_contain_text(re.compile(r"\b1 of \d+ exercises solved"))
    lab.close()


def test_the_mark_is_the_verdict_that_the_learner_saw(lab, home):
    """A variable is used again further down, so only a check in its place sees the learner's answer."""
    folder = home / "tutorlib-work/handed in"
    laid_out(folder, {"s01.ipynb": saved(sheet(length="count = product = length = 1"))})
    lab.open("handed in/s01.ipynb")
    for _ in range(lab.notebook.locator(".jp-Cell").count()):
        lab.command("notebook:run-cell-and-select-next")
    verdicts = lab.notebook.locator(".tutorlib-correct, .tutorlib-wrong")
    expect(verdicts).to_have_count(4)
    seen = [str(int("✓ Correct" in text)) for text in verdicts.all_inner_texts()]
    lab.command("docmanager:save")
    lab.close()
    assert main(["grade", str(folder), "--out", str(home / "marks")]) == 0
    assert gradebook(home / "marks")[1][5:] == seen == ["1", "1", "0", "1"]


def move(explorer):
    """Work one control, and wait for the picture to change."""
    view = explorer.locator(".widget-html-content").last
    before = view.inner_html()
    moves = [
        (".noUi-handle", lambda handles: handles.first.press("Home" if at_end(handles.first) else "End")),
        (".widget-toggle-button:not(.mod-active)", lambda buttons: buttons.last.click()),
        ("input[type=checkbox]", lambda boxes: boxes.first.click()),
    ]
    selector, act = next((selector, act) for selector, act in moves if explorer.locator(selector).count())
    act(explorer.locator(selector))
    explorer.page.wait_for_function("([view, old]) => view.innerHTML != old", arg=[view.element_handle(), before])
    expect(view.locator("img, table").first).to_be_visible()


def at_end(handle):
    return float(handle.get_attribute("aria-valuenow")) >= float(handle.get_attribute("aria-valuemax"))


def assert_formulas_render(lab):
    expect(lab.notebook.locator(".jp-MarkdownCell:not(.jp-mod-rendered)")).to_have_count(0)
    texts = lab.notebook.locator(".jp-RenderedMarkdown, .jp-RenderedLatex")
    expect(texts.filter(has_text=re.compile(r"\$"))).to_have_count(0)
    assert lab.notebook.locator("mjx-container").count() > 0
    assert lab.notebook.locator("mjx-merror, mjx-mtext[style*=red]").all_inner_texts() == []


@pytest.mark.parametrize("name", [chapter.name for chapter in chapters()])
def test_lesson_runs_renders_and_moves_in_both_themes(lab, name):
    lab.open(f"notebooks/{name}.ipynb")
    lab.command("notebook:run-all-cells")
    errors = lab.notebook.locator(
        '[data-mime-type="application/vnd.jupyter.error"], .jp-OutputArea-output:has-text("Traceback")'
    )
    assert errors.all_inner_texts() == []
    explorers = lab.notebook.locator(".jp-OutputArea-output .widget-vbox")
    expect(explorers).to_have_count(lab.notebook.locator(".cm-content", has_text="show.explore(").count())
    dark = lab.page.locator("body").get_attribute("data-jp-theme-light") == "false"
    for theme in ["Dark", "Light"] if dark else ["Light", "Dark"]:
        lab.theme(theme)
        assert_formulas_render(lab)
        for explorer in explorers.all():
            move(explorer)
        assert lab.notebook.locator("img").evaluate_all("all => all.every(img => img.naturalWidth && img.alt)")
    lab.close()
