"""This module writes stills as one TikZ picture, alone or inside a complete document.

Several stills become the overlays of a Beamer frame. Coordinates are written in the picture's own
units, and a macro holds the scale, so that LaTeX can fit the picture to the room that it has.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from cliquesched.drawing.geometry import Area, Point
from cliquesched.drawing.ink import choose_ink
from cliquesched.drawing.latex_text import escape_latex
from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.still import Still
from cliquesched.drawing.styles import Pen
from cliquesched.drawing.text import BASELINE_OFFSET
from cliquesched.drawing.typesetting import Run, split_into_runs

# Scales are in points per unit. The first is for a page that holds only the picture, and the
# second limits the picture in somebody else's document.
_STANDALONE_SCALE = 0.6
_MAX_SCALE = 0.9
# This is in points. TeX accepts no length beyond 16,383 points.
_MAX_PAGE_SIDE = 5_000
# The picture takes at most this share of the text's height, which leaves room for a frame's title.
_MAX_HEIGHT_SHARE = 0.76
# This macro holds the scale. Like the colours, it is defined inside the picture and local to it.
_UNIT = r"\pictureunit"
# All text is set at this size and then scaled, since other sizes of a font may be missing.
_FONT_SIZE = 10

_BEGIN_PICTURE = (
    rf"\begin{{tikzpicture}}[font=\fontsize{{{_FONT_SIZE}}}{{12}}\selectfont, "
    "inner sep=0pt, line cap=round, line join=round]"
)
_RUN_COMMANDS = {
    "italic": r"\textit",
    "subscript": r"\textsubscript",
    "superscript": r"\textsuperscript",
}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


class _Command(NamedTuple):
    """A command draws one shape. Its other fields decide the drawing order."""

    layer: int
    is_label: bool
    source: str


def _name_colour(colour: str) -> str:
    """Return the name under which the picture defines a colour "#rrggbb"."""
    return "none" if colour == "none" else f"c{colour[1:]}"


def _write_point(x: float, y: float) -> str:
    return f"({x:.1f},{y:.1f})"


def _write_rectangle(area: Area) -> str:
    return f"{_write_point(area.x, area.y)} rectangle {_write_point(area.right, area.bottom)}"


def _write_polylines(strokes: Iterable[Sequence[Point]]) -> str:
    return " ".join(" -- ".join(_write_point(x, y) for x, y in stroke) for stroke in strokes)


def _write_stroke_options(pen: Pen) -> str:
    options = [f"line width={pen.stroke_width or 0}*{_UNIT}"]
    if pen.stroke_opacity:
        options.append(f"draw opacity={pen.stroke_opacity}")
    if pen.stroke_dasharray:
        dash, gap = pen.stroke_dasharray.split()
        options.append(f"dash pattern=on {dash}*{_UNIT} pt off {gap}*{_UNIT} pt")
    return ", ".join(options)


def _write_path_options(shape: Shape) -> str:
    pen, fill, stroke = choose_ink(shape)
    options = [f"fill={_name_colour(fill)}", f"draw={_name_colour(stroke)}"]
    if pen.fill_opacity:
        options.append(f"fill opacity={pen.fill_opacity}")
    options.append(_write_stroke_options(pen))
    return ", ".join(options)


def _write_run(run: Run) -> str:
    text = escape_latex(run.text)
    return text if run.kind == "plain" else f"{_RUN_COMMANDS[run.kind]}{{{text}}}"


def _squeeze(text: str, max_points: float) -> str:
    """Narrow the text if the document's font sets it too wide, so that it cannot overflow."""
    width = f"{max_points:.1f}pt"
    narrowed = rf"\resizebox{{{width}}}{{\height}}{{{text}}}"
    return rf"\sbox0{{{text}}}\ifdim\wd0>{width}{narrowed}\else{{{text}}}\fi"


def _write_label(label: Label) -> str:
    pen, colour, halo_colour = choose_ink(label)
    text = "".join(map(_write_run, split_into_runs(label.text)))
    if pen.font_weight:
        text = rf"\textbf{{{text}}}"
    if pen.font_style:
        text = rf"\textit{{{text}}}"
    text = _squeeze(text, _FONT_SIZE * label.bounds.width / label.size)
    options = [
        f"anchor={_ANCHORS[label.anchor]}",
        f"text={_name_colour(colour)}",
        f"fill={_name_colour(halo_colour)}",
        f"scale={label.size / _FONT_SIZE:.2f}*{_UNIT}",
    ]
    if pen.fill_opacity:
        options.append(f"opacity={pen.fill_opacity}")
    x, y = label.at
    position = _write_point(x, y + BASELINE_OFFSET * label.size)
    return rf"\node[{', '.join(options)}] at {position} {{{text}}};"


def _write_box(box: Box) -> str:
    options = f"{_write_path_options(box)}, rounded corners={box.radius:.1f}*{_UNIT} pt"
    source = rf"\path[{options}] {_write_rectangle(box.area)};"
    if hatching := box.hatching():
        source += rf" \draw[{_write_stroke_options(box.hatch_pen)}] {_write_polylines(hatching)};"
    return source


