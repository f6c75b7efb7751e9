"""Read and write JSON, keeping decimal numbers exact."""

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
# What is likely wrong if the parser stops at such text, and what to do about it.
_CAUSES = (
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


def _decimal(text: str) -> float | Decimal:
    # A short decimal survives as a float, which `to_number` reads by its digits.
    return (
        float(text)
        if len(text) <= _FLOAT_SAFE_LENGTH and "e" not in text.lower()
        else Decimal(text)
    )


def _without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise InstanceError(f"The key {quoted(key)} occurs twice in one JSON object.")
            seen.add(key)
    return data


def remove_comments(text: str) -> tuple[str, list[str]]:
    """Return the JSON with spaces in place of its `//` and `/* */` comments, and a warning if any.

    Everything else keeps its line and column, so that errors can name them.
    """
    if "//" not in text and "/*" not in text:
        return text, []
    comment_starts = []

    def blank_out(match: re.Match[str]) -> str:
        if match[1] is None or (match[1].startswith("/*") and not match[1].endswith("*/")):
            return match[0]
        comment_starts.append(match.start())
        return re.sub(r"[^\n]", " ", match[1])

    stripped = _STRING_OR_COMMENT.sub(blank_out, text)
    if not comment_starts:
        return text, []
    line = text.count("\n", 0, comment_starts[0]) + 1
    others = ", and so were the later ones" if len(comment_starts) > 1 else ""
    return stripped, [f"JSON has no comments, so the comment in line {line} was left out{others}."]


def _describe_syntax_error(error: json.JSONDecodeError) -> str:
    message = f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
    # At a trailing comma, some versions of Python stop only at the closing bracket.
    before = error.doc[: error.pos].rstrip()
    places = [error.pos, len(before) - 1] if before.endswith(",") else [error.pos]
    for pattern, cause in _CAUSES:
        if any(pattern.match(error.doc, place) for place in places):
            return f"{message} {cause}"
    return message


def parse_json(text: str, keep_digits: bool = False) -> Any:
    """Return the data in `text`. With `keep_digits`, 0.10 stays a Decimal with two places."""
    # Counting characters refuses an oversized file long before parsing it would.
    limits.require_at_most(text.count('"p":'), limits.JOBS, "jobs")
    list_entries = text.count(",") - text.count(":")
    limits.require_at_most(
        list_entries, limits.MATRIX_CELLS + 2 * limits.MACHINES, "matrix cells and list entries"
    )
    limits.require_at_most(
        text.count("{") + text.count("["), 3 * limits.JOBS, "JSON objects and lists"
    )
    try:
        return json.loads(
            text,
            parse_float=Decimal if keep_digits else _decimal,
            object_pairs_hook=_without_repeated_keys,
        )
    except InstanceError:
        raise
    except json.JSONDecodeError as error:
        raise InstanceError(_describe_syntax_error(error)) from None
    except RecursionError:
        raise InstanceError(f"The JSON's nesting is deeper than {limits.NESTING} levels.") from None
    except (ValueError, ArithmeticError):
        raise InstanceError(
            f"A number in the JSON is above the limit of 1e{limits.NUMBER_DIGITS}."
        ) from None


def json_text(data: dict[str, Any], ascii_only: bool = False) -> str:
    """Return JSON with one line for each job or row, which is easy to read, edit and compare."""

    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=ascii_only)

    def spread(value: Any) -> str:
        if not (isinstance(value, list) and value and isinstance(value[0], dict)):
            return compact(value)
        return "[\n" + ",\n".join(f"    {compact(row)}" for row in value) + "\n  ]"

    text = (
        "{\n"
        + ",\n".join(f"  {compact(key)}: {spread(value)}" for key, value in data.items())
        + "\n}\n"
    )
    # A lone surrogate in `meta` becomes its JSON escape.
    return text.encode(errors="backslashreplace").decode()
