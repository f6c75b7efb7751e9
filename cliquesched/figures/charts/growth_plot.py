"""States a brick and time against the number of machines, beside Algorithm 3's multisets."""

from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import BLUE, GREEN, ORANGE
from cliquesched.experiments.growth import GrowthPoint
from cliquesched.figures.charts.look import styled


def _label(value: float) -> str:
    digits, _, exponent = f"{value:.3g}".partition("e")
    return f"{digits}×10<sup>{int(exponent)}</sup>" if exponent else digits


def growth_plot(points: Sequence[GrowthPoint]) -> go.Figure:
    """A run without a proof has a hollow mark."""
    figure, machines = (
        make_subplots(cols=2, horizontal_spacing=0.2),
        [point.machines for point in points],
    )
    symbols = ["circle" if point.is_proved else "circle-open" for point in points]
    curves = (
        ("Algorithm 3: multisets", [float(point.multisets) for point in points], ORANGE, "dash", 1),
        (
            "Augmentation: most states at one brick",
            [point.most_states for point in points],
            BLUE,
            "solid",
            1,
        ),
        ("Augmentation: seconds", [point.seconds for point in points], GREEN, "dot", 2),
    )
    for name, values, colour, dash, column in curves:
        figure.add_scatter(
            x=machines,
            y=values,
            name=name,
            line={"color": colour, "width": 3, "dash": dash},
            marker={"size": 10, "symbol": symbols},
            mode="lines+markers+text",
            # More labels would lie on the curves, and on a phone on each other.
            text=[_label(value) if at == len(values) else "" for at, value in enumerate(values, 1)],
            textposition="top left",
            cliponaxis=False,
            hovertemplate="%{x} machines: %{y:.3~g}<extra></extra>",
            row=1,
            col=column,
        )
    figure.update_xaxes(title="machines m,<br>at b = 3 cliques")
    figure.update_yaxes(type="log", title="count", exponentformat="power", col=1)
    return styled(
        figure.update_yaxes(title="seconds", rangemode="tozero", col=2), 440, margin_b=115
    )
