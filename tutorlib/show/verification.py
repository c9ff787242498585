"""Pictures of chapter 13: a witness at work, and the map of complexity classes."""

from tutorlib.circuits import Circuit
from tutorlib.show.bars import MAX_BARS, amplitudes
from tutorlib.show.canvas import Box, Canvas
from tutorlib.show.palette import INK, MUTED, PANEL, PAPER, POSITIVE, PROBABILITY, tint
from tutorlib.show.picture import Picture, column, note, row
from tutorlib.vectors import state
from tutorlib.verify import equivalent

# From the outside in: the name, the region, its fill and its edge.
_CLASSES = [
    ("PSPACE = PreciseQMA", Box(0, 0, 370, 330), PAPER, MUTED),
    ("PP = PreciseBQP", Box(14, 38, 356, 318), PANEL, MUTED),
    ("QMA", Box(28, 76, 342, 306), tint(POSITIVE, 0.15), POSITIVE),
    ("BQP", Box(56, 172, 328, 294), tint(POSITIVE, 0.35), POSITIVE),
    ("BPP", Box(70, 206, 262, 282), PAPER, INK),
    ("NP", Box(84, 114, 184, 274), "none", PROBABILITY),
    ("P", Box(96, 222, 172, 264), tint(PROBABILITY, 0.3), PROBABILITY),
]
_TASKS = [
    ("PSPACE", (330, 19), "Do two quantum circuits differ at all?"),
    ("PP", (316, 57), "Simulate a quantum circuit exactly"),
    ("QMA", (302, 95), "Do two quantum circuits differ by much?"),
    ("NP", (160, 146), "Do two classical circuits differ?"),
    ("BQP", (298, 190), "Simulate a quantum circuit by sampling"),
    ("P", (152, 250), "Evaluate a classical circuit"),
]


def witness(a: Circuit, b: Circuit, method: str | None = None) -> Picture:
    """The verdict on two circuits. If they differ, what each makes of the witness."""
    result = equivalent(a, b, method)
    if result.witness is None or 2**a.qubits > MAX_BARS:
        return note(repr(result))
    given = f"|{result.input}⟩" if result.input else "the witness"
    pictures = [
        amplitudes(state(result.witness + circuit), title=f"The {which} on {given}")
        for which, circuit in (("first", a), ("second", b))
    ]
    return column(note(repr(result)), row(*pictures))


def complexity_map() -> Picture:
    """Complexity classes as nested regions, and a dot for each task in a class that holds it."""
    canvas = Canvas()
    for name, box, fill, edge in _CLASSES:
        canvas.rectangle(box, fill, edge, 2.2 if name == "NP" else 1.3)
        is_crossed = name in ("BQP", "BPP")  # NP covers their left corners
        canvas.text((196 if is_crossed else box.left + 10, box.top + 18), name, 14, align="left", bold=True)
    for _, (x, y), words in _TASKS:
        canvas.line([(x, y), (388, y)], INK, 1)
        canvas.circle((x, y), 4, INK)
        canvas.text((396, y), words, align="left")
    return canvas.picture(
        "Nested classes: P lies in BPP, then BQP, QMA, PP and PSPACE. NP holds P, lies in QMA, and cuts across BPP "
        "and BQP. " + "; ".join(f"{name}: {words}" for name, _, words in _TASKS) + "."
    )
