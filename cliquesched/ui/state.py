"""This module holds the user's work, which follows them from page to page.

The work is an immutable `Snapshot`. Every change records a new snapshot in the session's history,
so every change can be undone. A session starts from the work that the address names
(`start_session`), and every run writes the work back to the address (`work_parameters`).

`st.session_state["instance"]` always mirrors the instance of the current snapshot. It is set before
the history exists, and the history starts from it.
"""

import dataclasses
import secrets
from typing import Any, NamedTuple

import streamlit as st

from cliquesched.exercises.practice import Practice
from cliquesched.formats.files import serialize_instance
from cliquesched.formats.link import encode_link
from cliquesched.instances.samples import samples
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.service.history import History
from cliquesched.service.linked_instance import FIRST_SAMPLE, INSTANCE_PARAMETERS, linked_instance
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange
from cliquesched.workbench.draft import Draft
from cliquesched.workbench.draft_merge import merge_edit


class InvalidCells(NamedTuple):
    """The contents of the editor while they do not form a valid instance.

    Attributes:
        content: The editor's draft, as JSON.
        kept_as: The name of its copy on the server's disk, or None if that could not be written.
    """

    content: bytes
    kept_as: str | None


def _new_entry_id() -> str:
    return secrets.token_hex(8)


@dataclasses.dataclass(frozen=True, eq=False)
class Snapshot:
    """The user's work at one moment.

    Attributes:
        instance: The last valid instance.
        entry_id: The entry of "My instances" to which the browser saves this instance.
        arrangement: The schedule that the user has made on the Workbench page, if any.
        invalid_cells: The editor's contents, if they are not valid.
        practice: The user's tasks and answers on the Exercises page.
        change: What led to this snapshot, such as "the edit". Undo and Redo announce it as
            Markdown, so it must not quote the user.
    """

    instance: Instance
    entry_id: str = dataclasses.field(default_factory=_new_entry_id)
    arrangement: Arrangement | None = None
    invalid_cells: InvalidCells | None = None
    practice: Practice = dataclasses.field(default_factory=Practice)
    change: str = ""


# The history, with Undo and Redo.


def _holds_too_many_jobs(snapshots: list[Snapshot]) -> bool:
    """Return whether the snapshots together have more jobs than one instance may have."""
    # Snapshots that share an instance object also share its memory.
    job_counts = {id(snapshot.instance): len(snapshot.instance.jobs) for snapshot in snapshots}
    return sum(job_counts.values()) > limits.MAX_JOBS


def history() -> History[Snapshot]:
    """Return the session's undo history."""
    if "history" not in st.session_state:
        first = Snapshot(st.session_state["instance"])
        st.session_state["history"] = History(first, _holds_too_many_jobs)
    return st.session_state["history"]


def current_snapshot() -> Snapshot:
    return history().present


def current_instance() -> Instance:
    return st.session_state["instance"]


def sync_instance_with_history() -> None:
    """Make the current snapshot's instance the current instance."""
    st.session_state["instance"] = current_snapshot().instance


def record(change: str, **fields: Any) -> None:
    """Add an undo step that changes these fields of the snapshot. `change` describes the step."""
    history().record(dataclasses.replace(current_snapshot(), change=change, **fields))
    sync_instance_with_history()


def amend(**fields: Any) -> None:
    """Set these fields in every snapshot, without adding an undo step.

    This is for work that a link brings along with the instance, which Undo should not take away.
    """
    history().amend(lambda snapshot: dataclasses.replace(snapshot, **fields))


def undo() -> None:
    """Go back one step if possible, and have the page announce it."""
    if history().can_undo:
        st.session_state["announcement"] = f"Undone: {current_snapshot().change}."
        history().step(-1)
        sync_instance_with_history()


def redo() -> None:
    """Go forward one step if possible, and have the page announce it."""
    if history().can_redo:
        history().step(1)
        sync_instance_with_history()
        st.session_state["announcement"] = f"Redone: {current_snapshot().change}."


# Choosing another instance.


def has_chosen_instance() -> bool:
    """Return False while the current instance is merely the sample with which a visit starts."""
    return not st.session_state.get("nothing_chosen", False)


def set_upload_pending(is_pending: bool) -> None:
    """Note whether there is an upload that the user has neither accepted nor turned away from."""
    st.session_state["upload_pending"] = is_pending


def is_upload_pending() -> bool:
    return st.session_state.get("upload_pending", False)


def _mark_instance_as_chosen() -> None:
    st.session_state.pop("nothing_chosen", None)
    set_upload_pending(False)


def sample_name(instance: Instance) -> str | None:
    """Return the name of the sample that equals `instance`, or None if there is none."""
    for name, sample in samples().items():
        if sample == instance:
            return name
    return None


def replace_instance(instance: Instance, entry_id: str | None = None) -> None:
    """Make another instance the current one, and set aside the user's own work on the previous one.

    `entry_id` is the instance's entry in "My instances". By default it gets a new entry.
    """
    _mark_instance_as_chosen()
    previous = current_snapshot()
    if instance == current_instance() and not previous.invalid_cells:
        return
    if previous.invalid_cells or sample_name(current_instance()) is None:
        st.session_state["work_set_aside"] = previous
    record(
        "the change of instance",
        instance=instance,
        entry_id=entry_id or _new_entry_id(),
        arrangement=None,
        invalid_cells=None,
    )


def use_sample(name: str) -> None:
    """Make the sample of this name the current instance."""
    replace_instance(samples()[name])


def has_work_set_aside() -> bool:
    """Return whether `restore_work_set_aside` would bring back anything that is not in view."""
    set_aside: Snapshot | None = st.session_state.get("work_set_aside")
    if set_aside is None:
        return False
    if set_aside.instance != current_instance():
        return True
    return set_aside.invalid_cells is not None and current_snapshot().invalid_cells is None


