"""This module asks and answers the "what if" questions of the Workbench page.

A question is a text of the form `job:ID` or `clique:NAME`. It uses names rather than indices so
that it survives edits. It is answered by solving *variants* of the instance:

- For a job, there is one variant for each machine, in which the job must run there. After those
  come the variants in which the job has other processing times.
- For a clique, there is one variant, in which its jobs may share machines.
"""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from cliquesched.figures.charts.length_plot import plot_optimum_by_processing_time
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result
from cliquesched.ui import background, solving, widgets
from cliquesched.ui.option_widgets import show_option
from cliquesched.views.options import Choice
from cliquesched.workbench import what_if
from cliquesched.workbench.edits import without_clique
from cliquesched.workbench.what_if import Outcome

NO_QUESTION = "none"


def ask_for_question(instance: Instance) -> str:
    """Draw the list of questions, and return the chosen one or NO_QUESTION."""
    labels = {NO_QUESTION: "What if… choose a job or clique"}
    labels |= {f"job:{job.id}": f"What if: job {job.id}" for job in instance.jobs}
    labels |= {f"clique:{name}": f"What if: clique {name}" for name in instance.named_cliques}
    return show_option(Choice("what", "What if", "", labels, width=300, look="compact"))


def _job_index(instance: Instance, job_id: str) -> int:
    return [job.id for job in instance.jobs].index(job_id)


def _build_variants(instance: Instance, question: str) -> list[Instance]:
    kind, _, name = question.partition(":")
    if kind == "clique":
        return [without_clique(instance, name)]
    job = _job_index(instance, name)
    return [
        *what_if.vary_machine(instance, job),
        *what_if.vary_processing_time(instance, job).values(),
    ]


def solve_variants(instance: Instance, question: str) -> list[Outcome]:
    """Return the outcome of each variant for the question, and show progress while waiting."""
    if question == NO_QUESTION:
        return []
    variants = _build_variants(instance, question)

    def show_progress(done: list[Outcome], seconds: float, chart_key: str) -> None:
        st.progress(len(done) / len(variants), f"{len(done)} of {len(variants)} variants solved")

    return background.get_or_compute(
        ("what if", instance.fingerprint, question),
        partial(what_if.solve_variants, variants),
        show_progress,
        is_small=len(instance.jobs) <= solving.MAX_SMALL_JOBS,
    )


def _show_machine_table(
    instance: Instance, job: int, current: Outcome, outcomes: Sequence[Outcome]
) -> None:
    """Draw the optimum with the job on each machine.

    `solve_variants` has one entry for each machine.
    """
    optima = [
        str(outcome) if is_allowed else "may not run there"
        for outcome, is_allowed in zip(outcomes, instance.arrays.allowed[job], strict=True)
    ]
    widgets.show_table(
        {
            "with the job on": instance.machines,
            "optimum": optima,
            "costs more": [outcome.above(current) for outcome in outcomes],
        }
    )


def _show_time_chart(instance: Instance, job: int, outcomes: Sequence[Outcome]) -> None:
    """Plot the optimum against the job's processing time."""
    if isinstance(instance.jobs[job].p, tuple):
        axis_title = "the job's shortest time, with its others changed by as much"
    elif instance.speeds:
        axis_title = "the job's length at speed 1"
    else:
        axis_title = "the job's length"
    outcome_by_time = dict(zip(what_if.vary_processing_time(instance, job), outcomes, strict=True))
    figure = plot_optimum_by_processing_time(
        outcome_by_time, what_if.get_processing_time(instance, job), axis_title
    )
    widgets.show_chart(figure, "length")


def _show_job_answer(
    instance: Instance, job: int, current: Outcome, outcomes: Sequence[Outcome]
) -> None:
    machine_count = len(instance.machines)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _show_machine_table(instance, job, current, outcomes[:machine_count])
    with right:
        if current.cost is None:
            st.markdown("No length of a job can make an infeasible instance feasible.")
        else:
            _show_time_chart(instance, job, outcomes[machine_count:])


def _show_clique_answer(current: Outcome, relaxed: Outcome) -> None:
    with widgets.row(gap="large"):
        st.metric("Optimum with this clique apart", str(current), width="content")
        st.metric("If its jobs could share machines", str(relaxed), width="content")
        if price := current.above(relaxed):
            st.metric("Keeping it apart costs", price, width="content")


def show_answer(
    instance: Instance, question: str, result: Result, outcomes: Sequence[Outcome]
) -> None:
    """Compare the `solve_variants` from `solve_variants` with `result`, which is the instance's
    own.
    """
    if not all(outcome.proved for outcome in outcomes):
        background.show_retry_warning(
            f"A range stands where there was no proof within {what_if.SECONDS_PER_VARIANT} s, "
            "or before Cancel.",
            "what-if",
        )
    kind, _, name = question.partition(":")
    current = Outcome(result.objective, result.lower_bound)
    if kind == "job":
        _show_job_answer(instance, _job_index(instance, name), current, outcomes)
    elif kind == "clique":
        _show_clique_answer(current, outcomes[0])
