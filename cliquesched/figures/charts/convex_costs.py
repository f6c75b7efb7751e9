"""This module plots the objective of the configuration program, with one subplot for each clique.

The variable y[k,l] counts the slots of clique k in the layers 1 to l, and the convex function
g_k(y) is the sum of the y shortest processing times in that clique. The objective is the sum of
g_k(y[k,l]) over all cliques and layers.
"""

import math

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.charts.look import (
    OUTLINE_COLOUR,
    TWO_LINE_TITLE_MARGIN,
    apply_style,
    escape_text,
)
from cliquesched.model.arrays import Array
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.schedule import Schedule

HEIGHT = 270
MAX_NAME_LENGTH = 14
MAX_TICK_INTERVALS = 6


def _add_clique(
    figure: go.Figure, column: int, g: list[Number], layer_values: Array, colour: str
) -> None:
    """Plot the values g[0], g[1], ... of one function, and mark each layer at its value of y."""
    heights = [float(value) for value in g]
    figure.add_scatter(
        y=heights,
        name="g",
        mode="lines",
        line={"color": colour, "width": 3},
        hovertemplate="g(%{x}) = %{y}<extra></extra>",
        row=1,
        col=column,
    )
    # Layers with the same value share a mark.
    marked_values = np.unique(layer_values).tolist()
    labels = []
    hover_texts = []
    for y in marked_values:
        layers = np.flatnonzero(layer_values == y) + 1
        label = "ℓ = " + ", ".join(map(str, layers))
        labels.append(label)
        hover_texts.append(f"{label}: y = {y}, g(y) = {format_number(g[y])}")
    figure.add_scatter(
        x=marked_values,
        y=[heights[y] for y in marked_values],
        mode="markers+text",
        name="layers",
        text=labels,
        textposition=["top left" if y else "bottom right" for y in marked_values],
        marker={"size": 13, "color": colour, "line": {"color": OUTLINE_COLOUR, "width": 1.5}},
        hovertext=hover_texts,
        hoverinfo="text",
        cliponaxis=False,
        row=1,
        col=column,
    )
    tick_step = math.ceil((len(g) - 1) / MAX_TICK_INTERVALS)
    figure.update_xaxes(title="y", dtick=tick_step, row=1, col=column)


def plot_convex_costs(schedule: Schedule, formulation: NFoldFormulation) -> go.Figure:
    """Plot each g_k, with a mark at the value that the schedule gives y[k,l] for each layer l.

    The heights of all layers' marks add up to the objective value.
    """
    instance = schedule.instance
    nfold = formulation.nfold
    real_cost = formulation.arrays.real_cost
    solution = formulation.encode(schedule)
    short_names = ShortNames(instance.clique_names)

    variables_by_clique = []
    titles = []
    for clique, name in enumerate(instance.clique_names):
        variables = [index for index in nfold.convex if nfold.variables[index].indices[0] == clique]
        variables_by_clique.append(variables)
        total = real_cost(sum(nfold.convex[index](int(solution[index])) for index in variables))
        short_name = escape_text(short_names.fitted(name, MAX_NAME_LENGTH))
        titles.append(f"{short_name}<br>Σ g(y) = {format_number(total)}")
    figure = make_subplots(
        cols=len(titles), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.03
    )

    paints = clique_paints(instance)
    top = 0.0
    for clique, variables in enumerate(variables_by_clique):
        # All variables of a clique have the same function and the same upper bound.
        function = nfold.convex[variables[0]]
        upper_bound = int(nfold.upper[variables[0]])
        g = [real_cost(function(y)) for y in range(upper_bound + 1)]
        _add_clique(figure, clique + 1, g, solution[variables], paints[clique].fill)
        top = max(top, float(g[-1]))
    # The margins make room for the labels of the marks.
    figure.update_yaxes(range=[-0.25 * top, 1.25 * top or 1])
    figure.update_yaxes(title="g(y)", row=1, col=1)
    return apply_style(figure, HEIGHT, showlegend=False, margin_t=TWO_LINE_TITLE_MARGIN)
