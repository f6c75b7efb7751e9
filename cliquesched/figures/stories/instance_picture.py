"""Draw an overview of an instance: its cliques as graphs, above a table of processing times.

Of a large instance, only the first few cliques, jobs and machines are drawn. An infeasible
instance has a Hall set: jobs of one clique that together may use fewer machines than there are
jobs. Its jobs and machines are marked, and the table prefers them if it cannot show everything.
"""

import math
from itertools import combinations

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import (
    Box,
    Pick,
    Shapes,
    box,
    heading,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList
from cliquesched.drawing.theme import Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import draw_row_name, name_margin
from cliquesched.model.feasibility import HallSet
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number

WIDTH = 380

# The cliques' graphs stand in a grid.
MAX_CLIQUES = 10
CLIQUES_PER_ROW = 5
CLIQUES_HEADING_HEIGHT = 30
CLIQUE_ROW_HEIGHT = 86
FIRST_CLIQUE_Y = 56
CLIQUE_RADIUS = 23
# A clique's name stands this far below its centre.
CLIQUE_NAME_OFFSET = 41
# A clique with more jobs is drawn as one disc that gives their number.
MAX_DOTS = 10
DISC_DIAMETER = 60
MAX_LARGE_DOTS = 6
LARGE_DOT_DIAMETER = 15
SMALL_DOT_DIAMETER = 11

# The table has a row for each job and a column for each machine.
MAX_JOBS = 40
MAX_MACHINES = 20
TABLE_HEADER_HEIGHT = 42
PREFERRED_ROWS_HEIGHT = 240
MIN_ROW_HEIGHT = 18
MAX_ROW_HEIGHT = 24
MIN_COLUMN_WIDTH = 30
MIN_COLUMN_WIDTH_FOR_LONG_NAMES = 46
MAX_COLUMN_WIDTH = 80
WEIGHT_COLUMN_WIDTH = 52


def draw_instance_picture(instance: Instance, hall_set: HallSet | None) -> Storyboard:
    """Draw an instance. Pass its Hall set to have it marked, or None to mark nothing."""
    hall_set = hall_set or HallSet((), ())
    paints = clique_paints(instance)
    members = _select_cliques(instance, hall_set)
    graphs = dict(list(members.items())[:MAX_CLIQUES])
    shapes = _draw_cliques(instance, graphs, paints)

    jobs = [job for clique_jobs in members.values() for job in clique_jobs[:MAX_JOBS]]
    jobs = jobs[:MAX_JOBS]
    top = CLIQUES_HEADING_HEIGHT + CLIQUE_ROW_HEIGHT * math.ceil(len(graphs) / CLIQUES_PER_ROW)
    row_height = PREFERRED_ROWS_HEIGHT / max(len(jobs), 1)
    row_height = max(MIN_ROW_HEIGHT, min(MAX_ROW_HEIGHT, row_height))
    table_area = Area(0, top, WIDTH, TABLE_HEADER_HEIGHT + row_height * len(jobs))
    shapes |= _TimeTable(instance, jobs, paints, table_area, hall_set).draw()

    # A table of many machines reaches past WIDTH.
    width = max(WIDTH, *(shape.bounds.right for shape in shapes.values()))
    board = Storyboard(
        "The cliques, and who may run where",
        width,
        table_area.bottom + 4,
        clash_means="in the Hall set",
        window_width=WIDTH,
        parts={"cliques": "^(cliques|dot|edge|name)", "times": ""},
    )
    board.put(shapes)
    return board.frame()


def _select_cliques(instance: Instance, hall_set: HallSet) -> dict[int, list[int]]:
    """Return the jobs of each clique that may be drawn, in the order of drawing."""
    arrays = instance.arrays
    cliques = list(range(min(arrays.b, MAX_JOBS)))
    if hall_set.jobs and arrays.n > MAX_JOBS:
        # The table has no room for all jobs, so the clique of the Hall set goes first.
        cliques.insert(0, int(arrays.clique[hall_set.jobs[0]]))
    return {clique: (arrays.clique == clique).nonzero()[0].tolist() for clique in cliques}


def _describe_excerpt(count: int, total: int, noun: str) -> str:
    """Return a text such as "20 of 35 machines", or "" if nothing is left out."""
    return f"{count} of {total:,} {noun}" if count < total else ""


def _draw_cliques(instance: Instance, members: dict[int, list[int]], paints: list[Paint]) -> Shapes:
    """Draw the cliques side by side, each above its name. `members` has the jobs of each."""
    excerpt = _describe_excerpt(len(members), instance.arrays.b, "shown")
    title = f"Cliques ({excerpt})" if excerpt else "Cliques: joined jobs may not share a machine"
    shapes: Shapes = {"cliques": heading(Area(0, 0, WIDTH, 0), title)}
    column_width = WIDTH / max(3, min(CLIQUES_PER_ROW, len(members)))
    names = NameList(instance.clique_names[clique] for clique in members)
    for index, (clique, jobs) in enumerate(members.items()):
        row, column = divmod(index, CLIQUES_PER_ROW)
        x = (column + 0.5) * column_width
        y = FIRST_CLIQUE_Y + row * CLIQUE_ROW_HEIGHT
        details = linked(Pick("clique", clique)) | {"unread": True}
        shapes[f"name:{clique}"] = label(
            (x, y + CLIQUE_NAME_OFFSET), names[index], room=column_width - 4, **details
        )
        if len(jobs) > MAX_DOTS:
            shapes[f"many:{clique}"] = _draw_disc(instance, clique, jobs, (x, y), paints[clique])
        else:
            shapes |= _draw_complete_graph(instance, clique, jobs, (x, y), paints[clique])
    return shapes


def _draw_disc(
    instance: Instance, clique: int, jobs: list[int], centre: Point, paint: Paint
) -> Box:
    """Draw a large clique as a disc that is labelled with the number of its jobs."""
    count = f"{len(jobs):,}"
    area = Area.around(centre, DISC_DIAMETER, DISC_DIAMETER)
    details = linked(Pick("clique", clique))
    details["tip"] = f"{instance.clique_names[clique]}: {count} jobs"
    return box(area, f"{count} jobs", paint, radius=DISC_DIAMETER // 2, otherwise=count, **details)


def _draw_complete_graph(
    instance: Instance, clique: int, jobs: list[int], centre: Point, paint: Paint
) -> Shapes:
    """Draw the jobs of a clique as dots on a circle, and join every two of them."""
    x, y = centre
    radius = CLIQUE_RADIUS if len(jobs) > 1 else 0
    angle = 2 * math.pi / len(jobs)
    points = {
        job: (x + radius * math.sin(angle * index), y - radius * math.cos(angle * index))
        for index, job in enumerate(jobs)
    }
    pick = Pick("clique", clique)
    shapes: Shapes = {}
    for first, second in combinations(jobs, 2):
        edge = line(points[first], points[second], tags=[pick], unread=True)
        shapes[f"edge:{first}:{second}"] = edge

    diameter = LARGE_DOT_DIAMETER if len(jobs) <= MAX_LARGE_DOTS else SMALL_DOT_DIAMETER
    name = instance.clique_names[clique]
    for job in jobs:
        # A job without a clique forms a clique of its own, which is named after it.
        tip = f"{instance.jobs[job].id} of clique {name}" if instance.jobs[job].clique else name
        dot = Area.around(points[job], diameter, diameter)
        shapes[f"dot:{job}"] = box(dot, "", paint, radius=8, **linked(pick) | {"tip": tip})
    return shapes


class _TimeTable:
    """This table gives the jobs' processing times, and their weights unless all of them are 1."""

    def __init__(
        self,
        instance: Instance,
        jobs: list[int],
        paints: list[Paint],
        area: Area,
        hall_set: HallSet,
    ) -> None:
        self.instance = instance
        self.jobs = jobs
        self.paints = paints
        self.area = area
        self.hall_set = hall_set
        by_priority = list(dict.fromkeys([*hall_set.machines, *range(instance.arrays.m)]))
        self.machines = sorted(by_priority[:MAX_MACHINES])
        self.job_names = NameList(instance.jobs[job].id for job in jobs)
        self.machine_names = NameList(instance.machines[machine] for machine in self.machines)
        self.has_weights = any(instance.jobs[job].weight != 1 for job in jobs)

        self.margin = name_margin(instance.jobs[job].id for job in jobs)
        right_margin = WEIGHT_COLUMN_WIDTH if self.has_weights else 3
        self.grid = area.inset(left=self.margin, top=TABLE_HEADER_HEIGHT, right=right_margin)
        has_long_names = self.machine_names.widest() > MIN_COLUMN_WIDTH
        min_width = MIN_COLUMN_WIDTH_FOR_LONG_NAMES if has_long_names else MIN_COLUMN_WIDTH
        preferred_width = self.grid.width / len(self.machines)
        self.column_width = max(min_width, min(MAX_COLUMN_WIDTH, preferred_width))
        self.row_height = self.grid.height / max(len(jobs), 1)
        columns_end = self.grid.x + self.column_width * len(self.machines)
        self.weight_x = columns_end + WEIGHT_COLUMN_WIDTH // 2

    def draw(self) -> Shapes:
        shapes = self._draw_header()
        for row in range(len(self.jobs)):
            shapes |= self._draw_row(row)
        return shapes

    def _title(self) -> str:
        arrays = self.instance.arrays
        excerpts = [
            _describe_excerpt(len(self.jobs), arrays.n, "jobs"),
            _describe_excerpt(len(self.machines), arrays.m, "machines"),
        ]
        if not any(excerpts):
            return "Who may run where, and for how long"
        return f"Times ({', '.join(filter(None, excerpts))})"

    def _draw_header(self) -> Shapes:
        shapes: Shapes = {"matrix": heading(self.area, self._title())}
        y = self.grid.y - 10
        if self.has_weights:
            shapes["weights"] = label((self.weight_x, y), "weight", unread=True)
        for column, machine in enumerate(self.machines):
            in_hall_set = machine in self.hall_set.machines
            shapes[f"machine:{machine}"] = label(
                (self.grid.x + (column + 0.5) * self.column_width, y),
                self.machine_names[column],
                room=self.column_width - 2,
                styles=styles_where(alert=in_hall_set),
                unread=not in_hall_set,
            )
        return shapes

    def _draw_row(self, row: int) -> Shapes:
        job = self.jobs[row]
        link = linked(Pick("clique", int(self.instance.arrays.clique[job])))
        y = self.grid.y + (row + 0.5) * self.row_height
        details = link | {"styles": styles_where(alert=job in self.hall_set.jobs)}
        name = draw_row_name((self.grid.x, y), self.job_names[row], self.margin, details)
        shapes: Shapes = {f"job:{job}": name}
        if self.has_weights:
            weight = format_number(self.instance.jobs[job].weight)
            details = link | {"tip": f"weight {weight}"}
            shapes[f"weight:{job}"] = label(
                (self.weight_x, y), weight, room=WEIGHT_COLUMN_WIDTH - 4, **details
            )
        top = self.grid.y + row * self.row_height
        for column, machine in enumerate(self.machines):
            left = self.grid.x + column * self.column_width
            area = Area(left, top, self.column_width, self.row_height).grown(-1)
            shapes[f"cell:{job}:{machine}"] = self._draw_cell(job, machine, area)
        return shapes

    def _draw_cell(self, job: int, machine: int, area: Area) -> Box:
        arrays = self.instance.arrays
        clique = int(arrays.clique[job])
        job_name = self.instance.jobs[job].id
        machine_name = self.instance.machines[machine]
        details = linked(Pick("clique", clique))
        if not arrays.allowed[job, machine]:
            details["tip"] = f"{job_name} may not run on {machine_name}"
            details["styles"] = [Style.GHOST]
            return box(area, "∞", **details)
        time = format_number(arrays.real_time(arrays.times[job, machine]))
        details["tip"] = f"{job_name} takes {time} on {machine_name}"
        details["styles"] = styles_where(clash=job in self.hall_set.jobs)
        return box(area, time, self.paints[clique], **details)
