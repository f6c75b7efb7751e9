"""This module writes the HTML for the words of one paragraph, heading or table cell."""

import html
import re
from collections.abc import Callable, Sequence
from itertools import groupby
from urllib.parse import unquote

from markdown_it.common.utils import normalizeReference
from markdown_it.token import Token

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.model.wording import quoted, shortened
from cliquesched.slides.reader.links import link_into_app
from cliquesched.slides.reader.placeholders import PLACEHOLDER, Kind, Piece
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.slide_state import LectureState, Passage, SlideState
from cliquesched.slides.reader.source import Source
from cliquesched.slides.reader.unread_markup import find_unread_markup

# Each style has the tag and the class of its element.
INLINE_STYLES = {
    "bold": ("strong", ""),
    "italic": ("em", ""),
    "code": ("code", ""),
    "underline": ("u", ""),
    "struck": ("s", ""),
    "superscript": ("sup", ""),
    "subscript": ("sub", ""),
    "smallcaps": ("span", "smallcaps"),
    "alert": ("strong", "alert"),
    "plain": ("span", ""),
    # The style sheet also hides everything that follows a pause.
    "pause": ("span", "fragment pause"),
}
_MARKDOWN_STYLES = {"strong": "bold", "em": "italic", "s": "struck"}
_SPAN_CLASSES = ("underline", "smallcaps", "alert")
# Marp and Pandoc size and place an image with these. Here it fills the room that is left.
_MARP_IMAGE_WORDS = re.compile(r"\b(bg|(w|h|width|height|left|right):\S+)( |$)")
_PANDOC_IMAGE_SIZE = re.compile(r"^\{[^}]*=[^}]*\}")


def restore_code(source: Source, slide: SlideState, code: str, keeps_comments: bool = False) -> str:
    """Return code as it was typed, except for what may be a note, which goes to the notes."""

    def restore(placeholder: re.Match[str]) -> str:
        piece = source.pieces[int(placeholder[1])]
        is_comment = piece.typed.startswith("<!--")
        if piece.kind is not Kind.NOTE and (keeps_comments or not is_comment):
            return PLACEHOLDER.sub("", piece.typed)
        slide.notes.append((piece.content, piece.line))
        text = (
            "This may be either code or a speaker's note, and was moved to the notes. To show "
            "it, put it between ```."
        )
        slide.problems.append(Problem(piece.line, text, is_private=True))
        return ""

    return PLACEHOLDER.sub(restore, code)


def _is_plain_text(token: Token) -> bool:
    """Return whether a token is text.

    The parser also splits off a backslash that escapes nothing.
    """
    return token.type == "text" or (token.type == "text_special" and token.content == token.markup)


def _join_text(tokens: Sequence[Token]) -> list[Token]:
    """Join each run of plain text into one token. Escaped characters stay apart."""
    joined: list[Token] = []
    for is_text, run in groupby(tokens, key=_is_plain_text):
        if not is_text:
            joined += run
        elif content := "".join(token.content for token in run):
            joined.append(Token("text", "", 0, content=content))
    return joined


