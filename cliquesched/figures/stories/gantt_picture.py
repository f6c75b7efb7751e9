"""A schedule alone, as a picture to save."""

from collections.abc import Sequence

import numpy as np

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, linked, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE, Storyboard
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene, clique_key
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

MAX_LANES = 100
# A picture of many jobs a machine grows wider, up to a point.
ROOM_A_JOB, WIDEST = 60, 1_600


def too_large_to_draw(schedule: Schedule, machines: Sequence[int] | None = None) -> str | None:
    machines = machines or range(len(schedule.instance.machines))
    if np.isin(schedule.machine, machines).sum() > MAX_BARS or len(machines) > MAX_LANES:
        return f"A saved Gantt chart takes up to {MAX_BARS:,} jobs on {MAX_LANES} machines."
    return None


def gantt_picture(
    schedule: Schedule,
    machines: Sequence[int] | None = None,
    horizon: int = 0,
    least_width: float = BESIDE_CODE,
) -> Storyboard:
    """`horizon` is in whole units, for charts that share a time axis."""
    instance, names, clashing = (
        schedule.instance,
        InstanceNames(schedule.instance),
        clashing_jobs(schedule),
    )
    lanes = len(machines or instance.machines)
    width = max(least_width, min(WIDEST, ROOM_A_JOB * len(schedule) / len(instance.machines)))
    area = Area(0, 0, width, AXIS_HEIGHT + lanes * max(LANE_HEIGHT, min(40, 400 / lanes)))

    def lane_name(machine: int) -> Text:
        if instance.speeds is None:
            return names.machines[machine]
        return names.machines[machine], f" (speed {shown(instance.speeds[machine])})"

    def decorate(job: int) -> Details:
        return linked(Pick("clique", int(instance.arrays.clique[job]))) | {
            "styles": styles_where(clash=job in clashing)
        }

    scene = GanttScene(
        instance, names, area, int(schedule.end.max(initial=horizon)), machines, lane_name=lane_name
    )
    legend = f"Time runs to the right. The cost is {shown(schedule.cost)}."
    board = Storyboard(
        "Gantt chart",
        width,
        area.height,
        legend=legend,
        key=clique_key(instance),
        window_width=BESIDE_CODE,
    )
    board.parts = {"gantt": ""}
    board.put(scene.axes() | scene.schedule(schedule, decorate))
    return board.frame()
