"""Tell which way a table lies, and turn it so that a job is a row."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from cliquesched.formats.grids.grid import Grid, Row, looks_like_number
from cliquesched.formats.grids.header import known_roles
from cliquesched.formats.table.extent import is_data, table_rows
from cliquesched.formats.table.options import ReadOptions
from cliquesched.formats.table.reading import BY_USER, Column, Reading, Table
from cliquesched.formats.table.vocabulary import (
    main_role_of,
    meaning_of,
    names_a_job,
    names_a_machine,
    words_of,
)
from cliquesched.model import limits
from cliquesched.model.wording import counted, listed, quoted

TURNED = ("jobs-as-columns", "machines-as-rows")
CELLS_LOOKED_AT = 200
_EITHER_WAY = "Say which, with --layout jobs-as-rows or --layout machines-as-rows."
_EDGE_ENDS = (
    {"from", "to"},
    {"source", "target"},
    {"u", "v"},
    {"von", "nach"},
    {"node1", "node2"},
    {"joba", "jobb"},
)


class Guess(NamedTuple):
    layout: str
    evidence: str
    # A doubt is warned of; a question stops the reading until the user settles it.
    doubt: str = ""
    question: str = ""


def corner_sides(corner: str) -> tuple[str | None, str | None]:
    """What the rows and the columns are, by a corner such as `Machine\\Job`."""
    sides = [meaning_of(side.strip(" ↓→")) for side in re.split(r"[\\/]", corner[:100])]
    sides = ["machines" if side == "resource" else side for side in sides]
    return (
        (sides[0], sides[1])
        if len(sides) == 2 and set(sides) == {"job", "machines"}
        else (None, None)
    )


def _counts_from(cells: Sequence[str], first: int) -> bool:
    return len(cells) > 1 and all(
        cell == str(number) for number, cell in enumerate(cells, start=first)
    )


class _Corner:
    """A table's first row and first column, which hold all the evidence of its layout."""

    def __init__(self, rows: Sequence[Row]) -> None:
        rows = rows[:CELLS_LOOKED_AT]
        self.left = min(next(index for index, cell in enumerate(row.cells) if cell) for row in rows)
        self.corner, *self.headings = rows[0].cells[self.left : rows[0].reach][:CELLS_LOOKED_AT]
        self.body = [row.cells[self.left :][:CELLS_LOOKED_AT] for row in rows[1:]]
        self.labels = [cells[0] for cells in self.body if cells and cells[0]]
        self.roles = {main_role_of(heading) for heading in self.headings} - {None}
        self.meaning = meaning_of(self.corner)

    @property
    def is_bare(self) -> bool:
        """No headings and no labels: all that stands in the first row and column could be times."""
        return (
            bool(self.corner)
            and all(map(is_data, [self.corner, *self.headings, *self.labels]))
            and self._numeric
        )

    @property
    def _numeric(self) -> bool:
        return any(map(looks_like_number, [self.corner, *self.headings]))

    def plain(self, names: Sequence[str]) -> list[str]:
        return [name for name in names if name and meaning_of(name) is None]

    def other_kind_of_table(self) -> str | None:
        """A refusal, if the table seems to hold no jobs with times."""
        names = [self.corner, *self.headings]
        ends = [name for name in names if main_role_of(name) != "weight"]
        if len(ends) == 2 and (
            all(map(names_a_job, ends)) or {"".join(words_of(end)) for end in ends} in _EDGE_ENDS
        ):
            return (
                "This seems to be an edge list: pairs of jobs in conflict, with no times. Give one row a job, with a "
                'column "clique". If it is the times of two jobs, one row a machine, use --layout machines-as-rows.'
            )
        cells = {cell for cells in self.body for cell in cells[1:]}
        if (
            len(self.labels) > 1
            and self.labels == self.headings
            and cells <= {"0", "1", "", "-", "x"}
        ):
            return (
                "This seems to be a conflict matrix: the same names on both sides, and no times. Give one row a job, "
                'with a column "clique". If the cells are times, use --layout jobs-as-rows.'
            )
        if self.meaning in ("machines", "resource") and {
            meaning_of(name) for name in self.headings
        } == {"speed"}:
            return "This seems to be a list of machines with their speeds, and no jobs."
        return None

    def guess(self) -> Guess:
        headings, labels = self.plain(self.headings), self.plain(self.labels)
        rows_are, _ = corner_sides(self.corner)
        if rows_are:
            layout = "jobs-as-rows" if rows_are == "job" else "machines-as-rows"
            return Guess(layout, f"the corner says {quoted(self.corner)}")
        if self.roles & {"p", "job"}:
            return Guess("jobs-as-rows", "the header names the columns")
        if not self.roles and not any(map(names_a_machine, headings)) and self._labels_name_roles():
            named = [label for label in [self.corner, *self.labels] if main_role_of(label)]
            return Guess("jobs-as-columns", f"the rows are named {listed(map(quoted, named), 4)}")
        if self.roles or (headings and all(map(names_a_machine, headings))):
            if (
                self.meaning in ("machines", "resource")
                and not self.roles
                and not self._labels_list(headings)
            ):
                return self._question("The corner names machines, and so do the headings")
            return Guess("jobs-as-rows", "the header names the columns")
        if self.meaning in ("machines", "resource") and not self._labels_list(headings):
            return Guess("machines-as-rows", f"the first column is headed {quoted(self.corner)}")
        return self._guess_by_names(headings, labels)

    def _guess_by_names(self, headings: list[str], labels: list[str]) -> Guess:
        jobs_across = bool(headings) and all(map(names_a_job, headings))
        machines_down = bool(labels) and all(map(names_a_machine, labels))
        jobs_down = bool(labels) and all(map(names_a_job, labels))
        if jobs_across and (jobs_down or (self.meaning == "job" and not machines_down)):
            return self._question("Both the rows and the columns are named like jobs")
        if jobs_across:
            return Guess(
                "machines-as-rows",
                f"the columns are named like jobs, such as {quoted(headings[0])}",
            )
        if (
            machines_down
            and self.meaning == "job"
            and not all(len(name) == 1 or name.isdigit() for name in headings)
        ):
            return self._question("The corner names jobs, but the rows are named like machines")
        if machines_down:
            return Guess(
                "machines-as-rows", f"the rows are named like machines, such as {quoted(labels[0])}"
            )
        if self.meaning == "job" or jobs_down:
            return Guess("jobs-as-rows", "the first column names jobs")
        if not self.headings or (self.corner and self.meaning != "index"):
            return Guess("jobs-as-rows", "the usual layout")
        doubt = "Nothing names the jobs or the machines, so each row was read as a job. If rows are machines, use "
        return Guess("jobs-as-rows", "the usual layout", doubt=doubt + "--layout machines-as-rows.")

    def _labels_name_roles(self) -> bool:
        """Whether the first column reads like a header, such as job, p, weight; or job, clique, m1, m2."""
        roles = [role for role in map(main_role_of, [self.corner, *self.labels]) if role]
        unknown = [label for label in self.plain(self.labels) if not names_a_machine(label)]
        says_enough = "p" in roles or ("job" in roles and len(roles) > 1)
        return says_enough and len(set(roles)) == len(roles) > len(unknown) - 1

    def _labels_list(self, machines: Sequence[str]) -> bool:
        """Whether the first column holds lists of the machines that head the others."""
        return all(set(re.findall(r"[^\s,;|]+", label)) <= set(machines) for label in self.labels)

    @staticmethod
    def _question(why: str) -> Guess:
        return Guess(
            "jobs-as-rows",
            "unclear",
            question=f"{why}: each row may be a job, or a machine. {_EITHER_WAY}",
        )


