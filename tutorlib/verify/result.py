"""`Equivalence`: what `equivalent` answers."""

from dataclasses import dataclass

from tutorlib.circuits import Circuit, Gate


def input_circuit(letters: str) -> Circuit:
    """The circuit that prepares one letter per qubit: 0, 1, or + for (|0⟩ + |1⟩)/√2.

    >>> input_circuit("10+")
    Circuit(3).x(0).h(2)
    """
    names = {"1": "x", "+": "h"}
    return Circuit(len(letters), [Gate(names[letter], (q,)) for q, letter in enumerate(letters) if letter != "0"])


@dataclass(frozen=True, repr=False)
class Equivalence:
    """True if two circuits a and b are equal up to a global phase, and false with a witness if they are not.

    `witness` is a circuit: `witness + a` and `witness + b` make different states. If it only prepares 0, 1 or +
    on each qubit, `input` spells that out. `method` says which method answered. `tolerance` is None if the
    verdict is exact.
    """

    method: str
    tolerance: float | None = None
    witness: Circuit | None = None
    input: str | None = None

    def __bool__(self) -> bool:
        return self.witness is None

    def __repr__(self) -> str:
        if self.witness is None:
            verdict = "Equivalent, up to a global phase."
        elif self.input is None:
            verdict = (
                f"Not equivalent: they differ on the state that the witness prepares in {len(self.witness)} gates."
            )
        elif "+" in self.input:
            verdict = f"Not equivalent: on the input |{self.input}⟩ they differ in a relative phase."
        else:
            verdict = f"Not equivalent: they differ on the input |{self.input}⟩."
        if self.tolerance is None:
            return f"{verdict} Decided exactly by {self.method!r}."
        scope = " on the average over all inputs" if self.method == "wmc" and self else ""
        return f"{verdict} Decided on floats by {self.method!r}, with a tolerance of {self.tolerance:g}{scope}."
