"""The Workbench page's answers to "what if"."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from cliquesched.figures.charts.length_plot import length_plot
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.ui import solving, widgets
from cliquesched.ui.option_widgets import show_option
from cliquesched.views.options import Choice
from cliquesched.workbench import what_if
from cliquesched.workbench.edits import without_clique
from cliquesched.workbench.what_if import Outcome

NOTHING = "none"


def chosen_question(instance: Instance) -> str:
    """By name, so that the question outlives edits."""
    labels = {NOTHING: "What if… choose a job or clique"}
    labels |= {f"job:{job.id}": f"What if: job {job.id}" for job in instance.jobs}
    labels |= {f"clique:{name}": f"What if: clique {name}" for name in instance.named_cliques}
    return show_option(Choice("what", "What if", "", labels, width=300, look="compact"))


def _variants(instance: Instance, question: str) -> list[Instance]:
    kind, _, name = question.partition(":")
    if kind == "clique":
        return [without_clique(instance, name)]
    job = _job_named(instance, name)
    return [
        *what_if.on_each_machine(instance, job),
        *what_if.at_each_length(instance, job).values(),
    ]


def _job_named(instance: Instance, name: str) -> int:
    return [job.id for job in instance.jobs].index(name)


def outcomes_for(instance: Instance, question: str) -> list[Outcome]:
    """It may wait for the solver."""
    if question == NOTHING:
        return []
    variants = _variants(instance, question)

    def show_progress(done: list[Outcome], seconds: float, key: str) -> None:
        st.progress(len(done) / len(variants), f"{len(done)} of {len(variants)} variants solved")

    key, small = (
        ("what if", instance.fingerprint, question),
        len(instance.jobs) <= solving.SMALL_JOBS,
    )
    return solving.shared_answer(key, partial(what_if.outcomes, variants), show_progress, small)


def _show_job(instance: Instance, job: int, now: Outcome, found: Sequence[Outcome]) -> None:
    by_length, machines = what_if.at_each_length(instance, job), len(instance.machines)
    allowed = zip(found, instance.arrays.allowed[job], strict=False)
    left, right = st.columns([2, 3], gap="medium")
    table = {
        "with the job on": instance.machines,
        "optimum": [str(outcome) if may else "may not run there" for outcome, may in allowed],
        "costs more": [outcome.above(now) for outcome in found[:machines]],
    }
    left.dataframe(table, hide_index=True, row_height=28)
    title = "the job's length at speed 1" if instance.speeds else "the job's length"
    if isinstance(instance.jobs[job].p, tuple):
        title = "the job's shortest time, with its others changed by as much"
    with right:
        if now.cost is None:
            st.markdown("No length of a job can make an infeasible instance feasible.")
        else:
            points = dict(zip(by_length, found[machines:], strict=True))
            widgets.chart(length_plot(points, what_if.length_of(instance, job), title), "length")


def _show_clique(now: Outcome, free: Outcome) -> None:
    with widgets.row(gap="large"):
        st.metric("Optimum with this clique apart", str(now), width="content")
        st.metric("If its jobs could share machines", str(free), width="content")
        if price := now.above(free):
            st.metric("Keeping it apart costs", price, width="content")


def show_answer(instance: Instance, question: str, best: Result, found: Sequence[Outcome]) -> None:
    kind, _, name = question.partition(":")
    now = Outcome(best.objective, best.lower_bound)
    if not all(outcome.proved for outcome in found):
        with widgets.row(vertical_alignment="center"):
            st.warning(
                f"A range stands where there was no proof within {what_if.SECONDS_EACH} s, or before Cancel."
            )
            solving.offer_another_try("what-if")
    if kind == "job":
        _show_job(instance, _job_named(instance, name), now, found)
    elif kind == "clique":
        _show_clique(now, found[0])
