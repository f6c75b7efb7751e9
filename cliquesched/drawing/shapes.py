"""The three shapes that every picture is made of, and what a click on one means."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypedDict, Unpack

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.styles import DOTS_PEN, HATCH_PEN, Pen, Style
from cliquesched.drawing.text import BOLD_WIDER, USUAL, WIDEST_FONT, Text, fit, in_full, text_width
from cliquesched.drawing.theme import Paint

Anchor = Literal["start", "middle", "end"]
_ARROW_LENGTH, _ARROW_ANGLE, _HATCH_PITCH, _LINE_PITCH = 7, 0.42, 10, 7
# Hatching stays inside round corners if it keeps this share of their radius away.
_CORNER_SHARE = 0.3


class Pick(NamedTuple):
    """Something that a user can point at, such as Pick("job", 3)."""

    kind: str
    item: int | str = ""

    def __str__(self) -> str:
        return f"{self.kind}:{self.item}"

    @classmethod
    def from_text(cls, text: str) -> "Pick":
        kind, _, item = text.partition(":")
        return cls(kind, int(item) if item.isdecimal() else item)


class When(NamedTuple):
    """A shape with this is shown only while the player's switch of that name is on, or off."""

    switch: str
    on: bool = True


class Details(TypedDict, total=False):
    """The fields of `Shape`, for passing on."""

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
    styles: Sequence[Style] = ()
    # Shown on pointing, and read in place of the shape: see player/as_text.js. A line needs one, unless it is unread.
    tip: str = ""
    # It lights up when one of its tags is picked; a click on it picks `pick`.
    tags: Sequence[Pick] = ()
    pick: Pick | None = None
    # The state of a pick that sets something, such as a variable.
    is_set: bool | None = None
    when: Sequence[When] = ()
    # From 0 at the back to 4.
    layer: int = 2
    # It stays in view while the steps move up and down a tall picture.
    pinned: bool = False
    # It is left out of As text, since the tips of other shapes say it.
    unread: bool = False

    @property
    def bounds(self) -> Area:
        raise NotImplementedError


@dataclass(slots=True)
class Label(Shape):
    at: Point
    text: str
    size: float = USUAL
    anchor: Anchor = "middle"
    colour: str | None = None
    # What the text stands for, if it is shortened.
    whole: str = ""
    # Whether a wider font would not fit.
    tight: bool = False
    # A heading names what stands under it, over this width.
    panel_width: float | None = None

    @property
    def bounds(self) -> Area:
        width = text_width(self.text, self.size)
        left = self.at[0] - width * ("start", "middle", "end").index(self.anchor) / 2
        return Area(left, self.at[1] - 0.6 * self.size, width, 1.2 * self.size)


@dataclass(slots=True)
class Box(Shape):
    area: Area
    radius: float = 3
    paint: Paint | None = None
    label: Label | None = None

    @property
    def bounds(self) -> Area:
        return self.area

    def hatching(self) -> list[tuple[Point, Point]]:
        """Plain lines paint much faster than a pattern, and every slide program can read them. Dots lie on lines."""
        hatch = self.paint.hatch if self.paint and Style.DIM not in self.styles else ""
        (x, y, width, height), lines = self.area.grown(-_CORNER_SHARE * self.radius), []
        for reach in (
            range(_HATCH_PITCH, int(width + height - 4), _HATCH_PITCH)
            if hatch in ("/", "\\", "x")
            else ()
        ):
            left, right = max(0, reach - height), min(width, reach)
            if hatch != "\\":
                lines.append(((x + left, y + reach - left), (x + right, y + reach - right)))
            if hatch != "/":
                lines.append(
                    ((x + left, y + height - reach + left), (x + right, y + height - reach + right))
                )
        if hatch in ("-", "+", "."):
            lines += [
                ((x + 2, y + down), (x + width - 2, y + down))
                for down in range(3, int(height), _LINE_PITCH)
            ]
        if hatch in ("|", "+"):
            lines += [
                ((x + along, y + 2), (x + along, y + height - 2))
                for along in range(3, int(width), _LINE_PITCH)
            ]
        return lines

    @property
    def hatch_pen(self) -> Pen:
        return DOTS_PEN if self.paint and self.paint.hatch == "." else HATCH_PEN


