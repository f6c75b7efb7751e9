"""This module draws the gadget for three uniform machines, under any schedule.

From top to bottom, the picture shows the formula, a card for each variable and clause in view, and
a Gantt chart. Selecting a variable or a clause highlights it everywhere. The reduction is our own,
and cliquesched/gadgets/uniform.py describes it.
"""

from collections.abc import Sequence
from dataclasses import replace

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import Details, Pick, Shapes, heading, linked
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject, Switch
from cliquesched.drawing.text import InstanceNames, NameList, Text
from cliquesched.drawing.theme import MAX_BARS, Paint
from cliquesched.figures.stories.gadgets.gadget_formula import draw_formula, truth_text
from cliquesched.figures.stories.gadgets.slots_cards import CardHeaders
from cliquesched.figures.stories.gadgets.slots_grid import (
    WITH_FILLERS,
    WITHOUT_FILLERS,
    JobLooks,
    SlotsGrid,
)
from cliquesched.figures.stories.gadgets.slots_layout import Card, SlotsLayout
from cliquesched.figures.stories.gantt_scene import GanttScene
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.uniform import M1, M2, M3, UniformGadget
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OURS

GANTT_GAP = 6
GANTT_HEIGHT = 108
GANTT_HEADING_HEIGHT = 20
LEGEND = (
    "A slot shows length × price; a frame is a band; a dashed outline is astray or a clash. "
    "In a ring, a bold cell holds the literal, and an arrow points at who gets m2. "
    f"This reduction is {OURS}."
)


class _SlotsScene(GanttScene):
    """This is a Gantt chart whose jobs have the same labels as in the slots."""

    looks: JobLooks

    def bar_appearance(self, job: int, machine: int) -> tuple[Text, Paint]:
        return self.looks.texts.get(job, ""), self.looks.paint(job)


def _is_inside(point: Point, area: Area) -> bool:
    x, y = point
    return area.x < x < area.right and area.y < y < area.bottom


