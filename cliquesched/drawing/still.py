"""One step of a storyboard as it is saved: cropped to the picture, with its key and legend under it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cliquesched.drawing.geometry import Area
from cliquesched.drawing.shapes import Box, Label, Line, Shape, box, label
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.drawing.styles import BOX_PENS, LINE_PENS, ON_WHITE, TEXT_PENS, Colour, Pen, Style
from cliquesched.drawing.text import SMALL, USUAL, WIDEST_FONT, NameList, text_width
from cliquesched.drawing.theme import Paint
from cliquesched.drawing.typesetting import plain

MARGIN, LINE_HEIGHT, LEAST_LEGEND_WIDTH, WIDEST_KEY_NAME = 6, 20, 380, 260


class Still(NamedTuple):
    title: str
    area: Area
    # From back to front, with each box's label as a shape of its own.
    shapes: list[Shape]


def still_of(board: Storyboard, index: int, state: PlayerState | None = None) -> Still:
    return stills_of(board, [index], state or PlayerState())[0]


def stills_of(board: Storyboard, indices: Sequence[int], state: PlayerState) -> list[Still]:
    """All in one area, so that nothing jumps from one to the next. Each of several has its caption."""
    pictures = [_shown(board, index, state) for index in indices]
    picture = Area.holding(shape.bounds for shapes in pictures for shape in shapes)
    below = Area(picture.x, picture.bottom + 10, max(picture.width, LEAST_LEGEND_WIDTH), 0)
    captions = [
        list(_wrapped(board.frames[index].caption * (len(indices) > 1), below, []))
        for index in indices
    ]
    below = _under(below, [line for lines in captions for line in lines])
    key = list(_key(board, below))
    legend = list(_wrapped(board.legend, _under(below, key), [Style.SOFT]))
    wholes = [
        [*shapes, *caption, *key, *legend]
        for shapes, caption in zip(pictures, captions, strict=True)
    ]
    area = Area.holding(_most_bounds(shape) for shapes in wholes for shape in shapes).grown(MARGIN)
    return [Still(board.title, area, shapes) for shapes in wholes]


def _under(area: Area, shapes: Sequence[Shape]) -> Area:
    return area._replace(y=max((shape.bounds.bottom + 6 for shape in shapes), default=area.y))


def _shown(board: Storyboard, index: int, state: PlayerState) -> list[Shape]:
    is_on = {name: switch.starts_on for name, switch in board.switches.items()} | dict(
        state.switches
    )
    shown = [
        shape
        for shape in board.shapes_at(index).values()
        if all(is_on.get(when.switch, True) == when.on for when in shape.when)
        and Style.COVER not in shape.styles
    ]
    if state.highlight and any(state.highlight in map(str, shape.tags) for shape in shown):
        shown = [
            replace(shape, styles=[*shape.styles, Style.DIM])
            if shape.tags and state.highlight not in map(str, shape.tags)
            else shape
            for shape in shown
        ]
    return [
        part for shape in sorted(shown, key=lambda shape: shape.layer) for part in _parts(shape)
    ]


def _most_bounds(shape: Shape) -> Area:
    """In any font."""
    if not isinstance(shape, Label) or shape.tight:
        return shape.bounds
    return replace(shape, text=plain(shape.text), size=shape.size * WIDEST_FONT).bounds


def _parts(shape: Shape) -> Iterator[Shape]:
    """Fine print is for those who can zoom in the player."""
    if not isinstance(shape, Label):
        yield shape
    text = (
        replace(shape.label, styles=shape.styles, layer=shape.layer)
        if isinstance(shape, Box) and shape.label
        else shape
    )
    if isinstance(text, Label) and text.text and text.size >= SMALL:
        if (
            isinstance(shape, Box)
            and shape.paint
            and shape.hatching()
            and Style.PALE not in shape.styles
        ):
            inner, words = shape.area.grown(-2), text.bounds  # No hatching runs through the words.
            clear = Area.around(
                text.at, min(inner.width, words.width + 2), min(inner.height, text.size)
            )
            yield Box(clear, 0, Paint(shape.paint.fill), styles=[Style.COVER], layer=shape.layer)
        yield text


def _key(board: Storyboard, area: Area) -> Iterator[Shape]:
    x, y, names = area.x, area.y, NameList(entry.meaning for entry in board.key)
    for index, entry in enumerate(board.key):
        width = min(text_width(entry.meaning, USUAL) + 1, WIDEST_KEY_NAME)
        if x > area.x and x + 20 + width > area.right:
            x, y = area.x, y + LINE_HEIGHT
        yield box(Area(x, y + 2, 14, 14), paint=entry.paint)
        yield label((x + 20, y + 9), names[index], anchor="start", room=width)
        x += width + 36


def _wrapped(legend: str, area: Area, styles: Sequence[Style]) -> Iterator[Shape]:
    """A label's text may hold typeset mathematics only here."""
    lines = [""]
    for word in legend.split():
        if lines[-1] and WIDEST_FONT * text_width(plain(f"{lines[-1]} {word}"), USUAL) > area.width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    for number, text in enumerate(filter(None, lines)):
        yield Label(
            (area.x, area.y + 9 + number * LINE_HEIGHT), text, USUAL, "start", styles=styles
        )


class Ink(NamedTuple):
    """A pen with its colours settled for white paper; "none" for no colour."""

    pen: Pen
    fill: str
    stroke: str


def ink_of(shape: Shape) -> Ink:
    own_fill = own_stroke = None
    if isinstance(shape, Box):
        pen, own_fill = BOX_PENS.for_styles(shape.styles), shape.paint and shape.paint.fill
    elif isinstance(shape, Line):
        pen, own_stroke = LINE_PENS.for_styles(shape.styles), shape.colour
    else:
        assert isinstance(shape, Label)
        pen, own_fill = TEXT_PENS.for_styles(shape.styles), shape.colour
    return Ink(
        pen,
        own_fill or ON_WHITE[pen.fill or Colour.NONE],
        own_stroke or ON_WHITE[pen.stroke or Colour.NONE],
    )