def restore_work_set_aside() -> None:
    """Return to the instance that was set aside, with its schedule and its invalid cells.

    If the current instance is another of the user's own, it is set aside in turn.
    """
    set_aside: Snapshot = st.session_state.pop("work_set_aside")
    if sample_name(current_instance()) is None and current_instance() != set_aside.instance:
        st.session_state["work_set_aside"] = current_snapshot()
    record(
        "the change of instance",
        instance=set_aside.instance,
        entry_id=set_aside.entry_id,
        arrangement=set_aside.arrangement,
        invalid_cells=set_aside.invalid_cells,
    )


# Editing the current instance.


def _save_draft(draft: Draft) -> InvalidCells:
    content = draft.to_json()
    return InvalidCells(content, kept_files.keep(content))


def _record_edit(
    edited: Instance, arrangement: Arrangement | None, invalid_cells: InvalidCells | None
) -> None:
    """Record an edit. `arrangement` is for the instance before the edit, and is carried over."""
    if arrangement and not too_large_to_arrange(edited):
        arrangement = arrangement.adapt_to_edit(current_instance(), edited)
    else:
        arrangement = None
    _mark_instance_as_chosen()
    record("the edit", instance=edited, arrangement=arrangement, invalid_cells=invalid_cells)


def _detach_from_sample(edited: Instance) -> Instance:
    """Rename an edited sample, and drop its description, which may not be true after the edit."""
    previous = current_instance()
    if sample_name(previous) and edited != previous and edited.name == previous.name:
        return dataclasses.replace(edited, name=f"{edited.name} (edited)", description="", meta={})
    return edited


def record_valid_cells(edited: Instance) -> None:
    """Record that the editor's cells are valid and describe the instance `edited`."""
    snapshot = current_snapshot()
    if edited != current_instance() or snapshot.invalid_cells:
        _record_edit(_detach_from_sample(edited), snapshot.arrangement, None)


def record_invalid_cells(draft: Draft) -> None:
    """Record that the editor's cells are not valid. The last valid instance stays current."""
    record("the edit", invalid_cells=_save_draft(draft))


def edit_instance(edited: Instance, arrangement: Arrangement | None = None) -> None:
    """Record an edit that was made outside the editor.

    The jobs keep their places in `arrangement`, which by default is the user's schedule. If the
    editor holds invalid cells, the edit is applied to them too, and that may make them valid.
    """
    if edited == current_instance():
        return
    edited = _detach_from_sample(edited)
    invalid_cells = current_snapshot().invalid_cells
    if invalid_cells:
        draft = Draft.from_json(invalid_cells.content)
        merge_edit(draft, current_instance(), edited)
        try:
            edited = draft.instance()
            invalid_cells = None
        except InstanceError:
            invalid_cells = _save_draft(draft)
    _record_edit(edited, arrangement or current_snapshot().arrangement, invalid_cells)


# The work in the address.


def _restore_linked_work() -> list[str]:
    """Take the schedule and the invalid cells from the address. Return warnings about them."""
    parameters = st.query_params
    warnings = []
    if "schedule" in parameters and not too_large_to_arrange(current_instance()):
        try:
            amend(arrangement=Arrangement.from_text(current_instance(), parameters["schedule"]))
        except InstanceError as error:
            warnings.append(f"{error} The workbench starts afresh.")
    if "draft" in parameters:
        try:
            content = kept_files.fetch(parameters["draft"])
            Draft.from_json(content)  # This raises an error if the file is not a draft.
            record("the edit", invalid_cells=InvalidCells(content, parameters["draft"]))
        except InstanceError:
            warnings.append(
                "This server does not have the address's unfinished cells, "
                "so this is the last valid instance."
            )
    return warnings


def start_session() -> tuple[InstanceError | None, list[str]]:
    """Load the work that the address names, if this is the session's first run.

    Return the error if the instance cannot be opened, in which case a sample takes its place, and
    the warnings about the rest of the work.
    """
    if "instance" in st.session_state:
        return None, []
    try:
        st.session_state["instance"] = linked_instance(st.query_params)
    except InstanceError as error:
        st.session_state["instance"] = samples()[FIRST_SAMPLE]
        return error, []
    names_instance = any(name in st.query_params for name in INSTANCE_PARAMETERS)
    st.session_state["nothing_chosen"] = not names_instance
    return None, _restore_linked_work()


def _encode_for_address(instance: Instance) -> dict[str, str]:
    if name := sample_name(instance):
        return {"sample": name}
    if text := encode_link(instance):
        return {"data": text}
    if file_name := kept_files.keep(serialize_instance(instance, ".json")):
        return {"kept": file_name}
    return {}


def instance_parameter() -> dict[str, str]:
    """Return the parameter by which an address names the current instance.

    The result is empty if the instance is too large for a link and cannot be saved on the server.
    """
    instance = current_instance()
    # Encoding a large instance is slow, so the session keeps the last result.
    encoded_instance, parameter = st.session_state.get("instance_parameter", (None, {}))
    if encoded_instance is not instance:
        parameter = _encode_for_address(instance)
        st.session_state["instance_parameter"] = (instance, parameter)
    return parameter


def work_parameters() -> dict[str, str]:
    """Return the parameters for the user's work, which the address of every page holds."""
    snapshot = current_snapshot()
    parameters = dict(instance_parameter()) if has_chosen_instance() else {}
    if snapshot.arrangement:
        parameters["schedule"] = str(snapshot.arrangement)
    if snapshot.invalid_cells and snapshot.invalid_cells.kept_as:
        parameters["draft"] = snapshot.invalid_cells.kept_as
    return parameters
