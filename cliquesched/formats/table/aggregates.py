"""Test whether numbers are aggregates of others, such as their sum, mean or maximum.

The results serve only as evidence for a role, so floats are precise enough. The values that enter
an instance are read exactly, in `cells`.
"""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from cliquesched.formats.table.durations import parse_duration
from cliquesched.formats.table.numbers import NumberStyle

Aggregate = Callable[[Sequence[float]], float]
# This is the type of `parse_float` once it is bound to a table's style.
FloatParser = Callable[[str], float | None]

# The keys are the names that messages use.
SUM: dict[str, Aggregate] = {"sum": sum}
SUM_AND_MEAN: dict[str, Aggregate] = {**SUM, "mean": statistics.fmean}
ANY_AGGREGATE: dict[str, Aggregate] = {
    **SUM_AND_MEAN,
    "least": min,
    "largest": max,
    "median": statistics.median,
}

# Rounding changes a number by at most half of its last digit. The excess allows for float errors.
_MAX_ROUNDING_ERROR = 0.5001
_RELATIVE_TOLERANCE = 1e-9


def parse_float(style: NumberStyle, cell: str) -> float | None:
    """Return the value of an unsigned number, a fraction or a duration (in minutes), or None."""
    if cell.isdecimal():
        return float(cell)
    if cell[:1].isdigit() or cell[:1] in (".", ","):
        with suppress(ValueError, ZeroDivisionError):
            numerator, _, denominator = style.plain(cell).partition("/")
            return float(numerator) / float(denominator or 1)
        with suppress(ValueError):
            minutes = parse_duration(cell)
            return None if minutes is None else float(minutes)
    return None


def _agrees(written: float, exact: float, may_be_rounded: bool) -> bool:
    """Return whether `written` equals `exact`, or is a rounding of it if that is allowed."""
    tolerance = _RELATIVE_TOLERANCE * abs(exact)
    if may_be_rounded:
        decimals = f"{written:.12f}".rstrip("0").partition(".")[2]
        tolerance += _MAX_ROUNDING_ERROR * 10 ** -len(decimals)
    return abs(written - exact) <= tolerance


def identify_aggregate(
    written: Sequence[float | None],
    groups: Sequence[Sequence[float]],
    candidates: dict[str, Aggregate],
    rounded: bool,
) -> str | None:
    """Return the name of the first candidate that turns each `groups[i]` into `written[i]`.

    Missing values and empty groups are skipped. The result is None if no candidate fits, or if
    only zeros remain. If `rounded` is true, aggregates other than the sum may have been rounded.
    """
    pairs = [
        (value, group)
        for value, group in zip(written, groups, strict=True)
        if value is not None and group
    ]
    if not any(value for value, _ in pairs):
        return None
    for name, aggregate in candidates.items():
        may_be_rounded = rounded and name != "sum"
        if all(_agrees(value, aggregate(group), may_be_rounded) for value, group in pairs):
            return name
    return None


def find_sum_index(rows: Iterable[Sequence[float | None]]) -> int | None:
    """Return the index at which every row holds the sum of its other numbers, if it is unique.

    A number is the sum of the others exactly if it is half of the row's total.
    """
    candidates: set[int] | None = None
    for row in rows:
        total = sum(filter(None, row))
        if not total:
            continue
        halves = {
            index for index, value in enumerate(row) if value and math.isclose(2 * value, total)
        }
        candidates = halves if candidates is None else candidates & halves
        if not candidates:
            return None
    if candidates is None or len(candidates) > 1:
        return None
    return candidates.pop()
