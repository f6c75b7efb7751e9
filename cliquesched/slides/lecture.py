"""This module reads a lecture's Markdown file as slides.

docs/formats.md describes the format, and the package `reader` has the steps.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from markdown_it.token import Token

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.slides.images import Images
from cliquesched.slides.macros import Formulas
from cliquesched.slides.reader.blocks import Block, group_into_blocks, settle_underlines
from cliquesched.slides.reader.dialect import detect_dialect, is_declared
from cliquesched.slides.reader.division import Part, divide
from cliquesched.slides.reader.front_matter import FrontMatter, read_front_matter
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.rendering import SlideRenderer
from cliquesched.slides.reader.slide_state import LectureState, Passage
from cliquesched.slides.reader.source import Source

MAX_CHARACTERS = 1_000_000
MAX_CHARACTERS_WITH_IMAGES = 4_000_000
MAX_SLIDES = 200
# A list of lectures looks for each title in so many characters, and so is quick whatever they hold.
TITLE_CHARACTERS = 600

_IMAGE_DATA = re.compile(r"data:image/[\w+]+;base64,[\w+/=]*")
_SETTINGS_ON_TITLE_SLIDE = ("subtitle", "author", "institute", "date")


@dataclass(frozen=True)
class Slide:
    """A slide has its text as HTML, and at most one picture, which is given by a link
    into the app.
    """

    title: str
    title_html: str
    html: str
    # This is the line of the file on which the slide starts.
    line: int = 1
    notes: str = ""
    # The link has no host, and starts with the page's name.
    link: str | None = None
    link_line: int = 0
    # A fragment is a part of the text that appears on a click of its own.
    fragments: int = 0
    fragments_before_picture: int = 0
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Lecture:
    """A lecture is an opening, which has the title and whatever stands before slide 1,
    and slides.
    """

    opening: Slide
    # Without a title slide, the opening's text is shown at the top of slide 1.
    has_title_slide: bool
    slides: tuple[Slide, ...]

    @property
    def title(self) -> str:
        return self.opening.title

    @property
    def numbered(self) -> dict[int, Slide]:
        """Return the slides by number.

        A title slide is number 0, so that it moves no other's address.
        """
        opening = self.opening
        if self.has_title_slide:
            return dict(enumerate([opening, *self.slides]))
        first, *others = self.slides
        first = replace(
            first,
            html=opening.html + first.html,
            notes=opening.notes + first.notes,
            fragments=opening.fragments + first.fragments,
            problems=opening.problems + first.problems,
        )
        return dict(enumerate([first, *others], start=1))

    def without_notes(self) -> "Lecture":
        slides = tuple(replace(slide, notes="") for slide in self.slides)
        return replace(self, opening=replace(self.opening, notes=""), slides=slides)


def _render_part(
    renderer: SlideRenderer, source: Source, part: Part, has_picture: bool, preface: str = ""
) -> Slide:
    """Render a slide or the opening. `preface` is HTML that goes above its text."""
    title = title_html = ""
    if part.heading:
        words = part.heading.tokens[1]
        title = source.plain_text(words)
        title_html = renderer.render(Passage(source, [words])).strip()
    state = renderer.state
    state.accepts_picture = has_picture
    tokens = [token for block in part.blocks for token in block.tokens]
    body = renderer.render(Passage(source, tokens))
    footnotes = renderer.render_footnotes()
    notes = renderer.render_notes()
    return Slide(
        title=title,
        title_html=title_html,
        html=preface + body + footnotes,
        line=part.line,
        notes=notes,
        link=state.link,
        link_line=state.link_line,
        fragments=state.fragments,
        fragments_before_picture=state.fragments_before_picture,
        problems=tuple(renderer.problems()),
    )


def _render_opening(
    state: LectureState, source: Source, part: Part, front_matter: FrontMatter, fallback_title: str
) -> Slide:
    """Render the opening with the title, author and date of the front matter."""
    renderer = SlideRenderer(state)
    # This setting is read only for the macros that it defines, so what it would show does not
    # matter.
    renderer.render_text("\n\n".join(front_matter.texts("header-includes")), 1)
    renderer.state.unread_markup_by_line.clear()

    details = [
        ", ".join(texts) for name in _SETTINGS_ON_TITLE_SLIDE if (texts := front_matter.texts(name))
    ]
    preface = "".join(f"<p>{renderer.render_words(detail, 1)}</p>" for detail in details)
    stated_title_html = (
        "" if part.heading else renderer.render_words(front_matter.title or fallback_title, 1)
    )
    opening = _render_part(renderer, source, part, has_picture=False, preface=preface)
    return replace(
        opening,
        title=front_matter.title or opening.title or fallback_title,
        title_html=opening.title_html or stated_title_html,
    )


def _with_problems(slides: Sequence[Slide], problems: Sequence[Problem]) -> list[Slide]:
    """Attach each problem to the last slide that starts on or before its line."""
    by_position = [list(slide.problems) for slide in slides]
    for problem in problems:
        position = max(at for at, slide in enumerate(slides) if slide.line <= problem.line)
        by_position[position].append(problem)
    return [
        replace(slide, problems=tuple(own)) for slide, own in zip(slides, by_position, strict=True)
    ]


def _heading_title(source: Source, blocks: Sequence[Block]) -> str:
    """Return the words of the first heading if it has one `#`, and otherwise nothing."""
    heading = next((block for block in blocks if block.level), None)
    return source.plain_text(heading.tokens[1]) if heading and heading.level == 1 else ""


def _check_length_of_links(tokens: Sequence[Token]) -> None:
    """Refuse a lecture that uses one long, named link so often that it would fill the memory."""
    length = sum(
        len(str(child.attrs.get("href", ""))) for token in tokens for child in token.children or ()
    )
    limits.require_at_most(
        length, 3 * MAX_CHARACTERS, "characters in the lecture's links, with each use counted"
    )


def _incremental_markers(front_matter: FrontMatter) -> str:
    if front_matter.is_on("incremental"):
        return "-+*.)"
    return "*)" if front_matter.is_on("marp") else ""


def _read_once(
    front_matter: FrontMatter, fallback_title: str, folder: Path | None, labels: Mapping[str, str]
) -> tuple[Lecture, LectureState]:
    state = LectureState(Images(folder), Formulas(labels), _incremental_markers(front_matter))
    source = Source(front_matter.body)
    tokens = state.parse(source)
    _check_length_of_links(tokens)
    blocks, underline_problems = settle_underlines(
        source, group_into_blocks(source, tokens), is_declared(front_matter)
    )
    dialect = detect_dialect(front_matter, source, blocks)
    division = divide(source, blocks, dialect, front_matter.title)
    if not division.slides:
        raise InstanceError(
            'The lecture has no slide. Each starts with a line such as "## Its title", or after a '
            'line "---". '
            "Beamer's frames are not read. "
            'In the app, "Add to lecture" makes one from the picture on any other page.'
        )
    limits.require_at_most(len(division.slides), MAX_SLIDES, "slides")

    if division.slides[0].line == 1:
        # The opening became an ordinary slide, but its heading still names the lecture.
        fallback_title = _heading_title(source, blocks) or fallback_title
    slides = [_render_opening(state, source, division.opening, front_matter, fallback_title)]
    for part in division.slides:
        slide = _render_part(SlideRenderer(state), source, part, has_picture=True)
        slides.append(replace(slide, title=slide.title or "Untitled"))
    problems = [
        *front_matter.problems,
        *source.problems,
        *underline_problems,
        *dialect.problems,
        *division.problems,
    ]
    opening, *others = _with_problems(slides, problems)
    has_details = any(front_matter.texts(name) for name in ("title", *_SETTINGS_ON_TITLE_SLIDE))
    return Lecture(opening, has_details or division.is_opening_a_slide, tuple(others)), state


def read_lecture(
    markdown: str, fallback_title: str = "Lecture", folder: Path | None = None
) -> Lecture:
    """Read a lecture, whose images are looked for in `folder`.

    What cannot be understood becomes a problem of its slide. An `InstanceError` means that the
    lecture has no slide or exceeds a limit.
    """
    limits.require_at_most(
        len(markdown), MAX_CHARACTERS_WITH_IMAGES, "characters in the lecture with its images"
    )
    limits.require_at_most(
        len(_IMAGE_DATA.sub("", markdown)), MAX_CHARACTERS, "characters in the lecture"
    )
    front_matter = read_front_matter(re.sub(r"\r\n?", "\n", markdown))
    lecture, state = _read_once(front_matter, fallback_title, folder, labels={})
    if state.formulas.labels and (
        state.has_unknown_reference or state.formulas.has_unknown_reference
    ):
        # As in LaTeX, a second reading resolves the references to later equations.
        lecture, _ = _read_once(front_matter, fallback_title, folder, state.formulas.labels)
    return lecture


def read_lecture_bytes(
    raw: bytes, fallback_title: str = "Lecture", folder: Path | None = None
) -> Lecture:
    """Read a lecture from UTF-8, which is the form in which `capped` passes a file."""
    return read_lecture(raw.decode(), fallback_title, folder)


def title_of(markdown: str) -> str:
    """Return the title of a lecture, from the beginning of its file alone."""
    front_matter = read_front_matter(markdown[:TITLE_CHARACTERS].replace("\r\n", "\n"))
    source = Source(front_matter.body)
    blocks = group_into_blocks(source, source.parse({}))
    return front_matter.title or _heading_title(source, blocks) or "Lecture"
