"""What every page starts with: its title, the notices about the user's work, and Undo."""

from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import asset
from cliquesched.model.instance import Instance
from cliquesched.ui import address, messages, state, widgets
from cliquesched.ui.frame import browser_side
from cliquesched.ui.frame.navigation import navigation
from cliquesched.ui.frame.sidebar import show_sidebar
from cliquesched.views.page_titles import TITLES
from cliquesched.views.registry import PAGES_WITH_PICTURES


def open_page(page: str, lead: str = "", title: str = "") -> Instance:
    """Every page calls this first. `lead` is a line of Markdown beside the title."""
    if not st.session_state.get("navigation_built"):
        navigation()  # A deep link to a cold server runs the page without app.py.
        st.rerun()
    st.set_page_config(f"{TITLES[page]} · cliquesched")
    st.html(f"<style>{asset('ui/frame/page_frame.css')}</style>")
    bad_link, warnings = state.start_session()
    messages.take_waiting()
    address.enter_page(page)
    with st.sidebar:
        show_sidebar(state.current())
    st.session_state["title_row_place"] = widgets.row(
        key="title_row", vertical_alignment="center", gap="medium"
    )
    with title_row():
        st.title(title or TITLES[page], anchor=False, width="content")
        if lead:
            st.markdown(lead)
    _corner_buttons(page)
    browser_side.serve_page(page)
    # Always present, so that the page below keeps its place when a message goes.
    with st.container():
        if bad_link:
            widgets.show_problems(
                "The link could not be opened, so a sample is shown instead.", bad_link.problems
            )
        for warning in warnings:
            st.warning(warning)
        if state.present().invalid_cells and page != "instance":
            st.warning(
                "The editor on the Instance page holds invalid cells. This page shows the **last valid instance**."
            )
        if state.upload_waits() and page != "instance":
            st.warning(
                "Your upload on the Instance page is not accepted yet. This page shows the **earlier instance**."
            )
    return state.current()


def title_row() -> Any:
    """For controls that stand beside the page's title."""
    return st.session_state["title_row_place"]


def _corner_buttons(page: str) -> None:
    history = state.history()
    with widgets.row(key="undo_redo", gap="xsmall", width="content"):
        if page in PAGES_WITH_PICTURES:  # frame.js acts on it.
            st.button(
                "Add to lecture",
                key="add_to_lecture",
                help="This view, as a slide of your own lecture",
            )
        st.button(
            "Undo",
            on_click=state.undo,
            disabled=not history.can_undo,
            icon=":material/undo:",
            help="Ctrl+Z",
        )
        st.button(
            "Redo",
            on_click=state.redo,
            disabled=not history.can_redo,
            icon=":material/redo:",
            help="Ctrl+Y",
        )
    if announcement := st.session_state.pop("announcement", None):
        st.toast(announcement, duration=2)
