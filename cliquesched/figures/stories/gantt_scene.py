"""Draw a Gantt chart inside a storyboard, and lay out named rows like the chart's.

Each machine has a horizontal lane, and each job is a bar. A bar's key depends only on its job, so
the bar glides to its new place when a story moves the job. Times are given in the integer units
of `instance.arrays`; only the labels show the instance's own numbers.
"""

import math
from collections.abc import Callable, Iterable, Sequence

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Box, Details, Label, Shapes, box, label, line
from cliquesched.drawing.storyboard import KeyEntry
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import (
    MIN_READABLE_FONT_SIZE,
    USUAL_FONT_SIZE,
    InstanceNames,
    Text,
    in_full,
    text_width,
)
from cliquesched.drawing.theme import MAX_DISTINCT_PAINTS, Paint, clique_paints, nth_paint
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

# A decorator returns further details for the bar of a job, such as its styles or tags.
Decorator = Callable[[int], Details]

# Callers allow this height for each lane, so that its bars have labels of the usual size.
LANE_HEIGHT = 20
MAX_LANE_HEIGHT = 46
AXIS_HEIGHT = 22
# The label of the last tick may reach into the right margin.
RIGHT_MARGIN = 12
MAX_TICK_INTERVALS = 12
WIDTH_PER_SHORT_TICK = 46
WIDTH_PER_LONG_TICK = 84
# A job of time 0 is drawn this wide, so that it stays visible.
MIN_BAR_WIDTH = 2
# The name of a row ends this far before the row.
NAME_GAP = 7
NAME_PADDING = 10
# The lanes' names are shortened to a fifth of the chart's width, or to this if it is more.
MIN_NAME_LIMIT = 66
# Longer names exceed every margin, so measuring the rest of them would only cost time.
MAX_MEASURED_CHARACTERS = 60


def round_ticks(end: float, max_intervals: int) -> list[float]:
    """Return the ticks of an axis from 0 to `end`, which must be positive.

    Their distance is the smallest number of the form 1, 2 or 5 times a power of ten that divides
    the axis into at most `max_intervals` parts.
    """
    magnitude = 10 ** math.floor(math.log10(end / max_intervals))
    distances = (factor * magnitude for factor in (1, 2, 5, 10))
    distance = next(distance for distance in distances if end / distance <= max_intervals)
    return [index * distance for index in range(int(end / distance) + 1)]


def name_margin(names: Iterable[Text], max_name_width: float = 100) -> float:
    """Return the width of the margin that these names need to the left of their rows."""
    widths = (
        text_width(in_full(name)[:MAX_MEASURED_CHARACTERS], USUAL_FONT_SIZE) for name in names
    )
    return min(max_name_width, max(widths, default=0)) + NAME_PADDING


def draw_row_name(
    row_start: Point,
    name: Text,
    margin: float,
    details: Details | None = None,
    size: float = USUAL_FONT_SIZE,
) -> Label:
    """Draw a name in the margin of a row. `row_start` is the middle of the row's left edge."""
    x, y = row_start
    return label((x - NAME_GAP, y), name, size, "end", margin - (NAME_GAP + 1), **(details or {}))


def clique_key(instance: Instance) -> list[KeyEntry]:
    """Return the key to the cliques' colours. It is empty if there are so many that some repeat."""
    cliques = instance.named_cliques
    if len(cliques) > MAX_DISTINCT_PAINTS:
        return []
    return [KeyEntry(nth_paint(index), name) for index, name in enumerate(cliques)]


def _no_details(job: int) -> Details:
    return {}


