"""This module reads a handed-in schedule from a table, a workbook or JSON.

Every format is first turned into a grid. Then `columns` decides what each column means, and the
rows become entries. No instance is involved yet: the grader matches the names and checks the times.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.formats.answers.columns import assign_answer_roles, find_answer_role
from cliquesched.formats.grids.any_file import read_content
from cliquesched.formats.grids.grid import ErrorCell, Grid
from cliquesched.formats.grids.header import count_known_roles, find_table_start
from cliquesched.formats.grids.text_shapes import json_to_cell, json_to_grid
from cliquesched.formats.table.durations import is_short_clock, parse_duration
from cliquesched.formats.table.layout import build_upright_table
from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.formats.table.reading import Table
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, to_signed_number
from cliquesched.model.validation import Problems, to_name
from cliquesched.model.wording import listed, quoted

# In a JSON object, the schedule is under the first of these keys that occurs.
_SCHEDULE_KEYS = ("schedule", "assignment", "assignments", "solution", "jobs")
_TIME_ROLES = ("start", "end", "length")
_DECIMAL_NUMBER = re.compile(r"[+-]?\d*\.(?P<decimals>\d+)")


class WrittenNumber(NamedTuple):
    """This is a number with the count of its decimal places, which tells how it was rounded."""

    value: Number
    places: int = 0


class Entry(NamedTuple):
    """An entry is one row of a handed-in schedule. What the row does not give is None.

    Attributes:
        place: Where the row is in the file, such as "row 3", for messages.
        job: The job's name as it was written, which is empty if the cell is blank.
        machine: The machine's name, in the same way.
        start: The job's start time.
        end: The job's completion time.
        length: The job's processing time.
        position: Of two entries on one machine, the one with the lower position runs earlier.
            A position that was counted from the end is negated.
    """

    place: str
    job: str
    machine: str
    start: WrittenNumber | None = None
    end: WrittenNumber | None = None
    length: WrittenNumber | None = None
    position: Number | None = None


@dataclass
class Submission:
    """A submission is a schedule as it was handed in, before it is compared with an instance.

    Attributes:
        entries: The rows of the schedule, in the order of the file.
        warnings: What was assumed or left out while the file was read.
        claimed_cost: The objective value that the file states, or None if it states none.
        claims_infeasible: Whether the file says that there is no feasible schedule.
        table: The table with the role of each column, or None if there was no table.
    """

    entries: list[Entry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    claimed_cost: WrittenNumber | None = None
    claims_infeasible: bool = False
    table: Table | None = None


def read_submission(
    raw: bytes,
    file_name: str = "",
    encoding: str | None = None,
    roles: Mapping[str | int, str] | None = None,
) -> Submission:
    """Return the schedule in a file's bytes.

    Args:
        raw: The file, which may be compressed.
        file_name: The file's name, if any.
        encoding: The encoding of a text file, or None to detect it.
        roles: Roles from `ANSWER_ROLES`, by a column's heading or number. They overrule headings.

    Raises:
        InstanceError: The file is not a schedule, or could be understood in more than one way.
    """
    content = read_content(raw, file_name, encoding, find_answer_role, keep_digits=True)
    submission = Submission(warnings=content.warnings)
    grid: Grid | None
    if content.grids:
        grid = _choose_grid(content.grids, submission.warnings)
    else:
        schedule_data = _unwrap_result(content.data, submission)
        grid = _schedule_to_grid(schedule_data)
    if grid is not None:
        submission.table = _find_table(grid, roles or {}, submission.warnings)
        submission.entries = _read_entries(submission.table, grid.separator, submission.warnings)
    return submission


def _choose_grid(grids: Sequence[Grid], warnings: list[str]) -> Grid:
    """Return the grid that holds the schedule, and warn of a workbook's other sheets."""
    visible_grids = [grid for grid in grids if not grid.hidden] or grids
    candidates = list(filter(_looks_like_schedule, visible_grids)) or visible_grids
    if len(candidates) > 1:
        names = listed(quoted(grid.sheet) for grid in candidates)
        raise InstanceError(f"The sheets {names} could each be the schedule.")
    chosen = candidates[0]
    other_names = [quoted(grid.sheet) for grid in grids if grid is not chosen]
    if other_names:
        warnings.append(f"The sheet {listed(other_names)} was left out.")
    return chosen


def _looks_like_schedule(grid: Grid) -> bool:
    """Return whether the header has a heading for the machine and at least one other known one."""
    header = grid.rows[find_table_start(grid.rows, find_answer_role)]
    if count_known_roles(header, find_answer_role) < 2:
        return False
    return "machine" in map(find_answer_role, header.cells)


def _unwrap_result(data: Any, submission: Submission) -> Any:
    """Return the part of the JSON that is the schedule, and record any claims in `submission`."""
    if not isinstance(data, dict):
        return data
    # Searching the printed form finds a key "machine" at any depth.
    if "machines" in data and "jobs" in data and "'machine':" not in str(data):
        raise InstanceError("This is the task, not a schedule: it gives no job a machine.")
    schedule_key = next((key for key in _SCHEDULE_KEYS if key in data), None)
    if schedule_key is None:
        return data
    if data.get("objective") is not None:
        submission.claimed_cost = _read_objective(data["objective"])
    schedule_data = data[schedule_key]
    submission.claims_infeasible = data.get("status") == "infeasible" and not schedule_data
    return schedule_data


