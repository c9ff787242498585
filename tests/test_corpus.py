"""Published circuits with known results. They are read from the folder that TUTORLIB_CORPUS names."""

import pytest

from benchmarks.racing.tasks import rows
from tests.support import corpus
from tutorlib import Circuit, TutorlibError, probability
from tutorlib.circuits.qasm import parse

FOLDER = corpus()
PROBABILITIES = rows(FOLDER / "probabilities.tsv")


@pytest.mark.parametrize("row", PROBABILITIES, ids=lambda row: f"{row['set']} {row['file']} {'*' in row['outcome']}")
def test_the_default_method_gives_each_probability(row):
    circuit = Circuit.from_qasm(FOLDER / row["file"])
    found, listed = probability(circuit, row["outcome"]), float(row["probability"])
    assert float(found) == pytest.approx(listed, rel=1e-9, abs=0)
    assert listed or found == 0


@pytest.mark.parametrize("row", rows(FOLDER / "refusals.tsv"), ids=lambda row: row["file"])
def test_each_refusal_names_the_file_the_line_and_the_cause(row):
    with pytest.raises(TutorlibError) as refusal:
        Circuit.from_qasm(FOLDER / row["file"])
    assert str(refusal.value).startswith(f"{FOLDER / row['file']}, line {row['line']}: {row['cause']}")


def test_each_circuit_survives_writing_and_reading_back():
    for name in sorted({row["file"] for row in PROBABILITIES}):
        circuit = Circuit.from_qasm(FOLDER / name)
        assert parse(circuit.to_qasm()) == circuit, name
