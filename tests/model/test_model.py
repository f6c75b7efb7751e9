"""These tests cover instances, their validation and classification, and the checker."""

import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, classify, generate, solve
from cliquesched.instances.families import FAMILIES
from cliquesched.instances.samples import samples
from cliquesched.model.checker import check_schedule
from cliquesched.model.feasibility import find_hall_set
from cliquesched.model.numbers import exact_text, format_number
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


def make_data(*times, machines=2, clique="a", **other_keys):
    """Return an instance in the JSON format whose jobs have these times and form one clique."""
    jobs = [{"p": time, "clique": clique} for time in times]
    return {"machines": machines, "jobs": jobs, **other_keys}


def test_the_result_format():
    result = solve(Instance.from_dict(TWO_SERVICES), "brute-force").to_dict()
    assert result.pop("seconds") >= 0
    assert set(result.pop("schedule")[0]) == {"job", "machine", "start", "end"}
    expected = {"status": "optimal", "objective": 22, "lower_bound": 22, "algorithm": "brute-force"}
    assert result == expected | {"problem": "R|cliques|ΣwjCj"}
    assert type(result["objective"]) is int


def test_decimals_are_exact():
    assert solve(Instance.from_dict(make_data(0.1, 0.2))).objective == Fraction(3, 10)
    result = solve(Instance.from_dict(make_data(1, machines=1, speeds=[3])))
    assert result.to_dict()["objective_exact"] == "1/3"
    assert exact_text(Fraction(1, 8)) == "0.125"
    assert format_number(Fraction(1, 3)) == "≈0.3333"
    assert format_number(Fraction(1, 10**9)) == "≈0.000000001000"
    assert format_number(Fraction(10**17, 3)) == "≈33333333333333333.333"


def test_jobs_that_take_no_time_still_conflict():
    assert solve(Instance.from_dict(make_data(0, 0, 0))).status == "infeasible"


@pytest.mark.parametrize(
    ("data", "notation"),
    [
        (make_data([3, 3], [4, 4]), "P|cliques|ΣCj"),
        (make_data(3, 4, clique=" "), "P||ΣCj"),
        (make_data(3, 4, speeds=[2, 2]), "P|cliques|ΣCj"),
        (make_data([3, 6], [4, 8]), "Q|cliques|ΣCj"),
        (make_data([3, 6], [0, 0]), "Q|cliques|ΣCj"),
        (make_data([3, 6], [0, 1]), "R|cliques|ΣCj"),
        (make_data([3, 6], [4, 9]), "R|cliques|ΣCj"),
        (make_data([3, 3, None], [4, 4, None], machines=3), "P|cliques, M(k)|ΣCj"),
        (make_data([3, 3, None], [4, None, 4], machines=3), "P|cliques, M(j)|ΣCj"),
        (make_data([1, 2, None], [None, 1, 2], [1, None, 4], machines=3), "Q|cliques, M(j)|ΣCj"),
        (make_data([1, 2, None], [None, 1, 2], [1, None, 5], machines=3), "R|cliques|ΣCj"),
        ({"machines": 1, "jobs": [{"p": 1, "weight": 2}, {"p": 2, "weight": 2}]}, "P||ΣCj"),
    ],
)
def test_classification_goes_by_values(data, notation):
    assert classify(Instance.from_dict(data)).notation == notation


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"machines": 1, "jobs": [{"p": 1, "wieght": 2}]}, 'Did you mean "weight"'),
        ({"machines": 1, "job": []}, 'Did you mean "jobs"'),
        (make_data(1, version=2), "version 2, which is newer"),
        (make_data(-1), "job 1, p: -1 is negative"),
        (make_data(float("nan")), '"nan" is not a number'),
        (make_data([1, float("inf")]), 'p on "m2": "inf" is not a finite number'),
        (make_data(True), "a number is needed, not true"),
        (make_data(None), "processing time is missing"),
        (make_data([1]), "1 time for 2 machines"),
        (make_data(1, speeds=[1, 0]), 'speed of machine "m2": a speed must be above 0'),
        (make_data(1, machines=0), "at least one machine"),
        (make_data(1, machines=["a", "a"]), '"a" is used twice'),
        (make_data(1, clique_machines={"a": ["m3"]}), 'there is no machine "m3"'),
        (make_data(1, clique_machines={"b": ["m1"]}), "no job is in this clique"),
        (
            {"machines": 1, "jobs": [{"id": "x", "p": 1}, {"id": "x", "p": 1}]},
            '"x" is already used at job 1',
        ),
        ([], "An instance is an object"),
    ],
)
def test_bad_data_is_refused_with_its_location(data, message):
    with pytest.raises(InstanceError, match=re.escape(message)):
        Instance.from_dict(data)


