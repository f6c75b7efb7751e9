"""This module tells Streamlit which pages there are, and leads from one page to another.

A page is named by the stem of its script in `pages/`, which is also the path in its address.
"""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from cliquesched.instances.samples import app_folder
from cliquesched.ui import address, state
from cliquesched.views.page_titles import TITLES


def _streamlit_page(page: str) -> Any:
    script = app_folder() / "pages" / f"{page}.py"
    return st.Page(str(script), title=TITLES[page], url_path=page, default=page == "start")


def build_navigation() -> Any:
    """Register all pages, and return the one that the address names. The sidebar draws the menu."""
    st.set_page_config(layout="wide")
    st.session_state["navigation_built"] = True
    return st.navigation([_streamlit_page(page) for page in TITLES], position="hidden")


def show_link(page: str, label: str | None = None, **settings: Any) -> None:
    """Draw a link to a page, labelled by default with the page's title.

    The link carries the user's work, so it also works in a new tab and after a server restart.
    """
    st.page_link(
        _streamlit_page(page),
        label=label or TITLES[page],
        query_params=state.work_parameters(),
        **settings,
    )


def go_to(page: str, options: Mapping[str, str] | None = None) -> None:
    """End this run, and open another page with these options."""
    for name, value in (options or {}).items():
        address.preset(page, name, value)
    st.switch_page(_streamlit_page(page), query_params=state.work_parameters())
