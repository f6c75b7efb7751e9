"""Find the rows that head a group of jobs in an outline, other than by holding its subtotal."""

from collections.abc import Iterator

from cliquesched.formats.table.row_facts import BLANKS, Finding, RowFacts, UsualJob
from cliquesched.model.wording import quoted

# One sign fits a job whose time was forgotten, which must be reported and not left out.
MIN_SIGNS_TO_LEAVE_OUT = 2


def find_heading_rows(rows: RowFacts) -> list[Finding]:
    if not rows.time_columns or len(rows.table.columns) < 2:
        return []
    return [*_headings_without_times(rows), *_headings_with_numbers(rows)]


def _positions_without_times(rows: RowFacts) -> list[int]:
    first, *others = rows.time_columns
    if "" not in rows.cells(first):
        return []
    positions = [position for position, cell in enumerate(rows.cells(first)) if not cell]
    for column in others:
        if not positions:
            break
        cells = rows.cells(column)
        positions = [position for position in positions if not cells[position]]
    return positions


def _holds_only_a_label(rows: RowFacts, position: int) -> bool:
    """Return whether the row has one text, which merged cells may repeat, and perhaps a number."""
    texts = {rows.cells(column)[position] for column in rows.other_columns} - {""}
    first_cell = rows.cells(rows.table.columns[0])[position]
    if len(texts) == 2 and first_cell.replace(".", "").isdecimal() and not rows.cliques[position]:
        return True
    return len(texts) == 1


def _headings_without_times(rows: RowFacts) -> Iterator[Finding]:
    untimed = set(_positions_without_times(rows))
    last_job = next(
        (position for position in reversed(range(rows.count)) if position not in untimed), 0
    )
    headings = [
        position
        for position in sorted(untimed)
        if position < last_job and _holds_only_a_label(rows, position)
    ]
    # Where most times are missing, the table is unfinished rather than an outline.
    if not headings or len(headings) > rows.count - len(untimed):
        return
    jobs = UsualJob(rows, [position for position in rows.sample() if position not in untimed])
    for position in headings:
        if rows.is_named_in_series(position) and not {position - 1, position + 1} & untimed:
            continue
        signs = {
            "such rows divide the table from its top": len(headings) > 1 and headings[0] == 0,
            "it begins a section": position in rows.section_starts,
            "it is one of several": len(headings) > 1,
            "it lacks what every job has": bool(jobs.missing_columns(position)),
            "it is named unlike the jobs": not rows.names[position]
            or jobs.is_named_differently(position),
        }
        shown = [sign for sign, applies in signs.items() if applies]
        evidence = (
            f"{quoted(rows.label(position))} seems to head the jobs below it, as it has no time"
        )
        yield Finding(
            position, ", and ".join([evidence, *shown[:1]]), len(shown) >= MIN_SIGNS_TO_LEAVE_OUT
        )


def _headings_with_numbers(rows: RowFacts) -> Iterator[Finding]:
    """Yield the rows that the next row names as its parent, by its clique or its outline number."""
    parents: dict[int, str] = {}
    if rows.clique_column and not rows.clique_sizes.keys().isdisjoint(rows.names):
        for position in range(rows.count - 1):
            name = rows.names[position]
            is_first = position == 0 or rows.cliques[position - 1] != name
            if (
                name
                and name == rows.cliques[position + 1]
                and rows.cliques[position] in BLANKS
                and is_first
            ):
                parents[position] = "it has the name of their clique"
    first_column = rows.table.columns[0]
    if first_column not in rows.time_columns and first_column.role in ("job", "ignore"):
        labels = rows.cells(first_column)
        if any("." in labels[position] for position in rows.sample()):
            for position in range(rows.count - 1):
                number = labels[position].partition(" ")[0].rstrip(".")
                if number and labels[position + 1].partition(" ")[0].rstrip(".") == f"{number}.1":
                    parents[position] = f"they are numbered from {quoted(number + '.1')} on"
    if not parents:
        return
    jobs = UsualJob(rows, [position for position in rows.sample() if position not in parents])
    for position, sign in parents.items():
        is_strong = len(parents) > 1 and bool(jobs.missing_columns(position))
        yield Finding(
            position,
            f"{quoted(rows.label(position))} seems to head the jobs below it, as {sign}",
            is_strong,
        )
