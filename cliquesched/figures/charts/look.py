"""This module holds the style that all Plotly charts share, and escapes users' text for them."""

import html
from typing import Any

import plotly.graph_objects as go

from cliquesched.drawing.theme import Paint

FONT_SIZE = 14
OUTLINE_COLOUR = "#33383f"
# A subplot's title of two lines needs this top margin.
TWO_LINE_TITLE_MARGIN = 52
# One text shadow is too faint to hide the hatching, so it is painted this many times.
_GLOW_REPEATS = 4


def escape_text(text: str) -> str:
    """Escape a user's text, in which Plotly would otherwise act on tags, `%{...}` and `$...$`."""
    escaped = html.escape(text, quote=False)
    return escaped.replace("%", "&#37;").replace("$", "&#36;").replace("\n", " ")


def bar_marker(paints: list[Paint]) -> dict[str, Any]:
    """Return Plotly's `marker` for a trace of bars, given the paint of each bar."""
    colours = [paint.fill for paint in paints]
    marker: dict[str, Any] = {
        "color": colours[0] if len(set(colours)) == 1 else colours,
        "line": {"color": OUTLINE_COLOUR, "width": 0.7},
    }
    hatches = [paint.hatch for paint in paints]
    if any(hatches):
        marker["pattern"] = {
            "shape": hatches,
            "fillmode": "overlay",
            "fgcolor": "#000000",
            "fgopacity": 0.25,
            "solidity": 0.15,
            "size": 8,
        }
    return marker


def _glow(paint: Paint) -> str:
    """Return a CSS text shadow in the bar's colour, which hides the hatching behind a label."""
    if not paint.hatch:
        return "none"
    return ", ".join([f"0 0 3px {paint.fill}"] * _GLOW_REPEATS)


def label_font(paints: list[Paint], size: int) -> dict[str, Any]:
    """Return Plotly's `textfont` for the labels inside bars, given the paint of each bar."""
    return {
        "color": [paint.ink for paint in paints],
        "size": size,
        "shadow": [_glow(paint) for paint in paints],
    }


def apply_style(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    """Give the figure the shared style and then the settings in `layout`, and return it."""
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 34, "b": 10},
        font={"size": FONT_SIZE},
        # The legend is anchored to the container. If it were anchored to the plot's edge, it
        # would stay over the plot after losing a line in a window that grows.
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yref": "container",
            "yanchor": "top",
            "font": {"size": FONT_SIZE},
        },
        hoverlabel={"align": "left"},
    )
    axis = {"automargin": True, "tickfont": {"size": FONT_SIZE}, "title_font": {"size": FONT_SIZE}}
    figure.update_xaxes(**axis)
    figure.update_yaxes(**axis)
    return figure.update_layout(**layout)
