"""This module groups a lecture's tokens into top-level blocks, and settles what `---` means.

Formulas and notes have been replaced by placeholders, each of which stands for a `Piece`.

In CommonMark, `---` directly under a line of text makes that line a heading. In reveal.js and
remark it divides two slides. The file usually shows which is meant, and otherwise there is a
warning.
"""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from markdown_it.token import Token

from cliquesched.slides.macros import DEFINERS
from cliquesched.slides.reader.links import starts_with_picture
from cliquesched.slides.reader.placeholders import PLACEHOLDER, Kind, Piece
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.source import Source

_INVISIBLE_KINDS = (Kind.NOTE, Kind.COMMENT, Kind.IGNORED, Kind.SETTINGS)
_MAX_TITLE_LENGTH = 80


class Role(Enum):
    """The role of a block is what matters about it for dividing slides."""

    HEADING = auto()
    RULE = auto()
    CONTENT = auto()
    # This is a paragraph that starts with a link into the app.
    PICTURE = auto()
    # Everything from here to the end of the slide is for the speaker.
    NOTES_START = auto()
    # This holds only notes, settings and definitions.
    INVISIBLE = auto()


class Block(NamedTuple):
    """A block is a paragraph, heading, list or the like that stands inside no other one."""

    role: Role
    tokens: list[Token]
    line: int
    # This is a heading's number of `#`, and 0 for other blocks.
    level: int = 0


def _is_invisible(piece: Piece) -> bool:
    is_definition = piece.kind is Kind.DISPLAY_FORMULA and re.match(
        rf"\s*\\{DEFINERS}", piece.content
    )
    return piece.kind in _INVISIBLE_KINDS or bool(is_definition)


def _make_block(source: Source, tokens: list[Token]) -> Block:
    first = tokens[0]
    line = source.line_of(first)
    role = Role.CONTENT
    if first.type == "heading_open" and not any(line in span for span in source.container_lines):
        return Block(Role.HEADING, tokens, line, level=int(first.tag[1]))
    if first.type == "hr":
        role = Role.RULE
    elif first.type == "footnote_reference_open":
        role = Role.INVISIBLE
    elif first.type == "paragraph_open":
        pieces = source.only_pieces(tokens[1].content)
        if pieces and pieces[0].kind is Kind.NOTES_START:
            role = Role.NOTES_START
        elif pieces and all(map(_is_invisible, pieces)):
            role = Role.INVISIBLE
        elif starts_with_picture(tokens[1]):
            role = Role.PICTURE
    return Block(role, tokens, line)


def group_into_blocks(source: Source, tokens: Sequence[Token]) -> list[Block]:
    blocks = []
    start = depth = 0
    for position, token in enumerate(tokens):
        depth += token.nesting
        if depth == 0:
            blocks.append(_make_block(source, list(tokens[start : position + 1])))
            start = position + 1
    return blocks


def _split_at_underline(source: Source, heading: Block, underline_row: int) -> Iterator[Block]:
    """Yield an underlined heading as a paragraph and a rule."""
    opener, inline, closer = heading.tokens
    paragraph = [
        opener.copy(type="paragraph_open", tag="p"),
        inline,
        closer.copy(type="paragraph_close", tag="p"),
    ]
    yield _make_block(source, paragraph)
    yield _make_block(
        source,
        [Token("hr", "hr", 0, map=[underline_row, underline_row + 1], markup="---", block=True)],
    )


def _looks_like_title(text: str) -> bool:
    words = PLACEHOLDER.sub("", text).strip()
    return (
        "\n" not in words
        and len(words) <= _MAX_TITLE_LENGTH
        and not words.endswith((*".,;:。", ")."))
    )


def settle_underlines(
    source: Source, blocks: Sequence[Block], is_commonmark: bool
) -> tuple[list[Block], list[Problem]]:
    """Decide for each `---` directly under text whether it makes a heading or divides slides.

    `is_commonmark` says that the file declares a dialect, Marp or Pandoc, in which it is a heading.
    """
    rows = source.text.split("\n")
    settled: list[Block] = []
    problems = []
    is_in_notes = False
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        opener = block.tokens[0]
        if opener.type != "heading_open" or opener.markup != "-" or not opener.map:
            settled.append(block)
            # The dialect is not known yet, so notes are taken to end at "---" or "##", as by
            # default.
            is_in_notes = block.role is Role.NOTES_START or (
                is_in_notes and block.role is not Role.RULE and block.level != 2
            )
            continue

        underline_row = opener.map[1] - 1
        text = block.tokens[1].content
        is_short = rows[underline_row].strip() == "---"
        is_title = _looks_like_title(text)
        last_pieces = source.only_pieces(text.rpartition("\n")[2]) or []
        ends_in_block = bool(last_pieces) and all(
            piece.kind is not Kind.INLINE_FORMULA for piece in last_pieces
        )
        precedes_heading = following is not None and following.tokens[0].markup.startswith("#")
        is_first_line_of_notes = bool(settled) and settled[-1].role is Role.NOTES_START

        if ends_in_block or is_first_line_of_notes or starts_with_picture(block.tokens[1]):
            divides, is_certain = True, True
        elif is_title and not is_short:
            divides, is_certain = False, True
        elif is_in_notes:
            # As a heading, the last words of a note would be published.
            divides, is_certain = True, precedes_heading or not is_title
        elif is_commonmark:
            divides, is_certain = False, is_title
        elif precedes_heading:
            divides, is_certain = True, True
        else:
            divides, is_certain = not is_title, False

        if divides:
            settled += _split_at_underline(source, block, underline_row)
        else:
            settled.append(block)
        if not is_certain:
            problems.append(
                Problem(source.lines[underline_row], _describe_guess(divides), is_private=True)
            )
        is_in_notes = False
    return settled, problems


def _describe_guess(divides: bool) -> str:
    if divides:
        return (
            'A line "---" directly under text was taken to start a new slide. Put a blank line '
            "above it to confirm "
            'that, or write "## " before the text to make it a heading.'
        )
    return (
        'A line "---" directly under text was taken to make that text a heading. Write "## " '
        "before the text instead "
        "to confirm that, or put a blank line between the two to start a new slide."
    )
