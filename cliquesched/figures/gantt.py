"""A schedule as a Gantt chart, coloured by clique."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from cliquesched.figures.theme import ALERT, GREY, MOST_BARS, clique_paints, literal, marker, styled
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

MOST_IN_LEGEND = 12


def makespan(schedule: Schedule) -> float:
    return float(schedule.instance.arrays.real_time(schedule.end.max(initial=0)))


def cost_factor(schedule: Schedule, row: int) -> str:
    """How many times a row's length is paid for."""
    return shown(int(schedule.waiting_weight[row]) * schedule.instance.arrays.weight_unit)


def hover_text(schedule: Schedule, row: int) -> str:
    instance, real = schedule.instance, schedule.instance.arrays.real_time
    job, length = instance.jobs[schedule.job[row]], schedule.end[row] - schedule.start[row]
    share = instance.arrays.real_cost(length * schedule.waiting_weight[row])
    factor = "position from the end" if job.weight == 1 and not instance.arrays.weighted else "weight waiting"
    lines = [
        f"<b>{literal(job.id)}</b> on {literal(instance.machines[schedule.machine[row]])}",
        f"clique {literal(job.clique)}" if job.clique else "no clique",
        f"from {shown(real(schedule.start[row]))} to {shown(real(schedule.end[row]))}, weight {shown(job.weight)}",
        f"{factor} {cost_factor(schedule, row)} × length {shown(real(length))} = {shown(share)}",
    ]
    return "<br>".join(lines)


def rows_by_legend_entry(schedule: Schedule, rows: Sequence[int]) -> dict[str, list[int]]:
    """One trace a clique while a legend can hold them, and one trace in all after that."""
    instance = schedule.instance
    if len(instance.named_cliques) > MOST_IN_LEGEND:
        return {"": list(rows)}
    groups: dict[str | None, list[int]] = {clique: [] for clique in (*instance.named_cliques, None)}
    for row in rows:
        groups[instance.jobs[schedule.job[row]].clique].append(row)
    return {literal(clique, 18) if clique else "<i>no clique</i>": part for clique, part in groups.items() if part}


def gantt(schedule: Schedule, machines: Sequence[int] | None = None, horizon: float | None = None) -> go.Figure:
    """Clashes are outlined. Past MOST_BARS jobs, each machine becomes one bar."""
    instance = schedule.instance
    machines = list(range(len(instance.machines)) if machines is None else machines)
    lane = np.full(len(instance.machines), -1)
    lane[machines] = np.arange(len(machines))
    rows = np.flatnonzero(lane[schedule.machine] >= 0)
    figure = go.Figure()
    if len(rows) > MOST_BARS:
        _add_machine_totals(figure, schedule, machines[:MOST_BARS])
    else:
        _add_jobs(figure, schedule, rows.tolist(), lane[schedule.machine].tolist())
    height = min(640, 110 + len(machines) * (56 if len(machines) <= 4 else 40 if len(machines) <= 8 else 26))
    ticks = range(0, len(machines), -(-len(machines) // 30))
    end = horizon or makespan(schedule) or 1
    return styled(
        figure,
        height,
        barmode="overlay",
        bargap=0.2,
        uniformtext={"minsize": 12, "mode": "hide"},
        xaxis={"title": "time", "range": [-end * 0.008, end * 1.015], "showgrid": True},
        yaxis={
            "tickvals": list(ticks),
            "ticktext": [literal(instance.machines[machines[tick]], 16) for tick in ticks],
            "range": [len(machines) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
    )


def _add_jobs(figure: go.Figure, schedule: Schedule, rows: list[int], lanes: list[int]) -> None:
    instance, arrays = schedule.instance, schedule.instance.arrays
    paints = clique_paints(instance)
    start = {row: float(arrays.real_time(schedule.start[row])) for row in rows}
    length = {row: float(arrays.real_time(schedule.end[row])) - start[row] for row in rows}

    def bars(part: list[int], **style: object) -> go.Bar:
        at = {"base": [start[row] for row in part], "x": [length[row] for row in part]}
        return go.Bar(orientation="h", y=[lanes[row] for row in part], **at, **style)

    for name, part in rows_by_legend_entry(schedule, rows).items():
        own = [paints[arrays.clique[schedule.job[row]]] for row in part]
        figure.add_trace(
            bars(
                part,
                name=name,
                showlegend=bool(name) and bool(instance.named_cliques),
                marker=marker(own),
                text=[literal(instance.jobs[schedule.job[row]].id, 16) for row in part] if len(rows) <= 300 else None,
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont={"color": [paint.ink for paint in own], "size": 14},
                hovertext=[hover_text(schedule, row) for row in part],
                hoverinfo="text",
            )
        )
    if instant := [row for row in rows if schedule.start[row] == schedule.end[row]]:
        texts: dict[int, list[str]] = {}
        for row in instant:
            texts.setdefault(lanes[row], []).append(hover_text(schedule, row))
        hover = ["<br><br>".join(parts[:5]) for parts in texts.values()]
        dots = {"symbol": "diamond", "size": 11, "color": GREY, "line": {"color": "#33383f", "width": 1}}
        figure.add_scatter(
            x=[0] * len(texts), y=list(texts), mode="markers", marker=dots, name="<i>length 0</i>",
            hovertext=hover, hoverinfo="text", cliponaxis=False,
        )  # fmt: skip
    clashing = clashing_jobs(schedule)
    if marked := [row for row in rows if schedule.job[row] in clashing]:
        outline = {"color": "rgba(0,0,0,0)", "line": {"color": ALERT, "width": 4 if len(rows) < 60 else 1.5}}
        figure.add_trace(bars(marked, name="<i>clash</i>", marker=outline, hoverinfo="skip"))


def _add_machine_totals(figure: go.Figure, schedule: Schedule, machines: list[int]) -> None:
    instance, arrays = schedule.instance, schedule.instance.arrays
    loads, hover = [], []
    for machine in machines:
        first, last = np.searchsorted(schedule.machine, [machine, machine + 1])
        loads.append(float(arrays.real_time(schedule.end[first:last].max(initial=0))))
        cost = arrays.real_cost((arrays.weights[schedule.job[first:last]] * schedule.end[first:last]).sum())
        hover.append(
            f"<b>{literal(instance.machines[machine])}</b><br>{counted(last - first, 'job')}, cost {shown(cost)}"
        )
    name = f"<i>more than {MOST_BARS:,} jobs: one bar a machine</i>"
    figure.add_bar(
        orientation="h", x=loads, marker_color=GREY, hovertext=hover, hoverinfo="text", name=name, showlegend=True
    )
