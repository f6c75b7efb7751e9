"""Convert the cells that hold processing times.

Plain numbers are kept in the table's own unit. If any cell is a duration such as `1:30`, or if the
columns have different units, then all times are converted to minutes.
"""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from cliquesched.formats.table.cells import CellReader
from cliquesched.formats.table.durations import HOUR, MINUTE, UNITS, is_short_clock, parse_duration
from cliquesched.formats.table.numbers import CANNOT_RUN, MISSING
from cliquesched.formats.table.reading import Column, Reinterpretation
from cliquesched.model.numbers import to_signed_number
from cliquesched.model.wording import listed, quoted

_PLAIN_NUMBER = re.compile(r"[\d.eE+/-]+")


def read_times(reader: CellReader, columns: Sequence[Column], by_machine: bool) -> list[list[Any]]:
    """Return the processing times, indexed by column and then by job.

    None stands for a blank cell. If each cell is the time on one machine (`by_machine`), None also
    stands for a cell such as `inf` or `-`, and means that the job cannot run there.
    """
    absent = CANNOT_RUN | MISSING if by_machine else frozenset({""})
    times = [reader.read_numbers(column, absent) for column in columns]
    durations = [
        _parse_durations(reader, column, values)
        for column, values in zip(columns, times, strict=True)
    ]
    units = {_unit_in_minutes(column) for column in columns} - {None}
    if any(durations) or len(units) > 1:
        _convert_to_minutes(reader, columns, times, durations)
    elif units:
        unit = next(column.unit for column in columns if column.unit)
        reader.reading.notes.append(f"The times are in the table's own unit, {quoted(unit)}.")
    if by_machine and not all(column.literal for column in columns):
        _warn_of_missing_value(reader, columns, times)
        _warn_of_zero(reader, columns, times)
    return times


def _unit_in_minutes(column: Column) -> Fraction | None:
    """Return the column's unit in minutes, or None. Of a unit such as "hh mm", the first counts."""
    first_word = (column.unit or "").partition(" ")[0]
    return UNITS.get(first_word)


def _parse_durations(reader: CellReader, column: Column, values: list[Any]) -> dict[str, Fraction]:
    """Return the minutes of each distinct value that is written as a duration."""
    # In a text file, `1:30` under a heading in minutes is read as minutes and seconds.
    starts_with_minutes = _unit_in_minutes(column) == MINUTE and reader.grid.separator is not None
    clock_unit = MINUTE if starts_with_minutes else HOUR
    durations = {}
    for text in {value for value in values if isinstance(value, str)}:
        if _PLAIN_NUMBER.fullmatch(text):
            continue
        try:
            minutes = parse_duration(text, clock_unit)
        except ValueError as error:
            reader.problems.add(reader.locate_first(column, text), error)
            minutes = Fraction(1)
        if minutes is not None:
            durations[text] = minutes

    if clock := min(filter(is_short_clock, durations), default=None):
        if starts_with_minutes:
            meaning = "minutes and seconds, by the unit."
        else:
            meaning = "hours and minutes. If it is minutes and seconds, write 0: before it."
        label = reader.table.label(column)
        reader.reading.warn(f"In {label}, {quoted(clock)} was read as {meaning}")
    return durations


def _convert_to_minutes(
    reader: CellReader,
    columns: Sequence[Column],
    times: list[list[Any]],
    durations: Sequence[Mapping[str, Fraction]],
) -> None:
    """Convert `times` in place. `durations` has the result of `_parse_durations` by column."""
    labels = listed(map(reader.table.label, columns), 4)
    reader.reading.warn(f"The times in {labels} were converted to minutes.")
    first_without_unit = None
    for column, values, minutes_by_text in zip(columns, times, durations, strict=True):
        unit = _unit_in_minutes(column)
        if unit:
            column.reinterpretation = Reinterpretation(
                f"the heading {quoted(column.heading)}", "a machine with a unit of time"
            )
        for index, value in enumerate(values):
            if value is None:
                continue
            if value in minutes_by_text:
                values[index] = minutes_by_text[value]
            elif unit:
                location = reader.locate(index, column)
                values[index] = unit * reader.problems.attempt(location, to_signed_number, value, 1)
            elif value != 0 and first_without_unit is None:
                first_without_unit = f"{reader.locate(index, column)}: {quoted(value)}"
    if first_without_unit:
        reader.reading.warn(
            f"{first_without_unit} has no unit, though other times do; it was read as minutes."
        )


def _warn_of_missing_value(
    reader: CellReader, columns: Sequence[Column], times: Sequence[list[Any]]
) -> None:
    """Warn once of a cell such as `NA`, which may mean that the time is unknown."""
    for column, values in zip(columns, times, strict=True):
        if None not in values:
            continue
        cells = set(reader.table.select_kept(column.cells))
        if missing := [cell for cell in cells if cell.lower() in MISSING]:
            example = reader.quote_first(column, min(missing))
            reader.reading.warn(f'{example} was read as "cannot run there".')
            return


def _warn_of_zero(
    reader: CellReader, columns: Sequence[Column], times: Sequence[list[Any]]
) -> None:
    """Warn of the first 0 if its job has other times, since it may mean "cannot run there"."""
    for column, values in zip(columns, times, strict=True):
        if 0 not in values:
            continue
        job_index = values.index(0)
        if any(other_values[job_index] for other_values in times):
            reader.reading.warn(
                f"{reader.locate(job_index, column)}: 0 was read as a time. "
                'For "cannot run there", leave the cell blank.'
            )
        return
