"""A large gadget at a glance: a ring for each variable and a tile for each clause, which lead to their parts."""

import math
from collections.abc import Sequence
from dataclasses import replace

from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import Details, Pick, Shapes, box, label, line
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList
from cliquesched.drawing.theme import Paint
from cliquesched.figures.stories.gadgets.gadget_formula import clause_box
from cliquesched.figures.stories.gadgets.gadget_parts import gadget_foci
from cliquesched.figures.stories.gadgets.ring_layout import HEIGHT
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.formula import is_true

SHORT, LONG = Paint("#fbe3a1"), Paint("#4b4a9e")
LEGEND = (
    "Each variable is a ring, and a dot is light where its literal is true. "
    "Click a variable or clause to open its part."
)
MAX_JOINED_CLAUSES, MAX_JOINED_VARIABLES = 16, 9
MAX_VARIABLES, MAX_CLAUSES, MAX_DOTS = 60, 240, 16
VARIABLES_A_ROW, CLAUSES_A_ROW, RING_ROW_HEIGHT, TILE_ROW_HEIGHT = 10, 12, 82, 27


class GadgetOverview:
    """A small formula is drawn as a graph, and a larger one as two grids."""

    def __init__(self, gadget: Gadget) -> None:
        self.gadget, self.openable = gadget, gadget_foci(gadget)
        variables, clauses = len(gadget.formula.variables), len(gadget.formula.clauses)
        self.is_graph = variables <= MAX_JOINED_VARIABLES and clauses <= MAX_JOINED_CLAUSES
        self.centres: list[Point] = []
        self.tiles: list[Area] = []
        if self.is_graph:
            self._lay_out_graph(variables, clauses)
        else:
            self._lay_out_grids(min(variables, MAX_VARIABLES), min(clauses, MAX_CLAUSES))
        self.height = max(tile.bottom for tile in self.tiles) + (0 if self.is_graph else 26)

    def _lay_out_graph(self, variables: int, clauses: int) -> None:
        self.radius, self.name_room = 50.0, 86.0
        self.centres = [(x, HEIGHT / 2) for x in spread(variables, 0, WIDE)]
        above = -(-clauses // 2)
        for count, y in ((above, 18), (clauses - above, HEIGHT - 18)):
            self.tiles += [
                Area.around((x, y), min(200, WIDE / above - 6), 30) for x in spread(count, 0, WIDE)
            ]

    def _lay_out_grids(self, variables: int, clauses: int) -> None:
        self.radius, self.name_room = 20.0, WIDE / VARIABLES_A_ROW - 6
        for index in range(variables):
            row, column = divmod(index, VARIABLES_A_ROW)
            self.centres.append(
                ((column + 0.5) * WIDE / VARIABLES_A_ROW, 28 + row * RING_ROW_HEIGHT)
            )
        top, a_row = self.centres[-1][1] + 58, CLAUSES_A_ROW if clauses > 48 else CLAUSES_A_ROW // 2
        for index in range(clauses):
            row, column = divmod(index, a_row)
            self.tiles.append(
                Area(
                    column * WIDE / a_row,
                    top + row * TILE_ROW_HEIGHT,
                    WIDE / a_row - 5,
                    TILE_ROW_HEIGHT - 4,
                )
            )

    def _opening(self, focus: Focus) -> Pick | None:
        return Pick("open", str(focus)) if str(focus) in self.openable else None

    def shapes(self, values: Sequence[bool]) -> Shapes:
        gadget, failed, shapes = self.gadget, self.gadget.failed_clauses(values), Shapes()
        names = NameList(gadget.formula.variables)
        for variable, centre in enumerate(self.centres):
            shapes |= self._ring(variable, centre, names, values[variable])
        for clause, tile in enumerate(self.tiles):
            tile_shape = clause_box(gadget, clause, tile, failed)
            shapes[f"overview:clause:{clause}"] = replace(
                tile_shape, pick=self._opening(Focus("clause", clause))
            )
            for place, literal in enumerate(
                gadget.formula.clauses[clause] if self.is_graph else ()
            ):
                x, y = self.centres[abs(literal) - 1]
                start, reach = (
                    (tile.bottom, -self.radius - 9) if tile.y < y else (tile.y, self.radius + 9)
                )
                shapes[f"overview:link:{clause}:{place}"] = line(
                    (tile.centre[0], start),
                    (x, y + reach),
                    styles=[Style.MEDIUM]
                    if is_true(literal, values)
                    else [Style.FAINT, Style.DASHED],
                    tags=[Pick("clause", clause), Pick("variable", abs(literal) - 1)],
                    tip=f"{gadget.clause_names[clause]} has {gadget.formula.literal_text(literal)}, which is "
                    + str(is_true(literal, values)).lower(),
                )
        variables, clauses = len(gadget.formula.variables), len(gadget.formula.clauses)
        if variables > MAX_VARIABLES or clauses > MAX_CLAUSES:
            drawn = f"{len(self.centres)} of {variables:,} variables, and {len(self.tiles)} of {clauses:,} clauses"
            note = f"The first {drawn}"
            shapes["overview:note"] = label(
                (0, self.height - 10), note, anchor="start", styles=[Style.SOFT]
            )
        return shapes

    def _ring(self, variable: int, centre: Point, names: NameList, value: bool) -> Shapes:
        key, count = f"overview:variable:{variable}", self.gadget.ring_sizes[variable]
        details: Details = {
            "pick": self._opening(Focus("variable", variable)),
            "tags": [Pick("variable", variable)],
            "tip": f"{names[variable].text}: a ring of {count}",
        }
        shapes: Shapes = {
            key: box(
                Area.around(centre, 2 * self.radius, 2 * self.radius), radius=self.radius, **details
            )
        }
        at = centre if self.is_graph else (centre[0], centre[1] + self.radius + 15)
        text = names[variable], f" = {str(value).lower()}"
        shapes[f"{key}:name"] = label(
            at, text, room=self.name_room, otherwise=names[variable], **details
        )
        dots, diameter = min(count, MAX_DOTS), 15 if self.is_graph else 8
        for place in range(dots):
            angle = 2 * math.pi * place / dots
            spot = (
                centre[0] + self.radius * math.sin(angle),
                centre[1] - self.radius * math.cos(angle),
            )
            paint = SHORT if value == (place % 2 == 0) else LONG
            shapes[f"{key}:dot:{place}"] = box(
                Area.around(spot, diameter, diameter),
                paint=paint,
                radius=4,
                **details | {"layer": 3, "unread": True},
            )
        return shapes
