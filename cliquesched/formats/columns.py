"""Decide what each column of a job table holds, and refuse where that is not clear."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from cliquesched.formats.header import INSTANCE_WORDS, MACHINE_PREFIX, Row, misspelt_role, role_of
from cliquesched.model import limits
from cliquesched.model.validation import Problems
from cliquesched.model.wording import quoted

_INDEX_HEADING = re.compile(r"|unnamed: ?\d+(\.\d+)?|index|idx|level_0|#|no\.?|nr\.?|row", re.IGNORECASE)
_NOTES_HEADING = re.compile(r"(note|remark|comment|description)s?", re.IGNORECASE)
_ROLE_WORDS = {
    "job": "job name",
    "clique": "clique",
    "p": "processing time",
    "weight": "weight",
    "machines": "allowed machines",
}


@dataclass
class Columns:
    headings: list[str]
    by_role: dict[str, int] = field(default_factory=dict)
    machines: list[int] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    ignored: list[int] = field(default_factory=list)

    def machine_names(self) -> list[str]:
        return [self.headings[column].removeprefix(MACHINE_PREFIX).strip() for column in self.machines]

    def label(self, column: int) -> str:
        return f"column {quoted(self.headings[column]) if self.headings[column] else column + 1}"

    def meanings(self) -> dict[int, str]:
        """How each column was read, for the preview."""
        found = {column: _ROLE_WORDS[role] for role, column in self.by_role.items()}
        found |= dict.fromkeys(self.machines, "time on this machine")
        found |= dict.fromkeys(self.row_numbers, "row numbers, left out")
        found |= dict.fromkeys(self.ignored, "left out")
        return dict(sorted(found.items()))


def is_aside(heading: str) -> bool:
    """Whether a column under this heading would be taken for notes or row numbers."""
    return bool(_NOTES_HEADING.fullmatch(heading) or _INDEX_HEADING.fullmatch(heading))


def column_cells(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def _are_row_numbers(cells: list[str]) -> bool:
    return all(cell.isdigit() for cell in cells) and len(set(cells)) == len(cells)


def read_columns(header: Row, rows: Sequence[Row]) -> Columns:
    problems = Problems()
    width = max(len(row.cells) for row in (header, *rows))
    limits.require_at_most(width, 2 * limits.MACHINES, "columns (one a machine)")
    columns = Columns(header.cells + [""] * (width - len(header.cells)))
    unnamed_in_use = (
        {
            column
            for row in rows
            for column in range(len(row.cells))
            if not columns.headings[column] and row.cells[column]
        }
        if "" in columns.headings
        else set()
    )
    others: list[int] = []
    leading = []
    for column, heading in enumerate(columns.headings):
        role = role_of(heading, INSTANCE_WORDS)
        if not heading and column not in unnamed_in_use:
            continue
        if role is None and _INDEX_HEADING.fullmatch(heading) and not columns.by_role and not others:
            leading.append(column)
        elif not heading:
            row = next(row for row in rows if any(row.cells[column : column + 1]))
            fault = f"{quoted(row.cells[column])} stands under no heading. Is there a stray separator or decimal comma?"
            problems.add(f"row {row.number}, {columns.label(column)}", fault)
        elif _NOTES_HEADING.fullmatch(heading):
            columns.ignored.append(column)
        elif role is None:
            others.append(column)
        elif role not in columns.by_role:
            columns.by_role[role] = column
        elif role == "job" and _are_row_numbers(column_cells(rows, columns.by_role[role])):
            columns.row_numbers.append(columns.by_role[role])
            columns.by_role[role] = column
        else:
            both = f"{columns.label(columns.by_role[role])} and {columns.label(column)}"
            problems.add(f"row {header.number}", f"{both} could both be the {_ROLE_WORDS[role]}; rename or remove one")
    for column in leading:
        if _are_row_numbers(column_cells(rows, column)):
            columns.row_numbers.append(column)
        elif columns.by_role.setdefault("job", column) != column:
            problems.add(f"row {header.number}, {columns.label(column)}", "this column needs a known heading")
    (columns.ignored if "p" in columns.by_role else columns.machines).extend(others)
    _check_other_columns(columns, f"row {header.number}", problems)
    problems.raise_any()
    return columns


def _check_other_columns(columns: Columns, row: str, problems: Problems) -> None:
    for column in columns.ignored + columns.machines:
        heading, place = columns.headings[column], f"{row}, {columns.label(column)}"
        role = misspelt_role(heading, INSTANCE_WORDS)
        if role and role not in columns.by_role:
            escape = quoted(MACHINE_PREFIX + heading)
            problems.add(place, f"did you mean {quoted(role)}? For a machine of this name, write {escape}")
        elif "p" in columns.by_role and re.fullmatch(rf"(m|machine ?)\d+|{MACHINE_PREFIX}.+", heading, re.IGNORECASE):
            times = columns.label(columns.by_role["p"])
            problems.add(place, f"this looks like a machine's times, but {times} gives the times too; keep one")
    if "p" not in columns.by_role and not columns.machines:
        problems.add(row, 'no column gives the times. Add a column "p", or one column a machine')
    letters = [columns.headings[column] for column in columns.machines if len(columns.headings[column]) == 1]
    weight = columns.by_role.get("weight")
    if weight is not None and len(columns.headings[weight]) == 1 and any(map(str.isalpha, letters)):
        machine = quoted(MACHINE_PREFIX + columns.headings[weight])
        problems.add(f"{row}, {columns.label(weight)}", f'is this the weight or a machine? Write "weight" or {machine}')
