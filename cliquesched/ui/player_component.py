"""The player inside a Streamlit page."""

import json
from collections.abc import Callable
from functools import cache

import streamlit as st

from cliquesched.drawing.board_json import board_json
from cliquesched.drawing.html_writer import joined_script, page_halves, player_css
from cliquesched.drawing.shapes import Pick
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.ui.address import take_linked_step
from cliquesched.ui.frame import page_frame

PickListener = Callable[[Pick], None]


@cache
def _script() -> str:
    return joined_script("ui/browser/player_in_page.js").replace(
        'PAGE_HALVES = ["", ""]', f"PAGE_HALVES = {json.dumps(page_halves())}"
    )


def show_board(board: Storyboard, key: str, on_pick: PickListener | None = None) -> None:
    """A storyboard of one frame is a still picture. `on_pick` hears of picks that highlight nothing."""

    def report_pick() -> None:
        picked = st.session_state[key].get("picked")
        if on_pick and picked:
            on_pick(Pick.from_text(picked))

    component = st.components.v2.component("cliquesched_player", css=player_css(), js=_script())
    data = {
        "board": board_json(board),
        "step": take_linked_step() if len(board.frames) > 1 else 0,
        "reportsPicks": on_pick is not None,
        "notice": page_frame.sample_notice(),
    }
    component(key=key, data=data, on_picked_change=report_pick)
