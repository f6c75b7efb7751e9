"""The bricks of the configuration program as columns: states above, then the matrix, then the schedule."""

from collections.abc import Iterable, Sequence

import numpy as np

from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.paper.nfold_configurations import EMPTY
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Shapes, box, label, line, styles_where
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames
from cliquesched.drawing.theme import GREY, Paint, clique_paints
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene
from cliquesched.model.arrays import Array
from cliquesched.model.numbers import shown
from cliquesched.model.wording import counted

PLUS, MINUS = Paint("#99ddcc"), Paint("#ee9977")
MARGIN, Y_WIDTH, NARROWEST_BRICK, MAX_COLUMNS = 86, 150, 136, 80
CELL_WIDTH, CELL_HEIGHT, MATRIX_ROW, PATHS = 22, 15, 7, 3


def _signed(value: int) -> str:
    return f"{'+' if value > 0 else '−'}{abs(value)}"


def configuration_text(bricks: Bricks, configuration: int) -> str:
    cliques = (
        bricks.instance.clique_names[clique]
        for clique in bricks.patterns[configuration]
        if clique != EMPTY
    )
    return f"({', '.join(cliques) or 'empty'})"


def configuration_chips(
    bricks: Bricks, names: InstanceNames, key: str, configuration: int, area: Area, whose: str
) -> Shapes:
    """Its slots, in order of time. The first is read for all, after `whose`."""
    tip = f"{whose} {configuration_text(bricks, configuration)}"
    slots, paints, shapes = bricks.patterns[configuration], clique_paints(bricks.instance), Shapes()
    for slot, clique in enumerate(slots):
        chip = area._replace(
            x=area.x + slot * area.width / len(slots), width=area.width / len(slots)
        )
        if clique == EMPTY:
            shapes[f"{key}:{slot}"] = box(chip, styles=[Style.GHOST], tip=tip, unread=slot > 0)
        else:
            shapes[f"{key}:{slot}"] = box(
                chip, names.cliques[clique], paints[clique], tip=tip, unread=slot > 0
            )
    return shapes


