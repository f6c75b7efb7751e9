import streamlit as st

from cliquesched.figures.stories.registry import Choices, why_no_story
from cliquesched.model.wording import OWN_RESULT
from cliquesched.teaching.page_methods import METHODS
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, recorded_run, show_explanation

NAME = "convex-rounding"

current = page_frame.open_page("approximation", "Beyond the paper: every variant within 3/2 of its optimum.")
st.caption(OWN_RESULT)
instance = page_frame.suitable_instance(why_no_story(NAME, current), METHODS["approximation"][NAME].sample)
run = recorded_run(instance, NAME)
show_board(cached_story(NAME, run, Choices()), "rounding")
show_explanation(NAME, run)
widgets.definitions("notation", "apx")
