"""The player inside a Streamlit page."""

import json
from collections.abc import Callable
from functools import cache

import streamlit as st

from cliquesched.drawing.html_writer import asset, board_json, page_halves, player_script
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.ui.address import take_linked_step


@cache
def _script() -> str:
    return f"{player_script()}\nconst PAGE = {json.dumps(page_halves())};\n{asset('mount.js')}"


def show_board(board: Storyboard, key: str, on_pick: Callable[[str | None], None] | None = None) -> None:
    """A storyboard of one frame is a still picture. `on_pick` hears of picks that highlight nothing."""
    component = st.components.v2.component("cliquesched_player", css=asset("player.css"), js=_script())
    step = take_linked_step() if len(board.frames) > 1 else 0
    component(
        key=key,
        data={"board": board_json(board), "step": step, "reportsPicks": on_pick is not None},
        on_picked_change=lambda: on_pick and on_pick(st.session_state[key].get("picked")),
    )
