"""What a user can tell the reader where a file does not, or where it was misunderstood."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from numbers import Integral

from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.wording import quoted, suggestion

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
    if not isinstance(value, str) or value not in known:
        raise InstanceError(f"There is no {what} {quoted(value)}.{suggestion(value, known)}")


@dataclass(frozen=True)
class ReadOptions:
    """Rows and columns count from 1, as in the file. Where jobs are columns, rows and columns change places here."""

    machines: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    layout: str | None = None
    # The number of the table's first row; 0 if the table has no headings.
    header: int | None = None
    # By a column's heading or number.
    roles: Mapping[str | int, str] = field(default_factory=dict)
    skip: Collection[int] = ()
    keep: Collection[int] = ()
    skip_sheets: Collection[str] = ()
    spaces: str | None = None
    # Whether every name is meant as it stands, as in a table that an earlier version saved without marks.
    literal: bool | None = None
    # What the user typed over cells, by the file's sheet, row and column.
    cells: Mapping[tuple[str, int, int], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.machines is not None and (
            not isinstance(self.machines, Integral) or self.machines < 1
        ):
            raise InstanceError(
                f"The number of machines must be a whole number from 1 up, not {self.machines!r}."
            )
        limits.require_at_most(self.machines or 0, limits.MACHINES, "machines")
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
        for rows in (self.skip, self.keep, [self.header or 0]):
            if not isinstance(rows, Collection) or not all(
                isinstance(row, Integral) for row in rows
            ):
                raise InstanceError(
                    "Rows are given by their numbers: one for the header, a list to skip or keep."
                )
