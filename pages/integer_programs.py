"""This page shows the integer programs: their matrices, their solutions, and augmentation.

Everything that needs no solver is drawn first. A container is reserved for the solver's outcome,
and it is filled at the end of the run.
"""

from functools import partial
from typing import Any

import streamlit as st

from cliquesched.algorithms.algorithm import StatedProgram
from cliquesched.algorithms.mip.export import export_model
from cliquesched.algorithms.mip.formulation import Formulation
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper import nfold_configurations
from cliquesched.algorithms.paper.job_kinds import KindsFormulation
from cliquesched.algorithms.registry import ALGORITHMS, get_program
from cliquesched.algorithms.solve import Request
from cliquesched.experiments.growth import MACHINES
from cliquesched.figures.stories.programs import ip_names
from cliquesched.model.instance import Instance
from cliquesched.theory.explanations import explanation
from cliquesched.ui import background, solving, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.integer_programs import formulations
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.result_summary import show_result_line
from cliquesched.ui.solve.around_charts import show_cost_table
from cliquesched.ui.story_page import show_steps
from cliquesched.views import integer_programs as view


def show_augmentation(link: PageLink, algorithm_name: str) -> None:
    """Draw the augmentation algorithm's steps, or how its work grows with the instance."""
    if link.get(view.RUN) == "growth":
        link.show(view.picture(link), "growth")
        if len(view.growth(link)) < len(MACHINES):
            background.show_retry_button("growth")
        st.markdown(explanation("growth"))
    else:
        instance = view.shown_instance(link)
        show_steps(link, algorithm_name, instance)
        # Augmentation has no program of its own. It solves the program of configurations.
        program_name = nfold_configurations.ALGORITHM.name
        formulations.show_why_fpt(get_program(program_name), view.stated(instance, program_name))
    widgets.show_definitions("fpt", "n-fold", "graver-step")


def show_statement_and_matrix(
    link: PageLink, program: StatedProgram, formulation: Formulation
) -> Any:
    """Draw the program beside its matrix, and return an empty container under the program."""
    left, right = st.columns([1, 2], gap="medium")
    with left:
        st.markdown(explanation(f"program-of-{program.statement}"))
        st.caption(explanation(f"letters-of-{program.statement}"))
        st.markdown(formulations.describe_parameters(formulation))
    matrix_container = right.container()
    link.controls = right.container()
    outcome_container = left.container()
    with matrix_container:
        link.show(view.picture(link), "matrix")
    return outcome_container


def export_program(
    instance: Instance, program: StatedProgram, formulation: Formulation, suffix: str
) -> bytes:
    """Return the program as an LP or MPS file, with names taken from the instance."""
    labels = ip_names.label_matrix(instance, program, formulation)
    return export_model(formulation, ip_names.variable_names_for_export(labels), suffix)


def show_downloads(instance: Instance, algorithm_name: str, formulation: Formulation) -> None:
    with widgets.row(vertical_alignment="center"):
        for label, suffix in (("Download as LP", ".lp"), ("Download as MPS", ".mps")):
            widgets.download_button(
                label,
                partial(export_program, instance, get_program(algorithm_name), formulation, suffix),
                f"{widgets.file_stem(instance)}-{algorithm_name}{suffix}",
            )
        st.caption(formulations.describe_units(instance, formulation), width="stretch")


def show_solution(link: PageLink, request: Request, formulation: Formulation) -> None:
    """Wait for the solver, and draw its solution."""
    result = link.solved(request)
    show_result_line(result)
    link.controls = widgets.row()
    link.show(view.picture(link), "bricks")
    if isinstance(formulation, KindsFormulation):
        formulations.show_kinds(request.instance, formulation.kinds)
    elif not isinstance(formulation, NFoldFormulation):
        show_cost_table(link, result.schedule)


def show_program(link: PageLink, algorithm_name: str) -> None:
    """Draw the chosen view of the integer program that this algorithm hands to a solver."""
    is_solution_view = link.get(view.VIEW) == "solution"
    request = view.request(link)
    program = get_program(algorithm_name)
    formulation = view.stated(request.instance, algorithm_name)

    outcome_container = st.container()
    known_result = link.solve_if_quick(request)
    if not is_solution_view:
        with outcome_container:
            outcome_container = show_statement_and_matrix(link, program, formulation)
    show_downloads(request.instance, algorithm_name, formulation)
    formulations.show_why_fpt(program, formulation)
    with st.expander("Where this differs from the printed text"):
        st.markdown(explanation("integer-programs"))
    widgets.show_definitions("notation", "fpt", "n-fold", "graver-step")

    with outcome_container:
        if is_solution_view:
            show_solution(link, request, formulation)
        elif known_result is None:
            # When the solver ends, the page runs again, and the matrix marks the solution.
            solving.solve_in_background(request)
        else:
            formulations.show_optimum(known_result)


def main() -> None:
    page_frame.open_page(
        "integer_programs",
        "The paper's FPT results: programs in bricks, and how short steps solve one.",
    )
    link = PageLink(widgets.row(gap="medium"))
    algorithm_name = view.method(link)
    if ALGORITHMS[algorithm_name].program:
        show_program(link, algorithm_name)
    else:
        show_augmentation(link, algorithm_name)


main()
