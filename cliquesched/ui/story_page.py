"""This module draws the pages that go through an algorithm step by step."""

import streamlit as st

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.algorithms.solve import Request
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.registry import STORIES
from cliquesched.model.instance import Instance
from cliquesched.model.wording import OWN_RESULT_NOTICE
from cliquesched.ui import address, widgets
from cliquesched.ui.frame.page_frame import open_page
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.result_summary import show_result_line
from cliquesched.views import stories


def show_steps(link: PageLink, algorithm_name: str, instance: Instance) -> None:
    """Draw the algorithm's steps on the instance, or its result alone if they cannot be drawn."""

    def select_guess(pick: Pick) -> None:
        if pick.kind == "guess":
            address.preset(link.page, "n1", pick.item)

    algorithm = ALGORITHMS[algorithm_name]
    if algorithm.is_ours:
        st.caption(OWN_RESULT_NOTICE)
    picture = stories.draw_steps(link, algorithm_name, instance)
    result = link.solved(Request(instance, algorithm_name, recording=True))
    if not picture.board:
        show_result_line(result)
        st.text(picture.notice)
    link.show(picture, "steps", select_guess)
    if picture.board:
        heading = "Why it works"
        if algorithm.source:
            heading += ", and where this differs from the printed text"
        st.expander(heading).markdown(STORIES[algorithm_name].why(result))


def show_story_page(page: str, lead: str, terms: list[str]) -> None:
    """Draw a whole page: a choice among its algorithms, the steps, and definitions of `terms`."""
    open_page(page, lead)
    link = PageLink()
    algorithm_name = stories.method(link)
    show_steps(link, algorithm_name, stories.choose_instance(link, algorithm_name))
    widgets.show_definitions(*terms)
