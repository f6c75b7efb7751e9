"""Draw the constraint matrix of an integer program, with its n-fold structure outlined.

Each entry that is not 0 is a square in the colour of its row's family. An n-fold matrix has a band
of global rows at the top, which holds a block A for each brick. Below it, a block B of local rows
for each brick lies on the diagonal. In a very large matrix, neighbouring entries are merged.
"""

import math
from collections.abc import Collection, Sequence

import numpy as np
from scipy.sparse import coo_array

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.registry import get_program
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Pick, Shapes, box, label
from cliquesched.drawing.storyboard import KeyEntry, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import MIN_READABLE_FONT_SIZE, USUAL_FONT_SIZE, NameList, Text
from cliquesched.drawing.theme import Paint
from cliquesched.figures.stories.programs.ip_names import (
    FAMILY_TITLES,
    LabelledMatrix,
    label_matrix,
)
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

MAX_JOBS = 300
# A matrix is drawn entry by entry within these limits.
MAX_ENTRIES = 3_000
MAX_ROWS = 90
MAX_COLUMNS = 220
# Beyond them, its entries are merged into a grid of at most this many squares.
MAX_MERGED_ROWS = 55
MAX_MERGED_COLUMNS = 100

WIDTH = 690
HEIGHT = 385
# The words "global" and "local" stand left of the matrix, and the bricks' names above it.
LEFT_MARGIN = 48
TOP_MARGIN = 22
PLOT = Area(0, 0, WIDTH, HEIGHT).inset(left=LEFT_MARGIN, top=TOP_MARGIN, right=2)
# In a narrower square the coefficient is fine print, which appears when the user zooms in.
MIN_WIDTH_FOR_COEFFICIENT = 20
# A brick's name claims at most this much room from the names of narrow neighbours.
MAX_BRICK_NAME_WIDTH = 50
# Only a wider brick is headed "brick m1" rather than "m1".
WIDTH_FOR_BRICK_WORD = 110

IN_SOLUTION = Pick("solution")
# The cliques' colours are avoided, since they mean cliques in every other picture. An entry is too
# small for hatching, so these colours also differ in lightness.
FAMILY_PAINTS = {"1": Paint("#8c9aec"), "2": Paint("#667080"), "3": Paint("#7a1240")}


def too_large_to_draw(instance: Instance) -> str | None:
    """Return why the instance's matrix cannot be drawn, or None if it can."""
    if len(instance.jobs) > MAX_JOBS:
        return f"The matrix is drawn for up to {MAX_JOBS} jobs."
    return None


def crowding(rows: int, columns: int) -> float:
    """Return a matrix's size relative to the limits. Above 1, its entries have to be merged."""
    return max(rows / MAX_ROWS, columns / MAX_COLUMNS)


def draw_program(
    instance: Instance,
    program: StatedProgram,
    solution: Schedule | None,
    only_brick: int | None = None,
) -> Storyboard:
    """Draw a program's matrix. If it can be grouped into other bricks, a second frame shows that.

    The user can highlight the variables that are not 0 in `solution`, if one is given. With
    `only_brick`, there is a single frame of that brick's columns and rows and the global rows.
    """
    formulation = program.stated(instance)
    matrices = [label_matrix(instance, program, formulation)]
    if program.regrouped and only_brick is None:
        regrouped = get_program(program.regrouped)
        matrices.append(label_matrix(instance, regrouped, regrouped.stated(instance)))
    values = [] if solution is None else formulation.encode(solution).tolist()
    pairs = zip(matrices[0].columns, values, strict=False)
    nonzero_variables = {column.name for column, value in pairs if value}
    return draw_matrix_story(matrices, nonzero_variables, only_brick)


