"""The pages, and the ways from one to another."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from cliquesched.instances.samples import app_folder
from cliquesched.ui import address, state
from cliquesched.views.page_titles import TITLES


def page_path(page: str) -> str:
    return str(app_folder() / "pages" / f"{page}.py")


def _page(page: str) -> Any:
    return st.Page(page_path(page), title=TITLES[page], url_path=page, default=page == "start")


def navigation() -> Any:
    st.set_page_config(layout="wide")
    st.session_state["navigation_built"] = True
    return st.navigation(list(map(_page, TITLES)), position="hidden")


def page_link(page: str, label: str | None = None, **settings: Any) -> None:
    """The link carries the instance, so it also works in a new tab and after a server restart."""
    st.page_link(
        _page(page), label=label or TITLES[page], query_params=state.work_parameters(), **settings
    )


def go_to(page: str, options: Mapping[str, str] | None = None) -> None:
    for name, value in (options or {}).items():
        address.preset(page, name, value)
    st.switch_page(_page(page), query_params=state.work_parameters())
