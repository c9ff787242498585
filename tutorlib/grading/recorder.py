"""The grader's part inside the learner's kernel: it calls the checker, and sends the record of each verdict."""

import builtins
import sys
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from tutorlib.checks import feedback, find, judge

GUARDED = ("tutorlib", "builtins", "math", "cmath", "fractions", "numpy")
SET_BY_THE_KERNEL = ("input", "_", "display")

_originals: list[tuple[Any, str, Any]] = []  # a module or a class, a name in it, and its value


def prepare(id: str) -> None:
    """Run before the learner's cells. Note what the checker relies on, and make `exit()` and `%pip` harmless."""
    find(id)
    shell: Any = get_ipython()
    shell.ask_exit = lambda: None
    for magic in ("pip", "conda", "mamba", "uv"):
        shell.register_magic_function(lambda line: print("Nothing is installed during marking."), "line", magic)
    modules = [each for name, each in list(sys.modules.items()) if name in GUARDED or name.startswith("tutorlib.")]
    classes = {value for each in modules for value in vars(each).values() if isinstance(value, type)}
    for owner in [*modules, *(each for each in classes if each.__module__.startswith(("tutorlib", "fractions")))]:
        found = ((owner, key, value) for key, value in vars(owner).items() if callable(value))
        _originals.extend(each for each in found if owner is not builtins or each[1] not in SET_BY_THE_KERNEL)


def _restore() -> list[str]:
    """Put back each function that was patched, and name it."""
    patched = []
    for owner, key, value in _originals:
        if owner.__dict__.get(key) is not value:
            setattr(owner, key, value)
            patched.append(f"{owner.__name__}.{key}")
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
