"""Durations such as `1:30`, `00:45:00` and `1h 15min`, in minutes."""

import re
from fractions import Fraction

from cliquesched.model.wording import quoted

_MINUTES_IN = {
    Fraction(1, 60_000): "ms msec millisecond milliseconds",
    Fraction(
        1, 60
    ): "s ss sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos sekund",
    Fraction(1): "m mm min mins mn minute minutes minuten minuto minutos minut minuta minuty",
    Fraction(
        60
    ): "h hh hr hrs hour hours std stunde stunden heure heures hora horas godz godzina godziny godzin",
    Fraction(1440): "d day days tag tage jour jours dia dias día días dni dzień",
}
UNITS = {word: minutes for minutes, words in _MINUTES_IN.items() for word in words.split()}
_CLOCK = re.compile(
    r"(?:(\d+) ?days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?: ?([^\W\d]+)\.?)?", re.ASCII
)
_AMOUNT = re.compile(r"\s*(?:and |und |, )?(\d+(?:[.,]\d+)?)\s*(?:([^\W\d_]+)\.?|$)")
_ISO = re.compile(r"p(?:(\d+)d)?t((?:[\d.]+[hms])+)")


def is_short_clock(cell: str) -> bool:
    """`1:30` may be hours and minutes, or minutes and seconds."""
    return cell.count(":") == 1 and cell[-1].isdigit()


def minutes_in(cell: str, clock_unit: Fraction = Fraction(60)) -> Fraction | None:
    """None if the cell is no duration. `clock_unit` is what the 1 of `1:30` counts, in minutes."""
    text = " ".join(cell[:80].lower().split())
    if clock := _CLOCK.fullmatch(text):
        days, first, second, third, unit = clock.groups()
        if unit and unit not in UNITS:
            return None
        if third is None:
            return 1440 * int(days or 0) + UNITS.get(unit, clock_unit) * (
                int(first) + Fraction(int(second), 60)
            )
        return (
            1440 * int(days or 0)
            + 60 * int(first)
            + int(second)
            + Fraction(third.replace(",", ".")) / 60
        )
    if iso := _ISO.fullmatch(text):
        text = f"{iso[1] or 0}d{iso[2]}"
    return _sum_of_amounts(text)


def _sum_of_amounts(text: str) -> Fraction | None:
    total, at, previous = Fraction(0), 0, None
    while at < len(text):
        amount = _AMOUNT.match(text, at)
        if amount is None:
            return None
        unit = UNITS.get(amount[2])
        if not amount[2] and previous and previous in (1, 60):  # The 15 of `1h15` counts minutes.
            unit = previous / 60
        if unit is None or (previous is not None and unit >= previous):
            return None
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", amount[1]):
            raise ValueError(
                f"{quoted(amount[1])} is ambiguous: write it without the comma, or with a point"
            )
        total, at, previous = (
            total + unit * Fraction(amount[1].replace(",", ".")),
            amount.end(),
            unit,
        )
    return total if previous else None
