"""Widgets: controls above a picture that follows them."""

from collections.abc import Callable, Iterable
from html import escape
from typing import Any

import ipywidgets

from tutorlib.errors import TutorlibError
from tutorlib.exact import Exact, text
from tutorlib.show.picture import Picture, draw


def slider(values: Iterable[Any], value: Any = None) -> ipywidgets.SelectionSlider:
    """A slider over `values`, which may be exact numbers. It starts at `value`, or at the first."""
    options = [(text(each) if isinstance(each, Exact) else str(each), each) for each in values]
    return ipywidgets.SelectionSlider(options=options, value=options[0][1] if value is None else value)


def choice(values: Iterable[str], value: str | None = None) -> ipywidgets.ToggleButtons:
    """A row of buttons, of which one is pressed."""
    options = list(values)
    style = {"button_width": "auto"}
    return ipywidgets.ToggleButtons(options=options, value=options[0] if value is None else value, style=style)


def switch(value: bool = False) -> ipywidgets.Checkbox:
    """A box to tick."""
    return ipywidgets.Checkbox(value=bool(value), indent=False, layout={"width": "auto"})


def text_box(value: str = "") -> ipywidgets.Text:
    """A line to type in. Its value changes on Enter, or when the cursor leaves."""
    return ipywidgets.Text(value=value, continuous_update=False)


def upload(suffix: str) -> ipywidgets.FileUpload:
    """A button for choosing a file. Its value is empty, or holds one file with a `name` and a `content`."""
    return ipywidgets.FileUpload(accept=suffix, description=f"Upload a {suffix} file", layout={"width": "auto"})


class Explorer(ipywidgets.VBox):
    """Controls, and the `picture` that belongs to their current values."""

    def __init__(self, paint: Callable[..., object], controls: dict[str, ipywidgets.ValueWidget]) -> None:
        self.paint, self.controls, self.view = paint, controls, ipywidgets.HTML()
        self.redraw()
        for name, control in controls.items():
            control.description = control.description or name.replace("_", " ")
            control.style.description_width = "initial"
            control.layout.margin = "2px 20px 2px 0"
            control.observe(self.redraw, "value")
        panel = ipywidgets.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([panel, self.view])

    def redraw(self, _change: object = None) -> None:
        try:
            self.picture = draw(self.paint(**{name: control.value for name, control in self.controls.items()}))
        except TutorlibError as error:  # an error in a callback would vanish into JupyterLab's log
            self.picture = Picture(f"<b>{escape(str(error))}</b>", str(error))
        self.view.value = self.picture.html

    def __repr__(self) -> str:
        return f"Run this cell to get controls for: {', '.join(self.controls).replace('_', ' ')}."


def explore(paint: Callable[..., object], **controls: ipywidgets.ValueWidget) -> Explorer:
    """Show `paint(name=value, …)`, and draw it again whenever a control moves."""
    return Explorer(paint, controls)
