"""tutorlib's default method beside Quokka# with Ganak, and MQT: `python -m benchmarks.race [CORPUS]`.

Each task runs in a process of its own, and its time includes reading the file. The peers come with the `race` extra.
Without a corpus folder, the tasks are generated.
"""

import argparse
import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.racing import report
from benchmarks.racing.runner import TOOLS, Result, run
from benchmarks.racing.tasks import Task, from_corpus, generated

Results = dict[str, dict[str, Result]]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.race", description=__doc__)
    parser.add_argument("corpus", nargs="?", type=Path, help="a folder with probabilities.tsv and equivalences.tsv")
    parser.add_argument("--tools", nargs="*", choices=TOOLS, help="all installed ones by default; none only reports")
    parser.add_argument("--only", nargs="+", default=[""], metavar="TEXT", help="tasks whose name holds one of these")
    parser.add_argument("--seconds", type=float, help="the limit for each task (20 on a corpus, and else 3)")
    parser.add_argument("--jobs", type=int, default=1, help="how many tasks run at once (1)")
    parser.add_argument("--results", type=Path, metavar="JSON", help="a file that new results are merged into")
    parser.add_argument("--details", action="store_true", help="print each task's time too")
    return parser


def _load(path: Path | None) -> Results:
    stored = json.loads(path.read_text(encoding="utf-8")) if path and path.exists() else {}
    return {tool: {name: Result(**fields) for name, fields in own.items()} for tool, own in stored.items()}


def _store(path: Path, results: Results) -> None:
    """After every task, and by renaming, so that an interrupted race loses nothing."""
    stored = {tool: {name: result._asdict() for name, result in own.items()} for tool, own in results.items()}
    draft = path.with_name(path.name + ".part")
    draft.write_text(json.dumps(stored, indent=1), encoding="utf-8")
    draft.replace(path)


def race(tasks: list[Task], tools: list[str], options: argparse.Namespace) -> Results:
    results, entries = _load(options.results), [(tool, task) for task in tasks for tool in tools]
    with ThreadPoolExecutor(options.jobs) as pool:
        finished = pool.map(lambda entry: run(entry[0], entry[1], options.seconds), entries)
        for (tool, task), result in zip(entries, finished, strict=True):
            print(f"{task.name}, {tool}: {result.status}, {result.seconds:.3f} s {result.note}", file=sys.stderr)
            results.setdefault(tool, {})[task.name] = result
            if options.results:
                _store(options.results, results)
    return results


def main(arguments: list[str] | None = None) -> int:
    """The exit code is 1 if tutorlib gave a wrong answer."""
    parser = _parser()
    options = parser.parse_args(arguments)
    installed = [name for name, tool in TOOLS.items() if tool.is_installed]
    tools = installed if options.tools is None else options.tools
    if missing := [tool for tool in tools if tool not in installed]:
        parser.error(f'{", ".join(missing)} is not installed. Run: pip install -e ".[race]"')
    if options.tools is None and len(installed) < len(TOOLS):
        print('Some peers are left out. To race them all, run: pip install -e ".[race]"', file=sys.stderr)
    if options.seconds is None:
        options.seconds = 20 if options.corpus else 3
    if options.jobs < 1 or options.seconds <= 0:
        parser.error("--jobs and --seconds must be positive.")
    if options.corpus and not all((options.corpus / f"{n}.tsv").is_file() for n in ("probabilities", "equivalences")):
        parser.error(f"{options.corpus} needs probabilities.tsv and equivalences.tsv.")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy in each task gets one core
    with TemporaryDirectory() as folder:
        tasks = from_corpus(options.corpus) if options.corpus else generated(Path(folder))
        tasks = [task for task in tasks if any(text in task.name for text in options.only)]
        results = race(tasks, tools, options)
    report.summary(tasks, results)
    if options.details:
        print()
        report.details(tasks, results)
    return int(any(result.status == "wrong" for result in results.get("tutorlib", {}).values()))


if __name__ == "__main__":
    sys.exit(main())
