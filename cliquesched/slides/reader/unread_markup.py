"""This module finds markup that is left in a slide's text after everything known has been read.

Such markup is shown as the author typed it, which is rarely what they meant, so it gets a warning.
Code and escaped characters never get here.
"""

import re
from collections.abc import Iterator

from cliquesched.model.wording import quoted

_KINDS = {
    "the LaTeX command": r"\\[A-Za-z]{2,}",
    "the HTML tag": r"</?[A-Za-z][\w-]*+(?:(?:\s+[\w-]+)*+\s*/?>|(?:\s+[\w-]+)++\s*=)|<!\w+",
    "the attribute block": r"\{[:\s]*+(?:[.#][A-Za-z]|[A-Za-z][\w-]+=\S)[^{}]*+\}?",
    "the undefined footnote": r"\[\^[^\]\s]++\]",
    "the heading mark without an ordinary space": r"^#{1,6}+\u00a0|^#{2,6}+(?=\S)",
    "the citation": r"\[-?@\w[^\]]*+\]",
    "the template tag": r"\{\{[<%\s][^{}]*+\}\}|\{%[^{}]*+\}",
    "the cross-reference": r"(?<!\S)@(?:fig|tbl|eq|sec|thm|lem|def)[-:][\w-]++",
    # These are GitHub's alerts, remark's classes, Slidev's slots, and HackMD's marks and images.
    "the markup": (
        r"\[![A-Za-z]+\]|(?<!\S)\.[a-z][\w-]++\[|:::++|^::\w++::|\?\?\?++(?=\w)"
        r"|(?<!\S)==\w[^=]*+(?<! )==|\[TOC\]|!\[[^\[\]]*+\]\("
    ),
}
_MARKUP = re.compile("|".join(f"({pattern})" for pattern in _KINDS.values()))
_DESCRIPTIONS = list(_KINDS)


def find_unread_markup(text: str) -> Iterator[str]:
    """Yield a description, such as `the LaTeX command "\\cite"`, of each piece of
    markup in `text`.
    """
    for match in _MARKUP.finditer(text):
        yield f"{_DESCRIPTIONS[(match.lastindex or 1) - 1]} {quoted(match[0], 30)}"
