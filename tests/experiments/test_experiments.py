"""Sweeps and searches report numbers that an exhaustive search confirms."""

import csv
import io
import json
import threading
from fractions import Fraction

import pytest
from hypothesis import given
from scipy.optimize import LinearConstraint, milp

from cliquesched import Instance, classify, gadget
from cliquesched.algorithms.position_ip import all_places, build_position_program
from cliquesched.experiments import open_problem
from cliquesched.experiments.sweeps import Sweep, compute_lp_bound, run_sweep
from cliquesched.formats.files import read_instance
from cliquesched.gadgets.sources import MAX_3SAT_6
from tests import oracle
from tests.strategies import instances

SWEEP = Sweep("uniform", "cliques", (2, 3), (0, 1), {"jobs": 6, "machines": 3})


def test_a_sweep_measures_what_exhaustive_search_finds():
    measurements = run_sweep(SWEEP, threading.Event(), lambda _: None)
    assert [(row.value, row.seed) for row in measurements] == [(2, 0), (3, 0), (2, 1), (3, 1)]
    for row in measurements:
        instance = SWEEP.instance(row.value, row.seed)
        optimum = oracle.optimum(instance.to_dict())
        without_cliques = oracle.optimum(instance.without_cliques().to_dict())
        price = 100 * (optimum - without_cliques) / without_cliques
        assert row.cost == pytest.approx(float(optimum), abs=1e-6)
        assert row.price_percent == pytest.approx(float(price), abs=1e-6)


def test_cancelling_keeps_what_was_finished():
    cancel = threading.Event()
    assert len(run_sweep(SWEEP, cancel, lambda _: cancel.set())) == 1


def solve_full_lp(instance):
    program = build_position_program(instance.arrays, all_places(instance.arrays))
    rows = LinearConstraint(program.matrix, program.row_lower, program.row_upper)
    return milp(program.cost, constraints=rows).fun * float(instance.arrays.real_cost(1))


@given(instances().filter(lambda data: data["jobs"] and oracle.optimum(data) is not None))
def test_the_lp_bound_is_that_of_the_lp_with_all_columns(data):
    instance = Instance.from_dict(data)
    assert compute_lp_bound(instance, 60) == pytest.approx(solve_full_lp(instance), abs=1e-6)


def test_an_unsatisfiable_gadget_has_an_lp_gap():
    instance = gadget("apx", MAX_3SAT_6.no_example).instance
    evidence = open_problem.GOALS["lp-gap"].find_evidence(instance)
    assert "optimum is 250, and the position LP, in floating point, gives 249.0" in evidence


def test_the_parallel_command_gives_the_same_numbers(cli):
    command = "sweep --vary cliques --values 2 3 --seeds 2 --jobs 6 --machines 3 --workers 2"
    status, out, _ = cli(*command.split())
    assert status == 0
    prices = {
        (int(row["cliques"]), int(row["seed"])): float(row["price_percent"])
        for row in csv.DictReader(io.StringIO(out))
    }
    measurements = run_sweep(SWEEP, threading.Event(), lambda _: None)
    assert prices == {(row.value, row.seed): row.price_percent for row in measurements}


def test_a_sweep_names_the_value_that_the_generator_refuses(cli):
    _, _, err = cli("sweep", "--vary", "cliques", "--values", 1, "--jobs", 6)
    assert "With cliques = 1: 6 jobs cannot form" in err


def test_the_search_finds_and_shrinks(cli):
    _, out, err = cli("search", "price")
    found = Instance.from_dict(json.loads(out))
    assert classify(found).notation == "Q|cliques|ΣCj"
    assert oracle.optimum(found.to_dict()) > oracle.optimum(found.without_cliques().to_dict())
    assert len(found.jobs) <= 3
    assert "smaller ones may exist" in err


def test_a_search_that_finds_nothing_claims_nothing(cli):
    status, out, err = cli("search", "lp-gap", "--tries", 3)
    assert (status, out) == (0, "")
    assert "Among 3 random instances, none was found" in err
    assert "does not show that none exists" in err


def test_the_position_lp_has_a_gap_on_uniform_machines():
    """The search found this instance. Here it is confirmed without any method that `auto` uses."""
    times_by_clique = {"a": (76, 1, 74), "b": (74,), "c": (75, 2), "d": (69, 77)}
    jobs = [
        {"clique": clique, "p": time} for clique, times in times_by_clique.items() for time in times
    ]
    data = {"machines": 3, "speeds": [6, 10, 7], "jobs": jobs}
    instance = Instance.from_dict(data)
    assert compute_lp_bound(instance, 60) == pytest.approx(1333 / 15)
    assert solve_full_lp(instance) == pytest.approx(1333 / 15)
    assert oracle.optimum(data) == Fraction(6221, 70) > Fraction(1333, 15)


def test_the_search_can_keep_to_two_machines(cli):
    _, _, err = cli("search", "lp-gap", "--tries", 3, "--machines", 2)
    assert "3 random instances on 2 machines" in err
    _, out, _ = cli("search", "price", "--machines", 2)
    assert len(read_instance(out.encode()).instance.machines) == 2


def test_the_search_keeps_given_speeds():
    found = open_problem.search(
        "price", 200, 0, None, threading.Event(), lambda tried: None, (2, 5, 7)
    ).instance
    assert found.speeds == (2, 5, 7)
    assert oracle.optimum(found.to_dict()) > oracle.optimum(found.without_cliques().to_dict())
