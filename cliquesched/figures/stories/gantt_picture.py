"""Draw a schedule's Gantt chart as a picture of its own, for files, slides and notebooks."""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, linked, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene, clique_key
from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

MAX_LANES = 100
# The picture grows wider with the average number of jobs on a machine, up to MAX_WIDTH.
WIDTH_PER_JOB = 60
MAX_WIDTH = 1_600
# The lanes share the preferred height, but each stays between LANE_HEIGHT and MAX_LANE_HEIGHT.
PREFERRED_HEIGHT = 400
MAX_LANE_HEIGHT = 40


def too_large_to_draw(schedule: Schedule, machines: Sequence[int] | None = None) -> str | None:
    """Return why the chart of `machines` (by default all) cannot be drawn, or None if it can."""
    machines = machines or range(len(schedule.instance.machines))
    job_count = np.isin(schedule.machine, machines).sum()
    if job_count > MAX_BARS or len(machines) > MAX_LANES:
        return f"A saved Gantt chart takes up to {MAX_BARS:,} jobs on {MAX_LANES} machines."
    return None


def draw_gantt_picture(
    schedule: Schedule,
    machines: Sequence[int] | None = None,
    horizon: int = 0,
    min_width: float = BESIDE_CODE,
) -> Storyboard:
    """Draw the Gantt chart of a schedule. Jobs that share a machine with their clique are marked.

    Args:
        schedule: The schedule, which need not be feasible.
        machines: The machines to draw from top to bottom, or None for all.
        horizon: The time axis reaches at least this far, so that several charts can share one
            scale. It is measured in the integer units of `instance.arrays`.
        min_width: The minimum width of the picture.
    """
    instance = schedule.instance
    names = InstanceNames(instance)
    clashing = find_clashing_jobs(schedule)

    def lane_name(machine: int) -> Text:
        if instance.speeds is None:
            return names.machines[machine]
        return names.machines[machine], f" (speed {format_number(instance.speeds[machine])})"

    def decorate(job: int) -> Details:
        details = linked(Pick("clique", int(instance.arrays.clique[job])))
        details["styles"] = styles_where(clash=job in clashing)
        return details

    preferred_width = WIDTH_PER_JOB * len(schedule) / len(instance.machines)
    width = max(min_width, min(MAX_WIDTH, preferred_width))
    lane_count = len(machines or instance.machines)
    lane_height = max(LANE_HEIGHT, min(MAX_LANE_HEIGHT, PREFERRED_HEIGHT / lane_count))
    area = Area(0, 0, width, AXIS_HEIGHT + lane_count * lane_height)
    axis_end = int(schedule.end.max(initial=horizon))
    scene = GanttScene(instance, names, area, axis_end, machines, lane_name=lane_name)

    board = Storyboard(
        "Gantt chart",
        area.width,
        area.height,
        legend=f"Time runs to the right. The cost is {format_number(schedule.cost)}.",
        key=clique_key(instance),
        window_width=BESIDE_CODE,
        parts={"gantt": ""},
    )
    board.put(scene.axes())
    board.put(scene.schedule(schedule, decorate))
    return board.frame()
