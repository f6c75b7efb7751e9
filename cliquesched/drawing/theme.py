"""This module gives each clique the colour and hatching that it has in every picture."""

import math
from dataclasses import dataclass
from functools import cache

from cliquesched.model.instance import Instance

# The palette is safe for colour-blind readers, and follows those of Okabe and Ito and of Paul Tol.
# It has no red, because red marks clashes.
PALETTE = (
    "#56b4e9",
    "#e69f00",
    "#2fb88c",
    "#cc79a7",
    "#f0e442",
    "#0072b2",
    "#999933",
    "#7f5fc7",
    "#99ddcc",
    "#8c5a3c",
)
# The hatchings are written in Plotly's notation, in which the empty string means none.
HATCHES = ("", "/", ".", "\\", "-", "x", "|", "+")

NO_CLIQUE = "#b4b9c0"
ALERT = "#e5322d"
BLUE = "#2b8ccc"
ORANGE = "#e69f00"
GREEN = "#009e73"
GREY = "#8a919b"
DARK_INK = "#111111"
LIGHT_INK = "#ffffff"

# With more cliques than this, two of them have both the same colour and the same hatching.
MAX_DISTINCT_PAINTS = math.lcm(len(PALETTE), len(HATCHES))
# No picture draws more jobs than this as separate bars.
MAX_BARS = 2_000

# On a fill of about this luminance, the dark and the light ink have the same contrast.
_EQUAL_CONTRAST_LUMINANCE = 0.19


def _linearise(channel: int) -> float:
    """Convert an sRGB channel, from 0 to 255, to an intensity of light from 0 to 1."""
    share = channel / 255
    if share <= 0.04045:
        return share / 12.92
    return float(((share + 0.055) / 1.055) ** 2.4)


@cache
def luminance(colour: str) -> float:
    """Return the relative luminance of a colour "#rrggbb", as WCAG defines it."""
    red, green, blue = map(_linearise, bytes.fromhex(colour[1:7]))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@dataclass(frozen=True)
class Paint:
    """A paint fills a box with a colour "#rrggbb" and one of the `HATCHES`."""

    fill: str
    hatch: str = ""

    @property
    def ink(self) -> str:
        """Return the colour, near black or white, in which text is easier to read on the fill."""
        return DARK_INK if luminance(self.fill) > _EQUAL_CONTRAST_LUMINANCE else LIGHT_INK

    def lightened(self, share_of_white: float) -> "Paint":
        """Return this paint mixed with white, whose share is between 0 and 1."""
        channels = bytes.fromhex(self.fill[1:])
        mixed = bytes(round(channel + (255 - channel) * share_of_white) for channel in channels)
        return Paint(f"#{mixed.hex()}", self.hatch)


def nth_paint(index: int) -> Paint:
    """Return the paint with this index.

    The first `MAX_DISTINCT_PAINTS` paints are all different.
    """
    return Paint(PALETTE[index % len(PALETTE)], HATCHES[index % len(HATCHES)])


def clique_paints(instance: Instance) -> list[Paint]:
    """Return the paint of each clique, indexed by its number in `instance.arrays.clique`.

    A job without a clique has a number of its own there, and is painted grey.
    """
    paints = {name: nth_paint(index) for index, name in enumerate(instance.named_cliques)}
    numbers = instance.arrays.clique.tolist()
    names = {number: job.clique for number, job in zip(numbers, instance.jobs, strict=True)}
    return [paints[name] if name else Paint(NO_CLIQUE) for name in names.values()]