class AugmentationPicture:
    def __init__(self, bricks: Bricks, points: Sequence[Array]) -> None:
        """`points` are all that will be drawn."""
        instance, arrays = bricks.instance, bricks.instance.arrays
        self.bricks, self.b, self.m = bricks, arrays.b, arrays.m
        self.names, self.paints = InstanceNames(instance), clique_paints(instance)
        self.pitch = max(NARROWEST_BRICK, (WIDE - MARGIN - Y_WIDTH) / self.m)
        self.width = MARGIN + self.m * self.pitch + Y_WIDTH
        self.node_pitch = max(28, CELL_HEIGHT * self.b) + 7
        self.matrix_top = 40 + PATHS * self.node_pitch + 6
        self.clique_height = max(16, MATRIX_ROW * self.b)
        self.point_top = self.matrix_top + self.b * self.clique_height + 5
        self.chips_top = self.point_top + 40
        self.shows_every_column = self.m * len(bricks.patterns) <= MAX_COLUMNS
        self.columns = [
            range(len(bricks.patterns))
            if self.shows_every_column
            else sorted({point[machine] for point in points})
            for machine in range(self.m)
        ]
        area = Area(0, self.chips_top + 30, WIDE, AXIS_HEIGHT + LANE_HEIGHT * self.m)
        horizon = max(int(bricks.schedule_of(point).end.max()) for point in points)
        self.gantt, self.height = GanttScene(instance, self.names, area, horizon), area.bottom

    def brick_area(self, machine: int) -> Area:
        """Machine m stands for y."""
        width = self.pitch if machine < self.m else Y_WIDTH
        return Area(MARGIN + machine * self.pitch, 0, width - 4, self.chips_top + 24)

    def _column(self, machine: int, configuration: int) -> Area:
        area, own = self.brick_area(machine), self.columns[machine]
        width = min(22, (area.width - 8) / len(own))
        left = area.centre[0] + width * (own.index(configuration) - len(own) / 2)
        return Area(left, self.matrix_top, width, self.b * self.clique_height)

    def _y_column(self, row: int) -> Area:
        area = self.brick_area(self.m)
        width = min(22, (area.width - 2) / self.b**2)
        return Area(
            area.centre[0] + width * (row - self.b**2 / 2),
            self.matrix_top,
            width,
            self.b * self.clique_height,
        )

    def _entry(self, column: Area, row: int) -> Area:
        height = self.clique_height / self.b
        return column._replace(y=self.matrix_top + row * height, height=height)

    def background(self) -> Shapes:
        shapes = self.gantt.axes()
        for machine in range(self.m + 1):
            area = self.brick_area(machine)
            shapes[f"brick:{machine}"] = box(area, radius=6, styles=[Style.GHOST], layer=0)
            name = ("brick ", self.names.machines[machine]) if machine < self.m else "y"
            shapes[f"brick:{machine}:name"] = label(
                (area.centre[0], 11), name, room=area.width - 12, styles=[Style.BOLD], unread=True
            )
        for clique in range(self.b):
            area = Area(
                0, self.matrix_top + clique * self.clique_height, MARGIN - 6, self.clique_height
            )
            tip = "The global rows of this clique, one a layer"
            shapes[f"rows:{clique}"] = box(
                area, self.names.cliques[clique], self.paints[clique], tip=tip, unread=True
            )
        for row, name in enumerate(("point x", "step")):
            shapes[name] = label((MARGIN - 8, self.point_top + 8 + 18 * row), name, anchor="end")
        for machine, own in enumerate(self.columns):
            for configuration in own:
                styles = (
                    [Style.ENTRY]
                    if self.bricks.eligible[machine, configuration]
                    else [Style.ENTRY, Style.PALE]
                )
                for row in np.flatnonzero(self.bricks.columns[configuration]).tolist():
                    area, paint = (
                        self._entry(self._column(machine, configuration), row),
                        self.paints[row // self.b],
                    )
                    shapes[f"entry:{machine}:{configuration}:{row}"] = box(
                        area, paint=paint, radius=0, styles=styles
                    )
        for row in range(self.b**2):
            area = self._entry(self._y_column(row), row)
            shapes[f"entry:y:{row}"] = box(
                area, paint=Paint(GREY), radius=0, styles=[Style.ENTRY], tip="−1", unread=True
            )
        return shapes

    def point(self, point: Array, reached: Array | None = None) -> Shapes:
        """On the matrix and as a schedule; with `reached`, also the step that leads there."""
        shapes = self.gantt.schedule(self.bricks.schedule_of(point))
        for machine, now in enumerate(point.tolist()):
            column, then = (
                self._column(machine, now),
                now if reached is None else int(reached[machine]),
            )
            has, gets = (f"{self.names.machines[machine].text} {verb}" for verb in ("has", "gets"))
            tip = f"1 for {self._variable(machine, now)}"
            shapes[f"x:{machine}"] = box(
                column._replace(y=self.point_top, height=16), "1", styles=[Style.BAND], tip=tip
            )
            shapes[f"column:{machine}"] = box(column, radius=1, styles=[Style.OUTLINE], layer=3)
            area = self.brick_area(machine).inset(5, self.chips_top, 5, 4)
            if then == now:
                shapes |= configuration_chips(
                    self.bricks,
                    self.names,
                    f"now:{machine}",
                    now,
                    area.inset(left=area.width / 9, right=area.width / 9),
                    has,
                )
                continue
            half = area.width / 2 + 8
            shapes |= configuration_chips(
                self.bricks, self.names, f"now:{machine}", now, area.inset(right=half), has
            )
            shapes |= configuration_chips(
                self.bricks, self.names, f"then:{machine}", then, area.inset(left=half), gets
            )
            shapes[f"becomes:{machine}"] = label(area.centre, "→", unread=True)
            shapes[f"column:{machine}:new"] = box(
                self._column(machine, then), styles=[Style.OUTLINE], layer=3
            )
            shapes |= self._step_entry(f"{machine}:old", column, -1, self._variable(machine, now))
            shapes |= self._step_entry(
                f"{machine}:new", self._column(machine, then), 1, self._variable(machine, then)
            )
        change = self.bricks.y(point if reached is None else reached) - self.bricks.y(point)
        for row, value in enumerate(self.bricks.y(point).ravel().tolist()):
            area = self._y_column(row)._replace(y=self.point_top, height=16)
            shapes[f"y:{row}"] = box(
                area, str(value), styles=[Style.BAND], tip=f"{value} for y of {self._row_name(row)}"
            )
            if change.flat[row]:
                shapes |= self._step_entry(
                    f"y:{row}",
                    self._y_column(row),
                    int(change.flat[row]),
                    f"y of {self._row_name(row)}",
                )
        return shapes

    def _variable(self, machine: int, configuration: int) -> str:
        return f"{configuration_text(self.bricks, configuration)} on {self.names.machines[machine].text}"

    def _row_name(self, row: int) -> str:
        return f"({self.names.cliques[row // self.b].text}, layer {row % self.b + 1})"

    def _step_entry(self, key: str, column: Area, value: int, variable: str) -> Shapes:
        area, text = column._replace(y=self.point_top + 18, height=16), _signed(value)
        return {
            f"step:{key}": box(
                area,
                text,
                PLUS if value > 0 else MINUS,
                otherwise=text[0],
                radius=1,
                tip=f"{text} for {variable}",
            )
        }

    def _node(self, after: int, row: int) -> Area:
        """The state after so many bricks."""
        width, y = max(30, CELL_WIDTH * self.b), 40 + (row + 0.5) * self.node_pitch
        right = MARGIN + after * self.pitch - 10
        return Area(right - width, y - (self.node_pitch - 7) / 2, width, self.node_pitch - 7)

    def _state(self, key: str, area: Area, sums: Array, is_lit: bool) -> Shapes:
        shapes: Shapes = {
            key: box(
                area,
                "" if sums.any() else "0",
                styles=styles_where(lit=is_lit),
                radius=4,
                unread=True,
            )
        }
        width, height = area.width / self.b, area.height / self.b
        for clique, layer in np.argwhere(sums).tolist():
            cell, value = (
                Area(area.x + layer * width, area.y + clique * height, width, height),
                sums[clique, layer],
            )
            tip = f"Row {self._row_name(clique * self.b + layer)}: {_signed(value)}"
            paint = PLUS if value > 0 else MINUS
            shapes[f"{key}:{clique}:{layer}"] = box(
                cell, _signed(value), paint, radius=1, tip=tip, layer=3, unread=True
            )
        return shapes

    def paths(
        self,
        point: Array,
        reached: Iterable[Array],
        counts: Sequence[int],
        up_to: int,
        best: int | None = None,
    ) -> Shapes:
        """The ways from the point to itself and to the others, through the first `up_to` bricks and then y."""
        shapes = self._state("state:start", self._node(0, 0), np.zeros(1), best is not None)
        rows: list[dict[bytes, int]] = [{} for _ in range(self.m)]
        for number, other in enumerate([point, *reached]):
            sums = (self.bricks.columns[other] - self.bricks.columns[point]).cumsum(axis=0)
            style, tail = Style.ACCENT if number == best else Style.LINK, self._node(0, 0)
            way = "The best way" if number == best else f"Way {number + 1}"
            for machine in range(min(up_to, self.m)):
                row = rows[machine].setdefault(sums[machine].tobytes(), number)
                key, head = f"state:{machine}:{row}", self._node(machine + 1, row)
                if key not in shapes or number == best:
                    shapes |= self._state(key, head, sums[machine], number == best)
                ends = (tail.right, tail.centre[1]), (head.x - 1, head.centre[1])
                state = [
                    f"{_signed(value)} in {self._row_name(at)}"
                    for at, value in enumerate(sums[machine].flat)
                    if value
                ]
                tip = f"{way} takes {self._variable(machine, other[machine])}, to the state {', '.join(state) or 0}"
                shapes[f"way:{number}:{machine}"], tail = (
                    line(*ends, arrow=True, styles=[style], tip=tip),
                    head,
                )
            if up_to > self.m:
                end = Area.around((self.width - 58, self._node(0, number).centre[1]), 98, 26)
                cost = shown(self.bricks.instance.arrays.real_cost(self.bricks.cost(other)))
                styles = styles_where(lit=number == best)
                shapes[f"end:{number}"] = box(
                    end, f"cost {cost}", radius=13, otherwise=cost, styles=styles, unread=True
                )
                ends = (tail.right, tail.centre[1]), (end.x - 1, end.centre[1])
                shapes[f"way:{number}:y"] = line(
                    *ends, arrow=True, styles=[style], tip=f"{way} ends at cost {cost}"
                )
        for machine, count in enumerate(counts[:up_to]):
            at = self.brick_area(machine).centre[0], 29
            tip = f"{counted(count, 'state')} after brick {self.names.machines[machine].text}"
            shapes[f"count:{machine}"] = label(
                at, counted(count, "state"), styles=[Style.SOFT], tip=tip
            )
        return shapes
