"""This module draws the two Gantt charts that stand to the right of a gadget's rings.

One shows the ring machines, and the other shows the remaining machines in view. If the gadget has
dummy jobs, each chart is drawn both with and without them, and the switch "dummies" selects one.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Details, Pick, Shapes, When, heading, label, linked
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.figures.stories.gadgets import ring_layout
from cliquesched.figures.stories.gadgets.ring_jobs import (
    JobLook,
    Tags,
    choose_look,
    describe_job,
    list_jobs,
)
from cliquesched.figures.stories.gadgets.ring_layout import RingLayout
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.schedule import Schedule

LEFT = ring_layout.WIDTH + 10
CHART_WIDTH = (WIDE - LEFT) / 2
CHART_HEIGHT = ring_layout.HEIGHT - ring_layout.TOP
HEADING_HEIGHT = 22
# A chart leaves out any further machines.
MAX_LANES = 24


class _RingScene(GanttScene):
    """This is a Gantt chart whose jobs look as they do in the rings."""

    gadget: RingGadget

    def bar_appearance(self, job: int, machine: int) -> JobLook:
        return choose_look(self.gadget, job, machine)

    def tip_name(self, job: int) -> str:
        return describe_job(self.gadget, job)


class RingGantt:
    """This draws the Gantt charts for the successive schedules of one picture."""

    def __init__(
        self, gadget: RingGadget, layout: RingLayout, names: InstanceNames, tags: Tags
    ) -> None:
        self.gadget = gadget
        self.layout = layout
        self.names = names
        self.tags = tags
        self.has_dummies = len(gadget.instance.jobs) > len(gadget.skeleton.parts)
        # The axis without dummies ends at this many time units. It starts with room for two long
        # jobs and never shrinks, so that it rarely changes from one step to the next.
        self.horizon = int(2 * gadget.times.p2 / gadget.instance.arrays.time_unit)

    def draw(self, schedule: Schedule) -> Shapes:
        """Return both charts with their headings."""
        self.horizon = max(self.horizon, self._max_load_without_dummies(schedule))
        machines_by_title = {
            "Gantt: ring machines": self.layout.ring_machines,
            "Other machines": self.layout.other_machines,
        }
        shapes: Shapes = {}
        for column, (title, machines) in enumerate(machines_by_title.items()):
            area = Area(LEFT + column * CHART_WIDTH, ring_layout.TOP, CHART_WIDTH, CHART_HEIGHT)
            text = title if len(machines) <= MAX_LANES else f"First {MAX_LANES} of {len(machines)}"
            shapes[title] = heading(area, text)
            shapes |= self._draw_chart(
                f"gantt{column}", area.inset(top=HEADING_HEIGHT), machines[:MAX_LANES], schedule
            )
        return shapes

    def _max_load_without_dummies(self, schedule: Schedule) -> int:
        is_real = schedule.job < len(self.gadget.skeleton.parts)
        processing_times = schedule.end - schedule.start
        # Python's integers cannot overflow.
        loads = np.zeros(self.gadget.instance.arrays.m, dtype=object)
        np.add.at(loads, schedule.machine[is_real], processing_times[is_real])
        return int(loads.max())

    def _draw_chart(
        self, key: str, area: Area, machines: Sequence[int], schedule: Schedule
    ) -> Shapes:
        if not self.has_dummies:
            scene = self._create_scene(key, area, machines, self.horizon)
            return scene.axes() | self._draw_bars(scene, machines, schedule, with_dummies=False)

        scene = self._create_scene(f"{key}-whole", area, machines, int(schedule.end.max()))
        whole = scene.axes() | self._draw_bars(scene, machines, schedule, with_dummies=True)

        # Without the dummies, the bars do not stand at their real times, so there is no axis.
        scene = self._create_scene(f"{key}-folded", area, machines, self.horizon)
        folded = scene.lane_names() | self._draw_bars(scene, machines, schedule, with_dummies=False)
        note_centre = (area.centre[0], area.bottom - 9)
        folded[f"{key}-folded:note"] = label(
            note_centre, "dummies folded away", styles=[Style.SOFT]
        )
        return _show_when(whole, When("dummies")) | _show_when(folded, When("dummies", False))

    def _create_scene(
        self, key: str, area: Area, machines: Sequence[int], horizon: int
    ) -> _RingScene:
        scene = _RingScene(self.gadget.instance, self.names, area, horizon, machines, key)
        scene.gadget = self.gadget
        return scene

    def _draw_bars(
        self, scene: _RingScene, machines: Sequence[int], schedule: Schedule, with_dummies: bool
    ) -> Shapes:
        shapes: Shapes = {}
        for machine in machines:
            jobs = list_jobs(self.gadget, schedule, machine, with_dummies)
            shapes |= scene.bars(machine, jobs, self._link_job)
        return shapes

    def _link_job(self, job: int) -> Details:
        return linked(*self.tags.of_job.get(job, [Pick("dummy")]))


def _show_when(shapes: Shapes, condition: When) -> Shapes:
    return {key: replace(shape, when=[condition]) for key, shape in shapes.items()}
