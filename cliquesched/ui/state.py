"""The user's work: it follows them across pages, every change can be undone, and the address leads back to it."""

import dataclasses
import secrets
from collections.abc import Mapping
from typing import Any, NamedTuple

import streamlit as st

from cliquesched.formats.draft import Draft
from cliquesched.formats.files import instance_bytes
from cliquesched.formats.link import link_text
from cliquesched.model import limits
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service import kept_files
from cliquesched.service.history import History
from cliquesched.service.linked_instance import FIRST_SAMPLE, INSTANCE_PARAMETERS, linked_instance
from cliquesched.teaching.exercises.sheet import Sheet
from cliquesched.teaching.samples import samples
from cliquesched.teaching.workbench.arrangement import Arrangement, too_large_to_arrange

WORK_PARAMETERS = (*INSTANCE_PARAMETERS, "schedule", "draft")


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
    # The exercises' answers, by seed and level.
    sheets: Mapping[tuple[str, int], Sheet] = dataclasses.field(default_factory=dict)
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
    """For what a link brings beside the instance."""
    history().amend(dataclasses.replace(present(), **parts))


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
    """Make another instance the current one. The last one that was the user's own can be brought back."""
    st.session_state.pop("nothing_chosen", None)
    if instance != current() or present().invalid_cells:
        if sample_name(current()) is None and instance != current():
            st.session_state["own_instance"] = current()
        entry = entry or secrets.token_hex(8)
        record("the change of instance", instance=instance, entry=entry, arrangement=None, invalid_cells=None)


def update(instance: Instance, arrangement: Arrangement | None = None) -> None:
    """An edit of the current instance. Its jobs keep their places in the user's schedule, or in `arrangement`."""
    before, arrangement = present(), arrangement or present().arrangement
    st.session_state.pop("nothing_chosen", None)
    if instance == before.instance and not before.invalid_cells:
        return
    if sample_name(before.instance) and instance != before.instance and instance.name == before.instance.name:
        # A sample's description tells of the sample, and may no longer be true.
        instance = dataclasses.replace(instance, name=f"{instance.name} (edited)", description="", meta={})
    can_follow = arrangement and not too_large_to_arrange(instance)
    followed = arrangement.carried_over(before.instance, instance) if arrangement and can_follow else None
    record("the edit", instance=instance, arrangement=followed, invalid_cells=None)


def hold_invalid_cells(draft: Draft) -> None:
    content = draft.to_json()
    record("the edit", invalid_cells=InvalidCells(content, kept_files.keep(content)))


def nothing_chosen() -> bool:
    """Whether the current instance is only the one that a visit starts with."""
    return st.session_state.get("nothing_chosen", False)


def use_sample(name: str) -> None:
    replace(samples()[name])


def sample_name(instance: Instance) -> str | None:
    return next((name for name, sample in samples().items() if sample == instance), None)


def set_aside() -> Instance | None:
    own: Instance | None = st.session_state.get("own_instance")
    return own if own != current() else None


def _take_linked_work() -> list[str]:
    given, warnings = st.query_params, []
    if "schedule" in given and not too_large_to_arrange(current()):
        try:
            amend(arrangement=Arrangement.from_text(current(), given["schedule"]))
        except InstanceError as fault:
            warnings.append(f"{fault} The workbench starts afresh.")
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
    except InstanceError as fault:
        st.session_state["instance"] = samples()[FIRST_SAMPLE]
        return fault, []
    st.session_state["nothing_chosen"] = not any(name in st.query_params for name in INSTANCE_PARAMETERS)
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
    now, parameters = present(), dict(instance_parameter())
    if now.arrangement:
        parameters["schedule"] = str(now.arrangement)
    if now.invalid_cells and now.invalid_cells.kept_as:
        parameters["draft"] = now.invalid_cells.kept_as
    return parameters
