"""The algorithms that have a picture of their steps, and how it is drawn."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cliquesched.algorithms.convex_rounding import Fixed
from cliquesched.algorithms.paper import copies_flow, unit_flow
from cliquesched.algorithms.registry import ALGORITHMS, quoted_title
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.enumeration import configurations_story, size_dp_story
from cliquesched.figures.stories.flows import flow_story, two_speeds_story
from cliquesched.figures.stories.flows.two_cliques_story import two_cliques_story
from cliquesched.figures.stories.layers import layer_story
from cliquesched.figures.stories.programs import augmentation_story, ip_matrix
from cliquesched.figures.stories.rounding import rounding_story
from cliquesched.figures.stories.story import Choices, Draw, Story
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import NO_WEIGHTS
from cliquesched.theory import arguments
from cliquesched.theory.explanations import explanation


def _by_total_time(draw: Draw) -> Draw:
    """For a story about comparing costs. If all weights are 0, its run has compared them as if all were 1."""

    def drawn(run: Result, choices: Choices) -> Storyboard:
        instance = run.schedule.instance
        if instance.arrays.weight_unit:
            return draw(run, choices)
        as_counted = replace(instance, jobs=tuple(job._replace(weight=1) for job in instance.jobs))
        board = draw(replace(run, schedule=replace(run.schedule, instance=as_counted)), choices)
        board.legend = f"{NO_WEIGHTS} {board.legend}"
        board.frames = [
            replace(one, facts={**one.facts, "Weights": "counted as 1"}) for one in board.frames
        ]
        return board

    return drawn


def _explained(
    name: str, argument: Callable[[Result], str] = lambda run: ""
) -> Callable[[Result], str]:
    return lambda run: f"{explanation(name)}\n{argument(run)}"


def _flow(draw: Draw, why: Callable[[Result], str], arc_count: Callable[[Instance], int]) -> Story:
    return Story(draw, why, partial(flow_story.too_large_to_draw, arc_count), flow_story.flow_foci)


STORIES = {
    "layer-matching": Story(
        lambda run, _: layer_story.layer_story(run.schedule.instance, run.steps),
        _explained("layer-matching", arguments.round_robin),
        layer_story.too_large_to_draw,
    ),
    "unit-flow": _flow(
        partial(flow_story.flow_story, "Algorithm 2: one time"),
        _explained("unit-flow", partial(arguments.flow_time, "O(mn)", r"O(m^2n^3\log mn)")),
        unit_flow.arc_count,
    ),
    "two-cliques": _flow(
        _by_total_time(two_cliques_story),
        _explained("two-cliques", arguments.two_cliques_time),
        unit_flow.arc_count,
    ),
    "configurations": Story(
        _by_total_time(
            lambda run, _: configurations_story.configurations_story(
                run.schedule.instance, run.steps
            )
        ),
        _explained("configurations", arguments.configurations_time),
        configurations_story.too_large_to_draw,
    ),
    "size-dp": Story(
        _by_total_time(lambda run, _: size_dp_story.size_dp_story(run.schedule, run.steps)),
        _explained("size-dp", arguments.size_dp_time),
        size_dp_story.too_large_to_draw,
    ),
    "copies-flow": _flow(
        partial(flow_story.flow_story, "Algorithm 5: copies"),
        _explained("copies-flow", partial(arguments.flow_time, "O(mn^2)", r"O(m^2n^4\log mn)")),
        copies_flow.arc_count,
    ),
    "two-speeds": Story(
        _by_total_time(two_speeds_story.two_speeds_story),
        arguments.two_speeds_sum,
        two_speeds_story.too_large_to_draw,
    ),
    "nfold-augmentation": Story(
        _by_total_time(
            lambda run, _: augmentation_story.augmentation_story(run.schedule.instance, run.steps)
        ),
        _explained("nfold-augmentation"),
        augmentation_story.too_large_to_draw,
    ),
    "convex-rounding": Story(
        lambda run, _: rounding_story.rounding_story(run),
        arguments.rounding_chain,
        rounding_story.too_large_to_draw,
        has_ended=lambda run: (
            len(steps_of_kind(run.steps, Fixed)) == run.schedule.instance.arrays.b
        ),
    ),
}


def why_no_story(name: str, instance: Instance) -> str | None:
    """Why the algorithm's steps or matrix on this instance cannot be shown."""
    algorithm = ALGORITHMS[name]
    if not instance.jobs:
        return "The instance has no jobs."
    if objection := algorithm.objection(instance, quoted_title):
        return objection
    hall_set = None if algorithm.shows_infeasibility else find_hall_set(instance)
    if hall_set:
        return f"No schedule exists. {hall_set.explain(instance)}"
    return (ip_matrix if algorithm.program else STORIES[name]).too_large_to_draw(instance)
