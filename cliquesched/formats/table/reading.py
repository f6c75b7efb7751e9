"""How a file was understood: a role for every sheet, column and row, each with its evidence."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.formats.table.options import LAYOUTS, ROLES
from cliquesched.formats.table.vocabulary import stem_of
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.validation import Problems
from cliquesched.model.wording import counted, listed, quoted

BY_USER = "as you set it"


class MachinesUnknown(InstanceError):
    """The table is fine so far, but does not tell how many machines there are."""


class Place(str):
    """A cell's place in words, which also knows its row and column in the table."""

    cell: tuple[int, int]


class CellProblems(Problems):
    """Keeps each fault by its cell too, for the preview to mark."""

    def __init__(self) -> None:
        super().__init__()
        self.by_cell: dict[tuple[int, int], str] = {}

    def add(self, place: str, fault: object) -> None:
        super().add(place, fault)
        if isinstance(place, Place):
            self.by_cell[place.cell] = self.found[-1]


@dataclass(eq=False)
class Column:
    """What the table tells of all jobs. Where jobs are columns, it is a row of the file."""

    number: int
    heading: str
    cells: Sequence[str] = field(repr=False)
    role: str | None = None
    evidence: str = ""
    unit: str | None = None
    # Whether it is marked, so that its heading and cells are meant as they stand.
    literal: bool = False
    # The first cell that was not taken as it stands: its place, and what it was taken for.
    reread: tuple[str, str] | None = None

    def settle(self, role: str, evidence: str) -> None:
        self.role, self.evidence = role, evidence


@dataclass
class Table:
    """A grid's table, turned if need be so that a job is a row."""

    columns: list[Column]
    # The file's numbers of the rows under the header.
    row_numbers: Sequence[int] = field(repr=False)
    turned: bool = False
    # By row number: why it is no job.
    left_out: dict[int, str] = field(default_factory=dict)

    @property
    def row_word(self) -> str:
        return "column" if self.turned else "row"

    @property
    def column_word(self) -> str:
        return "row" if self.turned else "column"

    @property
    def has_margins(self) -> bool:
        """Whether the last row and column share a label, as a pivot table's `All` does."""
        label = self.columns[-1].heading
        return bool(label) and [*self.columns[0].cells[-1:]] == [label] and stem_of(label) is None

    def label(self, column: Column) -> str:
        return f"{self.column_word} {quoted(column.heading) if column.heading else column.number}"

    def place(self, row_number: int, column: Column) -> Place:
        place = Place(f"{self.row_word} {row_number}, {self.label(column)}")
        place.cell = row_number, column.number
        return place

    def rows_label(self, numbers: Iterable[int]) -> str:
        return f"{self.row_word} {listed(numbers)}"

    def with_role(self, role: str | None) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def only(self, role: str) -> Column | None:
        return next((column for column in self.columns if column.role == role), None)

    def kept(self, cells: Sequence[Any]) -> Sequence[Any]:
        """Of a value for each row, those of the rows that are not left out."""
        if not self.left_out:
            return cells
        return [
            cell
            for cell, number in zip(cells, self.row_numbers, strict=True)
            if number not in self.left_out
        ]


class SheetRole(NamedTuple):
    name: str
    role: str
    evidence: str


@dataclass
class Reading:
    """`notes` tell what was converted, `warnings` what is doubtful, and `problems` why no instance can be built."""

    source: str
    layout: str | None = None
    layout_evidence: str = ""
    table: Table | None = None
    sheets: list[SheetRole] = field(default_factory=list)
    machines: Sequence[str] = ()
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    # The warnings that change nothing in the instance, however they are settled.
    minor: set[str] = field(default_factory=set)
    # A guess that is too likely for a warning, and is shown all the same.
    guess: str = ""
    # Whether the option `literal` changes it.
    has_two_readings: bool = False
    bad_cells: dict[tuple[int, int], str] = field(default_factory=dict)

    def warn(self, sentence: str, minor: bool = False) -> None:
        if len(self.warnings) < 2 * limits.PROBLEMS_LISTED:
            self.warnings.append(sentence[0].upper() + sentence[1:])
            self.minor.update(self.warnings[-1:] if minor else ())
        elif len(self.warnings) == 2 * limits.PROBLEMS_LISTED:
            self.warnings.append(
                "There are more doubts; cliquesched classify lists every column and row."
            )

    def leave_out(self, table: Table, number: int, why: str, doubtful: bool = True) -> None:
        table.left_out[number] = why
        if doubtful:
            self.warn(
                f"{table.rows_label([number])} was left out: {why}. If it is a job, give --keep {number}."
            )

    def to_dict(self) -> dict[str, Any]:
        table = self.table or Table([], ())
        return {
            "source": self.source,
            "layout": self.layout,
            "layout_evidence": self.layout_evidence,
            "sheets": [sheet._asdict() for sheet in self.sheets],
            "columns": [
                {
                    "number": column.number,
                    "heading": column.heading,
                    "role": column.role,
                    "evidence": column.evidence,
                }
                for column in table.columns
            ],
            "left_out": [
                {"number": number, "evidence": why}
                for number, why in sorted(table.left_out.items())
            ],
            "machines": list(self.machines),
            "notes": self.notes,
            "warnings": self.warnings,
        }

    def lines(self) -> list[str]:
        lines = [
            self.source,
            *(f"sheet {quoted(name)}: {role} ({why})" for name, role, why in self.sheets),
        ]
        if self.layout:
            lines.append(f"layout: {LAYOUTS[self.layout]} ({self.layout_evidence})")
        if table := self.table:
            for column in table.columns:
                lines.append(
                    f"{table.label(column)}: {ROLES.get(column.role or '', 'unclear')} ({column.evidence})"
                )
            lines += [
                f"{table.row_word} {number}: left out ({why})"
                for number, why in sorted(table.left_out.items())
            ]
            lines.append(
                f"{counted(len(table.row_numbers) - len(table.left_out), table.row_word)} with jobs"
            )
        if self.machines:
            lines.append(f"machines: {listed(map(quoted, self.machines), 20)}")
        return lines + self.notes
