"""Guess whether the jobs of a table are its rows or its columns.

The evidence is in the table's first row and first column. The cell that they share is the *corner*,
the rest of the first row holds the *headings*, and the rest of the first column holds the *labels*.
The rules run from explicit evidence, such as a corner `Machine\\Job`, to weak evidence, such as
names that look like `j1` or `M2`. A transposed matrix is a valid instance too, so conflicting
evidence leads to a question instead of a guess.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cliquesched.formats.grids.grid import Row, looks_like_number
from cliquesched.formats.table.extent import find_left_edge, is_data
from cliquesched.formats.table.vocabulary import (
    MACHINE_MEANINGS,
    MAX_EXAMINED_LENGTH,
    main_role_of,
    meaning_of,
    names_a_job,
    names_a_machine,
    words_of,
)
from cliquesched.model.wording import listed, quoted

# Only this many rows and columns are examined, so that the cost does not grow with the table.
MAX_EXAMINED_CELLS = 200
_EDGE_LIST_HEADINGS = (
    {"from", "to"},
    {"source", "target"},
    {"u", "v"},
    {"von", "nach"},
    {"node1", "node2"},
    {"joba", "jobb"},
)
_CONFLICT_MATRIX_CELLS = {"0", "1", "", "-", "x"}


class Guess(NamedTuple):
    """A key of `LAYOUTS` with its evidence, and perhaps a warning or a problem for the reading."""

    layout: str
    evidence: str
    warning: str = ""
    problem: str = ""


USUAL_LAYOUT = Guess("jobs-as-rows", "the usual layout")


def refuse_layout(problem: str) -> Guess:
    """Return a guess that prevents an instance from being built, but still allows a preview."""
    return Guess("jobs-as-rows", "unclear", problem=problem)


def ask_for_layout(reason: str) -> Guess:
    """Return a guess that asks the user whether the rows are jobs or machines."""
    return refuse_layout(
        f"{reason}: each row may be a job, or a machine. "
        "Say which, with --layout jobs-as-rows or --layout machines-as-rows."
    )


def parse_split_corner(corner: str) -> str | None:
    """Return the layout that a corner such as `Machine\\Job` states, or None for any other text."""
    parts = re.split(r"[\\/]", corner[:MAX_EXAMINED_LENGTH])
    if len(parts) != 2:
        return None
    row_meaning, column_meaning = (meaning_of(part.strip(" ↓→")) for part in parts)
    if row_meaning == "job" and column_meaning in MACHINE_MEANINGS:
        return "jobs-as-rows"
    if row_meaning in MACHINE_MEANINGS and column_meaning == "job":
        return "machines-as-rows"
    return None


def _select_unknown(names: Sequence[str]) -> list[str]:
    """Return the names that are not blank and have no meaning in the vocabulary."""
    return [name for name in names if name and meaning_of(name) is None]


def _are_all(test: Callable[[str], bool], names: Sequence[str]) -> bool:
    """Return whether there are any names, and all of them pass the test."""
    return bool(names) and all(map(test, names))


class TableEdges:
    """The first row and the first column of a table.

    Attributes:
        left: The index of the table's first column in the grid.
        corner: The table's first cell.
        corner_meaning: The corner's meaning in the vocabulary, or None.
        headings: The other cells of the first row.
        labels: The other cells of the first column, without the blank ones.
    """

    def __init__(self, rows: Sequence[Row]) -> None:
        rows = rows[:MAX_EXAMINED_CELLS]
        self.left = find_left_edge(rows)
        first_row = rows[0].cells[self.left : rows[0].width]
        self.corner = first_row[0]
        self.corner_meaning = meaning_of(self.corner)
        self.headings = first_row[1:MAX_EXAMINED_CELLS]
        self._body = [row.cells[self.left : self.left + MAX_EXAMINED_CELLS] for row in rows[1:]]
        self.labels = [cells[0] for cells in self._body if cells and cells[0]]

    def has_number_in_first_row(self) -> bool:
        """Return whether the corner or one of the headings is a number."""
        return any(map(looks_like_number, [self.corner, *self.headings]))

    def is_bare_matrix(self) -> bool:
        """Return whether everything in the first row and column could be a processing time."""
        if not self.corner:
            return False
        cells = [self.corner, *self.headings, *self.labels]
        return all(map(is_data, cells)) and self.has_number_in_first_row()

    def describe_other_kind_of_table(self) -> str | None:
        """Return a message if this is a known kind of table that has no processing times."""
        if self._is_edge_list():
            return (
                "This seems to be an edge list: pairs of jobs in conflict, with no times. "
                'Give one row a job, with a column "clique". If it is the times of two jobs, '
                "one row a machine, use --layout machines-as-rows."
            )
        if self._is_conflict_matrix():
            return (
                "This seems to be a conflict matrix: the same names on both sides, and no times. "
                'Give one row a job, with a column "clique". If the cells are times, '
                "use --layout jobs-as-rows."
            )
        heading_meanings = set(map(meaning_of, self.headings))
        if self.corner_meaning in MACHINE_MEANINGS and heading_meanings == {"speed"}:
            return "This seems to be a list of machines with their speeds, and no jobs."
        return None

    def _is_edge_list(self) -> bool:
        ends = [name for name in [self.corner, *self.headings] if main_role_of(name) != "weight"]
        if len(ends) != 2:
            return False
        words = {"".join(words_of(end)) for end in ends}
        return all(map(names_a_job, ends)) or words in _EDGE_LIST_HEADINGS

    def _is_conflict_matrix(self) -> bool:
        if len(self.labels) < 2 or self.labels != self.headings:
            return False
        return all(_CONFLICT_MATRIX_CELLS.issuperset(cells[1:]) for cells in self._body)

    def guess_layout(self) -> Guess:
        """Return the most likely layout of a table that has a header."""
        if layout := parse_split_corner(self.corner):
            return Guess(layout, f"the corner says {quoted(self.corner)}")
        by_header = Guess("jobs-as-rows", "the header names the columns")
        if any(map(main_role_of, self.headings)):
            return by_header

        headings = _select_unknown(self.headings)
        if not any(map(names_a_machine, headings)) and self._labels_name_roles():
            known = [label for label in [self.corner, *self.labels] if main_role_of(label)]
            return Guess("jobs-as-columns", f"the rows are named {listed(map(quoted, known), 4)}")

        # A first column headed "machines" may also list the machines on which each job may run.
        corner_names_rows = (
            self.corner_meaning in MACHINE_MEANINGS and not self._labels_are_lists_of(headings)
        )
        if _are_all(names_a_machine, headings):
            if corner_names_rows:
                return ask_for_layout("The corner names machines, and so do the headings")
            return by_header
        if corner_names_rows:
            return Guess("machines-as-rows", f"the first column is headed {quoted(self.corner)}")
        return self._guess_by_names(headings, _select_unknown(self.labels))

    def _guess_by_names(self, headings: list[str], labels: list[str]) -> Guess:
        """Guess by whether the unknown headings and labels look like names of jobs or machines."""
        corner_means_job = self.corner_meaning == "job"
        rows_are_jobs = _are_all(names_a_job, labels)
        rows_are_machines = _are_all(names_a_machine, labels)
        if _are_all(names_a_job, headings):
            if rows_are_jobs or (corner_means_job and not rows_are_machines):
                return ask_for_layout("Both the rows and the columns are named like jobs")
            evidence = f"the columns are named like jobs, such as {quoted(headings[0])}"
            return Guess("machines-as-rows", evidence)
        if rows_are_machines:
            # In a first row such as `job, 1, 2, 3`, the corner describes the headings.
            headings_are_indices = all(len(name) == 1 or name.isdigit() for name in headings)
            if corner_means_job and not headings_are_indices:
                return ask_for_layout("The corner names jobs, but the rows are named like machines")
            evidence = f"the rows are named like machines, such as {quoted(labels[0])}"
            return Guess("machines-as-rows", evidence)
        if corner_means_job or rows_are_jobs:
            return Guess("jobs-as-rows", "the first column names jobs")
        if not self.headings or (self.corner and self.corner_meaning != "index"):
            return USUAL_LAYOUT
        return USUAL_LAYOUT._replace(
            warning="Nothing names the jobs or the machines, so each row was read as a job. "
            "If rows are machines, use --layout machines-as-rows."
        )

    def _labels_name_roles(self) -> bool:
        """Return whether the first column reads like a header, such as `job, clique, m1, m2`."""
        roles = [role for role in map(main_role_of, [self.corner, *self.labels]) if role]
        unexplained = [name for name in _select_unknown(self.labels) if not names_a_machine(name)]
        has_essential_roles = "p" in roles or ("job" in roles and len(roles) > 1)
        are_distinct = len(set(roles)) == len(roles)
        return has_essential_roles and are_distinct and len(roles) >= len(unexplained)

    def _labels_are_lists_of(self, machines: Sequence[str]) -> bool:
        known = set(machines)
        return all(known.issuperset(re.findall(r"[^\s,;|]+", label)) for label in self.labels)
