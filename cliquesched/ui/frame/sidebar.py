"""This module draws the sidebar, which has the menu and the controls for the current instance."""

import streamlit as st

from cliquesched.formats.files import serialize_instance
from cliquesched.instances.samples import samples
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import shortened
from cliquesched.theory.explanations import explanation
from cliquesched.ui import state, widgets
from cliquesched.ui.frame import navigation
from cliquesched.views.page_titles import SECTIONS


def show_sidebar(instance: Instance) -> None:
    """Draw the sidebar's contents. The caller has entered `st.sidebar`."""
    _show_menu()
    _show_sample_chooser(instance)
    st.text(f"{classify(instance)}\n{instance.size_text}", help=explanation("definitions/notation"))
    if state.has_work_set_aside():
        st.button("Back to my instance", on_click=state.restore_work_set_aside, width="stretch")
    if st.button("My instances", width="stretch"):
        navigation.go_to("instance", {"tab": "My instances"})
    with st.popover("Share and save", width="stretch"):
        _show_sharing_advice()
        _show_saving_controls(instance)


def _show_menu() -> None:
    with st.container(key="menu", gap=None):
        for section, pages in SECTIONS.items():
            st.caption(section)
            for page in pages:
                navigation.show_link(page, width="stretch")


def _use_chosen_sample() -> None:
    if name := st.session_state["sidebar_sample"]:
        state.use_sample(name)


def _show_sample_chooser(instance: Instance) -> None:
    """Draw the list of samples. Any other instance is shown as its placeholder."""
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


def _show_sharing_advice() -> None:
    parameter = state.instance_parameter()
    if parameter and "kept" not in parameter:
        st.markdown(
            "**Copy the browser's address.** "
            "It holds this instance, your schedule, the page, its options and the step."
        )
        return
    if parameter:
        consequence = "The address reopens it on this server only."
    else:
        consequence = "A reload will lose it."
    st.warning(f"This instance is too large for a link. {consequence} To share it, send the file.")


def _show_saving_controls(instance: Instance) -> None:
    widgets.download_button(
        "Instance file",
        lambda: serialize_instance(instance, ".json"),
        f"{widgets.file_stem(instance)}.json",
    )
    # `widgets.show_chart` reads this choice from the session.
    st.radio(
        "A chart's camera button saves",
        ["svg", "png"],
        format_func=str.upper,
        key="picture_format",
        horizontal=True,
    )
