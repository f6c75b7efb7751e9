"""The views of `nfold-augmentation` on the Integer programs page."""

import streamlit as st

from cliquesched.figures.charts.growth_plot import growth_plot
from cliquesched.figures.stories.registry import Choices
from cliquesched.model.instance import Instance
from cliquesched.teaching.explanations import explanation
from cliquesched.teaching.growth import MACHINES, GrowthPoint, measure_growth
from cliquesched.ui import solving, widgets
from cliquesched.ui.integer_programs import program_views
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, recorded_run, show_explanation

NAME, PROGRAM = "nfold-augmentation", "nfold-configurations"


def show_steps(instance: Instance) -> None:
    run = recorded_run(instance, NAME)
    show_board(cached_story(NAME, run, Choices()), "augmentation")
    show_explanation(NAME, run)
    program_views.show_why_fpt(PROGRAM, program_views.cached_program(instance, PROGRAM))


def show_growth() -> None:
    def show_progress(done: list[GrowthPoint], seconds: float, key: str) -> None:
        st.progress(len(done) / len(MACHINES), f"{len(done)} of {len(MACHINES)} instances")
        widgets.chart(growth_plot(done), key)

    points = solving.shared_answer("growth", measure_growth, show_progress, small=True)
    widgets.chart(growth_plot(points), "growth")
    if len(points) < len(MACHINES):
        solving.offer_another_try("growth")
    st.markdown(explanation("growth"))
