"""A quick first schedule: jobs in Smith's order, each to the machine where it would end first."""

import numpy as np

from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.schedule import smith_order


def list_schedule(run: Run, arrays: Arrays, fallback: Array) -> Array:
    """A clique that runs into a dead end, or out of time, takes its machines from `fallback`."""
    machine_of = np.full(arrays.n, -1)
    load = np.zeros(arrays.m)
    taken: dict[int, list[int]] = {}
    cliques = arrays.clique.tolist()
    for count, job in enumerate(smith_order(arrays.shortest, arrays.weights).tolist()):
        if count % 1024 == 1023 and run.must_stop:
            break
        ends = load + arrays.times[job]
        if arrays.restricted:
            ends[~arrays.allowed[job]] = np.inf
        if used := taken.setdefault(cliques[job], []):
            ends[used] = np.inf
        machine = int(ends.argmin())
        if ends[machine] < np.inf:
            machine_of[job], load[machine] = machine, ends[machine]
            used.append(machine)
    return np.where(np.isin(arrays.clique, arrays.clique[machine_of < 0]), fallback, machine_of)
