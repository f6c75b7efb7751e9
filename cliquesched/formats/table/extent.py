"""Find where a table begins and ends among the rows of a sheet."""

import re
from collections.abc import Sequence

from cliquesched.formats.grids.grid import Row, looks_like_number
from cliquesched.formats.grids.header import find_top, has_number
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


def table_rows(rows: Sequence[Row], header: int | None, reading: Reading) -> Sequence[Row]:
    """Return the table's rows, without a title above it or a second table below it.

    `header` is the number of the table's first row, if the user gave it.
    """
    if header and header not in dict(rows):
        raise InstanceError(f"Row {header} is blank or past the end, so it cannot be the header.")
    top = [row.number for row in rows].index(header) if header else find_top(rows, main_role_of)
    if top:
        title_rows = listed(row.number for row in rows[:top])
        reading.notes.append(f"Left out above the table, as a title: row {title_rows}.")
    if numeric := [row.number for row in rows[:top] if _is_job_like(row)]:
        reading.warn(
            f"Row {listed(numeric)} holds numbers but stands above the header, and was left out."
        )
    for index in range(top + 2, len(rows) - 1):
        if rows[index].number == rows[index - 1].number + 1:
            continue
        has_title = rows[index].filled == 1
        second_header = rows[index + 1] if has_title else rows[index]
        if _heads_another_table(second_header, rows[top], rows[-1]):
            headings = listed(map(quoted, filter(None, second_header.cells)), 4)
            number = second_header.number
            reading.warn(
                f"A second table, with the headings {headings}, starts in row {number} and was "
                f"left out. To read that one, give --header {number}."
            )
            return rows[top:index]
    return rows[top:]


def _is_job_like(row: Row) -> bool:
    """Return whether a row above the header has numbers other than the year of a title."""
    if sum(map(looks_like_number, row.cells)) > 1:
        return True
    ends_in_year = re.fullmatch(r"20\d\d", row.cells[row.reach - 1])
    return row.filled > 1 and has_number(row) and not ends_in_year


def _heads_another_table(row: Row, header: Row, last: Row) -> bool:
    cells = list(filter(None, row.cells))
    if len(cells) < 2 or row is last or row.cells == header.cells or any(map(is_data, cells)):
        return False
    has_own_width = last.reach == row.reach != header.reach
    if main_role_of(cells[0]) in ("clique", "machines") and not any(map(meaning_of, cells[1:])):
        # Where jobs are columns, such a row gives their cliques or machines.
        return has_own_width
    return has_own_width or any(map(meaning_of, cells))
