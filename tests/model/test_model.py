import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, classify, generate, solve
from cliquesched.instances.generators import FAMILIES
from cliquesched.instances.samples import samples
from cliquesched.model.checker import check_schedule
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.numbers import exact_text, shown
from cliquesched.model.schedule import Schedule
from tests import oracle
from tests.strategies import ANYTHING

TWO_SERVICES = {
    "machines": ["m1", "m2", "m3"],
    "jobs": [
        {"id": "web-1", "clique": "web", "p": 4},
        {"id": "web-2", "clique": "web", "p": [3, None, 5], "weight": 2},
        {"id": "db-1", "clique": "db", "p": 2.5, "machines": ["m1", "m3"]},
        {"id": "backup", "p": 7},
    ],
    "clique_machines": {"db": ["m1", "m2", "m3"]},
}


def jobs(*times, machines=2, clique="a", **more):
    return {"machines": machines, "jobs": [{"p": p, "clique": clique} for p in times], **more}


def test_the_result_format():
    result = solve(Instance.from_dict(TWO_SERVICES), "brute-force").to_dict()
    assert result.pop("seconds") >= 0
    assert set(result.pop("schedule")[0]) == {"job", "machine", "start", "end"}
    expected = {"status": "optimal", "objective": 22, "lower_bound": 22, "algorithm": "brute-force"}
    assert result == expected | {"problem": "R|cliques|ΣwjCj"}
    assert type(result["objective"]) is int


def test_decimals_are_exact():
    assert solve(Instance.from_dict(jobs(0.1, 0.2))).objective == Fraction(3, 10)
    assert (
        solve(Instance.from_dict(jobs(1, machines=1, speeds=[3]))).to_dict()["objective_exact"]
        == "1/3"
    )
    assert [exact_text(Fraction(1, 8)), shown(Fraction(1, 3)), shown(Fraction(1, 10**9))] == [
        "0.125",
        "≈0.3333",
        "≈0.000000001000",
    ]


def test_a_job_of_length_zero_takes_its_cliques_place():
    assert solve(Instance.from_dict(jobs(0, 0, 0))).status == "infeasible"


@pytest.mark.parametrize(
    ("data", "notation"),
    [
        (jobs([3, 3], [4, 4]), "P|cliques|ΣCj"),
        (jobs(3, 4, clique=" "), "P||ΣCj"),
        (jobs(3, 4, speeds=[2, 2]), "P|cliques|ΣCj"),
        (jobs([3, 6], [4, 8]), "Q|cliques|ΣCj"),
        (jobs([3, 6], [0, 0]), "Q|cliques|ΣCj"),
        (jobs([3, 6], [0, 1]), "R|cliques|ΣCj"),
        (jobs([3, 6], [4, 9]), "R|cliques|ΣCj"),
        (jobs([3, 3, None], [4, 4, None], machines=3), "P|cliques, M(k)|ΣCj"),
        (jobs([3, 3, None], [4, None, 4], machines=3), "P|cliques, M(j)|ΣCj"),
        (jobs([1, 2, None], [None, 1, 2], [1, None, 4], machines=3), "Q|cliques, M(j)|ΣCj"),
        (jobs([1, 2, None], [None, 1, 2], [1, None, 5], machines=3), "R|cliques|ΣCj"),
        ({"machines": 1, "jobs": [{"p": 1, "weight": 2}, {"p": 2, "weight": 2}]}, "P||ΣCj"),
    ],
)
def test_classification_goes_by_values(data, notation):
    assert classify(Instance.from_dict(data)).notation == notation


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"machines": 1, "jobs": [{"p": 1, "wieght": 2}]}, 'Did you mean "weight"'),
        ({"machines": 1, "job": []}, 'Did you mean "jobs"'),
        (jobs(1, version=2), "version 2, which is newer"),
        (jobs(-1), "job 1, p: -1 is negative"),
        (jobs(float("nan")), '"nan" is not a number'),
        (jobs([1, float("inf")]), 'p on "m2": "inf" is not a finite number'),
        (jobs(True), "a number is needed, not true"),
        (jobs(None), "processing time is missing"),
        (jobs([1]), "1 time for 2 machines"),
        (jobs(1, speeds=[1, 0]), 'speed of machine "m2": a speed must be above 0'),
        (jobs(1, machines=0), "at least one machine"),
        (jobs(1, machines=["a", "a"]), '"a" is used twice'),
        (jobs(1, clique_machines={"a": ["m3"]}), 'there is no machine "m3"'),
        (jobs(1, clique_machines={"b": ["m1"]}), "no job is in this clique"),
        (
            {"machines": 1, "jobs": [{"id": "x", "p": 1}, {"id": "x", "p": 1}]},
            '"x" is already used at job 1',
        ),
        ([], "An instance is an object"),
    ],
)
def test_bad_data_is_named(data, words):
    with pytest.raises(InstanceError, match=re.escape(words)):
        Instance.from_dict(data)


