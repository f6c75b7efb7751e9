"""Give a pivot table one header.

pandas writes a row for each level of the columns, and under them a row that names the levels of
the index. The name of a column level stands above the index: in its first column in CSV, and in
its last column in a workbook.
"""

from collections.abc import Sequence
from typing import NamedTuple

from cliquesched.formats.grids.grid import Row
from cliquesched.formats.grids.header import has_number
from cliquesched.formats.table.vocabulary import main_role_of, meaning_of

MAX_COLUMN_LEVELS = 4


class Pivot(NamedTuple):
    rows: list[Row]
    last_header_row: int
    # Whether the column levels name the jobs and their cliques, so that each row is a machine.
    has_jobs_as_columns: bool


class _Level(NamedTuple):
    number: int
    name: str
    labels: list[str]


def flatten_pivot(rows: Sequence[Row]) -> Pivot | None:
    """Return the table with a plain header, or None if it is no pivot table."""
    for count, index_names in enumerate(rows[1 : MAX_COLUMN_LEVELS + 1], start=1):
        levels = _column_levels(rows[:count], index_names)
        if not levels:
            continue
        body = rows[count + 1 :]
        roles = [main_role_of(level.name) for level in levels]
        if "job" in roles and ("clique" in roles or index_names.reach > 1):
            return Pivot(
                _with_jobs_as_columns(levels, body, index_names.reach), index_names.number, True
            )
        # A level that is the same throughout, such as the name of the values, tells nothing.
        telling = [level.labels for level in levels[:-1] if len(set(level.labels)) > 1]
        headings = [
            " ".join(filter(None, labels))
            for labels in zip(*telling, levels[-1].labels, strict=True)
        ]
        if not levels[-1].labels[-1]:
            headings[-1] = next(
                (level.labels[-1] for level in reversed(levels) if level.labels[-1]), ""
            )
        header = Row(index_names.number, index_names.cells[: index_names.reach] + headings)
        return Pivot([header, *body], index_names.number, False)
    return None


def _column_levels(above: Sequence[Row], index_names: Row) -> list[_Level]:
    """Return the levels of the columns if `index_names` is the row that names the index."""
    index_width = index_names.reach
    width = max(row.reach for row in above)
    if (
        index_names.filled < index_width
        or above[-1].reach <= index_width
        or has_number(index_names)
    ):
        return []
    levels = []
    for row in above:
        if row.reach <= index_width:
            continue  # This is a title.
        names = list(filter(None, row.cells[:index_width]))
        if len(names) > 1:
            return []
        labels = (row.cells + [""] * width)[index_width:width]
        levels.append(
            _Level(row.number, "".join(names), labels if row is above[-1] else _fill_right(labels))
        )
    if index_width == 1:
        # One word under a header is more often a heading among the jobs than the name of an index.
        is_known = meaning_of(index_names.cells[0]) in ("job", "machines", "resource")
        is_named = bool(levels[0].name)
        if not ((is_known and is_named) or (len(levels) > 1 and (is_known or not is_named))):
            return []
    return levels


def _fill_right(labels: Sequence[str]) -> list[str]:
    """Repeat each label over the blank cells that follow it, which a merged cell leaves."""
    filled: list[str] = []
    for label in labels:
        filled.append(label or (filled[-1] if filled else ""))
    return filled


def _with_jobs_as_columns(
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
    outer = padding
    for number, cells in body:
        *own_outer, inner = (cells + [""] * index_width)[:index_width]
        outer = [label or previous for label, previous in zip(own_outer, outer, strict=True)]
        name = " ".join(filter(None, [*outer, inner]))
        rows.append(Row(number, [*padding, name, *cells[index_width:]]))
    return rows
