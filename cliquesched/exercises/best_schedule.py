"""This exercise asks for an optimal schedule, starting from one that is not optimal.

The student chooses only each job's machine. Every machine runs its jobs in the best order.
"""

from collections.abc import Iterator, Sequence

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
from cliquesched.model.feasibility import find_feasible_assignment
from cliquesched.model.instance import Instance
from cliquesched.model.numbers import format_number
from cliquesched.model.schedule import Schedule

# A written answer has one character for each job: the number of its machine, counted from 1, in
# base 36. There is a digit for each of up to `MAX_MACHINES` machines.
_MACHINE_DIGITS = "123456789abc"
# A generated task has this many machines at every level.
_MACHINES = 3


def _make_given(optimal: Schedule, start: Sequence[int]) -> Given:
    return {
        "instance": instance_as_given(optimal.instance),
        "start": start,
        "answer": optimal.machine_of.tolist(),
    }


def _propose_starts(instance: Instance) -> Iterator[list[int]]:
    """Yield one feasible assignment, and then each that differs from it by moving one job.

    Every job stays on an eligible machine, but a move may create a clash.
    """
    feasible = np.array(find_feasible_assignment(instance.arrays)).tolist()
    yield feasible
    for job, machine in np.argwhere(instance.arrays.allowed).tolist():
        moved = feasible.copy()
        moved[job] = machine
        yield moved


def _format_cost_as_sum(schedule: Schedule) -> str:
    terms = []
    for job, placement in zip(schedule.job, schedule, strict=True):
        weight = schedule.instance.jobs[job].weight
        if weight == 1:
            terms.append(format_number(placement.end))
        else:
            terms.append(f"{format_number(weight)} × {format_number(placement.end)}")
    return " + ".join(terms)


