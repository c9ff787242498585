"""The feedback page of a student, and the page of the class. Each is one file that runs and fetches nothing."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape

import nh3

from tutorlib.checks import find
from tutorlib.checks.feedback import COLOURS
from tutorlib.grading import watch
from tutorlib.grading.gradebook import Line, Points, number
from tutorlib.grading.job import Mark, Result
from tutorlib.grading.roll import GRADED, MACHINE_FAULT, MISSING

SIGNATURE = '<meta name="generator" content="tutorlib grade">'
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
STYLE = """
:root { color-scheme: light dark }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 960px; margin: 2em auto; padding: 0 1em }
pre { background: rgba(128,134,148,.12); padding: 8px 12px; border-radius: 4px; overflow: auto; max-height: 24em }
table { border-collapse: collapse } h3 { margin: 1.6em 0 .4em } small { font-weight: normal; opacity: .75 }
td, th { text-align: left; vertical-align: top; padding: 4px 12px 4px 0; border-bottom: 1px solid rgba(128,134,148,.3) }
.feedback { contain: paint } .bar { display: inline-block; height: .8em }
"""
ADVICE = {
    watch.TIME: "This ran past the time limit. Look for a loop that never ends.",
    watch.MEMORY: "This needed more memory than the limit. Look for a list or a matrix that keeps growing.",
    watch.PRINTING: "This kept printing until it was stopped. Look for a loop that never ends.",
    watch.DIED: "Python itself stopped while this ran.",
    "syntax error": "Python could not read this cell, so none of it ran.",
}
STATUS_ADVICE = {
    MISSING: "No file for this worksheet was found.",
    MACHINE_FAULT: "This is not your fault, and not a zero.",
}


def file_name(student: str) -> str:
    """Safe on every system, and different for any two students."""
    plain = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode()
    tag = hashlib.sha256(student.encode("utf-8", "replace")).hexdigest()[:8]
    return "-".join([*re.findall(r"[A-Za-z0-9]{1,30}", plain)[:6], tag]) + ".html"


def _page(title: str, body: Iterable[str]) -> bytes:
    head = (
        f'<!doctype html><html lang="en"><meta charset="utf-8">{SIGNATURE}'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        f'<meta name="viewport" content="width=device-width"><title>{escape(title)}</title><style>{STYLE}</style>'
    )
    return "\n".join([head, f"<h1>{escape(title)}</h1>", *body]).encode("utf-8", "replace")


def _cleaned(html: str) -> str:
    """Feedback comes out of the learner's kernel, so only the checker's kind of markup is let through."""
    tags = {"div", "span", "b", "i", "small", "br", "pre", "code", "img", "details", "summary", "sub", "sup"}
    attributes = {"*": {"style"}, "img": {"alt", "width", "src"}}
    html = html.encode("utf-8", "replace").decode()
    return nh3.clean(
        html, tags=tags | {"table", "tr", "td", "th"}, attributes=attributes, url_schemes={"data"}, url_relative="deny"
    )


def _exercise(id: str, mark: Mark, points: Points) -> Iterable[str]:
    earned = number(points[id] * (mark["status"] == "correct"))
    yield f"<h3>{escape(find(id).title)} <small>{id} · {earned} of {number(points[id])}</small></h3>"
    for source, output in mark["cells"]:
        yield f"<pre>{escape(source)}</pre>"
        if output.strip():
            yield f"<small>Output</small><pre>{escape(output.strip())}</pre>"
    if mark["html"]:
        yield f'<div class="feedback">{_cleaned(mark["html"])}</div>'
    else:
        advice = ADVICE.get(mark["mistake"], "The checker got no answer. Restart the kernel, and run all cells.")
        style = (
            f"padding:10px 14px;border-left:5px solid rgb({COLOURS['wrong']});background:rgba({COLOURS['wrong']},.12)"
        )
        yield f'<div style="{style}"><b>✗ Not checked: {escape(mark["mistake"] or "no answer")}</b><br>{advice}</div>'


def student_page(student: str, sheets: Iterable[tuple[Line, Result | None]], points: Points) -> bytes:
    body = []
    for line, result in sheets:
        earned, most = line.total(points)
        score = f": {earned} of {most}" if earned and most else ""
        body.append(f"<h2>{line.row.worksheet or 'A file that could not be marked'}{score}</h2>")
        # A flag for review is for the instructor to weigh, and no verdict to hand back.
        told = [line.row.status, *(note for note in line.row.notes if not note.startswith("review"))]
        file = f"<br><small>{escape('/'.join(line.row.file))}</small>" if line.row.file else ""
        body.append(f"<p>Status: {escape('; '.join(told))}. {STATUS_ADVICE.get(line.row.status, '')}{file}</p>")
        for id, mark in result["marks"].items() if result else ():
            body.extend(_exercise(id, mark, points))
    return _page(f"Feedback for {student}", body)


def needs_a_look(line: Line) -> bool:
    return line.row.status != GRADED or any(note != "LATE" for note in line.row.notes)


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["".join(f"<th>{cell}</th>" for cell in header), *("".join(f"<td>{c}</td>" for c in row) for row in rows)]
    return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"


def class_page(lines: Sequence[Line], points: Points) -> bytes:
    def students(chosen: Iterable[Line]) -> str:
        rows = []
        for line in chosen:
            link = f'<a href="feedback/{file_name(line.row.owner.student)}">{escape(line.row.owner.student)}</a>'
            rows.append([link, line.row.worksheet, " of ".join(filter(None, line.total(points))), escape(line.status)])
        return _table(["Student", "Worksheet", "Points", "Status"], rows)

    mistakes = Counter((id, mistake) for line in lines for id, (_, mistake) in line.verdicts.items() if mistake)
    commonest = [
        [count, escape(name), f"{escape(find(id).title)} <small>{id}</small>"]
        for (id, name), count in mistakes.most_common(10)
    ]
    body = ["<h2>What to teach again</h2>"]
    body.append(_table(["Students", "Mistake", "Exercise"], commonest) if commonest else "<p>No answer was wrong.</p>")
    for worksheet in sorted({line.row.worksheet for line in lines if line.verdicts}):
        marked = [line for line in lines if line.verdicts and line.row.worksheet == worksheet]
        rows = []
        for id in marked[0].ids:
            counts = Counter(line.verdicts[id][0].replace("fault", "wrong") for line in marked)
            bar = "".join(
                f'<span class="bar" style="width:{120 * counts[kind] // len(marked)}px;background:rgb({rgb})"></span>'
                for kind, rgb in COLOURS.items()
            )
            named = [f"{escape(name)} ({count})" for (at, name), count in mistakes.most_common() if at == id]
            mean = f"{points[id] * counts['correct'] / len(marked):.2f} of {number(points[id])}"
            title = f"{escape(find(id).title)}<br><small>{id}</small>"
            rows.append([title, bar, *(counts[kind] for kind in COLOURS), mean, ", ".join(named[:3])])
        body.append(f"<h2>{worksheet} <small>{len(marked)} marked</small></h2>")
        body.append(_table(["Exercise", "", "Correct", "Wrong", "Blank", "Mean", "Commonest mistakes"], rows))
    if any(map(needs_a_look, lines)):
        body += ["<h2>For a human to look at</h2>", students(filter(needs_a_look, lines))]
    return _page("The class", [*body, "<h2>All students</h2>", students(lines)])
