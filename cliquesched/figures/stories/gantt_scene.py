"""A Gantt chart for the step player, drawn a machine at a time."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from cliquesched.drawing.storyboard import Area, Shapes, box, label, line, text_width
from cliquesched.drawing.theme import clique_paints
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

# Extra parts for the bar of a job, such as classes, tags or another paint.
Decorator = Callable[[int], dict[str, Any]]


def round_ticks(end: float, most: int) -> list[float]:
    magnitude = 10 ** math.floor(math.log10(end / most))
    step = next(size * magnitude for size in (1, 2, 5, 10) if end / (size * magnitude) <= most)
    return [index * step for index in range(int(end / step) + 1)]


def name_margin(names: Iterable[str], size: float = 13, most: float = 90) -> float:
    return min(most, max((text_width(name[:40], size) for name in names), default=0)) + 10


class GanttScene:
    def __init__(
        self, instance: Instance, area: Area, horizon: int, machines: Sequence[int] | None = None, key: str = "gantt"
    ) -> None:
        """`horizon` is the latest end in any step, in whole units, so that the axis stays still."""
        self.instance, self.key, self.paints = instance, key, clique_paints(instance)
        machines = range(len(instance.machines)) if machines is None else machines
        self.margin = name_margin(instance.machines[machine] for machine in machines)
        self.plot = area.inset(left=self.margin, right=12, bottom=20)
        self.pitch = min(46, self.plot.height / max(1, len(machines)))
        self.top = {machine: self.plot.y + lane * self.pitch for lane, machine in enumerate(machines)}
        self.horizon = max(int(horizon), 1)

    def axes(self) -> Shapes:
        plot, bottom = self.plot, self.plot.y + self.pitch * len(self.top)
        shapes = {}
        end = float(self.instance.arrays.real_time(self.horizon))
        for tick in round_ticks(
            end, min(12, max(2, int(plot.width / (42 if 1 < end < 1e4 else 70))), max(2, self.horizon))
        ):
            x = plot.x + plot.width * tick / end
            shapes[f"{self.key}:grid:{tick}"] = line((x, plot.y), (x, bottom + 3), cls="grid")
            shapes[f"{self.key}:tick:{tick}"] = label((x, bottom + 12), f"{tick:g}", size=12, cls="soft")
        for machine in list(self.top)[:: math.ceil(12 / self.pitch)]:
            at, name = (plot.x - 7, self.top[machine] + self.pitch / 2), self.instance.machines[machine]
            size = 13 if self.pitch > 15 else 11
            shapes[f"{self.key}:name:{machine}"] = label(at, name, size, "end", self.margin - 9)
        return shapes

    def lane(self, machine: int) -> Area:
        return Area(self.plot.x - self.margin, self.top[machine], self.plot.width + self.margin + 6, self.pitch)

    def bars(self, machine: int, jobs: Iterable[int], decorate: Decorator = lambda job: {}) -> Shapes:
        """The jobs in the order given, without idling."""
        arrays, shapes, start = self.instance.arrays, {}, 0
        gap = min(3, self.pitch * 0.1)
        for index in jobs if machine in self.top else ():
            job, length = self.instance.jobs[index], int(arrays.times[index, machine])
            left, width = (self.plot.width * (time / self.horizon) for time in (start, length))
            area = Area(self.plot.x + left, self.top[machine] + gap, max(width, 2), self.pitch - 2 * gap)
            span = " to ".join(shown(arrays.real_time(time)) for time in (start, start + length))
            owner = f" of clique {job.clique}" if job.clique else ""
            tip = f"{job.id}{owner}\non {self.instance.machines[machine]}, {span}"
            parts = {
                "text": job.id,
                "paint": self.paints[arrays.clique[index]],
                "tip": tip,
                "z": 2 if length else 3,
            } | decorate(index)
            shapes[f"{self.key}:job:{index}"] = box(area, size=13, radius=2, **parts)
            start += length
        return shapes

    def schedule(self, schedule: Schedule, decorate: Decorator = lambda job: {}) -> Shapes:
        shapes: Shapes = {}
        for machine in self.top:
            shapes |= self.bars(machine, schedule.job[schedule.machine == machine].tolist(), decorate)
        return shapes
