"""A verdict as the learner sees it. Whatever came from the learner is escaped."""

import re
from collections.abc import Sequence
from html import escape

from tutorlib.checks.verdict import Code, Verdict
from tutorlib.errors import brief
from tutorlib.exact import Matrix
from tutorlib.hooks import Drawable

# See-through backgrounds under the page's own text colour suit a light and a dark theme alike.
COLOURS = {"correct": "0,158,115", "wrong": "213,94,0", "unanswered": "128,134,148"}


def as_text(verdict: Verdict) -> str:
    exhibits = [f"{caption}: {_written(value)}" for caption, value in verdict.exhibits.items()]
    return "\n".join([verdict.headline, verdict.message, *exhibits])


def as_html(verdict: Verdict) -> str:
    colour = COLOURS[verdict.status]
    exhibits = "".join(
        '<div style="display:inline-block;vertical-align:top;margin:8px 24px 2px 0;max-width:100%">'
        f"<small>{escape(caption)}</small><br>{_drawn(value)}</div>"
        for caption, value in verdict.exhibits.items()
    )
    hints = "" if verdict.status == "correct" else folded(verdict.exercise.hints)
    return (
        f'<div class="tutorlib-{verdict.status} tex2jax_ignore mathjax_ignore" style="padding:10px 14px;'
        f'border-left:5px solid rgb({colour});background-color:rgba({colour},0.12);border-radius:4px">'
        f"<b>{escape(verdict.headline)}</b><div>{_prose(verdict.message)}</div>{exhibits}{hints}</div>"
    )


def folded(hints: Sequence[str]) -> str:
    """Each hint folded inside the one before, so that they open in order."""
    html = ""
    for number, words in reversed(list(enumerate(hints, 1))):
        html = (
            f'<details style="margin-top:6px"><summary style="cursor:pointer">Hint {number} of {len(hints)}'
            f'</summary><div style="margin-left:16px">{_prose(words)}</div>{html}</details>'
        )
    return html


def _prose(words: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(words))


def _written(value: object) -> str:
    if isinstance(value, Code):
        return value[:2000]
    return repr(value)[:2000] if isinstance(value, Matrix | Drawable) else brief(value)


def _drawn(value: object) -> str:
    if isinstance(value, Matrix | Drawable):
        from tutorlib import show

        try:
            return show.draw(value).html
        except Exception:  # too large or too odd to draw: it can still be written out
            pass
    return f'<pre style="margin:0;background-color:transparent;white-space:pre-wrap">{escape(_written(value))}</pre>'
