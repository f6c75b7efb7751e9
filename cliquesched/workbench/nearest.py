"""An optimum that is near a user's schedule. Few jobs change machine, though not always the fewest."""

from collections.abc import Mapping
from dataclasses import replace
from threading import Event

import numpy as np
from scipy.optimize import linear_sum_assignment

from cliquesched.algorithms.solve import solve
from cliquesched.model.checker import check_schedule
from cliquesched.model.instance import Instance
from cliquesched.model.job import Job
from cliquesched.model.schedule import Schedule
from cliquesched.workbench.arrangement import Arrangement
from cliquesched.workbench.assignment_moves import Assignment

TIE_BREAK_JOBS, TIE_BREAK_SECONDS = 40, 1.5


def with_pins(instance: Instance, arrangement: Arrangement) -> Instance:
    """Each pinned job may run only where it is."""
    jobs, machine_of = list(instance.jobs), arrangement.machine_of
    for job in arrangement.pins:
        machine = machine_of[job]
        allowed = (instance.machines[machine],) if instance.arrays.allowed[job, machine] else ()
        jobs[job] = jobs[job]._replace(machines=allowed)
    return replace(instance, jobs=tuple(jobs))


def moved_jobs(home: Mapping[int, int], schedule: Schedule) -> list[int]:
    return [
        job for job, machine in enumerate(schedule.machine_of.tolist()) if home.get(job) != machine
    ]


def _on_best_matching_machines(schedule: Schedule, home: Mapping[int, int]) -> dict[int, int]:
    """A machine's jobs can go together to any machine on which each takes just as long."""
    arrays = schedule.instance.arrays
    staying = np.zeros((arrays.m, arrays.m))
    for machine in range(arrays.m):
        jobs = schedule.job[schedule.machine == machine]
        alike = (
            arrays.allowed[jobs] & (arrays.times[jobs] == arrays.times[jobs, machine][:, None])
        ).all(axis=0)
        homes = np.array([home[job] for job in jobs.tolist() if job in home], dtype=np.int64)
        staying[machine] = np.where(alike, np.bincount(homes, minlength=arrays.m), -np.inf)
    target = linear_sum_assignment(staying, maximize=True)[1]
    return dict(enumerate(target[schedule.machine_of].tolist()))


def _brought_home(schedule: Schedule, home: Mapping[int, int]) -> Schedule:
    """Make every move and swap that costs nothing and leaves more jobs where the user had them."""
    assignment, improving = (
        Assignment(schedule.instance.arrays, _on_best_matching_machines(schedule, home)),
        True,
    )
    while improving:
        improving = False
        for job, machine in home.items():
            for move in assignment.moves_to(job, machine):
                leaves_home = any(assignment.machine_of[other] == home.get(other) for other in move)
                if (
                    not leaves_home
                    and not assignment.adds_clash(move)
                    and assignment.cost_change(move) <= 0
                ):
                    assignment.apply(move)
                    improving = True
                    break
    machine_of = [assignment.machine_of[job] for job in range(len(schedule))]
    return Schedule.from_assignment(schedule.instance, np.array(machine_of, dtype=np.int64))


def _tie_broken(instance: Instance, home: Mapping[int, int], cancel: Event | None) -> Schedule:
    """Solve with each job a little longer away from home: too little to outweigh one unit of real cost."""
    arrays = instance.arrays
    stretch = arrays.n * int(arrays.weights.sum()) + 1

    def stretched(index: int, job: Job) -> Job:
        cells = enumerate(
            zip(arrays.times[index].tolist(), arrays.allowed[index].tolist(), strict=True)
        )
        times = (
            time * stretch + int(home.get(index) != machine) if can else None
            for machine, (time, can) in cells
        )
        return job._replace(p=tuple(times))

    jobs = tuple(stretched(index, job) for index, job in enumerate(instance.jobs))
    result = solve(
        replace(instance, jobs=jobs, speeds=None), time_limit=TIE_BREAK_SECONDS, cancel=cancel
    )
    return Schedule.from_assignment(instance, result.schedule.machine_of)


def nearest(best: Schedule, arrangement: Arrangement, cancel: Event | None = None) -> Schedule:
    """A valid schedule that costs no more than `best`."""
    home, candidates = arrangement.machine_of, [best]
    if 0 < len(best) <= TIE_BREAK_JOBS:
        candidates.append(_tie_broken(best.instance, home, cancel))
    found = min(
        (_brought_home(one, home) for one in candidates),
        key=lambda one: (one.cost, len(moved_jobs(home, one))),
    )
    if violations := check_schedule(found).violations:
        raise RuntimeError(f"The nearest optimum failed the independent check. {violations[0]}")
    return found
