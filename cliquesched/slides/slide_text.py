"""One slide's Markdown as HTML that runs no script and fetches nothing. Tags that were typed stay text."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.common.normalize_url import validateLink
from markdown_it.common.utils import normalizeReference
from markdown_it.token import Token

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.model.wording import shortened
from cliquesched.service.linked_instance import INSTANCE_PARAMETERS
from cliquesched.slides.images import Images
from cliquesched.slides.macros import Formulas
from cliquesched.slides.source import MARK, Piece, Problem, Source
from cliquesched.teaching.page_titles import TITLES

# How Marp and Pandoc size and place an image. Here it fills the room that is left.
_MARP_WORDS, _PANDOC_SIZE = (
    re.compile(r"\b(bg|(w|h|width|height|left|right):\S+)( |$)"),
    re.compile(r"^\{[^}]*=[^}]*\}"),
)


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return url.startswith("data:image/") or validateLink(url)

    def normalizeLink(self, url: str) -> str:
        return url if url.startswith("data:") else super().normalizeLink(url)


MARKDOWN = _Markdown("commonmark", {"html": False}).enable("table")


@dataclass
class Shared:
    """What all slides of a lecture have in common."""

    images: Images
    # The marks of the lists whose points appear one at a time.
    stepwise_lists: str = ""
    formulas: Formulas = field(default_factory=Formulas)
    # Markdown's own, with the links that are defined by name.
    environment: dict[str, Any] = field(default_factory=dict)


def _link_into_app(address: str) -> str | None:
    """A link without a host is one even if it names no page, so that a misspelt one is reported."""
    try:
        parts = urlsplit(address)
        is_here = parts.hostname in (None, "localhost", "127.0.0.1")
    except ValueError:
        return None
    page = parts.path.rstrip("/").rpartition("/")[2]
    names_instance = any(name in INSTANCE_PARAMETERS for name, _ in parse_qsl(parts.query))
    if parts.scheme not in ("", "http", "https") or address.startswith("#") or page in ("lectures", "homework"):
        return None
    return f"{page}?{parts.query}" if page in TITLES or is_here or names_instance else None


def _as_html(markup: str) -> Token:
    return Token("html_inline", "", 0, content=markup)


def pieces_alone(source: Source, inline: Token) -> list[Piece] | None:
    """Those of a paragraph that has nothing else."""
    is_alone = not MARK.sub("", inline.content).strip()
    return [source.pieces[int(number)] for number in MARK.findall(inline.content)] if is_alone else None


class SlideText:
    """Whatever has the class `fragment` appears on a click of its own."""

    def __init__(self, shared: Shared, source: Source, tokens: Sequence[Token], has_picture: bool = False) -> None:
        self.shared, self.source, self._wants_picture = shared, source, has_picture
        self.link: str | None = None
        self.link_line = self.fragments = self.fragments_before_picture = 0
        self.problems: list[Problem] = []
        self.notes = ""
        self._kept: list[Token] = []
        self._open_divs: list[str] = []
        self._open_blocks: list[Token] = []
        self._line, at = source.lines[0], 0
        while at < len(tokens):
            token = tokens[at]
            self._line = source.lines[token.map[0]] if token.map else self._line
            pieces = pieces_alone(source, tokens[at + 1]) if token.type == "paragraph_open" else None
            if pieces and pieces[0].kind == "rest is notes":
                self._add_notes(SlideText(shared, source, tokens[at + 3 :]))
                break
            if pieces and pieces[0].kind in ("open", "close", "pause"):
                self._divide(pieces[0])
                at += 2
            else:
                self._add(token)
            at += 1
        markup = MARKDOWN.renderer.render(self._kept, MARKDOWN.options, {}) + "</div>" * len(self._open_divs)
        self.html = re.sub(r"<p>\s*</p>\n?", "", markup)

    @classmethod
    def of(cls, shared: Shared, typed: str, line: int, is_inline: bool = False) -> "SlideText":
        source = Source(typed, line)
        text = cls(
            shared, source, (MARKDOWN.parseInline if is_inline else MARKDOWN.parse)(source.text, shared.environment)
        )
        text.problems += source.problems
        return text

    def _add_notes(self, text: "SlideText") -> None:
        self.notes += text.html + text.notes
        self.problems += [problem._replace(is_private=True) for problem in text.problems]

    def _divide(self, piece: Piece) -> None:
        """A pause lasts to the next one, or to the end of the part that it is in."""
        while piece.kind != "open" and self._open_divs:
            if piece.kind == "pause" and self._open_divs[-1] != "pause":
                break
            self._kept.append(_as_html("</div>"))
            if self._open_divs.pop() != "pause":
                break
        if piece.kind == "close":
            return
        known = re.search(r"\b(columns?|(non)?incremental|fragment)\b", piece.content)
        name = "pause" if piece.kind == "pause" else known[0] if known else "part"
        width = re.search(r'width="?(\d{1,3})%', piece.content)
        is_fragment, style = name in ("pause", "fragment"), f' style="flex-grow: {width[1]}"' if width else ""
        self.fragments += is_fragment
        self._open_divs.append(name)
        self._kept.append(_as_html(f'<div class="{"fragment" if is_fragment else name}"{style}>'))

    def _make_fragment(self, token: Token) -> None:
        self.fragments += "class" not in token.attrs
        token.attrs["class"] = "fragment"

    def _add(self, token: Token) -> None:
        if token.type == "list_item_open" and token.level == 1 and "nonincremental" not in self._open_divs:  # noqa: SIM102
            if "incremental" in self._open_divs or token.markup in self.shared.stepwise_lists:
                self._make_fragment(token)
        if token.nesting > 0:
            self._open_blocks.append(token)
        elif token.nesting < 0:
            self._open_blocks.pop()
        if token.type == "inline":
            token.children = self._inline(token.children or [])
        token.content = self.source.as_typed(token.content)
        self._kept.append(token)

    def _piece(self, piece: Piece) -> str:
        if piece.kind in ("inline", "display"):
            try:
                return self.shared.formulas.mathml(piece.content, piece.kind == "display")
            except CannotTypeset as fault:
                quote = shortened(" ".join(piece.content.split()), 60)
                self.problems.append(Problem(piece.line, f"The formula {quote} is shown as source. {fault}"))
                return f"<code>{html.escape(piece.content)}</code>"
        if piece.kind == "note":
            self._add_notes(SlideText.of(self.shared, piece.content, piece.line))
        elif piece.kind == "fragment" and (shown := [block for block in self._open_blocks if not block.hidden]):
            self._make_fragment(next((block for block in shown[::-1] if block.tag == "li"), shown[-1]))
        return ""

    def _image(self, token: Token) -> str:
        address, words = str(token.attrs["src"]), _MARP_WORDS.sub("", plain_text(self.source, token))
        name = words or "" if address.startswith("data:") else unquote(address)
        # The editor keeps an uploaded file under its name.
        uploaded = self.shared.environment.get("references", {}).get(normalizeReference(name.rpartition("/")[2]), {})
        if not address.startswith("data:") and uploaded.get("href", "").startswith("data:"):
            address = uploaded["href"]
        data, problem = self.shared.images.embedded(address, name)
        self.problems += [Problem(self._line, problem)] if problem else []
        return f'<img src="{data}" alt="{html.escape(words)}">' if data else html.escape(words)

    def _take_picture(self, address: str) -> bool:
        link = _link_into_app(address) if self._wants_picture else None
        if link is not None:
            self.link, self.link_line, self._wants_picture = link, self._line, False
            self.fragments_before_picture = self.fragments
        return link is not None

    def _inline(self, tokens: list[Token]) -> list[Token]:
        kept: list[Token] = []
        opened_at, closing = None, ""
        for index, token in enumerate(tokens):
            self._line += token.type in ("softbreak", "hardbreak")
            if token.type == "link_open":
                address = str(token.attrs["href"])
                is_picture = self._take_picture(address)
                leads_out = not is_picture and address.startswith(("http://", "https://", "mailto:"))
                starts_line = index == 0 or tokens[index - 1].type == "softbreak"
                opened_at, closing = len(kept) if is_picture and starts_line else None, "</a>" if leads_out else ""
                opening = f'<a href="{html.escape(address)}" target="_blank" rel="noreferrer">'
                kept.append(_as_html(opening if leads_out else ""))
            elif token.type == "link_close":
                kept.append(_as_html(closing))
                # The picture's link is no part of the text if it has a line to itself.
                if opened_at is not None and (index + 1 == len(tokens) or tokens[index + 1].type == "softbreak"):
                    del kept[opened_at:]
            elif token.type == "image":
                kept.append(_as_html(self._image(token)))
            elif token.type == "text":
                words = (
                    _PANDOC_SIZE.sub("", token.content)
                    if index and tokens[index - 1].type == "image"
                    else token.content
                )
                markup = MARK.sub(
                    lambda found: self._piece(self.source.pieces[int(found[1])]), html.escape(words, False)
                )
                kept.append(_as_html(markup))
            else:
                token.content = self.source.as_typed(token.content)
                kept.append(token)
        return kept


def plain_text(source: Source, token: Token) -> str:
    """Of a heading or an image's description, with formulas as their source and without comments."""

    def words_of(found: re.Match[str]) -> str:
        piece = source.pieces[int(found[1])]
        return piece.content if piece.kind in ("inline", "display") else ""

    return MARK.sub(
        words_of, "".join(child.content or " " * (child.type == "softbreak") for child in token.children or ())
    ).strip()
