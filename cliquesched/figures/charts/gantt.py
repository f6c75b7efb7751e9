"""This module draws a schedule as a Plotly Gantt chart, with the jobs coloured by clique.

A "row" is an index into the schedule's arrays, which list the jobs machine by machine. A "lane" is
the horizontal strip of one machine; lanes are counted from 0 at the top.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from cliquesched.drawing.short_names import ShortNames
from cliquesched.drawing.text import text_width
from cliquesched.drawing.theme import ALERT, GREY, MAX_BARS, MAX_DISTINCT_PAINTS, clique_paints
from cliquesched.figures.charts.look import (
    FONT_SIZE,
    OUTLINE_COLOUR,
    apply_style,
    bar_marker,
    escape_text,
    label_font,
)
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

# A chart gets these widths at 1366 × 768, alone or beside another. The browser sets the real
# width, so these only estimate the room for labels and for the legend.
FULL_WIDTH = 1070
HALF_WIDTH = 525
# This much of the width is taken by neither the bars nor the machines' names.
SIDE_MARGINS = 40
# The height is that of the lanes, plus room for the time axis and the legend's first line.
HEIGHT_WITHOUT_LANES = 110
MAX_HEIGHT = 640
LEGEND_LINE_HEIGHT = 26
# A legend entry is this much wider than its text.
LEGEND_SYMBOL_WIDTH = 45
# This is the share of its lane that a bar fills. Without it, Plotly would make the bars of a trace
# as high as the smallest gap between the lanes that this trace uses.
BAR_HEIGHT = 0.8
LABEL_PADDING = 4
SMALL_FONT_SIZE = 12

# With more bars than these, the labels first become small and then disappear.
MAX_BARS_WITH_LARGE_LABELS = 60
MAX_BARS_WITH_LABELS = 300
MIN_BARS_FOR_THIN_OUTLINES = 60
MAX_NAMED_LANES = 30
MAX_NAME_LENGTH = 22
MAX_JOBS_IN_A_TOOLTIP = 5


def makespan(schedule: Schedule) -> float:
    """Return the latest completion time, as the time axis shows it."""
    return float(schedule.instance.arrays.real_time(schedule.end.max(initial=0)))


def cost_factor(schedule: Schedule, row: int) -> str:
    """Return, as text, how often the processing time of this row's job counts in the cost.

    That is the total weight of the job and of all later jobs on its machine.
    """
    return format_number(int(schedule.waiting_weight[row]) * schedule.instance.arrays.weight_unit)


def hover_text(schedule: Schedule, row: int) -> str:
    """Return Plotly markup that says where and when a job runs, and what it adds to the cost."""
    instance = schedule.instance
    arrays = instance.arrays
    job = instance.jobs[schedule.job[row]]
    machine_name = instance.machines[schedule.machine[row]]
    start = format_number(arrays.real_time(schedule.start[row]))
    end = format_number(arrays.real_time(schedule.end[row]))
    processing_time = schedule.end[row] - schedule.start[row]
    cost = arrays.real_cost(processing_time * schedule.waiting_weight[row])
    has_unit_weights = job.weight == 1 and not arrays.weighted
    factor_name = "position from the end" if has_unit_weights else "weight waiting"
    product = (
        f"{cost_factor(schedule, row)} × length {format_number(arrays.real_time(processing_time))}"
    )
    lines = [
        f"<b>{escape_text(job.id)}</b> on {escape_text(machine_name)}",
        f"clique {escape_text(job.clique)}" if job.clique else "no clique",
        f"from {start} to {end}, weight {format_number(job.weight)}",
        f"{factor_name} {product} = {format_number(cost)}",
    ]
    return "<br>".join(lines)


def machine_labels(instance: Instance, machines: Sequence[int]) -> list[str]:
    """Return the machines' shortened names, with their speeds if there are any, unescaped."""
    short_names = ShortNames(instance.machines[machine] for machine in machines)
    labels = []
    for machine in machines:
        label = short_names.fitted(instance.machines[machine], MAX_NAME_LENGTH)
        if instance.speeds is not None:
            label += f" (speed {format_number(instance.speeds[machine])})"
        labels.append(label)
    return labels


def suits_half_width(instance: Instance) -> bool:
    """Return whether the bars still have enough room if the chart stands beside another."""
    has_short_names = all(len(name) <= 12 for name in instance.machines[:100])
    has_few_jobs = len(instance.jobs) <= 8 * len(instance.machines)
    return has_short_names and has_few_jobs and _count_legend_lines(instance, HALF_WIDTH) <= 2


def _clique_labels(instance: Instance) -> dict[str, str]:
    """Map each clique's name to its label in the legend. With too many cliques there are none."""
    if len(instance.named_cliques) > MAX_DISTINCT_PAINTS:
        return {}
    short_names = ShortNames(instance.named_cliques)
    return {name: short_names.fitted(name, MAX_NAME_LENGTH) for name in instance.named_cliques}


