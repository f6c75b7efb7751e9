"""This module replaces what lecturers add to Markdown by placeholders: formulas, LaTeX and divs.

It runs after the notes have been taken out. Whatever it does not know stays in the text, where
`unread_markup` finds it and warns.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from cliquesched.model.wording import quoted
from cliquesched.slides.macros import DEFINERS
from cliquesched.slides.reader import containers
from cliquesched.slides.reader.containers import Container
from cliquesched.slides.reader.delimiters import (
    CODE_SPAN,
    ESCAPED_CHARACTER,
    FENCED_CODE,
    IN_PARAGRAPH,
    Delimiters,
)
from cliquesched.slides.reader.placeholders import PLACEHOLDER, Kind, Rewriter
from cliquesched.slides.reader.speaker_notes import is_remark_or_slidev

# These map a command to a key of `inline_rendering.INLINE_STYLES`.
_STYLE_COMMANDS = {
    "textbf": "bold",
    "emph": "italic",
    "textit": "italic",
    "textsl": "italic",
    "texttt": "code",
    "underline": "underline",
    "uline": "underline",
    "sout": "struck",
    "textsc": "smallcaps",
    "alert": "alert",
    "structure": "alert",
    "textsuperscript": "superscript",
    "textsubscript": "subscript",
} | dict.fromkeys(["text", "textrm", "textsf", "textup", "textmd", "textnormal", "mbox"], "plain")
_STYLE_SWITCHES = {
    "bf": "bold",
    "bfseries": "bold",
    "it": "italic",
    "em": "italic",
    "itshape": "italic",
    "tt": "code",
    "ttfamily": "code",
    "sc": "smallcaps",
    "scshape": "smallcaps",
}
_SYMBOLS = {
    "ldots": "…",
    "dots": "…",
    "LaTeX": "LaTeX",
    "TeX": "TeX",
    "qed": "∎",
    "quad": "\u2003",
    "qquad": "\u2003" * 2,
}
_SPACING_COMMANDS = {"smallskip", "medskip", "bigskip", "vfill", "noindent", "centering", "qedhere"}
_REFERENCES = {"eqref": Kind.EQUATION_REFERENCE, "ref": Kind.REFERENCE}

_IN_SLIDE = r"(?:[^\n]|\n(?!##? |---\n))"
# Pandoc's other tables mark their columns with runs of dashes, or are drawn as a grid.
_COLUMN_RULER = r" *-{2,}+(?: +-{2,}+)+ *$"
_PANDOC_TABLE = "|".join(
    [
        rf"^ *-{{4,}}+\n(?:.+\n){{1,5}}?{_COLUMN_RULER}(?:\n(?!#).*){{1,60}}?\n *-{{4,}}+ *$",
        rf"^(?!#).+\n{_COLUMN_RULER}(?:\n.+)+",
        r"^\+(?:[-=:]++\+)+ *(?:\n[+|].*)+",
    ]
)
_RULES = {
    "fenced_code": FENCED_CODE,
    "github_formula": r"\$`(?P<github_latex>[^`\n]+)`\$",
    "line_break": r"(?i:<br\s*/?>)|\\\\(?:\[[\d.]+[a-z]{2}\])?(?=[ \t]*$)",
    "skipped": "|".join(
        [
            CODE_SPAN,
            ESCAPED_CHARACTER,
            # The address of a link may have dollar signs.
            r"\]\([^\s)]*|<https?://[^\s>]*|^\[(?!\^)[^\]\n]+\]:.*",
            # These escaped brackets surround a citation, and not a formula.
            r"\\\[(?:[\d, –-]+|[A-Za-z]{3,}\d*|\.\.\.|…)\\\]",
        ]
    ),
    "address": r"^https?://\S+(?=[ \t]*$)",
    "div": r"^ {0,3}:{3,}(?P<div_description>.*)",
    "pause": r"^(?:\. \. \.|\\pause)[ \t]*$",
    "two_dashes": r"^--[ \t]*$",
    "pandoc_table": _PANDOC_TABLE,
    "indentation": r"^[ \t]+(?=\S)",
    "definition": rf"^\\{DEFINERS}.*(?:\n[ \t{{}}].*)*",
    "new_theorem": (
        r"\\newtheorem\*?\{(?P<theorem_name>\w+)\}(?:\[\w+\])?\{(?P<theorem_label>[^{}\n]+)\}"
        r"(?:\[\w+\])?"
    ),
    "environment": r"\\begin\{(?P<environment_name>[a-zA-Z]+\*?)\}",
    "display_formula": rf"\$\${_IN_SLIDE}+?\$\$|\\\[{_IN_SLIDE}+?\\\]",
    "parenthesised_formula": rf"\\\({IN_PARAGRAPH}+?\\\)",
    # Prices are no formulas: "$5, or $6", "$5-$6" and "5 $ or 6 $".
    "dollar_formula": (
        r"\$(?!\d[^$\n]*\$\d)(?![\s$])(?:\\text\w*\{[^{}\n]*\}|\\.|[^$\n\\`]|\n(?![ \t]*\n"
        r"|#))++(?<!\s)\$"
        r"|(?<!\d)(?<!\d )\$ (?:\\.|[^$\n\\`])+? \$(?!\d)"
    ),
    "unclosed_formula": r"\$\$|\\\(",
    "percent_sign": r"(?<![\d\\])(?<!\d )%.*",
    "closer": r"\}|\\end\{[a-zA-Z]+\*?\}",
    "style_switch": rf"\{{\\(?P<switch_name>{'|'.join(_STYLE_SWITCHES)})(?![a-zA-Z]) *",
    "command": r"\\(?P<command_name>[a-zA-Z]++)",
}
_SCANNER = re.compile(
    "|".join(f"(?P<{name}>{rule})" for name, rule in _RULES.items()), re.MULTILINE
)
_OPTION = re.compile(r"[ \t]*\[((?:[^\[\]\n]|\[[^\[\]\n]*\])*)\]")
_PLAIN_ARGUMENT = re.compile(r"\*?\{([^{}\n\ufdd0]*)\}")
_LEADING_HEADING = re.compile(r"\s*#{1,6} +(.*)")
_INDENTED_LINES = re.compile(r"(?:(?: {4}|\t).*(?:\n+|\Z))+")
_HOLDS_INDENTED_TEXT = re.compile(r"[ \t]|[-+*] |\d+[.)] |\[\^")


class _OpenEnvironment(NamedTuple):
    container: Container
    # So many characters of indentation are removed from its lines, which Markdown would take for
    # code.
    indentation: int


class _ExtensionScanner:
    """Each method named after a rule handles a match of it, which starts at the rewriter's
    position.
    """

    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.text = rewriter.text
        self.delimiters = Delimiters(rewriter.text)
        self.statement_labels = dict(containers.STATEMENT_LABELS)
        self.environments: list[_OpenEnvironment] = []
        # By its position, this has what to do at each closing delimiter whose opener has been read.
        self.closing_actions: dict[int, Callable[[int], None]] = {}
        self.container_lines: list[range] = []
        self.is_remark = is_remark_or_slidev(rewriter.pieces)

    def run(self) -> None:
        while match := _SCANNER.search(self.text, self.rewriter.position):
            self.rewriter.keep_until(match.start())
            getattr(self, f"_read_{match.lastgroup}")(match)
            if self.rewriter.position == match.start():
                self.rewriter.keep_until(match.end())

    def _read_skipped(self, match: re.Match[str]) -> None:
        self.rewriter.keep_until(match.end())

    def _read_address(self, match: re.Match[str]) -> None:
        self.rewriter.replace_until(match.end(), f"<{match[0]}>")

    def _read_line_break(self, match: re.Match[str]) -> None:
        self.rewriter.replace_inline(Kind.LINE_BREAK, match.end())

    def _read_pause(self, match: re.Match[str]) -> None:
        if self.environments:
            self.rewriter.replace_inline(Kind.INLINE_PAUSE, match.end())
        else:
            self.rewriter.replace_by_paragraph(Kind.PAUSE, match.end())

    def _read_two_dashes(self, match: re.Match[str]) -> None:
        if self.is_remark:
            self.rewriter.replace_by_paragraph(Kind.PAUSE, match.end())
        elif self.text.endswith("\n\n", 0, match.start()):
            self.rewriter.warn(
                'A line "--" means nothing here. Write "---" for a new slide, or ". . ." for a '
                "pause."
            )

    def _read_pandoc_table(self, match: re.Match[str]) -> None:
        # As Markdown, its lines of dashes would divide the slide.
        self.rewriter.warn(
            "This table is shown as typed. To have it laid out, separate its cells with |."
        )
        self.rewriter.replace_until(match.end(), f"~~~~\n{match[0]}\n~~~~")

    def _read_percent_sign(self, match: re.Match[str]) -> None:
        """Take a comment inside a LaTeX environment for a note. Elsewhere the sign is text."""
        if not self.environments:
            self.rewriter.keep_until(match.start() + 1)
            return
        self.rewriter.warn(
            'A comment of LaTeX was moved to the notes. For a percent sign, write "\\%".'
        )
        self.rewriter.replace_inline(Kind.NOTE, match.end(), PLACEHOLDER.sub("", match[0]))

    def _read_indentation(self, match: re.Match[str]) -> None:
        if self.environments:
            innermost = self.environments[-1]
            is_list = innermost.container.style in containers.LISTS
            self.rewriter.replace_until(
                match.end(), "" if is_list else match[0][innermost.indentation :]
            )
        elif self._starts_code_block(match.start()) and (
            code := _INDENTED_LINES.match(self.text, match.start())
        ):
            self.rewriter.keep_until(code.end())

    def _starts_code_block(self, position: int) -> bool:
        """Return whether indented text here follows a blank line, and continues no list or
        footnote.
        """
        before = self.text[max(0, position - 1000) : position]
        previous_line = before.rstrip().rpartition("\n")[2]
        return before.endswith("\n\n") and not _HOLDS_INDENTED_TEXT.match(previous_line)

    # Formulas

    def _take_formula(self, kind: Kind, latex: str, end: int) -> None:
        """Replace a formula. The notes that stood inside it are put after it."""
        start = self.rewriter.position
        inner = [self.rewriter.pieces[int(number)] for number in PLACEHOLDER.findall(latex)]
        if any(piece.kind is Kind.NOTES_START for piece in inner):
            self._refuse_unclosed(self.text[start : start + 2])
            return
        line_start = self.text.rfind("\n", 0, start) + 1
        if self.text.startswith(">", line_start):
            latex = re.sub(r"\n *>", "\n", latex)
        notes = "".join(note[0] for note in PLACEHOLDER.finditer(latex))
        self.rewriter.replace_until(
            end, self.rewriter.placeholder(kind, end, PLACEHOLDER.sub("", latex)) + notes
        )

    def _refuse_unclosed(self, opener: str) -> None:
        self.rewriter.warn(
            f"The formula that starts with {opener} is never closed.", is_private=False
        )
        self.rewriter.replace_inline(Kind.TEXT, self.rewriter.position + len(opener), opener)

    def _read_unclosed_formula(self, match: re.Match[str]) -> None:
        self._refuse_unclosed(match[0])

    def _read_fenced_code(self, match: re.Match[str]) -> None:
        if match["language"].strip() == "math":
            self.rewriter.keep_until(match.end("fence_prefix"))
            self._take_formula(Kind.DISPLAY_FORMULA, match["code"], match.end())

    def _read_github_formula(self, match: re.Match[str]) -> None:
        self._take_formula(Kind.INLINE_FORMULA, match["github_latex"], match.end())

    def _read_definition(self, match: re.Match[str]) -> None:
        self._take_formula(Kind.DISPLAY_FORMULA, match[0], match.end())

    def _read_display_formula(self, match: re.Match[str]) -> None:
        self._take_formula(Kind.DISPLAY_FORMULA, match[0][2:-2], match.end())

    def _read_parenthesised_formula(self, match: re.Match[str]) -> None:
        self._take_formula(Kind.INLINE_FORMULA, match[0][2:-2], match.end())

    def _read_dollar_formula(self, match: re.Match[str]) -> None:
        self._take_formula(Kind.INLINE_FORMULA, match[0][1:-1], match.end())

    # Containers

    def _read_new_theorem(self, match: re.Match[str]) -> None:
        self.statement_labels[match["theorem_name"]] = match["theorem_label"]
        self.rewriter.replace_inline(Kind.IGNORED, match.end())

    def _open(self, container: Container, end: int, closer: re.Match[str] | None) -> None:
        if closer:
            self.container_lines.append(
                range(self.rewriter.line, self.rewriter.line_at(closer.start()))
            )
        else:
            self.rewriter.warn(
                "The block that starts here is never closed, so it runs to the end of the slide."
            )
        opener = self.text[self.rewriter.position : end]
        notes = "".join(note[0] for note in PLACEHOLDER.finditer(opener))
        container = container._replace(
            label=PLACEHOLDER.sub("", container.label), name=PLACEHOLDER.sub("", container.name)
        )
        placeholder = self.rewriter.placeholder(Kind.OPEN, end, container=container)
        self.rewriter.replace_until(end, f"\n\n{placeholder}\n\n{notes}")

    def _read_div(self, match: re.Match[str]) -> None:
        description = match["div_description"].strip(": \t")
        if not PLACEHOLDER.sub("", description).strip():
            self.rewriter.replace_by_paragraph(Kind.CLOSE, match.start("div_description"))
            return
        container = containers.container_of_div(description, self.statement_labels)
        if container is None:
            shown = PLACEHOLDER.sub("", description)
            self.rewriter.warn(
                f"The block {quoted(shown)} is of no known kind, so it is shown as ordinary text."
            )
            container = Container("part")
        end = match.end()
        closer = self.delimiters.closing_div(match.start())
        heading = _LEADING_HEADING.match(self.text, end)
        if closer and heading and container.label and not container.name:
            # Quarto writes the name of a theorem as a heading inside it.
            container = container._replace(name=heading[1])
            end = heading.end()
        self._open(container, end, closer)

    def _read_environment(self, match: re.Match[str]) -> None:
        name = match["environment_name"]
        closer = self.delimiters.closing_environment(name, match.start())
        end = match.end()
        option = argument = ""
        if bracketed := _OPTION.match(self.text, end):
            option = bracketed[1]
            end = bracketed.end()
        if name in (*containers.TITLED_BLOCKS, "column") and (
            brace := self.delimiters.closing_brace(end)
        ):
            argument = self.text[end + 1 : brace.start()]
            end = brace.end()

        if container := containers.container_of_environment(
            name, option, argument, self.statement_labels
        ):
            self._open(container, end, closer)
            if closer:
                indentations = re.findall(r"\n([ \t]*)\S", self.text[end : closer.start()])
                self.environments.append(
                    _OpenEnvironment(container, min(map(len, indentations), default=0))
                )
                self.closing_actions[closer.start()] = self._close_environment
        elif closer and not re.search(
            r"\n(?:##? |---\n)", self.text[match.start() : closer.start()]
        ):
            self._take_formula(
                Kind.DISPLAY_FORMULA, self.text[match.start() : closer.end()], closer.end()
            )
        else:
            self._refuse_unclosed(match[0])

    def _close_environment(self, end: int) -> None:
        self.environments.pop()
        self.rewriter.replace_by_paragraph(Kind.CLOSE, end)

    def _read_closer(self, match: re.Match[str]) -> None:
        if action := self.closing_actions.pop(match.start(), None):
            action(match.end())

    # Commands

    def _closing_brace_in_paragraph(self, opening_brace: int) -> re.Match[str] | None:
        brace = self.delimiters.closing_brace(opening_brace)
        return brace if brace and self.text.find("\n\n", opening_brace, brace.start()) < 0 else None

    def _start_style(self, style: str, opening_brace: int, end: int) -> None:
        if brace := self._closing_brace_in_paragraph(opening_brace):
            self.rewriter.replace_inline(Kind.STYLE_START, end, style)
            self.closing_actions[brace.start()] = lambda end: self.rewriter.replace_inline(
                Kind.STYLE_END, end, style
            )

    def _rewrite_braces(self, opening_brace: int, opener: str, closer: str) -> None:
        """Turn a command with its argument into the Markdown that means the same."""
        if brace := self._closing_brace_in_paragraph(opening_brace):
            self.rewriter.replace_until(opening_brace + 1, opener)
            self.closing_actions[brace.start()] = lambda end: self.rewriter.replace_until(
                end, closer
            )

    def _read_style_switch(self, match: re.Match[str]) -> None:
        self._start_style(_STYLE_SWITCHES[match["switch_name"]], match.start(), match.end())

    def _read_command(self, match: re.Match[str]) -> None:
        name = match["command_name"]
        end = match.end()
        if name in _STYLE_COMMANDS:
            self._start_style(_STYLE_COMMANDS[name], end, end + 1)
        elif name == "footnote":
            self._rewrite_braces(end, "^[", "]")
        elif name == "pause":
            self.rewriter.replace_inline(Kind.INLINE_PAUSE, end)
        elif name in ("newline", "linebreak"):
            self.rewriter.replace_inline(Kind.LINE_BREAK, end)
        elif name in _SYMBOLS:
            self.rewriter.replace_inline(
                Kind.TEXT, end + 2 if self.text.startswith("{}", end) else end, _SYMBOLS[name]
            )
        elif name in _SPACING_COMMANDS:
            self.rewriter.replace_inline(Kind.IGNORED, end)
        elif (
            name == "item"
            and self.environments
            and self.environments[-1].container.style in containers.LISTS
        ):
            self._read_item(end)
        elif argument := _PLAIN_ARGUMENT.match(self.text, end):
            self._read_command_with_argument(name, argument[1], argument.end())

    def _read_item(self, end: int) -> None:
        overlay = re.compile(r"<[\d+,-]*>").match(self.text, end)
        item = Container(
            "item", is_incremental=overlay is not None and not overlay[0].startswith("<1-")
        )
        self.rewriter.replace_by_paragraph(
            Kind.ITEM, overlay.end() if overlay else end, container=item
        )

    def _read_command_with_argument(self, name: str, argument: str, end: int) -> None:
        if name in _REFERENCES:
            self.rewriter.replace_inline(_REFERENCES[name], end, argument.strip())
        elif name in ("label", "vspace", "hspace"):
            self.rewriter.replace_inline(Kind.IGNORED, end)
        elif name == "url" and re.fullmatch(r"https?://[^\s<>]+", argument):
            self.rewriter.replace_until(end, f"<{argument}>")
        elif name == "href" and re.fullmatch(r"https?://[^\s<>]+", argument):
            self._rewrite_braces(end, "[", f"](<{argument}>)")


def extract_extensions(rewriter: Rewriter) -> list[range]:
    """Replace formulas, commands and containers.

    Return the file's lines that each container spans.
    """
    scanner = _ExtensionScanner(rewriter)
    scanner.run()
    return scanner.container_lines
