"""This module places the machines of a gadget whose variables are rings of machines.

The rings stand side by side in the middle. The machines of half of the clauses form a row above
them, and those of the other half form a row below. Each ring machine has a "partner", with which it
shares a pair of jobs: a machine of a clause, or else a spare machine.
"""

import math
from collections.abc import Sequence

from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.storyboard import WIDE
from cliquesched.figures.stories.gadgets.gadget_formula import variable_of
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.parts import Place
from cliquesched.gadgets.ring_gadget import RingGadget

# The machines lie left of WIDTH and between TOP and HEIGHT. The formula is above them, and the
# Gantt charts are to their right.
WIDTH = 716
TOP = 34
HEIGHT = 446
MIDDLE_Y = (TOP + HEIGHT) / 2
MACHINE_WIDTH = 60
MACHINE_HEIGHT = 42

MAX_RINGS = 4
MAX_MACHINES_IN_A_ROW = 12
# A small ring has its machines at equal angles, and a larger one has them at equal distances.
MAX_SMALL_RING_SIZE = 8
# If the picture has MAX_RINGS rings, none may have more machines than this.
MAX_NARROW_RING_SIZE = 4

# These lay out a row of clauses.
MAX_MACHINE_PITCH = MACHINE_WIDTH + 6
MIN_CLAUSE_GAP = 8
TITLE_HEIGHT = 23
TITLE_GAP = 3
TITLE_ROW_HEIGHT = TITLE_HEIGHT + TITLE_GAP
# A title may grow to this width by reaching into the gaps beside its machines.
PREFERRED_TITLE_WIDTH = 96
MIN_GAP_BETWEEN_TITLES = 4

# These lay out a ring, which is an ellipse through the centres of its machines.
BASE_X_RADIUS = 36
X_RADIUS_PER_MACHINE = 22
MAX_X_RADIUS = 300
RING_SIDE_MARGIN = 32
SMALL_RING_Y_RADIUS = 86
LARGE_RING_Y_RADIUS = 106
SMALL_RING_MACHINE_GAP = 4
LARGE_RING_MACHINE_GAP = 16
# A ring of two machines has its arrows in the centre, so its variable stands this much higher.
TWO_MACHINE_RING_SHIFT = 46
# The arc length of an ellipse is approximated by this many segments.
ELLIPSE_SEGMENTS = 360

# These lay out the column of a clause's machines in a close-up.
MAX_MACHINES_IN_A_COLUMN = 7
COLUMN_DISTANCE = 90
COLUMN_PITCH = MACHINE_HEIGHT + 8
COLUMN_TITLE_WIDTH = 140
COLUMN_TITLE_ROW_HEIGHT = 28
COLUMN_TITLE_CENTRE = 12


def _split_into_rows(clauses: Sequence[int]) -> tuple[Sequence[int], Sequence[int]]:
    """Return the clauses of the upper row, and those of the lower row."""
    half = math.ceil(len(clauses) / 2)
    return clauses[:half], clauses[half:]


def rings_fit(gadget: RingGadget) -> bool:
    """Return whether one picture can show all machines of the gadget."""
    rings = gadget.skeleton.rings
    max_ring_size = MAX_SMALL_RING_SIZE if len(rings) < MAX_RINGS else MAX_NARROW_RING_SIZE
    if len(rings) > MAX_RINGS or any(len(ring) > max_ring_size for ring in rings):
        return False
    clause_machines = gadget.skeleton.clause_machines
    for row in _split_into_rows(range(len(clause_machines))):
        if sum(len(clause_machines[clause]) for clause in row) > MAX_MACHINES_IN_A_ROW:
            return False
    return True


def _find_angle_by_arc_length(fraction: float, x_radius: float, y_radius: float) -> float:
    """Return the angle at which this fraction of an ellipse's perimeter, from the top, is covered.

    The point of angle a is (x_radius·sin a, -y_radius·cos a).
    """
    angles = [2 * math.pi * step / ELLIPSE_SEGMENTS for step in range(ELLIPSE_SEGMENTS)]
    lengths = [
        math.hypot(x_radius * math.cos(angle), y_radius * math.sin(angle)) for angle in angles
    ]
    remaining = fraction * sum(lengths)
    for angle, length in zip(angles, lengths, strict=True):
        remaining -= length
        if remaining < 0:
            return angle
    return 0


