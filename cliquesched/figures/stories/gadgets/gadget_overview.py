"""This module draws an overview of a gadget that is too large to show job by job.

Each variable is a circle with a dot for each member of its ring, and each clause is a tile. A click
on either opens the detailed picture of that part. A small formula is drawn as a graph that joins
each clause to its variables. A larger one is drawn as a grid of circles above a grid of tiles.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from cliquesched.drawing.geometry import Area, Point, spread
from cliquesched.drawing.shapes import Details, Pick, Shapes, box, label, line
from cliquesched.drawing.storyboard import WIDE
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import NameList
from cliquesched.figures.stories.gadgets.gadget_formula import draw_clause, truth_text, variable_of
from cliquesched.figures.stories.gadgets.gadget_parts import list_foci
from cliquesched.figures.stories.gadgets.ring_jobs import LONG_PAINT, SHORT_PAINT
from cliquesched.figures.stories.gadgets.ring_layout import HEIGHT
from cliquesched.figures.stories.story import Focus
from cliquesched.gadgets.gadget import Gadget
from cliquesched.model.formula import is_true

LEGEND = (
    "Each variable is a ring, and a dot is light where its literal is true. "
    "Click a variable or clause to open its part."
)
# The overview leaves out any further variables, clauses, and dots of a ring.
MAX_VARIABLES = 60
MAX_CLAUSES = 240
MAX_DOTS = 16

# These lay out the graph.
MAX_GRAPH_VARIABLES = 9
MAX_GRAPH_CLAUSES = 16
GRAPH_RING_RADIUS = 50.0
GRAPH_DOT_SIZE = 15
GRAPH_NAME_WIDTH = 86.0
GRAPH_TILE_HEIGHT = 30
MAX_GRAPH_TILE_WIDTH = 200
# The centres of the tiles are this far from the top or the bottom.
GRAPH_TILE_INSET = 18
# An edge ends this far outside its ring, clear of the dots.
EDGE_CLEARANCE = 9
# This separates neighbouring tiles in the graph, and neighbouring names in the grid.
GAP = 6

# These lay out the grids.
RINGS_PER_ROW = 10
GRID_RING_RADIUS = 20.0
GRID_DOT_SIZE = 8
FIRST_RING_Y = 28
RING_ROW_HEIGHT = 82
# A name is centred this far below its ring.
NAME_OFFSET = 15
# The tiles begin this far below the centres of the last rings.
TILES_OFFSET = 58
WIDE_TILES_PER_ROW = 6
NARROW_TILES_PER_ROW = 12
MAX_CLAUSES_WITH_WIDE_TILES = 48
TILE_ROW_HEIGHT = 27
GRID_TILE_HEIGHT = 23
GRID_TILE_GAP = 5
NOTE_HEIGHT = 26


class GadgetOverview:
    """This lays out the overview of a gadget once, and draws it for any truth assignment.

    Attributes:
        is_graph: Whether lines join the clauses to their variables.
        height: The height of the picture, whose width is `WIDE`.
    """

    def __init__(self, gadget: Gadget) -> None:
        self.gadget = gadget
        self.foci = list_foci(gadget)
        self.variable_names = NameList(gadget.formula.variables)
        variable_count = len(gadget.formula.variables)
        clause_count = len(gadget.formula.clauses)
        self.is_graph = variable_count <= MAX_GRAPH_VARIABLES and clause_count <= MAX_GRAPH_CLAUSES
        self.ring_centres: list[Point] = []
        self.tiles: list[Area] = []
        if self.is_graph:
            self.radius = GRAPH_RING_RADIUS
            self._lay_out_graph(variable_count, clause_count)
        else:
            self.radius = GRID_RING_RADIUS
            self._lay_out_grids(min(variable_count, MAX_VARIABLES), min(clause_count, MAX_CLAUSES))
        note_height = 0 if self.is_graph else NOTE_HEIGHT
        self.height = max(tile.bottom for tile in self.tiles) + note_height

    def _lay_out_graph(self, variable_count: int, clause_count: int) -> None:
        """Put the rings in the middle, with half of the tiles above them and half below."""
        self.ring_centres = [(x, HEIGHT / 2) for x in spread(variable_count, 0, WIDE)]
        count_above = math.ceil(clause_count / 2)
        count_below = clause_count - count_above
        width = min(MAX_GRAPH_TILE_WIDTH, WIDE / count_above - GAP)
        for count, y in ((count_above, GRAPH_TILE_INSET), (count_below, HEIGHT - GRAPH_TILE_INSET)):
            for x in spread(count, 0, WIDE):
                self.tiles.append(Area.around((x, y), width, GRAPH_TILE_HEIGHT))

    def _lay_out_grids(self, variable_count: int, clause_count: int) -> None:
        for variable in range(variable_count):
            row, column = divmod(variable, RINGS_PER_ROW)
            x = (column + 0.5) * WIDE / RINGS_PER_ROW
            self.ring_centres.append((x, FIRST_RING_Y + row * RING_ROW_HEIGHT))
        top = self.ring_centres[-1][1] + TILES_OFFSET
        has_wide_tiles = clause_count <= MAX_CLAUSES_WITH_WIDE_TILES
        tiles_per_row = WIDE_TILES_PER_ROW if has_wide_tiles else NARROW_TILES_PER_ROW
        width = WIDE / tiles_per_row - GRID_TILE_GAP
        for clause in range(clause_count):
            row, column = divmod(clause, tiles_per_row)
            x = column * WIDE / tiles_per_row
            self.tiles.append(Area(x, top + row * TILE_ROW_HEIGHT, width, GRID_TILE_HEIGHT))

    def draw(self, values: Sequence[bool]) -> Shapes:
        """Return the shapes of the overview under this truth assignment."""
        shapes: Shapes = {}
        for variable in range(len(self.ring_centres)):
            shapes |= self._draw_ring(variable, values[variable])
        failed_clauses = self.gadget.failed_clauses(values)
        for clause, area in enumerate(self.tiles):
            tile = draw_clause(self.gadget, clause, area, failed_clauses)
            pick = self._pick_to_open(Focus("clause", clause))
            shapes[f"overview:clause:{clause}"] = replace(tile, pick=pick)
            if self.is_graph:
                shapes |= self._draw_edges(clause, values)
        return shapes | self._draw_note()

    def _pick_to_open(self, focus: Focus) -> Pick | None:
        """Return the click that opens this part, or None if the part cannot be drawn."""
        return Pick("open", str(focus)) if str(focus) in self.foci else None

    def _draw_ring(self, variable: int, value: bool) -> Shapes:
        key = f"overview:variable:{variable}"
        name = self.variable_names[variable]
        ring_size = self.gadget.ring_sizes[variable]
        x, y = self.ring_centres[variable]
        details: Details = {
            "pick": self._pick_to_open(Focus("variable", variable)),
            "tags": [Pick("variable", variable)],
            "tip": f"{name.text}: a ring of {ring_size}",
        }
        circle = Area.around((x, y), 2 * self.radius, 2 * self.radius)
        shapes: Shapes = {key: box(circle, radius=self.radius, **details)}

        if self.is_graph:
            name_y = y
            name_width = GRAPH_NAME_WIDTH
        else:
            name_y = y + self.radius + NAME_OFFSET
            name_width = WIDE / RINGS_PER_ROW - GAP
        text = (name, f" = {truth_text(value)}")
        shapes[f"{key}:name"] = label((x, name_y), text, room=name_width, otherwise=name, **details)

        dot_count = min(ring_size, MAX_DOTS)
        dot_size = GRAPH_DOT_SIZE if self.is_graph else GRID_DOT_SIZE
        dot_details: Details = details | {"layer": 3, "unread": True}
        for index in range(dot_count):
            angle = 2 * math.pi * index / dot_count
            centre = (x + self.radius * math.sin(angle), y - self.radius * math.cos(angle))
            # The members of a ring stand for the variable and its negation in turn.
            literal_is_true = value == (index % 2 == 0)
            paint = SHORT_PAINT if literal_is_true else LONG_PAINT
            area = Area.around(centre, dot_size, dot_size)
            shapes[f"{key}:dot:{index}"] = box(area, paint=paint, radius=4, **dot_details)
        return shapes

    def _draw_edges(self, clause: int, values: Sequence[bool]) -> Shapes:
        """Join a clause to the ring of each of its literals, with a solid line if that is true."""
        formula = self.gadget.formula
        clause_name = self.gadget.clause_names[clause]
        tile = self.tiles[clause]
        distance = self.radius + EDGE_CLEARANCE
        shapes: Shapes = {}
        for position, literal in enumerate(formula.clauses[clause]):
            variable = variable_of(literal)
            ring_x, ring_y = self.ring_centres[variable]
            is_above = tile.y < ring_y
            start = (tile.centre[0], tile.bottom if is_above else tile.y)
            end = (ring_x, ring_y - distance if is_above else ring_y + distance)
            literal_is_true = is_true(literal, values)
            literal_text = formula.literal_text(literal)
            shapes[f"overview:link:{clause}:{position}"] = line(
                start,
                end,
                styles=[Style.MEDIUM] if literal_is_true else [Style.FAINT, Style.DASHED],
                tags=[Pick("clause", clause), Pick("variable", variable)],
                tip=f"{clause_name} has {literal_text}, which is {truth_text(literal_is_true)}",
            )
        return shapes

    def _draw_note(self) -> Shapes:
        """Say how much of the formula is shown, unless all of it is."""
        variable_count = len(self.gadget.formula.variables)
        clause_count = len(self.gadget.formula.clauses)
        if variable_count <= MAX_VARIABLES and clause_count <= MAX_CLAUSES:
            return {}
        text = (
            f"The first {len(self.ring_centres)} of {variable_count:,} variables, "
            f"and {len(self.tiles)} of {clause_count:,} clauses"
        )
        note = label((0, self.height - 10), text, anchor="start", styles=[Style.SOFT])
        return {"overview:note": note}
