"""One look for every picture: clique colours, and Plotly's layout."""

import html
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from cliquesched.model.instance import Instance

# Colour-blind-safe, from Okabe and Ito and from Paul Tol. Red is kept for clashes.
PALETTE = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#f0e442", "#0072b2", "#999933", "#7f5fc7", "#99ddcc", "#8c5a3c")
HATCHES = ("", "/", "\\", "x")
NO_CLIQUE = "#b4b9c0"
ALERT = "#e5322d"
BLUE, ORANGE, GREEN, GREY = "#2b8ccc", "#e69f00", "#009e73", "#8a919b"
MOST_BARS = 2_000


@dataclass(frozen=True)
class Paint:
    fill: str
    hatch: str = ""

    @property
    def ink(self) -> str:
        """Black or white, whichever reads better on the fill."""
        red, green, blue = (int(self.fill[at : at + 2], 16) for at in (1, 3, 5))
        return "#111111" if 0.299 * red + 0.587 * green + 0.114 * blue > 125 else "#ffffff"


def nth_paint(index: int) -> Paint:
    return Paint(PALETTE[index % len(PALETTE)], HATCHES[index // len(PALETTE) % len(HATCHES)])


def clique_paints(instance: Instance) -> list[Paint]:
    """By clique number. Jobs without a clique are grey; past ten cliques, hatching tells them apart."""
    named = {clique: nth_paint(index) for index, clique in enumerate(instance.named_cliques)}
    by_number = {number: job.clique for number, job in zip(instance.arrays.clique.tolist(), instance.jobs, strict=True)}
    return [named[clique] if clique else Paint(NO_CLIQUE) for clique in by_number.values()]


def literal(text: str) -> str:
    """Users' text for Plotly, which would otherwise act on tags, `%{...}` and `$...$`."""
    escaped = html.escape(text, quote=False)
    return escaped.replace("%", "&#37;").replace("$", "&#36;").replace("\n", " ")


def marker(paints: list[Paint], **more: Any) -> dict[str, Any]:
    """Plotly's marker for bars with these paints."""
    hatching: dict[str, Any] = {
        "shape": [paint.hatch for paint in paints],
        "fillmode": "overlay",
        "fgopacity": 0.3,
        "size": 9,
    }
    colours = [paint.fill for paint in paints]
    return {
        "color": colours[0] if len(set(colours)) == 1 else colours,
        "line": {"color": "#33383f", "width": 0.7},
        **({"pattern": hatching} if any(hatching["shape"]) else {}),
        **more,
    }


def styled(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 34, "b": 10},
        font={"size": 14},
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 14}},
        hoverlabel={"align": "left"},
    )
    axis = {"automargin": True, "tickfont": {"size": 14}, "title_font": {"size": 14}}
    return figure.update_xaxes(**axis).update_yaxes(**axis).update_layout(**layout)
