"""A still as an SVG file, with plain attributes that slide programs can read."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from cliquesched.drawing.geometry import Point
from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.still import Still, ink_of
from cliquesched.drawing.styles import Style
from cliquesched.drawing.typesetting import runs_of

_SHIFTS = {"lowered": 0.25, "raised": -0.4}


def path_data(strokes: Iterable[Sequence[Point]]) -> str:
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in stroke) for stroke in strokes)


def _attributes(**values: object) -> dict[str, str]:
    return {
        name.replace("_", "-"): f"{round(value, 2):g}" if isinstance(value, float) else str(value)
        for name, value in values.items()
    }


def _look(shape: Shape) -> dict[str, str]:
    ink = ink_of(shape)
    return _attributes(**ink.pen.parts() | {"fill": ink.fill, "stroke": ink.stroke})


def _add_text(svg: Element, shape: Label) -> None:
    place = _attributes(
        x=shape.at[0],
        y=shape.at[1] + 0.35 * shape.size,
        font_size=shape.size,
        text_anchor=shape.anchor,
    )
    text, runs = SubElement(svg, "text", place | _look(shape)), runs_of(shape.text)
    if text.get("stroke") != "none":
        text.set("paint-order", "stroke")
    if (
        shape.tight or Style.BOLD in shape.styles
    ):  # Bold type differs too much between fonts to leave it room.
        text.attrib |= {
            "textLength": f"{shape.bounds.width:.1f}",
            "lengthAdjust": "spacingAndGlyphs",
        }
    if [run.kind for run in runs] == ["plain"]:
        text.text = shape.text
        return
    shift = 0.0
    for run in runs:
        wanted = _SHIFTS.get(run.kind, 0) * shape.size
        span = SubElement(text, "tspan", _attributes(dy=float(wanted - shift)))
        if run.kind != "plain" and run.text.isalpha():
            span.set("font-style", "italic")
        if wanted:
            span.set("font-size", "86%")
        span.text, shift = run.text, wanted


def svg_text(still: Still) -> str:
    x, y, width, height = (float(round(value)) for value in still.area)
    frame = _attributes(x=x, y=y, width=width, height=height)
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=" ".join(frame.values()))
    svg.attrib |= _attributes(
        width=width, height=height, font_family="Arial, Helvetica, sans-serif"
    )
    svg.attrib |= _attributes(stroke_linecap="round", stroke_linejoin="round")
    SubElement(svg, "title").text = still.title
    SubElement(svg, "rect", frame | {"fill": "#ffffff"})
    for shape in still.shapes:
        if isinstance(shape, Box):
            SubElement(
                svg, "rect", _attributes(**shape.area._asdict(), rx=shape.radius) | _look(shape)
            )
            if hatching := shape.hatching():
                look = _attributes(stroke="#000000", **shape.hatch_pen.parts())
                SubElement(svg, "path", look, d=path_data(hatching))
        elif isinstance(shape, Line):
            SubElement(svg, "path", _look(shape), d=path_data(shape.strokes()))
        elif isinstance(shape, Label):
            _add_text(svg, shape)
    return tostring(svg, encoding="unicode") + "\n"
