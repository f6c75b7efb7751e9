from cliquesched.figures.stories.registry import Choices, why_no_story
from cliquesched.teaching.page_methods import METHODS
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, recorded_run, show_explanation

NAME = "layer-matching"

current = page_frame.open_page(
    "layer_matching", r"Algorithm 1 for $P\,|\,\text{cliques}\,|\sum C_j$: on identical machines, cliques cost nothing."
)
instance = page_frame.suitable_instance(why_no_story(NAME, current), METHODS["layer_matching"][NAME].sample)
run = recorded_run(instance, NAME)
show_board(cached_story(NAME, run, Choices()), "layers")
show_explanation(NAME, run)
widgets.definitions("notation")
