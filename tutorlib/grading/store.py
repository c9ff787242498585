"""Finished results on disk, so that a run that was killed can go on, and a class need not fit in memory."""

import hashlib
import json
import os
from pathlib import Path

from tutorlib.grading.job import RESULT_FORMAT, Result, fingerprint
from tutorlib.grading.plan import Plan, Step
from tutorlib.grading.watch import Limits


def write(path: Path, data: bytes) -> None:
    """Write in one step: the file is the old one or the new one, and never half of either."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes(data)
    os.replace(draft, path)


class Store:
    """A result's key is a hash of all that can change it: the learner's code, the course and the limits."""

    def __init__(self, results: Path, plans: Path, limits: Limits) -> None:
        self.results, self.plans, self.limits = results, plans, limits

    def put_plan(self, plan: Plan) -> str:
        key = hashlib.sha256(json.dumps([plan, fingerprint(), self.limits]).encode()).hexdigest()[:32]
        (self.plans / key).write_text(json.dumps(plan))
        return key

    def plan(self, key: str) -> Plan:
        worksheet, steps = json.loads((self.plans / key).read_text())
        return Plan(worksheet, tuple(Step(source, tuple(answers), *rest) for source, answers, *rest in steps))

    def put_result(self, key: str, result: Result) -> None:
        write(self.results / f"{key}.json", json.dumps(result).encode())

    def result(self, key: str) -> Result | None:
        try:
            result = json.loads((self.results / f"{key}.json").read_bytes())
            return result if result["format"] == RESULT_FORMAT else None
        except (OSError, ValueError, TypeError, KeyError):
            return None
