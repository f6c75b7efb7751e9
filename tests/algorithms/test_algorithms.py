"""These tests apply the same checks to every algorithm in the registry."""

import json
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, NotApplicable, generate, solve
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.instances.families import FAMILIES
from tests import oracle
from tests.conftest import CASES
from tests.strategies import ANYTHING, FITTING, solvable

KNOWN = [json.loads(line) for line in (CASES / "known-optima.jsonl").read_text().splitlines()]
WITHOUT_PROOF = [name for name, algorithm in ALGORITHMS.items() if not algorithm.proves]
# These algorithms are tested on the known cases of another.
CASES_OF = {"nfold-augmentation": "configurations"}
# An algorithm that is an integer program is tested with both solvers.
VARIANTS = [(name, "cbc") for name in ALGORITHMS]
VARIANTS += [(name, "highs") for name, algorithm in ALGORITHMS.items() if algorithm.program]


def select_known_cases(name):
    """Return the cases that are marked for an algorithm, or else all that it accepts."""
    marked_cases = [case for case in KNOWN if CASES_OF.get(name, name) in case["algorithms"]]
    if marked_cases:
        return marked_cases
    algorithm = ALGORITHMS[name]
    return [case for case in KNOWN if not algorithm.objection(Instance.from_dict(case["instance"]))]


@pytest.mark.parametrize(("name", "solver"), VARIANTS)
@given(draw=st.data())
def test_matches_exhaustive_search(name, solver, solver_in_process, draw):
    data = draw.draw(FITTING[name])
    optimum = oracle.optimum(data)
    result = solve(Instance.from_dict(data), name, solver=solver)
    if optimum is None:
        assert (result.status, result.objective, len(result.schedule)) == ("infeasible", None, 0)
        return
    oracle.assert_valid(data, result)
    assert result.lower_bound <= optimum <= result.objective
    assert (result.status == "optimal") == (result.lower_bound == result.objective)
    if name not in WITHOUT_PROOF:
        assert result.status == "optimal"


@pytest.mark.parametrize(
    ("name", "solver"), [variant for variant in VARIANTS if variant[0] not in WITHOUT_PROOF]
)
def test_known_optima(name, solver, solver_in_process):
    cases = select_known_cases(name)
    assert cases
    for case in cases:
        data = case["instance"]
        result = solve(Instance.from_dict(data), name, solver=solver)
        if case["optimum"] is None:
            assert result.status == "infeasible", data["name"]
        else:
            assert result.status == "optimal", data["name"]
            assert float(result.objective) == case["optimum"], data["name"]
            oracle.assert_valid(data, result)


@given(ANYTHING)
def test_an_algorithm_that_accepts_an_instance_gets_it_right(solver_in_process, data):
    """These instances are made for no particular algorithm, so they expose too weak conditions."""
    instance = Instance.from_dict(data)
    optimum = oracle.optimum(data)
    for name, algorithm in ALGORITHMS.items():
        if algorithm.misfit(instance):
            with pytest.raises(NotApplicable, match=f"{name} needs"):
                solve(instance, name)
        elif algorithm.proves and not algorithm.program and not algorithm.too_large(instance):
            assert solve(instance, name).objective == optimum


@given(solvable(ANYTHING))
def test_the_simple_bound_never_exceeds_the_optimum(data):
    arrays = Instance.from_dict(data).arrays
    assert arrays.real_cost(simple_bound(arrays)) <= oracle.optimum(data)


@pytest.mark.parametrize("family", FAMILIES)
def test_with_no_time_or_cancelled_there_is_still_a_schedule(family):
    instance = generate(family, machines=3, cliques=2)
    optimum = solve(instance, "brute-force").objective
    cancel = threading.Event()
    cancel.set()
    for name, algorithm in ALGORITHMS.items():
        if algorithm.objection(instance):
            continue
        results_by_reason = {
            "time limit": solve(instance, name, time_limit=0),
            "cancelled": solve(instance, name, cancel=cancel),
        }
        for reason, result in results_by_reason.items():
            oracle.assert_valid(instance.to_dict(), result)
            assert result.lower_bound <= optimum <= result.objective
            assert result.status == "optimal" or reason in result.reason


@pytest.mark.parametrize("name", ALGORITHMS)
def test_no_jobs_cost_nothing(name):
    result = solve(Instance.from_dict({"machines": 2, "jobs": []}), name)
    assert (result.status, result.objective, result.to_dict()["schedule"]) == ("optimal", 0, [])


def test_local_search_comes_close():
    for seed in range(3):
        instance = generate("unrelated", jobs=30, machines=5, max_time=100, seed=seed)
        assert solve(instance, "local-search").objective <= 1.02 * solve(instance).objective


@pytest.mark.parametrize(
    ("name", "family", "message"),
    [
        ("layer-matching", "uniform", "identical machines, but these are uniform"),
        ("layer-matching", "clique-restricted", "may not run on"),
        ("position-ip", "identical-weighted", "equal weights"),
        ("brute-force", "unrelated", "too large for brute-force"),
        ("position_ip", "unrelated", 'Did you mean "position-ip"'),
    ],
)
def test_refusals_say_why(name, family, message):
    with pytest.raises(NotApplicable, match=message):
        solve(generate(family, jobs=40), name)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"time_limit": -1}, "The time limit must be .* not -1"),
        ({"time_limit": float("nan")}, "The time limit must be .* not nan"),
        ({"solver": "gurobi"}, 'There is no solver "gurobi"'),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InstanceError, match=message):
        solve(generate(), **settings)
