"""Algorithm 4: Rm|cliques, p∈{a1..ak}|ΣCj by dynamic programming over the cliques.

A state (the paper's division) counts the jobs of each size on each machine, and that fixes the
cost. Each clique is added to each state in every way; equal states are then trimmed to one. A state
is also cut if its cost, plus a lower bound on the cliques to come, is above a known schedule's.

A state is stored as one integer with a digit for each (machine, size), so adding a clique is a sum.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from operator import mul

import numpy as np

from cliquesched.algorithms.algorithm import Algorithm, Showing, equal_weights
from cliquesched.algorithms.bounds import simple_bound
from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.result import Step

MAX_MACHINES, MAX_CLIQUES = 8, 300
MAX_MADE_AT_ONCE, MAX_MADE = 25_000_000, 150_000_000
WIDE_PENALTY = 60  # States past 63 bits are Python integers, and this much slower.
CHUNK = 200_000
STATES_RECORDED = 8


@dataclass(frozen=True)
class State:
    sizes: tuple[tuple[int, ...], ...]  # By machine, shortest first.
    cost: int
    parents: tuple[int, ...]  # Among the recorded states of the level before.
    copies: int
    on_path: bool


@dataclass(frozen=True)
class Level(Step):
    """After adding one clique: how many states were made, trimmed and cut, and a few of those kept."""

    clique: int
    made: int
    trimmed: int
    cut: int
    allowance: int  # A state that costs more is cut.
    states: tuple[State, ...] = ()
    placements: tuple[tuple[int, int], ...] = ()  # (job, machine) on the path to the optimum.

    @property
    def kept(self) -> int:
        return self.made - self.trimmed - self.cut


class _Digits:
    def __init__(self, arrays: Arrays) -> None:
        self.arrays = arrays
        cliques: dict[tuple[int, int], set[int]] = {}
        for job, machine in np.argwhere(arrays.allowed).tolist():
            cliques.setdefault((machine, int(arrays.times[job, machine])), set()).add(
                int(arrays.clique[job])
            )
        self.radix = {digit: len(cliques[digit]) + 1 for digit in sorted(cliques, reverse=True)}
        values = list(accumulate(self.radix.values(), mul, initial=1))
        self.value = dict(zip(self.radix, values, strict=False))
        self.dtype = np.int64 if values[-1] < 2**62 else object

    def ways(self, clique: int) -> dict[int, tuple[int, ...]]:
        """What the clique can add to a state -> machines for its jobs that do so."""
        found: dict[int, tuple[int, ...]] = {0: ()}
        for job in self.arrays.members[clique].tolist():
            options = {
                i: self.value[i, int(self.arrays.times[job, i])]
                for i in np.flatnonzero(self.arrays.allowed[job]).tolist()
            }
            found = {
                added + value: (*machines, machine)
                for added, machines in found.items()
                for machine, value in options.items()
                if machine not in machines
            }
        return found

    def costs(self, states: Array) -> Array:
        """Digits run from a machine's longest size down, so `later` counts the jobs that wait."""
        total = np.zeros(len(states), dtype=self.arrays.times.dtype)
        later, current = total, None
        for (machine, size), radix in self.radix.items():
            states, count = states // radix, (states % radix).astype(total.dtype)
            later = later if machine == current else 0 * count
            total = total + size * (count * later + count * (count + 1) // 2)
            later, current = later + count, machine
        return total

    def sizes(self, state: int) -> tuple[tuple[int, ...], ...]:
        by_machine: list[list[int]] = [[] for _ in range(self.arrays.m)]
        for (machine, size), radix in reversed(self.radix.items()):
            by_machine[machine] += [size] * (state // self.value[machine, size] % radix)
        return tuple(map(tuple, by_machine))


def _bound_after(arrays: Arrays, clique: int) -> int:
    rest = arrays.clique > clique
    return simple_bound(
        replace(
            arrays,
            times=arrays.times[rest],
            allowed=arrays.allowed[rest],
            weights=arrays.weights[rest],
        )
    )


def _parents(
    state: int, ways: dict[int, tuple[int, ...]], before: Array
) -> Iterator[tuple[int, tuple[int, ...]]]:
    # Subtracting can borrow between digits, but then adding back would carry, which no real step does.
    for added, machines in ways.items():
        at = int(np.searchsorted(before, state - added))
        if at < len(before) and before[at] == state - added:
            yield state - added, machines


def solve(run: Run) -> None:
    warm_start(run)
    arrays, digits, known = run.arrays, _Digits(run.arrays), run.incumbent.whole_cost
    kept, ways, levels = [np.zeros(1, dtype=digits.dtype)], [], []
    for clique in range(arrays.b):
        run.checkpoint()
        ways.append(digits.ways(clique))
        made = np.sort((np.array(list(ways[-1]), dtype=digits.dtype)[:, None] + kept[-1]).ravel())
        distinct = made[np.concatenate([[True], made[1:] != made[:-1]])]
        allowance, survivors = known - _bound_after(arrays, clique), []
        for first in range(0, len(distinct), CHUNK):
            run.checkpoint()
            chunk = distinct[first : first + CHUNK]
            survivors.append(chunk[digits.costs(chunk) <= allowance])
        kept.append(np.concatenate(survivors))
        levels.append(
            Level(
                clique,
                len(made),
                len(made) - len(distinct),
                len(distinct) - len(kept[-1]),
                allowance,
            )
        )
    costs = digits.costs(kept[-1])
    path, machine_of = [int(kept[-1][costs.argmin()])], np.empty(arrays.n, dtype=np.int64)
    for clique in reversed(range(arrays.b)):
        parent, machines = next(_parents(path[0], ways[clique], kept[clique]))
        path.insert(0, parent)
        machine_of[arrays.members[clique]] = machines
    run.raise_bound(int(costs.min()))
    run.offer(machine_of)
    if run.recording:
        shown = _states_to_show(digits, kept, ways, path)
        for clique, level in enumerate(levels):
            states = []
            for state, cost in zip(
                shown[clique + 1],
                digits.costs(np.array(shown[clique + 1], digits.dtype)),
                strict=True,
            ):
                parents = [parent for parent, _ in _parents(state, ways[clique], kept[clique])]
                visible = [
                    shown[clique].index(parent) for parent in parents if parent in shown[clique]
                ]
                states.append(
                    State(
                        digits.sizes(state),
                        int(cost),
                        tuple(visible),
                        len(parents),
                        state == path[clique + 1],
                    )
                )
            placements = tuple(
                (job, int(machine_of[job])) for job in arrays.members[clique].tolist()
            )
            run.record(replace(level, states=tuple(states), placements=placements))


def _states_to_show(
    digits: _Digits,
    kept: Sequence[Array],
    ways: Sequence[dict[int, tuple[int, ...]]],
    path: Sequence[int],
) -> list[list[int]]:
    """By level, cheapest first: the path, a parent for each state shown next, and then the cheapest."""
    shown: list[list[int]] = []
    for level in reversed(range(len(kept))):
        needed = (
            [next(_parents(state, ways[level], kept[level]))[0] for state in shown[0]]
            if shown
            else []
        )
        cheapest = kept[level][
            np.argsort(digits.costs(kept[level]), kind="stable")[:STATES_RECORDED]
        ].tolist()
        chosen = np.array(
            list(dict.fromkeys([path[level], *needed, *cheapest]))[:STATES_RECORDED], digits.dtype
        )
        shown.insert(0, chosen[np.argsort(digits.costs(chosen), kind="stable")].tolist())
    return shown


def _too_large(instance: Instance) -> str | None:
    arrays = instance.arrays
    if arrays.m > MAX_MACHINES or arrays.b > MAX_CLIQUES:
        return f"it takes up to {MAX_CLIQUES} cliques on {MAX_MACHINES} machines, not {arrays.b:,} on {arrays.m:,}"
    if arrays.clique_sizes.max(initial=0) > arrays.m:
        return None
    digits = _Digits(arrays)
    sizes_on = [sum(machine == i for machine, _ in digits.radix) for i in range(arrays.m)]
    states, jobs, total = 1.0, 0, 0.0
    for clique, members in enumerate(arrays.members):
        ways = len(digits.ways(clique)) if arrays.restricted else math.perm(arrays.m, len(members))
        made = states * ways * (WIDE_PENALTY if digits.dtype is object else 1)
        total, jobs = total + made, jobs + len(members)
        if made > MAX_MADE_AT_ONCE or total > MAX_MADE:
            return (
                f"with {len(arrays.distinct_times):,} sizes it may make {states * ways:.0e} states for clique "
                f"{clique + 1} of {arrays.b} alone"
            )
        # States with this many jobs, at most one a clique on each machine.
        by_jobs = np.ones(1)
        for sizes in sizes_on:
            by_jobs = np.convolve(
                by_jobs,
                [float(math.comb(q + sizes - 1, q)) if q else 1.0 for q in range(clique + 2)],
            )
        states = min(states * ways, by_jobs[jobs])
    return None


ALGORITHM = Algorithm(
    name="size-dp",
    title="Algorithm 4: dynamic programming",
    problem="Rm|cliques, p∈{a1..ak}|ΣCj",
    source="Algorithm 4",
    complexity="O(n²ᵏᵐ · nmᵐ)",
    summary="Add the cliques one by one, keeping one state for each count of job sizes on the machines.",
    solve=solve,
    conditions=(equal_weights,),
    too_large=_too_large,
    showing=Showing("enumeration", "Algorithm 4: few machines and sizes", "two-sizes-few-machines"),
)