class GanttScene:
    """A scene draws the parts of a Gantt chart in a fixed area, with a fixed time axis.

    A subclass can change the bars' appearance by overriding `bar_appearance` and `tip_name`.
    """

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
        """Lay out the chart.

        Args:
            instance: The instance whose jobs are drawn.
            names: The instance's names. Share them with the rest of the picture, so that a name
                is shortened in the same way everywhere.
            area: The room for the chart, including the lanes' names and the time axis.
            horizon: The end of the time axis. To keep the axis still, pass the latest completion
                time of any frame.
            machines: The machines that get a lane, from top to bottom, or None for all.
            key: The prefix of the keys of all shapes.
            pinned: Whether the chart stays in view while a tall picture scrolls.
            lane_name: Returns the label of a machine's lane. By default that is its name.
        """
        if machines is None:
            machines = range(len(instance.machines))
        self.instance = instance
        self.names = names
        self.key = key
        self.pinned = pinned
        self.paints = clique_paints(instance)
        self.lane_name = lane_name or names.machines.__getitem__
        self.horizon = max(int(horizon), 1)

        max_name_width = max(MIN_NAME_LIMIT, area.width / 5)
        self.margin = name_margin(map(self.lane_name, machines), max_name_width)
        self.plot = area.inset(left=self.margin, right=RIGHT_MARGIN, bottom=AXIS_HEIGHT)
        self.lane_height = min(MAX_LANE_HEIGHT, self.plot.height / max(1, len(machines)))
        self.lane_top = {
            machine: self.plot.y + lane * self.lane_height for lane, machine in enumerate(machines)
        }
        # Most bars do not change from one frame to the next. For each job, this holds the
        # arguments with which its bar was last drawn, and that bar.
        self._bar_cache: dict[int, tuple[object, Box]] = {}

    def lane_names(self) -> Shapes:
        """Draw the lanes' names. If the lanes are lower than a line of text, skip some of them."""
        font_size = (
            USUAL_FONT_SIZE if self.lane_height >= USUAL_FONT_SIZE + 2 else MIN_READABLE_FONT_SIZE
        )
        stride = math.ceil((font_size + 1) / self.lane_height)
        shapes: Shapes = {}
        for machine in list(self.lane_top)[::stride]:
            start = (self.plot.x, self.lane_top[machine] + self.lane_height / 2)
            shapes[f"{self.key}:name:{machine}"] = draw_row_name(
                start, self.lane_name(machine), self.margin, {"pinned": self.pinned}, font_size
            )
        return shapes

    def axes(self) -> Shapes:
        """Draw the lanes' names, and the time axis with its grid lines."""
        plot = self.plot
        bottom = plot.y + self.lane_height * len(self.lane_top)
        end = float(self.instance.arrays.real_time(self.horizon))
        shapes = self.lane_names()
        for tick in round_ticks(end, self._max_tick_intervals(end)):
            x = plot.x + plot.width * tick / end
            shapes[f"{self.key}:grid:{tick}"] = line(
                (x, plot.y), (x, bottom + 3), styles=[Style.GRID], pinned=self.pinned, unread=True
            )
            text = f"{tick:g}"
            if x + text_width(text, USUAL_FONT_SIZE) / 2 <= plot.right + RIGHT_MARGIN:
                shapes[f"{self.key}:tick:{tick}"] = label(
                    (x, bottom + 13), text, styles=[Style.SOFT], pinned=self.pinned, unread=True
                )
        return shapes

    def _max_tick_intervals(self, end: float) -> int:
        """Return into how many parts the ticks may divide an axis that ends at the time `end`."""
        has_short_labels = 1 < end < 1e4
        width_per_tick = WIDTH_PER_SHORT_TICK if has_short_labels else WIDTH_PER_LONG_TICK
        fitting = int(self.plot.width / width_per_tick)
        # The horizon is a limit too, since no job ends between two integer units of time.
        return max(2, min(MAX_TICK_INTERVALS, fitting, self.horizon))

    def lane(self, machine: int) -> Area:
        """Return the area of a machine's lane, including its name."""
        width = self.plot.width + self.margin + RIGHT_MARGIN // 2
        return Area(self.plot.x - self.margin, self.lane_top[machine], width, self.lane_height)

    def bar_appearance(self, job: int, machine: int) -> tuple[Text, Paint]:
        """Return the label and the paint of a job's bar on this machine."""
        return self.names.jobs[job], self.paints[self.instance.arrays.clique[job]]

    def tip_name(self, job: int) -> str:
        """Return the words by which a bar's tooltip names its job."""
        name = self.instance.jobs[job].id
        clique = self.instance.jobs[job].clique
        return f"{name} of clique {clique}" if clique else name

    def bar(self, job: int, machine: int, start: int, details: Details) -> Box:
        """Draw the bar of a job that starts at `start`. `details` override the defaults."""
        arrays = self.instance.arrays
        processing_time = int(arrays.times[job, machine])
        left = self.plot.x + self.plot.width * (start / self.horizon)
        width = max(self.plot.width * (processing_time / self.horizon), MIN_BAR_WIDTH)
        padding = min(3, self.lane_height * 0.08)
        area = Area(left, self.lane_top[machine] + padding, width, self.lane_height - 2 * padding)

        start_text = format_number(arrays.real_time(start))
        end_text = format_number(arrays.real_time(start + processing_time))
        machine_name = self.instance.machines[machine]
        defaults: Details = {
            "tip": f"{self.tip_name(job)}\non {machine_name}, {start_text} to {end_text}",
            # A job of time 0 is drawn in front, or the next job would hide it.
            "layer": 2 if processing_time else 3,
            "pinned": self.pinned,
        }
        text, paint = self.bar_appearance(job, machine)
        return box(area, text, paint, radius=2, **(defaults | details))

    def bars(self, machine: int, jobs: Iterable[int], decorate: Decorator = _no_details) -> Shapes:
        """Draw the jobs in this order and without idle time, if the machine has a lane."""
        if machine not in self.lane_top:
            return {}
        shapes: Shapes = {}
        start = 0
        for job in jobs:
            shapes[f"{self.key}:job:{job}"] = self._cached_bar(job, machine, start, decorate(job))
            start += int(self.instance.arrays.times[job, machine])
        return shapes

    def _cached_bar(self, job: int, machine: int, start: int, details: Details) -> Box:
        arguments = (machine, start, details)
        cached_arguments, bar = self._bar_cache.get(job, (None, None))
        if bar is None or cached_arguments != arguments:
            bar = self.bar(job, machine, start, details)
            self._bar_cache[job] = (arguments, bar)
        return bar

    def schedule(self, schedule: Schedule, decorate: Decorator = _no_details) -> Shapes:
        """Draw the bars of a schedule in all lanes."""
        shapes: Shapes = {}
        for machine in self.lane_top:
            jobs = schedule.job[schedule.machine == machine].tolist()
            shapes |= self.bars(machine, jobs, decorate)
        return shapes
