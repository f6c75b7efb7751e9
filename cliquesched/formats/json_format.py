"""This module parses and writes JSON.

Unlike plain `json.loads`, the parser keeps decimal numbers exact, refuses repeated keys and
oversized files, and names the likely cause of a syntax error.
"""

import json
import re
from decimal import Decimal
from typing import Any

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

# A decimal of this many characters has the same digits when it is printed from a float.
_FLOAT_SAFE_LENGTH = 15
# Strings are matched too, so that the slashes of an address in one do not begin a comment.
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|(//[^\n]*|/\*[\s\S]*?(?:\*/|\Z))')
# If the parser stops at text that matches a pattern, the sentence beside it is the likely cause.
_SYNTAX_ERROR_CAUSES = (
    (
        re.compile(r"```|~~~"),
        "This is the fence of a Markdown code block; keep only the JSON inside it.",
    ),
    (re.compile(r"//|/\*|#"), "JSON has no comments; remove this one."),
    (re.compile(r"['‘’“”„]"), 'JSON needs straight double quotation marks (").'),
    (re.compile(r",\s*[\]}]"), "JSON allows no comma after the last item; remove it."),
    (
        re.compile(r"(None|True|False)\b"),
        "JSON writes null, true and false in place of Python's words.",
    ),
)


def _parse_decimal(text: str) -> float | Decimal:
    """Return a float if printing it gives back the number exactly, and otherwise a Decimal.

    The model reads a float by its printed digits, so both stand for the number as it was written.
    """
    if len(text) <= _FLOAT_SAFE_LENGTH and "e" not in text.lower():
        return float(text)
    return Decimal(text)


def _build_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dictionary, or raise an `InstanceError` if a key is repeated."""
    data = dict(pairs)
    if len(data) < len(pairs):
        seen_keys = set()
        for key, _ in pairs:
            if key in seen_keys:
                raise InstanceError(f"The key {quoted(key)} occurs twice in one JSON object.")
            seen_keys.add(key)
    return data


def remove_comments(text: str) -> tuple[str, list[str]]:
    """Return the JSON with spaces in place of its `//` and `/* */` comments, and a warning if any.

    Everything else keeps its line and column, so that errors can name them.
    """
    if "//" not in text and "/*" not in text:
        return text, []
    comment_starts = []

    def blank_out(match: re.Match[str]) -> str:
        comment = match[1]
        if comment is None:
            return match[0]
        if comment.startswith("/*") and not comment.endswith("*/"):
            # A comment that is never closed is left for the parser to report.
            return comment
        comment_starts.append(match.start())
        return re.sub(r"[^\n]", " ", comment)

    stripped = _STRING_OR_COMMENT.sub(blank_out, text)
    if not comment_starts:
        return text, []
    line = text.count("\n", 0, comment_starts[0]) + 1
    others = ", and so were the later ones" if len(comment_starts) > 1 else ""
    return stripped, [f"JSON has no comments, so the comment in line {line} was left out{others}."]


def _describe_syntax_error(error: json.JSONDecodeError) -> str:
    message = f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
    offsets = [error.pos]
    # At a trailing comma, some versions of Python stop only at the closing bracket.
    preceding_text = error.doc[: error.pos].rstrip()
    if preceding_text.endswith(","):
        offsets.append(len(preceding_text) - 1)
    for pattern, cause in _SYNTAX_ERROR_CAUSES:
        if any(pattern.match(error.doc, offset) for offset in offsets):
            return f"{message} {cause}"
    return message


def _refuse_oversized(text: str) -> None:
    """Refuse an oversized file by counting characters, which is far quicker than parsing it."""
    limits.require_at_most(text.count('"p":'), limits.MAX_JOBS, "jobs")
    # The members of an object have a colon each, so the remaining commas belong to lists.
    list_entries = text.count(",") - text.count(":")
    max_list_entries = limits.MAX_MATRIX_CELLS + 2 * limits.MAX_MACHINES
    limits.require_at_most(list_entries, max_list_entries, "matrix cells and list entries")
    # A job is one object with at most two lists, of its times and of its machines.
    container_count = text.count("{") + text.count("[")
    limits.require_at_most(container_count, 3 * limits.MAX_JOBS, "JSON objects and lists")


def parse_json(text: str, keep_digits: bool = False) -> Any:
    """Return the data in `text`. With `keep_digits`, 0.10 stays a Decimal with two places.

    Raises:
        InstanceError: The text is not valid JSON, repeats a key, or passes a limit.
    """
    _refuse_oversized(text)
    parse_float = Decimal if keep_digits else _parse_decimal
    try:
        return json.loads(text, parse_float=parse_float, object_pairs_hook=_build_object)
    except InstanceError:
        # This is a ValueError too, and must not be reworded below.
        raise
    except json.JSONDecodeError as error:
        raise InstanceError(_describe_syntax_error(error)) from None
    except RecursionError:
        raise InstanceError(
            f"The JSON's nesting is deeper than {limits.MAX_NESTING_DEPTH} levels."
        ) from None
    except (ValueError, ArithmeticError):
        raise InstanceError(
            f"A number in the JSON is above the limit of 1e{limits.MAX_NUMBER_DIGITS}."
        ) from None


def format_json(data: dict[str, Any], ascii_only: bool = False) -> str:
    """Return JSON with one line for each job or row, which is easy to read, edit and compare.

    With `ascii_only`, all other characters are written as escapes.
    """

    def format_on_one_line(value: Any) -> str:
        return json.dumps(value, ensure_ascii=ascii_only)

    def format_value(value: Any) -> str:
        is_list_of_objects = isinstance(value, list) and value and isinstance(value[0], dict)
        if not is_list_of_objects:
            return format_on_one_line(value)
        rows = ",\n".join(f"    {format_on_one_line(row)}" for row in value)
        return f"[\n{rows}\n  ]"

    members = [f"  {format_on_one_line(key)}: {format_value(value)}" for key, value in data.items()]
    text = "{\n" + ",\n".join(members) + "\n}\n"
    # A lone surrogate in `meta` cannot be encoded as UTF-8, and so becomes its JSON escape.
    return text.encode(errors="backslashreplace").decode()
