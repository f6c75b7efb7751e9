"""Flatten the header of a pivot table, which takes several rows, into a plain header.

pandas writes a row for each level of the columns, and under them a row that names the levels of
the index. The name of a column level stands above the index: in its first column in CSV, and in
its last column in a workbook.
"""

from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.formats.grids.grid import Row
from cliquesched.formats.grids.header import has_number
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of

# The row that names the index is looked for under at most this many rows.
MAX_COLUMN_LEVELS = 4


class Pivot(NamedTuple):
    """A pivot table with a plain header.

    Attributes:
        rows: The rows that replace those of the grid.
        last_header_row: The number of the original header's last row.
        has_jobs_as_columns: Whether the columns are jobs, so that the rows are machines.
    """

    rows: list[Row]
    last_header_row: int
    has_jobs_as_columns: bool


class _Level(NamedTuple):
    """A row of the header: its number in the file, its name, and its label for each column."""

    number: int
    name: str
    labels: list[str]


def flatten_pivot(rows: Sequence[Row]) -> Pivot | None:
    """Return the table with a plain header, or None if it is not a pivot table."""
    for index, index_names in enumerate(rows[1 : MAX_COLUMN_LEVELS + 1], start=1):
        levels = _read_column_levels(rows[:index], index_names)
        if not levels:
            continue
        body = rows[index + 1 :]
        index_width = index_names.width
        roles = [main_role_of(level.name) for level in levels]
        if "job" in roles and ("clique" in roles or index_width > 1):
            flat_rows = _flatten_jobs_as_columns(levels, body, index_width)
            return Pivot(flat_rows, index_names.number, has_jobs_as_columns=True)
        header = Row(index_names.number, index_names.cells[:index_width] + _join_levels(levels))
        return Pivot([header, *body], index_names.number, has_jobs_as_columns=False)
    return None


def _join_levels(levels: Sequence[_Level]) -> list[str]:
    """Return a heading for each column, which joins its labels in the different levels."""
    *outer_levels, inner_level = levels
    # A level that is the same throughout, such as the name of the values, tells nothing.
    outer_labels = [level.labels for level in outer_levels if len(set(level.labels)) > 1]
    headings = [
        " ".join(filter(None, labels))
        for labels in zip(*outer_labels, inner_level.labels, strict=True)
    ]
    if not inner_level.labels[-1]:
        # The last column is the margin, which has its label in an outer level.
        last_labels = [level.labels[-1] for level in reversed(levels)]
        headings[-1] = next(filter(None, last_labels), "")
    return headings


def _read_column_levels(above: Sequence[Row], index_names: Row) -> list[_Level]:
    """Return the levels of the columns, or an empty list if `index_names` names no index."""
    index_width = index_names.width
    has_gaps = index_names.filled_count < index_width
    if has_gaps or above[-1].width <= index_width or has_number(index_names):
        return []
    width = max(row.width for row in above)
    levels = []
    for row in above:
        if row.width <= index_width:
            continue  # This is a title.
        names = list(filter(None, row.cells[:index_width]))
        if len(names) > 1:
            return []
        labels = (row.cells + [""] * width)[index_width:width]
        if row is not above[-1]:
            labels = _fill_right(labels)
        levels.append(_Level(row.number, "".join(names), labels))
    if index_width == 1 and not _is_name_of_index(index_names.cells[0], levels):
        return []
    return levels


def _is_name_of_index(cell: str, levels: Sequence[_Level]) -> bool:
    """Return whether a lone cell under a header names the index, rather than a group of jobs."""
    is_known = meaning_of(cell) in ("job", "machines", "resource")
    if levels[0].name:
        return is_known
    return len(levels) > 1


def _fill_right(labels: Sequence[str]) -> list[str]:
    """Repeat each label over the blank cells that follow it, which a merged cell leaves."""
    filled = []
    current = ""
    for label in labels:
        current = label or current
        filled.append(current)
    return filled


def _flatten_jobs_as_columns(
    levels: Sequence[_Level], body: Sequence[Row], index_width: int
) -> list[Row]:
    """Return a row of jobs, one of cliques and one for each machine, with one column of labels."""
    padding = [""] * (index_width - 1)
    rows = []
    for role in ("job", "clique"):
        level = next((level for level in levels if main_role_of(level.name) == role), None)
        if level is None:
            continue
        # The margin has its label in the first named level only.
        first_named = next(level for level in levels if level.name)
        labels = [
            label or margin for label, margin in zip(level.labels, first_named.labels, strict=True)
        ]
        rows.append(Row(level.number, [*padding, level.name, *labels]))
    # An outer label of the index is written once, and holds until the next one.
    outer = padding
    for number, cells in body:
        *written_outer, inner = (cells + [""] * index_width)[:index_width]
        outer = [label or previous for label, previous in zip(written_outer, outer, strict=True)]
        name = " ".join(filter(None, [*outer, inner]))
        rows.append(Row(number, [*padding, name, *cells[index_width:]]))
    return rows
