"""This module finds the row at which a table begins, below any title or notes."""

from collections import Counter
from collections.abc import Callable, Sequence

from cliquesched.formats.grids.grid import Row, looks_like_number

# Such a function returns the role of a known heading, and None for any other text.
RoleOf = Callable[[str], str | None]
# Only the top left corner of a grid is searched, so that the time does not grow with the table.
MAX_SEARCHED_ROWS = 50
_MAX_SEARCHED_COLUMNS = 200


def count_known_roles(row: Row, role_of: RoleOf) -> int:
    """Return the number of different roles that the row's cells would have as headings."""
    roles = {role_of(cell) for cell in row.cells[:_MAX_SEARCHED_COLUMNS] if cell}
    roles.discard(None)
    return len(roles)


def has_number(row: Row) -> bool:
    """Return whether one of the row's searched cells looks like a number."""
    return any(map(looks_like_number, row.cells[:_MAX_SEARCHED_COLUMNS]))


def find_table_start(rows: Sequence[Row], role_of: RoleOf) -> int:
    """Return the index in `rows` of the table's first row, whether that is a header or data.

    This is the row with the most known headings. If there is none, it is the first row that has
    at least the usual number of filled cells. `rows` must not be empty.
    """
    rows = rows[:MAX_SEARCHED_ROWS]
    usual_width = Counter(row.filled_count for row in rows).most_common(1)[0][0]
    top = _find_row_with_most_headings(rows, role_of)
    # A known word that is alone in its row, such as "Jobs", is the title of a wider table.
    if top is None or (rows[top].filled_count == 1 and usual_width > 1):
        top = next(index for index, row in enumerate(rows) if row.filled_count >= usual_width)
    # A row with numbers may be data that starts with a known word, or data under a header whose
    # corner is blank. The table then begins further up.
    while top > 0 and has_number(rows[top]) and _could_be_header_of(rows[top - 1], rows[top]):
        top -= 1
    return top


def _find_row_with_most_headings(rows: Sequence[Row], role_of: RoleOf) -> int | None:
    """Return the index of the row with the most known headings, or None if no row has any.

    Of equal rows, the fuller one wins, and then the earlier one. Once the best row has several
    cells, the search ends at the next row with a number, which is taken to be data.
    """
    best_index = None
    best_score = (0, 0)
    for index, row in enumerate(rows):
        if best_index is not None and rows[best_index].filled_count > 1 and has_number(row):
            break
        role_count = count_known_roles(row, role_of)
        score = (role_count, row.filled_count)
        if role_count > 0 and score > best_score:
            best_index = index
            best_score = score
    return best_index


def _could_be_header_of(upper: Row, lower: Row) -> bool:
    """Return whether the upper row spans the lower one, apart perhaps from a blank corner."""
    return (
        upper.filled_count > 1
        and upper.filled_count >= lower.filled_count - 1
        and upper.width == lower.width
    )
