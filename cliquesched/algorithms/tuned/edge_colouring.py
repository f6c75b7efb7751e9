"""Solve P|cliques|ΣCj by bipartite edge colouring, in about n·log m steps of NumPy.

Sort the jobs by falling processing time, and cut them into layers of m jobs. Without cliques, a
schedule is optimal if each machine runs one job of each layer, shortest first. The paper shows that
cliques do not raise this cost, and its Algorithm 1 finds such a schedule by one matching per
machine. This module, which is ours, finds one faster.

The jobs are the edges of a bipartite multigraph between layers and cliques, and the machines are
colours. A proper edge colouring gives each machine at most one job of each layer and of each
clique. To make the graph m-regular with few filler edges, the cliques are first packed into bins of
at most m jobs, and each bin is treated as one clique.

A regular graph of even degree is split into two of half the degree, by taking alternate edges of
closed walks. Repeating this colours a graph whose degree is a power of two. Perfect matchings are
needed only to reach such a degree (Gabow, 1976; Gabow and Kariv, 1982).
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import Schedule, stable_order

NAME = "edge-colouring"


def suits(arrays: Arrays) -> bool:
    """Return whether the machines are identical, with no restrictions and equal weights."""
    return arrays.identical and not arrays.restricted and not arrays.weighted


def _pack_cliques(sizes: Array, capacity: int) -> Array:
    """Return a bin for each clique. A bin takes the largest cliques left, and then the smallest."""
    order = stable_order(sizes)
    sorted_sizes = sizes[order].tolist()
    sorted_bins = [0] * len(sizes)
    smallest = 0
    largest = len(sizes) - 1
    current_bin = 0
    while smallest <= largest:
        space = capacity
        while smallest <= largest and sorted_sizes[largest] <= space:
            sorted_bins[largest] = current_bin
            space -= sorted_sizes[largest]
            largest -= 1
        while smallest <= largest and sorted_sizes[smallest] <= space:
            sorted_bins[smallest] = current_bin
            space -= sorted_sizes[smallest]
            smallest += 1
        current_bin += 1
    bin_of_clique = np.empty(len(sizes), dtype=np.int32)
    bin_of_clique[order] = sorted_bins
    return bin_of_clique


def _pair_edges_at_bins(bins: Array) -> Array:
    """Pair each edge with a neighbour in the order of its bin, and return each edge's partner.

    `bins` has the bin of each edge, and every bin must have an even number of edges.
    """
    order = stable_order(bins).astype(np.int32)
    partner = np.empty(len(bins), dtype=np.int32)
    partner[order[::2]] = order[1::2]
    partner[order[1::2]] = order[::2]
    return partner


class _EdgeColourer:
    """Colours regular subgraphs of the multigraph between layers and bins.

    A subgraph is given as a table of shape (layers, degree), whose rows list each layer's edges.
    """

    def __init__(self, run: Run, bin_of_edge: Array) -> None:
        self.run = run
        self.bin_of_edge = bin_of_edge

    def colour(self, table: Array) -> Array:
        """Return the table with each row reordered so that every column is a perfect matching."""
        layer_count, degree = table.shape
        is_power_of_two = degree & (degree - 1) == 0
        if is_power_of_two:
            while table.shape[1] > 1:
                table = self._halve(table)
            return table.reshape(degree, layer_count).T
        if degree % 2:
            is_matched = self._find_perfect_matching(table)
            rest = table[~is_matched].reshape(layer_count, -1)
            return np.column_stack([table[is_matched], self.colour(rest)])
        # Colour one half. Then move enough of its matchings to the other half to raise the degree
        # there to a power of two.
        first_half, second_half = np.split(self._halve(table), 2)
        first_half = self.colour(first_half)
        half_degree = degree // 2
        moved = 2 ** half_degree.bit_length() - half_degree
        second_half = self.colour(np.hstack([second_half, first_half[:, :moved]]))
        return np.hstack([first_half[:, moved:], second_half])

    def _halve(self, tables: Array) -> Array:
        """Split regular graphs of even degree into twice as many graphs of half the degree.

        The tables of the graphs are stacked vertically, both in the argument and in the result.
        """
        self.run.checkpoint()
        edges = tables.ravel()
        count = len(edges)
        # The edges at positions 2e and 2e + 1 are partners at their layer, and `^ 1` swaps them.
        # Going to the partner at the bin and then to its partner at the layer takes two steps along
        # a closed walk. Each walk thus gives two cycles of this permutation, one for each half.
        two_steps_on = _pair_edges_at_bins(self.bin_of_edge[edges]) ^ 1
        permutation = csr_array(
            (np.ones(count), two_steps_on, np.arange(count + 1, dtype=np.int32))
        )
        _, cycle = connected_components(permutation, connection="strong")
        # Of two partners at a layer, the one in the cycle with the lower number goes first.
        odd_goes_first = cycle[::2] > cycle[1::2]
        first = np.arange(0, count, 2, dtype=np.int32) + odd_goes_first
        return np.concatenate([edges[first], edges[first ^ 1]]).reshape(2 * len(tables), -1)

    def _find_perfect_matching(self, table: Array) -> Array:
        """Return a mask of the table that selects one edge at each layer and at each bin."""
        self.run.checkpoint()
        layer_count, degree = table.shape
        bins = self.bin_of_edge[table]
        starts = np.arange(0, table.size + 1, degree)
        entries = (np.ones(table.size, dtype=bool), bins.flatten(), starts)
        graph = csr_array(entries, shape=(layer_count, layer_count))
        graph.sum_duplicates()  # SciPy's matching overruns its stack on parallel edges.
        matched_bin = maximum_bipartite_matching(graph, perm_type="column")
        matched_column = np.argmax(bins == matched_bin[:, None], axis=1)
        return np.arange(degree) == matched_column[:, None]


def schedule_jobs(run: Run, longest_first: Array, clique: Array, m: int) -> tuple[Array, Array]:
    """Schedule some jobs optimally on `m` identical machines.

    `longest_first` lists the jobs by falling processing time, and `clique` has their cliques in the
    same order. No clique may have more than `m` of them. The results are the jobs, sorted by
    machine and then by start time, and the machine of each, from 0 to `m` − 1.
    """
    # Edge e is the job `longest_first[e]`. Edges with higher numbers are fillers.
    job_count = len(longest_first)
    clique_sizes = np.bincount(clique)
    if clique_sizes.max(initial=0) > 1:
        bin_of_job = _pack_cliques(clique_sizes, m)[clique]
        filler_counts = m - np.bincount(bin_of_job)
        bin_of_filler = np.repeat(np.arange(len(filler_counts), dtype=np.int32), filler_counts)
        bin_of_edge = np.concatenate([bin_of_job, bin_of_filler])
        layers = np.arange(len(bin_of_edge), dtype=np.int32).reshape(-1, m)
        table = _EdgeColourer(run, bin_of_edge).colour(layers)
    else:
        layer_count = -(-job_count // m)
        table = np.arange(layer_count * m).reshape(-1, m)
    # The first layer has the longest jobs, so it runs last.
    edges_by_machine = table[::-1].T
    is_job = edges_by_machine < job_count
    sequence = longest_first[edges_by_machine[is_job]]
    return sequence, np.repeat(np.arange(m), is_job.sum(axis=1))


def solve(run: Run) -> None:
    """Give the run the optimum without cliques as its bound, and a schedule that meets it."""
    arrays = run.arrays
    longest_first = stable_order(arrays.shortest)[::-1]
    layer = np.arange(arrays.n) // arrays.m + 1
    run.raise_bound(int((arrays.shortest[longest_first] * layer).sum()))
    sequence, machines = schedule_jobs(run, longest_first, arrays.clique[longest_first], arrays.m)
    run.offer(Schedule.from_sequence(run.instance, sequence, machines))
