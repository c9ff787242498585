"""How the lower layers reach the screen without importing anything that draws."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, TypeVar

T = TypeVar("T")


class Drawable:
    """An object that a notebook shows as a picture. `tutorlib/__init__.py` plugs in the painter."""

    painter: ClassVar[Callable[[Any], dict[str, str]]]

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return Drawable.painter(self)


def with_progress(steps: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """`steps`, with a progress bar that appears only once they have taken two seconds."""
    from tqdm import tqdm

    return tqdm(steps, desc=label, total=total, delay=2, leave=False, file=sys.stderr)
