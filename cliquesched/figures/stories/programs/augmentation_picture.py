"""Draw the configuration program, a point of it, and a step from that point.

Each machine has a *brick*, with a column x for each configuration. The program has a global row for
each clique and layer, which is numbered `clique * b + layer` for b cliques. The variables y equal
the sums of the chosen columns, and stand in one more block on the right. A *point* is an array that
gives the index of each machine's configuration. See `algorithms/augmentation/bricks.py`.

The bricks stand side by side. From top to bottom, the picture has:

- room for the search for a step, which `augmentation_paths` draws;
- the global rows of the matrix;
- the values of the current point, and below them those of the step;
- each machine's configuration, as a row of chips;
- the Gantt chart of the point's schedule.
"""

from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.paper.nfold_configurations import EMPTY
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Shapes, box, label
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, Text
from cliquesched.drawing.theme import GREY, Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene
from cliquesched.model.arrays import Array

POSITIVE_PAINT = Paint("#99ddcc")
NEGATIVE_PAINT = Paint("#ee9977")

LEFT_MARGIN = 86
MIN_BRICK_PITCH = 136
Y_BLOCK_PITCH = 150
BRICK_GAP = 4
BRICK_NAME_Y = 11
# If the bricks have more columns than this in all, only those that the run uses are drawn.
MAX_COLUMNS = 80
MAX_COLUMN_WIDTH = 22

# The search has a row for each path: the empty step, and the two best steps that the run records.
PATH_COUNT = 3
PATHS_TOP = 40
MIN_STATE_HEIGHT = 28
STATE_CELL_HEIGHT = 15
STATE_GAP = 7

MATRIX_ROW_HEIGHT = 7
MIN_CLIQUE_HEIGHT = 16
VALUE_HEIGHT = 16
# The step's values stand this far below the point's.
STEP_OFFSET = 18
VALUES_HEIGHT = 40
CHIP_HEIGHT = 20
# An arrow of this width stands between a machine's old and new configuration.
ARROW_WIDTH = 16


def format_signed(value: int) -> str:
    """Write a value that is not 0 with its sign."""
    return f"+{value}" if value > 0 else f"−{abs(value)}"


def paint_for_sign(value: int) -> Paint:
    """Return the paint that marks a value as positive or as negative."""
    return POSITIVE_PAINT if value > 0 else NEGATIVE_PAINT


def _describe_configuration(bricks: Bricks, configuration: int) -> str:
    """Return a configuration's cliques in the order of time, such as "(A, C)"."""
    names = bricks.instance.clique_names
    cliques = [names[clique] for clique in bricks.patterns[configuration] if clique != EMPTY]
    return f"({', '.join(cliques) or 'empty'})"


def draw_configuration_chips(
    bricks: Bricks, names: InstanceNames, key: str, configuration: int, area: Area, whose: str
) -> Shapes:
    """Draw a configuration in `area`, with a chip for each of its slots in the order of time.

    The chips' keys begin with `key`. Their tooltip begins with `whose`, such as "m1 has".
    """
    tip = f"{whose} {_describe_configuration(bricks, configuration)}"
    slots = bricks.patterns[configuration]
    paints = clique_paints(bricks.instance)
    shapes: Shapes = {}
    for slot, clique in enumerate(slots):
        left = area.x + slot * area.width / len(slots)
        chip_area = area._replace(x=left, width=area.width / len(slots))
        # The tooltip of the first chip already reads out the whole configuration.
        unread = slot > 0
        if clique == EMPTY:
            chip = box(chip_area, styles=[Style.GHOST], tip=tip, unread=unread)
        else:
            chip = box(chip_area, names.cliques[clique], paints[clique], tip=tip, unread=unread)
        shapes[f"{key}:{slot}"] = chip
    return shapes


