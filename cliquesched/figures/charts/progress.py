"""Best cost and lower bound over the time of a run."""

from collections.abc import Sequence

import plotly.graph_objects as go

from cliquesched.drawing.theme import BLUE, ORANGE
from cliquesched.figures.charts.look import styled
from cliquesched.model.result import Progress


def progress_plot(history: Sequence[Progress], seconds: float) -> go.Figure:
    """The optimum lies between the two lines; where they meet, it is proved."""
    lines = {
        "best cost": (
            [(at.seconds, float(at.cost)) for at in history if at.cost is not None],
            BLUE,
            "solid",
        ),
        "lower bound": (
            [(at.seconds, float(at.bound)) for at in history if at.bound],
            ORANGE,
            "dash",
        ),
    }
    figure = go.Figure()
    for name, (points, colour, dash) in lines.items():
        if points:
            x, y = zip(*points, (max(seconds, points[-1][0]), points[-1][1]), strict=True)
            line = {"shape": "hv", "color": colour, "dash": dash, "width": 3}
            figure.add_scatter(
                x=x, y=y, name=name, mode="lines+markers", line=line, showlegend=True
            )
    styled(figure, 280, xaxis={"title": "seconds", "rangemode": "tozero"}, yaxis={"title": "cost"})
    if history and history[-1].cost and history[-1].bound:
        # The first, rough values would flatten everything of interest.
        low, high = float(history[-1].bound), float(history[-1].cost)
        room = max(2 * (high - low), 0.02 * high)
        figure.update_yaxes(range=[max(0, low - room), high + room])
    return figure
