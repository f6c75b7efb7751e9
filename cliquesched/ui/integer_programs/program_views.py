"""The views of the Integer programs page."""

from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from cliquesched.algorithms.mip.formulation import Formulation, LpBound
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds, KindsFormulation
from cliquesched.algorithms.programs import stated_program
from cliquesched.figures.charts import cost_area
from cliquesched.figures.charts.convex_costs import convex_plot
from cliquesched.figures.stories.programs import ip_matrix, ip_names, ip_solution
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed
from cliquesched.service.cache import RESULTS
from cliquesched.teaching.arguments import why_fpt
from cliquesched.ui import address, schedule_views, widgets
from cliquesched.ui.integer_programs import formulations
from cliquesched.ui.player_component import show_board
from cliquesched.ui.solving import show_remarks
from cliquesched.ui.storyboards import cached_board


def cached_program(instance: Instance, name: str) -> Formulation:
    return RESULTS.remembered(("program", name, instance.fingerprint), lambda: stated_program(instance, name))


def _chosen_brick(instance: Instance, name: str) -> int | None:
    titles = ip_names.brick_titles(instance, name)
    bricks = {"all": "All bricks"} | {str(number): f"Only brick {title}" for number, title in enumerate(titles, 1)}
    brick = address.choice(
        "Bricks", "brick", list(bricks), scope=instance, format_func=bricks.get, label_visibility="collapsed"
    )
    return None if brick == "all" else int(brick) - 1


def show_program(instance: Instance, name: str, formulation: Formulation, known: Result | None) -> DeltaGenerator:
    """The formulation and its matrix. Returns the place for what the solver finds."""
    left, right = st.columns([1, 2], gap="medium")
    with left:
        st.latex(formulations.latex(name))
        st.caption(formulations.letters(name))
        st.markdown(formulations.parameters(formulation))
        outcome = st.container()
    with right:
        picture = st.container()
        brick = _chosen_brick(instance, name) if isinstance(formulation, NFoldFormulation) else None
        schedule = None if known is None else known.schedule
        key = name, instance.fingerprint, brick, None if schedule is None else schedule.machine_of.tobytes()
        draw = partial(ip_matrix.program_story, instance, name, partial(cached_program, instance), schedule, brick)
        with picture:
            show_board(cached_board(key, draw), "matrix")
    return outcome


def show_why_fpt(name: str, formulation: Formulation) -> None:
    if isinstance(formulation, NFoldFormulation):
        with st.expander("Why this is FPT"):
            st.markdown(why_fpt(name, formulation.arrays, formulation.nfold))
            st.caption("No such bound holds for a general solver, nor for augmentation once it widens its steps.")


def show_optimum(result: Result) -> None:
    with widgets.row(gap="medium"):
        for lp_bound in steps_of_kind(result.steps, LpBound):
            st.metric("LP bound", f"{lp_bound.value + 0:.8g}", width="content")
        if result.status == "optimal":
            st.metric("Integer optimum", shown(result.schedule.cost), width="content")
        else:
            st.metric("Best cost found", shown(result.schedule.cost), width="content")
    show_remarks(result)


def show_solution(name: str, formulation: Formulation, schedule: Schedule) -> None:
    if not isinstance(formulation, NFoldFormulation):
        schedule_views.show_gantt(schedule)
        schedule_views.show_cost_parts(schedule)
        return
    instance = schedule.instance
    titles = ip_names.brick_titles(instance, name)
    bricks = schedule_views.pick_group("Bricks shown", titles, ip_solution.MOST_BRICKS, "bricks-shown")
    show_board(ip_solution.bricks_picture(name, schedule, formulation, bricks[0]), "bricks")
    if not isinstance(formulation, KindsFormulation):
        total = formulation.arrays.real_cost(formulation.nfold.objective(formulation.encode(schedule)))
        st.markdown(
            rf"Each layer $\ell$ pays $g_k(y_{{k,\ell}})$ for clique $k$. The marks add up to **{shown(total)}**."
        )
        widgets.chart(convex_plot(schedule, formulation), "convex")
        return
    linear = cost_area.linear_part(schedule)
    st.markdown(
        rf"The area is $\sum w_jC_j$ = **{shown(schedule.cost)}**: the quadratic part {shown(schedule.cost - linear)} "
        rf"under the slopes, and the linear part $\frac12\sum p_jw_j$ = {shown(linear)} in the hatched triangles."
    )
    machines = schedule_views.pick_group("Machines shown", instance.machines, cost_area.MOST_MACHINES, "area-machines")
    widgets.chart(cost_area.cost_area(schedule, machines, split=True), "cost-area")
    _show_kinds(instance, formulation.kinds)


def _show_kinds(instance: Instance, kinds: Kinds) -> None:
    arrays, rows = kinds.arrays, []
    for kind, (weight, times) in enumerate(zip(kinds.weights, kinds.times, strict=True)):
        times_text = ", ".join("∞" if time is None else shown(arrays.real_time(time)) for time in times)
        jobs = listed(job.id for job, own in zip(instance.jobs, kinds.of_job, strict=True) if own == kind)
        rows.append((str(kind + 1), shown(weight * arrays.weight_unit), times_text, jobs))
    st.dataframe(pd.DataFrame(rows, columns=["kind", "weight", "times", "jobs"]), hide_index=True, row_height=28)
