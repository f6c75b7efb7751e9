"""The views of a solved instance that the Solve page offers."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from cliquesched.drawing.theme import MOST_BARS
from cliquesched.figures.charts import cost_area
from cliquesched.figures.charts.gantt import FULL_WIDTH, HALF_WIDTH, cost_factor, gantt, makespan, suits_half_width
from cliquesched.figures.player import picture_bytes
from cliquesched.figures.stories.gantt_picture import gantt_picture, too_large_to_draw
from cliquesched.formats.files import result_bytes
from cliquesched.model.checker import clashing_jobs
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import counted
from cliquesched.teaching.arguments import smiths_rule
from cliquesched.ui import address, widgets
from cliquesched.ui.solving import offer_another_try, solved

MOST_LANES = 24
WITHOUT_PROOF = ("local-search", "convex-rounding")


def pick_group(label: str, names: Sequence[str], at_once: int, key: str, offer_all: bool = False) -> Sequence[int]:
    """All indices if the names are few, and otherwise the group that the user picks."""
    if len(names) <= at_once:
        return range(len(names))
    groups = [range(first, min(first + at_once, len(names))) for first in range(0, len(names), at_once)]
    labels = {" to ".join(dict.fromkeys([names[group[0]], names[group[-1]]])): group for group in groups}
    labels = ({"all": range(len(names))} if offer_all else {}) | labels
    return labels[address.choice(label, key, list(labels), width=260)]


def show_gantt(schedule: Schedule, key: str = "gantt") -> None:
    instance = schedule.instance
    lanes = max(1, min(MOST_LANES, MOST_BARS * len(instance.machines) // max(1, 2 * len(schedule))))
    machines = pick_group("Machines shown", instance.machines, lanes, f"{key}-machines", offer_all=True)
    widgets.chart(gantt(schedule, machines), key)


def show_beside_free(result: Result, time_limit: float) -> None:
    """The schedule, and the optimum without cliques with its clashes marked."""
    schedule, instance = result.schedule, result.schedule.instance
    if not instance.arrays.has_conflicts:
        show_gantt(schedule)
        return
    if len(schedule) > MOST_BARS // 10:
        show_gantt(schedule)
        if not st.toggle("Also solve without cliques"):
            return
    side_by_side = suits_half_width(instance)
    width = HALF_WIDTH if side_by_side else FULL_WIDTH
    left, right = st.columns(2) if side_by_side else (st.container(), st.container())
    with right:
        free = solved(instance.without_cliques(), time_limit=time_limit)
    relaxed = Schedule.from_sequence(instance, free.schedule.job, free.schedule.machine)
    horizon, clashes = max(makespan(schedule), makespan(relaxed)), len(clashing_jobs(relaxed))
    with left:
        st.subheader(f"With cliques: {shown(schedule.cost)}", anchor=False)
        widgets.chart(gantt(schedule, horizon=horizon, width=width), "gantt-with-cliques")
    with right:
        unproved = "" if free.status == "optimal" else " (not proved)"
        st.subheader(
            f"Without cliques: {shown(relaxed.cost)}{unproved} ({counted(clashes, 'job')} in a clash)", anchor=False
        )
        widgets.chart(gantt(relaxed, horizon=horizon, width=width), "gantt-without-cliques")
    price = schedule.cost - relaxed.cost
    if result.status != "optimal" or unproved:
        with widgets.row(vertical_alignment="center"):
            st.markdown("Without both proofs, the difference is not yet the price of the cliques.", width="content")
            offer_another_try("without-cliques")
    elif price:
        share = f", or {100 * float(price / relaxed.cost):.3g}% more" if relaxed.cost else ""
        st.markdown(f"**The cliques cost {shown(price)}**{share}.")
    else:
        st.markdown("**The cliques cost nothing here.**")


def show_cost_parts(schedule: Schedule) -> None:
    instance, arrays = schedule.instance, schedule.instance.arrays
    plain = not arrays.weighted and arrays.weight_unit == 1
    factor = "position from the end" if plain else "weight waiting"
    st.markdown(
        f"A job delays itself and every later job on its machine, so it adds **{factor} × length**: "
        f"the area of its rectangle. The areas add up to {shown(schedule.cost)}."
    )
    machines = pick_group("Machines shown", instance.machines, cost_area.MOST_MACHINES, "area-machines")
    widgets.chart(cost_area.cost_area(schedule, machines), "cost-area")
    with st.expander("Why each machine runs its jobs in this order"):
        st.markdown(smiths_rule(schedule))
    rows = [
        (
            instance.machines[schedule.machine[row]],
            instance.jobs[schedule.job[row]].id,
            cost_factor(schedule, row),
            shown(arrays.real_time(length := schedule.end[row] - schedule.start[row])),
            shown(arrays.real_cost(length * schedule.waiting_weight[row])),
            shown(arrays.real_time(schedule.end[row])),
        )
        for row in ((schedule.machine >= machines[0]) & (schedule.machine <= machines[-1])).nonzero()[0][:MOST_BARS]
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["machine", "job", factor, "length", "adds", "ends at"]),
        hide_index=True,
        row_height=28,
    )


def show_comparison(instance: Instance, usable: list[str], time_limit: float, solver: str) -> None:
    chosen = address.several(
        "Algorithms to compare", "compare", usable, list(dict.fromkeys([*usable[:2], "local-search"]))
    )
    results = {name: solved(instance, name, time_limit, solver) for name in chosen}
    rows = [
        (
            name,
            result.status,
            shown(result.objective or 0),
            shown(result.lower_bound or 0),
            f"{result.seconds:.3f}",
            result.algorithm,
            result.proved_by or "",
        )
        for name, result in results.items()
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["algorithm", "status", "cost", "lower bound", "seconds", "found by", "proved by"]),
        hide_index=True,
    )
    if any(result.status == "feasible" and name not in WITHOUT_PROOF for name, result in results.items()):
        offer_another_try("comparison")
    horizon = max((makespan(result.schedule) for result in results.values()), default=1)
    side_by_side = suits_half_width(instance)
    columns = st.columns(2 if side_by_side else 1)
    for place, (name, result) in enumerate(results.items()):
        with columns[place % len(columns)]:
            st.subheader(f"{name}: {shown(result.schedule.cost)}", anchor=False)
            width = HALF_WIDTH if side_by_side else FULL_WIDTH
            widgets.chart(gantt(result.schedule, horizon=horizon, width=width), f"gantt-{name}")


def show_schedule_downloads(result: Result) -> None:
    def as_tikz() -> bytes:
        return picture_bytes(gantt_picture(result.schedule), ".tex")

    stem, too_large = f"{widgets.file_stem(result.schedule.instance)}-schedule", too_large_to_draw(result.schedule)
    with widgets.row(vertical_alignment="center"):
        widgets.download("Schedule as CSV", partial(result_bytes, result, ".csv"), f"{stem}.csv")
        widgets.download("Result as JSON", partial(result_bytes, result, ".json"), f"{stem}.json")
        widgets.download("Gantt chart as TikZ", as_tikz, f"{stem}.tex", disabled=bool(too_large), help=too_large)
        st.caption("A chart's camera button saves it as SVG or PNG; choose which under *Share and save*.")
