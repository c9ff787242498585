"""Watching one run from outside, and ending it when it passes a limit."""

import contextlib
import json
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import psutil

from tutorlib.grading import sandbox

POLL_SECONDS = 0.1
MAX_PROCESSES = 64
START_SECONDS = 300  # for the kernel and the course's own first cell
STARVED = 20  # a cell that takes this many times its limit on the clock, without using it up, is starved

TIME, MEMORY, PRINTING, DIED = "time limit", "memory limit", "endless printing", "the kernel died"

stopping = threading.Event()


class Limits(NamedTuple):
    seconds: float = 30  # for each cell
    megabytes: int = 2048
    output: int = 10_000  # characters kept of each cell


class MachineFault(Exception):
    """The run failed for a reason that is not the student's."""


@dataclass
class Run:
    """What each finished step reported. If the run was cut short, the step `current` is to blame for `fault`."""

    ended: dict[int, dict[str, Any]] = field(default_factory=dict)
    flooded: set[int] = field(default_factory=set)
    current: int | None = None
    fault: str = ""

    def read(self, line: bytes) -> None:
        with contextlib.suppress(ValueError):
            match json.loads(line):
                case {"start": int(number)}:
                    self.current = number
                case {"full": int()}:
                    self.fault = MEMORY
                case {"flood": int(number)}:
                    self.flooded.add(number)
                case {"end": int(number), "text": str(), "error": str(), "record": _} as event:
                    self.ended[number] = event


class Meter:
    """The use that a tree of processes makes of the machine. Waiting for a busy processor is not charged."""

    def __init__(self, pid: int) -> None:
        self.root = psutil.Process(pid)
        self.processes, self.looked = {self.root}, 0.0
        self.cpu: dict[int, float] = {}
        self.clock, self.charged, self.memory = time.monotonic(), 0.0, 0

    def look_for_children(self) -> None:
        self.looked = time.monotonic()
        with contextlib.suppress(psutil.Error):
            self.processes.update(self.root.children(recursive=True))

    def update(self) -> None:
        if self.clock - self.looked > 4 * POLL_SECONDS:  # looking reads every process of the machine
            self.look_for_children()
        used, awake, self.memory = 0.0, False, 0
        for process in list(self.processes):
            try:
                with process.oneshot():
                    cpu = sum(process.cpu_times()[:2])
                    awake |= process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
                    self.memory += process.memory_info().rss
            except psutil.Error:
                self.processes.discard(process)
                continue
            used += max(0.0, cpu - self.cpu.get(process.pid, 0.0))
            self.cpu[process.pid] = cpu
        before, self.clock = self.clock, time.monotonic()
        self.charged += used if awake else max(used, min(self.clock - before, 2 * POLL_SECONDS))


def run(job: dict[str, Any], limits: Limits, hidden: Sequence[str]) -> Run:
    """Run a session in a new sandbox, to its end or to its first fault."""
    with tempfile.TemporaryDirectory(prefix="tutorlib-", ignore_cleanup_errors=True) as scratch:
        home, report = Path(scratch).resolve() / "home", Path(scratch) / "report"
        home.mkdir()
        settings = {"memory": limits.megabytes * 2**20, "output_limit": limits.output}
        (home / "job.json").write_text(json.dumps(job | settings))
        arguments = ["-m", "tutorlib.grading.session", str(home / "job.json")]
        with report.open("wb") as sink, sandbox.start(home, arguments, sink.fileno(), hidden) as process:
            meter = Meter(process.pid)
            try:
                return _watch(process, meter, report, limits)
            finally:
                meter.look_for_children()
                for each in meter.processes:
                    with contextlib.suppress(psutil.Error):
                        each.kill()


def _watch(process: "subprocess.Popen[bytes]", meter: Meter, report: Path, limits: Limits) -> Run:
    result, pending, started = Run(), b"", time.monotonic()
    with report.open("rb") as events:
        while not result.fault:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(POLL_SECONDS)
            meter.update()
            step = result.current
            *lines, pending = (pending + events.read()).split(b"\n")
            for line in lines:
                result.read(line)
            if result.current != step:
                meter.charged, started = 0.0, time.monotonic()
            waited, ready = time.monotonic() - started, 0 in result.ended
            if stopping.is_set() or waited > (max(STARVED * limits.seconds, 120) if ready else START_SECONDS):
                raise MachineFault("the machine was too busy")
            if process.returncode == 0 or result.fault:
                break
            if process.returncode is not None:
                result.fault = DIED
            elif meter.memory > limits.megabytes * 2**20 and result.current == step:
                result.fault = MEMORY
            elif len(meter.processes) > MAX_PROCESSES:
                result.fault = "too many processes"
            elif ready and meter.charged > limits.seconds:
                result.fault = TIME
    if not result.current or 0 not in result.ended or result.ended[0]["error"]:
        why = result.fault or result.ended.get(0, {}).get("text", "").strip() or "no kernel"
        raise MachineFault(f"the course's own first cell did not run ({why})")
    if result.fault in (TIME, MEMORY) and result.current in result.flooded:
        result.fault = PRINTING
    return result
