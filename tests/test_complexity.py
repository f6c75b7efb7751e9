import pytest
from hypothesis import given

from cliquesched import Instance, generate
from cliquesched.figures.complexity_map import PLACES
from cliquesched.teaching.complexity import PROBLEMS, home_of
from cliquesched.teaching.samples import samples
from tests.strategies import ANYTHING, FITTING


@given(ANYTHING | FITTING["two-cliques"] | FITTING["unit-flow"] | FITTING["copies-flow"])
def test_every_arrow_is_an_inclusion(data):
    instance = Instance.from_dict(data)
    for problem in PROBLEMS.values():
        if not problem.misfit(instance):
            assert [PROBLEMS[general].misfit(instance) for general in problem.special_case_of].count(None) == len(
                problem.special_case_of
            )


def test_every_class_is_drawn_and_its_sample_belongs_to_it():
    assert set(PLACES) == set(PROBLEMS)
    assert [
        name for name, problem in PROBLEMS.items() if problem.sample and problem.misfit(samples()[problem.sample])
    ] == []


@pytest.mark.parametrize(
    ("family", "home"),
    [
        ("identical", "identical"),
        ("unit", "unit"),
        ("two-cliques", "two-cliques"),
        ("copies", "copies"),
        ("uniform", "uniform"),
        ("clique-restricted", "few-cliques"),
        ("few-times", "few-sizes"),
        ("unrelated", "unrelated"),
        ("few-kinds", "weighted-by-clique"),
    ],
)
def test_where_an_instance_sits(family, home):
    assert home_of(generate(family, seed=1)) == home
