"""These tests cover the paper's flow algorithms, their certificates and their pictures."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cliquesched import Instance, generate, solve
from cliquesched.algorithms.paper import copies_flow, flows, two_cliques, unit_flow
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.solve import solve_with_steps
from cliquesched.drawing.typesetting import to_plain_text
from cliquesched.figures.stories.flows.flow_story import draw_flow_story
from cliquesched.figures.stories.flows.two_cliques_story import draw_two_cliques_story
from cliquesched.figures.stories.story import Choices
from cliquesched.instances.samples import samples
from cliquesched.model.schedule import assignment_cost
from tests import oracle
from tests.strategies import FITTING, solvable


@pytest.mark.parametrize(
    ("name", "module"), [("unit-flow", unit_flow), ("copies-flow", copies_flow)]
)
@given(draw=st.data())
def test_shortest_paths_reach_what_networkx_reaches(name, module, draw):
    data = draw.draw(FITTING[name].filter(lambda data: data["jobs"]))
    instance = Instance.from_dict(data)
    result = solve_with_steps(instance, name)
    graph = result.steps[0].graph
    paths = [step for step in result.steps if isinstance(step, flows.Augmented)]
    assert graph.number_of_edges() == module.arc_count(instance)
    assert all(type(cost) is int for *_, cost in graph.edges(data="weight"))
    flow = Counter()
    flow_cost = 0
    for value, path in enumerate(paths, start=1):
        path.apply(flow)
        flow_cost += path.cost
        assert all(0 <= units <= graph.edges[arc]["capacity"] for arc, units in flow.items())
        for node in set(graph) - {flows.SOURCE, flows.SINK}:
            inflow = sum(flow[arc] for arc in graph.in_edges(node))
            outflow = sum(flow[arc] for arc in graph.out_edges(node))
            assert inflow == outflow
        assert flow_cost == flows.cheapest_flow(graph, value)[0]
    assert len(paths) == nx.maximum_flow_value(graph, flows.SOURCE, flows.SINK)
    assert result.objective == oracle.optimum(data)
    if result.status == "infeasible":
        cut = result.steps[-1].cut
        assert sum(graph.edges[arc]["capacity"] for arc in cut) == len(paths) < len(data["jobs"])
        assert not nx.has_path(nx.restricted_view(graph, [], cut), flows.SOURCE, flows.SINK)
    assert len(draw_flow_story(name, result, Choices()).frames) == 2 * len(paths) + 2


def test_network_simplex_can_be_stopped():
    run = Run(generate("copies", jobs=60, machines=6), "copies-flow")
    graph = copies_flow.build_network(run)
    run.deadline = 0
    with pytest.raises(Stopped):
        flows.cheapest_flow(graph, 60)


def test_the_sample_forces_a_job_to_move():
    instance = samples()["re-routing"]
    captions = [
        frame.caption
        for frame in draw_flow_story("", solve_with_steps(instance, "unit-flow"), Choices()).frames
    ]
    assert any("backward arc" in caption for caption in captions)
    assert any("moves from" in caption for caption in captions)


def test_filling_empty_machines_first_is_not_optimal():
    """The paper's "assign the rest greedily" allows the order that costs 21 here."""
    jobs = [
        {"clique": "a", "p": [1, 5, 5]},
        {"clique": "a", "p": 5},
        {"clique": "a", "p": 5},
        {"clique": "b", "p": 5},
    ]
    instance = Instance.from_dict({"machines": 3, "jobs": jobs})
    assert assignment_cost(instance.arrays, [0, 1, 2, 1]) == 21
    assert solve(instance, "two-cliques").objective == 17


@given(solvable(FITTING["two-cliques"]))
def test_each_guess_costs_what_its_own_flow_and_filling_cost(data):
    instance = Instance.from_dict(data)
    arrays = instance.arrays
    result = solve_with_steps(instance, "two-cliques")
    guessed, built = result.steps[:2]
    fillings = [step for step in result.steps if isinstance(step, two_cliques.FilledIn)]
    assert result.objective == oracle.optimum(data)
    for cost, filling in zip(guessed.costs, fillings, strict=True):
        fast_pair_count = flows.cheapest_flow(built.graph, filling.guess)[0] - filling.guess
        assert cost == two_cliques.compute_guess_cost(arrays, filling.guess, fast_pair_count)
        assert len(filling.placements) == arrays.n - filling.guess
        last = draw_two_cliques_story(result, Choices(guess=filling.guess)).frames[-1]
        assert to_plain_text(last.caption).startswith(f"The guess n_1 = {filling.guess} costs")


def test_the_best_guess_need_not_be_the_largest():
    guessed = solve_with_steps(samples()["fast-is-not-always-best"], "two-cliques").steps[0]
    assert (guessed.costs, guessed.best) == ((28, 26, 25, 24, 23, 25, 27), 4)


@pytest.mark.parametrize("family", ["unit", "copies", "two-cliques"])
def test_larger_instances_agree_with_the_position_ip(family, solver_in_process):
    name = family if family == "two-cliques" else f"{family}-flow"
    for seed in range(10):
        job_count = 7 + seed if family == "two-cliques" else 30
        instance = generate(family, machines=8, seed=seed, jobs=job_count)
        optimum = solve(instance, "position-ip", solver="highs").objective
        assert solve(instance, name).objective == optimum