class AugmentationPicture:
    """This class lays out the program of an instance, and draws points and steps on it.

    Attributes:
        shows_every_column: Whether each brick has a column for every configuration.
        drawn_columns: The configurations that have a column, for each machine.
    """

    def __init__(self, bricks: Bricks, points: Sequence[Array]) -> None:
        """Lay out the picture. `points` must include every point that will be drawn."""
        instance = bricks.instance
        self.bricks = bricks
        self.clique_count = instance.arrays.b
        self.machine_count = instance.arrays.m
        self.row_count = self.clique_count**2
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)

        bricks_width = WIDE - LEFT_MARGIN - Y_BLOCK_PITCH
        self.brick_pitch = max(MIN_BRICK_PITCH, bricks_width / self.machine_count)
        self.width = LEFT_MARGIN + self.machine_count * self.brick_pitch + Y_BLOCK_PITCH

        self.state_height = max(MIN_STATE_HEIGHT, STATE_CELL_HEIGHT * self.clique_count)
        self.matrix_top = PATHS_TOP + PATH_COUNT * (self.state_height + STATE_GAP) + 6
        # This is the height of all global rows of one clique.
        self.clique_height = max(MIN_CLIQUE_HEIGHT, MATRIX_ROW_HEIGHT * self.clique_count)
        self.matrix_height = self.clique_count * self.clique_height
        self.point_top = self.matrix_top + self.matrix_height + 5
        self.chips_top = self.point_top + VALUES_HEIGHT
        self.bricks_height = self.chips_top + CHIP_HEIGHT + 4

        self.shows_every_column = self.machine_count * len(bricks.patterns) <= MAX_COLUMNS
        self.drawn_columns = [
            self._select_columns(machine, points) for machine in range(self.machine_count)
        ]

        gantt_height = AXIS_HEIGHT + LANE_HEIGHT * self.machine_count
        gantt_area = Area(0, self.bricks_height + 6, WIDE, gantt_height)
        horizon = max(int(bricks.to_schedule(point).end.max()) for point in points)
        self.gantt = GanttScene(instance, self.names, gantt_area, horizon)
        self.height = gantt_area.bottom

    def _select_columns(self, machine: int, points: Sequence[Array]) -> Sequence[int]:
        if self.shows_every_column:
            return range(len(self.bricks.patterns))
        return sorted({point[machine] for point in points})

    def brick_area(self, machine: int) -> Area:
        """Return the area of a machine's brick. One past the last machine is y's block."""
        pitch = self.brick_pitch if machine < self.machine_count else Y_BLOCK_PITCH
        left = LEFT_MARGIN + machine * self.brick_pitch
        return Area(left, 0, pitch - BRICK_GAP, self.bricks_height)

    def _x_column_area(self, machine: int, configuration: int) -> Area:
        columns = self.drawn_columns[machine]
        index = columns.index(configuration)
        return self._column_area(self.brick_area(machine), index, len(columns), padding=8)

    def _y_column_area(self, row: int) -> Area:
        """Return the area of the column of the variable y that belongs to a global row."""
        block = self.brick_area(self.machine_count)
        return self._column_area(block, row, self.row_count, padding=2)

    def _column_area(self, block: Area, index: int, count: int, padding: float) -> Area:
        """Return the area of one of `count` columns that are centred in a block."""
        width = min(MAX_COLUMN_WIDTH, (block.width - padding) / count)
        left = block.centre[0] + width * (index - count / 2)
        return Area(left, self.matrix_top, width, self.matrix_height)

    def _entry_area(self, column: Area, row: int) -> Area:
        height = self.clique_height / self.clique_count
        return column._replace(y=self.matrix_top + row * height, height=height)

    def describe_variable(self, machine: int, configuration: int) -> str:
        """Name a variable x for tooltips, such as "(A, C) on m1"."""
        machine_name = self.bricks.instance.machines[machine]
        return f"{_describe_configuration(self.bricks, configuration)} on {machine_name}"

    def describe_row(self, row: int) -> str:
        """Name a global row for tooltips, such as "(A, layer 2)"."""
        clique, layer = divmod(row, self.clique_count)
        return f"({self.bricks.instance.clique_names[clique]}, layer {layer + 1})"

    def draw_background(self) -> Shapes:
        """Draw what never changes: the bricks, the labelled matrix and the Gantt chart's axes."""
        return (
            self.gantt.axes() | self._draw_bricks() | self._draw_row_names() | self._draw_matrix()
        )

    def _draw_bricks(self) -> Shapes:
        titles: list[Text] = [
            ("brick ", self.names.machines[machine]) for machine in range(self.machine_count)
        ]
        titles.append("y")
        shapes: Shapes = {}
        for index, title in enumerate(titles):
            area = self.brick_area(index)
            shapes[f"brick:{index}"] = box(area, radius=6, styles=[Style.GHOST], layer=0)
            point = (area.centre[0], BRICK_NAME_Y)
            shapes[f"brick:{index}:name"] = label(
                point, title, room=area.width - 12, styles=[Style.BOLD], unread=True
            )
        return shapes

    def _draw_row_names(self) -> Shapes:
        x = LEFT_MARGIN - 8
        y = self.point_top + VALUE_HEIGHT // 2
        shapes: Shapes = {
            "point x": label((x, y), "point x", anchor="end"),
            "step": label((x, y + STEP_OFFSET), "step", anchor="end"),
        }
        for clique in range(self.clique_count):
            top = self.matrix_top + clique * self.clique_height
            shapes[f"rows:{clique}"] = box(
                Area(0, top, LEFT_MARGIN - 6, self.clique_height),
                self.names.cliques[clique],
                self.paints[clique],
                tip="The global rows of this clique, one a layer",
                unread=True,
            )
        return shapes

    def _draw_matrix(self) -> Shapes:
        shapes: Shapes = {}
        for machine, configurations in enumerate(self.drawn_columns):
            for configuration in configurations:
                shapes |= self._draw_x_column(machine, configuration)
        for row in range(self.row_count):
            area = self._entry_area(self._y_column_area(row), row)
            shapes[f"entry:y:{row}"] = box(
                area, paint=Paint(GREY), radius=0, styles=[Style.ENTRY], tip="−1", unread=True
            )
        return shapes

    def _draw_x_column(self, machine: int, configuration: int) -> Shapes:
        """Draw a column's ones. They are pale if one of its cliques may not use the machine."""
        column = self._x_column_area(machine, configuration)
        styles = [Style.ENTRY]
        if not self.bricks.eligible[machine, configuration]:
            styles.append(Style.PALE)
        shapes: Shapes = {}
        for row in np.flatnonzero(self.bricks.columns[configuration]).tolist():
            paint = self.paints[row // self.clique_count]
            shapes[f"entry:{machine}:{configuration}:{row}"] = box(
                self._entry_area(column, row), paint=paint, radius=0, styles=styles
            )
        return shapes

    def draw_point(self, point: Array, target: Array | None = None) -> Shapes:
        """Draw a point's values and its schedule, and the step to `target` if one is given."""
        if target is None:
            target = point
        shapes = self.gantt.schedule(self.bricks.to_schedule(point))
        for machine in range(self.machine_count):
            old = int(point[machine])
            new = int(target[machine])
            shapes |= self._draw_x_value(machine, old)
            if new == old:
                area = self._chips_area(machine)
                area = area.inset(left=area.width / 9, right=area.width / 9)
                shapes |= self._draw_chips("now", machine, old, area, "has")
            else:
                shapes |= self._draw_change(machine, old, new)
        return shapes | self._draw_y_values(point, target)

    def _draw_x_value(self, machine: int, configuration: int) -> Shapes:
        """Outline the column that a machine has chosen, and write its value 1 below it."""
        column = self._x_column_area(machine, configuration)
        variable = self.describe_variable(machine, configuration)
        return {
            f"x:{machine}": self._draw_point_value(column, 1, variable),
            f"column:{machine}": box(column, radius=1, styles=[Style.OUTLINE], layer=3),
        }

    def _draw_change(self, machine: int, old: int, new: int) -> Shapes:
        """Draw the part of a step that changes a machine's configuration from `old` to `new`."""
        area = self._chips_area(machine)
        inset = area.width / 2 + ARROW_WIDTH / 2
        shapes = self._draw_chips("now", machine, old, area.inset(right=inset), "has")
        shapes |= self._draw_chips("then", machine, new, area.inset(left=inset), "gets")
        shapes[f"becomes:{machine}"] = label(area.centre, "→", unread=True)

        old_column = self._x_column_area(machine, old)
        new_column = self._x_column_area(machine, new)
        old_variable = self.describe_variable(machine, old)
        new_variable = self.describe_variable(machine, new)
        shapes[f"column:{machine}:new"] = box(new_column, styles=[Style.OUTLINE], layer=3)
        shapes[f"step:{machine}:old"] = self._draw_step_value(old_column, -1, old_variable)
        shapes[f"step:{machine}:new"] = self._draw_step_value(new_column, 1, new_variable)
        return shapes

    def _chips_area(self, machine: int) -> Area:
        brick = self.brick_area(machine)
        return brick.inset(left=5, right=5)._replace(y=self.chips_top, height=CHIP_HEIGHT)

    def _draw_chips(
        self, key_prefix: str, machine: int, configuration: int, area: Area, verb: str
    ) -> Shapes:
        key = f"{key_prefix}:{machine}"
        tip_opening = f"{self.bricks.instance.machines[machine]} {verb}"
        return draw_configuration_chips(
            self.bricks, self.names, key, configuration, area, tip_opening
        )

    def _draw_y_values(self, point: Array, target: Array) -> Shapes:
        values = self.bricks.y(point).ravel().tolist()
        target_values = self.bricks.y(target).ravel().tolist()
        shapes: Shapes = {}
        for row, value in enumerate(values):
            column = self._y_column_area(row)
            variable = f"y of {self.describe_row(row)}"
            shapes[f"y:{row}"] = self._draw_point_value(column, value, variable)
            change = target_values[row] - value
            if change:
                shapes[f"step:y:{row}"] = self._draw_step_value(column, change, variable)
        return shapes

    def _draw_point_value(self, column: Area, value: int, variable: str) -> Box:
        area = column._replace(y=self.point_top, height=VALUE_HEIGHT)
        return box(area, str(value), styles=[Style.BAND], tip=f"{value} for {variable}")

    def _draw_step_value(self, column: Area, value: int, variable: str) -> Box:
        """Write the step's value below a column. A narrow column only gets its sign."""
        area = column._replace(y=self.point_top + STEP_OFFSET, height=VALUE_HEIGHT)
        text = format_signed(value)
        tip = f"{text} for {variable}"
        return box(area, text, paint_for_sign(value), otherwise=text[0], radius=1, tip=tip)
