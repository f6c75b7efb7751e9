"""Draw the two-dimensional Gantt chart of a schedule, as a picture that can be saved.

Each machine has a panel, in which each of its jobs is a rectangle. The width is the job's
processing time. The height is the weight that waits for it: its own weight and that of all later
jobs on the machine. The areas therefore add up to the machine's total weighted completion time.

`figures/charts/cost_area.py` draws the interactive version of this chart.
"""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Shapes, box, label, line
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import MAX_BARS, clique_paints
from cliquesched.figures.stories.gantt_scene import clique_key, round_ticks
from cliquesched.model.errors import NotApplicable
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

HEIGHT = 280
# These margins surround the plot in each machine's panel.
LEFT_MARGIN = 8
RIGHT_MARGIN = 24
TITLE_HEIGHT = 26
AXIS_HEIGHT = 24
TITLE_Y = 10
WIDTH_PER_TICK = 60


def draw_cost_picture(schedule: Schedule, machines: Sequence[int]) -> Storyboard:
    """Draw a panel for each of `machines`, side by side and on a common scale.

    Raises:
        NotApplicable: These machines have more than `MAX_BARS` jobs.
    """
    if np.isin(schedule.machine, machines).sum() > MAX_BARS:
        raise NotApplicable(f"A saved chart takes up to {MAX_BARS:,} jobs.")
    legend = (
        "A job's width is its length, and its height the weight that waits. "
        f"The cost is {format_number(schedule.cost)}."
    )
    key = clique_key(schedule.instance)
    board = Storyboard("Why this cost", BESIDE_CODE, HEIGHT, legend=legend, key=key)
    chart = _CostChart(schedule)
    panel_width = BESIDE_CODE / len(machines)
    for index, machine in enumerate(machines):
        plot = Area(
            index * panel_width + LEFT_MARGIN,
            TITLE_HEIGHT,
            panel_width - (LEFT_MARGIN + RIGHT_MARGIN),
            HEIGHT - TITLE_HEIGHT - AXIS_HEIGHT,
        )
        board.put(chart.draw_panel(machine, plot))
    return board.frame()


class _CostChart:
    """This class draws the panels of one schedule, on a scale that fits all its machines."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.arrays = schedule.instance.arrays
        self.names = InstanceNames(schedule.instance)
        self.paints = clique_paints(schedule.instance)
        # Both axes end at 1 or more, since coordinates are divided by their ends.
        self.horizon = max(1, int(schedule.end.max(initial=0)))
        self.max_weight = max(1, int(schedule.waiting_weight.max(initial=0)))

    def draw_panel(self, machine: int, plot: Area) -> Shapes:
        """Draw a machine's jobs in `plot`, its cost above them and the time axis below them."""
        schedule = self.schedule
        rows = np.flatnonzero(schedule.machine == machine)
        weights = self.arrays.weights[schedule.job[rows]]
        cost = self.arrays.real_cost((weights * schedule.end[rows]).sum())
        title = (self.names.machines[machine], f": area {format_number(cost)}")
        shapes = self._draw_axis(machine, plot)
        shapes[f"title:{machine}"] = label(
            (plot.x, TITLE_Y), title, anchor="start", room=plot.width, styles=[Style.BOLD]
        )
        for row in rows.tolist():
            shapes[f"job:{schedule.job[row]}"] = self._draw_job(row, plot)
        return shapes

    def _draw_axis(self, machine: int, plot: Area) -> Shapes:
        axis = line((plot.x, plot.bottom), (plot.right, plot.bottom), unread=True)
        shapes: Shapes = {f"axis:{machine}": axis}
        end = float(self.arrays.real_time(self.horizon))
        max_intervals = max(2, int(plot.width / WIDTH_PER_TICK))
        for tick in round_ticks(end, max_intervals):
            point = (plot.x + plot.width * tick / end, plot.bottom + AXIS_HEIGHT // 2)
            shapes[f"tick:{machine}:{tick}"] = label(
                point, f"{tick:g}", styles=[Style.SOFT], unread=True
            )
        return shapes

    def _draw_job(self, row: int, plot: Area) -> Box:
        """Draw the rectangle of the job in this row of the schedule."""
        schedule = self.schedule
        arrays = self.arrays
        job = int(schedule.job[row])
        start = int(schedule.start[row])
        processing_time = int(schedule.end[row]) - start
        weight = int(schedule.waiting_weight[row])

        left = plot.x + plot.width * (start / self.horizon)
        width = plot.width * (processing_time / self.horizon)
        # If all weights are 0, the arrays hold weights of 1 and the unit is 0.
        height = plot.height * (weight / self.max_weight) if arrays.weight_unit else 0
        area = Area(left, plot.bottom - height, width, height)

        weight_text = format_number(weight * arrays.weight_unit)
        product = f"{weight_text}×{format_number(arrays.real_time(processing_time))}"
        tip = f"{schedule.instance.jobs[job].id}: {product}"
        return box(area, product, self.paints[arrays.clique[job]], radius=0, otherwise="", tip=tip)
