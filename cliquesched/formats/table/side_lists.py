"""Tell a separate list beside the table from columns that only a spacer sets apart.

Empty columns divide a sheet into *panels*. One panel holds the jobs. Another belongs to it if its
cells line up with the jobs, and is a separate list, such as a legend, if it has rows of its own or
ends before the jobs do.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from cliquesched.formats.grids.grid import Grid, Row
from cliquesched.formats.grids.header import MAX_SEARCHED_ROWS, count_known_roles, find_table_start
from cliquesched.formats.table.extent import is_data
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Column, Reading, Table
from cliquesched.formats.table.vocabulary import common_stem, main_role_of, meaning_of, stem_of
from cliquesched.model.wording import listed, quoted

# With more panels than this, the empty columns are a matter of style.
MAX_PANELS = 12
# A list is not as long as a table of more rows than this by chance.
MAX_ROWS_OF_EQUAL_LIST = 200
# In the trial reading, this marks a row that may or may not be a job.
DOUBTED = "it may be no job"


@dataclass
class _Panel:
    """A run of adjacent columns, with the rows that have something in them.

    `columns` holds indices into the grid's rows, and `rows` holds only the panel's own cells.
    """

    columns: range
    rows: list[Row]

    @classmethod
    def cut(cls, rows: Sequence[Row], columns: range) -> "_Panel":
        """Return the panel that consists of these columns of the rows."""
        parts = (Row(number, cells[columns.start : columns.stop]) for number, cells in rows)
        return cls(columns, [row for row in parts if any(row.cells)])

    @property
    def top(self) -> int:
        """The index of the header in `rows`."""
        return find_table_start(self.rows, main_role_of)

    @property
    def header(self) -> Row:
        return self.rows[self.top]

    def sample(self, index: int) -> list[str]:
        """Return the first cells under the header in one of the panel's columns."""
        body = self.rows[self.top + 1 :][:MAX_SEARCHED_ROWS]
        return [cells[index] for _, cells in body if index < len(cells) and cells[index]]

    def has_times(self) -> bool:
        """Return whether one of its columns or rows may hold processing times."""
        for index, heading in enumerate(self.header.cells[:MAX_SEARCHED_ROWS]):
            may_head_times = bool(heading) and meaning_of(heading) in ("p", None)
            if may_head_times and any(map(is_data, self.sample(index))):
                return True
        return any(main_role_of(label) == "p" for label in self.sample(0))

    def has_names(self) -> bool:
        """Return whether its first column has a different text in each row, as a list's has."""
        names = self.sample(0)
        return len(set(names)) == len(names) > 1 and not any(map(is_data, names))

    def rank(self) -> tuple[bool, int, int]:
        """Return a key by which the panel of the jobs is the largest."""
        roles = {main_role_of(heading) for heading in self.header.cells[:MAX_SEARCHED_ROWS]}
        names_jobs = bool(roles & {"job", "p"})
        cell_count = sum(row.filled_count for row in self.rows[:MAX_SEARCHED_ROWS])
        role_count = count_known_roles(self.header, main_role_of) if names_jobs else 0
        return names_jobs, role_count, cell_count


def _find_column_runs(rows: Sequence[Row]) -> list[range]:
    """Return the runs of adjacent columns that are not empty."""
    filled = {index for index, cell in enumerate(rows[0].cells) if cell}
    first_blank = next(index for index in range(len(filled) + 1) if index not in filled)
    for _, cells in rows:
        # Only the cells from the first empty column on can add anything.
        if any(cells[first_blank:]):
            filled.update(index for index, cell in enumerate(cells) if cell)
            while first_blank in filled:
                first_blank += 1
    starts = sorted(index for index in filled if index - 1 not in filled)
    stops = sorted(index + 1 for index in filled if index + 1 not in filled)
    return [range(start, stop) for start, stop in zip(starts, stops, strict=True)]


def _fills_every_row(rows: Sequence[Row], columns: range) -> bool:
    return all(any(cells[columns.start : columns.stop]) for _, cells in rows)