def _read_objective(value: Any) -> WrittenNumber | None:
    style = NumberStyle((), None, ".")
    problems = Problems()
    cell = json_to_cell(value)
    objective = problems.attempt("objective", lambda text: _parse_number(text, style), cell, None)
    problems.raise_if_any()
    return objective


def _schedule_to_grid(data: Any) -> Grid | None:
    """Return the grid of a schedule in JSON, or None if the schedule is empty.

    The schedule may be a table, an object with the list of each machine's jobs, or an object with
    each job's machine.
    """
    if data in ([], {}):
        return None
    if isinstance(data, dict):
        if all(isinstance(jobs, list) for jobs in data.values()):
            data = _job_lists_to_records(data)
        elif all(isinstance(machine, str | int) for machine in data.values()):
            data = [{"job": job, "machine": machine} for job, machine in data.items()]
    grid = json_to_grid(data)
    if grid is None or not grid.rows:
        raise InstanceError(
            'A result needs "schedule": a list of objects with "job" and "machine".'
        )
    return grid


def _job_lists_to_records(jobs_by_machine: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """Return an object for each job. A job that is only a name gets its place in the list."""
    records = []
    for machine, jobs in jobs_by_machine.items():
        for position, job in enumerate(jobs):
            if isinstance(job, dict):
                records.append({"machine": machine, **job})
            else:
                records.append({"machine": machine, "job": job, "position": position})
    return records


def _find_table(grid: Grid, user_roles: Mapping[str | int, str], warnings: list[str]) -> Table:
    """Return the table below any title, with a role for each column."""
    rows = grid.rows[find_table_start(grid.rows, find_answer_role) :]
    table = build_upright_table(rows, has_header=True)
    warnings.extend(grid.warnings)
    assign_answer_roles(table, rows[0].number, user_roles, warnings)
    hidden_rows = sorted(grid.hidden_rows.intersection(table.row_numbers))
    if hidden_rows:
        warnings.append(f"Row {listed(hidden_rows)} is hidden in the workbook, and was counted.")
    return table


def _read_entries(table: Table, separator: str | None, warnings: list[str]) -> list[Entry]:
    """Return an entry for each row, or raise an `InstanceError` that lists the unreadable cells."""
    time_cells: list[str] = []
    for role in _TIME_ROLES:
        for column in table.with_role(role):
            time_cells.extend(column.cells)
    # All the times together decide whether a comma is a decimal mark.
    style = NumberStyle(time_cells, separator, None)
    if clock_time := next(filter(is_short_clock, time_cells), None):
        warnings.append(
            f"{quoted(clock_time)} was read as hours and minutes, "
            "and the instance's times as minutes."
        )

    def parse_optional_number(cell: str) -> WrittenNumber | None:
        return _parse_number(cell, style) if cell else None

    def parse_position(cell: str) -> Number | None:
        if not cell:
            return None
        position = _parse_number(cell, style).value
        return -position if counts_from_end else position

    counts_from_end = table.only("position-from-end") is not None
    position_role = "position-from-end" if counts_from_end else "position"
    problems = Problems()
    positions = _parse_column(table, position_role, parse_position, problems)
    jobs = _parse_column(table, "job", _parse_name, problems)
    machines = _parse_column(table, "machine", _parse_name, problems)
    starts = _parse_column(table, "start", parse_optional_number, problems)
    ends = _parse_column(table, "end", parse_optional_number, problems)
    processing_times = _parse_column(table, "length", parse_optional_number, problems)
    problems.raise_if_any()

    places = [f"row {number}" for number in table.row_numbers]
    rows = zip(places, jobs, machines, starts, ends, processing_times, positions, strict=True)
    return [Entry(*row) for row in rows]


def _parse_column(
    table: Table, role: str, parse: Callable[[str], Any], problems: Problems
) -> list[Any]:
    """Return each row's value in the column with this role, or all None if there is no such column.

    A cell that cannot be parsed is added to `problems`, and gives None too.
    """
    column = table.only(role)
    if column is None:
        return [None] * len(table.row_numbers)
    label = table.label(column)
    return [
        problems.attempt(f"row {number}, {label}", parse, cell, None)
        for number, cell in zip(table.row_numbers, column.cells, strict=True)
    ]


def _parse_number(cell: str, style: NumberStyle) -> WrittenNumber:
    """Return the cell's number, or raise a `ValueError`. A duration is converted to minutes."""
    if isinstance(cell, ErrorCell):
        raise ValueError(cell)
    minutes = parse_duration(cell)
    if minutes is not None:
        return WrittenNumber(minutes)
    text = style.plain(cell)
    decimal = _DECIMAL_NUMBER.fullmatch(text)
    places = len(decimal["decimals"]) if decimal else 0
    return WrittenNumber(to_signed_number(text), places)


def _parse_name(cell: str) -> str:
    if isinstance(cell, ErrorCell):
        raise ValueError(cell)
    return to_name(str(cell))
