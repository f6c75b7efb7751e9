"""This module has the texts and tables that accompany an integer program's matrix and solution."""

import streamlit as st

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.formulation import Formulation, LpBound
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import listed
from cliquesched.theory.arguments import explain_fpt
from cliquesched.ui import widgets
from cliquesched.ui.result_summary import show_remarks


def describe_parameters(formulation: Formulation) -> str:
    """Return two lines of Markdown: the parameters of the instance, and the size of the program."""
    arrays = formulation.arrays
    kinds = Kinds(arrays)
    instance_line = (
        rf"$\small b={arrays.b},\ m={arrays.m},\ \vartheta={len(kinds)},\ "
        rf"\kappa={kinds.machine_kinds},\ p_{{\max}}={kinds.longest}$"
    )
    if isinstance(formulation, NFoldFormulation):
        nfold = formulation.nfold
        program_line = (
            rf"$\small n={nfold.n},\ r={nfold.r},\ s={nfold.s},\ t={nfold.t},\ "
            rf"\Delta={nfold.delta}$"
        )
    else:
        program_line = f"{len(formulation.kept):,} variables"
    return f"{instance_line}  \n{program_line}"


def describe_units(instance: Instance, formulation: Formulation) -> str:
    """Return the units of the program's integer times and weights, or "" if both units are 1."""
    arrays = formulation.arrays
    if arrays.time_unit == arrays.weight_unit == 1:
        return ""
    text = f"The program counts time in units of {format_number(arrays.time_unit)}"
    if arrays.weight_unit:
        text += f" and weight in units of {format_number(arrays.weight_unit)}."
    else:
        text += ". All weights are 0, and it counts each as 1."
    is_rounded = arrays is not instance.arrays
    if is_rounded:
        text += (
            " The instance's numbers are too long for a solver, "
            "so they are rounded down to these units."
        )
    return text


def show_why_fpt(program: StatedProgram, formulation: Formulation) -> None:
    """Explain why an n-fold program is fixed-parameter tractable. Draw nothing for any other."""
    if not isinstance(formulation, NFoldFormulation):
        return
    with st.expander("Why this is FPT"):
        st.markdown(explain_fpt(program, formulation))
        st.caption(
            "No such bound holds for a general solver, "
            "nor for augmentation once it widens its steps."
        )


def show_optimum(result: Result) -> None:
    """Draw the bound of the LP relaxation beside the best integer cost."""
    with widgets.row(gap="medium"):
        for lp_bound in steps_of_kind(result.steps, LpBound):
            # Adding 0 turns a solver's -0.0 into 0.0.
            st.metric("LP bound", f"{lp_bound.value + 0:.8g}", width="content")
        label = "Integer optimum" if result.status == "optimal" else "Best cost found"
        st.metric(label, format_number(result.schedule.cost), width="content")
    show_remarks(result)


def show_kinds(instance: Instance, kinds: Kinds) -> None:
    """Draw a table with the weight, the processing times and the jobs of each kind of job."""
    arrays = kinds.arrays
    rows = []
    for kind, (weight, times) in enumerate(zip(kinds.weights, kinds.times, strict=True)):
        time_texts = [
            "∞" if time is None else format_number(arrays.real_time(time)) for time in times
        ]
        jobs_with_kinds = zip(instance.jobs, kinds.of_job, strict=True)
        job_ids = [job.id for job, job_kind in jobs_with_kinds if job_kind == kind]
        rows.append(
            {
                "kind": str(kind + 1),
                "weight": format_number(weight * arrays.weight_unit),
                "times": ", ".join(time_texts),
                "jobs": listed(job_ids),
            }
        )
    widgets.show_table(rows)
