"""The words and tables that go with an integer program."""

import streamlit as st

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.formulation import Formulation, LpBound
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper.job_kinds import Kinds
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import listed
from cliquesched.theory.arguments import why_fpt
from cliquesched.ui import widgets
from cliquesched.ui.solving import show_remarks


def parameters(formulation: Formulation) -> str:
    """This instance's and this matrix's parameters, as Markdown."""
    arrays, kinds = formulation.arrays, Kinds(formulation.arrays)
    instance = (
        rf"$\small b={arrays.b},\ m={arrays.m},\ \vartheta={len(kinds)},\ "
        rf"\kappa={kinds.machine_kinds},\ p_{{\max}}={kinds.longest}$"
    )
    if not isinstance(formulation, NFoldFormulation):
        return f"{instance}  \n{len(formulation.kept):,} variables"
    nfold = formulation.nfold
    return (
        f"{instance}  \n"
        + rf"$\small n={nfold.n},\ r={nfold.r},\ s={nfold.s},\ t={nfold.t},\ \Delta={nfold.delta}$"
    )


def units(instance: Instance, formulation: Formulation) -> str:
    """What the program's whole numbers count; blank if they are the instance's own."""
    arrays = formulation.arrays
    if arrays.time_unit == arrays.weight_unit == 1:
        return ""
    time, weight = shown(arrays.time_unit), shown(arrays.weight_unit)
    text = f"The program counts time in units of {time} and weight in units of {weight}."
    if not arrays.weight_unit:
        text = f"The program counts time in units of {time}. All weights are 0, and it counts each as 1."
    if arrays is not instance.arrays:
        text += " The instance's numbers are too long for a solver, so they are rounded down to these units."
    return text


def show_why_fpt(program: StatedProgram, formulation: Formulation) -> None:
    if isinstance(formulation, NFoldFormulation):
        with st.expander("Why this is FPT"):
            st.markdown(why_fpt(program, formulation))
            st.caption(
                "No such bound holds for a general solver, nor for augmentation once it widens its steps."
            )


def show_optimum(result: Result) -> None:
    with widgets.row(gap="medium"):
        for lp_bound in steps_of_kind(result.steps, LpBound):
            st.metric("LP bound", f"{lp_bound.value + 0:.8g}", width="content")
        label = "Integer optimum" if result.status == "optimal" else "Best cost found"
        st.metric(label, shown(result.schedule.cost), width="content")
    show_remarks(result)


def show_kinds(instance: Instance, kinds: Kinds) -> None:
    arrays, rows = kinds.arrays, []
    for kind, (weight, times) in enumerate(zip(kinds.weights, kinds.times, strict=True)):
        times_text = ", ".join(
            "∞" if time is None else shown(arrays.real_time(time)) for time in times
        )
        jobs = listed(
            job.id for job, own in zip(instance.jobs, kinds.of_job, strict=True) if own == kind
        )
        rows.append(
            {
                "kind": str(kind + 1),
                "weight": shown(weight * arrays.weight_unit),
                "times": times_text,
                "jobs": jobs,
            }
        )
    st.dataframe(rows, hide_index=True, row_height=28)
