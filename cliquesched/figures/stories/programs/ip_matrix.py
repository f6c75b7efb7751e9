"""A constraint matrix as a picture, with its global rows and bricks outlined."""

import math
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.nfold import Name
from cliquesched.algorithms.registry import program_of
from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Pick, Shapes, box, label
from cliquesched.drawing.storyboard import KeyEntry, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import SMALL, USUAL, NameList
from cliquesched.drawing.theme import Paint
from cliquesched.figures.stories.programs.ip_names import FAMILIES, LabelledMatrix, labelled
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted

WIDTH, HEIGHT = 690, 385
IN_SOLUTION = Pick("solution")
MAX_JOBS, MAX_ENTRIES = 300, 3_000
MAX_ROWS, MAX_COLUMNS = 90, 220
# Not clique colours, which mean cliques everywhere. Entries are too small for hatching, so these differ in lightness.
FAMILY_PAINTS = {"1": Paint("#8c9aec"), "2": Paint("#667080"), "3": Paint("#7a1240")}


def too_large_to_draw(instance: Instance) -> str | None:
    return (
        f"The matrix is drawn for up to {MAX_JOBS} jobs." if len(instance.jobs) > MAX_JOBS else None
    )


def crowding(rows: int, columns: int) -> float:
    """Up to 1, a matrix of this shape is drawn entry by entry."""
    return max(rows / MAX_ROWS, columns / MAX_COLUMNS)


def _cells(
    view: LabelledMatrix,
    rows: Sequence[int],
    columns: Sequence[int],
    plot: Area,
    chosen: Collection[Name],
) -> tuple[Shapes, bool]:
    """The entries; or, with True, squares that each stand for several."""
    part = view.matrix[list(rows)][:, list(columns)].tocoo()
    crowded = part.nnz > MAX_ENTRIES or crowding(len(rows), len(columns)) > 1
    down, across = (math.ceil(len(rows) / 55), math.ceil(len(columns) / 100)) if crowded else (1, 1)
    width, height = plot.width / len(columns) * across, plot.height / len(rows) * down
    squares = part.row // down * len(columns) + part.col // across
    size = USUAL if height >= USUAL + 1 and width >= 20 else SMALL - 1
    shapes: Shapes = {}
    for first, count in zip(
        *np.unique(squares, return_index=True, return_counts=True)[1:], strict=True
    ):
        row = view.rows[rows[part.row[first]]]
        column = view.columns[columns[part.col[first]]]
        value = int(part.data[first])
        x, y = plot.x + part.col[first] // across * width, plot.y + part.row[first] // down * height
        area = Area(x, y, min(width, plot.right - x), min(height, plot.bottom - y))
        tip, text = f"{row.text}\n{column.text}\ncoefficient {value}", str(value).replace("-", "−")
        if crowded:
            tip, text = f"{counted(count, 'entry', 'entries')}, the first:\n{tip}", ""
        tags = [IN_SOLUTION if column.name in chosen and not crowded else Pick("other")]
        key = f"entry:{row.name.symbol}{row.name.indices}:{column.name.symbol}{column.name.indices}"
        paint = FAMILY_PAINTS[row.name.symbol]
        shapes[key] = box(
            area, text, paint, size, radius=0, tip=tip, styles=[Style.ENTRY], tags=tags
        )
    return shapes, crowded


def _outline(area: Area) -> Box:
    return box(area, radius=0, styles=[Style.OUTLINE], layer=3)


def _outlines(view: LabelledMatrix, bricks: Sequence[int], plot: Area) -> Shapes:
    width, row_height = plot.width / len(bricks), plot.height / (view.r + view.s * len(bricks))
    top, names = plot._replace(height=row_height * view.r), NameList(view.bricks)
    shapes: Shapes = {
        "global": box(top, styles=[Style.BAND], layer=0),
        "global:name": label((plot.x - 6, top.centre[1]), "global", anchor="end", unread=True),
        "local:name": label(
            (plot.x - 6, min(plot.bottom - 7, (top.bottom + plot.bottom) / 2)),
            "local",
            anchor="end",
            unread=True,
        ),
    }
    every = math.ceil(min(50, names.widest() + 6) / width)
    for place, brick in enumerate(bricks):
        x = plot.x + place * width
        shapes[f"A:{place}"] = _outline(top._replace(x=x, width=width))
        shapes[f"B:{place}"] = _outline(
            Area(x, top.bottom + place * view.s * row_height, width, view.s * row_height)
        )
        if place % every == 0 and place + every <= len(bricks):
            text = ("brick ", names[brick]) if width > 110 else names[brick]
            shapes[f"brick:{place}"] = label(
                (x + width / 2, plot.y - 10), text, room=width * every - 2, unread=True
            )
    return shapes


def program_story(
    instance: Instance,
    program: StatedProgram,
    solution: Schedule | None,
    only_brick: int | None = None,
) -> Storyboard:
    """The matrix, and then the same in its other grouping, if it has one."""
    formulation = program.stated(instance)
    views = [labelled(instance, program, formulation)]
    if program.regrouped and only_brick is None:
        other = program_of(program.regrouped)
        views.append(labelled(instance, other, other.stated(instance)))
    values = [] if solution is None else formulation.encode(solution).tolist()
    chosen = {column.name for column, value in zip(views[0].columns, values, strict=False) if value}
    return matrix_story(views, chosen, only_brick)


def matrix_story(
    views: Sequence[LabelledMatrix], chosen: Collection[Name], only_brick: int | None = None
) -> Storyboard:
    """One frame a view. An entry keeps its key, so regrouping moves it to its new place."""
    key = [
        KeyEntry(FAMILY_PAINTS[family], text)
        for family, text in FAMILIES[views[0].program.statement].items()
    ]
    board = Storyboard(
        "Constraint matrix",
        WIDTH,
        HEIGHT,
        legend="A square is an entry that is not 0: zoom in to read it.",
        key=key,
    )
    plot = Area(48, 22, WIDTH - 50, HEIGHT - 22)
    for number, view in enumerate(views):
        bricks = range(len(view.bricks)) if only_brick is None else [only_brick]
        rows: Sequence[int] = range(len(view.rows))
        columns: Sequence[int] = range(len(view.columns))
        if only_brick is not None:
            rows = [
                *range(view.r),
                *range(view.r + only_brick * view.s, view.r + (only_brick + 1) * view.s),
            ]
            columns = range(only_brick * view.t, (only_brick + 1) * view.t)
        shapes, crowded = _cells(view, rows, columns, plot, chosen)
        frame: Shapes = _outlines(view, bricks, plot) if view.bricks else {"frame": _outline(plot)}
        board.redraw("matrix", shapes | frame)
        if crowded:
            board.legend = f"{len(rows):,} × {len(columns):,} is too fine to draw, so a square stands for several entries."
        elif chosen:
            board.picks = {IN_SOLUTION: "Variables that are not 0"}
        board.frame(_caption(view, regrouped=number > 0) if len(views) > 1 else "")
    return board


def _caption(view: LabelledMatrix, regrouped: bool) -> str:
    families = " and ".join(
        f"({family})" for family in Counter(row.name.symbol for row in view.rows[: view.r])
    )
    size = f"{counted(len(view.bricks), 'brick')} of {view.t} variables, and {families} gives the {view.r} global rows"
    grouping = f"by {str(view.program.bricks).removesuffix('s')}"
    return (
        f"The same constraints regrouped {grouping}: {size}."
        if regrouped
        else f"Grouped {grouping}: {size}. Next regroups them."
    )
