"""This module holds what is collected while a lecture, and one slide of it, is rendered."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from markdown_it.token import Token

from cliquesched.slides.images import Images
from cliquesched.slides.macros import Formulas
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.source import Source


class Passage(NamedTuple):
    """A passage is a run of parsed blocks, with the source that their placeholders refer to."""

    source: Source
    tokens: list[Token]


@dataclass
class LectureState:
    """This is what all slides of a lecture have in common."""

    images: Images
    formulas: Formulas
    # A list whose marker is one of these characters shows its items one at a time.
    incremental_markers: str = ""
    # The Markdown parser keeps the named links and the footnotes here.
    environment: dict[str, Any] = field(default_factory=dict)
    footnote_by_label: dict[str, Passage] = field(default_factory=dict)
    has_unknown_reference: bool = False

    def parse(self, source: Source) -> list[Token]:
        """Parse a source, and record the footnotes that it defines."""
        tokens = source.parse(self.environment)
        starts = []
        for position, token in enumerate(tokens):
            if token.type == "footnote_reference_open":
                starts.append(position)
            elif token.type == "footnote_reference_close":
                start = starts.pop()
                passage = Passage(source, tokens[start + 1 : position])
                self.footnote_by_label.setdefault(tokens[start].meta["label"], passage)
        return tokens

    def is_footnote_used(self, label: str) -> bool:
        is_used: bool = self.environment["footnotes"]["refs"][f":{label}"] >= 0
        return is_used


@dataclass
class SlideState:
    """This is what the text of one slide yields beside its HTML."""

    # The first link into the app becomes the slide's picture, while this is set.
    accepts_picture: bool = False
    link: str | None = None
    link_line: int = 0
    fragments: int = 0
    fragments_before_picture: int = 0
    # Each note is either Markdown with the line where it starts, or a parsed passage.
    notes: list[tuple[str, int] | Passage] = field(default_factory=list)
    # The footnotes are in the order of their numbers, and keyed by the parser's ID for them.
    footnotes: dict[int, Passage] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    unread_markup_by_line: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
