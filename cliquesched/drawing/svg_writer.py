"""This module writes a still as SVG. It uses attributes, not CSS, so slide programs can read it."""

from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from cliquesched.drawing.geometry import Point
from cliquesched.drawing.ink import choose_ink
from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.still import Still
from cliquesched.drawing.styles import Style
from cliquesched.drawing.text import BASELINE_OFFSET
from cliquesched.drawing.typesetting import Run, split_into_runs

# Subscripts and superscripts are moved down by this many ems.
_SCRIPT_SHIFTS = {"subscript": 0.25, "superscript": -0.4}
_SCRIPT_SIZE = "86%"


def path_data(strokes: Iterable[Sequence[Point]]) -> str:
    """Return the `d` attribute of a path that consists of these polylines."""
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in stroke) for stroke in strokes)


def _format_value(value: object) -> str:
    return f"{round(value, 2):g}" if isinstance(value, float) else str(value)


def _attributes(**values: object) -> dict[str, str]:
    """Turn keyword arguments such as `font_size=12.0` into attributes such as font-size="12"."""
    return {name.replace("_", "-"): _format_value(value) for name, value in values.items()}


def _ink_attributes(shape: Shape) -> dict[str, str]:
    ink = choose_ink(shape)
    values = ink.pen.attributes() | {"fill": ink.fill, "stroke": ink.stroke}
    return _attributes(**values)


def _add_runs(text: Element, runs: Sequence[Run], font_size: float) -> None:
    """Add a <tspan> for each run. Its `dy` is relative to the baseline of the run before it."""
    previous_shift = 0.0
    for run in runs:
        shift = _SCRIPT_SHIFTS.get(run.kind, 0) * font_size
        span = SubElement(text, "tspan", _attributes(dy=float(shift - previous_shift)))
        if run.kind != "plain" and run.text.isalpha():
            span.set("font-style", "italic")
        if shift:
            span.set("font-size", _SCRIPT_SIZE)
        span.text = run.text
        previous_shift = shift


def _add_label(svg: Element, label: Label) -> None:
    x, y = label.at
    baseline = y + BASELINE_OFFSET * label.size
    position = _attributes(x=x, y=baseline, font_size=label.size, text_anchor=label.anchor)
    text = SubElement(svg, "text", position | _ink_attributes(label))
    if text.get("stroke") != "none":
        # The stroke is a halo, and belongs behind the letters.
        text.set("paint-order", "stroke")
    # Bold type differs too much between fonts to leave room for it, so its width is fixed too.
    if label.tight or Style.BOLD in label.styles:
        text.set("textLength", f"{label.bounds.width:.1f}")
        text.set("lengthAdjust", "spacingAndGlyphs")
    runs = split_into_runs(label.text)
    if [run.kind for run in runs] == ["plain"]:
        text.text = label.text
    else:
        _add_runs(text, runs, label.size)


def _add_box(svg: Element, box: Box) -> None:
    geometry = _attributes(**box.area._asdict(), rx=box.radius)
    SubElement(svg, "rect", geometry | _ink_attributes(box))
    if hatching := box.hatching():
        pen = _attributes(stroke="#000000", **box.hatch_pen.attributes())
        SubElement(svg, "path", pen, d=path_data(hatching))


def write_svg(still: Still) -> str:
    """Return the text of an SVG file that shows the still on a white background."""
    x, y, width, height = (float(round(value)) for value in still.area)
    background = _attributes(x=x, y=y, width=width, height=height)
    root_attributes = _attributes(
        xmlns="http://www.w3.org/2000/svg",
        viewBox=" ".join(background.values()),
        width=width,
        height=height,
        font_family="Arial, Helvetica, sans-serif",
        stroke_linecap="round",
        stroke_linejoin="round",
    )
    svg = Element("svg", root_attributes)
    SubElement(svg, "title").text = still.title
    SubElement(svg, "rect", background, fill="#ffffff")
    for shape in still.shapes:
        if isinstance(shape, Box):
            _add_box(svg, shape)
        elif isinstance(shape, Line):
            SubElement(svg, "path", _ink_attributes(shape), d=path_data(shape.strokes()))
        elif isinstance(shape, Label):
            _add_label(svg, shape)
    return tostring(svg, encoding="unicode") + "\n"
