"""Tell by the values whether cells are sums, means or the like of other cells."""

import statistics
from collections.abc import Callable, Sequence
from contextlib import suppress

from cliquesched.formats.table.durations import minutes_in
from cliquesched.formats.table.numbers import NumberStyle

Aggregate = Callable[[Sequence[float]], float]
SUM: dict[str, Aggregate] = {"sum": sum}
SUM_AND_MEAN: dict[str, Aggregate] = {**SUM, "mean": statistics.fmean}
ANY_AGGREGATE: dict[str, Aggregate] = {**SUM_AND_MEAN, "least": min, "largest": max, "median": statistics.median}


class RoughNumbers:
    """Reads cells as floats, which is enough for evidence; None for what is no number or duration."""

    def __init__(self, style: NumberStyle) -> None:
        self._style = style

    def __call__(self, cell: str) -> float | None:
        if cell[:1].isdigit() or cell[:1] in (".", ","):
            with suppress(ValueError, ZeroDivisionError):
                numerator, _, denominator = self._style.plain(cell).partition("/")
                return float(numerator) / float(denominator or 1)
            with suppress(ValueError):
                minutes = minutes_in(cell)
                return None if minutes is None else float(minutes)
        return None


def agrees(written: float, exact: float, may_be_rounded: bool) -> bool:
    """A mean may be shown with few decimals."""
    decimals = len(f"{written:.12f}".rstrip("0").partition(".")[2])
    room = 0.5001 * 10**-decimals if may_be_rounded else 0
    return abs(written - exact) <= room + 1e-9 * abs(exact)


def aggregate_shown(
    written: Sequence[float | None], groups: Sequence[Sequence[float]], among: dict[str, Aggregate], rounded: bool
) -> str | None:
    """The name of the aggregate that gives each written value from its group, if there is one."""
    pairs = [(value, group) for value, group in zip(written, groups, strict=True) if value is not None and group]
    for name, aggregate in among.items() if any(value for value, _ in pairs) else ():
        if all(agrees(value, aggregate(group), rounded and name != "sum") for value, group in pairs):
            return name
    return None
