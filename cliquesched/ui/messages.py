"""Our scripts in the browser, and the messages that they send. browser/outbox.js is the other side.

Streamlit keeps only a component's latest value, so a script resends its messages until they are acknowledged.
"""

import secrets
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import asset, joined_script

Message = dict[str, Any]


def _take(key: str, handle: Callable[[Message], None]) -> None:
    outbox, handled = st.session_state[key].get("outbox"), st.session_state["handled_messages"]
    # After a server restart, the browser repeats what an earlier session has done already.
    if not outbox or outbox["session"] != st.session_state["session_name"]:
        return
    for number, message in outbox["messages"]:
        if number > handled.get(outbox["sender"], 0):
            handled[outbox["sender"]] = number
            handle(message)


def show_component(
    script: str, key: str, data: dict[str, Any], handle: Callable[[Message], None], style_sheets: Sequence[str] = ()
) -> None:
    """`script` and `style_sheets` are paths inside the package."""
    component = st.components.v2.component(
        script.removesuffix(".js").replace("/", "_"),
        js=joined_script(script),
        css="".join(map(asset, style_sheets)) or None,
        isolate_styles=False,
    )
    receipts = {
        "session": st.session_state.setdefault("session_name", secrets.token_hex(8)),
        "handled": dict(st.session_state.setdefault("handled_messages", {})),
    }
    component(key=key, data=data | receipts, on_outbox_change=lambda: _take(key, handle))
