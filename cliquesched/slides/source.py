"""Takes out of a lecture's text what is not Markdown: front matter, formulas, comments, notes and dividers.

Each leaves a mark in its place. So no table can cut a formula at its bars, and no heading in a comment starts a slide.
"""

import re
from typing import Any, Literal, NamedTuple

import yaml

from cliquesched.model import limits
from cliquesched.slides.macros import DEFINERS

MOST_PIECES = 5_000
MARK = re.compile("\ufdd0(\\d+)\ufdd1")  # Unicode keeps these two for a program's own use.
Kind = Literal["inline", "display", "note", "rest is notes", "open", "close", "pause", "fragment", "nothing"]

_FRONT_MATTER = re.compile(r"\s*---[ \t]*\n(\s*[\w-]+[ \t]*:.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)", re.DOTALL)
_IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*\n|#))"
_IN_SLIDE = r"(?:[^\n]|\n(?!##? |---\n))"
_LEFT_ALONE = (
    r"^[ \t>]*(?P<fence>`{3,}(?=[^`\n]*$)|~{3,})(?s:.*?)(?:^[ \t>]*(?P=fence)[`~]*[ \t]*$|\Z)",
    rf"(?P<ticks>`+)(?!`){_IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)",
    r"\\[\\$`<]",
    r"\]\([^\s)]*|<https?://[^\s>]*|^\[[^\]\n]+\]:.*",
    # An escaped bracket, as around a citation.
    r"\\\[(?:[\d, –-]+|[A-Za-z]{3,}\d*|\.\.\.|…)\\\]",
)
_TAKEN = {
    "address": r"^https?://\S+(?=[ \t]*$)",
    "comment": r"<!--(?s:.*?)(?:-->|\Z)",
    "notes": r"^:{3,} *(?:notes|\{ *\.notes *\}).*(?s:.*?)(?:^:{3,}[ \t]*$|(?=^##? |^---$)|\Z)",
    "rest": r"^Notes?:",
    "divider": r"^ {0,3}:{3,}.*",
    "pause": r"^\. \. \.[ \t]*$",
    "definition": rf"^\\{DEFINERS}.*(?:\n[ \t{{}}].*)*",
    "environment": rf"\\begin\{{(?P<name>[a-z]+\*?)\}}{_IN_SLIDE}*?\\end\{{(?P=name)\}}",
    "display": rf"\$\${_IN_SLIDE}+?\$\$|\\\[{_IN_SLIDE}+?\\\]",
    "parens": rf"\\\({_IN_PARAGRAPH}+?\\\)",
    # Not "$5, or $6", "$5-$6" or "5 $ or 6 $".
    "dollars": r"\$(?!\d[^$\n]*\$\d)(?![\s$])(?:\\text\w*\{[^{}\n]*\}|\\.|[^$\n\\`]|\n(?![ \t]*\n|#))++(?<!\s)\$"
    r"|(?<!\d)(?<!\d )\$ (?:\\.|[^$\n\\`])+? \$(?!\d)",
    "unclosed": r"\$\$|\\\(|\\begin\{[a-z]+\*?\}",
}
_SCANNER = re.compile("|".join([*_LEFT_ALONE, *(f"(?P<{name}>{rule})" for name, rule in _TAKEN.items())]), re.MULTILINE)
# Marp's and reveal.js's settings, which are no notes.
_DIRECTIVE = re.compile(
    r"\s*(_?(class|paginate|theme|header|footer|color|background\w*|style|size|transition) *:|\.(slide|element)\b)"
)


class Problem(NamedTuple):
    line: int
    text: str
    # It quotes the speaker's notes.
    is_private: bool = False


class Piece(NamedTuple):
    kind: Kind
    content: str
    # As it was typed, and where.
    typed: str
    line: int


def front_matter(markdown: str) -> tuple[dict[str, Any], str, list[Problem]]:
    """Its settings, and the text with blank lines in its place."""
    if not (found := _FRONT_MATTER.match(markdown)):
        return {}, markdown, []
    rest = "\n" * found[0].count("\n") + markdown[found.end() :]
    try:
        settings = yaml.load(found[1], yaml.BaseLoader)  # It makes only text, lists and dictionaries.
    except (yaml.YAMLError, RecursionError):
        settings = None
    if isinstance(settings, dict):
        return settings, rest, []
    return (
        {},
        rest,
        [Problem(1, "The front matter is not valid YAML, and is left out. Quote a value that has a colon.")],
    )


class Source:
    """`text` is Markdown with marks. Its line i stands for line `lines[i]` of what was typed."""

    def __init__(self, typed: str, first_line: int = 1) -> None:
        self.pieces: list[Piece] = []
        self.problems: list[Problem] = []
        self.lines, self._line, parts, done = [first_line], first_line, [], 0
        typed = re.sub("[\ufdd0\ufdd1]", "\ufffd", typed)
        for found in _SCANNER.finditer(typed):
            if found.lastgroup in _TAKEN:
                parts.append(self._kept(typed[done : found.start()]))
                is_quoted = typed.startswith(">", typed.rfind("\n", 0, found.start()) + 1)
                parts.append(self._replaced(found.lastgroup, found[0], is_quoted))
                done, self._line = found.end(), self._line + found[0].count("\n")
                self.lines += [self._line] * parts[-1].count("\n")
        self.text = "".join([*parts, self._kept(typed[done:])])

    def _kept(self, text: str) -> str:
        self.lines += range(self._line + 1, self._line + text.count("\n") + 1)
        self._line += text.count("\n")
        return text

    def _mark(self, kind: Kind, content: str, typed: str) -> str:
        limits.require_at_most(len(self.pieces) + 1, MOST_PIECES, "formulas, notes and dividers")
        self.pieces.append(Piece(kind, content, typed, self._line))
        return f"\ufdd0{len(self.pieces) - 1}\ufdd1"

    def _comment(self, typed: str) -> str:
        content = typed.removeprefix("<!--").removesuffix("-->")
        if not typed.endswith("-->"):
            self.problems.append(Problem(self._line, "A comment is never closed, so all after it is left out."))
        if re.match(r"\s*\.element\b.*\bfragment\b", content):
            return self._mark("fragment", "", typed)
        holds_slide = re.search(r"^ *(##? |---$)", content, re.MULTILINE)
        return self._mark("nothing" if holds_slide or _DIRECTIVE.match(content) else "note", content.strip(), typed)

    def _replaced(self, rule: str, typed: str, is_quoted: bool) -> str:
        def alone(kind: Kind, content: str = "") -> str:
            return f"\n\n{self._mark(kind, content, typed)}\n\n"

        latex = re.sub(r"\n *>", "\n", typed) if is_quoted else typed
        match rule:
            case "address":
                return f"<{typed}>"
            case "comment":
                return self._comment(typed)
            case "notes":
                return alone("note", re.sub(r"^:{3,}.*", "", typed, flags=re.MULTILINE))
            case "rest":
                return alone("rest is notes")
            case "divider":
                return alone("open", name) if (name := typed.strip(": \t")) else alone("close")
            case "pause":
                return alone("pause")
            case "definition" | "environment":
                return self._mark("display", latex, typed)
            case "display" | "parens":
                return self._mark("display" if rule == "display" else "inline", latex[2:-2], typed)
            case "dollars":
                return self._mark("inline", latex[1:-1], typed)
        self.problems.append(Problem(self._line, f"The formula that starts with {typed} is never closed."))
        return typed.replace("\\", "\\\\")

    def as_typed(self, text: str) -> str:
        """For code, in which nothing is taken out."""
        return MARK.sub(lambda found: self.pieces[int(found[1])].typed, text)
