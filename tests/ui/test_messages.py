"""These tests check that each message from the browser is handled exactly once."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from cliquesched import generate
from cliquesched.ui import messages, state


class Interruption(BaseException):
    """Streamlit ends a run with an exception like this one, which is not an `Exception`."""


@pytest.mark.parametrize("records_before_interruption", [False, True])
def test_an_interrupted_run_neither_loses_nor_repeats_a_message(
    records_before_interruption, monkeypatch
):
    interruptions = [Interruption]
    changes = []

    def handle(message):
        is_interrupted = message["name"] == "second" and interruptions
        if records_before_interruption or not is_interrupted:
            changes.append(message["name"])
            state.history().record(replace(state.current_snapshot(), change=message["name"]))
        if is_interrupted:
            raise interruptions.pop()

    # Each entry has the message's number, its time and its content.
    sent = [[1, 10, {"name": "first"}], [2, 20, {"name": "second"}], [3, 30, {"name": "third"}]]
    session = {
        "instance": generate(),
        "session_name": "s",
        "handled_messages": {},
        "message_handlers": {"bench": handle},
        "bench": {"outbox": {"session": "s", "sender": "tab", "messages": sent}},
    }
    for module in (messages, state):
        monkeypatch.setattr(module, "st", SimpleNamespace(session_state=session))
    with pytest.raises(Interruption):
        messages.handle_pending_messages()
    messages.handle_pending_messages()
    assert changes == ["first", "second", "third"]
    assert session["handled_messages"] == {"tab": 3}
