"""The questions of the race, with their known answers: from a corpus folder, or from generated families."""

import csv
import math
from pathlib import Path
from typing import NamedTuple

from tutorlib import Circuit, probability
from tutorlib.circuits import families
from tutorlib.circuits.decompose import decompose
from tutorlib.circuits.oracles import to_toffoli
from tutorlib.verify import optimise


class Task(NamedTuple):
    """The probability of `outcome` in one file, or, with no outcome, whether two files are equivalent."""

    name: str
    files: tuple[Path, ...]
    outcome: str | None
    expected: float | bool

    def accepts(self, value: float | bool) -> bool:
        """To a relative 10⁻⁹. Two of the tools round, so 10⁻¹² passes for 0."""
        return math.isclose(value, self.expected, rel_tol=1e-9, abs_tol=0 if self.expected else 1e-12)


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def _probability(name: str, path: Path, outcome: str, expected: float) -> Task:
    return Task(f"{name} {'partial' if '*' in outcome else 'full'}", (path,), outcome, expected)


def from_corpus(folder: Path) -> list[Task]:
    """The `speed` rows of probabilities.tsv, and every row of equivalences.tsv."""
    speed = [row for row in rows(folder / "probabilities.tsv") if row["set"] == "speed"]
    tasks = [
        _probability(row["file"], folder / row["file"], row["outcome"], float(row["probability"])) for row in speed
    ]
    for row in rows(folder / "equivalences.tsv"):
        files = folder / row["first"], folder / row["second"]
        tasks.append(Task(f"{row['second']} pair", files, None, row["equivalent"] == "yes"))
    names = [task.name for task in tasks]  # results are stored by name
    return [
        task._replace(name=f"{task.name} {at}") if names.count(task.name) > 1 else task for at, task in enumerate(tasks)
    ]


def generated(folder: Path) -> list[Task]:
    """Write some circuits into `folder`. Their answers are known in closed form, or from a QMDD."""

    def saved(name: str, circuit: Circuit) -> Path:
        path = folder / f"{name}.qasm"
        path.write_text(circuit.to_qasm(), encoding="utf-8")
        return path

    sums = Circuit(33, families.spread(32)) + families.adder(16)
    search, bricks = to_toffoli(families.grover_search(6, 3)), families.brickwork(40, 8, seed=1)
    middle = "*" * 20 + "1" + "*" * 19
    questions = [
        ("ghz_200", families.ghz(200), "1" * 200, 0.5),
        ("adder_16", sums, "*" * 16 + "1" + "*" * 16, 0.5),
        ("grover_6", search, "1" * 6 + "0" * (search.qubits - 6), math.sin(7 * math.asin(1 / 8)) ** 2),
        ("fourier_10", decompose(Circuit(10).x(9) + families.fourier(10)), "01" * 5, 2.0**-10),
        ("cluster_6x6", families.cluster(6, 6), "0" * 36, 2.0**-36),
        ("brickwork_40", bricks, middle, float(probability(bricks, middle, method="qmdd"))),
    ]
    tasks = [_probability(name, saved(name, circuit), outcome, value) for name, circuit, outcome, value in questions]
    original = families.brickwork(30, 6, seed=2)
    shorter = optimise(original)
    for name, other, same in (("optimised", shorter, True), ("broken", shorter[:90].t(9) + shorter[90:], False)):
        tasks.append(Task(f"brickwork_30 {name} pair", (saved("original", original), saved(name, other)), None, same))
    return tasks
