"""A sheet to draw on, in screen pixels with y pointing down. It grows to fit what is drawn."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon, Rectangle
from matplotlib.transforms import Affine2D

from tutorlib.show.palette import INK, PAPER
from tutorlib.show.picture import Picture
from tutorlib.show.raster import SHARPNESS, Lettering, photograph, text_width

Point = tuple[float, float]

MARGIN = 12


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def _text_box(at: Point, words: str, size: float, align: str = "center", bold: bool = False) -> Box:
    width = text_width(words, size, bold)
    left = at[0] - width * {"left": 0, "center": 0.5, "right": 1}[align]
    return Box(left - 1, at[1] - 0.55 * size, left + width + 1, at[1] + 0.55 * size)


def curve(start: Point, end: Point, bend: float = 0, steps: int = 24) -> list[Point]:
    """Points along an arc whose middle lies `bend` pixels to the left of the straight way."""
    (x0, y0), (x1, y1) = start, end
    length = math.dist(start, end) or 1
    left = ((y1 - y0) / length, (x0 - x1) / length)
    lifts = ((step / steps, 4 * bend * step / steps * (1 - step / steps)) for step in range(steps + 1))
    return [(x0 + t * (x1 - x0) + lift * left[0], y0 + t * (y1 - y0) + lift * left[1]) for t, lift in lifts]


class Canvas:
    """Shapes are painted in the order in which they are drawn, and text goes on top."""

    def __init__(self) -> None:
        self._shapes: list[Artist] = []
        self._backdrops: list[Artist] = []
        self._texts: list[Lettering] = []
        self._labels: list[tuple[str, Box]] = []
        self._extent: list[Point] = []

    def text(
        self,
        at: Point,
        words: str,
        size: float = 13,
        colour: str = INK,
        align: str = "center",
        bold: bool = False,
        backdrop: str | None = None,
    ) -> None:
        """One line of plain text, centred on the height of `at`. A backdrop hides the lines behind it."""
        if not words:
            return
        box = _text_box(at, words, size, align, bold)
        if backdrop:
            corner, width, height = (box.left - 1, box.top), box.right - box.left + 2, box.bottom - box.top
            self._backdrops.append(Rectangle(corner, width, height, facecolor=backdrop, linewidth=0))
        signed = words.replace("-", "−") if not any(c.islower() and c not in "eicos" for c in words) else words
        self._texts.append(Lettering(box.left + 1, at[1] + 0.36 * size, signed.replace("\n", " "), size, bold, colour))
        self._labels.append((words, box))
        self._extent += [(box.left, box.top), (box.right, box.bottom)]

    def label(self, places: Sequence[Point], words: str, size: float = 12, colour: str = INK) -> None:
        """Text on a backdrop, at the first of `places` where it covers no other text."""
        free = (at for at in places if not any(_text_box(at, words, size + 3).meets(b) for _, b in self._labels))
        self.text(next(free, places[0]), words, size, colour, backdrop=PAPER)

    def line(self, points: Sequence[Point], colour: str = INK, width: float = 1.3, dashed: bool = False) -> None:
        xs, ys = zip(*points, strict=True)
        line = Line2D(xs, ys, color=colour, linewidth=width, solid_capstyle="butt")
        if dashed:
            line.set_dashes((4 / width, 3 / width))
        self._add(line, points)

    def arrow(self, points: Sequence[Point], colour: str = INK, width: float = 1.4, dashed: bool = False) -> None:
        """A line with a head at its last point."""
        tip, size = points[-1], 6 + 1.6 * width
        shaft = [point for point in points[:-1] if math.dist(point, tip) > size] or [points[0]]
        length = math.dist(shaft[-1], tip) or 1
        dx, dy = (size * (tip[axis] - shaft[-1][axis]) / length for axis in (0, 1))
        x, y = tip[0] - dx, tip[1] - dy
        self.line([*shaft, (x, y)], colour, width, dashed)
        self.polygon([tip, (x - 0.42 * dy, y + 0.42 * dx), (x + 0.42 * dy, y - 0.42 * dx)], colour)

    def polygon(self, points: Sequence[Point], fill: str) -> None:
        self._add(Polygon(points, facecolor=fill, linewidth=0), points)

    def circle(self, at: Point, radius: float, fill: str = PAPER, edge: str = INK, width: float = 1.3) -> None:
        corners = [(at[0] - radius, at[1] - radius), (at[0] + radius, at[1] + radius)]
        self._add(Circle(at, radius, facecolor=fill, edgecolor=edge, linewidth=width), corners)

    def rectangle(
        self, box: Box, fill: str = "none", edge: str = "none", width: float = 1.3, hatched: bool = False
    ) -> None:
        size = (box.right - box.left, box.bottom - box.top)
        style: dict[str, Any] = {"facecolor": fill, "edgecolor": edge, "linewidth": width}
        shape = Rectangle((box.left, box.top), *size, hatch="//" if hatched else None, **style)
        self.include([(box.left, box.top), (box.right, box.bottom)])
        self._shapes.append(shape)

    def include(self, points: Iterable[Point]) -> None:
        """Keep room for these points, so that a widget's picture does not change size."""
        self._extent += points

    def _add(self, shape: Artist, points: Iterable[Point]) -> None:
        self._shapes.append(shape)
        self.include(points)

    def _bounds(self) -> Box:
        xs, ys = zip(*self._extent or [(0, 0)], strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    def picture(self, alt: str, title: str = "") -> Picture:
        """The finished picture. `alt` says in words what it shows."""
        if title:
            left, top, right, _ = self._bounds()
            self.text(((left + right) / 2, top - 16), title, bold=True)
        left, top, right, bottom = self._bounds()
        width, height = math.ceil(right - left) + 2 * MARGIN, math.ceil(bottom - top) + 2 * MARGIN
        figure = Figure(figsize=(width / 72, height / 72), dpi=72 * SHARPNESS, facecolor=PAPER)
        onto_image = Affine2D().translate(MARGIN - left, -bottom - MARGIN).scale(SHARPNESS, -SHARPNESS)
        for artist in self._shapes + self._backdrops:
            artist.set(transform=onto_image, zorder=1)
            figure.add_artist(artist)
        collisions = tuple((a, b) for (a, one), (b, two) in combinations(self._labels, 2) if one.meets(two))
        texts = [each._replace(x=each.x + MARGIN - left, y=each.y + height - bottom - MARGIN) for each in self._texts]
        return photograph(figure, f"{title}. {alt}" if title and not alt.startswith(title) else alt, collisions, texts)