def lay_out(grid: Grid, options: ReadOptions, reading: Reading) -> Table:
    """Sets the reading's layout. The table's columns have no roles yet."""
    first_cell = grid.rows[0].cells[0]
    is_literal = main_role_of(first_cell) == "job" and grid.is_literal(first_cell)
    rows = (
        grid.rows
        if is_literal and not options.header
        else table_rows(grid.rows, options.header, reading)
    )
    corner = _Corner(rows)
    headless = options.header == 0 or (options.header is None and corner.is_bare)
    if options.layout:
        guess = Guess(options.layout, BY_USER)
    elif is_literal:
        guess = Guess("jobs-as-rows", "the first column is literal")
    elif headless and corner.is_bare and not options.roles:
        size = f"{counted(len(rows), 'row')} of {counted(rows[0].reach - corner.left, 'number')}"
        question = (
            f"This is {size} with no header: each row may be a job, or a machine. {_EITHER_WAY}"
        )
        guess = Guess("jobs-as-rows", "unclear", question=question)
    elif refusal := corner.other_kind_of_table():
        guess = Guess("jobs-as-rows", "unclear", question=refusal)
    else:
        guess = Guess("jobs-as-rows", "the usual layout") if headless else corner.guess()
    reading.layout, reading.layout_evidence = guess.layout, guess.evidence
    if guess.question:
        reading.problems.append(guess.question)
    if guess.doubt:
        reading.warn(guess.doubt)
    if headless and options.header is None:
        rows, headless = _without_counting_header(rows, corner, reading), True
    elif (
        not headless
        and guess.layout not in TURNED
        and options.header is None
        and _seems_data(rows[0], corner)
    ):
        reading.problems.append(
            f"row {rows[0].number}: this looks like data, and there is no header above it. Name the columns in a first "
            "row, such as job,clique,p; or give --header 0 and the roles."
        )
        headless = True
    if guess.layout in TURNED:
        return _turned(
            rows,
            corner.left,
            has_labels=not headless and not _all_data(corner.labels, corner.corner),
        )
    return upright_table(rows, has_header=not headless)


