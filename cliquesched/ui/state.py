"""The user's work: it follows them across pages, every change can be undone, and the address leads back to it."""

import dataclasses
import secrets
from typing import Any, NamedTuple

import streamlit as st

from cliquesched.exercises.practice import Practice
from cliquesched.formats.files import instance_bytes
from cliquesched.formats.link import link_text
from cliquesched.instances.samples import samples
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.service.history import History
from cliquesched.service.linked_instance import FIRST_SAMPLE, INSTANCE_PARAMETERS, linked_instance
from cliquesched.workbench.arrangement import Arrangement, too_large_to_arrange
from cliquesched.workbench.draft import Draft
from cliquesched.workbench.draft_merge import follow_edit


class InvalidCells(NamedTuple):
    """The editor's draft as JSON, and the name of the file that keeps it."""

    content: bytes
    kept_as: str | None


@dataclasses.dataclass(frozen=True, eq=False)
class Snapshot:
    instance: Instance
    # The entry of "My instances" that edits are saved to.
    entry: str = dataclasses.field(default_factory=lambda: secrets.token_hex(8))
    arrangement: Arrangement | None = None
    invalid_cells: InvalidCells | None = None
    practice: Practice = dataclasses.field(default_factory=Practice)
    # What led here, in our own words.
    change: str = ""


def _is_too_heavy(snapshots: list[Snapshot]) -> bool:
    instances = {id(one.instance): one.instance for one in snapshots}.values()
    return sum(len(instance.jobs) for instance in instances) > limits.JOBS


def history() -> History[Snapshot]:
    if "history" not in st.session_state:
        st.session_state["history"] = History(Snapshot(st.session_state["instance"]), _is_too_heavy)
    return st.session_state["history"]


def present() -> Snapshot:
    return history().present


def current() -> Instance:
    return st.session_state["instance"]


def follow_history() -> None:
    st.session_state["instance"] = present().instance


def record(change: str, **parts: Any) -> None:
    history().record(dataclasses.replace(present(), change=change, **parts))
    follow_history()


def amend(**parts: Any) -> None:
    """For what a link brings beside the instance. It has been there all along, so no Undo takes it away."""
    history().amend(lambda snapshot: dataclasses.replace(snapshot, **parts))


def undo() -> None:
    if history().can_undo:
        st.session_state["announcement"] = f"Undone: {present().change}."
        history().step(-1)
        follow_history()


def redo() -> None:
    if history().can_redo:
        history().step(1)
        follow_history()
        st.session_state["announcement"] = f"Redone: {present().change}."


def replace(instance: Instance, entry: str | None = None) -> None:
    """Make another instance the current one. The user's own work on the last one can be brought back."""
    st.session_state.pop("nothing_chosen", None)
    await_upload(False)
    before = present()
    if instance != current() or before.invalid_cells:
        if before.invalid_cells or sample_name(current()) is None:
            st.session_state["own_work"] = before
        entry = entry or secrets.token_hex(8)
        record(
            "the change of instance",
            instance=instance,
            entry=entry,
            arrangement=None,
            invalid_cells=None,
        )


def has_work_set_aside() -> bool:
    own: Snapshot | None = st.session_state.get("own_work")
    return own is not None and (
        own.instance != current() or bool(own.invalid_cells and not present().invalid_cells)
    )


def bring_back() -> None:
    """The instance that was set aside, with its schedule and its unfinished cells."""
    own: Snapshot = st.session_state.pop("own_work")
    if sample_name(current()) is None and current() != own.instance:
        st.session_state["own_work"] = present()
    parts = {
        name: getattr(own, name) for name in ("instance", "entry", "arrangement", "invalid_cells")
    }
    record("the change of instance", **parts)


def _kept(draft: Draft) -> InvalidCells:
    content = draft.to_json()
    return InvalidCells(content, kept_files.keep(content))


