"""The optimum against one job's length."""

from collections.abc import Mapping

import plotly.graph_objects as go

from cliquesched.drawing.theme import BLUE, ORANGE
from cliquesched.figures.charts.look import styled
from cliquesched.model.numbers import Number, shown
from cliquesched.workbench.what_if import Outcome


def length_plot(outcomes: Mapping[Number, Outcome], now: Number, axis_title: str) -> go.Figure:
    """An unproved point is hollow, with a bar down to its lower bound."""
    points = {length: outcome for length, outcome in outcomes.items() if outcome.cost is not None}
    costs, bounds = ([float(outcome[part] or 0) for outcome in points.values()] for part in (0, 1))
    gaps = [cost - bound for cost, bound in zip(costs, bounds, strict=True)]
    figure = go.Figure()
    figure.add_scatter(
        x=list(map(float, points)),
        y=costs,
        mode="lines+markers",
        line={"color": BLUE, "dash": "dot"},
        marker={
            "size": 11,
            "color": [ORANGE if length == now else BLUE for length in points],
            "symbol": [
                "circle" if outcome.proved else "circle-open" for outcome in points.values()
            ],
        },
        error_y={
            "array": [0] * len(gaps),
            "arrayminus": gaps,
            "symmetric": False,
            "visible": any(gaps),
        },
        hovertext=[
            f"length {shown(length)}: optimum {outcome}" for length, outcome in points.items()
        ],
        hoverinfo="text",
    )
    if now in points:
        figure.add_annotation(
            x=float(now), y=float(points[now].cost or 0), text="now", showarrow=False, yshift=18
        )
    return styled(figure, 280, xaxis_title=axis_title, yaxis_title="optimum", showlegend=False)
