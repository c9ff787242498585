"""The grader's part inside the learner's kernel: it calls the checker, and sends the record of each verdict."""

import builtins
import sys
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from tutorlib.checks import feedback, find, judge

GUARDED = ("tutorlib", "builtins", "math", "cmath", "fractions", "numpy")

_originals: dict[tuple[str, str], Any] = {}


def prepare(id: str) -> None:
    """Run before the learner's cells. Note what the checker relies on, and make `exit()` and `%pip` harmless."""
    find(id)
    shell: Any = get_ipython()
    shell.ask_exit = lambda: None
    for magic in ("pip", "conda", "mamba", "uv"):
        shell.register_magic_function(lambda line: print("Nothing is installed during marking."), "line", magic)
    for name, module in list(sys.modules.items()):
        if name in GUARDED or name.startswith("tutorlib."):
            _originals.update({(name, key): value for key, value in vars(module).items() if callable(value)})
    for swapped_by_the_kernel in ("input", "_", "display"):
        _originals.pop((builtins.__name__, swapped_by_the_kernel), None)


def _restore() -> list[str]:
    """Put back each function that was patched, and name it."""
    patched = []
    for (name, key), value in _originals.items():
        if (names := sys.modules[name].__dict__).get(key) is not value:
            names[key] = value
            patched.append(f"{name}.{key}")
    return patched


def record(id: str, variable: str, seal: str) -> None:
    """Send the verdict under the media type `seal`, which is new for each check."""
    patched = _restore()
    shell: Any = get_ipython()
    verdict = judge(id, shell.user_ns.get(variable, ...))
    patched += _restore()
    mistake = "memory limit" if "`MemoryError" in verdict.message else verdict.mistake
    found = {"status": verdict.status, "mistake": mistake, "html": feedback.as_html(verdict), "patched": patched}
    display({seal: found}, raw=True)