class MachineLayout:
    """This holds the places of some rings and clauses. Its subclasses choose and arrange them.

    Attributes:
        variables: The variables whose rings are shown.
        machine_areas: The box of each machine that is shown.
        clause_areas: The box for the title of each clause that is shown.
        variable_centres: The point inside each ring at which its variable's value stands.
    """

    def __init__(self, gadget: RingGadget, variables: list[int]) -> None:
        self.skeleton = gadget.skeleton
        self.variables = variables
        self.machine_areas: dict[int, Area] = {}
        self.clause_areas: dict[int, Area] = {}
        self.variable_centres: dict[int, Point] = {}

    def _place_ring(self, variable: int, centre_x: float) -> None:
        """Place a variable's machines clockwise on an ellipse."""
        ring = self.skeleton.rings[variable]
        size = len(ring)
        is_small = size <= MAX_SMALL_RING_SIZE
        available_radius = WIDTH / len(self.variables) / 2 - RING_SIDE_MARGIN
        x_radius = min(MAX_X_RADIUS, available_radius, X_RADIUS_PER_MACHINE * size + BASE_X_RADIUS)
        y_radius = SMALL_RING_Y_RADIUS if is_small else LARGE_RING_Y_RADIUS

        # The machines shrink until they fit round the ring side by side.
        approximate_perimeter = math.pi * (x_radius + y_radius)
        gap = SMALL_RING_MACHINE_GAP if is_small else LARGE_RING_MACHINE_GAP
        scale = min(1, approximate_perimeter / max(1, size) / (MACHINE_WIDTH + gap))
        for index, place in enumerate(ring):
            if is_small:
                angle = 2 * math.pi * (index - 0.5) / size
            else:
                angle = _find_angle_by_arc_length(index / size, x_radius, y_radius)
            centre = (centre_x + x_radius * math.sin(angle), MIDDLE_Y - y_radius * math.cos(angle))
            area = Area.around(centre, MACHINE_WIDTH * scale, MACHINE_HEIGHT * scale)
            self.machine_areas[place.machine] = area
        shift = TWO_MACHINE_RING_SHIFT if size == 2 else 0
        self.variable_centres[variable] = (centre_x, MIDDLE_Y - shift)


def _select_parts(gadget: RingGadget, focus: Focus | None) -> tuple[list[int], list[int]]:
    """Return the variables and the clauses that a picture with this focus shows."""
    rings = gadget.skeleton.rings
    clauses = gadget.formula.clauses
    if focus is None:
        return list(range(len(rings))), list(range(len(clauses)))
    if focus.kind == "variable":
        its_clauses = {place.clause for place in rings[focus.number] if place.clause is not None}
        return [focus.number], sorted(its_clauses)
    its_variables = dict.fromkeys(variable_of(literal) for literal in clauses[focus.number])
    return list(its_variables)[:MAX_RINGS], [focus.number]


