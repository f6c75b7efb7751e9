"""Find where a table begins and ends among the rows of a sheet."""

import re
from collections.abc import Sequence

from cliquesched.formats.grids.grid import Row, looks_like_number
from cliquesched.formats.grids.header import find_table_start, has_number
from cliquesched.formats.table.numbers import CANNOT_RUN
from cliquesched.formats.table.reading import Reading
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted

_DURATION_START = re.compile(r"\d+(:\d\d|\s*(h|min)\b)")


def is_data(cell: str) -> bool:
    """Return whether the cell could be a processing time, or say that a job cannot run."""
    return (
        looks_like_number(cell) or cell.lower() in CANNOT_RUN or bool(_DURATION_START.match(cell))
    )


def find_left_edge(rows: Sequence[Row]) -> int:
    """Return the index of the first column in which one of the rows has something."""
    return min(_find_first_filled_cell(row) for row in rows)


def _find_first_filled_cell(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def find_table_rows(rows: Sequence[Row], header: int | None, reading: Reading) -> Sequence[Row]:
    """Return the table's rows, without a title above it or a second table below it.

    `header` is the number of the table's first row, if the user gave it.
    """
    if header:
        row_numbers = [row.number for row in rows]
        if header not in row_numbers:
            raise InstanceError(
                f"Row {header} is blank or past the end, so it cannot be the header."
            )
        top = row_numbers.index(header)
    else:
        top = find_table_start(rows, main_role_of)
    if top:
        _report_title(rows[:top], reading)
    return rows[top : _find_end(rows, top, reading)]


def _report_title(title_rows: Sequence[Row], reading: Reading) -> None:
    numbers = listed(row.number for row in title_rows)
    reading.notes.append(f"Left out above the table, as a title: row {numbers}.")
    if job_like := [row.number for row in title_rows if _is_job_like(row)]:
        reading.warn(
            f"Row {listed(job_like)} holds numbers but stands above the header, and was left out."
        )


def _find_end(rows: Sequence[Row], top: int, reading: Reading) -> int:
    """Return the index at which a second table begins after a blank row, or else `len(rows)`."""
    for index in range(top + 2, len(rows) - 1):
        if rows[index].number == rows[index - 1].number + 1:
            continue
        has_title = rows[index].filled_count == 1
        second_header = rows[index + 1] if has_title else rows[index]
        if _heads_another_table(second_header, rows[top], rows[-1]):
            headings = listed(map(quoted, filter(None, second_header.cells)), 4)
            number = second_header.number
            reading.warn(
                f"A second table, with the headings {headings}, starts in row {number} and was "
                f"left out. To read that one, give --header {number}."
            )
            return index
    return len(rows)


def _is_job_like(row: Row) -> bool:
    """Return whether a row above the header has numbers other than the year of a title."""
    if sum(map(looks_like_number, row.cells)) > 1:
        return True
    ends_in_year = re.fullmatch(r"20\d\d", row.cells[row.width - 1])
    return row.filled_count > 1 and has_number(row) and not ends_in_year


def _heads_another_table(row: Row, header: Row, last_row: Row) -> bool:
    cells = list(filter(None, row.cells))
    if len(cells) < 2 or row is last_row or row.cells == header.cells or any(map(is_data, cells)):
        return False
    changes_width = last_row.width == row.width != header.width
    if main_role_of(cells[0]) in ("clique", "machines") and not any(map(meaning_of, cells[1:])):
        # Where jobs are columns, such a row gives their cliques or machines.
        return changes_width
    return changes_width or any(map(meaning_of, cells))
