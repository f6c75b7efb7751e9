"""The two-dimensional Gantt chart: weight still waiting, over time. Its area is the cost."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from cliquesched.figures.gantt import cost_factor, hover_text, makespan
from cliquesched.figures.theme import MOST_BARS, clique_paints, literal, marker, styled
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

MOST_MACHINES = 4


def cost_area(schedule: Schedule, machines: Sequence[int]) -> go.Figure:
    """A job is a rectangle: as wide as it is long, as high as the weight that waits for it."""
    instance, arrays = schedule.instance, schedule.instance.arrays
    paints = clique_paints(instance)
    rows_of = [np.flatnonzero(schedule.machine == machine) for machine in machines]
    costs = [arrays.real_cost((arrays.weights[schedule.job[rows]] * schedule.end[rows]).sum()) for rows in rows_of]
    titles = [
        f"{literal(instance.machines[i], 16)}: area {shown(cost)}" for i, cost in zip(machines, costs, strict=True)
    ]
    figure = make_subplots(cols=len(machines), shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.025)
    for column, all_rows in enumerate(rows_of, start=1):
        rows = all_rows[: MOST_BARS // len(machines)].tolist()
        own = [paints[arrays.clique[schedule.job[row]]] for row in rows]
        lengths = [arrays.real_time(schedule.end[row] - schedule.start[row]) for row in rows]
        figure.add_bar(
            x=[float(arrays.real_time(schedule.start[row])) for row in rows],
            y=[float(int(schedule.waiting_weight[row]) * arrays.weight_unit) for row in rows],
            width=list(map(float, lengths)),
            offset=0,
            marker=marker(own),
            text=[f"{cost_factor(schedule, row)}×{shown(length)}" for row, length in zip(rows, lengths, strict=True)],
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": [paint.ink for paint in own], "size": 14},
            hovertext=[hover_text(schedule, row) for row in rows],
            hoverinfo="text",
            showlegend=False,
            row=1,
            col=column,
        )
        title = "time" if len(rows) == len(all_rows) else f"time (first {len(rows):,} jobs)"
        figure.update_xaxes(title=title, range=[0, (makespan(schedule) or 1) * 1.02], row=1, col=column)
    unit_weights = not arrays.weighted and arrays.weight_unit == 1
    figure.update_yaxes(title="jobs waiting" if unit_weights else "weight waiting", row=1, col=1)
    if unit_weights and schedule.waiting_weight.max(initial=0) <= 10:
        figure.update_yaxes(dtick=1)
    return styled(figure, 300, barmode="overlay", uniformtext={"minsize": 11, "mode": "hide"})
