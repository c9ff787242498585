"""One tool on one task, in a process of its own. The clock starts after the imports and before the file is read."""

import gc
import importlib
import multiprocessing
import os
import time
from importlib.util import find_spec
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.racing.tasks import Task
from tutorlib import Circuit

START_SECONDS = 120


class Tool(NamedTuple):
    title: str
    module: str
    needs: tuple[str, ...] = ()
    options: tuple[Any, ...] = ()

    @property
    def is_installed(self) -> bool:
        try:
            return all(map(find_spec, self.needs))
        except ModuleNotFoundError:
            return False


TOOLS = {
    "tutorlib": Tool("tutorlib", "by_tutorlib"),
    "quokka": Tool("Quokka#, Pauli basis", "by_quokka", ("quokka_sharp", "pyganak")),
    "quokka-real": Tool("Quokka#, computational basis", "by_quokka", ("quokka_sharp", "pyganak"), (True,)),
    "mqt": Tool("MQT", "by_mqt", ("mqt.core", "mqt.qcec")),
}


class Result(NamedTuple):
    status: str  # right, wrong, time-out, failed, or unsupported
    seconds: float = 0
    cpu_seconds: float = 0
    note: str = ""


def run(tool: str, task: Task, limit: float) -> Result:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    with TemporaryDirectory() as folder, ours:
        if tool != "tutorlib":
            files = (_tidied(path, Path(folder, f"{at}.qasm")) for at, path in enumerate(task.files))
            task = task._replace(files=tuple(files))
        process = context.Process(target=_answer, args=(TOOLS[tool], task, theirs))
        process.start()
        theirs.close()
        try:
            if ours.poll(START_SECONDS) and ours.recv() and ours.poll(limit):
                result = ours.recv()
                process.join(5)
                return result if result.seconds <= limit else Result("time-out", limit)
            return Result("time-out", limit)
        except EOFError:
            return Result("failed", note="the process died")
        finally:
            process.kill()
            process.join()


def _tidied(path: Path, copy: Path) -> Path:
    """The peers get the same gates without barriers, measurements and definitions, which not all of them can read.

    Quokka# knows the phase gate as rz, which differs only in a global phase.
    """
    text = Circuit.from_qasm(path).to_qasm()
    if "\ngate swap " in text and text.count("\ngate ") == 1:  # both have swap built in
        text = text[: text.index("gate swap ")] + text[text.index("qreg ") :]
    copy.write_text(text.replace("\nu1(", "\nrz("), encoding="utf-8")
    return copy


def _answer(tool: Tool, task: Task, pipe: Connection) -> None:
    with open(os.devnull, "wb") as nowhere:  # progress bars and the counters' own reports
        os.dup2(nowhere.fileno(), 1)
        os.dup2(nowhere.fileno(), 2)
    module = importlib.import_module(f"benchmarks.racing.{tool.module}")
    gc.collect()  # or the first task to allocate would pay for the imports
    pipe.send("ready")
    wall, cpu = time.perf_counter(), time.process_time()
    try:
        if task.outcome is None:
            value, note = module.equivalence(*task.files, *tool.options)
        else:
            value, note = module.probability(*task.files, task.outcome, *tool.options)
        status, note = ("right", note) if task.accepts(value) else ("wrong", f"{value} for {task.expected}")
    except Exception as error:
        status, note = "unsupported" if isinstance(error, NotImplementedError) else "failed", str(error)[:200]
    pipe.send(Result(status, time.perf_counter() - wall, time.process_time() - cpu, note))
