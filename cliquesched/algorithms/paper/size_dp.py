"""This module implements the paper's Algorithm 4, which solves Rm|cliques, p∈{a1..ak}|ΣCj.

The algorithm is a dynamic program over the cliques. A *state*, which the paper calls a division,
says how many jobs of each *size* (processing time) each machine has. That determines its cost. The
next clique is added to every state in every feasible way, and only one copy of each resulting state
is kept. With few machines and few sizes, the number of states is polynomial.

We add a pruning rule that the paper does not have. A state is dropped if its cost, plus a lower
bound for the remaining cliques on their own, exceeds the cost of a schedule from local search. This
is safe, because two sets of jobs cost at least as much together as they do apart.

A state is stored as a single integer, so that NumPy can add a clique to all states at once.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, equal_weights
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step

# Instances above any of these limits are refused. The last two limit the estimated number of
# states that are generated, including duplicates.
MAX_MACHINES = 8
MAX_CLIQUES = 300
MAX_STATES_PER_CLIQUE = 25_000_000
MAX_STATES_IN_TOTAL = 150_000_000
# States that do not fit into int64 are Python integers, which are about this much slower.
_BIG_INTEGER_PENALTY = 60
# Costs are computed for this many states at a time, with a look at the clock in between.
_CHUNK_SIZE = 200_000
# A recorded run keeps at most this many states for each clique.
MAX_STATES_RECORDED = 8

# This maps each number that a clique can add to a state to one way of achieving it, which is a
# machine for each of the clique's jobs.
Increments = dict[int, tuple[int, ...]]


@dataclass(frozen=True)
class State:
    """A recorded state.

    Attributes:
        sizes: The scaled processing times on each machine, the shortest first.
        cost: The state's scaled cost.
        parents: The recorded states of the previous level that lead to it, as indices.
        copies: How many times it was generated, from recorded parents or others.
        on_path: Whether it lies on the path to the optimal schedule.
    """

    sizes: tuple[tuple[int, ...], ...]
    cost: int
    parents: tuple[int, ...]
    copies: int
    on_path: bool


@dataclass(frozen=True)
class Level(Step):
    """The addition of one clique to all states.

    Attributes:
        clique: The clique.
        made: How many states were generated, including duplicates.
        trimmed: How many of them were dropped as duplicates.
        cut: How many of the others were pruned.
        allowance: The scaled cost above which a state was pruned.
        states: A few of the remaining states, the cheapest first.
        placements: The pairs (job, machine) of the clique's jobs in the optimal schedule.
    """

    clique: int
    made: int
    trimmed: int
    cut: int
    allowance: int
    states: tuple[State, ...] = ()
    placements: tuple[tuple[int, int], ...] = ()

    @property
    def kept(self) -> int:
        """How many states remain for the next clique."""
        return self.made - self.trimmed - self.cut


class StateEncoding:
    """The representation of states as integers in a mixed-radix system.

    Each pair (machine, size) has a digit, which counts the jobs of that size on that machine. Its
    radix exceeds the number of cliques that have such a job, so adding a clique never carries.
    From the least significant digit upwards, the pairs are in decreasing order.

    Attributes:
        radix: The radix of each (machine, size), from the least significant digit upwards.
        place_value: What one job adds to a state, for each (machine, size).
        dtype: The NumPy type that can hold every state.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        cliques_of_digit: dict[tuple[int, int], set[int]] = defaultdict(set)
        for job, machine in np.argwhere(arrays.allowed).tolist():
            size = int(arrays.times[job, machine])
            cliques_of_digit[machine, size].add(int(arrays.clique[job]))

        self.radix: dict[tuple[int, int], int] = {}
        self.place_value: dict[tuple[int, int], int] = {}
        state_count = 1
        for digit in sorted(cliques_of_digit, reverse=True):
            self.radix[digit] = len(cliques_of_digit[digit]) + 1
            self.place_value[digit] = state_count
            state_count *= self.radix[digit]
        self.dtype = np.int64 if state_count < 2**62 else object

    def list_increments(self, clique: int) -> Increments:
        """Return what the clique's jobs can add to a state when they take distinct machines."""
        increments: Increments = {0: ()}
        for job in self.arrays.members[clique].tolist():
            value_on_machine = {
                machine: self.place_value[machine, int(self.arrays.times[job, machine])]
                for machine in np.flatnonzero(self.arrays.allowed[job]).tolist()
            }
            extended: Increments = {}
            for increment, machines in increments.items():
                for machine, value in value_on_machine.items():
                    if machine not in machines:
                        extended[increment + value] = (*machines, machine)
            increments = extended
        return increments

    def compute_costs(self, states: Array) -> Array:
        """Return the total completion time of each state, when shorter jobs run first."""
        costs = np.zeros(len(states), dtype=self.arrays.times.dtype)
        remaining_digits = states
        current_machine = None
        longer_jobs = np.zeros_like(costs)
        for (machine, size), radix in self.radix.items():
            if machine != current_machine:
                current_machine = machine
                longer_jobs = np.zeros_like(costs)
            count = (remaining_digits % radix).astype(costs.dtype)
            remaining_digits = remaining_digits // radix
            # These jobs take the positions longer_jobs + 1 to longer_jobs + count from the end.
            costs += size * (count * longer_jobs + count * (count + 1) // 2)
            longer_jobs += count
        return costs

    def decode(self, state: int) -> tuple[tuple[int, ...], ...]:
        """Return the sizes of the jobs on each machine, the shortest first."""
        sizes_by_machine: list[list[int]] = [[] for _ in range(self.arrays.m)]
        for (machine, size), radix in reversed(self.radix.items()):
            count = (state // self.place_value[machine, size]) % radix
            sizes_by_machine[machine] += [size] * count
        return tuple(map(tuple, sizes_by_machine))


class _Table:
    """The table of the dynamic program.

    Attributes:
        states: Entry k is the sorted array of the states that are kept after the first k cliques.
        increments: Entry k holds the increments of clique k, which lead from `states[k]` onwards.
    """

    def __init__(self, run: Run) -> None:
        self.run = run
        self.encoding = StateEncoding(run.arrays)
        self.states: list[Array] = [np.zeros(1, dtype=self.encoding.dtype)]
        self.increments: list[Increments] = []

    def add_clique(self, clique: int, allowance: int) -> Level:
        """Add the next clique to all states, and keep the results that cost at most `allowance`."""
        increments = self.encoding.list_increments(clique)
        increment_column = np.array(list(increments), dtype=self.encoding.dtype)[:, None]
        generated = np.sort((increment_column + self.states[-1]).ravel())
        is_first_copy = np.concatenate([[True], generated[1:] != generated[:-1]])
        distinct = generated[is_first_copy]

        kept_chunks = []
        for start in range(0, len(distinct), _CHUNK_SIZE):
            self.run.checkpoint()
            chunk = distinct[start : start + _CHUNK_SIZE]
            kept_chunks.append(chunk[self.encoding.compute_costs(chunk) <= allowance])
        kept = np.concatenate(kept_chunks)

        self.increments.append(increments)
        self.states.append(kept)
        return Level(
            clique=clique,
            made=len(generated),
            trimmed=len(generated) - len(distinct),
            cut=len(distinct) - len(kept),
            allowance=allowance,
        )

    def find_parents(self, state: int, clique: int) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Yield each kept state from which the clique leads to `state`, and the machines used."""
        # If a difference is a kept state, adding the increment to it does not carry. So it is a
        # true parent, and not the result of borrowing between digits.
        candidates = self.states[clique]
        for increment, machines in self.increments[clique].items():
            parent = state - increment
            index = int(np.searchsorted(candidates, parent))
            if index < len(candidates) and candidates[index] == parent:
                yield parent, machines

    def trace_back(self, final_state: int) -> tuple[list[int], Array]:
        """Return a path of states from the empty one to `final_state`, and its assignment."""
        arrays = self.run.arrays
        path = [final_state]
        machine_of = np.empty(arrays.n, dtype=np.int64)
        for clique in reversed(range(arrays.b)):
            parent, machines = next(self.find_parents(path[-1], clique))
            path.append(parent)
            machine_of[arrays.members[clique]] = machines
        return path[::-1], machine_of

    def sort_by_cost(self, states: Array) -> Array:
        """Return the states with the cheapest first, and with ties in their given order."""
        return states[np.argsort(self.encoding.compute_costs(states), kind="stable")]


def solve(run: Run) -> None:
    """Fill the table, and offer the schedule of its cheapest final state."""
    warm_start(run)
    known_cost = run.incumbent.scaled_cost
    table = _Table(run)
    levels = []
    for clique in range(run.arrays.b):
        run.checkpoint()
        allowance = known_cost - _bound_later_cliques(run.arrays, clique)
        levels.append(table.add_clique(clique, allowance))

    final_states = table.states[-1]
    final_costs = table.encoding.compute_costs(final_states)
    path, machine_of = table.trace_back(int(final_states[final_costs.argmin()]))
    run.raise_bound(int(final_costs.min()))
    run.offer(machine_of)

    if run.recording:
        selection = _select_states_to_record(table, path)
        for level in levels:
            states = _describe_states(table, level.clique, selection, path)
            jobs = run.arrays.members[level.clique].tolist()
            placements = tuple((job, int(machine_of[job])) for job in jobs)
            run.record(replace(level, states=states, placements=placements))


def _bound_later_cliques(arrays: Arrays, clique: int) -> int:
    """Return a lower bound on what the cliques after this one add to the cost of any state."""
    is_later = arrays.clique > clique
    later_jobs = replace(
        arrays,
        times=arrays.times[is_later],
        allowed=arrays.allowed[is_later],
        weights=arrays.weights[is_later],
        clique=arrays.clique[is_later],
    )
    return simple_bound(later_jobs)


def _select_states_to_record(table: _Table, path: list[int]) -> list[list[int]]:
    """Choose a few states from each entry of `table.states`, and sort them by cost.

    The state on the optimal path has priority. Next come the parents of the states chosen for the
    following level, so that the picture is connected, and then the cheapest states.
    """
    selection: list[list[int]] = []
    children: list[int] = []
    for depth in reversed(range(len(table.states))):
        candidates = [path[depth]]
        for child in children:
            parent, _ = next(table.find_parents(child, depth))
            candidates.append(parent)
        candidates += table.sort_by_cost(table.states[depth])[:MAX_STATES_RECORDED].tolist()
        chosen = list(dict.fromkeys(candidates))[:MAX_STATES_RECORDED]
        children = table.sort_by_cost(np.array(chosen, table.encoding.dtype)).tolist()
        selection.append(children)
    return selection[::-1]


def _describe_states(
    table: _Table, clique: int, selection: list[list[int]], path: list[int]
) -> tuple[State, ...]:
    """Build the records of the selected states that result from adding a clique."""
    previous_states = selection[clique]
    states = selection[clique + 1]
    costs = table.encoding.compute_costs(np.array(states, table.encoding.dtype))
    records = []
    for state, cost in zip(states, costs, strict=True):
        parents = [parent for parent, _ in table.find_parents(state, clique)]
        recorded_parents = [parent for parent in parents if parent in previous_states]
        record = State(
            sizes=table.encoding.decode(state),
            cost=int(cost),
            parents=tuple(previous_states.index(parent) for parent in recorded_parents),
            copies=len(parents),
            on_path=state == path[clique + 1],
        )
        records.append(record)
    return tuple(records)


def _check_size(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.m > MAX_MACHINES or arrays.b > MAX_CLIQUES:
        return (
            f"it takes up to {MAX_CLIQUES} cliques on {MAX_MACHINES} machines, "
            f"not {arrays.b:,} on {arrays.m:,}"
        )
    if arrays.clique_sizes.max(initial=0) > arrays.m:
        return None  # The instance is infeasible, so the algorithm will not run at all.
    return _check_state_counts(arrays)


def _check_state_counts(arrays: Arrays) -> str | None:
    """Estimate how many states each clique generates without pruning, and apply the limits."""
    encoding = StateEncoding(arrays)
    penalty = _BIG_INTEGER_PENALTY if encoding.dtype is object else 1
    size_count_of_machine = Counter(machine for machine, _ in encoding.radix)
    size_counts = [size_count_of_machine[machine] for machine in range(arrays.m)]
    state_count = 1.0
    job_count = 0
    total_work = 0.0
    for clique, jobs in enumerate(arrays.members):
        if arrays.restricted:
            increment_count = len(encoding.list_increments(clique))
        else:
            increment_count = math.perm(arrays.m, len(jobs))
        generated_count = state_count * increment_count
        work = generated_count * penalty
        total_work += work
        if work > MAX_STATES_PER_CLIQUE or total_work > MAX_STATES_IN_TOTAL:
            return (
                f"with {len(arrays.distinct_times):,} sizes it may make {generated_count:.0e} "
                f"states for clique {clique + 1} of {arrays.b} alone"
            )
        job_count += len(jobs)
        possible_count = _count_possible_states(size_counts, job_count, clique + 1)
        state_count = min(generated_count, possible_count)
    return None


def _count_possible_states(size_counts: list[int], job_count: int, max_per_machine: int) -> float:
    """Count the states with `job_count` jobs, if machine i has `size_counts[i]` possible sizes."""
    # Entry q is the number of ways to put q jobs on the machines that have been considered so far.
    ways_by_job_count = np.ones(1)
    for size_count in size_counts:
        ways_on_machine = [1.0]
        for jobs_on_machine in range(1, max_per_machine + 1):
            multiset_count = math.comb(jobs_on_machine + size_count - 1, jobs_on_machine)
            ways_on_machine.append(float(multiset_count))
        ways_by_job_count = np.convolve(ways_by_job_count, ways_on_machine)
    return ways_by_job_count[job_count]


ALGORITHM = Algorithm(
    name="size-dp",
    title="Algorithm 4: dynamic programming",
    problem="Rm|cliques, p∈{a1..ak}|ΣCj",
    source="Algorithm 4",
    complexity="O(n²ᵏᵐ · nmᵐ)",
    summary=(
        "Add the cliques one by one, keeping one state for each count of job sizes on the machines."
    ),
    solve=solve,
    conditions=(equal_weights,),
    too_large=_check_size,
    showing=Showing("enumeration", "Algorithm 4: few machines and sizes", "two-sizes-few-machines"),
)
