"""One look for every picture: the colours of cliques."""

import math
from dataclasses import dataclass
from functools import cache

from cliquesched.model.instance import Instance

# Colour-blind-safe, after Okabe and Ito and Paul Tol. Red is kept for clashes.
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
# In Plotly's notation.
HATCHES = ("", "/", ".", "\\", "-", "x", "|", "+")
NO_CLIQUE = "#b4b9c0"
ALERT = "#e5322d"
BLUE, ORANGE, GREEN, GREY = "#2b8ccc", "#e69f00", "#009e73", "#8a919b"
DARK_INK, LIGHT_INK = "#111111", "#ffffff"
# Past this many cliques, colours and hatchings repeat.
MAX_IN_LEGEND = math.lcm(len(PALETTE), len(HATCHES))
MAX_BARS = 2_000


@cache
def luminance(colour: str) -> float:
    """As WCAG defines it."""
    shares = (int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5))
    red, green, blue = (
        share / 12.92 if share <= 0.04045 else ((share + 0.055) / 1.055) ** 2.4 for share in shares
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@dataclass(frozen=True)
class Paint:
    fill: str
    hatch: str = ""

    @property
    def ink(self) -> str:
        """Black or white, whichever reads better on the fill."""
        return DARK_INK if luminance(self.fill) > 0.19 else LIGHT_INK

    def lightened(self, share_of_white: float) -> "Paint":
        parts = (
            round(part + (255 - part) * share_of_white) for part in bytes.fromhex(self.fill[1:])
        )
        return Paint(f"#{bytes(parts).hex()}", self.hatch)


def nth_paint(index: int) -> Paint:
    return Paint(PALETTE[index % len(PALETTE)], HATCHES[index % len(HATCHES)])


def clique_paints(instance: Instance) -> list[Paint]:
    """By clique number. Each has a colour and a hatching. Jobs without a clique are grey."""
    named = {clique: nth_paint(index) for index, clique in enumerate(instance.named_cliques)}
    by_number = {
        number: job.clique
        for number, job in zip(instance.arrays.clique.tolist(), instance.jobs, strict=True)
    }
    return [named[clique] if clique else Paint(NO_CLIQUE) for clique in by_number.values()]
