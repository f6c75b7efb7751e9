"""This module takes the speaker's notes out of a lecture's text, before anything else is read.

Notes come first so that no other mistake, such as an unclosed formula, can carry one onto a slide.
Only code is skipped. A spelling that a presentation program uses for notes is taken silently.
A spelling that merely may be a note is taken too, with a warning, because a missing remark is
easily put back and a published answer is not.
"""

import re
import textwrap
from collections.abc import Sequence

from cliquesched.model.wording import quoted
from cliquesched.slides.reader.delimiters import (
    CODE_SPAN,
    ESCAPED_CHARACTER,
    FENCED_CODE,
    Delimiters,
)
from cliquesched.slides.reader.placeholders import Kind, Piece, Rewriter

_SPEAKER = r"(?:speaker|presenter|lecturer|teacher|instructor|private)(?:['’]?s)?[ _-]?"
# These are names of a class, a tag, a command or an environment.
_NOTES_NAME = re.compile(rf"notes|{_SPEAKER}notes?", re.IGNORECASE)
_DOUBTFUL_NAME = re.compile(
    r"(?<!foot)(?<!callout-)note|speaker|presenter|private|secret|hidden|comment|todo|aside"
    r"|display: *none",
    re.IGNORECASE,
)
# These labels may start a note: "Note to self", and the word for a note in other languages,
# which up to three more words may follow. "Note that ..." and its translations are ordinary text.
_WORDS_FOR_NOTE = (
    r"(?:sprecher|redner)?notiz(?:en)?|notas?|notities?|notatk[ai]|poznámk[ay]|anteckningar|notlar"
    r"|catatan|заметк[аи]|нотатки|σημειώσεις|ملاحظات|הערות"
    r"|(?:演讲者)?[备備][注註]|(?:発表者)?ノート|(?:발표자 )?노트"
)
_DOUBTFUL_LABEL = (
    rf"(?:{_WORDS_FOR_NOTE}|notes?(?= (?:to|for|de|du|del|di|per|pour)\b))(?! que\b| che\b)"
    r"(?: [\w'’]+){0,3}|notes? ?\([^()\n]{1,30}\)"
)
# remark and Slidev put these settings at the top of a slide. Slidev closes them with another rule.
_SLIDE_SETTING = (
    r"(?:layout|layoutClass|class|name|count|template|exclude|hide|disabled|transition|level|image"
    r"|background[\w-]*): .*\n"
)
_COLON = r"[ \u00a0\u202f]?[:：]"
_REST_OF_PARAGRAPH = r".*(?:\n(?![ \t]*(?:\n|#|---|:::)).+)*"
_AT_PARAGRAPH_START = r"(?:\A|(?<=\n\n))"

_RULES = {
    "fenced_code": FENCED_CODE,
    "skipped": f"{CODE_SPAN}|{ESCAPED_CHARACTER}",
    "comment": r"<!--(?P<comment_text>(?s:.*?))(?:-->|\Z)",
    "link_comment": r"^ {0,3}\[(?://|comment)\]: *(?:#|<>) *\((?P<link_comment_text>.*)\)[ \t]*$",
    "settings": rf"(?:\A|(?<=^---\n))(?:{_SLIDE_SETTING})+(?:---[ \t]*$)?",
    # Quarto hides a slide with an attribute of its heading.
    "hidden_slide": (
        r"""^#{1,6} .*\{[^{}\n]*(?:visibility=["']?hidden|\.hidden|\.notes)\b[^{}\n]*\}.*"""
        r"(?:\n(?!##? |---$).*)*"
    ),
    "tag": (
        r"""<(?P<tag_name>[a-zA-Z][\w-]*+)(?P<attributes>(?:\s(?:[^<>"']"""
        r"""|"[^"]*+"|'[^']*+'){0,2000}+)?)>"""
    ),
    "div": r"^[ \t]*:{3,}+[ \t]*(?P<div_name>\S.*)",
    "command": r"\\(?P<command_name>[a-zA-Z]++)\s*+(?:<[^<>\n]*>|\[[^\[\]\n]*\]|\s)*+\{",
    "span": r"\[(?P<span_text>[^\[\]]*+)\]\{\s*\.notes?\s*\}",
    # These run to the end of the slide: reveal.js's and remark's spellings, and others like them.
    "rest": rf"^[ \t]*(?:(?i:(?:{_SPEAKER})?notes?){_COLON}|\?\?\?(?!\S))",
    "doubtful_rest": (
        rf"^[ \t]*(?i:(?:{_DOUBTFUL_LABEL}){_COLON}"
        rf"|(?:#+ +|> *|[-+*] +)?[*_\[(]{{0,3}}{_SPEAKER}notes?[*_\])]{{0,3}}"
        rf"(?:{_COLON}[*_]{{0,3}}|[ \t]*$))"
    ),
    "doubtful_paragraph": (
        rf"^ {{0,3}}(?i:[*_]{{1,3}}notes?(?:{_COLON}[*_]|[*_]{{1,3}}{_COLON})){_REST_OF_PARAGRAPH}"
        # Deckset starts a note with a caret, Obsidian has comments in %%, and LaTeX after %.
        rf"|{_AT_PARAGRAPH_START}\^(?!\[){_REST_OF_PARAGRAPH}"
        r"|(?<!\S)%%(?s:.*?)%%"
        rf"|{_AT_PARAGRAPH_START}%.*(?:\n%.*)*"
        r"|^[ \t]*%+ *\\[a-zA-Z].*"
        rf"|^[ \t]*(?:TODO|FIXME)\b{_REST_OF_PARAGRAPH}"
        # MDX and kramdown have comments of their own.
        r"|\{/\*(?s:.*?)\*/\}|\{::comment\}(?s:.*?)\{:/(?:comment)?\}"
        r"|\\iffalse\b(?s:.*?)\\fi\b"
    ),
}
_SCANNER = re.compile(
    "|".join(f"(?P<{name}>{rule})" for name, rule in _RULES.items()), re.MULTILINE
)
# These comments are settings of Marp and reveal.js.
_DIRECTIVE = re.compile(
    r"\s*(_?(class|paginate|theme|header|footer|color|background\w*|style|size|transition"
    r"|headingDivider) *:"
    r"|\.(slide|element)\b|fit\s*$)"
)
_NOTES_ATTRIBUTE = re.compile(
    r"""\bdata-notes\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))""", re.IGNORECASE
)
_NAMING_ATTRIBUTE = re.compile(
    r"""\b(?:class|id|role|style)\s*=\s*(?:"[^"]*"|'[^']*'|\S+)|(?<!\S)hidden(?!\S)""",
    re.IGNORECASE,
)