@dataclass(slots=True)
class Line(Shape):
    points: Sequence[Point]
    arrow: bool = False
    colour: str | None = None

    @property
    def bounds(self) -> Area:
        return Area.holding(Area(*point, 0, 0) for stroke in self.strokes() for point in stroke)

    def strokes(self) -> list[Sequence[Point]]:
        """The line, and its arrow's head."""
        if not self.arrow:
            return [self.points]
        (x0, y0), (x1, y1) = self.points[-2:]
        back = math.atan2(y0 - y1, x0 - x1)
        one, other = (
            (x1 + _ARROW_LENGTH * math.cos(back + turn), y1 + _ARROW_LENGTH * math.sin(back + turn))
            for turn in (_ARROW_ANGLE, -_ARROW_ANGLE)
        )
        return [self.points, [one, (x1, y1), other]]


Shapes = dict[str, Shape]


def _fitted_label(
    at: Point, texts: Sequence[Text], room: float, size: float, anchor: Anchor
) -> Label:
    text, size = fit(texts, min(room, 10_000), size)
    wholes = [in_full(one) for one in texts]
    tight = WIDEST_FONT * text_width(text, size) > room
    return Label(
        at, text, size, anchor, whole="" if text in wholes else wholes[0], tight=tight, layer=3
    )


def box(
    area: Area,
    text: Text = "",
    paint: Paint | None = None,
    size: float = USUAL,
    radius: float = 3,
    otherwise: Text | None = None,
    **details: Unpack[Details],
) -> Box:
    """A rectangle with a label. `otherwise` is a shorter label, for when the first does not fit."""
    shape = Box(area, min(radius, area.width / 2, area.height / 2), paint, **details)
    if text:
        texts = [text] if otherwise is None else [text, otherwise]
        room = (area.width - 3) / (BOLD_WIDER if Style.LIT in shape.styles else 1)
        inside = _fitted_label(area.centre, texts, room, min(size, area.height - 1), "middle")
        if paint and Style.PALE not in shape.styles:
            inside.colour = paint.ink
        shape.label = inside if inside.text else None
        if inside.whole or not inside.text:
            shape.tip = shape.tip or in_full(text)
    return shape


def label(
    at: Point,
    text: Text,
    size: float = USUAL,
    anchor: Anchor = "middle",
    room: float = math.inf,
    colour: str | None = None,
    otherwise: Text | None = None,
    **details: Unpack[Details],
) -> Label:
    fitted = _fitted_label(
        at, [text] if otherwise is None else [text, otherwise], room, size, anchor
    )
    defaults: Details = {"layer": 3, "tip": fitted.whole}
    return Label(
        at,
        fitted.text,
        fitted.size,
        anchor,
        colour,
        fitted.whole,
        fitted.tight,
        **(defaults | details),
    )


def line(
    *points: Point, arrow: bool = False, colour: str | None = None, **details: Unpack[Details]
) -> Line:
    details.setdefault("layer", 1)
    return Line(points, arrow, colour, **details)


def heading(area: Area, text: Text, **details: Unpack[Details]) -> Label:
    details["styles"] = [Style.BOLD]
    title = label(
        (area.x, area.y + 9), text, anchor="start", room=area.width / BOLD_WIDER, **details
    )
    return replace(title, panel_width=area.width)


def linked(*tags: Pick) -> Details:
    """For a shape that lights up with any of these tags, and picks the first when clicked."""
    return {"tags": tags, "pick": tags[0]}


def styles_where(**wanted: object) -> list[Style]:
    """`styles_where(lit=is_held, clash=clashes)`: the styles whose condition holds."""
    return [Style(name) for name, condition in wanted.items() if condition]
