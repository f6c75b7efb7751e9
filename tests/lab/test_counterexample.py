"""The search for counterexamples in Python."""

import time
from dataclasses import replace
from fractions import Fraction
from urllib.parse import parse_qsl, urlsplit

import pytest

from cliquesched import check, counterexample, solve
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.formats.link import read_link
from cliquesched.instances.families import FAMILIES
from cliquesched.model.feasibility import find_hall_set
from cliquesched.workbench.arrangement import Arrangement
from tests.lab.wrong_algorithms import WRONG, fastest_machine_first, list_scheduling

EXACT = {
    "layer-matching": "identical",
    "unit-flow": "unit",
    "copies-flow": "copies",
    "two-cliques": "two-cliques",
    "two-speeds": "two-speeds",
    "size-dp": "few-times",
}


def fails(algorithm, instance):
    return (
        not find_hall_set(instance)
        and check(instance, algorithm(instance)).cost > solve(instance).objective
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("algorithm", WRONG, ids=lambda one: one.__name__)
def test_a_plausible_rule_is_refuted_on_six_jobs_of_which_none_can_go_or_shorten(algorithm, seed):
    found = counterexample(algorithm, WRONG[algorithm], seed=seed)
    instance, jobs = found.instance, found.instance.jobs
    assert len(jobs) <= 6
    assert (found.cost, found.optimum) == (
        check(instance, algorithm(instance)).cost,
        solve(instance).objective,
    )
    assert found.cost > found.optimum
    for at, job in enumerate(jobs):
        for own in ([], *([job._replace(p=lower)] for lower in range(1, job.p))):
            smaller = (*jobs[:at], *own, *jobs[at + 1 :])
            assert not smaller or not fails(algorithm, replace(instance, jobs=smaller))


@pytest.mark.parametrize(
    ("name", "family"), [*EXACT.items(), *(("auto", family) for family in FAMILIES)]
)
def test_our_exact_algorithms_are_not_refuted(name, family, capsys):
    assert counterexample(name, family, tries=60) is None
    assert (
        "among 60 small instances" in (out := capsys.readouterr().out) and "proves nothing" in out
    )


@pytest.mark.parametrize(("name", "family"), EXACT.items())
def test_shrinking_stays_in_the_class(name, family):
    seen = []

    def fails_from_four_jobs(instance):
        seen.append(instance)
        return solve(instance, "local-search") if len(instance.jobs) < 4 else None

    found = counterexample(fails_from_four_jobs, family, ratio=100, tries=100)
    assert len(found.instance.jobs) == 4
    assert [one for one in seen if ALGORITHMS[name].misfit(one) or find_hall_set(one)] == []


def test_a_ratio_is_exact_and_our_approximation_keeps_its_own():
    assert counterexample("convex-rounding", "unrelated-weighted", ratio=1.5, tries=40) is None
    found = counterexample(fastest_machine_first, "uniform", ratio=4 / 3)
    assert found.cost > Fraction(4, 3) * found.optimum and "times as much" in found.reason


def test_the_link_and_the_picture_have_the_functions_schedule():
    found = counterexample(list_scheduling)
    options = dict(parse_qsl(urlsplit(found.link).query))
    assert read_link(options["data"]) == found.instance
    assert (
        Arrangement.from_text(found.instance, options["schedule"]).schedule(found.instance).cost
        == found.cost
    )
    assert found._repr_html_().count("<svg") == 2
    assert "A counterexample to list_scheduling" in found._repr_html_()


def test_an_exception_or_a_wait_is_a_counterexample():
    found = counterexample(lambda instance: {job.id: instance.machines[1] for job in instance.jobs})
    assert "IndexError" in found.reason and "test_counterexample.py, line" in found.reason
    assert (found.instance.size_text, found.cost, found.schedule) == (
        "1 job, 1 clique, 1 machine",
        None,
        None,
    )
    assert found._repr_html_().count("<svg") == 1
    assert "within 0.05 s" in counterexample(lambda _: time.sleep(0.3), time_limit=0.05).reason
