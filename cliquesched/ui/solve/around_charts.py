"""The words, tables and downloads that go with a schedule's charts."""

from functools import partial

import pandas as pd
import streamlit as st

from cliquesched.algorithms.registry import ALGORITHMS, title_of
from cliquesched.drawing.theme import MAX_BARS
from cliquesched.figures.charts.gantt import cost_factor
from cliquesched.figures.saving import picture_bytes
from cliquesched.figures.stories.gantt_picture import gantt_picture, too_large_to_draw
from cliquesched.formats.files import result_bytes
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.theory.arguments import smiths_rule
from cliquesched.ui import widgets
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.solving import offer_another_try
from cliquesched.views import schedules


def show_price(link: PageLink, result: Result, limit: float) -> None:
    if (free := schedules.free_result(link, result, limit)) is None:
        return
    price = result.schedule.cost - free.schedule.cost
    if result.status != "optimal" or free.status != "optimal":
        with widgets.row(vertical_alignment="center"):
            st.markdown(
                "Without both proofs, the difference is not yet the price of the cliques.",
                width="content",
            )
            offer_another_try("without-cliques")
    elif price:
        share = (
            f", or {100 * float(price / free.schedule.cost):.3g}% more"
            if free.schedule.cost
            else ""
        )
        st.markdown(f"**The cliques cost {shown(price)}**{share}.")
    else:
        st.markdown("**The cliques cost nothing here.**")


def show_cost_table(link: PageLink, schedule: Schedule) -> None:
    instance, arrays, machines = (
        schedule.instance,
        schedule.instance.arrays,
        schedules.area_machines(link, schedule),
    )
    st.expander("Why each machine runs its jobs in this order").markdown(smiths_rule(schedule))
    rows = [
        (
            instance.machines[schedule.machine[row]],
            instance.jobs[schedule.job[row]].id,
            cost_factor(schedule, row),
            shown(arrays.real_time(length := schedule.end[row] - schedule.start[row])),
            shown(arrays.real_cost(length * schedule.waiting_weight[row])),
            shown(arrays.real_time(schedule.end[row])),
        )
        for row in (
            (schedule.machine >= machines[0]) & (schedule.machine <= machines[-1])
        ).nonzero()[0][:MAX_BARS]
    ]
    columns = ["machine", "job", schedules.cost_factor_name(schedule), "length", "adds", "ends at"]
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True, row_height=28)


def show_comparison_table(results: dict[str, Result]) -> None:
    columns = {
        "algorithm": [ALGORITHMS[name].title for name in results],
        "status": [result.status for result in results.values()],
        "cost": [shown(result.objective or 0) for result in results.values()],
        "lower bound": [shown(result.lower_bound or 0) for result in results.values()],
        "seconds": [f"{result.seconds:.3f}" for result in results.values()],
        "found by": [title_of(result.algorithm) for result in results.values()],
        "proved by": [
            title_of(result.proved_by) if result.proved_by else "" for result in results.values()
        ],
    }
    st.dataframe(columns, hide_index=True)
    if any(
        result.status == "feasible" and ALGORITHMS[name].proves for name, result in results.items()
    ):
        offer_another_try("comparison")


def show_downloads(result: Result) -> None:
    def as_tikz() -> bytes:
        return picture_bytes(gantt_picture(result.schedule), ".tex")

    stem, too_large = (
        f"{widgets.file_stem(result.schedule.instance)}-schedule",
        too_large_to_draw(result.schedule),
    )
    with widgets.row(vertical_alignment="center"):
        widgets.download("Schedule as CSV", partial(result_bytes, result, ".csv"), f"{stem}.csv")
        widgets.download("Result as JSON", partial(result_bytes, result, ".json"), f"{stem}.json")
        widgets.download(
            "Gantt chart as TikZ", as_tikz, f"{stem}.tex", disabled=bool(too_large), help=too_large
        )
        st.caption(
            "A chart's camera button saves it as SVG or PNG; choose which under *Share and save*."
        )
