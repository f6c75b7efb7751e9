"""The table of the algorithms whose steps can be shown, with the story of each.

The keys of `STORIES` are the names in `algorithms/registry.py`. An algorithm that hands an
integer program to a solver has no entry: its matrix is shown instead (`programs/ip_matrix.py`).
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from cliquesched.algorithms.convex_rounding import Fixed
from cliquesched.algorithms.paper import copies_flow, unit_flow
from cliquesched.algorithms.registry import ALGORITHMS, quoted_title
from cliquesched.drawing.storyboard import Storyboard
from cliquesched.figures.stories.enumeration import configurations_story, size_dp_story
from cliquesched.figures.stories.flows import flow_story, two_speeds_story
from cliquesched.figures.stories.flows.two_cliques_story import draw_two_cliques_story
from cliquesched.figures.stories.layers import layer_story
from cliquesched.figures.stories.programs import augmentation_story, ip_matrix
from cliquesched.figures.stories.rounding import rounding_story
from cliquesched.figures.stories.story import Choices, Draw, Story
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.instance import Instance
from cliquesched.model.result import Result, steps_of_kind
from cliquesched.model.wording import ZERO_WEIGHTS_NOTICE
from cliquesched.theory import arguments
from cliquesched.theory.explanations import explanation

Explain = Callable[[Result], str]


def _count_zero_weights_as_one(draw: Draw) -> Draw:
    """Wrap a story whose captions compare costs, so that it also works if all weights are 0.

    Every schedule of such an instance costs 0, and the algorithms compare schedules as if all
    weights were 1. The wrapped story shows those costs, and says so in its legend and its facts.
    """

    def draw_with_weights(run: Result, choices: Choices) -> Storyboard:
        instance = run.schedule.instance
        if instance.arrays.weight_unit:
            return draw(run, choices)
        jobs = tuple(job._replace(weight=1) for job in instance.jobs)
        schedule = replace(run.schedule, instance=replace(instance, jobs=jobs))
        board = draw(replace(run, schedule=schedule), choices)
        board.legend = f"{ZERO_WEIGHTS_NOTICE} {board.legend}"
        board.frames = [
            replace(frame, facts={**frame.facts, "Weights": "counted as 1"})
            for frame in board.frames
        ]
        return board

    return draw_with_weights


def _explain(name: str, argument: Explain = lambda run: "") -> Explain:
    """Return a function that gives the general explanation `name`, then `argument` for a run."""
    return lambda run: f"{explanation(name)}\n{argument(run)}"


def _make_flow_story(draw: Draw, why: Explain, arc_count: Callable[[Instance], int]) -> Story:
    """Return the story of a flow algorithm whose network has `arc_count(instance)` arcs."""
    too_large_to_draw = partial(flow_story.too_large_to_draw, arc_count)
    return Story(draw, why, too_large_to_draw, flow_story.flow_foci)


def _draw_layer_matching(run: Result, choices: Choices) -> Storyboard:
    return layer_story.draw_layer_story(run.schedule.instance, run.steps)


def _draw_configurations(run: Result, choices: Choices) -> Storyboard:
    return configurations_story.draw_configurations_story(run.schedule.instance, run.steps)


def _draw_size_dp(run: Result, choices: Choices) -> Storyboard:
    return size_dp_story.draw_size_dp_story(run.schedule, run.steps)


def _draw_augmentation(run: Result, choices: Choices) -> Storyboard:
    return augmentation_story.draw_augmentation_story(run.schedule.instance, run.steps)


def _draw_rounding(run: Result, choices: Choices) -> Storyboard:
    return rounding_story.draw_rounding_story(run)


def _has_fixed_every_clique(run: Result) -> bool:
    """Return whether convex rounding is complete. Its status does not tell, as it approximates."""
    return len(steps_of_kind(run.steps, Fixed)) == run.schedule.instance.arrays.b


STORIES = {
    "layer-matching": Story(
        _draw_layer_matching,
        _explain("layer-matching", arguments.explain_round_robin),
        layer_story.too_large_to_draw,
    ),
    "unit-flow": _make_flow_story(
        partial(flow_story.draw_flow_story, "Algorithm 2: one time"),
        _explain("unit-flow", partial(arguments.explain_flow_time, "O(mn)", r"O(m^2n^3\log mn)")),
        unit_flow.arc_count,
    ),
    "two-cliques": _make_flow_story(
        _count_zero_weights_as_one(draw_two_cliques_story),
        _explain("two-cliques", arguments.explain_two_cliques_time),
        unit_flow.arc_count,
    ),
    "configurations": Story(
        _count_zero_weights_as_one(_draw_configurations),
        _explain("configurations", arguments.explain_configurations_time),
        configurations_story.too_large_to_draw,
    ),
    "size-dp": Story(
        _count_zero_weights_as_one(_draw_size_dp),
        _explain("size-dp", arguments.explain_size_dp_time),
        size_dp_story.too_large_to_draw,
    ),
    "copies-flow": _make_flow_story(
        partial(flow_story.draw_flow_story, "Algorithm 5: copies"),
        _explain(
            "copies-flow", partial(arguments.explain_flow_time, "O(mn^2)", r"O(m^2n^4\log mn)")
        ),
        copies_flow.arc_count,
    ),
    "two-speeds": Story(
        _count_zero_weights_as_one(two_speeds_story.draw_two_speeds_story),
        arguments.explain_two_speeds,
        two_speeds_story.too_large_to_draw,
    ),
    "nfold-augmentation": Story(
        _count_zero_weights_as_one(_draw_augmentation),
        _explain("nfold-augmentation"),
        augmentation_story.too_large_to_draw,
    ),
    "convex-rounding": Story(
        _draw_rounding,
        arguments.explain_convex_rounding,
        rounding_story.too_large_to_draw,
        has_ended=_has_fixed_every_clique,
    ),
}


def why_no_story(name: str, instance: Instance) -> str | None:
    """Return why an algorithm's steps or matrix cannot be shown on `instance`, or None."""
    algorithm = ALGORITHMS[name]
    if not instance.jobs:
        return "The instance has no jobs."
    if objection := algorithm.objection(instance, quoted_title):
        return objection
    if not algorithm.shows_infeasibility:
        hall_set = find_hall_set(instance)
        if hall_set:
            return f"No schedule exists. {hall_set.explain(instance)}"
    if algorithm.program:
        return ip_matrix.too_large_to_draw(instance)
    return STORIES[name].too_large_to_draw(instance)
