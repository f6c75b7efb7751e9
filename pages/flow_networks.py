from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.drawing.shapes import Pick
from cliquesched.figures.stories.registry import STORIES, Choices
from cliquesched.model.result import steps_of_kind
from cliquesched.teaching import page_methods
from cliquesched.ui import address, widgets
from cliquesched.ui.frame import page_frame
from cliquesched.ui.player_component import show_board
from cliquesched.ui.storyboards import cached_story, pick_method, recorded_run, show_explanation

METHODS = page_methods.METHODS["flow_networks"]


def take_guess(pick: Pick) -> None:
    if pick.kind == "guess":
        address.preset("flow_networks", "n1", str(pick.item))


def chosen_guess(guessed: Guessed) -> int:
    labels = {str(guess): f"Guess n₁ = {guess}" for guess in range(len(guessed.costs))}
    labels[str(guessed.best)] += " (best)"
    return int(address.compact_choice("Guess", "n1", labels, instance, 190, default=str(guessed.best)))


page_frame.open_page("flow_networks", "One unit of flow is one job, and one unit arc keeps each clique apart.")
options = widgets.row()
with options:
    name, objection = pick_method(METHODS)
instance = page_frame.suitable_instance(objection, METHODS[name].sample)
run = recorded_run(instance, name)
with options:
    focus = address.focus(STORIES[name].foci(instance), instance, width=210)
    guess = chosen_guess(steps_of_kind(run.steps, Guessed)[0]) if name == "two-cliques" else None
show_board(cached_story(name, run, Choices(focus, guess)), "flow", on_pick=take_guess)
show_explanation(name, run)
widgets.definitions("notation")
