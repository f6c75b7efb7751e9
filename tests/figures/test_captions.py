"""Check that captions say the truth, also if all weights are equal but not 1."""

import re
from fractions import Fraction

import pytest

from cliquesched import Instance, load, solve, steps
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.drawing.typesetting import to_plain_text
from cliquesched.experiments.growth import GrowthPoint
from cliquesched.figures.charts.growth_plot import plot_growth
from cliquesched.instances.samples import samples
from cliquesched.model.wording import ZERO_WEIGHTS_NOTICE
from cliquesched.ui.integer_programs import formulations
from tests.conftest import CASES
from tests.drawn import PROGRAMS, WITH_PICTURES, stated_program, storyboard_of

SAMPLE_OF = {name: ALGORITHMS[name].showing.sample for name in WITH_PICTURES}
WITH_STEPS = [name for name in WITH_PICTURES if name not in PROGRAMS]
SMALLER = r"(?P<smaller>\d+(?:\.\d+)?)"
LARGER = r"(?P<larger>\d+(?:\.\d+)?)"
# Each of these phrases claims that one number is less than another.
BEATS = rf"costs {SMALLER}, which beats {LARGER}"
FALLS = rf"falls from {LARGER} to {SMALLER}"
IS_ABOVE = rf"costs {LARGER}: above {SMALLER}"


def with_weight(instance, weight):
    data = instance.to_dict()
    return Instance.from_dict(data | {"jobs": [job | {"weight": weight} for job in data["jobs"]]})


def spoken_text(board):
    """Return all captions, and the feedback on every answer to a multiple-choice question."""
    lines = []
    for frame in board.frames:
        lines.append(to_plain_text(frame.caption))
        outcomes = getattr(frame.question, "outcomes", {})
        lines.extend(outcome.reason for outcome in outcomes.values())
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("configurations", BEATS),
        ("convex-rounding", FALLS),
        ("nfold-augmentation", FALLS),
        ("size-dp", IS_ABOVE),
    ],
)
def test_the_stories_make_the_comparisons_that_are_checked(name, pattern):
    assert re.search(pattern, spoken_text(storyboard_of(samples()[SAMPLE_OF[name]], name)))


@pytest.mark.parametrize("weight", [0, 2])
@pytest.mark.parametrize("name", WITH_STEPS)
def test_comparisons_hold_and_the_cost_is_the_real_one_or_says_that_it_is_not(name, weight):
    instance = with_weight(samples()[SAMPLE_OF[name]], weight)
    board = storyboard_of(instance, name)
    text = spoken_text(board)
    for pattern in (BEATS, FALLS, IS_ABOVE):
        for match in re.finditer(pattern, text):
            assert Fraction(match["smaller"]) < Fraction(match["larger"]), match[0]
    if ZERO_WEIGHTS_NOTICE in board.legend:
        assert weight == 0
        assert all(frame.facts["Weights"] == "counted as 1" for frame in board.frames)
        instance = with_weight(instance, 1)
    assert re.search(rf"\b{solve(instance, name).objective}\b", text)
    assert "0 − 0" not in text
    assert "ℓ × the time," not in text


def test_without_weights_all_arcs_cost_0_and_a_program_says_what_it_counts():
    instance = load(CASES / "app/zero-weights.json")
    for name in ("unit-flow", "copies-flow"):
        network = storyboard_of(instance, name).shared_by_questions
        assert {cost for *_, cost in network.arcs} == {"0"}
    assert "counts each as 1" in formulations.describe_units(
        instance, stated_program(instance, "position-ip")
    )


def test_the_rounding_story_keeps_the_first_shares_apart_from_the_later_ones():
    board = storyboard_of(samples()["urgent-jobs"], "convex-rounding")
    assert {frame.facts["F(x*)"] for frame in board.frames} == {"100.62"}
    assert [board.frames[index].facts["F now"] for index in (0, -1)] == ["100.62", "96"]
    assert to_plain_text(board.frames[-2].caption).startswith(
        "F has fallen to the cost 96, from F(x*) = 100.62 at the first"
    )


def test_a_lone_job_and_a_clique_of_the_same_name_are_told_apart():
    player = steps(load(CASES / "app/predict-same-name.json"), "layer-matching")
    assert "{A} in layer" in " ".join(player.captions)
    jobs = [{"id": "x", "clique": "A", "p": 1}, {"id": "A", "p": 1}, {"id": "{A}", "p": 1}]
    assert Instance.from_dict({"machines": 1, "jobs": jobs}).clique_names == ("A", "{{A}}", "{A}")


def test_the_growth_plot_labels_the_end_of_each_curve_with_powers_of_ten():
    points = [
        GrowthPoint(3, 816, 5, 1, 0.02, True),
        GrowthPoint(200, 45 * 10**21, 428, 9, 0.7981, True),
    ]
    labels = [curve.text for curve in plot_growth(points).data]
    assert labels == [("", "4.5×10<sup>22</sup>"), ("", "428"), ("", "0.798")]
