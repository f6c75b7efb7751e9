import streamlit as st

from cliquesched.drawing.shapes import Pick
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import OWN_RESULT, typeset
from cliquesched.theory.complexity import (
    ON_THE_MAP,
    PROBLEMS,
    by_our_results,
    home_of,
    misfit,
    polynomial_if_fixed,
)
from cliquesched.ui import address, state, widgets
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.views import complexity_map as view
from cliquesched.views.page_titles import TITLES


def select(pick: Pick) -> None:
    address.preset("complexity_map", "problem", pick.item)


instance = page_frame.open_page(
    "complexity_map",
    "Every result of the paper's Table 1, its open problems, and our answers. Click a class.",
)
home = home_of(instance)
picture, details = st.columns([3, 1], gap="medium")
with details:
    link = PageLink(st.container())
    name = view.chosen_class(link)
    problem = ON_THE_MAP[name]
    st.markdown(typeset(f"**{problem.verdict[0].upper()}{problem.verdict[1:]}.** {problem.result}"))
    if problem.is_ours:
        st.caption(OWN_RESULT)
    if st.button(f"Open a sample: {TITLES[problem.page]}", type="primary", width="stretch"):
        if problem.sample:
            state.use_sample(problem.sample)
        navigation.go_to(problem.page, problem.options)
    st.subheader("Your instance", anchor=False)
    if name in PROBLEMS and (lacks := misfit(name, instance)):
        st.text(f"It is not in this class, which needs {lacks}.")
    elif name in PROBLEMS and problem.status not in ("polynomial", "open"):
        st.text(
            "It is in this class. Hardness is about the class: a single instance may well be easy."
        )
    narrowest = f"With b, m and the times as part of the input, its narrowest class is {PROBLEMS[home].notation}."
    if_fixed = (
        []
        if PROBLEMS[home].status == "polynomial"
        else polynomial_if_fixed(instance) + by_our_results(instance)
    )
    st.text(typeset(" ".join([narrowest, *if_fixed])))
    arrays = instance.arrays
    sizes = f"b: {instance.clique_count_text}; m: {arrays.m:,}; distinct times: {len(arrays.distinct_times):,}."
    st.caption("  \n".join([*classify(instance).reasons(), sizes]))
    link.controls = st.container()
with picture:
    link.show(view.picture(link), "map", select)
    widgets.definitions("notation", "apx", "l-reduction", "fpt", "n-fold")
