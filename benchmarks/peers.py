"""General solvers on plain models.

Each gives its seconds to a proof, or how far its schedule is above auto's.
"""

import json
import math
import multiprocessing
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.program import Rows
from cliquesched.algorithms.mip.runner import launch
from cliquesched.algorithms.position_ip import all_places, position_program
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.arrays import numbered_slots
from cliquesched.model.schedule import assignment_cost, smith_order

NINE_DIGITS, HORIZON_SHARE, LONGEST_HORIZON = 10**9, 1.25, 10**5
GRACE_SECONDS = 4


def time_indexed_program(arrays, horizon):
    """A path through each machine's times.

    Returns it with the job and machine of its first variables.
    """
    units = np.gcd.reduce(np.where(arrays.allowed, arrays.times, 0), axis=0)
    lengths, last = arrays.times // units, horizon // units
    job, machine = np.nonzero(arrays.allowed & (lengths <= last))
    pair, start = numbered_slots((last - lengths + 1)[job, machine])
    job, machine, start = job[pair], machine[pair], start - 1
    end, column, rows = start + lengths[job, machine], np.arange(len(job)), Rows()
    rows.add(arrays.n, job, column, 1.0, 1.0, 1.0)
    rows.add_at_most_one(machine * arrays.b + arrays.clique[job], column)
    # No more jobs start at a time than end there, and one may start at 0.
    first_node, nodes = np.cumsum(last + 1) - last - 1, int((last + 1).sum())
    at = np.concatenate([first_node[machine] + start, first_node[machine] + end])
    signs = np.repeat([1.0, -1.0], len(job))
    rows.add(
        nodes, at, np.tile(column, 2), signs, -np.inf, np.isin(np.arange(nodes), first_node) * 1.0
    )
    return rows.program(arrays.weights[job] * end * units[machine]), job, machine


def group_program(arrays):
    """A binary for each job and group of equal machines, and a continuous step for each layer of
    each count.
    """
    groups = arrays.machine_groups
    sizes, column = np.array([len(group) for group in groups]), np.arange(arrays.n * len(groups))
    job, group = np.divmod(column, len(groups))
    rows, costs, uppers, width = (
        Rows(),
        [np.zeros(len(column))],
        [np.ones(len(column))],
        len(column),
    )
    rows.add(arrays.n, job, column, 1.0, 1.0, 1.0)
    rows.add(
        arrays.b * len(groups),
        arrays.clique[job] * len(groups) + group,
        column,
        1.0,
        0,
        np.tile(sizes, arrays.b),
    )
    for number, machines in enumerate(groups):
        lengths, level_of = np.unique(-arrays.times[:, machines[0]], return_inverse=True)
        level, layer = numbered_slots(
            np.minimum(-(-np.cumsum(np.bincount(level_of)) // len(machines)), arrays.b)
        )
        steps, inner = width + np.arange(len(level)), level < len(lengths) - 1
        # A level's count is that of the level above, plus its own jobs.
        at = np.concatenate([level, level[inner] + 1, level_of])
        columns = np.concatenate([steps, steps[inner], column[group == number]])
        rows.add(
            len(lengths),
            at,
            columns,
            np.where(np.arange(len(at)) < len(level), 1.0, -1.0),
            0.0,
            0.0,
        )
        costs.append(np.diff(lengths, append=0)[level] * layer)
        uppers.append(np.full(len(level), len(machines)))
        width += len(level)
    return rows.program(
        np.concatenate(costs).astype(float), np.concatenate(uppers), np.arange(width) < len(column)
    )


def highs_alone(ours, limit, by_groups):
    """On the program of groups or the position IP: its seconds to a proof, or None."""
    arrays = ours.schedule.instance.arrays
    program = group_program(arrays) if by_groups else position_program(arrays, all_places(arrays))
    with (
        multiprocessing.get_context("spawn").Pool(1) as process,
        suppress(multiprocessing.TimeoutError),
    ):
        proved, values, seconds = process.apply_async(_highs, (program.parts(), limit, "on")).get(
            limit + GRACE_SECONDS
        )
        if proved:
            assert (
                ours.lower_bound <= arrays.real_cost(round(program.cost @ values)) <= ours.objective
            )
            return seconds
    return None


def outcome(ours, proved, machine_of, seconds):
    if machine_of is None:
        return "no schedule"
    cost, our_cost = (
        assignment_cost(ours.schedule.instance.arrays, machine_of),
        ours.schedule.whole_cost,
    )
    if ours.status == "optimal":
        assert cost >= our_cost, "a peer has beaten a proof"
    excess = 100 * (cost / our_cost - 1)
    return seconds if proved else f"{excess:+.{2 if excess < 10 else 0}f}%"


def _rounded(ours):
    return ours.schedule.instance.arrays.coarsened(ours.schedule.whole_cost, NINE_DIGITS)[0]


def _highs(parts, limit, presolve):
    highs = worker.highs_model(parts)
    highs.setOptionValue("time_limit", float(limit))
    highs.setOptionValue("presolve", presolve)
    highs.run()
    return (
        highs.getModelStatus().name == "kOptimal",
        np.array(highs.getSolution().col_value),
        highs.getRunTime(),
    )


def cbc_and_highs(ours, limit):
    """Side by side, since each uses one core.

    With weights they are told about how long the schedule is.
    """
    arrays = _rounded(ours)
    if arrays.weighted:
        horizon = math.ceil(HORIZON_SHARE * int(ours.schedule.end.max()))
        if horizon > LONGEST_HORIZON:
            return ["no model"] * 2
        program, job, machine = time_indexed_program(arrays, horizon)
    else:
        places = all_places(arrays)
        program, job, machine = position_program(arrays, places), places.job, places.machine
    answers = dict.fromkeys(("cbc", "highs"), (False, np.zeros(0), limit))
    with multiprocessing.get_context("spawn").Pool(1) as process:
        # On the time-indexed model, HiGHS's presolve takes longer than all of its search.
        highs = process.apply_async(
            _highs, (program.parts(), limit, "off" if arrays.weighted else "on")
        )
        run = Run(ours.schedule.instance, "cbc", limit)
        with suppress(Stopped):
            launch(
                run,
                program.parts(),
                lambda values, _, done: answers.update(cbc=(done, values, run.seconds)),
            )
        with suppress(multiprocessing.TimeoutError):
            answers["highs"] = highs.get(max(0, run.seconds_left) + GRACE_SECONDS)

    def machines_of(values):
        if (values := program.round_if_feasible(values)) is None:
            return None
        chosen = np.flatnonzero(values)
        return machine[chosen[np.argsort(job[chosen])]]

    return [
        outcome(ours, proved, machines_of(values), seconds)
        for proved, values, seconds in answers.values()
    ]


def cp_sat(ours, limit):
    if find_spec("ortools") is None:
        return "not installed"
    arrays = _rounded(ours)
    data = {
        "times": np.where(arrays.allowed, arrays.times, None),
        "weights": arrays.weights,
        "clique": arrays.clique,
        "orders": np.array([smith_order(times, arrays.weights) for times in arrays.times.T]),
    }
    text = json.dumps({name: array.tolist() for name, array in data.items()} | {"limit": limit})
    command = [sys.executable, Path(__file__).with_name("cp_sat.py")]
    return outcome(ours, *json.loads(subprocess.check_output(command, input=text, text=True)))
