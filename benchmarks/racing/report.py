"""The tables of the race."""

from collections.abc import Mapping, Sequence
from statistics import geometric_mean

from benchmarks.measure import print_table
from benchmarks.racing.runner import TOOLS, Result
from benchmarks.racing.tasks import Task

Results = Mapping[str, Result]
"""One tool's result for each task, by the task's name."""

BEST = "Quokka#, the better basis for each task"


def summary(tasks: Sequence[Task], results: Mapping[str, Results]) -> None:
    """Each ratio is the geometric mean over the probabilities that both tools got right."""
    named = {TOOLS[tool].title: results[tool] for tool in TOOLS if results.get(tool)}
    if results.get("quokka") and results.get("quokka-real"):
        named[BEST] = {
            name: min(result, results["quokka-real"].get(name, result), key=lambda r: (r.status != "right", r.seconds))
            for name, result in results["quokka"].items()
        }
    chances, pairs = ([task.name for task in tasks if (task.outcome is None) == is_pair] for is_pair in (False, True))
    rivals = {"Quokka#, Pauli": named.get(TOOLS["quokka"].title, {}), "its better basis": named.get(BEST, {})}
    print_table(
        ["Tool", "Probabilities", "Pairs", "Wrong", *(f"Time against {rival}" for rival in rivals)],
        (
            [
                title,
                *(f"{len(_right(own, names))} of {sum(name in own for name in names)}" for names in (chances, pairs)),
                sum(own[name].status == "wrong" for name in chances + pairs if name in own),
                *(_ratio(own, rival, chances) for rival in rivals.values()),
            ]
            for title, own in named.items()
        ),
    )


def details(tasks: Sequence[Task], results: Mapping[str, Results]) -> None:
    """Seconds for each task, with the method that tutorlib chose."""
    tools = [tool for tool in TOOLS if results.get(tool)]
    rows = ([task.name, *(_cell(results[tool].get(task.name)) for tool in tools)] for task in tasks)
    print_table(["Task", *(TOOLS[tool].title for tool in tools)], rows)


def _cell(result: Result | None) -> str:
    if result is None or result.status == "unsupported":
        return "–"
    outcome = f"{result.seconds:.3f}" if result.status == "right" else result.status
    return f"{outcome} ({' '.join(result.note.split())[:60]})" if result.note else outcome


def _right(results: Results, names: Sequence[str]) -> list[str]:
    return [name for name in names if name in results and results[name].status == "right"]


def _ratio(own: Results, rival: Results, names: Sequence[str]) -> float | str:
    both = _right(rival, _right(own, names))
    return geometric_mean(own[name].seconds / rival[name].seconds for name in both) if both else "–"
