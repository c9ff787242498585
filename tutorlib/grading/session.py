"""One run of a plan under nbval, inside the sandbox: `python -m tutorlib.grading.session PLAN`.

It reports each step as a line of JSON on standard output. The limits are enforced from outside, by `watch`.
"""

import contextlib
import json
import os
import secrets
import sys
import threading
from collections.abc import Generator
from pathlib import Path
from queue import Empty
from typing import Any, TextIO

import psutil
import pytest

NOTEBOOK = "worksheet.ipynb"
RECORDER = '__import__("tutorlib.grading.recorder").grading.recorder'
MAX_FILE_BYTES = 200 * 2**20
MARGIN_BYTES = 16 * 2**20
SYNTAX_ERRORS = ("SyntaxError", "IndentationError", "TabError", "_IncompleteInputError")


class Session:
    """A pytest plugin that sits between nbval and its kernel."""

    def __init__(self, job: dict[str, Any], report: TextIO) -> None:
        self.report, self.output_limit, self.memory = report, job["output_limit"], job["memory"]
        self.steps = [step | {"seal": f"application/x.{secrets.token_hex(16)}+json"} for step in job["steps"]]
        self.first_id, self.solved, self.judged = job["first_id"], set(job["solved"]), set(job["judged"])

    def write_notebook(self) -> None:
        sources = [
            f"{RECORDER}.record({step['check']!r}, {step['source']!r}, {step['seal']!r})"
            if step["check"]
            else step["source"]
            for step in self.steps
        ]
        sources[0] += f"\n{RECORDER}.prepare({self.first_id!r})"
        blank: dict[str, Any] = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
        notebook = {
            "nbformat": 4,
            "nbformat_minor": 4,
            "metadata": {},
            "cells": [blank | {"source": s} for s in sources],
        }
        Path(NOTEBOOK).write_text(json.dumps(notebook))

    def say(self, **event: object) -> None:
        print(json.dumps(event), file=self.report, flush=True)

    def pytest_collection_finish(self) -> None:
        Path(NOTEBOOK).unlink()  # it holds the seals

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: Any) -> Generator[None, None, None]:
        step, kernel = self.steps[item.cell_num], item.parent.kernel
        if step["check"] in self.solved or (step["spare"] and step["check"] in self.judged):
            item.options["skip"] = True
        else:
            self.say(start=step["number"])
            kernel.await_reply = lambda id, timeout: self.follow(kernel, id, step)
        yield

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.failed:  # a cell's own errors end in `follow`, so the kernel is gone
            os._exit(1)

    def follow(self, kernel: Any, id: str, step: dict[str, Any]) -> None:
        """Read a cell's output while it runs, and keep only its start.

        nbval itself reads nothing until the cell ends, then keeps it all, and gives up after five silent seconds.
        """
        text, size, error, record = "", 0, "", None
        while True:
            try:
                message = kernel.kc.get_iopub_msg(timeout=0.2)
            except Empty:
                if not kernel.is_alive():
                    os._exit(1)
                continue
            content, data = message["content"], message["content"].get("data", {})
            if message["parent_header"].get("msg_id") != id:
                continue
            if content.get("execution_state") == "idle":
                break
            if step["seal"] in data:
                record = data[step["seal"]]
            elif message["msg_type"] == "error":
                error = "syntax error" if content["ename"] in SYNTAX_ERRORS else content["ename"][:60]
                text += f"\n{content['ename']}: {content['evalue']}"[:500]
            elif size <= self.output_limit:
                words = content.get("text") or (str(data["text/plain"]) + "\n" if "text/plain" in data else "")
                text, size = (text + words)[: self.output_limit], size + len(words)
                if size > self.output_limit:
                    text += "\n[cut off]"
                    self.say(flood=step["number"])
        if _memory_in_use() > self.memory - MARGIN_BYTES:
            self.say(full=step["number"])  # now, or the grader's next look would blame a later cell
            threading.Event().wait()
        if record and record["status"] == "correct" and not step["spare"]:
            self.solved.add(step["check"])
        if record and record["status"] != "unanswered" and not step["spare"]:
            self.judged.add(step["check"])
        self.say(end=step["number"], text=text, error=error, record=record)
        type(kernel).await_reply(kernel, id)
        kernel.get_message = _once(kernel, message)


def _once(kernel: Any, message: dict[str, Any]) -> Any:
    """Hand nbval the message that ends the cell, and then let it read for itself again."""

    def get_message(stream: str, timeout: float | None = None) -> dict[str, Any]:
        del kernel.get_message
        return message

    return get_message


def _memory_in_use() -> int:
    total = 0
    for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def _end_with_the_grader(lifeline: int) -> None:
    """The grader holds standard input open. When it is killed, nothing here may live on."""
    os.read(lifeline, 1)
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            child.kill()
    os._exit(1)


if __name__ == "__main__":
    lifeline, report = os.dup(0), os.fdopen(os.dup(1), "w")
    for channel in (0, 1):  # the kernel inherits these, and must get neither
        os.dup2(os.open(os.devnull, os.O_RDWR), channel)
    threading.Thread(target=_end_with_the_grader, args=[lifeline], daemon=True).start()
    job = json.loads(Path(sys.argv[1]).read_text())
    if sys.platform == "linux":
        import resource

        # The grader watches memory from outside. This stops what grows faster than it can look.
        for kind, most in ((resource.RLIMIT_DATA, 2 * job["memory"] + 2**29), (resource.RLIMIT_FSIZE, MAX_FILE_BYTES)):
            resource.setrlimit(kind, (most, most))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]  # optional for nbformat, and a second to import
    session = Session(job, report)
    session.write_notebook()
    quiet = ["-p", "no:cacheprovider", "--assert=plain", "--noconftest", "-c", os.devnull, "--rootdir", ".", "--tb=no"]
    nbval = ["-p", "nbval.plugin", "--nbval-lax", "--nbval-current-env", "--nbval-kernel-startup-timeout", "120"]
    pytest.main([*quiet, *nbval, NOTEBOOK], plugins=[session])
    os._exit(0)
