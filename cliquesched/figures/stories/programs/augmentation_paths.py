"""Draw the search for an augmenting step, as paths through the bricks of the picture.

The search (`algorithms/augmentation/best_step.py`) is a dynamic program that goes through the
bricks in order. Its *state* after some bricks is the sum that the step has added to the global rows
so far. A state is drawn as a small table, with a row for each clique and a column for each layer.

Each step is a path through such states. Path 0 is the empty step, which keeps the current point.
The others lead to the cheapest points that the search found. Paths share a box for an equal state.
"""

import numpy as np

from cliquesched.algorithms.augmentation.augment import Searched
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Line, Shapes, box, label, line, styles_where
from cliquesched.drawing.styles import Style
from cliquesched.figures.stories.programs.augmentation_picture import (
    LEFT_MARGIN,
    PATHS_TOP,
    STATE_GAP,
    AugmentationPicture,
    format_signed,
    paint_for_sign,
)
from cliquesched.model.arrays import Array
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import counted

MIN_STATE_WIDTH = 30
STATE_CELL_WIDTH = 22
# A state ends this far before the next brick.
STATE_INSET = 10
COUNTS_Y = 29
# A path ends in a box with its cost, whose centre lies this far from the picture's right edge.
COST_BOX_OFFSET = 58
COST_BOX_WIDTH = 98
COST_BOX_HEIGHT = 26


class SearchPaths:
    """This class draws the paths of one search into the top part of an `AugmentationPicture`."""

    def __init__(self, picture: AugmentationPicture, search: Searched) -> None:
        self.picture = picture
        self.bricks = picture.bricks
        self.state_counts = search.states_after
        self.targets = [search.point, *search.reached]
        # `states[path][machine]` is the path's state after that machine's brick.
        columns = self.bricks.columns
        self.states = [
            (columns[target] - columns[search.point]).cumsum(axis=0) for target in self.targets
        ]

    def draw_partial(self, brick_count: int) -> Shapes:
        """Draw the paths through the first `brick_count` bricks, with none highlighted."""
        return self._draw_through(brick_count, best_path=None)

    def draw_complete(self, best_path: int) -> Shapes:
        """Draw the paths through all bricks and on to their costs, and highlight `best_path`."""
        shapes = self._draw_through(self.picture.machine_count, best_path)
        for path in range(len(self.targets)):
            shapes |= self._draw_ending(path, is_best=path == best_path)
        return shapes

    def _draw_through(self, brick_count: int, best_path: int | None) -> Shapes:
        size = self.picture.clique_count
        zero = np.zeros((size, size))
        start = self._state_area(0, row=0)
        shapes = self._draw_state("state:start", start, zero, best_path is not None)
        for path, target in enumerate(self.targets):
            is_best = path == best_path
            tail = start
            for machine in range(brick_count):
                state = self.states[path][machine]
                row = self._row_of_state(path, machine)
                head = self._state_area(machine + 1, row)
                # An earlier path may have drawn this state, but the best one has to highlight it.
                if row == path or is_best:
                    shapes |= self._draw_state(f"state:{machine}:{row}", head, state, is_best)
                variable = self.picture.describe_variable(machine, target[machine])
                action = f"takes {variable}, to the state {self._describe_state(state)}"
                shapes[f"way:{path}:{machine}"] = _draw_arrow(tail, head, path, is_best, action)
                tail = head
        return shapes | self._draw_state_counts(brick_count)

    def _row_of_state(self, path: int, machine: int) -> int:
        """Return the row of a path's state after a brick: that of the first path to reach it."""
        state = self.states[path][machine]
        return next(
            row for row, states in enumerate(self.states) if np.array_equal(states[machine], state)
        )

    def _state_area(self, brick_count: int, row: int) -> Area:
        """Return the area of a state after the first `brick_count` bricks."""
        picture = self.picture
        width = max(MIN_STATE_WIDTH, STATE_CELL_WIDTH * picture.clique_count)
        height = picture.state_height
        right = LEFT_MARGIN + brick_count * picture.brick_pitch - STATE_INSET
        centre_y = PATHS_TOP + (row + 0.5) * (height + STATE_GAP)
        return Area(right - width, centre_y - height / 2, width, height)

    def _draw_state(self, key: str, area: Area, state: Array, is_highlighted: bool) -> Shapes:
        """Draw a state, which has the shape (cliques, layers). Its zeros are left blank."""
        text = "" if state.any() else "0"
        styles = styles_where(lit=is_highlighted)
        shapes: Shapes = {key: box(area, text, styles=styles, radius=4, unread=True)}
        size = self.picture.clique_count
        width = area.width / size
        height = area.height / size
        for clique, layer in np.argwhere(state).tolist():
            value = state[clique, layer]
            row_name = self.picture.describe_row(clique * size + layer)
            shapes[f"{key}:{clique}:{layer}"] = box(
                Area(area.x + layer * width, area.y + clique * height, width, height),
                format_signed(value),
                paint_for_sign(value),
                radius=1,
                tip=f"Row {row_name}: {format_signed(value)}",
                layer=3,
                unread=True,
            )
        return shapes

    def _describe_state(self, state: Array) -> str:
        entries = [
            f"{format_signed(value)} in {self.picture.describe_row(row)}"
            for row, value in enumerate(state.flat)
            if value
        ]
        return ", ".join(entries) or "0"

    def _draw_state_counts(self, brick_count: int) -> Shapes:
        """Write above each brick how many states the search had after it, drawn or not."""
        shapes: Shapes = {}
        for machine, count in enumerate(self.state_counts[:brick_count]):
            point = (self.picture.brick_area(machine).centre[0], COUNTS_Y)
            text = counted(count, "state")
            tip = f"{text} after brick {self.bricks.instance.machines[machine]}"
            shapes[f"count:{machine}"] = label(point, text, styles=[Style.SOFT], tip=tip)
        return shapes

    def _draw_ending(self, path: int, is_best: bool) -> Shapes:
        """Draw a path's last arrow, from its final state to the cost of the point it reaches."""
        machine_count = self.picture.machine_count
        tail = self._state_area(machine_count, self._row_of_state(path, machine_count - 1))
        centre = (self.picture.width - COST_BOX_OFFSET, self._state_area(0, path).centre[1])
        head = Area.around(centre, COST_BOX_WIDTH, COST_BOX_HEIGHT)
        cost = format_number(
            self.bricks.instance.arrays.real_cost(self.bricks.cost(self.targets[path]))
        )
        cost_box = box(
            head,
            f"cost {cost}",
            radius=COST_BOX_HEIGHT // 2,
            otherwise=cost,
            styles=styles_where(lit=is_best),
            unread=True,
        )
        arrow = _draw_arrow(tail, head, path, is_best, f"ends at cost {cost}")
        return {f"end:{path}": cost_box, f"way:{path}:y": arrow}


def _draw_arrow(tail: Area, head: Area, path: int, is_best: bool, action: str) -> Line:
    """Draw one arrow of a path. Its tooltip names the path, and continues with `action`."""
    name = "The best way" if is_best else f"Way {path + 1}"
    return line(
        (tail.right, tail.centre[1]),
        (head.x - 1, head.centre[1]),
        arrow=True,
        styles=[Style.ACCENT if is_best else Style.LINK],
        tip=f"{name} {action}",
    )
