"""Draw the solution of an n-fold program brick by brick, beside its Gantt chart.

Each brick has a row of *chips*, which show its variables x that are 1. In the configuration
program, the chips are the slots of the machine's configuration. In the programs with kinds of jobs,
each chip is one job, and the row ends with the brick's load variables z, if it has any.
"""

from typing import NamedTuple

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.algorithms.paper.nfold_configurations import EMPTY, ConfigurationsFormulation
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import (
    Box,
    Details,
    Pick,
    Shapes,
    box,
    heading,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import WIDE, Storyboard
from cliquesched.drawing.text import InstanceNames, NameList, Text, in_full
from cliquesched.drawing.theme import clique_paints
from cliquesched.figures.stories.gantt_scene import (
    AXIS_HEIGHT,
    LANE_HEIGHT,
    GanttScene,
    draw_row_name,
    name_margin,
)
from cliquesched.model.schedule import Schedule

MAX_BRICKS = 12
# If the bricks are cliques, the Gantt chart shows this many machines at most.
MAX_LANES = 2 * MAX_BRICKS
MAX_CHIPS = 8
MAX_TIP_CHARACTERS = 400

BRICKS_WIDTH = 640
GANTT_X = 660
HEADING_HEIGHT = 26
FIRST_ROW_Y = 28
PREFERRED_ROWS_HEIGHT = 150
MIN_ROW_PITCH = 24
MAX_ROW_PITCH = 40
ROW_GAP = 4
MAX_BRICK_NAME_WIDTH = 80
MAX_CHIP_WIDTH = 130
CHIP_GAP = 3
# In a row that has both, the chips end and the loads begin at these shares of its width.
CHIPS_END = 0.77
LOADS_START = 0.78


class _Chip(NamedTuple):
    """A chip has a label, a shorter one for lack of room, and the colour of a clique or none."""

    text: Text
    short_text: Text
    clique: int | None


def draw_bricks(
    program: StatedProgram, schedule: Schedule, formulation: NFoldFormulation, first_brick: int = 0
) -> Storyboard:
    """Draw up to `MAX_BRICKS` bricks from `first_brick` on, with the values that encode `schedule`.

    A click on a brick highlights its jobs in the Gantt chart.
    """
    instance = schedule.instance
    names = InstanceNames(instance)
    bricks = range(first_brick, min(first_brick + MAX_BRICKS, formulation.nfold.n))
    if program.bricks == "cliques":
        machines = range(min(instance.arrays.m, MAX_LANES))
        brick_of_job = instance.arrays.clique
    else:
        machines = bricks
        brick_of_job = schedule.machine_of
    row_pitch = max(MIN_ROW_PITCH, min(MAX_ROW_PITCH, PREFERRED_ROWS_HEIGHT / len(bricks)))
    rows_height = max(row_pitch * len(bricks), LANE_HEIGHT * len(machines))
    height = HEADING_HEIGHT + AXIS_HEIGHT + rows_height

    titles = program.brick_titles(instance)
    board = Storyboard(
        "The solution brick by brick",
        WIDE,
        height,
        legend="Click a brick to find its jobs.",
        picks={Pick("brick", brick): f"Brick {titles[brick]}" for brick in bricks},
        parts={"gantt": "^gantt", "bricks": ""},
    )
    board.put(_BrickRows(program, schedule, formulation, names).draw(bricks, row_pitch))

    gantt_area = Area(GANTT_X, 0, WIDE - GANTT_X, height)
    lanes_area = gantt_area.inset(top=HEADING_HEIGHT)
    gantt = GanttScene(instance, names, lanes_area, int(schedule.end.max()), machines)
    board.put({"gantt": heading(gantt_area, "Gantt chart")})
    board.put(gantt.axes())
    board.put(gantt.schedule(schedule, lambda job: linked(Pick("brick", int(brick_of_job[job])))))
    return board.frame()


class _BrickRows:
    """This class draws the left half of the picture, which has a row for each brick."""

    def __init__(
        self,
        program: StatedProgram,
        schedule: Schedule,
        formulation: NFoldFormulation,
        names: InstanceNames,
    ) -> None:
        self.names = names
        self.paints = clique_paints(schedule.instance)
        self.titles = program.brick_titles(schedule.instance)
        self.nfold = formulation.nfold
        self.values = formulation.encode(schedule)
        self.kind_count = len(Kinds(formulation.arrays))
        self.bricks_are_cliques = program.bricks == "cliques"
        self.has_configurations = isinstance(formulation, ConfigurationsFormulation)

    def draw(self, bricks: range, row_pitch: float) -> Shapes:
        title = "Bricks: the variables x that are 1, and the loads z"
        if self.has_configurations:
            title = "Bricks: the configuration with x = 1, layer by layer"
        shapes: Shapes = {"bricks": heading(Area(0, 0, BRICKS_WIDTH, 0), title)}
        margin = name_margin((self.titles[brick] for brick in bricks), MAX_BRICK_NAME_WIDTH)
        brick_names = NameList(self.titles)
        for index, brick in enumerate(bricks):
            top = FIRST_ROW_Y + index * row_pitch
            row = Area(margin, top, BRICKS_WIDTH - margin, row_pitch - ROW_GAP)
            link = linked(Pick("brick", brick))
            shapes |= self._draw_variables(brick, row, link)
            start = (row.x, row.centre[1])
            shapes[f"name:{brick}"] = draw_row_name(start, brick_names[brick], margin, link)
        return shapes

    def _draw_variables(self, brick: int, row: Area, link: Details) -> Shapes:
        columns = range(brick * self.nfold.t, (brick + 1) * self.nfold.t)
        variables = [(self.nfold.variables[column], int(self.values[column])) for column in columns]
        chips = self._make_chips(
            [name for name, value in variables if name.symbol == "x" and value]
        )
        loads = [value for name, value in variables if name.symbol == "z"]

        shapes: Shapes = {}
        chips_width = row.width
        if loads:
            chips_width *= CHIPS_END
            area = row.inset(left=row.width * LOADS_START) if chips else row
            shapes[f"z:{brick}"] = self._draw_loads(loads, area, link)
        pitch = min(MAX_CHIP_WIDTH, chips_width / max(1, len(chips)))
        for index, chip in enumerate(chips):
            area = row._replace(x=row.x + index * pitch, width=pitch - CHIP_GAP)
            paint = None if chip.clique is None else self.paints[chip.clique]
            styles = styles_where(ghost=paint is None)
            details = link | {"tip": in_full(chip.text), "styles": styles}
            shapes[f"chip:{brick}:{index}"] = box(
                area, chip.text, paint, otherwise=chip.short_text, **details
            )
        return shapes

    def _draw_loads(self, loads: list[int], area: Area, link: Details) -> Box:
        """List the loads machine by machine. Where room is short, give only each machine's last."""
        starts = range(0, len(loads), self.kind_count)
        by_machine = [loads[start : start + self.kind_count] for start in starts]
        full = " | ".join(", ".join(map(str, machine_loads)) for machine_loads in by_machine)
        brief = " | ".join(f"…, {machine_loads[-1]}" for machine_loads in by_machine)
        text = f"z = {full}"
        details = link | {"tip": text[:MAX_TIP_CHARACTERS]}
        return box(area, text, otherwise=f"z = {brief}", **details)

    def _make_chips(self, variables: list[Name]) -> list[_Chip]:
        """Return the chips for a brick's variables x that are 1. A last chip counts any surplus."""
        if self.has_configurations:
            # One variable is 1. Its indices are the machine, and then the clique in each slot.
            chips = [self._slot_chip(clique) for clique in variables[0].indices[1:]]
        else:
            chips = [self._job_chip(*variable.indices) for variable in variables]
        if len(chips) <= MAX_CHIPS:
            return chips
        kept = chips[: MAX_CHIPS - 1]
        surplus = f"+{len(chips) - len(kept)}"
        return [*kept, _Chip(surplus, surplus, None)]

    def _slot_chip(self, clique: int) -> _Chip:
        if clique == EMPTY:
            return _Chip("empty", "–", None)
        name = self.names.cliques[clique]
        return _Chip(name, name, clique)

    def _job_chip(self, kind: int, clique: int, machine: int) -> _Chip:
        """Name a job's kind, and whichever of its clique and machine the brick does not tell."""
        if self.bricks_are_cliques:
            name = self.names.machines[machine]
            return _Chip((f"kind {kind + 1} on ", name), (f"{kind + 1}, ", name), clique)
        name = self.names.cliques[clique]
        return _Chip((name, f": kind {kind + 1}"), (name, f": {kind + 1}"), clique)
