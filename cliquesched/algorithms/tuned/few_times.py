"""An integer program for equal weights and few distinct times a_1 < a_2 < ….

A machine costs Σ_t (a_t − a_{t−1})·N_t(N_t + 1)/2, where N_t counts its jobs of length at least a_t.
So no positions are needed: one binary for each machine and group of interchangeable jobs, and the
convex N(N + 1)/2 as unit steps that cost 1, 2, 3, ….
"""

import numpy as np

from cliquesched.algorithms.local_search import warm_start
from cliquesched.algorithms.mip.program import Rows
from cliquesched.algorithms.mip.runner import adopt, solve_program, trusted_arrays
from cliquesched.algorithms.run import Run
from cliquesched.model.arrays import Array, Arrays, numbered_slots

NAME = "few-times-ip"
MOST_TIMES = 3
FEWEST_JOBS = 41  # Below this the position LP is quicker.
MOST_PAIRS = 200_000


def suits(arrays: Arrays) -> bool:
    return (
        arrays.n >= FEWEST_JOBS
        and not arrays.weighted
        and len(arrays.distinct_times) <= MOST_TIMES
        and int(arrays.allowed.sum()) <= MOST_PAIRS
    )


def solve(run: Run) -> None:
    warm_start(run)
    if not run.proved:
        solve_program_of_counts(run)


def solve_program_of_counts(run: Run) -> None:
    arrays, factor = trusted_arrays(run)
    keys = np.column_stack([arrays.clique, np.where(arrays.allowed, arrays.times, -1)])
    _, model, group_of, copies = np.unique(keys, axis=0, return_index=True, return_inverse=True, return_counts=True)
    group, machine = np.nonzero(arrays.allowed[model])
    time, column = arrays.times[model[group], machine], np.arange(len(group))
    clique_place = arrays.clique[model[group]] * arrays.m + machine
    start = np.isin(group * arrays.m + machine, group_of * arrays.m + run.incumbent.machine_of)
    rows, costs, starts, width = Rows(), [np.zeros(len(group))], [start], len(group)
    rows.add(len(model), group, column, 1.0, copies, copies)
    rows.add_at_most_one(clique_place, column)
    sizes = np.unique(time)
    for size, rise in zip(sizes, np.diff(sizes, prepend=0), strict=True):
        long = time >= size
        most = np.bincount(np.unique(clique_place[long]) % arrays.m, minlength=arrays.m)
        step_machine, step = numbered_slots(most)
        signs = np.repeat([1.0, -1.0], [long.sum(), len(step)])
        columns = np.concatenate([column[long], width + np.arange(len(step))])
        rows.add(arrays.m, np.concatenate([machine[long], step_machine]), columns, signs, 0.0, 0.0)
        costs.append(rise * step)
        starts.append(step <= np.bincount(machine[long & start], minlength=arrays.m)[step_machine])
        width += len(step)

    def decode(values: Array) -> Array:
        machine_of = np.empty(arrays.n, dtype=np.int64)
        machine_of[np.argsort(group_of, kind="stable")] = machine[values[: len(group)] > 0.5]
        return machine_of

    program = rows.program(np.concatenate(costs))
    solve_program(run, program, lambda answer: adopt(run, answer, decode, factor), np.concatenate(starts), quick=True)