def test_made_up_names_avoid_given_ones():
    instance = Instance.from_dict({"machines": 1, "jobs": [{"id": "j2", "p": 1}, {"p": 1}]})
    assert [job.id for job in instance.jobs] == ["j2", "j2'"]


@given(ANYTHING)
def test_a_hall_set_exists_exactly_when_no_schedule_does(data):
    hall_set = find_hall_set(Instance.from_dict(data))
    assert (hall_set is None) == (oracle.optimum(data) is not None)
    if hall_set:
        stuck = [data["jobs"][job] for job in hall_set.jobs]
        usable = {
            i
            for job in stuck
            for i in range(data["machines"])
            if oracle.time_on(data, job, i) is not None
        }
        assert usable == set(hall_set.machines)
        assert len(usable) < len(stuck)
        assert len({job["clique"] for job in stuck}) == 1


def test_the_reason_names_clique_jobs_and_machines():
    reason = solve(samples()["infeasible"]).reason
    assert all(words in reason for words in ('"db"', "db-1, db-2 and db-3", "(m1 and m2)"))


@given(ANYTHING)
def test_dropping_cliques_keeps_times_and_restrictions(data):
    instance = Instance.from_dict(data)
    free = instance.without_cliques().arrays
    assert not free.has_conflicts
    assert np.array_equal(free.allowed, instance.arrays.allowed)
    assert np.array_equal(free.times, instance.arrays.times)


def test_the_checker_finds_each_kind_of_fault():
    instance = Instance.from_dict(TWO_SERVICES)
    good = Schedule.from_assignment(instance, np.array([1, 0, 2, 1]))
    assert check_schedule(good).valid
    faulty = {
        "of clique web share machine m1": Schedule.from_assignment(
            instance, np.array([0, 0, 2, 1])
        ),
        "db-1 may not run on m2": Schedule.from_assignment(instance, np.array([2, 0, 1, 1])),
        "db-1 is not scheduled": Schedule.from_sequence(instance, good.job[:-1], good.machine[:-1]),
        "backup is scheduled 2 times": Schedule.from_sequence(
            instance, np.array([3, 3]), np.array([0, 1])
        ),
        "where it takes 3": replace(good, end=good.end - 1),
        "web-1 and backup overlap": replace(good, start=good.start * 0, end=good.end - good.start),
        "before time 0": replace(good, start=good.start - 1, end=good.end - 1),
    }
    for words, schedule in faulty.items():
        assert any(words in violation for violation in check_schedule(schedule).violations), words


@pytest.mark.parametrize("family", FAMILIES)
def test_generators_are_seeded_feasible_and_in_their_class(family):
    instance = generate(family, machines=5, seed=1)
    assert instance == generate(family, machines=5, seed=1)
    assert instance.jobs != generate(family, machines=5, seed=2).jobs
    assert all(find_hall_set(generate(family, seed=seed)) is None for seed in range(20))
    problem, promised = classify(instance), FAMILIES[family].problem
    assert problem.machines == ("P" if family == "unit" else promised[0])
    assert problem.weighted == ("ΣwjCj" in promised)
    assert problem.machines != "P" or family == "unit" or problem.notation == promised


def test_a_seed_gives_the_same_instance_in_every_release():
    assert [job.p for job in generate(jobs=6, seed=7).jobs] == [2, 11, 1, 9, 2, 2]


def test_samples_teach_what_they_are_named_for():
    def price(name):
        return solve(samples()[name]).objective / solve(samples()[name].without_cliques()).objective

    assert price("cliques-cost-nothing") == 1
    assert price("cliques-cost-a-lot") > 2
    assert all(sample.name and sample.description for sample in samples().values())


@given(st.fractions(-(10**30), 10**30, max_denominator=10**40))
@example(Fraction(10**17, 3))
@example(Fraction(1, 3 * 10**400))
def test_every_digit_that_is_shown_is_right(value):
    text = shown(value)
    last_place = Fraction(1, 10 ** len(text.partition(".")[2]))
    error = abs(Fraction(text.lstrip("≈")) - value)
    assert error <= min(last_place / 2, abs(value) / 1000) if text.startswith("≈") else error == 0
    assert shown(Fraction(10**17, 3)) == "≈33333333333333333.333"
