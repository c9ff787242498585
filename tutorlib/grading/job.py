"""Marking one worksheet. This is the job that runs in parallel, here or on a cluster."""

import hashlib
from collections.abc import Sequence
from functools import cache
from typing import Any, TypedDict

from tutorlib.grading import sandbox, watch
from tutorlib.grading.plan import Plan, master
from tutorlib.grading.watch import DIED, MEMORY, Limits, MachineFault

RESULT_FORMAT = 1
ATTEMPTS = 3
MAX_RESTARTS = 20


class Mark(TypedDict):
    """`status` is correct, wrong, unanswered or fault. `mistake` is the checker's name for it, or the fault's."""

    status: str
    mistake: str
    html: str
    cells: list[tuple[str, str]]  # the code that answers, with its output


class Result(TypedDict):
    format: int
    marks: dict[str, Mark]
    notes: list[str]


@cache
def fingerprint() -> str:
    """Changes whenever the installed code does, and with it perhaps a verdict."""
    digest = hashlib.sha256()
    for path in sorted(sandbox.PACKAGE.rglob("*.py"), key=lambda path: path.parts):
        if "material" not in path.relative_to(sandbox.PACKAGE).parts:
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def mark(plan: Plan, limits: Limits, hidden: Sequence[str] = ()) -> Result:
    """Run a plan. After a fault, start again without the step that caused it.

    A fault of the machine is retried, and then raised. A kernel's death counts only if it happens twice in one
    cell, since the machine may have killed it.
    """
    ended: dict[int, dict[str, Any]] = {}
    faults: dict[int, str] = {}
    deaths: set[int] = set()
    failures, notes = 0, []
    while True:
        try:
            run = watch.run(_job(plan, ended, faults), limits, hidden)
        except (MachineFault, OSError) as error:
            if (failures := failures + 1) == ATTEMPTS or watch.stopping.is_set():
                raise MachineFault(str(error)) from None
            continue
        ended |= run.ended
        if not run.fault:
            break
        if len(faults) >= MAX_RESTARTS or not run.current:
            notes.append("review: marking stopped after too many faults")
            break
        if run.fault != DIED or run.current in deaths:
            faults[run.current] = run.fault
        else:
            deaths.add(run.current)
    marks = {id: _mark(id, plan, ended, faults) for id in master(plan.worksheet).variables}
    return Result(format=RESULT_FORMAT, marks=marks, notes=_notes(plan, marks, ended, faults) + notes)


def _record(event: dict[str, Any] | None) -> dict[str, Any] | None:
    match event:
        case {"record": {"status": "correct" | "wrong" | "unanswered", "html": str(), "patched": list()} as record}:
            return record
    return None


def _job(plan: Plan, ended: dict[int, dict[str, Any]], faults: dict[int, str]) -> dict[str, Any]:
    """The steps that are left: all code that caused no fault, and the checks that have no record yet."""
    broken = {plan.steps[number].check for number in faults}
    steps = [
        step._asdict() | {"number": number}
        for number, step in enumerate(plan.steps)
        if number not in faults and not (step.check and (number in ended or step.check in broken))
    ]
    seen = [
        (plan.steps[number].check, record["status"])
        for number, event in ended.items()
        if (record := _record(event)) and not plan.steps[number].spare
    ]
    return {
        "steps": steps,
        "first_id": next(iter(master(plan.worksheet).variables)),
        "solved": [id for id, status in seen if status == "correct"],
        "judged": [id for id, status in seen if status != "unanswered"],
    }


def _mark(id: str, plan: Plan, ended: dict[int, dict[str, Any]], faults: dict[int, str]) -> Mark:
    """The best verdict in place, or failing that the best spare one. A point needs a record that says correct."""
    own = {number: step for number, step in enumerate(plan.steps) if step.check == id or id in step.answers}
    records = [
        (step.spare, record) for number, step in own.items() if step.check and (record := _record(ended.get(number)))
    ]
    nothing = {"status": "unanswered", "mistake": "", "html": ""}
    _, best = max(
        records or [(False, nothing)],
        key=lambda pair: (pair[1]["status"] != "unanswered", not pair[0], pair[1]["status"] == "correct"),
    )
    cells = [(step.source, ended.get(number, {}).get("text", "")) for number, step in own.items() if not step.check]
    causes = [faults[number] for number in own if number in faults]
    if best["status"] == "unanswered":
        causes += [ended[number]["error"] for number in own if number in ended and ended[number]["error"]]
    if best.get("mistake") == MEMORY:
        causes.append(MEMORY)
    if causes and best["status"] != "correct":
        return Mark(status="fault", mistake=MEMORY if causes[0] == "MemoryError" else causes[0], html="", cells=cells)
    return Mark(status=best["status"], mistake=str(best.get("mistake") or "")[:100], html=best["html"], cells=cells)


def _notes(plan: Plan, marks: dict[str, Mark], ended: dict[int, dict[str, Any]], faults: dict[int, str]) -> list[str]:
    notes = [f"{id}: {mark['mistake']}" for id, mark in marks.items() if mark["status"] == "fault"]
    for number, fault in sorted(faults.items()):
        step = plan.steps[number]
        if not any(marks[id]["status"] == "fault" for id in (*step.answers, step.check) if id):
            notes.append(f"an extra cell was skipped: {fault}")
    patched = {str(name)[:100] for event in ended.values() if (record := _record(event)) for name in record["patched"]}
    return notes + [f"review: the code replaces {name}" for name in sorted(patched)[:5]]
