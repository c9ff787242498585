"""From a matplotlib figure to a `Picture`. Pillow sets the labels, which is much quicker, so that widgets keep up."""

import base64
import io
from collections.abc import Iterable
from functools import cache, lru_cache
from html import escape
from pathlib import Path
from typing import NamedTuple

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageFont

from tutorlib.show.picture import Picture

SHARPNESS = 2  # image pixels per screen pixel


class Lettering(NamedTuple):
    """Words whose baseline starts at (x, y), in screen pixels."""

    x: float
    y: float
    words: str
    size: float
    bold: bool
    colour: str


@cache
def _font(size: float, bold: bool) -> ImageFont.FreeTypeFont:
    """The font ships with matplotlib, so pictures are the same everywhere."""
    file = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")
    return ImageFont.truetype(io.BytesIO(file.read_bytes()), size * SHARPNESS, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def text_width(words: str, size: float = 13, bold: bool = False) -> float:
    return _font(size, bold).getlength(words.replace("-", "−")) / SHARPNESS


@lru_cache(maxsize=1024)
def _stencil(words: str, size: float, bold: bool) -> tuple[Image.Image, int, int]:
    left, top, right, bottom = map(round, _font(size, bold).getbbox(words, anchor="ls"))
    stencil = Image.new("L", (right - left, bottom - top))
    ImageDraw.Draw(stencil).text((-left, -top), words, 255, _font(size, bold), anchor="ls")
    return stencil, left, top


def photograph(
    figure: Figure, alt: str, collisions: tuple[tuple[str, str], ...] = (), lettering: Iterable[Lettering] = ()
) -> Picture:
    """A figure as a PNG inside HTML. Unlike SVG, JupyterLab shows that in a notebook that it does not trust."""
    agg = FigureCanvasAgg(figure)
    agg.draw()
    image = Image.frombuffer("RGBA", agg.get_width_height(), bytes(agg.buffer_rgba())).convert("RGB")
    for x, y, words, size, bold, colour in lettering:
        stencil, left, top = _stencil(words, size, bold)
        image.paste(colour, (round(x * SHARPNESS) + left, round(y * SHARPNESS) + top), stencil)
    palette = image.quantize(128, Image.Quantize.FASTOCTREE)
    # Quantising averages the paper with its near-white neighbours. Make it white again.
    colours, paper = palette.getpalette() or [], 3 * palette.tobytes()[0]
    palette.putpalette([*colours[:paper], 255, 255, 255, *colours[paper + 3 :]])
    png = io.BytesIO()
    palette.save(png, "PNG")
    source = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    style = "max-width:100%;height:auto;border-radius:6px"
    html = f'<img alt="{escape(alt)}" width="{image.width // SHARPNESS}" style="{style}" src="{source}">'
    return Picture(html, alt, collisions)
