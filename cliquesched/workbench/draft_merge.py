"""This module carries an edit of the instance into the editor's unfinished cells.

While the editor's draft is invalid, the rest of the app works with the last valid instance, and
the user may edit that one on the workbench. To lose neither change, we make a three-way merge.
`before` is the draft of the instance before the edit, `after` is that of the instance after it,
and `draft` is what the user has typed. Where both have changed a cell, the typed text wins.
"""

from collections.abc import Mapping
from typing import Any

from cliquesched.model.instance import Instance
from cliquesched.workbench.arrangement import match_indices
from cliquesched.workbench.draft import Cells, Draft, time_column


def _merge_cells(
    typed: dict[str, Any], before: Mapping[str, Any], after: Mapping[str, Any]
) -> None:
    """Copy into `typed` each value that the edit has changed, unless the user changed it too."""
    for key, new_value in after.items():
        old_value = before.get(key)
        is_untouched = key not in typed or typed[key] == old_value
        if is_untouched and new_value != old_value:
            typed[key] = new_value


def _delete_machine(draft: Draft, machine: int) -> None:
    """Delete a machine's row, and shift the later columns of times one place to the left."""
    for cells in draft.jobs:
        for index in range(machine, len(draft.machines)):
            cells.pop(time_column(index), None)
            if time_column(index + 1) in cells:
                cells[time_column(index)] = cells[time_column(index + 1)]
    del draft.machines[machine]
    count = draft.machine_count
    if machine < count:
        count -= 1
    draft.set_machine_count(max(1, count))


def _merge_machines(draft: Draft, before: Draft, after: Draft) -> None:
    """Merge the machine tables, row by row, since the user may have renamed any machine.

    A deleted machine is also removed from `before`, so that the columns of all three line up.
    """
    if after.machine_count < before.machine_count:
        remaining = set(after.machine_names)
        deleted = [
            machine for machine, name in enumerate(before.machine_names) if name not in remaining
        ]
        for machine in reversed(deleted):
            if machine < len(draft.machines):
                _delete_machine(draft, machine)
                _delete_machine(before, machine)
    added_count = after.machine_count - before.machine_count
    if added_count > 0:
        draft.set_machine_count(draft.machine_count + added_count)
    for typed, old, new in zip(draft.machines, before.machines, after.machines, strict=False):
        _merge_cells(typed, old, new)


def _find_typed_rows(draft: Draft, before: Draft) -> dict[str, int]:
    """Map the name of each job of `before` to the index of its row in `draft`, if it has one.

    A row is found by the job's name, or else by its position, as when the user has renamed the job.
    """
    old_names = [cells["job"] for cells in before.jobs]
    rows: dict[str, int] = {}
    for row, cells in enumerate(draft.jobs):
        if cells.get("job") in old_names:
            rows.setdefault(cells["job"], row)
    found_by_name = set(rows.values())
    for row, name in enumerate(old_names[: len(draft.jobs)]):
        if row not in found_by_name:
            rows.setdefault(name, row)
    return rows


def _fit_to_columns(draft: Draft, source: Draft, cells: Cells) -> Cells:
    """Return a job's row from `source`, with a time in each of the columns that `draft` shows.

    If the two differ in shape, the job's first time fills the missing columns. Otherwise, these
    belong to further machines, which copy the last one.
    """
    times = [cells[column] for column in source.time_columns]
    default_time = times[-1] if draft.per_machine == source.per_machine else times[0]
    return dict.fromkeys(draft.time_columns, default_time) | cells


def _merge_jobs(draft: Draft, before: Draft, after: Draft) -> None:
    """Merge the job tables. A job that either side has deleted stays deleted."""
    typed_rows = _find_typed_rows(draft, before)
    old_names = [cells["job"] for cells in before.jobs]
    new_names = [cells["job"] for cells in after.jobs]
    old_index_of = {new: old for old, new in match_indices(old_names, new_names).items()}
    deleted_rows = set(typed_rows.values())
    for index, cells in enumerate(after.jobs):
        new_cells = _fit_to_columns(draft, after, cells)
        if index not in old_index_of:
            draft.jobs.append(new_cells)
            continue
        old_cells = before.jobs[old_index_of[index]]
        row = typed_rows.get(old_cells["job"])
        if row is not None:
            deleted_rows.remove(row)
            _merge_cells(draft.jobs[row], _fit_to_columns(draft, before, old_cells), new_cells)
    draft.jobs = [cells for row, cells in enumerate(draft.jobs) if row not in deleted_rows]


def merge_edit(draft: Draft, old: Instance, new: Instance) -> None:
    """Change `draft`, which began as the instance `old`, to include the edit that led to `new`."""
    before = Draft.of(old)
    after = Draft.of(new)
    _merge_machines(draft, before, after)
    _merge_jobs(draft, before, after)
    _merge_cells(draft.clique_machines, before.clique_machines, after.clique_machines)
    _merge_cells(draft.about, before.about, after.about)