class InlineRenderer:
    """An inline renderer writes the HTML of one `inline` token.

    `make_fragment` is called if the text asks that its block appear on a click of its own.
    """

    def __init__(
        self,
        lecture: LectureState,
        slide: SlideState,
        source: Source,
        row: int,
        make_fragment: Callable[[], None],
    ) -> None:
        self._lecture = lecture
        self._slide = slide
        self._source = source
        self._make_fragment = make_fragment
        self._row = row
        self._line = source.lines[row]
        self._parts: list[str] = []
        self._open_styles: list[str] = []
        self._span_styles: list[str] = []
        self._link_closer = ""
        # This is where the picture's link begins in `_parts`, if the link begins a line.
        self._picture_start: int | None = None

    def render(self, tokens: Sequence[Token]) -> str:
        tokens = _join_text(tokens)
        # A line break stands for the edge of the text.
        types = ["softbreak", *(token.type for token in tokens), "softbreak"]
        for token, previous_type, next_type in zip(tokens, types, types[2:], strict=False):
            self._add(token, previous_type, next_type)
        while self._open_styles:
            self._end_style(self._open_styles[-1])
        return "".join(self._parts)

    def _add(self, token: Token, previous_type: str, next_type: str) -> None:
        match token.type:
            case "text":
                self._add_text(
                    _PANDOC_IMAGE_SIZE.sub("", token.content)
                    if previous_type == "image"
                    else token.content
                )
            case "softbreak" | "hardbreak":
                self._row = min(self._row + 1, len(self._source.lines) - 1)
                self._line = self._source.lines[self._row]
                self._parts.append("\n" if token.type == "softbreak" else "<br>\n")
            case "code_inline":
                code = restore_code(self._source, self._slide, token.content)
                self._parts.append(f"<code>{html.escape(code)}</code>")
            case "link_open":
                self._open_link(str(token.attrs["href"]), starts_line=previous_type == "softbreak")
            case "link_close":
                self._parts.append(self._link_closer)
                # The picture's link is no part of the text if it has a line to itself.
                if self._picture_start is not None and next_type == "softbreak":
                    del self._parts[self._picture_start :]
            case "image":
                self._add_image(token)
            case "footnote_ref":
                self._add_footnote_mark(token)
            case "span_open":
                self._start_span(token)
            case "span_close":
                self._end_style(self._span_styles.pop())
            case _ if token.tag in _MARKDOWN_STYLES:
                change_style = self._start_style if token.nesting > 0 else self._end_style
                change_style(_MARKDOWN_STYLES[token.tag])
            case _:
                self._parts.append(html.escape(token.content, quote=False))

    def _start_style(self, style: str) -> None:
        tag, css_class = INLINE_STYLES[style]
        self._open_styles.append(style)
        self._parts.append(f'<{tag} class="{css_class}">' if css_class else f"<{tag}>")

    def _end_style(self, style: str) -> None:
        """End a style and those inside it, so that the tags are properly nested
        whatever was typed.
        """
        if style not in self._open_styles:
            return
        while True:
            innermost = self._open_styles.pop()
            self._parts.append(f"</{INLINE_STYLES[innermost][0]}>")
            if innermost == style:
                return

    def _start_span(self, token: Token) -> None:
        css_class = str(token.attrs.get("class", ""))
        if css_class not in _SPAN_CLASSES:
            text = (
                "The attributes of the span in brackets are not known, and are ignored: "
                f"{quoted(css_class)}."
            )
            self._slide.problems.append(Problem(self._line, text, is_private=True))
        self._span_styles.append(css_class if css_class in _SPAN_CLASSES else "plain")
        self._start_style(self._span_styles[-1])

    def _add_text(self, text: str) -> None:
        # Splitting leaves the words at even positions and the pieces' numbers at odd ones.
        for position, part in enumerate(PLACEHOLDER.split(text)):
            if position % 2:
                piece = self._source.pieces[int(part)]
                self._add_piece(piece)
                self._line = piece.last_line
                continue
            self._parts.append(html.escape(part, quote=False))
            for description in find_unread_markup(part):
                self._slide.unread_markup_by_line[self._line].append(description)

    def _add_piece(self, piece: Piece) -> None:
        match piece.kind:
            case Kind.INLINE_FORMULA | Kind.DISPLAY_FORMULA:
                self._add_formula(piece)
            case Kind.NOTE | Kind.COMMENT:
                self._slide.notes.append((piece.content, piece.line))
            case Kind.STYLE_START:
                self._start_style(piece.content)
            case Kind.STYLE_END:
                self._end_style(piece.content)
            case Kind.INLINE_PAUSE:
                self._slide.fragments += 1
                self._start_style("pause")
            case Kind.LINE_BREAK:
                self._parts.append("<br>")
            case Kind.TEXT:
                self._parts.append(html.escape(piece.content))
            case Kind.REFERENCE | Kind.EQUATION_REFERENCE:
                self._add_reference(piece)
            case Kind.FRAGMENT:
                self._make_fragment()

    def _add_formula(self, piece: Piece) -> None:
        try:
            self._parts.append(
                self._lecture.formulas.mathml(piece.content, piece.kind is Kind.DISPLAY_FORMULA)
            )
        except CannotTypeset as error:
            excerpt = shortened(" ".join(piece.content.split()), 60)
            self._slide.problems.append(
                Problem(piece.line, f"The formula {excerpt} is shown as source. {error}")
            )
            self._parts.append(f"<code>{html.escape(piece.content)}</code>")

    def _add_reference(self, piece: Piece) -> None:
        number = self._lecture.formulas.labels.get(piece.content)
        if number is None:
            self._lecture.has_unknown_reference = True
            text = (
                f"No numbered equation has the label {quoted(piece.content)}, so the reference is "
                "shown as typed."
            )
            self._slide.problems.append(Problem(piece.line, text, is_private=True))
            self._parts.append(html.escape(piece.typed))
        else:
            self._parts.append(
                html.escape(f"({number})" if piece.kind is Kind.EQUATION_REFERENCE else number)
            )

    def _add_footnote_mark(self, token: Token) -> None:
        footnote_id = token.meta["id"]
        if "label" in token.meta:
            passage = self._lecture.footnote_by_label[token.meta["label"]]
        else:
            words = self._lecture.environment["footnotes"]["list"][footnote_id]["tokens"]
            passage = Passage(
                self._source,
                [Token("inline", "", 0, map=[self._row, self._row + 1], children=words)],
            )
        self._slide.footnotes.setdefault(footnote_id, passage)
        number = list(self._slide.footnotes).index(footnote_id) + 1
        self._parts.append(f'<sup class="footnote-mark">{number}</sup>')

    def _open_link(self, address: str, starts_line: bool) -> None:
        slide = self._slide
        picture = link_into_app(address) if slide.accepts_picture else None
        self._picture_start = len(self._parts) if picture is not None and starts_line else None
        self._link_closer = ""
        if picture is not None:
            slide.link = picture
            slide.link_line = self._line
            slide.accepts_picture = False
            slide.fragments_before_picture = slide.fragments
        elif address.startswith(("http://", "https://", "mailto:")):
            self._parts.append(
                f'<a href="{html.escape(address)}" target="_blank" rel="noreferrer">'
            )
            self._link_closer = "</a>"

    def _add_image(self, token: Token) -> None:
        address = str(token.attrs["src"])
        description = _MARP_IMAGE_WORDS.sub("", self._source.plain_text(token))
        name = description if address.startswith("data:") else unquote(address)
        # The editor keeps an uploaded file as a link that is defined under the file's name.
        references = self._lecture.environment.get("references", {})
        uploaded = references.get(normalizeReference(name.rpartition("/")[2]), {}).get("href", "")
        if not address.startswith("data:") and uploaded.startswith("data:"):
            address = uploaded
        data, problem = self._lecture.images.embed(address, name)
        if problem:
            self._slide.problems.append(Problem(self._line, problem))
        self._parts.append(
            f'<img src="{data}" alt="{html.escape(description)}">'
            if data
            else html.escape(description)
        )
