"""Mathematics inside captions, tips and legends: MathML in a browser, and runs of text in SVG and TikZ.

It is marked by control characters, which no name may hold. So text can be put together like any other, and a
user's name is never taken for mathematics.
"""

import re
from functools import cache
from typing import Literal, NamedTuple

from cliquesched.drawing.mathml import Typesetter

# A formula has no plain space, so that no line breaks inside it.
_START, _END, _SPACE = "\x01", "\x02", "\x03"
_FORMULA = re.compile(f"{_START}(.*?){_END}")
_PARTS = re.compile(r"([_^])(?:\{([^}]*)\}|(.))|([a-zA-Z]+)|([^_^a-zA-Z]+)")


class Run(NamedTuple):
    text: str
    kind: Literal["plain", "italic", "lowered", "raised"]


def math(source: str) -> str:
    """Letters and signs, with `_` and `^` as in LaTeX. Only for our own text."""
    return f"{_START}{source.replace(' ', _SPACE)}{_END}"


def with_math(text: str) -> str:
    """Our own sentence, with what stands between dollar signs typeset."""
    return re.sub(r"\$([^$]+)\$", lambda found: math(found[1]), text)


def _pieces(text: str) -> list[tuple[str, bool]]:
    """Each with whether it is a formula."""
    return [
        (piece.replace(_SPACE, " "), at % 2 == 1)
        for at, piece in enumerate(_FORMULA.split(text))
        if piece
    ]


def _run(found: re.Match[str]) -> Run:
    if found[1]:
        return Run(found[2] or found[3], "lowered" if found[1] == "_" else "raised")
    return Run(found[0], "italic" if found[4] else "plain")


def runs_of(text: str) -> list[Run]:
    return [
        run
        for piece, is_formula in _pieces(text)
        for run in (map(_run, _PARTS.finditer(piece)) if is_formula else [Run(piece, "plain")])
    ]


@cache
def _mathml(source: str) -> str:
    return Typesetter().mathml(re.sub(r"(?<=[a-z])\*", "^*", source).replace("Σ", r"\sum "))


def rich(text: str) -> str | list[tuple[str, str]]:
    """Plain text; or pieces, each with its MathML if it is a formula."""
    if _START not in text:
        return text
    return [(piece, _mathml(piece) if is_formula else "") for piece, is_formula in _pieces(text)]


def plain(text: str) -> str:
    """For places that cannot typeset."""
    return "".join(piece for piece, _ in _pieces(text))
