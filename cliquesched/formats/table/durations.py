"""Convert durations such as `1:30`, `00:45:00`, `1h 15min` and `PT1H30M` to minutes."""

import re
from fractions import Fraction

from cliquesched.model.wording import quoted

# Each unit of time is given in minutes.
MILLISECOND = Fraction(1, 60_000)
SECOND = Fraction(1, 60)
MINUTE = Fraction(1)
HOUR = Fraction(60)
DAY = Fraction(1440)

_WORDS_BY_UNIT = {
    MILLISECOND: "ms msec millisecond milliseconds",
    SECOND: """s ss sec secs second seconds sek sekunde sekunden seconde secondes seg segundo
        segundos sekund""",
    MINUTE: "m mm min mins mn minute minutes minuten minuto minutos minut minuta minuty",
    HOUR: """h hh hr hrs hour hours std stunde stunden heure heures hora horas godz godzina godziny
        godzin""",
    DAY: "d day days tag tage jour jours dia dias día días dni dzień",
}
# This maps each word for a unit to the unit in minutes.
UNITS = {word: unit for unit, words in _WORDS_BY_UNIT.items() for word in words.split()}

# Only this many characters of a cell are read, which bounds the work of matching.
_MAX_LENGTH = 80
_CLOCK = re.compile(
    r"(?:(\d+) ?days?,? )?"  # Python and pandas write the days first.
    r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?"  # The clock has two or three fields.
    r"(?: ?([^\W\d]+)\.?)?",  # A unit may follow.
    re.ASCII,
)
# This matches a number with its unit. Only the last number of a cell may lack a unit.
_AMOUNT = re.compile(r"\s*(?:and |und |, )?(\d+(?:[.,]\d+)?)\s*(?:([^\W\d_]+)\.?|$)")
_ISO_8601 = re.compile(r"p(?:(\d+)d)?t((?:[\d.]+[hms])+)")
_AMBIGUOUS_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}")


def is_short_clock(cell: str) -> bool:
    """Return whether a duration is like `1:30`, which may start with hours or with minutes."""
    return cell.count(":") == 1 and cell[-1].isdigit()


def parse_duration(cell: str, clock_unit: Fraction = HOUR) -> Fraction | None:
    """Return the cell's duration in minutes, or None if it is not a duration.

    A number without a unit is not a duration. `clock_unit` is the unit of the 1 in `1:30`.

    Raises:
        ValueError: The duration has an ambiguous number, as in `1,234 h`.
    """
    text = " ".join(cell[:_MAX_LENGTH].lower().split())
    if clock := _CLOCK.fullmatch(text):
        return _convert_clock(clock, clock_unit)
    if iso := _ISO_8601.fullmatch(text):
        days, time_part = iso.groups()
        text = f"{days or 0}d{time_part}"
    return _sum_amounts(text)


def _convert_clock(clock: re.Match[str], default_unit: Fraction) -> Fraction | None:
    days, first_field, second_field, seconds, unit_word = clock.groups()
    if unit_word and unit_word not in UNITS:
        return None
    minutes = DAY * int(days or 0)
    if seconds is None:
        unit = UNITS.get(unit_word, default_unit)
    else:
        unit = HOUR
        minutes += SECOND * Fraction(seconds.replace(",", "."))
    return minutes + unit * (int(first_field) + Fraction(int(second_field), 60))


def _sum_amounts(text: str) -> Fraction | None:
    """Return the minutes of a text such as `1h 15min`, whose units must decrease, or else None."""
    minutes = Fraction(0)
    previous_unit: Fraction | None = None
    index = 0
    while index < len(text):
        amount = _AMOUNT.match(text, index)
        if amount is None:
            return None
        number, unit_word = amount.groups()
        unit = UNITS.get(unit_word)
        if not unit_word and previous_unit is not None and previous_unit in (MINUTE, HOUR):
            # The 15 counts minutes in `1h15`, and seconds in `1min15`.
            unit = previous_unit / 60
        if unit is None or (previous_unit is not None and unit >= previous_unit):
            return None
        if _AMBIGUOUS_COMMA.fullmatch(number):
            raise ValueError(
                f"{quoted(number)} is ambiguous: write it without the comma, or with a point"
            )
        minutes += unit * Fraction(number.replace(",", "."))
        previous_unit = unit
        index = amount.end()
    return None if previous_unit is None else minutes
