"""This module says how shapes look.

A shape has a list of styles, such as "bold" or "clash". The tables below say what each style does
to a box, a line and a text. The player's CSS and the SVG and TikZ writers all derive from these
tables, so a picture looks the same in each.
"""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Any


class Colour(StrEnum):
    """A colour is named by its purpose.

    The player takes its value from the page's light or dark theme, as the CSS variable of the same
    name. Saved pictures take it from `ON_WHITE`.
    """

    INK = "ink"
    PAPER = "paper"
    SOFT = "soft"
    RULE = "rule"
    WASH = "wash"
    ACCENT = "accent"
    ALERT = "alert"
    HOLDS = "holds"
    FAILS = "fails"
    NONE = "none"


ON_WHITE = {
    Colour.INK: "#262a33",
    Colour.PAPER: "#ffffff",
    Colour.SOFT: "#63666c",
    Colour.RULE: "#cfd0d2",
    Colour.WASH: "#d4e5ef",
    Colour.ACCENT: "#0067a3",
    Colour.ALERT: "#bf302e",
    Colour.HOLDS: "#c2e8dd",
    Colour.FAILS: "#fbdedd",
    Colour.NONE: "none",
}


class Style(StrEnum):
    """A style changes the look of a shape, and is a CSS class in the player.

    If two styles of a shape set the same attribute, the one that is listed later here wins.
    """

    BOLD = "bold"
    SOFT = "soft"
    HALO = "halo"
    PALE = "pale"
    GHOST = "ghost"
    ENTRY = "entry"
    OUTLINE = "outline"
    HOLDS = "holds"
    FAILS = "fails"
    BAND = "band"
    COVER = "cover"
    LIT = "lit"
    CLASH = "clash"
    GRID = "grid"
    FAINT = "faint"
    LINK = "link"
    MEDIUM = "medium"
    STRONG = "strong"
    THICK = "thick"
    ACCENT = "accent"
    ALERT = "alert"
    DASHED = "dashed"
    # A saved picture gives this style to the shapes that lie outside the highlight.
    DIM = "dim"


@dataclass(frozen=True)
class Pen:
    """A pen holds the SVG presentation attributes of a box, a line or a text.

    None means that the pen does not set that attribute.
    """

    fill: Colour | None = None
    fill_opacity: float | None = None
    stroke: Colour | None = None
    stroke_width: float | None = None
    stroke_opacity: float | None = None
    stroke_dasharray: str | None = None
    font_weight: int | None = None
    font_style: str | None = None

    def attributes(self) -> dict[str, Any]:
        """Return the attributes that this pen sets, by their names."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value is not None}


class PenTable(dict[Style | None, Pen]):
    """The table holds a pen for each style that affects one kind of shape.

    The key None holds the default pen, which the others override.
    """

    def combine(self, styles: Iterable[Style]) -> Pen:
        """Return the pen of a shape that has all these styles."""
        wanted = set(styles)
        pen = self[None]
        for style in Style:
            if style in wanted and style in self:
                pen = replace(pen, **self[style].attributes())
        return pen


BOX_PENS = PenTable(
    {
        None: Pen(fill=Colour.PAPER, stroke=Colour.SOFT, stroke_width=0.8),
        Style.PALE: Pen(fill_opacity=0.25, stroke_dasharray="4 3"),
        Style.GHOST: Pen(fill=Colour.NONE, stroke=Colour.RULE),
        Style.ENTRY: Pen(stroke=Colour.PAPER, stroke_width=0.5),
        Style.OUTLINE: Pen(fill=Colour.NONE, stroke=Colour.INK, stroke_width=1.3),
        Style.HOLDS: Pen(fill=Colour.HOLDS),
        Style.FAILS: Pen(fill=Colour.FAILS, stroke=Colour.ALERT),
        Style.BAND: Pen(fill=Colour.WASH, stroke=Colour.NONE),
        Style.COVER: Pen(stroke=Colour.NONE),
        Style.LIT: Pen(stroke=Colour.INK, stroke_width=3),
        Style.CLASH: Pen(stroke=Colour.ALERT, stroke_width=3.5, stroke_dasharray="6 6"),
        Style.DIM: Pen(fill_opacity=0.16, stroke_opacity=0.16),
    }
)
LINE_PENS = PenTable(
    {
        None: Pen(fill=Colour.NONE, stroke=Colour.SOFT, stroke_width=1.3),
        Style.GRID: Pen(stroke=Colour.RULE, stroke_width=0.7),
        Style.FAINT: Pen(stroke_opacity=0.45, stroke_width=1),
        Style.LINK: Pen(stroke_opacity=0.55, stroke_width=1),
        Style.MEDIUM: Pen(stroke=Colour.INK, stroke_width=2),
        Style.STRONG: Pen(stroke=Colour.INK, stroke_width=3.5),
        Style.THICK: Pen(stroke=Colour.INK, stroke_width=5),
        Style.ACCENT: Pen(stroke=Colour.ACCENT, stroke_width=4, stroke_opacity=1),
        Style.ALERT: Pen(
            stroke=Colour.ALERT, stroke_width=3.5, stroke_opacity=1, stroke_dasharray="1 6"
        ),
        Style.DASHED: Pen(stroke_dasharray="6 6"),
        Style.DIM: Pen(stroke_opacity=0.16),
    }
)
TEXT_PENS = PenTable(
    {
        None: Pen(fill=Colour.INK),
        Style.BOLD: Pen(font_weight=600),
        Style.SOFT: Pen(fill=Colour.SOFT),
        Style.HALO: Pen(stroke=Colour.PAPER, stroke_width=4),
        Style.PALE: Pen(font_style="italic"),
        Style.GHOST: Pen(fill=Colour.SOFT),
        Style.LIT: Pen(font_weight=600),
        Style.ACCENT: Pen(fill=Colour.ACCENT, font_weight=600),
        Style.ALERT: Pen(fill=Colour.ALERT, font_weight=600),
        Style.DIM: Pen(fill_opacity=0.16),
    }
)
HATCH_PEN = Pen(stroke_opacity=0.3, stroke_width=1.2)
# A very short dash with round ends is a dot, so a dotted hatching is drawn as dashed lines.
DOTS_PEN = Pen(stroke_opacity=0.36, stroke_width=2.4, stroke_dasharray="0.1 7")


def _write_value(value: object) -> str:
    if isinstance(value, Colour) and value != Colour.NONE:
        return f"var(--{value})"
    return str(value)


def _write_rule(selector: str, pen: Pen) -> str:
    declarations = "; ".join(
        f"{name.replace('_', '-')}: {_write_value(value)}"
        for name, value in pen.attributes().items()
    )
    return f"{selector} {{ {declarations} }}\n"


def styles_css() -> str:
    """Return the CSS that gives the player's shapes their styles.

    The rules follow the order of `Style`, so that the cascade agrees with `PenTable.combine`.
    A shape's own colour is set on its element, and therefore overrides them.
    """
    rules = [_write_rule("path.hatch", HATCH_PEN), _write_rule("path.hatch.dots", DOTS_PEN)]
    for element, pens in (("rect.body", BOX_PENS), ("path.edge", LINE_PENS), ("text", TEXT_PENS)):
        rules.append(_write_rule(f".canvas {element}", pens[None]))
        for style in Style:
            if style in pens:
                rules.append(_write_rule(f".canvas .{style} {element}", pens[style]))
    return "".join(rules)
