"""Verifying, optimising and synthesising circuits (chapter 13).

>>> from tutorlib.circuits import Circuit
>>> wasteful = Circuit(3).t(0).cnot(0, 2).t(0)
>>> bool(equivalent(wasteful, route(optimise(wasteful))))
True
"""

import importlib
from typing import TYPE_CHECKING

from tutorlib.verify.equivalence import equivalent
from tutorlib.verify.peephole import optimise
from tutorlib.verify.result import Equivalence
from tutorlib.verify.routing import route

if TYPE_CHECKING:
    from tutorlib.verify.hoare import holds, strongest_postcondition
    from tutorlib.verify.preparation import prepare
    from tutorlib.verify.synthesis import shortest_clifford, shortest_cnot

__all__ = [
    "Equivalence",
    "equivalent",
    "holds",
    "optimise",
    "prepare",
    "route",
    "shortest_clifford",
    "shortest_cnot",
    "strongest_postcondition",
]

# These bring a whole formalism with them, so they wait until they are asked for. That keeps `import tutorlib` quick.
_LATER = {
    "holds": "hoare",
    "strongest_postcondition": "hoare",
    "prepare": "preparation",
    "shortest_clifford": "synthesis",
    "shortest_cnot": "synthesis",
}


def __getattr__(name: str) -> object:
    if name not in _LATER:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_LATER[name]}"), name)
