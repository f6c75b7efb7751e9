"""This module writes the HTML of one slide, which runs no script and fetches nothing.

An element with the class `fragment` appears on a click of its own.
"""

import re
from collections.abc import Sequence

from markdown_it.token import Token

from cliquesched.model.wording import listed, quoted
from cliquesched.slides.reader import containers
from cliquesched.slides.reader.containers import Container
from cliquesched.slides.reader.inline_rendering import InlineRenderer, restore_code
from cliquesched.slides.reader.markdown import MARKDOWN
from cliquesched.slides.reader.placeholders import PLACEHOLDER, Kind, Piece
from cliquesched.slides.reader.problems import Problem
from cliquesched.slides.reader.slide_state import LectureState, Passage, SlideState
from cliquesched.slides.reader.source import Source

# More warnings than this on one slide would hide those of the other slides.
MAX_MARKUP_WARNINGS = 20
_STRUCTURING_KINDS = (Kind.OPEN, Kind.ITEM, Kind.CLOSE, Kind.PAUSE)
_CONTAINER_TAGS = {"itemize": "ul", "enumerate": "ol", "item": "li", "quote": "blockquote"}
# A pause is a container that its author does not close.
_PAUSE = Container("pause")


def _raw_html(markup: str) -> Token:
    return Token("html_inline", "", 0, content=markup)


class _BlockRenderer:
    """A block renderer writes the HTML of one passage."""

    def __init__(self, slide: "SlideRenderer", source: Source) -> None:
        self._renderer = slide
        self._lecture = slide.lecture
        self._slide = slide.state
        self._source = source
        self._output: list[Token] = []
        self._open_containers: list[Container] = []
        self._open_blocks: list[Token] = []
        self._row = 0

    def render(self, tokens: Sequence[Token]) -> str:
        position = 0
        while position < len(tokens):
            position = self._add_from(tokens, position)
        while self._open_containers:
            self._close_innermost()
        markup = MARKDOWN.renderer.render(self._output, MARKDOWN.options, {})
        return re.sub(r"<p>\s*</p>\n?", "", markup)

    def _add_from(self, tokens: Sequence[Token], position: int) -> int:
        """Add the token at `position`, or the block that it opens. Return the next position."""
        token = tokens[position]
        if token.map:
            self._row = token.map[0]
        if token.type == "footnote_reference_open":
            return self._skip_footnote(tokens, position)
        pieces = (
            self._source.only_pieces(tokens[position + 1].content)
            if token.type == "paragraph_open"
            else None
        )
        after_paragraph = position + 3
        if pieces and pieces[0].kind is Kind.NOTES_START:
            self._slide.notes.append(Passage(self._source, list(tokens[after_paragraph:])))
            return len(tokens)
        if pieces and pieces[0].kind in _STRUCTURING_KINDS:
            self._structure(pieces[0])
            return after_paragraph
        if token.type in ("code_block", "fence"):
            self._add_code(token)
        elif token.type != "footnote_reference_close":
            self._add_token(token)
        return position + 1

    def _skip_footnote(self, tokens: Sequence[Token], position: int) -> int:
        """Skip a footnote's definition, unless nothing refers to it and so it would be lost."""
        opener = tokens[position]
        label = opener.meta["label"]
        if self._lecture.is_footnote_used(label):
            closers = (
                at for at in range(position + 1, len(tokens)) if tokens[at].level == opener.level
            )
            return next(closers) + 1
        text = (
            f"Nothing refers to the footnote {quoted(label)}, so it is shown where it is defined."
        )
        self._slide.problems.append(Problem(self._source.line_of(opener), text, is_private=True))
        return position + 1

    def _add_code(self, token: Token) -> None:
        # A comment among other indented code is code. Alone, it is probably an indented note.
        keeps_comments = (
            token.type == "code_block" and self._source.only_pieces(token.content) is None
        )
        code = token.content
        for placeholder in PLACEHOLDER.finditer(token.content):
            if self._source.pieces[int(placeholder[1])].kind is Kind.NOTES_START:
                # The code was never closed, and has swallowed notes whose end cannot be found.
                code = token.content[: placeholder.start()]
                rest = restore_code(self._source, self._slide, token.content[placeholder.end() :])
                line = self._source.line_of(token)
                self._slide.notes.append((rest, line))
                text = (
                    "The code that starts here is never closed. Everything from the next note on "
                    "is left out."
                )
                self._slide.problems.append(Problem(line, text))
                break
        code = restore_code(self._source, self._slide, code, keeps_comments)
        if code.strip():
            self._output.append(token.copy(content=code, info=PLACEHOLDER.sub("", token.info)))

    def _add_token(self, token: Token) -> None:
        if token.type == "inline":
            inline = InlineRenderer(
                self._lecture, self._slide, self._source, self._row, self._make_block_a_fragment
            )
            self._output.append(
                token.copy(children=[_raw_html(inline.render(token.children or []))])
            )
            return
        # A footnote may be rendered on several slides, so its tokens must not change.
        token = token.copy(attrs=dict(token.attrs))
        if (
            token.type == "list_item_open"
            and token.level == 1
            and self._is_incremental(token.markup)
        ):
            self._make_fragment(token)
        if token.nesting > 0:
            self._open_blocks.append(token)
        elif token.nesting < 0 and self._open_blocks:
            self._open_blocks.pop()
        self._output.append(token)

    def _is_incremental(self, list_marker: str) -> bool:
        styles = {container.style for container in self._open_containers}
        if "nonincremental" in styles:
            return False
        return "incremental" in styles or list_marker in self._lecture.incremental_markers

    def _make_fragment(self, token: Token) -> None:
        if "class" not in token.attrs:
            token.attrs["class"] = "fragment"
            self._slide.fragments += 1

    def _make_block_a_fragment(self) -> None:
        """Make the innermost list item a fragment, or else the innermost block that has a tag."""
        blocks = [block for block in self._open_blocks if not block.hidden]
        items = [block for block in blocks if block.tag == "li"]
        if blocks:
            self._make_fragment((items or blocks)[-1])

    def _close_innermost(self) -> None:
        container = self._open_containers.pop()
        self._output.append(_raw_html(f"</{_CONTAINER_TAGS.get(container.style, 'div')}>"))

    def _close_all(self, *styles: str) -> None:
        while self._open_containers and self._open_containers[-1].style in styles:
            self._close_innermost()

    def _structure(self, piece: Piece) -> None:
        """Open or close a container.

        A pause lasts to the next one, or to the end of its container.
        """
        if piece.kind is Kind.PAUSE:
            self._close_all("pause")
            self._open(_PAUSE, piece.line)
        elif piece.kind is Kind.CLOSE:
            self._close_all("pause", "item")
            if self._open_containers:
                self._close_innermost()
        elif piece.container:
            container = piece.container
            if piece.kind is Kind.ITEM:
                self._close_all("pause", "item")
                if self._open_containers and self._open_containers[-1].is_incremental:
                    container = container._replace(is_incremental=True)
            self._open(container, piece.line)

    def _open(self, container: Container, line: int) -> None:
        is_fragment = container.style in ("pause", "fragment") or (
            container.is_incremental and container.style not in containers.LISTS
        )
        if is_fragment:
            self._slide.fragments += 1
        tag = _CONTAINER_TAGS.get(container.style, "div")
        css_class = "fragment" if is_fragment else container.style
        width = f' style="flex-grow: {container.width}"' if container.width else ""
        markup = f'<{tag} class="{css_class}"{width}>'
        if container.label:
            label = self._renderer.render_words(container.label, line)
            name = (
                f" ({self._renderer.render_words(container.name, line)})" if container.name else ""
            )
            markup += f'<p class="block-title"><strong>{label}</strong>{name}</p>'
        self._open_containers.append(container)
        self._output.append(_raw_html(markup))


