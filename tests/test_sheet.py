"""What the sheet of gates says about conjugation is true."""

import re
from pathlib import Path

from tutorlib import Circuit
from tutorlib.pauli import conjugate


def test_each_arrow_of_the_sheet():
    sheet = (Path(__file__).parents[1] / "notebooks/sheet.md").read_text(encoding="utf-8")
    arrows = [
        (gate, *arrow)
        for gate, rest in re.findall(r"\| `\.(\w+)\(.*?` \|(.*)", sheet)
        for arrow in re.findall(r"([IXYZ]+) ↦ (−?)([IXYZ]+)", rest)
    ]
    assert len(arrows) > 20
    for gate, before, minus, after in arrows:
        circuit = getattr(Circuit(len(before)), gate)(*range(len(before)))
        assert conjugate(before, circuit) == {after: -1 if minus else 1}
