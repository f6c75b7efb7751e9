"""This module finds where code ends, and which closing delimiter belongs to an opening one."""

import re

# A fenced block of code, which is closed. An unclosed one must not hide the notes after it.
FENCED_CODE = (
    r"^(?P<fence_prefix>[ \t>]*(?:[-+*] +|\d+[.)] +)?)(?P<fence>`{3,}+(?=[^`\n]*$)"
    r"|~{3,}+)(?P<language>.*)"
    r"(?P<code>(?s:.*?))^[ \t>]*(?P=fence)[`~]*[ \t]*$"
)
# A character that continues the paragraph. A blank line, a heading and a note all end it.
IN_PARAGRAPH = r"(?:[^\n]|\n(?![ \t]*(?:\n|#|\?\?\?|(?i:notes?) ?:)))"
CODE_SPAN = rf"(?P<ticks>`++){IN_PARAGRAPH}+?(?<!`)(?P=ticks)(?!`)"
ESCAPED_CHARACTER = r"\\[\\$`<{}]"

# In each of these patterns, the group `opener` matches only in an opening delimiter, and the
# group `closer` only in a closing one.
_BRACES = r"\\.|(?P<opener>\{)|(?P<closer>\})"
_FENCED_DIVS = r"(?m)^ {0,3}:{3,}+[ \t]*+(?:(?P<opener>\S.*)|(?P<closer>$))"


class Delimiters:
    """This class pairs the delimiters of a text, with one pass over it for each kind of delimiter.

    Each method takes the position at which an opening delimiter starts. It returns the match of
    the closing one, or None if the delimiter is never closed.
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._closers_by_pattern: dict[str, dict[int, re.Match[str]]] = {}

    def _closer(self, pattern: str, start: int) -> re.Match[str] | None:
        if pattern not in self._closers_by_pattern:
            closers = {}
            open_positions = []
            for match in re.finditer(pattern, self._text):
                if match.lastgroup == "opener":
                    open_positions.append(match.start())
                elif match.lastgroup == "closer" and open_positions:
                    closers[open_positions.pop()] = match
            self._closers_by_pattern[pattern] = closers
        return self._closers_by_pattern[pattern].get(start)

    def closing_brace(self, start: int) -> re.Match[str] | None:
        return self._closer(_BRACES, start)

    def closing_div(self, start: int) -> re.Match[str] | None:
        return self._closer(_FENCED_DIVS, start)

    def closing_tag(self, name: str, start: int) -> re.Match[str] | None:
        tag = re.escape(name.lower())
        return self._closer(rf"(?i)(?P<opener><{tag}(?![\w-]))|(?P<closer></{tag}\s*>)", start)

    def closing_environment(self, name: str, start: int) -> re.Match[str] | None:
        argument = re.escape(f"{{{name}}}")
        return self._closer(rf"(?P<opener>\\begin{argument})|(?P<closer>\\end{argument})", start)
