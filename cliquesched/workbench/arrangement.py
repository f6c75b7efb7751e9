"""A schedule as a user holds it: any order on each machine, faults and all."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import HallSet, any_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.schedule import Schedule

MAX_JOBS, MAX_MACHINES = 400, 40


def too_large_to_arrange(instance: Instance) -> str | None:
    if len(instance.jobs) > MAX_JOBS or len(instance.machines) > MAX_MACHINES:
        return f"The workbench takes up to {MAX_JOBS} jobs on {MAX_MACHINES} machines."
    return None


@dataclass(frozen=True)
class Arrangement:
    """For each machine, its jobs in running order. A job in no lane is not placed."""

    lanes: tuple[tuple[int, ...], ...]
    pins: frozenset[int] = frozenset()

    @classmethod
    def checked(
        cls, instance: Instance, lanes: Sequence[Sequence[int]], pins: Iterable[int] = ()
    ) -> "Arrangement":
        placed = [job for lane in lanes for job in lane]
        are_jobs = all(type(job) is int and 0 <= job < len(instance.jobs) for job in placed)
        if len(lanes) != len(instance.machines) or not are_jobs or len(set(placed)) < len(placed):
            raise InstanceError("The schedule does not belong to this instance.")
        return cls(tuple(map(tuple, lanes)), frozenset(pins) & frozenset(placed))

    @classmethod
    def of(cls, schedule: Schedule, pins: Iterable[int] = ()) -> "Arrangement":
        """A job that runs twice keeps its first place."""
        first_places: dict[int, int] = {}
        for job, machine in zip(schedule.job.tolist(), schedule.machine.tolist(), strict=True):
            first_places.setdefault(job, machine)
        lanes: list[list[int]] = [[] for _ in schedule.instance.machines]
        for job, machine in first_places.items():
            lanes[machine].append(job)
        return cls.checked(schedule.instance, lanes, pins)

    @classmethod
    def first(cls, instance: Instance) -> "Arrangement":
        """Valid if any schedule is, and in the order of the table, so that there is something to improve."""
        lanes: list[list[int]] = [[] for _ in instance.machines]
        machine_of = any_assignment(instance.arrays)
        for job in range(len(instance.jobs)):
            if isinstance(machine_of, HallSet):
                _append_somewhere(instance, lanes, job)
            else:
                lanes[machine_of[job]].append(job)
        return cls.checked(instance, lanes)

    @classmethod
    def from_text(cls, instance: Instance, text: str) -> "Arrangement":
        lanes = [lane.split(".") if lane else [] for lane in text.split("-")]
        words = [word for lane in lanes for word in lane]
        if not all(re.fullmatch(r"[0-9]{1,7}p?", word) for word in words):
            raise InstanceError("The schedule in the address is damaged.")
        job_of = {word: int(word.rstrip("p")) - 1 for word in words}
        pins = [job for word, job in job_of.items() if word.endswith("p")]
        return cls.checked(instance, [[job_of[word] for word in lane] for lane in lanes], pins)

    def __str__(self) -> str:
        """For a link: `3.1p-2` has jobs 3 and 1 on the first machine, with 1 pinned, and job 2 on the second."""
        return "-".join(
            ".".join(f"{job + 1}p" if job in self.pins else str(job + 1) for job in lane)
            for lane in self.lanes
        )

    @property
    def machine_of(self) -> dict[int, int]:
        return {job: machine for machine, lane in enumerate(self.lanes) for job in lane}

    def schedule(self, instance: Instance) -> Schedule:
        jobs, machines = (
            np.array(list(part), dtype=np.int64)
            for part in (self.machine_of, self.machine_of.values())
        )
        return Schedule.from_sequence(instance, jobs, machines)

    def carried_over(self, old: Instance, new: Instance) -> "Arrangement":
        """After an edit, jobs keep their places. New jobs, and those of a deleted machine, are given one."""
        new_job = new_indices([job.id for job in old.jobs], [job.id for job in new.jobs])
        new_machine = new_indices(old.machines, new.machines)
        lanes: list[list[int]] = [[] for _ in new.machines]
        for machine, target in new_machine.items():
            lanes[target] = [new_job[job] for job in self.lanes[machine] if job in new_job]
        kept, placed = {job for lane in lanes for job in lane}, self.machine_of
        set_aside = {job for before, job in new_job.items() if before not in placed}
        for job in sorted(set(range(len(new.jobs))) - kept - set_aside):
            _append_somewhere(new, lanes, job)
        return Arrangement.checked(
            new, lanes, {new_job[job] for job in self.pins if job in new_job} & kept
        )


def new_indices(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """By name; a name that gave way to a new one in the same place was renamed."""
    index_of, known, indices = {name: index for index, name in enumerate(new)}, set(old), {}
    for index, name in enumerate(old):
        if name in index_of:
            indices[index] = index_of[name]
        elif len(old) == len(new) and new[index] not in known:
            indices[index] = index
    return indices


def _append_somewhere(instance: Instance, lanes: list[list[int]], job: int) -> None:
    """Where it ends first, without a clash if that can be."""
    arrays = instance.arrays

    def drawbacks(machine: int) -> tuple[bool, int]:
        clashes = any(arrays.clique[other] == arrays.clique[job] for other in lanes[machine])
        return clashes, sum(int(arrays.times[one, machine]) for one in [*lanes[machine], job])

    if allowed := np.flatnonzero(arrays.allowed[job]).tolist():
        lanes[min(allowed, key=drawbacks)].append(job)
