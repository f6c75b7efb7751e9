"""These tests check the constructions of docs/open-problems.md that the app does not draw.

Each construction is built here as that document describes it, and is compared with brute force.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from cliquesched import Instance, solve
from cliquesched.instances.samples import samples
from cliquesched.model.schedule import assignment_cost
from tests import oracle
from tests.strategies import instances, solvable

# Q3|cliques|ΣCj is NP-hard with the speeds 2, 3 and 4.

# A job of size 12 takes these times on the three machines.
TIME_FACTORS = (6, 4, 3)
PERIOD = 12


class Band(NamedTuple):
    """The slots with a price above `low` and up to `high`, and the cliques of their first jobs."""

    low: int
    high: int
    cliques: list[str]


def build_bands(clauses):
    """Return the bands of a formula, each preceded by a band of fillers, which may be empty."""
    bands = []
    period_start = 0

    def add_band(low, high, cliques):
        previous_high = bands[-1].high if bands else 0
        bands.append(Band(previous_high, period_start + low, []))
        bands.append(Band(period_start + low, period_start + high, cliques))

    counts = Counter(literal for clause in clauses for literal in clause)
    for variable in sorted({abs(literal) for literal in counts}):
        ring_size = 2 * max(counts[variable], counts[-variable])
        for place in range(0, ring_size, 2):
            first, second, third = [f"{variable}:{(place + step) % ring_size}" for step in range(3)]
            add_band(4, 6, [first, second])
            add_band(6, 9, [second, third])
            period_start += PERIOD

    earlier_uses = Counter()
    for clause in clauses:
        cliques = []
        for literal in clause:
            place = 2 * earlier_uses[literal] + int(literal < 0)
            cliques.append(f"{abs(literal)}:{place}")
            earlier_uses[literal] += 1
        add_band(0, 6 * len(clause) - 1, cliques)
        period_start += PERIOD * math.ceil(len(clause) / 2)
    return bands


def reduce_to_speeds_2_3_4(clauses):
    """Return the jobs as pairs (length, clique) with the longest first, and the target."""
    jobs = []
    target = 0
    for length, band in enumerate(reversed(build_bands(clauses)), start=1):
        prices = []
        for factor in TIME_FACTORS:
            prices += [price for price in range(band.low + 1, band.high + 1) if price % factor == 0]
        jobs += [(length, clique) for clique, _ in itertools.zip_longest(band.cliques, prices)]
        target += length * sum(prices)
    return jobs[::-1], target


def bound_remaining_cost(lengths, job_counts):
    """Return the cost of giving the cheapest free slots to these lengths, the longest first."""
    prices = []
    for factor, job_count in zip(TIME_FACTORS, job_counts, strict=True):
        prices += [factor * (job_count + extra) for extra in range(1, len(lengths) + 1)]
    return sum(length * price for length, price in zip(lengths, sorted(prices), strict=False))


def find_optimum_up_to(max_cost, jobs):
    """Try every machine for every job, and return the optimum, or None if it exceeds `max_cost`.

    A state holds each machine's number of jobs, and the pairs (clique, machine) that are taken.
    """
    last_job_of_clique = {clique: index for index, (_, clique) in enumerate(jobs)}
    cost_of_state = {((0, 0, 0), frozenset()): 0}
    for index, (length, clique) in enumerate(jobs):
        later_lengths = [later_length for later_length, _ in jobs[index + 1 :]]
        unfinished_cliques = {
            name for name, last_job in last_job_of_clique.items() if name and last_job > index
        }
        next_costs = {}
        for (job_counts, taken), cost in cost_of_state.items():
            for machine in range(3):
                if (clique, machine) in taken:
                    continue
                new_counts = list(job_counts)
                new_counts[machine] += 1
                new_cost = cost + length * new_counts[machine] * TIME_FACTORS[machine]
                if new_cost + bound_remaining_cost(later_lengths, new_counts) > max_cost:
                    continue
                pairs = taken | {(clique, machine)}
                new_taken = frozenset(pair for pair in pairs if pair[0] in unfinished_cliques)
                state = (tuple(new_counts), new_taken)
                next_costs[state] = min(new_cost, next_costs.get(state, math.inf))
        cost_of_state = next_costs
    return min(cost_of_state.values(), default=None)


def draw_clauses(rng):
    clauses = []
    for _ in range(rng.randint(2, 5)):
        variables = rng.sample([1, 2, 3], rng.choice([1, 1, 2, 3]))
        clauses.append([variable * rng.choice([1, -1]) for variable in variables])
    return clauses


def is_satisfiable(clauses):
    for true_literals in itertools.product((1, -1), (2, -2), (3, -3)):
        if all(set(clause) & set(true_literals) for clause in clauses):
            return True
    return False


def test_the_speeds_2_3_4_meet_the_target_exactly_for_satisfiable_formulas():
    satisfiable_count = 0
    for seed in range(40):
        clauses = draw_clauses(random.Random(seed))
        satisfiable = is_satisfiable(clauses)
        satisfiable_count += satisfiable
        jobs, target = reduce_to_speeds_2_3_4(clauses)
        assert len(jobs) <= 18 * sum(map(len, clauses))
        assert find_optimum_up_to(target, jobs) == (target if satisfiable else None)
        if seed < 10:
            entries = [{"p": PERIOD * length, "clique": clique} for length, clique in jobs]
            data = {"machines": 3, "speeds": [2, 3, 4], "jobs": entries}
            result = solve(Instance.from_dict(data))
            assert (result.objective == target) == satisfiable
            assert (result.lower_bound > target) != satisfiable
    assert 5 < satisfiable_count < 35


# R|cliques|ΣwjCj is fixed-parameter tractable in the numbers of machines and job kinds.


class Kind(NamedTuple):
    """A kind of job. `times` has None for the machines that it may not use."""

    times: tuple
    weight: object


def compute_convex_cost(job_counts, machine):
    """Return ½ Σ (ρ_t − ρ_{t+1})·z_t² + ½ Σ w·p for a machine with these counts of each kind."""
    kinds = [kind for kind in job_counts if kind.times[machine] != 0]
    kinds.sort(key=lambda kind: -kind.weight / kind.times[machine])
    ratios = [kind.weight / kind.times[machine] for kind in kinds] + [0]
    load = 0
    cost = 0
    for rank, kind in enumerate(kinds):
        total_time = kind.times[machine] * job_counts[kind]
        load += total_time
        cost += ((ratios[rank] - ratios[rank + 1]) * load**2 + kind.weight * total_time) / 2
    return cost


def list_placements(kinds, machine_count):
    """Map each sorted tuple of kind indices to its placements, as lists of (machine, kind)."""
    placements = defaultdict(list)
    for choice in itertools.product([None, *range(len(kinds))], repeat=machine_count):
        pairs = [(machine, kind) for machine, kind in enumerate(choice) if kind is not None]
        if all(kinds[kind].times[machine] is not None for machine, kind in pairs):
            clique_type = tuple(sorted(kind for _, kind in pairs))
            placements[clique_type].append(pairs)
    return placements


@given(solvable(instances(weights=True, distinct_times=2, max_jobs=5)))
def test_counting_cliques_by_placement_gives_the_optimum(data):
    machines = range(data["machines"])
    kind_of_job = []
    for job in data["jobs"]:
        times = tuple(oracle.time_on(data, job, machine) for machine in machines)
        kind_of_job.append(Kind(times, oracle.exact(job["weight"])))
    kinds = list(dict.fromkeys(kind_of_job))
    clique_type_counts = Counter()
    for jobs in Instance.from_dict(data).arrays.members:
        clique_type_counts[tuple(sorted(kinds.index(kind_of_job[job]) for job in jobs))] += 1

    # A solution only says how many cliques of each type use each placement.
    placements = list_placements(kinds, len(machines))
    choices_by_type = [
        itertools.combinations_with_replacement(placements[clique_type], count)
        for clique_type, count in clique_type_counts.items()
    ]
    costs = []
    for solution in itertools.product(*choices_by_type):
        job_counts = [Counter() for _ in machines]
        for placement in itertools.chain(*solution):
            for machine, kind in placement:
                job_counts[machine][kinds[kind]] += 1
        costs.append(sum(compute_convex_cost(job_counts[machine], machine) for machine in machines))
    assert min(costs) == oracle.optimum(data)


# R2|cliques|ΣCj is NP-hard, by a reduction from MAX CUT.


def subdivide_in_two_colours(graph):
    """Replace each edge by a path of three, and split the result into two unions of paths."""
    colour_classes = (nx.Graph(), nx.Graph())
    degrees = Counter()
    for edge in graph.edges:
        # The first two edges at a vertex get the colour 0, and the next two the colour 1.
        end_colours = []
        for vertex in edge:
            colour = degrees[vertex] // 2
            degrees[vertex] += 1
            colour_classes[colour].add_edge(vertex, (edge, vertex))
            end_colours.append(colour)
        middle_colour = 1 if end_colours == [0, 0] else 0
        colour_classes[middle_colour].add_edge((edge, edge[0]), (edge, edge[1]))
    for colour_class in colour_classes:
        colour_class.add_nodes_from(nx.compose(*colour_classes))
    return colour_classes


def list_paths(graph):
    """Return the components of a union of paths, each as its vertices in order."""
    assert nx.is_forest(graph)
    assert max(degree for _, degree in graph.degree) <= 2
    ends = [min(component, key=graph.degree) for component in nx.connected_components(graph)]
    return [list(nx.dfs_preorder_nodes(graph, end)) for end in ends]


def build_intervals(paths, n):
    """Give each vertex its two times on one machine, as an interval that overlaps the next."""
    overlap = 2 * n * n
    intervals = {}
    start = 1
    rank = n
    for path in paths:
        for index, vertex in enumerate(path):
            before = overlap if index > 0 else 0
            after = overlap if index < len(path) - 1 else 0
            overlap_cost = rank * before + (rank - 1) * after + (before + after) // 2
            middle = (2 * overlap * n - overlap_cost) // rank
            assert middle > 0
            end = start + before + middle + after
            intervals[vertex] = (start, end)
            start = end - after
            rank -= 1
    return intervals


def reduce_from_max_cut(vertices, paths_by_machine):
    """Return the instance, and the cost that an empty cut would have without rounding."""
    n = len(vertices)
    intervals_by_machine = [build_intervals(paths, n) for paths in paths_by_machine]
    jobs = []
    for vertex in vertices:
        for side in (0, 1):
            times = [intervals[vertex][side] for intervals in intervals_by_machine]
            jobs.append({"clique": str(vertex), "p": times})
    base_cost = 4 * n**4
    for intervals in intervals_by_machine:
        short_times = sorted(short_time for short_time, _ in intervals.values())
        base_cost += sum(itertools.accumulate(short_times))
    return Instance.from_dict({"machines": 2, "jobs": jobs}), base_cost


def find_max_cut_size(graph):
    sizes = []
    for vertex_count in range(len(graph)):
        sizes += [nx.cut_size(graph, side) for side in itertools.combinations(graph, vertex_count)]
    return max(sizes)


def test_the_sample_is_the_reduction_of_a_triangle():
    instance, base_cost = reduce_from_max_cut("abc", [["abc"], ["ac", "b"]])
    assert [job.p for job in instance.jobs] == [job.p for job in samples()["max-cut-triangle"].jobs]
    # Cutting all three edges, which is impossible, would save n² = 9 for each.
    assert base_cost - 3 * 9 == 520
    assert oracle.optimum(instance.to_dict()) == 528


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
    colour_classes = subdivide_in_two_colours(graph)
    vertices = list(colour_classes[0])
    edges = [*colour_classes[0].edges, *colour_classes[1].edges]
    instance, base_cost = reduce_from_max_cut(vertices, map(list_paths, colour_classes))
    n = len(vertices)

    costs_and_cut_sizes = []
    for sides in itertools.product((0, 1), repeat=n):
        side_of = dict(zip(vertices, sides, strict=True))
        cut_size = sum(side_of[tail] != side_of[head] for tail, head in edges)
        machine_of = np.array([(1 - side, side) for side in sides]).ravel()
        cost = instance.arrays.real_cost(assignment_cost(instance.arrays, machine_of))
        rounding_error = base_cost - n * n * cut_size - cost
        assert 0 <= rounding_error < n * n
        costs_and_cut_sizes.append((cost, cut_size))
    _, best_cut_size = min(costs_and_cut_sizes)
    # Subdividing an edge twice adds 2 to the size of a maximum cut.
    assert best_cut_size == find_max_cut_size(graph) + 2 * len(graph.edges)