def _record_edit(
    instance: Instance, arrangement: Arrangement | None, invalid_cells: InvalidCells | None
) -> None:
    can_follow = arrangement and not too_large_to_arrange(instance)
    followed = arrangement.carried_over(current(), instance) if arrangement and can_follow else None
    st.session_state.pop("nothing_chosen", None)
    await_upload(False)
    record("the edit", instance=instance, arrangement=followed, invalid_cells=invalid_cells)


def _as_edited(instance: Instance) -> Instance:
    """A sample's description tells of the sample, and may no longer be true."""
    if sample_name(current()) and instance != current() and instance.name == current().name:
        return dataclasses.replace(
            instance, name=f"{instance.name} (edited)", description="", meta={}
        )
    return instance


def apply_cells(instance: Instance) -> None:
    """The editor's cells are valid, and make this instance."""
    if instance != current() or present().invalid_cells:
        _record_edit(_as_edited(instance), present().arrangement, None)


def hold_invalid_cells(draft: Draft) -> None:
    record("the edit", invalid_cells=_kept(draft))


def update(instance: Instance, arrangement: Arrangement | None = None) -> None:
    """An edit from outside the editor. Jobs keep their places in the user's schedule, or in `arrangement`."""
    if instance == current():
        return
    instance, cells = _as_edited(instance), present().invalid_cells
    if cells:
        draft = Draft.from_json(cells.content)
        follow_edit(draft, current(), instance)
        try:
            instance, cells = draft.instance(), None
        except InstanceError:
            cells = _kept(draft)
    _record_edit(instance, arrangement or present().arrangement, cells)


def await_upload(waits: bool) -> None:
    """An upload waits until it is accepted, or until the user turns to another instance."""
    st.session_state["upload_waits"] = waits


def upload_waits() -> bool:
    return st.session_state.get("upload_waits", False)


def nothing_chosen() -> bool:
    """Whether the current instance is only the one that a visit starts with."""
    return st.session_state.get("nothing_chosen", False)


def use_sample(name: str) -> None:
    replace(samples()[name])


def sample_name(instance: Instance) -> str | None:
    return next((name for name, sample in samples().items() if sample == instance), None)


def _take_linked_work() -> list[str]:
    given, warnings = st.query_params, []
    if "schedule" in given and not too_large_to_arrange(current()):
        try:
            amend(arrangement=Arrangement.from_text(current(), given["schedule"]))
        except InstanceError as error:
            warnings.append(f"{error} The workbench starts afresh.")
    if "draft" in given:
        try:
            Draft.from_json(content := kept_files.fetch(given["draft"]))
            record("the edit", invalid_cells=InvalidCells(content, given["draft"]))
        except InstanceError:
            warnings.append(
                "This server does not have the address's unfinished cells, so this is the last valid instance."
            )
    return warnings


def start_session() -> tuple[InstanceError | None, list[str]]:
    """Read the address, once a session; returns why it could not be opened, and lesser warnings."""
    if "instance" in st.session_state:
        return None, []
    try:
        st.session_state["instance"] = linked_instance(st.query_params)
    except InstanceError as error:
        st.session_state["instance"] = samples()[FIRST_SAMPLE]
        return error, []
    st.session_state["nothing_chosen"] = not any(
        name in st.query_params for name in INSTANCE_PARAMETERS
    )
    return None, _take_linked_work()


def instance_parameter() -> dict[str, str]:
    """How the address names the current instance; empty if it cannot."""
    instance, parameter = st.session_state.get("instance_parameter", (None, {}))
    if instance is not current():
        instance = current()
        if name := sample_name(instance):
            parameter = {"sample": name}
        elif text := link_text(instance):
            parameter = {"data": text}
        else:
            kept = kept_files.keep(instance_bytes(instance, ".json"))
            parameter = {"kept": kept} if kept else {}
        st.session_state["instance_parameter"] = instance, parameter
    return parameter


def work_parameters() -> dict[str, str]:
    """What every page's address holds."""
    now, parameters = present(), {} if nothing_chosen() else dict(instance_parameter())
    if now.arrangement:
        parameters["schedule"] = str(now.arrangement)
    if now.invalid_cells and now.invalid_cells.kept_as:
        parameters["draft"] = now.invalid_cells.kept_as
    return parameters
