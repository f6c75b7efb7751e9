"""The two-dimensional Gantt chart: weight still waiting, over time. Its area is the cost."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import MAX_BARS, clique_paints
from cliquesched.figures.charts.gantt import cost_factor, hover_text, machine_labels, makespan
from cliquesched.figures.charts.look import label_font, literal, marker, styled
from cliquesched.model.numbers import Number, shown
from cliquesched.model.schedule import Schedule

MAX_MACHINES = 4


def linear_part(schedule: Schedule) -> Number:
    """½ Σ p·w, the part of the cost that does not depend on which jobs meet."""
    arrays = schedule.instance.arrays
    return arrays.real_cost(
        Fraction(int((arrays.weights[schedule.job] * (schedule.end - schedule.start)).sum()), 2)
    )


def _triangles(schedule: Schedule, rows: Sequence[int]) -> go.Scatter:
    """Above the slope −ρ across each job, as if its weight drained away while it ran."""
    arrays = schedule.instance.arrays
    x: list[float | None] = []
    y: list[float | None] = []
    for row in rows:
        start, end = (float(arrays.real_time(time[row])) for time in (schedule.start, schedule.end))
        top = int(schedule.waiting_weight[row])
        high, low = (
            float(weight * arrays.weight_unit)
            for weight in (top, top - int(arrays.weights[schedule.job[row]]))
        )
        x += [start, end, end, start, None]
        y += [high, high, low, high, None]
    hatching = {"shape": "x", "size": 5, "fgcolor": "#33383f", "bgcolor": "rgba(255,255,255,0.65)"}
    line = {"color": "#33383f", "width": 1.2}
    return go.Scatter(
        x=x,
        y=y,
        mode="lines",
        fill="toself",
        fillpattern=hatching,
        line=line,
        hoverinfo="skip",
        showlegend=False,
    )


def cost_area(schedule: Schedule, machines: Sequence[int], split: bool = False) -> go.Figure:
    """A job is a rectangle: as wide as it is long, as high as the weight that waits for it.

    `split` marks off the linear part of the paper's objective from the quadratic part.
    """
    instance, arrays = schedule.instance, schedule.instance.arrays
    paints = clique_paints(instance)
    rows_of = [np.flatnonzero(schedule.machine == machine) for machine in machines]
    costs = [
        arrays.real_cost((arrays.weights[schedule.job[rows]] * schedule.end[rows]).sum())
        for rows in rows_of
    ]
    labels = machine_labels(instance, machines)
    titles = [
        f"{literal(label)}<br>area {shown(cost)}" for label, cost in zip(labels, costs, strict=True)
    ]
    figure = make_subplots(
        cols=len(machines), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.05
    )
    for column, all_rows in enumerate(rows_of, start=1):
        rows = all_rows[: MAX_BARS // len(machines)].tolist()
        own = [paints[arrays.clique[schedule.job[row]]] for row in rows]
        lengths = [arrays.real_time(schedule.end[row] - schedule.start[row]) for row in rows]
        products = [
            f"{cost_factor(schedule, row)}×{shown(length)}"
            for row, length in zip(rows, lengths, strict=True)
        ]
        figure.add_bar(
            x=[float(arrays.real_time(schedule.start[row])) for row in rows],
            y=[float(int(schedule.waiting_weight[row]) * arrays.weight_unit) for row in rows],
            width=list(map(float, lengths)),
            offset=0,
            marker=marker(own),
            text=None if split else products,
            textposition="inside",
            insidetextanchor="middle",
            textfont=label_font(own, 14),
            hovertext=[hover_text(schedule, row) for row in rows],
            hoverinfo="text",
            showlegend=False,
            row=1,
            col=column,
        )
        if split:
            figure.add_trace(_triangles(schedule, rows), row=1, col=column)
        title = "time" if len(rows) == len(all_rows) else f"time (first {len(rows):,} jobs)"
        figure.update_xaxes(
            title=title, range=[0, (makespan(schedule) or 1) * 1.02], row=1, col=column
        )
    unit_weights = not arrays.weighted and arrays.weight_unit == 1
    figure.update_yaxes(title="jobs waiting" if unit_weights else "weight waiting", row=1, col=1)
    if unit_weights and schedule.waiting_weight.max(initial=0) <= 10:
        figure.update_yaxes(dtick=1)
    return styled(
        figure,
        315,
        margin_t=52,
        margin_b=95,
        barmode="overlay",
        uniformtext={"minsize": 14, "mode": "hide"},
    )
