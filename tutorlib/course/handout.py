"""A zip of chosen chapters, without solutions, that a student unpacks and runs."""

import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from tutorlib.checks.registry import chapters
from tutorlib.course.notebooks import load, material, serialise
from tutorlib.course.workfolder import course_files
from tutorlib.errors import TutorlibError

PACKAGE = Path(__file__).parents[1]
FOLDER = "tutorlib-course"
README = """# Quantum computing through formal methods

You need Python 3.11 or later. In this folder, type:

    python run.py

The first run installs what the course needs, and then opens it in JupyterLab.
Your answers are saved in `tutorlib-work/exercises/`. Those are the files to hand in.

The course follows the tutorial *Advancing Quantum Computing with Formal Methods* by Arend-Jan Quist,
Jingyi Mei, Tim Coopmans and Alfons Laarman (2024).
"""


def handout(chosen: Sequence[str], target: Path) -> list[str]:
    """Write the zip, and return its chapters. The welcome chapter is always among them."""
    if target.exists():
        raise TutorlibError(f"{target} exists already. Remove it, or give --out another name.")
    absent = [chapter.name for chapter in chapters()[1:] if chapter.name not in chosen]
    files = {
        name: (material() / name).read_bytes() for name in ("run.py", "pyproject.toml", "requirements.txt", "LICENSE")
    }
    files["README.md"] = README.encode()
    for name in course_files():
        if name.stem not in absent:
            files[name.as_posix()] = _without_links(material() / name, absent)
    for path in sorted(PACKAGE.rglob("*")):
        name = path.relative_to(PACKAGE.parent)
        wanted = path.is_file() and not {"material", "__pycache__"} & set(name.parts)
        if wanted and path.stem.removeprefix("ch") not in absent:
            files[name.as_posix()] = path.read_bytes()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for inside, data in files.items():
            archive.writestr(f"{FOLDER}/{inside}", data)
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(packed.getvalue())
    return [chapter.name for chapter in chapters() if chapter.name not in absent]


def _without_links(path: Path, absent: Sequence[str]) -> bytes:
    """A file in which each link to an absent chapter is plain text."""

    def unlink(text: str) -> str:
        link = r"\[([^\[\]]*)\]\([\w./]*?(\d\d_\w+)\.ipynb[^)]*\)"
        return re.sub(link, lambda match: match[1] if match[2] in absent else match[0], text)

    if path.suffix != ".ipynb":
        return unlink(path.read_text(encoding="utf-8")).encode()
    notebook = load(path)
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = unlink(cell["source"])
    return serialise(notebook).encode()
