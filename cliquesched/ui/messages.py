"""Our scripts in the browser, and the messages that they send. browser/outbox.js is the other side.

Streamlit keeps only a component's latest value, so a script resends its messages until they are acknowledged.
"""

import secrets
import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import joined_script
from cliquesched.ui import state

Message = dict[str, Any]


def _waiting(handled: dict[str, int]) -> list[tuple[float, str, int, Callable[[], None]]]:
    """From every component and in the order they were sent, since Undo must come after the move that it undoes."""
    waiting: list[tuple[float, str, int, Callable[[], None]]] = []
    for key, handle in list(st.session_state["message_handlers"].items()):
        outbox = st.session_state.get(key, {}).get("outbox")
        # After a server restart, the browser repeats what an earlier session has done already.
        if outbox and outbox["session"] == st.session_state["session_name"]:
            waiting += [
                (sent_at, outbox["sender"], number, partial(handle, message))
                for number, sent_at, message in outbox["messages"]
                if number > handled.get(outbox["sender"], 0)
            ]
    return sorted(waiting, key=lambda entry: entry[:3])


def take_waiting() -> None:
    """A newer run can end this one at any use of the session's state; it then goes on from the same message."""
    if "message_handlers" not in st.session_state:
        return
    handled, history = st.session_state["handled_messages"], state.history()
    with st.session_state.setdefault("message_lock", threading.Lock()):
        state.follow_history()
        for _, sender, number, take in _waiting(handled):
            before, is_cut_off = history.present, False
            try:
                take()
            except BaseException as error:
                is_cut_off = not isinstance(error, Exception) and history.present is before
                raise
            finally:
                if not is_cut_off:
                    handled[sender] = number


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
    component(key=key, data=data | receipts, on_outbox_change=take_waiting)
