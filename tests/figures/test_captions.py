"""What captions say is true, also where all weights are equal but not 1."""

import re
from fractions import Fraction

import pytest

from cliquesched import Instance, load, solve, steps
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.drawing.typesetting import plain
from cliquesched.experiments.growth import GrowthPoint
from cliquesched.figures.charts.growth_plot import plot_growth
from cliquesched.instances.samples import samples
from cliquesched.model.wording import NO_WEIGHTS
from cliquesched.ui.integer_programs import formulations
from tests.conftest import CASES
from tests.drawn import WITH_PICTURES, stated_program, storyboard_of

SAMPLE_OF = {name: ALGORITHMS[name].showing.sample for name in WITH_PICTURES}
STEPPED = [
    name
    for name in SAMPLE_OF
    if name == "nfold-augmentation" or not name.startswith(("nfold", "position"))
]
NUMBER = r"(\d+(?:\.\d+)?)"
# Each says that its first number is less than its second.
COMPARISONS = [
    rf"costs {NUMBER}, which beats {NUMBER}",
    rf"falls from (?P<larger>\d+(?:\.\d+)?) to {NUMBER}",
    rf"costs (?P<larger>\d+(?:\.\d+)?): above {NUMBER}",
]


def with_weight(instance, weight):
    data = instance.to_dict()
    return Instance.from_dict(data | {"jobs": [job | {"weight": weight} for job in data["jobs"]]})


def sentences(board):
    for frame in board.frames:
        yield plain(frame.caption)
        yield from (outcome.reason for outcome in getattr(frame.question, "outcomes", {}).values())


@pytest.mark.parametrize("weight", [0, 2])
@pytest.mark.parametrize("name", STEPPED)
def test_comparisons_hold_and_the_cost_is_the_real_one_or_says_that_it_is_not(name, weight):
    instance = with_weight(samples()[SAMPLE_OF[name]], weight)
    board = storyboard_of(instance, name)
    text = "\n".join(sentences(board))
    for found in (found for pattern in COMPARISONS for found in re.finditer(pattern, text)):
        less, more = map(Fraction, found.groups()[:: -1 if found.groupdict() else 1])
        assert less < more, found[0]
    if NO_WEIGHTS in board.legend:
        assert weight == 0
        assert all(frame.facts["Weights"] == "counted as 1" for frame in board.frames)
        instance = with_weight(instance, 1)
    assert re.search(rf"\b{solve(instance, name).objective}\b", text)
    assert "0 − 0" not in text
    assert "ℓ × the time," not in text


def test_without_weights_no_path_is_dearer_and_a_program_says_what_it_counts():
    instance = load(CASES / "app/zero-weights.json")
    for name in ("unit-flow", "copies-flow"):
        assert {cost for *_, cost in storyboard_of(instance, name).shared_by_questions.arcs} == {
            "0"
        }
    assert "counts each as 1" in formulations.describe_units(
        instance, stated_program(instance, "position-ip")
    )


def test_the_rounding_story_keeps_the_first_shares_apart_from_the_later_ones():
    board = storyboard_of(samples()["urgent-jobs"], "convex-rounding")
    assert {frame.facts["F(x*)"] for frame in board.frames} == {"100.62"}
    assert [board.frames[at].facts["F now"] for at in (0, -1)] == ["100.62", "96"]
    assert plain(board.frames[-2].caption).startswith(
        "F has fallen to the cost 96, from F(x*) = 100.62 at the first"
    )


def test_a_lone_job_and_a_clique_of_one_name_are_told_apart():
    assert "{A} in layer" in " ".join(
        steps(load(CASES / "app/predict-same-name.json"), "layer-matching").captions
    )
    jobs = [{"id": "x", "clique": "A", "p": 1}, {"id": "A", "p": 1}, {"id": "{A}", "p": 1}]
    assert Instance.from_dict({"machines": 1, "jobs": jobs}).clique_names == ("A", "{{A}}", "{A}")


def test_the_growth_plot_labels_the_end_of_each_curve_with_powers_of_ten():
    points = [
        GrowthPoint(3, 816, 5, 1, 0.02, True),
        GrowthPoint(200, 45 * 10**21, 428, 9, 0.7981, True),
    ]
    labels = [curve.text for curve in plot_growth(points).data]
    assert labels == [("", "4.5×10<sup>22</sup>"), ("", "428"), ("", "0.798")]
