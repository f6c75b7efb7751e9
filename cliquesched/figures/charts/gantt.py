"""A schedule as a Gantt chart, coloured by clique."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.text import text_width
from cliquesched.drawing.theme import ALERT, GREY, MAX_BARS, MAX_IN_LEGEND, clique_paints
from cliquesched.figures.charts.look import label_font, literal, marker, styled
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

MAX_LABELLED, MAX_LABELLED_LARGE = 300, 60
LONGEST_NAME = 22
# Pixels that a chart can count on at 1366 × 768, alone or beside another. They only decide how much of a name to try.
FULL_WIDTH, HALF_WIDTH = 1070, 525
# Of a row. Left out, Plotly would make a trace's bars as high as the least gap between the rows that it uses.
BAR_HEIGHT = 0.8


def makespan(schedule: Schedule) -> float:
    return float(schedule.instance.arrays.real_time(schedule.end.max(initial=0)))


def cost_factor(schedule: Schedule, row: int) -> str:
    """How many times a row's length is paid for."""
    return shown(int(schedule.waiting_weight[row]) * schedule.instance.arrays.weight_unit)


def hover_text(schedule: Schedule, row: int) -> str:
    instance, real = schedule.instance, schedule.instance.arrays.real_time
    job, length = instance.jobs[schedule.job[row]], schedule.end[row] - schedule.start[row]
    share = instance.arrays.real_cost(length * schedule.waiting_weight[row])
    factor = (
        "position from the end"
        if job.weight == 1 and not instance.arrays.weighted
        else "weight waiting"
    )
    lines = [
        f"<b>{literal(job.id)}</b> on {literal(instance.machines[schedule.machine[row]])}",
        f"clique {literal(job.clique)}" if job.clique else "no clique",
        f"from {shown(real(schedule.start[row]))} to {shown(real(schedule.end[row]))}, weight {shown(job.weight)}",
        f"{factor} {cost_factor(schedule, row)} × length {shown(real(length))} = {shown(share)}",
    ]
    return "<br>".join(lines)


def suits_half_width(instance: Instance) -> bool:
    """Whether names and legend leave the bars enough room in a chart that stands beside another."""
    longest_machine = max(map(len, instance.machines[:100]))
    few_jobs = len(instance.jobs) <= 8 * len(instance.machines)
    return longest_machine <= 12 and few_jobs and _legend_lines(instance, HALF_WIDTH) <= 2


def _clique_labels(instance: Instance) -> dict[str, str]:
    cliques = instance.named_cliques if len(instance.named_cliques) <= MAX_IN_LEGEND else ()
    short = ShortNames(cliques)
    return {clique: short.fitted(clique, LONGEST_NAME) for clique in cliques}


