"""The options by which a user tells the reader what a file does not say, or corrects a guess."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from numbers import Integral

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted, suggest_alternative

# These two map each value of an option to the words that describe it to the user.
LAYOUTS = {
    "jobs-as-rows": "jobs as rows",
    "jobs-as-columns": "jobs as columns",
    "machines-as-rows": "machines as rows",
    "long": "a row for each job and machine",
}
ROLES = {
    "job": "job name",
    "clique": "clique",
    "p": "processing time",
    "weight": "weight",
    "machines": "allowed machines",
    "machine": "time on this machine",
    "ignore": "left out",
}
SPACES = ("separate", "within")


def require_known(what: str, value: object, known: Collection[str]) -> None:
    """Raise an `InstanceError` unless `value` is in `known`. `what` names the kind of value."""
    if not isinstance(value, str) or value not in known:
        raise InstanceError(
            f"There is no {what} {quoted(value)}.{suggest_alternative(value, known)}"
        )


@dataclass(frozen=True)
class ReadOptions:
    """The user's instructions for reading a file. None leaves a decision to the reader.

    Rows and columns are numbered from 1, as in the file. If the jobs are the file's columns, then
    `roles` refers to the file's rows, and `skip` and `keep` refer to its columns.

    Attributes:
        machines: The number of machines.
        encoding: The encoding of a text file.
        decimal: The decimal mark, "." or ",".
        sheet: The name of the sheet that holds the jobs.
        layout: A key of `LAYOUTS`.
        header: The number of the table's first row, or 0 if the table has no headings.
        roles: A key of `ROLES` for some of the columns, each given by its heading or number.
        skip: The numbers of the rows that are not jobs.
        keep: The numbers of the rows that are jobs, whatever they look like.
        skip_sheets: The names of the sheets to leave out.
        spaces: Whether spaces "separate" the names in a list of machines or are "within" them.
        literal: Whether every name is meant as it stands, as in a table that an earlier version
            saved without marks (see `saved_form`).
        cells: The text that the user typed over cells, by the file's sheet, row and column.

    Raises:
        InstanceError: An option has an invalid value.
    """

    machines: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    layout: str | None = None
    header: int | None = None
    roles: Mapping[str | int, str] = field(default_factory=dict)
    skip: Collection[int] = ()
    keep: Collection[int] = ()
    skip_sheets: Collection[str] = ()
    spaces: str | None = None
    literal: bool | None = None
    cells: Mapping[tuple[str, int, int], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.machines is not None:
            _require_machine_count(self.machines)
        if self.decimal not in (None, ".", ","):
            raise InstanceError(f'The decimal mark must be "." or ",", not {quoted(self.decimal)}.')
        if self.layout is not None:
            require_known("layout", self.layout, LAYOUTS)
        if self.spaces is not None:
            require_known("way to read spaces", self.spaces, SPACES)
        if not isinstance(self.roles, Mapping):
            raise InstanceError('The roles must be a dictionary, such as {"Due": "ignore"}.')
        for role in self.roles.values():
            require_known("role", role, ROLES)
        _require_row_numbers(self.skip)
        _require_row_numbers(self.keep)
        _require_row_numbers([self.header or 0])


def _require_machine_count(count: int) -> None:
    if not isinstance(count, Integral) or count < 1:
        raise InstanceError(
            f"The number of machines must be a whole number from 1 up, not {count!r}."
        )
    limits.require_at_most(count, limits.MAX_MACHINES, "machines")


def _require_row_numbers(rows: object) -> None:
    if not isinstance(rows, Collection) or not all(isinstance(row, Integral) for row in rows):
        raise InstanceError(
            "Rows are given by their numbers: one for the header, a list to skip or keep."
        )
