"""`Picture`: what every drawing function returns, and ways to arrange several."""

from dataclasses import dataclass
from functools import singledispatch
from html import escape

from tutorlib.errors import TutorlibError, brief


@dataclass(frozen=True)
class Picture:
    """HTML that holds one or more images, and a description of them for readers who cannot see them.

    `collisions` lists the labels that overlap, so that tests can insist on none.
    """

    html: str
    alt: str
    collisions: tuple[tuple[str, str], ...] = ()

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.alt


@singledispatch
def draw(thing: object) -> Picture:
    """The usual picture of a thing. Each module of pictures registers the types that it draws."""
    if isinstance(thing, Picture):
        return thing
    raise TutorlibError(f"There is no picture of {brief(thing)}. Use show.matrix, show.amplitudes and the like.")


def note(words: str) -> Picture:
    """A line of text, to stand among pictures."""
    return Picture(f"<span>{escape(words)}</span>", words)


def row(*things: object) -> Picture:
    """Pictures side by side. They wrap where the page is narrow."""
    return _arrange(things, "display:inline-block;vertical-align:middle;margin:0 8px 6px 0;max-width:100%")


def column(*things: object) -> Picture:
    """Pictures one below another."""
    return _arrange(things, "margin:0 0 6px 0")


def _arrange(things: tuple[object, ...], style: str) -> Picture:
    pictures = [draw(thing) for thing in things]
    return Picture(
        "<div>" + "".join(f'<div style="{style}">{picture.html}</div>' for picture in pictures) + "</div>",
        "\n".join(picture.alt for picture in pictures),
        tuple(pair for picture in pictures for pair in picture.collisions),
    )