def _count_legend_lines(instance: Instance, width: float) -> int:
    labels = [*_clique_labels(instance).values(), "clash"]
    entry_widths = [LEGEND_SYMBOL_WIDTH + text_width(label, FONT_SIZE) for label in labels]
    if sum(entry_widths) <= width:
        return 1
    # Once a legend wraps, Plotly gives every entry the room of the widest.
    entries_per_line = max(1, width // max(entry_widths))
    return math.ceil(len(entry_widths) / entries_per_line)


def _group_by_legend_entry(schedule: Schedule, rows: Sequence[int]) -> dict[str, list[int]]:
    """Group the rows by clique, or put them all in one group if the cliques' colours repeat."""
    instance = schedule.instance
    clique_count = len(instance.named_cliques)
    if clique_count > MAX_DISTINCT_PAINTS:
        return {f"<i>{clique_count:,} cliques, so colours repeat: point at a bar</i>": list(rows)}
    entry_of_clique: dict[str | None, str] = {
        clique: escape_text(label) for clique, label in _clique_labels(instance).items()
    }
    entry_of_clique[None] = "<i>no clique</i>"
    groups: dict[str, list[int]] = {entry: [] for entry in entry_of_clique.values()}
    for row in rows:
        clique = instance.jobs[schedule.job[row]].clique
        groups[entry_of_clique[clique]].append(row)
    return {entry: group for entry, group in groups.items() if group}


def _label_size(bar_count: int) -> int:
    return FONT_SIZE if bar_count <= MAX_BARS_WITH_LARGE_LABELS else SMALL_FONT_SIZE


def _lane_height(lane_count: int) -> int:
    if lane_count <= 4:
        return 56
    if lane_count <= 8:
        return 40
    return 26


def _chart_height(instance: Instance, lane_count: int, plot_width: float) -> int:
    height = min(MAX_HEIGHT, HEIGHT_WITHOUT_LANES + lane_count * _lane_height(lane_count))
    further_legend_lines = _count_legend_lines(instance, plot_width) - 1
    return height + LEGEND_LINE_HEIGHT * further_legend_lines


class _JobTraces:
    """This draws the traces that show the given rows of a schedule job by job."""

    def __init__(
        self, schedule: Schedule, rows: list[int], lane_of_row: list[int], pixels_per_time: float
    ) -> None:
        self.schedule = schedule
        self.rows = rows
        self.lane_of_row = lane_of_row
        self.pixels_per_time = pixels_per_time
        instance = schedule.instance
        real_time = instance.arrays.real_time
        self.start = {row: float(real_time(schedule.start[row])) for row in rows}
        self.processing_time = {
            row: float(real_time(schedule.end[row])) - self.start[row] for row in rows
        }
        clashing = find_clashing_jobs(schedule)
        self.clashing_rows = {row for row in rows if schedule.job[row] in clashing}
        self.paint_of_clique = clique_paints(instance)
        self.short_names = ShortNames(instance.jobs[schedule.job[row]].id for row in rows)
        self.label_size = _label_size(len(rows))

    def add_to(self, figure: go.Figure) -> None:
        """Add the bars, the markers for jobs that take no time, and the outlines of clashes."""
        schedule = self.schedule
        for legend_entry, rows in _group_by_legend_entry(schedule, self.rows).items():
            figure.add_trace(self._draw_bars(legend_entry, rows))
        zero_time_rows = [row for row in self.rows if schedule.start[row] == schedule.end[row]]
        if zero_time_rows:
            figure.add_trace(self._draw_zero_time_markers(zero_time_rows))
        if self.clashing_rows:
            figure.add_trace(self._draw_clash_outlines())

    def _label(self, row: int) -> str:
        name = self.schedule.instance.jobs[self.schedule.job[row]].id
        room = self.processing_time[row] * self.pixels_per_time - LABEL_PADDING
        label = self.short_names.fitted(name, room, lambda text: text_width(text, self.label_size))
        return escape_text(label)

    def _hover_text(self, row: int) -> str:
        text = hover_text(self.schedule, row)
        return f"{text}<br>in a clash" if row in self.clashing_rows else text

    def _draw_bars(self, legend_entry: str, rows: list[int]) -> go.Bar:
        instance = self.schedule.instance
        cliques = instance.arrays.clique[self.schedule.job[rows]]
        paints = [self.paint_of_clique[clique] for clique in cliques]
        has_labels = len(self.rows) <= MAX_BARS_WITH_LABELS
        return go.Bar(
            orientation="h",
            y=[self.lane_of_row[row] for row in rows],
            width=BAR_HEIGHT,
            base=[self.start[row] for row in rows],
            x=[self.processing_time[row] for row in rows],
            name=legend_entry,
            showlegend=bool(instance.named_cliques),
            marker=bar_marker(paints),
            text=[self._label(row) for row in rows] if has_labels else None,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont=label_font(paints, self.label_size),
            hovertext=[self._hover_text(row) for row in rows],
            hoverinfo="text",
        )

    def _draw_zero_time_markers(self, rows: list[int]) -> go.Scatter:
        """Return one marker at time 0 for each lane with jobs whose bars have no width."""
        texts_by_lane: dict[int, list[str]] = defaultdict(list)
        for row in rows:
            texts_by_lane[self.lane_of_row[row]].append(hover_text(self.schedule, row))
        return go.Scatter(
            x=[0] * len(texts_by_lane),
            y=list(texts_by_lane),
            mode="markers",
            marker={
                "symbol": "diamond",
                "size": 11,
                "color": GREY,
                "line": {"color": OUTLINE_COLOUR, "width": 1},
            },
            name="<i>length 0</i>",
            hovertext=[
                "<br><br>".join(texts[:MAX_JOBS_IN_A_TOOLTIP]) for texts in texts_by_lane.values()
            ],
            hoverinfo="text",
            cliponaxis=False,
        )

    def _draw_clash_outlines(self) -> go.Scatter:
        # Plotly breaks a line at None.
        x: list[float | None] = []
        y: list[float | None] = []
        for row in self.clashing_rows:
            left = self.start[row]
            right = left + self.processing_time[row]
            top = self.lane_of_row[row] - BAR_HEIGHT / 2
            bottom = self.lane_of_row[row] + BAR_HEIGHT / 2
            x += [left, right, right, left, left, None]
            y += [top, top, bottom, bottom, top, None]
        line_width = 4 if len(self.rows) < MIN_BARS_FOR_THIN_OUTLINES else 2
        return go.Scatter(
            x=x,
            y=y,
            mode="lines",
            line={"color": ALERT, "width": line_width, "dash": "6px,4px"},
            name="<i>clash</i>",
            hoverinfo="skip",
        )


def _draw_machine_loads(schedule: Schedule, machines: list[int]) -> go.Bar:
    """Return one bar for each machine, which ends when its last job does."""
    instance = schedule.instance
    arrays = instance.arrays
    loads = []
    hover_texts = []
    for machine in machines:
        first_row, end_row = np.searchsorted(schedule.machine, [machine, machine + 1])
        jobs = schedule.job[first_row:end_row]
        completion_times = schedule.end[first_row:end_row]
        loads.append(float(arrays.real_time(completion_times.max(initial=0))))
        cost = arrays.real_cost((arrays.weights[jobs] * completion_times).sum())
        name = escape_text(instance.machines[machine])
        hover_texts.append(
            f"<b>{name}</b><br>{counted(len(jobs), 'job')}, cost {format_number(cost)}"
        )
    return go.Bar(
        orientation="h",
        x=loads,
        width=BAR_HEIGHT,
        marker_color=GREY,
        hovertext=hover_texts,
        hoverinfo="text",
        name=f"<i>more than {MAX_BARS:,} jobs: one bar a machine</i>",
        showlegend=True,
    )


def plot_gantt(
    schedule: Schedule,
    machines: Sequence[int] | None = None,
    horizon: float | None = None,
    width: float = FULL_WIDTH,
) -> go.Figure:
    """Plot a schedule, with a dashed outline round each job that is in a clash.

    If more than `MAX_BARS` jobs are in view, each machine is drawn as a single bar.

    Args:
        schedule: The schedule, which need not be feasible.
        machines: The machines to show, from the top. By default all are shown.
        horizon: The time at which the axis ends. By default it is the makespan.
        width: The width in pixels that the chart can expect.
    """
    instance = schedule.instance
    machines = list(range(len(instance.machines)) if machines is None else machines)
    lane_of_machine = np.full(len(instance.machines), -1)
    lane_of_machine[machines] = np.arange(len(machines))
    lane_of_row = lane_of_machine[schedule.machine]
    rows = np.flatnonzero(lane_of_row >= 0)

    named_lanes = range(0, len(machines), math.ceil(len(machines) / MAX_NAMED_LANES))
    labels = machine_labels(instance, [machines[lane] for lane in named_lanes])
    plot_width = width - SIDE_MARGINS - max(text_width(label, FONT_SIZE) for label in labels)
    end = horizon or makespan(schedule) or 1

    figure = go.Figure()
    if len(rows) > MAX_BARS:
        figure.add_trace(_draw_machine_loads(schedule, machines))
    else:
        _JobTraces(schedule, rows.tolist(), lane_of_row.tolist(), plot_width / end).add_to(figure)
    return apply_style(
        figure,
        _chart_height(instance, len(machines), plot_width),
        barmode="overlay",
        # `chart_as_text` reads the names of the lanes from here.
        meta=[instance.machines[machine] for machine in machines],
        uniformtext={"minsize": _label_size(len(rows)), "mode": "hide"},
        legend_maxheight=0.8,
        xaxis={"title": "time", "range": [-end * 0.008, end * 1.015], "showgrid": True},
        yaxis={
            "tickvals": list(named_lanes),
            "ticktext": [escape_text(label) for label in labels],
            "range": [len(machines) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
    )
