"""Find where a table begins and ends, and make one header of a pivot table's several."""

import re
from collections.abc import Sequence

from cliquesched.formats.grids.grid import Row, looks_like_number
from cliquesched.formats.grids.header import find_top, has_number
from cliquesched.formats.table.numbers import CANNOT_RUN
from cliquesched.formats.table.reading import Reading
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import listed, quoted


def is_data(cell: str) -> bool:
    return looks_like_number(cell) or cell.lower() in CANNOT_RUN or bool(re.match(r"\d+(:\d\d|\s*(h|min)\b)", cell))


def table_rows(rows: Sequence[Row], header: int | None, reading: Reading) -> Sequence[Row]:
    """Without a title above and a second table below. `header` is the first row's number, if the user gave it."""
    rows = _with_one_header(rows, reading) if header is None else rows
    if header and header not in dict(rows):
        raise InstanceError(f"Row {header} is blank or past the end, so it cannot be the header.")
    top = [row.number for row in rows].index(header) if header else find_top(rows, main_role_of)
    if top:
        reading.notes.append(f"Left out above the table, as a title: row {listed(row.number for row in rows[:top])}.")
    if numeric := [row.number for row in rows[:top] if _is_job_like(row)]:
        reading.warn(f"Row {listed(numeric)} holds numbers but stands above the header, and was left out.")
    for index in range(top + 2, len(rows) - 1):
        if rows[index].number > rows[index - 1].number + 1:
            second = rows[index + (rows[index].filled == 1)]  # It may have a title.
            if _heads_another_table(second, rows[top], rows[-1]):
                reading.warn(
                    f"A second table, with the headings {listed(map(quoted, filter(None, second.cells)), 4)}, starts "
                    f"in row {second.number} and was left out. To read that one, give --header {second.number}."
                )
                return rows[top:index]
    return rows[top:]


def _is_job_like(row: Row) -> bool:
    ends_in_year = re.fullmatch(r"20\d\d", row.cells[row.reach - 1])
    return sum(map(looks_like_number, row.cells)) > 1 or (row.filled > 1 and has_number(row) and not ends_in_year)


def _heads_another_table(row: Row, header: Row, last: Row) -> bool:
    cells = list(filter(None, row.cells))
    if len(cells) < 2 or row is last or row.cells == header.cells or any(map(is_data, cells)):
        return False
    if main_role_of(cells[0]) in ("clique", "machines") and not any(map(meaning_of, cells[1:])):
        return last.reach == row.reach != header.reach  # Else it tells of jobs that are columns.
    return any(map(meaning_of, cells)) or last.reach == row.reach != header.reach


def _with_one_header(rows: Sequence[Row], reading: Reading) -> Sequence[Row]:
    """pandas writes a row for each level of the columns, and under them a row that names the index."""
    for index, names in enumerate(rows[1:5], start=1):
        width, levels = names.reach, [row.cells for row in rows[:index] if row.reach == rows[index - 1].reach]
        spans = rows[index - 1].reach > width == names.filled and not any(
            cell for one in levels for cell in one[1:width]
        )
        names_index = width > 1 or not levels[0][0] or meaning_of(names.cells[0]) in ("job", "machines", "resource")
        if spans and names_index and not has_number(names) and (width > 1 or len(levels) > 1 or levels[0][0]):
            telling = [one[width:] for one in levels[:-1] if len(set(one[width:]) - {""}) > 1] + [levels[-1][width:]]
            headings = [" ".join(filter(None, parts)) for parts in zip(*telling, strict=False)]
            reading.notes.append(f"The rows up to {names.number} are the header of a pivot table.")
            return [Row(names.number, names.cells[:width] + headings), *rows[index + 1 :]]
    return rows