def draw_matrix_story(
    matrices: Sequence[LabelledMatrix],
    nonzero_variables: Collection[Name],
    only_brick: int | None = None,
) -> Storyboard:
    """Return a frame for each of `matrices`, which are groupings of the same constraints.

    An entry's key depends only on the names of its row and column, so it glides to its new place.
    """
    titles = FAMILY_TITLES[matrices[0].program.statement]
    key = [KeyEntry(FAMILY_PAINTS[family], title) for family, title in titles.items()]
    legend = "A square is an entry that is not 0: zoom in to read it."
    board = Storyboard("Constraint matrix", WIDTH, HEIGHT, legend=legend, key=key)
    for index, matrix in enumerate(matrices):
        view = _MatrixView(matrix, only_brick)
        board.redraw("matrix", view.draw_entries(nonzero_variables) | view.draw_structure())
        if view.is_merged:
            board.legend = (
                f"{len(view.rows):,} × {len(view.columns):,} is too fine to draw, "
                "so a square stands for several entries."
            )
        elif nonzero_variables:
            board.picks = {IN_SOLUTION: "Variables that are not 0"}
        caption = _describe_grouping(matrix, is_first=index == 0) if len(matrices) > 1 else ""
        board.frame(caption)
    return board


def _describe_grouping(matrix: LabelledMatrix, is_first: bool) -> str:
    global_families = dict.fromkeys(row.name.symbol for row in matrix.rows[: matrix.r])
    families = " and ".join(f"({family})" for family in global_families)
    size = (
        f"{counted(len(matrix.bricks), 'brick')} of {matrix.t} variables, "
        f"and {families} gives the {matrix.r} global rows"
    )
    grouping = str(matrix.program.bricks).removesuffix("s")
    if is_first:
        return f"Grouped by {grouping}: {size}. Next regroups them."
    return f"The same constraints regrouped by {grouping}: {size}."


def _draw_outline(area: Area) -> Box:
    return box(area, radius=0, styles=[Style.OUTLINE], layer=3)


