"""What the benchmarks share: measuring one call in a process of its own, and printing a table."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple


class Measurement(NamedTuple):
    result: Any
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of the whole process, Python and its imports included


def measure(function: Callable[..., Any], *arguments: Any) -> Measurement:
    """Call a module-level function in a fresh process, so that no cache or memory of an earlier call counts."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_timed, function, arguments).result()


def _timed(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Measurement:
    wall, cpu = time.perf_counter(), time.process_time()
    result = function(*arguments)
    return Measurement(result, time.perf_counter() - wall, time.process_time() - cpu, peak_megabytes())


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    if sys.platform == "linux":  # there, getrusage would count what the parent held before this process began
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A Markdown table, each row as soon as it is measured."""
    print("| " + " | ".join(header) + " |\n|" + ":--|" * len(header))
    for row in rows:
        print("| " + " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in row) + " |", flush=True)
