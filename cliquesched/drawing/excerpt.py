"""This module makes storyboards out of others: it selects steps or a panel, and stacks boards."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Label, Line, Shape, heading
from cliquesched.drawing.storyboard import Frame, Storyboard
from cliquesched.drawing.styles import Style

AnyShape = TypeVar("AnyShape", bound=Shape)

_PANEL_MARGIN = 4
_HEADING_HEIGHT = 26
_GAP_BETWEEN_PANELS = 14


def _translate(shape: AnyShape, right: float, down: float) -> AnyShape:
    """Return a moved copy of the shape. It is not pinned, since its new board has no header."""
    if isinstance(shape, Line):
        points = [(x + right, y + down) for x, y in shape.points]
        return replace(shape, points=points, pinned=False)
    if isinstance(shape, Label):
        x, y = shape.at
        return replace(shape, at=(x + right, y + down), pinned=False)
    assert isinstance(shape, Box)
    area = shape.area._replace(x=shape.area.x + right, y=shape.area.y + down)
    label = _translate(shape.label, right, down) if shape.label else None
    return replace(shape, area=area, label=label, pinned=False)


def select_steps(board: Storyboard, steps: range) -> Storyboard:
    """Return the board with only the frames in this range of consecutive indices."""
    first = steps[0]
    last = steps[-1]
    first_frame = replace(board.frames[first], changes=board.shapes_at(first))
    return replace(board, frames=[first_frame, *board.frames[first + 1 : last + 1]])


def select_part(board: Storyboard, part: str) -> Storyboard:
    """Return the panel with this name, on a canvas of its own size.

    The legend and the questions are dropped, because they are about all panels together.
    """

    def is_kept(key: str, shape: Shape | None) -> bool:
        is_cover = shape is not None and Style.COVER in shape.styles
        return board.find_part(key) == part and not is_cover

    def select_shapes(frame: Frame) -> Frame:
        changes = {key: shape for key, shape in frame.changes.items() if is_kept(key, shape)}
        return replace(frame, changes=changes, subject=None, question=None)

    frames = [select_shapes(frame) for frame in board.frames]
    shapes = [shape for frame in frames for shape in frame.changes.values() if shape]
    area = Area.holding(shape.bounds for shape in shapes).grown(_PANEL_MARGIN)

    def move_to_origin(frame: Frame) -> Frame:
        changes = {
            key: _translate(shape, -area.x, -area.y) if shape else None
            for key, shape in frame.changes.items()
        }
        return replace(frame, changes=changes)

    return replace(
        board,
        frames=[move_to_origin(frame) for frame in frames],
        width=area.width,
        height=area.height,
        legend="",
        window_width=None,
        header_height=0,
    )


def strip_narration(board: Storyboard) -> Storyboard:
    """Return the pictures alone, without captions, facts, questions, pseudocode, legend or key."""
    frames = [
        replace(frame, caption="", code_line=None, facts={}, question=None)
        for frame in board.frames
    ]
    return replace(board, frames=frames, code=(), legend="", key=())


def stack_boards(panels: Mapping[str, tuple[str, Storyboard]]) -> Storyboard:
    """Return a board of one frame, which shows the last frames of several boards under each other.

    `panels` maps the name of each panel to its heading and its board. The result takes its title,
    colour key and other settings from the first board.
    """
    _, first_board = next(iter(panels.values()))
    stack = replace(first_board.without_frames(), height=0, legend="")
    stack.parts = {name: f"^{index}:" for index, name in enumerate(panels)}
    for index, (title, board) in enumerate(panels.values()):
        heading_top = stack.height + _GAP_BETWEEN_PANELS if index else 0
        picture_top = heading_top + _HEADING_HEIGHT
        stack.put({f"{index}:heading": heading(Area(0, heading_top, board.width, 0), title)})
        for key, shape in board.shapes_at().items():
            stack.put({f"{index}:{key}": _translate(shape, 0, picture_top)})
        stack.width = max(stack.width, board.width)
        stack.height = picture_top + board.height
    return stack.frame()
