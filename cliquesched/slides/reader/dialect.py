"""This module decides which headings and rules of a lecture start a slide.

Marp, remark and Slidev divide only at rules. Pandoc divides at rules and at every heading up to its
*slide level*, which is the highest level of heading that is directly followed by content. A lecture
in our own form is Pandoc's with slide level 2, and that is assumed unless the file shows otherwise.
"""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from cliquesched.slides.reader.blocks import Block, Role
from cliquesched.slides.reader.front_matter import FrontMatter
from cliquesched.slides.reader.placeholders import Kind
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.source import Source
from cliquesched.slides.reader.speaker_notes import is_remark_or_slidev

DEFAULT_SLIDE_LEVEL = 2
# Quarto and R Markdown put the slide level under `format: revealjs:` or `output: beamer:`.
_MAX_SETTING_DEPTH = 2


class Dialect(NamedTuple):
    """A dialect says where slides start."""

    # Headings of this level or a higher one start a slide. With 0, only rules do.
    slide_level: int = DEFAULT_SLIDE_LEVEL
    # If this is set, `***` and `___` divide as `---` does.
    divides_at_any_rule: bool = False
    problems: tuple[Problem, ...] = ()


def _find_level_setting(settings: Any, names: Sequence[str], depth: int = 0) -> int | None:
    if not isinstance(settings, dict) or depth > _MAX_SETTING_DEPTH:
        return None
    for name, value in settings.items():
        if name in names and isinstance(value, str) and re.fullmatch("[0-6]", value):
            return int(value)
        if (nested := _find_level_setting(value, names, depth + 1)) is not None:
            return nested
    return None


def _stated_slide_level(front_matter: FrontMatter) -> int | None:
    return _find_level_setting(front_matter.settings, ("slide-level", "slide_level"))


def is_declared(front_matter: FrontMatter) -> bool:
    """Return whether the file says that it is written for Marp or for Pandoc."""
    return (
        front_matter.is_on("marp")
        or front_matter.is_title_block
        or _stated_slide_level(front_matter) is not None
    )


def _marp_dialect(front_matter: FrontMatter, source: Source, blocks: Sequence[Block]) -> Dialect:
    level = _find_level_setting(front_matter.settings, ("headingDivider",))
    for piece in source.pieces:
        if piece.kind is Kind.IGNORED and (
            directive := re.search(r"headingDivider *: *([1-6])", piece.content)
        ):
            level = int(directive[1])
    if level is not None:
        return Dialect(level, divides_at_any_rule=True)
    has_rule = any(block.role is Role.RULE for block in blocks)
    if has_rule or sum(block.level == DEFAULT_SLIDE_LEVEL for block in blocks) < 2:
        return Dialect(0, divides_at_any_rule=True)
    text = (
        'Marp divides slides only at "---", and this lecture has none, so each "##" was taken to '
        "start a slide. "
        'Add "headingDivider: 2" to the front matter to confirm that.'
    )
    return Dialect(problems=(Problem(1, text, is_private=True),))


def _guess_dialect(front_matter: FrontMatter, blocks: Sequence[Block]) -> Dialect:
    """Choose the slide level of a file that does not say what it is written for."""
    shown = [block for block in blocks if block.role is not Role.INVISIBLE]
    headings = [block for block in shown if block.role is Role.HEADING]
    if headings and headings[0].level == 1 and not front_matter.title:
        # This is the lecture's title, which may have text under it at any slide level.
        headings.pop(0)
    lines_with_content = {block.line for block in _headings_with_content(shown)}
    with_content = [heading for heading in headings if heading.line in lines_with_content]
    level = min((heading.level for heading in with_content), default=DEFAULT_SLIDE_LEVEL)
    levels = [heading.level for heading in headings]
    has_rule = any(block.role is Role.RULE for block in shown)
    if level == DEFAULT_SLIDE_LEVEL or has_rule:
        return Dialect()

    if level > DEFAULT_SLIDE_LEVEL:
        # One "###" under each "##" is a subtitle, and not a slide.
        has_siblings = (level, level) in pairwise(levels)
        return Dialect(level) if has_siblings or DEFAULT_SLIDE_LEVEL not in levels else Dialect()
    if DEFAULT_SLIDE_LEVEL not in levels:
        return Dialect(1)

    # Headings of both levels have content. In Pandoc only "#" would start a slide, and in our own
    # form "##" does too. A file for Pandoc has its title in the front matter, and no picture of
    # ours.
    has_picture = any(block.role is Role.PICTURE for block in shown)
    sections = [heading for heading in headings if heading.level == 1]
    is_pandoc = (
        levels[0] == 1
        and len(sections) > 1
        and all(section.line in lines_with_content for section in sections)
    )
    if not front_matter.title or has_picture or not is_pandoc:
        return Dialect()
    text = (
        'Every "#" has text directly under it, so only "#" was taken to start a slide, as in '
        'Pandoc. Add "slide-level: 1" to the front matter to confirm that, or "slide-level: 2" to '
        'start a slide at each "##".'
    )
    return Dialect(1, problems=(Problem(sections[0].line, text, is_private=True),))


def _headings_with_content(shown: Sequence[Block]) -> list[Block]:
    return [
        block
        for block, following in pairwise(shown)
        if block.role is Role.HEADING and following.role in (Role.CONTENT, Role.PICTURE)
    ]


def detect_dialect(front_matter: FrontMatter, source: Source, blocks: Sequence[Block]) -> Dialect:
    """Return the dialect that the front matter states, or else the one that the headings show."""
    if front_matter.is_on("marp"):
        return _marp_dialect(front_matter, source, blocks)
    if (level := _stated_slide_level(front_matter)) is not None:
        return Dialect(level, divides_at_any_rule=True)
    if front_matter.is_title_block:
        shown = [block for block in blocks if block.role is not Role.INVISIBLE]
        level = min(
            (heading.level for heading in _headings_with_content(shown)),
            default=DEFAULT_SLIDE_LEVEL,
        )
        return Dialect(level, divides_at_any_rule=True)
    if is_remark_or_slidev(source.pieces) and any(block.role is Role.RULE for block in blocks):
        return Dialect(0)
    return _guess_dialect(front_matter, blocks)