def test_default_job_names_avoid_given_ones():
    instance = Instance.from_dict({"machines": 1, "jobs": [{"id": "j2", "p": 1}, {"p": 1}]})
    assert [job.id for job in instance.jobs] == ["j2", "j2'"]


@given(ANYTHING)
def test_a_hall_set_exists_exactly_when_no_schedule_does(data):
    hall_set = find_hall_set(Instance.from_dict(data))
    assert (hall_set is None) == (oracle.optimum(data) is not None)
    if hall_set:
        jobs = [data["jobs"][job] for job in hall_set.jobs]
        usable_machines = {
            machine
            for machine in range(data["machines"])
            if any(oracle.time_on(data, job, machine) is not None for job in jobs)
        }
        assert usable_machines == set(hall_set.machines)
        assert len(usable_machines) < len(jobs)
        assert len({job["clique"] for job in jobs}) == 1


def test_the_reason_names_clique_jobs_and_machines():
    reason = solve(samples()["infeasible"]).reason
    assert all(message in reason for message in ('"db"', "db-1, db-2 and db-3", "(m1 and m2)"))


@given(ANYTHING)
def test_dropping_cliques_keeps_times_and_restrictions(data):
    instance = Instance.from_dict(data)
    relaxed = instance.without_cliques().arrays
    assert not relaxed.has_conflicts
    assert np.array_equal(relaxed.allowed, instance.arrays.allowed)
    assert np.array_equal(relaxed.times, instance.arrays.times)


def test_the_checker_finds_each_kind_of_violation():
    instance = Instance.from_dict(TWO_SERVICES)

    def assign(*machines):
        return Schedule.from_assignment(instance, np.array(machines))

    valid = assign(1, 0, 2, 1)
    assert check_schedule(valid).valid
    incomplete = Schedule.from_sequence(instance, valid.job[:-1], valid.machine[:-1])
    repeated = Schedule.from_sequence(instance, np.array([3, 3]), np.array([0, 1]))
    all_starting_at_0 = replace(valid, start=valid.start * 0, end=valid.end - valid.start)
    unsorted = Schedule.from_sequence(instance, valid.job[::-1], valid.machine[::-1])
    invalid_schedules = {
        "of clique web share machine m1": assign(0, 0, 2, 1),
        "db-1 may not run on m2": assign(2, 0, 1, 1),
        "db-1 is not scheduled": incomplete,
        "backup is scheduled 2 times": repeated,
        "where it takes 3": replace(valid, end=valid.end - 1),
        "web-1 and backup overlap": all_starting_at_0,
        "before time 0": replace(valid, start=valid.start - 1, end=valid.end - 1),
        "not grouped by machine": unsorted,
    }
    for message, schedule in invalid_schedules.items():
        assert message in " ".join(check_schedule(schedule).violations)


@pytest.mark.parametrize("family", FAMILIES)
def test_generators_are_seeded_feasible_and_in_their_class(family):
    instance = generate(family, machines=5, seed=1)
    assert instance == generate(family, machines=5, seed=1)
    assert instance.jobs != generate(family, machines=5, seed=2).jobs
    assert all(find_hall_set(generate(family, seed=seed)) is None for seed in range(20))
    problem = classify(instance)
    promised = FAMILIES[family].problem
    assert problem.weighted == ("ΣwjCj" in promised)
    if family == "unit":
        assert problem.machines == "P"  # The paper writes equal times with restrictions as R.
    elif promised.startswith("P"):
        assert problem.notation == promised
    else:
        assert problem.machines == promised[0]


def test_a_seed_gives_the_same_instance_in_every_release():
    assert [job.p for job in generate(jobs=6, seed=7).jobs] == [2, 11, 1, 9, 2, 2]


def test_samples_teach_what_they_are_named_for():
    def compute_price_of_cliques(name):
        instance = samples()[name]
        return solve(instance).objective / solve(instance.without_cliques()).objective

    assert compute_price_of_cliques("cliques-cost-nothing") == 1
    assert compute_price_of_cliques("cliques-cost-a-lot") > 2
    assert all(sample.name and sample.description for sample in samples().values())


@given(st.fractions(-(10**30), 10**30, max_denominator=10**40))
@example(Fraction(10**17, 3))
@example(Fraction(1, 3 * 10**400))
def test_every_digit_that_is_shown_is_right(value):
    text = format_number(value)
    error = abs(Fraction(text.lstrip("≈")) - value)
    if text.startswith("≈"):
        _, _, decimals = text.partition(".")
        last_place = Fraction(1, 10 ** len(decimals))
        assert error <= min(last_place / 2, abs(value) / 1000)
    else:
        assert error == 0
