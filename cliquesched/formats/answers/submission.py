"""Read a handed-in schedule: first what each column is, then its entries. Names are matched to an instance later."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cliquesched.formats.answers.columns import answer_role_of, read_roles
from cliquesched.formats.grids.any_file import read_content
from cliquesched.formats.grids.grid import Faulty, Grid, Row
from cliquesched.formats.grids.header import find_top, known_roles
from cliquesched.formats.grids.text_shapes import json_to_cell, json_to_grid
from cliquesched.formats.table.durations import is_short_clock, minutes_in
from cliquesched.formats.table.layout import upright_table
from cliquesched.formats.table.numbers import NumberStyle
from cliquesched.formats.table.reading import Column, Table
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, to_signed_number
from cliquesched.model.validation import Problems, to_name
from cliquesched.model.wording import listed, quoted

_SCHEDULE_KEYS = ("schedule", "assignment", "assignments", "solution", "jobs")


class Written(NamedTuple):
    """A number, and the decimal places that it was written with."""

    value: Number
    places: int = 0


class Entry(NamedTuple):
    place: str
    job: str
    machine: str
    start: Written | None = None
    end: Written | None = None
    length: Written | None = None
    # Entries with a lower one run earlier.
    position: Number | None = None


@dataclass
class Submission:
    entries: list[Entry] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    claimed_cost: Written | None = None
    claims_infeasible: bool = False
    table: Table | None = None


def read_submission(
    raw: bytes,
    file_name: str = "",
    encoding: str | None = None,
    roles: Mapping[str | int, str] | None = None,
) -> Submission:
    content = read_content(raw, file_name, encoding, answer_role_of, keep_digits=True)
    submission = Submission(warnings=content.warnings)
    grid = (
        _only_table(content.grids, submission)
        if content.grids
        else _json_table(content.data, submission)
    )
    if grid is not None:
        _read_table(grid, roles or {}, submission)
    return submission


def _only_table(grids: Sequence[Grid], submission: Submission) -> Grid:
    def is_schedule(grid: Grid) -> bool:
        header = grid.rows[find_top(grid.rows, answer_role_of)]
        return known_roles(header, answer_role_of) > 1 and "machine" in map(
            answer_role_of, header.cells
        )

    visible = [grid for grid in grids if not grid.hidden] or grids
    tables = list(filter(is_schedule, visible)) or visible
    if len(tables) > 1:
        raise InstanceError(
            f"The sheets {listed(quoted(grid.sheet) for grid in tables)} could each be the schedule."
        )
    if others := [quoted(grid.sheet) for grid in grids if grid is not tables[0]]:
        submission.warnings.append(f"The sheet {listed(others)} was left out.")
    return tables[0]


def _json_table(data: Any, submission: Submission) -> Grid | None:
    """None for an empty schedule."""
    if (
        isinstance(data, dict)
        and "machines" in data
        and "jobs" in data
        and "'machine':" not in str(data)
    ):
        raise InstanceError("This is the task, not a schedule: it gives no job a machine.")
    if isinstance(data, dict) and (
        key := next((key for key in _SCHEDULE_KEYS if key in data), None)
    ):
        if data.get("objective") is not None:
            problems, style = Problems(), NumberStyle((), None, ".")
            submission.claimed_cost = problems.attempt(
                "objective", lambda cell: _written(cell, style), json_to_cell(data["objective"]), None
            )
            problems.raise_any()
        submission.claims_infeasible = data.get("status") == "infeasible" and not data[key]
        data = data[key]
    if data in ([], {}):
        return None
    if isinstance(data, dict) and all(isinstance(jobs, list) for jobs in data.values()):
        data = [
            {"machine": machine}
            | (job if isinstance(job, dict) else {"job": job, "position": position})
            for machine, jobs in data.items()
            for position, job in enumerate(jobs)
        ]
    elif isinstance(data, dict) and all(
        isinstance(machine, str | int) for machine in data.values()
    ):
        data = [{"job": job, "machine": machine} for job, machine in data.items()]
    grid = json_to_grid(data)
    if grid is None or not grid.rows:
        raise InstanceError(
            'A result needs "schedule": a list of objects with "job" and "machine".'
        )
    return grid


def _written(cell: str, style: NumberStyle) -> Written:
    if isinstance(cell, Faulty):
        raise ValueError(cell)
    if (minutes := minutes_in(cell)) is not None:
        return Written(minutes)
    plain = style.plain(cell)
    decimals = re.fullmatch(r"[+-]?\d*\.(\d+)", plain)
    return Written(to_signed_number(plain), len(decimals[1]) if decimals else 0)


def _name(cell: str) -> str:
    if isinstance(cell, Faulty):
        raise ValueError(cell)
    return to_name(str(cell))


def _read_table(grid: Grid, roles: Mapping[str | int, str], submission: Submission) -> None:
    top = find_top(grid.rows, answer_role_of)
    rows: Sequence[Row] = grid.rows[top:]
    submission.table = table = upright_table(rows, has_header=True)
    submission.warnings += grid.warnings
    read_roles(table, rows[0].number, roles, submission.warnings)
    if hidden := sorted(grid.hidden_rows.intersection(table.row_numbers)):
        submission.warnings.append(
            f"Row {listed(hidden)} is hidden in the workbook, and was counted."
        )
    times = [
        cell
        for role in ("start", "end", "length")
        for column in table.with_role(role)
        for cell in column.cells
    ]
    style, problems = NumberStyle(times, grid.separator, None), Problems()
    if clock := next((cell for cell in times if is_short_clock(cell)), None):
        submission.warnings.append(
            f"{quoted(clock)} was read as hours and minutes, and the instance's times as minutes."
        )

    def values(column: Column | None, is_name: bool = False) -> list[Any]:
        if column is None:
            return [None] * len(table.row_numbers)
        read = _name if is_name else lambda cell: _written(cell, style) if cell else None
        places = (f"row {number}, {table.label(column)}" for number in table.row_numbers)
        return [
            problems.attempt(place, read, cell, None)
            for place, cell in zip(places, column.cells, strict=True)
        ]

    from_end = table.only("position-from-end")
    positions = [
        written and (-written.value if from_end else written.value)
        for written in values(from_end or table.only("position"))
    ]
    columns = [values(table.only("job"), is_name=True), values(table.only("machine"), is_name=True)]
    columns += [values(table.only(role)) for role in ("start", "end", "length")]
    problems.raise_any()
    submission.entries = [
        Entry(f"row {number}", *cells)
        for number, *cells in zip(table.row_numbers, *columns, positions, strict=True)
    ]
