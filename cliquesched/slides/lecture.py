"""A lecture's Markdown file as slides. docs/formats.md describes it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from markdown_it.token import Token

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.slides.images import Images
from cliquesched.slides.macros import DEFINERS
from cliquesched.slides.slide_text import MARKDOWN, Shared, SlideText, pieces_alone, plain_text
from cliquesched.slides.source import Problem, Source, front_matter

MOST_CHARACTERS, MOST_WITH_IMAGES, MOST_SLIDES, TITLE_CHARACTERS = 1_000_000, 4_000_000, 200, 600
_IMAGE_DATA = re.compile(r"data:image/[\w+]+;base64,[\w+/=]*")
_ON_TITLE_SLIDE = ("subtitle", "author", "institute", "date")


@dataclass(frozen=True)
class Slide:
    title: str
    title_html: str
    html: str
    # Where it starts in the file.
    line: int = 1
    notes: str = ""
    # From the page's name on, without a host.
    link: str | None = None
    link_line: int = 0
    fragments: int = 0
    fragments_before_picture: int = 0
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class Lecture:
    # What stands before slide 1. Without a slide of its own, its text goes on that one.
    opening: Slide
    has_title_slide: bool
    slides: tuple[Slide, ...]

    @property
    def title(self) -> str:
        return self.opening.title

    @property
    def numbered(self) -> dict[int, Slide]:
        """All that are shown. The title slide is number 0, so that it moves no other's address."""
        opening, first = self.opening, self.slides[0]
        if self.has_title_slide:
            return dict(enumerate([opening, *self.slides]))
        first = replace(
            first,
            html=opening.html + first.html,
            notes=opening.notes + first.notes,
            fragments=opening.fragments + first.fragments,
            problems=opening.problems + first.problems,
        )
        return dict(enumerate([first, *self.slides[1:]], start=1))

    def without_notes(self) -> "Lecture":
        opening, *slides = (replace(slide, notes="") for slide in (self.opening, *self.slides))
        return replace(self, opening=opening, slides=tuple(slides))


def _texts(setting: Any) -> list[str]:
    """A value of the front matter, which may be a list, and for authors a list of their details."""
    values = (
        one.get("name") if isinstance(one, dict) else one
        for one in (setting if isinstance(setting, list) else [setting])
    )
    return [value for value in values if isinstance(value, str) and value]


def _is_top(token: Token, kind: str) -> bool:
    return token.type == kind and token.level == 0


def _first_shown(source: Source, tokens: Sequence[Token]) -> int | None:
    """The index of the first block that has more than comments and definitions."""
    for at in range(0, len(tokens), 3):
        pieces = pieces_alone(source, tokens[at + 1]) if tokens[at].type == "paragraph_open" else None
        if pieces is None or any(
            one.kind not in ("note", "nothing") and not re.match(rf"\s*\\{DEFINERS}", one.content) for one in pieces
        ):
            return at
    return None


def _parts(source: Source, tokens: Sequence[Token]) -> list[list[Token]]:
    """The opening, and then each slide. `##` starts one and so does `---`, but the two together start only one."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        is_rule = _is_top(token, "hr") and token.markup.startswith("-")
        is_after_rule = parts[-1][:1] and parts[-1][0].type == "hr" and len(parts) > 1
        if (is_rule or (_is_top(token, "heading_open") and token.tag == "h2")) and not (
            is_after_rule and _first_shown(source, parts[-1][1:]) is None
        ):
            parts.append([token])
        elif not is_rule:
            parts[-1].append(token)
    if len(parts) > 1 and parts[-1][0].type == "hr" and _first_shown(source, parts[-1][1:]) is None:
        parts[-2:] = [parts[-2] + parts[-1][1:]]
    return parts


def _slide(shared: Shared, source: Source, tokens: list[Token], is_opening: bool = False) -> Slide:
    """A heading at its top is its title. The opening's is its first heading, if that has one `#`."""
    line = source.lines[tokens[0].map[0]] if tokens and tokens[0].map else 1
    tokens = tokens[1:] if tokens and tokens[0].type == "hr" and not is_opening else tokens
    headings = [at for at, token in enumerate(tokens) if _is_top(token, "heading_open")][:1]
    at = next(
        (at for at in headings if (tokens[at].tag == "h1" if is_opening else at == _first_shown(source, tokens))), None
    )
    title, heading = ("", []) if at is None else (plain_text(source, tokens[at + 1]), [tokens[at + 1]])
    before, after = ([], tokens) if at is None else (tokens[:at], tokens[at + 3 :])
    parts = [
        SlideText(shared, source, one, has_picture=one is after and not is_opening) for one in (before, heading, after)
    ]
    body = parts[2]
    return Slide(
        title=title,
        title_html=parts[1].html.strip(),
        html=parts[0].html + body.html,
        line=line,
        notes="".join(part.notes for part in parts),
        link=body.link,
        link_line=body.link_line,
        fragments=parts[0].fragments + body.fragments,
        fragments_before_picture=body.fragments_before_picture,
        problems=tuple(problem for part in parts for problem in part.problems),
    )