def _clear_columns(grid: Grid, indices: Collection[int]) -> Grid:
    """Return the grid with these columns blank, so that all others keep their numbers."""
    rows = []
    for number, cells in grid.rows:
        remaining = ["" if index in indices else cell for index, cell in enumerate(cells)]
        if any(remaining):
            rows.append(Row(number, remaining))
    return replace(grid, rows=rows)


def _continues_machines(headings: Sequence[str], table: Table) -> bool:
    """Return whether the headings continue the series of the machines, as M3 does M1 and M2."""
    machines = [column.heading for column in table.with_role("machine")]
    stem = common_stem([*machines, *headings])
    if stem is None or stem not in map(stem_of, machines):
        return False
    return set(map(stem_of, headings)) == {stem}


class SideLists:
    """The panels beside the jobs. `grid` is the sheet without those that are separate lists.

    `read_alone` reads a grid as a table, or returns None if that fails. It is called on the jobs'
    panel, since only the reading tells which of its rows are jobs.
    """

    def __init__(
        self, grid: Grid, options: ReadOptions, read_alone: Callable[[Grid], Table | None]
    ) -> None:
        self.grid = grid
        self._options = options
        # These two lists hold panels with the evidence against them. Doubted panels stay.
        self._separate: list[tuple[_Panel, str]] = []
        self._doubted: list[tuple[_Panel, str]] = []
        # These are the indices of the columns that were cleared.
        self._removed: set[int] = set()
        main, sides = self._find_panels()
        if main is None or not sides:
            return
        side_columns = {index for side in sides for index in side.columns}
        table = read_alone(_clear_columns(grid, side_columns))
        if table is None:
            return
        for side in sides:
            self._judge(side, main, table)
        for side, _ in self._separate:
            self._removed.update(
                index for index in side.columns if not self._is_claimed(side, index, table)
            )
        if self._removed:
            self.grid = _clear_columns(grid, self._removed)

    def _find_panels(self) -> tuple[_Panel | None, list[_Panel]]:
        """Return the panel of the jobs and all others, or None if there is nothing to separate."""
        rows = self.grid.rows
        if not rows or self._options.header == 0 or self.grid.is_literal(rows[0].cells[0]):
            return None, []
        if self._options.header:
            rows = [row for row in rows if row.number >= self._options.header]
        runs = _find_column_runs(rows[find_table_start(rows, main_role_of) :]) if rows else []
        if not 1 < len(runs) <= MAX_PANELS:
            return None, []
        body = rows[MAX_SEARCHED_ROWS:]
        if len(rows) > MAX_ROWS_OF_EQUAL_LIST and all(_fills_every_row(body, run) for run in runs):
            return None, []
        panels = [_Panel.cut(rows, run) for run in runs]
        first = max(range(len(panels)), key=lambda index: panels[index].rank())
        last = first
        main = panels[first]
        # The jobs need times and names, wherever those stand.
        while not main.has_times() and last + 1 < len(panels):
            last += 1
            main = _Panel.cut(rows, range(runs[first].start, runs[last].stop))
        is_named = main.has_names() or "job" in map(main_role_of, main.header.cells)
        if first > 0 and not is_named and len(panels[first - 1].rows) >= len(main.rows) - 1:
            first -= 1
            main = _Panel.cut(rows, range(runs[first].start, runs[last].stop))
        return main, panels[:first] + panels[last + 1 :]

    def _judge(self, side: _Panel, main: _Panel, table: Table) -> None:
        """Record the side panel as separate or as doubted, unless it belongs to the table."""
        header = main.header
        if table.is_transposed:
            job_rows = [column.number for column in table.columns if column.number != header.number]
        else:
            job_rows = list(table.select_kept(table.row_numbers))
        cells_by_row = dict(side.rows)
        headings = [heading for heading in cells_by_row.get(header.number, []) if heading]
        filled = [number for number in job_rows if number in cells_by_row]
        rows_under_header = {number for number in cells_by_row if number > header.number}
        extra_rows = rows_under_header - {row.number for row in main.rows}

        if not headings:
            self._separate.append((side, "it has no heading in the table's header"))
        elif extra_rows:
            evidence = f"it has cells in row {min(extra_rows)}, where the table has none"
            self._separate.append((side, evidence))
        elif _continues_machines(headings, table) or len(cells_by_row) == 1:
            return
        elif side.has_names() and set(side.sample(0)) <= set(header.cells):
            self._separate.append((side, "it lists the table's headings"))
        elif headings[0] in header.cells:
            self._separate.append((side, f"it repeats the heading {quoted(headings[0])}"))
        elif len(filled) < len(job_rows) and filled == job_rows[: len(filled)]:
            self._separate.append((side, "it ends before the jobs do"))
        elif len(filled) < len(job_rows):
            self._doubted.append((side, "has cells for only some of the jobs"))
        elif side.has_names() or DOUBTED in table.left_out.values():
            self._doubted.append((side, "may be a list that is as long as the table by chance"))

    def _is_claimed(self, side: _Panel, index: int, table: Table) -> bool:
        """Return whether the user's options make this column a part of the table."""
        if table.is_transposed:
            return index + 1 in self._options.keep
        names = {str(index + 1), self._heading(side, index).casefold()}
        roles = self._options.roles.items()
        return any(
            role != "ignore" and str(name).strip().casefold() in names for name, role in roles
        )

    @staticmethod
    def _heading(side: _Panel, index: int) -> str:
        cells = side.rows[0].cells
        offset = index - side.columns.start
        return cells[offset] if offset < len(cells) else ""

    def _label(self, side: _Panel, indices: Sequence[int]) -> str:
        """Return the name of some columns for a message, such as `column 5 ("weight")`."""
        names = []
        for index in indices:
            heading = self._heading(side, index)
            names.append(f"{index + 1} ({quoted(heading)})" if heading else str(index + 1))
        noun = "columns" if len(names) > 1 else "column"
        return f"{noun} {listed(names, 4)}"

    def ignored_columns(self, table: Table) -> list[Column]:
        """Return the separate lists as columns of `table`, so that its preview can show them."""
        if table.is_transposed:
            return []
        columns = []
        for side, evidence in self._separate:
            cells_by_row = dict(side.rows)
            for index in self._removed.intersection(side.columns):
                offset = index - side.columns.start
                cells = [
                    "".join(cells_by_row.get(number, [])[offset : offset + 1])
                    for number in table.row_numbers
                ]
                reason = f"it is a separate list: {evidence}"
                heading = self._heading(side, index)
                columns.append(Column(index + 1, heading, cells, "ignore", reason))
        return columns

    def options_for_table(self) -> ReadOptions:
        """Return the options without the roles that the user gave to the removed columns."""
        names = set()
        for side, _ in self._separate:
            for index in self._removed.intersection(side.columns):
                names |= {str(index + 1), self._heading(side, index).casefold()}
        roles = {
            name: role
            for name, role in self._options.roles.items()
            if str(name).strip().casefold() not in names
        }
        return replace(self._options, roles=roles)

    def report(self, table: Table, reading: Reading) -> None:
        """Warn of the lists that were left out, and of doubtful columns that are in use."""
        for side, evidence in self._separate:
            if indices := sorted(self._removed.intersection(side.columns)):
                number = indices[-1] + 1
                option = f"--keep {number}" if table.is_transposed else f"--role {number}=ROLE"
                reading.warn(
                    f"The list in {self._label(side, indices)} was left out: it stands beyond an "
                    f"empty column, and {evidence}. If a column of it belongs to the table, give "
                    f"{option}."
                )
        guessed = {
            column.number
            for column in table.columns
            if column.role != "ignore" and column.evidence != BY_USER
        }
        for side, evidence in self._doubted:
            indices = [
                index for index in side.columns if table.is_transposed or index + 1 in guessed
            ]
            if indices:
                options = [
                    f"--skip {index + 1}" if table.is_transposed else f"--role {index + 1}=ignore"
                    for index in indices
                ]
                reading.warn(
                    f"The table was read with {self._label(side, indices)}, though that stands "
                    f"beyond an empty column and {evidence}. If it is a separate list, give "
                    f"{' '.join(options[:4])}."
                )
