"""This module plots the optimal cost against the processing time of one job, for the workbench."""

from collections.abc import Mapping

import plotly.graph_objects as go

from cliquesched.drawing.theme import BLUE, ORANGE
from cliquesched.figures.charts.look import apply_style
from cliquesched.model.numbers import Number, format_number
from cliquesched.workbench.what_if import Outcome

HEIGHT = 280


def plot_optimum_by_processing_time(
    outcomes: Mapping[Number, Outcome], current_time: Number, axis_title: str
) -> go.Figure:
    """Plot the outcome for each processing time, and highlight the job's `current_time`.

    A cost that is not proved optimal has a hollow marker, and an error bar down to its lower
    bound. Outcomes without a schedule are left out.
    """
    feasible = {time: outcome for time, outcome in outcomes.items() if outcome.cost is not None}
    costs = [float(outcome.cost or 0) for outcome in feasible.values()]
    lower_bounds = [float(outcome.bound or 0) for outcome in feasible.values()]
    gaps = [cost - bound for cost, bound in zip(costs, lower_bounds, strict=True)]
    colours = [ORANGE if time == current_time else BLUE for time in feasible]
    symbols = ["circle" if outcome.proved else "circle-open" for outcome in feasible.values()]
    hover_texts = [
        f"length {format_number(time)}: optimum {outcome}" for time, outcome in feasible.items()
    ]

    figure = go.Figure()
    figure.add_scatter(
        x=[float(time) for time in feasible],
        y=costs,
        mode="lines+markers",
        line={"color": BLUE, "dash": "dot"},
        marker={"size": 11, "color": colours, "symbol": symbols},
        error_y={
            "array": [0] * len(gaps),
            "arrayminus": gaps,
            "symmetric": False,
            "visible": any(gaps),
        },
        hovertext=hover_texts,
        hoverinfo="text",
    )
    if current_time in feasible:
        current_cost = float(feasible[current_time].cost or 0)
        figure.add_annotation(
            x=float(current_time), y=current_cost, text="now", showarrow=False, yshift=18
        )
    return apply_style(
        figure, HEIGHT, xaxis_title=axis_title, yaxis_title="optimum", showlegend=False
    )
