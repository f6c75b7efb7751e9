"""Which algorithms have a picture of their steps, and how it is drawn. Pages and `steps` read this."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cliquesched.algorithms.algorithm import Condition
from cliquesched.algorithms.convex_rounding import Fixed
from cliquesched.algorithms.paper.two_cliques import Guessed
from cliquesched.algorithms.programs import stated_program
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.enumeration import configurations_story, size_dp_story
from cliquesched.figures.stories.flows import flow_story
from cliquesched.figures.stories.flows.two_cliques_story import two_cliques_story
from cliquesched.figures.stories.focus import WHOLE, Focus
from cliquesched.figures.stories.layers import layer_story
from cliquesched.figures.stories.programs import augmentation_story, ip_matrix
from cliquesched.figures.stories.programs.ip_names import brick_titles
from cliquesched.figures.stories.rounding import rounding_story
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import NO_WEIGHTS


class Choices(NamedTuple):
    """What a user may choose about a picture."""

    focus: Focus | None = None
    # Of `two-cliques`; None for the best.
    guess: int | None = None


class Story(NamedTuple):
    too_large_to_draw: Condition
    # From a recorded run.
    draw: Callable[[Result, Choices], Storyboard]
    # The parts that can be drawn, with their titles. The first is the usual one.
    foci: Callable[[Instance], dict[str, str]] = lambda instance: {WHOLE: "All"}


def _by_total_time(draw: Callable[[Result, Choices], Storyboard]) -> Callable[[Result, Choices], Storyboard]:
    """For a story about comparing costs. If all weights are 0, its run has compared them as if all were 1."""

    def drawn(run: Result, choices: Choices) -> Storyboard:
        instance = run.schedule.instance
        if instance.arrays.weight_unit:
            return draw(run, choices)
        as_counted = replace(instance, jobs=tuple(job._replace(weight=1) for job in instance.jobs))
        board = draw(replace(run, schedule=replace(run.schedule, instance=as_counted)), choices)
        board.legend = f"{NO_WEIGHTS} {board.legend}"
        board.frames = [replace(one, facts={**one.facts, "Weights": "counted as 1"}) for one in board.frames]
        return board

    return drawn


def _layers(run: Result, choices: Choices) -> Storyboard:
    return layer_story.layer_story(run.schedule.instance, run.steps)


def _flow(title: str, run: Result, choices: Choices) -> Storyboard:
    return flow_story.flow_story(run.schedule.instance, title, run.steps, choices.focus)


@_by_total_time
def _two_cliques(run: Result, choices: Choices) -> Storyboard:
    guess = steps_of_kind(run.steps, Guessed)[0].best if choices.guess is None else choices.guess
    return two_cliques_story(run.schedule.instance, run.steps, guess, choices.focus)


@_by_total_time
def _configurations(run: Result, choices: Choices) -> Storyboard:
    return configurations_story.configurations_story(run.schedule.instance, run.steps)


@_by_total_time
def _size_dp(run: Result, choices: Choices) -> Storyboard:
    return size_dp_story.size_dp_story(run.schedule, run.steps)


@_by_total_time
def _augmentation(run: Result, choices: Choices) -> Storyboard:
    return augmentation_story.augmentation_story(run.schedule.instance, run.steps)


def _rounding(run: Result, choices: Choices) -> Storyboard:
    return rounding_story.rounding_story(run)


def _program(algorithm: str, run: Result, choices: Choices) -> Storyboard:
    instance, brick = run.schedule.instance, choices.focus.number if choices.focus else None
    return ip_matrix.program_story(instance, algorithm, partial(stated_program, instance), run.schedule, brick)


def _bricks(algorithm: str, instance: Instance) -> dict[str, str]:
    titles = [] if algorithm == "position-ip" else brick_titles(instance, algorithm)
    return {WHOLE: "All bricks"} | {str(Focus("brick", number)): title for number, title in enumerate(titles)}


def _flow_story(algorithm: str, draw: Callable[[Result, Choices], Storyboard]) -> Story:
    return Story(partial(flow_story.too_large_to_draw, algorithm), draw, flow_story.flow_foci)


STORIES = {
    "layer-matching": Story(layer_story.too_large_to_draw, _layers),
    "unit-flow": _flow_story("unit-flow", partial(_flow, "Algorithm 2: one time")),
    "two-cliques": _flow_story("two-cliques", _two_cliques),
    "configurations": Story(configurations_story.too_large_to_draw, _configurations),
    "size-dp": Story(size_dp_story.too_large_to_draw, _size_dp),
    "copies-flow": _flow_story("copies-flow", partial(_flow, "Algorithm 5: copies")),
    **{
        name: Story(ip_matrix.too_large_to_draw, partial(_program, name), partial(_bricks, name))
        for name in ("nfold-configurations", "nfold-by-clique", "nfold-by-machine", "position-ip")
    },
    "nfold-augmentation": Story(augmentation_story.too_large_to_draw, _augmentation),
    "convex-rounding": Story(rounding_story.too_large_to_draw, _rounding),
}


def why_no_story(name: str, instance: Instance) -> str | None:
    """Why the algorithm's steps on this instance cannot be shown."""
    algorithm = ALGORITHMS[name]
    if not instance.jobs:
        return "The instance has no jobs."
    if objection := algorithm.objection(instance):
        return objection
    hall_set = None if algorithm.shows_infeasibility else find_hall_set(instance)
    if hall_set:
        return f"No schedule exists. {hall_set.explain(instance)}"
    return STORIES[name].too_large_to_draw(instance)


def has_all_steps(run: Result) -> bool:
    """Whether a recorded run came to its end, which an approximation does without a proof."""
    if run.algorithm == "convex-rounding":
        return len(steps_of_kind(run.steps, Fixed)) == run.schedule.instance.arrays.b
    return run.status != "feasible" and bool(run.steps)
