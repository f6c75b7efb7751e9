"""The environments of amsmath and mathtools, each in terms of one that math-core has."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from cliquesched.drawing.mathml import CannotTypeset
from cliquesched.slides.latex.tokens import Tokens, join_tokens

Columns = Literal["plain", "spaced pairs", "tight pairs", "spread pairs", "staircase", "small"]


@dataclass(frozen=True)
class Environment:
    """How an environment is typeset.

    Attributes:
        base: The environment of math-core that lays out its cells.
        argument: The required argument of the base, with its braces.
        columns: How the columns of the base are spaced and aligned afterwards.
        alignment: The alignment of all cells, as "l", "c" or "r", if an option gave one.
        equations: Whether each row is an equation that can have a tag, or all rows together are
            one, or the environment is only a part of the equation around it.
        is_numbered: Whether an equation without a tag gets a number.
        has_text_column: Whether the cells after the first of each row are text.
    """

    base: str
    argument: str = ""
    columns: Columns = "plain"
    alignment: str = ""
    equations: Literal["each row", "one", "part"] = "part"
    is_numbered: bool = False
    has_text_column: bool = False


_DISPLAYS = {
    "equation": Environment("gathered", equations="one"),
    "multline": Environment("gathered", columns="staircase", equations="one"),
    "gather": Environment("gathered", equations="each row"),
    "align": Environment("aligned", columns="spaced pairs", equations="each row"),
    "alignat": Environment("aligned", columns="tight pairs", equations="each row"),
    "xalignat": Environment("aligned", columns="spaced pairs", equations="each row"),
    "flalign": Environment("aligned", columns="spread pairs", equations="each row"),
    "eqnarray": Environment("darray", "{rcl}", equations="each row"),
}
_PARTS = {
    "aligned": Environment("aligned", columns="spaced pairs"),
    "alignedat": Environment("aligned", columns="tight pairs"),
    "split": Environment("aligned"),
    "multlined": Environment("gathered", columns="staircase"),
    "lgathered": Environment("gathered", alignment="l"),
    "rgathered": Environment("gathered", alignment="r"),
    "cases*": Environment("cases", has_text_column=True),
    "dcases*": Environment("dcases", has_text_column=True),
    "rcases*": Environment("rcases", has_text_column=True),
    "math": Environment("gathered"),
}
_MATRIX = re.compile(r"(?P<fence>[pbBvV]?)(?P<small>small)?matrix(?P<star>\*?)")
_WITH_POSITION = re.compile(r"aligned(at)?|[lr]?gathered|multlined|split|d?array")
_WITH_PAIR_COUNT = re.compile(r"x?alignat\*?|alignedat")
_WIDTH = re.compile(r"[\d.]+(pt|mm|cm|in|em|ex)|[\d.]*\\[a-z]+width")
_WITH_COLUMN_LETTERS = ("array", "darray", "subarray")
_REPEATED_COLUMNS = re.compile(r"\*\{?(\d{1,2})\}?\{([lcr|]+)\}")
_COLUMN_SPACE = re.compile(r"[@!]\{(?:\\[,;:!]?|\\q?quad|~|\\hspace\{[^{}]*\})*\}")


def _read_column_letters(body: Tokens) -> str:
    """Take an array's columns, and return them without the parts that only change spacing."""
    letters = "".join(join_tokens(body.take_argument()).split())
    letters = _COLUMN_SPACE.sub("", letters)
    letters = _REPEATED_COLUMNS.sub(lambda found: found[2] * int(found[1]), letters)
    if not re.fullmatch("[lcr|:]+", letters):
        raise CannotTypeset(f"The columns of an array must be l, c, r or |, not {{{letters}}}.")
    return letters


def _read_matrix(name: re.Match[str], body: Tokens) -> Environment:
    matrix = Environment(f"{name['fence']}matrix", columns="small" if name["small"] else "plain")
    option = body.peek_option() or ""
    if name["star"] and option in ("l", "c", "r"):
        body.take_option()
        return replace(matrix, alignment=option)
    # Many preambles redefine the matrices to take columns, as in [cc|c].
    names_columns = re.fullmatch(r"[lcr][lcr|]*[lcr]", option)
    if names_columns or (name["star"] and option.isalpha() and body[0] == "["):
        raise CannotTypeset(f"{name[0]} does not take the option [{option}]. Use an array instead.")
    return matrix


def read_environment(name: str, body: Tokens) -> Environment:
    """Take the options and arguments from the start of the body, and describe the environment.

    The vertical position, such as `[t]`, is dropped, because Chromium can only centre a table.
    Other brackets at the start of the body are mathematics, as they are for amsmath.
    """
    if _WITH_POSITION.fullmatch(name) and body.peek_option() in ("t", "b", "c", ""):
        body.take_option()
    if name == "multlined" and _WIDTH.fullmatch(body.peek_option() or ""):
        body.take_option()
    if _WITH_PAIR_COUNT.fullmatch(name) and not body.take_name().isdigit():
        raise CannotTypeset(f"{name} needs its number of column pairs first, such as {{2}}.")

    if name in _WITH_COLUMN_LETTERS:
        return Environment(name, f"{{{_read_column_letters(body)}}}")
    if matrix_name := _MATRIX.fullmatch(name):
        return _read_matrix(matrix_name, body)
    if name == "displaymath":
        return _DISPLAYS["equation"]
    if display := _DISPLAYS.get(name.removesuffix("*")):
        return replace(display, is_numbered=not name.endswith("*"))
    return _PARTS.get(name, Environment(name))
