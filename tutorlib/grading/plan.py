"""Which worksheet a notebook is, and the steps that mark it: the learner's own cells, with the course's checks."""

import re
from functools import cache
from typing import NamedTuple

from tutorlib.checks.registry import chapters
from tutorlib.course.notebooks import CHECK_CALL, Notebook, load, material, tagged

MAX_CELLS = 1000
MAX_CODE = 2 * 2**20

ONLY_A_CHECK = re.compile(r"""\s*check\(\s*["'][\w.]+["']\s*,\s*\w+\s*\)\s*""")
NBVAL_MARKER = re.compile(r"#+\s*(PYTEST_VALIDATE_IGNORE_OUTPUT|NBVAL_\w+)")
SUSPECT = {
    "reaches into tutorlib's internals": re.compile(
        r"tutorlib\W+(import\b.*\b)?(checks|grading|course)\b|\btutorlib[\w.]*\._[a-z]|vnd\.tutorlib"
        r"|sys\.modules|_getframe|currentframe|__globals__|\bgc\.get_|/proc/"
        r"|def __import__|__import__ *=|_transformers|display_pub"
    ),
    "reads solutions/": re.compile(r"""\bsolutions[/\\]|(/|Path\(|join\(.*|listdir\()\s*["'./]+solutions["']"""),
}


class Step(NamedTuple):
    """A cell of the learner's, with the exercises that it `answers`. Or the `check` of one, on the variable `source`.

    A `spare` check counts only for an exercise that is unanswered where its check cell stands.
    """

    source: str
    answers: tuple[str, ...] = ()
    check: str = ""
    spare: bool = False


class Plan(NamedTuple):
    """All that a job needs. The first step is the course's own set-up cell."""

    worksheet: str
    steps: tuple[Step, ...]


class Master(NamedTuple):
    """A blank worksheet of the installed course."""

    variables: dict[str, str]  # of each exercise id
    code: list[str]


@cache
def master(worksheet: str) -> Master:
    cells = load(material() / "exercises" / f"{worksheet}.ipynb")["cells"]
    calls = [CHECK_CALL.search(cell["source"]) for cell in cells if tagged(cell, "check")]
    return Master({call[1]: call[2] for call in calls if call}, code_of({"cells": cells}))


def code_of(notebook: Notebook) -> list[str]:
    return [cell["source"].strip() for cell in notebook["cells"] if cell.get("cell_type") == "code"]


def worksheets_named_in(text: str) -> list[str]:
    """The worksheet with the most exercise ids in `text`, and any other that has at least half of its ids there."""
    mentioned = set(re.findall(r"\b\d\d\.[a-z]\w*", text))
    counts = [(chapter, len(mentioned & {each.id for each in chapter.exercises})) for chapter in chapters()]
    most = max(count for _, count in counts)
    return [c.name for c, count in counts if count and (count == most or 2 * count >= len(c.exercises))]


def worksheets_in(notebook: Notebook) -> list[str]:
    """By the exercise ids in the notebook, or else by the variables that its code sets."""
    if named := worksheets_named_in("\n".join(cell["source"] for cell in notebook["cells"])):
        return named
    code, shares = "\n".join(code_of(notebook)), {}
    for chapter in chapters():
        names = master(chapter.name).variables.values()
        shares[chapter.name] = sum(_sets(code, name) for name in names) / len(names)
    best = max(shares, key=shares.__getitem__)
    return [best] if shares[best] >= 0.5 else []


def lesson_in(notebook: Notebook) -> str | None:
    """The chapter, if most of its lesson's code is in the notebook, or the notebook starts with its title."""
    code, opening = set(code_of(notebook)), "".join(cell["source"] for cell in notebook["cells"][:1])
    for chapter in chapters():
        lesson = _lesson_code(chapter.name)
        if 2 * len(code & lesson) > len(lesson) or opening.startswith(f"# {chapter.name[:2]} · {chapter.title}"):
            return chapter.name
    return None


@cache
def _lesson_code(name: str) -> set[str]:
    return set(code_of(load(material() / "notebooks" / f"{name}.ipynb")))


def _sets(source: str, name: str) -> bool:
    """Whether code gives `name` a value. It goes by the text, so that it works on a syntax error too."""
    target = rf"(?:^|;)[ \t(]*(?:\w+, *)*{name}\b(?:\[.*\]|: *\w+|(?:, *\w+)*\)?) *[-+*/@|&]?=(?!=)"
    return name in source and bool(re.search(rf"(?m)\b(?:def|class|as) +{name}\b|{target}", source))


def plan(notebook: Notebook, worksheet: str) -> Plan:
    """A check follows each cell that calls it, so it sees what the learner's did. Tags and outputs play no part.

    An answer may also stand in another cell, or its check cell be gone. Spare checks catch those.
    """
    variables, blank = master(worksheet)
    steps = [Step(blank[0])]
    for cell in notebook["cells"]:
        source = NBVAL_MARKER.sub("#", cell["source"]).encode("utf-8", "replace").decode()
        if cell.get("cell_type") == "code" and source.strip() and not ONLY_A_CHECK.fullmatch(source):
            answers = tuple(id for id, name in variables.items() if _sets(source, name))
            steps += [Step(source, answers), *(Step(variables[id], check=id, spare=True) for id in answers)]
        for id, name in dict.fromkeys(CHECK_CALL.findall(source)):
            if id in variables:
                if steps[-1] == Step(variables[id], check=id, spare=True):
                    steps.pop()
                steps.append(Step(variables[id], check=id))
                if name.isidentifier() and name != variables[id]:  # an earlier release may have used another name
                    steps.append(Step(name, check=id, spare=True))
    steps += [Step(name, check=id, spare=True) for id, name in variables.items()]
    return Plan(worksheet, tuple(steps))


def answered(plan: Plan) -> int:
    """For how many exercises there is a cell that differs from the blank one."""
    blank = master(plan.worksheet).code
    return len({id for step in plan.steps if step.source.strip() not in blank for id in step.answers})


def suspicions(plan: Plan) -> list[str]:
    """What a human should look at in the learner's own lines."""
    given = set("\n".join(master(plan.worksheet).code).splitlines())
    own = [line for step in plan.steps if not step.check for line in step.source.splitlines() if line not in given]
    code = [line[:2000] for line in own if not line.lstrip().startswith("#")]
    return [what for what, pattern in SUSPECT.items() if any(map(pattern.search, code))]
