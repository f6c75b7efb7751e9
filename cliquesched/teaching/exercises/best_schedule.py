from collections.abc import Sequence

import numpy as np

from cliquesched.algorithms.solve import solve
from cliquesched.model.checker import check_schedule
from cliquesched.model.numbers import shown
from cliquesched.model.schedule import Schedule
from cliquesched.model.wording import listed
from cliquesched.teaching.exercises.exercise import Exercise, Grade, Written
from cliquesched.teaching.generators import generate


class BestSchedule(Exercise):
    """The answer is a machine for each job."""

    title = "Find the optimum"
    seed_prefix = "BestSchedule"
    answer_prefix = "machines"

    def draw_task(self) -> None:
        jobs, cliques = self.by_level((6, 2), (8, 3), (11, 4))
        while True:
            self.instance = generate(
                "unrelated", jobs=jobs, machines=3, cliques=cliques, max_time=9, seed=self.next_seed()
            )
            self.best = solve(self.instance, "brute-force").schedule
            self.start = tuple(job % 3 for job in range(jobs))
            free_cost = solve(self.instance.without_cliques(), "brute-force").schedule.cost
            if free_cost < self.best.cost < self.schedule(self.start).cost:
                break
        self.answer = tuple(self.best.machine_of.tolist())
        self.task = "Move and swap jobs until no schedule without a clash is cheaper than yours."
        groups = {name: [row.job for row in self.best if row.machine == name] for name in self.instance.machines}
        self.hint = (
            f"The optimum costs {shown(self.best.cost)}, "
            f"and one optimal schedule has {listed(groups['m1']) or 'nothing'} on m1."
        )
        sums = " + ".join(shown(row.end) for row in self.best)
        runs = "; ".join(f"{name} runs {listed(jobs) or 'nothing'}" for name, jobs in groups.items())
        self.solution = (
            f"{runs}. The completion times add up to {sums} = {shown(self.best.cost)}; "
            "trying every assignment finds no less."
        )

    def schedule(self, machines: Sequence[int]) -> Schedule:
        return Schedule.from_assignment(self.instance, np.array(machines))

    def read(self, written: Written) -> tuple[int, ...]:
        digits = written.get("machines", "")
        is_usable = len(digits) == len(self.start) and set(digits) <= set("123")
        return tuple(int(digit) - 1 for digit in digits) if is_usable else self.start

    def write(self, machines: Sequence[int]) -> Written:
        return {"machines": "".join(str(machine + 1) for machine in machines)}

    def grade(self, machines: Sequence[int]) -> Grade:
        if tuple(machines) == self.start:
            return Grade(False, "Move a job first: the schedule that you start from is not optimal.", is_whole=False)
        verdict = check_schedule(self.schedule(machines))
        if not verdict.valid:
            return Grade(False, " ".join(verdict.violations))
        if verdict.cost > self.best.cost:
            return Grade(False, f"This is valid and costs {shown(verdict.cost)}, but a cheaper schedule exists.")
        return Grade(True, f"{shown(verdict.cost)} is the optimum. No schedule without a clash is cheaper.")
