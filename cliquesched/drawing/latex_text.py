"""This module writes any text so that LaTeX prints it as it stands.

A TikZ picture ends up in somebody else's document, so the result relies on no package and works
with pdfLaTeX, XeLaTeX and LuaLaTeX alike.
"""

import unicodedata
from itertools import groupby

from anyascii import anyascii

_TEXT_COMMANDS = {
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
    # Without the braces, two hyphens would join into a dash, and two commas into a quotation mark.
    "-": "-{}",
    ",": ",{}",
}
_MATH_COMMANDS = {
    "×": r"\times",
    "·": r"\cdot",
    "−": "-",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "∞": r"\infty",
    "≈": r"\approx",
    "≥": r"\ge",
    "≠": r"\ne",
    "½": r"\frac12",
    "≤": r"\le",
    "∈": r"\in",
    "∨": r"\vee",
    "∧": r"\wedge",
    "¬": r"\neg",
    "ℓ": r"\ell",
    "′": "'",
    "″": "''",
    "✓": r"\surd",
    "✗": r"\times",
    "▼": r"\bigtriangledown",
    "Σ": r"\Sigma",
    "κ": r"\kappa",
    "ϑ": r"\vartheta",
    "ⁱ": "^i",
    **{char: f"_{unicodedata.normalize('NFKC', char)}" for char in "₀₁₂₃₄₅₆₇₈₉ⱼₖₘₐₓ"},
}
_ESCAPES = {
    **{char: "\\" + char for char in "#$%&_{}"},
    **_TEXT_COMMANDS,
    **{char: rf"\ensuremath{{{command}}}" for char, command in _MATH_COMMANDS.items()},
}

# pdfLaTeX can print the accented letters before this code point, where Latin Extended-A ends.
# The ogonek is an exception, since only the fonts in T1 encoding have it.
_END_OF_LATIN = 0x17F
_OGONEK = "\u0328"
_OTHER_LATIN_LETTERS = "ßæÆøØłŁœŒ"
# These Unicode categories hold the letters of alphabets, quotation marks, dashes and spaces.
_TRANSLITERATED_CATEGORIES = ("Ll", "Lu", "Pi", "Pf", "Pd", "Zs")


def _has_ogonek(char: str) -> bool:
    return ord(char) < _END_OF_LATIN and _OGONEK in unicodedata.normalize("NFD", char)


def _is_printable_everywhere(char: str) -> bool:
    """Return whether every engine can print the character, directly or through its escape."""
    if char in _ESCAPES or char.isascii() or char in _OTHER_LATIN_LETTERS:
        return True
    base_letter = unicodedata.normalize("NFD", char)[0]
    return ord(char) < _END_OF_LATIN and base_letter.isascii() and not _has_ogonek(char)


def _write_for_pdflatex(char: str) -> str:
    """Spell a letter of another alphabet in Latin letters, and give other signs by code point."""
    if _has_ogonek(char):
        return rf"{{\fontencoding{{T1}}\selectfont {char}}}"
    latin = anyascii(char) if unicodedata.category(char) in _TRANSLITERATED_CATEGORIES else ""
    return escape_latex(latin or f"[U+{ord(char):04X}]")


def escape_latex(text: str) -> str:
    """Return LaTeX source that prints the text.

    A run of characters that pdfLaTeX lacks is written twice: unchanged and in one piece for the
    Unicode engines, which define \\Umathcode, and as a substitute for pdfLaTeX.
    """
    pieces = []
    for is_printable, group in groupby(text, key=_is_printable_everywhere):
        run = "".join(group)
        if is_printable:
            pieces += [_ESCAPES.get(char, char) for char in run]
        else:
            substitute = "".join(map(_write_for_pdflatex, run))
            pieces.append(rf"\ifdefined\Umathcode {run}\else {substitute}\fi{{}}")
    return "".join(pieces)
