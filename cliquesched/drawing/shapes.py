"""This module has the three shapes that every picture is made of: boxes, labels and lines.

Make them with the functions `box`, `label`, `line` and `heading`, which fit the text into the room
that it has. Besides its geometry, a shape says what a click on it means and how it is read aloud.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypedDict, Unpack

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.hatching import Segment, list_hatch_lines
from cliquesched.drawing.styles import DOTS_PEN, HATCH_PEN, Pen, Style
from cliquesched.drawing.text import (
    BOLD_WIDTH_FACTOR,
    USUAL_FONT_SIZE,
    WIDEST_FONT_FACTOR,
    Text,
    fit_text,
    in_full,
    text_width,
)
from cliquesched.drawing.theme import Paint

Anchor = Literal["start", "middle", "end"]

_SHARE_LEFT_OF_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
# An arrow's head consists of two strokes of this length, at this angle (in radians) to the line.
_ARROW_LENGTH = 7
_ARROW_ANGLE = 0.42
# Hatching stays inside round corners if it is inset by this share of their radius: 0.3 > 1 - 1/√2.
_CORNER_INSET_SHARE = 0.3
# A box's label is this much narrower than the box.
_LABEL_PADDING = 3
# Fitting a text needs a finite width, so this one stands for unlimited room.
_MAX_ROOM = 10_000
# The centre of a heading's text lies this far below the top of its panel.
_HEADING_OFFSET = 9
_LINE_LAYER = 1
_BOX_LAYER = 2
_LABEL_LAYER = 3


class Pick(NamedTuple):
    """A pick names something that a user can click on or highlight, such as Pick("job", 3)."""

    kind: str
    item: int | str = ""

    def __str__(self) -> str:
        return f"{self.kind}:{self.item}"

    @classmethod
    def from_text(cls, text: str) -> "Pick":
        """Read a pick as `str` writes it. An item that consists of digits becomes an integer."""
        kind, _, item = text.partition(":")
        return cls(kind, int(item) if item.isdecimal() else item)


class When(NamedTuple):
    """This condition holds while the player's switch of the given name is in the given state."""

    switch: str
    on: bool = True


class Details(TypedDict, total=False):
    """These are the fields of `Shape`, for functions that pass them on as keyword arguments."""

    styles: Sequence[Style]
    tip: str
    tags: Sequence[Pick]
    pick: Pick | None
    is_set: bool | None
    when: Sequence[When]
    layer: int
    pinned: bool
    unread: bool


@dataclass(kw_only=True, slots=True)
class Shape:
    """This base class holds what boxes, labels and lines have in common.

    Attributes:
        styles: They decide how the shape looks; see styles.py.
        tip: The tooltip. The "As text" view reads it in place of the shape (see
            player/as_text.js), so a line needs one unless it is `unread`.
        tags: The shape is highlighted while one of these is picked.
        pick: A click on the shape picks this. With None, the click clears the highlight.
        is_set: If the pick toggles something, such as a variable, this is its present state.
        when: The shape is shown only while all these conditions hold.
        layer: Shapes are drawn from layer 0, at the back, to layer 4.
        pinned: The shape stays in view while the steps move up and down a tall picture.
        unread: "As text" leaves the shape out, because the tips of other shapes say the same.
    """

    styles: Sequence[Style] = ()
    tip: str = ""
    tags: Sequence[Pick] = ()
    pick: Pick | None = None
    is_set: bool | None = None
    when: Sequence[When] = ()
    layer: int = _BOX_LAYER
    pinned: bool = False
    unread: bool = False

    @property
    def bounds(self) -> Area:
        """Return the bounding box, without regard to the width of strokes."""
        raise NotImplementedError


@dataclass(slots=True)
class Label(Shape):
    """A label is one line of text.

    Attributes:
        at: The text is centred vertically on this point, and has its `anchor` there.
        size: The font size.
        colour: This overrides the colour that the styles give.
        whole: The full text if `text` is shortened, and otherwise the empty string.
        tight: Whether the text would overflow its room in a wider font than Arial.
        panel_width: A heading names the shapes under it, over this width. Other labels have None.
    """

    at: Point
    text: str
    size: float = USUAL_FONT_SIZE
    anchor: Anchor = "middle"
    colour: str | None = None
    whole: str = ""
    tight: bool = False
    panel_width: float | None = None

    @property
    def bounds(self) -> Area:
        x, y = self.at
        width = text_width(self.text, self.size)
        left = x - width * _SHARE_LEFT_OF_ANCHOR[self.anchor]
        return Area(left, y - 0.6 * self.size, width, 1.2 * self.size)


@dataclass(slots=True)
class Box(Shape):
    """A box is a rectangle with round corners, which may have a paint and a centred label."""

    area: Area
    radius: float = 3
    paint: Paint | None = None
    label: Label | None = None

    @property
    def bounds(self) -> Area:
        return self.area

    def hatching(self) -> list[Segment]:
        """Return the lines of the paint's hatching. A dimmed box has none."""
        if not self.paint or Style.DIM in self.styles:
            return []
        inside = self.area.grown(-_CORNER_INSET_SHARE * self.radius)
        return list_hatch_lines(inside, self.paint.hatch)

    @property
    def hatch_pen(self) -> Pen:
        return DOTS_PEN if self.paint and self.paint.hatch == "." else HATCH_PEN


