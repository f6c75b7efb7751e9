"""The data types that record how a file was understood.

A `Reading` gives a role to every sheet, column and row. Each role comes with its *evidence*, a
clause for the user such as "it holds notes". The stages of the reader fill the reading in, and the
app and the command line show it.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.formats.table.options import LAYOUTS, ROLES
from cliquesched.formats.table.vocabulary import stem_of
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.validation import Problems
from cliquesched.model.wording import counted, listed, quoted

# This is the evidence for whatever the user's options decided.
BY_USER = "as you set it"


class MachinesUnknown(InstanceError):
    """The table has no error so far, but does not say how many machines there are."""


class CellLocation(str):
    """The location of a cell in words, such as `row 3, column "p"`.

    Attributes:
        cell: The same location as a row number and a `Column.number`.
    """

    cell: tuple[int, int]


class CellProblems(Problems):
    """A collection of problems that also indexes them by cell, so that a preview can mark them."""

    def __init__(self) -> None:
        super().__init__()
        self.by_cell: dict[tuple[int, int], str] = {}

    def add(self, location: str, problem: object) -> None:
        """Record a problem, and index it if `location` is a `CellLocation`."""
        super().add(location, problem)
        if isinstance(location, CellLocation):
            self.by_cell[location.cell] = self.found[-1]


class Reinterpretation(NamedTuple):
    """A cell or heading that was not taken as a plain name. Both fields are words for the user."""

    location: str
    read_as: str


@dataclass(eq=False)
class Column:
    """A column of a `Table`. If the table is transposed, it is a row of the file.

    Attributes:
        number: Its number in the file, counted from 1.
        heading: Its heading, which may be empty.
        cells: A cell for each of the table's `row_numbers`, including the rows left out.
        role: A key of `ROLES`, "unclear" if the user must decide, or None if it has no role yet.
        evidence: The reason for the role.
        unit: The unit of time that its heading or a row of units gives, such as "h".
        literal: Whether it is marked, so that its heading and cells are meant as they stand.
        reinterpretation: An example of what a mark would have changed, if there is one.
    """

    number: int
    heading: str
    cells: Sequence[str] = field(repr=False)
    role: str | None = None
    evidence: str = ""
    unit: str | None = None
    literal: bool = False
    reinterpretation: Reinterpretation | None = None

    def assign(self, role: str, evidence: str) -> None:
        """Give the column a role, and record why."""
        self.role = role
        self.evidence = evidence


@dataclass
class Table:
    """The table of a grid, transposed if necessary so that each job is a row.

    Attributes:
        columns: The columns that have a heading or a cell.
        row_numbers: The file's numbers of the rows under the header, counted from 1.
        left_out: The reason why a row is not a job, by the row's number.
    """

    columns: list[Column]
    row_numbers: Sequence[int] = field(repr=False)
    # If the table is transposed, its rows are the file's columns.
    is_transposed: bool = False
    left_out: dict[int, str] = field(default_factory=dict)

    @property
    def row_word(self) -> str:
        """The word for a row of this table as the user sees it in the file."""
        return "column" if self.is_transposed else "row"

    @property
    def column_word(self) -> str:
        """The word for a column of this table as the user sees it in the file."""
        return "row" if self.is_transposed else "column"

    @property
    def kept_row_count(self) -> int:
        """The number of rows that are not left out."""
        return len(self.row_numbers) - len(self.left_out)

    @property
    def has_margins(self) -> bool:
        """Whether the last row and column share a label, as a pivot table's totals (`All`) do."""
        label = self.columns[-1].heading
        row_labels = self.columns[0].cells
        if not label or not row_labels:
            return False
        return row_labels[-1] == label and stem_of(label) is None

    def label(self, column: Column) -> str:
        """Return the column's name for a message, such as `column "p"` or `column 3`."""
        name = quoted(column.heading) if column.heading else column.number
        return f"{self.column_word} {name}"

    def place(self, row_number: int, column: Column) -> CellLocation:
        """Return the location of a cell for a message."""
        location = CellLocation(f"{self.row_word} {row_number}, {self.label(column)}")
        location.cell = (row_number, column.number)
        return location

    def rows_label(self, numbers: Iterable[int]) -> str:
        """Return the name of some rows for a message, such as `row 2 and 5`."""
        return f"{self.row_word} {listed(numbers)}"

    def with_role(self, role: str | None) -> list[Column]:
        """Return all columns that have this role."""
        return [column for column in self.columns if column.role == role]

    def only(self, role: str) -> Column | None:
        """Return the column of a role that should occur once: the first such column, or None."""
        return next((column for column in self.columns if column.role == role), None)

    def select_kept(self, values: Sequence[Any]) -> Sequence[Any]:
        """Given a value for each row, return the values of the rows that are not left out."""
        if not self.left_out:
            return values
        return [
            value
            for value, number in zip(values, self.row_numbers, strict=True)
            if number not in self.left_out
        ]


