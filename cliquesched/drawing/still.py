"""This module lays out single steps of a storyboard, so that they can be saved as SVG or TikZ.

It does what the player does in a browser: it applies the switches and the highlight, and puts the
colour key and the legend under the picture. The result is cropped to what is drawn.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Label, Shape, box, label
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import (
    MIN_READABLE_FONT_SIZE,
    USUAL_FONT_SIZE,
    WIDEST_FONT_FACTOR,
    NameList,
    text_width,
)
from cliquesched.drawing.theme import Paint
from cliquesched.drawing.typesetting import to_plain_text

_MARGIN = 6
_GAP_UNDER_PICTURE = 10
_GAP_BETWEEN_BLOCKS = 6
_LINE_HEIGHT = 20
# The centre of a line of text lies this far below the top of the line.
_TEXT_OFFSET = 9
# Even under a narrow picture, the text may be this wide.
_MIN_TEXT_WIDTH = 380
# An entry of the colour key consists of a square swatch, an indented name, and a gap.
_SWATCH_SIZE = 14
_KEY_NAME_INDENT = 20
_MAX_KEY_NAME_WIDTH = 260
_KEY_ENTRY_GAP = 16


class Still(NamedTuple):
    """A still is one step, ready to be written.

    Its shapes are in drawing order, from back to front, and the label of each box follows as a
    shape of its own. `area` holds them all, with a margin.
    """

    title: str
    area: Area
    shapes: list[Shape]


def lay_out_still(board: Storyboard, index: int, state: PlayerState | None = None) -> Still:
    """Lay out the frame with this index, without its caption."""
    return lay_out_stills(board, [index], state or PlayerState())[0]


def lay_out_stills(board: Storyboard, indices: Sequence[int], state: PlayerState) -> list[Still]:
    """Lay out the frames with these indices, and with their captions if there are several.

    All stills have the same area, so that nothing jumps from one to the next.
    """
    pictures = [_list_visible_shapes(board, index, state) for index in indices]
    bounds = Area.holding(shape.bounds for picture in pictures for shape in picture)

    # The captions, the key and the legend stand under each other in this column.
    column_width = max(bounds.width, _MIN_TEXT_WIDTH)
    column = Area(bounds.x, bounds.bottom + _GAP_UNDER_PICTURE, column_width, 0)
    caption_texts = [board.frames[index].caption if len(indices) > 1 else "" for index in indices]
    captions = [_draw_paragraph(text, column, []) for text in caption_texts]
    column = _move_below(column, [line for caption in captions for line in caption])
    key = _draw_key(board, column)
    legend = _draw_paragraph(board.legend, _move_below(column, key), [Style.SOFT])

    pages = [
        [*picture, *caption, *key, *legend]
        for picture, caption in zip(pictures, captions, strict=True)
    ]
    area = Area.holding(_bounds_in_any_font(shape) for page in pages for shape in page)
    return [Still(board.title, area.grown(_MARGIN), page) for page in pages]


def _move_below(area: Area, shapes: Sequence[Shape]) -> Area:
    """Return the area moved to just below the shapes, or unchanged if there are none."""
    if not shapes:
        return area
    return area._replace(y=max(shape.bounds.bottom for shape in shapes) + _GAP_BETWEEN_BLOCKS)


def _list_visible_shapes(board: Storyboard, index: int, state: PlayerState) -> list[Shape]:
    """Return what is drawn of a frame, from back to front."""
    switches = {name: switch.starts_on for name, switch in board.switches.items()}
    switches.update(state.switches)

    def is_visible(shape: Shape) -> bool:
        # Covers serve only the player, where they hide what lies under a header or a question.
        if Style.COVER in shape.styles:
            return False
        return all(switches.get(when.switch, True) == when.on for when in shape.when)

    shapes = list(filter(is_visible, board.shapes_at(index).values()))
    if state.highlight:
        shapes = _apply_highlight(shapes, state.highlight)
    shapes.sort(key=lambda shape: shape.layer)
    return [part for shape in shapes for part in _separate_label(shape)]


def _apply_highlight(shapes: list[Shape], highlight: str) -> list[Shape]:
    """Dim the tagged shapes that lack the highlighted tag, provided that some shape has it."""

    def is_highlighted(shape: Shape) -> bool:
        return highlight in map(str, shape.tags)

    def dim_if_outside(shape: Shape) -> Shape:
        if not shape.tags or is_highlighted(shape):
            return shape
        return replace(shape, styles=[*shape.styles, Style.DIM])

    if not any(map(is_highlighted, shapes)):
        return shapes
    return list(map(dim_if_outside, shapes))


def _bounds_in_any_font(shape: Shape) -> Area:
    """Return bounds that hold the shape even in a wide font. Writers squeeze a tight label."""
    if not isinstance(shape, Label) or shape.tight:
        return shape.bounds
    return replace(
        shape, text=to_plain_text(shape.text), size=shape.size * WIDEST_FONT_FACTOR
    ).bounds


def _is_readable(text: Label) -> bool:
    """Return whether the label is worth drawing. Fine print is not, since paper cannot zoom."""
    return bool(text.text) and text.size >= MIN_READABLE_FONT_SIZE


def _separate_label(shape: Shape) -> Iterator[Shape]:
    """Yield the shape, and then its label if it is a box. Unreadable labels are left out."""
    if isinstance(shape, Label) and not _is_readable(shape):
        return
    yield shape
    if not (isinstance(shape, Box) and shape.label and _is_readable(shape.label)):
        return
    text = replace(shape.label, styles=shape.styles, layer=shape.layer)
    if shape.paint and shape.hatching() and Style.PALE not in shape.styles:
        # A patch of the plain colour keeps the hatching from running through the text.
        inside = shape.area.grown(-2)
        width = min(inside.width, text.bounds.width + 2)
        height = min(inside.height, text.size)
        patch = Area.around(text.at, width, height)
        yield Box(patch, 0, Paint(shape.paint.fill), styles=[Style.COVER], layer=shape.layer)
    yield text


def _draw_key(board: Storyboard, column: Area) -> list[Shape]:
    """Draw the entries of the colour key from left to right, in as many lines as they need."""
    names = NameList(entry.meaning for entry in board.key)
    shapes: list[Shape] = []
    x = column.x
    y = column.y
    for index, entry in enumerate(board.key):
        width = min(text_width(entry.meaning, USUAL_FONT_SIZE) + 1, _MAX_KEY_NAME_WIDTH)
        if x > column.x and x + _KEY_NAME_INDENT + width > column.right:
            x = column.x
            y += _LINE_HEIGHT
        shapes.append(box(Area(x, y + 2, _SWATCH_SIZE, _SWATCH_SIZE), paint=entry.paint))
        position = (x + _KEY_NAME_INDENT, y + _TEXT_OFFSET)
        shapes.append(label(position, names[index], anchor="start", room=width))
        x += width + (_KEY_NAME_INDENT + _KEY_ENTRY_GAP)
    return shapes


def _wrap(text: str, width: float) -> list[str]:
    """Break the text at spaces into lines that fit the width in any font."""
    lines: list[str] = []
    for word in text.split():
        if lines:
            longer_line = f"{lines[-1]} {word}"
            if (
                WIDEST_FONT_FACTOR * text_width(to_plain_text(longer_line), USUAL_FONT_SIZE)
                <= width
            ):
                lines[-1] = longer_line
                continue
        lines.append(word)
    return lines


def _draw_paragraph(text: str, column: Area, styles: Sequence[Style]) -> list[Shape]:
    """Draw the text with one label a line. No other labels may hold typeset formulas."""
    top = column.y + _TEXT_OFFSET
    return [
        Label((column.x, top + index * _LINE_HEIGHT), line, USUAL_FONT_SIZE, "start", styles=styles)
        for index, line in enumerate(_wrap(text, column.width))
    ]
