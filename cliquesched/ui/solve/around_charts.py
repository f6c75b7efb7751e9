"""This module draws the texts, tables and downloads that accompany the charts of a schedule."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from cliquesched.algorithms.registry import ALGORITHMS, get_algorithm_title
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.charts.gantt import cost_factor
from cliquesched.figures.saving import picture_bytes
from cliquesched.figures.stories.gantt_picture import draw_gantt_picture, too_large_to_draw
from cliquesched.formats.files import serialize_result
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.theory.arguments import explain_smiths_rule
from cliquesched.ui import background, widgets
from cliquesched.ui.page_link import PageLink
from cliquesched.views import schedules


def show_price_of_cliques(link: PageLink, result: Result, time_limit: float) -> None:
    """Say how much more the optimum costs than it would if cliques could share machines."""
    relaxed = schedules.solve_without_cliques(link, result, time_limit)
    if relaxed is None:
        return
    if result.status != "optimal" or relaxed.status != "optimal":
        with widgets.row(vertical_alignment="center"):
            st.markdown(
                "Without both proofs, the difference is not yet the price of the cliques.",
                width="content",
            )
            background.show_retry_button("without-cliques")
        return

    relaxed_cost = relaxed.schedule.cost
    price = result.schedule.cost - relaxed_cost
    if not price:
        st.markdown("**The cliques cost nothing here.**")
    elif relaxed_cost:
        percent = 100 * float(price / relaxed_cost)
        st.markdown(f"**The cliques cost {format_number(price)}**, or {percent:.3g}% more.")
    else:
        st.markdown(f"**The cliques cost {format_number(price)}**.")


def _cost_table_row(schedule: Schedule, row: int) -> list[object]:
    instance = schedule.instance
    arrays = instance.arrays
    processing_time = schedule.end[row] - schedule.start[row]
    return [
        instance.machines[schedule.machine[row]],
        instance.jobs[schedule.job[row]].id,
        cost_factor(schedule, row),
        format_number(arrays.real_time(processing_time)),
        format_number(arrays.real_cost(processing_time * schedule.waiting_weight[row])),
        format_number(arrays.real_time(schedule.end[row])),
    ]


def show_cost_table(link: PageLink, schedule: Schedule) -> None:
    """Draw a table of what each job adds to the cost, for the machines that the chart shows."""
    machines = schedules.choose_area_machines(link, schedule)
    st.expander("Why each machine runs its jobs in this order").markdown(
        explain_smiths_rule(schedule)
    )
    is_shown = (schedule.machine >= machines[0]) & (schedule.machine <= machines[-1])
    rows = [_cost_table_row(schedule, row) for row in np.flatnonzero(is_shown)[:MAX_BARS].tolist()]
    columns = ["machine", "job", schedules.cost_factor_name(schedule), "length", "adds", "ends at"]
    widgets.show_table(pd.DataFrame(rows, columns=columns))


def show_comparison_table(results: dict[str, Result]) -> None:
    """Draw one row for each algorithm's result. The keys are the names of the algorithms."""
    runs = list(results.values())
    columns = {
        "algorithm": [ALGORITHMS[name].title for name in results],
        "status": [run.status for run in runs],
        "cost": [format_number(run.objective or 0) for run in runs],
        "lower bound": [format_number(run.lower_bound or 0) for run in runs],
        "seconds": [f"{run.seconds:.3f}" for run in runs],
        "found by": [get_algorithm_title(run.algorithm) for run in runs],
        "proved by": [get_algorithm_title(run.proved_by) if run.proved_by else "" for run in runs],
    }
    st.dataframe(columns, hide_index=True)
    lacks_expected_proof = any(
        run.status == "feasible" and ALGORITHMS[name].proves for name, run in results.items()
    )
    if lacks_expected_proof:
        background.show_retry_button("comparison")


def show_downloads(result: Result) -> None:
    """Draw the buttons that download the result as CSV, JSON and TikZ."""
    schedule = result.schedule
    stem = f"{widgets.file_stem(schedule.instance)}-schedule"
    drawing_objection = too_large_to_draw(schedule)
    with widgets.row(vertical_alignment="center"):
        for label, suffix in (("Schedule as CSV", ".csv"), ("Result as JSON", ".json")):
            widgets.download_button(label, partial(serialize_result, result, suffix), stem + suffix)
        widgets.download_button(
            "Gantt chart as TikZ",
            lambda: picture_bytes(draw_gantt_picture(schedule), ".tex"),
            f"{stem}.tex",
            disabled=bool(drawing_objection),
            help=drawing_objection,
        )
        st.caption(
            "A chart's camera button saves it as SVG or PNG; choose which under *Share and save*."
        )
