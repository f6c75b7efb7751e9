"""Boards made of other boards: some steps of one panel, or several stills under each other."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Label, Line, Shape, heading
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.drawing.styles import Style

AnyShape = TypeVar("AnyShape", bound=Shape)
MARGIN, HEADING_HEIGHT, GAP = 4, 26, 14


def moved(shape: AnyShape, right: float, down: float) -> AnyShape:
    if isinstance(shape, Line):
        return replace(shape, points=[(x + right, y + down) for x, y in shape.points], pinned=False)
    if isinstance(shape, Label):
        return replace(shape, at=(shape.at[0] + right, shape.at[1] + down), pinned=False)
    assert isinstance(shape, Box)
    area = shape.area._replace(x=shape.area.x + right, y=shape.area.y + down)
    return replace(
        shape, area=area, label=shape.label and moved(shape.label, right, down), pinned=False
    )


def steps_only(board: Storyboard, steps: range) -> Storyboard:
    """`steps` are indices."""
    first = replace(board.frames[steps[0]], changes=board.shapes_at(steps[0]))
    return replace(board, frames=[first, *board.frames[steps[0] + 1 : steps[-1] + 1]])


def part_only(board: Storyboard, part: str) -> Storyboard:
    """One panel on a canvas of its own size. The legend and the questions are about all panels, and go."""

    def belongs(key: str, shape: Shape | None) -> bool:
        return board.part_of(key) == part and not (shape and Style.COVER in shape.styles)

    changes = [
        {key: shape for key, shape in one.changes.items() if belongs(key, shape)}
        for one in board.frames
    ]
    area = Area.holding(shape.bounds for one in changes for shape in one.values() if shape).grown(
        MARGIN
    )
    frames = [
        replace(
            frame,
            changes={key: shape and moved(shape, -area.x, -area.y) for key, shape in own.items()},
            subject=None,
            question=None,
        )
        for frame, own in zip(board.frames, changes, strict=True)
    ]
    return replace(
        board,
        frames=frames,
        width=area.width,
        height=area.height,
        legend="",
        window_width=None,
        header_height=0,
    )


def bare(board: Storyboard) -> Storyboard:
    frames = [
        replace(frame, caption="", code_line=None, facts={}, question=None)
        for frame in board.frames
    ]
    return replace(board, frames=frames, code=(), legend="", key=())


def stacked(stills: Mapping[str, tuple[str, Storyboard]]) -> Storyboard:
    """Each is a panel, by its name and with its heading."""
    board = replace(next(iter(stills.values()))[1].without_frames(), height=0, legend="")
    board.parts = {name: f"^{place}:" for place, name in enumerate(stills)}
    for place, (title, still) in enumerate(stills.values()):
        board.width, top = max(board.width, still.width), board.height + (GAP if place else 0)
        board.put({f"{place}:heading": heading(Area(0, top, still.width, 0), title)})
        board.put(
            {
                f"{place}:{key}": moved(shape, 0, top + HEADING_HEIGHT)
                for key, shape in still.shapes_at().items()
            }
        )
        board.height = top + HEADING_HEIGHT + still.height
    return board.frame()
