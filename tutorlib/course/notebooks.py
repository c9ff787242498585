"""Reading and writing notebook files, however an editor saved them."""

import json
import re
from pathlib import Path
from typing import Any

from tutorlib.errors import TutorlibError

Notebook = dict[str, Any]
Cell = dict[str, Any]

MAX_BYTES = 100 * 2**20
CHECK_CALL = re.compile(r"""\bcheck\(\s*["'](\d\d\.\w+)["']\s*,\s*(\w+)?""")


class DamagedNotebook(TutorlibError):
    """A file cannot be read as a notebook."""


def material() -> Path:
    """The folder that holds `notebooks/` and `exercises/`: inside an installed wheel, or else the checkout."""
    packaged = Path(__file__).with_name("material")
    return packaged if packaged.is_dir() else Path(__file__).parents[2]


def load(path: Path) -> Notebook:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise DamagedNotebook(f"it is larger than {MAX_BYTES // 2**20} MB")
        return parse(path.read_bytes())
    except OSError as error:
        raise DamagedNotebook(f"it cannot be read ({error.strerror})") from None


def parse(data: bytes) -> Notebook:
    """A notebook in which each cell has a `source` string with \\n line ends, and a `metadata` dict."""
    if not data.strip():
        raise DamagedNotebook("the file is empty")
    try:
        try:
            words = data.decode(json.detect_encoding(data))  # UTF-8, -16 or -32, with or without a BOM
        except UnicodeDecodeError:
            words = data.decode("cp1252")
        notebook = json.loads(words)
    except json.JSONDecodeError as error:
        raise DamagedNotebook(f"it is cut off or is not JSON (line {error.lineno})") from None
    except (ValueError, RecursionError):
        raise DamagedNotebook("it is not a text file in JSON") from None
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise DamagedNotebook("it is JSON, but holds no notebook cells")
    for cell in cells:
        source = cell.get("source") or ""
        cell["source"] = "".join(map(str, source if isinstance(source, list) else [source])).replace("\r\n", "\n")
        if not isinstance(cell.get("metadata"), dict):
            cell["metadata"] = {}
    return notebook


def serialise(notebook: Notebook) -> str:
    """The text of a notebook file, as Jupyter writes it."""
    import nbformat

    return nbformat.writes(nbformat.from_dict(notebook)) + "\n"


def tagged(cell: Cell, tag: str) -> bool:
    tags = cell["metadata"].get("tags")
    return isinstance(tags, list) and tag in tags


def checked_ids(notebook: Notebook) -> list[str]:
    """The exercises that a notebook checks, in order."""
    code = (cell["source"] for cell in notebook["cells"] if cell.get("cell_type") == "code")
    return list(dict.fromkeys(match[1] for source in code for match in CHECK_CALL.finditer(source)))
