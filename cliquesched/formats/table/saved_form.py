"""Recognise a CSV file as format version 1 writes it. In such a file every name is meant as it stands."""

import re

from cliquesched.formats.grids.grid import Grid, Verbatim
from cliquesched.formats.table.vocabulary import FIRST_WORDS, MACHINE_PREFIX, misspelt_role

_WRITTEN_TIME = re.compile(r"inf|(?:0|[1-9]\d*)(?:\.\d*[1-9]|/\d+)?")
_FIRST_ASIDES = re.compile(
    r"|unnamed: ?\d+(\.\d+)?|index|idx|level_0|#|no\.?|nr\.?|row|(note|remark|comment|description)s?", re.IGNORECASE
)
# Times have a column "p" only where a matrix would pass its limit, which takes more jobs than this.
_MOST_JOBS_IN_ANY_MATRIX = 1_000
_ROWS_CHECKED = 1_000


def leading_roles(headings: list[str]) -> list[str]:
    """The columns that a saved table has before its times; none if the headings are not a saved table's."""
    if headings[:2] != ["job", "clique"]:
        return []
    roles = ["job", "clique"]
    for optional in ("weight", "machines"):
        if headings[len(roles) : len(roles) + 1] == [optional]:
            roles.append(optional)
    return roles


def was_written_bare(heading: str) -> bool:
    """Whether version 1 would write a machine's name so, without `p:` before it."""
    word = re.sub(r"[\W_]+", "", re.sub(r"(?<=\S)\s+[(\[].*[)\]]$", "", heading[:100].casefold()))
    misspelt = word.isascii() and word == heading.casefold() and misspelt_role(heading)
    return word not in FIRST_WORDS and not _FIRST_ASIDES.fullmatch(heading) and not misspelt


def has_saved_headings(grid: Grid) -> bool:
    headings = grid.rows[0].cells
    roles = leading_roles(headings)
    times = headings[len(roles) :]
    if grid.rows[0].number != 1 or not roles or not times:
        return False
    if times == ["p"]:
        return len(grid.rows) > _MOST_JOBS_IN_ANY_MATRIX
    return all(heading.startswith(MACHINE_PREFIX) or was_written_bare(heading) for heading in times)


def is_saved_csv(raw: bytes, grid: Grid) -> bool:
    """A spreadsheet or an editor nearly always changes one of these marks."""
    if not raw.removeprefix(b"\xef\xbb\xbf").startswith(b"job,clique,") or not raw.endswith(b"\n") or b"\r" in raw:
        return False
    if not has_saved_headings(grid) or grid.rows[-1].number != len(grid.rows):
        return False
    if any(
        cell[:1] in ("=", "+", "-", "@") and not isinstance(cell, Verbatim)
        for row in grid.rows
        for cell in row.cells[:2]
    ):
        return False  # We write an apostrophe before these.
    headings = grid.rows[0].cells
    first_time = len(leading_roles(headings))
    step = max(1, len(grid.rows) * len(headings) // (10 * _ROWS_CHECKED))
    return all(
        len(cells) == len(headings) and cells[0] and all(map(_WRITTEN_TIME.fullmatch, cells[first_time:]))
        for _, cells in grid.rows[:0:-step]
    )


def may_be_typed(grid: Grid) -> bool:
    """Whether a table in the saved form could just as well be somebody's own. Nobody types `p:` by chance."""
    return not grid.sheet and not any(heading.startswith(MACHINE_PREFIX) for heading in grid.rows[0].cells)
