from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.solve import recorded
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import OWN_RESULT
from tests import oracle
from tests.strategies import ANYTHING, instances

WILD_TIMES = st.sampled_from([0, 1, 3, "1e-30", "1e-12", 10**9, 10**18, "1/7"])


def relaxation_by_definition(data, shares):
    jobs, total = data["jobs"], 0
    for machine in range(shares.shape[1]):
        times = [float(oracle.time_on(data, job, machine) or 0) for job in jobs]
        weights, x = [float(job.get("weight", 1)) for job in jobs], shares[:, machine]
        total += sum(
            time * weight * share for time, weight, share in zip(times, weights, x, strict=True)
        )
        for j, k in product(range(len(jobs)), repeat=2):
            total += min(times[j] * weights[k], times[k] * weights[j]) * x[j] * x[k] / 2
    return total


def expectation_by_drawing(instance, mixtures):
    total, machine_of = 0, np.zeros(len(instance.jobs), dtype=int)
    for draw in product(*(mixture.items() for mixture in mixtures)):
        for jobs, (placement, _) in zip(instance.arrays.members, draw, strict=True):
            assert len(set(placement)) == len(placement)
            machine_of[jobs] = placement
        total += np.prod([chance for _, chance in draw]) * float(
            Schedule.from_assignment(instance, machine_of).cost
        )
    return total


@given(ANYTHING)
def test_the_chain_against_brute_force(data):
    best, instance = oracle.optimum(data), Instance.from_dict(data)
    if best is None or not data["jobs"]:
        return
    result = recorded(instance, "convex-rounding")
    relaxed, *fixed = result.steps
    assert relaxed.value == pytest.approx(relaxation_by_definition(data, relaxed.shares))
    if np.prod([len(mixture) for mixture in relaxed.mixtures]) < 300:
        assert relaxed.expected == pytest.approx(expectation_by_drawing(instance, relaxed.mixtures))
    falling = [relaxed.value, *(step.expected for step in result.steps)]
    assert (np.diff(falling) <= 1e-9 * relaxed.value).all()
    assert fixed[-1].expected == pytest.approx(float(result.objective))
    assert relaxed.least_value <= 1.5 * best
    assert relaxed.value <= 1.01 * 1.5 * best
    assert result.lower_bound <= best <= result.objective <= Fraction(3, 2) * result.lower_bound
    assert OWN_RESULT in result.notes


@given(instances(weights=True, times=WILD_TIMES))
def test_every_run_certifies_itself_whatever_the_digits(data):
    best, result = oracle.optimum(data), solve(Instance.from_dict(data), "convex-rounding")
    assert (
        best is None
        or result.lower_bound <= best <= result.objective <= Fraction(3, 2) * result.lower_bound
    )


@pytest.mark.parametrize("cliques", [0, 40])
def test_batches_of_cliques_are_priced_as_single_ones(cliques):
    result = recorded(
        generate("unrelated-weighted", jobs=120, machines=5, cliques=cliques, seed=1),
        "convex-rounding",
    )
    shares, before = result.steps[0].shares, result.steps[0].expected
    for step, jobs in zip(result.steps[1:], result.schedule.instance.arrays.members, strict=True):
        saved = (step.costs * shares[jobs]).sum() - step.costs[
            range(len(jobs)), step.machines
        ].sum()
        assert before - step.expected == pytest.approx(saved, abs=1e-6)
        before = step.expected
    assert result.objective <= 1.05 * result.lower_bound
