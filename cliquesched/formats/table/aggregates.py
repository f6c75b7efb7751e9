"""Tell by the values whether cells are sums, means or the like of other cells."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

from cliquesched.formats.table.durations import minutes_in
from cliquesched.formats.table.numbers import NumberStyle

Aggregate = Callable[[Sequence[float]], float]
RoughNumbers = Callable[[str], float | None]
SUM: dict[str, Aggregate] = {"sum": sum}
SUM_AND_MEAN: dict[str, Aggregate] = {**SUM, "mean": statistics.fmean}
ANY_AGGREGATE: dict[str, Aggregate] = {
    **SUM_AND_MEAN,
    "least": min,
    "largest": max,
    "median": statistics.median,
}


def rough_number(style: NumberStyle, cell: str) -> float | None:
    """As a float, which is enough for evidence; None for what is no number or duration."""
    if cell.isdecimal():
        return float(cell)
    if cell[:1].isdigit() or cell[:1] in (".", ","):
        with suppress(ValueError, ZeroDivisionError):
            numerator, _, denominator = style.plain(cell).partition("/")
            return float(numerator) / float(denominator or 1)
        with suppress(ValueError):
            return None if (minutes := minutes_in(cell)) is None else float(minutes)
    return None


def agrees(written: float, exact: float, may_be_rounded: bool) -> bool:
    """A mean may be shown with few decimals."""
    decimals = len(f"{written:.12f}".rstrip("0").partition(".")[2])
    room = 0.5001 * 10**-decimals if may_be_rounded else 0
    return abs(written - exact) <= room + 1e-9 * abs(exact)


def aggregate_shown(
    written: Sequence[float | None],
    groups: Sequence[Sequence[float]],
    among: dict[str, Aggregate],
    rounded: bool,
) -> str | None:
    """The name of the aggregate that gives each written value from its group, if there is one."""
    pairs = [
        (value, group)
        for value, group in zip(written, groups, strict=True)
        if value is not None and group
    ]
    for name, aggregate in among.items() if any(value for value, _ in pairs) else ():
        if all(
            agrees(value, aggregate(group), rounded and name != "sum") for value, group in pairs
        ):
            return name
    return None


def place_of_sum(lines: Iterable[Sequence[float | None]]) -> int | None:
    """The one place at which every line holds the sum of its other numbers, which is half of its total."""
    places: set[int] | None = None
    for line in lines:
        if total := sum(filter(None, line)):
            halves = {
                place
                for place, value in enumerate(line)
                if value and math.isclose(2 * value, total)
            }
            if not (places := halves if places is None else places & halves):
                return None
    return places.pop() if places and len(places) == 1 else None
