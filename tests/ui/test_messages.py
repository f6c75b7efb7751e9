from dataclasses import replace
from types import SimpleNamespace

import pytest

from cliquesched import generate
from cliquesched.ui import messages, state


class CutOff(BaseException):
    """As Streamlit ends a run."""


@pytest.mark.parametrize("has_recorded", [False, True])
def test_a_run_that_is_cut_off_neither_loses_nor_repeats_a_message(has_recorded, monkeypatch):
    cuts, changes = [CutOff], []

    def handle(message):
        is_cut = message["name"] == "second" and cuts
        if has_recorded or not is_cut:
            changes.append(message["name"])
            state.history().record(replace(state.present(), change=message["name"]))
        if is_cut:
            raise cuts.pop()

    sent = [
        [number, number, {"name": name}]
        for number, name in enumerate(["first", "second", "third"], start=1)
    ]
    session = {
        "instance": generate(),
        "session_name": "s",
        "handled_messages": {},
        "message_handlers": {"bench": handle},
        "bench": {"outbox": {"session": "s", "sender": "tab", "messages": sent}},
    }
    for module in (messages, state):
        monkeypatch.setattr(module, "st", SimpleNamespace(session_state=session))
    with pytest.raises(CutOff):
        messages.take_waiting()
    messages.take_waiting()
    assert changes == ["first", "second", "third"]
    assert session["handled_messages"] == {"tab": 3}
