"""This module settles the pen and the colours with which a shape is drawn on white paper."""

from typing import NamedTuple

from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.styles import BOX_PENS, LINE_PENS, ON_WHITE, TEXT_PENS, Colour, Pen


class Ink(NamedTuple):
    """An ink is a pen together with its actual colours, each of which is "#rrggbb" or "none"."""

    pen: Pen
    fill: str
    stroke: str


def choose_ink(shape: Shape) -> Ink:
    """Return the ink that the shape's styles give it. A colour of its own takes precedence."""
    fill = None
    stroke = None
    if isinstance(shape, Box):
        pen = BOX_PENS.combine(shape.styles)
        fill = shape.paint.fill if shape.paint else None
    elif isinstance(shape, Line):
        pen = LINE_PENS.combine(shape.styles)
        stroke = shape.colour
    else:
        assert isinstance(shape, Label)
        pen = TEXT_PENS.combine(shape.styles)
        fill = shape.colour
    default_fill = ON_WHITE[pen.fill or Colour.NONE]
    default_stroke = ON_WHITE[pen.stroke or Colour.NONE]
    return Ink(pen, fill or default_fill, stroke or default_stroke)
