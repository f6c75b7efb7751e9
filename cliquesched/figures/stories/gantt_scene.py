"""A Gantt chart inside a storyboard, drawn a machine at a time."""

import math
from collections.abc import Callable, Iterable, Sequence

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Details, Shapes, box, label, line
from cliquesched.drawing.storyboard import KeyEntry
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import SMALL, USUAL, InstanceNames, Text, in_full, text_width
from cliquesched.drawing.theme import MAX_IN_LEGEND, Paint, clique_paints, nth_paint
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

# Gives further details for the bar of a job, such as styles or tags.
Decorator = Callable[[int], Details]
# The least height of a lane whose bars have labels of the usual size.
LANE_HEIGHT = 20
AXIS_HEIGHT = 22


def round_ticks(end: float, most: int) -> list[float]:
    magnitude = 10 ** math.floor(math.log10(end / most))
    step = next(size * magnitude for size in (1, 2, 5, 10) if end / (size * magnitude) <= most)
    return [index * step for index in range(int(end / step) + 1)]


def name_margin(names: Iterable[Text], most: float = 100) -> float:
    """The room to the left of rows with these names."""
    return min(most, max((text_width(in_full(name)[:60], USUAL) for name in names), default=0)) + 10


def clique_key(instance: Instance) -> list[KeyEntry]:
    """Empty where colours repeat."""
    cliques = instance.named_cliques if len(instance.named_cliques) <= MAX_IN_LEGEND else ()
    return [KeyEntry(nth_paint(index), name) for index, name in enumerate(cliques)]


class GanttScene:
    def __init__(
        self,
        instance: Instance,
        names: InstanceNames,
        area: Area,
        horizon: int,
        machines: Sequence[int] | None = None,
        key: str = "gantt",
        pinned: bool = False,
        lane_name: Callable[[int], Text] | None = None,
    ) -> None:
        """`horizon` is the latest end in any step, in whole units, so that the axis stays still."""
        self.instance, self.names, self.key, self.pinned = instance, names, key, pinned
        self.paints, self.lane_name = (
            clique_paints(instance),
            lane_name or names.machines.__getitem__,
        )
        machines = range(len(instance.machines)) if machines is None else machines
        self.margin = name_margin(map(self.lane_name, machines), most=max(66, area.width / 5))
        self.plot = area.inset(left=self.margin, right=12, bottom=AXIS_HEIGHT)
        self.pitch = min(46, self.plot.height / max(1, len(machines)))
        self.top = {
            machine: self.plot.y + lane * self.pitch for lane, machine in enumerate(machines)
        }
        self.horizon = max(int(horizon), 1)
        # Most bars stay as they are from step to step. By job: (where and how it was last drawn, its shape).
        self._last_bars: dict[int, tuple[object, Box]] = {}

    def lane_names(self) -> Shapes:
        """Of crowded lanes, only as many as have room."""
        size, shapes = USUAL if self.pitch >= USUAL + 2 else SMALL, Shapes()
        for machine in list(self.top)[:: math.ceil((size + 1) / self.pitch)]:
            at = self.plot.x - 7, self.top[machine] + self.pitch / 2
            name = label(
                at, self.lane_name(machine), size, "end", self.margin - 8, pinned=self.pinned
            )
            shapes[f"{self.key}:name:{machine}"] = name
        return shapes

    def axes(self) -> Shapes:
        plot, bottom, shapes = (
            self.plot,
            self.plot.y + self.pitch * len(self.top),
            self.lane_names(),
        )
        end = float(self.instance.arrays.real_time(self.horizon))
        room_a_tick = 46 if 1 < end < 1e4 else 84
        for tick in round_ticks(
            end, min(12, max(2, int(plot.width / room_a_tick)), max(2, self.horizon))
        ):
            x, text = plot.x + plot.width * tick / end, f"{tick:g}"
            grid = line(
                (x, plot.y), (x, bottom + 3), styles=[Style.GRID], pinned=self.pinned, unread=True
            )
            shapes[f"{self.key}:grid:{tick}"] = grid
            if x + text_width(text, USUAL) / 2 <= plot.right + 12:
                shapes[f"{self.key}:tick:{tick}"] = label(
                    (x, bottom + 13), text, styles=[Style.SOFT], pinned=self.pinned, unread=True
                )
        return shapes

    def lane(self, machine: int) -> Area:
        return Area(
            self.plot.x - self.margin,
            self.top[machine],
            self.plot.width + self.margin + 6,
            self.pitch,
        )

    def look_of(self, job: int, machine: int) -> tuple[Text, Paint]:
        return self.names.jobs[job], self.paints[self.instance.arrays.clique[job]]

    def tip_name(self, job: int) -> str:
        about = self.instance.jobs[job]
        return f"{about.id} of clique {about.clique}" if about.clique else about.id

    def bar(self, job: int, machine: int, start: int, details: Details) -> Box:
        arrays, gap = self.instance.arrays, min(3, self.pitch * 0.08)
        length = int(arrays.times[job, machine])
        left, width = (self.plot.width * (time / self.horizon) for time in (start, length))
        area = Area(
            self.plot.x + left, self.top[machine] + gap, max(width, 2), self.pitch - 2 * gap
        )
        span = " to ".join(shown(arrays.real_time(time)) for time in (start, start + length))
        tip = f"{self.tip_name(job)}\non {self.instance.machines[machine]}, {span}"
        usual: Details = {"tip": tip, "layer": 2 if length else 3, "pinned": self.pinned}
        return box(area, *self.look_of(job, machine), radius=2, **(usual | details))

    def bars(
        self, machine: int, jobs: Iterable[int], decorate: Decorator = lambda job: {}
    ) -> Shapes:
        """The jobs in the order given, without idling."""
        shapes, start = Shapes(), 0
        for job in jobs if machine in self.top else ():
            state = machine, start, decorate(job)
            if job not in self._last_bars or self._last_bars[job][0] != state:
                self._last_bars[job] = state, self.bar(job, *state)
            shapes[f"{self.key}:job:{job}"] = self._last_bars[job][1]
            start += int(self.instance.arrays.times[job, machine])
        return shapes

    def schedule(self, schedule: Schedule, decorate: Decorator = lambda job: {}) -> Shapes:
        shapes: Shapes = {}
        for machine in self.top:
            shapes |= self.bars(
                machine, schedule.job[schedule.machine == machine].tolist(), decorate
            )
        return shapes
