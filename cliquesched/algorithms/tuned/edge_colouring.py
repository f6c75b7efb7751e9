"""P|cliques|ΣCj as edge colouring, in about n·log m steps of NumPy.

Jobs are the edges of a bipartite multigraph of layers and cliques, and machines are colours.
Cliques are packed into bins of m jobs, so only the bins' gaps need filler edges. An even degree is
halved along closed walks. Perfect matchings are needed only to reach a power of two (Gabow's scheme).
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, maximum_bipartite_matching

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import Schedule, stable_order

NAME = "edge-colouring"


def suits(arrays: Arrays) -> bool:
    return arrays.identical and not arrays.restricted and not arrays.weighted


def _pack(sizes: Array, capacity: int) -> Array:
    """A bin for each clique: the largest that fit, and then the smallest."""
    order = stable_order(sizes)
    rising, bins = sizes[order].tolist(), [0] * len(sizes)
    low, high, current = 0, len(rising) - 1, 0
    while low <= high:
        room = capacity
        while low <= high and rising[high] <= room:
            bins[high], room, high = current, room - rising[high], high - 1
        while low <= high and rising[low] <= room:
            bins[low], room, low = current, room - rising[low], low + 1
        current += 1
    bin_of = np.empty(len(sizes), dtype=np.int32)
    bin_of[order] = bins
    return bin_of


def _partners_at_bins(bins: Array) -> Array:
    """Pairs the edges off at their bins, each of which has an even number of them."""
    order = stable_order(bins).astype(np.int32)
    partner = np.empty(len(bins), dtype=np.int32)
    partner[order[::2]], partner[order[1::2]] = order[1::2], order[::2]
    return partner


class _Colouring:
    """A table has a row of edges for each layer. Coloured, each of its columns is a perfect matching."""

    def __init__(self, run: Run, bin_of_edge: Array) -> None:
        self.run, self.bin_of_edge = run, bin_of_edge

    def coloured(self, table: Array) -> Array:
        layers, degree = table.shape
        if degree & (degree - 1) == 0:
            while table.shape[1] > 1:
                table = self._halved(table)
            return table.reshape(degree, layers).T
        if degree % 2:
            matched = self._perfect_matching(table)
            return np.column_stack(
                [table[matched], self.coloured(table[~matched].reshape(layers, -1))]
            )
        first, second = np.split(self._halved(table), 2)
        first, borrowed = self.coloured(first), 2 ** (degree // 2).bit_length() - degree // 2
        return np.hstack(
            [first[:, borrowed:], self.coloured(np.hstack([second, first[:, :borrowed]]))]
        )

    def _halved(self, tables: Array) -> Array:
        """Stacked regular graphs of even degree, as twice as many of half the degree."""
        self.run.checkpoint()
        edges = tables.ravel()
        # Edges 2e and 2e + 1 are partners at their layer. Two steps along a walk stay in the same half.
        second_next = _partners_at_bins(self.bin_of_edge[edges]) ^ 1
        steps = csr_array(
            (np.ones(len(edges)), second_next, np.arange(len(edges) + 1, dtype=np.int32))
        )
        walk = connected_components(steps, connection="strong")[1]
        chosen = np.arange(0, len(edges), 2, dtype=np.int32) + (walk[::2] > walk[1::2])
        return np.concatenate([edges[chosen], edges[chosen ^ 1]]).reshape(2 * len(tables), -1)

    def _perfect_matching(self, table: Array) -> Array:
        self.run.checkpoint()
        bins, (layers, degree) = self.bin_of_edge[table], table.shape
        starts = np.arange(0, table.size + 1, degree)
        graph = csr_array(
            (np.ones(table.size, dtype=bool), bins.flatten(), starts), (layers, layers)
        )
        graph.sum_duplicates()  # SciPy's matching overruns its stack on parallel edges.
        column = np.argmax(
            bins == maximum_bipartite_matching(graph, perm_type="column")[:, None], axis=1
        )
        return np.arange(degree) == column[:, None]


def sequences(run: Run, longest_first: Array, clique: Array, m: int) -> tuple[Array, Array]:
    """An optimal schedule of these jobs on m equal machines: the jobs by machine and time, and their machines."""
    n, sizes = len(longest_first), np.bincount(clique)
    if sizes.max(initial=0) > 1:
        bin_of_job = _pack(sizes, m)[clique]
        gaps = m - np.bincount(bin_of_job)
        bin_of_edge = np.concatenate(
            [bin_of_job, np.repeat(np.arange(len(gaps), dtype=np.int32), gaps)]
        )
        table = _Colouring(run, bin_of_edge).coloured(
            np.arange(len(bin_of_edge), dtype=np.int32).reshape(-1, m)
        )
    else:
        table = np.arange(-(-n // m) * m).reshape(-1, m)
    by_machine = table[::-1].T
    real = by_machine < n
    return longest_first[by_machine[real]], np.repeat(np.arange(m), real.sum(axis=1))


def solve(run: Run) -> None:
    arrays = run.arrays
    longest_first = stable_order(arrays.shortest)[::-1]
    run.raise_bound(
        int((arrays.shortest[longest_first] * (np.arange(arrays.n) // arrays.m + 1)).sum())
    )
    rows = sequences(run, longest_first, arrays.clique[longest_first], arrays.m)
    run.offer(Schedule.from_sequence(run.instance, *rows))
