"""Build a `Table` from the rows of a grid, transposed if necessary so that each job is a row.

The layout comes from the user's options or from `layout_guess`. This module also decides whether
the first row is a header, and checks the table's size before it copies the cells.
"""

from collections.abc import Sequence
from itertools import islice, zip_longest

from cliquesched.formats.grids.grid import Grid, Row
from cliquesched.formats.grids.header import count_known_roles
from cliquesched.formats.table.extent import find_table_rows, is_data
from cliquesched.formats.table.layout_guess import (
    USUAL_LAYOUT,
    Guess,
    TableEdges,
    ask_for_layout,
    parse_split_corner,
    refuse_layout,
)
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Column, Reading, Table
from cliquesched.formats.table.vocabulary import main_role_of, names_a_job
from cliquesched.model import limits
from cliquesched.model.wording import counted

_TRANSPOSED_LAYOUTS = ("jobs-as-columns", "machines-as-rows")
# The limit on the size of a matrix allows for this many columns that are not machines.
_MAX_OTHER_COLUMNS = 5


def build_table(grid: Grid, options: ReadOptions, reading: Reading) -> Table:
    """Return the grid's table, and record its layout in the reading. No column has a role yet."""
    first_cell = grid.rows[0].cells[0]
    is_literal = main_role_of(first_cell) == "job" and grid.is_literal(first_cell)
    rows: Sequence[Row] = grid.rows
    if options.header or not is_literal:
        rows = find_table_rows(grid.rows, options.header, reading)
    edges = TableEdges(rows)

    guess = _choose_layout(rows, edges, options, is_literal)
    reading.layout = guess.layout
    reading.layout_evidence = guess.evidence
    if guess.problem:
        reading.problems.append(guess.problem)
    if guess.warning:
        reading.warn(guess.warning)
    is_transposed = guess.layout in _TRANSPOSED_LAYOUTS

    if options.header is not None:
        has_header = options.header != 0
    elif edges.is_bare_matrix():
        has_header = False
        rows = _remove_column_numbers(rows, edges, reading)
    elif not is_transposed and _first_row_is_data(rows[0], edges):
        has_header = False
        reading.problems.append(
            f"row {rows[0].number}: this looks like data, and there is no header above it. "
            "Name the columns in a first row, such as job,clique,p; "
            "or give --header 0 and the roles."
        )
    else:
        has_header = True

    if not is_transposed:
        return build_upright_table(rows, has_header)
    # Under a header such as `j1,j2,j3`, the first column is a job and holds no labels.
    starts_with_job = names_a_job(edges.corner) and all(map(is_data, edges.labels))
    return _build_transposed_table(rows, edges.left, has_labels=has_header and not starts_with_job)


def _choose_layout(
    rows: Sequence[Row], edges: TableEdges, options: ReadOptions, is_literal: bool
) -> Guess:
    if options.layout:
        return Guess(options.layout, BY_USER)
    if is_literal:
        return Guess("jobs-as-rows", "the first column is literal")
    is_bare_matrix = not options.header and edges.is_bare_matrix()
    if is_bare_matrix and not options.roles:
        height = counted(len(rows), "row")
        width = counted(rows[0].width - edges.left, "number")
        return ask_for_layout(f"This is {height} of {width} with no header")
    if problem := edges.describe_other_kind_of_table():
        return refuse_layout(problem)
    if is_bare_matrix or options.header == 0:
        return USUAL_LAYOUT
    return edges.guess_layout()


def _first_row_is_data(first_row: Row, edges: TableEdges) -> bool:
    """Return whether the first row has a number, and nothing that marks it as a header."""
    if not edges.corner or edges.corner_meaning or parse_split_corner(edges.corner):
        return False
    return edges.has_number_in_first_row() and not count_known_roles(first_row, main_role_of)


def _counts_from(cells: Sequence[str], start: int) -> bool:
    if len(cells) < 2:
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, start=start))


def _remove_column_numbers(
    rows: Sequence[Row], edges: TableEdges, reading: Reading
) -> Sequence[Row]:
    """Return a bare matrix without a first row `0,1,2`. A first row `1,2,3` only gets a warning."""
    first_cells = [edges.corner, *edges.headings]
    number = rows[0].number
    if _counts_from(first_cells, 0) and len(rows) > 1:
        reading.warn(
            f"Row {number} counts from 0, as pandas heads unnamed columns, and was left out. "
            "If it holds times, give --header 0."
        )
        return rows[1:]
    if len(first_cells) > 2 and _counts_from(first_cells, 1):
        reading.warn(
            f"Row {number} counts from 1, and was read as times. "
            f"If it is a header, give --header {number}."
        )
    return rows


def _check_size(job_count: int, column_count: int, column_noun: str) -> None:
    """Refuse a table that is far too large. The exact limits are checked with the instance."""
    limits.require_at_most(job_count, limits.MAX_JOBS, "jobs")
    limits.require_at_most(column_count, 2 * limits.MAX_MACHINES, f"{column_noun} (one a machine)")
    cell_count = job_count * (column_count - _MAX_OTHER_COLUMNS)
    limits.require_at_most(cell_count, limits.MAX_MATRIX_CELLS, "matrix cells (jobs × machines)")


def build_upright_table(rows: Sequence[Row], has_header: bool) -> Table:
    """Return a table with the same orientation as `rows`, without its wholly empty columns."""
    headings = rows[0].cells if has_header else []
    body = rows[1:] if has_header else rows
    _check_size(len(body), max(len(row.cells) for row in rows), "columns")
    cells_by_column = zip_longest(*(row.cells for row in body), fillvalue="")
    blank_cells = ("",) * len(body)
    columns = []
    for number, (heading, cells) in enumerate(zip_longest(headings, cells_by_column), start=1):
        column = Column(number, heading or "", cells or blank_cells)
        if column.heading or any(column.cells):
            columns.append(column)
    return Table(columns, [row.number for row in body])


def _build_transposed_table(rows: Sequence[Row], left: int, has_labels: bool) -> Table:
    """Return a table whose columns are `rows`. Their labels, if any, stand at the index `left`."""
    width = max(row.width for row in rows)
    _check_size(width, len(rows), "rows")
    padded_rows = [row.cells[:width] + [""] * (width - len(row.cells)) for row in rows]
    first_job = left + 1 if has_labels else left
    file_columns = enumerate(zip(*padded_rows, strict=True))
    job_indices = [index for index, cells in islice(file_columns, first_job, None) if any(cells)]
    columns = []
    for row, cells in zip(rows, padded_rows, strict=True):
        heading = cells[left] if has_labels else ""
        columns.append(Column(row.number, heading, [cells[index] for index in job_indices]))
    return Table(columns, [index + 1 for index in job_indices], is_transposed=True)
