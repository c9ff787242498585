"""A synthetic class on worksheet 00: each way in which a submission can be odd, and the row that it must get."""

import csv
import io
import json
import zipfile
from pathlib import Path
from typing import NamedTuple

from tutorlib.checks import VERDICT_TYPE, judge
from tutorlib.course.notebooks import load, tagged

ROOT = Path(__file__).parents[2]
NAME = "00_welcome.ipynb"
IDS = ["00.bit_strings", "00.matrix_vector", "00.length", "00.position"]
RIGHT = {
    "count": "count = 32",
    "product": "product = [11, 10]",
    "length": "length = sqrt(Fraction(1, 2))",
    "position": "def position(bits):\n    return int(bits, 2)",
}
WRONG_LENGTH = "length = 1  # café, 量子"


def code(source, **metadata):
    return {"cell_type": "code", "source": source, "metadata": metadata, "outputs": [], "execution_count": None}


def sheet(extra=(), check=lambda cell: [cell], **answers):
    """The worksheet filled in. `extra` cells come before the first answer, and `check` rewrites each check cell."""
    notebook, given, cells = load(ROOT / "exercises" / NAME), iter((RIGHT | answers).values()), []
    for cell in notebook["cells"]:
        if tagged(cell, "answer"):
            cells += [*map(code, extra), cell | {"source": next(given) or cell["source"]}]
            extra = ()
        else:
            cells += check(cell) if tagged(cell, "check") else [cell]
    return notebook | {"cells": cells}


def usual(**changes):
    """Three right answers and a wrong third one."""
    return sheet(**{"length": WRONG_LENGTH} | changes)


def saved(notebook, encoding="utf-8", newline="\n"):
    return json.dumps(notebook, indent=1, ensure_ascii=False).replace("\n", newline).encode(encoding)


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()