def _write_shape(shape: Shape) -> str:
    if isinstance(shape, Label):
        return _write_label(shape)
    if isinstance(shape, Line):
        return rf"\path[{_write_path_options(shape)}] {_write_polylines(shape.strokes())};"
    assert isinstance(shape, Box)
    return _write_box(shape)


def _write_overlay_specification(steps: list[int], last_step: int) -> str:
    """Write increasing step numbers as Beamer's ranges, such as `1-2,5-`.

    What the last step shows stays for any later overlays of the frame. A handout prints only that.
    """
    starts = [step for step in steps if step - 1 not in steps]
    ends = [step for step in steps if step + 1 not in steps]
    ranges = ",".join(
        f"{start}-" if end == last_step else f"{start}-{end}"
        for start, end in zip(starts, ends, strict=True)
    )
    return ranges if steps[-1] == last_step else f"{ranges}|handout:0"


def _write_shapes(stills: Sequence[Still]) -> Iterator[str]:
    """Write each distinct shape once, restricted to the overlays of the stills that have it."""
    steps_of: dict[_Command, list[int]] = {}
    for step, still in enumerate(stills, start=1):
        for shape in still.shapes:
            command = _Command(shape.layer, isinstance(shape, Label), _write_shape(shape))
            steps = steps_of.setdefault(command, [])
            if not steps or steps[-1] != step:
                steps.append(step)

    step_count = len(stills)
    for command in sorted(steps_of, key=lambda command: (command.layer, command.is_label)):
        steps = steps_of[command]
        if len(steps) == step_count:
            yield command.source
        else:
            yield rf"\only<{_write_overlay_specification(steps, step_count)}>{{{command.source}}}"
    if step_count > 1:
        # Without this, a last step that only takes shapes away would get no overlay.
        yield rf"\only<{step_count}->{{}}"


def _define_colours(stills: Sequence[Still]) -> list[str]:
    colours: set[str] = set()
    for still in stills:
        for ink in map(choose_ink, still.shapes):
            colours.update((ink.fill, ink.stroke))
    colours.discard("none")
    return [
        rf"\definecolor{{{_name_colour(colour)}}}{{HTML}}{{{colour[1:].upper()}}}"
        for colour in sorted(colours)
    ]


def _write_fitting_scale(area: Area) -> str:
    """Return a formula for the largest scale at which the area fits the surrounding document."""
    by_width = rf"\linewidth/{area.width + 1:.0f}"
    by_height = rf"{_MAX_HEIGHT_SHARE}*\textheight/{area.height:.0f}"
    return f"min({_MAX_SCALE}, {by_width}, {by_height})"


def tikz_picture(stills: Sequence[Still], scale: float | None = None) -> str:
    """Return a `tikzpicture` that any document with the package tikz can `\\input`.

    Several stills need Beamer. `scale` is in points per unit; without it, the picture fits the
    width of the line and the height of a frame.
    """
    area = stills[0].area
    unit = f"{scale:.3f}" if scale else _write_fitting_scale(area)
    lines = [
        _BEGIN_PICTURE,
        rf"\pgfmathsetmacro{_UNIT}{{{unit}}}",
        rf"\tikzset{{x={_UNIT} pt, y=-{_UNIT} pt}}",
        *_define_colours(stills),
        rf"\useasboundingbox {_write_rectangle(area)};",
        *_write_shapes(stills),
        r"\end{tikzpicture}%",
    ]
    return "\n".join(lines) + "\n"


def _write_document(preamble: list[str], body: str) -> str:
    lines = [
        "% For other scripts than Latin, use XeLaTeX or LuaLaTeX with a font that has them.",
        *preamble,
        r"\usepackage{tikz}",
        r"\ifdefined\Umathcode\else\usepackage[T1]{fontenc}\fi",
        r"\begin{document}",
        body + r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _write_single_page(still: Still) -> str:
    area = still.area
    scale = min(_STANDALONE_SCALE, _MAX_PAGE_SIDE / max(area.width, area.height))
    width = area.width * scale + 1
    height = area.height * scale + 1
    page = f"paperwidth={width:.1f}pt, paperheight={height:.1f}pt, margin=0pt"
    preamble = [
        r"\documentclass{article}",
        rf"\usepackage[{page}]{{geometry}}",
        r"\pagestyle{empty}",
    ]
    return _write_document(preamble, r"\noindent\sffamily" + tikz_picture([still], scale))


def _write_beamer_frame(stills: Sequence[Still]) -> str:
    preamble = [
        r"\documentclass[aspectratio=169]{beamer}",
        r"\setbeamertemplate{navigation symbols}{}",
    ]
    title = escape_latex(stills[0].title)
    body = f"\\begin{{frame}}{{{title}}}\\centering\n{tikz_picture(stills)}\\end{{frame}}\n"
    return _write_document(preamble, body)


def tikz_document(stills: Sequence[Still]) -> str:
    """Return a whole document: a page of just the right size for one still, or a Beamer frame."""
    if len(stills) == 1:
        return _write_single_page(stills[0])
    return _write_beamer_frame(stills)
