from functools import partial

import streamlit as st

from cliquesched.algorithms.solve import solve
from cliquesched.figures.charts.sweep_plot import sweep_plot
from cliquesched.figures.stories.instance_picture import instance_picture
from cliquesched.formats.files import instance_bytes
from cliquesched.formats.grids.delimited import csv_bytes
from cliquesched.model.errors import InstanceError
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted
from cliquesched.teaching import open_problem
from cliquesched.teaching.experiments import (
    LARGEST,
    MOST_SEEDS,
    PARAMETERS,
    USUAL_VALUES,
    Measurement,
    Sweep,
    run_sweep,
    sweep_values,
    table_rows,
)
from cliquesched.teaching.explanations import explanation
from cliquesched.teaching.generators import FAMILIES
from cliquesched.ui import address, schedule_views, solving, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board

QUICK_JOBS_IN_ALL = 600


def open_in_solve(instance: Instance) -> None:
    state.replace(instance)
    page_frame.go_to("solve", {"algorithm": "auto", "view": "gantt"})


def chosen_sweep() -> Sweep:
    with widgets.row():
        family = address.choice("Family", "family", list(FAMILIES), "uniform", width=200)
        parameter = address.choice("Vary", "vary", PARAMETERS, "cliques", width=135)
        values = address.text("over the values", "values", USUAL_VALUES)
        seeds = address.number("Seeds", "seeds", 1, MOST_SEEDS, 5, width=90)
        fixed = {}
        for name, default, low in (("jobs", 16, 1), ("machines", 4, 1), ("cliques", 0, 0)):
            if name != parameter:
                note = "0 leaves it to the generator." if name == "cliques" else None
                fixed[name] = (
                    address.number(name.capitalize(), name, low, LARGEST[name], default, width=90, help=note) or None
                )
        time_limit = address.number("Limit (s)", "limit", 1, 600, 10, width=90, help="For each instance.")
    return Sweep(family, parameter, sweep_values(values, parameter), tuple(range(seeds)), fixed, time_limit)


def show_sweep() -> None:
    sweep = chosen_sweep()
    count = len(sweep.points)
    jobs = max(sweep.values) if sweep.parameter == "jobs" else sweep.fixed["jobs"]

    def show_progress(done: list[Measurement], seconds: float, key: str) -> None:
        st.progress(len(done) / count, f"{len(done)} of {count} instances")
        widgets.chart(sweep_plot(sweep, done), key)

    done = solving.shared_answer(
        repr(sweep), partial(run_sweep, sweep), show_progress, small=jobs * count <= QUICK_JOBS_IN_ALL
    )
    unproved = sum(one.status != "optimal" for one in done)
    with st.container():
        remarks = []
        if len(done) < count:
            remarks.append(f"Cancelled after {len(done)} of {count} instances.")
        if unproved:
            instances = counted(unproved, "instance")
            remarks.append(f"{instances} had no proof in {sweep.time_limit:g} s, and so no price or gap.")
        if remarks:
            with widgets.row(vertical_alignment="center"):
                st.warning(" ".join(remarks))
                solving.offer_another_try("sweep")
    picked = widgets.chart(sweep_plot(sweep, done), "sweep", on_select="rerun", selection_mode="points")
    for point in picked.selection.points[:1]:
        open_in_solve(sweep.instance(*map(int, point["customdata"])))
    st.markdown(explanation("sweep"))
    with widgets.row():
        labels = {
            f"{sweep.parameter} {one.value}, seed {one.seed}": one for one in sorted(done, key=lambda one: one[:2])
        }
        label = st.selectbox("Or choose an instance", list(labels), width=240)
        if st.button("Open it", disabled=not labels) and label:
            open_in_solve(sweep.instance(labels[label].value, labels[label].seed))
        widgets.download(
            "Download CSV", lambda: csv_bytes(table_rows(sweep, done)), f"{sweep.family}-{sweep.parameter}.csv"
        )


def show_search() -> None:
    st.markdown(explanation("open-problem"))
    with widgets.row():
        goals = {name: f"Find one where {text}" for name, (text, _) in open_problem.GOALS.items()}
        goal = address.buttons("Goal", "goal", goals)
        machines = 2 if address.buttons("Machines", "on", {"2": "2 machines", "any": "2 to 5"}) == "2" else None
        tries = address.number("Tries", "tries", 1, open_problem.MOST_TRIES, 500, width=140)
        seed = address.number("Seed", "seed", 0, 10**9, 0, width=140)

    def show_progress(tried: list[int], seconds: float, key: str) -> None:
        st.progress(len(tried) / tries, f"{len(tried)} of at most {tries} tries, then shrinking")

    finding = solving.shared_answer(
        ("search", goal, tries, seed, machines),
        partial(open_problem.search, goal, tries, seed, machines),
        show_progress,
        goal == "price",
    )
    st.info(finding.statement)
    if (found := finding.instance) is None:
        if finding.tried < tries:
            solving.offer_another_try("search")
        return
    left, right = st.columns([3, 5], gap="medium")
    with left:
        show_board(instance_picture(found, None), "found")
    with right:
        schedule_views.show_beside_free(solve(found), open_problem.SECONDS_AN_INSTANCE)
        with widgets.row():
            if st.button("Open it in Solve"):
                open_in_solve(found)
            widgets.download("Download the instance", partial(instance_bytes, found, ".json"), f"{goal}.json")


page_frame.open_page("experiments", "What do cliques cost, and how tight is the LP? Measure it on seeded instances.")
try:
    if address.buttons("View", "view", {"sweep": "Sweep a parameter", "search": "The open problem"}) == "sweep":
        show_sweep()
    else:
        show_search()
except InstanceError as fault:
    widgets.show_problems("This experiment cannot run.", fault.problems)