def _names_notes(text: str) -> bool:
    return any(_NOTES_NAME.fullmatch(word) for word in re.findall(r"[\w-]+", text))


class _NoteScanner:
    """Each method named after a rule handles a match of it, which starts at the rewriter's
    position.
    """

    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.text = rewriter.text
        self.delimiters = Delimiters(rewriter.text)

    def run(self) -> None:
        while match := _SCANNER.search(self.text, self.rewriter.position):
            self.rewriter.keep_until(match.start())
            getattr(self, f"_read_{match.lastgroup}")(match)
            if self.rewriter.position == match.start():
                # This was no note, but one may start inside the match.
                self.rewriter.keep_until(match.start() + 1)

    def _warn_of_doubt(self, beginning: str, extent: str) -> None:
        self.rewriter.warn(
            f"{quoted(beginning.strip(), 30)} may start a speaker's note, so {extent} was moved "
            "to the notes. "
            "To show it, start it differently. To keep it private without this warning, write "
            '"Note:" or a comment.'
        )

    def _take_block(
        self, opener: re.Match[str], closer: re.Match[str] | None, is_certain: bool
    ) -> None:
        """Take the text between two delimiters, or the rest of the slide if the second
        is missing.
        """
        if closer is None:
            self.rewriter.warn(
                f"The note that starts with {quoted(opener[0].strip(), 30)} is never closed, "
                "so the rest of the slide was moved to the notes."
            )
            self.rewriter.replace_by_paragraph(Kind.NOTES_START, opener.end())
            return
        if not is_certain:
            self._warn_of_doubt(opener[0], "this block")
        content = textwrap.dedent(self.text[opener.end() : closer.start()])
        if opener.lastgroup == "tag":
            content = re.sub(
                r"</?(?:div|p|ul|ol|li)>", lambda tag: "- " if tag[0] == "<li>" else "", content
            )
        if opener.lastgroup == "div":
            self.rewriter.replace_by_paragraph(Kind.NOTE, closer.end(), content)
        else:
            self.rewriter.replace_inline(Kind.NOTE, closer.end(), content)

    def _read_skipped(self, match: re.Match[str]) -> None:
        self.rewriter.keep_until(match.end())

    def _read_fenced_code(self, match: re.Match[str]) -> None:
        if _NOTES_NAME.fullmatch(match["language"].strip(" {.}")):
            self.rewriter.replace_by_paragraph(Kind.NOTE, match.end(), match["code"])
        else:
            self.rewriter.keep_until(match.end())

    def _read_comment(self, match: re.Match[str]) -> None:
        content = match["comment_text"]
        if not match[0].endswith("-->"):
            self.rewriter.warn(
                "A comment is never closed, so everything after it is left out.", is_private=False
            )
        # A slide that was commented out is meant for nobody, and so is no note for the speaker.
        holds_slide = re.search(r"^ *(##? |---$)", content, re.MULTILINE)
        if re.match(r"\s*\.element\b.*\bfragment\b", content):
            self.rewriter.replace_inline(Kind.FRAGMENT, match.end())
        elif holds_slide or _DIRECTIVE.match(content):
            self.rewriter.replace_inline(Kind.IGNORED, match.end(), content.strip())
        else:
            self.rewriter.replace_inline(Kind.COMMENT, match.end(), content.strip())

    def _read_link_comment(self, match: re.Match[str]) -> None:
        self.rewriter.replace_inline(Kind.COMMENT, match.end(), match["link_comment_text"])

    def _read_settings(self, match: re.Match[str]) -> None:
        if re.search(r"^(?:exclude|hide|disabled): *true", match[0], re.MULTILINE):
            self.rewriter.warn(
                "This slide is marked as hidden, so its text was moved to the notes."
            )
            settings = self.rewriter.placeholder(Kind.SETTINGS, match.end())
            notes_start = self.rewriter.placeholder(Kind.NOTES_START, match.end())
            self.rewriter.replace_until(match.end(), f"\n\n{settings}\n\n{notes_start}\n\n")
        else:
            first_setting = quoted(match[0].partition("\n")[0])
            self.rewriter.warn(f"The slide's settings, from {first_setting} on, are ignored.")
            self.rewriter.replace_by_paragraph(Kind.SETTINGS, match.end())

    def _read_hidden_slide(self, match: re.Match[str]) -> None:
        self.rewriter.warn(
            "This slide is marked as hidden, so it was moved to the notes of the one before."
        )
        self.rewriter.replace_by_paragraph(Kind.NOTE, match.end(), match[0])

    def _read_tag(self, match: re.Match[str]) -> None:
        if attribute := _NOTES_ATTRIBUTE.search(match["attributes"]):
            self.rewriter.replace_inline(Kind.NOTE, match.end(), "".join(attribute.groups("")))
            return
        names = " ".join([match["tag_name"], *_NAMING_ATTRIBUTE.findall(match["attributes"])])
        if _DOUBTFUL_NAME.search(names):
            closer = self.delimiters.closing_tag(match["tag_name"], match.start())
            self._take_block(match, closer, _names_notes(names))

    def _read_div(self, match: re.Match[str]) -> None:
        # A quoted title, or words after the class, may mention notes without being any.
        name = match["div_name"]
        names = (
            re.sub(r'"[^"]*"', "", name) if name.startswith("{") else re.split(r"[\s\[]", name)[0]
        )
        if _DOUBTFUL_NAME.search(names):
            self._take_block(match, self.delimiters.closing_div(match.start()), _names_notes(names))

    def _read_command(self, match: re.Match[str]) -> None:
        name = match["command_name"]
        if name == "begin":
            environment = re.compile(r"\\begin\{([a-zA-Z]+\*?)\}").match(self.text, match.start())
            if environment and _DOUBTFUL_NAME.search(environment[1]):
                closer = self.delimiters.closing_environment(environment[1], match.start())
                self._take_block(environment, closer, _names_notes(environment[1]))
        elif re.fullmatch(r"(?i)(?!foot|de)\w*notes?|todo|(?:pdf)?comment", name):
            # Any command that ends in "note" counts, other than \footnote and \denote.
            is_certain = name in ("note", "pnote", "pdfpcnote") or _names_notes(name)
            self._take_block(match, self.delimiters.closing_brace(match.end() - 1), is_certain)

    def _read_span(self, match: re.Match[str]) -> None:
        self.rewriter.replace_inline(Kind.NOTE, match.end(), match["span_text"])

    def _read_rest(self, match: re.Match[str]) -> None:
        # An indented marker may be code, and one in lower case may continue a sentence.
        is_indented = match[0].startswith(("    ", "\t"))
        end_of_previous_line = self.text[max(0, match.start() - 2) : match.start()].rstrip("\n")
        if is_indented or (match[0].islower() and end_of_previous_line.isalpha()):
            self._warn_of_doubt(match[0], "the rest of the slide")
        self.rewriter.replace_by_paragraph(Kind.NOTES_START, match.end())

    def _read_doubtful_rest(self, match: re.Match[str]) -> None:
        self._warn_of_doubt(match[0], "the rest of the slide")
        self.rewriter.replace_by_paragraph(Kind.NOTES_START, match.end())

    def _read_doubtful_paragraph(self, match: re.Match[str]) -> None:
        self._warn_of_doubt(match[0], "this passage")
        self.rewriter.replace_inline(Kind.NOTE, match.end(), match[0])


def is_remark_or_slidev(pieces: Sequence[Piece]) -> bool:
    """Return whether a lecture has notes or settings in the forms that only these programs use."""
    return any(
        piece.kind is Kind.SETTINGS or (piece.kind is Kind.NOTES_START and "???" in piece.typed)
        for piece in pieces
    )


def extract_notes(rewriter: Rewriter) -> None:
    """Replace every note, and every comment, in the rewriter's text by a placeholder."""
    _NoteScanner(rewriter).run()
