"""This module finds a schedule that is as good as the solver's, but close to the user's.

An instance usually has many optimal schedules, and an arbitrary one would move almost every job.
Three heuristics reduce the number of jobs that change machine, without raising the cost:

1. A small instance is solved again, with a tiny penalty for each job that changes machine.
2. Interchangeable machines are permuted, by solving an assignment problem.
3. Jobs return to the user's machines, by moves and swaps that cost nothing.

The result moves few jobs, but not always the fewest. Throughout, `preferred` maps each job that
the user has placed to its machine.
"""

from collections.abc import Mapping
from dataclasses import replace
from threading import Event

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.solve import solve
from cliquesched.model.checker import check_schedule
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import Number
from cliquesched.model.schedule import Schedule
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.assignment_moves import Assignment

# The penalties turn any instance into one on unrelated machines, which is hard in general. So the
# first heuristic is limited in size and in time.
_MAX_JOBS_WITH_PENALTIES = 40
_SECONDS_WITH_PENALTIES = 1.5


def with_pins(instance: Instance, arrangement: Arrangement) -> Instance:
    """Return the instance in which each pinned job may run only on its current machine.

    A job that is pinned to an ineligible machine can run nowhere, so the result is infeasible.
    """
    jobs = list(instance.jobs)
    machine_of = arrangement.machine_of
    for job in arrangement.pins:
        machine = machine_of[job]
        eligible = (instance.machines[machine],) if instance.arrays.allowed[job, machine] else ()
        jobs[job] = jobs[job]._replace(machines=eligible)
    return replace(instance, jobs=tuple(jobs))


def moved_jobs(preferred: Mapping[int, int], schedule: Schedule) -> list[int]:
    """Return the jobs that have no preferred machine, or that `schedule` runs elsewhere."""
    machines = schedule.machine_of.tolist()
    return [job for job, machine in enumerate(machines) if preferred.get(job) != machine]


def _solve_with_penalties(
    instance: Instance, preferred: Mapping[int, int], cancel: Event | None
) -> Schedule:
    """Solve the instance with ties broken in favour of the preferred machines.

    All processing times are multiplied by a large factor, and are 1 longer on any machine but the
    preferred one. That adds at most n to each completion time. So the penalties cost at most n
    times the total weight, which is less than the factor, and cannot outweigh a real difference.
    """
    arrays = instance.arrays
    factor = arrays.n * int(arrays.weights.sum()) + 1
    jobs = []
    for index, job in enumerate(instance.jobs):
        times: list[int | None] = []
        for machine, time in enumerate(arrays.times[index].tolist()):
            if arrays.allowed[index, machine]:
                penalty = 0 if preferred.get(index) == machine else 1
                times.append(factor * time + penalty)
            else:
                times.append(None)
        jobs.append(job._replace(p=tuple(times)))
    # `arrays.times` already accounts for the speeds.
    penalised = replace(instance, jobs=tuple(jobs), speeds=None)
    result = solve(penalised, time_limit=_SECONDS_WITH_PENALTIES, cancel=cancel)
    return Schedule.from_assignment(instance, result.schedule.machine_of)


def _permute_machines(schedule: Schedule, preferred: Mapping[int, int]) -> dict[int, int]:
    """Return each job's machine after the permutation that puts most jobs on preferred machines.

    The jobs of a machine may go together to any machine that they may all use, and on which each
    takes just as long. That changes no cost, and creates no clash.
    """
    arrays = schedule.instance.arrays
    # gains[i, k] counts the jobs on machine i that prefer k. It is -inf unless all can go there.
    gains = np.zeros((arrays.m, arrays.m))
    for machine in range(arrays.m):
        jobs = schedule.job[schedule.machine == machine]
        current_times = arrays.times[jobs, machine]
        takes_same_time = arrays.times[jobs] == current_times[:, None]
        is_interchangeable = (arrays.allowed[jobs] & takes_same_time).all(axis=0)
        preferences = [preferred[job] for job in jobs.tolist() if job in preferred]
        counts = np.bincount(np.array(preferences, dtype=np.int64), minlength=arrays.m)
        gains[machine] = np.where(is_interchangeable, counts, -np.inf)
    _, new_machine = linear_sum_assignment(gains, maximize=True)
    return dict(enumerate(new_machine[schedule.machine_of].tolist()))


def _try_to_return_job(assignment: Assignment, job: int, preferred: Mapping[int, int]) -> bool:
    """Move or swap `job` onto its preferred machine at no cost, and return whether that worked.

    No job is taken off its own preferred machine, so repeating this comes to an end.
    """
    for move in assignment.list_moves(job, preferred[job]):
        if any(assignment.machine_of[moved] == preferred.get(moved) for moved in move):
            continue
        if not assignment.adds_clash(move) and assignment.cost_change(move) <= 0:
            assignment.apply(move)
            return True
    return False


def _return_jobs(schedule: Schedule, preferred: Mapping[int, int]) -> Schedule:
    """Permute the machines, and then return jobs to their preferred machines while that is free."""
    assignment = Assignment(schedule.instance.arrays, _permute_machines(schedule, preferred))
    has_changed = True
    while has_changed:
        has_changed = False
        for job in preferred:
            if _try_to_return_job(assignment, job, preferred):
                has_changed = True
    machine_of = [assignment.machine_of[job] for job in range(len(schedule))]
    return Schedule.from_assignment(schedule.instance, np.array(machine_of, dtype=np.int64))


def find_nearest_schedule(
    best: Schedule, arrangement: Arrangement, cancel: Event | None = None
) -> Schedule:
    """Return a valid schedule close to `arrangement` that costs no more than the valid `best`."""
    preferred = arrangement.machine_of
    starts = [best]
    if 0 < len(best) <= _MAX_JOBS_WITH_PENALTIES:
        starts.append(_solve_with_penalties(best.instance, preferred, cancel))

    def rank(schedule: Schedule) -> tuple[Number, int]:
        return schedule.cost, len(moved_jobs(preferred, schedule))

    closest = min((_return_jobs(start, preferred) for start in starts), key=rank)
    if violations := check_schedule(closest).violations:
        raise RuntimeError(f"The nearest optimum failed the independent check. {violations[0]}")
    return closest
