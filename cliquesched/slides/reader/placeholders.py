"""This module replaces parts of a lecture's text by placeholders, and keeps track of line numbers.

A placeholder is the number of a `Piece` between two characters that Unicode reserves for a
program's own use. Markdown treats it as an ordinary word. So no table can cut a formula at its
vertical bars, and no heading inside a comment starts a slide.
"""

import re
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from cliquesched.model import limits
from cliquesched.slides.reader.containers import Container
from cliquesched.slides.reader.problems import Problem

MAX_PIECES = 20_000
PLACEHOLDER = re.compile("\ufdd0(\\d+)\ufdd1")


class Kind(Enum):
    """The kind of a piece says what its `content` is, and how it is rendered."""

    # The content is LaTeX.
    INLINE_FORMULA = auto()
    DISPLAY_FORMULA = auto()
    # The content is Markdown for the speaker. A comment is a note unless it is part of code.
    NOTE = auto()
    COMMENT = auto()
    # Everything from here to the end of the slide is for the speaker.
    NOTES_START = auto()
    # These stand in a paragraph of their own, and structure the slide.
    OPEN = auto()
    ITEM = auto()
    CLOSE = auto()
    PAUSE = auto()
    # These stand among the words. The content of a style is a key of
    # `inline_rendering.INLINE_STYLES`.
    INLINE_PAUSE = auto()
    STYLE_START = auto()
    STYLE_END = auto()
    LINE_BREAK = auto()
    TEXT = auto()
    # The content is a label. An equation's number is shown in parentheses.
    REFERENCE = auto()
    EQUATION_REFERENCE = auto()
    # The block that holds this piece appears on a click of its own.
    FRAGMENT = auto()
    # Nothing is shown for a setting of another program, or for a command that only adds space.
    IGNORED = auto()
    # These are the settings of one slide in remark or Slidev, which are not shown either.
    SETTINGS = auto()


class Piece(NamedTuple):
    """A piece is what one placeholder stands for."""

    kind: Kind
    content: str
    # This is the text as the author typed it, and these are its first and last line in the file.
    typed: str
    line: int
    last_line: int
    container: Container | None = None


class Rewriter:
    """A rewriter goes through a text once, from left to right, and copies or replaces each part.

    `lines[i]` is the line of the lecture's file on which line `i` of `text` starts. The rewritten
    text gets such a list too. New pieces and problems are appended to the lists that were given.
    """

    def __init__(
        self, text: str, lines: Sequence[int], pieces: list[Piece], problems: list[Problem]
    ) -> None:
        self.text = text
        self.pieces = pieces
        self.position = 0
        self._problems = problems
        self._lines = lines
        self._row = 0
        self._new_parts: list[str] = []
        self._new_lines = [lines[0]]

    @property
    def line(self) -> int:
        return self._lines[self._row]

    def line_at(self, position: int) -> int:
        """Return the file's line of a position that has not been passed yet."""
        return self._lines[self._row + self.text.count("\n", self.position, position)]

    def warn(self, text: str, is_private: bool = True) -> None:
        self._problems.append(Problem(self.line, text, is_private))

    def keep_until(self, end: int) -> None:
        part = self.text[self.position : end]
        next_row = self._row + part.count("\n")
        self._new_parts.append(part)
        self._new_lines += self._lines[self._row + 1 : next_row + 1]
        self._row = next_row
        self.position = end

    def replace_until(self, end: int, replacement: str) -> None:
        first_line = self.line
        self._row += self.text.count("\n", self.position, end)
        self._new_parts.append(replacement)
        if line_count := replacement.count("\n"):
            self._new_lines += [first_line] * (line_count - 1) + [self.line]
        self.position = end

    def placeholder(
        self, kind: Kind, end: int, content: str = "", container: Container | None = None
    ) -> str:
        """Record the text from here to `end` as a piece, and return its placeholder."""
        limits.require_at_most(len(self.pieces) + 1, MAX_PIECES, "formulas, notes and commands")
        typed = self.text[self.position : end]
        self.pieces.append(Piece(kind, content, typed, self.line, self.line_at(end), container))
        return f"\ufdd0{len(self.pieces) - 1}\ufdd1"

    def replace_inline(self, kind: Kind, end: int, content: str = "") -> None:
        self.replace_until(end, self.placeholder(kind, end, content))

    def replace_by_paragraph(
        self, kind: Kind, end: int, content: str = "", container: Container | None = None
    ) -> None:
        self.replace_until(end, f"\n\n{self.placeholder(kind, end, content, container)}\n\n")

    def finish(self) -> tuple[str, list[int]]:
        """Copy the rest, and return the rewritten text with its line numbers."""
        self.keep_until(len(self.text))
        return "".join(self._new_parts), self._new_lines