class SlideRenderer:
    """A slide renderer writes the parts of one slide, and collects its notes and problems in
    `state`.

    Call `render` and `render_words` in the order of the text, then `render_footnotes`, and last
    `render_notes` and `problems`.
    """

    def __init__(self, lecture: LectureState, is_for_speaker: bool = False) -> None:
        self.lecture = lecture
        self.state = SlideState()
        self._is_for_speaker = is_for_speaker

    def render(self, passage: Passage) -> str:
        return _BlockRenderer(self, passage.source).render(passage.tokens)

    def _prepare(self, markdown: str, line: int) -> Source:
        source = Source(markdown, line, may_have_notes=not self._is_for_speaker)
        self.state.problems += source.problems
        return source

    def render_text(self, markdown: str, line: int) -> str:
        """Render Markdown that stands apart from the lecture's body, such as a note, and starts on
        `line`.
        """
        source = self._prepare(markdown, line)
        return self.render(Passage(source, self.lecture.parse(source)))

    def render_words(self, markdown: str, line: int) -> str:
        """Render a title or a name, which has no blocks."""
        source = self._prepare(markdown, line)
        return self.render(
            Passage(source, MARKDOWN.parseInline(source.text, self.lecture.environment))
        )

    def render_footnotes(self) -> str:
        self.state.accepts_picture = False
        items: list[str] = []
        # Rendering a footnote may add another one.
        while len(items) < len(self.state.footnotes):
            passage = list(self.state.footnotes.values())[len(items)]
            items.append(f"<li>{self.render(passage)}</li>")
        return f'<ol class="footnotes">{"".join(items)}</ol>' if items else ""

    def render_notes(self) -> str:
        """Render the notes apart from the slide, so that neither their words nor their problems
        reach it.
        """
        if not self.state.notes:
            return ""
        speaker = SlideRenderer(self.lecture, is_for_speaker=True)
        # Rendering a note may find another one inside it, which is appended to this list.
        speaker.state.notes = list(self.state.notes)
        parts = [
            speaker.render(note) if isinstance(note, Passage) else speaker.render_text(*note)
            for note in speaker.state.notes
        ]
        parts.append(speaker.render_footnotes())
        self.state.problems += [problem._replace(is_private=True) for problem in speaker.problems()]
        return "".join(parts)

    def problems(self) -> list[Problem]:
        problems = list(self.state.problems)
        lines = sorted(self.state.unread_markup_by_line)
        for line in lines[:MAX_MARKUP_WARNINGS]:
            markup = listed(dict.fromkeys(self.state.unread_markup_by_line[line]), 5)
            text = (
                f"The slide shows {markup} as plain text. If that is meant, put it between "
                "backticks."
            )
            if self._is_for_speaker:
                text = f"The notes show {markup} as plain text."
            problems.append(Problem(line, text, is_private=True))
        if len(lines) > MAX_MARKUP_WARNINGS:
            text = "From this line on, the slide has more markup that is shown as plain text."
            problems.append(Problem(lines[MAX_MARKUP_WARNINGS], text, is_private=True))
        return problems
