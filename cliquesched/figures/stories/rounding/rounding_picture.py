"""Draw the panels of the story of convex rounding.

A job's *shares* split it over the machines, and add up to 1. A *placement* gives each job of a
clique a machine, and a *mixture* is a probability distribution over a clique's placements.

The table of all shares stands on the left. The right side stays in view while the table scrolls,
and has three parts: a panel that shows either a mixture or the final chain of inequalities, a
chart of the expected cost, and a Gantt chart.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cliquesched.algorithms.convex_rounding import Fixed, Placement
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import (
    Details,
    Label,
    Pick,
    Shapes,
    box,
    heading,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import BESIDE_CODE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    MIN_BAR_WIDTH,
    NAME_GAP,
    GanttScene,
    draw_row_name,
    name_margin,
)
from cliquesched.figures.stories.rounding.independent_draws import (
    clash_probability,
    likeliest_clash,
    placement_probability,
)
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

# The table and the mixture both have a heading, and the machines' names below it.
HEADER_HEIGHT = 44
MACHINE_NAMES_Y = 33
CELL_GAP = 2
# A smaller share would be rounded to 0%.
MIN_VISIBLE_SHARE = 0.005

TABLE_WIDTH = 410
MAX_JOB_NAME_WIDTH = 96
PREFERRED_ROWS_HEIGHT = 350
MIN_ROW_HEIGHT = 22
MAX_ROW_HEIGHT = 40
CLIQUE_GAP = 6

PANEL = Area(TABLE_WIDTH + 20, 0, BESIDE_CODE - TABLE_WIDTH - 22, 228)
# A mixture has a row for each placement. If there are more, the last row sums up the rest.
MIXTURE_ROWS = 5
PLACEMENT_HEIGHT = 22
PROBABILITY_WIDTH = 44
CHAIN_TOP = 32
CHAIN_NAME_WIDTH = 92
CHAIN_PITCH = 36
CHAIN_BAR_HEIGHT = 28

COST_CHART = Area(PANEL.x, PANEL.bottom + 4, PANEL.width, 76)
COST_AXIS_WIDTH = 62
COST_PLOT = COST_CHART.inset(left=COST_AXIS_WIDTH, top=26, right=4, bottom=8)
# The current cost is labelled once it lies this far below the label of the first.
MIN_LABEL_DISTANCE = 16
MIN_LANES_HEIGHT = 66


class ChainLink(NamedTuple):
    """A link is one quantity in the chain of inequalities, with the colour of its bar."""

    name: str
    value: float
    fill: str


def format_value(value: float) -> str:
    """Round a value to five significant digits, but write one below 10⁹ without an exponent."""
    if 1e4 <= value < 1e9:
        return f"{value:.0f}"
    return f"{value:.5g}"


def format_percent(share: float) -> str:
    """Write a share in whole per cent, or as "<1%" if that would be 0."""
    return "<1%" if share < MIN_VISIBLE_SHARE else f"{share:.0%}"


class RoundingPicture:
    """This class draws the panels that depend on the instance's jobs and machines."""

    def __init__(self, instance: Instance, horizon: int) -> None:
        """Lay out the picture. `horizon` is the end of the Gantt chart's axis."""
        arrays = instance.arrays
        self.instance = instance
        self.arrays = arrays
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)

        self.margin = name_margin((job.id for job in instance.jobs), MAX_JOB_NAME_WIDTH)
        self.column_width = (TABLE_WIDTH - self.margin) / arrays.m
        preferred_row_height = (PREFERRED_ROWS_HEIGHT - CLIQUE_GAP * arrays.b) // arrays.n
        self.row_height = max(MIN_ROW_HEIGHT, min(MAX_ROW_HEIGHT, preferred_row_height))
        jobs_by_clique = np.concatenate(arrays.members).tolist()
        self.row_top = {
            job: HEADER_HEIGHT + self.row_height * row + CLIQUE_GAP * int(arrays.clique[job])
            for row, job in enumerate(jobs_by_clique)
        }
        self.mixture_column_width = (PANEL.width - PROBABILITY_WIDTH) / arrays.m

        gantt_height = AXIS_HEIGHT + max(MIN_LANES_HEIGHT, LANE_HEIGHT * arrays.m)
        gantt_area = Area(PANEL.x, COST_CHART.bottom + 6, PANEL.width, gantt_height)
        self.gantt = GanttScene(instance, self.names, gantt_area, horizon, pinned=True)
        table_bottom = max(self.row_top.values()) + self.row_height + CELL_GAP
        self.height = max(gantt_area.bottom, table_bottom)

    def rows_area(self, clique: int | None) -> Area:
        """Return the area of a clique's rows in the table, or of the first row for None."""
        if clique is None:
            return Area(0, min(self.row_top.values()), TABLE_WIDTH, self.row_height)
        tops = [self.row_top[job] for job in self.arrays.members[clique]]
        return Area(0, min(tops), TABLE_WIDTH, self.row_height * len(tops))

    def draw_background(self) -> Shapes:
        """Draw the names of the table's rows and columns."""
        shapes: Shapes = {}
        for job, top in self.row_top.items():
            start = (self.margin, top + self.row_height / 2)
            shapes[f"name:{job}"] = draw_row_name(start, self.names.jobs[job], self.margin)
        for machine in range(self.arrays.m):
            shapes[f"machine:{machine}"] = label(
                (self.margin + (machine + 0.5) * self.column_width, MACHINE_NAMES_Y),
                self.names.machines[machine],
                room=self.column_width - CELL_GAP,
                unread=True,
            )
        return shapes

    def draw_table(
        self, shares: Array, active_clique: int | None = None, step: Fixed | None = None
    ) -> Shapes:
        """Draw the table of `shares`, which has the shape (jobs, machines).

        The cells of `active_clique` stand out. With the `step` that fixes this clique, they show
        what each job would add to the expected cost, and its cheapest placement is outlined.
        """
        title = "Each job's shares of the machines"
        if step:
            title = "Shares; for this clique, what a job would add"
        shapes: Shapes = {"table": heading(Area(0, 0, TABLE_WIDTH, 0), title)}
        for clique, jobs in enumerate(self.arrays.members):
            is_active = clique == active_clique
            for index, job in enumerate(jobs.tolist()):
                for machine in range(self.arrays.m):
                    share = shares[job, machine]
                    text = format_percent(share) if share > 0 else ""
                    styles = styles_where(ghost=not is_active)
                    if not self.arrays.allowed[job, machine]:
                        text = "–"
                    elif step and is_active:
                        share = 0
                        text = f"{step.costs[index, machine]:.4g}"
                        styles = styles_where(lit=step.machines[index] == machine)
                    shapes |= self._draw_cell(job, machine, text, share, styles)
        return shapes

    def _draw_cell(
        self, job: int, machine: int, text: str, share: float, styles: list[Style]
    ) -> Shapes:
        """Draw a cell of the table, with a bar behind its text that fills `share` of its width."""
        clique = int(self.arrays.clique[job])
        link = linked(Pick("clique", clique))
        key = f"share:{job}:{machine}"
        cell = Area(
            self.margin + machine * self.column_width,
            self.row_top[job],
            self.column_width - CELL_GAP,
            self.row_height - CELL_GAP,
        )
        tip = f"on {self.instance.machines[machine]}"
        details = link | {"styles": styles, "tip": tip, "unread": not text}
        shapes: Shapes = {key: box(cell, **details)}
        if share > MIN_VISIBLE_SHARE:
            bar = cell._replace(width=cell.width * share)
            details = link | {"layer": 3, "styles": [Style.PALE]}
            shapes[f"{key}:bar"] = box(bar, paint=self.paints[clique], **details)
        if text:
            details = link | {"layer": 4}
            shapes[f"{key}:text"] = label(cell.centre, text, room=cell.width - 2, **details)
        return shapes

    def draw_mixture(self, clique: int, mixture: dict[Placement, float]) -> Shapes:
        """Draw the placements of a mixture, which must be ordered by falling probability."""
        title = ("The mixture of ", self.names.cliques[clique])
        shapes: Shapes = {"mixture": heading(PANEL.inset(right=12), title, pinned=True)}
        width = self.mixture_column_width
        left = PANEL.x + PROBABILITY_WIDTH - CELL_GAP / 2
        for machine in range(self.arrays.m):
            shapes[f"mixture:machine:{machine}"] = label(
                (left + (machine + 0.5) * width, MACHINE_NAMES_Y),
                self.names.machines[machine],
                room=width - CELL_GAP,
                pinned=True,
                unread=True,
            )

        placements = list(mixture)
        drawn_count = len(placements) if len(placements) <= MIXTURE_ROWS else MIXTURE_ROWS - 1
        for row, placement in enumerate(placements[:drawn_count]):
            top = HEADER_HEIGHT + row * PLACEMENT_HEIGHT
            key = f"mixture:{row}"
            shapes |= self._draw_placement(key, clique, placement, mixture[placement], top)
        rest = [mixture[placement] for placement in placements[drawn_count:]]
        if rest:
            point = (PANEL.x + 4, HEADER_HEIGHT + (drawn_count + 0.5) * PLACEMENT_HEIGHT)
            text = f"{format_percent(sum(rest))} in {len(rest)} more placements"
            shapes["mixture:rest"] = label(
                point, text, anchor="start", styles=[Style.SOFT], pinned=True
            )
        return shapes

    def draw_likeliest_clash(self, clique: int, shares: Array) -> Shapes:
        """Draw, below the mixture, how the clique could clash if its jobs drew independently.

        `shares` are those of all jobs. If no clash is possible, nothing is drawn.
        """
        clique_shares = shares[self.arrays.members[clique]]
        clash = likeliest_clash(clique_shares)
        if clash is None:
            return {}
        area = PANEL.inset(top=HEADER_HEIGHT + MIXTURE_ROWS * PLACEMENT_HEIGHT + 6)
        percent = format_percent(clash_probability(clique_shares))
        title = f"Each job by itself: a clash in {percent}, such as"
        shapes: Shapes = {"by itself": heading(area, title, pinned=True)}
        # The panel has room for only two jobs below each other.
        if max(Counter(clash).values()) == 2:
            probability = placement_probability(clique_shares, clash)
            top = area.y + PLACEMENT_HEIGHT
            shapes |= self._draw_placement("clash", clique, clash, probability, top)
        return shapes

    def _draw_placement(
        self, key: str, clique: int, placement: Placement, probability: float, top: float
    ) -> Shapes:
        """Draw a row with a cell for each machine. Jobs that clash stand below each other."""
        left = PANEL.x + PROBABILITY_WIDTH
        width = self.mixture_column_width
        point = (left - 6, top + PLACEMENT_HEIGHT / 2)
        shapes: Shapes = {key: label(point, format_percent(probability), anchor="end", pinned=True)}
        machine_of = dict(zip(self.arrays.members[clique].tolist(), placement, strict=True))
        for machine in range(self.arrays.m):
            cell = Area(left + machine * width, top, width - CELL_GAP, PLACEMENT_HEIGHT - CELL_GAP)
            shapes[f"{key}:{machine}"] = box(cell, styles=[Style.GHOST], pinned=True)
            jobs = [job for job in machine_of if machine_of[job] == machine]
            for index, job in enumerate(jobs):
                shapes[f"{key}:job:{job}"] = box(
                    cell._replace(y=top + index * PLACEMENT_HEIGHT),
                    self.names.jobs[job],
                    self.paints[clique],
                    styles=styles_where(clash=len(jobs) > 1),
                    layer=3,
                    pinned=True,
                    tip=f"{self.instance.jobs[job].id} on {self.instance.machines[machine]}",
                )
        return shapes

    def draw_gantt(self, schedule: Schedule, last_clique: int) -> Shapes:
        """Draw the part of the schedule that consists of the cliques up to `last_clique`."""

        def decorate(job: int) -> Details:
            return linked(Pick("clique", int(self.arrays.clique[job])))

        is_fixed = self.arrays.clique[schedule.job] <= last_clique
        shapes = self.gantt.axes()
        for machine in range(self.arrays.m):
            jobs = schedule.job[is_fixed & (schedule.machine == machine)]
            shapes |= self.gantt.bars(machine, jobs.tolist(), decorate)
        return shapes


