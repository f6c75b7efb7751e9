"""This exercise asks for an optimal schedule, starting from one that is not optimal."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from cliquesched.algorithms.solve import solve
from cliquesched.exercises.exercise import (
    MAX_JOBS,
    MAX_MACHINES,
    Exercise,
    Given,
    Grade,
    Mistake,
    Written,
    instance_as_given,
    list_all,
)
from cliquesched.instances.generators import generate
from cliquesched.model.checker import check_schedule
from cliquesched.model.errors import InstanceError
from cliquesched.model.feasibility import any_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule

# A written answer has one for each job: its machine's number, in base 36.
_DIGITS = "123456789abc"


def _given(best: Schedule, start: Sequence[int]) -> Given:
    return {
        "instance": instance_as_given(best.instance),
        "start": start,
        "answer": best.machine_of.tolist(),
    }


class BestSchedule(Exercise):
    """The answer is a machine for each job."""

    title = "Find the optimum"
    seed_prefix = "BestSchedule"
    answer_prefix = "machines"
    on_paper = "Write each machine's jobs in their order, and the cost."

    def draw(self) -> Given:
        jobs, cliques = self.by_level((6, 2), (8, 3), (11, 4))
        while True:
            instance = generate(
                "unrelated",
                jobs=jobs,
                machines=3,
                cliques=cliques,
                max_time=9,
                seed=self.next_seed(),
            )
            best, start = solve(instance, "brute-force").schedule, [job % 3 for job in range(jobs)]
            free_cost = solve(instance.without_cliques(), "brute-force").schedule.cost
            if free_cost < best.cost < Schedule.from_assignment(instance, np.array(start)).cost:
                return _given(best, start)

    @classmethod
    def on_instance(cls, instance: Instance, seconds: float) -> "BestSchedule":
        """It starts from a schedule that is not optimal."""
        if not 0 < len(instance.jobs) <= MAX_JOBS or len(instance.machines) > MAX_MACHINES:
            raise InstanceError(
                f"A task takes 1 to {MAX_JOBS} jobs on up to {MAX_MACHINES} machines."
            )
        result = solve(instance, time_limit=seconds)
        if result.status != "optimal":
            raise InstanceError(f"A task needs a proved optimum. {result.reason}")
        first = np.array(any_assignment(instance.arrays)).tolist()
        moves = (
            [*first[:job], to, *first[job + 1 :]]
            for job, to in np.argwhere(instance.arrays.allowed).tolist()
        )
        for start in chain([first], moves):
            verdict = check_schedule(Schedule.from_assignment(instance, np.array(start)))
            if not verdict.valid or verdict.cost > result.schedule.cost:
                return cls.from_given(_given(result.schedule, start))
        raise InstanceError(
            "This instance makes no task: its first schedule is optimal, and no move changes that."
        )

    def difficulty(self) -> int:
        return sum(now != best for now, best in zip(self.start, self.answer, strict=True))

    def pose(self, given: Given) -> None:
        self.start, self.answer = tuple(given["start"]), tuple(given["answer"])
        self.best, first = self.schedule(self.answer), self.instance.machines[0]
        self.task = "Move and swap jobs until no schedule without a clash is cheaper than yours."
        groups = {
            name: [row.job for row in self.best if row.machine == name]
            for name in self.instance.machines
        }
        self.hint = (
            f"The optimum costs {shown(self.best.cost)}, "
            f"and one optimal schedule has {list_all(groups[first]) or 'nothing'} on {first}."
        )
        sums = " + ".join(
            shown(row.end) if job.weight == 1 else f"{shown(job.weight)} × {shown(row.end)}"
            for row, job in zip(
                self.best, (self.instance.jobs[job] for job in self.best.job), strict=True
            )
        )
        runs = "; ".join(
            f"{name} runs {list_all(jobs) or 'nothing'}" for name, jobs in groups.items()
        )
        self.solution = (
            f"{runs}. The completion times add up to {sums} = {shown(self.best.cost)}; "
            "no schedule without a clash is cheaper."
        )

    def schedule(self, machines: Sequence[int]) -> Schedule:
        return Schedule.from_assignment(self.instance, np.array(machines))

    def read(self, written: Written) -> tuple[int, ...]:
        digits = written.get("machines", "")
        is_usable = len(digits) == len(self.start) and set(digits) <= set(
            _DIGITS[: len(self.instance.machines)]
        )
        return tuple(map(_DIGITS.index, digits)) if is_usable else self.start

    def write(self, machines: Sequence[int]) -> Written:
        return {"machines": "".join(_DIGITS[machine] for machine in machines)}

    def ineligible_jobs(self, machines: Sequence[int]) -> list[int]:
        """Return the jobs that the answer puts on a machine that they may not use."""
        allowed = self.instance.arrays.allowed
        return [job for job, machine in enumerate(machines) if not allowed[job, machine]]

    def find_mistakes(self, machines: Sequence[int]) -> list[Mistake]:
        """Return the ineligible jobs and the clashes. The cost counts only once there are none."""
        instance = self.instance
        mistakes = []
        for job in self.ineligible_jobs(machines):
            name = instance.jobs[job].id
            mistakes.append(
                Mistake(f"Job {name} may not run on {instance.machines[machines[job]]}.", (name,))
            )
        for clique, members in zip(instance.clique_names, instance.arrays.members, strict=True):
            for machine, machine_name in enumerate(instance.machines):
                names = tuple(
                    instance.jobs[job].id for job in sorted(members) if machines[job] == machine
                )
                if len(names) > 1:
                    text = (
                        f"Jobs {list_all(names)} of clique {clique} share machine {machine_name}."
                    )
                    mistakes.append(Mistake(text, names))
        return mistakes

    def grade(self, machines: Sequence[int]) -> Grade:
        if tuple(machines) == self.start:
            return Grade(
                False,
                "Move a job first: the schedule that you start from is not optimal.",
                is_whole=False,
            )
        verdict = check_schedule(self.schedule(machines))
        if not verdict.valid:
            return Grade.from_mistakes(self.find_mistakes(machines))
        if verdict.cost > self.best.cost:
            reason = (
                f"This is valid and costs {shown(verdict.cost)}, but a cheaper schedule exists."
            )
            return Grade(False, reason, is_partly_right=True)
        return Grade(
            True, f"{shown(verdict.cost)} is the optimum. No schedule without a clash is cheaper."
        )
