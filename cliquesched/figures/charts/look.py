"""One look for every Plotly chart."""

import html
from typing import Any

import plotly.graph_objects as go

from cliquesched.drawing.theme import Paint


def literal(text: str) -> str:
    """Users' text for Plotly, which would otherwise act on tags, `%{...}` and `$...$`."""
    escaped = html.escape(text, quote=False)
    return escaped.replace("%", "&#37;").replace("$", "&#36;").replace("\n", " ")


def marker(paints: list[Paint], **more: Any) -> dict[str, Any]:
    """Plotly's marker for bars with these paints."""
    hatching: dict[str, Any] = {
        "shape": [paint.hatch for paint in paints],
        "fillmode": "overlay",
        "fgcolor": "#000000",
        "fgopacity": 0.25,
        "solidity": 0.15,
        "size": 8,
    }
    colours = [paint.fill for paint in paints]
    return {
        "color": colours[0] if len(set(colours)) == 1 else colours,
        "line": {"color": "#33383f", "width": 0.7},
        **({"pattern": hatching} if any(hatching["shape"]) else {}),
        **more,
    }


def label_font(paints: list[Paint], size: int) -> dict[str, Any]:
    """A glow in the bar's own colour keeps the hatching from the words."""
    glows = [
        ", ".join([f"0 0 3px {paint.fill}"] * 4) if paint.hatch else "none" for paint in paints
    ]
    return {"color": [paint.ink for paint in paints], "size": size, "shadow": glows}


def styled(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    figure.update_layout(
        height=height,
        margin={"l": 10, "r": 10, "t": 34, "b": 10},
        font={"size": 14},
        # Tied to the plot's edge instead, a legend that loses a line as the window grows would stay over the plot.
        legend={
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yref": "container",
            "yanchor": "top",
            "font": {"size": 14},
        },
        hoverlabel={"align": "left"},
    )
    axis = {"automargin": True, "tickfont": {"size": 14}, "title_font": {"size": 14}}
    return figure.update_xaxes(**axis).update_yaxes(**axis).update_layout(**layout)
