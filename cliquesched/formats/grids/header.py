"""Find a table's header row."""

from collections import Counter
from collections.abc import Callable, Sequence

from cliquesched.formats.grids.grid import Row, looks_like_number

# Gives a known heading's role, and None for any other text.
RoleOf = Callable[[str], str | None]
ROWS_SEARCHED, CELLS_SEARCHED = 50, 200


def known_roles(row: Row, role_of: RoleOf) -> int:
    return len({role_of(cell) for cell in row.cells[:CELLS_SEARCHED] if cell} - {None})


def has_number(row: Row) -> bool:
    return any(map(looks_like_number, row.cells[:CELLS_SEARCHED]))


def _heads(upper: Row, lower: Row) -> bool:
    """Whether the upper row spans the lower one, give or take a blank corner."""
    return upper.filled > 1 and upper.filled >= lower.filled - 1 and upper.reach == lower.reach


def find_top(rows: Sequence[Row], role_of: RoleOf) -> int:
    """The index of the table's first row, header or not, among rows that are not blank. Above it stands a title."""
    rows = rows[:ROWS_SEARCHED]
    best, best_score = None, (0, 0)
    for index, row in enumerate(rows):
        score = (known_roles(row, role_of), row.filled)
        if best is not None and best_score[1] > 1 and has_number(row):
            break
        if score[0] and score > best_score:
            best, best_score = index, score
    usual_width = Counter(row.filled for row in rows).most_common(1)[0][0]
    if best is None or (
        best_score[1] == 1 and usual_width > 1
    ):  # No known heading, or a title such as "Jobs".
        best = next(index for index, row in enumerate(rows) if row.filled >= usual_width)
    # A row with numbers may be data that starts with a known word, or stand under a header with a blank corner.
    while best and has_number(rows[best]) and _heads(rows[best - 1], rows[best]):
        best -= 1
    return best
