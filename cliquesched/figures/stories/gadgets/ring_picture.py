"""This module draws a gadget whose variables are rings of machines, under any schedule.

The picture shows the formula at the top, the rings and clauses on the left, and Gantt charts on the
right. A machine is a box that holds its jobs. An arrow leads from each ring machine to the next,
and a line joins it to the machine with which it shares a pair of jobs. Selecting a variable or a
clause highlights it everywhere. cliquesched/gadgets/parts.py describes the construction.
"""

from collections.abc import Collection, Sequence

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import (
    Line,
    Pick,
    Shapes,
    When,
    box,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.storyboard import WIDE, Storyboard, Subject, Switch
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import InstanceNames, NameList
from cliquesched.drawing.theme import nth_paint
from cliquesched.figures.stories.gadgets import ring_layout
from cliquesched.figures.stories.gadgets.gadget_formula import (
    draw_clause,
    draw_formula,
    draw_variable,
    truth_text,
    typeset_name,
)
from cliquesched.figures.stories.gadgets.ring_gantt import RingGantt
from cliquesched.figures.stories.gadgets.ring_jobs import (
    SHORT_PAINT,
    JobLook,
    assign_tags,
    choose_look,
    colour_key,
    describe_job,
    list_jobs,
)
from cliquesched.figures.stories.gadgets.ring_layout import MachineLayout, RingLayout
from cliquesched.figures.stories.gantt_scene import clique_key
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.parts import Place
from cliquesched.gadgets.ring_gadget import RingGadget
from cliquesched.model.schedule import Schedule

JOBS_LEGEND = (
    "A number is a ring or clause job. T and F are a pair of jobs: "
    "a true literal sends T to its clause, and keeps F."
)
LEGEND = (
    f"{JOBS_LEGEND} A machine with a dashed outline has two long jobs, or three jobs, and pays."
)

# A line ends this far outside the box of a machine.
LINE_CLEARANCE = 2
# In a ring of two machines, the arrows there and back are moved this far up and down.
ARROW_OFFSET = 7
MACHINE_PADDING = 3
# The box of a machine shows its name only if it is higher than this.
MAX_HEIGHT_WITHOUT_NAME = 36
NAME_ROW_HEIGHT = 21
NAME_CENTRE = 11
# Inside a machine, the widths of jobs are in this ratio, whatever their processing times.
SHORT_JOB_WIDTH = 2
LONG_JOB_WIDTH = 3


def _find_exit_point(area: Area, towards: Point) -> Point:
    """Return where the ray from the area's centre towards a point has just left the area."""
    x, y = area.centre
    dx = towards[0] - x
    dy = towards[1] - y
    half_width = area.width / 2 + LINE_CLEARANCE
    half_height = area.height / 2 + LINE_CLEARANCE
    # The last term avoids a division by zero if the two points coincide.
    fraction = 1 / max(abs(dx) / half_width, abs(dy) / half_height, 1e-9)
    return x + fraction * dx, y + fraction * dy


def _connect(tail: Area, head: Area) -> list[Point]:
    """Return the ends of a straight line between two boxes."""
    return [_find_exit_point(tail, head.centre), _find_exit_point(head, tail.centre)]


class RingPicture:
    """This draws schedules of one gadget on `board`. The caller ends each step with a caption.

    Wherever a method takes `values`, None means that the picture must not reveal the truth
    assignment: variables show "?", and no clause or machine is marked.

    Args:
        gadget: The gadget to draw.
        focus: The variable or clause to show, or None for the whole gadget.
        title: The title of the storyboard.
        flippable: Whether a click on a variable asks to flip it.
    """

    def __init__(
        self, gadget: RingGadget, focus: Focus | None, title: str, flippable: bool = False
    ) -> None:
        self.gadget = gadget
        self.skeleton = gadget.skeleton
        self.flippable = flippable
        self.layout = RingLayout(gadget, focus)
        self.names = InstanceNames(gadget.instance)
        self.variable_names = NameList(gadget.formula.variables)
        self.tags = assign_tags(gadget)
        self.gantt = RingGantt(gadget, self.layout, self.names, self.tags)
        self.can_colour_by_clique = gadget.instance.arrays.b == 2
        self.board = self._create_board(title)

    def _create_board(self, title: str) -> Storyboard:
        gadget = self.gadget
        board = Storyboard(
            title,
            WIDE,
            ring_layout.HEIGHT + 2,
            legend=LEGEND,
            key=colour_key(gadget),
            clash_means="pays",
            parts={
                "gantt": "^([gG]antt|Other machines)",
                "formula": "^(formula|and)",
                "gadget": "",
            },
        )
        for variable in self.layout.variables:
            name = gadget.formula.variables[variable]
            board.picks[Pick("variable", variable)] = f"Variable {name}"
        for clause in self.layout.clause_areas:
            board.picks[Pick("clause", clause)] = f"Clause {gadget.clause_names[clause]}"
        if self.can_colour_by_clique:
            board.switches["cliques"] = Switch("Colour by clique", False)
            board.key = [*board.key, *clique_key(gadget.instance)]
        elif self.gantt.has_dummies:
            board.switches["dummies"] = Switch("Dummy jobs", False)
        return board

    def draw(self, schedule: Schedule, values: Sequence[bool] | None) -> None:
        """Replace the board's shapes by the formula, the machines and the Gantt charts."""
        layout = self.layout
        failed_clauses = self._find_failed_clauses(values)
        shapes = draw_formula(self.gadget, list(layout.clause_areas), failed_clauses, WIDE)
        shapes |= self.gantt.draw(schedule)
        shapes |= self._draw_construction(layout, set(layout.machine_areas), schedule, values)
        self.board.redraw("gadget", shapes)

    def draw_close_up(
        self,
        layout: MachineLayout,
        machines: Collection[int],
        schedule: Schedule,
        values: Sequence[bool],
    ) -> Subject:
        """Replace the board's shapes by some machines of `layout`. Return the area to enlarge."""
        placed_machines = set(machines) & set(layout.machine_areas)
        shapes = self._draw_construction(layout, placed_machines, schedule, values)
        self.board.redraw("gadget", shapes)
        return Subject(Area.holding(shape.bounds for shape in shapes.values()), enlarge=True)

    def _find_failed_clauses(self, values: Sequence[bool] | None) -> list[int] | None:
        return None if values is None else self.gadget.failed_clauses(values)

    def _draw_construction(
        self,
        layout: MachineLayout,
        machines: set[int],
        schedule: Schedule,
        values: Sequence[bool] | None,
    ) -> Shapes:
        """Draw these machines, the lines between them, and their variables and clauses."""
        shapes = self._draw_links(layout, machines)
        failed_clauses = self._find_failed_clauses(values)
        for clause, area in layout.clause_areas.items():
            if any(machine in machines for machine in self.skeleton.clause_machines[clause]):
                shapes[f"clause:{clause}"] = draw_clause(self.gadget, clause, area, failed_clauses)
        for variable, centre in layout.variable_centres.items():
            if any(place.machine in machines for place in self.skeleton.rings[variable]):
                value_text = self._describe_value(variable, schedule, values)
                shapes[f"variable:{variable}"] = draw_variable(
                    variable, self.variable_names, centre, value_text, self.flippable
                )
        for machine in machines:
            area = layout.machine_areas[machine]
            shapes |= self._draw_machine(machine, area, schedule, mark_cost=values is not None)
        return shapes

    def _describe_value(
        self, variable: int, schedule: Schedule, values: Sequence[bool] | None
    ) -> str:
        """Return the variable's value, or "?" if only some of its ring jobs have moved on."""
        ring = self.skeleton.rings[variable]
        has_stayed = [schedule.machine_of[place.ring_job] == place.machine for place in ring]
        is_mixed = any(has_stayed) and not all(has_stayed)
        if values is None or is_mixed:
            return "?"
        return truth_text(values[variable])

    def _draw_links(self, layout: MachineLayout, machines: set[int]) -> Shapes:
        """Join the two machines of each ring job and of each pair, if both are drawn."""
        shapes: Shapes = {}
        for variable in layout.variables:
            ring = self.skeleton.rings[variable]
            for index, place in enumerate(ring):
                next_machine = ring[(index + 1) % len(ring)].machine
                if {place.machine, next_machine} <= machines:
                    arrow = self._draw_ring_arrow(layout, place, next_machine, len(ring))
                    shapes[f"link:{place.ring_job}"] = arrow
                if {place.machine, place.partner} <= machines:
                    shapes[f"link:{place.true_job}"] = self._draw_pair_link(layout, place)
        return shapes

    def _machine_name(self, machine: int) -> str:
        return typeset_name(self.gadget.instance.machines[machine])

    def _draw_ring_arrow(
        self, layout: MachineLayout, place: Place, next_machine: int, ring_size: int
    ) -> Line:
        tail = layout.machine_areas[place.machine]
        head = layout.machine_areas[next_machine]
        ends = _connect(tail, head)
        if ring_size == 2:
            offset = ARROW_OFFSET if tail.x > head.x else -ARROW_OFFSET
            ends = [(x, y + offset) for x, y in ends]
        names = f"{self._machine_name(place.machine)} → {self._machine_name(next_machine)}"
        return line(
            *ends,
            arrow=True,
            styles=[Style.MEDIUM],
            tags=self.tags.of_job[place.ring_job],
            tip=f"{names}, along the ring",
        )

    def _draw_pair_link(self, layout: MachineLayout, place: Place) -> Line:
        ends = _connect(layout.machine_areas[place.machine], layout.machine_areas[place.partner])
        names = f"{self._machine_name(place.machine)} and {self._machine_name(place.partner)}"
        return line(
            *ends,
            styles=[Style.LINK],
            tags=self.tags.of_job[place.true_job],
            tip=f"{names} share a pair of jobs",
        )

    def _draw_machine(
        self, machine: int, area: Area, schedule: Schedule, mark_cost: bool
    ) -> Shapes:
        """Draw a machine with its jobs, apart from dummies.

        With `mark_cost`, it gets a dashed outline if it has two long jobs or more than two jobs.
        """
        jobs = list_jobs(self.gadget, schedule, machine)
        looks = [choose_look(self.gadget, job, machine) for job in jobs]
        # The shorter job runs first, so if the first job is not short, then neither is.
        has_two_long_jobs = len(jobs) == 2 and looks[0].paint != SHORT_PAINT
        is_expensive = has_two_long_jobs or len(jobs) > 2

        tags = self.tags.of_machine[machine]
        details = linked(*tags)
        details["tip"] = self._machine_name(machine)
        details["styles"] = styles_where(clash=is_expensive and mark_cost)
        shapes: Shapes = {f"machine:{machine}": box(area, radius=5, **details)}

        top_inset = MACHINE_PADDING
        if area.height > MAX_HEIGHT_WITHOUT_NAME:
            top_inset = NAME_ROW_HEIGHT
            centre = (area.centre[0], area.y + NAME_CENTRE)
            name_details = linked(*tags) | {"unread": True}
            shapes[f"machine:{machine}:name"] = label(
                centre, self.names.machines[machine], room=area.width - 1, **name_details
            )

        jobs_area = area.inset(MACHINE_PADDING, top_inset, MACHINE_PADDING, MACHINE_PADDING)
        widths = [
            SHORT_JOB_WIDTH if look.paint == SHORT_PAINT else LONG_JOB_WIDTH for look in looks
        ]
        # Two long jobs fill the box, and jobs that need more room are squeezed into it.
        scale = jobs_area.width / max(2 * LONG_JOB_WIDTH, sum(widths))
        x = jobs_area.x
        for job, look, width in zip(jobs, looks, widths, strict=True):
            shapes |= self._draw_job(job, look, jobs_area._replace(x=x, width=scale * width))
            x += scale * width
        return shapes

    def _draw_job(self, job: int, look: JobLook, area: Area) -> Shapes:
        """Draw a job's box, and also its box for the switch "cliques" if the picture has that."""
        details = linked(*self.tags.of_job[job])
        details |= {"tip": describe_job(self.gadget, job), "layer": 4}
        shapes: Shapes = {}
        if self.can_colour_by_clique:
            instance = self.gadget.instance
            clique_name = instance.jobs[job].clique or ""
            clique_paint = nth_paint(int(instance.arrays.clique[job]))
            details["when"] = [When("cliques")]
            shapes[f"job:{job}:clique"] = box(
                area, clique_name, clique_paint, radius=2, otherwise=clique_name[-1], **details
            )
            details["when"] = [When("cliques", False)]
        shapes[f"job:{job}"] = box(area, look.text, look.paint, radius=2, **details)
        return shapes
