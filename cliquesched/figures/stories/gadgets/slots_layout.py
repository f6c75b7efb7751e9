"""This module places the slots of the gadget for three uniform machines.

A slot is a position on a machine. Slot s is on machine s mod 3, and holds that machine's ℓ-th last
job, where ℓ = s // 3 + 1. The picture has a column for each ℓ, with the slots of m1, m2 and m3 from
top to bottom. Each variable and each clause owns consecutive columns, and is drawn as a "card": a
title, then the variable's ring or the clause's counts, then the values of ℓ, and then the slots.
cliquesched/gadgets/uniform.py describes the construction.
"""

from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.storyboard import WIDE
from cliquesched.figures.stories.gadgets.gadget_formula import variable_of
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.uniform import UniformGadget

MACHINE_COUNT = 3

# A gadget with more columns than this is shown part by part.
MAX_COLUMNS = 32
MAX_CLAUSES_IN_VIEW = 12
MAX_RINGS_IN_VIEW = 4
# A clause with more literals than this is not drawn in detail.
MAX_CLAUSE_SIZE = 40

# The machines' names stand left of LEFT_MARGIN, and the formula stands above TOP.
LEFT_MARGIN = 44
RIGHT_MARGIN = 4
TOP = 34
CARD_GAP = 8
ROW_GAP = 14
MIN_COLUMN_WIDTH = 62
MAX_COLUMN_WIDTH = 96

# These are the heights of a card's sections.
TITLE_HEIGHT = 34
RING_HEIGHT = 106
COUNTS_HEIGHT = 44
POSITIONS_HEIGHT = 20
SLOT_HEIGHT = 42

# A ring has two rows of nodes, with one node for each of its cliques.
NODE_WIDTH = 96
NODE_HEIGHT = 40
NODE_ROW_PITCH = 62


def slots_fit(gadget: Gadget) -> bool:
    """Return whether one picture can show all slots of the gadget, which has one for each job."""
    return len(gadget.instance.jobs) <= MACHINE_COUNT * MAX_COLUMNS


def position_of(slot: int) -> int:
    """Return the slot's position ℓ from the end of its machine, counted from 1."""
    return slot // MACHINE_COUNT + 1


def describe_slot(slot: int) -> str:
    """Return a text such as "ℓ = 4 on m2"."""
    return f"ℓ = {position_of(slot)} on m{slot % MACHINE_COUNT + 1}"


class Card(NamedTuple):
    """This is the area of a variable or a clause. Column c holds the slots with ℓ = c + 1."""

    part: Focus
    columns: range
    area: Area

    @property
    def slots(self) -> range:
        return range(MACHINE_COUNT * self.columns.start, MACHINE_COUNT * self.columns.stop)


def _select_parts(
    gadget: UniformGadget, focus: Focus | None
) -> tuple[Sequence[int], Sequence[int]]:
    """Return the variables and the clauses that a picture with this focus shows."""
    rings = gadget.bands.rings
    clauses = gadget.formula.clauses
    if focus is None:
        used_variables = [variable for variable, ring in enumerate(rings) if ring]
        return used_variables, range(len(clauses))
    if focus.kind == "variable":
        its_clauses = {clique.clause for clique in rings[focus.number] if clique.clause is not None}
        return [focus.number], sorted(its_clauses)[:MAX_CLAUSES_IN_VIEW]
    its_variables = {variable_of(literal) for literal in clauses[focus.number]}
    return sorted(its_variables)[:MAX_RINGS_IN_VIEW], [focus.number]


