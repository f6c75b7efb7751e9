"""This module mounts our scripts in the browser, and handles the messages that they send.

Streamlit keeps only a component's latest value, so a message could be overwritten before a run has
seen it. A script therefore numbers its messages, and each value that it sends lists all those that
are not yet acknowledged. We acknowledge by telling it the highest number that we have handled. In
this way each message is handled once, and in order. browser/outbox.js is the other side.
"""

import secrets
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from cliquesched.drawing.html_writer import join_modules
from cliquesched.ui import state

Message = dict[str, Any]
MessageHandler = Callable[[Message], None]


class _PendingMessage(NamedTuple):
    """A message that is not yet handled. `sent_at` is in milliseconds, by the tab's clock."""

    sent_at: float
    sender: str
    number: int
    message: Message
    handler: MessageHandler


def _pending_messages(last_handled: dict[str, int]) -> list[_PendingMessage]:
    """Return the unhandled messages of all components, in the order in which they were sent.

    The order matters across components, since Undo must come after the move that it undoes.
    """
    pending = []
    for key, handler in list(st.session_state["message_handlers"].items()):
        outbox = st.session_state.get(key, {}).get("outbox")
        # After a server restart, the browser repeats what an earlier session has already handled.
        if not outbox or outbox["session"] != st.session_state["session_name"]:
            continue
        sender = outbox["sender"]
        for number, sent_at, message in outbox["messages"]:
            if number > last_handled.get(sender, 0):
                pending.append(_PendingMessage(sent_at, sender, number, message, handler))
    return sorted(pending, key=lambda entry: (entry.sent_at, entry.sender, entry.number))


def handle_pending_messages() -> None:
    """Pass each unhandled message to the handler of its component.

    A newer run can interrupt this one in the middle of a handler. If the handler has not recorded
    a change by then, its message stays pending, and the newer run handles it again.
    """
    if "message_handlers" not in st.session_state:
        return
    last_handled = st.session_state["handled_messages"]
    history = state.history()
    with st.session_state.setdefault("message_lock", threading.Lock()):
        # An interrupted handler may have recorded its change without getting this far.
        state.sync_instance_with_history()
        for pending in _pending_messages(last_handled):
            snapshot_before = history.present
            must_repeat = False
            try:
                pending.handler(pending.message)
            except BaseException as error:
                # Streamlit interrupts a run with an exception that is not an `Exception`.
                is_interrupted = not isinstance(error, Exception)
                must_repeat = is_interrupted and history.present is snapshot_before
                raise
            finally:
                if not must_repeat:
                    last_handled[pending.sender] = pending.number


def show_component(
    script: str, key: str, data: dict[str, Any], handler: MessageHandler, css: str = ""
) -> None:
    """Mount a script in the page, give it `data`, and have `handler` called with its messages.

    `script` is the path of a JavaScript module, relative to the `cliquesched` package.
    """
    component = st.components.v2.component(
        script.removesuffix(".js").replace("/", "_"),
        js=join_modules(script),
        css=css or None,
        isolate_styles=False,
    )
    receipts = {
        "session": st.session_state.setdefault("session_name", secrets.token_hex(8)),
        "handled": dict(st.session_state.setdefault("handled_messages", {})),
    }
    st.session_state.setdefault("message_handlers", {})[key] = handler
    component(key=key, data=data | receipts, on_outbox_change=handle_pending_messages)