class BestSchedule(Exercise):
    """The answer is the index of a machine for each job.

    Attributes:
        start: The assignment that the student starts from, in the same form as an answer.
        best: An optimal schedule.
    """

    title = "Find the optimum"
    seed_prefix = "BestSchedule"
    answer_prefix = "machines"
    on_paper = "Write each machine's jobs in their order, and the cost."

    def draw_task(self) -> Given:
        """Draw an instance whose cliques raise the optimum, and on which round robin is worse."""
        jobs, cliques = self.choose_by_level((6, 2), (8, 3), (11, 4))
        # The jobs of a generated clique are consecutive, so round robin has no clash.
        start = [job % _MACHINES for job in range(jobs)]
        while True:
            instance = generate(
                "unrelated",
                jobs=jobs,
                machines=_MACHINES,
                cliques=cliques,
                max_time=9,
                seed=self.draw_seed(),
            )
            optimal = solve(instance, "brute-force").schedule
            cost_without_cliques = solve(instance.without_cliques(), "brute-force").schedule.cost
            start_cost = Schedule.from_assignment(instance, np.array(start)).cost
            if cost_without_cliques < optimal.cost < start_cost:
                return _make_given(optimal, start)

    @classmethod
    def on_instance(cls, instance: Instance, seconds: float) -> "BestSchedule":
        """Make a task from a teacher's instance. Its start is not optimal, and may have a clash.

        Raises:
            InstanceError: The instance is empty or too large, no optimum is proved within
                `seconds`, or every start that was tried is optimal already.
        """
        if not 0 < len(instance.jobs) <= MAX_JOBS or len(instance.machines) > MAX_MACHINES:
            raise InstanceError(
                f"A task takes 1 to {MAX_JOBS} jobs on up to {MAX_MACHINES} machines."
            )
        result = solve(instance, time_limit=seconds)
        if result.status != "optimal":
            raise InstanceError(f"A task needs a proved optimum. {result.reason}")
        for start in _propose_starts(instance):
            verdict = check_schedule(Schedule.from_assignment(instance, np.array(start)))
            if not verdict.valid or verdict.cost > result.schedule.cost:
                return cls.from_given(_make_given(result.schedule, start))
        raise InstanceError(
            "This instance makes no task: its first schedule is optimal, and no move changes that."
        )

    def set_up(self, given: Given) -> None:
        self.start = tuple(given["start"])
        self.answer = tuple(given["answer"])
        self.best = self.schedule(self.answer)
        optimum = format_number(self.best.cost)
        first_machine = self.instance.machines[0]
        self.task = "Move and swap jobs until no schedule without a clash is cheaper than yours."
        self.hint = (
            f"The optimum costs {optimum}, and one optimal schedule has "
            f"{self._list_optimal_jobs(first_machine)} on {first_machine}."
        )
        assignment = "; ".join(
            f"{machine} runs {self._list_optimal_jobs(machine)}"
            for machine in self.instance.machines
        )
        self.solution = (
            f"{assignment}. The completion times add up to {_format_cost_as_sum(self.best)} = "
            f"{optimum}; no schedule without a clash is cheaper."
        )

    def _list_optimal_jobs(self, machine: str) -> str:
        jobs = [placement.job for placement in self.best if placement.machine == machine]
        return list_all(jobs) if jobs else "nothing"

    def difficulty(self) -> int:
        """Count the jobs that change machine between the start and the stored optimum."""
        return sum(before != after for before, after in zip(self.start, self.answer, strict=True))

    def schedule(self, machines: Sequence[int]) -> Schedule:
        """Return the schedule of an answer, with each machine's jobs in their best order."""
        return Schedule.from_assignment(self.instance, np.array(machines))

    def read(self, written: Written) -> tuple[int, ...]:
        """Return the written assignment, or the start if it is missing or malformed."""
        digits = written.get("machines", "")
        valid_digits = set(_MACHINE_DIGITS[: len(self.instance.machines)])
        if len(digits) != len(self.start) or not set(digits) <= valid_digits:
            return self.start
        return tuple(_MACHINE_DIGITS.index(digit) for digit in digits)

    def write(self, machines: Sequence[int]) -> Written:
        return {"machines": "".join(_MACHINE_DIGITS[machine] for machine in machines)}

    def ineligible_jobs(self, machines: Sequence[int]) -> list[int]:
        """Return the jobs that the answer puts on a machine that they may not use."""
        allowed = self.instance.arrays.allowed
        return [job for job, machine in enumerate(machines) if not allowed[job, machine]]

    def _find_clashes(self, machines: Sequence[int]) -> list[Mistake]:
        instance = self.instance
        mistakes = []
        for clique, members in zip(instance.clique_names, instance.arrays.members, strict=True):
            for machine, machine_name in enumerate(instance.machines):
                names = tuple(instance.jobs[job].id for job in members if machines[job] == machine)
                if len(names) < 2:
                    continue
                text = f"Jobs {list_all(names)} of clique {clique} share machine {machine_name}."
                mistakes.append(Mistake(text, names))
        return mistakes

    def find_mistakes(self, machines: Sequence[int]) -> list[Mistake]:
        """Return the ineligible jobs and the clashes. `grade` judges the cost if there are none."""
        mistakes = []
        for job in self.ineligible_jobs(machines):
            name = self.instance.jobs[job].id
            machine_name = self.instance.machines[machines[job]]
            mistakes.append(Mistake(f"Job {name} may not run on {machine_name}.", (name,)))
        return mistakes + self._find_clashes(machines)

    def grade(self, machines: Sequence[int]) -> Grade:
        if tuple(machines) == self.start:
            reason = "Move a job first: the schedule that you start from is not optimal."
            return Grade(False, reason, is_whole=False)
        verdict = check_schedule(self.schedule(machines))
        if not verdict.valid:
            return Grade.from_mistakes(self.find_mistakes(machines))
        cost = format_number(verdict.cost)
        if verdict.cost > self.best.cost:
            reason = f"This is valid and costs {cost}, but a cheaper schedule exists."
            return Grade(False, reason, is_partly_right=True)
        return Grade(True, f"{cost} is the optimum. No schedule without a clash is cheaper.")
