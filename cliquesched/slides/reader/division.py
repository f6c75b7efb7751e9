"""This module divides a lecture's blocks into its opening and its slides."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from cliquesched.slides.reader.blocks import Block, Role
from cliquesched.slides.reader.dialect import DEFAULT_SLIDE_LEVEL, Dialect
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.source import Source


@dataclass
class Part:
    """A part is the blocks of one slide, or of the opening that stands before the first slide."""

    line: int
    blocks: list[Block] = field(default_factory=list)
    follows_rule: bool = False
    heading: Block | None = None

    def has(self, *roles: Role) -> bool:
        return any(block.role in roles for block in self.blocks)

    @property
    def is_blank(self) -> bool:
        return self.heading is None and all(block.role is Role.INVISIBLE for block in self.blocks)


@dataclass
class Division:
    """A division is the opening of a lecture and its slides."""

    opening: Part
    slides: list[Part]
    # This is set if the file's own dialect would show the opening as a slide.
    is_opening_a_slide: bool
    problems: list[Problem]


class _Divider:
    def __init__(self, source: Source, dialect: Dialect, stated_title: str) -> None:
        self.source = source
        self.dialect = dialect
        self.stated_title = stated_title
        self.parts = [Part(line=1)]
        self.problems: list[Problem] = []

    def add(self, block: Block, following: Block | None) -> None:
        """Add a block to the current part, or start a new one.

        `following` is the next visible block.
        """
        current = self.parts[-1]
        is_fresh = current.follows_rule and current.is_blank
        if block.role is Role.RULE and (
            self.dialect.divides_at_any_rule or block.tokens[0].markup.startswith("-")
        ):
            if not is_fresh:
                self.parts.append(Part(block.line, follows_rule=True))
        elif block.role is not Role.HEADING:
            current.blocks.append(block)
        elif is_fresh or self._is_lecture_title(block):
            current.heading = block
        elif self._starts_slide(block, following):
            self.parts.append(Part(block.line, heading=block))
        else:
            current.blocks.append(block)

    def _is_lecture_title(self, heading: Block) -> bool:
        opening = self.parts[0]
        if (
            len(self.parts) > 1
            or heading.level != 1
            or opening.heading
            or opening.has(Role.HEADING)
        ):
            return False
        # Where headings start slides, a title in the front matter makes any other "#" a section.
        is_same_title = (
            self.source.plain_text(heading.tokens[1]).casefold() == self.stated_title.casefold()
        )
        return not self.stated_title or is_same_title or self.dialect.slide_level == 0

    def _starts_slide(self, heading: Block, following: Block | None) -> bool:
        current = self.parts[-1]
        if heading.level > self.dialect.slide_level:
            # "Add to lecture" in the app appends a "##" and a picture, to a lecture of any dialect.
            is_added = (
                heading.level == DEFAULT_SLIDE_LEVEL
                and following is not None
                and following.role is Role.PICTURE
            )
            return is_added and current.has(Role.CONTENT, Role.PICTURE)
        has_text = following is not None and following.role not in (
            Role.HEADING,
            Role.RULE,
            Role.NOTES_START,
        )
        if heading.level < self.dialect.slide_level and has_text and current.has(Role.NOTES_START):
            text = (
                "This heading and its text follow a speaker's note, and were taken to be part of "
                "it. "
                'Put a line "---" above the heading to start a slide.'
            )
            self.problems.append(Problem(heading.line, text, is_private=True))
            return False
        return True


def _as_slide(opening: Part) -> Part:
    """Return the opening as an ordinary slide, whose title is a heading at its top."""
    shown = [block for block in opening.blocks if block.role is not Role.INVISIBLE]
    if opening.heading or not shown or shown[0].role is not Role.HEADING:
        return opening
    return Part(
        opening.line, [block for block in opening.blocks if block is not shown[0]], heading=shown[0]
    )


def divide(
    source: Source, blocks: Sequence[Block], dialect: Dialect, stated_title: str
) -> Division:
    """Divide the blocks into slides. `stated_title` is the title in the front matter, if any."""
    divider = _Divider(source, dialect, stated_title)
    shown = [block for block in blocks if block.role is not Role.INVISIBLE]
    following_by_id = {id(block): following for block, following in pairwise(shown)}
    for block in blocks:
        divider.add(block, following_by_id.get(id(block)))

    parts = divider.parts
    if len(parts) > 1 and parts[-1].is_blank:
        # A rule at the very end starts no slide.
        trailing = parts.pop()
        parts[-1].blocks += trailing.blocks
    opening, *slides = parts

    is_ruled_off = dialect.slide_level == 0 or (bool(slides) and slides[0].follows_rule)
    has_sections = dialect.slide_level != DEFAULT_SLIDE_LEVEL or any(
        slide.heading and slide.heading.level == 1 for slide in slides
    )
    is_opening_a_slide = not opening.is_blank and (
        is_ruled_off or (has_sections and opening.heading is not None)
    )
    # A title slide needs a title, has no room for a picture, and cannot be the only slide.
    is_title_slide = opening.heading is not None and not opening.has(Role.PICTURE) and bool(slides)
    if is_opening_a_slide and not is_title_slide:
        return Division(Part(line=1), [_as_slide(opening), *slides], False, divider.problems)
    return Division(opening, slides, is_opening_a_slide, divider.problems)
