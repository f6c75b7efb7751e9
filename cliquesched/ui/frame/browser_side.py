"""What the browser does for every page: undo keys, "My instances", and remembering options."""

from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import asset
from cliquesched.formats.files import instance_bytes, read_instance
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.service.cache import RESULTS
from cliquesched.ui import address, state, widgets
from cliquesched.ui.messages import Message, show_component

# Browsers give a site about 5 MB in all.
MAX_SAVED_BYTES, MAX_SAVED_JOBS = 1_000_000, 20_000


def _saved_text(instance: Instance) -> str:
    """Blank if it is too large."""
    content = instance_bytes(instance, ".json") if len(instance.jobs) <= MAX_SAVED_JOBS else b""
    return content.decode() if len(content) <= MAX_SAVED_BYTES else ""


def _own_instance() -> dict[str, str] | None:
    """The current instance as "My instances" keeps it; None for a sample."""
    instance = state.current()
    if state.sample_name(instance):
        return None
    text = RESULTS.remembered(("saved", instance.fingerprint), lambda: _saved_text(instance))
    about = {"name": instance.name, "size": instance.size_text, "jobs": str(len(instance.jobs))}
    return about | {
        "entry": state.present().entry,
        "fingerprint": instance.fingerprint,
        "text": text,
    }


def _renamed(instance: Instance, name: str) -> Instance:
    return (
        instance
        if name == instance.name
        else Instance.from_dict(instance.to_dict() | {"name": name})
    )


def _take(message: Message) -> None:
    try:
        match message["kind"]:
            case "undo":
                state.undo()
            case "redo":
                state.redo()
            case "options":
                address.remember(message["pages"])
            case "open":
                instance = read_instance(
                    message["text"].encode(errors="replace"), "saved.json"
                ).instance
                state.replace(_renamed(instance, message["name"]), message["entry"])
            case "rename":
                state.update(_renamed(state.current(), message["name"]))
    except InstanceError as error:
        st.session_state["saved_fault"] = error.problems


def serve_page(page: str) -> None:
    data: dict[str, Any] = {
        "page": page,
        "sample": state.sample_name(state.current()),
        "own": _own_instance(),
    }
    show_component("ui/frame/frame.js", "browser_side", data, _take)


def show_saved_instances() -> None:
    st.caption(
        "Your own instances are kept in this browser as you work. Nobody else on the server sees the list."
    )
    if problems := st.session_state.pop("saved_fault", None):
        widgets.show_problems("That did not work; the current instance is unchanged.", problems)
    data = {"current": state.current().fingerprint}
    css = asset("drawing/controls.css") + asset("ui/instance/saved_list.css")
    show_component("ui/instance/saved_list.js", "saved_list", data, _take, css)
