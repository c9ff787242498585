"""An import points only down the layers, and nothing below `show` draws."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "tutorlib"
LAYERS = [
    ["errors", "hooks", "bits", "logic"],
    ["exact"],
    ["circuits", "sampling"],
    ["classical", "vectors", "paths", "counting", "diagrams", "pauli"],
    ["simulate", "verify", "choose"],
    ["show"],
    ["checks"],
    ["cli", "course", "grading"],
    ["__init__", "__main__", ""],
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "write imports in full"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted({path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}))
def test_imports_point_down(part):
    level = LEVEL[part.removesuffix(".py")]
    for path in [PACKAGE / part] if part.endswith(".py") else (PACKAGE / part).rglob("*.py"):
        for name in imports(path):
            top, second, *_ = [*name.split("."), ""]
            assert top != "tutorlib" or LEVEL.get(second, LEVEL[""]) <= level, f"{path.name} imports {name}"
            assert top not in ("matplotlib", "IPython", "ipywidgets") or level >= LEVEL["show"], path.name


def test_importing_tutorlib_loads_nothing_heavy():
    code = "import sys, tutorlib; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "tutorlib.simulate" in loaded
    assert not {"matplotlib", "IPython", "ipywidgets", "networkx", "nbformat", "lark", "pysat"} & set(loaded)
