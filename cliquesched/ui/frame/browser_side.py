"""This module is the server's side of frame.js and of the list "My instances".

On every page, frame.js reports the undo keys, remembers the page's options, and saves the user's
instance in the browser's storage. instance/saved_list.js lists the saved instances.
"""

from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import read_asset
from cliquesched.formats.files import read_instance, serialize_instance
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service.cache import RESULTS
from cliquesched.ui import address, state, widgets
from cliquesched.ui.messages import Message, show_component

# Browsers give a site about 5 MB in all, which several instances must share.
MAX_SAVED_BYTES = 1_000_000
# An instance with more jobs than this is not even converted to text.
MAX_SAVED_JOBS = 20_000


def _text_to_save(instance: Instance) -> str:
    """Return the instance as JSON, or an empty string if it is too large for the browser."""
    if len(instance.jobs) > MAX_SAVED_JOBS:
        return ""
    content = serialize_instance(instance, ".json")
    return content.decode() if len(content) <= MAX_SAVED_BYTES else ""


def _describe_own_instance() -> dict[str, str] | None:
    """Return what the browser needs to save the current instance, or None if it is a sample."""
    instance = state.current_instance()
    if state.sample_name(instance):
        return None
    return {
        "name": instance.name,
        "size": instance.size_text,
        "jobs": str(len(instance.jobs)),
        "entry": state.current_snapshot().entry_id,
        "fingerprint": instance.fingerprint,
        "text": RESULTS.get_or_compute(
            ("saved", instance.fingerprint), lambda: _text_to_save(instance)
        ),
    }


def _rename(instance: Instance, name: str) -> Instance:
    if name == instance.name:
        return instance
    return Instance.from_dict(instance.to_dict() | {"name": name})


def _open_saved_instance(message: Message) -> None:
    content = message["text"].encode(errors="replace")
    instance = read_instance(content, "saved.json").instance
    state.replace_instance(_rename(instance, message["name"]), message["entry"])


def _handle_message(message: Message) -> None:
    try:
        match message["kind"]:
            case "undo":
                state.undo()
            case "redo":
                state.redo()
            case "options":
                address.remember_queries(message["pages"])
            case "open":
                _open_saved_instance(message)
            case "rename":
                state.edit_instance(_rename(state.current_instance(), message["name"]))
    except InstanceError as error:
        st.session_state["saved_instance_problems"] = error.problems


def mount_frame_script(page: str) -> None:
    """Run frame.js on this page. It shows nothing unless the instance cannot be saved."""
    data: dict[str, Any] = {
        "page": page,
        "sample": state.sample_name(state.current_instance()),
        "own": _describe_own_instance(),
    }
    show_component("ui/frame/frame.js", "browser_side", data, _handle_message)


def show_saved_instances() -> None:
    """Draw the tab "My instances"."""
    st.caption(
        "Your own instances are kept in this browser as you work. "
        "Nobody else on the server sees the list."
    )
    if problems := st.session_state.pop("saved_instance_problems", None):
        widgets.show_problems("That did not work; the current instance is unchanged.", problems)
    data = {"current": state.current_instance().fingerprint}
    css = read_asset("drawing/controls.css") + read_asset("ui/instance/saved_list.css")
    show_component("ui/instance/saved_list.js", "saved_list", data, _handle_message, css)
