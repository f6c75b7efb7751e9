"""This page solves the current instance with a chosen algorithm, and shows the schedule."""

from collections.abc import Mapping

import streamlit as st

from cliquesched.algorithms.algorithm import Algorithm
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.model.result import Result
from cliquesched.model.wording import OURS
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.result_summary import show_result_line
from cliquesched.ui.solve import around_charts
from cliquesched.views import solve as view


def show_applicable_algorithms(objections: Mapping[str, str | None]) -> None:
    """List all algorithms. `objections` says why each does not apply, or has None if it does."""
    applicable_count = sum(objection is None for objection in objections.values())
    with st.popover(f"{applicable_count} of {len(ALGORITHMS)} apply", width="content"):
        for name, objection in objections.items():
            if objection:
                st.text(f"✗ {objection}")
            else:
                st.text(f"✓ {ALGORITHMS[name].title}: {ALGORITHMS[name].problem}")


def describe_algorithm(algorithm: Algorithm) -> str:
    if algorithm.is_ours:
        return f"Beyond the paper: {OURS}. {algorithm.summary}"
    if algorithm.source:
        return f"{algorithm.source}. {algorithm.summary}"
    return algorithm.summary


def show_schedule(link: PageLink, result: Result, time_limit: float) -> None:
    """Draw the chosen view of a feasible result, and its downloads."""
    link.controls = widgets.row()
    view_name = link.get(view.VIEW)
    if view_name == "compare":
        around_charts.show_comparison_table(view.run_comparison(link))
    link.show(view.picture(link), "solve")
    if view_name == "gantt":
        around_charts.show_price_of_cliques(link, result, time_limit)
    elif view_name == "cost":
        around_charts.show_cost_table(link, result.schedule)
    around_charts.show_downloads(result)


def main() -> None:
    page_frame.open_page(
        "solve", "Every schedule is checked independently, and *optimal* means proved."
    )
    link = PageLink()
    objections = view.objections(link)
    algorithm_name, time_limit, _ = view.settings(link)
    algorithm = ALGORITHMS[algorithm_name]
    with link.controls:
        show_applicable_algorithms(objections)
        st.caption(describe_algorithm(algorithm), width="stretch")
    with st.container():
        if objection := objections[algorithm_name]:
            st.warning(
                f"**{algorithm.title}** does not apply to this instance, "
                "so this is the automatic method's answer."
            )
            st.text(objection)

    result = view.result(link)
    with st.container():
        show_result_line(result)
    if result.status == "infeasible":
        # The picture then shows a set of jobs that have too few machines between them.
        with st.container(width=480):
            link.show(view.picture(link), "hall-set")
    else:
        show_schedule(link, result, time_limit)


main()