class SlotsLayout:
    """This arranges the cards in the order of their slots, in as many rows as they need.

    Attributes:
        variables: The variables that are shown.
        clauses: The clauses that are shown.
        cards: The card of each variable and clause that is shown.
        slot_areas: The area of each slot that is shown.
        first_cards: The first card of each row.
        bottom: The lower edge of the last row.
        width: The width of the picture, which exceeds `WIDE` if a single card needs that.
    """

    def __init__(self, gadget: UniformGadget, focus: Focus | None) -> None:
        self.variables, self.clauses = _select_parts(gadget, focus)
        columns_by_part = self._find_columns(gadget)
        column_count = sum(len(columns) for columns in columns_by_part.values())
        room = WIDE - LEFT_MARGIN - CARD_GAP * len(columns_by_part)
        self.column_width = max(MIN_COLUMN_WIDTH, min(MAX_COLUMN_WIDTH, room / column_count))

        self.cards: dict[Focus, Card] = {}
        self.slot_areas: dict[int, Area] = {}
        self.first_cards: list[Card] = []
        top: float = TOP
        for row in self._break_into_rows(columns_by_part):
            self._place_row(row, top)
            first_card = self.cards[next(iter(row))]
            self.first_cards.append(first_card)
            top = first_card.area.bottom + ROW_GAP
        self.bottom = self.first_cards[-1].area.bottom
        self.width = max(WIDE, max(card.area.right for card in self.cards.values()) + RIGHT_MARGIN)

    def _find_columns(self, gadget: UniformGadget) -> dict[Focus, range]:
        columns_by_part = {}
        for variable in self.variables:
            # A job has the number of a slot in its own band.
            first_slot = gadget.bands.rings[variable][0].onward_job
            start = first_slot // MACHINE_COUNT
            columns = range(start, start + gadget.ring_sizes[variable])
            columns_by_part[Focus("variable", variable)] = columns
        for clause in self.clauses:
            slots = gadget.bands.clauses[clause].slots
            columns = range(slots.start // MACHINE_COUNT, slots.stop // MACHINE_COUNT)
            columns_by_part[Focus("clause", clause)] = columns
        return columns_by_part

    def _break_into_rows(self, columns_by_part: dict[Focus, range]) -> list[dict[Focus, range]]:
        rows: list[dict[Focus, range]] = [{}]
        x: float = LEFT_MARGIN
        for part, columns in columns_by_part.items():
            card_width = self.column_width * len(columns)
            if rows[-1] and x + card_width > WIDE:
                rows.append({})
                x = LEFT_MARGIN
            rows[-1][part] = columns
            x += card_width + CARD_GAP
        return rows

    def _place_row(self, row: dict[Focus, range], top: float) -> None:
        # All cards of a row are equally high, so that their slots line up.
        has_ring = any(part.kind == "variable" for part in row)
        middle_height = RING_HEIGHT if has_ring else COUNTS_HEIGHT
        header_height = TITLE_HEIGHT + middle_height + POSITIONS_HEIGHT
        card_height = header_height + MACHINE_COUNT * SLOT_HEIGHT
        left = float(LEFT_MARGIN)
        for part, columns in row.items():
            area = Area(left, top, self.column_width * len(columns), card_height)
            card = Card(part, columns, area)
            self.cards[part] = card
            for offset, slot in enumerate(card.slots):
                column, machine = divmod(offset, MACHINE_COUNT)
                x = left + column * self.column_width
                y = top + header_height + machine * SLOT_HEIGHT
                self.slot_areas[slot] = Area(x, y, self.column_width, SLOT_HEIGHT)
            left = area.right + CARD_GAP

    def ring_nodes(self, variable: int) -> list[Area]:
        """Return the node of each clique in a variable's ring, clockwise from the top left."""
        card = self.cards[Focus("variable", variable)]
        # Each node is centred over two columns.
        lefts = [
            card.area.x + column * self.column_width - NODE_WIDTH / 2
            for column in range(1, len(card.columns), 2)
        ]
        top = card.area.y + TITLE_HEIGHT
        upper_row = [Area(x, top, NODE_WIDTH, NODE_HEIGHT) for x in lefts]
        lower_row = [Area(x, top + NODE_ROW_PITCH, NODE_WIDTH, NODE_HEIGHT) for x in lefts]
        return upper_row + lower_row[::-1]
