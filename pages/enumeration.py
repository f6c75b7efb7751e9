from cliquesched.figures.stories.registry import Choices
from cliquesched.ui import page_frame, widgets
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, pick_method, recorded_run, show_explanation

METHODS = {
    "configurations": ("Algorithm 3: few cliques", "cliques-with-own-machines"),
    "size-dp": ("Algorithm 4: few machines and sizes", "two-sizes-few-machines"),
}

page_frame.open_page("enumeration", "When some numbers are small, trying everything that differs is polynomial.")
name, objection = pick_method(METHODS)
instance = page_frame.suitable_instance(objection, METHODS[name][1])
run = recorded_run(instance, name)
show_board(cached_story(name, run, Choices()), "enumeration")
show_explanation(name, run)
widgets.definitions("notation", "fpt")
