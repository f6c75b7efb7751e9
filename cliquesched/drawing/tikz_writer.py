"""Stills as one TikZ picture, alone or in a document. Several are Beamer overlays."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from anyascii import anyascii

from cliquesched.drawing.geometry import Point
from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.still import Still, ink_of
from cliquesched.drawing.styles import Pen
from cliquesched.drawing.typesetting import runs_of

# Points to a unit: on a page of its own, and at most in somebody's document. TeX takes no length past 16,383 points.
USUAL_SCALE, LARGEST_SCALE, LONGEST_SIDE = 0.6, 0.9, 5_000
# Of a frame's height, which leaves room for its title.
SHARE_OF_HEIGHT = 0.76
# A macro that holds the scale. Like the colours, it is defined inside the picture and known only there.
UNIT = r"\pictureunit"
OGONEK = "\u0328"
_ESCAPES = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"{\fontencoding{T1}\selectfont\textquotedbl}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "\n": " ",
    "\t": " ",
    "…": r"\dots{}",
    "–": "--{}",
    # Doubled, these would join into dashes and quotation marks.
    **{char: char + "{}" for char in "-,"},
}
_SYMBOLS = {
    "×": r"\times", "·": r"\cdot", "−": "-", "→": r"\rightarrow", "←": r"\leftarrow", "∞": r"\infty", "≈": r"\approx",
    "≥": r"\ge", "≠": r"\ne", "½": r"\frac12",
    "≤": r"\le", "∈": r"\in", "∨": r"\vee", "∧": r"\wedge", "¬": r"\neg", "ℓ": r"\ell", "′": "'", "″": "''",
    "✓": r"\surd", "✗": r"\times", "▼": r"\bigtriangledown", "Σ": r"\Sigma", "κ": r"\kappa", "ϑ": r"\vartheta",
    "ⁱ": "^i", **{char: f"_{unicodedata.normalize('NFKC', char)}" for char in "₀₁₂₃₄₅₆₇₈₉ⱼₖₘₐₓ"},
}  # fmt: skip
_ESCAPES |= {char: rf"\ensuremath{{{command}}}" for char, command in _SYMBOLS.items()}
_RUN_COMMANDS = {"italic": r"\textit", "lowered": r"\textsubscript", "raised": r"\textsuperscript"}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def escaped(text: str) -> str:
    """With no help from the preamble, which is somebody else's. A word in another script stays in one piece."""
    written = []
    for is_known, group in groupby(
        text, key=lambda char: char in _ESCAPES or _pdflatex_knows(char)
    ):
        run = "".join(group)
        if is_known:
            written += [_ESCAPES.get(char, char) for char in run]
        else:
            written.append(
                rf"\ifdefined\Umathcode {run}\else {''.join(map(_stand_in, run))}\fi{{}}"
            )
    return "".join(written)


def _pdflatex_knows(char: str) -> bool:
    parts = unicodedata.normalize("NFD", char)
    is_accented_latin = ord(char) < 0x17F and parts[0].isascii() and OGONEK not in parts
    return char.isascii() or char in "ßæÆøØłŁœŒ" or is_accented_latin


def _stand_in(char: str) -> str:
    """Other alphabets are spelt in Latin letters; signs that stand for words get their code."""
    if (
        OGONEK in unicodedata.normalize("NFD", char) and ord(char) < 0x17F
    ):  # Only the T1 fonts have it.
        return rf"{{\fontencoding{{T1}}\selectfont {char}}}"
    latin = (
        anyascii(char) if unicodedata.category(char) in ("Ll", "Lu", "Pi", "Pf", "Pd", "Zs") else ""
    )
    return escaped(latin or f"[U+{ord(char):04X}]")


def _colour(code: str) -> str:
    return "none" if code == "none" else f"c{code[1:]}"


def _path(strokes: Iterable[Sequence[Point]]) -> str:
    return " ".join(" -- ".join(f"({x:.1f},{y:.1f})" for x, y in stroke) for stroke in strokes)


def _stroke_options(pen: Pen) -> list[str]:
    options = [f"line width={pen.stroke_width or 0}*{UNIT}"]
    if pen.stroke_opacity:
        options.append(f"draw opacity={pen.stroke_opacity}")
    if pen.stroke_dasharray:
        drawn, gap = pen.stroke_dasharray.split()
        options.append(f"dash pattern=on {drawn}*{UNIT} pt off {gap}*{UNIT} pt")
    return options


def _pen_options(shape: Shape) -> str:
    pen, fill, stroke = ink_of(shape)
    opacity = [f"fill opacity={pen.fill_opacity}"] if pen.fill_opacity else []
    return ", ".join(
        [f"fill={_colour(fill)}", f"draw={_colour(stroke)}", *opacity, *_stroke_options(pen)]
    )


