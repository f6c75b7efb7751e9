"""This page shows the complexity of each problem class, and where the user's instance belongs."""

import streamlit as st

from cliquesched.drawing.shapes import Pick
from cliquesched.model.instance import Instance
from cliquesched.model.problem_class import classify
from cliquesched.model.wording import OWN_RESULT_NOTICE, typeset
from cliquesched.theory.complexity import (
    describe_our_results,
    describe_polynomial_cases,
    find_narrowest_class,
    misfit,
)
from cliquesched.theory.problem_classes import ON_THE_MAP, PROBLEMS
from cliquesched.ui import address, state, widgets
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.views import complexity_map as view
from cliquesched.views.page_titles import TITLES

PAGE = "complexity_map"


def select_class(pick: Pick) -> None:
    address.preset(PAGE, "problem", pick.item)


def show_class(class_name: str) -> None:
    """Draw what is known about the class, and a button that opens the page about it."""
    problem = ON_THE_MAP[class_name]
    verdict = problem.verdict[0].upper() + problem.verdict[1:]
    st.markdown(typeset(f"**{verdict}.** {problem.result}"))
    if problem.is_ours:
        st.caption(OWN_RESULT_NOTICE)
    if st.button(f"Open a sample: {TITLES[problem.page]}", type="primary", width="stretch"):
        if problem.sample:
            state.use_sample(problem.sample)
        navigation.go_to(problem.page, problem.options)


def show_membership(class_name: str, instance: Instance) -> None:
    """Say why the instance is not in the class, or that it is in a class that is hard."""
    if class_name not in PROBLEMS:
        return
    if missing_property := misfit(class_name, instance):
        st.text(f"It is not in this class, which needs {missing_property}.")
    elif PROBLEMS[class_name].status not in ("polynomial", "open"):
        st.text(
            "It is in this class. Hardness is about the class: a single instance may well be easy."
        )


def show_narrowest_class(instance: Instance) -> None:
    """Name the instance's narrowest class and, unless that is polynomial, what makes it easier."""
    narrowest = PROBLEMS[find_narrowest_class(instance)]
    sentences = [
        "With b, m and the times as part of the input, "
        f"its narrowest class is {narrowest.notation}."
    ]
    if narrowest.status != "polynomial":
        sentences += describe_polynomial_cases(instance)
        sentences += describe_our_results(instance)
    st.text(typeset(" ".join(sentences)))

    arrays = instance.arrays
    sizes = (
        f"b: {instance.clique_count_text}; m: {arrays.m:,}; "
        f"distinct times: {len(arrays.distinct_times):,}."
    )
    st.caption("  \n".join([*classify(instance).reasons(), sizes]))


def main() -> None:
    instance = page_frame.open_page(
        PAGE,
        "Every result of the paper's Table 1, its open problems, and our answers. Click a class.",
    )
    map_column, details_column = st.columns([3, 1], gap="medium")
    with details_column:
        link = PageLink(st.container())
        class_name = view.chosen_class(link)
        show_class(class_name)
        st.subheader("Your instance", anchor=False)
        show_membership(class_name, instance)
        show_narrowest_class(instance)
        link.controls = st.container()
    with map_column:
        link.show(view.picture(link), "map", select_class)
        widgets.show_definitions("notation", "apx", "l-reduction", "fpt", "n-fold")


main()
