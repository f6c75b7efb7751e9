from functools import partial

import pandas as pd
import streamlit as st

from cliquesched.algorithms import nfold_by_clique, nfold_by_machine
from cliquesched.algorithms.job_kinds import Kinds
from cliquesched.algorithms.mip.export import model_file
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.algorithms.mip.secants import NFoldSolved
from cliquesched.figures import cost_area, ip_names, ip_solution
from cliquesched.figures.ip_matrix import matrix_story
from cliquesched.figures.storyboard import Storyboard
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.wording import listed
from cliquesched.ui import address, formulations, schedule_views, shell, widgets
from cliquesched.ui.boards import cached_board, pick_method, recorded_run
from cliquesched.ui.player.component import show_board

METHODS = {
    "nfold-configurations": ("Configurations", "cliques-with-own-machines"),
    "nfold-by-clique": ("By clique", "few-job-kinds"),
    "nfold-by-machine": ("By machine", "few-job-kinds"),
    "position-ip": ("Position IP", "cliques-cost-a-lot"),
}
REGROUPED = {"nfold-by-clique": nfold_by_machine, "nfold-by-machine": nfold_by_clique}
MOST_JOBS = 300


def too_large_to_draw(name: str, instance: Instance) -> str | None:
    return f"This page takes up to {MOST_JOBS} jobs." if len(instance.jobs) > MOST_JOBS else None


def matrix_board(only_brick: int | None) -> Storyboard:
    views = [ip_names.labelled(instance, name, solved)]
    chosen = {column.name for column, value in zip(views[0].columns, solved.values, strict=False) if value > 0.5}
    if name in REGROUPED and only_brick is None:
        other = REGROUPED[name]
        views.append(
            ip_names.labelled_nfold(instance, other.ALGORITHM.name, solved.arrays, other.formulate(solved.arrays).nfold)
        )
    return matrix_story(views, chosen, only_brick)


def show_program() -> None:
    left, right = st.columns([1, 2], gap="medium")
    with left:
        st.latex(formulations.latex(name))
        st.markdown(formulations.parameters(solved))
        st.caption(formulations.FORMULATIONS[name][1])
        with widgets.row(gap="medium"):
            st.metric("LP bound", f"{float(solved.arrays.real_cost(1)) * solved.lp_bound + 0:.7g}", width="content")
            st.metric("Integer optimum", shown(result.schedule.cost), width="content")
        brick = "all"
        if isinstance(solved, NFoldSolved):
            titles = ip_names.brick_titles(instance, name)
            bricks = {"all": "All bricks"} | {
                str(number): f"Only brick {title}" for number, title in enumerate(titles, 1)
            }
            brick = address.choice(
                "Bricks", "brick", list(bricks), scope=instance, format_func=bricks.get, label_visibility="collapsed"
            )
    with right:
        only = None if brick == "all" else int(brick) - 1
        show_board(cached_board((name, solver, instance.fingerprint, only), partial(matrix_board, only)), "matrix")


def show_solution() -> None:
    if not isinstance(solved, NFoldSolved):
        schedule_views.show_gantt(result.schedule)
        schedule_views.show_cost_parts(result.schedule)
        return
    titles = ip_names.brick_titles(instance, name)
    bricks = schedule_views.pick_group("Bricks shown", titles, ip_solution.MOST_BRICKS, "bricks-shown")
    show_board(ip_solution.bricks_picture(name, result.schedule, solved, bricks[0]), "bricks")
    if name == "nfold-configurations":
        st.markdown(
            rf"Each layer $\ell$ pays $g_k(y_{{k,\ell}})$ for clique $k$. "
            rf"The marks add up to **{shown(result.schedule.cost)}**."
        )
        widgets.chart(ip_solution.convex_plot(result.schedule, solved), "convex")
        return
    linear = cost_area.linear_part(result.schedule)
    st.markdown(
        rf"The area is $\sum w_jC_j$ = **{shown(result.schedule.cost)}**: "
        rf"the quadratic part {shown(result.schedule.cost - linear)} "
        rf"under the slopes, and the linear part $\frac12\sum p_jw_j$ = {shown(linear)} in the hatched triangles."
    )
    machines = schedule_views.pick_group("Machines shown", instance.machines, cost_area.MOST_MACHINES, "area-machines")
    widgets.chart(cost_area.cost_area(result.schedule, machines, split=True), "cost-area")
    kinds = Kinds(solved.arrays)
    rows = [
        (
            kind + 1,
            weight,
            ", ".join("∞" if time is None else str(time) for time in times),
            listed(job.id for job, own in zip(instance.jobs, kinds.of_job, strict=True) if own == kind),
        )
        for kind, (weight, times) in enumerate(zip(kinds.weights, kinds.times, strict=True))
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["kind", "weight", "times", "jobs"]).astype(str), hide_index=True, row_height=28
    )


def exported(suffix: str) -> bytes:
    return model_file(
        solved, ip_names.file_names(ip_names.labelled(instance, name, solved), len(solved.values)), suffix
    )


shell.open_page(
    "integer_programs", "The paper's FPT bounds belong to an n-fold algorithm; here a general solver does the solving."
)
with widgets.row(gap="medium"):
    name, objection = pick_method(METHODS, too_large_to_draw)
    view = address.buttons("View", "view", {"program": "Program", "solution": "Solution"})
    solver = address.buttons("Solver", "solver", SOLVER_NAMES)
instance = shell.suitable_instance(objection, METHODS[name][1])
result = recorded_run(instance, name, solver)
solved = result.steps[0]
with st.container():
    units = solved.arrays.time_unit, solved.arrays.weight_unit
    if units != (1, 1):
        st.caption(f"The program counts time in units of {shown(units[0])} and weight in units of {shown(units[1])}.")
    for note in result.notes:
        st.text(note)

if view == "program":
    show_program()
else:
    show_solution()

with widgets.row():
    for suffix in (".lp", ".mps"):
        widgets.download(
            f"Download as {suffix[1:].upper()}",
            partial(exported, suffix),
            f"{widgets.file_stem(instance)}-{name}{suffix}",
        )
with st.expander("Where this differs from the printed text"):
    st.markdown(formulations.DEPARTURES)
