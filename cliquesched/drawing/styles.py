"""How shapes look. The player's CSS and the SVG and TikZ writers all come from this one table."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from enum import StrEnum


class Colour(StrEnum):
    """By purpose. The player takes each from the page's theme, and saved pictures from ON_WHITE."""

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
    """Where two set the same thing, the later one here wins."""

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
    # In a saved picture, what a highlight leaves out.
    DIM = "dim"


@dataclass(frozen=True)
class Pen:
    """For a box's body, a line, or text. None leaves a part as it is."""

    fill: Colour | None = None
    fill_opacity: float | None = None
    stroke: Colour | None = None
    stroke_width: float | None = None
    stroke_opacity: float | None = None
    stroke_dasharray: str | None = None
    font_weight: int | None = None
    font_style: str | None = None

    def parts(self) -> dict[str, object]:
        return {
            part.name: getattr(self, part.name)
            for part in fields(self)
            if getattr(self, part.name) is not None
        }


class Pens(dict[Style | None, Pen]):
    """By style; None has the pen of a shape without one."""

    def for_styles(self, styles: Iterable[Style]) -> Pen:
        pen, wanted = self[None], set(styles)
        for style in Style:
            if style in wanted and style in self:
                pen = replace(pen, **self[style].parts())  # type: ignore[arg-type]
        return pen


BOX_PENS = Pens(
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
LINE_PENS = Pens(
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
TEXT_PENS = Pens(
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
DOTS_PEN = Pen(stroke_opacity=0.36, stroke_width=2.4, stroke_dasharray="0.1 7")


def _css_rule(selector: str, pen: Pen) -> str:
    settings = (
        f"{name.replace('_', '-')}: {_css_value(value)}" for name, value in pen.parts().items()
    )
    return f"{selector} {{ {'; '.join(settings)} }}\n"


def styles_css() -> str:
    """A colour that a shape has of its own is set on its element, and so wins over these."""
    rules = [_css_rule("path.hatch", HATCH_PEN), _css_rule("path.hatch.dots", DOTS_PEN)]
    for element, pens in (("rect.body", BOX_PENS), ("path.edge", LINE_PENS), ("text", TEXT_PENS)):
        selectors = {None: f".canvas {element}"} | {
            style: f".canvas .{style} {element}" for style in Style
        }
        rules += [
            _css_rule(selector, pens[style])
            for style, selector in selectors.items()
            if style in pens
        ]
    return "".join(rules)


def _css_value(value: object) -> str:
    return f"var(--{value})" if isinstance(value, Colour) and value != Colour.NONE else str(value)
