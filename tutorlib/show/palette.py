"""The course's colours, from Okabe and Ito's set for colour-blind readers. Each has one meaning."""

from tutorlib.exact import Number

PAPER = "#ffffff"  # every picture is a light card, which reads the same in a light and a dark theme
INK = "#1f2430"
MUTED = "#6b7280"
FAINT = "#d5d9e0"
PANEL = "#e9ecef"  # a picture's few colours would merge anything paler with the paper

POSITIVE = "#0072b2"  # a positive amplitude or weight, and a wire that carries 1
NEGATIVE = "#c45100"  # always with a minus sign, and hatched where it is an area
COMPLEX = "#a8508a"
PROBABILITY = "#00845f"
FOCUS = "#f0b429"  # what the reader should look at now

SERIES = (POSITIVE, NEGATIVE, PROBABILITY, COMPLEX, INK, MUTED)


def colour_of(value: Number) -> str:
    """The colour of an amplitude or a weight."""
    z = complex(value)
    if abs(z.imag) > 1e-9 * abs(z):
        return COMPLEX
    return NEGATIVE if z.real < 0 else POSITIVE


def tint(colour: str, strength: float) -> str:
    """`colour` thinned with white: strength 1 is the colour itself."""
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - (255 - channel) * strength):02x}" for channel in channels)
