"""This exercise asks for a Hall set: jobs of one clique that can use too few machines."""

from collections.abc import Sequence
from itertools import combinations, compress

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, list_all
from cliquesched.model import limits
from cliquesched.model.wording import counted

MAX_JOBS = 9


class FindHallSet(ChoiceExercise):
    """The answer is True, or None, for each job."""

    title = "Hall set"
    seed_prefix = "FindHallSet"
    answer_prefix = "hall-"
    on_paper = "Circle the jobs, and write the machines that they can use."

    def draw(self) -> Given:
        count, size = self.by_level((5, 3), (7, 4), (9, 5))
        while True:
            crowded, few = (
                self.chance.shuffled(range(count))[:length] for length in (size, size - 1)
            )
            self.usable = [
                sorted(
                    self.chance.shuffled(few if job in crowded else range(count))[
                        : self.chance.between(2, 3)
                    ]
                )
                for job in range(count)
            ]
            smaller = combinations(range(count), size - 1)
            if len(self._reach(range(count))) == count and all(
                len(self._reach(jobs)) >= size - 1 for jobs in smaller
            ):
                break
        rows = [
            {"clique": "V1", "p": 1, "machines": [f"m{machine + 1}" for machine in own]}
            for own in self.usable
        ]
        return {
            "instance": {"version": 1, "machines": count, "jobs": rows},
            "answer": sorted(crowded),
        }

    def difficulty(self) -> int:
        return self.right_answers()

    def pose(self, given: Given) -> None:
        crowded, allowed = given["answer"], self.instance.arrays.allowed
        limits.require_at_most(len(allowed), MAX_JOBS, "jobs to choose from")
        self.usable = [row.nonzero()[0].tolist() for row in allowed]
        self.fields = {f"hall-{job.id}": {"in": True} for job in self.instance.jobs}
        self.answer = tuple(job in crowded or None for job in range(len(allowed)))
        self.task = (
            "These jobs form one clique, so each needs a machine of its own, and no schedule exists. Show why: choose "
            "some jobs that between them can use fewer machines than they number."
        )
        self.hint = f"One such set has {len(crowded)} jobs, and {self.instance.jobs[min(crowded)].id} is among them."
        self.solution = self._comparison(sorted(crowded))

    def _reach(self, jobs: Sequence[int]) -> list[int]:
        return sorted({machine for job in jobs for machine in self.usable[job]})

    def _comparison(self, jobs: Sequence[int]) -> str:
        names = list_all(self.instance.jobs[job].id for job in jobs)
        machines = [self.instance.machines[machine] for machine in self._reach(jobs)]
        reach = f"{counted(len(machines), 'machine')} ({list_all(machines)})"
        return f"{counted(len(jobs), 'job')} ({names}) can use {reach}."

    def find_mistakes(self, chosen: Sequence[bool | None]) -> list[Mistake]:
        """A Hall set has a single condition, so the mistake lies in the set as a whole."""
        jobs = list(compress(range(len(chosen)), chosen))
        if not jobs or len(self._reach(jobs)) < len(jobs):
            return []
        text = f"{self._comparison(jobs)} A Hall set has more jobs than machines."
        return [Mistake(text, tuple(compress(self.fields, chosen)))]

    def grade(self, chosen: Sequence[bool | None]) -> Grade:
        jobs = list(compress(range(len(chosen)), chosen))
        if not jobs:
            return Grade(False, "Click some jobs.", is_whole=False)
        if mistakes := self.find_mistakes(chosen):
            return Grade.from_mistakes(mistakes)
        return Grade(True, f"{self._comparison(jobs)} So one of them has to go without.")
