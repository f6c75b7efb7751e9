"""This module prepares a text for the Markdown parser, and answers questions about its tokens."""

import re
from itertools import pairwise
from typing import Any

from markdown_it.token import Token

from cliquesched.slides.reader.extensions import extract_extensions
from cliquesched.slides.reader.markdown import MARKDOWN
from cliquesched.slides.reader.placeholders import PLACEHOLDER, Kind, Piece, Rewriter
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.speaker_notes import extract_notes

_ATTRIBUTE = r"""(?:[.#][A-Za-z][\w:.-]*|[\w-]+=(?:"[^"]*"|'[^']*'|[^\s{}"']+)|-)"""
# Pandoc's attributes, such as `{#intro .allowframebreaks}`, may be followed by comments.
_HEADING_ATTRIBUTES = re.compile(
    rf"(?<!\\)\{{:?\s*(?:{_ATTRIBUTE}\s*)++\}}(?=(?:\s|\ufdd0\d+\ufdd1)*$)"
)
_SHOWN_AS_CONTENT = (Kind.INLINE_FORMULA, Kind.DISPLAY_FORMULA, Kind.TEXT)


class Source:
    """A source is Markdown in which everything else has been replaced by placeholders.

    Line `i` of `text`, counted from 0, starts on line `lines[i]` of the lecture's file.
    """

    def __init__(self, typed: str, first_line: int = 1, may_have_notes: bool = True) -> None:
        self.pieces: list[Piece] = []
        self.problems: list[Problem] = []
        text = re.sub("[\ufdd0\ufdd1]", "\ufffd", typed)
        lines = list(range(first_line, first_line + text.count("\n") + 1))
        if may_have_notes:
            rewriter = Rewriter(text, lines, self.pieces, self.problems)
            extract_notes(rewriter)
            text, lines = rewriter.finish()
        rewriter = Rewriter(text, lines, self.pieces, self.problems)
        self.container_lines = extract_extensions(rewriter)
        self.text, self.lines = rewriter.finish()

    def parse(self, environment: dict[str, Any]) -> list[Token]:
        """Return the tokens of the text.

        `environment` collects the links and footnotes it defines.
        """
        tokens = MARKDOWN.parse(self.text, environment)
        for opener, inline in pairwise(tokens):
            if opener.type == "heading_open" and _HEADING_ATTRIBUTES.search(inline.content):
                inline.content = _HEADING_ATTRIBUTES.sub("", inline.content).strip()
                inline.children = MARKDOWN.parseInline(inline.content, environment)[0].children
        return tokens

    def line_of(self, token: Token) -> int:
        return self.lines[token.map[0] if token.map else 0]

    def pieces_in(self, text: str) -> list[Piece]:
        return [self.pieces[int(number)] for number in PLACEHOLDER.findall(text)]

    def only_pieces(self, text: str) -> list[Piece] | None:
        """Return the pieces in `text` if it has nothing else, and otherwise None."""
        return None if PLACEHOLDER.sub("", text).strip() else self.pieces_in(text)

    def plain_text(self, token: Token) -> str:
        """Return the words of a heading or an image's description, with formulas as their LaTeX."""

        def words_of(placeholder: re.Match[str]) -> str:
            piece = self.pieces[int(placeholder[1])]
            if piece.kind is Kind.LINE_BREAK:
                return " "
            return piece.content if piece.kind in _SHOWN_AS_CONTENT else ""

        words = [
            " " if child.type == "softbreak" else child.content for child in token.children or ()
        ]
        return PLACEHOLDER.sub(words_of, "".join(words)).strip()
