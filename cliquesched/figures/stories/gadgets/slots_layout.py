"""Where the uniform gadget's parts go: a card for each variable and clause, over its columns of slots."""

from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.storyboard import WIDE
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.gadgets.uniform import UniformGadget

MARGIN, TOP, CARD_GAP, ROW_GAP = 44, 34, 8, 14
NARROWEST_COLUMN, WIDEST_COLUMN, SLOT_HEIGHT = 62, 96, 42
# Above the slots: a title, then a ring or a clause's count, then the positions.
TITLE_HEIGHT, RING_HEIGHT, COUNT_HEIGHT, POSITIONS_HEIGHT = 34, 106, 44, 20
MAX_COLUMNS_WHOLE, MAX_CLAUSES_IN_VIEW, MAX_RINGS_IN_VIEW, LARGEST_CLAUSE = 32, 12, 4, 40


def slots_fit(gadget: Gadget) -> bool:
    return len(gadget.instance.jobs) <= 3 * MAX_COLUMNS_WHOLE


class Card(NamedTuple):
    """`part` is a variable or a clause. Columns count positions from the end, from 0."""

    part: Focus
    columns: range
    area: Area

    @property
    def slots(self) -> range:
        return range(3 * self.columns.start, 3 * self.columns.stop)


def _parts_in_view(
    gadget: UniformGadget, focus: Focus | None
) -> tuple[Sequence[int], Sequence[int]]:
    """The variables and the clauses."""
    rings, clauses = gadget.bands.rings, gadget.formula.clauses
    if focus is None:
        return [variable for variable, ring in enumerate(rings) if ring], range(len(clauses))
    if focus.kind == "variable":
        own = sorted({clique.clause for clique in rings[focus.number] if clique.clause is not None})
        return [focus.number], own[:MAX_CLAUSES_IN_VIEW]
    return sorted({abs(literal) - 1 for literal in clauses[focus.number]})[:MAX_RINGS_IN_VIEW], [
        focus.number
    ]


class SlotsLayout:
    """Cards stand in order of price, in as many rows as they need."""

    def __init__(self, gadget: UniformGadget, focus: Focus | None) -> None:
        self.variables, self.clauses = _parts_in_view(gadget, focus)
        columns = {}
        for variable in self.variables:
            first = gadget.bands.rings[variable][0].onward_job // 3
            columns[Focus("variable", variable)] = range(first, first + gadget.ring_sizes[variable])
        for clause in self.clauses:
            slots = gadget.bands.clauses[clause].slots
            columns[Focus("clause", clause)] = range(slots[0] // 3, slots.stop // 3)
        room = WIDE - MARGIN - CARD_GAP * len(columns)
        self.pitch = max(
            NARROWEST_COLUMN, min(WIDEST_COLUMN, room / sum(map(len, columns.values())))
        )
        self.cards: dict[Focus, Card] = {}
        self.slot: dict[int, Area] = {}
        self.row_starts: list[Card] = []
        self.bottom: float = TOP - ROW_GAP
        for row in self._rows(columns):
            self._place_row(row)
        self.width = max(WIDE, max(card.area.right for card in self.cards.values()) + 4)

    def _rows(self, columns: dict[Focus, range]) -> list[dict[Focus, range]]:
        rows: list[dict[Focus, range]] = [{}]
        x: float = MARGIN
        for part, own in columns.items():
            if rows[-1] and x + self.pitch * len(own) > WIDE:
                rows.append({})
                x = MARGIN
            rows[-1][part] = own
            x += self.pitch * len(own) + CARD_GAP
        return rows

    def _place_row(self, row: dict[Focus, range]) -> None:
        has_ring = any(part.kind == "variable" for part in row)
        above = TITLE_HEIGHT + (RING_HEIGHT if has_ring else COUNT_HEIGHT) + POSITIONS_HEIGHT
        x, y = float(MARGIN), self.bottom + ROW_GAP
        for part, columns in row.items():
            card = self.cards[part] = Card(
                part, columns, Area(x, y, self.pitch * len(columns), above + 3 * SLOT_HEIGHT)
            )
            for slot in card.slots:
                column, machine = divmod(slot - card.slots[0], 3)
                self.slot[slot] = Area(
                    x + column * self.pitch,
                    y + above + machine * SLOT_HEIGHT,
                    self.pitch,
                    SLOT_HEIGHT,
                )
            x = card.area.right + CARD_GAP
        self.row_starts.append(self.cards[next(iter(row))])
        self.bottom = card.area.bottom

    def ring_nodes(self, variable: int) -> list[Area]:
        """Clockwise from the top left."""
        card = self.cards[Focus("variable", variable)]
        half, top = len(card.columns) // 2, card.area.y + TITLE_HEIGHT
        lefts = [card.area.x + (2 * index + 1) * self.pitch - 48 for index in range(half)]
        return [Area(x, top, 96, 40) for x in lefts] + [
            Area(x, top + 62, 96, 40) for x in reversed(lefts)
        ]
