"""This module represents the schedule that a user arranges by hand on the workbench.

An arrangement need not be a good or even a valid schedule. A machine may run its jobs in any
order, jobs may clash or sit on ineligible machines, and some may not be placed at all. Jobs and
machines are given by their indices in the instance, which is not stored with the arrangement.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import HallSet, find_feasible_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

MAX_JOBS = 400
MAX_MACHINES = 40
# In a link, a job is its number, counted from 1, followed by "p" if it is pinned.
_WRITTEN_JOB = re.compile(r"(?P<number>[0-9]{1,7})(?P<pin>p?)")


def too_large_to_arrange(instance: Instance) -> str | None:
    """Return a message for the user if the instance exceeds the workbench's limits, else None."""
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        return f"The workbench takes up to {MAX_JOBS} jobs on {MAX_MACHINES} machines."
    return None


@dataclass(frozen=True)
class Arrangement:
    """The place of each job on the workbench.

    Attributes:
        lanes: For each machine, its jobs in running order. A job that is in no lane is unplaced.
        pins: The placed jobs that advice and the solver must leave on their machines.
    """

    lanes: tuple[tuple[int, ...], ...]
    pins: frozenset[int] = frozenset()

    @classmethod
    def checked(
        cls, instance: Instance, lanes: Sequence[Sequence[int]], pins: Iterable[int] = ()
    ) -> "Arrangement":
        """Build an arrangement from untrusted lanes, and drop the pins of unplaced jobs.

        Raises:
            InstanceError: There is not one lane for each machine, or a job is unknown or repeated.
        """
        placed = [job for lane in lanes for job in lane]
        fits_instance = (
            len(lanes) == len(instance.machines)
            and all(type(job) is int and 0 <= job < len(instance.jobs) for job in placed)
            and len(set(placed)) == len(placed)
        )
        if not fits_instance:
            raise InstanceError("The schedule does not belong to this instance.")
        return cls(tuple(tuple(lane) for lane in lanes), frozenset(pins) & frozenset(placed))

    @classmethod
    def of(cls, schedule: Schedule, pins: Iterable[int] = ()) -> "Arrangement":
        """Return the arrangement of a schedule. A job that runs twice keeps its first place."""
        lanes: list[list[int]] = [[] for _ in schedule.instance.machines]
        placed = set()
        for job, machine in zip(schedule.job.tolist(), schedule.machine.tolist(), strict=True):
            if job not in placed:
                placed.add(job)
                lanes[machine].append(job)
        return cls.checked(schedule.instance, lanes, pins)

    @classmethod
    def first(cls, instance: Instance) -> "Arrangement":
        """Return the arrangement that the workbench starts with, which is valid if any is.

        Each machine runs its jobs in the instance's order, which leaves something to improve.
        """
        lanes: list[list[int]] = [[] for _ in instance.machines]
        machine_of = find_feasible_assignment(instance.arrays)
        for job in range(len(instance.jobs)):
            if isinstance(machine_of, HallSet):
                _append_greedily(instance, lanes, job)
            else:
                lanes[machine_of[job]].append(job)
        return cls.checked(instance, lanes)

    @classmethod
    def from_text(cls, instance: Instance, text: str) -> "Arrangement":
        """Parse the result of `str`. Raise an `InstanceError` if it is damaged or does not fit."""
        lanes = []
        pins = []
        for lane_text in text.split("-"):
            words = lane_text.split(".") if lane_text else []
            lane = []
            for word in words:
                match = _WRITTEN_JOB.fullmatch(word)
                if match is None:
                    raise InstanceError("The schedule in the address is damaged.")
                job = int(match["number"]) - 1
                lane.append(job)
                if match["pin"]:
                    pins.append(job)
            lanes.append(lane)
        return cls.checked(instance, lanes, pins)

    def __str__(self) -> str:
        """Return the form for a link.

        `3.1p-2` has jobs 3 and 1 on the first machine, with 1 pinned, and job 2 on the second.
        """
        lane_texts = []
        for lane in self.lanes:
            words = [f"{job + 1}p" if job in self.pins else f"{job + 1}" for job in lane]
            lane_texts.append(".".join(words))
        return "-".join(lane_texts)

    @property
    def machine_of(self) -> dict[int, int]:
        """The machine of each placed job. The jobs are in the order of the lanes."""
        return {job: machine for machine, lane in enumerate(self.lanes) for job in lane}

    def schedule(self, instance: Instance) -> Schedule:
        """Return the schedule that runs each lane in its order, without idle time."""
        machine_of = self.machine_of
        jobs = np.array(list(machine_of), dtype=np.int64)
        machines = np.array(list(machine_of.values()), dtype=np.int64)
        return Schedule.from_sequence(instance, jobs, machines)

    def adapt_to_edit(self, old: Instance, new: Instance) -> "Arrangement":
        """Return the arrangement that corresponds to this one after `old` is edited into `new`.

        Jobs keep their places and pins, and unplaced jobs stay unplaced. New jobs, and those of a
        deleted machine, are appended greedily and are not pinned.
        """
        new_job = match_indices([job.id for job in old.jobs], [job.id for job in new.jobs])
        new_machine = match_indices(old.machines, new.machines)
        lanes: list[list[int]] = [[] for _ in new.machines]
        for old_machine, machine in new_machine.items():
            lanes[machine] = [new_job[job] for job in self.lanes[old_machine] if job in new_job]
        kept_in_place = {job for lane in lanes for job in lane}
        old_machine_of = self.machine_of
        left_unplaced = {job for old_job, job in new_job.items() if old_job not in old_machine_of}
        for job in range(len(new.jobs)):
            if job not in kept_in_place and job not in left_unplaced:
                _append_greedily(new, lanes, job)
        pins = {new_job[job] for job in self.pins if job in new_job}
        return Arrangement.checked(new, lanes, pins & kept_in_place)


def match_indices(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """Map the index of each name in `old` to its index in `new`, leaving out deleted names.

    If both lists are equally long, a name that is replaced by a new one counts as renamed.
    """
    new_index = {name: index for index, name in enumerate(new)}
    old_names = set(old)
    matches = {}
    for index, name in enumerate(old):
        if name in new_index:
            matches[index] = new_index[name]
        elif len(old) == len(new) and new[index] not in old_names:
            matches[index] = index
    return matches


def _append_greedily(instance: Instance, lanes: list[list[int]], job: int) -> None:
    """Append `job` to the eligible lane where it completes first, avoiding a clash if possible.

    A job that has no eligible machine stays unplaced.
    """
    arrays = instance.arrays

    def rank(machine: int) -> tuple[bool, int]:
        lane = lanes[machine]
        has_clash = any(arrays.clique[other] == arrays.clique[job] for other in lane)
        start = sum(int(arrays.times[other, machine]) for other in lane)
        return has_clash, start + int(arrays.times[job, machine])

    eligible = np.flatnonzero(arrays.allowed[job]).tolist()
    if eligible:
        lanes[min(eligible, key=rank)].append(job)
