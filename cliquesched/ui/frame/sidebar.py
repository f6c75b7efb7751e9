"""The menu, and the current instance under it."""

import streamlit as st

from cliquesched.formats.files import instance_bytes
from cliquesched.instances.samples import samples
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import shortened
from cliquesched.theory.explanations import explanation
from cliquesched.ui import state, widgets
from cliquesched.ui.frame.navigation import go_to, page_link
from cliquesched.views.page_titles import SECTIONS


def _use_chosen_sample() -> None:
    if name := st.session_state["sidebar_sample"]:
        state.use_sample(name)


def show_sidebar(instance: Instance) -> None:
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
        survives = (
            "The address reopens it on this server only." if parameter else "A reload will lose it."
        )
        st.warning(f"This instance is too large for a link. {survives} To share it, send the file.")
    widgets.download(
        "Instance file",
        lambda: instance_bytes(instance, ".json"),
        f"{widgets.file_stem(instance)}.json",
    )
    st.radio(
        "A chart's camera button saves",
        ["svg", "png"],
        format_func=str.upper,
        key="picture_format",
        horizontal=True,
    )
