"""This module draws what stands above the slots of a variable or a clause in the uniform gadget.

A variable is a ring of cliques K1, K2, and so on. Each clique has two ring jobs, one in the band
that it shares with the next clique and one in the band that it shares with the previous one. It may
have a third job, which is a literal of a clause. A clique is drawn as a node with a cell for each
of the three machines.

A clause shows how many of its literals are false, which means that their jobs are on m1, and how
many slots its band has on that machine.
"""

from collections.abc import Sequence

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.shapes import (
    Details,
    Line,
    Pick,
    Shapes,
    box,
    label,
    line,
    linked,
    styles_where,
)
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList
from cliquesched.figures.stories.gadgets.gadget_formula import (
    VARIABLE_HEIGHT,
    draw_clause,
    draw_variable,
)
from cliquesched.figures.stories.gadgets.slots_grid import JOB_INSET, WITHOUT_FILLERS, JobLooks
from cliquesched.figures.stories.gadgets.slots_layout import (
    COUNTS_HEIGHT,
    MACHINE_COUNT,
    NODE_HEIGHT,
    NODE_WIDTH,
    POSITIONS_HEIGHT,
    TITLE_HEIGHT,
    SlotsLayout,
)
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.uniform import M1, M2, M3, UniformGadget
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

# The upper half of a node holds its name, and the lower half holds its cells.
CELL_WIDTH = NODE_WIDTH // MACHINE_COUNT
CELL_HEIGHT = NODE_HEIGHT // 2
CLAUSE_TITLE_HEIGHT = 26
CLAUSE_TITLE_MARGIN = 2
# The first line of counts is centred this far below the clause's title.
COUNTS_OFFSET = 16
COUNTS_LINE_PITCH = 19


def _connect_nodes(node: Area, next_node: Area, closes_ring: bool) -> list[Point]:
    """Return the ends of the line from a node to the next one in clockwise order."""
    if node.y == next_node.y:
        _, y = node.centre
        if node.x < next_node.x:
            return [(node.right, y), (next_node.x, y)]
        return [(node.x, y), (next_node.right, y)]
    # The ring goes down on its right side, and closes by going up on its left side.
    if closes_ring:
        x = node.x + CELL_WIDTH / 2
        return [(x, node.y), (x, next_node.bottom)]
    x = node.right - CELL_WIDTH / 2
    return [(x, node.bottom), (x, next_node.y)]


