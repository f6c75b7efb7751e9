"""The constructions of docs/open-problems.md that the app does not draw, built here and compared with brute force."""

import itertools
import math
import random
from collections import Counter, defaultdict

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from cliquesched import Instance, solve
from cliquesched.instances.samples import samples
from cliquesched.model.schedule import assignment_cost
from tests import oracle
from tests.strategies import instances, solvable

FACTORS = (6, 4, 3)


def on_speeds_2_3_4(clauses):
    """The instance's jobs as (length, clique), and the target. A literal is ±(its variable's number)."""
    bands, start, uses = [], 0, Counter()

    def add_band(low, high, cliques):
        done = bands[-1][1] if bands else 0
        bands.extend([(done, start + low, []), (start + low, start + high, cliques)])

    signs = Counter(literal for clause in clauses for literal in clause)
    for variable in sorted({abs(literal) for literal in signs}):
        size = 2 * max(signs[variable], signs[-variable])
        for place in range(0, size, 2):
            first, second, third = (f"{variable}:{(place + step) % size}" for step in range(3))
            add_band(4, 6, [first, second])
            add_band(6, 9, [second, third])
            start += 12
    for clause in clauses:
        cliques = []
        for literal in clause:
            cliques.append(f"{abs(literal)}:{2 * uses[literal] + (literal < 0)}")
            uses[literal] += 1
        add_band(0, 6 * len(clause) - 1, cliques)
        start += 12 * math.ceil(len(clause) / 2)
    jobs, target = [], 0
    for length, (low, high, cliques) in enumerate(reversed(bands), start=1):
        prices = [
            price for factor in FACTORS for price in range(low + 1, high + 1) if price % factor == 0
        ]
        jobs += [(length, clique) for clique, _ in itertools.zip_longest(cliques, prices)]
        target += length * sum(prices)
    assert len(jobs) <= 18 * signs.total()
    return jobs[::-1], target


def exhaustive_optimum(jobs, most):
    """Tries every machine for every job, the longest first. Only what is sure to cost over `most` is dropped."""
    last = {clique: index for index, (_, clique) in enumerate(jobs)}
    states = {((0, 0, 0), frozenset()): 0}
    for index, (length, clique) in enumerate(jobs):
        following, rest = {}, [later for later, _ in jobs[index + 1 :]]
        for (counts, used), cost in states.items():
            for machine in (one for one in range(3) if (clique, one) not in used):
                after = tuple(count + (one == machine) for one, count in enumerate(counts))
                total = cost + length * after[machine] * FACTORS[machine]
                free = sorted(
                    f * (count + 1 + k)
                    for f, count in zip(FACTORS, after, strict=True)
                    for k in range(len(rest))
                )
                if total + sum(map(math.prod, zip(rest, free, strict=False))) <= most:
                    key = (
                        after,
                        frozenset(
                            pair
                            for pair in used | {(clique, machine)}
                            if pair[0] and last[pair[0]] > index
                        ),
                    )
                    following[key] = min(total, following.get(key, total))
        states = following
    return min(states.values(), default=None)


def test_the_speeds_2_3_4_meet_the_target_exactly_for_satisfiable_formulas():
    verdicts = []
    for seed in range(40):
        chance = random.Random(seed)
        clauses = [
            [
                variable * chance.choice([1, -1])
                for variable in chance.sample([1, 2, 3], chance.choice([1, 1, 2, 3]))
            ]
            for _ in range(chance.randint(2, 5))
        ]
        valuations = itertools.product((1, -1), (2, -2), (3, -3))
        verdicts.append(
            any(all(set(clause) & set(true) for clause in clauses) for true in valuations)
        )
        jobs, target = on_speeds_2_3_4(clauses)
        assert exhaustive_optimum(jobs, target) == (target if verdicts[-1] else None)
        if seed < 10:
            entries = [{"p": 12 * length, "clique": clique} for length, clique in jobs]
            result = solve(
                Instance.from_dict({"machines": 3, "speeds": [2, 3, 4], "jobs": entries})
            )
            assert (result.lower_bound > target, result.objective == target) == (
                not verdicts[-1],
                verdicts[-1],
            )
    assert 5 < sum(verdicts) < 35


def convex_cost(counts, kinds, machine):
    """½ Σ (ρ_t − ρ_t+1)·z_t² + ½ Σ w·p, with the kinds in Smith's order."""
    there = [
        (times[machine], weight, counts[times, weight]) for times, weight in kinds if times[machine]
    ]
    there.sort(key=lambda kind: -kind[1] / kind[0])
    ratios, loads = (
        [weight / time for time, weight, _ in there],
        itertools.accumulate(t * c for t, _, c in there),
    )
    squares = sum(
        (ratio - later) * load**2
        for ratio, later, load in zip(ratios, [*ratios[1:], 0], loads, strict=False)
    )
    return (squares + sum(time * weight * count for time, weight, count in there)) / 2


