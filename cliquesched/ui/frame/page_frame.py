"""What surrounds every page: navigation, title, and the current instance in the sidebar."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from cliquesched.drawing.html_writer import asset
from cliquesched.formats.files import instance_bytes
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import shortened
from cliquesched.teaching.explanations import explanation
from cliquesched.teaching.page_titles import SECTIONS, TITLES
from cliquesched.teaching.samples import app_folder, samples
from cliquesched.ui import address, messages, state, widgets
from cliquesched.ui.frame import browser_side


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
    st.page_link(_page(page), label=label or TITLES[page], query_params=state.work_parameters(), **settings)


def go_to(page: str, options: Mapping[str, str] | None = None) -> None:
    for name, value in (options or {}).items():
        address.preset(page, name, value)
    st.switch_page(_page(page), query_params=state.work_parameters())


def open_page(page: str, lead: str = "") -> Instance:
    """Every page calls this first. `lead` is a line of Markdown beside the title."""
    if not st.session_state.get("navigation_built"):
        navigation()  # A deep link to a cold server runs the page without app.py.
        st.rerun()
    st.set_page_config(f"{TITLES[page]} · cliquesched")
    st.html(f"<style>{asset('ui/frame/page_frame.css')}</style>")
    st.session_state["sample_notice_text"] = ""
    bad_link, warnings = state.start_session()
    messages.take_waiting()
    address.enter_page(page)
    address.write_work()
    with st.sidebar:
        _sidebar(state.current())
    st.session_state["title_row_place"] = widgets.row(key="title_row", vertical_alignment="center", gap="medium")
    with title_row():
        st.title(TITLES[page], anchor=False, width="content")
        if lead:
            st.markdown(lead)
    _corner_buttons(page)
    browser_side.serve_page(page)
    # Always present, so that the page below keeps its place when a message goes.
    with st.container():
        if bad_link:
            widgets.show_problems("The link could not be opened, so a sample is shown instead.", bad_link.problems)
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
        if page != "lectures":  # browser/frame.js acts on it.
            st.button("Add to lecture", key="add_to_lecture", help="This view, as a slide of your own lecture")
        st.button("Undo", on_click=state.undo, disabled=not history.can_undo, icon=":material/undo:", help="Ctrl+Z")
        st.button("Redo", on_click=state.redo, disabled=not history.can_redo, icon=":material/redo:", help="Ctrl+Y")
    if announcement := st.session_state.pop("announcement", None):
        st.toast(announcement, duration=2)


def _use_chosen_sample() -> None:
    if name := st.session_state["sidebar_sample"]:
        state.use_sample(name)


def _sidebar(instance: Instance) -> None:
    with st.container(key="menu", gap=None):
        for section, pages in SECTIONS.items():
            st.caption(section)
            for page in pages:
                page_link(page, width="stretch")
    st.session_state["sidebar_sample"] = state.sample_name(instance)
    st.selectbox(
        "Current instance",
        list(samples()),
        index=None,
        key="sidebar_sample",
        format_func=lambda name: samples()[name].name,
        placeholder=shortened(instance.name or "Your instance", 40),
        on_change=_use_chosen_sample,
    )
    st.text(f"{classify(instance)}\n{instance.size_text}", help=explanation("definitions/notation"))
    if state.has_work_set_aside():
        st.button("Back to my instance", on_click=state.bring_back, width="stretch")
    if st.button("My instances", width="stretch"):
        go_to("instance", {"tab": "My instances"})
    with st.popover("Share and save", width="stretch"):
        _sharing(instance)


def _sharing(instance: Instance) -> None:
    parameter = state.instance_parameter()
    if parameter and "kept" not in parameter:
        st.markdown(
            "**Copy the browser's address.** It holds this instance, your schedule, the page, its options and the step."
        )
    else:
        survives = "The address reopens it on this server only." if parameter else "A reload will lose it."
        st.warning(f"This instance is too large for a link. {survives} To share it, send the file.")
    widgets.download("Instance file", lambda: instance_bytes(instance, ".json"), f"{widgets.file_stem(instance)}.json")
    st.radio(
        "A chart's camera button saves", ["svg", "png"], format_func=str.upper, key="picture_format", horizontal=True
    )


def _adopt(sample: str, algorithm: str | None) -> None:
    state.use_sample(sample)
    address.preset(st.session_state["page"], "algorithm", algorithm)  # A new instance would choose its own.


def suitable_instance(objection: str | None, sample: str) -> Instance:
    """The current instance, or a sample in its place with the reason why."""
    place = st.container()  # There either way, so that the player below stays mounted.
    if objection is None:
        return state.current()
    showing = f"Showing the sample “{samples()[sample].name}” instead."
    st.session_state["sample_notice_text"] = f"Not your instance. {showing}"
    with place.container(key="sample_notice"):
        headline, reason, offer = st.columns([4, 14, 5], vertical_alignment="center")
        headline.markdown("**Not your instance.**")
        reason.text(f"{objection} {showing}")
        offer.button("Make it the current instance", on_click=_adopt, args=(sample, st.query_params.get("algorithm")))
    return samples()[sample]


def sample_notice() -> str:
    """For pictures in full screen; blank unless this page shows a sample in place of the current instance."""
    return st.session_state["sample_notice_text"]
