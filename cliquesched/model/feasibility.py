"""This module decides whether an instance has a schedule, and gives a proof if it has none.

Jobs of different cliques never exclude each other. So a schedule exists exactly when, for each
clique, the jobs can be matched to distinct machines that they may use. By Hall's theorem, such a
matching fails to exist exactly when some of the jobs together can use fewer machines than there
are jobs in that set. We call such a set a Hall set.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance
from cliquesched.model.wording import counted, listed, quoted

# An explanation lists at most this many jobs, and at most this many machines.
_MAX_NAMES_LISTED = 30


@dataclass(frozen=True)
class HallSet:
    """A proof of infeasibility: some jobs of one clique, and the fewer machines they can use."""

    jobs: tuple[int, ...]
    machines: tuple[int, ...]

    def explain(self, instance: Instance) -> str:
        """Return a sentence that states the proof with the instance's names."""
        first_job = instance.jobs[self.jobs[0]]
        if not self.machines:
            of_clique = f" of clique {quoted(first_job.clique)}" if first_job.clique else ""
            return f"Job {quoted(first_job.id)}{of_clique} cannot run on any machine."
        job_names = [instance.jobs[job].id for job in self.jobs]
        machine_names = [instance.machines[machine] for machine in self.machines]
        return (
            f"Clique {quoted(first_job.clique)} has {len(job_names):,} jobs "
            f"({listed(job_names, _MAX_NAMES_LISTED)}) that need a machine each, "
            f"but between them they can use only {counted(len(machine_names), 'machine')} "
            f"({listed(machine_names, _MAX_NAMES_LISTED)})."
        )


def find_feasible_assignment(arrays: Arrays) -> Array | HallSet:
    """Return a machine for each job that respects cliques and restrictions, or else a Hall set."""
    if not arrays.restricted:
        return _assign_round_robin(arrays)
    machine_of = _match_jobs_to_machines(arrays)
    if (machine_of >= 0).all():
        return machine_of
    first_unmatched_job = int(np.argmin(machine_of))
    return _grow_hall_set(arrays, machine_of, first_unmatched_job)


def find_hall_set(instance: Instance) -> HallSet | None:
    """Return a proof that the instance is infeasible, or None if it is feasible."""
    outcome = find_feasible_assignment(instance.arrays)
    return outcome if isinstance(outcome, HallSet) else None


def _assign_round_robin(arrays: Arrays) -> Array | HallSet:
    """Handle an instance without restrictions, where only a clique's size can be an obstacle."""
    is_too_large = arrays.clique_sizes > arrays.m
    if is_too_large.any():
        jobs = np.flatnonzero(arrays.clique == np.argmax(is_too_large))
        return HallSet(tuple(jobs.tolist()), tuple(range(arrays.m)))
    # A clique takes at most m consecutive turns, and these go to different machines.
    machine_of = np.empty(arrays.n, dtype=np.int64)
    machine_of[np.argsort(arrays.clique)] = np.arange(arrays.n) % arrays.m
    return machine_of


def _match_jobs_to_machines(arrays: Arrays) -> Array:
    """Return each job's machine in a maximum matching of its clique, or -1 if it is unmatched."""
    # With one column for each (clique, machine) pair, one matching serves all cliques at once.
    jobs, machines = np.nonzero(arrays.allowed)
    columns = arrays.clique[jobs] * arrays.m + machines
    graph = csr_array(
        (np.ones(len(jobs), dtype=bool), (jobs, columns)), shape=(arrays.n, arrays.b * arrays.m)
    )
    column_of_job = maximum_bipartite_matching(graph, perm_type="column").astype(np.int64)
    return np.where(column_of_job < 0, -1, column_of_job % arrays.m)


def _grow_hall_set(arrays: Arrays, machine_of: Array, unmatched_job: int) -> HallSet:
    """Collect the jobs and machines that alternating paths reach from an unmatched job.

    The matching is maximum, so every machine that is reached is matched to a job. Hence the search
    finds exactly one more job than machines.
    """
    clique_jobs = np.flatnonzero(arrays.clique == arrays.clique[unmatched_job])
    job_on_machine = {int(machine_of[job]): int(job) for job in clique_jobs}
    is_reached = np.zeros(arrays.m, dtype=bool)
    jobs = [unmatched_job]
    for job in jobs:  # The list grows during the loop, as the queue of a breadth-first search.
        new_machines = np.flatnonzero(arrays.allowed[job] & ~is_reached).tolist()
        jobs.extend(job_on_machine[machine] for machine in new_machines)
        is_reached |= arrays.allowed[job]
    return HallSet(tuple(sorted(jobs)), tuple(np.flatnonzero(is_reached).tolist()))
