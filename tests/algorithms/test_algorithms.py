"""The same checks for every algorithm in the registry."""

import json
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, InstanceError, NotApplicable, generate, solve
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.registry import ALGORITHMS
from cliquesched.instances.generators import FAMILIES
from tests import oracle
from tests.conftest import CASES
from tests.strategies import ANYTHING, FITTING

KNOWN = [json.loads(line) for line in (CASES / "known-optima.jsonl").read_text().splitlines()]
WITHOUT_PROOF = [name for name, algorithm in ALGORITHMS.items() if not algorithm.proves]
# Some algorithms are held to the cases of another.
CASES_OF = {"nfold-augmentation": "configurations"}
VARIANTS = [
    (name, solver)
    for name, entry in ALGORITHMS.items()
    for solver in ("cbc", "highs")[: 1 + bool(entry.program)]
]


@pytest.mark.parametrize(("name", "solver"), VARIANTS)
@given(draw=st.data())
def test_matches_exhaustive_search(name, solver, solver_in_process, draw):
    data = draw.draw(FITTING[name])
    best, result = oracle.optimum(data), solve(Instance.from_dict(data), name, solver=solver)
    if best is None:
        assert (result.status, result.objective, len(result.schedule)) == ("infeasible", None, 0)
        return
    oracle.assert_valid(data, result)
    assert result.lower_bound <= best <= result.objective
    assert (result.status == "optimal") == (result.lower_bound == result.objective)
    assert result.status == "optimal" or name in WITHOUT_PROOF


@pytest.mark.parametrize(
    ("name", "solver"), [variant for variant in VARIANTS if variant[0] not in WITHOUT_PROOF]
)
def test_known_optima(name, solver, solver_in_process):
    cases = [case for case in KNOWN if CASES_OF.get(name, name) in case["algorithms"]]
    cases = cases or [
        case
        for case in KNOWN
        if not ALGORITHMS[name].objection(Instance.from_dict(case["instance"]))
    ]
    assert cases
    for case in cases:
        result = solve(Instance.from_dict(case["instance"]), name, solver=solver)
        if case["optimum"] is None:
            assert result.status == "infeasible", case["instance"]["name"]
        else:
            assert (result.status, float(result.objective)) == ("optimal", case["optimum"]), case[
                "instance"
            ]["name"]
            oracle.assert_valid(case["instance"], result)


@given(ANYTHING)
def test_an_algorithm_that_accepts_an_instance_gets_it_right(solver_in_process, data):
    """Conditions that are too loose would show here, on instances made for no algorithm in particular."""
    instance, best = Instance.from_dict(data), oracle.optimum(data)
    for name, algorithm in ALGORITHMS.items():
        if algorithm.misfit(instance):
            with pytest.raises(NotApplicable, match=f"{name} needs"):
                solve(instance, name)
        elif (
            name not in WITHOUT_PROOF
            and not algorithm.program
            and not algorithm.too_large(instance)
        ):
            assert solve(instance, name).objective == best


@given(ANYTHING)
def test_the_simple_bound_is_a_bound(data):
    best, arrays = oracle.optimum(data), Instance.from_dict(data).arrays
    assert best is None or arrays.real_cost(simple_bound(arrays)) <= best


@pytest.mark.parametrize("family", FAMILIES)
def test_with_no_time_or_cancelled_there_is_still_a_schedule(family):
    instance, cancel = generate(family, machines=3, cliques=2), threading.Event()
    best = solve(instance, "brute-force").objective
    cancel.set()
    for name, algorithm in ALGORITHMS.items():
        if not algorithm.objection(instance):
            for word, result in (
                ("time limit", solve(instance, name, 0)),
                ("cancelled", solve(instance, name, cancel=cancel)),
            ):
                oracle.assert_valid(instance.to_dict(), result)
                assert result.lower_bound <= best <= result.objective
                assert result.status == "optimal" or word in result.reason


@pytest.mark.parametrize("name", ALGORITHMS)
def test_no_jobs_cost_nothing(name):
    result = solve(Instance.from_dict({"machines": 2, "jobs": []}), name)
    assert (result.status, result.objective, result.to_dict()["schedule"]) == ("optimal", 0, [])


def test_local_search_comes_close():
    for seed in range(3):
        instance = generate("unrelated", jobs=30, machines=5, max_time=100, seed=seed)
        assert solve(instance, "local-search").objective <= 1.02 * solve(instance).objective


@pytest.mark.parametrize(
    ("name", "family", "words"),
    [
        ("layer-matching", "uniform", "identical machines, but these are uniform"),
        ("layer-matching", "clique-restricted", "may not run on"),
        ("position-ip", "identical-weighted", "equal weights"),
        ("brute-force", "unrelated", "too large for brute-force"),
        ("position_ip", "unrelated", 'Did you mean "position-ip"'),
    ],
)
def test_refusals_say_why(name, family, words):
    with pytest.raises(NotApplicable, match=words):
        solve(generate(family, jobs=40), name)


@pytest.mark.parametrize(
    "settings", [{"time_limit": -1}, {"time_limit": float("nan")}, {"solver": "gurobi"}]
)
def test_bad_settings_are_named(settings):
    with pytest.raises(InstanceError, match=r"time limit|solver"):
        solve(generate(), **settings)
