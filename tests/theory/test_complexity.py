"""The complexity map is consistent, and places instances in the right classes."""

import pytest
from hypothesis import given

from cliquesched import Instance, generate
from cliquesched.figures.stories.complexity_map import PLACES
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.samples import samples
from cliquesched.theory.complexity import (
    describe_our_results,
    describe_polynomial_cases,
    find_narrowest_class,
)
from cliquesched.theory.problem_classes import ON_THE_MAP, PROBLEMS
from tests.strategies import ANYTHING, FITTING


@given(
    ANYTHING
    | FITTING["two-cliques"]
    | FITTING["unit-flow"]
    | FITTING["copies-flow"]
    | FITTING["two-speeds"]
)
def test_every_arrow_is_an_inclusion(data):
    instance = Instance.from_dict(data)
    for problem in PROBLEMS.values():
        if not problem.misfit(instance):
            for general in problem.special_case_of:
                assert PROBLEMS[general].misfit(instance) is None


def test_every_class_is_drawn_and_its_sample_belongs_to_it():
    assert set(PLACES) == set(ON_THE_MAP)
    for name, problem in PROBLEMS.items():
        if problem.sample:
            assert problem.misfit(samples()[problem.sample]) is None, name


@pytest.mark.parametrize(
    ("family", "narrowest"),
    [
        ("identical", "identical"),
        ("unit", "unit"),
        ("two-cliques", "two-cliques"),
        ("copies", "copies"),
        ("uniform", "uniform"),
        ("two-speeds", "two-uniform"),
        ("clique-restricted", "clique-restricted"),
        ("few-times", "unrelated"),
        ("unrelated", "unrelated"),
        ("few-kinds", "weighted-by-clique"),
    ],
)
def test_each_family_lies_in_its_narrowest_class(family, narrowest):
    assert find_narrowest_class(generate(family, seed=1)) == narrowest


def rank_hardness(problem):
    if "APX-hard" in problem.verdict:
        return 2
    return 1 if "NP-hard" in problem.verdict else 0


def test_no_class_is_called_easier_than_one_of_its_special_cases():
    for problem in PROBLEMS.values():
        for general in problem.special_case_of:
            assert rank_hardness(PROBLEMS[general]) >= rank_hardness(problem)
    assert PROBLEMS["restricted-two-times"].status == "APX-hard"


def test_the_hardness_results_keep_their_provisos():
    assert "no polynomial-time approximation scheme" in PROBLEMS["close-times"].result
    assert "p3 may grow" in PROBLEMS["unrelated"].verdict
    assert "p3 may grow" in REDUCTIONS["apx-unrelated"].theorem


def test_fixing_a_number_is_said_and_not_assumed():
    assert describe_polynomial_cases(samples()["cliques-with-own-machines"])[0].startswith(
        "If b were fixed at 3,"
    )
    assert describe_polynomial_cases(generate("unrelated", machines=6)) == []


def test_our_results_are_kept_apart_from_the_papers():
    assert {name for name, problem in ON_THE_MAP.items() if "ours" in problem.verdict} == {
        name for name, problem in ON_THE_MAP.items() if problem.is_ours
    }
    assert PROBLEMS["uniform"].verdict == "paper: open · ours: NP-hard"
    assert PROBLEMS["two-uniform"].status == "polynomial"


def test_our_results_place_an_instance():
    def with_speeds(*speeds):
        return Instance.from_dict(generate(machines=3).to_dict() | {"speeds": speeds})

    assert (
        "Q3|cliques, speeds 2, 3, 4|ΣCj, which is NP-hard (ours"
        in describe_our_results(with_speeds(2, 1, 1.5))[0]
    )
    assert "Q3|cliques|ΣCj" in describe_our_results(with_speeds(1, 2, 3))[0]
    assert "R2|cliques|ΣCj" in describe_our_results(samples()["max-cut-triangle"])[0]
    assert "ϑ = 3 as parameters, its class is FPT" in describe_our_results(generate("few-kinds"))[0]
    assert describe_our_results(generate("unrelated", machines=6)) == []
