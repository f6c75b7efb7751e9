"""Draw the states of Algorithm 4 in columns, above a Gantt chart.

A *state* gives the processing times on each machine, and a *level* holds the states after one more
clique has been added. The empty state stands on the left, and each level has a column with the few
of its states that the run recorded. Lines join a state to its recorded parents.
"""

from collections.abc import Sequence

from cliquesched.algorithms.paper.size_dp import MAX_STATES_RECORDED, Level, State
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Line, Shapes, box, heading, label, line, styles_where
from cliquesched.drawing.storyboard import BESIDE_CODE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import MIN_READABLE_FONT_SIZE, InstanceNames, text_width
from cliquesched.drawing.theme import clique_paints
from cliquesched.exercises.states import machine_texts
from cliquesched.figures.stories.gantt_scene import AXIS_HEIGHT, LANE_HEIGHT, GanttScene
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.wording import counted

EMPTY_STATE_WIDTH = 50
MIN_COLUMN_WIDTH = 126
# A state takes this share of its column. The rest is left for the lines that lead to it.
STATE_WIDTH_SHARE = 0.82
MAX_STATE_WIDTH = 230
# A column's header names its clique, and has three lines that count its states.
HEADER_HEIGHT = 88
FIRST_COUNT_Y = 39
COUNT_PITCH = 17
ROW_PITCH = 28
STATE_HEIGHT = 22
MARGIN = 2
BADGE_WIDTH = 28
# A column is brought into view with this much to its left, where its lines and badges are.
VIEW_MARGIN = 40
GANTT_HEADING_HEIGHT = 24
MIN_LANES_HEIGHT = 96


