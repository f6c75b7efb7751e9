"""Carries an edit of the last valid instance into the editor's unfinished cells, so that neither is lost."""

from collections.abc import Mapping
from typing import Any

from cliquesched.model.instance import Instance
from cliquesched.workbench.arrangement import new_indices
from cliquesched.workbench.draft import Cells, Draft, time_column


def _take_changes(
    typed: dict[str, Any], before: Mapping[str, Any], after: Mapping[str, Any]
) -> None:
    """A cell that the user has typed in stays as typed."""
    for name, value in after.items():
        if value != before.get(name) and typed.get(name, before.get(name)) == before.get(name):
            typed[name] = value


def _drop_machine(draft: Draft, machine: int) -> None:
    for cells in draft.jobs:
        for later in range(machine, len(draft.machines)):
            cells.pop(time_column(later), None)
            if time_column(later + 1) in cells:
                cells[time_column(later)] = cells[time_column(later + 1)]
    del draft.machines[machine]
    draft.set_machine_count(max(1, draft.machine_count - (machine < draft.machine_count)))


def _follow_machines(draft: Draft, before: Draft, after: Draft) -> None:
    """A draft's machines keep their places, whatever they are renamed to."""
    has_lost_some = after.machine_count < before.machine_count
    for machine, name in reversed(list(enumerate(before.machine_names))):
        if has_lost_some and name not in after.machine_names and machine < len(draft.machines):
            _drop_machine(draft, machine)
            _drop_machine(before, machine)
    if after.machine_count > before.machine_count:
        draft.set_machine_count(draft.machine_count + after.machine_count - before.machine_count)
    for typed, old, new in zip(draft.machines, before.machines, after.machines, strict=False):
        _take_changes(typed, old, new)


def _rows_by_job(draft: Draft, before: Draft) -> dict[str, Cells]:
    """By name, or by place for a job that the draft has renamed."""
    names, rows = [cells["job"] for cells in before.jobs], dict[str, Cells]()
    for cells in draft.jobs:
        if cells.get("job") in names:
            rows.setdefault(cells["job"], cells)
    matched = set(map(id, rows.values()))
    for name, cells in zip(names, draft.jobs, strict=False):
        if id(cells) not in matched:
            rows.setdefault(name, cells)
    return rows


def _in_shape_of(draft: Draft, source: Draft, cells: Cells) -> Cells:
    """With a time in each of the draft's columns."""
    times = [cells[column] for column in source.time_columns]
    return (
        dict.fromkeys(
            draft.time_columns, times[0 if draft.per_machine != source.per_machine else -1]
        )
        | cells
    )


def follow_edit(draft: Draft, old: Instance, new: Instance) -> None:
    """`draft` began as `old`, which has since become `new` somewhere else."""
    before, after = Draft.of(old), Draft.of(new)
    _follow_machines(draft, before, after)
    rows, old_rows = _rows_by_job(draft, before), {cells["job"]: cells for cells in before.jobs}
    old_index = {
        index: was
        for was, index in new_indices(list(old_rows), [job.id for job in new.jobs]).items()
    }
    for index, cells in enumerate(after.jobs):
        name = old.jobs[old_index[index]].id if index in old_index else cells["job"]
        new_cells = _in_shape_of(draft, after, cells)
        if name not in old_rows:
            draft.jobs.append(new_cells)
        elif name in rows:
            _take_changes(rows.pop(name), _in_shape_of(draft, before, old_rows[name]), new_cells)
    deleted = set(map(id, rows.values()))
    draft.jobs = [cells for cells in draft.jobs if id(cells) not in deleted]
    _take_changes(draft.clique_machines, before.clique_machines, after.clique_machines)
    _take_changes(draft.about, before.about, after.about)
