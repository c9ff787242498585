"""Line plots, for how one number depends on another."""

from collections.abc import Iterable, Mapping
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tutorlib.errors import TutorlibError
from tutorlib.exact import Number, text
from tutorlib.show.palette import FAINT, PAPER, SERIES
from tutorlib.show.picture import Picture
from tutorlib.show.raster import SHARPNESS, photograph


def plot(
    xs: Iterable[int], series: Mapping[str, Iterable[Number]], x_label: str, y_label: str, log: bool = False
) -> Picture:
    """One line per named series. Lines differ in marker as well as in colour; a short one ends early."""
    xs = list(xs)
    figure = Figure(figsize=(480 / 72, 250 / 72), dpi=72 * SHARPNESS, facecolor=PAPER)
    axes = figure.add_axes((0.15, 0.19, 0.82, 0.76), facecolor=PAPER)
    ranges = []
    for (name, values), colour, marker in zip(series.items(), cycle(SERIES), cycle("os^Dv*")):
        ys = [float(value) for value in values]
        if not 0 < len(ys) <= len(xs):
            raise TutorlibError(f"The series {name!r} has {len(ys)} values. Give it 1 to {len(xs)}, one per x.")
        axes.plot(xs[: len(ys)], ys, color=colour, marker=marker, markersize=5, label=name)
        ranges.append(f"{name} goes from {text(ys[0])} to {text(ys[-1])}")
    axes.set_xlabel(x_label, size=12)
    axes.set_ylabel(y_label, size=12)
    axes.set_yscale("log" if log else "linear")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.tick_params(labelsize=11)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color=FAINT)
    axes.legend(fontsize=11, edgecolor=FAINT)
    return photograph(figure, f"A plot of {y_label} against {x_label}: " + "; ".join(ranges) + ".")