def draw_cost_chart(expected_costs: Sequence[float], known_count: int) -> Shapes:
    """Draw the first `known_count` of a run's expected costs as a falling staircase.

    All the costs are passed, so that the axes stay the same from one frame to the next.
    """
    plot = COST_PLOT
    highest = expected_costs[0]
    # The lower limit keeps rounding errors from being magnified into visible steps.
    cost_range = max(highest - expected_costs[-1], 1e-9 * highest) or 1
    step_width = plot.width / len(expected_costs)
    costs = expected_costs[:known_count]
    ys = [plot.y + plot.height * (highest - cost) / cost_range for cost in costs]
    points = []
    for index, y in enumerate(ys):
        points.append((plot.x + step_width * index, y))
        points.append((plot.x + step_width * (index + 1), y))

    tip = f"The expected cost: {', then '.join(map(format_value, costs))}"
    shapes: Shapes = {
        "falling": line(*points, styles=[Style.ACCENT], pinned=True, tip=tip),
        "falling:title": heading(COST_CHART, "The expected cost, clique by clique", pinned=True),
        "falling:first": _draw_cost_label(costs[0], ys[0]),
    }
    if ys[-1] > ys[0] + MIN_LABEL_DISTANCE:
        shapes["falling:now"] = _draw_cost_label(costs[-1], ys[-1])
    return shapes


def _draw_cost_label(cost: float, y: float) -> Label:
    point = (COST_PLOT.x - 6, y)
    room = COST_AXIS_WIDTH - 6
    return label(point, format_value(cost), anchor="end", room=room, pinned=True, unread=True)


def draw_chain(links: Sequence[ChainLink]) -> Shapes:
    """Draw a bar for each quantity of the chain of inequalities, in place of the mixture."""
    shapes: Shapes = {"chain": heading(PANEL, "The chain, in this instance's numbers", pinned=True)}
    largest = max(link.value for link in links) or 1
    for row, link in enumerate(links):
        width = max(MIN_BAR_WIDTH, (PANEL.width - CHAIN_NAME_WIDTH) * link.value / largest)
        top = CHAIN_TOP + CHAIN_PITCH * row
        bar = Area(PANEL.x + CHAIN_NAME_WIDTH, top, width, CHAIN_BAR_HEIGHT)
        point = (bar.x - NAME_GAP, bar.centre[1])
        shapes[f"chain:{row}:name"] = label(point, link.name, anchor="end", pinned=True)
        shapes[f"chain:{row}"] = box(bar, format_value(link.value), Paint(link.fill), pinned=True)
    return shapes
