"""This module implements the paper's Algorithm 1, which solves P|cliques|ΣCj.

Each of the b cliques is padded to m jobs with dummy jobs of processing time 0, and all jobs are
dealt out to the machines in turn, longest first. That fills a grid of m machines and b *layers*.
The l-th layer holds each machine's l-th last job, whose processing time counts l times. This
schedule is optimal if cliques are ignored, and exchanging jobs within a layer keeps its cost.

The algorithm then repairs one machine after another. On the machines that are not yet repaired,
every clique and every layer has the same number of jobs. So cliques and layers, with these jobs as
edges, form a regular bipartite multigraph, which has a perfect matching by Hall's theorem. The
matching names the clique from which the next machine takes its job in each layer.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from cliquesched.algorithms.algorithm import (
    Algorithm,
    Showing,
    equal_weights,
    identical_machines,
    no_restrictions,
)
from cliquesched.algorithms.bounds import round_robin_cost
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step
from cliquesched.model.schedule import Schedule

# Instances with a larger grid are refused.
MAX_CELLS = 2_000_000
# Choosing the matching that moves the fewest jobs takes O(b³) time. With more cliques than this,
# any perfect matching is used.
_MAX_CLIQUES_FOR_FEWEST_MOVES = 300


@dataclass(frozen=True)
class Dealt(Step):
    """The schedule that ignores cliques. Dummy jobs are numbered from n upwards.

    Attributes:
        grid: The jobs, of shape (m, b). Column 0 is the layer of the last jobs.
        clique: The clique of each job and dummy.
        length: The scaled processing time of each job and dummy.
    """

    grid: Array
    clique: Array
    length: Array


@dataclass(frozen=True)
class GraphBuilt(Step):
    """The graph for repairing `machine`. Each of its `edges` is a pair (clique, layer)."""

    machine: int
    edges: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Matched(Step):
    """The perfect matching for `machine`, given as the clique that is matched to each layer."""

    machine: int
    clique_of_layer: tuple[int, ...]


@dataclass(frozen=True)
class Exchanged(Step):
    """An exchange of the jobs that `machine` and the later machine `donor` have in `layer`."""

    machine: int
    layer: int
    donor: int


def solve(run: Run) -> None:
    """Find a schedule that costs the same as the optimum without cliques."""
    arrays = run.arrays
    run.raise_bound(round_robin_cost(arrays.shortest, arrays.m))
    jobs, machines = schedule_identical_machines(run, arrays.shortest, arrays.clique, arrays.m)
    run.offer(Schedule.from_sequence(run.instance, jobs, machines))


def schedule_identical_machines(
    run: Run, processing_times: Array, cliques: Array, machine_count: int
) -> tuple[Array, Array]:
    """Run Algorithm 1 on any set of jobs, whose cliques are numbered from 0 without gaps.

    Returns:
        The indices of the jobs, sorted by machine and then by time, and the machine of each.
    """
    clique_sizes = np.bincount(cliques)
    clique_count = len(clique_sizes)
    dummy_cliques = np.repeat(np.arange(clique_count), machine_count - clique_sizes)
    dummy_times = np.zeros(len(dummy_cliques), dtype=np.int64)
    padded_cliques = np.concatenate([cliques, dummy_cliques])
    padded_times = np.concatenate([processing_times, dummy_times])

    longest_first = np.argsort(-padded_times, kind="stable")
    grid = longest_first.reshape(clique_count, machine_count).T.copy()
    run.record(Dealt(grid.copy(), padded_cliques, padded_times))
    for machine in range(machine_count):
        run.checkpoint()
        _repair_machine(run, grid, machine, padded_cliques, padded_times)

    grid_in_time_order = grid[:, ::-1]
    machines, positions = np.nonzero(grid_in_time_order < len(processing_times))
    return grid_in_time_order[machines, positions], machines


def _repair_machine(run: Run, grid: Array, machine: int, cliques: Array, times: Array) -> None:
    """Give a machine one job of every clique, by exchanges with later machines within layers.

    This is one call of the paper's procedure IncompatibilitySolving. It changes `grid` in place.
    """
    remaining_grid = grid[machine:]
    cell_cliques = cliques[remaining_grid]
    layer_count = grid.shape[1]
    cell_layers = np.broadcast_to(np.arange(layer_count), remaining_grid.shape)
    if run.recording:
        edges = set(zip(cell_cliques.ravel().tolist(), cell_layers.ravel().tolist(), strict=True))
        run.record(GraphBuilt(machine, tuple(sorted(edges))))

    if layer_count <= _MAX_CLIQUES_FOR_FEWEST_MOVES:
        clique_of_layer = _match_with_fewest_moves(cell_cliques, cell_layers, times[remaining_grid])
    else:
        clique_of_layer = _match_arbitrarily(cell_cliques, cell_layers)
    run.record(Matched(machine, tuple(clique_of_layer.tolist())))

    # In each layer, the donor is the first remaining machine with a job of the matched clique.
    donor_of_layer = machine + np.argmax(cell_cliques == clique_of_layer, axis=0)
    layers = np.flatnonzero(donor_of_layer != machine)
    donors = donor_of_layer[layers]
    grid[machine, layers], grid[donors, layers] = grid[donors, layers], grid[machine, layers]
    if run.recording:
        for layer, donor in zip(layers.tolist(), donors.tolist(), strict=True):
            run.record(Exchanged(machine, layer, donor))


def _match_arbitrarily(cell_cliques: Array, cell_layers: Array) -> Array:
    """Return the clique of each layer in any perfect matching."""
    layer_count = cell_cliques.shape[1]
    entries = np.ones(cell_layers.size, dtype=bool)
    graph = csr_array(
        (entries, (cell_layers.ravel(), cell_cliques.ravel())), shape=(layer_count, layer_count)
    )
    return maximum_bipartite_matching(graph, perm_type="column")


def _match_with_fewest_moves(cell_cliques: Array, cell_layers: Array, cell_times: Array) -> Array:
    """Return the clique of each layer in a perfect matching that changes the first row least.

    Any perfect matching is correct, but this one is the easiest to follow in a picture. It needs
    the fewest exchanges, and prefers those between jobs of similar processing time.
    """
    layer_count = cell_cliques.shape[1]
    # An exchange costs 1, plus a tie-breaker. The tie-breakers of a matching add up to less than 1.
    time_differences = abs(cell_times - cell_times[0])
    tie_breakers = time_differences / (time_differences.max(initial=0) * layer_count + 1)
    costs = np.full((layer_count, layer_count), np.inf)
    np.minimum.at(costs, (cell_layers, cell_cliques), 1 + tie_breakers.astype(float))
    costs[cell_layers[0], cell_cliques[0]] = 0
    _, clique_of_layer = linear_sum_assignment(costs)
    return clique_of_layer


def _check_size(instance: Instance) -> str | None:
    cell_count = instance.arrays.b * instance.arrays.m
    if cell_count > MAX_CELLS:
        return f"padding gives {cell_count:,} jobs, and the limit is {MAX_CELLS:,}"
    return None


ALGORITHM = Algorithm(
    name="layer-matching",
    title="Algorithm 1: layer matching",
    problem="P|cliques|ΣCj",
    source="Algorithm 1",
    complexity="O(m²n + mn²√n)",
    summary=(
        "Deal the jobs out as if there were no cliques, "
        "then repair one machine at a time by a perfect matching."
    ),
    solve=solve,
    conditions=(identical_machines, no_restrictions, equal_weights),
    too_large=_check_size,
    showing=Showing("layer_matching", "Algorithm 1", "paper-figure-1"),
)
