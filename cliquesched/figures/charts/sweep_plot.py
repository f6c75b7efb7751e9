"""A sweep's measurements: one point an instance, and a line through the medians."""

import statistics
from collections.abc import Sequence
from itertools import pairwise

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import BLUE, GREY, ORANGE
from cliquesched.experiments.sweeps import Measurement, Sweep
from cliquesched.figures.charts.look import styled

# (field, column, legend entry, colour, symbol)
SERIES = (
    ("price_percent", 1, "", BLUE, "circle"),
    ("lp_gap_percent", 2, "", BLUE, "circle"),
    ("seconds", 3, "with cliques", BLUE, "circle"),
    ("seconds_without_cliques", 3, "without cliques", ORANGE, "diamond"),
)


def sweep_plot(sweep: Sweep, measurements: Sequence[Measurement]) -> go.Figure:
    """A point's custom data is its value and seed."""
    titles = ["Price of<br>cliques (%)", "Position<br>LP gap (%)", "Running<br>time (s)"]
    figure = make_subplots(cols=3, subplot_titles=titles, horizontal_spacing=0.07)
    values = sorted(sweep.values)
    width = 0.3 * min((b - a for a, b in pairwise(values)), default=1)
    for name, column, legend, colour, symbol in SERIES:
        known, at = (
            [one for one in measurements if getattr(one, name) is not None],
            {"row": 1, "col": column},
        )
        heights = [getattr(one, name) for one in known]
        by_value = {
            value: [getattr(one, name) for one in known if one.value == value] for value in values
        }
        medians = {value: statistics.median(found) for value, found in by_value.items() if found}
        line = {"color": colour, "width": 2, "dash": "solid" if symbol == "circle" else "dash"}
        figure.add_scatter(
            x=list(medians),
            y=list(medians.values()),
            mode="lines",
            line=line,
            hoverinfo="skip",
            showlegend=False,
            **at,
        )
        figure.add_scatter(
            # Seeds stand side by side, so that equal values can each be clicked.
            x=[
                one.value + width * ((sweep.seeds.index(one.seed) + 0.5) / len(sweep.seeds) - 0.5)
                for one in known
            ],
            y=heights,
            customdata=[[one.value, one.seed] for one in known],
            mode="markers",
            marker={"color": colour, "size": 9, "symbol": symbol, "opacity": 0.8},
            name=legend,
            showlegend=bool(legend),
            hovertext=[
                f"{sweep.parameter} {one.value}, seed {one.seed}: {getattr(one, name):.4g}"
                for one in known
            ],
            hoverinfo="text",
            **at,
        )
        if column < 3:
            top = max(heights, default=0) or 1
            figure.update_yaxes(range=[-0.05 * top, 1.08 * top], **at)
        if not known:
            figure.add_annotation(
                text="no values",
                x=statistics.mean(values),
                y=0.5,
                showarrow=False,
                font={"color": GREY},
                **at,
            )
    figure.update_xaxes(title=sweep.parameter, tickformat=",d", tickangle=0)
    figure.update_yaxes(rangemode="tozero", row=1, col=3)
    legend_place = {"x": 1, "xanchor": "right", "y": -0.2, "yref": "paper"}
    # Plotly's buttons stand in the bottom margin.
    return styled(figure, 410, legend=legend_place, dragmode=False, margin_t=52, margin_b=115)
