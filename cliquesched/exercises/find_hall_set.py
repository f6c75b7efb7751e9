"""This exercise asks for a Hall set: jobs of one clique that can use too few machines.

The jobs of a clique need a machine each. By Hall's theorem, that is impossible exactly when some
of them can together use fewer machines than there are jobs among them.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, compress

from cliquesched.exercises.exercise import ChoiceExercise, Given, Grade, Mistake, list_all
from cliquesched.model import limits
from cliquesched.model.wording import counted

# This is the size of the hardest level. A stored task may be no larger, since `difficulty` grades
# every set of jobs.
_MAX_JOBS = 9


def _find_neighbourhood(eligible: Sequence[Sequence[int]], jobs: Iterable[int]) -> list[int]:
    """Return the machines that at least one of `jobs` may use, in increasing order."""
    return sorted({machine for job in jobs for machine in eligible[job]})


def _is_good_task(eligible: Sequence[Sequence[int]], hall_set_size: int) -> bool:
    """Return whether every machine is usable, and no Hall set has one job fewer than intended."""
    jobs = range(len(eligible))
    # There are as many machines as jobs.
    if len(_find_neighbourhood(eligible, jobs)) < len(jobs):
        return False
    return all(
        len(_find_neighbourhood(eligible, subset)) >= len(subset)
        for subset in combinations(jobs, hall_set_size - 1)
    )


class FindHallSet(ChoiceExercise):
    """The answer has an entry for each job: True if it is in the set, and None if it is not.

    Attributes:
        usable: For each job, the machines that it may use.
    """

    title = "Hall set"
    seed_prefix = "FindHallSet"
    answer_prefix = "hall-"
    on_paper = "Circle the jobs, and write the machines that they can use."

    def draw_task(self) -> Given:
        """Confine some jobs to too few machines. Each job may use two or three machines."""
        job_count, hall_set_size = self.choose_by_level((5, 3), (7, 4), (9, 5))
        jobs = range(job_count)
        machines = range(job_count)
        while True:
            hall_set = self.rng.shuffled(jobs)[:hall_set_size]
            scarce_machines = self.rng.shuffled(machines)[: hall_set_size - 1]
            eligible = []
            for job in jobs:
                candidates = self.rng.shuffled(scarce_machines if job in hall_set else machines)
                eligible_count = self.rng.between(2, 3)
                eligible.append(sorted(candidates[:eligible_count]))
            if _is_good_task(eligible, hall_set_size):
                break
        job_data = []
        for job in jobs:
            machine_names = [f"m{machine + 1}" for machine in eligible[job]]
            job_data.append({"clique": "V1", "p": 1, "machines": machine_names})
        return {
            "instance": {"version": 1, "machines": len(machines), "jobs": job_data},
            "answer": sorted(hall_set),
        }

    def set_up(self, given: Given) -> None:
        jobs = self.instance.jobs
        limits.require_at_most(len(jobs), _MAX_JOBS, "jobs to choose from")
        hall_set = given["answer"]
        self.usable = [row.nonzero()[0].tolist() for row in self.instance.arrays.allowed]
        self.fields = {f"hall-{job.id}": {"in": True} for job in jobs}
        self.answer = tuple(True if job in hall_set else None for job in range(len(jobs)))
        self.task = (
            "These jobs form one clique, so each needs a machine of its own, and no schedule "
            "exists. Show why: choose some jobs that between them can use fewer machines than "
            "they number."
        )
        first_job = jobs[min(hall_set)]
        self.hint = f"One such set has {len(hall_set)} jobs, and {first_job.id} is among them."
        self.solution = self._describe_neighbourhood(sorted(hall_set))

    def difficulty(self) -> int:
        return self.count_correct_answers()

    def _describe_neighbourhood(self, jobs: Sequence[int]) -> str:
        machines = _find_neighbourhood(self.usable, jobs)
        job_names = list_all(self.instance.jobs[job].id for job in jobs)
        machine_names = list_all(self.instance.machines[machine] for machine in machines)
        return (
            f"{counted(len(jobs), 'job')} ({job_names}) can use "
            f"{counted(len(machines), 'machine')} ({machine_names})."
        )

    def find_mistakes(self, chosen: Sequence[bool | None]) -> list[Mistake]:
        """Return at most one mistake, since a Hall set has just one condition to meet."""
        jobs = [job for job, is_chosen in enumerate(chosen) if is_chosen]
        if not jobs or len(_find_neighbourhood(self.usable, jobs)) < len(jobs):
            return []
        text = f"{self._describe_neighbourhood(jobs)} A Hall set has more jobs than machines."
        return [Mistake(text, tuple(compress(self.fields, chosen)))]

    def grade(self, chosen: Sequence[bool | None]) -> Grade:
        jobs = [job for job, is_chosen in enumerate(chosen) if is_chosen]
        if not jobs:
            return Grade(False, "Click some jobs.", is_whole=False)
        if mistakes := self.find_mistakes(chosen):
            return Grade.from_mistakes(mistakes)
        reason = f"{self._describe_neighbourhood(jobs)} So one of them has to go without."
        return Grade(True, reason)
