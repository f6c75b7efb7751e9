"""This module shows a storyboard in the player. browser/player_in_page.js is the other side."""

import base64
from collections.abc import Callable
from typing import Any

import streamlit as st

from cliquesched.drawing.board_json import board_json, encode_state
from cliquesched.drawing.html_writer import join_modules, player_css
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.figures.saving import picture_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.ui import address

PickListener = Callable[[Pick], None]


def _export_picture(board: Storyboard, request: dict[str, Any]) -> dict[str, str]:
    """Return the file that the player's Save menu has requested, or why there is none."""
    try:
        content = picture_bytes(
            board,
            request["suffix"],
            PlayerState(**request["state"]),
            request["steps"],
            request["part"],
            request["bare"],
        )
    except InstanceError as error:
        return {"error": str(error)}
    return {"name": request["name"], "base64": base64.b64encode(content).decode()}


def show_board(
    board: Storyboard, key: str, on_pick: PickListener | None = None, notice: str = ""
) -> None:
    """Draw the player with this storyboard. A storyboard of one frame is a still picture.

    `on_pick` is called when the user picks a shape that has an action rather than a highlight.
    `notice` is a warning that the player shows with the picture.
    """
    file_key = f"{key}:file"

    def report_pick() -> None:
        picked = st.session_state[key].get("picked")
        if on_pick and picked:
            on_pick(Pick.from_text(picked))

    def prepare_file() -> None:
        if request := st.session_state[key].get("save"):
            st.session_state[file_key] = _export_picture(board, request)

    board_text = board_json(board)
    data = {
        "board": board_text,
        "state": encode_state(address.player_state_for(board_text)),
        "reportsPicks": on_pick is not None,
        "notice": notice,
        # The browser downloads the file whenever it receives one, so it is sent only once.
        "file": st.session_state.pop(file_key, None),
    }
    component = st.components.v2.component(
        "cliquesched_player", css=player_css(), js=join_modules("ui/browser/player_in_page.js")
    )
    component(key=key, data=data, on_picked_change=report_pick, on_save_change=prepare_file)
