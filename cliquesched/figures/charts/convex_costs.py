"""The convex functions g_k of the configuration program, with the values that a schedule takes."""

import math

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.charts.look import literal, styled
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule


def convex_plot(schedule: Schedule, formulation: NFoldFormulation) -> go.Figure:
    """For each clique, g_k with a mark at y[k,l] for each layer l. The marks' heights add up to the cost."""
    instance, nfold, real = schedule.instance, formulation.nfold, formulation.arrays.real_cost
    values, names = formulation.encode(schedule), ShortNames(instance.clique_names)
    paints, b = clique_paints(instance), formulation.arrays.b
    terms = [
        [column for column in nfold.convex if nfold.variables[column].indices[0] == k]
        for k in range(b)
    ]
    totals = [
        shown(real(sum(nfold.convex[c](int(values[c])) for c in columns))) for columns in terms
    ]
    titles = [
        f"{literal(names.fitted(name, 14))}<br>Σ g(y) = {total}"
        for name, total in zip(instance.clique_names, totals, strict=True)
    ]
    figure = make_subplots(
        cols=b, shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.03
    )
    top = 0.0
    for k, columns in enumerate(terms):
        g, size, at = (
            nfold.convex[columns[0]],
            int(nfold.upper[columns[0]]),
            {"row": 1, "col": k + 1},
        )
        heights, ys = [float(real(g(y))) for y in range(size + 1)], values[columns]
        line = {"color": paints[k].fill, "width": 3}
        figure.add_scatter(
            y=heights,
            name="g",
            mode="lines",
            line=line,
            hovertemplate="g(%{x}) = %{y}<extra></extra>",
            **at,
        )
        marked = np.unique(ys).tolist()
        texts = ["ℓ = " + ", ".join(map(str, np.flatnonzero(ys == y) + 1)) for y in marked]
        figure.add_scatter(
            x=marked,
            y=[heights[y] for y in marked],
            mode="markers+text",
            name="layers",
            text=texts,
            textposition=["top left" if y else "bottom right" for y in marked],
            marker={
                "size": 13,
                "color": paints[k].fill,
                "line": {"color": "#33383f", "width": 1.5},
            },
            hovertext=[
                f"{text}: y = {y}, g(y) = {shown(real(g(y)))}"
                for text, y in zip(texts, marked, strict=True)
            ],
            hoverinfo="text",
            cliponaxis=False,
            **at,
        )
        figure.update_xaxes(title="y", dtick=math.ceil(size / 6), **at)
        top = max(top, heights[-1])
    figure.update_yaxes(range=[-0.25 * top, 1.25 * top or 1]).update_yaxes(
        title="g(y)", row=1, col=1
    )
    return styled(figure, 270, showlegend=False, margin_t=52)