def _node(shape: Label) -> str:
    pen, fill, halo = ink_of(shape)
    text = "".join(
        escaped(run.text)
        if run.kind == "plain"
        else f"{_RUN_COMMANDS[run.kind]}{{{escaped(run.text)}}}"
        for run in runs_of(shape.text)
    )
    if pen.font_weight:
        text = rf"\textbf{{{text}}}"
    if pen.font_style:
        text = rf"\textit{{{text}}}"
    # The text is set at 10 pt and then scaled, since other sizes of a font may be missing.
    zoom, faint = (
        f"{shape.size / 10:.2f}*{UNIT}",
        f", opacity={pen.fill_opacity}" if pen.fill_opacity else "",
    )
    options = f"anchor={_ANCHORS[shape.anchor]}, text={_colour(fill)}, fill={_colour(halo)}, scale={zoom}{faint}"
    # It is squeezed if this font sets it wider than its room, so that no name can push the picture aside.
    room = f"{10 * shape.bounds.width / shape.size:.1f}pt"
    fitted = rf"\sbox0{{{text}}}\ifdim\wd0>{room}\resizebox{{{room}}}{{\height}}{{{text}}}\else{{{text}}}\fi"
    return rf"\node[{options}] at ({shape.at[0]:.1f},{shape.at[1] + 0.35 * shape.size:.1f}) {{{fitted}}};"


def _command(shape: Shape) -> str:
    if isinstance(shape, Label):
        return _node(shape)
    if isinstance(shape, Line):
        return rf"\path[{_pen_options(shape)}] {_path(shape.strokes())};"
    assert isinstance(shape, Box)
    area, hatching = shape.area, shape.hatching()
    rectangle = f"({area.x:.1f},{area.y:.1f}) rectangle ({area.right:.1f},{area.bottom:.1f})"
    body = (
        rf"\path[{_pen_options(shape)}, rounded corners={shape.radius:.1f}*{UNIT} pt] {rectangle};"
    )
    return body + (
        rf" \draw[{', '.join(_stroke_options(shape.hatch_pen))}] {_path(hatching)};"
        if hatching
        else ""
    )


def _overlay(steps: list[int], last: int) -> str:
    """Such as `1-2,5-`. What the last step shows stays for any later overlays, and is what a handout prints."""
    starts, ends = ([step for step in steps if step + side not in steps] for side in (-1, 1))
    ranges = ",".join(
        f"{start}-{'' if end == last else end}" for start, end in zip(starts, ends, strict=True)
    )
    return ranges if steps[-1] == last else f"{ranges}|handout:0"


def _commands(stills: Sequence[Still]) -> Iterator[str]:
    """A shape is written once, with the steps that it is part of."""
    steps_of: dict[tuple[int, bool, str], list[int]] = {}
    for step, still in enumerate(stills, start=1):
        for drawn in dict.fromkeys(
            (shape.layer, isinstance(shape, Label), _command(shape)) for shape in still.shapes
        ):
            steps_of.setdefault(drawn, []).append(step)
    for (*_, command), steps in sorted(steps_of.items(), key=lambda item: item[0][:2]):
        yield (
            command
            if len(steps) == len(stills)
            else rf"\only<{_overlay(steps, len(stills))}>{{{command}}}"
        )
    if len(stills) > 1:  # A last step that only takes shapes away needs its overlay too.
        yield rf"\only<{len(stills)}->{{}}"


def tikz_picture(stills: Sequence[Still], scale: float | None = None) -> str:
    """For `\\input` under `\\usepackage{tikz}`. Without a scale, it fits the line and a Beamer frame."""
    area = stills[0].area
    fitting = rf"min({LARGEST_SCALE}, \linewidth/{area.width + 1:.0f}, {SHARE_OF_HEIGHT}*\textheight/{area.height:.0f})"
    colours = {
        colour for still in stills for shape in still.shapes for colour in ink_of(shape)[1:]
    } - {"none"}
    lines = [
        r"\begin{tikzpicture}[font=\fontsize{10}{12}\selectfont, inner sep=0pt, line cap=round, line join=round]",
        rf"\pgfmathsetmacro{UNIT}{{{f'{scale:.3f}' if scale else fitting}}}",
        rf"\tikzset{{x={UNIT} pt, y=-{UNIT} pt}}",
        *(
            rf"\definecolor{{{_colour(colour)}}}{{HTML}}{{{colour[1:].upper()}}}"
            for colour in sorted(colours)
        ),
        rf"\useasboundingbox ({area.x:.1f},{area.y:.1f}) rectangle ({area.right:.1f},{area.bottom:.1f});",
        *_commands(stills),
        r"\end{tikzpicture}%",
    ]
    return "\n".join(lines) + "\n"


def tikz_document(stills: Sequence[Still]) -> str:
    """One still gets a page of just its size, and several a Beamer frame."""
    area = stills[0].area
    scale = min(USUAL_SCALE, LONGEST_SIDE / max(area.width, area.height))
    page = f"paperwidth={area.width * scale + 1:.1f}pt, paperheight={area.height * scale + 1:.1f}pt, margin=0pt"
    start = [r"\documentclass{article}", rf"\usepackage[{page}]{{geometry}}", r"\pagestyle{empty}"]
    if len(stills) == 1:
        body = r"\noindent\sffamily" + tikz_picture(stills, scale)
    else:
        start = [
            r"\documentclass[aspectratio=169]{beamer}",
            r"\setbeamertemplate{navigation symbols}{}",
        ]
        body = (
            rf"\begin{{frame}}{{{escaped(stills[0].title)}}}\centering"
            + f"\n{tikz_picture(stills)}\\end{{frame}}\n"
        )
    advice = "% For other scripts than Latin, use XeLaTeX or LuaLaTeX with a font that has them."
    start += [r"\usepackage{tikz}", r"\ifdefined\Umathcode\else\usepackage[T1]{fontenc}\fi"]
    return "\n".join([advice, *start, r"\begin{document}", body + r"\end{document}", ""])
