"""This module draws what every page starts with: the sidebar, the title, Undo, and any notices."""

from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import read_asset
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.ui import address, messages, state, widgets
from cliquesched.ui.frame import browser_side
from cliquesched.ui.frame.navigation import build_navigation
from cliquesched.ui.frame.sidebar import show_sidebar
from cliquesched.views.page_titles import TITLES
from cliquesched.views.registry import PAGES_WITH_PICTURES


def open_page(page: str, lead: str = "", title: str = "") -> Instance:
    """Bring the session up to date, draw the frame, and return the current instance.

    Every page calls this first. `lead` is a line of Markdown that stands beside the title, and
    `title` replaces the title that the page has in the menu.
    """
    if not st.session_state.get("navigation_built"):
        # On a server that has just started, a link to a page runs that page without app.py.
        build_navigation()
        st.rerun()
    st.set_page_config(f"{TITLES[page]} · cliquesched")
    st.html(f"<style>{read_asset('ui/frame/page_frame.css')}</style>")

    link_error, link_warnings = state.start_session()
    messages.handle_pending_messages()
    address.enter_page(page)

    with st.sidebar:
        show_sidebar(state.current_instance())
    _show_title(title or TITLES[page], lead)
    _show_corner_buttons(page)
    browser_side.mount_frame_script(page)
    # The container exists even when it is empty, so that the elements after it stay mounted.
    with st.container():
        _show_notices(page, link_error, link_warnings)
    return state.current_instance()


def title_row() -> Any:
    """Return the container of the page's title, to which a page may add controls."""
    return st.session_state["title_row_container"]


def _show_title(title: str, lead: str) -> None:
    row = widgets.row(key="title_row", vertical_alignment="center", gap="medium")
    st.session_state["title_row_container"] = row
    row.title(title, anchor=False, width="content")
    if lead:
        row.markdown(lead)


def _show_corner_buttons(page: str) -> None:
    history = state.history()
    with widgets.row(key="undo_redo", gap="xsmall", width="content"):
        if page in PAGES_WITH_PICTURES:
            # This button needs no callback, because frame.js handles its clicks.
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


def _show_notices(page: str, link_error: InstanceError | None, link_warnings: list[str]) -> None:
    """Say so if the page shows something other than what the user has linked, typed or uploaded."""
    if link_error:
        widgets.show_problems(
            "The link could not be opened, so a sample is shown instead.", link_error.problems
        )
    for warning in link_warnings:
        st.warning(warning)
    if page == "instance":
        return
    if state.current_snapshot().invalid_cells:
        st.warning(
            "The editor on the Instance page holds invalid cells. "
            "This page shows the **last valid instance**."
        )
    if state.is_upload_pending():
        st.warning(
            "Your upload on the Instance page is not accepted yet. "
            "This page shows the **earlier instance**."
        )
