from cliquesched.figures.stories.registry import Choices
from cliquesched.teaching import page_methods
from cliquesched.ui import widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, pick_method, recorded_run, show_explanation

METHODS = page_methods.METHODS["enumeration"]

page_frame.open_page("enumeration", "When some numbers are small, trying everything that differs is polynomial.")
name, objection = pick_method(METHODS)
instance = page_frame.suitable_instance(objection, METHODS[name].sample)
run = recorded_run(instance, name)
show_board(cached_story(name, run, Choices()), "enumeration")
show_explanation(name, run)
widgets.definitions("notation", "fpt")
