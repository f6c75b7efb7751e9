"""Feasibility: a schedule exists exactly when each clique's jobs can be matched to machines of their own."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted, listed, quoted


@dataclass(frozen=True)
class HallSet:
    """Jobs of one clique that between them can use fewer machines than they number."""

    jobs: tuple[int, ...]
    machines: tuple[int, ...]

    def explain(self, instance: Instance) -> str:
        first = instance.jobs[self.jobs[0]]
        if not self.machines:
            owner = f" of clique {quoted(first.clique)}" if first.clique else ""
            return f"Job {quoted(first.id)}{owner} cannot run on any machine."
        jobs = listed((instance.jobs[job].id for job in self.jobs), most=30)
        machines = listed((instance.machines[machine] for machine in self.machines), most=30)
        return (
            f"Clique {quoted(first.clique)} has {len(self.jobs):,} jobs ({jobs}) that need a machine each, "
            f"but between them they can use only {counted(len(self.machines), 'machine')} ({machines})."
        )


def any_assignment(arrays: Arrays) -> Array | HallSet:
    """A machine for every job that respects cliques and restrictions, or the proof that there is none."""
    if not arrays.restricted:
        return _deal_in_turn(arrays)
    jobs, machines = np.nonzero(arrays.allowed)
    # One column for each (clique, machine) pair matches all the cliques at once.
    places = csr_array(
        (np.ones(len(jobs), dtype=bool), (jobs, arrays.clique[jobs] * arrays.m + machines)),
        shape=(arrays.n, arrays.b * arrays.m),
    )
    matched = maximum_bipartite_matching(places, perm_type="column").astype(np.int64)
    machine_of = np.where(matched < 0, -1, matched % arrays.m)
    if (machine_of >= 0).all():
        return machine_of
    return _hall_set(arrays, machine_of, int(np.argmin(machine_of)))


def find_hall_set(instance: Instance) -> HallSet | None:
    found = any_assignment(instance.arrays)
    return found if isinstance(found, HallSet) else None


def _deal_in_turn(arrays: Arrays) -> Array | HallSet:
    if arrays.clique_sizes.max(initial=0) > arrays.m:
        jobs = np.flatnonzero(arrays.clique == np.argmax(arrays.clique_sizes > arrays.m))
        return HallSet(tuple(jobs.tolist()), tuple(range(arrays.m)))
    machine_of = np.empty(arrays.n, dtype=np.int64)
    machine_of[np.argsort(arrays.clique)] = np.arange(arrays.n) % arrays.m
    return machine_of


def _hall_set(arrays: Arrays, machine_of: Array, unmatched: int) -> HallSet:
    """Everything that alternating paths reach from a job that a maximum matching leaves out."""
    mates = np.flatnonzero(arrays.clique == arrays.clique[unmatched])
    holder = {int(machine_of[job]): int(job) for job in mates}
    jobs, reached = [unmatched], np.zeros(arrays.m, dtype=bool)
    for job in jobs:
        jobs.extend(
            holder[machine] for machine in np.flatnonzero(arrays.allowed[job] & ~reached).tolist()
        )
        reached |= arrays.allowed[job]
    return HallSet(tuple(sorted(jobs)), tuple(np.flatnonzero(reached).tolist()))
