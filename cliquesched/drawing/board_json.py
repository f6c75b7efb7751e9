"""This module turns a storyboard into the JSON data that the player reads.

player/types.js and quiz/types.js declare the same data.
"""

import json
from collections.abc import Mapping
from typing import Any

from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.storyboard import Frame, PlayerState, Storyboard
from cliquesched.drawing.svg_writer import path_data
from cliquesched.drawing.text import text_width
from cliquesched.drawing.typesetting import to_rich_text


def _compact(**fields: Any) -> dict[str, Any]:
    """Round floats to one decimal, and drop fields that are None, False or empty, but not zeros.

    This matters because a board may have a hundred thousand shapes.
    """
    return {
        name: round(float(value), 1) if isinstance(value, float) else value
        for name, value in fields.items()
        if value or (value == 0 and value is not False)
    }


def _encode_text(label: Label) -> dict[str, Any]:
    width = text_width(label.text, label.size)
    return _compact(
        text=label.text, size=label.size, textWidth=width, ink=label.colour, whole=label.whole
    )


def _encode_box(box: Box) -> dict[str, Any]:
    x, y, width, height = box.area
    data = _compact(kind="box", x=x, y=y, w=width, h=height, r=box.radius)
    if box.paint:
        data |= _compact(fill=box.paint.fill, hatch=box.paint.hatch)
    if box.label:
        data |= _encode_text(box.label)
    return data


def _encode_by_kind(shape: Shape) -> dict[str, Any]:
    """Encode the fields that are particular to a line, a label or a box."""
    if isinstance(shape, Line):
        return _compact(kind="path", d=path_data(shape.strokes()), stroke=shape.colour)
    if isinstance(shape, Label):
        x, y = shape.at
        position = _compact(kind="text", x=x, y=y, anchor=shape.anchor, w=shape.panel_width)
        return position | _encode_text(shape)
    assert isinstance(shape, Box)
    return _encode_box(shape)


def _encode_shape(shape: Shape) -> dict[str, Any]:
    data = _encode_by_kind(shape)
    # False is a state here, so `_compact` must not drop it.
    if shape.is_set is not None:
        data["isSet"] = shape.is_set
    data |= _compact(
        styles=" ".join(shape.styles),
        tip=to_rich_text(shape.tip) if shape.tip else None,
        tags=[str(tag) for tag in shape.tags],
        pick=str(shape.pick) if shape.pick else None,
        when=shape.when,
        layer=shape.layer,
        pinned=shape.pinned,
        unread=shape.unread,
    )
    return data


def _encode_nested(value: Any) -> Any:
    """Encode the data of questions. Named tuples become objects, where `json` would make lists."""
    if isinstance(value, Shape):
        return _encode_shape(value)
    if hasattr(value, "_asdict"):
        return _encode_nested(value._asdict())
    if isinstance(value, Mapping):
        return {name: _encode_nested(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encode_nested(item) for item in value]
    return value


def _encode_frame(frame: Frame) -> dict[str, Any]:
    changes = {key: _encode_shape(shape) if shape else None for key, shape in frame.changes.items()}
    subject = None
    if frame.subject:
        subject = _compact(**frame.subject.area._asdict(), enlarge=frame.subject.enlarge)
    return {
        "caption": to_rich_text(frame.caption),
        "line": frame.code_line,
        "facts": list(frame.facts.items()),
        "changes": changes,
        "subject": subject,
        "question": _encode_nested(vars(frame.question)) if frame.question else None,
        "jumps": {str(pick): index for pick, index in frame.jumps.items()},
    }


def _encode_code_line(line: str) -> dict[str, Any]:
    text = line.lstrip()
    indentation = len(line) - len(text)
    return {"depth": indentation // 2, "text": to_rich_text(text)}


def encode_board(board: Storyboard) -> dict[str, Any]:
    """Return the storyboard in the form of `Board` in player/types.js."""
    key = [
        {"fill": paint.fill, "hatch": paint.hatch, "meaning": meaning}
        for paint, meaning in board.key
    ]
    return {
        "title": board.title,
        "width": board.width,
        "height": board.height,
        "windowWidth": min(board.width, board.window_width or board.width),
        "headerHeight": board.header_height,
        "code": [_encode_code_line(line) for line in board.code],
        "legend": to_rich_text(board.legend),
        "key": key,
        "clashMeans": board.clash_means,
        "switches": board.switches,
        "parts": list(board.parts),
        "picks": {str(pick): name for pick, name in board.picks.items()},
        "shared": _encode_nested(board.shared_by_questions),
        "frames": [_encode_frame(frame) for frame in board.frames],
    }


def encode_state(state: PlayerState) -> dict[str, Any]:
    """Return the state in the form of `PlayerState` in player/types.js."""
    return {"step": state.step, "highlight": state.highlight, "switches": dict(state.switches)}


def script_json(data: object) -> str:
    """Write JSON for a <script> element. "<" is escaped, so no name can close the element."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def board_json(board: Storyboard) -> str:
    """Write the storyboard as JSON that is safe inside a <script> element."""
    return script_json(encode_board(board))
