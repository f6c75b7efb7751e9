"""Algorithm 1: P|cliques|ΣCj by one perfect matching a machine.

Pad each of the b cliques to m jobs with dummies of length 0, and deal all jobs out longest first.
That fills a grid of m machines × b layers, where layer l is l-th from the end and counts l times.
It is optimal without cliques, and exchanges inside a layer keep its cost. On the machines not yet
settled, cliques and layers form a regular bipartite multigraph, so a perfect matching exists; it
names the clique that the next machine takes in each layer.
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

MAX_CELLS = 2_000_000
MAX_CLIQUES_TIDIED = 300


@dataclass(frozen=True)
class Dealt(Step):
    """The grid after round robin. Jobs numbered n and up are dummies; `clique` and `length` cover them too."""

    grid: Array
    clique: Array
    length: Array


@dataclass(frozen=True)
class GraphBuilt(Step):
    machine: int
    edges: tuple[tuple[int, int], ...]  # (clique, layer)


@dataclass(frozen=True)
class Matched(Step):
    machine: int
    clique_of_layer: tuple[int, ...]


@dataclass(frozen=True)
class Exchanged(Step):
    machine: int
    layer: int
    donor: int


def sequences(run: Run, lengths: Array, cliques: Array, m: int) -> tuple[Array, Array]:
    """For jobs whose cliques are numbered from 0: the jobs by machine and time, and their machines."""
    sizes = np.bincount(cliques)
    clique = np.concatenate([cliques, np.repeat(np.arange(len(sizes)), m - sizes)])
    length = np.concatenate([lengths, np.zeros(len(clique) - len(lengths), dtype=np.int64)])
    grid = np.argsort(-length, kind="stable").reshape(len(sizes), m).T.copy()
    run.record(Dealt(grid.copy(), clique, length))
    for machine in range(m):
        run.checkpoint()
        _settle(run, grid, machine, clique, length)
    machines, positions = np.nonzero(grid[:, ::-1] < len(lengths))
    return grid[:, ::-1][machines, positions], machines


def solve(run: Run) -> None:
    arrays = run.arrays
    run.raise_bound(round_robin_cost(arrays.shortest, arrays.m))
    run.offer(
        Schedule.from_sequence(
            run.instance, *sequences(run, arrays.shortest, arrays.clique, arrays.m)
        )
    )


def _settle(run: Run, grid: Array, machine: int, clique: Array, length: Array) -> None:
    """One call of the paper's IncompatibilitySolving: give this machine one job of every clique."""
    open_cliques = clique[grid[machine:]]
    b = grid.shape[1]
    layers = np.broadcast_to(np.arange(b), open_cliques.shape)
    if run.recording:
        edges = set(zip(open_cliques.ravel().tolist(), layers.ravel().tolist(), strict=True))
        run.record(GraphBuilt(machine, tuple(sorted(edges))))
    if b <= MAX_CLIQUES_TIDIED:
        wanted = _tidiest_matching(open_cliques, layers, length[grid[machine:]])
    else:
        graph = csr_array(
            (np.ones(layers.size, dtype=bool), (layers.ravel(), open_cliques.ravel())), shape=(b, b)
        )
        wanted = maximum_bipartite_matching(graph, perm_type="column")
    run.record(Matched(machine, tuple(wanted.tolist())))
    donors = machine + np.argmax(open_cliques == wanted, axis=0)
    moved = np.flatnonzero(donors != machine)
    grid[machine, moved], grid[donors[moved], moved] = (
        grid[donors[moved], moved],
        grid[machine, moved],
    )
    if run.recording:
        for layer in moved.tolist():
            run.record(Exchanged(machine, layer, int(donors[layer])))


def _tidiest_matching(cliques: Array, layers: Array, lengths: Array) -> Array:
    """Any perfect matching will do; this one needs the fewest exchanges, between jobs of like length."""
    b = cliques.shape[1]
    gaps = abs(lengths - lengths[0])
    effort = np.full((b, b), np.inf)
    np.minimum.at(
        effort, (layers, cliques), 1 + (gaps / (gaps.max(initial=0) * b + 1)).astype(float)
    )
    effort[layers[0], cliques[0]] = 0
    return linear_sum_assignment(effort)[1]


def _too_large(instance: Instance) -> str | None:
    cells = instance.arrays.b * instance.arrays.m
    return (
        f"padding gives {cells:,} jobs, and the limit is {MAX_CELLS:,}"
        if cells > MAX_CELLS
        else None
    )


ALGORITHM = Algorithm(
    name="layer-matching",
    title="Algorithm 1: layer matching",
    problem="P|cliques|ΣCj",
    source="Algorithm 1",
    complexity="O(m²n + mn²√n)",
    summary="Deal the jobs out as if there were no cliques, then repair one machine at a time by a perfect matching.",
    solve=solve,
    conditions=(identical_machines, no_restrictions, equal_weights),
    too_large=_too_large,
    showing=Showing("layer_matching", "Algorithm 1", "paper-figure-1"),
)
