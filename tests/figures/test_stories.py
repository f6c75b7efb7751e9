"""A story shows the run that it was given."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given

from cliquesched import Instance, generate
from cliquesched.algorithms.solve import recorded
from cliquesched.drawing.shapes import Line, Pick, When
from cliquesched.figures.stories.enumeration.configurations_story import draw_configurations_story
from cliquesched.figures.stories.flows.flow_layout import rows_needed
from cliquesched.figures.stories.flows.flow_story import draw_flow_story
from cliquesched.figures.stories.layers.layer_story import draw_layer_story
from cliquesched.figures.stories.rounding.independent_draws import clash_probability
from cliquesched.figures.stories.story import Choices, Focus
from tests import oracle
from tests.strategies import FITTING, solvable


@pytest.mark.parametrize("focus", [Focus("machine", 0), Focus("clique", 0)])
def test_focus_keeps_a_hundred_jobs_drawable(focus):
    instance = generate("copies", jobs=100, machines=10)
    run = recorded(instance, "copies-flow")
    assert rows_needed(run.steps[0].graph) > 100
    assert draw_flow_story("", run, Choices(focus)).height < 500


@pytest.mark.parametrize(("name", "family"), [("unit-flow", "unit"), ("copies-flow", "copies")])
def test_a_job_lights_its_whole_path_and_its_bar(name, family):
    instance = generate(family, jobs=12, machines=4)
    result = recorded(instance, name)
    shapes = draw_flow_story("", result, Choices()).shapes_at()
    for job, row in zip(result.schedule.job, result.schedule, strict=True):
        lit = [shape for shape in shapes.values() if Pick("job", job) in shape.tags]
        arcs = [
            shape
            for shape in lit
            if isinstance(shape, Line) and When("residual", False) in shape.when
        ]
        assert len(arcs) == (6 if name == "unit-flow" else 5)
        assert f"on {row.machine}," in shapes[f"gantt:job:{job}"].tip


@given(solvable(FITTING["configurations"]))
def test_the_story_of_algorithm_3_ends_in_the_optimum(data):
    instance = Instance.from_dict(data)
    result = recorded(instance, "configurations")
    if instance.arrays.b <= 4:
        assert (
            oracle.exact(
                dict(draw_configurations_story(instance, result.steps).frames[-1].facts)["Best"]
            )
            == result.objective
        )


def test_the_story_keeps_the_cost_and_ends_in_the_answer():
    instance = generate(jobs=40, machines=5, seed=3)
    result = recorded(instance, "layer-matching")
    board = draw_layer_story(instance, result.steps)
    facts = [dict(frame.facts) for frame in board.frames]
    assert {fact["Cost"] for fact in facts} == {str(result.objective)}
    assert facts[0]["Jobs in a clash"] != "0" == facts[-1]["Jobs in a clash"]
    shapes = board.shapes_at()
    for index, row in zip(result.schedule.job, result.schedule, strict=True):
        assert shapes[f"gantt:job:{index}"].tip.endswith(
            f"on {row.machine}, {row.start} to {row.end}"
        )


def test_the_chance_of_a_clash():
    shares, by_count = (
        np.array([[0.5, 0.5, 0], [0.25, 0.25, 0.5], [0.25, 0.25, 0.5]]),
        defaultdict(float),
    )
    for draw in product(range(3), repeat=3):
        by_count[len(set(draw))] += shares[range(3), draw].prod()
    assert clash_probability(shares) == pytest.approx(1 - by_count[3]) == 0.75
