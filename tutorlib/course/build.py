"""For maintainers: make `exercises/` from `solutions/`, and refresh the outputs stored in the lessons."""

import copy
import re
import textwrap
from pathlib import Path

from tutorlib.course.notebooks import CHECK_CALL, Notebook, load, serialise, tagged
from tutorlib.errors import TutorlibError

SOLUTION = re.compile(r"^( *)### BEGIN SOLUTION *\n.*?^ *### END SOLUTION *$", re.MULTILINE | re.DOTALL)
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def stub(source: str, name: str) -> str:
    """An answer cell without its solution. What is left runs, and `name` is `...` or returns it.

    >>> print(stub("### BEGIN SOLUTION\\nx = 1\\n### END SOLUTION", "x"))
    x = ...  # your answer
    """

    def blank(match: re.Match[str]) -> str:
        return textwrap.indent("# your code\nreturn ...", match[1]) if match[1] else f"{name} = ...  # your answer"

    blanked, found = SOLUTION.subn(blank, source)
    if not found or "SOLUTION" in blanked:
        raise TutorlibError(f"The answer cell for {name} needs ### BEGIN SOLUTION and ### END SOLUTION, in pairs.")
    return blanked


def worksheet(solved: Notebook) -> Notebook:
    """The learner's version of a worked worksheet: stubs for answers, no explanations and no outputs."""
    result = copy.deepcopy(solved)
    cells = result["cells"] = [cell for cell in result["cells"] if not tagged(cell, "explanation")]
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        if tagged(cell, "answer"):
            call = CHECK_CALL.search(following["source"]) if following and tagged(following, "check") else None
            if not call or not call[2]:
                raise TutorlibError('After each answer cell, put a cell tagged check: check("NN.slug", name).')
            cell["source"] = stub(cell["source"], call[2])
        elif re.search("(BEGIN|END) SOLUTION", cell["source"]):
            raise TutorlibError("A cell holds a solution marker. Tag it `answer`, so that the solution is removed.")
        if tagged(cell, "check"):
            cell["metadata"] |= {"editable": False, "deletable": False}
        if cell["cell_type"] == "code":
            cell.update(outputs=[], execution_count=None)
    result["metadata"].pop("widgets", None)
    return result


def build(root: Path, write: bool = True) -> list[Path]:
    """Bring `exercises/` in step with `solutions/`. Returns the files that were out of step."""
    masters = sorted((root / "solutions").glob("*.ipynb"))
    if not masters:
        raise TutorlibError(f"There is no solutions/ folder with notebooks in {root}. Run this in a checkout.")
    stale = []
    for master in masters:
        try:
            text = serialise(worksheet(load(master)))
        except TutorlibError as error:
            raise TutorlibError(f"solutions/{master.name}: {error}") from None
        target = root / "exercises" / master.name
        if not target.exists() or target.read_text(encoding="utf-8", errors="replace") != text:
            stale.append(target)
            if write:
                target.parent.mkdir(exist_ok=True)
                target.write_text(text, encoding="utf-8", newline="\n")
    return stale


def executed(lesson: Path) -> Notebook:
    """A lesson with fresh outputs, less everything that would differ from run to run."""
    import nbformat
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError

    notebook = nbformat.from_dict(load(lesson))
    metadata = copy.deepcopy(notebook.metadata)
    client = NotebookClient(notebook, record_timing=False, store_widget_state=False, coalesce_streams=True)
    try:
        client.execute(cwd=str(lesson.parent))
    except CellExecutionError as error:
        raise TutorlibError(f"{lesson.name} does not run.\n{error}") from None
    notebook.metadata = metadata
    for cell in notebook.cells:
        if cell.cell_type == "code":  # progress bars go to stderr, and a widget's id dies with its kernel
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
            for output in cell.outputs:
                output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook
