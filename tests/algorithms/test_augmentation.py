"""Test n-fold augmentation: its search for steps, its lower bound and its results."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.augmentation.augment import Proved, find_feasible_point
from cliquesched.algorithms.augmentation.best_step import StepSearch
from cliquesched.algorithms.augmentation.bricks import Bricks
from cliquesched.algorithms.augmentation.lagrangian_bound import compute_lagrangian_bound
from cliquesched.algorithms.mip import runner
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.experiments.growth import measure_growth
from cliquesched.instances.samples import samples
from tests import oracle
from tests.drawn import stated_program
from tests.strategies import FITTING


@pytest.mark.parametrize(
    ("machines", "cliques", "max_changes"), [(3, 3, 1), (3, 3, 2), (5, 2, 2), (6, 2, 3)]
)
@pytest.mark.parametrize("seed", range(3))
def test_the_search_finds_every_y_within_the_norm(machines, cliques, max_changes, seed):
    bricks = Bricks(
        generate(
            "clique-restricted", jobs=machines + 1, machines=machines, cliques=cliques, seed=seed
        )
    )
    point = find_feasible_point(bricks)
    points = np.array(list(product(*map(np.flatnonzero, bricks.eligible))))
    ys = bricks.columns[points[(points != point).sum(axis=1) <= max_changes]].sum(axis=1)
    ys = np.unique(ys[(ys[:, :, -1] == bricks.y(point)[:, -1]).all(axis=1)], axis=0)
    search = StepSearch(bricks, point, max_changes)
    assert search.costs.tolist() == sorted(bricks.costs(ys).tolist())
    for rank, cost in enumerate(search.costs):
        assert (search.reached(rank) != point).sum() <= max_changes
        assert bricks.to_schedule(search.reached(rank)).scaled_cost == cost


def test_every_step_is_a_step_of_the_papers_program(monkeypatch):
    monkeypatch.delattr(runner, "launch")
    instance = samples()["short-steps"]
    result = solve_with_steps(instance, "nfold-augmentation")
    program = stated_program(instance, "nfold-configurations")
    bricks = Bricks(instance)
    *searches, proof = result.steps
    assert [search.max_changes for search in searches if search.improves] == [1, 2, 2]
    assert proof == Proved("prices")
    assert (result.status, result.objective) == ("optimal", oracle.optimum(instance.to_dict()))
    for search in searches:
        before = program.encode(bricks.to_schedule(search.point))
        after = program.encode(bricks.to_schedule(search.reached[0]))
        assert not (program.nfold.matrix @ (after - before)).any()
        assert (program.nfold.objective(after) < program.nfold.objective(before)) == search.improves


@given(FITTING["nfold-augmentation"], st.sampled_from([1, 10**15 + 1]))
def test_the_lagrangian_bound_is_valid_and_close(data, scale):
    data = data | {
        "jobs": [
            job | {"p": int(10 * job["p"]) * scale + number}
            for number, job in enumerate(data["jobs"])
        ]
    }
    best = oracle.optimum(data)
    instance = Instance.from_dict(data)
    if best is not None and data["jobs"]:
        bound = compute_lagrangian_bound(Bricks(instance), seconds=60)
        assert 0.9 * best <= instance.arrays.real_cost(bound) <= best


@pytest.mark.parametrize(("machines", "cliques"), [(40, 3), (12, 4), (6, 5)])
def test_larger_optima_agree_with_auto(machines, cliques):
    instance = generate(
        "clique-restricted", jobs=2 * machines, machines=machines, cliques=cliques, max_time=100
    )
    result = solve(instance, "nfold-augmentation")
    assert (result.status, result.objective) == ("optimal", solve(instance).objective)


def test_states_level_off_while_multisets_do_not():
    fewer, more = measure_growth(machines=(50, 100))
    assert more.multisets > 1000 * fewer.multisets
    assert more.max_states < 2 * fewer.max_states
