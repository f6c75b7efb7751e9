"""This page introduces the problem with a live example, and leads each kind of user onwards."""

from typing import NamedTuple

import streamlit as st

from cliquesched.model.checker import find_clashing_jobs
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule
from cliquesched.slides.lectures import NAMES
from cliquesched.theory.explanations import explanation
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.views import start as view


class Card(NamedTuple):
    """An invitation to one kind of user, whose button opens `page` with `options`."""

    title: str
    description: str
    button_label: str
    page: str
    options: dict[str, str]


CARDS = [
    Card(
        title="Teach",
        description="Four lectures with live pictures, and homework that marks itself.",
        button_label="Open the lectures",
        page="lectures",
        options={"lecture": NAMES[0], "view": "present"},
    ),
    Card(
        title="Learn",
        description="Move the jobs yourself, and see what each move costs.",
        button_label="Schedule by hand",
        page="workbench",
        options={},
    ),
    Card(
        title="Bring your instance",
        description="Upload a table of jobs, and get a proved optimum.",
        button_label="Upload a table",
        page="instance",
        options={"tab": "Upload"},
    ),
]


def describe_example(schedule: Schedule, relaxed: Schedule, keeps_cliques_apart: bool) -> str:
    """Comment on the schedule in view. `relaxed` is the optimum that ignores the cliques."""
    if not keeps_cliques_apart:
        clash_count = len(find_clashing_jobs(schedule))
        return f"{clash_count} jobs, with a dashed outline, share a machine with their clique."
    if price := schedule.cost - relaxed.cost:
        return (
            f"The cliques cost {format_number(price)}: the fast machine may take only one job of "
            "each."
        )
    return "On identical machines the cliques cost nothing. Now make m1 faster."


def show_example() -> None:
    controls_column, picture_column = st.columns([1, 3], gap="large")
    link = PageLink(controls_column)
    schedule, relaxed = view.schedules(link)
    with controls_column:
        st.metric("Least total completion time", format_number(schedule.cost))
        st.markdown(describe_example(schedule, relaxed, link.get(view.APART)))
    with picture_column:
        link.show(view.picture(link), "example")


def show_cards() -> None:
    for column, card in zip(st.columns(len(CARDS)), CARDS, strict=True):
        with column.container(border=True, height="stretch"):
            st.subheader(card.title, anchor=False)
            st.markdown(card.description)
            if st.button(card.button_label, type="primary"):
                navigation.go_to(card.page, card.options)


def main() -> None:
    page_frame.open_page("start", title="cliquesched")
    st.markdown(explanation("start"))
    show_example()
    show_cards()
    st.caption(
        "After Klaus Jansen, Alexandra Lassota, Marten Maack and Tytus Pikies: "
        "*Total Completion Time Minimization for Scheduling with Incompatibility Cliques*."
    )


main()