class SizeDpPicture:
    """This class lays out the levels of a run, and draws their states.

    A state is identified by the clique of its level, and by its row in that level's column.
    """

    def __init__(self, instance: Instance, levels: Sequence[Level], horizon: int) -> None:
        """Lay out the picture. `horizon` is the end of the Gantt chart's axis."""
        self.instance = instance
        self.levels = levels
        self.names = InstanceNames(instance)
        self.paints = clique_paints(instance)
        self.column_width = max(MIN_COLUMN_WIDTH, (BESIDE_CODE - EMPTY_STATE_WIDTH) / len(levels))
        self.state_width = min(MAX_STATE_WIDTH, self.column_width * STATE_WIDTH_SHARE)
        self.width = EMPTY_STATE_WIDTH + self.column_width * len(levels)
        self.empty_state_area = Area(0, HEADER_HEIGHT + MARGIN, EMPTY_STATE_WIDTH, STATE_HEIGHT)

        gantt_top = HEADER_HEIGHT + ROW_PITCH * MAX_STATES_RECORDED + 6
        lanes_height = max(MIN_LANES_HEIGHT, LANE_HEIGHT * instance.arrays.m)
        gantt_height = GANTT_HEADING_HEIGHT + lanes_height + AXIS_HEIGHT
        self.gantt_area = Area(0, gantt_top, BESIDE_CODE, gantt_height)
        lanes_area = self.gantt_area.inset(top=GANTT_HEADING_HEIGHT)
        self.gantt = GanttScene(instance, self.names, lanes_area, horizon)

    def _state_area(self, clique: int, row: int) -> Area:
        column_right = EMPTY_STATE_WIDTH + (clique + 1) * self.column_width
        left = column_right - self.state_width - MARGIN
        top = HEADER_HEIGHT + MARGIN + row * ROW_PITCH
        return Area(left, top, self.state_width, STATE_HEIGHT)

    def column_area(self, level: Level) -> Area:
        """Return the area to bring into view for a level: its header and all its rows."""
        first_state = self._state_area(level.clique, 0)
        other_rows = ROW_PITCH * (MAX_STATES_RECORDED - 1)
        return first_state.inset(left=-VIEW_MARGIN, top=-HEADER_HEIGHT, bottom=-other_rows)

    def question_area(self, level: Level) -> Area:
        """Return the area for the question about a level.

        It is the Gantt chart's area, moved right if that is needed to lie below the previous
        level's column, which is in view while the question is asked.
        """
        right = min(self.width, self._state_area(level.clique - 1, 0).right + 16)
        return self.gantt_area._replace(x=max(0, right - BESIDE_CODE))

    def draw_background(self) -> Shapes:
        """Draw the empty state, the columns' cliques, a blank for each state, and the axes."""
        shapes = self.gantt.axes()
        shapes["gantt"] = heading(self.gantt_area, "The schedule, traced back")
        shapes["start"] = box(self.empty_state_area, "empty")
        for level in self.levels:
            clique = level.clique
            area = self._state_area(clique, 0)._replace(y=MARGIN)
            text = ("+ ", self.names.cliques[clique])
            shapes[f"clique:{clique}"] = box(
                area, text, self.paints[clique], radius=12, unread=True
            )
            for row in range(len(level.states)):
                blank = box(self._state_area(clique, row), styles=[Style.GHOST])
                shapes[f"state:{clique}:{row}"] = blank
        return shapes

    def draw_level(self, level: Level, tracing: bool = False) -> Shapes:
        """Draw a level's states and the lines to them. `tracing` marks the path to the optimum."""
        clique = level.clique
        texts = [self._state_text(state) for state in level.states]
        # If one state is too long for its box, all show only their costs.
        if any(
            text_width(text, MIN_READABLE_FONT_SIZE + 1) >= self.state_width - 4 for text in texts
        ):
            texts = [self._cost_text(state) for state in level.states]
        shapes: Shapes = {}
        for row, state in enumerate(level.states):
            key = f"state:{clique}:{row}"
            shapes[key] = box(
                self._state_area(clique, row),
                texts[row],
                tip=self._state_tip(clique, row),
                styles=styles_where(lit=tracing and state.on_path),
            )
            for parent in state.parents:
                shapes[f"{key}:{parent}"] = self._draw_transition(clique, row, parent, tracing)
        return shapes

    def _draw_transition(self, clique: int, row: int, parent: int, tracing: bool) -> Line:
        """Draw the line to a state from the state in row `parent` of the previous level."""
        is_traced = tracing and self.levels[clique].states[row].on_path
        if clique == 0:
            tail = self.empty_state_area
        else:
            tail = self._state_area(clique - 1, parent)
            is_traced = is_traced and self.levels[clique - 1].states[parent].on_path
        head = self._state_area(clique, row)
        tip = f"{self._state_name(clique - 1, parent)} → {self._state_name(clique, row)}"
        if is_traced:
            tip += ", traced back"
        styles = styles_where(accent=is_traced, faint=tracing and not is_traced)
        return line((tail.right, tail.centre[1]), (head.x, head.centre[1]), styles=styles, tip=tip)

    def draw_duplicate_badges(self, level: Level) -> Shapes:
        """Draw a badge such as "×2" beside each state that was made in several ways."""
        shapes: Shapes = {}
        for row, state in enumerate(level.states):
            if state.copies <= 1:
                continue
            area = self._state_area(level.clique, row)
            badge = area._replace(x=area.x - (BADGE_WIDTH + 1), width=BADGE_WIDTH)
            name = self._state_name(level.clique, row)
            tip = f"{name} is made in {state.copies:,} ways; one copy is enough"
            shapes[f"repeats:{row}"] = box(badge, f"×{state.copies}", styles=[Style.FAILS], tip=tip)
        return shapes

    def draw_count(self, level: Level, line_index: int, text: str) -> Shapes:
        """Write one of the three lines in the header of a level's column."""
        x = self._state_area(level.clique, 0).centre[0]
        count = label(
            (x, FIRST_COUNT_Y + COUNT_PITCH * line_index),
            text,
            room=self.state_width + 4,
            styles=[Style.SOFT],
            tip=f"After {self.instance.clique_names[level.clique]}: {text}",
        )
        return {f"count:{level.clique}:{line_index}": count}

    def _state_name(self, clique: int, row: int) -> str:
        """Name a state for tooltips. The clique -1 stands for the level of the empty state."""
        if clique < 0:
            return "the empty state"
        return f"state {row + 1} after {self.instance.clique_names[clique]}"

    def _cost_text(self, state: State) -> str:
        return format_number(self.instance.arrays.real_cost(state.cost))

    def _state_text(self, state: State) -> str:
        machines = " | ".join(machine_texts(self.instance, state.sizes))
        return f"{machines} → {self._cost_text(state)}"

    def _state_tip(self, clique: int, row: int) -> str:
        state = self.levels[clique].states[row]
        lines = [self._state_name(clique, row)]
        texts = machine_texts(self.instance, state.sizes)
        for machine, text in zip(self.instance.machines, texts, strict=True):
            lines.append(f"{machine}: {text}")
        lines.append(f"cost {self._cost_text(state)}, made in {counted(state.copies, 'way')}")
        return "\n".join(lines)
