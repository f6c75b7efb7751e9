"""Where a gadget's machines go: rings in the middle, half the clauses above and half below."""

import math
from collections.abc import Sequence

from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.storyboard import WIDE
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.parts import Place
from cliquesched.gadgets.ring_gadget import RingGadget

WIDTH, TOP, HEIGHT = 716, 34, 446
MAX_VARIABLES, MAX_IN_A_ROW, MAX_IN_A_COLUMN = 4, 12, 7
MACHINE_WIDTH, MACHINE_HEIGHT = 60, 42


def rings_fit(gadget: RingGadget) -> bool:
    rings, clauses = gadget.skeleton.rings, gadget.skeleton.clause_machines
    rows = _two_rows(list(range(len(clauses))))
    return (
        len(rings) <= MAX_VARIABLES
        and max(map(len, rings)) <= (8 if len(rings) < 4 else 4)
        and all(sum(len(clauses[clause]) for clause in row) <= MAX_IN_A_ROW for row in rows)
    )


def _two_rows(clauses: Sequence[int]) -> tuple[Sequence[int], Sequence[int]]:
    half = -(-len(clauses) // 2)
    return clauses[:half], clauses[half:]


class RingLayout:
    """With a focus: a variable and its clauses, or a clause and its variables."""

    def __init__(self, gadget: RingGadget, focus: Focus | None) -> None:
        skeleton, clauses = gadget.skeleton, gadget.formula.clauses
        self.variables, shown_clauses = list(range(len(skeleton.rings))), list(range(len(clauses)))
        if focus and focus.kind == "variable":
            self.variables = [focus.number]
            shown_clauses = sorted(
                {place.clause for place in skeleton.rings[focus.number] if place.clause is not None}
            )
        elif focus:
            self.variables = list(
                dict.fromkeys(abs(literal) - 1 for literal in clauses[focus.number])
            )[:MAX_VARIABLES]
            shown_clauses = [focus.number]
        places = [place for variable in self.variables for place in skeleton.rings[variable]]
        partners = {place.partner for place in places}
        spares = [place.partner for place in places if place.clause is None]
        around_clause = focus is not None and focus.kind == "clause"
        self.machine: dict[int, Area] = {}
        self.clause: dict[int, Area] = {}
        self.centre: dict[int, Point] = {}
        for row, y in zip(
            _two_rows(shown_clauses), (TOP, HEIGHT - MACHINE_HEIGHT - 26), strict=True
        ):
            groups: dict[int | None, list[int]] = {
                clause: list(skeleton.clause_machines[clause]) for clause in row
            }
            if (
                sum(map(len, groups.values())) > MAX_IN_A_ROW
            ):  # Only the machines that these rings reach.
                groups = {
                    clause: [machine for machine in own if machine in partners]
                    for clause, own in groups.items()
                }
            if spares and y != TOP and not around_clause:
                groups[None] = spares
            self._place_row(groups, y, name_above=y == TOP)
        for variable, x in zip(self.variables, spread(len(self.variables), 0, WIDTH), strict=True):
            ring = [place.machine for place in skeleton.rings[variable]]
            self._place_ring(ring, (x, (TOP + HEIGHT) / 2))
            self.centre[variable] = (x, (TOP + HEIGHT) / 2 - (46 if len(ring) == 2 else 0))
        self.other_machines = [
            machine
            for machine in self.machine
            if machine not in {place.machine for place in places}
        ]
        self.ring_machines = [
            place.machine for place in places if not around_clause or place.partner in self.machine
        ]

    def _place_row(self, groups: dict[int | None, list[int]], y: float, name_above: bool) -> None:
        count = sum(map(len, groups.values()))
        pitch = min(MACHINE_WIDTH + 6, (WIDTH - 8 * len(groups)) / max(1, count))
        gap = (WIDTH - pitch * count) / max(1, len(groups))
        x = gap / 2
        for clause, machines in groups.items():
            width = max(pitch * len(machines), min(96, pitch * len(machines) + gap - 4))
            left = x + (pitch * len(machines) - width) / 2
            if clause is not None:
                self.clause[clause] = Area(
                    left, y if name_above else y + MACHINE_HEIGHT + 3, width, 23
                )
            for machine in machines:
                self.machine[machine] = Area(
                    x + 1, y + 26 if name_above else y, pitch - 2, MACHINE_HEIGHT
                )
                x += pitch
            x += gap

    def _place_ring(self, machines: list[int], centre: Point) -> None:
        reach = (
            min(300, WIDTH / len(self.variables) / 2 - 32, 22 * len(machines) + 36),
            86 if len(machines) <= 8 else 106,
        )
        # Machines shrink until they fit round the ring side by side.
        scale = min(
            1,
            math.pi
            * sum(reach)
            / max(1, len(machines))
            / (MACHINE_WIDTH + (4 if len(machines) <= 8 else 16)),
        )
        for index, machine in enumerate(machines):
            angle = 2 * math.pi * (index - 0.5) / len(machines)
            if len(machines) > 8:
                angle = _even_angle(index / len(machines), reach)
            at = centre[0] + reach[0] * math.sin(angle), centre[1] - reach[1] * math.cos(angle)
            self.machine[machine] = Area.around(at, MACHINE_WIDTH * scale, MACHINE_HEIGHT * scale)


class CloseUpLayout(RingLayout):
    """One ring with one of its clauses beside it, which is the shape of a screen."""

    def __init__(self, gadget: RingGadget, variable: int, place: Place, clause: int) -> None:
        ring, middle = (
            [one.machine for one in gadget.skeleton.rings[variable]],
            (WIDE / 2, (TOP + HEIGHT) / 2),
        )
        self.variables, self.machine = [variable], {}
        self._place_ring(ring, middle)
        self.centre = {variable: (middle[0], middle[1] - (46 if len(ring) == 2 else 0))}
        around = Area.holding(self.machine.values())
        x = (
            around.x - 90
            if self.machine[place.machine].centre[0] <= middle[0] + 1
            else around.right + 90
        )
        others = [
            machine
            for machine in gadget.skeleton.clause_machines[clause]
            if machine != place.partner
        ]
        column, pitch = [place.partner, *others][:MAX_IN_A_COLUMN], MACHINE_HEIGHT + 8
        top = middle[1] - (28 + pitch * len(column)) / 2
        self.clause = {clause: Area.around((x, top + 12), 140, 23)}
        for row, machine in enumerate(column):
            self.machine[machine] = Area.around(
                (x, top + 28 + (row + 0.5) * pitch), MACHINE_WIDTH, MACHINE_HEIGHT
            )


def _even_angle(share: float, reach: tuple[float, float]) -> float:
    """The angle at which this share of an ellipse's length is behind us."""
    angles = [2 * math.pi * step / 360 for step in range(360)]
    lengths = [
        math.hypot(reach[0] * math.cos(angle), reach[1] * math.sin(angle)) for angle in angles
    ]
    left = share * sum(lengths)
    for angle, length in zip(angles, lengths, strict=True):
        left -= length
        if left < 0:
            return angle
    return 0
