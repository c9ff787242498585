"""Pictures and widgets. A function here returns a `Picture`, which a notebook displays."""

from tutorlib.show.automata import automaton, chain
from tutorlib.show.bars import amplitudes, distribution
from tutorlib.show.circuits import boxes, circuit
from tutorlib.show.matrices import kronecker, matrix
from tutorlib.show.picture import Picture, column, draw, note, row
from tutorlib.show.plots import plot
from tutorlib.show.widgets import choice, explore, slider, switch

__all__ = [
    "Picture",
    "amplitudes",
    "automaton",
    "boxes",
    "chain",
    "choice",
    "circuit",
    "column",
    "distribution",
    "draw",
    "explore",
    "kronecker",
    "matrix",
    "note",
    "plot",
    "row",
    "slider",
    "switch",
]


def _gather() -> None:
    """Offer the `__all__` of every other module of pictures."""
    import contextlib
    import importlib
    import pkgutil

    for found in pkgutil.iter_modules(__path__):
        with contextlib.suppress(Exception):
            module = importlib.import_module(f"{__name__}.{found.name}")
            globals().update({name: getattr(module, name) for name in getattr(module, "__all__", ())})


_gather()
