"""What the pages with an algorithm's steps have in common."""

import streamlit as st

from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.algorithms.solve import Request
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.registry import STORIES
from cliquesched.model.instance import Instance
from cliquesched.model.wording import OWN_RESULT
from cliquesched.ui import address, solving, widgets
from cliquesched.ui.frame.page_frame import open_page
from cliquesched.ui.page_link import PageLink
from cliquesched.views import stories


def show_steps(link: PageLink, name: str, instance: Instance) -> None:
    def take_guess(pick: Pick) -> None:
        if pick.kind == "guess":
            address.preset(link.page, "n1", pick.item)

    if ALGORITHMS[name].is_ours:
        st.caption(OWN_RESULT)
    picture, run = (
        stories.steps_of(link, name, instance),
        link.solved(Request(instance, name, recording=True)),
    )
    if not picture.board:
        solving.show_result_line(run)
        st.text(picture.notice)
    link.show(picture, "steps", take_guess)
    if picture.board:
        more = ", and where this differs from the printed text" if ALGORITHMS[name].source else ""
        st.expander(f"Why it works{more}").markdown(STORIES[name].why(run))


def show_story_page(page: str, lead: str, *terms: str) -> None:
    open_page(page, lead)
    link = PageLink()
    show_steps(link, stories.method(link), stories.instance_for(link, stories.method(link)))
    widgets.definitions(*terms)
