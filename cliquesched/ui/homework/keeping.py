"""This module lets the teacher's browser keep the assignments that are set in it.

An assignment follows from its settings and a secret seed. The settings are in the address, but the
seed may be neither there nor on the server's disk, so only the browser can carry it from one
session to the next. A new session starts with a provisional seed, and asks the browser whether it
has an assignment to resume. Nothing can be downloaded until the browser has answered.
"""

import secrets
from collections.abc import Collection
from dataclasses import dataclass, field

import streamlit as st

from cliquesched.drawing.html_writer import read_asset
from cliquesched.formats.files import read_instance, serialize_instance
from cliquesched.homework.assignment import Assignment
from cliquesched.homework.setting import Plan
from cliquesched.model.errors import InstanceError
from cliquesched.ui import address, state, widgets
from cliquesched.ui.messages import Message, show_component

# assignment_list.js notices clicks in the container with this key.
DOWNLOAD_CONTAINER = "assignment_download"


def _random_seed() -> str:
    return secrets.token_hex(16)


@dataclass
class SessionSeed:
    """The seed of this session's assignment."""

    value: str = field(default_factory=_random_seed)
    is_provisional: bool = True
    # Settings from the address take precedence over those of a resumed assignment.
    address_has_settings: bool | None = None


def session_seed() -> SessionSeed:
    """Return the session's seed, which is random and provisional when it is first asked for."""
    return st.session_state.setdefault("homework_seed", SessionSeed())


def renew_seed() -> None:
    """Start an assignment with other tasks. The browser still lists the one that was shown."""
    seed = session_seed()
    seed.value = _random_seed()
    seed.is_provisional = False


def _restore_settings(kept: Message) -> None:
    for name, value in kept["settings"].items():
        address.preset("homework", name, value)


def _restore_instance(kept: Message) -> None:
    if not kept["instance"]:
        return
    try:
        content = kept["instance"].encode(errors="replace")
        state.replace_instance(read_instance(content, "kept.json").instance)
    except InstanceError as error:
        st.session_state["kept_assignment_problems"] = error.problems


def _handle_message(message: Message) -> None:
    seed = session_seed()
    kept = message.get("kept")
    match message["kind"]:
        case "resume" if seed.is_provisional:
            if kept:
                seed.value = kept["seed"]
            if kept and not seed.address_has_settings:
                _restore_settings(kept)
                if not state.has_chosen_instance():
                    _restore_instance(kept)
            seed.is_provisional = False
        case "open" if kept:
            seed.value = kept["seed"]
            seed.is_provisional = False
            _restore_settings(kept)
            _restore_instance(kept)
            address.preset("homework", "view", "set")
        case "renew":
            renew_seed()


def resume_assignment(setting_names: Collection[str]) -> None:
    """Ask the browser for the assignment to resume, once in a session.

    Call this before the settings are shown, because showing them writes them to the address.
    """
    seed = session_seed()
    if seed.address_has_settings is None:
        seed.address_has_settings = any(name in st.query_params for name in setting_names)
    data = {"isAsking": seed.is_provisional}
    show_component("ui/homework/resuming.js", "assignment_resuming", data, _handle_message)


def describe_for_browser(plan: Plan, settings: dict[str, str], assignment: Assignment) -> Message:
    """Return what the browser needs to keep an assignment. kept_assignments.js has the type."""
    return {
        "name": assignment.name,
        "title": assignment.title,
        "seed": plan.seed,
        "settings": settings,
        "instance": serialize_instance(plan.instance, ".json").decode() if plan.instance else "",
        "key": assignment.key_bytes().decode(),
    }


def show_kept_assignments(shown: Message | None = None) -> None:
    """List the browser's assignments, and have it keep the one that the page shows, if any."""
    css = read_asset("drawing/controls.css") + read_asset("ui/homework/assignment_list.css")
    show_component(
        "ui/homework/assignment_list.js", "assignment_list", {"shown": shown}, _handle_message, css
    )
    if problems := st.session_state.pop("kept_assignment_problems", None):
        widgets.show_problems("The assignment's own instance could not be opened.", problems)
