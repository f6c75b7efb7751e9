"""A still as a LaTeX document with one TikZ picture, on a page of just its size."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from anyascii import anyascii

from cliquesched.drawing.geometry import Point
from cliquesched.drawing.shapes import Box, Label, Line, Shape
from cliquesched.drawing.still import Still, ink_of
from cliquesched.drawing.typesetting import runs_of

# Points to a unit; and TeX takes no length past 16,383 points.
USUAL_SCALE, LONGEST_SIDE = 0.6, 5_000
_ESCAPES = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "\n": " ",
    "\t": " ",
    "…": r"\dots{}",
    "–": "--{}",
    # Doubled, these would join into dashes and quotation marks.
    **{char: char + "{}" for char in "-<>,"},
}
_SYMBOLS = {
    "×": r"\times", "·": r"\cdot", "−": "-", "→": r"\rightarrow", "←": r"\leftarrow", "∞": r"\infty", "≈": r"\approx",
    "≤": r"\le", "∈": r"\in", "∨": r"\vee", "∧": r"\wedge", "¬": r"\neg", "ℓ": r"\ell", "′": "'", "″": "''",
    "✓": r"\surd", "✗": r"\times", "▼": r"\bigtriangledown", "Σ": r"\Sigma", "κ": r"\kappa", "ϑ": r"\vartheta",
    "ⁱ": "^i", **{char: f"_{unicodedata.normalize('NFKC', char)}" for char in "₀₁₂₃₄₅₆₇₈₉ⱼₖₘₐₓ"},
}  # fmt: skip
_ESCAPES |= {char: rf"\ensuremath{{{command}}}" for char, command in _SYMBOLS.items()}
_RUN_COMMANDS = {"italic": r"\textit", "lowered": r"\textsubscript", "raised": r"\textsuperscript"}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}
# Text is squeezed if this font sets it wider than its room, so that no name can push the picture aside.
_FITTED = (
    r"\newcommand\fitted[2]{\sbox0{#2}"
    r"\ifdim\wd0>#1\resizebox{#1}{\height}{#2}\else#2\fi}"
)


def escaped(text: str) -> str:
    return "".join(_ESCAPES.get(char, char) for char in text)


def _pdflatex_knows(char: str) -> bool:
    is_accented_latin = ord(char) < 0x17F and unicodedata.normalize("NFD", char)[0].isascii()
    return char.isascii() or char in "ßæÆøØłŁœŒ" or is_accented_latin


def _stand_in(char: str) -> str:
    """Other alphabets are spelt in Latin letters; signs that stand for words get their code."""
    latin = anyascii(char) if unicodedata.category(char) in ("Ll", "Lu", "Pi", "Pf", "Pd", "Zs") else ""
    return escaped(latin or f"[U+{ord(char):04X}]")


def _colour(code: str) -> str:
    return "none" if code == "none" else f"c{code[1:]}"


def _path(strokes: Iterable[Sequence[Point]]) -> str:
    return " ".join(" -- ".join(f"({x:.1f},{y:.1f})" for x, y in stroke) for stroke in strokes)


def _pen_options(shape: Shape, scale: float) -> str:
    pen, fill, stroke = ink_of(shape)
    options = [
        f"fill={_colour(fill)}",
        f"draw={_colour(stroke)}",
        f"line width={(pen.stroke_width or 0) * scale:.2f}pt",
    ]
    if pen.fill_opacity:
        options.append(f"fill opacity={pen.fill_opacity}")
    if pen.stroke_opacity:
        options.append(f"draw opacity={pen.stroke_opacity}")
    if pen.stroke_dasharray:
        drawn, gap = (scale * float(length) for length in pen.stroke_dasharray.split())
        options.append(f"dash pattern=on {drawn:.2f}pt off {gap:.2f}pt")
    return ", ".join(options)


def _node(shape: Label, scale: float) -> str:
    pen, fill, halo = ink_of(shape)
    text = "".join(
        escaped(run.text) if run.kind == "plain" else f"{_RUN_COMMANDS[run.kind]}{{{escaped(run.text)}}}"
        for run in runs_of(shape.text)
    )
    if pen.font_weight:
        text = rf"\textbf{{{text}}}"
    if pen.font_style:
        text = rf"\textit{{{text}}}"
    # The text is set at 10 pt and then scaled, since other sizes of a font may be missing.
    zoom = shape.size * scale / 10
    options = f"anchor={_ANCHORS[shape.anchor]}, text={_colour(fill)}, fill={_colour(halo)}, scale={zoom:.3f}"
    x, y = shape.at[0], shape.at[1] + 0.35 * shape.size
    return rf"\node[{options}] at ({x:.1f},{y:.1f}) {{\fitted{{{shape.bounds.width * scale / zoom:.1f}pt}}{{{text}}}}};"


def _commands(shape: Shape, scale: float) -> Iterator[str]:
    if isinstance(shape, Box):
        area, corners = shape.area, f"rounded corners={shape.radius * scale:.2f}pt"
        rectangle = f"({area.x:.1f},{area.y:.1f}) rectangle ({area.right:.1f},{area.bottom:.1f})"
        yield rf"\path[{_pen_options(shape, scale)}, {corners}] {rectangle};"
        if hatching := shape.hatching():
            yield rf"\draw[draw opacity=0.25, line width={1.4 * scale:.2f}pt] {_path(hatching)};"
    elif isinstance(shape, Line):
        yield rf"\path[{_pen_options(shape, scale)}] {_path(shape.strokes())};"
    elif isinstance(shape, Label):
        yield _node(shape, scale)


def tikz_text(still: Still) -> str:
    area = still.area
    scale = min(USUAL_SCALE, LONGEST_SIDE / max(area.width, area.height))
    lines = [command for shape in still.shapes for command in _commands(shape, scale)]
    colours = sorted({colour for shape in still.shapes for colour in ink_of(shape)[1:]} - {"none"})
    foreign = sorted(char for char in set("".join(lines)) if not _pdflatex_knows(char))
    page = f"paperwidth={area.width * scale + 1:.1f}pt, paperheight={area.height * scale + 1:.1f}pt, margin=0pt"
    return "\n".join(
        [
            "% For other scripts than Latin, use XeLaTeX or LuaLaTeX with a font that has them.",
            r"\documentclass{article}",
            r"\usepackage{iftex,tikz}",
            rf"\usepackage[{page}]{{geometry}}",
            r"\ifPDFTeX",
            r"\usepackage[T1]{fontenc}",
            *(rf"\DeclareUnicodeCharacter{{{ord(char):04X}}}{{{_stand_in(char)}}}" for char in foreign),
            r"\fi",
            r"\pagestyle{empty}",
            r"\begin{document}",
            rf"\noindent\begin{{tikzpicture}}[x={scale:.3f}pt, y=-{scale:.3f}pt, font=\sffamily, inner sep=0pt,",
            "  line cap=round, line join=round]",
            _FITTED,
            *(rf"\definecolor{{{_colour(colour)}}}{{HTML}}{{{colour[1:].upper()}}}" for colour in colours),
            rf"\useasboundingbox ({area.x:.1f},{area.y:.1f}) rectangle ({area.right:.1f},{area.bottom:.1f});",
            *lines,
            r"\end{tikzpicture}",
            r"\end{document}",
            "",
        ]
    )
