from functools import partial

import streamlit as st

from cliquesched.algorithms.mip.export import model_file
from cliquesched.algorithms.mip.linear_form import NFoldFormulation
from cliquesched.algorithms.paper import nfold_configurations
from cliquesched.algorithms.paper.job_kinds import KindsFormulation
from cliquesched.algorithms.registry import ALGORITHMS, program_of
from cliquesched.experiments.growth import MACHINES
from cliquesched.figures.stories.programs import ip_names
from cliquesched.theory.explanations import explanation
from cliquesched.ui import solving, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.integer_programs import formulations
from cliquesched.ui.page_link import PageLink
from cliquesched.ui.solve.around_charts import show_cost_table
from cliquesched.ui.story_page import show_steps
from cliquesched.views import integer_programs as view


def exported(suffix: str) -> bytes:
    return model_file(
        formulation, ip_names.file_names(ip_names.labelled(instance, program, formulation)), suffix
    )


def show_augmentation() -> None:
    if link.get(view.RUN) == "growth":
        link.show(view.picture(link), "growth")
        if len(view.growth(link)) < len(MACHINES):
            solving.offer_another_try("growth")
        st.markdown(explanation("growth"))
    else:
        show_steps(link, name, view.shown_instance(link))
        solved = nfold_configurations.ALGORITHM.name
        formulations.show_why_fpt(
            program_of(solved), view.stated(view.shown_instance(link), solved)
        )
    widgets.definitions("fpt", "n-fold", "graver-step")


page_frame.open_page(
    "integer_programs",
    "The paper's FPT results: programs in bricks, and how short steps solve one.",
)
link = PageLink(widgets.row(gap="medium"))
name = view.method(link)
if not ALGORITHMS[name].program:
    show_augmentation()
    st.stop()
shows_solution, request = link.get(view.VIEW) == "solution", view.request(link)
instance, program = request.instance, program_of(name)
formulation = view.stated(instance, name)

# All that needs no solver is drawn before the solver is waited for.
outcome, known = st.container(), link.solved_if_known(request)
if not shows_solution:
    left, right = outcome.columns([1, 2], gap="medium")
    left.markdown(explanation(f"program-of-{program.statement}"))
    left.caption(explanation(f"letters-of-{program.statement}"))
    left.markdown(formulations.parameters(formulation))
    outcome, matrix, link.controls = left.container(), right.container(), right.container()
    with matrix:
        link.show(view.picture(link), "matrix")
with widgets.row(vertical_alignment="center"):
    for suffix in (".lp", ".mps"):
        file_name = f"{widgets.file_stem(instance)}-{name}{suffix}"
        widgets.download(f"Download as {suffix[1:].upper()}", partial(exported, suffix), file_name)
    st.caption(formulations.units(instance, formulation), width="stretch")
formulations.show_why_fpt(program, formulation)
st.expander("Where this differs from the printed text").markdown(explanation("integer-programs"))
widgets.definitions("notation", "fpt", "n-fold", "graver-step")

with outcome:
    if shows_solution:
        solving.show_result_line(result := link.solved(request))
        link.controls = widgets.row()
        link.show(view.picture(link), "bricks")
        if isinstance(formulation, KindsFormulation):
            formulations.show_kinds(instance, formulation.kinds)
        elif not isinstance(formulation, NFoldFormulation):
            show_cost_table(link, result.schedule)
    elif known is None:
        solving.solve_in_background(request)  # Then the matrix can mark the solution.
    else:
        formulations.show_optimum(known)
