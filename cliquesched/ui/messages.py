"""Our scripts in the browser, and the messages that they send. browser/outbox.js is the other side.

Streamlit keeps only a component's latest value, so a script resends its messages until they are acknowledged.
"""

import secrets
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import joined_script

Message = dict[str, Any]


def _take_all() -> None:
    """From every component and in the order they were sent, since Undo must come after the move that it undoes."""
    handled, waiting = st.session_state["handled_messages"], []
    for key, handle in st.session_state["message_handlers"].items():
        outbox = st.session_state.get(key, {}).get("outbox")
        # After a server restart, the browser repeats what an earlier session has done already.
        if outbox and outbox["session"] == st.session_state["session_name"]:
            for number, sent_at, message in outbox["messages"]:
                if number > handled.get(outbox["sender"], 0):
                    handled[outbox["sender"]] = number
                    waiting.append((sent_at, partial(handle, message)))
    for _, take in sorted(waiting, key=lambda entry: entry[0]):
        take()


def show_component(
    script: str, key: str, data: dict[str, Any], handle: Callable[[Message], None], css: str = ""
) -> None:
    """`script` is a path inside the package."""
    component = st.components.v2.component(
        script.removesuffix(".js").replace("/", "_"),
        js=joined_script(script),
        css=css or None,
        isolate_styles=False,
    )
    receipts = {
        "session": st.session_state.setdefault("session_name", secrets.token_hex(8)),
        "handled": dict(st.session_state.setdefault("handled_messages", {})),
    }
    st.session_state.setdefault("message_handlers", {})[key] = handle
    component(key=key, data=data | receipts, on_outbox_change=_take_all)
