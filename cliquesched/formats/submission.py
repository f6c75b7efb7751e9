"""A schedule as somebody hands it in: a result in JSON, or a table with the columns job and machine."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from cliquesched.formats.cell_values import NumberStyle
from cliquesched.formats.columns import column_cells
from cliquesched.formats.delimited import split_rows
from cliquesched.formats.files import is_json, is_workbook
from cliquesched.formats.header import JOB_WORDS, Row, find_header, role_of, vocabulary
from cliquesched.formats.json_format import parse_json
from cliquesched.formats.text import decode
from cliquesched.formats.workbook import read_workbook
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.numbers import Number, to_signed_number
from cliquesched.model.validation import Problems, to_name

SCHEDULE_WORDS = vocabulary(
    job=JOB_WORDS,
    machine="machine machines machineid processor server",
    start="start starts starttime begin",
    end="end ends endtime finish completion completiontime cj",
)


class Entry(NamedTuple):
    place: str
    job: str
    machine: str
    start: Number | None
    end: Number | None


@dataclass(frozen=True)
class Submission:
    entries: tuple[Entry, ...]
    warnings: tuple[str, ...] = ()
    claimed_cost: Number | None = None
    claims_infeasible: bool = False


def read_submission(raw: bytes, file_name: str = "", encoding: str | None = None) -> Submission:
    limits.require_at_most(len(raw), limits.FILE_BYTES, "bytes in the file")
    if is_workbook(raw):
        return Submission(_table_entries(read_workbook(raw, SCHEDULE_WORDS)[1], None))
    text, warnings = decode(raw, encoding)
    if not is_json(text, file_name):
        return Submission(_table_entries(*split_rows(text, SCHEDULE_WORDS)), tuple(warnings))
    data = parse_json(text)
    result = data if isinstance(data, dict) else {"schedule": data}
    rows = result.get("schedule")
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InstanceError('A result needs "schedule": a list of objects with "job" and "machine".')
    problems = Problems()
    cost = (
        None
        if result.get("objective") is None
        else problems.attempt("objective", to_signed_number, result["objective"], None)
    )
    entries = _entries({f"schedule row {number}": row for number, row in enumerate(rows, start=1)}, problems)
    return Submission(entries, tuple(warnings), cost, result.get("status") == "infeasible" and not rows)


def _table_entries(rows: list[Row], separator: str | None) -> tuple[Entry, ...]:
    at, problems = find_header(rows, SCHEDULE_WORDS), Problems()
    header, body = rows[at], rows[at + 1 :]
    roles = [role_of(heading, SCHEDULE_WORDS) for heading in header.cells]
    for role in ("job", "machine", "start", "end"):
        if roles.count(role) > 1 or (role in ("job", "machine") and role not in roles):
            problems.add(f"row {header.number}", f'there must be one column "{role}", not {roles.count(role)}')
    problems.raise_any()
    columns = {role: column_cells(body, column) for column, role in enumerate(roles) if role}
    style = NumberStyle(columns.get("start", []) + columns.get("end", []), separator, None)
    records = {}
    for index, row in enumerate(body):
        record: dict[str, Any] = {role: cells[index] or None for role, cells in columns.items()}
        for role in filter(record.get, ("start", "end")):
            record[role] = problems.attempt(f"row {row.number}, {role}", style.plain, record[role], "0")
        records[f"row {row.number}"] = record
    return _entries(records, problems)


def _entries(records: Mapping[str, Mapping[str, Any]], problems: Problems) -> tuple[Entry, ...]:
    entries = []
    for place, record in records.items():
        job, machine = (
            problems.attempt(f"{place}, {key}", to_name, "" if record.get(key) is None else record[key], "")
            for key in ("job", "machine")
        )
        start, end = (
            None if record.get(key) is None else problems.attempt(f"{place}, {key}", to_signed_number, record[key], 0)
            for key in ("start", "end")
        )
        entries.append(Entry(place, job, machine, start, end))
    untimed = [entry for entry in entries if entry.start is None and entry.end is None]
    if 0 < len(untimed) < len(entries):
        problems.add(untimed[0].place, "this row has no times, but others do; give times in all rows or in none")
    problems.raise_any()
    return tuple(entries)