def _with_front_matter(shared: Shared, opening: Slide, settings: dict[str, Any], fallback_title: str) -> Slide:
    typed = " ".join(_texts(settings.get("title")))
    lines = [", ".join(texts) for name in _ON_TITLE_SLIDE if (texts := _texts(settings.get(name)))]
    title, *details = (SlideText.of(shared, text, 1, is_inline=True) for text in [typed or fallback_title, *lines])
    if typed or not opening.title:
        opening = replace(opening, title=typed or fallback_title, title_html=title.html)
    problems = (*(problem for text in (title, *details) for problem in text.problems), *opening.problems)
    return replace(
        opening, line=1, html="".join(f"<p>{one.html}</p>" for one in details) + opening.html, problems=problems
    )


def title_of(markdown: str) -> str:
    """From the file's beginning alone, so that listing many lectures is quick whatever they hold."""
    settings, rest, _ = front_matter(markdown[:TITLE_CHARACTERS].replace("\r\n", "\n"))
    source = Source(rest)
    tokens = MARKDOWN.parse(source.text)
    headings = [at for at, token in enumerate(tokens) if _is_top(token, "heading_open")][:1]
    own = [plain_text(source, tokens[at + 1]) for at in headings if tokens[at].tag == "h1"]
    return " ".join(_texts(settings.get("title")) or own) or "Lecture"


def read_lecture(markdown: str, fallback_title: str = "Lecture", folder: Path | None = None) -> Lecture:
    """Images are looked for in `folder`."""
    limits.require_at_most(len(markdown), MOST_WITH_IMAGES, "characters in the lecture with its images")
    limits.require_at_most(len(_IMAGE_DATA.sub("", markdown)), MOST_CHARACTERS, "characters in the lecture")
    settings, rest, problems = front_matter(re.sub(r"\r\n?", "\n", markdown))
    is_on = {name: settings.get(name) == "true" for name in ("incremental", "marp")}
    source, shared = Source(rest), Shared(Images(folder), "-+*.)" if is_on["incremental"] else "*)" * is_on["marp"])
    problems += SlideText.of(shared, "\n\n".join(_texts(settings.get("header-includes"))), 1).problems
    tokens = MARKDOWN.parse(source.text, shared.environment)
    expanded = sum(len(str(child.attrs.get("href", ""))) for token in tokens for child in token.children or ())
    limits.require_at_most(expanded, 3 * MOST_CHARACTERS, "characters in the lecture's links, with each use counted")
    first, *parts = _parts(source, tokens)
    is_ruled_off = bool(parts) and parts[0][0].type == "hr" and _first_shown(source, first) is not None
    has_title = any(_is_top(token, "heading_open") and token.tag == "h1" for token in first)
    if is_ruled_off and not has_title:
        first, parts = [], [first, *parts]
    if not parts:
        raise InstanceError(
            'The lecture has no slide. Each starts with a line such as "## Its title", or after a line "---". '
            "In the app, Add to lecture makes one from any other page's view."
        )
    limits.require_at_most(len(parts), MOST_SLIDES, "slides")
    opening = _with_front_matter(shared, _slide(shared, source, first, is_opening=True), settings, fallback_title)
    slides = [opening, *(_slide(shared, source, part) for part in parts)]
    for problem in [*problems, *source.problems]:
        at = max(at for at, slide in enumerate(slides) if slide.line <= problem.line)
        slides[at] = replace(slides[at], problems=(*slides[at].problems, problem))
    is_named = any(_texts(settings.get(name)) for name in ("title", *_ON_TITLE_SLIDE))
    named = (replace(slide, title=slide.title or "Untitled") for slide in slides[1:])
    return Lecture(slides[0], is_named or (is_ruled_off and bool(opening.html)), tuple(named))


def read_lecture_bytes(raw: bytes, fallback_title: str = "Lecture", folder: Path | None = None) -> Lecture:
    """In the form that a capped process takes."""
    return read_lecture(raw.decode(), fallback_title, folder)
