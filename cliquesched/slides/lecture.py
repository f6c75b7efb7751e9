"""A lecture's Markdown file. `#` is its title and each `##` a slide, whose first link into the app is its picture.

The text becomes HTML that runs no script and fetches nothing: tags stay text, and images become their descriptions.
"""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.service.linked_instance import INSTANCE_PARAMETERS
from cliquesched.slides.mathematics import mathml
from cliquesched.teaching.page_titles import TITLES

MOST_CHARACTERS, MOST_SLIDES, TITLE_CHARACTERS = 1_000_000, 200, 600
_MARKDOWN = (
    MarkdownIt("commonmark", {"html": False})
    .enable("table")
    .use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True)
)
_ADDRESS_ALONE = re.compile(r"^(https?://\S+)[ \t]*$", re.MULTILINE)


@dataclass(frozen=True)
class Slide:
    title: str
    title_html: str
    html: str
    # From the page's name on, without a host.
    link: str | None
    problems: tuple[str, ...]


@dataclass(frozen=True)
class Lecture:
    title: str
    opening_html: str
    slides: tuple[Slide, ...]


def _link_into_app(address: str) -> str | None:
    """A link without a host is one even if it names no page, so that a misspelt one is reported."""
    try:
        parts = urlsplit(address)
        is_here = parts.hostname in (None, "localhost", "127.0.0.1")
    except ValueError:
        return None
    page = parts.path.rstrip("/").rpartition("/")[2]
    names_instance = any(name in INSTANCE_PARAMETERS for name, _ in parse_qsl(parts.query))
    if parts.scheme not in ("", "http", "https") or address.startswith("#") or page == "lectures":
        return None
    return f"{page}?{parts.query}" if page in TITLES or is_here or names_instance else None


def _as_html(markup: str) -> Token:
    return Token("html_inline", "", 0, content=markup)


class _Text:
    """The tokens of one slide."""

    def __init__(self, tokens: Sequence[Token], has_picture: bool) -> None:
        self.link: str | None = None
        self.problems: list[str] = []
        self._wants_picture, kept = has_picture, []
        for token in tokens:
            if token.type == "inline":
                token.children = self._inline(token.children or [])
            kept.append(self._typeset(token) if token.type.startswith("math") else token)
        self.html = re.sub(r"<p>\s*</p>\n", "", _MARKDOWN.renderer.render(kept, _MARKDOWN.options, {}))

    def _typeset(self, token: Token) -> Token:
        markup = mathml(token.content, is_block=token.type != "math_inline")
        if markup is None:
            self.problems.append(f"The formula {token.content.strip()[:60]} cannot be typeset.")
        return _as_html(markup or f"<code>{html.escape(token.content)}</code>")

    def _inline(self, tokens: list[Token]) -> list[Token]:
        kept: list[Token] = []
        opened_at, closing = None, ""
        for index, token in enumerate(tokens):
            address = str(token.attrs.get("href") or token.attrs.get("src") or "")
            link = _link_into_app(address) if address else None
            is_picture = link is not None and self._wants_picture and token.type == "link_open"
            if is_picture:
                self.link, self._wants_picture = link, False
            if token.type == "link_open":
                leads_out = not is_picture and address.startswith(("http://", "https://", "mailto:"))
                starts_line = index == 0 or tokens[index - 1].type == "softbreak"
                opened_at, closing = len(kept) if is_picture and starts_line else None, "</a>" if leads_out else ""
                kept.append(
                    _as_html(f'<a href="{html.escape(address)}" target="_blank" rel="noreferrer">' if leads_out else "")
                )
            elif token.type == "link_close":
                kept.append(_as_html(closing))
                # The picture's link is no part of the text if it has a line to itself.
                if opened_at is not None and (index + 1 == len(tokens) or tokens[index + 1].type == "softbreak"):
                    del kept[opened_at:]
            elif token.type == "image":
                self.problems.append("An image is left out, since a lecture fetches nothing.")
                kept.append(_as_html(html.escape(token.content)))
            else:
                kept.append(self._typeset(token) if token.type.startswith("math") else token)
        return kept


def _plain(heading: Token) -> str:
    return "".join(token.content for token in heading.children or ()).strip()


def _headings(tokens: Sequence[Token]) -> list[tuple[int, str]]:
    return [(at, one.tag) for at, one in enumerate(tokens) if one.type == "heading_open" and one.level == 0]


def title_of(markdown: str) -> str:
    """From the file's beginning alone, so that listing many lectures is quick whatever they hold."""
    tokens = _MARKDOWN.parse(markdown[:TITLE_CHARACTERS])
    titles = [_plain(tokens[at + 1]) for at, tag in _headings(tokens)[:1] if tag == "h1"]
    return "".join(titles) or "Lecture"


def read_lecture(markdown: str, fallback_title: str = "Lecture") -> Lecture:
    limits.require_at_most(len(markdown), MOST_CHARACTERS, "characters in the lecture")
    tokens = _MARKDOWN.parse(_ADDRESS_ALONE.sub(r"<\1>", markdown))
    links = (child.attrs for token in tokens for child in token.children or ())
    expanded = sum(len(str(value)) for attributes in links for value in attributes.values())
    limits.require_at_most(expanded, 3 * MOST_CHARACTERS, "characters in the lecture's links, with each use counted")
    headings = _headings(tokens)
    starts = [at for at, tag in headings if tag == "h2"]
    if not starts:
        raise InstanceError(
            'The lecture has no slide. Each starts with a line such as "## Its title". '
            "In the app, Add to lecture makes one from any other page's view."
        )
    limits.require_at_most(len(starts), MOST_SLIDES, "slides")
    title, opening = fallback_title, tokens[: starts[0]]
    if headings[0][1] == "h1":
        at = headings[0][0]
        title, opening = _plain(tokens[at + 1]) or title, opening[:at] + opening[at + 3 :]
    slides = []
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        name = _plain(tokens[start + 1]) or "Untitled"
        heading, body = _Text([tokens[start + 1]], has_picture=False), _Text(tokens[start + 3 : end], has_picture=True)
        slides.append(Slide(name, heading.html or name, body.html, body.link, (*heading.problems, *body.problems)))
    return Lecture(title, _Text(opening, has_picture=False).html, tuple(slides))


def read_lecture_bytes(raw: bytes, fallback_title: str = "Lecture") -> Lecture:
    """In the form that a capped process takes."""
    return read_lecture(raw.decode(), fallback_title)
