"""This module draws the two-dimensional Gantt chart, whose area is the cost of a schedule.

For each machine, it plots the total weight of the unfinished jobs over time. A job is a rectangle
whose width is its processing time, and whose height is the weight of the job and of all later jobs
on its machine. The areas of these rectangles add up to Σ wjCj.

A "row" is an index into the schedule's arrays, which list the jobs machine by machine.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.drawing.theme import MAX_BARS, clique_paints
from cliquesched.figures.charts.gantt import cost_factor, hover_text, machine_labels, makespan
from cliquesched.figures.charts.look import (
    FONT_SIZE,
    OUTLINE_COLOUR,
    TWO_LINE_TITLE_MARGIN,
    apply_style,
    bar_marker,
    escape_text,
    label_font,
)
from cliquesched.model.numbers import Number, format_number
from cliquesched.model.schedule import Schedule

# The views show at most this many machines side by side.
MAX_MACHINES = 4
HEIGHT = 315
BOTTOM_MARGIN = 95
# An axis that counts up to this many jobs has a tick at every integer, and none in between.
MAX_INTEGER_TICKS = 10


def linear_part(schedule: Schedule) -> Number:
    """Return ½ Σ pj·wj, the part of the cost that each job causes regardless of the others."""
    arrays = schedule.instance.arrays
    processing_times = schedule.end - schedule.start
    total = int((arrays.weights[schedule.job] * processing_times).sum())
    return arrays.real_cost(Fraction(total, 2))


def _draw_rectangles(schedule: Schedule, rows: Sequence[int], with_labels: bool) -> go.Bar:
    """Return the rectangles of these rows. A label states the height times the width."""
    arrays = schedule.instance.arrays
    paint_of_clique = clique_paints(schedule.instance)
    paints = [paint_of_clique[arrays.clique[schedule.job[row]]] for row in rows]
    processing_times = [arrays.real_time(schedule.end[row] - schedule.start[row]) for row in rows]
    labels = [
        f"{cost_factor(schedule, row)}×{format_number(processing_time)}"
        for row, processing_time in zip(rows, processing_times, strict=True)
    ]
    return go.Bar(
        x=[float(arrays.real_time(schedule.start[row])) for row in rows],
        y=[float(int(schedule.waiting_weight[row]) * arrays.weight_unit) for row in rows],
        width=[float(processing_time) for processing_time in processing_times],
        offset=0,
        marker=bar_marker(paints),
        text=labels if with_labels else None,
        textposition="inside",
        insidetextanchor="middle",
        textfont=label_font(paints, FONT_SIZE),
        hovertext=[hover_text(schedule, row) for row in rows],
        hoverinfo="text",
        showlegend=False,
    )


def _draw_triangles(schedule: Schedule, rows: Sequence[int]) -> go.Scatter:
    """Return a hatched triangle of area ½ pj·wj in the top right corner of each rectangle."""
    arrays = schedule.instance.arrays
    # Plotly ends a polygon at None.
    x: list[float | None] = []
    y: list[float | None] = []
    for row in rows:
        start = float(arrays.real_time(schedule.start[row]))
        end = float(arrays.real_time(schedule.end[row]))
        weight_before = int(schedule.waiting_weight[row])
        weight_after = weight_before - int(arrays.weights[schedule.job[row]])
        top = float(weight_before * arrays.weight_unit)
        bottom = float(weight_after * arrays.weight_unit)
        x += [start, end, end, start, None]
        y += [top, top, bottom, top, None]
    return go.Scatter(
        x=x,
        y=y,
        mode="lines",
        fill="toself",
        fillpattern={
            "shape": "x",
            "size": 5,
            "fgcolor": OUTLINE_COLOUR,
            "bgcolor": "rgba(255,255,255,0.65)",
        },
        line={"color": OUTLINE_COLOUR, "width": 1.2},
        hoverinfo="skip",
        showlegend=False,
    )


def plot_cost_area(schedule: Schedule, machines: Sequence[int], split: bool = False) -> go.Figure:
    """Plot the cost of each of these machines as an area, in subplots side by side.

    With `split`, hatched triangles mark off the linear part of the paper's objective from the
    quadratic part. The machines share `MAX_BARS` rectangles equally, and later jobs are left out.
    """
    arrays = schedule.instance.arrays
    rows_by_machine = [np.flatnonzero(schedule.machine == machine) for machine in machines]
    labels = machine_labels(schedule.instance, machines)
    titles = []
    for label, rows in zip(labels, rows_by_machine, strict=True):
        cost = arrays.real_cost((arrays.weights[schedule.job[rows]] * schedule.end[rows]).sum())
        titles.append(f"{escape_text(label)}<br>area {format_number(cost)}")
    figure = make_subplots(
        cols=len(machines), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.05
    )

    time_range = [0, (makespan(schedule) or 1) * 1.02]
    for column, rows in enumerate(rows_by_machine, start=1):
        drawn_rows = rows[: MAX_BARS // len(machines)].tolist()
        rectangles = _draw_rectangles(schedule, drawn_rows, with_labels=not split)
        figure.add_trace(rectangles, row=1, col=column)
        if split:
            figure.add_trace(_draw_triangles(schedule, drawn_rows), row=1, col=column)
        is_complete = len(drawn_rows) == len(rows)
        title = "time" if is_complete else f"time (first {len(drawn_rows):,} jobs)"
        figure.update_xaxes(title=title, range=time_range, row=1, col=column)

    has_unit_weights = not arrays.weighted and arrays.weight_unit == 1
    y_title = "jobs waiting" if has_unit_weights else "weight waiting"
    figure.update_yaxes(title=y_title, row=1, col=1)
    if has_unit_weights and schedule.waiting_weight.max(initial=0) <= MAX_INTEGER_TICKS:
        figure.update_yaxes(dtick=1)
    return apply_style(
        figure,
        HEIGHT,
        margin_t=TWO_LINE_TITLE_MARGIN,
        margin_b=BOTTOM_MARGIN,
        barmode="overlay",
        uniformtext={"minsize": FONT_SIZE, "mode": "hide"},
    )
