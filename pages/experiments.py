"""This page runs two kinds of experiment on seeded random instances.

A *sweep* varies one parameter, and measures what the cliques cost and how tight the LP bound is. A
*search* tries many instances in order to find one with a given property.
"""

from functools import partial

import streamlit as st

from cliquesched.algorithms.solve import Request
from cliquesched.experiments import open_problem
from cliquesched.experiments.sweeps import Measurement, Sweep, table_rows
from cliquesched.figures.stories.instance_picture import draw_instance_picture
from cliquesched.formats.files import serialize_instance
from cliquesched.formats.grids.delimited import serialize_csv
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted
from cliquesched.theory.explanations import explanation
from cliquesched.ui import background, state, widgets
from cliquesched.ui.frame import navigation, page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.player_component import show_board
from cliquesched.ui.solve.around_charts import show_price_of_cliques
from cliquesched.views import experiments as view


def open_in_solve(instance: Instance) -> None:
    state.replace_instance(instance)
    navigation.go_to("solve", {"algorithm": "auto", "view": "gantt"})


def warn_if_incomplete(sweep: Sweep, measurements: list[Measurement]) -> None:
    remarks = []
    if len(measurements) < len(sweep.points):
        remarks.append(f"Cancelled after {len(measurements)} of {len(sweep.points)} instances.")
    unproved_count = sum(measurement.status != "optimal" for measurement in measurements)
    if unproved_count:
        remarks.append(
            f"{counted(unproved_count, 'instance')} had no proof in {sweep.time_limit:g} s, "
            "and so no price or gap."
        )
    if remarks:
        background.show_retry_warning(" ".join(remarks), "sweep")


def show_instance_chooser(sweep: Sweep, measurements: list[Measurement]) -> None:
    """Draw a list that does the same as a click on a point of the chart."""
    points = sorted((measurement.value, measurement.seed) for measurement in measurements)
    by_label = {f"{sweep.parameter} {value}, seed {seed}": (value, seed) for value, seed in points}
    label = st.selectbox("Or choose an instance", list(by_label), width=240)
    if st.button("Open it", disabled=not by_label) and label:
        open_in_solve(sweep.instance(*by_label[label]))


def show_sweep(link: PageLink) -> None:
    link.controls = widgets.row()
    sweep, measurements = view.measure_sweep(link)
    with st.container():
        warn_if_incomplete(sweep, measurements)

    figure = view.picture(link).charts[0].figure
    chart = widgets.show_chart(figure, "sweep", on_select="rerun", selection_mode="points")
    if clicked_points := chart.selection.points:
        value, seed = clicked_points[0]["customdata"]
        open_in_solve(sweep.instance(int(value), int(seed)))

    st.markdown(explanation("sweep"))
    with widgets.row():
        show_instance_chooser(sweep, measurements)
        widgets.download_button(
            "Download CSV",
            lambda: serialize_csv(table_rows(sweep, measurements)),
            f"{sweep.family}-{sweep.parameter}.csv",
        )


def show_found_instance(link: PageLink, instance: Instance) -> None:
    left, right = st.columns([3, 5], gap="medium")
    with left:
        show_board(draw_instance_picture(instance, None), "found")
    with right:
        link.show(view.picture(link), "found")
        time_limit = open_problem.SECONDS_PER_SOLVE
        result = link.solved(Request(instance, time_limit=time_limit))
        show_price_of_cliques(link, result, time_limit)
        with widgets.row():
            if st.button("Open it in Solve"):
                open_in_solve(instance)
            widgets.download_button(
                "Download the instance",
                partial(serialize_instance, instance, ".json"),
                f"{link.get(view.GOAL)}.json",
            )


def show_search(link: PageLink) -> None:
    st.markdown(explanation("open-problem"))
    link.controls = widgets.row()
    finding = view.run_search(link)
    st.info(finding.statement)
    if finding.instance is not None:
        show_found_instance(link, finding.instance)
    elif finding.tried < link.get(view.TRIES):
        background.show_retry_button("search")


def main() -> None:
    page_frame.open_page(
        "experiments",
        "What do cliques cost, and how tight is the LP? Measure it on seeded instances.",
    )
    link = PageLink()
    try:
        if link.get(view.VIEW) == "sweep":
            show_sweep(link)
        else:
            show_search(link)
    except InstanceError as error:
        widgets.show_problems("This experiment cannot run.", error.problems)


main()
