"""These tests cover the paper's Algorithm 1."""

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.paper.layer_matching import Dealt, Exchanged, GraphBuilt, Matched
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.instances.samples import samples


def test_the_sample_is_the_papers_figure_1():
    steps = solve_with_steps(samples()["paper-figure-1"], "layer-matching").steps
    grid = steps[0].grid + 1
    assert grid.tolist() == [[1, 6, 11, 15], [2, 4, 5, 7], [9, 3, 13, 8], [10, 12, 14, 16]]
    graph, matching, *exchanges = [step for step in steps[1:] if step.machine == 1]
    assert not [step for step in steps[1:] if step.machine == 0 and isinstance(step, Exchanged)]
    assert graph == GraphBuilt(1, ((0, 0), (0, 1), (1, 2), (1, 3), (2, 0), (2, 1), (3, 2), (3, 3)))
    assert matching == Matched(1, (2, 0, 1, 3))
    assert exchanges == [Exchanged(1, layer=0, donor=2), Exchanged(1, layer=3, donor=3)]


def test_padding_fills_every_clique():
    dealt = solve_with_steps(samples()["replicated-services"], "layer-matching").steps[0]
    assert isinstance(dealt, Dealt)
    assert sorted(dealt.clique.tolist()) == [0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3]
    assert dealt.length[9:].tolist() == [0, 0, 0]


def test_many_cliques_cost_what_round_robin_costs():
    instance = generate(jobs=2000, machines=7, max_time=1000)
    longest_first = sorted((job.p for job in instance.jobs), reverse=True)
    round_robin_cost = sum(time * (rank // 7 + 1) for rank, time in enumerate(longest_first))
    assert solve(instance, "layer-matching").objective == round_robin_cost


def test_machines_are_identical_if_the_speeds_cancel_the_differences():
    instance = Instance.from_dict(
        {"machines": 2, "speeds": [1, 2], "jobs": [{"p": [3, 6]}, {"p": [1, 2]}]}
    )
    assert solve(instance, "layer-matching").objective == 4
