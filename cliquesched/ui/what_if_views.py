"""The Workbench page's answers to "what if"."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from cliquesched.figures.charts.length_plot import length_plot
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.teaching.workbench import what_if
from cliquesched.teaching.workbench.edits import without_clique
from cliquesched.teaching.workbench.what_if import Outcome
from cliquesched.ui import address, solving, widgets

NOTHING = "none"


def chosen_question(instance: Instance) -> str:
    """By name, so that the question outlives edits."""
    labels = {NOTHING: "What if… choose a job or clique"}
    labels |= {f"job:{job.id}": f"What if: job {job.id}" for job in instance.jobs}
    labels |= {f"clique:{name}": f"What if: clique {name}" for name in instance.named_cliques}
    look = {"format_func": labels.get, "width": 300, "label_visibility": "collapsed"}
    return address.choice("What if", "what", list(labels), None, None, None, **look)


def _outcomes(instance: Instance, question: str, variants: Sequence[Instance]) -> list[Outcome]:
    def show_progress(done: list[Outcome], seconds: float, key: str) -> None:
        st.progress(len(done) / len(variants), f"{len(done)} of {len(variants)} variants solved")

    key, small = ("what if", instance.fingerprint, question), len(instance.jobs) <= solving.SMALL_JOBS
    found = solving.shared_answer(key, partial(what_if.outcomes, variants), show_progress, small)
    if not all(outcome.proved for outcome in found):
        with widgets.row(vertical_alignment="center"):
            st.warning(
                f"Some variants had no proof within {what_if.SECONDS_EACH} s or were cancelled: they show a range."
            )
            solving.offer_another_try("what-if")
    return found


def _show_job(instance: Instance, question: str, job: int, now: Outcome) -> None:
    by_length, machines = what_if.at_each_length(instance, job), len(instance.machines)
    found = _outcomes(instance, question, [*what_if.on_each_machine(instance, job), *by_length.values()])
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


def _show_clique(instance: Instance, question: str, clique: str, now: Outcome) -> None:
    (free,) = _outcomes(instance, question, [without_clique(instance, clique)])
    with widgets.row(gap="large"):
        st.metric("Optimum with this clique apart", str(now), width="content")
        st.metric("If its jobs could share machines", str(free), width="content")
        if price := now.above(free):
            st.metric("Keeping it apart costs", price, width="content")


def show_answer(instance: Instance, question: str, best: Result) -> None:
    kind, _, name = question.partition(":")
    now = Outcome(best.objective, best.lower_bound)
    if kind == "job":
        _show_job(instance, question, [job.id for job in instance.jobs].index(name), now)
    elif kind == "clique":
        _show_clique(instance, question, name, now)