class CardHeaders:
    """This draws the rings and the clauses of one layout, under any schedule."""

    def __init__(
        self, gadget: UniformGadget, layout: SlotsLayout, looks: JobLooks, variable_names: NameList
    ) -> None:
        self.gadget = gadget
        self.layout = layout
        self.looks = looks
        self.variable_names = variable_names

    def draw_ring(
        self, variable: int, schedule: Schedule, value_text: str, flippable: bool
    ) -> Shapes:
        """Draw a variable's value, and its ring of cliques with the machines that each one uses."""
        card = self.layout.cards[Focus("variable", variable)]
        centre = (card.area.centre[0], card.area.y + VARIABLE_HEIGHT / 2)
        title = draw_variable(variable, self.variable_names, centre, value_text, flippable)
        shapes: Shapes = {f"variable:{variable}": title}
        nodes = self.layout.ring_nodes(variable)
        for index, node in enumerate(nodes):
            shapes |= self._draw_clique(variable, index, node, schedule)
            shared_band = self._draw_shared_band(variable, index, nodes, schedule)
            shapes[f"ring:{variable}:{index}:link"] = shared_band
        return shapes

    def _draw_clique(self, variable: int, index: int, node: Area, schedule: Schedule) -> Shapes:
        """Draw a node, whose cell is filled for a ring job and bold for the job of a literal."""
        clique = self.gadget.bands.rings[variable][index]
        name = f"K{index + 1}"
        tags = [Pick("variable", variable)]
        if clique.clause is not None:
            name += f" · {self.gadget.clause_names[clique.clause]}"
            tags.append(Pick("clause", clique.clause))

        ring_machines = schedule.machine_of[[clique.onward_job, clique.backward_job]].tolist()
        tip = (
            f"{name} of {self.gadget.formula.variables[variable]}: "
            f"ring jobs on m{ring_machines[0] + 1} and m{ring_machines[1] + 1}"
        )
        literal_machine = None
        if clique.literal_job is not None:
            literal_machine = int(schedule.machine_of[clique.literal_job])
            tip += f", its literal on m{literal_machine + 1}"

        key = f"ring:{variable}:{index}"
        paint = self.looks.paint(clique.onward_job)
        name_details = linked(*tags) | {"tip": tip}
        shapes: Shapes = {key: box(node._replace(height=CELL_HEIGHT), name, paint, **name_details)}
        for machine in (M1, M2, M3):
            has_literal = machine == literal_machine
            job_count = ring_machines.count(machine) + int(has_literal)
            styles = styles_where(ghost=job_count == 0, lit=has_literal, clash=job_count > 1)
            details: Details = linked(*tags) | {"styles": styles, "unread": True}
            x = node.x + CELL_WIDTH * machine
            cell = Area(x, node.y + CELL_HEIGHT, CELL_WIDTH, CELL_HEIGHT)
            cell_paint = paint if machine in ring_machines else None
            shapes[f"{key}:{machine}"] = box(
                cell, f"m{machine + 1}", cell_paint, radius=0, **details
            )
        return shapes

    def _draw_shared_band(
        self, variable: int, index: int, nodes: Sequence[Area], schedule: Schedule
    ) -> Line:
        """Join a clique to the next. An arrow points at the one with their band's job on m2."""
        ring = self.gadget.bands.rings[variable]
        next_index = (index + 1) % len(ring)
        name = f"K{index + 1}"
        next_name = f"K{next_index + 1}"
        ends = _connect_nodes(nodes[index], nodes[next_index], closes_ring=next_index == 0)
        names_on_m2 = []
        if schedule.machine_of[ring[index].onward_job] == M2:
            names_on_m2.append(name)
            ends.reverse()
        if schedule.machine_of[ring[next_index].backward_job] == M2:
            names_on_m2.append(next_name)
        tip = (
            f"{name} and {next_name} of {self.gadget.formula.variables[variable]} share a band: "
            f"m2 goes to {' and '.join(names_on_m2) or 'neither'}"
        )
        return line(
            *ends,
            arrow=len(names_on_m2) == 1,
            styles=[Style.MEDIUM],
            tags=[Pick("variable", variable)],
            tip=tip,
        )

    def draw_clause(
        self, clause: int, schedule: Schedule, failed_clauses: list[int] | None
    ) -> Shapes:
        """Draw a clause's title. Unless the speeds are equal, also compare its counts for m1."""
        card = self.layout.cards[Focus("clause", clause)]
        first_slot = card.slots[0]
        first_slot_area = self.layout.slot_areas[first_slot]
        # The title is placed from below, since a ring in the same row makes the card higher.
        top = first_slot_area.y - POSITIONS_HEIGHT - COUNTS_HEIGHT - TITLE_HEIGHT
        title = Area(card.area.x, top + CLAUSE_TITLE_MARGIN, card.area.width, CLAUSE_TITLE_HEIGHT)
        key = f"clause:{clause}"
        shapes: Shapes = {key: draw_clause(self.gadget, clause, title, failed_clauses)}
        if not schedule.instance.speeds:
            return shapes

        # The jobs of the literals come first in the clause's band.
        size = len(self.gadget.formula.clauses[clause])
        literal_jobs = self.gadget.bands.clauses[clause].slots[:size]
        false_count = schedule.machine_of[literal_jobs].tolist().count(M1)
        link = linked(Pick("clause", clause))
        x, _ = card.area.centre
        y = title.bottom + COUNTS_OFFSET
        shapes[f"{key}:0"] = label(
            (x, y),
            f"{counted(size - 1, 'slot')} on m1",
            room=title.width,
            otherwise=f"m1: {size - 1}",
            **link,
        )
        false_details = link | {"styles": styles_where(alert=false_count == size)}
        shapes[f"{key}:1"] = label(
            (x, y + COUNTS_LINE_PITCH), f"{false_count} false", room=title.width, **false_details
        )

        # The card's first slot on m1 belongs to a filler. While the fillers are hidden, it is shown
        # as the slot that the clause lacks, unless that filler had to give way.
        if false_count < size and schedule.machine_of[first_slot] == M1:
            missing_details: Details = link | {
                "when": WITHOUT_FILLERS,
                "styles": [Style.FAILS, Style.PALE],
                "tip": "This slot on m1 is not in the clause's band",
            }
            area = first_slot_area.grown(-JOB_INSET)
            shapes[f"{key}:missing"] = box(area, "missing", **missing_details)
        return shapes
