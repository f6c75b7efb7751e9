"""These tests check each inequality in the proof that convex rounding is within 3/2."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OWN_RESULT_NOTICE
from tests import oracle
from tests.strategies import ANYTHING, instances, solvable

EXTREME_TIMES = st.sampled_from([0, 1, 3, "1e-30", "1e-12", 10**9, 10**18, "1/7"])


def evaluate_g_by_definition(data, shares):
    jobs = data["jobs"]
    weights = [float(job.get("weight", 1)) for job in jobs]
    total = 0
    for machine in range(shares.shape[1]):
        times = [float(oracle.time_on(data, job, machine) or 0) for job in jobs]
        x = shares[:, machine]
        for j in range(len(jobs)):
            total += times[j] * weights[j] * x[j]
        for j, k in product(range(len(jobs)), repeat=2):
            total += min(times[j] * weights[k], times[k] * weights[j]) * x[j] * x[k] / 2
    return total


def evaluate_f_by_enumeration(instance, mixtures):
    """Return the expected cost over all ways in which the cliques can draw their placements."""
    total = 0
    machine_of = np.zeros(len(instance.jobs), dtype=int)
    for outcome in product(*(mixture.items() for mixture in mixtures)):
        outcome_probability = 1
        for jobs, (placement, probability) in zip(instance.arrays.members, outcome, strict=True):
            assert len(set(placement)) == len(placement)
            machine_of[jobs] = placement
            outcome_probability *= probability
        total += outcome_probability * float(Schedule.from_assignment(instance, machine_of).cost)
    return total


@given(solvable(ANYTHING))
def test_the_chain_of_inequalities_holds(data):
    instance = Instance.from_dict(data)
    optimum = oracle.optimum(data)
    result = solve_with_steps(instance, "convex-rounding")
    relaxed, *fixed = result.steps
    assert relaxed.value == pytest.approx(evaluate_g_by_definition(data, relaxed.shares))
    outcome_count = np.prod([len(mixture) for mixture in relaxed.mixtures])
    if outcome_count < 300:
        expected_cost = evaluate_f_by_enumeration(instance, relaxed.mixtures)
        assert relaxed.expected == pytest.approx(expected_cost)
    decreasing_values = [relaxed.value, *(step.expected for step in result.steps)]
    assert (np.diff(decreasing_values) <= 1e-9 * relaxed.value).all()
    assert fixed[-1].expected == pytest.approx(float(result.objective))
    assert relaxed.least_value <= 1.5 * optimum
    assert relaxed.value <= 1.01 * 1.5 * optimum
    assert result.lower_bound <= optimum <= result.objective <= Fraction(3, 2) * result.lower_bound
    assert OWN_RESULT_NOTICE in result.notes


@given(solvable(instances(weights=True, times=EXTREME_TIMES)))
def test_every_run_certifies_its_factor_even_with_extreme_numbers(data):
    optimum = oracle.optimum(data)
    result = solve(Instance.from_dict(data), "convex-rounding")
    assert result.lower_bound <= optimum <= result.objective <= Fraction(3, 2) * result.lower_bound


def test_with_all_weights_0_a_forbidden_machine_still_costs_infinity():
    jobs = [{"p": [1, None], "weight": 0}, {"p": 2, "weight": 0}]
    result = solve_with_steps(Instance.from_dict({"machines": 2, "jobs": jobs}), "convex-rounding")
    assert result.steps[1].costs.tolist() == [[0, np.inf]]


@pytest.mark.parametrize("cliques", [0, 40])
def test_the_costs_computed_in_batches_explain_each_change_of_f(cliques):
    instance = generate("unrelated-weighted", jobs=120, machines=5, cliques=cliques, seed=1)
    result = solve_with_steps(instance, "convex-rounding")
    relaxed, *fixed = result.steps
    previous_f = relaxed.expected
    for step, jobs in zip(fixed, instance.arrays.members, strict=True):
        cost_of_mixture = (step.costs * relaxed.shares[jobs]).sum()
        cost_of_placement = step.costs[range(len(jobs)), step.machines].sum()
        saving = cost_of_mixture - cost_of_placement
        assert previous_f - step.expected == pytest.approx(saving, abs=1e-6)
        previous_f = step.expected
    assert result.objective <= 1.05 * result.lower_bound