class SheetRole(NamedTuple):
    """What a sheet of a workbook was used for, and why."""

    name: str
    role: str
    evidence: str


@dataclass
class Reading:
    """The record of how a file was understood.

    Attributes:
        source: A sentence that says how the cells were found in the file.
        layout: A key of `LAYOUTS`, or None if no table has been found.
        layout_evidence: The reason for the layout, or "unclear" if the user must decide.
        table: The table of the jobs, or None if none has been found.
        sheets: The role of each sheet of a workbook.
        machines: The names of the machines.
        notes: Sentences that say what was converted or assumed.
        warnings: Sentences that say what is doubtful.
        problems: Sentences that say why no instance can be built.
        minor: The warnings that are unlikely to matter for the instance.
        guess: A sentence about a guess that is too safe for a warning but is always shown.
        has_two_readings: Whether the option `literal` would change the result.
        bad_cells: The problem of each invalid cell, by its row number and `Column.number`.
    """

    source: str
    layout: str | None = None
    layout_evidence: str = ""
    table: Table | None = None
    sheets: list[SheetRole] = field(default_factory=list)
    machines: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    minor: set[str] = field(default_factory=set)
    guess: str = ""
    has_two_readings: bool = False
    bad_cells: dict[tuple[int, int], str] = field(default_factory=dict)

    def warn(self, sentence: str, minor: bool = False) -> None:
        """Add a warning. Once the list is full, a last entry says that there are more."""
        max_warnings = 2 * limits.MAX_PROBLEMS_LISTED
        if len(self.warnings) < max_warnings:
            warning = sentence[0].upper() + sentence[1:]
            self.warnings.append(warning)
            if minor:
                self.minor.add(warning)
        elif len(self.warnings) == max_warnings:
            self.warnings.append(
                "There are more doubts; cliquesched classify lists every column and row."
            )

    def leave_out(self, table: Table, number: int, reason: str, doubtful: bool = True) -> None:
        """Leave out the row with this number, with a warning if the decision is `doubtful`."""
        table.left_out[number] = reason
        if doubtful:
            self.warn(
                f"{table.rows_label([number])} was left out: {reason}. "
                f"If it is a job, give --keep {number}."
            )

    def to_dict(self) -> dict[str, Any]:
        """Return the roles, notes and warnings as data for JSON."""
        table = self.table or Table([], ())
        columns = [
            {
                "number": column.number,
                "heading": column.heading,
                "role": column.role,
                "evidence": column.evidence,
            }
            for column in table.columns
        ]
        left_out = [
            {"number": number, "evidence": reason}
            for number, reason in sorted(table.left_out.items())
        ]
        return {
            "source": self.source,
            "layout": self.layout,
            "layout_evidence": self.layout_evidence,
            "sheets": [sheet._asdict() for sheet in self.sheets],
            "columns": columns,
            "left_out": left_out,
            "machines": list(self.machines),
            "notes": self.notes,
            "warnings": self.warnings,
        }

    def lines(self) -> list[str]:
        """Return the roles and the notes as lines of text. The warnings are not included."""
        lines = [self.source]
        for sheet in self.sheets:
            lines.append(f"sheet {quoted(sheet.name)}: {sheet.role} ({sheet.evidence})")
        if self.layout:
            lines.append(f"layout: {LAYOUTS[self.layout]} ({self.layout_evidence})")
        if self.table:
            lines += _describe_table(self.table)
        if self.machines:
            lines.append(f"machines: {listed(map(quoted, self.machines), 20)}")
        return lines + self.notes


def _describe_table(table: Table) -> list[str]:
    lines = []
    for column in table.columns:
        role = ROLES.get(column.role or "", "unclear")
        lines.append(f"{table.label(column)}: {role} ({column.evidence})")
    for number, reason in sorted(table.left_out.items()):
        lines.append(f"{table.row_word} {number}: left out ({reason})")
    lines.append(f"{counted(table.kept_row_count, table.row_word)} with jobs")
    return lines
