"""Check that each story shows the run that it was given."""

from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given

from cliquesched import Instance, generate
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.drawing.shapes import Line, Pick, When
from cliquesched.figures.stories.enumeration.configurations_story import (
    MAX_CLIQUES,
    draw_configurations_story,
)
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
    run = solve_with_steps(instance, "copies-flow")
    assert rows_needed(run.steps[0].graph) > 100
    assert draw_flow_story("", run, Choices(focus)).height < 500


@pytest.mark.parametrize(("name", "family"), [("unit-flow", "unit"), ("copies-flow", "copies")])
def test_picking_a_job_highlights_its_whole_route_and_its_bar(name, family):
    instance = generate(family, jobs=12, machines=4)
    result = solve_with_steps(instance, name)
    shapes = draw_flow_story("", result, Choices()).shapes_at()
    for job, row in zip(result.schedule.job, result.schedule, strict=True):
        tagged = [shape for shape in shapes.values() if Pick("job", job) in shape.tags]
        arcs = [
            shape
            for shape in tagged
            if isinstance(shape, Line) and When("residual", False) in shape.when
        ]
        assert len(arcs) == (6 if name == "unit-flow" else 5)
        bar = shapes[f"gantt:job:{job}"]
        assert Pick("job", job) in bar.tags
        assert f"on {row.machine}," in bar.tip


@given(solvable(FITTING["configurations"]))
def test_the_story_of_algorithm_3_ends_in_the_optimum(data):
    instance = Instance.from_dict(data)
    assume(instance.arrays.b <= MAX_CLIQUES)
    result = solve_with_steps(instance, "configurations")
    board = draw_configurations_story(instance, result.steps)
    assert oracle.exact(board.frames[-1].facts["Best"]) == result.objective


def test_the_story_of_algorithm_1_keeps_the_cost_and_ends_in_the_schedule():
    instance = generate(jobs=40, machines=5, seed=3)
    result = solve_with_steps(instance, "layer-matching")
    board = draw_layer_story(instance, result.steps)
    assert {frame.facts["Cost"] for frame in board.frames} == {str(result.objective)}
    assert board.frames[0].facts["Jobs in a clash"] != "0"
    assert board.frames[-1].facts["Jobs in a clash"] == "0"
    shapes = board.shapes_at()
    for job, row in zip(result.schedule.job, result.schedule, strict=True):
        tip = shapes[f"gantt:job:{job}"].tip
        assert tip.endswith(f"on {row.machine}, {row.start} to {row.end}")


def test_the_probability_of_a_clash_agrees_with_enumeration():
    shares = np.array([[0.5, 0.5, 0], [0.25, 0.25, 0.5], [0.25, 0.25, 0.5]])
    clashes = [draw for draw in product(range(3), repeat=3) if len(set(draw)) < 3]
    expected = sum(shares[range(3), draw].prod() for draw in clashes)
    assert clash_probability(shares) == expected == 0.75
