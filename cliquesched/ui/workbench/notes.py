"""This module holds the note that the Workbench page shows above its picture.

A note is about the user's work at the moment when it was made. It disappears with the next change.
"""

from typing import Any, NamedTuple

import streamlit as st

from cliquesched.ui import state
from cliquesched.workbench.arrangement import Arrangement


class Note(NamedTuple):
    """Advice, an outcome or an error.

    Attributes:
        jobs: The indices of the jobs that the note is about.
        offer: The arrangement to which the button "Make this move" leads, if there is one.
    """

    text: str
    is_error: bool = False
    jobs: tuple[int, ...] = ()
    offer: Arrangement | None = None


def set_note(note: Note) -> None:
    st.session_state["workbench_note"] = (state.current_snapshot(), note)


def note_for_browser() -> dict[str, Any] | None:
    """Return the note as the workbench's script takes it, or None if there is no current note."""
    snapshot, note = st.session_state.get("workbench_note", (None, None))
    if snapshot is not state.current_snapshot():
        return None
    return {
        "text": note.text,
        "isFault": note.is_error,
        "jobs": note.jobs,
        "offer": note.offer.lanes if note.offer else None,
    }
