"""This module finds a first schedule quickly, by list scheduling.

It takes the jobs in Smith's order of their shortest processing times. Each goes to the machine on
which it would finish first, among those that it may use and that have no job of its clique yet.
"""

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order

# The clock is read once in this many jobs, so smaller instances finish even after the time limit.
_JOBS_PER_CLOCK_CHECK = 1024


def list_schedule(run: Run, arrays: Arrays, fallback: Array) -> Array:
    """Return a feasible assignment for `arrays`, whose times must fit into floats.

    A job stays unplaced if its clique has taken all of its machines, or if the run must stop. Its
    whole clique then takes the machines that it has in `fallback`, which is a feasible assignment.
    """
    machine_of = np.full(arrays.n, -1)
    loads = np.zeros(arrays.m)
    clique_of_job = arrays.clique.tolist()
    machines_of_clique: dict[int, list[int]] = {}
    job_order = smith_order(arrays.shortest, arrays.weights).tolist()
    for count, job in enumerate(job_order, start=1):
        if count % _JOBS_PER_CLOCK_CHECK == 0 and run.must_stop:
            break
        completion_times = loads + arrays.times[job]
        if arrays.restricted:
            completion_times[~arrays.allowed[job]] = np.inf
        used_machines = machines_of_clique.setdefault(clique_of_job[job], [])
        if used_machines:
            completion_times[used_machines] = np.inf
        machine = int(completion_times.argmin())
        if completion_times[machine] < np.inf:
            machine_of[job] = machine
            loads[machine] = completion_times[machine]
            used_machines.append(machine)
    incomplete_cliques = arrays.clique[machine_of < 0]
    return np.where(np.isin(arrays.clique, incomplete_cliques), fallback, machine_of)