@dataclass(slots=True)
class Line(Shape):
    """A line joins its points by straight segments, and may end in an arrow's head."""

    points: Sequence[Point]
    arrow: bool = False
    colour: str | None = None

    @property
    def bounds(self) -> Area:
        return Area.holding(Area(*point, 0, 0) for stroke in self.strokes() for point in stroke)

    def strokes(self) -> list[Sequence[Point]]:
        """Return the polylines to draw: the line itself, and the arrow's head if it has one."""
        if not self.arrow:
            return [self.points]
        (previous_x, previous_y), (x, y) = self.points[-2:]
        backwards = math.atan2(previous_y - y, previous_x - x)

        def find_corner(angle: float) -> Point:
            return x + _ARROW_LENGTH * math.cos(angle), y + _ARROW_LENGTH * math.sin(angle)

        first_corner = find_corner(backwards + _ARROW_ANGLE)
        second_corner = find_corner(backwards - _ARROW_ANGLE)
        return [self.points, [first_corner, (x, y), second_corner]]


# Each shape has a key, by which it is recognised from one step to the next.
Shapes = dict[str, Shape]


def _fit_label(
    position: Point, text: Text, alternative: Text | None, room: float, size: float, anchor: Anchor
) -> Label:
    """Return a label with as much of the text, or of its alternative, as fits the width `room`."""
    candidates = [text] if alternative is None else [text, alternative]
    fitted = fit_text(candidates, min(room, _MAX_ROOM), size)
    full_texts = [in_full(candidate) for candidate in candidates]
    return Label(
        position,
        fitted.text,
        fitted.size,
        anchor,
        whole="" if fitted.text in full_texts else full_texts[0],
        tight=WIDEST_FONT_FACTOR * text_width(fitted.text, fitted.size) > room,
        layer=_LABEL_LAYER,
    )


def box(
    area: Area,
    text: Text = "",
    paint: Paint | None = None,
    size: float = USUAL_FONT_SIZE,
    radius: float = 3,
    otherwise: Text | None = None,
    **details: Unpack[Details],
) -> Box:
    """Make a box with the text fitted inside it, at a font size of at most `size`.

    `otherwise` is a shorter text, which is tried if the first does not fit. If the text has to be
    shortened or left out, it becomes the tip, unless a tip is given.
    """
    radius = min(radius, area.width / 2, area.height / 2)
    shape = Box(area, radius, paint, **details)
    if not text:
        return shape
    room = area.width - _LABEL_PADDING
    if Style.LIT in shape.styles:
        room /= BOLD_WIDTH_FACTOR
    max_size = min(size, area.height - 1)
    inside = _fit_label(area.centre, text, otherwise, room, max_size, "middle")
    if paint and Style.PALE not in shape.styles:
        inside.colour = paint.ink
    if inside.text:
        shape.label = inside
    is_incomplete = inside.whole or not inside.text
    if is_incomplete and not shape.tip:
        shape.tip = in_full(text)
    return shape


def label(
    at: Point,
    text: Text,
    size: float = USUAL_FONT_SIZE,
    anchor: Anchor = "middle",
    room: float = math.inf,
    colour: str | None = None,
    otherwise: Text | None = None,
    **details: Unpack[Details],
) -> Label:
    """Make a label that fits the width `room`, at a font size of at most `size`.

    `otherwise` is a shorter text, which is tried if the first does not fit. If the text has to be
    shortened, it becomes the tip, unless a tip is given.
    """
    fitted = _fit_label(at, text, otherwise, room, size, anchor)
    details.setdefault("layer", _LABEL_LAYER)
    details.setdefault("tip", fitted.whole)
    return Label(
        at, fitted.text, fitted.size, anchor, colour, fitted.whole, fitted.tight, **details
    )


def line(
    *points: Point, arrow: bool = False, colour: str | None = None, **details: Unpack[Details]
) -> Line:
    """Make a line through the points. Unless a layer is given, it lies behind the boxes."""
    details.setdefault("layer", _LINE_LAYER)
    return Line(points, arrow, colour, **details)


def heading(area: Area, text: Text, **details: Unpack[Details]) -> Label:
    """Make the bold title of a panel, in the top left corner of the panel's area."""
    details["styles"] = [Style.BOLD]
    position = (area.x, area.y + _HEADING_OFFSET)
    title = label(position, text, anchor="start", room=area.width / BOLD_WIDTH_FACTOR, **details)
    return replace(title, panel_width=area.width)


def linked(*tags: Pick) -> Details:
    """Return the details of a shape that any of the tags highlights, and that picks the first."""
    return {"tags": tags, "pick": tags[0]}


def styles_where(**conditions: object) -> list[Style]:
    """Return the styles whose condition is true, as in `styles_where(clash=has_clash)`."""
    return [Style(name) for name, condition in conditions.items() if condition]
