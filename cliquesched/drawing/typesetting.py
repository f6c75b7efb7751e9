"""This module handles formulas inside captions, tips and legends.

Such a text is an ordinary string, in which control characters mark the formulas. No name may hold
a control character, so texts can be joined freely and a user's name is never taken for a formula.
A formula becomes MathML in a browser, and runs of italic, lowered or raised text in SVG and TikZ.
"""

import re
from functools import cache
from typing import Literal, NamedTuple

from cliquesched.drawing.mathml import Typesetter

_START = "\x01"
_END = "\x02"
# This stands for a space inside a formula, so that no line is broken there.
_SPACE = "\x03"
_FORMULA = re.compile(f"{_START}(.*?){_END}")
_BETWEEN_DOLLARS = re.compile(r"\$([^$]+)\$")
_STAR_AFTER_LETTER = re.compile(r"(?<=[a-z])\*")
# A run of a formula is a subscript or superscript, a sequence of letters, or anything else.
_RUN = re.compile(
    r"(?P<script>[_^])(?:\{(?P<group>[^}]*)\}|(?P<character>.))"
    r"|(?P<letters>[a-zA-Z]+)"
    r"|[^_^a-zA-Z]+"
)


class Run(NamedTuple):
    """A run is a stretch of text that is set in one way."""

    text: str
    kind: Literal["plain", "italic", "subscript", "superscript"]


def mark_formula(source: str) -> str:
    """Mark the source as a formula. It must be our own text, never a user's.

    It may hold letters and Unicode signs, with `_` and `^` as in LaTeX.
    """
    return f"{_START}{source.replace(' ', _SPACE)}{_END}"


def mark_formulas(text: str) -> str:
    """Mark whatever stands between dollar signs as a formula. The text must be our own."""
    return _BETWEEN_DOLLARS.sub(lambda match: mark_formula(match[1]), text)


def _split_at_formulas(text: str) -> list[tuple[str, bool]]:
    """Return the text's pieces without their marks, each with whether it is a formula."""
    return [
        (piece.replace(_SPACE, " "), index % 2 == 1)
        for index, piece in enumerate(_FORMULA.split(text))
        if piece
    ]


def _read_run(match: re.Match[str]) -> Run:
    if match["script"]:
        text = match["group"] or match["character"]
        return Run(text, "subscript" if match["script"] == "_" else "superscript")
    return Run(match[0], "italic" if match["letters"] else "plain")


def split_into_runs(text: str) -> list[Run]:
    """Split a text with formulas into runs, for writers that cannot use MathML."""
    runs: list[Run] = []
    for piece, is_formula in _split_at_formulas(text):
        if is_formula:
            runs += map(_read_run, _RUN.finditer(piece))
        else:
            runs.append(Run(piece, "plain"))
    return runs


@cache
def _convert_to_mathml(source: str) -> str:
    latex = _STAR_AFTER_LETTER.sub("^*", source).replace("Σ", r"\sum ")
    return Typesetter().mathml(latex)


def to_rich_text(text: str) -> str | list[tuple[str, str]]:
    """Return the text in the form of `RichText` in player/types.js.

    A text without formulas stays a string. Any other becomes a list of pieces, each with its
    MathML if it is a formula and with the empty string otherwise.
    """
    if _START not in text:
        return text
    return [
        (piece, _convert_to_mathml(piece) if is_formula else "")
        for piece, is_formula in _split_at_formulas(text)
    ]


def to_plain_text(text: str) -> str:
    """Return the text with each formula as its source, for places that cannot typeset."""
    return "".join(piece for piece, _ in _split_at_formulas(text))