class _MatrixView:
    """A view is the part of a matrix that is drawn: all of it, or one brick.

    Attributes:
        bricks: The indices of the bricks in view. `rows` and `columns` are indices likewise.
        entries: The submatrix of those rows and columns.
        is_merged: Whether a square stands for several entries.
    """

    def __init__(self, matrix: LabelledMatrix, only_brick: int | None) -> None:
        self.matrix = matrix
        if only_brick is None:
            self.bricks = list(range(len(matrix.bricks)))
            self.rows = list(range(len(matrix.rows)))
            self.columns = list(range(len(matrix.columns)))
        else:
            first_local_row = matrix.r + only_brick * matrix.s
            self.bricks = [only_brick]
            self.rows = [*range(matrix.r), *range(first_local_row, first_local_row + matrix.s)]
            self.columns = list(range(only_brick * matrix.t, (only_brick + 1) * matrix.t))
        self.entries: coo_array = matrix.matrix[self.rows][:, self.columns].tocoo()
        is_too_fine = crowding(len(self.rows), len(self.columns)) > 1
        self.is_merged = is_too_fine or self.entries.nnz > MAX_ENTRIES

        self.rows_per_square = 1
        self.columns_per_square = 1
        if self.is_merged:
            self.rows_per_square = math.ceil(len(self.rows) / MAX_MERGED_ROWS)
            self.columns_per_square = math.ceil(len(self.columns) / MAX_MERGED_COLUMNS)
        self.square_width = PLOT.width / len(self.columns) * self.columns_per_square
        self.square_height = PLOT.height / len(self.rows) * self.rows_per_square

    def draw_entries(self, nonzero_variables: Collection[Name]) -> Shapes:
        """Draw a square for each entry. A merged square takes after the first of its entries."""
        entries = self.entries
        square_rows = entries.row // self.rows_per_square
        square_columns = entries.col // self.columns_per_square
        square_numbers = square_rows * len(self.columns) + square_columns
        _, first_entries, counts = np.unique(square_numbers, return_index=True, return_counts=True)
        is_roomy = (
            self.square_height >= USUAL_FONT_SIZE + 1
            and self.square_width >= MIN_WIDTH_FOR_COEFFICIENT
        )
        font_size = USUAL_FONT_SIZE if is_roomy else MIN_READABLE_FONT_SIZE - 1

        shapes: Shapes = {}
        for entry, count in zip(first_entries, counts, strict=True):
            row = self.matrix.rows[self.rows[entries.row[entry]]]
            column = self.matrix.columns[self.columns[entries.col[entry]]]
            coefficient = int(entries.data[entry])
            text = str(coefficient).replace("-", "−")
            tip = f"{row.text}\n{column.text}\ncoefficient {coefficient}"
            if self.is_merged:
                text = ""
                tip = f"{counted(count, 'entry', 'entries')}, the first:\n{tip}"
            is_in_solution = column.name in nonzero_variables and not self.is_merged
            shapes[f"entry:{_key_of(row.name)}:{_key_of(column.name)}"] = box(
                self._square_area(square_rows[entry], square_columns[entry]),
                text,
                FAMILY_PAINTS[row.name.symbol],
                font_size,
                radius=0,
                tip=tip,
                styles=[Style.ENTRY],
                # The other entries need a tag too, or they would not fade beside the solution.
                tags=[IN_SOLUTION if is_in_solution else Pick("other")],
            )
        return shapes

    def _square_area(self, row: int, column: int) -> Area:
        """Return the area of a square. Merged squares at the edges are cut off by the plot."""
        x = PLOT.x + column * self.square_width
        y = PLOT.y + row * self.square_height
        width = min(self.square_width, PLOT.right - x)
        height = min(self.square_height, PLOT.bottom - y)
        return Area(x, y, width, height)

    def draw_structure(self) -> Shapes:
        """Outline and name the blocks of an n-fold matrix. Any other matrix gets a plain frame."""
        matrix = self.matrix
        if not matrix.bricks:
            return {"frame": _draw_outline(PLOT)}
        brick_width = PLOT.width / len(self.bricks)
        row_height = PLOT.height / (matrix.r + matrix.s * len(self.bricks))
        band = PLOT._replace(height=row_height * matrix.r)
        names_x = PLOT.x - 6
        # Even if the local rows are very low, their name has to stay inside the picture.
        local_y = min(PLOT.bottom - 7, (band.bottom + PLOT.bottom) / 2)
        shapes: Shapes = {
            "global": box(band, styles=[Style.BAND], layer=0),
            "global:name": label((names_x, band.centre[1]), "global", anchor="end", unread=True),
            "local:name": label((names_x, local_y), "local", anchor="end", unread=True),
        }
        for index in range(len(self.bricks)):
            x = PLOT.x + index * brick_width
            y = band.bottom + index * matrix.s * row_height
            shapes[f"A:{index}"] = _draw_outline(band._replace(x=x, width=brick_width))
            shapes[f"B:{index}"] = _draw_outline(Area(x, y, brick_width, matrix.s * row_height))
        return shapes | self._draw_brick_names(brick_width)

    def _draw_brick_names(self, brick_width: float) -> Shapes:
        """Name the bricks. If they are narrower than their names, skip some of them."""
        names = NameList(self.matrix.bricks)
        stride = math.ceil(min(MAX_BRICK_NAME_WIDTH, names.widest() + 6) / brick_width)
        shapes: Shapes = {}
        for index in range(0, len(self.bricks) - stride + 1, stride):
            name = names[self.bricks[index]]
            text: Text = ("brick ", name) if brick_width > WIDTH_FOR_BRICK_WORD else name
            point = (PLOT.x + index * brick_width + brick_width / 2, PLOT.y - 10)
            room = brick_width * stride - 2
            shapes[f"brick:{index}"] = label(point, text, room=room, unread=True)
        return shapes


def _key_of(name: Name) -> str:
    return f"{name.symbol}{name.indices}"
