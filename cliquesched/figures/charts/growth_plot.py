"""This module plots how the work of n-fold augmentation grows with the number of machines.

The left subplot compares the largest number of states at one brick with the number of multisets
that Algorithm 3 would enumerate. The right subplot shows the running time.
"""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import BLUE, GREEN, ORANGE
from cliquesched.experiments.growth import GrowthPoint
from cliquesched.figures.charts.look import apply_style

HEIGHT = 440
BOTTOM_MARGIN = 115


class _Curve(NamedTuple):
    """This is one line of the plot. `column` is its subplot, counted from 1."""

    name: str
    values: Sequence[float]
    colour: str
    dash: str
    column: int


def _format_value(value: float) -> str:
    """Return three significant digits as Plotly markup, with a power of ten where needed."""
    digits, _, exponent = f"{value:.3g}".partition("e")
    return f"{digits}×10<sup>{int(exponent)}</sup>" if exponent else digits


def plot_growth(points: Sequence[GrowthPoint]) -> go.Figure:
    """Plot the measurements. A run that did not prove optimality gets hollow markers."""
    multisets = [float(point.multisets) for point in points]
    states = [point.max_states for point in points]
    seconds = [point.seconds for point in points]
    curves = [
        _Curve("Algorithm 3: multisets", multisets, ORANGE, "dash", column=1),
        _Curve("Augmentation: most states at one brick", states, BLUE, "solid", column=1),
        _Curve("Augmentation: seconds", seconds, GREEN, "dot", column=2),
    ]
    symbols = ["circle" if point.is_proved else "circle-open" for point in points]
    figure = make_subplots(cols=2, horizontal_spacing=0.2)
    for curve in curves:
        # Only the last point is labelled. More labels would lie on the curves, and on a phone
        # they would overlap each other.
        labels = [""] * len(points)
        if points:
            labels[-1] = _format_value(curve.values[-1])
        figure.add_scatter(
            x=[point.machines for point in points],
            y=curve.values,
            name=curve.name,
            line={"color": curve.colour, "width": 3, "dash": curve.dash},
            marker={"size": 10, "symbol": symbols},
            mode="lines+markers+text",
            text=labels,
            textposition="top left",
            cliponaxis=False,
            hovertemplate="%{x} machines: %{y:.3~g}<extra></extra>",
            row=1,
            col=curve.column,
        )
    figure.update_xaxes(title="machines m,<br>at b = 3 cliques")
    figure.update_yaxes(type="log", title="count", exponentformat="power", col=1)
    figure.update_yaxes(title="seconds", rangemode="tozero", col=2)
    return apply_style(figure, HEIGHT, margin_b=BOTTOM_MARGIN)
