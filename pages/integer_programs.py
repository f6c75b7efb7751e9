from functools import partial

import streamlit as st

from cliquesched.algorithms.mip.export import model_file
from cliquesched.algorithms.mip.runner import SOLVER_NAMES
from cliquesched.figures.stories.programs import ip_matrix, ip_names
from cliquesched.teaching import page_methods
from cliquesched.teaching.explanations import explanation
from cliquesched.ui import address, augmentation_views, state, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.integer_programs import formulations, program_views
from cliquesched.ui.solving import finished_solve, show_result_line, solve_in_background, solved
from cliquesched.ui.storyboards import pick_method

METHODS = page_methods.METHODS["integer_programs"]


def exported(suffix: str) -> bytes:
    return model_file(formulation, ip_names.file_names(ip_names.labelled(instance, name, formulation)), suffix)


page_frame.open_page("integer_programs", "The paper's FPT results: programs in bricks, and how short steps solve one.")
with widgets.row(gap="medium"):
    too_fine = "The matrix of the start example is too fine to read." if state.nothing_chosen() else None
    name, objection = pick_method(METHODS, ip_matrix.smallest_program, too_fine)
    if name == augmentation_views.NAME:
        view = address.buttons("View", "run", {"steps": "Steps", "growth": "Growth with m"})
    else:
        view = address.buttons("View", "view", {"program": "Program", "solution": "Solution"})
        solver = address.buttons("Solver", "solver", SOLVER_NAMES)
if name == augmentation_views.NAME:
    if view == "growth":
        augmentation_views.show_growth()
    else:
        augmentation_views.show_steps(page_frame.suitable_instance(objection, METHODS[name].sample))
    widgets.definitions("fpt", "n-fold", "graver-step")
    st.stop()
instance = page_frame.suitable_instance(objection, METHODS[name].sample)
formulation = program_views.cached_program(instance, name)

# All that needs no solver is drawn before the solver is waited for.
known = finished_solve(instance, name, solver=solver, recording=True)
body = st.container()
with body:
    outcome = program_views.show_program(instance, name, formulation, known) if view == "program" else body
with widgets.row(vertical_alignment="center"):
    for suffix in (".lp", ".mps"):
        file_name = f"{widgets.file_stem(instance)}-{name}{suffix}"
        widgets.download(f"Download as {suffix[1:].upper()}", partial(exported, suffix), file_name)
    st.caption(formulations.units(instance, formulation), width="stretch")
program_views.show_why_fpt(name, formulation)
with st.expander("Where this differs from the printed text"):
    st.markdown(explanation("integer-programs"))
widgets.definitions("notation", "fpt", "n-fold", "graver-step")

with outcome:
    if view == "solution":
        result = solved(instance, name, solver=solver, recording=True)
        show_result_line(result)
        program_views.show_solution(name, formulation, result.schedule)
    elif known is None:
        solve_in_background(instance, name, solver)  # Then the matrix can mark the solution.
    else:
        program_views.show_optimum(known)