@given(solvable(instances(weights=True, distinct_times=2, most_jobs=5)))
def test_counting_cliques_by_placement_gives_the_optimum(data):
    arrays = Instance.from_dict(data).arrays
    times = [
        [arrays.time_unit * time if may else None for time, may in zip(*rows, strict=True)]
        for rows in zip(arrays.times.tolist(), arrays.allowed, strict=True)
    ]
    kind_of = [
        (tuple(row), arrays.weight_unit * weight)
        for row, weight in zip(times, arrays.weights.tolist(), strict=True)
    ]
    kinds = list(dict.fromkeys(kind_of))
    cliques = Counter(
        tuple(sorted(kinds.index(kind_of[job]) for job in jobs)) for jobs in arrays.members
    )
    placements = defaultdict(list)
    for placement in itertools.product([None, *range(len(kinds))], repeat=arrays.m):
        used = [(machine, kind) for machine, kind in enumerate(placement) if kind is not None]
        if all(kinds[kind][0][machine] is not None for machine, kind in used):
            placements[tuple(sorted(kind for _, kind in used))].append(used)
    points = itertools.product(
        *(itertools.combinations_with_replacement(placements[one], n) for one, n in cliques.items())
    )

    def cost(point):
        pairs = [pair for of_a_type in point for placement in of_a_type for pair in placement]
        return sum(
            convex_cost(Counter(kinds[kind] for at, kind in pairs if at == machine), kinds, machine)
            for machine in range(arrays.m)
        )

    assert min(map(cost, points)) == oracle.optimum(data)


def in_two_colours(graph):
    """With each edge replaced by a path of three, as two graphs that are unions of paths."""
    colours, seen = (nx.Graph(), nx.Graph()), Counter()
    for edge in graph.edges:
        ends = []
        for vertex in edge:
            ends.append(seen[vertex] // 2)
            seen[vertex] += 1
            colours[ends[-1]].add_edge(vertex, (edge, vertex))
        colours[ends == [0, 0]].add_edge(*((edge, vertex) for vertex in edge))
    for colour in colours:
        colour.add_nodes_from(nx.compose(*colours))
    return colours


def intervals(paths, n):
    w, ends, left, rank = 2 * n * n, {}, 1, n
    for path in paths:
        for place, vertex in enumerate(path):
            before, after = w * (place > 0), w * (place < len(path) - 1)
            own = (2 * w * n - rank * before - (rank - 1) * after - (before + after) // 2) // rank
            assert own > 0
            ends[vertex] = left, left + before + own + after
            left, rank = ends[vertex][1] - after, rank - 1
    return ends


def for_max_cut(vertices, paths_by_machine):
    """The instance, and the cost of the empty cut but for the rounding."""
    n, both = len(vertices), [intervals(paths, len(vertices)) for paths in paths_by_machine]
    jobs = [
        {"clique": str(one), "p": [ends[one][end] for ends in both]}
        for one in vertices
        for end in (0, 1)
    ]
    shorts = sum(
        sum(itertools.accumulate(sorted(short for short, _ in ends.values()))) for ends in both
    )
    return Instance.from_dict({"machines": 2, "jobs": jobs}), shorts + 4 * n**4


def test_the_sample_is_the_triangle():
    instance, base = for_max_cut("abc", [["abc"], ["ac", "b"]])
    assert [job.p for job in instance.jobs] == [job.p for job in samples()["max-cut-triangle"].jobs]
    assert (base - 3 * 9, oracle.optimum(instance.to_dict())) == (520, 528)


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(3),
        nx.cycle_graph(3),
        nx.star_graph(3),
        nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)]),
    ],
)
def test_each_cut_edge_saves_n_squared_on_two_unrelated_machines(graph):
    colours = in_two_colours(graph)
    vertices, edges, paths = (
        list(colours[0]),
        [edge for colour in colours for edge in colour.edges],
        [],
    )
    for colour in colours:
        assert nx.is_forest(colour) and max(degree for _, degree in colour.degree) <= 2
        starts = [min(part, key=colour.degree) for part in nx.connected_components(colour)]
        paths.append([list(nx.dfs_preorder_nodes(colour, start)) for start in starts])
    (instance, base), n, cheapest = for_max_cut(vertices, paths), len(vertices), (math.inf, 0)
    for sides in itertools.product((0, 1), repeat=n):
        side_of = dict(zip(vertices, sides, strict=True))
        cut = sum(side_of[one] != side_of[other] for one, other in edges)
        machine_of = np.array([(1 - side, side) for side in sides]).ravel()
        cost = instance.arrays.real_cost(assignment_cost(instance.arrays, machine_of))
        assert 0 <= base - n * n * cut - cost < n * n
        cheapest = min(cheapest, (cost, cut))
    subsets = (
        set(some) for size in range(len(graph)) for some in itertools.combinations(graph, size)
    )
    assert cheapest[1] == max(nx.cut_size(graph, some) for some in subsets) + 2 * len(graph.edges)