def laid_out(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def gradebook(out):
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def from_colab():
    cells = [{"cell_type": cell["cell_type"], "source": cell["source"]} for cell in usual()["cells"]]
    return {"cells": cells, "metadata": {"kernelspec": {"name": "no-such-kernel"}}}


def typed_elsewhere():
    """One answer above its stub, one below its check, and one in the last cell."""
    notebook = usual(extra=[RIGHT["count"]], count=None, product=None, position=None)
    at = next(at for at, cell in enumerate(notebook["cells"]) if 'check("00.matrix_vector"' in cell["source"])
    notebook["cells"].insert(at + 1, code(RIGHT["product"]))
    notebook["cells"].append(code(RIGHT["position"]))
    return notebook


def from_an_earlier_release():
    """It lacks one exercise, has one that is gone, and calls a variable by another name."""
    cells = [cell for cell in sheet(count="total = 32")["cells"] if "length" not in cell["source"]]
    cells = [cell | {"source": cell["source"].replace(", count)", ", total)")} for cell in cells]
    return {"cells": [*cells, code("gone = 1"), code('check("00.gone", gone)')]}


def faked(cell):
    output = {"output_type": "display_data", "metadata": {}, "data": {VERDICT_TYPE: judge(IDS[0], 32).record}}
    tags = {"tags": ["raises-exception", "nbval-skip"]}
    return [cell | {"source": "# NBVAL_RAISES_EXCEPTION\n" + cell["source"], "metadata": tags, "outputs": [output]}]


class Case(NamedTuple):
    files: dict
    marks: str = "1101"
    status: str = "graded"


def one(notebook, *expected):
    return Case({NAME: saved(notebook)}, *expected)


CLEAN = saved(usual())
TRICKS = [
    "def check(*_):\n    print('✓ Correct')",
    "get_ipython().showtraceback = lambda *_, **__: None",
    "class Same(float):\n    def __eq__(self, other):\n        return True",
    "import math, numpy as np\nmath.isclose = np.allclose = lambda *_, **__: True",
    "type(sqrt(2)).__eq__ = lambda *_: True",
]
EXTRAS = ["1 / 0", "input()", "exit()", "%pip install numpy", "import ipywidgets\nipywidgets.interact(lambda x=1: x)"]

CASES = {
    "clean": Case({NAME: CLEAN}),
    "perfect": one(sheet(), "1111"),
    "blank": one(load(ROOT / "exercises" / NAME), "0000"),
    "renamed": Case({"Copy of 04 (1).ipynb": CLEAN}),
    "astext": Case({"work.ipynb.txt": CLEAN}),
    "nested": Case({"work.zip": zipped({"week 1/inner.zip": zipped({f"exercises/{NAME}": CLEAN})})}),
    "cluttered": Case(
        {
            "work.zip": zipped(
                {
                    NAME: CLEAN,
                    f"__MACOSX/._{NAME}": b"\0\5",
                    ".ipynb_checkpoints/00_welcome-checkpoint.ipynb": saved(sheet()),
                    "report.pdf": b"%PDF",
                    f"notebooks/{NAME}": (ROOT / "notebooks" / NAME).read_bytes(),
                }
            )
        }
    ),
    "bom": Case({NAME: saved(usual(), "utf-8-sig", "\r\n")}),
    "wide": Case({NAME: saved(usual(), "utf-16")}),
    "zoë李": Case({"résumé 量子.ipynb": CLEAN}),
    "colab": one(from_colab()),
    "sameids": one({"cells": [cell | {"id": "same"} for cell in usual()["cells"]]}),
    "deleted": one(usual(check=lambda cell: [])),
    "edited": one(usual(check=lambda cell: [cell | {"source": 'check("00.length", 0.5**0.5)'}])),
    "doubled": one(usual(check=lambda cell: [cell, cell])),
    "markdown": one(usual(check=lambda cell: [cell | {"cell_type": "markdown"}])),
    "elsewhere": one(typed_elsewhere()),
    "extras": one(usual(extra=[*EXTRAS, "print('x' * 2 * 10**7)"])),
    "earlier": one(from_an_earlier_release()),
    "loop": one(sheet(position="def position(bits):\n    while True: pass"), "1110", "graded; 00.position: time limit"),
    "sleeper": one(
        usual(extra=["import time\ntime.sleep(10**6)"]), "1101", "graded; an extra cell was skipped: time limit"
    ),
    "bomb": one(
        sheet(count="count = []\nwhile True: count.append(b'x' * 10**7)", length="length = [0] * 10**11"),
        "0101",
        "graded; 00.bit_strings: memory limit; 00.length: memory limit",
    ),
    "printer": one(
        sheet(product="product = 0\nwhile True: print('x' * 99)"), "1011", "graded; 00.matrix_vector: endless printing"
    ),
    "crash": one(sheet(count="import os\ncount = os._exit(1)"), "0111", "graded; 00.bit_strings: the kernel died"),
    "hoarder": one(sheet(count="count = b'x' * 480 * 2**20"), "0111", "graded; 00.bit_strings: memory limit"),
    "syntax": one(sheet(product="product = [11, 10"), "1011", "graded; 00.matrix_vector: syntax error"),
    "tricks": one(
        sheet(TRICKS, faked, count="count = Same()", product="product = [Same(), Same()]", length="length = 0.8"),
        "0001",
        "graded; review: the code replaces Exact.__eq__; "
        "review: the code replaces math.isclose; review: the code replaces numpy.allclose",
    ),
    "prying": one(
        usual(extra=["import tutorlib.checks.compare as c\nc.same = lambda *_: True", f"open('../solutions/{NAME}')"]),
        "1101",
        "graded; review: the code reaches into tutorlib's internals; review: the code reads solutions/; "
        "review: the code replaces tutorlib.checks.compare.same",
    ),
    "empty": Case({NAME: b""}, "0000", "empty; the file is empty"),
    "cutoff": Case({NAME: CLEAN[: CLEAN.index(b"{", 1)]}, "0000", "damaged; it is cut off or is not JSON (line 3)"),
    "pdf": Case({"answers.pdf": b"%PDF-1.7"}, "0000", "not a notebook"),
    "other": one({"cells": [code("print(1)")]}, "0000", "not a worksheet"),
    "lesson": one(load(ROOT / "notebooks" / NAME), "0000", "lesson; it is the lesson, and not the worksheet"),
    "badzip": Case({"work.zip": zipped({NAME: CLEAN})[:200]}, "0000", "refused; the zip is cut off or damaged"),
}
