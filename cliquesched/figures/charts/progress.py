"""This module plots the best cost and the lower bound over the time of a run."""

from collections.abc import Sequence

import plotly.graph_objects as go

from cliquesched.drawing.theme import BLUE, ORANGE
from cliquesched.figures.charts.look import apply_style
from cliquesched.model.result import Progress

HEIGHT = 280


def _add_step_line(
    figure: go.Figure,
    points: Sequence[tuple[float, float]],
    seconds: float,
    name: str,
    colour: str,
    dash: str,
) -> None:
    """Add a step function through the (time, value) points, and continue it up to `seconds`."""
    if not points:
        return
    last_time, last_value = points[-1]
    end_point = (max(seconds, last_time), last_value)
    times, values = zip(*points, end_point, strict=True)
    figure.add_scatter(
        x=times,
        y=values,
        name=name,
        mode="lines+markers",
        line={"shape": "hv", "color": colour, "dash": dash, "width": 3},
        showlegend=True,
    )


def plot_progress(history: Sequence[Progress], seconds: float) -> go.Figure:
    """Plot the history of a run that has lasted `seconds`.

    The optimum lies between the two lines, so the best cost is proved optimal where they meet.
    """
    costs = [(entry.seconds, float(entry.cost)) for entry in history if entry.cost is not None]
    bounds = [(entry.seconds, float(entry.bound)) for entry in history if entry.bound]
    figure = go.Figure()
    _add_step_line(figure, costs, seconds, "best cost", BLUE, "solid")
    _add_step_line(figure, bounds, seconds, "lower bound", ORANGE, "dash")
    apply_style(
        figure, HEIGHT, xaxis={"title": "seconds", "rangemode": "tozero"}, yaxis={"title": "cost"}
    )
    if history and history[-1].cost and history[-1].bound:
        # Zoom in on the final gap, since the first, rough values would flatten all later ones.
        lower_bound = float(history[-1].bound)
        upper_bound = float(history[-1].cost)
        margin = max(2 * (upper_bound - lower_bound), 0.02 * upper_bound)
        figure.update_yaxes(range=[max(0, lower_bound - margin), upper_bound + margin])
    return figure