class SlotsPicture:
    """This draws schedules of one gadget on `board`. The caller ends each step with a caption.

    Args:
        gadget: The gadget to draw.
        focus: The variable or clause to show, or None for the whole gadget.
        title: The title of the storyboard.
        flippable: Whether a click on a variable asks to flip it.
    """

    def __init__(
        self, gadget: UniformGadget, focus: Focus | None, title: str, flippable: bool = False
    ) -> None:
        self.gadget = gadget
        self.flippable = flippable
        self.layout = SlotsLayout(gadget, focus)
        variable_names = NameList(gadget.formula.variables)
        self.looks = JobLooks(gadget, variable_names)
        self.grid = SlotsGrid(gadget, self.layout, self.looks)
        self.headers = CardHeaders(gadget, self.layout, self.looks, variable_names)
        self.gantt_area = Area(0, self.layout.bottom + GANTT_GAP, WIDE, GANTT_HEIGHT)
        self.board = self._create_board(title)

    def _create_board(self, title: str) -> Storyboard:
        board = Storyboard(
            title,
            self.layout.width,
            self.gantt_area.bottom,
            legend=LEGEND,
            clash_means="astray or in a clash",
            switches={"fillers": Switch("Fillers", False)},
            window_width=WIDE,
            parts={
                "gantt": "^gantt",
                "formula": "^(formula|and)",
                "slots": "^(slot|position|band|job|row|dearer):",
                "gadget": "",
            },
        )
        for variable in self.layout.variables:
            name = self.gadget.formula.variables[variable]
            board.picks[Pick("variable", variable)] = f"Variable {name}"
        for clause in self.layout.clauses:
            board.picks[Pick("clause", clause)] = f"Clause {self.gadget.clause_names[clause]}"
        return board

    def draw(self, schedule: Schedule, values: Sequence[bool] | None) -> None:
        """Replace the board's shapes by the formula, the cards and the Gantt chart.

        The schedule may be one of `gadget.with_equal_speeds()`. If `values` is None, the variables
        show "?", and no clause is marked as satisfied or failed.
        """
        failed_clauses = self._find_failed_clauses(values)
        shapes = draw_formula(self.gadget, list(self.layout.clauses), failed_clauses, WIDE)
        shapes |= self._draw_gantt(schedule)
        shapes |= self.grid.draw_machine_names(self.layout.first_cards)
        shapes |= self._draw_cards(schedule, values)
        self.board.redraw("gadget", shapes)

    def draw_close_up(
        self, cards: Sequence[Card], schedule: Schedule, values: Sequence[bool]
    ) -> Subject:
        """Replace the board's shapes by these cards, and return the area to bring into view."""
        shapes = self.grid.draw_machine_names(cards)
        for key, shape in self._draw_cards(schedule, values).items():
            centre = shape.bounds.centre
            if any(_is_inside(centre, card.area) for card in cards):
                shapes[key] = shape
        self.board.redraw("gadget", shapes)
        area = Area.holding(shape.bounds for shape in shapes.values())
        return Subject(area, enlarge=len(cards) == 1)

    def draw_prices(self) -> None:
        """Replace the board's shapes by the empty slots with their prices."""
        names = self.grid.draw_machine_names(self.layout.first_cards)
        self.board.redraw("gadget", names | self.grid.draw_prices())

    def _find_failed_clauses(self, values: Sequence[bool] | None) -> list[int] | None:
        return None if values is None else self.gadget.failed_clauses(values)

    def _draw_cards(self, schedule: Schedule, values: Sequence[bool] | None) -> Shapes:
        shapes = self.grid.draw_schedule(schedule)
        for variable in self.layout.variables:
            value_text = "?" if values is None else truth_text(values[variable])
            shapes |= self.headers.draw_ring(variable, schedule, value_text, self.flippable)
        failed_clauses = self._find_failed_clauses(values)
        for clause in self.layout.clauses:
            shapes |= self.headers.draw_clause(clause, schedule, failed_clauses)
        return shapes

    def _draw_gantt(self, schedule: Schedule) -> Shapes:
        """Draw two Gantt charts in the same place, of which the switch "fillers" selects one.

        One has all jobs. The other has only those of the cards in view, without fillers. Its bars
        do not stand at their real times, so it has no axis.
        """
        all_jobs = [schedule.job[schedule.machine == machine].tolist() for machine in (M1, M2, M3)]
        scene = self._create_scene("gantt-whole", schedule.instance, all_jobs)
        whole = scene.axes() | self._draw_bars(scene, all_jobs)
        whole["gantt:title"] = heading(self.gantt_area, "Gantt chart")

        # A job has the number of a slot in its own band.
        in_view = self.layout.slot_areas.keys() - self.looks.fillers
        jobs_in_view = [[job for job in jobs if job in in_view] for jobs in all_jobs]
        scene = self._create_scene("gantt-folded", schedule.instance, jobs_in_view)
        folded = scene.lane_names() | self._draw_bars(scene, jobs_in_view)
        folded["gantt:folded"] = heading(
            self.gantt_area, "Gantt chart of these jobs, with the fillers folded away"
        )

        shapes: Shapes = {key: replace(shape, when=WITH_FILLERS) for key, shape in whole.items()}
        return shapes | {key: replace(shape, when=WITHOUT_FILLERS) for key, shape in folded.items()}

    def _create_scene(
        self, key: str, instance: Instance, jobs_by_machine: list[list[int]]
    ) -> _SlotsScene:
        # No machine is slower than m3, so every machine's jobs end within this horizon.
        horizon = max(int(instance.arrays.times[jobs, M3].sum()) for jobs in jobs_by_machine)
        area = self.gantt_area.inset(top=GANTT_HEADING_HEIGHT)
        scene = _SlotsScene(instance, InstanceNames(instance), area, horizon, key=key)
        scene.looks = self.looks
        return scene

    def _draw_bars(self, scene: _SlotsScene, jobs_by_machine: list[list[int]]) -> Shapes:
        """Return the bars of these jobs, or none at all if there are too many."""
        shapes: Shapes = {}
        if sum(len(jobs) for jobs in jobs_by_machine) <= MAX_BARS:
            for machine, jobs in enumerate(jobs_by_machine):
                shapes |= scene.bars(machine, jobs, self._link_job)
        return shapes

    def _link_job(self, job: int) -> Details:
        return linked(*self.looks.tags.get(job, [Pick("filler")]))
