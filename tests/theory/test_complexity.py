import pytest
from hypothesis import given

from cliquesched import Instance, generate
from cliquesched.figures.stories.complexity_map import PLACES
from cliquesched.gadgets.registry import REDUCTIONS
from cliquesched.instances.samples import samples
from cliquesched.theory.complexity import (
    ON_THE_MAP,
    PROBLEMS,
    by_our_results,
    home_of,
    polynomial_if_fixed,
)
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
            assert [
                PROBLEMS[general].misfit(instance) for general in problem.special_case_of
            ].count(None) == len(problem.special_case_of)


def test_every_class_is_drawn_and_its_sample_belongs_to_it():
    assert set(PLACES) == set(ON_THE_MAP)
    assert [
        name
        for name, problem in PROBLEMS.items()
        if problem.sample and problem.misfit(samples()[problem.sample])
    ] == []


@pytest.mark.parametrize(
    ("family", "home"),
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
def test_where_an_instance_sits(family, home):
    assert home_of(generate(family, seed=1)) == home


def test_no_class_is_called_easier_than_one_of_its_special_cases():
    def hardness(problem):
        return ("APX-hard" in problem.verdict) * 2 or ("NP-hard" in problem.verdict) * 1

    for problem in PROBLEMS.values():
        assert all(
            hardness(PROBLEMS[general]) >= hardness(problem) for general in problem.special_case_of
        )
    assert PROBLEMS["restricted-two-times"].status == "APX-hard"


def test_the_hardness_results_keep_their_provisos():
    assert "no polynomial-time approximation scheme" in PROBLEMS["close-times"].result
    assert "p3 may grow" in PROBLEMS["unrelated"].verdict
    assert "p3 may grow" in REDUCTIONS["apx-unrelated"].theorem


def test_fixing_a_number_is_said_and_not_assumed():
    assert polynomial_if_fixed(samples()["cliques-with-own-machines"])[0].startswith(
        "If b were fixed at 3,"
    )
    assert polynomial_if_fixed(generate("unrelated", machines=6)) == []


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
        in by_our_results(with_speeds(2, 1, 1.5))[0]
    )
    assert "Q3|cliques|ΣCj" in by_our_results(with_speeds(1, 2, 3))[0]
    assert "R2|cliques|ΣCj" in by_our_results(samples()["max-cut-triangle"])[0]
    assert "ϑ = 3 as parameters, its class is FPT" in by_our_results(generate("few-kinds"))[0]
    assert by_our_results(generate("unrelated", machines=6)) == []
