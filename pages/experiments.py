from functools import partial

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.experiments import open_problem
from cliquesched.experiments.sweeps import table_rows
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.formats.files import instance_bytes
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted
from cliquesched.theory.explanations import explanation
from cliquesched.ui import solving, state, widgets
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.player_component import show_board
from cliquesched.ui.solve.around_charts import show_price
from cliquesched.views import experiments as view


def open_in_solve(instance: Instance) -> None:
    state.replace(instance)
    navigation.go_to("solve", {"algorithm": "auto", "view": "gantt"})


def show_sweep() -> None:
    link.controls = widgets.row()
    sweep, done = view.swept(link)
    count = len(sweep.points)
    unproved = sum(one.status != "optimal" for one in done)
    with st.container():
        remarks = []
        if len(done) < count:
            remarks.append(f"Cancelled after {len(done)} of {count} instances.")
        if unproved:
            instances = counted(unproved, "instance")
            remarks.append(
                f"{instances} had no proof in {sweep.time_limit:g} s, and so no price or gap."
            )
        if remarks:
            with widgets.row(vertical_alignment="center"):
                st.warning(" ".join(remarks))
                solving.offer_another_try("sweep")
    picked = widgets.chart(
        view.picture(link).charts[0].figure, "sweep", on_select="rerun", selection_mode="points"
    )
    for point in picked.selection.points[:1]:
        open_in_solve(sweep.instance(*map(int, point["customdata"])))
    st.markdown(explanation("sweep"))
    with widgets.row():
        labels = {
            f"{sweep.parameter} {one.value}, seed {one.seed}": one
            for one in sorted(done, key=lambda one: one[:2])
        }
        label = st.selectbox("Or choose an instance", list(labels), width=240)
        if st.button("Open it", disabled=not labels) and label:
            open_in_solve(sweep.instance(labels[label].value, labels[label].seed))
        widgets.download(
            "Download CSV",
            lambda: csv_bytes(table_rows(sweep, done)),
            f"{sweep.family}-{sweep.parameter}.csv",
        )


def show_search() -> None:
    st.markdown(explanation("open-problem"))
    link.controls = widgets.row()
    finding = view.searched(link)
    st.info(finding.statement)
    if (found := finding.instance) is None:
        if finding.tried < link.get(view.TRIES):
            solving.offer_another_try("search")
        return
    left, right = st.columns([3, 5], gap="medium")
    with left:
        show_board(instance_picture(found, None), "found")
    with right:
        link.show(view.picture(link), "found")
        show_price(
            link,
            link.solved(Request(found, time_limit=open_problem.SECONDS_AN_INSTANCE)),
            open_problem.SECONDS_AN_INSTANCE,
        )
        with widgets.row():
            if st.button("Open it in Solve"):
                open_in_solve(found)
            widgets.download(
                "Download the instance",
                partial(instance_bytes, found, ".json"),
                f"{link.get(view.GOAL)}.json",
            )


page_frame.open_page(
    "experiments", "What do cliques cost, and how tight is the LP? Measure it on seeded instances."
)
link = PageLink()
try:
    if link.get(view.VIEW) == "sweep":
        show_sweep()
    else:
        show_search()
except InstanceError as error:
    widgets.show_problems("This experiment cannot run.", error.problems)
