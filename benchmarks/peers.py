"""This module runs the general solvers CBC, HiGHS and CP-SAT on instances that `auto` has solved.

Throughout, `ours` is the result of `auto`, which also carries the instance. A peer's outcome is a
table cell: a float for its seconds to a proof, or else a text, such as "+0.25%" for how much more
its schedule costs than ours. The peers also check us: it is an error if one beats a proved optimum.
"""

import json
import math
import multiprocessing
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.peer_models import (
    build_group_program,
    build_position_model,
    build_time_indexed_model,
)
from cliquesched.algorithms.mip import worker
from cliquesched.algorithms.mip.runner import launch
from cliquesched.algorithms.run import Run, Stopped
from cliquesched.model.schedule import assignment_cost, smith_order

# The peers get numbers that are rounded until our schedule costs at most this much.
MAX_ROUNDED_COST = 10**9
# The time-indexed model's horizon is this multiple of our schedule's makespan.
HORIZON_FACTOR = 1.25
# That model grows with its horizon, and is not built for a longer one than this.
MAX_HORIZON = 10**5
# HiGHS may pass its time limit by this much before its process is ended.
GRACE_SECONDS = 4


class Answer(NamedTuple):
    """What an integer programming solver returned, with one value for each variable."""

    is_proved: bool
    values: np.ndarray
    seconds: float


def time_highs_proof(ours, limit, by_groups):
    """Return the seconds that HiGHS needs for a proof, or None if `limit` does not suffice.

    HiGHS gets the program of machine groups if `by_groups` is true, and else the position IP.
    """
    arrays = ours.schedule.instance.arrays
    program = build_group_program(arrays) if by_groups else build_position_model(arrays).program
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pending = pool.apply_async(_solve_with_highs, (program.parts(), limit, "on"))
        try:
            answer = pending.get(limit + GRACE_SECONDS)
        except multiprocessing.TimeoutError:
            return None
    if not answer.is_proved:
        return None
    optimum = arrays.real_cost(round(program.cost @ answer.values))
    assert ours.lower_bound <= optimum <= ours.objective
    return answer.seconds


def run_cbc_and_highs(ours, limit):
    """Return the outcomes of CBC and HiGHS, which run at the same time on one core each.

    With weights they get the time-indexed model, whose horizon comes from our schedule.
    """
    arrays = _round_for_peers(ours)
    if arrays.weighted:
        horizon = math.ceil(HORIZON_FACTOR * int(ours.schedule.end.max()))
        if horizon > MAX_HORIZON:
            return ["no model", "no model"]
        model = build_time_indexed_model(arrays, horizon)
        # On this model, HiGHS's presolve takes longer than all of its search.
        presolve = "off"
    else:
        model = build_position_model(arrays)
        presolve = "on"

    cbc_answer = highs_answer = Answer(False, np.zeros(0), limit)

    def record_cbc_answer(values, _bound, is_proved):
        nonlocal cbc_answer
        cbc_answer = Answer(is_proved, values, run.seconds)

    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pending = pool.apply_async(_solve_with_highs, (model.program.parts(), limit, presolve))
        run = Run(ours.schedule.instance, "cbc", limit)
        with suppress(Stopped):
            launch(run, model.program.parts(), record_cbc_answer)
        with suppress(multiprocessing.TimeoutError):
            highs_answer = pending.get(max(0, run.seconds_left) + GRACE_SECONDS)

    return [
        _describe_outcome(ours, answer.is_proved, model.decode(answer.values), answer.seconds)
        for answer in (cbc_answer, highs_answer)
    ]


def run_cp_sat(ours, limit):
    """Return the outcome of CP-SAT, which the script `cp_sat.py` runs in a process of its own."""
    if find_spec("ortools") is None:
        return "not installed"
    arrays = _round_for_peers(ours)
    orders = [smith_order(times, arrays.weights) for times in arrays.times.T]
    request = {
        "times": np.where(arrays.allowed, arrays.times, None).tolist(),
        "weights": arrays.weights.tolist(),
        "clique": arrays.clique.tolist(),
        "orders": np.array(orders).tolist(),
        "limit": limit,
    }
    command = [sys.executable, Path(__file__).with_name("cp_sat.py")]
    output = subprocess.check_output(command, input=json.dumps(request), text=True)
    is_proved, machine_of, seconds = json.loads(output)
    return _describe_outcome(ours, is_proved, machine_of, seconds)


def _describe_outcome(ours, is_proved, machine_of, seconds):
    if machine_of is None:
        return "no schedule"
    peer_cost = assignment_cost(ours.schedule.instance.arrays, machine_of)
    our_cost = ours.schedule.scaled_cost
    if ours.status == "optimal":
        assert peer_cost >= our_cost, "a peer has beaten a proof"
    if is_proved:
        return seconds
    excess_percent = 100 * (peer_cost / our_cost - 1)
    decimals = 2 if excess_percent < 10 else 0
    return f"{excess_percent:+.{decimals}f}%"


def _round_for_peers(ours):
    arrays = ours.schedule.instance.arrays
    rounded, _factor = arrays.coarsen(ours.schedule.scaled_cost, MAX_ROUNDED_COST)
    return rounded


def _solve_with_highs(parts, limit, presolve):
    highs = worker.build_highs_model(parts)
    highs.setOptionValue("time_limit", float(limit))
    highs.setOptionValue("presolve", presolve)
    highs.run()
    return Answer(
        is_proved=highs.getModelStatus().name == "kOptimal",
        values=np.array(highs.getSolution().col_value),
        seconds=highs.getRunTime(),
    )
