"""`check`, `solve` with a function, and `compare`."""

import math
import sys
import threading

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import cliquesched
from cliquesched import Instance, InstanceError, NotApplicable, check, compare, generate, solve
from cliquesched.instances.samples import samples
from cliquesched.lab import comparing
from tests.lab.wrong_algorithms import fastest_machine_first, list_scheduling
from tests.strategies import ANYTHING

THREE = Instance.from_dict(
    {
        "machines": 2,
        "jobs": [{"p": 3, "clique": "A"}, {"p": 1, "clique": "A"}, {"p": 2, "machines": ["m1"]}],
    }
)


def on_first(instance):
    return {job.id: instance.machines[0] for job in instance.jobs}


@pytest.mark.parametrize(
    ("answer", "cost", "words"),
    [
        ({"j1": "m2", "j2": "m1", "j3": "m1"}, 7, ""),
        ({"m1": ["j3", "j2"], "m2": ("j1",)}, 8, ""),
        (pd.Series({"j1": "m2", "j2": "m1", "j3": "m1"}), 7, ""),
        ({"m1": THREE.jobs[1:], "m2": np.array(["j1"])}, 7, ""),
        (on_first(THREE), 10, "share machine m1"),
        ({"j1": "m1", "j2": "m2", "j3": "m2"}, None, "j3 may not run on m2"),
        ({"m1": ["j1", "j3", "j3"], "m2": ["j2"]}, None, "scheduled 2 times"),
        ({"j1": 0, "j2": 1, "j3": 0}, None, 'no machine 0: the names are "m1" and "m2"'),
        ({"m1": [["j1"]]}, None, "no job"),
        ({"m1": {"j1", "j3"}, "m2": {"j2"}}, None, "in their order"),
        ({"m1": ["j1"], "j2": "m2"}, None, "in their order"),
        ({}, None, "j1 is not scheduled"),
        (None, None, "this is None"),
    ],
)
def test_check_gives_the_cost_or_names_the_fault(answer, cost, words):
    report = check(THREE, answer)
    assert (report.valid, report.cost) == (not words, cost)
    assert words in " ".join(report.violations)
    assert ("invalid" in report._repr_html_()) == bool(words)


@given(ANYTHING)
def test_our_schedules_pass_in_both_forms_and_time_gives_their_lengths(data):
    instance = Instance.from_dict(data)
    result = solve(instance, "local-search")
    if result.status != "infeasible":
        by_machine = {
            name: [row.job for row in result.schedule if row.machine == name]
            for name in instance.machines
        }
        for answer in ({row.job: row.machine for row in result.schedule}, by_machine, result):
            assert (check(instance, answer).valid, check(instance, answer).cost) == (
                True,
                result.objective,
            )
        assert all(
            instance.time(row.job, row.machine) == row.end - row.start for row in result.schedule
        )


def test_a_function_is_optimal_only_if_that_is_proved():
    instance = samples()["cliques-cost-a-lot"]
    best, worse = (
        solve(instance, lambda one: solve(one)),
        solve(generate("uniform", seed=1), fastest_machine_first),
    )
    assert (best.status, best.objective, best.algorithm, bool(best.proved_by)) == (
        "optimal",
        111,
        "<lambda>",
        True,
    )
    assert (worse.status, worse.reason) == (
        "feasible",
        f"The optimum is {float(worse.lower_bound):g}.",
    )
    hard = generate("unrelated-weighted", jobs=60, machines=6)
    optimum = solve(hard)
    assert (optimum.status, solve(hard, lambda _: optimum, time_limit=0).status) == (
        "optimal",
        "feasible",
    )


def test_an_invalid_answer_shows_its_clashes_and_an_exception_reaches_the_caller():
    result = solve(THREE, on_first)
    assert (result.status, result.objective, result.to_dict()["status"]) == (
        "invalid",
        None,
        "invalid",
    )
    assert (
        "share machine m1" in result._repr_html_()
        and result._repr_html_().count('stroke-dasharray="6 6"') == 2
    )
    with pytest.raises(ZeroDivisionError):
        solve(THREE, lambda _: 1 / 0)


def test_a_function_spoils_only_its_own_row():
    released = threading.Event()

    def vandal(instance):
        instance.meta["seen"] = True
        object.__setattr__(instance, "jobs", ())
        instance.arrays.clique[:] = 0
        return {}

    bad = {
        "vandal": vandal,
        "raises": lambda _: 1 / 0,
        "exits": lambda _: sys.exit(3),
        "nonsense": lambda _: 42,
    }
    algorithms = bad | {
        "waits": lambda _: released.wait(),
        "flow": "unit-flow",
        "mine": list_scheduling,
        "ours": "auto",
    }
    instance = generate(seed=3)
    with pytest.warns(RuntimeWarning, match="still running"):
        table = compare(algorithms, [instance], time_limit=1).set_index("algorithm")
    released.set()
    assert instance == generate(seed=3)
    assert table["valid"].tolist() == [False] * 6 + [True] * 2
    assert table.loc["ours", "ratio"] == 1 and table["ratio"][:6].isna().all()
    assert table.loc["mine", "cost"] == check(instance, list_scheduling(instance)).cost
    assert (
        "ZeroDivisionError" in table.loc["raises", "reason"]
        and "within 1 s" in table.loc["waits", "reason"]
    )


def test_a_ratio_needs_a_proved_optimum():
    instances = {
        "hard": generate("unrelated-weighted", jobs=60, machines=6),
        "none": samples()["infeasible"],
    }
    table = compare("local-search", instances, time_limit=0)
    assert table["valid"].tolist() == [True, False] and table[["optimum", "ratio"]].isna().all(
        axis=None
    )
    assert comparing._ratio(0, 0) == 1 and comparing._ratio(1, 0) == math.inf


def test_labels_progress_and_workers(capsys, monkeypatch):
    monkeypatch.setattr(comparing, "SECONDS_BETWEEN_REPORTS", 0)
    instances = [generate(), generate(), THREE]
    serial = compare([list_scheduling, "local-search"], iter(instances))
    assert serial["instance"].unique().tolist() == [
        "identical, seed 0",
        "identical, seed 0 (2)",
        "#3",
    ]
    assert capsys.readouterr().err.endswith("3 of 3 instances\n")
    parallel = compare([list_scheduling, "local-search"], instances, workers=2, progress=False)
    pd.testing.assert_frame_equal(serial.drop(columns="seconds"), parallel.drop(columns="seconds"))


def test_wrong_calls_are_refused_before_any_work():
    with pytest.raises(NotApplicable, match="local-search"):
        compare(["local-serch"], [THREE])
    with pytest.raises(InstanceError, match="no Instance"):
        compare(["auto"], ["file.json"])
    with pytest.raises(InstanceError, match="no machine"):
        THREE.time("j1", "m3")
    with pytest.raises(InstanceError, match="ratio"):
        cliquesched.counterexample(on_first, ratio=0.5)
