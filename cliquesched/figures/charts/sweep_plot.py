"""This module plots a parameter sweep: a point for each instance, and lines through the medians.

The three subplots show how much the cliques raise the optimum, the gap of the position LP, and the
running time.
"""

import statistics
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import BLUE, GREY, ORANGE
from cliquesched.experiments.sweeps import Measurement, Sweep
from cliquesched.figures.charts.look import TWO_LINE_TITLE_MARGIN, apply_style

HEIGHT = 410
# Plotly's buttons stand in the bottom margin.
BOTTOM_MARGIN = 115
# The points of one parameter value are spread over this share of the smallest distance between
# two values, so that each can be clicked even if their heights are equal.
SEED_SPREAD = 0.3
TITLES = ["Price of<br>cliques (%)", "Position<br>LP gap (%)", "Running<br>time (s)"]
TIME_COLUMN = 3


class _Series(NamedTuple):
    """This says how to plot one attribute of `Measurement`. `column` counts subplots from 1."""

    attribute: str
    column: int
    legend_entry: str = ""
    colour: str = BLUE
    symbol: str = "circle"
    dash: str = "solid"


_SERIES = (
    _Series("price_percent", 1),
    _Series("lp_gap_percent", 2),
    _Series("seconds", TIME_COLUMN, "with cliques"),
    _Series("seconds_without_cliques", TIME_COLUMN, "without cliques", ORANGE, "diamond", "dash"),
)


def _draw_medians(series: _Series, sweep: Sweep, measurements: Sequence[Measurement]) -> go.Scatter:
    medians = {}
    for value in sorted(sweep.values):
        heights = [
            getattr(measurement, series.attribute)
            for measurement in measurements
            if measurement.value == value
        ]
        if heights:
            medians[value] = statistics.median(heights)
    return go.Scatter(
        x=list(medians),
        y=list(medians.values()),
        mode="lines",
        line={"color": series.colour, "width": 2, "dash": series.dash},
        hoverinfo="skip",
        showlegend=False,
    )


def _draw_points(series: _Series, sweep: Sweep, measurements: Sequence[Measurement]) -> go.Scatter:
    distances = [right - left for left, right in pairwise(sorted(sweep.values))]
    spread = SEED_SPREAD * min(distances, default=1)
    x = []
    y = []
    hover_texts = []
    for measurement in measurements:
        offset = (sweep.seeds.index(measurement.seed) + 0.5) / len(sweep.seeds) - 0.5
        height = getattr(measurement, series.attribute)
        x.append(measurement.value + spread * offset)
        y.append(height)
        hover_texts.append(
            f"{sweep.parameter} {measurement.value}, seed {measurement.seed}: {height:.4g}"
        )
    return go.Scatter(
        x=x,
        y=y,
        customdata=[[measurement.value, measurement.seed] for measurement in measurements],
        mode="markers",
        marker={"color": series.colour, "size": 9, "symbol": series.symbol, "opacity": 0.8},
        name=series.legend_entry,
        showlegend=bool(series.legend_entry),
        hovertext=hover_texts,
        hoverinfo="text",
    )


def plot_sweep(sweep: Sweep, measurements: Sequence[Measurement]) -> go.Figure:
    """Plot the measurements made so far.

    The custom data of a point are its parameter value and its seed, which tell the page which
    instance was clicked.
    """
    figure = make_subplots(cols=len(TITLES), subplot_titles=TITLES, horizontal_spacing=0.07)
    for series in _SERIES:
        subplot = {"row": 1, "col": series.column}
        known = [
            measurement
            for measurement in measurements
            if getattr(measurement, series.attribute) is not None
        ]
        figure.add_trace(_draw_medians(series, sweep, known), **subplot)
        points = _draw_points(series, sweep, known)
        figure.add_trace(points, **subplot)
        if series.column != TIME_COLUMN:
            top = max(points.y, default=0) or 1
            figure.update_yaxes(range=[-0.05 * top, 1.08 * top], **subplot)
        if not known:
            figure.add_annotation(
                text="no values",
                x=statistics.mean(sweep.values),
                y=0.5,
                showarrow=False,
                font={"color": GREY},
                **subplot,
            )
    figure.update_xaxes(title=sweep.parameter, tickformat=",d", tickangle=0)
    figure.update_yaxes(rangemode="tozero", row=1, col=TIME_COLUMN)
    return apply_style(
        figure,
        HEIGHT,
        legend={"x": 1, "xanchor": "right", "y": -0.2, "yref": "paper"},
        dragmode=False,
        margin_t=TWO_LINE_TITLE_MARGIN,
        margin_b=BOTTOM_MARGIN,
    )