class RingLayout(MachineLayout):
    """This lays out the whole gadget, a variable with its clauses, or a clause with its variables.

    Attributes:
        ring_machines: The ring machines that the Gantt chart shows. With a clause in focus, these
            are only the partners of that clause's machines.
        other_machines: The clause machines and spare machines that are shown.
    """

    def __init__(self, gadget: RingGadget, focus: Focus | None) -> None:
        variables, clauses = _select_parts(gadget, focus)
        super().__init__(gadget, variables)
        places = [place for variable in variables for place in self.skeleton.rings[variable]]
        has_clause_in_focus = focus is not None and focus.kind == "clause"

        upper_clauses, lower_clauses = _split_into_rows(clauses)
        upper_groups = self._group_machines(upper_clauses, places)
        lower_groups = self._group_machines(lower_clauses, places)
        spare_machines = [place.partner for place in places if place.clause is None]
        if spare_machines and not has_clause_in_focus:
            lower_groups[None] = spare_machines
        self._place_row(upper_groups, title_y=TOP, machine_y=TOP + TITLE_ROW_HEIGHT)
        lower_machine_y = HEIGHT - TITLE_ROW_HEIGHT - MACHINE_HEIGHT
        self._place_row(lower_groups, title_y=HEIGHT - TITLE_HEIGHT, machine_y=lower_machine_y)
        self.other_machines = list(self.machine_areas)

        for variable, x in zip(variables, spread(len(variables), 0, WIDTH), strict=True):
            self._place_ring(variable, x)
        if has_clause_in_focus:
            places = [place for place in places if place.partner in self.machine_areas]
        self.ring_machines = [place.machine for place in places]

    def _group_machines(
        self, clauses: Sequence[int], places: Sequence[Place]
    ) -> dict[int | None, list[int]]:
        """Return each clause's machines. If a row cannot hold them, keep the rings' partners."""
        groups: dict[int | None, list[int]] = {
            clause: list(self.skeleton.clause_machines[clause]) for clause in clauses
        }
        if sum(len(machines) for machines in groups.values()) > MAX_MACHINES_IN_A_ROW:
            partners = {place.partner for place in places}
            for clause, machines in groups.items():
                groups[clause] = [machine for machine in machines if machine in partners]
        return groups

    def _place_row(
        self, groups: dict[int | None, list[int]], title_y: float, machine_y: float
    ) -> None:
        """Spread groups of machines along a row. The spare machines have the key None."""
        machine_count = sum(len(machines) for machines in groups.values())
        room = WIDTH - MIN_CLAUSE_GAP * len(groups)
        pitch = min(MAX_MACHINE_PITCH, room / max(1, machine_count))
        gap = (WIDTH - pitch * machine_count) / max(1, len(groups))
        x = gap / 2
        for clause, machines in groups.items():
            if clause is not None:
                group_width = pitch * len(machines)
                max_title_width = group_width + gap - MIN_GAP_BETWEEN_TITLES
                title_width = max(group_width, min(PREFERRED_TITLE_WIDTH, max_title_width))
                title_x = x + (group_width - title_width) / 2
                self.clause_areas[clause] = Area(title_x, title_y, title_width, TITLE_HEIGHT)
            for machine in machines:
                self.machine_areas[machine] = Area(x + 1, machine_y, pitch - 2, MACHINE_HEIGHT)
                x += pitch
            x += gap


class CloseUpLayout(MachineLayout):
    """This lays out one ring, with the clause of one of its places in a column beside it.

    The result is wider than it is high, and so fills a screen when it is enlarged.
    """

    def __init__(self, gadget: RingGadget, variable: int, place: Place, clause: int) -> None:
        super().__init__(gadget, [variable])
        centre_x = WIDE / 2
        self._place_ring(variable, centre_x)
        ring_area = Area.holding(self.machine_areas.values())
        # The clause goes to the side of the ring on which the place lies, and left in a tie.
        is_left = self.machine_areas[place.machine].centre[0] <= centre_x + 1
        x = ring_area.x - COLUMN_DISTANCE if is_left else ring_area.right + COLUMN_DISTANCE

        # The partner comes first, so that it is never cut off.
        clause_machines = self.skeleton.clause_machines[clause]
        others = [machine for machine in clause_machines if machine != place.partner]
        column = [place.partner, *others][:MAX_MACHINES_IN_A_COLUMN]
        top = MIDDLE_Y - (COLUMN_TITLE_ROW_HEIGHT + COLUMN_PITCH * len(column)) / 2
        title_centre = (x, top + COLUMN_TITLE_CENTRE)
        self.clause_areas[clause] = Area.around(title_centre, COLUMN_TITLE_WIDTH, TITLE_HEIGHT)
        for row, machine in enumerate(column):
            y = top + COLUMN_TITLE_ROW_HEIGHT + (row + 0.5) * COLUMN_PITCH
            self.machine_areas[machine] = Area.around((x, y), MACHINE_WIDTH, MACHINE_HEIGHT)
