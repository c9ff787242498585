"""The rows of the gradebook: for each student and worksheet, the file to mark or the reason why there is none."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from tutorlib.course.notebooks import DamagedNotebook, parse
from tutorlib.errors import TutorlibError
from tutorlib.grading import plan
from tutorlib.grading.files import File, Parts, files, readable
from tutorlib.grading.names import Owner, owners
from tutorlib.logic import natural_order

GRADED, MISSING, MACHINE_FAULT = "graded", "missing", "machine fault"
EMPTY, DAMAGED, REFUSED, LESSON = "empty", "damaged", "refused", "lesson"
NO_NOTEBOOK, NO_WORKSHEET = "not a notebook", "not a worksheet"


@dataclass(frozen=True)
class Row:
    """`key` names the plan and its result, in a row whose status is `GRADED`."""

    status: str
    worksheet: str = ""
    file: Parts = ()
    notes: tuple[str, ...] = ()
    key: str = ""
    answered: int = 0
    owner: Owner = field(default=Owner(""))

    def noting(self, *notes: str) -> "Row":
        return replace(self, notes=self.notes + notes)


def roll(source: Path, out: Path, chosen: Sequence[str], store: Callable[[plan.Plan], str]) -> list[Row]:
    """The rows, in order. `store` puts a plan away and returns its key, so no notebook stays in memory."""
    found = [row for file in files(source, skip=out) for row in _rows_of(file, chosen, store)]
    if not found:
        raise TutorlibError(f"There are no submissions in {source}.")
    others = {row.file for row in found if row.status == NO_NOTEBOOK and not row.notes}
    owner = owners(
        {row.file for row in found} - others, others, readable(source.stem if source.is_file() else source.name)
    )
    by_student = defaultdict(list)
    for row in found:
        by_student[owner[row.file].student].append(replace(row, owner=owner[row.file]))
    expected = chosen or sorted({row.worksheet for row in found if row.status == GRADED})
    students = sorted(by_student, key=lambda name: (natural_order(name.casefold()), name))
    return [row for student in students for row in _student_rows(by_student[student], expected, bool(chosen))]


def _rows_of(file: File, chosen: Sequence[str], store: Callable[[plan.Plan], str]) -> Iterator[Row]:
    if file.data is None:
        yield Row(REFUSED, "", file.parts, (file.refusal,)) if file.refusal else Row(NO_NOTEBOOK, "", file.parts)
        return
    try:
        notebook = parse(file.data)
    except DamagedNotebook as error:
        text = file.data.replace(b"\0", b"").decode("ascii", "ignore").strip()
        status = (
            EMPTY
            if not text
            else DAMAGED
            if (text.startswith("{") and not text.endswith("}")) or '"cells"' in text
            else NO_NOTEBOOK
        )
        yield Row(status, [*plan.worksheets_named_in(text), ""][0], file.parts, (str(error),))
        return
    worksheets = plan.worksheets_in(notebook)
    if (lesson := plan.lesson_in(notebook)) and not any(map(plan.CHECK_CALL.search, plan.code_of(notebook))):
        yield Row(LESSON, lesson, file.parts, ("it is the lesson, and not the worksheet",))
    elif not worksheets:
        yield Row(NO_WORKSHEET if any(cell["source"] for cell in notebook["cells"]) else EMPTY, "", file.parts)
    elif len(notebook["cells"]) > plan.MAX_CELLS or sum(map(len, plan.code_of(notebook))) > plan.MAX_CODE:
        limits = f"it has more than {plan.MAX_CELLS} cells or {plan.MAX_CODE // 2**20} MB of code"
        yield Row(REFUSED, worksheets[0], file.parts, (limits,))
    else:
        for worksheet in worksheets:
            steps = plan.plan(notebook, worksheet)
            notes = tuple(f"review: the code {what}" for what in plan.suspicions(steps))
            key = store(steps) if not chosen or worksheet in chosen else ""
            yield Row(GRADED, worksheet, file.parts, notes, key, plan.answered(steps))


def _student_rows(found: list[Row], expected: Sequence[str], chosen: bool) -> list[Row]:
    has_worksheet = any(row.status == GRADED for row in found)
    has_notebook = any(row.status != NO_NOTEBOOK or row.notes for row in found)
    groups = defaultdict(list)
    for row in found:
        # A PDF or a scratch notebook beside a worksheet is no submission, nor are the lessons of a whole work folder.
        extra = row.status == NO_WORKSHEET or (row.status == LESSON and "notebooks" in row.file)
        if not (has_worksheet and extra) and not (has_notebook and row.status == NO_NOTEBOOK and not row.notes):
            groups[row.worksheet].append(row)
    rows = {worksheet: _choose(group) for worksheet, group in groups.items()}
    lacking = [worksheet for worksheet in expected if worksheet not in rows]
    if "" in rows and len(lacking) == 1:  # the file that cannot be read must be that one
        rows[lacking[0]] = replace(rows.pop(""), worksheet=lacking[0])
    if chosen:
        unasked = [worksheet for worksheet in rows if worksheet and worksheet not in expected]
        notes = (f"handed in {', '.join(sorted(unasked))}, which was not asked for",) if unasked else ()
        rows = {name: Row(MISSING, name, (), notes, owner=Owner(found[0].owner.student)) for name in expected} | {
            name: row for name, row in rows.items() if name not in unasked
        }
    return [row.noting("LATE") if row.owner.late else row for _, row in sorted(rows.items())]


def _choose(group: list[Row]) -> Row:
    """One that can be marked; then the latest upload to Canvas; then the most answers; then the last by name."""
    ranks = {
        "the one that can be marked": lambda row: row.status == GRADED,
        "the latest upload": lambda row: row.owner.upload,
        "the one with the most answers": lambda row: row.answered,
        "the last by name": lambda row: row.file,
    }
    *others, best = sorted(group, key=lambda row: [rank(row) for rank in ranks.values()])
    if not (others := [row for row in others if row.status != LESSON]):
        return best
    if best.status != GRADED:
        return best.noting(f"none of {len(group)} files can be marked")
    why = next((name for name, rank in ranks.items() if rank(best) != rank(others[-1])), "the last")
    return best.noting(f"of {len(others) + 1} files, {best.file[-1]} was chosen as {why}")