def _legend_lines(instance: Instance, width: float) -> int:
    """A legend that wraps gives every entry the room of the widest."""
    widths = [45 + text_width(label, 14) for label in [*_clique_labels(instance).values(), "clash"]]
    if sum(widths) <= width:
        return 1
    return math.ceil(len(widths) / max(1, width // max(widths)))


def _rows_by_legend_entry(schedule: Schedule, rows: Sequence[int]) -> dict[str, list[int]]:
    """One trace a clique while colours tell the cliques apart, and one trace in all after that."""
    instance = schedule.instance
    if len(instance.named_cliques) > MAX_IN_LEGEND:
        return {
            f"<i>{len(instance.named_cliques):,} cliques, so colours repeat: point at a bar</i>": list(
                rows
            )
        }
    names: dict[str | None, str] = {
        clique: literal(label) for clique, label in _clique_labels(instance).items()
    }
    names[None] = "<i>no clique</i>"
    groups: dict[str, list[int]] = {name: [] for name in names.values()}
    for row in rows:
        groups[names[instance.jobs[schedule.job[row]].clique]].append(row)
    return {name: part for name, part in groups.items() if part}


def machine_labels(instance: Instance, machines: Sequence[int]) -> list[str]:
    """Plain text: the name, and the speed if the instance gives speeds."""
    short = ShortNames(instance.machines[machine] for machine in machines)
    names = [short.fitted(instance.machines[machine], LONGEST_NAME) for machine in machines]
    if instance.speeds is None:
        return names
    return [
        f"{name} (speed {shown(instance.speeds[machine])})"
        for name, machine in zip(names, machines, strict=True)
    ]


def _label_size(bars: int) -> int:
    return 14 if bars <= MAX_LABELLED_LARGE else 12


def _height(instance: Instance, lanes: int, width: float) -> int:
    lane_height = 26
    if lanes <= 8:
        lane_height = 56 if lanes <= 4 else 40
    return min(640, 110 + lanes * lane_height) + 26 * (_legend_lines(instance, width) - 1)


def gantt(
    schedule: Schedule,
    machines: Sequence[int] | None = None,
    horizon: float | None = None,
    width: float = FULL_WIDTH,
) -> go.Figure:
    """Clashes are outlined. Past MAX_BARS jobs, each machine becomes one bar."""
    instance = schedule.instance
    machines = list(range(len(instance.machines)) if machines is None else machines)
    lane = np.full(len(instance.machines), -1)
    lane[machines] = np.arange(len(machines))
    rows = np.flatnonzero(lane[schedule.machine] >= 0)
    ticks = range(0, len(machines), math.ceil(len(machines) / 30))
    labels = machine_labels(instance, [machines[tick] for tick in ticks])
    end = horizon or makespan(schedule) or 1
    plot_width = width - 40 - max(text_width(label, 14) for label in labels)
    figure = go.Figure()
    if len(rows) > MAX_BARS:
        _add_machine_totals(figure, schedule, machines)
    else:
        _add_jobs(
            figure, schedule, rows.tolist(), lane[schedule.machine].tolist(), plot_width / end
        )
    return styled(
        figure,
        _height(instance, len(machines), plot_width),
        barmode="overlay",
        meta=[instance.machines[machine] for machine in machines],
        uniformtext={"minsize": _label_size(len(rows)), "mode": "hide"},
        legend_maxheight=0.8,
        xaxis={"title": "time", "range": [-end * 0.008, end * 1.015], "showgrid": True},
        yaxis={
            "tickvals": list(ticks),
            "ticktext": [literal(label) for label in labels],
            "range": [len(machines) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
    )


def _add_jobs(
    figure: go.Figure, schedule: Schedule, rows: list[int], lanes: list[int], pixels_a_unit: float
) -> None:
    instance, arrays = schedule.instance, schedule.instance.arrays
    paints, clashing = clique_paints(instance), clashing_jobs(schedule)
    marked = {row for row in rows if schedule.job[row] in clashing}
    start = {row: float(arrays.real_time(schedule.start[row])) for row in rows}
    length = {row: float(arrays.real_time(schedule.end[row])) - start[row] for row in rows}

    def bars(part: list[int], **style: object) -> go.Bar:
        at = {"base": [start[row] for row in part], "x": [length[row] for row in part]}
        return go.Bar(
            orientation="h", y=[lanes[row] for row in part], width=BAR_HEIGHT, **at, **style
        )

    short, size = (
        ShortNames(instance.jobs[schedule.job[row]].id for row in rows),
        _label_size(len(rows)),
    )

    def job_label(row: int) -> str:
        room = length[row] * pixels_a_unit - 4
        return literal(
            short.fitted(
                instance.jobs[schedule.job[row]].id, room, lambda text: text_width(text, size)
            )
        )

    for name, part in _rows_by_legend_entry(schedule, rows).items():
        own = [paints[arrays.clique[schedule.job[row]]] for row in part]
        figure.add_trace(
            bars(
                part,
                name=name,
                showlegend=bool(instance.named_cliques),
                marker=marker(own),
                text=[job_label(row) for row in part] if len(rows) <= MAX_LABELLED else None,
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont=label_font(own, size),
                hovertext=[
                    hover_text(schedule, row) + "<br>in a clash" * (row in marked) for row in part
                ],
                hoverinfo="text",
            )
        )
    if instant := [row for row in rows if schedule.start[row] == schedule.end[row]]:
        texts: dict[int, list[str]] = {}
        for row in instant:
            texts.setdefault(lanes[row], []).append(hover_text(schedule, row))
        hover = ["<br><br>".join(parts[:5]) for parts in texts.values()]
        dots = {
            "symbol": "diamond",
            "size": 11,
            "color": GREY,
            "line": {"color": "#33383f", "width": 1},
        }
        figure.add_scatter(
            x=[0] * len(texts), y=list(texts), mode="markers", marker=dots, name="<i>length 0</i>",
            hovertext=hover, hoverinfo="text", cliponaxis=False,
        )  # fmt: skip
    if marked:
        corners = ((0, -1), (1, -1), (1, 1), (0, 1), (0, -1))
        figure.add_scatter(
            x=[
                x
                for row in marked
                for x in (*(start[row] + end * length[row] for end, _ in corners), None)
            ],
            y=[
                y
                for row in marked
                for y in (*(lanes[row] + side * BAR_HEIGHT / 2 for _, side in corners), None)
            ],
            mode="lines",
            line={"color": ALERT, "width": 4 if len(rows) < 60 else 2, "dash": "6px,4px"},
            name="<i>clash</i>",
            hoverinfo="skip",
        )


def _add_machine_totals(figure: go.Figure, schedule: Schedule, machines: list[int]) -> None:
    instance, arrays = schedule.instance, schedule.instance.arrays
    loads, hover = [], []
    for machine in machines:
        first, last = np.searchsorted(schedule.machine, [machine, machine + 1])
        loads.append(float(arrays.real_time(schedule.end[first:last].max(initial=0))))
        cost = arrays.real_cost(
            (arrays.weights[schedule.job[first:last]] * schedule.end[first:last]).sum()
        )
        hover.append(
            f"<b>{literal(instance.machines[machine])}</b><br>{counted(last - first, 'job')}, cost {shown(cost)}"
        )
    name = f"<i>more than {MAX_BARS:,} jobs: one bar a machine</i>"
    figure.add_bar(
        orientation="h",
        x=loads,
        width=BAR_HEIGHT,
        marker_color=GREY,
        hovertext=hover,
        hoverinfo="text",
        name=name,
        showlegend=True,
    )
