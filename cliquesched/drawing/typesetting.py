"""Mathematics inside captions, tips and legends.

It is marked by control characters, which no name may hold. So text can be put together like any other, and a
user's name is never taken for mathematics.
"""

import re
from typing import Literal, NamedTuple

_ITALIC, _LOWERED, _RAISED, _END = "\x01", "\x02", "\x03", "\x04"
_SOURCE = re.compile(r"([_^])(?:\{([^}]*)\}|(.))|([a-zA-Z]+)")
_MARKED = re.compile(f"([{_ITALIC}{_LOWERED}{_RAISED}])(.*?){_END}")


class Run(NamedTuple):
    text: str
    kind: Literal["plain", "italic", "lowered", "raised"]


def math(source: str) -> str:
    """Letters become italic, and `_` and `^` work as in LaTeX. Only for our own text."""

    def marked(found: re.Match[str]) -> str:
        if found[4]:
            return f"{_ITALIC}{found[4]}{_END}"
        return f"{_LOWERED if found[1] == '_' else _RAISED}{found[2] or found[3]}{_END}"

    return _SOURCE.sub(marked, source)


def with_math(text: str) -> str:
    """Our own sentence, with what stands between dollar signs typeset."""
    return re.sub(r"\$([^$]+)\$", lambda found: math(found[1]), text)


def runs_of(text: str) -> list[Run]:
    pieces = _MARKED.split(text)
    runs = [Run(pieces[0], "plain")]
    for mark, inside, following in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        if mark == _ITALIC:
            runs.append(Run(inside, "italic"))
        else:
            runs.append(Run(inside, "lowered" if mark == _LOWERED else "raised"))
        runs.append(Run(following, "plain"))
    return [run for run in runs if run.text]


def plain(text: str) -> str:
    """For places that cannot typeset."""
    signs = {"raised": "^", "lowered": "_"}
    return "".join(signs.get(run.kind, "") + run.text for run in runs_of(text))
