"""The signs of a typed formula, in plain text, Unicode or LaTeX."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

ACCEPTED = (
    r"Accepted signs: | ∨ + v or \lor \vee for or; & ∧ * ^ and \land \wedge for and; "
    r"~ ! ¬ - not \neg \lnot before a variable, a bar over it (ā, \bar{a}, \overline{a}) or a prime after it for not."
)
_BARS = "\u0304\u0305\u00af\u203e"
_MARKS = "\u0300-\u036f"
_COMMAND_END = r"(?![a-zA-Z])"
_SUBSCRIPT = r"(?:_\{[\w ,]+\}|_\w+)?"
_GREEK = "alpha|beta|gamma|delta|lambda|mu|xi|pi|sigma|tau|phi|varphi|psi|omega|ell"
_LAYOUT = "left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber"
_TOKEN = re.compile(
    rf"""(?P<SKIP>\$|\\[\[\](),;:! \\]|\\(?:{_LAYOUT}){_COMMAND_END}|\\(?:begin|end)\{{[a-z*]+\}}
        |\.(?=\s*(?:\$*|\\[\])])\s*$))
    |(?P<OR>\|\|?|[∨⋁]|\\/|\+|(?i:or)\b|\\(?:lor|vee){_COMMAND_END})
    |(?P<AND>&&?|[∧⋀·]|/\\|\*|(?i:and)\b|\\(?:land|wedge|cdot){_COMMAND_END})
    |(?P<NOT>[~!¬−∼-]|(?i:not)\b|\\(?:neg|lnot|sim){_COMMAND_END})
    |(?P<CONSTANT>[⊤⊥]|\\(?:top|bot){_COMMAND_END}|(?i:true|false)\b)
    |\\(?:bar|overline){_COMMAND_END}\s*(?P<BARRED>(?:\{{\s*\\?\w+{_SUBSCRIPT}\s*\}}|\w){_SUBSCRIPT})
    |(?P<NAME>(?:\\(?:{_GREEK}){_COMMAND_END}|[^\W_][\w{_MARKS}{_BARS}]*?(?=_\{{)){_SUBSCRIPT}|\w[\w{_MARKS}{_BARS}]*)
    |(?P<PRIME>['′’])|(?P<HAT>\^)|(?P<OPEN>[(\[{{])|(?P<CLOSE>[)\]}}])|(?P<OTHER>\\[a-zA-Z]+|\S)""",
    re.VERBOSE,
)
# Such as `F =` or `$\varphi :=` before the formula.
_NAMING = re.compile(r"\s*(?:\$+|\\\[)?\s*\\?\w+(?:\([\w ,{}]*\))?\s*(?::=|=|\\equiv|≡)(?![>=])")


class Token(NamedTuple):
    kind: str
    text: str
    at: int


def tokens_of(text: str) -> Iterator[Token]:
    """A variable with a bar is a BARRED token, whose text is the name without it."""
    naming = _NAMING.match(text)
    for found in _TOKEN.finditer(text, naming.end() if naming else 0):
        kind = found.lastgroup or "OTHER"
        if kind in ("NAME", "BARRED"):
            yield _variable(
                kind, re.sub(r"[\\{} ]", "", found[kind]).replace(",", "_"), found.start()
            )
        elif kind != "SKIP":
            yield Token(kind, found[0], found.start())


def _variable(kind: str, name: str, at: int) -> Token:
    letters = unicodedata.normalize("NFD", name)
    plain = unicodedata.normalize("NFC", re.sub(f"[{_BARS}]", "", letters))
    if plain == unicodedata.normalize("NFC", name):
        return Token(kind, plain, at)
    if kind == "BARRED" or re.search(rf"[^\W\d_₀-₉](?![{_MARKS}]*[{_BARS}])", letters):
        raise InstanceError(
            f"character {at + 1}: {quoted(name)} may be a name of its own, or the negation of {quoted(plain)}. "
            f"Write it without the bar, as a name or after ~."
        )
    return Token("BARRED", plain, at)
