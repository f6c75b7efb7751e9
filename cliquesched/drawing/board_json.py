"""A storyboard as the player reads it. player/types.js describes the same data."""

import json
from collections.abc import Mapping
from typing import Any

from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.storyboard import Frame, PlayerState, Storyboard
from cliquesched.drawing.svg_writer import path_data
from cliquesched.drawing.text import text_width
from cliquesched.drawing.typesetting import rich


def _compact(**parts: Any) -> dict[str, Any]:
    """Without what is empty, since a board may have a hundred thousand shapes."""
    return {
        name: round(float(part), 1) if isinstance(part, float) else part
        for name, part in parts.items()
        if part or (part == 0 and part is not False)
    }


def _text(label: Label) -> dict[str, Any]:
    width = text_width(label.text, label.size)
    return _compact(
        text=label.text, size=label.size, textWidth=width, ink=label.colour, whole=label.whole
    )


def _geometry(shape: Shape) -> dict[str, Any]:
    if isinstance(shape, Line):
        return _compact(kind="path", d=path_data(shape.strokes()), stroke=shape.colour)
    if isinstance(shape, Label):
        return _compact(
            kind="text", x=shape.at[0], y=shape.at[1], anchor=shape.anchor, w=shape.panel_width
        ) | _text(shape)
    assert isinstance(shape, Box)
    (x, y, width, height), paint = shape.area, shape.paint
    body = _compact(
        kind="box",
        x=x,
        y=y,
        w=width,
        h=height,
        r=shape.radius,
        fill=paint and paint.fill,
        hatch=paint and paint.hatch,
    )
    return body | _text(shape.label) if shape.label else body


def _shape(shape: Shape) -> dict[str, Any]:
    state = {} if shape.is_set is None else {"isSet": shape.is_set}
    return (
        _geometry(shape)
        | state
        | _compact(
            styles=" ".join(shape.styles),
            tip=shape.tip and rich(shape.tip),
            tags=[str(tag) for tag in shape.tags],
            pick=shape.pick and str(shape.pick),
            when=shape.when,
            layer=shape.layer,
            pinned=shape.pinned,
            unread=shape.unread,
        )
    )


def _plain(part: Any) -> Any:
    """Named tuples as objects, where JSON would make them lists."""
    if isinstance(part, Shape):
        return _shape(part)
    if hasattr(part, "_asdict"):
        return _plain(part._asdict())
    if isinstance(part, Mapping):
        return {name: _plain(value) for name, value in part.items()}
    return list(map(_plain, part)) if isinstance(part, list | tuple) else part


def _frame(frame: Frame) -> dict[str, Any]:
    return {
        "caption": rich(frame.caption),
        "line": frame.code_line,
        "facts": list(frame.facts.items()),
        "changes": {key: shape and _shape(shape) for key, shape in frame.changes.items()},
        "subject": frame.subject
        and _compact(**frame.subject.area._asdict(), enlarge=frame.subject.enlarge),
        "question": frame.question and _plain(vars(frame.question)),
        "jumps": {str(pick): index for pick, index in frame.jumps.items()},
    }


def board_data(board: Storyboard) -> dict[str, Any]:
    return {
        "title": board.title,
        "width": board.width,
        "height": board.height,
        "windowWidth": min(board.width, board.window_width or board.width),
        "headerHeight": board.header_height,
        "code": [
            {"depth": (len(text) - len(text.lstrip())) // 2, "text": rich(text.lstrip())}
            for text in board.code
        ],
        "legend": rich(board.legend),
        "key": [
            {"fill": paint.fill, "hatch": paint.hatch, "meaning": meaning}
            for paint, meaning in board.key
        ],
        "clashMeans": board.clash_means,
        "switches": board.switches,
        "parts": list(board.parts),
        "picks": {str(pick): name for pick, name in board.picks.items()},
        "shared": _plain(board.shared_by_questions),
        "frames": [_frame(frame) for frame in board.frames],
    }


def state_data(state: PlayerState) -> dict[str, Any]:
    return state._asdict() | {"switches": dict(state.switches)}


def script_json(data: object) -> str:
    """With "<" escaped, no name can close the script element that holds the data."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def board_json(board: Storyboard) -> str:
    return script_json(board_data(board))
