"""Find the rows that head a group of jobs in an outline, other than by holding its subtotal.

A heading either has a label and no processing time, or the row under it refers to it: by having the
heading's name as its clique, or by a number such as 2.1 under the number 2.
"""

from collections.abc import Iterator
from itertools import pairwise

from cliquesched.formats.table.row_facts import BLANKS, Finding, RowFacts, UsualJob
from cliquesched.model.wording import quoted

# One sign fits a job whose time was forgotten, which must be reported and not left out.
MIN_SIGNS_TO_LEAVE_OUT = 2


def find_heading_rows(rows: RowFacts) -> list[Finding]:
    """Return a finding for each row that may be a heading."""
    if not rows.time_columns or len(rows.table.columns) < 2:
        return []
    return [*_find_headings_without_times(rows), *_find_parent_rows(rows)]


def _find_positions_without_times(rows: RowFacts) -> list[int]:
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
    is_numbered = first_cell.replace(".", "").isdecimal() and not rows.cliques[position]
    return len(texts) == 1 or (len(texts) == 2 and is_numbered)


def _find_headings_without_times(rows: RowFacts) -> Iterator[Finding]:
    """Yield the rows above the last job that have nothing but a label."""
    untimed = set(_find_positions_without_times(rows))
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
        has_untimed_neighbour = position - 1 in untimed or position + 1 in untimed
        if rows.is_named_in_series(position) and not has_untimed_neighbour:
            continue
        has_odd_name = not rows.names[position] or jobs.is_named_differently(position)
        applies = {
            "such rows divide the table from its top": len(headings) > 1 and headings[0] == 0,
            "it begins a section": position in rows.section_starts,
            "it is one of several": len(headings) > 1,
            "it lacks what every job has": bool(jobs.missing_columns(position)),
            "it is named unlike the jobs": has_odd_name,
        }
        signs = [sign for sign in applies if applies[sign]]
        evidence = _describe_heading(rows, position, "it has no time")
        if signs:
            evidence += f", and {signs[0]}"
        yield Finding(position, evidence, is_strong=len(signs) >= MIN_SIGNS_TO_LEAVE_OUT)


def _describe_heading(rows: RowFacts, position: int, sign: str) -> str:
    return f"{quoted(rows.label(position))} seems to head the jobs below it, as {sign}"


def _find_parent_rows(rows: RowFacts) -> Iterator[Finding]:
    """Yield the rows that the next row names as its parent, by its clique or its outline number."""
    parents = dict(_find_parents_by_clique(rows)) | dict(_find_parents_by_number(rows))
    if not parents:
        return
    jobs = UsualJob(rows, [position for position in rows.sample() if position not in parents])
    for position, sign in parents.items():
        is_strong = len(parents) > 1 and bool(jobs.missing_columns(position))
        yield Finding(position, _describe_heading(rows, position, sign), is_strong)


def _find_parents_by_clique(rows: RowFacts) -> Iterator[tuple[int, str]]:
    """Yield each row without a clique that is named like the clique which begins under it."""
    if rows.clique_column is None or rows.clique_sizes.keys().isdisjoint(rows.names):
        return
    for position in range(rows.count - 1):
        name = rows.names[position]
        names_next_clique = bool(name) and name == rows.cliques[position + 1]
        is_above_clique = position == 0 or rows.cliques[position - 1] != name
        if names_next_clique and is_above_clique and rows.cliques[position] in BLANKS:
            yield position, "it has the name of their clique"


def _find_parents_by_number(rows: RowFacts) -> Iterator[tuple[int, str]]:
    """Yield each row with a number such as 2 that is followed by the number 2.1."""
    first_column = rows.table.columns[0]
    if first_column in rows.time_columns or first_column.role not in ("job", "ignore"):
        return
    labels = rows.cells(first_column)
    if not any("." in labels[position] for position in rows.sample()):
        return
    numbers = [label.partition(" ")[0].rstrip(".") for label in labels]
    for position, (number, next_number) in enumerate(pairwise(numbers)):
        if number and next_number == f"{number}.1":
            yield position, f"they are numbered from {quoted(next_number)} on"
