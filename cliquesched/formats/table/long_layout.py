"""Read the long layout, in which each row gives the time of one job on one machine.

The table is first read as if each row were a job. The rows with the same job are then merged. A
*row index* counts from 0 over the rows that are not left out.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from cliquesched.formats.table.job_fields import FieldLocator, JobFields
from cliquesched.formats.table.numbers import CANNOT_RUN
from cliquesched.formats.table.reading import Reading, Table
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.validation import Problems
from cliquesched.model.wording import natural_sort_key, quoted

# These cells name no machine. A machine may well be called X.
_NO_MACHINE = CANNOT_RUN - {"x"}

# This maps the name of a machine to the index of the row that gives one job's time on it.
RowsOfJob = Mapping[str, int]


def has_long_layout(table: Table) -> bool:
    """Return whether job names repeat beside a column of machines and a column of times."""
    name_column = table.only("job")
    if name_column is None or not table.only("machines") or not table.only("p"):
        return False
    names = [name for name in table.select_kept(name_column.cells) if name]
    return len(set(names)) < len(names)


def merge_rows_by_job(rows: JobFields, reading: Reading, problems: Problems) -> JobFields:
    """Given fields with an entry for each row, return fields with an entry for each job."""
    if not {"id", "machines", "p"} <= rows.values.keys():
        raise InstanceError(
            "The long layout needs a column of jobs, one of machines and one of times."
        )
    machines = sorted(set(rows.values["machines"]) - {""}, key=natural_sort_key)
    limits.require_at_most(len(machines), limits.MAX_MACHINES, "machines")
    cell_count = len(set(rows.values["id"])) * len(machines)
    limits.require_at_most(cell_count, limits.MAX_MATRIX_CELLS, "matrix cells (jobs × machines)")

    rows_by_job = _group_rows(rows, problems)
    jobs = list(rows_by_job.values())
    merged = JobFields(machines=machines)
    merged.values["id"] = list(rows_by_job)
    merged.values["p"] = [_collect_times(job, machines, rows.values["p"]) for job in jobs]
    for key, row_locator in rows.locators.items():
        merged.locators[key] = _make_job_locator(row_locator, jobs, machines)
    for key in ("clique", "weight"):
        if key in rows.values:
            merged.values[key] = _merge_values(
                key, rows.values[key], jobs, merged.locators[key], problems
            )

    if any(len(job) < len(machines) for job in jobs):
        reading.notes.append("A job cannot run on a machine for which it has no row.")
    if any(re.search(r"[;,|]", name) for name in machines):
        reading.warn(
            "In the long layout a cell names one machine, also where it holds a separator."
        )
    return merged


def _group_rows(rows: JobFields, problems: Problems) -> dict[str, dict[str, int]]:
    """Return the row index by job and machine, and report incomplete and duplicate rows."""
    rows_by_job: dict[str, dict[str, int]] = {}
    pairs = zip(rows.values["id"], rows.values["machines"], strict=True)
    for index, (job, machine) in enumerate(pairs):
        if not job or machine.lower() in _NO_MACHINE:
            locator = rows.locators["machines" if job else "id"]
            problems.add(locator(index, None), "each row needs a job and a machine")
            continue
        job_rows = rows_by_job.setdefault(job, {})
        if machine in job_rows:
            location = rows.locators["id"](index, None)
            problems.add(location, f"{quoted(job)} has a time on {quoted(machine)} already")
        else:
            job_rows[machine] = index
    return rows_by_job


def _collect_times(job: RowsOfJob, machines: Sequence[str], row_times: Sequence[Any]) -> list[Any]:
    return [row_times[job[machine]] if machine in job else None for machine in machines]


def _make_job_locator(
    row_locator: FieldLocator, jobs: Sequence[RowsOfJob], machines: Sequence[str]
) -> FieldLocator:
    """Return a locator that points to the job's row for the machine, or else to its first row."""

    def locate(job_index: int, machine_index: int | None) -> str:
        job = jobs[job_index]
        first_row = min(job.values())
        row = job.get(machines[machine_index or 0], first_row)
        return row_locator(row, None)

    return locate


def _merge_values(
    key: str,
    row_values: Sequence[Any],
    jobs: Sequence[RowsOfJob],
    locate: FieldLocator,
    problems: Problems,
) -> list[Any]:
    """Return each job's clique or weight, on which all its rows that give one must agree."""
    merged = []
    for index, job in enumerate(jobs):
        values = {row_values[row] for row in job.values()} - {None, ""}
        merged.append(next(iter(values), None))
        if len(values) > 1:
            problem = f"the rows of this job differ, and it can have one {key} only"
            problems.add(locate(index, None), problem)
    return merged
