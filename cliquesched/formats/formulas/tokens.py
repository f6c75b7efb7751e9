"""This module splits a typed formula, in plain text, Unicode or LaTeX, into tokens."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# Error messages end with this sentence.
ACCEPTED_SIGNS = (
    r"Accepted signs: | ∨ + v or \lor \vee for or; & ∧ * ^ and \land \wedge for and; "
    r"~ ! ¬ - not \neg \lnot before a variable, a bar over it (ā, \bar{a}, \overline{a}) "
    "or a prime after it for not."
)
# These are the macron and the overline, each as a combining and as a spacing character.
_BARS = "\u0304\u0305\u00af\u203e"
_COMBINING_MARKS = "\u0300-\u036f"
_NAME_CHARACTER = rf"[\w{_COMBINING_MARKS}{_BARS}]"
_COMMAND_END = r"(?![a-zA-Z])"
_SUBSCRIPT = r"(?:_\{[\w ,]+\}|_\w+)?"
_GREEK_COMMANDS = "alpha|beta|gamma|delta|lambda|mu|xi|pi|sigma|tau|phi|varphi|psi|omega|ell"
_LAYOUT_COMMANDS = "left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber"
# The name of the group that matches is the kind of the token.
_TOKEN = re.compile(
    rf"""
    (?P<SKIP>
        \$ | \\[\[\](),;:! \\]                    # LaTeX's delimiters and spaces
        | \\(?:{_LAYOUT_COMMANDS}){_COMMAND_END}
        | \\(?:begin|end)\{{[a-z*]+\}}
        | \.(?=\s*(?:\$*|\\[\])])\s*$)            # a full stop after the formula
    )
    | (?P<OR> \|\|? | [∨⋁] | \\/ | \+ | (?i:or)\b | \\(?:lor|vee){_COMMAND_END} )
    | (?P<AND> &&? | [∧⋀·] | /\\ | \* | (?i:and)\b | \\(?:land|wedge|cdot){_COMMAND_END} )
    | (?P<NOT> [~!¬−∼-] | (?i:not)\b | \\(?:neg|lnot|sim){_COMMAND_END} )
    | (?P<CONSTANT> [⊤⊥] | \\(?:top|bot){_COMMAND_END} | (?i:true|false)\b )
    | \\(?:bar|overline){_COMMAND_END}\s*
        (?P<BARRED> (?: \{{\s*\\?\w+{_SUBSCRIPT}\s*\}} | \w ){_SUBSCRIPT} )
    | (?P<NAME>
        (?: \\(?:{_GREEK_COMMANDS}){_COMMAND_END} | [^\W_]{_NAME_CHARACTER}*?(?=_\{{) ){_SUBSCRIPT}
        | \w{_NAME_CHARACTER}*
    )
    | (?P<PRIME> ['′’] )
    | (?P<HAT> \^ )
    | (?P<OPEN> [(\[{{] )
    | (?P<CLOSE> [)\]}}] )
    | (?P<OTHER> \\[a-zA-Z]+ | \S )
    """,
    re.VERBOSE,
)
# This matches a name that is given to the whole formula, such as `F =` or `$\varphi :=`.
_DEFINITION = re.compile(
    r"\s*(?:\$+|\\\[)?\s*\\?\w+(?:\([\w ,{}]*\))?\s*(?::=|=|\\equiv|≡)(?![>=])"
)
_LETTER_WITHOUT_BAR = re.compile(rf"[^\W\d_₀-₉](?![{_COMBINING_MARKS}]*[{_BARS}])")


class Token(NamedTuple):
    """A token is a variable or a sign of a typed formula.

    Attributes:
        kind: NAME, BARRED (a variable with a bar over it), OR, AND, NOT, PRIME, HAT, CONSTANT,
            OPEN, CLOSE or OTHER.
        text: A sign as it was typed, or a variable's name without its bar and LaTeX's braces.
        position: The number of its first character in the formula, counted from 1.
    """

    kind: str
    text: str
    position: int


def tokenize(text: str) -> Iterator[Token]:
    """Yield the formula's tokens, leaving out layout commands and a leading `F =`."""
    definition = _DEFINITION.match(text)
    start = definition.end() if definition else 0
    for match in _TOKEN.finditer(text, start):
        kind = match.lastgroup or "OTHER"
        position = match.start() + 1
        if kind in ("NAME", "BARRED"):
            # For example, x_{1,2} becomes x_1_2.
            name = re.sub(r"[\\{} ]", "", match[kind]).replace(",", "_")
            yield _make_variable_token(kind, name, position)
        elif kind != "SKIP":
            yield Token(kind, match[0], position)


def _make_variable_token(kind: str, name: str, position: int) -> Token:
    """Return a variable's token, which is BARRED if all its letters have a Unicode bar.

    A name such as "rīga", in which only some letters have a bar, is refused as ambiguous.
    """
    decomposed = unicodedata.normalize("NFD", name)
    unbarred = unicodedata.normalize("NFC", re.sub(f"[{_BARS}]", "", decomposed))
    if unbarred == unicodedata.normalize("NFC", name):
        return Token(kind, unbarred, position)
    if kind == "BARRED" or _LETTER_WITHOUT_BAR.search(decomposed):
        raise InstanceError(
            f"character {position}: {quoted(name)} may be a name of its own, or the negation of "
            f"{quoted(unbarred)}. Write it without the bar, as a name or after ~."
        )
    return Token("BARRED", unbarred, position)
