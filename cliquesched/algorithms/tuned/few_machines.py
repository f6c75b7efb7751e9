"""Improve a schedule a few machines at a time: with their jobs they are a small instance, which is solved exactly."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from cliquesched.algorithms.run import Run, Stopped
from cliquesched.algorithms.tuned.pricing import PRICED_COST
from cliquesched.model.arrays import Array, Arrays
from cliquesched.model.instance import Instance

NAME = "few-machines"
PART_SECONDS = 2.0
MAX_IN_VAIN, MAX_TIMED_OUT = 25, 3


def _part(arrays: Arrays, jobs: Array, machines: Array) -> Instance:
    cells = np.ix_(jobs, machines)
    times = np.where(arrays.allowed[cells], arrays.times[cells], np.array(None)).tolist()
    facts = zip(times, arrays.weights[jobs].tolist(), arrays.clique[jobs].tolist(), strict=True)
    entries = [
        {"p": row, "weight": weight, "clique": f"V{clique}"} for row, weight, clique in facts
    ]
    return Instance.from_dict({"machines": len(machines), "jobs": entries})


def improve(run: Run, solve_part: Callable[[Run], None]) -> None:
    """More machines are taken once fewer stop helping, until that takes too long or would be all of them."""
    arrays, chance = (
        run.arrays.coarsened(run.incumbent.whole_cost, PRICED_COST)[0],
        np.random.default_rng(0),
    )
    count, in_vain, timed_out = 2, 0, 0
    while count < arrays.m and timed_out < MAX_TIMED_OUT and not run.proved:
        run.checkpoint()
        machines = np.sort(chance.choice(arrays.m, count, replace=False))
        machine_of, before = run.incumbent.machine_of.copy(), run.incumbent.whole_cost
        jobs = np.flatnonzero(np.isin(machine_of, machines))
        if len(jobs):
            part = run.side_run(_part(arrays, jobs, machines), PART_SECONDS)
            part.offer(np.searchsorted(machines, machine_of[jobs]))
            with suppress(Stopped):
                solve_part(part)
            timed_out = timed_out + 1 if part.must_stop else 0
            machine_of[jobs] = machines[part.incumbent.machine_of]
            with run.credited_to(NAME):
                run.offer_if_better(machine_of)
        in_vain = 0 if run.incumbent.whole_cost < before else in_vain + 1
        if in_vain >= min(MAX_IN_VAIN, math.comb(arrays.m, count)):
            count, in_vain = count + 1, 0
