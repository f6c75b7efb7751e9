"""The player inside a Streamlit page."""

import base64
from collections.abc import Callable

import streamlit as st

from cliquesched.drawing.board_json import board_json, state_data
from cliquesched.drawing.html_writer import joined_script, player_css
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import PlayerState, Storyboard
from cliquesched.figures.saving import picture_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.ui import address

PickListener = Callable[[Pick], None]


def show_board(
    board: Storyboard, key: str, on_pick: PickListener | None = None, notice: str = ""
) -> None:
    """A storyboard of one frame is a still picture. `on_pick` hears of picks that highlight nothing."""

    def report_pick() -> None:
        picked = st.session_state[key].get("picked")
        if on_pick and picked:
            on_pick(Pick.from_text(picked))

    def make_file() -> None:
        if wish := st.session_state[key].get("save"):
            try:
                state = PlayerState(**wish["state"])
                content = picture_bytes(
                    board, wish["suffix"], state, wish["steps"], wish["part"], wish["bare"]
                )
                file = {"name": wish["name"], "base64": base64.b64encode(content).decode()}
            except InstanceError as error:
                file = {"fault": str(error)}
            st.session_state[f"{key}:file"] = file

    script, source = joined_script("ui/browser/player_in_page.js"), board_json(board)
    data = {
        "board": source,
        "state": state_data(address.player_state_for(source)),
        "reportsPicks": on_pick is not None,
        "notice": notice,
        "file": st.session_state.pop(f"{key}:file", None),
    }
    component = st.components.v2.component("cliquesched_player", css=player_css(), js=script)
    component(key=key, data=data, on_picked_change=report_pick, on_save_change=make_file)
