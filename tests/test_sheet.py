"""What the sheet of gates says about conjugation is true, and the glossary is in order."""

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


def test_the_glossary_is_one_sorted_list_whose_references_lead_to_entries():
    glossary = (Path(__file__).parents[1] / "notebooks/glossary.md").read_text(encoding="utf-8")
    entries = [entry.split(", ") for entry in re.findall(r"(?m)^\| \*\*(.*?)\*\*", glossary)]
    keys = [re.sub(r"[^a-z0-9 ]", "", names[0].lower().replace("-", " ")) for names in entries]
    assert len(keys) > 100 and keys == sorted(set(keys))
    assert set(re.findall(r"See \*(.*?)\*", glossary)) <= {names[0] for names in entries}
