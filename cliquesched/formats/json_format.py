"""JSON in and out, with decimals kept exact."""

import json
from decimal import Decimal
from typing import Any

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted

_FLOAT_SAFE_LENGTH = 15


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


def parse_json(text: str, keep_digits: bool = False) -> Any:
    """With `keep_digits`, 0.10 stays a Decimal with two places."""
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
        raise InstanceError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
        ) from None
    except RecursionError:
        raise InstanceError(f"The JSON's nesting is deeper than {limits.NESTING} levels.") from None
    except (ValueError, ArithmeticError):
        raise InstanceError(
            f"A number in the JSON is above the limit of 1e{limits.NUMBER_DIGITS}."
        ) from None


def json_text(data: dict[str, Any], ascii_only: bool = False) -> str:
    """JSON with one line a job or row, which is easy to read, edit and compare."""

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
    return text.encode(
        errors="backslashreplace"
    ).decode()  # A lone surrogate in `meta` becomes its JSON escape.
