"""One look for every picture: the colours of cliques."""

from dataclasses import dataclass

from cliquesched.model.instance import Instance

# Colour-blind-safe, from Okabe and Ito and from Paul Tol. Red is kept for clashes.
PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#999933", "#7f5fc7", "#99ddcc", "#8c5a3c")
HATCHES = ("", "/", "\\", "x")
NO_CLIQUE = "#b4b9c0"
ALERT = "#e5322d"
BLUE, ORANGE, GREEN, GREY = "#2b8ccc", "#e69f00", "#009e73", "#8a919b"
DARK_INK, LIGHT_INK = "#111111", "#ffffff"
# Past this many cliques, colours and hatchings repeat.
MOST_IN_LEGEND = len(PALETTE) * len(HATCHES)
MOST_BARS = 2_000


@dataclass(frozen=True)
class Paint:
    fill: str
    hatch: str = ""

    @property
    def ink(self) -> str:
        """Black or white, whichever reads better on the fill."""
        red, green, blue = (int(self.fill[at : at + 2], 16) for at in (1, 3, 5))
        return DARK_INK if 0.299 * red + 0.587 * green + 0.114 * blue > 125 else LIGHT_INK


def nth_paint(index: int) -> Paint:
    return Paint(PALETTE[index % len(PALETTE)], HATCHES[index // len(PALETTE) % len(HATCHES)])


def clique_paints(instance: Instance) -> list[Paint]:
    """By clique number. Jobs without a clique are grey; past ten cliques, hatching tells them apart."""
    named = {clique: nth_paint(index) for index, clique in enumerate(instance.named_cliques)}
    by_number = {number: job.clique for number, job in zip(instance.arrays.clique.tolist(), instance.jobs, strict=True)}
    return [named[clique] if clique else Paint(NO_CLIQUE) for clique in by_number.values()]
