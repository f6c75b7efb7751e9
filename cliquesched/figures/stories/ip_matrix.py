"""A constraint matrix as a picture, with its global rows and bricks outlined."""

import math
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from cliquesched.algorithms.mip.nfold import Name
from cliquesched.drawing.storyboard import Area, Shapes, Storyboard, box, label
from cliquesched.drawing.theme import Paint
from cliquesched.figures.stories.ip_names import FAMILIES, LabelledMatrix
from cliquesched.model.wording import counted

WIDTH, HEIGHT = 700, 385
MOST_ENTRIES = 3_000
MOST_ROWS, MOST_COLUMNS = 90, 220
# Not clique colours, which mean cliques everywhere.
FAMILY_FILLS = {"1": "#6f7fd8", "2": "#8d96a3", "3": "#d9608c"}


def crowding(rows: int, columns: int) -> float:
    """Up to 1, a matrix of this shape is drawn entry by entry."""
    return max(rows / MOST_ROWS, columns / MOST_COLUMNS)


def _cells(
    view: LabelledMatrix, rows: Sequence[int], columns: Sequence[int], plot: Area, chosen: Collection[Name]
) -> tuple[Shapes, bool]:
    """The entries; or, with True, squares that each stand for several."""
    part = view.matrix[list(rows)][:, list(columns)].tocoo()
    crowded = part.nnz > MOST_ENTRIES or crowding(len(rows), len(columns)) > 1
    down, across = (math.ceil(len(rows) / 55), math.ceil(len(columns) / 100)) if crowded else (1, 1)
    width, height = plot.width / len(columns) * across, plot.height / len(rows) * down
    squares = part.row // down * len(columns) + part.col // across
    shapes = {}
    for first, count in zip(*np.unique(squares, return_index=True, return_counts=True)[1:], strict=True):
        row, column, value = (
            view.rows[rows[part.row[first]]],
            view.columns[columns[part.col[first]]],
            int(part.data[first]),
        )
        area = Area(
            plot.x + part.col[first] // across * width, plot.y + part.row[first] // down * height, width, height
        )
        area = area._replace(width=min(width, plot.right - area.x), height=min(height, plot.bottom - area.y))
        tip = (
            f"{counted(count, 'entry', 'entries')}, the first:\n" * crowded
            + f"{row.text}\n{column.text}\ncoefficient {value}"
        )
        tags = ["solution"] if column.name in chosen and not crowded else ["other"]
        text = "" if crowded else str(value).replace("-", "−")
        key = f"entry:{row.name.symbol}{row.name.indices}:{column.name.symbol}{column.name.indices}"
        shapes[key] = box(area, text, Paint(FAMILY_FILLS[row.name.symbol]), 12, 0, tip=tip, cls="entry", tags=tags)
    return shapes, crowded


def _outlines(view: LabelledMatrix, bricks: Sequence[int], plot: Area) -> Shapes:
    width, row_height = plot.width / len(bricks), plot.height / (view.r + view.s * len(bricks))
    top = plot._replace(height=row_height * view.r)
    shapes = {
        "global": box(top, cls="band", z=0),
        "global:name": label((plot.x - 6, top.centre[1]), "global", 13, "end"),
        "local:name": label((plot.x - 6, (top.bottom + plot.bottom) / 2), "local", 13, "end"),
    }
    for place, brick in enumerate(bricks):
        x, title = plot.x + place * width, view.bricks[brick]
        shapes[f"A:{place}"] = box(top._replace(x=x, width=width), radius=0, cls="outline", z=3)
        local = Area(x, top.bottom + place * view.s * row_height, width, view.s * row_height)
        shapes[f"B:{place}"] = box(local, radius=0, cls="outline", z=3)
        if place % (every := math.ceil(34 / width)) == 0:
            name = f"brick {title}" if width > 110 else title
            shapes[f"brick:{place}"] = label((x + width / 2, plot.y - 10), name, 13, width=width * every - 2)
    return shapes


def matrix_story(
    views: Sequence[LabelledMatrix], chosen: Collection[Name], only_brick: int | None = None
) -> Storyboard:
    """One frame a view. An entry keeps its key, so regrouping moves it to its new place."""
    board = Storyboard(
        "Constraint matrix", WIDTH, HEIGHT + 26, legend="Hover over an entry for its constraint and variable."
    )
    for place, (family, text) in enumerate(FAMILIES[views[0].algorithm].items()):
        chip = Area(48 + place * 200, HEIGHT + 8, 14, 14)
        board.put(
            {
                f"key:{family}": box(chip, paint=Paint(FAMILY_FILLS[family])),
                f"key:{family}:text": label((chip.right + 6, chip.centre[1]), text, 14, "start"),
            }
        )
    plot = Area(48, 22, WIDTH - 50, HEIGHT - 22)
    for number, view in enumerate(views):
        bricks = range(len(view.bricks)) if only_brick is None else [only_brick]
        rows: Sequence[int] = range(len(view.rows))
        columns: Sequence[int] = range(len(view.columns))
        if only_brick is not None:
            rows = [*range(view.r), *range(view.r + only_brick * view.s, view.r + (only_brick + 1) * view.s)]
            columns = range(only_brick * view.t, (only_brick + 1) * view.t)
        shapes, crowded = _cells(view, rows, columns, plot, chosen)
        frame = _outlines(view, bricks, plot) if view.bricks else {"frame": box(plot, radius=0, cls="outline", z=3)}
        board.redraw("matrix", shapes | frame)
        if crowded:
            board.legend = (
                f"{len(rows):,} × {len(columns):,} is too fine to draw, so a square stands for several entries."
            )
        elif chosen:
            board.picks = {"solution": "Variables that are not 0"}
        board.frame(_caption(view, regrouped=number > 0) if len(views) > 1 else "")
    return board


def _caption(view: LabelledMatrix, regrouped: bool) -> str:
    families = " and ".join(f"({family})" for family in Counter(row.name.symbol for row in view.rows[: view.r]))
    size = f"{counted(len(view.bricks), 'brick')} of {view.t} variables, and {families} gives the {view.r} global rows"
    grouping = view.algorithm.removeprefix("nfold-").replace("-", " ")
    return (
        f"The same constraints regrouped {grouping}: {size}."
        if regrouped
        else f"Grouped {grouping}: {size}. Next regroups them."
    )
