"""A Gantt chart as a LaTeX document with one TikZ picture, which can be lifted into slides."""

import unicodedata

from cliquesched.drawing.storyboard import text_width
from cliquesched.drawing.theme import MOST_BARS, Paint, clique_paints, nth_paint
from cliquesched.figures.charts.gantt import MOST_IN_LEGEND, machine_labels, makespan
from cliquesched.figures.stories.gantt_scene import round_ticks
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import exact_text
from cliquesched.model.schedule import Schedule

WIDTH_CM, MOST_HEIGHT_CM, EM_CM = 10.5, 16.0, 0.34
MOST_LANES = 100
SMALLEST_SCALE = 0.25
_PATTERNS = {"/": "north east lines", "\\": "north west lines", "x": "crosshatch"}
_ESCAPES = {char: "\\" + char for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "\n": " ",
    "\t": " ",
    # Doubled, these would join into dashes and quotation marks.
    **{char: char + "{}" for char in "-<>,"},
}


def escaped(text: str) -> str:
    return "".join(_ESCAPES.get(char, char) for char in text)


def _pdflatex_knows(char: str) -> bool:
    return (
        char.isascii() or char in "ßæÆøØłŁœŒ" or (ord(char) < 0x17F and unicodedata.normalize("NFD", char)[0].isascii())
    )


def _text(x: float, y: float, text: str, room: float, height: float, options: str) -> list[str]:
    scale = min(1, room / max(text_width(text, EM_CM), 0.01), height / 0.36)
    return [rf"\node[inner sep=0, scale={scale:.2f}, {options}] at ({x:.3f},{y:.3f}) {{{escaped(text)}}};"] * (
        scale >= SMALLEST_SCALE
    )


def _bar(left: float, right: float, bottom: float, top: float, paint: Paint) -> list[str]:
    corners = f"({left:.3f},{bottom:.3f}) rectangle ({right:.3f},{top:.3f});"
    hatching = [rf"\fill[pattern={_PATTERNS[paint.hatch]}, pattern color=black!40] {corners}"] if paint.hatch else []
    return [rf"\filldraw[fill=c{paint.fill[1:]}, draw=black!70] {corners}", *hatching]


def tikz_objection(schedule: Schedule) -> str | None:
    if len(schedule) > MOST_BARS or len(schedule.instance.machines) > MOST_LANES:
        return f"A TikZ chart takes up to {MOST_BARS:,} jobs on {MOST_LANES} machines."
    return None


def gantt_tikz(schedule: Schedule) -> str:
    if objection := tikz_objection(schedule):
        raise InstanceError(objection)
    instance, paints, end = schedule.instance, clique_paints(schedule.instance), makespan(schedule) or 1
    lane = min(0.7, MOST_HEIGHT_CM / len(instance.machines))
    floor, lines = -lane * len(instance.machines), []
    for tick in round_ticks(end, 8):
        lines.append(
            rf"\draw[black!20] ({WIDTH_CM * tick / end:.3f},0) -- ++(0,{floor:.3f}) node[below, black] {{{tick:g}}};"
        )
    for machine, name in enumerate(machine_labels(instance, range(len(instance.machines)))):
        lines += _text(-0.15, -lane * (machine + 0.5), name, 2.5, lane, "anchor=east")
    for job, machine, row in zip(schedule.job.tolist(), schedule.machine.tolist(), schedule, strict=True):
        left, right = (WIDTH_CM * float(time) / end for time in (row.start, row.end))
        paint, middle = paints[instance.arrays.clique[job]], -lane * (machine + 0.5)
        lines += _bar(left, max(right, left + 0.03), middle - 0.42 * lane, middle + 0.42 * lane, paint)
        lines += _text((left + right) / 2, middle, row.job, right - left - 0.1, lane, f"text=c{paint.ink[1:]}")
    for place, name in enumerate(instance.named_cliques if len(instance.named_cliques) <= MOST_IN_LEGEND else ()):
        x, y = place % 4 * WIDTH_CM / 4, floor - 0.95 - place // 4 * 0.45
        lines += _bar(x, x + 0.28, y - 0.14, y + 0.14, nth_paint(place)) + _text(
            x + 0.38, y, name, WIDTH_CM / 4 - 0.5, 1, "anchor=west"
        )
    colours = sorted({colour[1:] for paint in paints for colour in (paint.fill, paint.ink)})
    foreign = sorted(char for char in set("".join(lines)) if not _pdflatex_knows(char))
    return "\n".join(
        [
            f"% A schedule of cost {exact_text(schedule.cost)}. "
            "For other scripts use XeLaTeX or LuaLaTeX with a font that has them.",
            r"\documentclass{article}",
            r"\usepackage{iftex,tikz}",
            r"\usetikzlibrary{patterns}",
            r"\ifPDFTeX",
            r"\usepackage[T1]{fontenc}",
            *(rf"\DeclareUnicodeCharacter{{{ord(char):04X}}}{{[U+{ord(char):04X}]}}" for char in foreign),
            r"\fi",
            r"\pagestyle{empty}",
            r"\begin{document}",
            r"\noindent\begin{tikzpicture}[font=\small]",
            *(rf"\definecolor{{c{colour}}}{{HTML}}{{{colour.upper()}}}" for colour in colours),
            *lines,
            r"\end{tikzpicture}",
            r"\end{document}",
            "",
        ]
    )