def _all_data(labels: Sequence[str], corner: str) -> bool:
    """Whether the first column is one more job, as under the header `j1,j2,j3`."""
    return names_a_job(corner) and all(map(is_data, labels))


def _seems_data(row: Row, corner: _Corner) -> bool:
    numbers = [heading for heading in corner.headings if looks_like_number(heading)]
    labelled = not corner.corner or corner.meaning or any(corner_sides(corner.corner))
    return (
        bool(numbers or looks_like_number(corner.corner))
        and not labelled
        and not known_roles(row, main_role_of)
    )


def _without_counting_header(
    rows: Sequence[Row], corner: _Corner, reading: Reading
) -> Sequence[Row]:
    first_row = [corner.corner, *corner.headings]
    if _counts_from(first_row, 0) and len(rows) > 1:
        reading.warn(
            f"Row {rows[0].number} counts from 0, as pandas heads unnamed columns, and was left out. "
            "If it holds times, give --header 0."
        )
        return rows[1:]
    if len(first_row) > 2 and _counts_from(first_row, 1):
        number = rows[0].number
        reading.warn(
            f"Row {number} counts from 1, and was read as times. If it is a header, give --header {number}."
        )
    return rows


def upright_table(rows: Sequence[Row], has_header: bool) -> Table:
    headings, body = (rows[0].cells, rows[1:]) if has_header else ([], rows)
    width = max(len(row.cells) for row in rows)
    limits.require_at_most(len(body), limits.JOBS, "jobs")
    limits.require_at_most(width, 2 * limits.MACHINES, "columns (one a machine)")
    limits.require_at_most(
        len(body) * (width - 5), limits.MATRIX_CELLS, "matrix cells (jobs × machines)"
    )
    by_column = list(zip_longest(*(row.cells for row in body), fillvalue=""))
    columns = [
        Column(number, heading or "", cells or ("",) * len(body))
        for number, (heading, cells) in enumerate(zip_longest(headings, by_column), start=1)
        if heading or any(cells or ())
    ]
    return Table(columns, [row.number for row in body])


def _turned(rows: Sequence[Row], left: int, has_labels: bool) -> Table:
    first, width = left + has_labels, max(row.reach for row in rows)
    limits.require_at_most(width, limits.JOBS, "jobs")
    limits.require_at_most(len(rows), 2 * limits.MACHINES, "rows (one a machine)")
    limits.require_at_most(
        (len(rows) - 5) * width, limits.MATRIX_CELLS, "matrix cells (jobs × machines)"
    )
    padded = [[*cells[:width], *[""] * (width - len(cells))] for _, cells in rows]
    in_use = [
        index
        for index, cells in islice(enumerate(zip(*padded, strict=True)), first, None)
        if any(cells)
    ]
    columns = [
        Column(row.number, cells[left] if has_labels else "", [cells[index] for index in in_use])
        for row, cells in zip(rows, padded, strict=True)
    ]
    return Table(columns, [index + 1 for index in in_use], turned=True)
